"""The wheel and today's state of the line, as arrays. Times are days, and stock is units."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from elsp_xl.model.plan import Plan
from elsp_xl.operation.areas import Floats, mean_below_zero
from elsp_xl.operation.replanning.downtime import CleanRule, Stops
from elsp_xl.operation.wheel_stock import stock_at_starts

Ints = NDArray[np.int_]

# A list of runs. A step from 0 up is a lot of the wheel, counted on through its turns;
# a step of ~product, which is negative, is an extra run.
Steps = Ints

# With no min lot, no run is smaller than this share of its product's mean lot.
_SMALLEST_RUN = 0.02


class Situation:
    """Arrays by product, by lot of the wheel (`lot_…`), and by from and to (`setup_…`).

    The setups' last row, `opening`, is the change from whatever is on the machine today.
    With no `stock`, the line is on the wheel as the `current` product ends, or at its day 0.
    """

    def __init__(
        self,
        plan: Plan,
        stock: Iterable[float] | None,
        current: int | None,
        stops: Stops,
        turns: int,
    ) -> None:
        self.plan, self.current, self.stops, self.turns = plan, current, stops, turns
        self.cycle, self.clean = plan.cycle_time, CleanRule.of(plan.problem.settings)
        self.count = self.opening = len(plan.products)
        self.size = len(plan.lots)
        self._read_products()
        self._read_wheel()
        self._read_limits()
        self._read_setups()
        if stock is not None:
            self.stock = np.array(list(stock), dtype=float)
        elif current is None:
            self.stock = self.wheel_stock(np.zeros(1))[0]
        else:
            self.stock = self.stock_after[self.order.tolist().index(current)]

    def products_of(self, steps: Steps) -> Ints:
        return np.where(steps >= 0, self.order[steps % self.size], ~steps)

    def changes(self, products: Ints) -> tuple[Ints, Ints]:
        """Each run's changeover, as an index into the setups."""
        return np.append(self.opening, products[:-1]), products

    def soonest_last_start(self, steps: Steps) -> float:
        """In machine time. A list that could end sooner would hide a shortage beyond its end."""
        turns, lots = np.divmod([steps[steps >= 0].min(), steps[-1]], self.size)
        usual = (turns[1] - turns[0]) * self.cycle + self.lot_start[lots[1]] - self.lot_end[lots[0]]
        usual = min(usual, self.turns * self.cycle)
        return self.stops.machine(max(0.7 * usual, usual - 0.6 * self.cycle, 0.0))

    def surplus(self, entry: int) -> tuple[float, Floats]:
        """When lot `entry` would start, and each product's stock beyond the wheel's by then.

        It starts at once, unless every product has stock to spare.
        """
        lot = entry % self.size
        extra = self.stock - self.stock_before[lot]
        soonest = self.setup_time[self.opening, self.order[lot]]
        start = max(soonest, (extra / self.demand).min())
        return start, extra - self.demand * start

    def outlasts(self, steps: Steps) -> NDArray[np.bool_]:
        """The products with so much stock that they could not end this list on the wheel."""
        entry, last = steps[steps >= 0].min(), steps[-1]
        lots = np.arange(entry, last + 1) % self.size
        planned = np.bincount(self.order[lots], self.lot_quantity[lots], self.count)
        return self.surplus(entry)[1] > planned + 0.1 * self.cycle_demand

    def wheel_stock(self, times: Floats) -> Floats:
        """Every product's stock at each of these times of the cycle, a row for each time."""
        rates = self.rate[self.order]
        made = np.clip((times[:, None] - self.lot_start) * rates, 0, self.lot_quantity)
        stock = np.array([product.opening_stock for product in self.plan.products])
        stock = stock - np.outer(times, self.demand)
        np.add.at(stock.T, self.order, made.T)
        return stock

    def stock_cost(self, products: Ints, first: Floats, last: Floats) -> Floats:
        """Per day, of stretches from stock `first` to stock `last`."""
        held, owed = mean_below_zero(-first, -last), mean_below_zero(first, last)
        return self.holding[products] * held + self.backlog[products] * owed

    def _each(self, field: str, empty: float = 0.0) -> Floats:
        return np.array([getattr(p, field) or empty for p in self.plan.problem.products], float)

    def _read_products(self) -> None:
        # Cleans are placed one by one here, so only breakdowns slow the runs.
        self.rate = self._each("production_rate") * (self.plan.problem.settings.uptime or 1)
        self.demand, self.safety = self._each("demand_rate"), self._each("safety_stock")
        self.load, self.load_with_cleans = self.demand / self.rate, self._each("load")
        self.holding, self.backlog = self._each("holding_cost"), self._each("backlog_cost")
        self.never_short = self._each("may_run_short") == 0
        self.cycle_demand = self.demand * self.cycle
        self.cycle_cost = self.plan.cost_as_run * self.cycle or 1.0
        # What a cycle's demand costs to hold for a cycle, in cycle costs; never nothing.
        weights = self.holding * self.cycle_demand * self.cycle / self.cycle_cost
        self.weight = np.maximum(weights, 0.02 / self.count)
        self.lot_weight = self._each("stock_weight") * self.cycle**2 / self.cycle_cost

    def _read_wheel(self) -> None:
        lots, position = self.plan.lots, {n: i for i, n in enumerate(self.plan.problem.names)}
        self.order = np.array([position[lot.product] for lot in lots])
        self.frequency = np.bincount(self.order)
        self.lot_start = np.array([lot.production_start for lot in lots])
        self.lot_quantity = np.array([lot.quantity for lot in lots])
        self.lot_low = np.array(stock_at_starts(self.plan))
        self.lot_high = self.lot_low + self.lot_quantity * (1 - self.load[self.order])
        self.lot_end = self.lot_start + self.lot_quantity / self.rate[self.order]
        self.lowest = np.array([self.lot_low[self.order == i].min() for i in range(self.count)])
        times = np.append(0.0, np.column_stack([self.lot_start, self.lot_end]))
        stock = self.wheel_stock(times)
        self.stock_before, self.stock_after = stock[1::2], stock[2::2]
        per_day = self.stock_cost(np.arange(self.count), stock[:-1], stock[1:]).sum(axis=1)
        spent = np.cumsum(per_day * np.diff(times))[1::2] + np.cumsum([k.setup_cost for k in lots])
        # How far the wheel's own spending is ahead of its mean, as each lot ends.
        self.lot_outlay = spent - self.plan.cost_as_run * self.lot_end

    def _read_limits(self) -> None:
        problem = self.plan.problem
        self.multiple = self._each("lot_multiple")
        caps = (problem.stock_limits(product).values() for product in problem.products)
        self.cap = np.array([min(limits, default=math.inf) for limits in caps])
        mean_lot = self.cycle_demand / self.frequency
        token = _SMALLEST_RUN * mean_lot
        np.minimum.at(token, self.order, np.maximum(self.lot_quantity, 1e-6 * mean_lot[self.order]))
        self.least = np.maximum(self._each("min_lot"), np.where(self.multiple, 0, token))
        self.most = self._each("max_lot", math.inf)
        for i in np.flatnonzero(self.multiple):
            self.least[i] = max(np.ceil(self.least[i] / self.multiple[i] - 1e-9), 1)
            self.most[i] = np.floor(self.most[i] / self.multiple[i] + 1e-9)
            self.least[i] *= self.multiple[i]
            self.most[i] *= self.multiple[i]

    def _read_setups(self) -> None:
        setups, row = self.plan.problem.setups, self.current or 0
        self.setup_time, self.setup_cost, self.setup_allowed = (
            np.vstack([matrix, matrix[row]])
            for matrix in (
                setups.times,
                setups.costs,
                setups.allowed | np.eye(self.count, dtype=bool),
            )
        )
        if self.current is not None:
            self.setup_time[-1, row] = self.setup_cost[-1, row] = 0
        else:
            self.setup_allowed[-1] = True
            for product, lot in zip(self.order[::-1], self.plan.lots[::-1], strict=True):
                self.setup_time[-1, product] = lot.setup_time
                self.setup_cost[-1, product] = lot.setup_cost
        # No clean can interrupt a changeover.
        self.setup_allowed &= self.setup_time < self.clean.interval
