"""The random choices that all moves share: a run, a stretch of runs, a place, a span of time."""

import math

from elsp_xl.operation.listing.kernel.editing import is_free, neighbour
from elsp_xl.operation.listing.kernel.records import (
    FIRST_RUN,
    HEADS,
    NO_RUN,
    TAILS,
    Draft,
    Heat,
    Site,
)
from elsp_xl.search.annealing.run import uniform
from elsp_xl.sizing.kernel.compiler import inner


@inner
def chance(draft: Draft, share: float) -> bool:
    return uniform(draft) < share


@inner
def one_of(draft: Draft, count: int) -> int:
    return int(uniform(draft) * count)


@inner
def any_way(draft: Draft) -> int:
    return 1 if uniform(draft) < 0.5 else -1


@inner
def a_few(draft: Draft, most: float) -> int:
    """From 1 to `most`, and mostly small."""
    share = uniform(draft)
    return 1 + int(most * share * share * share)


@inner
def some_days(draft: Draft, most: float) -> float:
    """Every order of size down to a thousandth of `most` is as likely."""
    return most * math.exp(-7 * uniform(draft))


@inner
def any_run(draft: Draft, heat: Heat) -> int:
    for _ in range(200):
        at = FIRST_RUN + one_of(draft, draft.used - FIRST_RUN)
        if at < draft.used and is_free(draft, at):
            run = draft.runs[at]
            if heat.opens <= run.start <= heat.closes and heat.is_heated[run.line]:
                return at
    return NO_RUN


@inner
def walk(draft: Draft, at: int, way: int, steps: int) -> int:
    """So many runs on, or up to the line's head or its last run."""
    for _ in range(steps):
        if way < 0 and at < FIRST_RUN:
            break
        following = neighbour(draft, at, way)
        if following < FIRST_RUN and way > 0:
            break
        at = following
    return at


@inner
def run_at(site: Site, draft: Draft, line: int, time: float) -> int:
    """The line's last run that starts by this time, or else its head."""
    if time > site.horizon / 2:
        at = draft.runs[TAILS + line].before
        while at >= FIRST_RUN and draft.runs[at].start > time:
            at = draft.runs[at].before
        return at
    at = HEADS + line
    while draft.runs[draft.runs[at].after].start <= time:
        at = draft.runs[at].after
    return at


@inner
def any_line(site: Site, draft: Draft, product: int) -> int:
    return site.lines_of[product, one_of(draft, site.line_count[product])]


@inner
def far_end(site: Site, draft: Draft, at: int, way: int) -> int:
    """The other end of a stretch of free runs. It seldom ends at a cheap changeover."""
    style = uniform(draft)
    if style < 0.3:
        return at
    groups = 1 if style < 0.7 else a_few(draft, 6.0)
    outer = draft.runs[at if way > 0 else draft.runs[at].after].link
    cheap = uniform(draft) * outer if style > 0.5 else 0.0
    for _ in range(30):
        following = neighbour(draft, at, way)
        if not is_free(draft, following):
            break
        if draft.runs[following if way > 0 else at].link > cheap:
            groups -= 1
            if not groups:
                break
        at = following
    return at


@inner
def detour(site: Site, draft: Draft, before: int, first: int, last: int) -> float:
    """What changeovers cost more, if products from `first` to `last` come behind this run."""
    run = draft.runs[before]
    after = draft.runs[run.after]
    into = site.setup_cost[run.line, run.product, first]
    return into + site.setup_cost[run.line, last, after.product] - after.link


@inner
def cheapest_place(site: Site, draft: Draft, at: int, way: int, first: int, last: int) -> int:
    """Of a few places in a row, the one with the least detour."""
    best, least = at, detour(site, draft, at, first, last)
    for _ in range(a_few(draft, 12.0) - 1):
        following = walk(draft, at, way, 1)
        if following == at:
            break
        at = following
        more = detour(site, draft, at, first, last)
        if more < least:
            best, least = at, more
    return best
