"""The cost of a draft timetable, in which a product's lots all take equally long.

It needs no linear system, and its idle times move only between stages. On a long wheel that is
hundreds of times faster than the exact price, and close to it (docs/methods.md).
"""

import math

import numpy as np

from elsp_xl.search.annealing.estimate import limited_cycle
from elsp_xl.search.annealing.run import Run
from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable


@inner
def draft_cycle(machine: Machine, run: Run, wheel: Timetable) -> float:
    return limited_cycle(machine, wheel, run.roughness * wheel.even_weight)


@inner
def draft_cost(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> float:
    """Set the spans that `wheel.cycle` and the shares of idle time give; return the cost."""
    idle_scale = max(wheel.cycle * machine.spare - wheel.setup_time, 0.0) / _total_idle(wheel)
    for i in range(machine.products):
        scratch.run_time[i] = machine.load[i] * wheel.cycle / np.int32(wheel.frequency[i])
    clock = 0.0
    for done in range(wheel.lots):
        k = np.uint64(wheel.lots - 1 - done)
        product = wheel.order[k]
        clock += wheel.setup_after[k] + idle_scale * wheel.idle[k] + scratch.run_time[product]
        scratch.start[k] = scratch.guessed_start[product] = clock
    for i in range(machine.products):
        scratch.guessed_start[i] -= clock
    cost = wheel.setup_cost
    for done in range(wheel.lots):
        k = np.uint64(wheel.lots - 1 - done)
        product = wheel.order[k]
        away = scratch.start[k] - scratch.guessed_start[product] - scratch.run_time[product]
        scratch.guessed_start[product] = scratch.start[k]
        span = wheel.span[k] = away * machine.stretch[product]
        cost += machine.weight[product] * span**2
        if scratch.stiffness > 0:
            breach = max(run.floor[product] - span, span - run.ceiling[product], 0.0)
            cost += run.breach_weight[product] * breach**2
            cost += machine.knee_weight[product] * max(span - machine.knee[product], 0.0) ** 2
    return cost / wheel.cycle


@inner
def refresh_draft(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> None:
    """Between stages: weigh the limits, and fit the cycle and the idle times to the sequence."""
    wheel.cycle = draft_cycle(machine, run, wheel)
    if wheel.cycle < 1e-200:  # nothing keeps the cycle from shrinking to nothing
        wheel.cost = 0.0
        return
    if scratch.stiffness > 0:
        _weigh_limits(machine, run, wheel, scratch)
    mean_idle = _total_idle(wheel) / wheel.lots
    for k in range(wheel.lots):  # a little everywhere, so that it can grow anywhere
        wheel.idle[k] = wheel.idle[k] / mean_idle + 0.01
    wheel.cost = draft_cost(machine, run, wheel, scratch)
    if wheel.even_weight > 0:
        stock_cost = wheel.cost - wheel.setup_cost / wheel.cycle
        run.roughness = min(stock_cost / (wheel.cycle * wheel.even_weight), 3.0)
    if wheel.cycle * machine.spare > wheel.setup_time:
        _shift_idle(machine, run, wheel, scratch)
    _fit_idle(machine, wheel)


@inner
def _weigh_limits(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> None:
    """As `price` does, but for a weight that does not depend on which limit is broken."""
    cycle_cost = wheel.setup_cost + wheel.cycle**2 * wheel.even_weight
    for i in range(machine.products):
        leeway = scratch.leeway * machine.pool[i] * wheel.cycle
        run.floor[i], run.ceiling[i] = machine.floor[i] - leeway, machine.ceiling[i] + leeway
        run.breach_weight[i] = scratch.stiffness * cycle_cost * wheel.frequency[i] / wheel.cycle**2


@inner
def _shift_idle(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> None:
    """One step of mirror descent: idle time grows where it costs less, by a stride that adapts."""
    for i in range(machine.products):
        scratch.open_price[i] = 0.0
    price = 0.0
    for _ in range(2):  # the first lap finds the spans that are open at the start
        for k in range(wheel.lots):
            product, span = wheel.order[k], wheel.span[k]
            slope = machine.weight[product] * span
            if scratch.stiffness > 0:
                allowed = min(max(span, run.floor[product]), run.ceiling[product])
                slope += run.breach_weight[product] * (span - allowed)
                slope += machine.knee_weight[product] * max(span - machine.knee[product], 0.0)
            slope *= machine.stretch[product]
            scratch.gap_price[k] = price = price + slope - scratch.open_price[product]
            scratch.open_price[product] = slope
    lowest = math.inf
    for k in range(wheel.lots):
        lowest = min(lowest, scratch.gap_price[k])
    for k in range(wheel.lots):
        scratch.trial[k] = wheel.idle[k]
        excess = (scratch.gap_price[k] - lowest) / wheel.cost
        wheel.idle[k] /= 1 + run.stride * excess
    cost = draft_cost(machine, run, wheel, scratch)
    if cost < wheel.cost:
        wheel.cost, run.stride = cost, min(1.3 * run.stride, 1e3)
        return
    run.stride = max(0.5 * run.stride, 1e-3)
    for k in range(wheel.lots):
        wheel.idle[k] = scratch.trial[k]
    draft_cost(machine, run, wheel, scratch)


@inner
def _total_idle(wheel: Timetable) -> float:
    total = 1e-290  # never zero, so that it can be divided by
    for k in range(wheel.lots):
        total += wheel.idle[k]
    return total


@inner
def _fit_idle(machine: Machine, wheel: Timetable) -> None:
    """Turn the shares into days, which moves use; a trace is left, to keep the shares."""
    had = _total_idle(wheel)
    days = max(wheel.cycle * machine.spare - wheel.setup_time, 1e-9 * wheel.cycle)
    for k in range(wheel.lots):
        wheel.idle[k] *= days / had
