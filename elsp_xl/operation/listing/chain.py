"""Anneals one list at a time, with the compiled search. Each chain has a core of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from elsp_xl.operation.listing.drafts import Table, best_table, lay_out, new_draft
from elsp_xl.operation.listing.kernel.loop import anneal
from elsp_xl.operation.listing.kernel.records import Draft, Heat, Site
from elsp_xl.operation.listing.recipes import Recipe, Stage
from elsp_xl.operation.listing.reference import Reference
from elsp_xl.operation.listing.splicing import Part
from elsp_xl.sizing.kernel.compiler import new_record, record_type
from elsp_xl.sizing.kernel.loading import Signature

KERNEL: Signature = anneal, tuple(np.zeros(0, record_type(kind)) for kind in (Site, Draft, Heat))

# In units of a run's usual cost: the prices that put the aims in their order. A list that keeps
# to another may dip into its safety stock to do so.
_SHORTAGE, _DIP, GUIDED_DIP = 1e6, 1e4, 0.6
# A pause within a run must save something. At first it is dear, or heat would cut runs to pieces.
_PAUSE, _DEAR_PAUSE = 0.03, 0.3


@dataclass(frozen=True)
class Scored:
    table: Table
    score: float


class Chain:
    def __init__(
        self, site: Site, reference: Reference, recipe: Recipe, size: int, seed: int
    ) -> None:
        self._site, self._unit = site, reference.unit
        self.draft, self.dice = new_draft(site, reference, seed), np.random.default_rng(seed)
        self._heat = heat = new_record(Heat)
        shares = np.cumsum(recipe.moves) / sum(recipe.moves)
        heat.shares[: len(shares)], heat.making_up = [*shares[:-1], 1.0], recipe.making_up
        heat.true_price, heat.repeat_price = _SHORTAGE * self._unit, _DEAR_PAUSE * self._unit
        heat.first_temperature = heat.last_temperature = heat.first_price = heat.last_price = 1.0
        heat.dip_price = (GUIDED_DIP if reference.steps else _DIP) * self._unit
        heat.reach, heat.stride = recipe.reach, recipe.stride * site.horizon * site.lines / size
        self._arrays = [np.asarray(cast(np.void, own).base) for own in (site, self.draft, heat)]

    @property
    def best(self) -> Scored:
        """Since it last took a list."""
        return Scored(best_table(self.draft), float(self.draft.best_score))

    def take(self, table: Table) -> None:
        """Times and prices it, as the list to beat."""
        lay_out(self._site, self.draft, table)
        self._heat.fresh, self._heat.work = True, 0
        anneal(*self._arrays)

    def allow_pauses(self) -> None:
        self._heat.repeat_price = _PAUSE * self._unit

    def anneal(self, parts: Sequence[Part], stage: Stage, work: float) -> None:
        """The parts are heated and cooled one after the other, and share the work."""
        heat, unit = self._heat, self._unit
        heat.first_temperature, heat.last_temperature = unit * stage.hot, unit * stage.cold
        heat.first_price, heat.last_price = unit * stage.lenient, unit * stage.strict
        heat.lenience, heat.work = 1 - stage.backlog_share, math.ceil(work / len(parts))
        for part in parts:
            heat.opens, heat.closes = part.opens, part.closes
            heat.is_heated[: len(part.lines)] = part.lines
            anneal(*self._arrays)
