"""Advice for a sequence whose setups do not fit the cycle, tried before it is given."""

from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.sizing.easing import advice_on, cycle_range, least_easing
from elsp_xl.sizing.limits import has_limits
from elsp_xl.sizing.programme import Programme
from elsp_xl.sizing.rounding import rounded_up
from elsp_xl.sizing.wheel import Wheel


def shortest_fitting_cycle(problem: Problem, order: Order) -> float | None:
    """The shortest cycle, rounded up, in which the sequence meets all limits; None if none."""
    wheel = Wheel(problem.with_settings(cycle_time=None), order)
    if not has_limits(problem):
        return rounded_up(wheel.shortest_cycle) if wheel.shortest_cycle else None
    if not wheel.least_cycle or not (cycles := cycle_range(Programme(wheel))):
        return None
    shortest = max(cycles[0], wheel.least_cycle)
    roundings = (rounded_up(shortest, digits) for digits in range(4, 13))
    return next((days for days in roundings if days <= cycles[1] * (1 + 1e-10)), None)


def with_cycle_advice(error: InfeasibleError, problem: Problem, order: Order) -> InfeasibleError:
    if cycle := shortest_fitting_cycle(problem, order):
        return InfeasibleError(f"{error} The shortest cycle that would fit is {cycle:.12g} days.")
    cycle = rounded_up(Wheel(problem, order).shortest_cycle)
    easings = least_easing(Programme(Wheel(problem.with_settings(cycle_time=cycle), order)))
    advice = f"No cycle lets it meet the limits too. Set Cycle time to {cycle:.12g} days."
    return InfeasibleError(f"{error} {advice} {advice_on(easings)}")
