"""Why each run departs from the wheel, and which of the wheel's lots are skipped."""

from bisect import bisect_left

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.operation.activities import SkippedLot
from elsp_xl.operation.replanning.projection import Projection
from elsp_xl.operation.replanning.timeline import neighbours

# Stock within this share of a cycle's demand of the wheel's is the wheel's.
ON_THE_WHEEL = 0.005


class Reasons:
    """`why` has each run's text, or None. `out_of_turn` marks runs added, moved or after a gap."""

    def __init__(self, found: Projection) -> None:
        self._found, self._now, self._line = found, found.now, found.line
        now, steps = found.now, found.line.steps
        self._in_order = _in_order(steps.tolist())
        self._following = neighbours(found.line.products)[1]
        self._tolerance = ON_THE_WHEEL * now.cycle_demand
        kept = np.flatnonzero(self._in_order)
        self.out_of_turn = ~self._in_order
        self.out_of_turn[kept[1:]] = np.diff(steps[kept]) != 1
        # The wheel's lot that the list has come to, at each run.
        self._reached = steps[
            kept[kept.searchsorted(np.arange(len(steps))).clip(max=len(kept) - 1)]
        ]
        self._first_turn = int(steps[kept[0]]) // now.size
        self.cycles: list[int] = (self._reached // now.size - self._first_turn + 1).tolist()
        self.why = [
            " ".join(filter(None, (self._place(run), self._size(run)))) or None
            for run in range(len(steps))
        ]

    def skipped(self) -> tuple[SkippedLot, ...]:
        now, steps, skipped = self._now, self._line.steps, []
        for step in np.setdiff1d(np.arange(self._reached[0], steps[-1]), steps).tolist():
            product, run = now.order[step % now.size], self._reached.searchsorted(step)
            times, stock = self._found.curve(product)
            spare = np.interp(self._found.starts[run], times, stock) - now.lot_low[step % now.size]
            why = tr("Skipped, to free the machine for other products.")
            if spare > now.lot_quantity[step % now.size] / 2:
                why = tr("Skipped: there is enough in stock.")
            turn, lot = divmod(step, now.size)
            name = now.plan.lots[lot].product
            skipped.append(SkippedLot(turn - self._first_turn + 1, lot + 1, name, why))
        return tuple(skipped)

    def _place(self, run: int) -> str | None:
        now, line = self._now, self._line
        if self._in_order[run]:
            return None
        if line.steps[run] >= 0:
            if line.steps[run] > self._reached[run]:
                return tr("Brought forward: its stock would not last until its turn.")
            return tr("Put back: its stock lasts, and other products go first.")
        if line.quantities[run] <= now.least[line.products[run]] * 1.001 and self._is_a_bridge(run):
            return tr("Extra run: the direct changeover is forbidden.")
        return tr("Extra run: its stock would not last until its next lot.")

    def _is_a_bridge(self, run: int) -> bool:
        sources, targets = self._now.changes(self._line.products)
        return not self._now.setup_allowed[sources[run], targets[run + 1]]

    def _size(self, run: int) -> str | None:
        now, line, found = self._now, self._line, self._found
        lot, product = line.steps[run] % now.size, line.products[run]
        tolerance, more = self._tolerance[product], line.quantities[run] - now.lot_quantity[lot]
        if line.steps[run] < 0 or abs(more) <= tolerance:
            return None
        if abs(more) < now.multiple[product]:
            return tr("Rounded to its lot multiple.")
        ahead = found.lows[run] - now.lot_low[lot]
        if more > 0:
            following = self._following[run]
            until = line.starts[following] if following >= 0 else line.ends[-1]
            if -ahead > more / 2:
                return tr("Larger: it starts with less stock than the wheel has.")
            if ((now.stops.at >= line.starts[run]) & (now.stops.at <= until)).any():
                return tr("Larger: it has to last through a stop.")
            return tr("Larger: it has to last longer until its next run.")
        if ahead > -more / 2:
            return tr("Smaller: it starts with more stock than the wheel has.")
        if found.highs[run] >= now.cap[product] - tolerance:
            return tr("Smaller: it reaches its stock limit.")
        return (
            tr("Smaller: its next run comes sooner.")
            if self._comes_back_in_time(run)
            else tr("Smaller: other products need the machine.")
        )

    def _comes_back_in_time(self, run: int) -> bool:
        now, following = self._now, self._following[run]
        product = self._line.products[run]
        usual = min(now.lowest[product], now.safety[product]) - self._tolerance[product]
        return bool(following >= 0 and self._found.lows[following] >= usual)


def _in_order(steps: list[int]) -> np.ndarray:
    """Marks the most runs that keep the wheel's order: a longest rising subsequence."""
    tails: list[int] = []
    lengths = [0] * len(steps)
    for run, step in enumerate(steps):
        if step >= 0:
            place = bisect_left(tails, step)
            tails[place : place + 1], lengths[run] = [step], place + 1
    marked, wanted = np.zeros(len(steps), bool), len(tails)
    for run in reversed(range(len(steps))):
        if wanted and lengths[run] == wanted:
            marked[run], wanted = True, wanted - 1
    return marked
