from itertools import pairwise

import pytest

from elsp_xl import InfeasibleError, solve, tradeoff
from elsp_xl.search.solving import solve_quietly
from tests.support.problems import PAPER_COST, made_up, paper, with_product


def costs(curve):
    return {point.value: point.plan and point.plan.cost for point in curve.points}


def test_over_service_level():
    found = costs(tradeoff(paper(), "service-level"))
    assert [found[None], found[0.95], found[1]] == pytest.approx(
        [PAPER_COST, 402_654.28, 442_546.9]
    )


def test_over_lots():
    found = costs(tradeoff(paper(), "lots"))
    assert found == pytest.approx({3: 475_957.55, 4: 374_030.8, 5: PAPER_COST, 6: PAPER_COST})


def test_over_cycle_time_each_point_has_its_own_best_sequence():
    curve = tradeoff(paper(), "cycle-time")
    assert curve.shortest_cycle == curve.points[0].value == 16.38  # 1.62 days of setups
    assert len({point.plan.sequence for point in curve.points}) > 2
    assert costs(curve)[30] == pytest.approx(PAPER_COST)
    for cycle, cost in costs(curve).items():
        assert cost == pytest.approx(solve(paper(cycle_time=cycle)).cost)
    with pytest.raises(InfeasibleError):
        solve(paper(cycle_time=16.37))


def test_a_point_with_no_plan_says_why():
    first, second, *_ = tradeoff(with_product(paper(), "A", max_lot=100_000), "lots").points
    assert (first.plan, len(second.plan.lots)) == (None, 4)
    assert "no plan exists" in first.reason


@pytest.mark.parametrize(("over", "sign"), [("lots", -1), ("service-level", 1)])
def test_a_hurried_curve_still_never_bends_the_wrong_way(over, sign):
    found = costs(tradeoff(made_up(3, 12, cycle_time=60), over, time_limit=0.5)).values()
    assert all(sign * (b - a) >= -1e-7 * a for a, b in pairwise(filter(None, found)))


def test_a_point_gets_a_later_points_wheel_if_that_fits_it_and_is_cheaper(monkeypatch):
    def misses_at_five(problem, seconds, start, progress):
        if problem.settings.max_lots == 5:
            problem = problem.with_settings(max_lots=4)
        return solve_quietly(problem, seconds, start, progress)

    monkeypatch.setattr("elsp_xl.search.tradeoff.solve_quietly", misses_at_five)
    found = costs(tradeoff(paper(), "lots"))
    assert found[4] > found[5] == pytest.approx(PAPER_COST)


def test_an_interrupt_before_a_point_has_a_plan_keeps_the_earlier_points(monkeypatch):
    def solve_or_interrupt(problem, *arguments):
        if problem.settings.max_lots == 5:
            raise KeyboardInterrupt
        return solve_quietly(problem, *arguments)

    monkeypatch.setattr("elsp_xl.search.tradeoff.solve_quietly", solve_or_interrupt)
    assert [point.value for point in tradeoff(paper(), "lots").points] == [3, 4]
