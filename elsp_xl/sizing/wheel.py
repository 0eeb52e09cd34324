"""A sequence laid out lot by lot, and the sizes that a model gives its lots."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Sizes:
    """Each lot's days of demand made ahead (t2 + t3) and made late (t1 + t4), and its idle time.

    The article's t2 and t1 are these times d/p; days of demand keep one scale whatever the rates.
    """

    cycle_time: float
    in_stock: Floats
    short: Floats
    idle: Floats


class Wheel:
    """The figures of a problem, one per lot of a sequence."""

    def __init__(self, problem: Problem, order: Order) -> None:
        self.problem, self.order, self.size = problem, order, len(order)
        self.products = [problem.products[i] for i in order]
        self.changes = np.array(order[-1:] + order[:-1]), np.array(order)
        self.setup_times: Floats = problem.setups.times[self.changes]
        self.setup_costs: Floats = problem.setups.costs[self.changes]
        self.loads = self.each("load")
        self.lots_of: list[list[int]] = [[] for _ in problem.products]
        for lot, product in enumerate(order):
            self.lots_of[product].append(lot)
        self.following: Ints = np.empty(self.size, dtype=np.int64)
        for lots in self.lots_of:
            self.following[lots] = lots[1:] + lots[:1]

    def each(self, attribute: str) -> Floats:
        """An attribute of each lot's product; zero where the product has none."""
        values = np.array([getattr(p, attribute) or 0 for p in self.problem.products], dtype=float)
        return values[self.changes[1]]

    @property
    def shortest_cycle(self) -> float:
        return float(self.setup_times.sum()) / (1 - self.problem.load)

    @cached_property
    def even_weight(self) -> float:
        pairs = zip(self.problem.products, self.lots_of, strict=True)
        return sum(product.stock_weight / len(lots) for product, lots in pairs)

    def even_cycle(self) -> float:
        """The cycle time: as given, or the best if each product's lots were evenly spaced."""
        return self.problem.settings.cycle_time or max(
            self.shortest_cycle, math.sqrt(self.setup_costs.sum() / self.even_weight)
        )

    def even_cost(self) -> float:
        """A floor under either model's cost, safety stock aside: evenly spaced lots."""
        cycle = self.even_cycle()
        return float(self.setup_costs.sum()) / cycle + cycle * self.even_weight

    def costs(self, sizes: Sizes) -> tuple[float, float, float]:
        """Setup, holding and backlog cost per day."""
        scale = self.each("swing") / 2
        holding = scale * self.each("holding_cost") @ sizes.in_stock**2
        backlog = scale * self.each("backlog_cost") @ sizes.short**2
        return (
            float(self.setup_costs.sum()) / sizes.cycle_time,
            float(holding) / sizes.cycle_time + safety_stock_cost(self.problem),
            float(backlog) / sizes.cycle_time,
        )


def safety_stock_cost(problem: Problem) -> float:
    return sum(p.holding_cost * (p.safety_stock or 0) for p in problem.products)
