"""Seeded problems that are valid but awkward, with sequences to price on them."""

import os
from dataclasses import replace

import numpy as np

from elsp_xl import Problem, Product, Settings
from elsp_xl.model.sequence import join_neighbours

TRAITS = ("sub-cycles", "zero holding", "dominant", "never", "restarts", "limits", "free changes")


def seeds(usual):
    """Set ELSP_XL_SEEDS to FIRST:END for a long run of the property tests."""
    return range(*map(int, os.environ.get("ELSP_XL_SEEDS", str(usual)).split(":")))


def traits_of(seed):
    """Each trait in turn, and any of the others by chance."""
    rng = np.random.default_rng([seed, 3])
    return {TRAITS[seed % len(TRAITS)], *(trait for trait in TRAITS if rng.random() < 0.25)}


def awkward_problem(seed, count, lots):
    """Limits and a fixed cycle are set near what a wheel of about `lots` lots would need."""
    rng, traits = np.random.default_rng([seed, 4]), traits_of(seed)
    shares = rng.dirichlet(np.ones(count)) + 0.002
    if "dominant" in traits:
        shares[0] += rng.uniform(2, 30)
    loads = shares / shares.sum() * rng.choice([0.05, 0.5, 0.85, 0.98])
    demands, holding = 10 ** rng.uniform(0, 4, count), 10 ** rng.uniform(-3, 0.5, count)
    times, costs = rng.uniform(0.01, 0.4, (count, count)), rng.uniform(5, 500, (count, count))
    times[rng.random(times.shape) < rng.choice([0, 0.5])] = 0
    weight = (holding * demands).sum() * count / lots / 2
    cycle = max(0.2 * lots / (1 - loads.sum()), np.sqrt(250 * lots / weight))
    cycle *= rng.uniform(0.7, 3)
    if "zero holding" in traits:
        holding[1:][rng.random(count - 1) < 0.6] = 0
    if "free changes" in traits:
        free = np.triu(rng.random(times.shape) < 0.5, 1)
        times[free] = costs[free] = 0
    if "never" in traits:
        never, figure = rng.random(times.shape) < 0.2, rng.choice([9999, 99999, 1e9, 1e12])
        for matrix in [[times], [costs], [times, costs]][rng.integers(3)]:
            matrix[never] = figure
    model = ("paper", "balanced")[rng.integers(2)]
    products = [_product(rng, f"P{i + 1}", demands[i], loads[i], holding[i]) for i in range(count)]
    if "limits" in traits:
        products = [_limited(rng, p, cycle * count / lots, model) for p in products]
    absent = np.diag(rng.random(count) < (0.4 if "restarts" in traits else 1))
    times, costs = (np.where(absent, None, matrix).tolist() for matrix in (times, costs))
    fixed = float(cycle) if rng.random() < 0.5 else None
    return Problem(products, times, costs, Settings(model=model, cycle_time=fixed, max_lots=lots))


def awkward_wheel(seed):
    """A problem, and a sequence whose setups fit it."""
    rng = np.random.default_rng([seed, 5])
    count = int(rng.integers(2, 8))
    order = rng.permutation([*range(count), *rng.integers(count, size=rng.integers(0, 9))]).tolist()
    if "sub-cycles" in traits_of(seed):
        order *= int(rng.integers(2, 4))
    problem = awkward_problem(seed, count, len(order))
    order = join_neighbours(problem, order)
    if problem.settings.cycle_time:
        setups = problem.setups.times[np.roll(order, 1), order].sum() / (1 - problem.load)
        cycle = max(problem.settings.cycle_time, setups * rng.choice([1, 1.001, 2]))
        problem = problem.with_settings(cycle_time=min(cycle, 1e15))
    return problem, order


def _product(rng, name, demand, load, holding):
    product = Product(name, demand / load, demand, holding)
    service = rng.choice([None, None, 0.6, 0.9, 0.98])
    if rng.random() < 0.4:
        return replace(product, safety_stock=demand * rng.choice([0, 0, 0.2]))
    backlog = 0 if service and rng.random() < 0.15 else 10 ** rng.uniform(-2.5, 1)
    return replace(product, backlog_cost=backlog, service_level=service)


def _limited(rng, product, span, model):
    lot = product.demand_rate * span
    choices = [{}, {"min_lot": lot * rng.uniform(0.1, 0.9)}, {"max_lot": lot * rng.uniform(1, 3)}]
    choices.append(choices[1] | choices[2])
    if model == "balanced":
        choices.append({"max_stock": lot * rng.uniform(0.6, 2) + (product.safety_stock or 0)})
    return replace(product, **choices[rng.integers(len(choices))])
