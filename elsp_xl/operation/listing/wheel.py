"""A line's wheel as arrays, and the places at which the line could enter it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from elsp_xl.model.demand import WorkingDates
from elsp_xl.model.plan import Plan
from elsp_xl.operation.areas import Floats
from elsp_xl.operation.listing.goods import Goods
from elsp_xl.operation.listing.machines import Machine
from elsp_xl.operation.wheel_stock import stock_at_starts

# Stock within this share of a cycle's demand of the wheel's is the wheel's.
ON_THE_WHEEL = 0.005


class Wheel:
    """Arrays by lot (`lot_…`), and by the plant's products, of which it may make only some.

    Its `share` of a product's demand is under 1 where another line's wheel makes it too.
    """

    def __init__(self, plan: Plan, line: int, machine: Machine, goods: Goods) -> None:
        self.plan, self.line, self.machine, self.goods = plan, line, machine, goods
        self.cycle, self.size = plan.cycle_time, len(plan.lots)
        self.own = np.array([goods.position[name] for name in plan.problem.names])
        self.demand, self.opening_stock, self.planned_backlog = np.zeros((3, goods.count))
        self.demand[self.own] = [product.demand_rate for product in plan.problem.products]
        self.opening_stock[self.own] = [product.opening_stock for product in plan.products]
        self.planned_backlog[self.own] = [product.peak_backlog for product in plan.products]
        self.share = self.demand / goods.demand_rate
        self.order = np.array([goods.position[lot.product] for lot in plan.lots])
        self.lot_start = np.array([lot.production_start for lot in plan.lots])
        self.lot_quantity = np.array([lot.quantity for lot in plan.lots])
        self.lot_end = self.lot_start + self.lot_quantity / machine.rate[self.order]
        self.lot_low = np.array(stock_at_starts(plan))
        self.lot_gap = np.array([self._lots_to_next(lot) for lot in range(self.size)])
        cycles, following = np.divmod(np.arange(self.size) + self.lot_gap, self.size)
        self.lot_wait = cycles * self.cycle + self.lot_start[following] - self.lot_start

    def stock_at(self, times: Floats) -> Floats:
        """Every product's stock at each of these times of the cycle, a row for each time."""
        rates = self.machine.rate[self.order]
        made = np.clip((times[:, None] - self.lot_start) * rates, 0, self.lot_quantity)
        stock = self.opening_stock - np.outer(times, self.demand)
        np.add.at(stock.T, self.order, made.T)
        return stock

    def tolerance(self) -> Floats:
        """Whole multiples and cleans never let the stock be quite the wheel's."""
        multiples = self.goods.multiple[self.own] / self.machine.rate[self.own]
        days = ON_THE_WHEEL * self.cycle + 2 * self.machine.clean.days + multiples.sum()
        return days * self.demand + np.where(self.share > 0, 1.5 * self.goods.multiple, 0.0)

    def weeks_in_a_turn(self, weekdays: int) -> int:
        """0 unless it is a regular wheel whose turns are whole weeks."""
        weeks = (self.plan.turn_time or 0) / weekdays
        return round(weeks) if math.isclose(weeks, round(weeks)) else 0

    def distances(self, stock: Floats, times: Floats) -> tuple[Floats, Floats]:
        """Roughly what it costs to be at each time of the cycle, and the days that could wait."""
        own = self.own[~self.goods.to_order[self.own]]
        if not len(own):
            return np.zeros(len(times)), np.zeros(len(times))
        inside = times.clip(0)
        ahead = (stock * self.share - self.stock_at(inside))[:, own] / self.demand[own]
        ahead -= (inside - times)[:, None]
        waits = ahead.min(axis=1).clip(0)
        ahead = np.minimum((ahead - waits[:, None]) / self.cycle, 1.0)  # beyond, lots are skipped
        worth = self.goods.holding[own] * self.demand[own]
        weights = worth / (worth.sum() or 1) + 1 / len(own)
        return (ahead**2 + np.minimum(ahead, 0) ** 2) @ weights, waits

    def _lots_to_next(self, lot: int) -> int:
        return int(np.argmax(np.roll(self.order, -lot - 1) == self.order[lot])) + 1


@dataclass(frozen=True)
class Phase:
    """When each lot of a wheel is due. Lots are numbered on through the cycles, from 0.

    The list enters at the lot `entry`, and is `distance` from the wheel there. A cycle opens at
    `offset`. With `week_edges`, the wheel's weeks are the calendar's, holidays or not.
    """

    wheel: Wheel
    entry: int
    offset: float
    distance: float
    week_edges: tuple[Floats, Floats] | None = None

    @property
    def has_usual_weeks(self) -> bool:
        return self.week_edges is None or np.array_equal(*self.week_edges)

    def starts(self, lots: Any) -> Any:
        cycles, lot = np.divmod(lots, self.wheel.size)
        times = self.offset + cycles * self.wheel.cycle + self.wheel.lot_start[lot]
        if self.week_edges is None:
            return times
        # Before the first edge, the weeks are the usual ones.
        usual, real = self.week_edges
        return np.interp(times, usual, real) + np.minimum(times - usual[0], 0)

    def lots_until(self, time: float) -> int:
        """A number that no lot reaches by then."""
        stretch = 2 if self.week_edges else 1
        return self.wheel.size * (math.ceil(stretch * (time - self.offset) / self.wheel.cycle) + 1)


def phases(wheel: Wheel, time: float, stock: Floats, source: int) -> list[Phase]:
    """The ways into the wheel from this stock, with `source` on the machine; the nearest first."""
    machine, products = wheel.machine, wheel.order
    is_on = products == (machine.current if source == machine.opening else source)
    setups = np.where(is_on, 0.0, machine.setup_time[source, products])
    # The lot on the machine may be under way.
    rates = machine.rate[products]
    risen = stock[products] * wheel.share[products] - wheel.lot_low
    done = risen / (1 - wheel.demand[products] / rates)
    done = np.minimum(done, wheel.lot_quantity - machine.least[products]).clip(0)
    times = wheel.lot_start + np.where(is_on, done / rates, 0.0) - setups
    distances, waits = wheel.distances(stock, times)
    usual = machine.setup_cost[np.roll(products, 1), products]
    detours = (np.where(is_on, 0.0, machine.setup_cost[source, products]) - usual).clip(0)
    distances += detours / (wheel.plan.cost_as_run * wheel.cycle or 1.0)
    distances += 0.05 * ~machine.allowed[source, products]
    return [
        Phase(wheel, lot, time + waits[lot] - times[lot], distances[lot])
        for lot in np.argsort(distances.round(12), kind="stable").tolist()
    ]


def weekly_phases(
    wheel: Wheel, time: float, stock: Floats, dates: WorkingDates, weekdays: int, until: float
) -> list[Phase]:
    """As `phases`, where each turn opens on a week's first working day."""
    real = np.array(dates.week_edges(max(until, time) + 2 * wheel.cycle + weekdays), float)
    usual = real[0] + weekdays * np.arange(len(real))
    now = float(np.interp(time, real, usual))
    offsets = usual[0] - weekdays * np.arange(round(wheel.cycle / weekdays))
    times = (now - offsets) % wheel.cycle
    distances, _ = wheel.distances(stock, times)
    found = []
    for week in np.argsort(distances.round(12), kind="stable").tolist():
        entry = int(wheel.lot_end.searchsorted(times[week] + 1e-6))
        found.append(Phase(wheel, entry, now - times[week], distances[week], (usual, real)))
    return found
