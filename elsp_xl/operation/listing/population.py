"""The good lists that keep to one reference, and the two chains that work on them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle
from typing import TypeVar

from elsp_xl.operation.listing.breeding import Breeder
from elsp_xl.operation.listing.chain import GUIDED_DIP, Chain, Scored
from elsp_xl.operation.listing.drafts import Table, table_of
from elsp_xl.operation.listing.effort import Effort
from elsp_xl.operation.listing.first_list import first_list
from elsp_xl.operation.listing.kept import Kept
from elsp_xl.operation.listing.kernel.records import ENDS, Site
from elsp_xl.operation.listing.recipes import Stage, recipe_for
from elsp_xl.operation.listing.records import guide
from elsp_xl.operation.listing.reference import Reference
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.operation.listing.splicing import Part
from elsp_xl.search.threads import Threads

Result = TypeVar("Result")

# The result must not depend on the computer, so there are two chains whatever its cores.
CHAINS = 2
# A cooling has about so many steps, and Esc is heard within a step.
_STEPS, _MOST_WORK = 30, 1_000_000
# The order of the runs settles in this share of a cooling. The rest ends so much colder.
_UNTIL_FROZEN, _QUENCH = 0.85, 0.1
_LENIENT_FOR = 0.65  # of a cooling


class Population:
    """Its first lists have about `size` runs."""

    def __init__(
        self,
        now: Situation,
        kept: Kept,
        site: Site,
        reference: Reference,
        effort: Effort,
        threads: Threads,
    ) -> None:
        self._now, self._site, self._effort, self._threads = now, site, effort, threads
        self.reference, self.recipe = reference, recipe_for(bool(reference.steps), site.weekly)
        firsts = [first_list(now, runs, kept.opens, site.weekly) for runs in reference.starts]
        self.size = max(len(firsts[0]), 5)
        self._firsts = cycle([table_of(now, runs) for runs in firsts])
        self._breeder = Breeder(now, site, self.recipe, self.size)
        seeds = range(CHAINS * effort.seed, CHAINS * (effort.seed + 1))
        self._chains = [Chain(site, reference, self.recipe, self.size, seed) for seed in seeds]
        self.lists: list[Scored] = []
        self._take([table_of(now, firsts[0])] * CHAINS)

    @property
    def best(self) -> Scored:
        """Also in the midst of a step, where the user has stopped the search."""
        return min([*self.lists, *(chain.best for chain in self._chains)], key=_score)

    @property
    def promise(self) -> float:
        """To compare references early on: a link that is not kept is a cost, and a sliver of
        shortage, which the search may yet remove, is no more than that.
        """
        draft = min((chain.draft for chain in self._chains), key=lambda draft: draft.best_score)
        runs, strict = draft.best[ENDS : draft.best_used], self.recipe.reheating.strict
        lack = strict * runs["short"].sum() + GUIDED_DIP * runs["dip"].sum()
        links = sum(step.link_price for step in self.reference.steps)
        return float(runs["cost"].sum() + self.reference.unit * lack + links)

    def add_a_pair(self, stage: Stage, until: float) -> None:
        """Cools the next first lists, until so much of the effort is spent."""
        self._take([next(self._firsts) for _ in self._chains])
        self._cool(self._breeder.open_part, stage, until)
        self.lists += [chain.best for chain in self._chains]

    def keep_the_best(self, count: int) -> None:
        self.lists = sorted(self.lists, key=_score)[:count]

    def breed(self, work: float) -> None:
        work = min(work, _MOST_WORK)
        found = self._on_each(lambda chain: self._breeder.bred(chain, self.lists, work))
        self.lists = [min(rivals, key=_score) for rivals in zip(*found, strict=True)]
        self._effort.report()

    def allow_pauses(self) -> None:
        for chain in self._chains:
            chain.allow_pauses()
        for place, own in enumerate(self.lists):
            self._take([own.table] * CHAINS)
            self.lists[place] = self._chains[0].best

    def polish(self, until: float) -> None:
        self._take([self.best.table] * CHAINS)
        self._cool(replace(self._breeder.open_part, closes=math.inf), self.recipe.polish, until)

    def _take(self, tables: Sequence[Table]) -> None:
        guide(self._site, self._now, self.reference)
        given = dict(zip(self._chains, tables, strict=True))
        self._on_each(lambda chain: chain.take(given[chain]))

    def _cool(self, part: Part, stage: Stage, until: float) -> None:
        effort, begun, until = self._effort, self._effort.done, min(until, 1.0)
        work = min(effort.whole_work * (until - begun) / CHAINS / _STEPS, _MOST_WORK)
        while (done := effort.done) < until:
            share = (done - begun) / (until - begun)
            temperature = stage.hot * (stage.cold / stage.hot) ** min(share / _UNTIL_FROZEN, 1.0)
            temperature *= _QUENCH ** max((share - _UNTIL_FROZEN) / (1 - _UNTIL_FROZEN), 0.0)
            price = stage.lenient * (stage.strict / stage.lenient) ** share
            owed = stage.backlog_share ** max(1 - share / _LENIENT_FOR, 0.0)
            step = Stage(temperature, temperature, price, price, owed)
            self._on_each(partial(Chain.anneal, parts=[part], stage=step, work=work))
            effort.report()

    def _on_each(self, job: Callable[[Chain], Result]) -> list[Result]:
        """Side by side. The work counts as spent."""
        drafts = [chain.draft for chain in self._chains]
        before = [(draft.work, draft.moves) for draft in drafts]
        running = [self._threads.submit(job, chain) for chain in self._chains]
        results = [future.result() for future in running]
        for draft, (work, moves) in zip(drafts, before, strict=True):
            self._effort.work += int(draft.work - work)
            self._effort.moves += int(draft.moves - moves)
        return results


def _score(found: Scored) -> float:
    return found.score
