"""The moves where stock counts at all times. They choose the order and the units of the runs.

Each returns whether it made a move. A run that moves gets a rough start, which ranks it among its
product's runs; the true one follows when the move is settled.
"""

from elsp_xl.operation.listing.kernel.choosing import (
    a_few,
    any_line,
    any_way,
    chance,
    cheapest_place,
    far_end,
    one_of,
    run_at,
    some_days,
    walk,
)
from elsp_xl.operation.listing.kernel.editing import (
    is_free,
    join,
    lift,
    neighbour,
    place,
    rounded_down,
    rounded_up,
    sort_in,
    transfer,
)
from elsp_xl.operation.listing.kernel.need_edits import (
    APART,
    can_make,
    days_of,
    fit_last,
    free_kin,
    hand_back,
    land,
    new_run,
    put,
    rank,
    recut_all,
    recut_for,
    split,
    time_for,
)
from elsp_xl.operation.listing.kernel.pricing import aimed_at
from elsp_xl.operation.listing.kernel.records import (
    ENDS,
    FIRST_RUN,
    NO_RUN,
    NO_STEP,
    Draft,
    Heat,
    Site,
)
from elsp_xl.search.annealing.run import uniform
from elsp_xl.sizing.kernel.compiler import inner


@inner
def _stretch(site: Site, draft: Draft, at: int) -> tuple[int, int]:
    """The first and last of some runs in a row, which may begin or end inside this one."""
    way, run = any_way(draft), draft.runs[at]
    if chance(draft, 0.35 * (1 - site.flows[run.product]) + 0.02):
        rest = split(site, draft, at, uniform(draft) * (run.quantity - site.multiple[run.product]))
        if rest != NO_RUN and way > 0:
            at = rest
    end = far_end(site, draft, at, way)
    return (at, end) if way > 0 else (end, at)


@inner
def _recuts(site: Site, draft: Draft, at: int) -> bool:
    return chance(draft, 0.1 + 0.6 * site.flows[draft.runs[at].product])


@inner
def _elsewhere(site: Site, draft: Draft, heat: Heat, at: int, outside: int, way: int) -> int:
    """A run some way on from `outside`, on this run's line or on another that can make it."""
    run = draft.runs[at]
    line = any_line(site, draft, run.product) if chance(draft, 0.5) else run.line
    if line != run.line:
        return run_at(site, draft, line, run.start + way * some_days(draft, 8 * heat.stride))
    return walk(draft, outside, way, a_few(draft, heat.reach) - (1 if way > 0 else 0))


@inner
def shift(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Moves a stretch to a place nearby, to another line, or to another run of its product."""
    first, last = _stretch(site, draft, at)
    way, before, after = any_way(draft), draft.runs[first].before, draft.runs[last].after
    products = draft.runs[first].product, draft.runs[last].product
    kin = draft.runs[last].later if way > 0 else draft.runs[first].earlier
    join(site, draft, before, after)
    if kin >= FIRST_RUN and chance(draft, 0.25):
        if draft.runs[first].start <= draft.runs[kin].start <= draft.runs[last].start:
            return False
        target = draft.runs[kin].before if way > 0 else kin
    else:
        if way > 0 and after < FIRST_RUN:
            after = before
        target = _elsewhere(site, draft, heat, first, after if way > 0 else before, way)
        target = cheapest_place(site, draft, target, way, products[0], products[1])
    if target == before or not can_make(site, draft, draft.runs[target].line, first, last):
        return False
    put(site, draft, first, last, target)
    rank(draft, first, last)
    land(site, draft, first, last, _recuts(site, draft, first))
    return True


@inner
def _as_long(site: Site, draft: Draft, at: int, way: int, days: float) -> tuple[int, int]:
    """A stretch from this run on that takes about so many days; its last run may be split."""
    end = at
    while True:
        run = draft.runs[end]
        if run.days >= days - APART or not is_free(draft, neighbour(draft, end, way)):
            break
        days -= run.days
        end = neighbour(draft, end, way)
    if run.days > days + APART and site.multiple[run.product]:
        units = rounded_down(site, run.product, days * site.rate[run.line, run.product])
        rest = split(site, draft, end, units if way > 0 else run.quantity - units)
        if rest != NO_RUN and way < 0:
            at, end = (rest if at == end else at), rest
    return (at, end) if way > 0 else (end, at)


@inner
def swap(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Two stretches change places. Often they are equally long, so that nothing between moves."""
    first, last = _stretch(site, draft, at)
    way, before, after = any_way(draft), draft.runs[first].before, draft.runs[last].after
    outside = after if way > 0 else before
    if outside < FIRST_RUN:
        return False
    other = _elsewhere(site, draft, heat, first, outside, way)
    if not is_free(draft, other):
        return False
    if chance(draft, 0.8 - 0.5 * site.flows[draft.runs[at].product]):
        one, two = _as_long(site, draft, other, way, days_of(draft, first, last))
    else:
        end = far_end(site, draft, other, way)
        one, two = (other, end) if way > 0 else (end, other)
    line, other_line = draft.runs[first].line, draft.runs[one].line
    if line != other_line and not (
        can_make(site, draft, other_line, first, last) and can_make(site, draft, line, one, two)
    ):
        return False
    if line == other_line and way < 0:
        first, last, one, two = one, two, first, last
    before, between = draft.runs[first].before, draft.runs[one].before
    join(site, draft, between, draft.runs[two].after)
    join(site, draft, before, draft.runs[last].after)
    put(site, draft, one, two, before)
    put(site, draft, first, last, two if between == last else between)
    rank(draft, one, two)
    rank(draft, first, last)
    recuts = _recuts(site, draft, first)
    land(site, draft, first, last, recuts)
    land(site, draft, one, two, recuts)
    return True


@inner
def recut(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Hands units between a run and its product's run before."""
    run = draft.runs[at]
    product, style = run.product, uniform(draft)
    earlier = free_kin(draft, at, -1)
    if draft.runs[earlier].step != NO_STEP and chance(draft, 0.4):
        hand_back(site, draft, at, aimed_at(site, draft, earlier) - run.covered)
    elif style < 0.25:
        recut_for(site, draft, at, run.start)
    elif style < 0.45:
        # Up against one of its neighbours.
        before, after = draft.runs[run.before], draft.runs[run.after]
        soonest = before.start + before.days + run.setup
        latest = min(after.start - after.setup, site.closes[run.line]) - run.days
        recut_for(site, draft, at, soonest if chance(draft, 0.5) else latest)
    elif style < 0.7:
        recut_for(site, draft, at, run.start + any_way(draft) * some_days(draft, 4 * heat.stride))
    else:
        units = max(some_days(draft, run.quantity), site.multiple[product])
        hand_back(site, draft, at, any_way(draft) * units)
    return True


@inner
def slide(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Makes several runs in a row wanted sooner or later."""
    last = at
    for _ in range(a_few(draft, 25.0)):
        if is_free(draft, draft.runs[last].after):
            last = draft.runs[last].after
    days = any_way(draft) * some_days(draft, 4 * heat.stride) if chance(draft, 0.8) else 0.0
    recut_all(site, draft, at, last, draft.runs[at].start + days)
    return True


@inner
def add_run(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """One more run of any product."""
    product = one_of(draft, site.products) if at == NO_RUN else draft.runs[at].product
    if at == NO_RUN or chance(draft, 0.4):
        product = one_of(draft, site.products)
        if not site.line_count[product]:
            return False
        line = any_line(site, draft, product)
        opens, closes = max(heat.opens, 0.0), min(heat.closes, site.closes[line])
        before = run_at(site, draft, line, opens + uniform(draft) * (closes - opens))
    else:
        before = _elsewhere(site, draft, heat, at, at, any_way(draft))
    before = cheapest_place(site, draft, before, any_way(draft), product, product)
    time = time_for(site, draft, before, draft.runs[before].after, 0.0)
    return new_run(site, draft, product, before, time) != NO_RUN


@inner
def _remove(site: Site, draft: Draft, at: int, way: int) -> None:
    """The run's units go to its product's run before or after it. If there is none, to nobody."""
    kin, units = free_kin(draft, at, way), draft.runs[at].quantity
    if kin < FIRST_RUN and chance(draft, 0.9):
        way, kin = -way, free_kin(draft, at, -way)
    if way < 0 and kin >= FIRST_RUN:
        transfer(site, draft, kin, at, units)
        fit_last(site, draft, kin)
    else:
        transfer(
            site, draft, at, kin if kin >= FIRST_RUN else ENDS + draft.runs[at].product, -units
        )


@inner
def remove(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Drops a stretch. The products' next runs may then come sooner, and share its units."""
    last, way = far_end(site, draft, at, 1), -1 if chance(draft, 0.75) else 1
    shares, sooner = chance(draft, 0.3), uniform(draft) * 0.6
    while True:
        run = draft.runs[at]
        following, later, start = run.after, free_kin(draft, at, 1), run.start
        _remove(site, draft, at, way)
        if shares and is_free(draft, later) and draft.runs[later].start > start:
            _advance(site, draft, later, sooner * (draft.runs[later].start - start))
        if at == last or not is_free(draft, following) or not draft.runs[last].alive:
            return True
        at = following


@inner
def _advance(site: Site, draft: Draft, at: int, days: float) -> None:
    run = draft.runs[at]
    target, time = run.before, run.start - days
    while target >= FIRST_RUN and draft.runs[target].start > time:
        target = draft.runs[target].before
    lift(site, draft, at)
    target = cheapest_place(site, draft, target, any_way(draft), run.product, run.product)
    place(site, draft, at, target)
    run.start = draft.runs[target].start + APART
    sort_in(draft, at)
    recut_for(site, draft, at, time_for(site, draft, target, run.after, run.days))


@inner
def repeat(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Runs some of a stretch's products once more, in the same order, at another time."""
    last, way = far_end(site, draft, at, 1), any_way(draft)
    run, share = draft.runs[at], 0.4 + 0.8 * uniform(draft)
    kin = run.later if way > 0 else run.earlier
    edge = site.closes[run.line] if way > 0 else 0.0
    gap = (draft.runs[kin].start if kin >= FIRST_RUN else edge) - run.start
    time = run.start + gap * (0.2 + 0.6 * uniform(draft))
    before = run_at(site, draft, run.line, time)
    before = cheapest_place(site, draft, before, way, run.product, draft.runs[last].product)
    if run.start <= draft.runs[before].start <= draft.runs[last].start:
        return False
    time = time_for(site, draft, before, draft.runs[before].after, 0.3 * days_of(draft, at, last))
    for _ in range(40):
        following = draft.runs[at].after
        if chance(draft, share):
            before = new_run(site, draft, draft.runs[at].product, before, time)
            if not is_free(draft, before):
                return False
            time += draft.runs[before].days + draft.runs[before].setup
        if at == last or not is_free(draft, following):
            break
        at = following
    return True


@inner
def refit(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Changes how much of a product is made in all."""
    run = draft.runs[at]
    end = ENDS + run.product
    units = site.total[run.product] - draft.runs[end].covered
    if chance(draft, 0.5):
        units = any_way(draft) * max(some_days(draft, run.quantity), site.multiple[run.product])
    if chance(draft, 0.7):
        at = free_kin(draft, end, -1)
    units = max(rounded_up(site, run.product, units), -draft.runs[at].quantity)
    transfer(site, draft, at, end, units)
    return True
