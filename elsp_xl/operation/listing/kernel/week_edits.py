"""The edits where stock counts weekly. A run that grows takes the time from its neighbours."""

from elsp_xl.operation.listing.kernel.choosing import (
    a_few,
    any_way,
    chance,
    one_of,
    run_at,
)
from elsp_xl.operation.listing.kernel.editing import (
    add,
    is_free,
    neighbour,
    resize,
    rounded_down,
    rounded_up,
    unsettle,
)
from elsp_xl.operation.listing.kernel.records import (
    ENDS,
    FIRST_RUN,
    INSTANT,
    NO_RUN,
    Draft,
    Site,
)
from elsp_xl.sizing.kernel.compiler import inner

TOUCHING = 1e-6  # days


@inner
def gap_beside(site: Site, draft: Draft, at: int, way: int) -> float:
    """The idle days on one side of a run; negative where it overlaps."""
    one = draft.runs[at if way > 0 else draft.runs[at].before]
    other = draft.runs[one.after]
    if one.after < FIRST_RUN:
        return site.closes[one.line] - one.start - one.days
    free = one.start + one.days
    if not other.pinned:
        free = max(free, site.opens[one.line])
    return other.start - other.setup - free


@inner
def grow(site: Site, draft: Draft, at: int, way: int, days: float) -> None:
    """By at most so many days on one side, in whole multiples. Under its least, the run goes."""
    run = draft.runs[at]
    product, rate, before = run.product, site.rate[run.line, run.product], run.days
    quantity = min(rounded_down(site, product, run.quantity + days * rate), site.most[product])
    is_too_small = quantity < site.least[run.line, product] - site.crumb[product]
    resize(site, draft, at, 0.0 if is_too_small else quantity)
    if way < 0:
        run.start -= run.days - before


@inner
def abut(site: Site, draft: Draft, at: int, way: int, pushes: int, pulls: bool) -> int:
    """Ends an overlap on one side of a run, or with `pulls` closes a gap there.

    So many neighbours move, and the next one changes in size. Returns the last run that it
    changed, or NO_RUN if there is no room.
    """
    while True:
        gap, following = gap_beside(site, draft, at, way), neighbour(draft, at, way)
        if gap > -INSTANT and not (pulls and gap > INSTANT):
            return at
        if not is_free(draft, following):
            if gap < 0 and not is_free(draft, at):
                return NO_RUN
            if is_free(draft, at):
                grow(site, draft, at, way, gap)
            return at if draft.runs[at].alive or at < FIRST_RUN else NO_RUN
        run = draft.runs[following]
        spare = run.days - site.least[run.line, run.product] / site.rate[run.line, run.product]
        if not pushes and spare < -gap and chance(draft, 0.85):
            # It gives what it can above its least, and passes the rest on.
            if spare > INSTANT:
                grow(site, draft, following, -way, -spare)
            gap, pushes = gap_beside(site, draft, at, way), 1
        if pushes:
            pulls &= gap_beside(site, draft, following, way) < TOUCHING
            unsettle(draft, following)
            draft.runs[following].start -= way * gap
            at, pushes = following, pushes - 1
            continue
        grow(site, draft, following, -way, gap)
        if draft.runs[following].alive:
            return following
        pulls = True


@inner
def _merge(site: Site, draft: Draft, at: int) -> None:
    """Joins a run to the one before, if that is of its product and touches it."""
    run = draft.runs[at]
    if is_free(draft, at) and is_free(draft, run.before):
        before = draft.runs[run.before]
        together = before.quantity + run.quantity
        is_touching = before.product == run.product and gap_beside(site, draft, at, -1) < TOUCHING
        if is_touching and together <= site.most[run.product]:
            resize(site, draft, run.before, together)
            resize(site, draft, at, 0.0)


@inner
def is_whole(site: Site, draft: Draft) -> bool:
    """Joins what a move has left touching, and checks that nothing overlaps."""
    position = 0
    while position < draft.unsettled_count:
        at = draft.unsettled[position]
        _merge(site, draft, at)
        position += 1
    for position in range(draft.unsettled_count):
        at = draft.unsettled[position]
        if is_free(draft, at):
            gap = min(gap_beside(site, draft, at, -1), gap_beside(site, draft, at, 1))
            if gap < -10 * INSTANT:
                return False
        elif draft.runs[at].alive and gap_beside(site, draft, at, -1) < -10 * INSTANT:
            return False
    return True


@inner
def some_pushes(draft: Draft) -> int:
    return a_few(draft, 8.0) if chance(draft, 0.4) else 0


@inner
def stretch_by(site: Site, draft: Draft, at: int, way: int, days: float) -> int:
    """Changes a run on one side. Returns the run whose size made up for it, else itself."""
    run, pushes = draft.runs[at], some_pushes(draft)
    rate, inside = site.rate[run.line, run.product], neighbour(draft, at, -way)
    pulls = gap_beside(site, draft, at, way) < TOUCHING and chance(draft, 0.85)
    if not is_free(draft, neighbour(draft, at, way)):
        pulls = False
    if chance(draft, 0.7):
        days = max(days, site.least[run.line, run.product] / rate - run.days)
    grow(site, draft, at, way, rounded_up(site, run.product, days * rate) / rate)
    return abut(site, draft, at if run.alive else inside, way, pushes, pulls)


@inner
def _any_kin(draft: Draft, at: int) -> int:
    """Another run of the product, on any line; of two, the nearer in time."""
    run, count = draft.runs[at], 0
    kin = draft.runs[ENDS + run.product].later
    while kin >= FIRST_RUN:
        kin, count = draft.runs[kin].later, count + 1
    best, nearest = NO_RUN, 1e300
    for _ in range(3):
        kin = draft.runs[ENDS + run.product].later
        for _ in range(one_of(draft, count)):
            kin = draft.runs[kin].later
        if kin != at and is_free(draft, kin):
            other = draft.runs[kin]
            apart = max(other.start - run.start - run.days, run.start - other.start - other.days)
            if apart < nearest:
                best, nearest = kin, apart
    return best


@inner
def _change_of(draft: Draft, product: int) -> float:
    """The units that this move has added to a product so far."""
    units = 0.0
    for position in range(draft.touched_count):
        run, was = draft.runs[draft.touched[position]], draft.saved[position]
        if draft.touched[position] >= FIRST_RUN and run.product == product:
            units += (run.quantity if run.alive else 0.0) - (was.quantity if was.alive else 0.0)
    return units


@inner
def make_up(site: Site, draft: Draft) -> bool:
    """Lets other runs make up for what the move has changed, as in a trade between lines."""
    for _ in range(a_few(draft, 4.0)):
        at, units = NO_RUN, 0.0
        for _ in range(6):
            at = draft.unsettled[one_of(draft, draft.unsettled_count)]
            units = _change_of(draft, draft.runs[at].product)
            if abs(units) > 100 * site.crumb[draft.runs[at].product]:
                break
            units = 0.0
        kin = _any_kin(draft, at) if units else NO_RUN
        if kin == NO_RUN:
            break
        days = -units / site.rate[draft.runs[kin].line, draft.runs[kin].product]
        if stretch_by(site, draft, kin, any_way(draft), days) == NO_RUN:
            return False
    return True


@inner
def paint_over(
    site: Site, draft: Draft, line: int, product: int, start: float, days: float
) -> bool:
    """A new run over whatever is there."""
    rate = site.rate[line, product]
    quantity = max(rounded_up(site, product, days * rate), site.least[line, product])
    quantity = min(quantity, site.most[product])
    before, end = run_at(site, draft, line, start - INSTANT), start + quantity / rate
    under = draft.runs[before]
    rest = under.start + under.days - end
    if (
        is_free(draft, before)
        and rest * site.rate[line, under.product] > site.least[line, under.product]
    ):
        behind = add(site, draft, under.product, before, before, under.start + under.days)
        if behind == NO_RUN:
            return False
        grow(site, draft, behind, -1, rest)
    at = add(site, draft, product, before, ENDS + product, start)
    if at == NO_RUN:
        return False
    resize(site, draft, at, quantity)
    for way in -1, 1:
        # A sliver of idle time is what an earlier changeover has left.
        pulls = gap_beside(site, draft, at, way) < 0.5 and chance(draft, 0.9)
        pushes = some_pushes(draft) if chance(draft, 0.4) else 0
        if not draft.runs[at].alive or abut(site, draft, at, way, pushes, pulls) == NO_RUN:
            return False
    return True


@inner
def rub_out(site: Site, draft: Draft, at: int) -> bool:
    way = any_way(draft)
    inside = neighbour(draft, at, -way)
    resize(site, draft, at, 0.0)
    return abut(site, draft, inside, way, some_pushes(draft), chance(draft, 0.7)) != NO_RUN
