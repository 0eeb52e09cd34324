"""Bounds, proofs and refusals on awkward problems, against the price of every sequence."""

import math

import pytest

from elsp_xl import InfeasibleError, InputError, solve
from elsp_xl.search.bounds.quick import quick_bound
from elsp_xl.search.bounds.worker import BoundWorker
from elsp_xl.search.proof.branching import Proof
from elsp_xl.search.state import SearchState
from tests.support.advice import followed, remedies
from tests.support.awkward import awkward_problem, seeds
from tests.support.brute_force import best_cost


def small_problem(seed):
    count = 2 + seed % 3
    return awkward_problem(seed, count, count + 1 + seed // 3 % (6 - count))


def unclipped_bounds(problem, seconds=60):
    """All that the bounds claim, before any is compared with a plan."""
    max_lots = problem.settings.max_lots
    state = SearchState(problem.with_settings(time_limit=seconds), max_lots, None)
    claims = [quick_bound(problem, max_lots)]
    state.best, state.raise_bound = (0,), lambda bound, _: claims.append(bound)
    BoundWorker(state)._work.result()
    return claims


@pytest.mark.parametrize("seed", [*seeds(80), 1254, 1552])
def test_every_claim_holds_against_enumeration(seed):
    problem = small_problem(seed)
    try:
        optimum = best_cost(problem)
    except InputError:
        with pytest.raises(InputError, match="no cycle is best"):
            solve(problem)
        return
    if optimum == math.inf:
        with pytest.raises(InfeasibleError, match="no plan exists") as refusal:
            solve(problem)
        for advice in remedies(str(refusal.value)):
            assert solve(followed(problem, advice), iterations=100_000, time_limit=5).lots
        return
    assert max(unclipped_bounds(problem)) <= optimum * (1 + 1e-7)
    state = SearchState(problem, problem.settings.max_lots, None)
    state.best_cost = optimum * 1.001  # so that a floor which is too high prunes the optimum
    list(Proof(state).slices())
    assert state.best_cost == pytest.approx(optimum, rel=1e-6)
    plan = solve(problem)
    assert (plan.cost, plan.proven_optimal) == (pytest.approx(optimum, rel=1e-6), True)
