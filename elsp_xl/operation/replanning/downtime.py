"""Planned stops and the regular clean.

*Machine time* is working time with the stops taken out, in days. Runs are laid out in it.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from elsp_xl.model.settings import Settings
from elsp_xl.operation.areas import Floats

# Times closer than this, in days, are the same; a solver leaves such differences.
INSTANT = 2e-6


class Stops:
    """Stop `s` falls at machine time `at[s]` and lasts `days[s]`; `lost[s]` is all before it."""

    def __init__(self, periods: Iterable[tuple[float, float]] = ()) -> None:
        merged: list[list[float]] = []
        for start, end in sorted(periods):
            if merged and start <= merged[-1][1]:
                merged[-1][1] = max(merged[-1][1], end)
            elif end > start:
                merged.append([start, end])
        self._starts, ends = np.reshape(merged, (-1, 2)).T
        self.days = ends - self._starts
        self.lost = np.append(0.0, np.cumsum(self.days))
        self.at = self._starts - self.lost[:-1]

    def __len__(self) -> int:
        return len(self.at)

    def working(self, times: Floats, *, ending: bool = False) -> Floats:
        """Machine times as working times. At a stop, an end is before it and a start after."""
        if not len(self):
            return times
        return times + self.lost[self.at.searchsorted(times + (-INSTANT if ending else INSTANT))]

    def machine(self, time: float) -> float:
        return time - float(np.clip(time - self._starts, 0, self.days).sum())


@dataclass(frozen=True)
class CleanRule:
    """In machine time: a clean takes `days`, and starts at most `interval` after the last ends."""

    days: float = 0.0
    interval: float = math.inf
    since_last: float = 0.0

    @classmethod
    def of(cls, settings: Settings) -> "CleanRule":
        hours = settings.hours_per_day
        if not (hours and settings.clean_time and settings.clean_interval):
            return cls()
        since = min(settings.hours_since_clean or 0, settings.clean_interval)
        return cls(settings.clean_time / hours, settings.clean_interval / hours, since / hours)
