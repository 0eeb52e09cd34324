"""Chooses each run's shape, start and heat from the runs before it, and in the end the wheel."""

import math
from dataclasses import dataclass, replace

import numpy as np

from elsp_xl.model.problem import BAR
from elsp_xl.model.turns import is_whole, join_turns, set_turn_count, split_turns, week_of
from elsp_xl.search.regular.annealer import WORTH_A_WHOLE_TURN, AnnealedRota, Priced, Task
from elsp_xl.search.regular.shapes import Shape, Shapes, whole_turns_near

_POOL_SIZE = 8
# The first runs start afresh, and so does this share of the others.
_FIRST_RUNS, _FRESH_SHARE = 6, 0.3
# The higher this is, the more often the best lineages are picked.
_GREED = 3
_FRESH_HEATS, _IMPROVING_HEATS = (0.05, 0.3), (0.03, 0.2)
# Once there is a wheel, this over the number of products is the share of thorough runs.
_THOROUGH_ODDS = 3
_STIFFNESSES = (0.3, 100.0)
# Moves per product, which grow from run to run; and the most moves times products.
_FIRST_MOVES, _GROWTH, _MOST_MOVES, _MOST_WORK = 600, 1.1, 5000, 30_000_000
# Where the number of turns is free, twice as many must save this share of the cost.
_WORTH_DOUBLING = 0.001


@dataclass(frozen=True)
class Choice:
    """The `wheel` to take, which is not the `cheapest` where that has an awkward turn."""

    wheel: Priced
    cheapest: Priced


class RotaPopulation:
    """The best wheel of each of a few lineages: a run may replace only its own ancestor."""

    def __init__(self, shapes: Shapes, start: AnnealedRota | None, longest_runs: int) -> None:
        """Runs grow longer up to the one with the number `longest_runs`."""
        self._shapes, self._problem = shapes, shapes.problem
        self._start = start.best if start else None
        self._longest_runs = longest_runs
        self._rng = np.random.default_rng(self._problem.settings.seed)
        self._pool: dict[int, tuple[AnnealedRota, float]] = {}  # each with its run's stiffness
        # The best at any turn time, at whole days, and at whole weeks.
        self._best: dict[int | None, Priced] = {}
        self._is_count_free = set_turn_count(self._problem) is None
        if start:
            self.offer(start)

    @property
    def cheapest(self) -> Priced | None:
        """Or one of fewer turns that costs next to nothing more, but never more than the start."""
        best = self._best.get(None)
        return self._start if best and self._start and self._start.cost < best.cost else best

    @property
    def choice(self) -> Choice | None:
        """The cheapest, unless turns of whole weeks or else whole days cost little more."""
        if (cheapest := self.cheapest) is None:
            return None
        wholes = (self._best.get(unit) for unit in (week_of(self._problem), 1))
        most = cheapest.cost * (1 + WORTH_A_WHOLE_TURN)
        if self._problem.settings.turn_time:
            return Choice(cheapest, cheapest)
        return Choice(next((w for w in wholes if w and w.cost < most), cheapest), cheapest)

    def task(self, number: int) -> Task:
        rng = self._rng
        if self._start and number in (1, 5):
            shape = min(self._shapes.ranked, key=self._distance_from_start)
            return replace(self._task(number, shape, _IMPROVING_HEATS), start=self._start)
        if number < _FIRST_RUNS or not self._pool or rng.random() < _FRESH_SHARE:
            return self._task(number, self._fresh_shape(number), _FRESH_HEATS)
        lineage = list(self._pool)[int(len(self._pool) * rng.random() ** _GREED)]
        parent, stiffness = self._pool[lineage]
        shape = self._shape_near(parent.best)
        task = replace(self._task(number, shape, _IMPROVING_HEATS), start=parent.best)
        if rng.random() < 0.5:
            task = replace(task, stiffness=stiffness)
        if shape.turns != parent.best.shape.turns:
            return task
        return replace(task, lineage=lineage, to_beat=self._with_leeway(parent.best.cost))

    def learn(self, task: Task, outcome: AnnealedRota) -> None:
        ancestor, rank = self._pool.get(task.lineage), self._rank(outcome)
        known = any(
            np.allclose(rank, self._rank(other), 1e-9, 0) for other, _ in self._pool.values()
        )
        if not known and (ancestor is None or rank < self._rank(ancestor[0])):
            self._pool[task.lineage] = outcome, task.stiffness
            ranked = sorted(self._pool.items(), key=lambda entry: self._rank(entry[1][0]))
            self._pool = dict(ranked[:_POOL_SIZE])

    def offer(self, outcome: AnnealedRota) -> None:
        for wheel in (outcome.best, *outcome.whole) if outcome.best.cost < math.inf else ():
            wheel = self._without_repeats(wheel)
            units = [
                unit for unit in (1, week_of(self._problem)) if is_whole(wheel.turn_time, unit)
            ]
            for unit in None, *units:
                known = self._best.get(unit)
                if known is None or self._merit(wheel) < self._merit(known) * (1 - 1e-9):
                    self._best[unit] = wheel

    def _merit(self, wheel: Priced) -> float:
        if not self._is_count_free:
            return wheel.cost
        return wheel.cost * (1 + _WORTH_DOUBLING * math.log2(wheel.shape.turns))

    def _rank(self, outcome: AnnealedRota) -> tuple[float, float]:
        return self._merit(self._without_repeats(outcome.best)), outcome.misfit

    def _without_repeats(self, wheel: Priced) -> Priced:
        """In a free cycle, turns that only repeat are a shorter wheel of the same cost."""
        if self._problem.settings.cycle_time:
            return wheel
        turns = split_turns(wheel.order, BAR)
        count = len(turns)
        period = next(p for p in range(1, count + 1) if turns[:p] * (count // p) == turns)
        return replace(wheel, order=join_turns(turns[:period], BAR))

    def _with_leeway(self, cost: float) -> float:
        """A dearer wheel may still be the best with a whole turn."""
        if self._problem.settings.turn_time or not self.cheapest:
            return cost
        return max(cost, self.cheapest.cost * (1 + WORTH_A_WHOLE_TURN))

    def _distance_from_start(self, shape: Shape) -> float:
        assert self._start
        start = self._start.shape
        return abs(math.log(shape.turns / start.turns)) + abs(math.log(shape.cycle / start.cycle))

    def _fresh_shape(self, number: int) -> Shape:
        """The most promising come first, and most often. Whole turns get their share."""
        ranked, rng, settings = self._shapes.ranked, self._rng, self._problem.settings
        unit = week_of(self._problem) if number % 2 else 1
        if settings.cycle_time and number % 3 == 2:
            ranked = [shape for shape in ranked if is_whole(shape.turn_time, unit)] or ranked
        shape = ranked[int(rng.exponential(min(1 + number / 4, 5))) % len(ranked)]
        return self._stretched(shape, math.exp(rng.normal(0.2, 0.35)))

    def _shape_near(self, parent: Priced) -> Shape:
        shape, rng, settings = parent.shape, self._rng, self._problem.settings
        if self._is_count_free and rng.random() < 0.4:
            turns = shape.turns * rng.choice([1 / 2, 2 / 3, 3 / 4, 4 / 3, 3 / 2, 2, 2])
            other = min(self._shapes.ranked, key=lambda other: abs(other.turns - turns))
            if settings.cycle_time or settings.turn_time:
                return other
            same_cycle = rng.random() < 0.3
            turn_time = shape.cycle / other.turns if same_cycle else shape.turn_time
            shape = Shape(other.turns, turn_time)
            shape = shape if self._shapes.is_workable(shape) else other
        # A wheel that cannot run most often lacks time.
        return self._stretched(
            shape, math.exp(rng.normal(0.0 if parent.cost < math.inf else 0.2, 0.08))
        )

    def _stretched(self, shape: Shape, factor: float) -> Shape:
        """Where the turn time is free: about `factor` times as long, and often whole."""
        if self._problem.settings.cycle_time or self._problem.settings.turn_time:
            return shape
        days = shape.turn_time * factor
        wholes = [w for w in whole_turns_near(self._problem, days) if 0.75 < w / days < 1.33]
        if wholes and self._rng.random() < 0.5:
            days = float(self._rng.choice(wholes))
        stretched = Shape(shape.turns, days)
        return stretched if self._shapes.is_workable(stretched) else shape

    def moves_of(self, number: int) -> int:
        """Short runs first, for an early answer."""
        count = len(self._problem.products)
        per_product = min(_FIRST_MOVES * _GROWTH ** min(number, self._longest_runs), _MOST_MOVES)
        return int(min(count * per_product * min(max(count, 5) / 20, 1), _MOST_WORK / count))

    def _task(self, number: int, shape: Shape, heats: tuple[float, float]) -> Task:
        rng, count = self._rng, len(self._problem.products)
        odds = min(_THOROUGH_ODDS / count, 0.5) if self.cheapest else 0.5
        full = len(self._pool) == _POOL_SIZE
        dearest = max(one.best.cost for one, _ in self._pool.values()) if full else math.inf
        return Task(
            seed=int(rng.integers(2**63)),
            moves=self.moves_of(number),
            shape=shape,
            heat=_log_uniform(rng, *heats),
            stiffness=_log_uniform(rng, *_STIFFNESSES),
            to_beat=self._with_leeway(dearest),
            cheapest=self.cheapest.cost if self.cheapest else math.inf,
            lineage=number,
            thorough=number > 1 and rng.random() < odds,
        )


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())
