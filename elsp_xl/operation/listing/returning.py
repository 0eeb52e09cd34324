"""Whether and when a line with steady demand is back on its wheel, and where its list ends."""

from collections.abc import Iterator

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import figure
from elsp_xl.operation.listing.following import Stock
from elsp_xl.operation.listing.labels import Labels
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.operation.listing.wheel import ON_THE_WHEEL


class WayBack:
    """`away` is each product's stock less the wheel's, as each run ends; 0 where that is little."""

    def __init__(self, now: Situation, labels: Labels, stocks: list[Stock]) -> None:
        self._now, self._labels, self._stocks = now, labels, stocks
        wheel = labels.wheel
        self.ends = np.array([run.end for run in labels.runs])
        lots = np.array(labels.reached[: len(self.ends)], int)
        stock = np.column_stack([stock.at(self.ends) for stock in stocks])
        away = stock * wheel.share - wheel.stock_at(wheel.lot_end)[lots % wheel.size]
        self.away = np.where(np.abs(away) > wheel.tolerance(), away, 0.0)
        self._in_order = np.array(labels.in_order, bool)
        self._is_on = ~self.away.any(axis=1) & self._in_order
        closely = ON_THE_WHEEL * wheel.cycle * wheel.demand + now.goods.multiple
        self._is_close = self._is_on & (np.abs(away) <= closely).all(axis=1)
        self._due = labels.phase.starts(lots)
        self._is_in_turn = (np.diff(lots, prepend=lots[:1] - 1) == 1) & self._in_order

    def last_run(self) -> int | None:
        """Up to a cycle after the last that was asked for, to be back or to show a shortage."""
        now, cycle = self._now, self._now.cycle
        runs = np.flatnonzero(self._in_order & (self._due < now.until + cycle - 1e-6 * cycle))
        if not len(runs):
            return None
        asked = max(int((self._due[runs] < now.until - 1e-6 * cycle).sum()) - 1, 0)
        runs, trouble = runs[asked:], self._last_trouble(now.until + cycle)
        past = runs[self.ends[runs] >= trouble]
        for ends in past[self._is_close[past]], past[self._is_on[past]], past:
            if len(ends):
                return int(ends[0])
        return int(runs[-1])

    def _last_trouble(self, until: float) -> float:
        """The end of the last stop that begins by then, if the list has to prepare for it."""
        wheel = self._labels.wheel
        for opens, closes in reversed(wheel.machine.stops.spans):
            before = int(self.ends.searchsorted(self._now.until)) - 1
            if opens < self._now.until or (opens < until and self._runs_short_in(before, closes)):
                return closes
        return 0.0

    def _runs_short_in(self, run: int, until: float) -> bool:
        wheel = self._labels.wheel
        marks = -wheel.planned_backlog - np.where(wheel.planned_backlog, wheel.tolerance(), 0)
        for product in wheel.own:
            stock, mark = self._stocks[product], marks[product]
            times, levels = stock.curve
            inside = (times > self.ends[run]) & (times < until + wheel.cycle / 2)
            if (levels[inside] < mark - stock.nothing).any():
                return True
        return False

    def back(self, runs: int, departs_at_once: bool) -> float | None:
        """The time from which the first so many runs are the wheel's."""
        if not runs or self.away[runs - 1].any():
            return None
        off = np.flatnonzero(~(self._is_on & self._is_in_turn)[:runs])
        if len(off):
            return float(self.ends[min(off[-1] + 1, runs - 1)])
        return float(self.ends[0]) if departs_at_once else 0.0

    def why_not(self, runs: int) -> Iterator[str]:
        if not runs:
            yield tr("Nothing has to be made before the list ends.")
            return
        now, away, machine = self._now, self.away[runs - 1], self._labels.wheel.machine
        names, end = now.goods.names, self.ends[runs - 1]
        has_stop_ahead = any(end <= opens < now.horizon for opens, _ in machine.stops.spans)
        made: list[list[float]] = [[] for _ in names]
        for timed in self._labels.runs[:runs]:
            made[timed.product].append(timed.run.quantity)
        for product in np.flatnonzero(away > 0):
            blanks = {"name": names[product], "days": figure(away[product] / now.mean[product])}
            if has_stop_ahead and made[product]:
                yield tr(
                    '"{name}" ends the list with {days} working days of demand more than the '
                    "wheel holds, and a stop follows.",
                    **blanks,
                )
            else:
                yield tr(
                    '"{name}" ends the list with {days} working days of demand more than the wheel '
                    "holds; only sales can bring that down.",
                    **blanks,
                )
        behind = np.flatnonzero(away < 0)
        for product in behind:
            if min(made[product], default=0) >= now.goods.most[product] * (1 - 1e-6):
                text = tr(
                    '"{name}" runs at its max lot throughout, and cannot catch up.',
                    name=names[product],
                )
                yield text
        if len(behind):
            yield tr(
                "The line ends the list {hours} hours of production behind its wheel. Work extra "
                "hours, or plan for longer to see when it catches up.",
                hours=figure(float(-(away[behind] / machine.rate[behind]).sum()) * machine.hours),
            )
