"""Changes a part of a good list: heats it again, or takes it from another list."""

import math
from dataclasses import replace

import numpy as np

from elsp_xl.operation.listing.chain import Chain, Scored
from elsp_xl.operation.listing.drafts import Table
from elsp_xl.operation.listing.kernel.records import Site
from elsp_xl.operation.listing.recipes import Recipe
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.operation.listing.splicing import Part, Splicer

_MOST_WINDOWS = 15
# The share of the tries that take a part of another list; and in a plant, of those that take
# whole lines.
_SPLICING, _WHOLE_LINES = 0.75, 0.5
_MOST_LINES = 4


class Breeder:
    """For lists of about `size` runs. Moves begin within `open_part`."""

    def __init__(self, now: Situation, site: Site, recipe: Recipe, size: int) -> None:
        self._now, self._recipe, self._size, self._splicer = now, recipe, size, Splicer(site)
        self._all_lines = np.ones(site.lines, bool)
        self.open_part = Part(-math.inf, _unsettled_until(now), self._all_lines)

    def bred(self, chain: Chain, lists: list[Scored], work: float) -> list[Scored]:
        """After so much work. Each list gives way to any better one that is made from it."""
        lists, dice, recipe = list(lists), chain.dice, self._recipe
        until = chain.draft.work + work
        while chain.draft.work < until:
            host, *others = dice.permutation(len(lists))
            runs = max(recipe.window, self._size / _MOST_WINDOWS) * _varied(dice, 2)
            runs, table = min(runs, self._size), lists[host].table
            if others and dice.random() < _SPLICING:
                table, parts = self._spliced(dice, table, lists[others[0]].table, runs)
                stage = replace(recipe.seam, hot=recipe.seam.hot * _varied(dice, 2))
            else:
                parts = [self._any_part(dice, runs, self._any_lines(dice, table))]
                stage = replace(recipe.reheating, hot=recipe.reheating.hot * _varied(dice, 3))
            chain.take(table)
            chain.anneal(parts, stage, min(runs * recipe.window_work, work))
            if chain.draft.best_score < lists[host].score:
                lists[host] = chain.best
        return lists

    def _spliced(
        self, dice: np.random.Generator, host: Table, donor: Table, runs: float
    ) -> tuple[Table, list[Part]]:
        """The new list, and the parts of it that must be mended, of about so many runs each."""
        lines = self._any_lines(dice, np.concatenate([host, donor]))
        part = self._any_part(dice, runs * max(self._size / runs / 1.5, 1) ** dice.random(), lines)
        if not lines.all() and dice.random() < _WHOLE_LINES:
            part = Part(-math.inf, math.inf, lines)
        seams = [day for day in (part.opens, part.closes) if 0 < day < self._now.horizon]
        parts = [self._around(day, runs, lines) for day in seams] or [part]
        return self._splicer.spliced(host, donor, part), parts

    def _any_lines(self, dice: np.random.Generator, table: Table) -> np.ndarray:
        """A few that share the making of their products."""
        count = len(self._all_lines)
        if count == 1:
            return self._all_lines
        days = np.zeros((count, self._now.goods.count))
        np.add.at(days, (table["line"], table["product"]), table["days"])
        lines = np.arange(count) == dice.integers(count)
        for _ in range(dice.integers(min(count, _MOST_LINES))):
            shared = np.minimum(days, days[lines].sum(axis=0)).sum(axis=1) * ~lines
            if shared.any():
                lines[dice.choice(count, p=shared**2 / (shared**2).sum())] = True
        return lines

    def _any_part(self, dice: np.random.Generator, runs: float, lines: np.ndarray) -> Part:
        # A steady list is furthest from its wheel at its start.
        share = dice.random() ** (2 if self._now.seeks_the_wheel else 1)
        return self._around(share * min(self.open_part.closes, self._now.horizon), runs, lines)

    def _around(self, day: float, runs: float, lines: np.ndarray) -> Part:
        days = self._now.horizon * runs / self._size / lines.mean()
        return Part(day - days / 2, day + days / 2, lines)


def _varied(dice: np.random.Generator, factor: float) -> float:
    """No one size and heat suits every problem, so each try takes its own."""
    return float(factor ** dice.uniform(-1, 1))


def _unsettled_until(now: Situation) -> float:
    """A steady wheel needs no search beyond the list's end and the stops near it."""
    if not now.seeks_the_wheel:
        return math.inf
    stops = (span for machine in now.machines for span in machine.stops.spans)
    ends = [closes for opens, closes in stops if opens < now.horizon]
    return max([now.until, *ends]) + now.cycle / 2
