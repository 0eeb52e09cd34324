"""One product's stock through a cycle, from its production times and one opening stock."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from elsp_xl.model.product import Product

# When a lot's production starts, and how long it lasts.
Run = tuple[float, float]


@dataclass(frozen=True)
class StockCurve:
    """Stock is linear between these corners. Negative stock is backlog."""

    product: Product
    days: tuple[float, ...]
    levels: tuple[float, ...]

    def raised(self, units: float) -> "StockCurve":
        return StockCurve(self.product, self.days, tuple(level + units for level in self.levels))

    def share_below(self, mark: float) -> float:
        """The share of the cycle with less stock than `mark`."""
        time = 0.0
        for duration, low, high in self._stretches():
            if low < mark:
                time += duration if high <= mark else duration * (mark - low) / (high - low)
        return time / self.days[-1]

    def cost_per_day(self) -> float:
        owed = sum(days * _mean_above_zero(-high, -low) for days, low, high in self._stretches())
        backlog = (self.product.backlog_cost or 0) * owed / self.days[-1]
        return self.product.holding_cost * self.mean_stock() + backlog

    def mean_stock(self) -> float:
        held = sum(days * _mean_above_zero(low, high) for days, low, high in self._stretches())
        return held / self.days[-1]

    def _stretches(self) -> list[tuple[float, float, float]]:
        return [
            (end - start, min(levels), max(levels))
            for (start, end), levels in zip(pairwise(self.days), pairwise(self.levels), strict=True)
        ]


def simulate(product: Product, runs: Sequence[Run], cycle_time: float) -> StockCurve:
    """The stock from an opening stock of zero."""
    days, levels, made = [0.0], [0.0], 0.0
    for start, duration in runs:
        days += [start, start + duration]
        levels.append(made - product.demand_rate * start)
        made += product.effective_rate * duration
        levels.append(made - product.demand_rate * (start + duration))
    closing = made - product.demand_rate * cycle_time
    return StockCurve(product, (*days, max(cycle_time, days[-1])), (*levels, closing))


def cheapest_level(curve: StockCurve) -> StockCurve:
    """The curve at the height where it costs least and keeps the service level."""
    share_short = 1 - curve.product.best_service
    corners = sorted(curve.levels)
    above = bisect_left(corners, share_short, hi=len(corners) - 1, key=curve.share_below)
    if above == 0:
        return curve.raised((curve.product.safety_stock or 0) - corners[0])
    low, high = corners[above - 1 : above + 1]
    at_low, at_high = curve.share_below(low), curve.share_below(high)
    return curve.raised(-low - (high - low) * (share_short - at_low) / (at_high - at_low or 1.0))


def _mean_above_zero(low: float, high: float) -> float:
    if low >= 0 or high <= 0:
        return max(low + high, 0.0) / 2
    return high**2 / (high - low) / 2
