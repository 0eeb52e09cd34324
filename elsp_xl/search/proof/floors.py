"""Lower bounds on a sequence's cost from its `paper` timing. They hold even if that is not best."""

import math

from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable
from elsp_xl.sizing.kernel.spans import price_gaps


@inner
def paper_floor(machine: Machine, wheel: Timetable, scratch: Scratch) -> float:
    """For a wheel just priced: the cost's tangent plane, at its lowest."""
    price_gaps(machine, wheel, scratch)
    lowest, stock_cost, setups_price = math.inf, 0.0, 0.0
    for k in range(wheel.lots):
        lowest = min(lowest, scratch.gap_price[k])
        stock_cost += scratch.span_price[k] * wheel.span[k]
        setups_price += scratch.gap_price[k] * wheel.setup_after[k]
    per_day = 2 * lowest * machine.spare
    per_cycle = wheel.setup_cost - stock_cost + 2 * (setups_price - lowest * wheel.setup_time)
    if machine.cycle > 0:
        return per_day + per_cycle / machine.cycle
    shortest = max(wheel.setup_time / machine.spare, wheel.setup_cost / wheel.cost)
    return per_day + min(per_cycle / shortest, per_cycle * wheel.even_weight / wheel.cost)


@inner
def balanced_floor(machine: Machine, wheel: Timetable, scratch: Scratch) -> float:
    """For a wheel just priced. The Lagrangian is derived in docs/methods.md."""
    price_gaps(machine, wheel, scratch)
    mean_price, last_multiplier = scratch.mean_price, scratch.last_multiplier
    for i in range(machine.products):
        mean_price[i] = 0.0
    lowest = math.inf
    for k in range(wheel.lots):
        product = wheel.order[k]
        mean_price[product] += scratch.span_price[k] / wheel.frequency[product]
        last_multiplier[product] = _multiplier(machine, wheel, scratch, k)
        lowest = min(lowest, scratch.gap_price[k])
    gain, gain_per_day, give = 0.0, lowest * machine.spare, 0.0
    for i in range(machine.products):
        gain_per_day -= mean_price[i]
    for k in range(wheel.lots):
        product, multiplier = wheel.order[k], _multiplier(machine, wheel, scratch, k)
        gain += (scratch.gap_price[k] - lowest) * wheel.setup_after[k]
        on_stock = mean_price[product] - scratch.span_price[k]
        on_backlog = on_stock + (multiplier - last_multiplier[product]) / machine.stretch[product]
        last_multiplier[product] = multiplier
        if on_stock:
            give += 2 * on_stock**2 / machine.holding_weight[product]
        if on_backlog:
            give += 2 * on_backlog**2 / machine.backlog_weight[product]
    # Keeps rounding in a perfectly even wheel from passing for a gain.
    give += 1e-12 * wheel.cycle**2 * wheel.even_weight + 1e-300

    least = math.inf
    for active in 0.0, 1 / give:
        fixed = wheel.setup_cost + active * gain**2
        best = math.sqrt(fixed / (wheel.even_weight + active * gain_per_day**2))
        cycle = machine.cycle or max(best, wheel.setup_time / machine.spare)
        uneven = max(gain + gain_per_day * cycle, 0.0) ** 2 / give
        least = min(least, (wheel.setup_cost + uneven) / cycle + cycle * wheel.even_weight)
    return least


@inner
def _multiplier(machine: Machine, wheel: Timetable, scratch: Scratch, lot: int) -> float:
    return scratch.span_price[lot] + machine.load[wheel.order[lot]] * scratch.gap_price[lot]
