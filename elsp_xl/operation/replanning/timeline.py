"""Lays runs out on the machine. Whatever it is asked, the result keeps to limits and cleans."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elsp_xl.model.settings import CLEAN_EARLINESS
from elsp_xl.operation.areas import Floats
from elsp_xl.operation.replanning.downtime import INSTANT
from elsp_xl.operation.replanning.situation import Ints, Situation, Steps


class Clean(NamedTuple):
    """It comes before the changeover to `run`, unless it `interrupts` that run."""

    run: int
    interrupts: bool
    start: float


@dataclass(frozen=True)
class Timeline:
    """In machine time. A run's changeover comes just before its start."""

    steps: Steps
    products: Ints
    quantities: Floats
    starts: Floats
    ends: Floats
    cleans: tuple[Clean, ...]


def lay_out(
    now: Situation,
    steps: Steps,
    quantities: Floats,
    starts: Floats,
    cleans: Sequence[Clean] | None = None,
) -> Timeline:
    """Each run starts as asked or as soon after as it can. With no `cleans`, they are chosen."""
    products = now.products_of(steps)
    quantities = np.clip(quantities, now.least[products], now.most[products])
    durations = quantities / now.rate[products]
    if np.isfinite(now.cap).any():
        excess = now.stock[products] + running_totals(products, quantities) - now.cap[products]
        has_room = excess / now.demand[products] - durations
        if len(now.stops):
            has_room = np.array([now.stops.machine(time) for time in has_room.clip(0)])
        starts = np.maximum(starts, has_room)
    starts = np.append(starts[:-1], max(starts[-1], now.soonest_last_start(steps)))
    machine = _Machine(now, cleans)
    runs = zip(
        now.setup_time[now.changes(products)].tolist(),
        starts.tolist(),
        durations.tolist(),
        strict=True,
    )
    starts, ends = np.transpose([machine.add(run, *times) for run, times in enumerate(runs)])
    return Timeline(steps, products, quantities, starts, ends, tuple(machine.cleans))


def running_totals(products: Ints, amounts: Floats) -> Floats:
    """The total of each run's product, that run included."""
    totals = defaultdict[int, float](float)
    found = []
    for product, amount in zip(products.tolist(), amounts.tolist(), strict=True):
        totals[product] += amount
        found.append(totals[product])
    return np.array(found)


def neighbours(products: Ints) -> tuple[Ints, Ints]:
    """Each run's previous and next run of the same product; -1 where there is none."""
    ranked = np.argsort(products, kind="stable")
    same = products[ranked[1:]] == products[ranked[:-1]]
    previous, following = np.full((2, len(products)), -1)
    previous[ranked[1:][same]], following[ranked[:-1][same]] = ranked[:-1][same], ranked[1:][same]
    return previous, following


class _Machine:
    def __init__(self, now: Situation, asked: Sequence[Clean] | None) -> None:
        self._rule, self._chooses = now.clean, asked is None
        self._asked = defaultdict[tuple[int, bool], list[float]](list)
        for clean in asked or ():
            self._asked[clean.run, clean.interrupts].append(clean.start)
        self._free, self._due = 0.0, now.clean.interval - now.clean.since_last
        self.cleans: list[Clean] = []

    def add(self, run: int, setup: float, start: float, duration: float) -> tuple[float, float]:
        """Returns the run's start and end."""
        if self._rule.days:
            self._clean_before(run, setup, start, duration)
        self._free = start = max(start, self._free + setup)
        asked = self._asked.get((run, True), [])
        while (pause := min(asked[0] if asked else math.inf, self._due)) < (
            self._free + duration - INSTANT
        ):
            duration -= max(pause - self._free, 0.0)
            self._clean(run, True, pause)
            asked = asked[1:]
        self._free += duration
        return start, self._free

    def _clean_before(self, run: int, setup: float, start: float, duration: float) -> None:
        last_moment = start - setup - self._rule.days
        for asked in self._asked.get((run, False), ()):
            self._clean(run, False, asked)
        while max(start, self._free + setup) > self._due - INSTANT:
            self._clean(run, False, last_moment)
        if self._chooses and self._is_worth_cleaning(setup, start, duration):
            self._clean(run, False, last_moment)

    def _is_worth_cleaning(self, setup: float, start: float, duration: float) -> bool:
        """If that spares the run an interruption, and the wheel has left room for it."""
        rule = self._rule
        overrun = max(start, self._free + setup) + duration - self._due
        if math.ceil(overrun / rule.interval) <= (setup + duration) // rule.interval:
            return False
        is_idle = start - setup - rule.days >= self._free
        allowed = (self._free + rule.since_last) / (CLEAN_EARLINESS * rule.interval + rule.days)
        return is_idle or len(self.cleans) < allowed

    def _clean(self, run: int, interrupts: bool, asked: float) -> None:
        start = max(min(asked, self._due), self._free)
        self.cleans.append(Clean(run, interrupts, start))
        self._free = start + self._rule.days
        self._due = self._free + self._rule.interval
