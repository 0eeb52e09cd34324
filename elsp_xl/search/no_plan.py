"""Why a problem has no plan. Each remedy that is named has been tried, and gave a plan."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import scipy

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.errors import ElspError, InfeasibleError
from elsp_xl.model.names import listed
from elsp_xl.model.problem import MAX_LOTS, Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.bounds.existence import Quickest, quickest_wheel
from elsp_xl.search.frequencies import frequency_ranges
from elsp_xl.search.probe import built_wheels, more_lots, probe
from elsp_xl.search.state import Progress, SearchState
from elsp_xl.sizing.advice import (
    SET_CYCLE,
    SHORTEST_CYCLE,
    easings_for,
    fitting_cycle,
    shortest_fitting_cycle,
)
from elsp_xl.sizing.easing import Easing, advice_on
from elsp_xl.sizing.fit import check_problem, setup_shortage
from elsp_xl.sizing.limits import has_limits, limits_of
from elsp_xl.sizing.pricing import cost_of
from elsp_xl.sizing.rounding import rounded_up
from elsp_xl.sizing.wheel import Wheel

_SECONDS_PER_TRY, _SEQUENCES_EASED = 1.0, 10

RAISE_MAX_LOTS = marked("Raise Max lots to {lots}.")
SEARCH_LONGER = marked("Search for longer.")
_UNPROVEN = {
    "time_limit": marked("no plan was found, though one may exist: the time limit was reached."),
    "iterations": marked(
        "no plan was found, though one may exist: the iterations asked for were done."
    ),
    "settled": marked("no plan was found, though one may exist: the search had stopped improving."),
    "finished": marked("no plan was found, though one may exist: the method ran to its end."),
}


class NeedsMoreLots(InfeasibleError):
    """`witness` is a sequence that can run, with more lots than the search allowed."""

    def __init__(self, text: str, witness: Order) -> None:
        super().__init__(text, witness)
        self.witness = witness

    def _text(self) -> str:
        return str(self.args[0])


def any_one_of(remedies: list[str]) -> str:
    head = [tr("Any one of these lines gives a plan:")] if len(remedies) > 1 else []
    return "\n- ".join(head + remedies)


def quickest_soon(problem: Problem, max_lots: int) -> Quickest:
    deadline = time.monotonic() + _SECONDS_PER_TRY
    return quickest_wheel(problem, max_lots, lambda: deadline - time.monotonic())


class Refusal:
    """For a search that ended with no plan, for the `reason` of STOP_REASONS."""

    def __init__(self, state: SearchState, reason: str, quickest: Quickest | None) -> None:
        self._state, self._problem, self._reason = state, state.problem, reason
        self._limited = has_limits(self._problem)
        self._bare = _without_limits(self._problem)
        if self._limited or quickest is None:
            quickest = quickest_soon(self._bare, state.max_lots)
        self._quickest = quickest  # limits aside
        self._cause = self._proven_cause()

    def briefly(self) -> InfeasibleError:
        return InfeasibleError(self._cause or tr(_UNPROVEN[self._reason]))

    def with_remedies(self, progress: Progress | None) -> InfeasibleError:
        problem, cause = self._problem, str(self.briefly())
        if not self._cause and _any_plan(problem, self._state.max_lots, progress):
            is_auto = problem.settings.method == "auto"
            remedy = tr(SEARCH_LONGER) if is_auto else tr("Use the method auto.")
            return InfeasibleError(f"{cause} {remedy}")
        longer = self._longer_wheel(progress)
        remedies = [tr(RAISE_MAX_LOTS, lots=len(longer))] if longer else []
        remedies += [*self._other_cycle(progress), *self._eased_limits()]
        if not (remedies or self._cause):
            remedies = [tr(SEARCH_LONGER)]
        remedies = remedies or list(self._everything_at_once())
        text = f"{cause} {any_one_of(remedies)}".rstrip()
        return NeedsMoreLots(text, longer) if longer else InfeasibleError(text)

    def _proven_cause(self) -> str | None:
        problem, max_lots, quickest = self._problem, self._state.max_lots, self._quickest
        if cause := forbidden_cause(problem):
            return cause
        if quickest.setup_time == math.inf:
            return tr(
                "no plan exists: the allowed changeovers form no wheel through all products in at "
                "most {lots} lots, which is Max lots.",
                lots=max_lots,
            )
        if quickest.rules_out(problem):
            cycle = problem.settings.cycle_time or 0.0
            needed, free = setup_shortage(problem, quickest.setup_time, cycle)
            return tr(
                "no plan exists: at the least, setups need {needed} days, where {free} are free "
                "in a cycle of {cycle:g} days.",
                needed=needed,
                free=free,
                cycle=cycle,
            )
        try:
            frequency_ranges(problem, max_lots)
        except InfeasibleError as error:
            return str(error)
        if self._state.settled:
            limited = [product.name for product in problem.products if limits_of(problem, product)]
            return tr(
                "no plan exists: no wheel of at most {lots} lots meets the limits of "
                "{names} and has time for its setups.",
                lots=max_lots,
                names=listed(limited),
            )
        return None

    def _longer_wheel(self, progress: Progress | None) -> Order | None:
        max_lots = self._state.max_lots
        for lots in sorted({more_lots(self._state), min(8 * max_lots, MAX_LOTS)} - {max_lots}):
            order = _any_plan(self._problem, lots, progress)
            if order and len(order) > max_lots:
                return order
        return None

    def _other_cycle(self, progress: Progress | None) -> Iterator[str]:
        problem, quickest = self._problem, self._quickest
        if problem.settings.cycle_time is None or quickest.setup_time == math.inf:
            return
        if quickest.order and quickest.rules_out(problem):
            cycle = shortest_fitting_cycle(problem, quickest.order)
            if cycle and cycle <= rounded_up(quickest.setup_time / (1 - problem.load) * 1.00001):
                yield tr(SHORTEST_CYCLE, days=cycle)
                return
        order = _any_plan(problem.with_settings(cycle_time=None), self._state.max_lots, progress)
        order = order or quickest.order
        if order and (cycle := fitting_cycle(problem, order)):
            yield tr(SET_CYCLE, days=cycle)

    def _eased_limits(self) -> Iterator[str]:
        state, quickest = self._state, self._quickest.order
        if not self._limited:
            return
        built = list(built_wheels(state, quickest))[::-1] if quickest else []
        orders = dict.fromkeys(filter(None, [state.nearest_miss, quickest, *built]))
        fitting = (order for order in orders if len(order) <= state.max_lots)
        options = filter(None, (easings_for(self._problem, order) for order in fitting))
        if easings := min(islice(options, _SEQUENCES_EASED), key=_size_of, default=None):
            yield advice_on(easings)

    def _everything_at_once(self) -> Iterator[str]:
        """Where no single change will do: all that the quickest sequence needs."""
        problem, max_lots = self._problem, self._state.max_lots
        order = self._quickest.order or quickest_soon(self._bare, MAX_LOTS).order
        if order is None:
            return
        changes = [tr(RAISE_MAX_LOTS, lots=len(order))] if len(order) > max_lots else []
        shortest = Wheel(problem, order).shortest_cycle
        if shortest > (problem.settings.cycle_time or math.inf):
            problem = problem.with_settings(cycle_time=rounded_up(shortest))
            changes.append(tr(SET_CYCLE, days=rounded_up(shortest)))
        if easings := easings_for(problem, order):
            changes.append(advice_on(easings))
        if changes:
            yield " ".join(changes)


def _any_plan(problem: Problem, max_lots: int, progress: Progress | None) -> Order | None:
    """The integer programme comes first: it is often enough, and needs no compiled code."""
    try:
        check_problem(problem)
        quickest = quickest_soon(problem, max_lots)
        if quickest.rules_out(problem):
            return None
        if quickest.order and cost_of(problem, quickest.order) < math.inf:
            return quickest.order
    except ElspError:
        return None
    seconds = _SECONDS_PER_TRY
    return probe(problem, max_lots, seconds=seconds, moves_per_lot=3000, progress=progress).best


def _size_of(easings: list[Easing]) -> float:
    pairs = ((easing.needed, getattr(easing.product, easing.field)) for easing in easings)
    return sum(abs(needed - now) / now for needed, now in pairs)


def _without_limits(problem: Problem) -> Problem:
    products = [
        replace(product, min_lot=None, max_lot=None, max_stock=None, shelf_life=None)
        for product in problem.products
    ]
    return replace(problem, products=products)


def forbidden_cause(problem: Problem) -> str | None:
    allowed = problem.setups.allowed
    groups, group_of = scipy.sparse.csgraph.connected_components(allowed, connection="strong")
    if groups == 1:
        return None
    texts = []
    for group in sorted(range(groups), key=lambda group: (group_of == group).sum()):
        inside = group_of == group
        names = listed(problem.names_of(np.flatnonzero(inside).tolist()))
        if not allowed[np.ix_(~inside, inside)].any():
            texts.append(
                tr(
                    "Every changeover to {names} from the rest is forbidden; allow one.",
                    names=names,
                )
            )
        if not allowed[np.ix_(inside, ~inside)].any():
            texts.append(
                tr(
                    "Every changeover from {names} to the rest is forbidden; allow one.",
                    names=names,
                )
            )
    return " ".join([tr("no plan exists: forbidden changeovers leave no wheel."), texts[0]])
