"""A start from the cheapest changeovers: the assignment of each lot to the next, spacing aside.

It suits problems whose changeovers have no families. With families it falls apart into a small
wheel for each, and no start is given.
"""

import numpy as np
import scipy

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order, join_neighbours
from elsp_xl.search.natural import Pattern
from elsp_xl.sizing.wheel import Floats, Ints

_MOST_NODES, _PRICE_STEPS = 400, 6
# The share of the products that the largest wheel of the assignment must reach.
_LEAST_REACH = 0.8


def circulation(problem: Problem, pattern: Pattern, rng: np.random.Generator) -> Order | None:
    """A wheel with about the pattern's lots, whose setups about fill the time that they may."""
    counts = pattern.frequencies + 1
    if counts.sum() > _MOST_NODES or len(counts) < 4:
        return None
    products = np.repeat(np.arange(len(counts)), counts)
    rank = np.concatenate([np.arange(count) for count in counts])
    weights = np.array([product.stock_weight for product in problem.products])[products]
    # A lot that is assigned to itself is left out, at the cost of the stock that it would save.
    worth = weights * pattern.cycle**2 / (rank * (rank + 1)).clip(1)
    setups, pairs = problem.setups, np.ix_(products, products)
    blur = rng.uniform(0.97, 1.03, setups.times.shape)[pairs]
    times, costs = setups.times[pairs] * blur, setups.costs[pairs] * blur
    never = 1e3 * pattern.cost * pattern.cycle
    worth[rank < pattern.fewest[products]] = never
    free_time, price, step = pattern.cycle * (1 - problem.load), pattern.time_price, 1.5
    for _ in range(_PRICE_STEPS if price else 1):
        links = np.where(setups.allowed[pairs], np.minimum(costs + price * times, never), never)
        np.fill_diagonal(links, worth)
        lots, following = scipy.optimize.linear_sum_assignment(links)
        made = lots != following
        price *= step if times[lots[made], following[made]].sum() > free_time else 1 / step
        step **= 0.6
    changes = np.zeros(setups.times.shape)
    np.add.at(changes, (products[made], products[following[made]]), 1)
    wheel = list(euler_tour(changes, int(products[rng.integers(len(products))]), rng))
    left_out = sorted(set(range(len(counts))) - set(wheel))
    if len(left_out) > (1 - _LEAST_REACH) * len(counts):
        return None
    between = np.where(setups.allowed, setups.costs + price * setups.times, never)
    for product in left_out:
        _insert_cheapest(wheel, product, between)
    return join_neighbours(problem, wheel)


def euler_tour(changes: Floats, first: int, rng: np.random.Generator) -> Order:
    """Hierholzer's walk, which makes every changeover of a balanced graph that it can reach."""
    path, tour, left = [first], [], changes.copy()
    while path:
        if len(choices := np.flatnonzero(left[path[-1]])):
            following = int(choices[rng.integers(len(choices))])
            left[path[-1], following] -= 1
            path.append(following)
        else:
            tour.append(path.pop())
    return tuple(tour[:0:-1]) or (first,)


def _insert_cheapest(wheel: list[int], product: int, links: Floats) -> None:
    after: Ints = np.array(wheel)
    before = np.roll(after, 1)
    detours = links[before, product] + links[product, after] - links[before, after]
    wheel.insert(int(detours.argmin()), product)
