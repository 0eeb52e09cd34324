"""Chooses each run's start and heat from the outcomes of the runs before it."""

import math
from dataclasses import replace

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.annealing.annealer import Outcome, Task

_POOL_SIZE = 8
_FRESH_SHARE = 0.25
# These runs look for the best common cycle, whose order also makes good starts.
_TOUR_RUNS = (0, 4, 12, 24)


class Population:
    """The best sequence of each of a few lineages: a run may replace only its own ancestor."""

    def __init__(self, problem: Problem, max_lots: int, start: Order | None) -> None:
        self._problem, self._max_lots, self._start = problem, max_lots, start
        self._rng = np.random.default_rng(problem.settings.seed)
        self._pool: dict[int, Outcome] = {}
        self._tour: Outcome | None = None

    def task(self, number: int) -> Task:
        rng, count = self._rng, len(self._problem.products)
        task = Task(
            seed=int(rng.integers(2**63)),
            moves=self._moves(number),
            max_lots=self._max_lots,
            heat=self._heat(0.15, 0.6),
            lineage=number,
        )
        if number in _TOUR_RUNS:
            return replace(task, max_lots=count, start=self._tour.order if self._tour else None)
        if self._start and number in (1, 5):
            return replace(task, start=self._start, heat=self._heat(0.02, 0.2))
        if number < _POOL_SIZE or not self._pool or rng.random() < _FRESH_SHARE:
            rounds = int(rng.integers(min(self._max_lots // count, 4))) + 1
            use_tour = self._tour and rng.random() < 0.5
            start = self._tour.order * rounds if self._tour and use_tour else None
            return replace(task, start=start, rounds=rounds)
        lineage, parent = self._pick()
        free_cycle = self._problem.settings.cycle_time is None
        if free_cycle and 2 * len(parent) <= self._max_lots and rng.random() < 0.3:
            parent *= 2
        return replace(task, start=parent, heat=self._heat(0.02, 0.5), lineage=lineage)

    def learn(self, task: Task, outcome: Outcome) -> None:
        is_tour = len(outcome.order) == len(self._problem.products)
        if is_tour and (self._tour is None or outcome.rank < self._tour.rank):
            self._tour = outcome
        ancestor = self._pool.get(task.lineage)
        known = any(_alike(outcome, other) for other in self._pool.values())
        if not known and (ancestor is None or outcome.rank < ancestor.rank):
            self._pool[task.lineage] = outcome
            ranked = sorted(self._pool.items(), key=lambda entry: entry[1].rank)
            self._pool = dict(ranked[:_POOL_SIZE])

    def _moves(self, number: int) -> int:
        """Short runs first, for an early answer. Long wheels make moves slow, so they get fewer."""
        count = len(self._problem.products)
        longest = min(2000 * count, 60_000, 5_000_000 // count)
        return int(longest * min(1.0, 0.04 * 1.15 ** min(number, 50)))

    def _heat(self, low: float, high: float) -> float:
        return low * (high / low) ** self._rng.random()

    def _pick(self) -> tuple[int, Order]:
        lineage = list(self._pool)[int(len(self._pool) * self._rng.random() ** 2)]
        return lineage, self._pool[lineage].order


def _alike(one: Outcome, other: Outcome) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-9) for a, b in zip(one.rank, other.rank, strict=True))
