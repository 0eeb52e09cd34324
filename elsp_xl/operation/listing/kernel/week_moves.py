"""The moves where stock counts at each week's end. They choose each run's start and end.

Each changes little beyond its own runs, and returns whether the list is still whole.
"""

from elsp_xl.operation.listing.kernel.choosing import (
    a_few,
    any_line,
    any_way,
    chance,
    far_end,
    one_of,
    run_at,
    some_days,
)
from elsp_xl.operation.listing.kernel.editing import (
    add,
    is_free,
    join,
    neighbour,
    resize,
    rounded_down,
    unsettle,
)
from elsp_xl.operation.listing.kernel.records import (
    ENDS,
    FIRST_RUN,
    NO_RUN,
    Draft,
    Heat,
    Site,
)
from elsp_xl.operation.listing.kernel.week_edits import (
    TOUCHING,
    abut,
    gap_beside,
    grow,
    paint_over,
    rub_out,
    some_pushes,
    stretch_by,
)
from elsp_xl.search.annealing.run import uniform
from elsp_xl.sizing.kernel.compiler import inner

_NEAR = 10.0  # days
_FURTHEST = 14  # runs


@inner
def _week_at(site: Site, line: int, time: float) -> int:
    week = 0
    while week < site.weeks - 1 and site.week_end[line, week] < time:
        week += 1
    return week


@inner
def _lack(site: Site, draft: Draft, product: int, week: int) -> float:
    """The units that the product lacks at a week's end; negative for stock to spare."""
    lack = site.week_need[product, week] + site.safety[product]
    for earlier in range(week + 1):
        lack -= draft.made[product, earlier]
    return lack


@inner
def _some_change(site: Site, draft: Draft, heat: Heat, at: int, way: int) -> float:
    """Days to add on one side: any, or so many that a week's stock or a limit is just met."""
    run, style = draft.runs[at], uniform(draft)
    rate, edge = site.rate[run.line, run.product], run.start + (run.days if way > 0 else 0.0)
    week = _week_at(site, run.line, edge)
    if style < 0.35:
        week = min(week + a_few(draft, 8.0) - 1, site.weeks - 1)
        return _lack(site, draft, run.product, week) / rate
    if style < 0.42:
        return way * (site.week_end[run.line, max(week - one_of(draft, 2), 0)] - edge)
    if style < 0.46:
        return site.least[run.line, run.product] / rate - run.days
    if style < 0.5:
        return gap_beside(site, draft, at, way)
    days = max(some_days(draft, 2 * heat.stride), site.multiple[run.product] / rate)
    return any_way(draft) * days


@inner
def stretch(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    way = any_way(draft)
    return stretch_by(site, draft, at, way, _some_change(site, draft, heat, at, way)) != NO_RUN


@inner
def slide(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Moves a run in time. Its neighbours give way, and may follow."""
    way, run = any_way(draft), draft.runs[at]
    days = some_days(draft, 2 * heat.stride)
    if chance(draft, 0.3):
        days = abs(_some_change(site, draft, heat, at, way))
    pulls = gap_beside(site, draft, at, -way) < TOUCHING and chance(draft, 0.8)
    unsettle(draft, at)
    run.start += way * days
    if abut(site, draft, at, way, some_pushes(draft), False) == NO_RUN:
        return False
    return abut(site, draft, at, -way, some_pushes(draft), pulls) != NO_RUN


@inner
def paint(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """A new run of any product: at another run's edge, before a week's end, or anywhere."""
    line = one_of(draft, site.lines) if at == NO_RUN else draft.runs[at].line
    if not site.product_count[line]:
        return False
    product = site.products_of[line, one_of(draft, site.product_count[line])]
    opens, closes = max(heat.opens, 0.0), min(heat.closes, site.closes[line])
    time, style = opens + uniform(draft) * (closes - opens), uniform(draft)
    if at != NO_RUN and style < 0.6:
        time = draft.runs[at].start + (draft.runs[at].days if style < 0.3 else 0.0)
    week, rate = _week_at(site, line, time), site.rate[line, product]
    if style > 0.85:
        time = site.week_end[line, week]
    days = 3 * heat.stride * uniform(draft) ** 2
    if chance(draft, 0.4):
        days = _lack(site, draft, product, min(week + one_of(draft, 5), site.weeks - 1)) / rate
    elif at != NO_RUN and chance(draft, 0.25):
        time, days = draft.runs[at].start, draft.runs[at].days
        return paint_over(site, draft, line, product, time, days)
    days = max(days, site.least[line, product] / rate)
    return paint_over(site, draft, line, product, time - days if chance(draft, 0.5) else time, days)


@inner
def erase(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Drops a run. A neighbour may take its time."""
    return rub_out(site, draft, at)


@inner
def carry(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Makes a run, or a part of it, at another time or on another line; perhaps in exchange."""
    run = draft.runs[at]
    product, own, line = run.product, run.line, any_line(site, draft, run.product)
    days, start, way = run.days, run.start, any_way(draft)
    if chance(draft, 0.5):
        days *= uniform(draft)
        start += run.days - days if way > 0 else 0.0
    time = start + any_way(draft) * some_days(draft, 8 * heat.stride)
    if line == own:
        time += way * (days + 2 * heat.stride * uniform(draft))
    there = days * site.rate[own, product] / site.rate[line, product]
    under = run_at(site, draft, line, time + there / 2)
    other = draft.runs[under]
    if under >= FIRST_RUN and chance(draft, 0.7):
        time = other.start + (other.days - there if chance(draft, 0.5) else 0.0)
        if other.days < there or chance(draft, 0.2):
            time = other.start + (other.days if chance(draft, 0.5) else 0.0)
    if is_free(draft, under) and site.rate[own, other.product] and chance(draft, 0.5):
        is_done = paint_over(site, draft, own, other.product, start, days)
    elif days == run.days:
        is_done = rub_out(site, draft, at)
    else:
        is_done = stretch_by(site, draft, at, way, -days) != NO_RUN
    return is_done and paint_over(site, draft, line, product, time, there)


@inner
def overtake(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Two stretches in a row change places, within the time that they take together."""
    last = far_end(site, draft, at, 1)
    one = draft.runs[last].after
    if not is_free(draft, one):
        return False
    two = far_end(site, draft, one, 1)
    before, after = draft.runs[at].before, draft.runs[two].after
    way = any_way(draft)
    opens = draft.runs[at].start - draft.runs[at].setup
    closes = draft.runs[two].start + draft.runs[two].days + draft.runs[after].setup
    pulls = gap_beside(site, draft, two if way > 0 else at, way) < TOUCHING
    join(site, draft, before, one)
    join(site, draft, two, at)
    join(site, draft, last, after)
    moved, end = (one, last) if way > 0 else (last, one)
    while True:
        unsettle(draft, moved)
        run = draft.runs[moved]
        if way > 0:
            run.start = opens + run.setup
            opens = run.start + run.days
        else:
            run.start = closes - draft.runs[run.after].setup - run.days
            closes = run.start
        if moved == end:
            return abut(site, draft, end, way, some_pushes(draft), pulls) != NO_RUN
        moved = neighbour(draft, moved, way)


@inner
def exchange(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Two runs near in time change places, on one line or two. Their neighbours give way."""
    run = draft.runs[at]
    line = any_line(site, draft, run.product)
    other = run_at(site, draft, line, run.start + (2 * uniform(draft) - 1) * _NEAR)
    if other == at or not is_free(draft, other):
        return False
    twin, way = draft.runs[other], any_way(draft)
    if twin.product == run.product or not site.rate[run.line, twin.product]:
        return False
    keeps_units = chance(draft, 0.7)
    places = (at, twin.product, twin.quantity), (other, run.product, run.quantity)
    for old, product, quantity in places:
        if not draft.runs[old].alive:
            return False
        start, days, own = draft.runs[old].start, draft.runs[old].days, draft.runs[old].line
        rate = site.rate[own, product]
        if not keeps_units:
            quantity = rounded_down(site, product, days * rate)
        new = add(site, draft, product, old, ENDS + product, start)
        if new == NO_RUN:
            return False
        resize(site, draft, old, 0.0)
        resize(site, draft, new, max(quantity, site.least[own, product]))
        if way < 0:
            draft.runs[new].start += days - draft.runs[new].days
        for side in -way, way:
            pulls = gap_beside(site, draft, new, side) < 0.5 or chance(draft, 0.7)
            pushes = some_pushes(draft) if side == way else 0
            if not draft.runs[new].alive or abut(site, draft, new, side, pushes, pulls) == NO_RUN:
                return False
    return True


@inner
def _further_on(draft: Draft, at: int, way: int, most: int) -> tuple[int, int]:
    """The line's next run of this product, or else the run so many on; and the runs between."""
    product, between = draft.runs[at].product, -1
    while between + 1 < most and is_free(draft, neighbour(draft, at, way)):
        at, between = neighbour(draft, at, way), between + 1
        if draft.runs[at].product == product:
            break
    return at, between


@inner
def _units_to_hand_on(site: Site, draft: Draft, heat: Heat, at: int, to: int, way: int) -> float:
    """All of them, or so many that both runs keep to the least that they may make."""
    run, style = draft.runs[at], uniform(draft)
    least = site.least[run.line, run.product]
    spare = run.quantity - least
    if draft.runs[to].product != run.product:
        if style < 0.7 and spare >= least:
            return least + (uniform(draft) * (spare - least) if style < 0.45 else 0.0)
    elif style < 0.75 and spare > site.crumb[run.product]:
        if style < 0.25:
            return uniform(draft) * spare
        days = _some_change(site, draft, heat, to if way < 0 else at, way)
        return min(abs(days) * site.rate[run.line, run.product], spare)
    return run.quantity


@inner
def hand_on(site: Site, draft: Draft, heat: Heat, at: int) -> bool:
    """Makes a run, or a part of it, elsewhere on its line. The runs between move up."""
    run, way, joins_kin = draft.runs[at], any_way(draft), chance(draft, 0.6)
    product, rate = run.product, site.rate[run.line, run.product]
    to, between = _further_on(
        draft, at, way, _FURTHEST if joins_kin else a_few(draft, _FURTHEST / 2)
    )
    other = draft.runs[to]
    if to == at or (joins_kin and other.product != product):
        return False
    units = rounded_down(site, product, _units_to_hand_on(site, draft, heat, at, to, way))
    if units <= site.crumb[product]:
        return False
    grow(site, draft, at, way, -units / rate)
    if other.product != product:
        edge, between = other.start + (other.days if way > 0 else 0.0), between + 1
        to = add(site, draft, product, to if way > 0 else other.before, ENDS + product, edge)
        if to == NO_RUN:
            return False
        draft.runs[to].start += way * min(gap_beside(site, draft, to, way), 0.0)
    grow(site, draft, to, -way, units / rate)
    if not draft.runs[to].alive:
        return False
    return abut(site, draft, to, -way, between, chance(draft, 0.8)) != NO_RUN
