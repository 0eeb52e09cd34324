"""Says where Max lots decides the plan, and what more lots would save."""

import math

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import figure, money
from elsp_xl.model.names import listed
from elsp_xl.model.plan import Plan
from elsp_xl.model.problem import MAX_LOTS
from elsp_xl.model.sequence import Order
from elsp_xl.search.enumeration import is_tiny
from elsp_xl.search.probe import more_lots, probe, probe_by_building
from elsp_xl.search.state import SearchState

_WORTH_SAYING = 0.002
_PROBE_SHARE, _MOST_PROBE_SECONDS = 0.08, 1.0


def seconds_to_keep(state: SearchState) -> float:
    """The part of the time limit that is left for trying more lots."""
    if state.patterns.saving_by_more_lots < _WORTH_SAYING:
        return 0.0
    return min(_PROBE_SHARE * state.time_limit, _MOST_PROBE_SECONDS)


def max_lots_notes(state: SearchState, plan: Plan, order: Order, may_probe: bool) -> list[str]:
    problem, max_lots = state.problem, state.max_lots
    if len(problem.products) == 1 and not problem.setups.allowed[0, 0]:
        return []
    notes, is_full = [], len(order) == max_lots
    may_bind = len(order) >= max_lots - 1 or state.patterns.saving_by_more_lots >= _WORTH_SAYING
    if may_bind and may_probe and max_lots < MAX_LOTS:
        notes += _saving_notes(state, order, plan.cost)
    elif is_full:
        notes.append(
            tr("Max lots binds: the plan has all {lots} lots that it allows.", lots=max_lots)
        )
    if len(order) > 0.75 * max_lots:
        notes += _free_run_notes(plan, order)
    return notes


def _saving_notes(state: SearchState, order: Order, cost: float) -> list[str]:
    problem, max_lots, more = state.problem, state.max_lots, more_lots(state)
    if is_tiny(problem, max_lots):
        tried = probe_by_building(problem, more, order)
    else:
        seconds = min(max(_PROBE_SHARE * state.time_limit, 0.3), _MOST_PROBE_SECONDS)
        tried = probe(problem, more, seconds=seconds, moves_per_lot=500, start=order)
    longer = [found for lots, found in tried.found.items() if lots > max_lots]
    cheapest, wheel = min(longer, default=(math.inf, ()))
    if cheapest < cost * (1 - _WORTH_SAYING):
        return [
            tr(
                "Max lots ({most}) binds: more lots would save {saving:.1%} or more. A short "
                "search found a wheel of {lots} lots that costs {cost} a day; raise Max lots "
                "to {lots} or more to get such a plan.",
                most=max_lots,
                saving=math.floor(1000 * (1 - cheapest / cost)) / 1000,
                lots=len(wheel),
                cost=money(cheapest),
            )
        ]
    if len(order) < max_lots or problem.settings.max_lots is None:
        return []
    return [
        tr(
            "The plan has all {lots} lots that Max lots allows, but a short search with up to "
            "{more} found next to nothing to save.",
            lots=max_lots,
            more=more,
        )
    ]


def _free_run_notes(plan: Plan, order: Order) -> list[str]:
    """A run is free if the wheel would have no fewer setups without it."""
    problem, setups, free = plan.problem, plan.problem.setups, []
    for before, now, after, lot in zip(
        order[-1:] + order[:-1], order, order[1:] + order[:1], plan.lots, strict=True
    ):
        adds_nothing = all(
            matrix[before, now] + matrix[now, after] <= matrix[before, after]
            and not (matrix[before, now] and matrix[now, after])
            for matrix in (setups.times, setups.costs)
        )
        if adds_nothing and plan.products[now].frequency > 1 and not problem.products[now].min_lot:
            free.append(lot)
    if not free:
        return []
    names = listed(dict.fromkeys(lot.product for lot in free))
    return [
        tr(
            "Free changeovers let {names} be split into ever more runs, which only Max lots stops; "
            "the smallest is {units} units. Enter a Min lot for them, or the true time of those "
            "changeovers.",
            names=names,
            units=figure(min(lot.quantity for lot in free)),
        )
    ]
