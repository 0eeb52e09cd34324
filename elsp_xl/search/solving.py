"""Finds the best sequence. Numba is imported only when a problem is large enough to need it."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from elsp_xl.model.errors import InfeasibleError, InputError
from elsp_xl.model.plan import Plan, Search, Step
from elsp_xl.model.problem import MAX_LOTS, Problem
from elsp_xl.model.sequence import Order, TypedSequence, parse_sequence
from elsp_xl.search.bounds.quick import quick_bound
from elsp_xl.search.bounds.worker import BoundWorker
from elsp_xl.search.enumeration import enumerate_all, is_tiny
from elsp_xl.search.frequencies import frequency_ranges
from elsp_xl.search.no_plan import settle_without_plan
from elsp_xl.search.state import OutOfBudget, Progress, SearchState
from elsp_xl.search.wagner_davis import WagnerDavis
from elsp_xl.sizing.fit import check_problem
from elsp_xl.sizing.pricing import plan_of

# What a search keeps of its time limit when loading the compiled code has eaten into it.
_LEAST_SECONDS = 0.5


def solve(
    problem: Problem,
    *,
    method: str | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    max_lots: int | None = None,
    start: TypedSequence | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Search for the cheapest plan. An argument that is given overrides the problem's setting.

    The plan is never worse than `start`, if that fits `max_lots`. Ctrl-C returns the best plan so
    far. Raises InputError for settings that cannot be used, InfeasibleError if there is no plan.
    """
    given = {"method": method, "time_limit": time_limit, "iterations": iterations}
    given |= {"seed": seed, "max_lots": max_lots}
    if iterations is not None:
        problem = problem.with_settings(time_limit=None)  # a file's limit would spoil a repeat
    problem = problem.with_settings(**{k: v for k, v in given.items() if v is not None})
    own = own_sequence(problem) if start is None else parse_sequence(problem, start)
    state = SearchState(problem, most_lots(problem), progress)
    check_problem(problem)
    frequency_ranges(problem, state.max_lots)
    start_cost, notes = _price_start(state, own)
    state.raise_bound(quick_bound(problem, state.max_lots))
    usable_start = own if own and len(own) <= state.max_lots else None
    stop_reason, steps = _run_method(state, usable_start)
    assert state.best
    plan = plan_of(problem, state.best)
    search = Search(
        method=problem.settings.method,
        lower_bound=plan.cost if state.settled else min(state.lower_bound, plan.cost),
        proven_optimal=state.settled,
        stop_reason=stop_reason,
        max_lots=state.max_lots,
        seed=problem.settings.seed,
        iterations=max(state.iterations, 1),
        seconds=state.seconds,
        start=problem.names_of(own) if own else None,
        start_cost=start_cost,
        steps=tuple(steps),
    )
    common = state.common_cycle_cost if state.common_cycle_cost < math.inf else None
    return replace(plan, search=search, common_cycle_cost=common, notes=(*plan.notes, *notes))


def own_sequence(problem: Problem) -> Order | None:
    """The sequence that the problem's settings hold, if any; a fault in it names its cell."""
    if not problem.settings.sequence:
        return None
    try:
        return parse_sequence(problem, problem.settings.sequence)
    except InputError as error:
        raise problem.input_error(str(error), "settings", "sequence") from None


def most_lots(problem: Problem) -> int:
    count, settings = len(problem.products), problem.settings
    lots = settings.max_lots or count * (4 if settings.method == "auto" else 2)
    if lots < count:
        text = f"max lots is {lots}; each product needs a lot, so enter {count} or more."
        raise problem.input_error(text, "settings", "max_lots")
    if lots > MAX_LOTS:
        text = f"max lots is {lots:,}; the limit is {MAX_LOTS:,}."
        raise problem.input_error(text, "settings", "max_lots")
    return lots


def _price_start(state: SearchState, start: Order | None) -> tuple[float | None, list[str]]:
    if start is None:
        return None, []
    try:
        cost = plan_of(state.problem, start).cost
    except InfeasibleError as error:
        return None, [f"Your own sequence cannot run: {error}"]
    if len(start) > state.max_lots:
        return cost, [f"Your own sequence has {len(start)} lots, more than Max lots allows."]
    state.offer(start, cost)
    return cost, []


def _run_method(state: SearchState, start: Order | None) -> tuple[str, list[Step]]:
    """Leaves a best sequence in `state`, or raises. Returns why it stopped, and any steps."""
    problem, method = state.problem, state.problem.settings.method
    tiny = is_tiny(problem, state.max_lots)
    worker, stop_reason, steps = None, "finished", list[Step]()
    try:
        _start_clock(state)
        if len(problem.products) > 1 and (not tiny or method == "wagner-davis"):
            worker = BoundWorker(state)
        if method == "wagner-davis":
            WagnerDavis(state, steps).search()
        elif tiny:
            enumerate_all(state)
        elif method == "exhaustive":
            from elsp_xl.search.exhaustive import search_exhaustive

            search_exhaustive(state)
        else:
            from elsp_xl.search.auto import search_auto

            search_auto(state, start)
    except OutOfBudget as stop:
        stop_reason = stop.reason
    except KeyboardInterrupt:
        stop_reason = "interrupted"
        if state.best is None:
            raise
    except BaseException:
        stop_reason = "interrupted"
        raise
    finally:
        if worker:
            unfinished = state.best is None or not state.settled
            worker.finish(patient=unfinished and stop_reason != "interrupted")
    if state.best is None:
        settle_without_plan(state, stop_reason, worker.quickest if worker else None)
    return stop_reason, steps


def prepare(problem: Problem, announce: Callable[[str], None]) -> bool:
    """Load the compiled code if the problem needs it. Returns whether it had to be compiled."""
    if is_tiny(problem, most_lots(problem)):
        return False
    from elsp_xl.search.compiling import load_kernels

    return load_kernels(announce)


def _start_clock(state: SearchState) -> None:
    """Compiling is outside the time limit; loading is inside, unless it would leave nothing."""
    if prepare(state.problem, state.announce):
        state.started = time.monotonic()
    state.started += max(state.seconds - max(state.time_limit - _LEAST_SECONDS, 0.0), 0.0)
