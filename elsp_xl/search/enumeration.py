"""Lists every sequence of a tiny problem, with no compiled code, so a first run is quick."""

from collections.abc import Iterator

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.state import SearchState
from elsp_xl.sizing.wheel import Wheel, safety_stock_cost

_MOST_WHEELS = 2000


def is_tiny(problem: Problem, max_lots: int, most_wheels: int = _MOST_WHEELS) -> bool:
    if len(problem.products) == 1:
        return True
    # Paths, not closed walks: forbidden changeovers can leave few wheels but many dead ends.
    paths, wheels = np.ones(len(problem.products)), 0.0
    for lots in range(2, max_lots + 1):
        paths = problem.setups.allowed @ paths
        wheels += paths.sum() / lots
        if wheels > most_wheels or lots > 24:
            return False
    return True


def enumerate_all(state: SearchState) -> None:
    problem, count = state.problem, len(state.problem.products)
    floor = safety_stock_cost(problem)
    for order in sorted(_wheels(problem, state.max_lots), key=len):
        if state.best:
            state.check_budget()
        state.iterations += 1
        wheel = Wheel(problem, order)
        promising = not wheel.even_cycle() or wheel.even_cost() + floor < state.cutoff
        if promising or len(order) == count:
            state.offer(order, state.price(order))
    state.account_for(state.best_cost)


def _wheels(problem: Problem, max_lots: int) -> Iterator[Order]:
    """Each sequence in its first rotation, by the Fredricksen-Kessler-Maiorana rule."""
    allowed, count = problem.setups.allowed, len(problem.products)
    stack: list[tuple[Order, int]] = [((0,), 1)]
    while stack:
        order, period = stack.pop()
        closes = allowed[order[-1], 0] or len(order) == 1
        if closes and len(order) % period == 0 and len(set(order)) == count:
            yield order
        if len(order) < max_lots:
            stack += [
                ((*order, product), period if product == order[-period] else len(order) + 1)
                for product in reversed(range(order[-period], count))
                if allowed[order[-1], product]
            ]
