"""Sets up the compiled runs of one task, and prices what they found with the true model."""

import math
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order, first_rotation
from elsp_xl.search.annealing.loop import anneal
from elsp_xl.search.annealing.run import MOST_KEPT, Run
from elsp_xl.search.circulation import circulation
from elsp_xl.search.natural import Pattern
from elsp_xl.search.starts import greedy_tour, in_turns
from elsp_xl.sizing.full import Unpriced
from elsp_xl.sizing.kernel.compiler import new_record
from elsp_xl.sizing.kernel.records import Scratch, Timetable, machine_of
from elsp_xl.sizing.limits import has_limits
from elsp_xl.sizing.pricing import cost_of, is_reducible
from elsp_xl.sizing.wheel import Floats, Wheel, safety_stock_cost

# How many lots past Max lots a run may use on its way.
_SPARE_LOTS = 8
_TOUR_MOVES_PER_PRODUCT = 60
# Up to this many lots, a true price is quick enough to try several sequences of a run.
_SHORT_WHEEL = 80
# A run's own cost is seldom this far above the true one.
_MOST_OVERSTATED = 1.05


@dataclass(frozen=True)
class Task:
    """One run from `start`, or with none from a tour of its own.

    With a `pattern`, the start is a tour to build on. A result dearer than `to_beat` is of no use.
    """

    seed: int
    moves: int
    max_lots: int
    heat: float
    drafting: bool = False
    start: Order | None = None
    pattern: Pattern | None = None
    to_beat: float = math.inf
    lineage: int = 0


@dataclass(frozen=True)
class Annealed:
    """A run's best sequence, or with an infinite cost its nearest miss."""

    order: Order
    cost: float
    misfit: float

    @property
    def rank(self) -> tuple[float, float]:
        return self.cost, self.misfit


class Annealer:
    """Runs tasks, on any number of threads at once."""

    def __init__(self, problem: Problem, typical: Pattern, stop: np.ndarray | None = None) -> None:
        """Setting `stop[0]` ends its runs."""
        self._problem, self._machine = problem, machine_of(problem)
        self._typical = typical
        rent = typical.time_price * (1 - problem.load) if problem.settings.cycle_time else 0.0
        self._time_worth = min(rent / (typical.cost or 1.0), 1.0)
        self._stop = np.zeros(1, dtype=np.bool_) if stop is None else stop
        self._local = threading.local()
        self._discarding = False
        # Runs on a short wheel keep ending on the same few sequences.
        self._cost_of = lru_cache(maxsize=2000)(partial(cost_of, problem))

    def stop(self, wanted: bool) -> None:
        """End all runs. What they found is priced only if it is still `wanted`."""
        self._discarding, self._stop[0] = not wanted, True

    def run(self, task: Task) -> Annealed:
        rng = np.random.default_rng(task.seed)
        start = self._start_of(task, rng)
        run = self._new_run(task, start, rng)
        if not has_limits(self._problem):
            return self._outcome(task, run, start)
        # The kernel only approximates limits, so runs vary in how strictly they take them.
        strictest = 1.5 if task.drafting else 2.5
        run.softness = 10 ** rng.uniform(-1.5, strictest - 2)
        run.stiffness, run.leeway = 10 ** rng.uniform(0.5, strictest), 0.6 * rng.random() ** 2
        outcome = self._outcome(task, run, start)
        if outcome.cost < math.inf or outcome.misfit > task.to_beat:
            return outcome
        task = replace(task, moves=task.moves // 3, heat=0.1)
        repair = self._new_run(task, outcome.order, rng)
        repair.softness, repair.stiffness = run.stiffness, 3000.0
        return self._outcome(task, repair, outcome.order)

    def _start_of(self, task: Task, rng: np.random.Generator) -> Order:
        if task.pattern is None:
            return task.start or self._own_tour(task, rng)
        wheel = circulation(self._problem, task.pattern, rng) if rng.random() < 0.6 else None
        if wheel and len(wheel) <= task.max_lots:
            return wheel
        return in_turns(self._problem, task.start or self._own_tour(task, rng), task.pattern, rng)

    def _own_tour(self, task: Task, rng: np.random.Generator) -> Order:
        count, typical = len(self._problem.products), self._typical
        tour = greedy_tour(self._links(typical.cycle, typical.cost, typical.time_price), rng)
        if task.pattern is None:
            return tour
        moves = min(_TOUR_MOVES_PER_PRODUCT * count, task.moves)
        run = self._new_run(Task(0, moves, count, heat=0.4, drafting=True), tour, rng)
        return _order_of(self._anneal(run, tour))

    def _anneal(self, run: Run, start: Order) -> Timetable:
        wheel = new_record(Timetable)
        wheel.lots, wheel.order[: len(start)] = len(start), start
        if not hasattr(self._local, "scratch"):
            self._local.scratch = new_record(Scratch)
        spares = new_record(Timetable), new_record(Timetable)
        anneal(self._machine, run, wheel, *spares, self._local.scratch, self._stop)
        return wheel

    def _outcome(self, task: Task, run: Run, start: Order) -> Annealed:
        problem, wheel = self._problem, self._anneal(run, start)
        kept = [
            (float(cost) + safety_stock_cost(problem), tuple(order[:size].tolist()))
            for cost, size, order in zip(run.kept_cost, run.kept_size, run.kept_order, strict=True)
            if size
        ]
        if not kept:
            order = _order_of(wheel) if wheel.lots <= task.max_lots else start
            overload = wheel.cycle / (problem.settings.cycle_time or wheel.cycle or 1.0)
            # Any sequence that fits the machine, and misses only limits, ranks before this.
            return Annealed(order, math.inf, 1e100 * (overload + wheel.breaches))
        outcomes = [
            Annealed(order, self._true_cost(order, guess, task.to_beat), guess)
            for guess, order in kept
        ]
        return min(outcomes, key=lambda outcome: outcome.rank)

    def _true_cost(self, order: Order, guess: float, to_beat: float) -> float:
        hopeless = len(order) > _SHORT_WHEEL and guess > _MOST_OVERSTATED * to_beat
        if not (hopeless or self._discarding):
            with suppress(Unpriced):
                return self._cost_of(first_rotation(order))
        return math.inf

    def _new_run(self, task: Task, start: Order, rng: np.random.Generator) -> Run:
        run, count = new_record(Run), len(self._problem.products)
        run.random, run.moves = np.uint64(rng.integers(2**63)), task.moves
        run.max_lots, run.heat, run.drafting = task.max_lots, task.heat, task.drafting
        run.room = task.max_lots + min(_SPARE_LOTS, (task.max_lots - count) // 4)
        run.roughness = run.stride = 1.0
        exact = is_reducible(self._problem) and not task.drafting
        run.keep = 1 if exact or len(start) > _SHORT_WHEEL else MOST_KEPT
        run.time_worth = self._time_worth
        run.kept_cost[:] = np.inf
        links = self._links_at(start)
        run.nearest[:count, :count] = np.argsort(links, axis=1, kind="stable")
        # Lots of one product that meet are joined, at no cost.
        np.fill_diagonal(links, links.diagonal() * self._problem.setups.allowed.diagonal())
        run.link[:count, :count] = links
        return run

    def _links_at(self, order: Order) -> Floats:
        """The links with time at the price that `order` implies.

        At the best frequencies, setups cost as much as stock does; time makes up the difference.
        """
        wheel = Wheel(self._problem, order)
        cycle = wheel.even_cycle() or 1.0
        stock_cost, setup_cost = cycle * wheel.even_weight, wheel.setup_cost / cycle
        time_price = max(stock_cost - setup_cost, 0.1 * stock_cost) / (1 - self._problem.load)
        return self._links(cycle, stock_cost + setup_cost, time_price)

    def _links(self, cycle: float, cost: float, time_price: float) -> Floats:
        """Each changeover's cost per day, in a wheel of this cycle and cost."""
        machine, pairs = self._machine, (slice(len(self._problem.products)),) * 2
        links = (machine.setup_cost[pairs] + machine.setup_time[pairs] * time_price) / cycle
        return links + machine.forbidden[pairs] * 0.1 * cost


def _order_of(wheel: Timetable) -> Order:
    return tuple(wheel.order[: wheel.lots].tolist())
