"""The figures that the article prints, and those of an independent QP solver for its problem."""

import pytest

from elsp_xl import evaluate
from elsp_xl.examples.catalogue import example
from tests.support.problems import paper


@pytest.mark.parametrize(
    ("sequence", "level", "printed", "cost", "as_run", "balanced"),
    [
        ("A-C-A-C-B", None, 327_031, 327_026.95, 328_535.24, 327_951.16),
        ("A-C-A-C-B", 0.95, 402_659, 402_654.28, 403_239.57, 402_655.49),
        ("A-C-A-C-B", 1, 442_553, 442_546.90, 442_546.90, 442_546.90),
        ("A-C-B", None, 475_958, 475_957.55, 475_957.55, 475_957.55),
    ],
)
def test_costs(sequence, level, printed, cost, as_run, balanced):
    plan = evaluate(paper().with_service_level(level), sequence)
    other = evaluate(paper(model="balanced").with_service_level(level), sequence)
    found = [plan.cost, plan.cost_as_run, other.cost, other.cost_as_run]
    assert found == pytest.approx([cost, as_run, balanced, balanced], abs=0.01)
    assert plan.cost == pytest.approx(printed, rel=2e-5)


@pytest.mark.parametrize(
    ("attribute", "printed", "within"),
    [
        ("recovery_time", [0.977, 0.9, 2.0, 0.980, 1.6], 0.05),
        ("build_time", [3.3, 3.4, 6.7, 3.7, 3.6], 0.05),
        ("time_in_stock", [7.6, 11.3, 15.5, 12.4, 21.0], 0.06),
        ("time_short", [2.3, 3.0, 4.7, 3.3, 9.0], 0.06),
        ("span", [9.8, 14.3, 20.2, 15.7, 30.0], 0.06),
        ("idle_time", [0, 0.4, 0, 0, 0], 0.005),
        ("quantity", [40_630, 77_717, 83_120, 85_603, 96_630], 10),
        ("backlog", [5_347, 11_348, 10_940, 12_499, 23_996], 3),
        ("peak_stock", [17_824, 43_122, 36_465, 47_498, 55_990], 5),
    ],
)
def test_table_2(attribute, printed, within):
    lots = evaluate(paper(), "A-C-A-C-B").lots
    assert [getattr(lot, attribute) for lot in lots] == pytest.approx(printed, abs=within)


def test_service_levels():
    products = evaluate(paper(), "A-C-A-C-B").products
    assert [round(100 * product.service_level) for product in products] == [77, 70, 79]


def test_the_example_is_the_articles_problem():
    assert example("paper") == paper()


def test_bombergers_common_cycle_has_its_published_cost():
    problem = example("bomberger")
    assert evaluate(problem, problem.names).cost == pytest.approx(41.17, abs=0.005)
