"""Made-up problems of any size, for benchmarks."""

from typing import Any

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.product import Product
from elsp_xl.model.settings import Settings


def plant(count: int, max_lots: int, seed: int = 0, load: float = 0.8) -> Problem:
    """Families from light to dark, skewed demand, and some changeovers forbidden."""
    rng = np.random.default_rng(seed)
    rates = rng.uniform(8000, 16000, count).round(-2)
    shares = rng.lognormal(0, 0.9, count)
    demands = rates * load * shares / shares.sum()
    holding = rng.uniform(0.002, 0.007, count)
    products = [
        Product(f"P{i + 1:03}", rates[i], demands[i], h, h * rng.uniform(6, 20), 0.95)
        for i, h in enumerate(holding)
    ]
    family = np.arange(count) * max(2, round(count**0.5 * 0.9)) // count
    darker = family - family[:, None]
    times = np.select([darker == 0, darker > 0], [0.025, 0.05], 0.12 - 0.02 * darker)
    times *= rng.uniform(0.7, 1.3, times.shape) * min(1, 50 / count)
    costs = times * rng.uniform(2300, 3500, times.shape)
    forbidden = np.eye(count, dtype=bool) | (darker < -1) & (rng.random(times.shape) < 0.4)
    return _problem(products, times, costs, forbidden, Settings(cycle_time=28, max_lots=max_lots))


def article_ranges(count: int, max_lots: int, seed: int = 0, load: float = 0.8) -> Problem:
    """Figures drawn from the article's ranges, where setup time is what limits the plan."""
    rng = np.random.default_rng(seed)
    rates, demands = rng.uniform(5000, 20000, count), rng.uniform(3000, 6000, count)
    rates *= (demands / rates).sum() / load
    products = [
        Product(f"P{i + 1:03}", rates[i], demands[i], rng.uniform(1, 10), rng.uniform(10, 20))
        for i in range(count)
    ]
    times, costs = rng.uniform(0.05, 1, (count, count)), rng.uniform(20, 40, (count, count))
    settings = Settings(cycle_time=30 * max(1, count / 50), max_lots=max_lots)
    return _problem(products, times, costs, np.eye(count, dtype=bool), settings)


def long_tail(count: int, max_lots: int | None, seed: int = 0, load: float = 0.8) -> Problem:
    """A packing line: a few fast movers, a shift as the min lot, and free changes in a family."""
    rng = np.random.default_rng(seed)
    rates, shares = rng.uniform(15_000, 25_000, count).round(-2), 1 / (1 + rng.permutation(count))
    demands = rates * load * shares / shares.sum()
    products = [
        Product(f"P{i + 1:03}", rates[i], demands[i], 0.002, min_lot=rates[i] / 3)
        for i in range(count)
    ]
    family, label = rng.integers(4, size=count), rng.random(count) < 0.15
    hours = np.where(family != family[:, None], 1.5, 0) + np.where(label[:, None] > label, 0.5, 0)
    settings = Settings(model="balanced", max_lots=max_lots)
    return _problem(products, hours / 24, hours * 400, np.eye(count, dtype=bool), settings)


def _problem(
    products: list[Product],
    times: np.ndarray,
    costs: np.ndarray,
    forbidden: np.ndarray,
    settings: Settings,
) -> Problem:
    absent = np.full(times.shape, None)
    matrices = [np.where(forbidden, absent, matrix).tolist() for matrix in (times, costs)]
    return Problem(products, matrices[0], matrices[1], settings)


def several_lines(lines: int, count: int, seed: int = 0, **settings: Any) -> dict[str, Any]:
    """A JSON problem: each product fits two lines or more, and changes in a family are free."""
    rng = np.random.default_rng(seed)
    rates = rng.uniform(12_000, 24_000, (lines, count)).round(-2)
    able = rng.random(rates.shape) < min(0.6, 5 / lines)
    for product in range(count):
        able[rng.choice(lines, 2, replace=False), product] = True
    shares = rng.lognormal(0, 0.7, count)
    demands = 18_000 * np.minimum(0.65 * lines * shares / shares.sum(), 0.5)
    families = rng.integers(max(count // 8, 2), size=count)
    products = [
        {
            "name": f"P{i + 1:03}",
            "family": f"F{families[i] + 1}",
            "demand_rate": round(demands[i]),
            "holding_cost": round(rng.uniform(0.002, 0.008), 4),
            "min_lot": 6000,
        }
        for i in range(count)
    ]
    free = [{"from": f"F{k + 1}", "to": f"F{k + 1}", "time": 0} for k in np.unique(families)]
    return {
        "settings": {"model": "balanced", **settings},
        "products": products,
        "lines": [
            {
                "name": f"Line {k + 1}",
                "rates": {p["name"]: rates[k, i] for i, p in enumerate(products) if able[k, i]},
            }
            for k in range(lines)
        ],
        "changeovers": [{"from": "*", "to": "*", "time": 0.06, "cost": 500}, *free],
    }
