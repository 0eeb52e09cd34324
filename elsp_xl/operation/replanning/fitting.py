"""Sizes a list of runs around stops and cleans, and in whole multiples."""

import math

import numpy as np

from elsp_xl.operation.areas import Floats
from elsp_xl.operation.replanning.downtime import INSTANT
from elsp_xl.operation.replanning.haste import Haste
from elsp_xl.operation.replanning.programme import Pauses, size
from elsp_xl.operation.replanning.projection import Projection
from elsp_xl.operation.replanning.situation import Ints, Situation, Steps
from elsp_xl.operation.replanning.timeline import Timeline, lay_out, neighbours

_OVERHEAD = 40  # of one programme, in runs
_NO_PAUSES = Pauses((), np.empty(0, int))


def better(one: Projection, other: Projection | None) -> Projection:
    return other if other and other.score < one.score else one


class Fitter:
    """`work` counts the runs of every programme solved, so that effort needs no clock."""

    def __init__(self, now: Situation) -> None:
        self._now, self.work = now, 0
        self._has_pauses = bool(len(now.stops) or now.clean.days)

    def fitted(self, steps: Steps, like: Timeline | None = None) -> Projection:
        """Pauses fall about where they do in `like`."""
        if not self._has_pauses:
            return self._sized(steps, _NO_PAUSES) or Projection(self._now, self._in_haste(steps))
        if like:
            return self._around_pauses(self._following(like, steps))
        hasty, calm = self._in_haste(steps), self._sized(steps, None)
        found = self._around_pauses(calm.line if calm else hasty)
        return better(found, self._around_pauses(hasty)) if found.shortage > 1e-12 else found

    def settled(self, found: Projection, rounds: int, fixed: Floats | None = None) -> Projection:
        """Lets pauses pass to other runs, for as long as that helps."""
        for _ in range(rounds if self._has_pauses else 0):
            line = found.line
            best, slots = found, self._slots(line)
            for passed in self._touching(line):
                if (passed != slots).any():
                    best = better(best, self._sized(line.steps, Pauses(line.cleans, passed), fixed))
            if line.cleans:
                line = best.line
                anew = lay_out(self._now, line.steps, line.quantities, line.starts)
                best = better(best, self._around_pauses(anew, fixed))
            if best.score > found.score - 1e-4:
                return best
            found = best
        return found

    def in_multiples(self, found: Projection, stages: int) -> Projection:
        """Rounds the first runs, sizes the rest again, and so on, so that errors do not add up."""
        now, line = self._now, found.line
        whole = now.multiple[line.products] > 0
        if not whole.any():
            return found
        fixed = np.full(len(whole), np.nan)
        for stop in np.unique(
            np.geomspace(min(4, len(whole)), len(whole), stages).round().astype(int)
        ):
            quantities = _rounded(found, fixed, stop)
            fixed[:stop] = np.where(whole, quantities, np.nan)[:stop]
            laid = lay_out(now, line.steps, quantities, found.line.starts, found.line.cleans)
            found = self._around_pauses(laid, fixed.copy())
        if self._has_pauses and found.shortage > 1e-12:
            # Larger runs may fit only if more of them come before a stop.
            early = lay_out(now, line.steps, found.line.quantities, np.zeros(len(whole)))
            found = self.settled(better(found, self._around_pauses(early, fixed)), 2, fixed)
        return self._without_shortage(found, fixed, stages)

    def _without_shortage(self, found: Projection, fixed: Floats, tries: int) -> Projection:
        """Rounding can leave a run late: shift a multiple to its last run, or off one before it."""
        now, line = self._now, found.line
        products, (previous, following) = line.products, neighbours(line.products)
        multiples = now.multiple[products]
        for _ in range(tries):
            line, late = found.line, -found.lows / now.demand[products] * now.never_short[products]
            shifted = []
            for run in np.argsort(-late)[:3]:
                if late[run] <= 1e-5 * now.cycle:
                    break
                shifts = [(k, -1) for k in range(max(run - 12, 0), run)] + [(previous[run], 1)]
                for k, sign in shifts:
                    if k >= 0 and multiples[k]:
                        quantities = line.quantities.copy()
                        quantities[k] += sign * multiples[k]
                        quantities[following[k]] -= sign * multiples[k] * (following[k] >= 0)
                        starts = line.starts - np.where(
                            np.arange(len(late)) > k,
                            (sign < 0) * multiples[k] / now.rate[products[k]],
                            0,
                        )
                        shifted.append(
                            Projection(
                                now, lay_out(now, line.steps, quantities, starts, line.cleans)
                            )
                        )
            if not shifted:
                break
            best = min(shifted, key=lambda one: one.shortage).line
            tried = self._around_pauses(best, np.where(np.isnan(fixed), np.nan, best.quantities))
            if tried.score >= found.score:
                break
            found = tried
        return found

    def _sized(
        self, steps: Steps, pauses: Pauses | None, fixed: Floats | None = None
    ) -> Projection | None:
        line = size(self._now, steps, pauses, fixed)
        found = Projection(self._now, line) if line else None
        # A solver takes twice as long over a list with much shortage.
        self.work += (len(steps) + _OVERHEAD) * (1 if found and found.shortage < 1e-6 else 2)
        return found

    def _around_pauses(self, line: Timeline, fixed: Floats | None = None) -> Projection:
        sized = self._sized(line.steps, Pauses(line.cleans, self._slots(line)), fixed)
        return sized or Projection(self._now, line)

    def _touching(self, line: Timeline) -> tuple[Ints, Ints]:
        """The stops' slots if what touches a stop comes after it, and if it comes before."""
        events, at = np.column_stack([line.starts, line.ends]).ravel(), self._now.stops.at
        return events.searchsorted(at - INSTANT), events.searchsorted(at + INSTANT)

    def _slots(self, line: Timeline) -> Ints:
        """An end that touches a stop is before it, and a start after."""
        early, late = self._touching(line)
        return np.where(early % 2, np.minimum(early + 1, late), early)

    def _in_haste(self, steps: Steps) -> Timeline:
        now = self._now
        quantities = Haste(now, [steps]).days_made * now.demand[now.products_of(steps)]
        return lay_out(now, steps, quantities, np.zeros(len(steps)))

    def _following(self, like: Timeline, steps: Steps) -> Timeline:
        """Each run as large as it is in `like`, with the same idle time before it."""
        now = self._now
        setups = now.setup_time[now.changes(like.products)]
        waits = like.starts - setups - np.append(0.0, like.ends[:-1])
        spent = np.column_stack([like.quantities, waits, like.ends - like.starts])
        known = dict(zip(like.steps.tolist(), spent.tolist(), strict=True))
        quantities, waits, days = np.transpose(
            [known.get(step, [0, 0, 0]) for step in steps.tolist()]
        )
        ends = np.cumsum(waits + now.setup_time[now.changes(now.products_of(steps))] + days)
        return lay_out(now, steps, quantities, ends - days)


def _rounded(found: Projection, fixed: Floats, stop: int) -> Floats:
    """Rounds each product's running total: to the nearest multiple, or up to avoid a shortage."""
    now, line = found.now, found.line
    quantities, following = line.quantities.copy(), neighbours(line.products)[1]
    for run, product in enumerate(line.products[:stop].tolist()):
        multiple, later = now.multiple[product], following[run]
        if not multiple or not np.isnan(fixed[run]):
            continue
        exact = quantities[run] / multiple
        count = round(exact)
        if now.never_short[product]:
            # A product's last run must last until the wheel's next lot, beyond the list.
            low = (
                found.lows[later] if later >= 0 else found.off_wheel[product] + now.safety[product]
            )
            spare = max(low - now.safety[product] / 2, 0) / multiple
            count = max(count, math.ceil(exact - spare - 1e-6))
        room = (now.cap[product] - found.highs[run]) / (1 - now.load[product]) / multiple
        if count > exact + room + 1e-6:
            count = math.floor(exact + room + 1e-6)
        quantities[run] = min(max(count * multiple, now.least[product]), now.most[product])
        if later >= 0:
            quantities[later] += exact * multiple - quantities[run]
    return quantities
