"""The compiled price of a sequence under the `paper` model, with limits as penalties."""

import math

import numpy as np

from elsp_xl.sizing.kernel.compiler import compiled, inner
from elsp_xl.sizing.kernel.idle import place_idle
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable
from elsp_xl.sizing.kernel.spans import factorise, solve_spans, tally

_LIMIT_ROUNDS = 4


@compiled
def price_many(
    machine: Machine, wheel: Timetable, scratch: Scratch, orders: np.ndarray, costs: np.ndarray
) -> None:
    """Price each row of `orders`, limits and safety stock aside. Each must fit the machine."""
    wheel.lots = orders.shape[1]
    for row in range(len(orders)):
        for k in range(wheel.lots):
            wheel.order[k], wheel.idle[k] = orders[row, k], 0.0
        tally(machine, wheel)
        costs[row] = price(machine, wheel, scratch, math.inf)


@inner
def price(machine: Machine, wheel: Timetable, scratch: Scratch, cutoff: float) -> float:
    """Time a tallied wheel and return its cost per day, or infinity if that exceeds `cutoff`.

    Breaking a limit by a span's whole length costs `scratch.stiffness` times the cycle's cost;
    zero ignores all limits. Under `balanced`, lots can meet a limit by trading backlog, so a span
    may pass it more cheaply, by up to `scratch.leeway` times its product's pool.
    """
    fixed_cost = wheel.setup_cost
    if machine.cycle == 0 and scratch.stiffness > 0:
        # Where min lots lengthen a free cycle, aim the first timing just below them.
        fixed_cost = max(fixed_cost, 0.98 * wheel.even_weight * wheel.least_cycle**2)
        cutoff = math.inf if fixed_cost > wheel.setup_cost else cutoff
    if machine.cycle == 0 and wheel.setup_time + fixed_cost == 0:
        wheel.cycle = wheel.cost = 0.0
        return 0.0
    factorise(machine, wheel, scratch)
    for k in range(wheel.lots):
        scratch.gap[k] = wheel.setup_after[k]
        # With nothing to hold any timing is as good, but the method needs one to aim for.
        scratch.weight[k] = machine.weight[wheel.order[k]] if wheel.even_weight > 0 else 1e-100
        scratch.target[k] = 0.0
    solve_spans(machine, wheel, scratch, scratch.tight_span)
    wheel.cost = place_idle(machine, wheel, scratch, fixed_cost, cutoff)
    if scratch.stiffness > 0 and wheel.cost <= cutoff:
        _respect_limits(machine, wheel, scratch, scratch.stiffness * wheel.cost * wheel.cycle)
    return wheel.cost


@inner
def _respect_limits(machine: Machine, wheel: Timetable, scratch: Scratch, penalty: float) -> None:
    """Newton's method on the piecewise quadratic cost of the spans."""
    modelled = wheel.cost
    for done in range(_LIMIT_ROUNDS + 1):
        fixed_cost = cost = wheel.setup_cost
        for k in range(wheel.lots):
            product, span = wheel.order[k], wheel.span[k]
            weight, moment, constant = machine.weight[product] + 1e-12 * penalty, 0.0, 0.0
            floor, ceiling = machine.floor[product], machine.ceiling[product]
            leeway = 0.0
            if floor * (1 - 1e-9) <= wheel.cycle / wheel.frequency[product] <= ceiling * (1 + 1e-9):
                leeway = scratch.leeway * machine.pool[product] * wheel.cycle
            edge = min(max(span, floor - leeway), ceiling + leeway)
            if edge != span:
                weight += penalty / edge**2
                moment, constant = penalty / edge, penalty
            knee = min(max(span, floor), machine.knee[product])
            if knee != span:
                weight += machine.knee_weight[product]
                moment += machine.knee_weight[product] * knee
                constant += machine.knee_weight[product] * knee**2
            scratch.weight[k], scratch.target[k] = weight, moment / weight
            fixed_cost += constant - moment**2 / weight
            cost += (weight * span - 2 * moment) * span + constant
        wheel.cost = cost / wheel.cycle
        if done == _LIMIT_ROUNDS or abs(wheel.cost - modelled) <= 1e-6 * modelled:
            return
        modelled = place_idle(machine, wheel, scratch, fixed_cost, math.inf)
