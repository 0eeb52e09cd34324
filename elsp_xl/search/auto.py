"""The main search: annealing runs on every core, and a proof where the problem is small.

Run t is chosen from the outcomes of a fixed set of earlier runs, and outcomes are taken in the
order of their numbers. So neither the number of cores nor their speed changes what is found in a
given number of iterations.
"""

import math
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice

from elsp_xl.model.sequence import Order
from elsp_xl.search.annealing.annealer import Annealer, Outcome, Task
from elsp_xl.search.annealing.population import Population
from elsp_xl.search.proof.branching import Proof, TooManyFrequencies
from elsp_xl.search.state import SearchState, cores
from elsp_xl.search.threads import Threads

_RUNS_BEFORE_PROOF = 8
_MOST_SEQUENCES = 1e14
_SLICES_PER_RUN, _MOST_SLICES = 8, 200
_PATIENCE_PER_LOT = 40_000


def search_auto(state: SearchState, start: Order | None) -> None:
    annealer = Annealer(state.problem, state.patterns.typical)
    population = Population(state.problem, state.patterns, start)
    pending: deque[tuple[Task, Future[Outcome]]] = deque()
    proof, handed_out, nearest = _proof_slices(state), 0, math.inf
    with Threads(cores()) as threads:
        try:
            for done in count():
                # The window widens as runs finish, which lets a large machine use all its cores.
                while len(pending) < 4 + done // 12 and handed_out < state.iteration_limit:
                    task = population.task(done + len(pending))
                    moves = int(min(task.moves, state.iteration_limit - handed_out))
                    pending.append((task, threads.submit(annealer.run, replace(task, moves=moves))))
                    handed_out += moves
                state.check_budget()
                while not wait([pending[0][1]], timeout=0.02).done:
                    state.check_budget()
                task, future = pending.popleft()
                outcome = future.result()
                population.learn(task, outcome)
                state.offer(outcome.order, outcome.cost)
                if outcome.misfit < nearest:
                    state.nearest_miss, nearest = outcome.order, outcome.misfit
                state.iterations = int(min(state.iterations + task.moves, state.iteration_limit))
                if done >= _RUNS_BEFORE_PROOF:
                    deque(islice(proof, _SLICES_PER_RUN), maxlen=0)
                if state.settled:
                    return
                state.check_settling(_patience(state.best, done))
        finally:
            annealer.stop(wanted=state.best is None)
            threads.shutdown(cancel_futures=True)
            for _, future in pending:
                # Runs that were cut short cannot be repeated, so they are a last resort.
                if state.best is None and not future.cancelled():
                    state.offer(future.result().order, future.result().cost)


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
