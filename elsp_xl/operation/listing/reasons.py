"""Why each run departs from the wheel, and why lots are skipped.

Each reason is read off the finished list. Where none holds, only the departure is told.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict

import numpy as np

from elsp_xl.language.messages import marked, tr
from elsp_xl.operation.listing.following import Stock, Supply
from elsp_xl.operation.listing.labels import Labels
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.operation.listing.wheel import ON_THE_WHEEL
from elsp_xl.operation.outlook import SkippedLot

# A line that stands for less than this share of some time is busy in it.
_BUSY = 0.02
# Each part of a change in size, as a larger run and as a smaller one tells it.
_STOCK = (
    marked("Larger: it starts with less stock than the wheel has."),
    marked("Smaller: it starts with more stock than the wheel has."),
)
_DEMAND = (
    marked("Larger: demand until its next run is above the usual."),
    marked("Smaller: demand until its next run is below the usual."),
)
_WAIT = (
    marked("Larger: it has to last longer until its next run."),
    marked("Smaller: its next run comes sooner."),
)
_LEFT = (
    marked("Larger: it builds stock for later."),
    marked("Smaller: its next run starts with less stock than the wheel has."),
)


class Reasons:
    """Of one line's runs. `stocks` follow all that is planned, past the list's end too."""

    def __init__(self, now: Situation, labels: Labels, stocks: list[Stock]) -> None:
        self._now, self._labels, self._stocks = now, labels, stocks
        self._wheel, self._runs = labels.wheel, labels.runs
        self._tolerance = ON_THE_WHEEL * self._wheel.cycle * self._wheel.demand
        self._next: list[int | None] = [None] * len(self._runs)
        seen: dict[int, int] = {}
        for run in reversed(range(len(self._runs))):
            self._next[run], seen[self._runs[run].product] = seen.get(self._runs[run].product), run
        self._starts = defaultdict[int, list[float]](list)
        for timed in self._runs:
            self._starts[timed.product].append(timed.start)
        stops = self._wheel.machine.blocked
        idle = [
            stops.machine(after.changeover[0]) - stops.machine(run.end)
            for run, after in zip(self._runs, self._runs[1:], strict=False)
        ]
        self._idle_before = np.cumsum([0.0, *np.clip(idle, 0, None)])

    def why(self, run: int) -> str | None:
        if self._runs[run].run.fixed:
            return None
        return " ".join(filter(None, (self._place(run), self._size(run)))) or None

    def skipped(self, runs: int, end: float) -> list[SkippedLot]:
        wheel, skipped = self._wheel, []
        for number in self._labels.skipped(runs):
            lot, line = number % wheel.size, wheel.machine.name
            why, name = self._why_skipped(number, end), wheel.plan.lots[lot].product
            skipped.append(SkippedLot(self._labels.cycle_of(number), lot + 1, name, why, line))
        return skipped

    def _why_skipped(self, number: int, end: float) -> str:
        wheel, lot = self._wheel, number % self._wheel.size
        product, run = int(wheel.order[lot]), bisect_left(self._labels.reached, number)
        stock, start = self._stocks[product], min(self._runs[run].start, end)
        cover = wheel.lot_quantity[lot] / wheel.demand[product]
        # Extra runs may lie between its place and the next of the wheel's lots that is made.
        following = bisect_right(self._labels.reached, self._labels.reached[run]) - 1
        until, passed = start + cover, min(self._runs[following].start, end)
        demand = stock.need.by(passed + cover) - stock.need.by(start)
        own = self._starts[product]
        resumed = own[bisect_left(own, passed) :][:1]
        if self._lasts(product, start, min([passed + cover, *resumed])):
            is_owed = stock.at(passed) < -stock.nothing
            if not self._now.goods.to_order[product] or (demand and not is_owed):
                return tr("Skipped: there is enough in stock.")
            if not is_owed:
                return tr("Skipped: no order is due.")
        if any(
            opens <= until and start - wheel.cycle / 2 <= closes
            for opens, closes in wheel.machine.stops.spans
        ):
            return tr("Skipped, near a stop.")
        return tr("Skipped.")

    def _floor(self, product: int) -> float:
        """The stock below which the wheel does not let it fall."""
        return float(self._now.goods.safety[product] - self._wheel.planned_backlog[product])

    def _lasts(self, product: int, start: float, until: float, without: int | None = None) -> bool:
        """Whether its stock keeps to the floor all that time, perhaps `without` one of its runs."""
        stock = self._stocks[product]
        corners = stock.curve[0]
        inside = corners[slice(*corners.searchsorted([start, until]))]
        times = np.concatenate([[start, until], inside])
        levels = stock.at(times)
        if without is not None:
            levels -= Supply([self._runs[without]]).by(times)
        return bool(levels.min() >= self._floor(product) - stock.nothing)

    def _place(self, run: int) -> str | None:
        labels, timed = self._labels, self._runs[run]
        if labels.in_order[run]:
            return None
        if (lot := labels.lots[run]) is None:
            return self._why_extra(run)
        if lot > labels.reached[run]:
            turn = self._runs[bisect_left(labels.reached, lot)].start
            if self._lasts(timed.product, timed.start, turn, without=run):
                return tr("Brought forward.")
            return tr("Brought forward: its stock would not last until its turn.")
        if run and self._lasts(timed.product, timed.start, timed.end):
            return tr("Put back: its stock lasts, and other products go first.")
        return tr("Put back.")

    def _why_extra(self, run: int) -> str:
        timed, following = self._runs[run], self._next[run]
        after = self._runs[run + 1 : run + 2]
        if after and not self._wheel.machine.allowed[timed.source, after[0].product]:
            return tr("Extra run: the direct changeover is forbidden.")
        if timed.product not in self._wheel.own:
            return tr("Extra run: the product is not on this line's wheel.")
        until = self._runs[following].start if following else timed.start
        if following and not self._lasts(timed.product, timed.start, until, without=run):
            return tr("Extra run: its stock would not last until its next lot.")
        return tr("Extra run.")

    def _size(self, run: int) -> str | None:
        now, wheel, timed = self._now, self._wheel, self._runs[run]
        product, goods = timed.product, self._now.goods
        if (number := self._labels.lots[run]) is None or goods.to_order[product]:
            return None
        more = timed.run.quantity - wheel.lot_quantity[number % wheel.size]
        if abs(more) <= self._tolerance[product]:
            return None
        if abs(more) < goods.multiple[product]:
            return tr("Rounded to its lot multiple.")
        room = goods.max_stock[product] - self._stocks[product].at(timed.end)
        if more < 0 and goods.max_stock[product] and room <= self._tolerance[product]:
            return tr("Smaller: it reaches its stock limit.")
        following = self._next[run]
        if (
            following is None
            or wheel.share[product] < 1
            or (len(now.machines) > 1 and self._is_shared(product))
        ):
            return tr("Larger than its lot.") if more > 0 else tr("Smaller than its lot.")
        return self._main_part(run, following, number % wheel.size, more)

    def _is_shared(self, product: int) -> bool:
        own = sum(timed.run.quantity for timed in self._runs if timed.product == product)
        return bool(own < self._stocks[product].supply.units[-1] * (1 - 1e-6))

    def _main_part(self, run: int, following: int, lot: int, more: float) -> str:
        """The parts add up to the units by which the run differs from its lot."""
        wheel, product = self._wheel, self._runs[run].product
        stock, start, until = (
            self._stocks[product],
            self._runs[run].start,
            self._runs[following].start,
        )
        next_lot = (lot + wheel.lot_gap[lot]) % wheel.size
        usual_demand = wheel.demand[product] * (until - start)
        parts = {
            _STOCK: wheel.lot_low[lot] - stock.at(start),
            _DEMAND: stock.need.by(until) - stock.need.by(start) - usual_demand,
            _WAIT: usual_demand - wheel.demand[product] * wheel.lot_wait[lot],
            _LEFT: stock.at(until) - wheel.lot_low[next_lot],
        }
        texts = max(parts, key=lambda texts: parts[texts] * np.sign(more))
        if more > 0 and texts is _WAIT:
            stops = wheel.machine.stops
            if until - start - (stops.machine(until) - stops.machine(start)) > 1e-6:
                return tr("Larger: it has to last through a stop.")
        idle = self._idle_before[following] - self._idle_before[run]
        is_busy = following > run + 1 and idle <= _BUSY * (until - start)
        if more < 0 and texts is _LEFT and is_busy:
            return tr("Smaller: other products need the machine.")
        return tr(texts[0] if more > 0 else texts[1])
