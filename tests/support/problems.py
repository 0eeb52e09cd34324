"""Problems for tests: the article's, and seeded made-up ones."""

from dataclasses import replace

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.product import Product
from elsp_xl.model.sequence import join_neighbours
from elsp_xl.model.settings import Settings

PAPER_COST = 327_026.9465
KINDS = ("plain", "ties", "no idle", "wide rates", "zero holding", "instant changeovers")


def paper(**settings):
    return Problem(
        [
            Product("A", 9600, 4125, 3, 10),
            Product("B", 18700, 3221, 6, 14),
            Product("C", 18200, 5444, 5, 19),
        ],
        [[None, 0.78, 0.47], [0.33, None, 0.66], [0.48, 0.82, None]],
        [[None, 32, 21], [25, None, 40], [26, 37, None]],
        Settings(**{"cycle_time": 30, "max_lots": 6, **settings}),
    )


def with_product(problem, name, **changes):
    products = [replace(p, **changes) if p.name == name else p for p in problem.products]
    return replace(problem, products=products)


def renamed(problem, names):
    products = [replace(p, name=name) for p, name in zip(problem.products, names, strict=True)]
    return replace(problem, products=products)


def made_up(seed, count, kind="plain", forbidden=0.0, **settings):
    rng = np.random.default_rng(seed)
    loads = rng.dirichlet(np.full(count, 2.0)) * rng.uniform(0.3, 0.97)
    demands = 10 ** rng.uniform(*((-3, 6) if kind == "wide rates" else (1, 2.5)), count)
    holding = rng.uniform(0.1, 3, count)
    times, costs = rng.uniform(0.02, 0.3, (count, count)), rng.uniform(0, 400, (count, count))
    if kind == "ties":
        loads[:], demands[:], holding[:], times[:], costs[:] = 0.8 / count, 100, 1, 0.1, 50
    if kind == "zero holding":
        holding[1:][rng.random(count - 1) < 0.6] = 0
    if kind == "instant changeovers":
        times[rng.random(times.shape) < 0.6] = 0
    products = [
        Product(
            f"P{i + 1}",
            demands[i] / loads[i],
            demands[i],
            holding[i],
            None if rng.random() < 0.25 else 4 if kind == "ties" else rng.uniform(0.5, 15),
            rng.choice([None, None, 0.6, 0.95, 1]),
        )
        for i in range(count)
    ]
    absent = rng.random((count, count)) < forbidden
    np.fill_diagonal(absent, rng.random(count) < (0.8 if count > 1 else 0))
    times, costs = (np.where(absent, None, matrix).tolist() for matrix in (times, costs))
    return Problem(products, times, costs, Settings(**settings))


def made_up_wheel(seed, kind, model, free):
    """A problem and a sequence that fits it."""
    rng = np.random.default_rng([seed, 1])
    count = int(rng.integers(1, 8))
    problem = made_up(seed, count, kind, model=model)
    lots = [*range(count), *rng.integers(count, size=rng.integers(0, 14))]
    order = join_neighbours(problem, rng.permutation(lots).tolist())
    if not free:
        setups = problem.setups.times[np.roll(order, 1), order].sum()
        room = 1 if kind == "no idle" else rng.uniform(1, 4)
        problem = problem.with_settings(cycle_time=room * setups / (1 - problem.load) or 5)
    return problem, order


def with_random_limits(problem, order, cycle, seed):
    """Limits near the average lot, so that some bind and some cannot be met."""
    rng = np.random.default_rng([seed, 2])
    for i, product in enumerate(problem.products):
        lot = product.demand_rate * cycle / order.count(i)
        choices = [{}, {}, {"min_lot": lot * rng.uniform(0.3, 1)}]
        choices.append({"max_lot": lot * rng.uniform(1, 2)})
        if problem.settings.model == "balanced":
            choices.append({"max_stock": lot * rng.uniform(0.5, 1.5)})
        problem = with_product(problem, product.name, **choices[rng.integers(len(choices))])
    return problem
