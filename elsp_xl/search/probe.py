"""Short searches on a changed problem, which try a piece of advice before it is given."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from elsp_xl.model.errors import ElspError
from elsp_xl.model.problem import MAX_LOTS, Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.enumeration import enumerate_all, is_tiny
from elsp_xl.search.methods import start_clock
from elsp_xl.search.starts import in_turns
from elsp_xl.search.state import OutOfBudget, Progress, SearchState

_WHEELS_BUILT = 24
# Up to here, a probe takes as many lots as the products would like.
_QUICK_LOTS = 300


def more_lots(state: SearchState) -> int:
    """A Max lots that is worth trying in place of this search's."""
    wanted = min(state.patterns.worth_having, max(_QUICK_LOTS, state.patterns.fewest_lots))
    return min(max(2 * state.max_lots, wanted), MAX_LOTS)


def probe(
    problem: Problem,
    max_lots: int,
    *,
    seconds: float,
    moves_per_lot: int,
    start: Order | None = None,
    progress: Progress | None = None,
) -> SearchState:
    """With no bound. It ends after its moves, so it repeats unless the seconds run out first."""
    state = SearchState(problem, max_lots, progress)
    state.time_limit, state.may_settle = seconds, False
    state.iteration_limit = math.inf
    start_clock(state)
    with suppress(OutOfBudget, ElspError):
        if is_tiny(problem, max_lots):
            enumerate_all(state)
        else:
            from elsp_xl.search.auto import search_auto

            state.iteration_limit = moves_per_lot * max(state.patterns.typical.lots, 100)
            search_auto(state, start)
    return state


def probe_by_building(problem: Problem, max_lots: int, like: Order) -> SearchState:
    """Price wheels that go round in the order of `like`. This needs no compiled code."""
    state = SearchState(problem, max_lots, None)
    with suppress(ElspError):
        for order in dict.fromkeys(built_wheels(state, like)):
            state.offer(order, state.price(order))
    return state


def built_wheels(state: SearchState, like: Order) -> Iterator[Order]:
    rng, top = np.random.default_rng(0), state.patterns.within(state.max_lots)
    for lots in np.geomspace(min(len(like) + 1, top.lots), top.lots, _WHEELS_BUILT):
        pattern = state.patterns.within(lots)
        first = int(rng.integers(len(like)))
        tour = tuple(dict.fromkeys(like[first:] + like[:first]))
        yield in_turns(state.problem, tour, pattern, rng)
        yield in_turns(state.problem, tour, replace(pattern, fewest=pattern.frequencies), rng)
