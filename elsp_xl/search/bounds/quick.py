"""A bound that takes no solver: each product on its own best frequency, with time at a price."""

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.search.frequencies import frequency_ranges, least_per_lot
from elsp_xl.sizing.wheel import safety_stock_cost


def quick_bound(problem: Problem, max_lots: int) -> float:
    setups, cycle = problem.setups, problem.settings.cycle_time
    if len(problem.products) == 1:
        return safety_stock_cost(problem)
    lot_time = least_per_lot(setups.times, setups.allowed)[0]
    lot_cost = least_per_lot(setups.costs, setups.allowed)[0]
    weights = np.array([product.stock_weight for product in problem.products])
    # Any price gives a valid bound, so a wide grid of them will do.
    prices = np.append(0.0, np.geomspace(1e-12, 1e18, 1500))
    per_lot = lot_cost + prices[:, None] * lot_time
    if cycle:
        fewest, most = frequency_ranges(problem, max_lots)
        lots = np.clip(cycle * np.sqrt(weights / np.maximum(per_lot, 1e-200)), fewest, most)
        costs = per_lot * lots / cycle + weights * cycle / lots
    else:
        costs = 2 * np.sqrt(per_lot * weights)
    bounds = costs.sum(axis=1) * (1 - 1e-10) - prices * (1 - problem.load)
    return float(bounds.max()) + safety_stock_cost(problem)
