"""Sets up one compiled run, and prices what it found with the problem's true model."""

import math
import threading
from dataclasses import dataclass, replace

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.annealing.loop import anneal
from elsp_xl.search.annealing.run import MOST_KEPT, Run
from elsp_xl.sizing.kernel.compiler import (
    new_record,
)
from elsp_xl.sizing.kernel.records import Scratch, Timetable, machine_of
from elsp_xl.sizing.limits import has_limits
from elsp_xl.sizing.pricing import cost_of, is_reducible
from elsp_xl.sizing.wheel import Floats, Wheel, safety_stock_cost


@dataclass(frozen=True)
class Task:
    """One run. With no `start` it builds its own, and goes `rounds` times through the products."""

    seed: int
    moves: int
    max_lots: int
    heat: float
    start: Order | None = None
    rounds: int = 1
    lineage: int = 0


@dataclass(frozen=True)
class Outcome:
    """A run's best sequence, or with an infinite cost its nearest miss."""

    order: Order
    cost: float
    misfit: float

    @property
    def rank(self) -> tuple[float, float]:
        return self.cost, self.misfit


class Annealer:
    """Runs tasks, on any number of threads at once."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._machine = problem, machine_of(problem)
        self._stop = np.zeros(1, dtype=np.bool_)
        self._local = threading.local()

    def stop(self) -> None:
        self._stop[0] = True

    def run(self, task: Task) -> Outcome:
        rng = np.random.default_rng(task.seed)
        start = task.start or self._greedy_tour(rng) * task.rounds
        run = self._new_run(task, start, rng)
        if not has_limits(self._problem):
            return self._anneal(run, start)
        # The kernel only approximates limits, so runs vary in how strictly they take them.
        run.softness, run.stiffness = 10 ** rng.uniform(-1.5, 0.5), 10 ** rng.uniform(1, 2.5)
        run.leeway = 0.6 * rng.random() ** 2
        outcome = self._anneal(run, start)
        if outcome.cost < math.inf:
            return outcome
        repair = self._new_run(replace(task, moves=task.moves // 3, heat=0.1), outcome.order, rng)
        repair.softness, repair.stiffness = run.stiffness, 3000.0
        return self._anneal(repair, outcome.order)

    def _anneal(self, run: Run, start: Order) -> Outcome:
        problem, wheel = self._problem, new_record(Timetable)
        wheel.lots, wheel.order[: len(start)] = len(start), start
        if not hasattr(self._local, "scratch"):
            self._local.scratch = new_record(Scratch)
        spares = new_record(Timetable), new_record(Timetable)
        anneal(self._machine, run, wheel, *spares, self._local.scratch, self._stop)
        kept = [
            (float(cost), tuple(order[:size].tolist()))
            for cost, size, order in zip(run.kept_cost, run.kept_size, run.kept_order, strict=True)
            if size
        ]
        if not kept:
            order = tuple(wheel.order[: wheel.lots].tolist())
            overload = wheel.cycle / (problem.settings.cycle_time or wheel.cycle or 1.0)
            # Any sequence that fits the machine, and misses only limits, ranks before this.
            return Outcome(order, math.inf, 1e100 * (overload + wheel.breaches))
        if is_reducible(problem) and kept[0][0] > 0:
            return Outcome(kept[0][1], kept[0][0] + safety_stock_cost(problem), 0.0)
        outcomes = [Outcome(order, cost_of(problem, order), cost) for cost, order in kept]
        return min(outcomes, key=lambda outcome: outcome.rank)

    def _new_run(self, task: Task, start: Order, rng: np.random.Generator) -> Run:
        run, count = new_record(Run), len(self._problem.products)
        run.random, run.moves = np.uint64(rng.integers(2**63)), task.moves
        run.max_lots, run.room, run.heat = task.max_lots, task.max_lots, task.heat
        run.keep = 1 if is_reducible(self._problem) or len(start) > 200 else MOST_KEPT
        run.kept_cost[:] = np.inf
        links = self._links(start)
        run.nearest[:count, :count] = np.argsort(links, axis=1, kind="stable")
        # Lots of one product that meet are joined, at no cost.
        np.fill_diagonal(links, links.diagonal() * self._problem.setups.allowed.diagonal())
        run.link[:count, :count] = links
        return run

    def _links(self, order: Order) -> Floats:
        """Each changeover's cost per day, with its time at the price that `order` implies.

        At the best frequencies, setups cost as much as stock does; time makes up the difference.
        """
        wheel, count = Wheel(self._problem, order), len(self._problem.products)
        cycle = wheel.even_cycle() or 1.0
        stock_cost, setup_cost = cycle * wheel.even_weight, wheel.setup_costs.sum() / cycle
        free_time = cycle * (1 - self._problem.load)
        time_price = max(stock_cost - setup_cost, 0.1 * stock_cost) / free_time
        links = self._machine.setup_cost[:count, :count] / cycle
        links += self._machine.setup_time[:count, :count] * time_price
        return links + self._machine.forbidden[:count, :count] * 0.1 * (stock_cost + setup_cost)

    def _greedy_tour(self, rng: np.random.Generator) -> Order:
        count = len(self._problem.products)
        links = self._links(tuple(range(count))) * rng.uniform(1, 1.3, (count, count))
        tour = [int(rng.integers(count))]
        for _ in range(count - 1):
            links[:, tour[-1]] = np.inf
            tour.append(int(links[tour[-1]].argmin()))
        return tuple(tour)
