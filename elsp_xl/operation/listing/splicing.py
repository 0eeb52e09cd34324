"""Puts a part of one list in place of the same part of another.

Two good lists seldom have their flaws in the same weeks, or on the same lines.
"""

from dataclasses import dataclass

import numpy as np

from elsp_xl.operation.listing.drafts import Table, in_order
from elsp_xl.operation.listing.kernel.records import INSTANT, NO_STEP, OPENING, Site


@dataclass(frozen=True)
class Part:
    """The runs on some lines that start from `opens` up to `closes`."""

    opens: float
    closes: float
    lines: np.ndarray  # whether each line is among them

    def holds(self, table: Table) -> np.ndarray:
        starts = table["start"]
        return self.lines[table["line"]] & (self.opens <= starts) & (starts < self.closes)


class Splicer:
    def __init__(self, site: Site) -> None:
        self._is_weekly, self._setup_time, self._products = (
            site.weekly,
            site.setup_time,
            site.products,
        )
        # As lists, since they are read one by one.
        self._rate, self._least = site.rate.tolist(), site.least.tolist()
        self._most, self._multiple = site.most.tolist(), site.multiple.tolist()
        self._crumb, self._opens = site.crumb.tolist(), site.opens.tolist()

    def spliced(self, host: Table, donor: Table, part: Part) -> Table:
        """The host keeps its own firm and frozen runs. It stays whole if one is in the way."""
        taken = donor[part.holds(donor) & ~donor["pinned"]]
        kept = host[~part.holds(host) | host["pinned"]]
        taken["step"][np.isin(taken["step"], kept["step"])] = NO_STEP
        table = np.empty(len(kept) + len(taken), host.dtype)
        table[: len(kept)], table[len(kept) :] = kept, taken
        if not self._is_weekly:
            table = self._with_seams_closed(table, host)
        elif not self._trim_overlaps(table := in_order(table)):
            return host
        return in_order(table[table["quantity"] > 0])

    def _with_seams_closed(self, table: Table, host: Table) -> Table:
        """Each run makes the units up to those with which its product's next run began."""
        table = table[np.lexsort((table["start"], table["product"]))]
        totals = np.bincount(host["product"], host["quantity"], self._products)
        is_last = np.diff(table["product"], append=-1) != 0
        reaches = np.where(is_last, totals[table["product"]], np.roll(table["covered"], -1))
        rows = table[["product", "line", "quantity", "pinned"]].tolist()
        quantities, made = [], [0.0] * self._products
        for (product, line, quantity, pinned), reach in zip(rows, reaches.tolist(), strict=True):
            wanted = reach - made[product]
            if not pinned and abs(wanted - quantity) > self._crumb[product]:
                quantity = self._nearest_allowed(line, product, wanted)
            quantities.append(quantity)
            made[product] += quantity
        table["quantity"] = quantities
        return table

    def _nearest_allowed(self, line: int, product: int, units: float) -> float:
        least, multiple = self._least[line][product], self._multiple[product]
        if units <= max(least / 2, self._crumb[product]):
            return 0.0
        if multiple:
            units = round(units / multiple) * multiple
        return float(min(max(units, least), self._most[product]))

    def _trim_overlaps(self, table: Table) -> bool:
        """A run that begins before its line is free loses its first units. Returns if all can."""
        free, source = [0.0] * len(self._opens), [OPENING] * len(self._opens)
        rows = table[["line", "product", "start", "quantity", "pinned"]].tolist()
        for place, (line, product, start, quantity, pinned) in enumerate(rows):
            rate, multiple = self._rate[line][product], self._multiple[product]
            ready = free[line] if pinned else max(free[line], self._opens[line])
            ready += self._setup_time[line, source[line], product]
            end = start + quantity / rate
            if start < ready - 10 * INSTANT:
                if pinned:
                    return False
                quantity = (end - ready) * rate
                quantity = quantity // multiple * multiple if multiple else quantity
                if quantity < max(self._least[line][product], self._crumb[product]):
                    table["quantity"][place] = 0.0
                    continue
                table["quantity"][place], table["start"][place] = quantity, end - quantity / rate
            free[line], source[line] = end, product
        return True
