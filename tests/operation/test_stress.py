from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import gamma

from elsp_xl import Problem, Product, Settings, evaluate, simulate, tradeoff
from elsp_xl.operation.random_run import RandomRun
from elsp_xl.operation.stress import stress_test
from tests.support.problems import paper, with_product
from tests.support.shop_floor import Floor, small_plant, wheel_of, wheel_orders


def noisy(problem, spread=0.6):
    products = [replace(p, demand_std_dev=spread * p.demand_rate) for p in problem.products]
    return replace(problem, products=products)


def briefly(problem, seed=1):
    return stress_test(wheel_of(problem), seed, effort=0.05)


@pytest.mark.parametrize("model", ["paper", "balanced"])
def test_with_nothing_random_it_gives_back_the_plan(model):
    plan = evaluate(paper(model=model, uptime=0.99), "A-C-A-C-B")
    test = simulate(plan)
    assert test.cost == pytest.approx(plan.cost_as_run)
    rates = [product.service_level for product in plan.products]
    assert [product.fill_rate for product in test.products] == pytest.approx(rates)
    assert "Nothing is random" in test.warnings[0] and not test.safety_stocks


def test_one_product_meets_the_closed_form_of_a_periodic_review():
    """Made at once every 5 days up to 500 + s, it lacks the excess of 5 days' demand over that."""
    product = Product("A", 1e9, 100, 1, demand_std_dev=50)
    plan = evaluate(Problem([product], [[0]], [[10]], Settings(cycle_time=5)), "A")
    found = simulate(plan).products[0]

    def fill_rate(safety_stock):
        return 1 - quad(gamma(5 * 4, scale=25).sf, 500 + safety_stock, 5000)[0] / 500

    assert 0 < found.fill_rate_margin < 0.002
    assert found.fill_rate == pytest.approx(fill_rate(0), abs=1.5 * found.fill_rate_margin)
    assert fill_rate(found.safety_stock_needed) == pytest.approx(0.98, abs=0.001)


def test_it_agrees_with_a_line_run_in_small_steps_on_the_same_demand():
    plan = wheel_of(noisy(small_plant()))
    test = stress_test(plan, 3, effort=0.002)
    days = round(test.days)
    demand = np.column_stack([each.demand[:days] for each in RandomRun(plan, days, 3).ledgers])
    floor = Floor(plan, demand)
    floor.work(wheel_orders(plan), days)
    served = 1 - floor.unserved / demand.sum(axis=0)
    assert [p.fill_rate for p in test.products] == pytest.approx(served, abs=1e-3)
    assert [p.mean_stock for p in test.products] == pytest.approx(floor.held / days, rel=1e-3)


def test_breakdowns_take_their_share_of_the_running_time_in_repairs_of_their_length():
    plan = wheel_of(small_plant(uptime=0.95, mean_repair_time=6))
    switches = np.array(RandomRun(plan, 30_000, 1).ledgers[0].switches)
    running, pauses = np.diff(switches)[::2], np.diff(switches)[1::2]
    assert running.sum() * 3000 == pytest.approx(900 * 30_000, rel=1e-3)
    repairs = pauses[pauses < 2.5]
    assert repairs.mean() == pytest.approx(6 / 24, rel=0.06)
    assert running.sum() / (running.sum() + repairs.sum()) == pytest.approx(0.95, abs=0.004)


def test_the_safety_stock_found_reaches_each_target_and_no_more():
    problem = with_product(noisy(small_plant(fill_rate=0.97)), "B", fill_rate=0.995)
    first = briefly(problem)
    for name, units in first.safety_stocks.items():
        problem = with_product(problem, name, safety_stock=units)
    again = briefly(problem)
    assert [p.target for p in again.products] == [0.97, 0.995, 0.97, 0.97, 0.97, 0.97]
    assert all(0 <= p.fill_rate - p.target < 3e-4 for p in again.products)
    assert again.cost == pytest.approx(first.cost_with_safety_stock, rel=1e-3)


def test_the_same_seed_gives_the_same_figures_and_another_does_not():
    problem = noisy(small_plant(uptime=0.97, mean_repair_time=2))
    assert briefly(problem).products == briefly(problem).products != briefly(problem, 2).products


@pytest.mark.parametrize(
    ("limit", "words", "has_a_cure"),
    [
        ({"max_lot": 300 * 14}, "never catches up", False),
        ({"min_lot": 300 * 14}, "piles up", True),
        ({"max_stock": 4100}, "would peak at", True),
    ],
)
def test_it_warns_of_a_limit_that_is_in_the_way(limit, words, has_a_cure):
    test = briefly(with_product(noisy(small_plant(fill_rate=0.999)), "D", **limit))
    assert [words in text and '"D"' in text for text in test.warnings] == [True]
    assert ("D" in test.safety_stocks) == has_a_cure == bool(test.cost_with_safety_stock)


def test_given_randomness_a_trade_off_gains_each_wheels_cost_with_its_safety_stock():
    problem = paper(max_lots=4)
    assert not any(p.cost_with_safety_stock for p in tradeoff(problem, "lots").points)
    for point in tradeoff(noisy(problem, 0.3), "lots").points:
        alone = simulate(point.plan, seed=5).cost_with_safety_stock
        assert point.cost_with_safety_stock == pytest.approx(alone, rel=0.05)
        assert point.cost_with_safety_stock > point.plan.cost
