"""Simulated annealing on a list of runs."""

import math

import numpy as np

from elsp_xl.operation.listing.kernel import need_moves, week_edits, week_moves
from elsp_xl.operation.listing.kernel.choosing import any_run, chance
from elsp_xl.operation.listing.kernel.editing import join, keep, remember, undo
from elsp_xl.operation.listing.kernel.records import (
    ENDS,
    FIRST_RUN,
    NO_RUN,
    TAILS,
    Draft,
    Heat,
    Site,
)
from elsp_xl.operation.listing.kernel.settling import (
    adds_a_forbidden_change,
    close_weeks,
    keeps_lot_limits,
    label,
    settle_by_need,
    settle_by_weeks,
)
from elsp_xl.search.annealing.run import uniform
from elsp_xl.sizing.kernel.compiler import compiled, inner

# A move's own work, as so many runs touched.
_WORK_OF_A_MOVE = 12
# A round has one temperature, and so much work for each run. There are at least so many rounds.
_WORK_OF_A_ROUND, _ROUNDS = 50, 20


@inner
def _move_by_need(site: Site, draft: Draft, heat: Heat, kind: int, at: int) -> bool:
    if kind == 0 or at == NO_RUN:
        return need_moves.add_run(site, draft, heat, at)
    if kind == 1:
        return need_moves.remove(site, draft, heat, at)
    if kind == 2:
        return need_moves.shift(site, draft, heat, at)
    if kind == 3:
        return need_moves.swap(site, draft, heat, at)
    if kind == 4:
        return need_moves.recut(site, draft, heat, at)
    if kind == 5:
        return need_moves.slide(site, draft, heat, at)
    if kind == 6:
        return need_moves.repeat(site, draft, heat, at)
    return need_moves.refit(site, draft, heat, at)


@inner
def _move_by_weeks(site: Site, draft: Draft, heat: Heat, kind: int, at: int) -> bool:
    if kind == 0 or at == NO_RUN:
        is_made = week_moves.paint(site, draft, heat, at)
    elif kind == 1:
        is_made = week_moves.erase(site, draft, heat, at)
    elif kind == 2:
        is_made = week_moves.carry(site, draft, heat, at)
    elif kind == 3:
        is_made = week_moves.overtake(site, draft, heat, at)
    elif kind == 4:
        is_made = week_moves.stretch(site, draft, heat, at)
    elif kind == 6:
        is_made = week_moves.exchange(site, draft, heat, at)
    elif kind == 7:
        is_made = week_moves.hand_on(site, draft, heat, at)
    else:
        is_made = week_moves.slide(site, draft, heat, at)
    if is_made and draft.unsettled_count and chance(draft, heat.making_up):
        is_made = week_edits.make_up(site, draft)
    return is_made and week_edits.is_whole(site, draft)


@inner
def _begin(draft: Draft) -> None:
    draft.stamp += 1
    draft.touched_count = draft.unsettled_count = draft.taken = 0


@inner
def _touch_all(site: Site, draft: Draft) -> None:
    """As if one move had made the whole list."""
    draft.spare_count = 0
    for at in range(FIRST_RUN, draft.used):
        if not draft.runs[at].alive:
            draft.spare[draft.spare_count] = at
            draft.spare_count += 1
    for product in range(site.products):
        remember(draft, ENDS + product)
        for week in range(site.weeks):
            draft.made[product, week] = 0.0
    for line in range(site.lines):
        at = TAILS + line
        while at >= TAILS:
            join(site, draft, draft.runs[at].before, at)
            at = draft.runs[at].before


@inner
def _change(draft: Draft, heat: Heat, short_price: float) -> float:
    cost = short = dip = 0.0
    for position in range(draft.touched_count):
        run, was = draft.runs[draft.touched[position]], draft.saved[position]
        cost += run.cost - was.cost - heat.lenience * (run.owing - was.owing)
        short += run.short - was.short
        dip += run.dip - was.dip
    return cost + short_price * short + min(short_price / 3, heat.dip_price) * dip


@inner
def _try_a_move(
    site: Site, draft: Draft, heat: Heat, is_whole_list: bool, temperature: float, price: float
) -> None:
    _begin(draft)
    is_kept = is_whole_list
    if is_whole_list:
        _touch_all(site, draft)
    else:
        kind, share, at = 0, uniform(draft), any_run(draft, heat)
        while heat.shares[kind] < share:
            kind += 1
        if site.weekly:
            is_kept = _move_by_weeks(site, draft, heat, kind, at)
        else:
            is_kept = _move_by_need(site, draft, heat, kind, at)
        is_kept = is_kept and draft.touched_count > 0 and keeps_lot_limits(site, draft)
        is_kept = is_kept and not adds_a_forbidden_change(draft)
    if is_kept:
        if site.guided:
            label(site, draft)
        if site.weekly:
            settle_by_weeks(site, draft, heat)
        else:
            settle_by_need(site, draft, heat)
        change = _change(draft, heat, price)
        if change > 0 and not is_whole_list:
            is_kept = change < 20 * temperature and uniform(draft) < math.exp(-change / temperature)
        if site.weekly:
            close_weeks(site, draft, is_kept)
    if is_kept:
        keep(draft)
    else:
        undo(draft)
    draft.moves += 1
    draft.work += _WORK_OF_A_MOVE + draft.touched_count


@inner
def _keep_the_best(site: Site, draft: Draft, heat: Heat) -> None:
    cost = short = dip = 0.0
    for at in range(ENDS, draft.used):
        run = draft.runs[at]
        cost, short, dip = cost + run.cost, short + run.short, dip + run.dip
    draft.score = cost + heat.true_price * short + heat.dip_price * dip
    if draft.score < draft.best_score:
        draft.best_score, draft.best_used = draft.score, draft.used
        for at in range(draft.used):
            draft.best[at] = draft.runs[at]


@compiled
def anneal(sites: np.ndarray, drafts: np.ndarray, heats: np.ndarray) -> None:
    """Does so much work, and keeps the best list that it meets.

    Each array holds one record, since a large record alone is slow to hand over.
    """
    site, draft, heat = sites[0], drafts[0], heats[0]
    begun, is_fresh = draft.work, heat.fresh
    while draft.work - begun < heat.work or is_fresh:
        done = (draft.work - begun) / max(heat.work, 1)
        cooled = (heat.last_temperature / heat.first_temperature) ** done
        price = heat.first_price * (heat.last_price / heat.first_price) ** done
        until = draft.work + min(_WORK_OF_A_ROUND * draft.used, heat.work // _ROUNDS + 1)
        while draft.work < until:
            _try_a_move(site, draft, heat, is_fresh, heat.first_temperature * cooled, price)
            if is_fresh:
                break
        heat.fresh = is_fresh = False
        _keep_the_best(site, draft, heat)
