"""Proofs and bounds against the price of every sequence."""

import functools
import math

import numpy as np
import pytest

from elsp_xl import InfeasibleError, solve
from elsp_xl.search.bounds.quick import quick_bound
from elsp_xl.search.bounds.worker import BoundWorker
from elsp_xl.search.enumeration import is_tiny
from elsp_xl.search.proof.branching import Proof
from elsp_xl.search.state import SearchState
from tests.support.brute_force import best_cost
from tests.support.problems import KINDS, made_up, with_random_limits

SEEDS = range(36)


@functools.cache
def case(seed):
    """Every mix of model, cycle and limits, with some changeovers forbidden."""
    model, cycle = ("paper", "balanced")[seed % 2], (None, 2.5, 8)[seed // 2 % 3]
    kind = KINDS[seed // 6 % len(KINDS)]
    problem = made_up(seed, 4, kind, forbidden=0.15, model=model, cycle_time=cycle, max_lots=7)
    if seed % 5 == 0:
        problem = with_random_limits(problem, (0, 1, 2, 3, 0, 1), cycle or 4, seed)
    return problem, best_cost(problem)


def solved_cost(problem, **options):
    try:
        plan = solve(problem, **options)
    except InfeasibleError as error:
        assert "no plan exists" in str(error)
        return math.inf
    assert plan.proven_optimal
    return plan.cost


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("compiled", [False, True], ids=["enumerated", "compiled"])
@pytest.mark.parametrize("method", ["auto", "exhaustive"])
def test_small_problems_are_proven_optimal(seed, compiled, method, monkeypatch):
    problem, expected = case(seed)
    assert is_tiny(problem, 7)
    if compiled:
        monkeypatch.setattr("elsp_xl.search.methods.is_tiny", lambda *_: False)
    assert solved_cost(problem, method=method, time_limit=60) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_branch_and_bound_finds_the_optimum_unaided(seed):
    problem, expected = case(seed)
    if expected < math.inf:
        state = SearchState(problem, 7, None)
        state.best_cost = expected * 1.001  # so that a bound which is too high prunes the optimum
        list(Proof(state).slices())
        assert state.best_cost == pytest.approx(expected, rel=1e-6)


def test_no_bound_exceeds_the_optimum_and_the_graph_bound_is_the_tighter():
    ratios = []
    for problem, optimum in map(case, SEEDS):
        if optimum < math.inf:
            state = SearchState(problem.with_settings(time_limit=60), 7, None)
            state.best, state.best_cost = (0, 1, 2, 3), math.inf
            BoundWorker(state)._work.result()
            ratios.append([quick_bound(problem, 7) / optimum, state.lower_bound / optimum])
    assert np.max(ratios) <= 1 + 1e-7
    quick, graph = np.mean(ratios, axis=0)
    assert len(ratios) > 20
    assert quick < 0.95 < graph
