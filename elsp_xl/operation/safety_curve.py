"""A trade-off with its second curve: each wheel's cost with the safety stock that it needs."""

from dataclasses import replace

from elsp_xl.language.messages import tr
from elsp_xl.model.errors import InputError
from elsp_xl.operation.random_run import is_random
from elsp_xl.operation.stress import stress_test
from elsp_xl.search.state import Progress
from elsp_xl.search.tradeoff import Point, Tradeoff

# All points meet the same demand, so shorter runs tell them apart.
_EFFORT = 0.25


def with_second_curve(curve: Tradeoff, progress: Progress | None) -> Tradeoff:
    if curve.over == "service-level" or not is_random(curve.problem):
        return curve
    points = list(curve.points)
    try:
        for done, point in enumerate(points):
            if progress:
                progress(done / len(points), tr("Stress-testing each wheel"))
            points[done] = _stressed(point)
    except KeyboardInterrupt:  # as in a search, what is done is kept
        pass
    return replace(curve, points=tuple(points))


def _stressed(point: Point) -> Point:
    if point.plan is None:
        return point
    try:
        test = stress_test(point.plan, point.plan.problem.settings.seed, _EFFORT)
    except InputError:  # a wheel that cannot be simulated still has its own cost
        return point
    if test.piles_up:
        return point
    return replace(point, cost_with_safety_stock=test.cost_with_safety_stock)
