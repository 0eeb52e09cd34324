"""A quick cost for a changed wheel, which keeps the idle times where they were."""

from elsp_xl.sizing.kernel.compiler import even_cycle, inner
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable


@inner
def likely_cycle(machine: Machine, wheel: Timetable, old: Timetable) -> float:
    """The cycle of a changed wheel, if it is as uneven as the old one."""
    shortest = wheel.setup_time / machine.spare
    if machine.cycle > 0:
        return max(machine.cycle, shortest)
    stock_weight = (old.cost - old.setup_cost / old.cycle) / old.cycle
    return limited_cycle(machine, wheel, stock_weight * wheel.even_weight / old.even_weight)


@inner
def limited_cycle(machine: Machine, wheel: Timetable, stock_weight: float) -> float:
    """The cheapest cycle that the limits allow, or a longer one that the setups need."""
    cycle = even_cycle(machine.cycle, wheel.least_cycle, wheel.setup_cost, stock_weight)
    if machine.cycle == 0:
        cycle = min(cycle, max(wheel.most_cycle, wheel.least_cycle))
    return max(cycle, wheel.setup_time / machine.spare)


@inner
def start_estimate(machine: Machine, wheel: Timetable, scratch: Scratch) -> None:
    """Fit the idle times to `wheel.cycle`, and guess each product's start in the next cycle."""
    had = 0.0
    for k in range(wheel.lots):
        had += wheel.idle[k]
    total_idle = max(wheel.cycle * machine.spare - wheel.setup_time, 0.0)
    if had == 0:
        wheel.idle[0] = had = 1.0
    clock, scale = 0.0, total_idle / had
    for k in range(wheel.lots - 1, -1, -1):
        product = wheel.order[k]
        wheel.idle[k] *= scale
        scratch.gap[k] = wheel.idle[k] + wheel.setup_after[k]
        clock += scratch.gap[k] + machine.load[product] * wheel.span[k]
        scratch.guessed_start[product] = clock
    for i in range(machine.products):
        scratch.guessed_start[i] = (scratch.guessed_start[i] / clock - 1) * wheel.cycle
        scratch.even_span[i] = wheel.cycle / wheel.frequency[i]


@inner
def unevenness(machine: Machine, wheel: Timetable, scratch: Scratch) -> float:
    """Walk the wheel once backward; return what uneven spans add to the cost per day.

    Each call starts from the last one's starts, and so comes closer to the true spans.
    """
    clock = cost = 0.0
    for k in range(wheel.lots - 1, -1, -1):
        product = wheel.order[k]
        next_start = scratch.guessed_start[product]
        span = (clock + (scratch.gap[k] - next_start)) * machine.stretch[product]
        clock = next_start + span
        scratch.guessed_start[product] = clock
        wheel.span[k] = span
        cost += machine.weight[product] * (span - scratch.even_span[product]) ** 2
    scale = wheel.cycle / clock
    for i in range(machine.products):
        scratch.guessed_start[i] = scratch.guessed_start[i] * scale - wheel.cycle
    return cost / wheel.cycle
