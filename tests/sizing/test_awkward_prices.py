"""A price is the optimum, or it is not given."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from elsp_xl import ElspError, InfeasibleError, InputError, Problem, Product, Settings, evaluate
from elsp_xl.sizing import solvers
from elsp_xl.sizing.full import Unpriced
from elsp_xl.sizing.interior_point import by_interior_point
from elsp_xl.sizing.pricing import cost_of, plan_of
from elsp_xl.sizing.quadratic import Answer
from tests.support.advice import followed
from tests.support.awkward import awkward_wheel, seeds
from tests.support.problems import paper, with_product
from tests.support.reference import cost_at

BALANCED_COST = 327_951.164


def repeated_sub_cycle():
    """Made up. Its idle times can replace each other, which misleads SciPy's nnls."""
    products = [
        Product("A", 40.0285, 10.553, 0.301),
        Product("B", 2620.0, 19.3447, 0.0383, 0.00615, 0.9),
        Product("C", 4052.92, 117.446, 0.0233, 0.158, 0.98),
    ]
    times = [[None, 0.1215, 0.2417], [0, None, 0.1602], [0, 0, None]]
    costs = [[None, 169.57, 335.0], [134.88, None, 292.63], [380.75, 83.35, None]]
    return Problem(products, times, costs, Settings(cycle_time=61.11))


@pytest.mark.parametrize("seed", [*seeds(250), 9810])
def test_an_awkward_sequence_costs_what_an_independent_solver_says(seed, monkeypatch):
    problem, order = awkward_wheel(seed)
    try:
        plan = plan_of(problem, order)
    except InputError as error:
        assert "no cycle is best" in str(error)
        return
    except InfeasibleError as error:
        cycles = [problem.settings.cycle_time or days for days in np.geomspace(0.1, 1e4, 8)]
        assert not any(cost_at(problem, order, days) < math.inf for days in set(cycles))
        for _ in range(3):  # a message names a dozen limits at most
            problem = followed(problem, str(error))
            if cost_of(problem, order) < math.inf:
                return
        pytest.fail(f"the advice does not work: {error}")
    with monkeypatch.context() as patch:
        patch.setattr(solvers, "SOLVERS", (by_interior_point, solvers.by_highs))
        assert cost_of(problem, order) == pytest.approx(plan.cost, rel=3e-7)
    # The reference may not accept a cycle that is at its limits to the last digit.
    shares = [1] if problem.settings.cycle_time else [1, 1 - 1e-8, 1 + 1e-8, 0.9, 0.995, 1.005, 1.1]
    costs = np.array([cost_at(problem, order, plan.cycle_time * share) for share in shares])
    if np.isnan(costs[:3]).any() and not np.isfinite(costs[:3]).any():
        pytest.skip("the reference solver gives up")
    assert plan.cost == pytest.approx(np.nanmin(costs), rel=2e-6)


def test_a_repeated_sub_cycle_gets_its_true_cost():
    assert evaluate(repeated_sub_cycle(), "A-C-B-C-A-C-B-C").cost == pytest.approx(100.132151)


@pytest.mark.parametrize("cycle", [40, None])
def test_a_least_squares_answer_that_is_feasible_but_dear_is_not_taken(cycle, monkeypatch):
    problem = repeated_sub_cycle().with_settings(cycle_time=cycle)
    expected = evaluate(problem, "A-C-B-C").cost
    monkeypatch.setattr("scipy.optimize.nnls", lambda matrix, *_, **__: (np.eye(4)[1], 0.0))
    assert evaluate(problem, "A-C-B-C").cost == pytest.approx(expected)


def gives_up(_):
    return None


def gives_nonsense(programme):
    return Answer(np.full(len(programme.linear), np.nan), np.full(len(programme.sides), np.nan))


def gives_a_dear_answer(programme):
    askew = programme.curvature * np.linspace(1, 1.5, len(programme.curvature))
    return by_interior_point(replace(programme, curvature=askew))


def gives_a_cheap_answer(programme):
    return by_interior_point(replace(programme, sides=0.999 * programme.sides))


@pytest.mark.parametrize(
    "failing", [gives_up, gives_nonsense, gives_a_dear_answer, gives_a_cheap_answer]
)
def test_a_solver_that_fails_is_followed_by_the_next_or_by_no_price(failing, monkeypatch):
    problem = paper(model="balanced")
    for second in solvers.SOLVERS:
        monkeypatch.setattr(solvers, "SOLVERS", (failing, second))
        assert evaluate(problem, "A-C-A-C-B").cost == pytest.approx(BALANCED_COST)
    monkeypatch.setattr(solvers, "SOLVERS", (failing,))
    with pytest.raises(Unpriced, match="no cost is given"):
        evaluate(problem, "A-C-A-C-B")


@pytest.mark.parametrize("max_lot", [None, 130_000, 60_000])
def test_advice_on_a_cycle_that_is_too_short_works(max_lot):
    problem = with_product(paper(), "B", max_lot=max_lot)
    with pytest.raises(ElspError) as refusal:
        evaluate(problem, "A-B-A-C-A-C-B")
    assert bool(re.search("would fit is", str(refusal.value))) == (max_lot != 60_000)
    assert evaluate(followed(problem, str(refusal.value)), "A-B-A-C-A-C-B").cycle_time > 30
