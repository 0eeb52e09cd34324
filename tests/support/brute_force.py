"""The best plan of a small problem, by pricing every sequence."""

import math
from itertools import product

from elsp_xl.sizing.pricing import cost_of


def best_cost(problem):
    count, allowed, best = len(problem.products), problem.setups.allowed, math.inf
    for size in range(count, problem.settings.max_lots + 1):
        for rest in product(range(count), repeat=size - 1):
            order = (0, *rest)
            if len(set(order)) < count or any(order[k:] + order[:k] < order for k in range(size)):
                continue
            if all(allowed[order[k - 1], order[k]] for k in range(size)):
                best = min(best, cost_of(problem, order))
    return best
