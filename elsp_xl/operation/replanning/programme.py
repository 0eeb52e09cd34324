"""The quantities and times of a given list of runs, as one quadratic programme.

It keeps each run's low and high stock near the wheel's. Time is in cycles, and stock in cycles of
demand, so that stock falls by one in a unit of time.
"""

from dataclasses import dataclass

import numpy as np

from elsp_xl.operation.areas import Floats
from elsp_xl.operation.replanning.projection import SHORTAGE_PRICE, off_wheel_prices
from elsp_xl.operation.replanning.situation import Ints, Situation, Steps
from elsp_xl.operation.replanning.timeline import Clean, Timeline, lay_out, neighbours
from elsp_xl.sizing.quadratic import ABSENT, Quadratic, Rows
from elsp_xl.sizing.solvers import SOLVERS

# An answer that is a little off will do: it is laid out within the limits, and then scored.
_TOLERANCE, _MOST_MISFIT = 1e-9, 2e-3
# A price on the first unit short, since the area alone would always allow a little.
_FIRST_SHORTAGE_PRICE = 300.0
# Shares of what a unit costs to hold from one lot to the next.
# They make the return to the wheel complete, where squares alone would only come ever nearer.
_ABOVE_PRICE, _BELOW_PRICE, _DIPPED_PRICE = 0.25, 0.5, 0.6
# A limit beyond this many cycles of demand never binds, and would spoil the scaling.
_FAR = 1e3


@dataclass(frozen=True)
class Pauses:
    """Where cleans and stops fall. A stop's slot is how many starts and ends come before it."""

    cleans: tuple[Clean, ...]
    stop_slots: Ints


def size(
    now: Situation, steps: Steps, pauses: Pauses | None = None, fixed: Floats | None = None
) -> Timeline | None:
    """With no `pauses`, cleans only slow the runs. `fixed` has NaN where a quantity is free."""
    programme = _Programme(now, steps, pauses, fixed)
    quadratic = programme.quadratic()
    # Only stops can make a programme infeasible, and a second solver is slow to find that out.
    for solver in SOLVERS[: 1 if pauses and len(now.stops) else 2]:
        answer = solver(quadratic)
        if answer and quadratic.misfit(answer.solution) <= _MOST_MISFIT:
            return programme.timeline(answer.solution)
    return None


# A sum of variables, each with its factors.
Terms = list[tuple[Ints, Floats | float]]


class _Programme:
    def __init__(
        self, now: Situation, steps: Steps, pauses: Pauses | None, fixed: Floats | None
    ) -> None:
        self._now, self._steps, self._pauses, self._fixed = now, steps, pauses, fixed
        self._products = products = now.products_of(steps)
        self._unit = now.cycle_demand[products]
        self._loads = (now.load if pauses else now.load_with_cleans)[products]
        self._previous, self._following = neighbours(products)
        self._linear: list[Floats] = []
        self._curvature: list[Floats] = []
        self._width = 0
        self._equal: list[tuple[Terms, Floats]] = []
        self._at_most: list[tuple[Terms, Floats]] = []
        self._starts, self._made = (self._variables(np.ones(len(steps), bool)) for _ in range(2))
        self._measure_pauses()
        self._add_machine()
        self._add_stock()
        self._add_ending()
        if pauses:
            self._add_cleans(pauses.cleans)
            self._add_stops(pauses)

    def quadratic(self) -> Quadratic:
        rows = Rows()
        for terms, sides in (*self._equal, *self._at_most):
            new = rows.new(sides)
            for columns, factors in terms:
                rows.add(new, columns, factors)
        return Quadratic(
            np.concatenate(self._curvature),
            np.concatenate(self._linear),
            rows.matrix(self._width),
            np.array(rows.sides),
            sum(len(sides) for _, sides in self._equal),
            tolerance=_TOLERANCE,
        )

    def timeline(self, solution: Floats) -> Timeline:
        now, cleans = self._now, None
        quantities = solution[self._made] * self._unit
        if self._fixed is not None:
            quantities = np.where(np.isnan(self._fixed), quantities, self._fixed)
        if self._pauses:
            times = (solution[self._clean_starts] * now.cycle).tolist()
            cleans = [c._replace(start=t) for c, t in zip(self._pauses.cleans, times, strict=True)]
        return lay_out(now, self._steps, quantities, solution[self._starts] * now.cycle, cleans)

    def _variables(
        self,
        present: np.ndarray,
        price: Floats | float = 0.0,
        curvature: Floats | float = 0.0,
        most: Floats | None = None,
    ) -> Ints:
        columns = np.where(present, self._width + np.cumsum(present) - 1, ABSENT)
        self._width += int(present.sum())
        self._linear.append((np.zeros(len(present)) + price)[present])
        self._curvature.append((np.zeros(len(present)) + curvature)[present])
        if most is not None:
            self._limit([(columns, 1.0)], most, present & np.isfinite(most))
        return columns

    def _limit(self, terms: Terms, sides: Floats, where: np.ndarray) -> None:
        self._at_most.append(_rows_where(terms, sides, where))

    def _measure_pauses(self) -> None:
        now, runs = self._now, len(self._steps)
        self._cleaning = np.zeros((2, runs))  # before each run, and within it
        lost = np.zeros(2 * runs)  # to stops, by each start and each end
        if self._pauses:
            for clean in self._pauses.cleans:
                self._cleaning[int(clean.interrupts), clean.run] += now.clean.days / now.cycle
            passed = self._pauses.stop_slots.searchsorted(np.arange(2 * runs), "right")
            lost = now.stops.lost[passed] / now.cycle
        self._lost_by_start, self._lost_by_end = lost[::2], float(lost[-1])
        self._setups = now.setup_time[now.changes(self._products)] / now.cycle

    def _end_of(self, runs: Ints) -> tuple[Terms, Floats]:
        """In machine time, as terms and a constant. Run -1 ends at zero."""
        starts, made = _at(self._starts, runs), _at(self._made, runs)
        return [(starts, 1.0), (made, self._loads[runs])], self._cleaning[1, runs] * (runs >= 0)

    def _add_machine(self) -> None:
        now, runs = self._now, np.arange(len(self._steps))
        end, pause = self._end_of(runs - 1)
        needed = pause + self._setups + self._cleaning[0]
        self._at_most.append(([*end, (self._starts, -1.0)], -needed))
        soonest = now.soonest_last_start(self._steps) / now.cycle
        self._at_most.append(([(self._starts[-1:], -1.0)], np.array([-soonest])))
        least, most = (limit[self._products] / self._unit for limit in (now.least, now.most))
        if self._fixed is not None:
            is_free = np.isnan(self._fixed)
            least, most = (np.where(is_free, x, self._fixed / self._unit) for x in (least, most))
        has_room = most - least > 1e-9
        self._equal.append(_rows_where([(self._made, 1.0)], least, ~has_room))
        self._limit([(self._made, -1.0)], -least, has_room)
        self._limit([(self._made, 1.0)], most, has_room & (most < _FAR))

    def _add_stock(self) -> None:
        now, products, previous = self._now, self._products, self._previous
        is_lot, lots = self._steps >= 0, self._steps % now.size
        self._usual = np.where(is_lot, now.lot_low[lots], now.lowest[products]) / self._unit
        if self._fixed is not None:
            # Whole multiples scatter the lows; keeping all above the wheel's would raise the stock.
            self._usual -= np.minimum(now.multiple / 6, now.safety)[products] / self._unit
        self._low = self._departure(products, self._usual, tracked=True)

        # Each run's low is the last one's, plus what was made, less what was sold.
        earlier = [(_at(columns, previous), -sign) for columns, sign in self._low]
        earlier += [(_at(self._made, previous), -1.0), (_at(self._starts, previous), -1.0)]
        known = self._usual + self._lost_by_start
        opening = np.where(previous >= 0, known[previous], now.stock[products] / self._unit)
        self._equal.append(([*self._low, (self._starts, 1.0), *earlier], opening - known))

        high = [*self._low, (self._made, 1 - self._loads)]
        rise = np.where(is_lot, now.lot_quantity[lots] / self._unit, 0.5 / now.frequency[products])
        everywhere, weights = np.ones(len(lots), bool), now.weight[products] / (1 - self._loads)
        over, under = (self._variables(everywhere, 1e-3 * weights, weights) for _ in range(2))
        self._equal.append(([*high, (over, -1.0), (under, 1.0)], rise * (1 - self._loads)))
        room = now.cap[products] / self._unit - self._usual
        self._limit(high, room, room < _FAR)

    def _departure(self, products: Ints, usual: Floats, *, tracked: bool) -> Terms:
        """A stock less its `usual`: above it, below it, inside the safety stock, or short."""
        now = self._now
        weight, never_short = now.weight[products], now.never_short[products]
        price = weight / now.frequency[products]
        pull = np.full(len(products), 1.0 if tracked else 1e-3)
        if tracked and products[0] == now.current:
            pull[0] = 1e-3  # a run that is under way has passed its low
        safety = np.minimum((now.safety / now.cycle_demand)[products], usual.clip(0))
        spare = np.where(never_short, usual - safety, np.inf)
        backlog = (now.backlog * now.cycle_demand * now.cycle / now.cycle_cost)[products]
        dip = weight + now.weight.mean()
        stretch = 1 / (1 - now.load[products])
        # Less backlog than the wheel's grows dearer up to zero stock, and no further.
        owed, steepness = (-usual).clip(0), pull * backlog * stretch
        less_owed = self._variables(owed > 1e-9, pull * _ABOVE_PRICE * price, steepness, owed)
        above = self._variables(
            pull > 0, pull * _ABOVE_PRICE * price + steepness * owed, pull * 0.1 * weight
        )
        below = self._variables(
            spare > 1e-9, pull * _BELOW_PRICE * price, (weight + backlog) * stretch, spare
        )
        dipped = self._variables(
            safety > 0,
            _DIPPED_PRICE * dip / now.frequency[products],
            dip * stretch,
            safety,
        )
        short = self._variables(never_short, _FIRST_SHORTAGE_PRICE, SHORTAGE_PRICE * stretch)
        return [(above, 1.0), (less_owed, 1.0), (below, -1.0), (dipped, -1.0), (short, -1.0)]

    def _add_ending(self) -> None:
        """Every product ends with the wheel's stock, give or take part of a multiple."""
        now, runs = self._now, np.arange(len(self._steps))
        last = np.full(now.count, -1)
        last[self._products] = runs
        end, pause = self._end_of(np.full(now.count, runs[-1]))
        supplied = [(_at(columns, last), sign) for columns, sign in self._low]
        supplied += [(_at(self._made, last), 1.0), (_at(self._starts, last), 1.0)]
        known = (self._usual + self._lost_by_start)[last]
        known = np.where(last >= 0, known, now.stock / now.cycle_demand) - pause - self._lost_by_end
        leeway = now.multiple / now.cycle_demand * (0.3 if self._fixed is None else 0.95)
        usual = now.stock_after[self._steps[-1] % now.size] / now.cycle_demand
        # The leeway must not reach below zero stock, where a shortage would be free.
        wanted = np.where(now.never_short, (usual - leeway).clip(0), usual - leeway)
        counts, prices = ~now.outlasts(self._steps), off_wheel_prices(now)
        over = self._variables(counts, prices, 10 * prices)
        under = self._variables(
            counts, prices, 10 * prices, np.where(now.never_short, wanted, np.inf)
        )
        short = self._variables(counts & now.never_short, _FIRST_SHORTAGE_PRICE, SHORTAGE_PRICE)
        within = self._variables(counts & (leeway > 0), most=usual + leeway - wanted)
        terms = [
            *supplied,
            *_negated(end),
            (over, -1.0),
            (within, -1.0),
            (under, 1.0),
            (short, 1.0),
        ]
        self._equal.append(_rows_where(terms, wanted - known, counts))

    def _add_cleans(self, cleans: tuple[Clean, ...]) -> None:
        now, rule = self._now, self._now.clean
        self._clean_starts = at = self._variables(np.ones(len(cleans), bool))
        if not rule.days:
            return
        days, interval = rule.days / now.cycle, rule.interval / now.cycle
        gaps = np.append(
            interval - rule.since_last / now.cycle, np.full(len(cleans), interval + days)
        )
        before = np.append(ABSENT, at)
        self._at_most.append(([(at, 1.0), (before[:-1], -1.0)], gaps[:-1]))
        self._at_most.append(([(at[:-1], 1.0), (at[1:], -1.0)], np.full(len(at[1:]), -days)))
        end, pause = self._end_of(np.array([len(self._steps) - 1]))
        self._at_most.append(([*end, (before[-1:], -1.0)], gaps[-1:] - pause))
        if not cleans:
            return
        runs, inside = (np.array(column) for column in list(zip(*cleans, strict=True))[:2])
        end, pause = self._end_of(runs - 1)
        self._limit([*end, (at, -1.0)], -pause, ~inside)
        self._limit([(at, 1.0), (self._starts[runs], -1.0)], -days - self._setups[runs], ~inside)
        end, pause = self._end_of(runs)
        self._limit([(self._starts[runs], 1.0), (at, -1.0)], np.zeros(len(at)), inside)
        self._limit([(at, 1.0), *_negated(end)], pause - days, inside)
        runs = runs[inside]
        earlier = days * (np.arange(len(runs)) - runs.searchsorted(runs))
        self._add_resumptions(runs, [(at[inside], 1.0)], -earlier, earlier + days)

    def _add_stops(self, pauses: Pauses) -> None:
        now, slots, events = self._now, pauses.stop_slots, 2 * len(self._steps)
        at = now.stops.at / now.cycle
        for event, sign in (slots - 1, 1.0), (slots, -1.0):
            runs, is_end = event.clip(0, events - 1) // 2, event % 2
            terms: Terms = [
                (self._starts[runs], sign),
                (self._made[runs], sign * is_end * self._loads[runs]),
            ]
            sides = sign * (at - is_end * self._cleaning[1, runs])
            self._limit(terms, sides, (event >= 0) & (event < events))
        inside = slots % 2 == 1
        runs = slots[inside] // 2
        waited = now.stops.lost[1:][inside] / now.cycle - self._lost_by_start[runs]
        self._add_resumptions(runs, [], at[inside], waited)

    def _add_resumptions(self, runs: Ints, until: Terms, constant: Floats, waited: Floats) -> None:
        """Stock is low again where a run resumes, having produced `until` + `constant`."""
        if not len(runs):
            return
        gain, usual = 1 / self._loads[runs] - 1, self._usual[runs]
        terms: Terms = [(columns[runs], sign) for columns, sign in self._low]
        terms += [(self._starts[runs], -gain), *((columns, gain) for columns, _ in until)]
        terms += _negated(self._departure(self._products[runs], usual, tracked=False))
        self._equal.append((terms, waited - gain * constant))


def _at(columns: Ints, runs: Ints) -> Ints:
    return np.where(runs >= 0, columns[runs], ABSENT)


def _negated(terms: Terms) -> Terms:
    return [(columns, -factors) for columns, factors in terms]


def _rows_where(terms: Terms, sides: Floats, where: np.ndarray) -> tuple[Terms, Floats]:
    kept: Terms = [
        (columns[where], factors[where] if isinstance(factors, np.ndarray) else factors)
        for columns, factors in terms
    ]
    return kept, sides[where]
