"""Restarts, limits, safety stock, and what an infeasible sequence is told."""

import subprocess
import sys
from dataclasses import replace

import pytest

from elsp_xl import Calendar, InfeasibleError, InputError, Problem, Product, Settings, evaluate
from tests.support.problems import paper, with_product
from tests.support.reference import reference_cost


def with_change(problem, source, target, time, cost):
    times, costs = ([list(row) for row in m] for m in (problem.setup_times, problem.setup_costs))
    times[source][target], costs[source][target] = time, cost
    return replace(problem, setup_times=times, setup_costs=costs)


def refusal(problem, sequence, kind=InfeasibleError):
    with pytest.raises(kind) as caught:
        evaluate(problem, sequence)
    return str(caught.value)


def test_an_overload_names_the_load_and_the_heaviest_products():
    text = refusal(with_product(paper(), "A", demand_rate=5460), "A-B-C")
    assert "load is 104%" in text
    assert text.index('"A" 56.9%') < text.index('"C" 29.9%')


def test_setups_that_do_not_fit_name_a_cycle_that_does():
    text = refusal(paper(), "A-B-A-C-A-C-B")
    assert "need 3.68 days, where 2.97 are free" in text
    assert "would fit is 37.2 days" in text
    assert evaluate(paper(cycle_time=37.2), "A-B-A-C-A-C-B").idle_time < 0.01


def test_a_forbidden_changeover_is_named():
    assert 'from "A" to "C"' in refusal(with_change(paper(), 0, 2, None, None), "A-C-B")


def test_neighbouring_lots_are_one_unless_the_diagonal_makes_a_restart():
    assert evaluate(paper(), "A-A-C-B-A").sequence == ("A", "C", "B")
    assert evaluate(with_change(paper(), 0, 0, 0, 0), "A-A-C-B").sequence == ("A", "C", "B")
    restarted = evaluate(with_change(paper(), 0, 0, 0.1, None), "A-A-C-B")
    assert [lot.setup_time for lot in restarted.lots] == [0.33, 0.1, 0.47, 0.82]


def test_a_lone_lot_has_no_setup():
    problem = Problem([Product("A", 10, 4, 1)], settings=Settings(cycle_time=5))
    plan = evaluate(problem, "A-A")
    assert (plan.sequence, plan.setup_cost, plan.cost) == (("A",), 0, pytest.approx(6))
    assert "enter a cycle time" in refusal(problem.with_settings(cycle_time=None), "A", InputError)


def test_with_nothing_to_hold_a_cycle_must_be_given():
    problem = replace(paper(), products=[replace(p, holding_cost=0) for p in paper().products])
    for model in "paper", "balanced":
        plan = evaluate(problem.with_settings(model=model), "A-C-A-C-B")
        assert plan.cost == pytest.approx(130 / 30)
    assert "enter a cycle time" in refusal(
        problem.with_settings(cycle_time=None), "ACB", InputError
    )


def test_safety_stock_is_a_floor_that_is_charged_for():
    plain = with_product(paper(model="balanced"), "B", backlog_cost=None)
    without, held = (
        evaluate(with_product(plain, "B", safety_stock=units), "A-B-C-B") for units in (0, 5000)
    )
    assert held.cost == pytest.approx(without.cost + 6 * 5000)
    assert min(level for _, level in held.products[1].stock_curve) == pytest.approx(5000)
    with pytest.raises(InputError, match="no planned backlog"):
        with_product(paper(), "B", safety_stock=5000)


def test_a_limit_that_binds_is_marked_and_holds_as_run():
    plan = evaluate(with_product(paper(model="balanced"), "B", max_stock=50_000), "A-C-A-C-B")
    assert plan.cost == pytest.approx(reference_cost(plan.problem, (0, 2, 0, 2, 1)))
    assert plan.products[1].peak_stock == pytest.approx(50_000)
    assert [product.binding for product in plan.products] == [(), ("max_stock",), ()]


def test_safety_stock_counts_toward_the_max_stock():
    problem = with_product(paper(model="balanced"), "B", backlog_cost=None, max_stock=48_000)
    assert evaluate(problem, "A-B-C-B").products[1].peak_stock == pytest.approx(45_096.01)
    assert "from 48,000 to 50,100 units" in refusal(
        with_product(problem, "B", safety_stock=5000), "A-B-C-B"
    )


def test_shelf_life_is_scaled_by_the_share_of_days_worked():
    problem = with_product(paper(model="balanced"), "B", shelf_life=14)
    assert evaluate(problem, "A-C-B").products[1].peak_stock == pytest.approx(3221 * 14)
    weekdays = replace(problem, calendar=Calendar())
    assert evaluate(weekdays, "A-C-B").products[1].peak_stock == pytest.approx(3221 * 10)


def test_stock_limits_need_the_balanced_model():
    text = refusal(with_product(paper(), "B", max_stock=1e6), "A-C-B", InputError)
    assert 'max stock of "B" needs the balanced model' in text


def test_a_limit_that_cannot_be_met_is_named_with_what_the_sequence_needs():
    text = refusal(with_product(paper(), "B", max_lot=50_000), "A-C-A-C-B")
    assert 'Raise the max lot of "B" from 50,000 to 96,630 units.' in text


def test_the_suggested_safety_stock_follows_the_longest_gap():
    product = evaluate(with_product(paper(), "B", demand_std_dev=100), "A-C-B").products[1]
    gap = 30 * (1 - 3221 / 18700)
    assert product.suggested_safety_stock == pytest.approx(1.6449 * 100 * gap**0.5, rel=1e-4)


def test_pricing_and_tiny_searches_import_no_numba():
    script = (
        "import sys, elsp_xl; from elsp_xl.examples.catalogue import example;"
        "elsp_xl.solve(example('paper'));"
        "elsp_xl.evaluate(example('bomberger'), example('bomberger').names);"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
