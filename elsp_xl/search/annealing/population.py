"""Chooses each run's start, heat and kind from the outcomes of the runs before it."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.annealing.annealer import Annealed, Task
from elsp_xl.search.natural import Patterns

_POOL_SIZE = 8
# The first runs start afresh, and so does this share of the others.
_FIRST_RUNS, _FRESH_SHARE = 5, 0.15
# These runs look for the best common cycle, whose order also makes good starts.
_TOUR_RUNS = (0, 12, 24)
# The higher this is, the more often the best lineages are picked.
_GREED = 4
_FRESH_HEATS, _IMPROVING_HEATS = (0.18, 0.5), (0.06, 0.5)
# At this many lots, drafting and exact runs start out equally likely.
_EVEN_LOTS = 30
# Moves per lot, which grow from run to run; and the most lots times moves, about half a second.
_FIRST_MOVES, _GROWTH, _MOST_MOVES, _MOST_WORK = 150, 1.1, 1000, 40_000_000


class Population:
    """The best sequence of each of a few lineages: a run may replace only its own ancestor."""

    def __init__(
        self, problem: Problem, patterns: Patterns, start: Order | None, longest_runs: int = 50
    ) -> None:
        """Runs grow longer up to the one with the number `longest_runs`."""
        self._problem, self._patterns, self._start = problem, patterns, start
        self._max_lots = patterns.max_lots
        self._longest_runs = longest_runs
        self._rng = np.random.default_rng(problem.settings.seed)
        self._pool: dict[int, Annealed] = {}
        self._tour: Annealed | None = None
        # By whether a run was drafting.
        self._tried, self._won = Counter[bool](), Counter[bool]()

    def task(self, number: int) -> Task:
        count = len(self._problem.products)
        if number in _TOUR_RUNS:
            start = self._tour.order if self._tour else None
            task = self._task(number, count, (0.3, 1.0))
            return replace(task, max_lots=count, start=start, drafting=False, to_beat=math.inf)
        if self._start and number in (1, 5):
            return replace(self._task(number, len(self._start), (0.03, 0.3)), start=self._start)
        if number < _FIRST_RUNS or not self._pool or self._rng.random() < _FRESH_SHARE:
            return self._fresh_task(number)
        return self._improving_task(number)

    def learn(self, task: Task, outcome: Annealed) -> None:
        is_tour = len(outcome.order) == len(self._problem.products)
        if is_tour and (self._tour is None or outcome.rank < self._tour.rank):
            self._tour = outcome
        ancestor = self._pool.get(task.lineage)
        known = any(_alike(outcome, other) for other in self._pool.values())
        if not known and (ancestor is None or outcome.rank < ancestor.rank):
            self._pool[task.lineage] = outcome
            ranked = sorted(self._pool.items(), key=lambda entry: entry[1].rank)
            self._pool = dict(ranked[:_POOL_SIZE])
        self._tried[task.drafting] += 1
        if self._pool.get(task.lineage) is outcome:
            self._won[task.drafting] += 1

    def _fresh_task(self, number: int) -> Task:
        rng = self._rng
        spread = (0.15 if self._problem.settings.cycle_time else 0.45) * min(number / 10, 1)
        pattern = self._patterns.within(
            self._patterns.typical.lots * math.exp(0.05 - rng.exponential(spread))
        )
        tour = self._tour.order if self._tour and rng.random() < 0.5 else None
        return replace(self._task(number, pattern.lots, _FRESH_HEATS), start=tour, pattern=pattern)

    def _improving_task(self, number: int) -> Task:
        lineage = list(self._pool)[int(len(self._pool) * self._rng.random() ** _GREED)]
        parent = self._pool[lineage]
        start, free_cycle = parent.order, self._problem.settings.cycle_time is None
        if free_cycle and 2 * len(start) <= self._max_lots and self._rng.random() < 0.3:
            start *= 2
        task = self._task(number, len(start), _IMPROVING_HEATS)
        return replace(task, start=start, lineage=lineage, to_beat=parent.cost)

    def _task(self, number: int, lots: int, heats: tuple[float, float]) -> Task:
        """Short runs first, for an early answer. Long wheels make moves slow, so they get fewer."""
        rng, (low, high) = self._rng, heats
        moves = min(
            lots * min(_FIRST_MOVES * _GROWTH ** min(number, self._longest_runs), _MOST_MOVES),
            _MOST_WORK / lots,
        )
        full = len(self._pool) == _POOL_SIZE
        return Task(
            seed=int(rng.integers(2**63)),
            moves=int(moves),
            max_lots=self._max_lots,
            heat=low * (high / low) ** rng.random(),
            drafting=rng.random() < self._drafting_share(lots),
            to_beat=max(outcome.cost for outcome in self._pool.values()) if full else math.inf,
            lineage=number,
        )

    def _drafting_share(self, lots: int) -> float:
        """More on long wheels, and more of whichever kind has been improving the pool."""
        drafting, exact = (
            (self._won[kind] + 1) / (self._tried[kind] + 2) for kind in (True, False)
        )
        odds = (lots / _EVEN_LOTS * drafting / exact) ** 2
        return min(max(odds / (1 + odds), 0.1), 0.95)


def _alike(one: Annealed, other: Annealed) -> bool:
    if one.cost < math.inf:
        return math.isclose(one.cost, other.cost, rel_tol=1e-8)
    return one.cost == other.cost and math.isclose(one.misfit, other.misfit, rel_tol=1e-9)
