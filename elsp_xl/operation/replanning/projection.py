"""Follows the stock through a timeline, and scores it by the run list's aims, in their order."""

import numpy as np

from elsp_xl.operation.areas import Floats, mean_below_zero
from elsp_xl.operation.replanning.situation import Ints, Situation, Steps
from elsp_xl.operation.replanning.timeline import Timeline, neighbours, running_totals

# Prices, in cycle costs. Time is in cycles, and stock in cycles of demand.
SHORTAGE_PRICE = 1e6  # per area below zero
_DIP_PRICE = 2.0  # per area inside the safety stock, times the product's weight
DEPARTURE_PRICE = 0.006  # per run that is added, skipped or moved
_RESIZING_PRICE = 0.04  # per production time by which runs differ from the wheel's
_OFF_WHEEL_PRICE = 10.0


def off_wheel_prices(now: Situation) -> Floats:
    """Per unit of stock by which a product ends away from the wheel's."""
    return _OFF_WHEEL_PRICE * (now.load + 1 / now.count)


def departures(steps: Steps) -> int:
    """Roughly how many runs are added, skipped or moved."""
    lots = steps[steps >= 0]
    return len(steps) - len(lots) + int((np.diff(lots) != 1).sum())


class Projection:
    """Times here are working days. `lows` and `highs` are each run's stock as it starts and ends.

    `off_wheel` is each product's closing stock less the wheel's.
    """

    def __init__(self, now: Situation, line: Timeline) -> None:
        self.now, self.line, products = now, line, line.products
        self.starts = now.stops.working(line.starts)
        self.ends = np.maximum(now.stops.working(line.ends, ending=True), self.starts)
        self.end = float(self.ends[-1])
        supplied = now.stock[products] + running_totals(products, line.quantities)
        self.lows = supplied - line.quantities - now.demand[products] * self.starts
        self.highs = supplied - now.demand[products] * self.ends
        made = np.bincount(products, line.quantities, now.count)
        self.closing = now.stock + made - now.demand * self.end
        self.off_wheel = self.closing - now.stock_after[line.steps[-1] % now.size]
        self._follow()
        self.score = self._score()

    def curve(self, product: int) -> tuple[Floats, Floats]:
        """The times and stock of a product's corners."""
        own = self._owners == product
        times = np.append(self._from[own], self.end)
        ranks = np.argsort(times, kind="stable")
        return times[ranks], np.append(self._first[own], self.closing[product])[ranks]

    def _pieces(self) -> tuple[Ints, Floats, Floats]:
        """The product, start and end of each unbroken stretch of production."""
        now, line = self.now, self.line
        if not (len(now.stops) or line.cleans):
            return line.products, self.starts, self.ends
        cleans = np.array([clean.start for clean in line.cleans if clean.interrupts])
        starts = np.sort(np.append(line.starts, cleans + now.clean.days))
        ends = np.sort(np.append(line.ends, cleans))
        within = starts.searchsorted(now.stops.at) - 1
        cuts = now.stops.at[(within >= 0) & (now.stops.at < ends[within])]
        starts, ends = np.sort(np.append(starts, cuts)), np.sort(np.append(ends, cuts))
        products = line.products[line.starts.searchsorted(starts, "right") - 1]
        resumed = now.stops.working(starts)
        return products, resumed, resumed + ends - starts

    def _follow(self) -> None:
        """Cut every product's stock into straight stretches: opening fall, rises and falls."""
        now, (products, starts, ends) = self.now, self._pieces()
        demand, made = now.demand[products], now.rate[products] * (ends - starts)
        highs = now.stock[products] + running_totals(products, made) - demand * ends
        lows = highs - made + demand * (ends - starts)
        following = neighbours(products)[1]
        until = np.where(following >= 0, starts[following], self.end)
        first_starts = np.full(now.count, self.end)
        np.minimum.at(first_starts, products, starts)
        self._owners = np.concatenate([np.arange(now.count), products, products])
        self._from = np.concatenate([np.zeros(now.count), starts, ends])
        self._days = np.concatenate([first_starts, ends, until]) - self._from
        self._first = np.concatenate([now.stock, lows, highs])
        falls = now.stock - now.demand * first_starts, highs - demand * (until - ends)
        self._last = np.concatenate([falls[0], highs, falls[1]])

    def _area_below(self, marks: Floats) -> Floats:
        """By product, in cycles times cycles of demand."""
        now, mark = self.now, marks[self._owners]
        areas = self._days * mean_below_zero(self._first - mark, self._last - mark)
        return np.bincount(self._owners, areas) / (now.cycle_demand * now.cycle)

    def _score(self) -> float:
        now, line = self.now, self.line
        spent = now.setup_cost[now.changes(line.products)].sum()
        spent += (self._days * now.stock_cost(self._owners, self._first, self._last)).sum()
        usual = now.plan.cost_as_run * self.end + now.lot_outlay[line.steps[-1] % now.size]
        self.extra_cost = float(spent - usual) / now.cycle_cost
        self.shortage = float(self._area_below(np.zeros(now.count))[now.never_short].sum())
        dips = self._area_below(now.safety) * (now.weight + now.weight.mean())
        away = np.maximum(np.abs(self.off_wheel) - now.multiple, 0) / now.cycle_demand
        away[self.has_plenty] = 0
        self.away = float(off_wheel_prices(now) @ away)
        resized = (
            np.abs(line.quantities - now.lot_quantity[line.steps % now.size])
            / now.rate[line.products]
        )
        return (
            SHORTAGE_PRICE * self.shortage
            + self.away
            + self.extra_cost
            + _DIP_PRICE * float(dips[now.safety > 0].sum())
            + DEPARTURE_PRICE * departures(line.steps)
            + _RESIZING_PRICE * float(resized[line.steps >= 0].sum()) / now.cycle
        )

    @property
    def has_plenty(self) -> np.ndarray:
        """The products whose stock outlasts the list, and which nothing could bring back."""
        return self.now.outlasts(self.line.steps) & (self.off_wheel > 0)
