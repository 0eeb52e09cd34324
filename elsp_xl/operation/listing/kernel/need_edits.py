"""The edits where stock counts at all times: which units a run makes, and where a stretch goes."""

from elsp_xl.operation.listing.kernel.choosing import (
    chance,
)
from elsp_xl.operation.listing.kernel.curves import need_by, working_time
from elsp_xl.operation.listing.kernel.editing import (
    add,
    is_free,
    join,
    neighbour,
    remember,
    rounded_down,
    rounded_up,
    run_by,
    sort_in,
    transfer,
)
from elsp_xl.operation.listing.kernel.records import (
    FIRST_RUN,
    NO_RUN,
    NO_STEP,
    Draft,
    Site,
)
from elsp_xl.search.annealing.run import uniform
from elsp_xl.sizing.kernel.compiler import inner

APART = 1e-7  # the days between rough starts


@inner
def free_kin(draft: Draft, at: int, way: int) -> int:
    """The product's nearest run that is not pinned, or else its end."""
    while True:
        at = draft.runs[at].later if way > 0 else draft.runs[at].earlier
        if at < FIRST_RUN or not draft.runs[at].pinned:
            return at


@inner
def _needed(site: Site, draft: Draft, at: int, time: float) -> float:
    """The units that others must make, for this run to start at that time."""
    run = draft.runs[at]
    floor = site.safety[run.product] - site.backlog_share[run.product] * run.quantity
    return need_by(site, run.product, working_time(site, run.line, time)) + floor


@inner
def hand_back(site: Site, draft: Draft, at: int, units: float) -> None:
    """Gives so many of a run's first units to the run before it, as far as limits allow."""
    earlier = free_kin(draft, at, -1)
    if earlier < FIRST_RUN:
        return
    run, other, product = draft.runs[at], draft.runs[earlier], draft.runs[at].product
    most, units = site.most[product], rounded_up(site, product, units)
    if run.quantity and units >= run.quantity - site.crumb[product]:
        units = run.quantity
    elif units <= site.crumb[product] - other.quantity:
        units = -other.quantity
    else:
        units = max(units, site.least[other.line, product] - other.quantity, run.quantity - most)
        if run.later >= FIRST_RUN or not run.quantity:
            units = min(units, run.quantity - site.least[run.line, product])
    transfer(site, draft, earlier, at, min(units, most - other.quantity))
    fit_last(site, draft, at if run.alive else earlier)


@inner
def fit_last(site: Site, draft: Draft, at: int) -> None:
    """A product's last run makes what is still needed, and no more than its limits force."""
    run = draft.runs[at]
    if run.alive and run.later < FIRST_RUN:
        product = run.product
        wanted = rounded_up(site, product, site.total[product] - run.covered)
        if wanted > site.crumb[product]:
            wanted = min(max(wanted, site.least[run.line, product]), site.most[product])
        if abs(max(wanted, 0.0) - run.quantity) > site.crumb[product]:
            transfer(site, draft, at, run.later, max(wanted, 0.0) - run.quantity)


@inner
def recut_for(site: Site, draft: Draft, at: int, time: float) -> None:
    """Sizes the product's run before, so that this one is just in time if it starts then."""
    if draft.runs[at].alive:
        hand_back(site, draft, at, _needed(site, draft, at, time) - draft.runs[at].covered)


@inner
def split(site: Site, draft: Draft, at: int, units: float) -> int:
    """Leaves about so many units in the run, and returns a new one behind it with the rest."""
    run = draft.runs[at]
    least = site.least[run.line, run.product]
    units = max(rounded_up(site, run.product, units), least)
    if run.quantity - units < least - site.crumb[run.product]:
        return NO_RUN
    start = run.start + units / site.rate[run.line, run.product]
    rest = add(site, draft, run.product, at, at, start)
    if rest != NO_RUN:
        transfer(site, draft, at, rest, units - run.quantity)
    return rest


@inner
def can_make(site: Site, draft: Draft, line: int, first: int, last: int) -> bool:
    while site.rate[line, draft.runs[first].product]:
        if first == last:
            return True
        first = draft.runs[first].after
    return False


@inner
def put(site: Site, draft: Draft, first: int, last: int, before: int) -> None:
    """Puts a stretch that is on no line behind a run, with rough starts."""
    after, line = draft.runs[before].after, draft.runs[before].line
    join(site, draft, before, first)
    at, count = first, 1
    while True:
        remember(draft, at)
        run = draft.runs[at]
        run.start = draft.runs[before].start + count * APART
        if run.line != line:
            run.line, run.step = line, NO_STEP
            run.days = run.quantity / site.rate[line, run.product]
            join(site, draft, run.before, at)
        if at == last:
            break
        at, count = run.after, count + 1
    join(site, draft, last, after)


@inner
def days_of(draft: Draft, first: int, last: int) -> float:
    days = draft.runs[first].days
    while first != last:
        first = draft.runs[first].after
        days += draft.runs[first].setup + draft.runs[first].days
    return days


@inner
def rank(draft: Draft, first: int, last: int) -> None:
    for way in -1, 1:
        at, end = (first, last) if way > 0 else (last, first)
        while True:
            sort_in(draft, at)
            if at == end:
                break
            at = neighbour(draft, at, way)


@inner
def recut_all(site: Site, draft: Draft, first: int, last: int, time: float) -> None:
    """Makes a stretch just in time, if it runs without a pause from this time on."""
    at, beyond = first, draft.runs[last].after
    for _ in range(40):
        if at == beyond or not is_free(draft, at):
            return
        run = draft.runs[at]
        following = run.after
        recut_for(site, draft, at, time)
        time += run.days + draft.runs[following].setup
        at = following


@inner
def _merge_ends(site: Site, draft: Draft, first: int, last: int) -> None:
    """Joins the stretch's ends to runs of their own product beside them."""
    for at in draft.runs[last].after, first:
        run = draft.runs[at]
        if is_free(draft, at) and run.earlier == run.before and is_free(draft, run.before):
            together = run.quantity + draft.runs[run.before].quantity
            if together <= site.most[run.product] and chance(draft, 0.7):
                transfer(site, draft, run.before, at, run.quantity)


@inner
def time_for(site: Site, draft: Draft, before: int, after: int, days: float) -> float:
    """About when a stretch of so many days would start between two runs."""
    one, other = draft.runs[before], draft.runs[after]
    soonest = one.start + one.days
    latest = min(other.start - other.setup, site.closes[one.line]) - days
    if latest > soonest and chance(draft, 0.5):
        return soonest + uniform(draft) * (latest - soonest)
    return max(latest, 0.0) if chance(draft, 0.7) else soonest


@inner
def land(site: Site, draft: Draft, first: int, last: int, recuts: bool) -> None:
    """Finishes a stretch in its new place."""
    if recuts and draft.runs[first].alive and draft.runs[last].alive:
        before, after = draft.runs[first].before, draft.runs[last].after
        time = time_for(site, draft, before, after, days_of(draft, first, last))
        recut_all(site, draft, first, last, time)
    if draft.runs[first].alive and draft.runs[last].alive:
        _merge_ends(site, draft, first, last)


@inner
def new_run(site: Site, draft: Draft, product: int, before: int, time: float) -> int:
    """A run behind another, for the units that the product needs from this time to its next."""
    key = draft.runs[before].start + APART
    at = add(site, draft, product, before, run_by(draft, product, key), key)
    if at == NO_RUN:
        return at
    run, later = draft.runs[at], free_kin(draft, at, 1)
    least, earlier = site.least[run.line, product], free_kin(draft, at, -1)
    units = rounded_down(site, product, run.covered - _needed(site, draft, at, time))
    if earlier >= FIRST_RUN and units > site.crumb[product] and chance(draft, 0.9):
        hand_back(site, draft, at, -min(max(units, least), draft.runs[earlier].quantity))
    elif later >= FIRST_RUN:
        units = rounded_up(site, product, uniform(draft) ** 2 * draft.runs[later].quantity)
        transfer(site, draft, at, later, min(max(units, least), draft.runs[later].quantity))
    else:
        units = rounded_up(site, product, site.total[product] - draft.runs[later].covered)
        if chance(draft, 0.3):
            units = rounded_up(site, product, uniform(draft) * units)
        transfer(site, draft, at, later, min(max(units, least), site.most[product]))
    return at
