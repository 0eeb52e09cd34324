"""Spans from the gaps between lots, and the price of each gap (docs/methods.md).

Walking the wheel backward, a lot's span follows from when its product next starts. Only those
starts that lie in the next cycle are unknown, so the linear system has a row for each product
with several lots, not for each lot. A lone lot's span is the cycle.
"""

import numpy as np

from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable


@inner
def tally(machine: Machine, wheel: Timetable) -> None:
    """Fill in a wheel's frequencies and setups from its order."""
    for i in range(machine.products):
        wheel.frequency[i] = 0
    time, cost, breaches = 0.0, 0.0, 0
    product = wheel.order[wheel.lots - 1]
    before = np.uint64(wheel.lots - 1)
    for k in range(wheel.lots):
        following = wheel.order[k]
        wheel.frequency[following] += 1
        wheel.setup_after[before] = setup_time = machine.setup_time[product, following]
        time += setup_time
        cost += machine.setup_cost[product, following]
        breaches += machine.forbidden[product, following]
        product, before = following, np.uint64(k)
    even_weight, least_cycle, most_cycle = 0.0, 0.0, np.inf
    for i in range(np.uint64(machine.products)):
        even_weight += machine.weight[i] / np.int32(wheel.frequency[i])
    for i in range(np.uint64(machine.products if machine.has_limits else 0)):
        lots = wheel.frequency[i]
        breaches += max(machine.fewest[i] - lots, lots - machine.most[i], 0)
        least_cycle = max(least_cycle, lots * machine.floor[i])
        most_cycle = min(most_cycle, lots * machine.ceiling[i])
    wheel.setup_time, wheel.setup_cost, wheel.breaches = time, cost, breaches
    wheel.even_weight, wheel.least_cycle, wheel.most_cycle = even_weight, least_cycle, most_cycle


@inner
def factorise(machine: Machine, wheel: Timetable, scratch: Scratch) -> None:
    """Build and LU-factorise the equations that close the wheel on itself."""
    count = 0
    for i in range(machine.products):
        if wheel.frequency[i] > 1:
            scratch.slot[i] = count
            count += 1
    scratch.repeated = count
    scratch.walks += count / 6 + count**3 / wheel.lots / 30
    closure, clock = scratch.closure, scratch.clock
    for row in range(count):
        clock[row] = 0.0
        for column in range(count):
            closure[row, column] = 0.0
        closure[row, row] = -1.0
    for k in range(wheel.lots - 1, -1, -1):
        product = wheel.order[k]
        if wheel.frequency[product] > 1:
            slot, busy = scratch.slot[product], machine.load[product] * machine.stretch[product]
            for column in range(count):
                clock[column] += busy * (clock[column] - closure[slot, column])
                closure[slot, column] = clock[column]
    for row in range(count):
        for column in range(count):
            closure[row, column] -= clock[column]
        closure[row, row] += 1.0
    # An M-matrix, as the load is below one: it needs no pivoting.
    for pivot in range(count):
        inverse = 1 / closure[pivot, pivot]
        for row in range(pivot + 1, count):
            factor = closure[row, pivot] * inverse
            closure[row, pivot] = factor
            for column in range(np.uint64(pivot + 1), np.uint64(count)):
                closure[row, column] -= factor * closure[pivot, column]


@inner
def solve_spans(machine: Machine, wheel: Timetable, scratch: Scratch, spans: np.ndarray) -> None:
    """The spans that `scratch.gap` leads to."""
    count, next_start, closure = scratch.repeated, scratch.next_start, scratch.closure
    scratch.walks += 2 + count**2 / wheel.lots / 10
    cycle = 0.0
    for k in range(wheel.lots):
        cycle += scratch.gap[k] / machine.spare
    for row in range(count):
        next_start[row] = 0.0
    clock = _walk_backward(machine, wheel, scratch, cycle, spans)
    for row in range(count):
        total = next_start[row] - clock
        for column in range(row):
            total -= closure[row, column] * next_start[column]
        next_start[row] = total
    for row in range(count - 1, -1, -1):
        total = next_start[row]
        for column in range(np.uint64(row + 1), np.uint64(count)):
            total -= closure[row, column] * next_start[column]
        next_start[row] = total / closure[row, row]
    _walk_backward(machine, wheel, scratch, cycle, spans)


@inner
def _walk_backward(
    machine: Machine, wheel: Timetable, scratch: Scratch, cycle: float, spans: np.ndarray
) -> float:
    """`scratch.next_start` holds each product's next start, on a clock that runs backward."""
    clock = 0.0
    for k in range(wheel.lots - 1, -1, -1):
        product = wheel.order[k]
        clock += scratch.gap[k]
        if wheel.frequency[product] > 1:
            slot = scratch.slot[product]
            spans[k] = (clock - scratch.next_start[slot]) * machine.stretch[product]
            clock = scratch.next_start[slot] + spans[k]
            scratch.next_start[slot] = clock
        else:
            spans[k] = cycle
            clock += machine.load[product] * cycle
    return clock


@inner
def price_gaps(machine: Machine, wheel: Timetable, scratch: Scratch) -> None:
    """What a day more of each gap costs, given `scratch.span_price`: solve_spans, transposed."""
    count, open_price, closure = scratch.repeated, scratch.open_price, scratch.closure
    for row in range(count):
        open_price[row] = 0.0
    _walk_forward(machine, wheel, scratch)
    for row in range(count):
        open_price[row] /= closure[row, row]
        solved = open_price[row]
        for column in range(np.uint64(row + 1), np.uint64(count)):
            open_price[column] -= closure[row, column] * solved
    for row in range(count - 1, 0, -1):
        solved = open_price[row]
        for column in range(row):
            open_price[column] -= closure[row, column] * solved
    lone_price = _walk_forward(machine, wheel, scratch) / machine.spare
    for k in range(wheel.lots):
        scratch.gap_price[k] += lone_price


@inner
def _walk_forward(machine: Machine, wheel: Timetable, scratch: Scratch) -> float:
    """`scratch.open_price` holds the price of each product's open span. Returns the lone lots'."""
    price = lone_price = 0.0
    for row in range(scratch.repeated):
        price += scratch.open_price[row]
    for k in range(wheel.lots):
        product = wheel.order[k]
        if wheel.frequency[product] > 1:
            slot = scratch.slot[product]
            price -= scratch.open_price[slot]
            own = (scratch.span_price[k] + machine.load[product] * price) * machine.stretch[product]
            scratch.open_price[slot] = own
            price += own
        else:
            lone_price += scratch.span_price[k] + machine.load[product] * price
        scratch.gap_price[k] = price
    return lone_price
