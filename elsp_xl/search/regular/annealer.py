"""Sets up the compiled run of one task, and prices the rotas that it kept with the true model."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from elsp_xl.model.problem import BAR, Problem
from elsp_xl.model.sequence import Order
from elsp_xl.model.turns import lots_in
from elsp_xl.search.regular.loop import anneal_rota
from elsp_xl.search.regular.records import Rota, RotaRun
from elsp_xl.search.regular.rotas import rota_along, rota_like, sequence_of
from elsp_xl.search.regular.shapes import Shape, Shapes, whole_turns_near
from elsp_xl.search.starts import greedy_tour
from elsp_xl.sizing.full import Unpriced
from elsp_xl.sizing.kernel.compiler import new_record
from elsp_xl.sizing.kernel.records import Machine, machine_of
from elsp_xl.sizing.pricing import cost_and_cycle
from elsp_xl.sizing.wheel import Floats, Wheel, safety_stock_cost

# A turn of whole weeks, or else of whole days, is chosen if it costs less than this much more.
WORTH_A_WHOLE_TURN = 0.01
# A run prices rotas of about this many lots in all.
_LOTS_PRICED = 300
_TOUR_MOVES_PER_PRODUCT = 200
# A run's `even_share`, `most_sweeps` and `most_relief`.
_QUICK, _THOROUGH = (0.6, 6, 0.7), (0.0, 24, 1.0)


@dataclass(frozen=True)
class Priced:
    """A regular wheel at one turn time. With an infinite cost it cannot run."""

    order: Order
    turn_time: float
    cost: float

    @property
    def shape(self) -> Shape:
        return Shape(self.order.count(BAR) + 1, self.turn_time)


@dataclass(frozen=True)
class Task:
    """One run. A result dearer than `to_beat` is of no use, and `cheapest` is the best known.

    A `thorough` run is slower, and also finds the wheels that fit only with very uneven lots.
    """

    seed: int
    moves: int
    shape: Shape
    heat: float
    stiffness: float
    start: Priced | None = None
    to_beat: float = math.inf
    cheapest: float = math.inf
    lineage: int = 0
    thorough: bool = False


@dataclass(frozen=True)
class AnnealedRota:
    """A run's best wheel or else its nearest miss, and its best at turns of whole days."""

    best: Priced
    misfit: float = 0.0
    whole: tuple[Priced, ...] = ()


class RotaAnnealer:
    """Runs tasks, on any number of threads at once."""

    def __init__(self, shapes: Shapes, max_lots: int, stop: np.ndarray | None = None) -> None:
        """Setting `stop[0]` ends its runs."""
        self._shapes, self._problem, self._max_lots = shapes, shapes.problem, max_lots
        self._machine, self._touring_machine = (machine_of(self._problem) for _ in range(2))
        self._links = _links(self._machine, shapes)
        self._touring_machine.setup_cost[: len(self._links), : len(self._links)] = self._links
        self._stop = np.zeros(1, dtype=np.bool_) if stop is None else stop
        self._discarding = False
        # Runs keep ending on the same few wheels.
        self._cost_and_cycle = lru_cache(maxsize=4000)(self._true_cost)
        self._at_turn = lru_cache(maxsize=None)(partial(_at_turn, self._problem))

    def stop(self, wanted: bool) -> None:
        """End all runs. What they found is priced only if it is still `wanted`."""
        self._discarding, self._stop[0] = not wanted, True

    def run(self, task: Task) -> AnnealedRota:
        rng, count = np.random.default_rng(task.seed), len(self._problem.products)
        if task.start:
            rota = rota_like(self._shapes, task.shape, task.start.order, task.start.turn_time)
        else:
            rota = rota_along(self._shapes, task.shape, self._tour(task, rng), rng)
        run = self._new_run(task, rng)
        anneal_rota(self._machine, run, rota, new_record(Rota), self._stop)
        # The rota that has no overrun comes second, so that it is priced however few are.
        slots = np.argsort(run.kept_cost, kind="stable").tolist()
        slots = list(dict.fromkeys([slots[0], 0, *slots]))
        orders = [
            sequence_of(task.shape.turns, *run.kept[slot, :, :count])
            for slot in slots
            if run.kept_cost[slot] < math.inf
        ]
        orders = orders[: max(2, _LOTS_PRICED // lots_in(orders[0]))] if orders else []
        if best := self._cheapest(orders, None, task.to_beat):
            return AnnealedRota(best, whole=self._at_whole_turns(task, [best.order, *orders], best))
        last = sequence_of(task.shape.turns, rota.order[:count], rota.interval, rota.offset)
        misfit = rota.overrun / task.shape.cycle + rota.breaches
        return AnnealedRota(Priced(last, task.shape.turn_time, math.inf), misfit)

    def outcome_of(self, order: Order) -> AnnealedRota | None:
        """Of a sequence that keeps the rules; None if it cannot run."""
        if (best := self._cheapest([order], None, math.inf)) is None:
            return None
        task = Task(0, 0, best.shape, 0.0, 0.0)
        return AnnealedRota(best, whole=self._at_whole_turns(task, [order], best))

    def _cheapest(self, orders: list[Order], turn: float | None, to_beat: float) -> Priced | None:
        """At the turn time `turn`, or with none at the problem's own."""
        best, problem = None, self._at_turn(turn)
        for order in dict.fromkeys(orders):
            wheel = Wheel(problem, order)
            floor = wheel.even_cost() + safety_stock_cost(problem) if wheel.even_cycle() else 0.0
            if floor < to_beat and not self._discarding:
                cost, cycle = self._cost_and_cycle(order, turn)
                if cost < to_beat:
                    best, to_beat = Priced(order, cycle / wheel.turns, cost), cost
        return best

    def _at_whole_turns(self, task: Task, orders: list[Order], best: Priced) -> tuple[Priced, ...]:
        settings = self._problem.settings
        if settings.cycle_time or settings.turn_time:
            return ()
        most = min(task.cheapest, best.cost) * (1 + WORTH_A_WHOLE_TURN)
        near = whole_turns_near(self._problem, best.turn_time)
        near += [task.shape.turn_time] if task.shape.turn_time.is_integer() else []
        priced = (self._cheapest(orders[:4], turn, most) for turn in dict.fromkeys(near))
        return tuple(filter(None, priced))

    def _true_cost(self, order: Order, turn: float | None) -> tuple[float, float]:
        try:
            return cost_and_cycle(self._at_turn(turn), order)
        except Unpriced:
            return math.inf, math.inf

    def _new_run(self, task: Task, rng: np.random.Generator) -> RotaRun:
        run, count = new_record(RotaRun), len(self._links)
        run.random, run.moves = np.uint64(rng.integers(2**63)), task.moves
        run.turns, run.turn_time = task.shape.turns, task.shape.turn_time
        run.max_lots, run.heat = self._max_lots, task.heat
        run.stiffness = task.stiffness
        run.even_share, run.most_sweeps, run.most_relief = _THOROUGH if task.thorough else _QUICK
        # Under `balanced`, backlog that passes between lots takes up some of their unevenness.
        run.roughness = rng.uniform(0.3, 1.0) if self._machine.pool.any() else 1.0
        run.stock_cost[:count, : run.turns + 1] = self._shapes.stock_costs(task.shape)
        # Changeovers that are alike come in another order in each run.
        blurred = self._links + (self._links + 1e-200) * rng.uniform(0, 1e-3, self._links.shape)
        np.fill_diagonal(blurred, np.inf)
        run.successors[:count, :count] = np.argsort(blurred, axis=1)
        run.predecessors[:count, :count] = np.argsort(blurred.T, axis=1)
        run.kept_cost[:] = np.inf
        return run

    def _tour(self, task: Task, rng: np.random.Generator) -> list[int]:
        """A good order for one lot of each product, annealed as a single turn of ample length."""
        count, rota = len(self._links), new_record(Rota)
        moves = min(_TOUR_MOVES_PER_PRODUCT * count, task.moves)
        run = self._new_run(replace(task, moves=moves, heat=0.5, shape=Shape(1, 1e30)), rng)
        run.stock_cost[:count, 1], run.even_share = 0.0, 1.0
        rota.order[:count], rota.interval[:count] = greedy_tour(self._links, rng), 1
        anneal_rota(self._touring_machine, run, rota, new_record(Rota), self._stop)
        return rota.order[:count].tolist()


def _links(machine: Machine, shapes: Shapes) -> Floats:
    """Each changeover's cost, with the spare time worth a fifth of what stock costs."""
    count = machine.products
    pairs = (slice(count),) * 2
    time_price = 0.2 * (machine.weight[:count] @ shapes.spans or 1.0) / machine.spare
    links = machine.setup_cost[pairs] + machine.setup_time[pairs] * time_price
    return links + machine.forbidden[pairs] * (links.max() or 1.0)


def _at_turn(problem: Problem, turn: float | None) -> Problem:
    return problem if turn is None else problem.with_settings(turn_time=turn)
