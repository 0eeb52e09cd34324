"""A product's lot and stock limits, in the days of demand that the models work in."""

import math
from dataclasses import dataclass

from elsp_xl.model.problem import Problem
from elsp_xl.model.product import Product

_COUNTLESS = 10**9


@dataclass(frozen=True)
class Limit:
    """`field` allows `units`, which is `days` of a lot's demand, or of its time in stock."""

    field: str
    units: float
    days: float

    @property
    def is_floor(self) -> bool:
        return self.field == "min_lot"

    @property
    def on_stock(self) -> bool:
        return self.field not in ("min_lot", "max_lot")

    def slack(self, in_stock: float, short: float) -> float:
        """The days by which a lot stays within this limit; negative if it breaks it."""
        room = self.days - (in_stock if self.on_stock else in_stock + short)
        return -room if self.is_floor else room


def limits_of(problem: Problem, product: Product) -> list[Limit]:
    demand = product.demand_rate
    lot_limits = [
        Limit(field, units, units / demand)
        for field, units in (("min_lot", product.min_lot), ("max_lot", product.max_lot))
        if units
    ]
    return lot_limits + [
        Limit(field, units, (units - (product.safety_stock or 0)) / product.swing)
        for field, units in problem.stock_limits(product).items()
    ]


def has_limits(problem: Problem) -> bool:
    return any(p.min_lot or p.max_lot or p.max_stock or p.shelf_life for p in problem.products)


def shortest_span(product: Product) -> float:
    return (product.min_lot or 0.0) / product.demand_rate


def span_range(problem: Problem, product: Product) -> tuple[float, float]:
    """The fewest and most days of demand that the product's lots can cover on average."""
    longest = math.inf
    for limit in limits_of(problem, product):
        share_limited = product.promised_service if limit.on_stock else 1.0
        if share_limited and not limit.is_floor:
            longest = min(longest, limit.days / share_limited)
    return shortest_span(product), longest


def lots_range(problem: Problem, product: Product) -> tuple[int, int]:
    """The fewest and most lots that the product's limits allow; any number in a free cycle."""
    cycle, (shortest, longest) = problem.settings.cycle_time, span_range(problem, product)
    fewest = max(1, math.ceil(cycle / longest - 1e-9)) if cycle else 1
    most = math.floor(cycle / shortest + 1e-9) if cycle and shortest else _COUNTLESS
    return min(fewest, _COUNTLESS), min(most, _COUNTLESS)
