from collections import Counter
from itertools import pairwise

import pytest

from elsp_xl import solve
from elsp_xl.model.sequence import first_rotation
from elsp_xl.search import state
from elsp_xl.search.solving import solve_quietly
from tests.support.problems import PAPER_COST, made_up, paper


@pytest.mark.parametrize("seed", range(5))
def test_it_retraces_the_articles_steps_and_keeps_the_best(seed):
    plan = solve(paper(max_lots=None), method="wagner-davis", seed=seed)
    steps = plan.search.steps
    assert [step.lots for step in steps] == [3, 4, 5, 6]
    assert [step.cost for step in steps[:3]] == pytest.approx([475_957.55, 374_030.8, PAPER_COST])
    assert steps[3].cost is None or steps[3].cost > plan.cost
    assert (plan.sequence, plan.lower_bound <= plan.cost) == (tuple("ACACB"), True)


def test_no_sequence_is_priced_twice_in_any_rotation(monkeypatch):
    priced, price = Counter(), state.cost_of

    def counted(problem, order):
        priced[first_rotation(order)] += 1
        return price(problem, order)

    monkeypatch.setattr(state, "cost_of", counted)
    solve_quietly(paper(cycle_time=60, max_lots=8, method="wagner-davis"), 60, None, None)
    assert len(priced) > 10
    assert set(priced.values()) == {1}


def test_each_step_adds_one_lot_to_the_last():
    plan = solve(made_up(2, 6, cycle_time=30), method="wagner-davis", time_limit=60)
    counts = [Counter(step.sequence) for step in plan.search.steps]
    assert [(b - a).total() for a, b in pairwise(counts)] == [1] * 6
    assert plan.cost == pytest.approx(min(step.cost for step in plan.search.steps if step.cost))


def test_least_overload_leads_to_a_sequence_that_fits():
    problem = made_up(4, 7, max_lots=7)
    quickest = solve(problem.with_settings(cycle_time=1000), method="exhaustive")
    setups = sum(lot.setup_time for lot in quickest.lots)
    tight = problem.with_settings(cycle_time=0.8 * setups / (1 - problem.load))
    assert solve(tight, method="wagner-davis").idle_time >= 0


def test_a_search_cut_short_repeats_from_its_record():
    problem = made_up(2, 14, cycle_time=60, method="wagner-davis")
    timed = solve(problem, time_limit=1)
    assert solve(problem, iterations=timed.search.iterations).sequence == timed.sequence
