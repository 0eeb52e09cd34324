"""When a search has no plan: the last resort, and whether none exists or time ran out."""

import math

import numpy as np

from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.names import listed
from elsp_xl.model.plan import STOP_REASONS
from elsp_xl.search.bounds.existence import Quickest, quickest_wheel
from elsp_xl.search.state import SearchState
from elsp_xl.sizing.fit import setup_shortage
from elsp_xl.sizing.pricing import cost_of, plan_of
from elsp_xl.sizing.rounding import rounded_up

_SECONDS_TO_EXPLAIN = 0.5


def settle_without_plan(state: SearchState, stop_reason: str, quickest: Quickest | None) -> None:
    """Fall back on the sequence with the least setup time, or raise InfeasibleError."""
    problem = state.problem
    if quickest is None:
        deadline = state.seconds + _SECONDS_TO_EXPLAIN
        quickest = quickest_wheel(problem, state.max_lots, lambda: deadline - state.seconds)
    if quickest.order and problem.settings.method == "auto":
        state.offer(quickest.order, cost_of(problem, quickest.order))
    if state.best is None:
        raise _no_plan_error(state, stop_reason, quickest)


def _no_plan_error(state: SearchState, stop_reason: str, quickest: Quickest) -> InfeasibleError:
    problem = state.problem
    if quickest.setup_time == math.inf:
        return InfeasibleError(f"no plan exists: {_forbidden_reason(state)}")
    if quickest.rules_out(problem):
        need = "the quickest sequence's setups need" if quickest.order else "setups need at least"
        needed, free = setup_shortage(problem, quickest.setup_time)
        cycle = rounded_up(quickest.setup_time / (1 - problem.load))
        return InfeasibleError(
            f"no plan exists: {need} {needed} days, where {free} are free. "
            f"The shortest cycle that would fit is {cycle:g} days."
        )
    if state.settled:
        text = f"no plan exists with at most {state.max_lots} lots."
    else:
        remedy = "Use the method auto" if stop_reason == "finished" else "Search for longer"
        text = f"no plan was found, though one may exist: {STOP_REASONS[stop_reason]}. {remedy}."
    for order in filter(None, [state.nearest_miss, quickest.order]):
        try:
            plan_of(problem, order)
        except InfeasibleError as error:
            return InfeasibleError(f"{text} Of one that was tried: {error}")
    return InfeasibleError(text)


def _forbidden_reason(state: SearchState) -> str:
    names, allowed = state.problem.names, state.problem.setups.allowed.copy()
    allowed[range(len(names)), range(len(names))] = False
    for axis, way in (0, "to"), (1, "from"):
        if stuck := [names[i] for i in np.flatnonzero(~allowed.any(axis))]:
            return f"every changeover {way} {listed(stuck)} is forbidden; allow one."
    return (
        f"the allowed changeovers form no wheel through all products in at most {state.max_lots} "
        "lots; allow more of them or raise Max lots."
    )
