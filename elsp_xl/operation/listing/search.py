"""Searches for the best list: it cools several first lists, breeds them, and polishes the best."""

import math
import time
from dataclasses import replace

from elsp_xl.operation.listing.chain import KERNEL
from elsp_xl.operation.listing.drafts import runs_of
from elsp_xl.operation.listing.effort import Effort
from elsp_xl.operation.listing.kept import Kept
from elsp_xl.operation.listing.population import CHAINS, Population
from elsp_xl.operation.listing.recipes import TRIAL
from elsp_xl.operation.listing.records import site_of
from elsp_xl.operation.listing.reference import Reference
from elsp_xl.operation.listing.runs import Run
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.search.threads import Threads
from elsp_xl.sizing.kernel.loading import load

# Shares of a search's effort.
_FOR_EACH_TRIAL, _FOR_THE_POLISH = 0.1, 0.08
# Of first lists. Fewer than many all start near the recipe's own heat.
_MANY_PAIRS, _MOST_PAIRS = 5, 16
# So often the chains share what they have bred.
_GENERATIONS = 30


def search(
    now: Situation, kept: Kept, references: list[Reference], effort: Effort, share: float
) -> tuple[Reference, list[Run]]:
    """The best runs found with this share of the effort, and the reference that they keep to."""
    loading = time.monotonic()
    load(effort.announce, KERNEL)
    effort.began += time.monotonic() - loading
    with Threads(CHAINS) as threads:
        site, begun = site_of(now, kept.opens, now.is_weekly and not now.wheels), effort.done
        tries = [Population(now, kept, site, each, effort, threads) for each in references]
        effort.suit(tries[0].size, now.goods.count, now.seeks_the_wheel)
        best = tries[0]
        try:
            for tried in tries if len(tries) > 1 else ():
                tried.add_a_pair(TRIAL, effort.done + _FOR_EACH_TRIAL * share)
                best = min(best, tried, key=lambda population: population.promise)
            if not _is_the_wheel(now, kept, best.reference):
                _cool_first_lists(best, effort, min(begun + share, 1.0))
                if not now.wheels:
                    best.allow_pauses()
                _breed(best, effort, min(begun + share, 1.0))
        except KeyboardInterrupt:
            effort.is_interrupted = True
    return best.reference, runs_of(now, best.best.table, kept.fixed)


def _cool_first_lists(population: Population, effort: Effort, until: float) -> None:
    """A short list gains little from a slower cooling, and much from having more to breed with."""
    begun, recipe = effort.done, population.recipe
    share = recipe.first_share * (until - begun)
    affordable = share * effort.whole_work / (CHAINS * recipe.enough * population.size**2)
    needed = math.ceil(len(population.reference.starts) / CHAINS)
    pairs = min(max(round(affordable), needed), _MOST_PAIRS)
    for pair in range(1, pairs + 1):
        hot = recipe.cooling.hot * recipe.warming ** ((pair - 1) / max(pairs - 1, _MANY_PAIRS))
        population.add_a_pair(replace(recipe.cooling, hot=hot), begun + share * pair / pairs)


def _breed(population: Population, effort: Effort, until: float) -> None:
    """The worst lists drop out one by one, and the last is polished."""
    begun, founders = effort.done, len(population.lists)
    span = until - begun
    while (done := effort.done) < until - _FOR_THE_POLISH * span:
        left = (until - done) / span
        population.keep_the_best(math.ceil(founders**left))
        population.breed(effort.whole_work * span / CHAINS / _GENERATIONS)
    population.polish(until)


def _is_the_wheel(now: Situation, kept: Kept, reference: Reference) -> bool:
    """The wheel's own stock gives the wheel, where nothing disturbs it."""
    is_disturbed = (
        kept.fixed
        or now.goods.multiple.any()
        or any(machine.blocked.spans for machine in now.machines)
        or not all(phase.has_usual_weeks for phase in reference.phases)
    )
    return now.seeks_the_wheel and reference.is_exact and not is_disturbed
