"""The main search: annealing runs on every core, and a proof where the problem is small."""

import math
from collections import deque
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice

from elsp_xl.model.sequence import Order
from elsp_xl.search.annealing.annealer import Annealed, Annealer
from elsp_xl.search.annealing.population import Population
from elsp_xl.search.proof.branching import Proof, TooManyFrequencies
from elsp_xl.search.runs import run_tasks
from elsp_xl.search.state import SearchState

_RUNS_BEFORE_PROOF = 8
_MOST_SEQUENCES = 1e14
_SLICES_PER_RUN, _MOST_SLICES = 8, 200
_PATIENCE_PER_LOT = 40_000


def search_auto(state: SearchState, start: Order | None) -> None:
    population = Population(state.problem, state.patterns, start)
    proof, nearest = _proof_slices(state), math.inf

    def take(outcome: Annealed) -> None:
        nonlocal nearest
        state.offer(outcome.order, outcome.cost)
        if outcome.misfit < nearest:
            state.nearest_miss, nearest = outcome.order, outcome.misfit

    annealer = Annealer(state.problem, state.patterns.typical)
    with closing(run_tasks(state, population, annealer, take)) as runs:
        for done in runs:
            if done >= _RUNS_BEFORE_PROOF:
                deque(islice(proof, _SLICES_PER_RUN), maxlen=0)
            if state.settled:
                return
            state.check_settling(_patience(state.best, done))


def _patience(best: Order | None, runs: int) -> float:
    """A long wheel needs more moves. A short one gets more too, since its moves are quick."""
    proof_tried = runs > _RUNS_BEFORE_PROOF + _MOST_SLICES / _SLICES_PER_RUN
    if not (best and proof_tried):
        return math.inf
    return _PATIENCE_PER_LOT * min(max(len(best), 2600 / len(best)), 100)


def _proof_slices(state: SearchState) -> Iterator[None]:
    with suppress(TooManyFrequencies):
        proof = Proof(state)
        if proof.log_sequences() < math.log(_MOST_SEQUENCES):
            yield from islice(proof.slices(), _MOST_SLICES)
