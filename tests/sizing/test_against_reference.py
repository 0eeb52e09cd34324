"""Both paths against a general QP solver, closed forms and a step-by-step simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest

from elsp_xl import ElspError, Problem, Product, Settings, evaluate
from elsp_xl.sizing.audit import audit
from elsp_xl.sizing.kernel.batch import Kernel
from elsp_xl.sizing.pricing import cost_of, plan_of
from tests.support.problems import KINDS, made_up, made_up_wheel, paper, with_random_limits
from tests.support.reference import cost_at, reference_cost

MODELS = ("paper", "balanced")


@pytest.mark.parametrize("free", [False, True], ids=["fixed", "free"])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("kind", KINDS)
def test_costs_match_the_general_solver(kind, model, free):
    for seed in range(3 if free else 15):
        problem, order = made_up_wheel(seed, kind, model, free)
        expected = pytest.approx(reference_cost(problem, order), rel=1e-6)
        assert plan_of(problem, order).cost == expected
        if model == "paper":
            assert Kernel(problem).costs([order])[0] == expected


@pytest.mark.parametrize("free", [False, True], ids=["fixed", "free"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_kernel_matches_the_numpy_path(kind, free):
    for seed in range(100, 140):
        problem, order = made_up_wheel(seed, kind, "paper", free)
        assert Kernel(problem).costs([order])[0] == pytest.approx(cost_of(problem, order), rel=1e-8)


@pytest.mark.parametrize("model", MODELS)
def test_limits_match_the_general_solver_whether_they_can_be_met_or_not(model):
    outcomes = set()
    for seed in range(60):
        problem, order = made_up_wheel(seed, "plain", model, free=False)
        limited = with_random_limits(problem, order, problem.settings.cycle_time, seed)
        cost = cost_of(limited, order)
        assert cost == pytest.approx(reference_cost(limited, order), rel=1e-6)
        outcomes.add("unmet" if cost == math.inf else cost > cost_of(problem, order) * 1.0001)
    assert outcomes == {"unmet", True, False}


@pytest.mark.parametrize("model", MODELS)
def test_with_limits_a_free_cycle_beats_its_neighbours(model):
    for seed in range(15):
        problem, order = made_up_wheel(seed, "plain", model, free=True)
        limited = with_random_limits(problem, order, plan_of(problem, order).cycle_time, seed)
        if cost_of(limited, order) < math.inf:
            plan = plan_of(limited, order)
            nearby = [cost_at(limited, order, plan.cycle_time * f) for f in (0.98, 1, 1.02)]
            assert plan.cost == pytest.approx(min(nearby), rel=1e-6)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("backlog_cost", [None, 6.0])
def test_one_product_is_the_economic_production_quantity(model, backlog_cost):
    p, d, h, setup_cost = 500.0, 200.0, 2.0, 900.0
    problem = Problem(
        [Product("A", p, d, h, backlog_cost)], [[0.01]], [[setup_cost]], Settings(model=model)
    )
    unit_cost = h * (1 - d / p) * (backlog_cost / (backlog_cost + h) if backlog_cost else 1)
    plan = evaluate(problem, "A")
    assert plan.lots[0].quantity == pytest.approx(math.sqrt(2 * setup_cost * d / unit_cost))
    assert plan.cost == pytest.approx(math.sqrt(2 * setup_cost * d * unit_cost))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(8))
def test_the_common_cycle_has_its_closed_form(seed, model):
    problem = made_up(seed, 6, model=model).with_service_level(1)
    changes = np.roll(range(6), 1), np.arange(6)
    time, cost = problem.setups.times[changes].sum(), problem.setups.costs[changes].sum()
    slope = sum(p.holding_cost * p.demand_rate * (1 - p.load) / 2 for p in problem.products)
    cycle = max(math.sqrt(cost / slope), time / (1 - problem.load))
    assert evaluate(problem, problem.names).cost == pytest.approx(cost / cycle + slope * cycle)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(6))
def test_cost_as_run_and_service_match_a_simulation_in_small_steps(seed, model):
    plan = plan_of(*made_up_wheel(seed, "plain", model, free=False))
    clock = (np.arange(200_000) + 0.5) / 200_000 * plan.cycle_time
    cost = plan.setup_cost
    for product, result in zip(plan.problem.products, plan.products, strict=True):
        lots = [lot for lot in plan.lots if lot.product == product.name]
        made = sum(np.clip(clock - lot.production_start, 0, lot.production_time) for lot in lots)
        stock = result.opening_stock + product.production_rate * made - product.demand_rate * clock
        cost += product.holding_cost * stock.clip(0).mean()
        cost += (product.backlog_cost or 0) * (-stock).clip(0).mean()
        assert (stock > 0).mean() == pytest.approx(result.service_level, abs=1e-3)
        assert result.service_level >= product.promised_service - 1e-7
    assert plan.cost_as_run == pytest.approx(cost, rel=1e-5)


@pytest.mark.parametrize("field", ["idle_time", "quantity", "backlog", "span"])
def test_the_audit_refuses_a_spoilt_plan(field):
    plan = evaluate(paper(model="balanced"), "A-B-A-C-B")
    last = replace(plan.lots[-1], **{field: getattr(plan.lots[-1], field) * 1.01 + 0.01})
    with pytest.raises(ElspError, match="failed its own check"):
        audit(replace(plan, lots=(*plan.lots[:-1], last)))
