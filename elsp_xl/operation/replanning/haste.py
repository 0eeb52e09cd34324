"""How late runs must be when each makes only what lasts until its next: many lists at once.

Such a list is in the greatest haste. What is late in it is short in any list of the same order
that ends on the wheel, so this finds the orders that are worth a quadratic programme.
"""

from collections.abc import Sequence

import numpy as np

from elsp_xl.operation.areas import Floats
from elsp_xl.operation.replanning.projection import SHORTAGE_PRICE
from elsp_xl.operation.replanning.situation import Situation, Steps
from elsp_xl.operation.replanning.timeline import neighbours

# A run's size depends on later times only, so each sweep settles about one more lot per product.
_SWEEPS = 12


class Haste:
    """The lists stand end to end in each array. `late` is the days short as a run starts.

    `penalties` has the price of each list's shortage.
    """

    def __init__(self, now: Situation, lists: Sequence[Steps]) -> None:
        sizes = np.array([len(steps) for steps in lists])
        lasts, owner = np.cumsum(sizes) - 1, np.repeat(np.arange(len(lists)), sizes)
        firsts, steps = lasts - sizes + 1, np.concatenate(lists)
        products = now.products_of(steps)
        sources = np.roll(products, 1)
        sources[firsts] = now.opening
        setups = now.setup_time[sources, products]
        self.setup_costs = np.add.reduceat(now.setup_cost[sources, products], firsts)
        previous, following = neighbours(owner * now.count + products)

        # Stock and quantities are in days of demand.
        demand, loads = now.demand[products], now.load_with_cleans[products]
        stock, least, most, cap = (
            x[products] / demand for x in (now.stock, now.least, now.most, now.cap)
        )
        is_last = following < 0
        closing = now.stock_after[steps[lasts][owner] % now.size, products] / demand
        to_cover = np.where(is_last, closing, np.minimum(now.lowest, 0)[products] / demand) - stock
        owed = np.add.reduceat(setups + is_last * loads * np.maximum(to_cover, -now.cycle), firsts)
        shortest = owed.clip(0) / (1 - now.load_with_cleans.sum())
        ends = np.minimum(shortest, sizes / now.size * now.cycle)
        times = np.append(
            ends[owner] * (np.arange(len(steps)) - firsts[owner]) / sizes[owner], ends
        )
        until = np.where(is_last, len(steps) + owner, following)

        made, has_limits = np.zeros(len(steps) + 1), np.isfinite(np.minimum(most, cap)).any()
        for _ in range(_SWEEPS):
            before = made[previous]
            wanted = needed = times[until] + to_cover
            if has_limits:
                room = (cap - stock + times[: len(steps)] - loads * before) / (1 - loads)
                wanted = np.minimum(wanted, np.minimum(room, before + most))
            made[:-1] = np.maximum(wanted, before + least)
            self.days_made = made[:-1] - made[previous]
            running = loads * self.days_made
            clock = np.cumsum(setups + running)
            clock -= np.append(0.0, clock[lasts[:-1]])[owner]
            times = now.stops.working(np.append(clock - running, clock[lasts]))
        self.starts: Floats = times[: len(steps)]
        # A later run is late only by what a limit kept the one before it from making.
        late = np.where(previous < 0, self.starts - stock, (needed - made[:-1])[previous])
        self.late = late.clip(0) * now.never_short[products]
        areas = (self.late / now.cycle) ** 2 / 2
        self.penalties = SHORTAGE_PRICE * np.add.reduceat(areas, firsts)
