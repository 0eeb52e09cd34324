"""Places the idle time: an active-set method for min Σ weight·(span − target)² (docs/methods.md).

The lots that may be followed by idle time are the `rests`. The method keeps a Cholesky factor of
their effect on the spans, and adds the rest that pays most until none does.
"""

import math

from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable
from elsp_xl.sizing.kernel.spans import price_gaps, solve_spans


@inner
def place_idle(
    machine: Machine, wheel: Timetable, scratch: Scratch, fixed_cost: float, cutoff: float
) -> float:
    """Set the wheel's idle times, spans and cycle, starting from the idle times that it has.

    Returns the cost per day, with `fixed_cost` per cycle, or infinity once that must exceed
    `cutoff`.
    """
    total_idle = max(machine.cycle * machine.spare - wheel.setup_time, 0.0)
    can_rest = total_idle > 0 or machine.cycle == 0
    tight_cost = fixed_cost
    for k in range(wheel.lots):
        tight_cost += scratch.weight[k] * (scratch.tight_span[k] - scratch.target[k]) ** 2
    _start_rests(machine, wheel, scratch, total_idle, can_rest)
    day_price, entered, cost = 0.0, -1, math.inf
    for _ in range(10 * wheel.lots):
        if can_rest:
            day_price = _settle(machine, wheel, scratch, total_idle, tight_cost)
        cost = fixed_cost + _update_spans(machine, wheel, scratch)
        if not can_rest or (entered >= 0 and wheel.idle[entered] == 0):
            break
        price_gaps(machine, wheel, scratch)
        scratch.walks += 2 + scratch.resting / 8
        entered, paid = 0, 0.0
        for k in range(wheel.lots):
            paid += scratch.gap_price[k] * wheel.idle[k]
            if scratch.gap_price[k] < scratch.gap_price[entered]:
                entered = k
        gain = 2 * (day_price - scratch.gap_price[entered])
        most_saved = 2 * (paid - scratch.gap_price[entered] * total_idle)
        if machine.cycle > 0 and cost - most_saved > cutoff * wheel.cycle:
            return math.inf
        if gain * wheel.cycle * machine.spare <= 1e-10 * cost:
            break
        if not _add_rest(machine, wheel, scratch, entered):
            break
    return cost / wheel.cycle


@inner
def _start_rests(
    machine: Machine, wheel: Timetable, scratch: Scratch, total_idle: float, can_rest: bool
) -> None:
    scratch.resting, kept = 0, 0.0
    for k in range(wheel.lots):
        if not (can_rest and wheel.idle[k] > 0 and _add_rest(machine, wheel, scratch, k)):
            wheel.idle[k] = 0.0
        kept += wheel.idle[k]
    if can_rest and kept == 0:
        _add_rest(machine, wheel, scratch, 0)
        wheel.idle[0] = total_idle
    elif can_rest and machine.cycle > 0:
        for k in range(wheel.lots):
            wheel.idle[k] *= total_idle / kept


@inner
def _update_spans(machine: Machine, wheel: Timetable, scratch: Scratch) -> float:
    busy = wheel.setup_time
    for k in range(wheel.lots):
        wheel.span[k] = scratch.tight_span[k]
        busy += wheel.idle[k]
    wheel.cycle = busy / machine.spare
    for row in range(scratch.resting):
        lot = scratch.rests[row]
        idle = wheel.idle[lot]
        for k in range(wheel.lots):
            wheel.span[k] += idle * scratch.response[lot, k]
    cost = 0.0
    for k in range(wheel.lots):
        miss = wheel.span[k] - scratch.target[k]
        scratch.span_price[k] = scratch.weight[k] * miss
        cost += scratch.span_price[k] * miss
    return cost


@inner
def _add_rest(machine: Machine, wheel: Timetable, scratch: Scratch, lot: int) -> bool:
    """Allow idle time after `lot`, unless the present rests can do all that it could."""
    for k in range(wheel.lots):
        scratch.gap[k] = 0.0
    scratch.gap[lot] = 1.0
    solve_spans(machine, wheel, scratch, scratch.response[lot])
    own = pull = 0.0
    for k in range(wheel.lots):
        scratch.trial[k] = scratch.weight[k] * scratch.response[lot, k]
        own += scratch.trial[k] * scratch.response[lot, k]
        pull += scratch.trial[k] * (scratch.tight_span[k] - scratch.target[k])
    last, cholesky = scratch.resting, scratch.cholesky
    scratch.walks += last / 8
    rest, unit = own, 1.0
    for row in range(last):
        other, overlap = scratch.rests[row], 0.0
        for k in range(wheel.lots):
            overlap += scratch.trial[k] * scratch.response[other, k]
        for column in range(row):
            overlap -= cholesky[row, column] * cholesky[last, column]
        entry = overlap / cholesky[row, row]
        cholesky[last, row] = entry
        rest -= entry**2
        pull -= entry * scratch.pull[row]
        unit -= entry * scratch.unit[row]
    if not rest > 1e-13 * own:
        return False
    root = math.sqrt(rest)
    cholesky[last, last], scratch.pull[last], scratch.unit[last] = root, pull / root, unit / root
    scratch.rests[last] = lot
    scratch.resting += 1
    return True


@inner
def _drop_rest(scratch: Scratch, dropped: int) -> None:
    scratch.resting -= 1
    cholesky, pull, unit = scratch.cholesky, scratch.pull, scratch.unit
    for row in range(dropped, scratch.resting):
        scratch.rests[row] = scratch.rests[row + 1]
        for column in range(row + 2):
            cholesky[row, column] = cholesky[row + 1, column]
    # Givens rotations make the factor triangular again.
    for j in range(dropped, scratch.resting):
        length = math.sqrt(cholesky[j, j] ** 2 + cholesky[j, j + 1] ** 2)
        cos, sin = cholesky[j, j] / length, cholesky[j, j + 1] / length
        for row in range(j, scratch.resting):
            left, right = cholesky[row, j], cholesky[row, j + 1]
            cholesky[row, j] = cos * left + sin * right
            cholesky[row, j + 1] = cos * right - sin * left
        pull[j], pull[j + 1] = cos * pull[j] + sin * pull[j + 1], cos * pull[j + 1] - sin * pull[j]
        unit[j], unit[j + 1] = cos * unit[j] + sin * unit[j + 1], cos * unit[j + 1] - sin * unit[j]


@inner
def _settle(
    machine: Machine, wheel: Timetable, scratch: Scratch, total_idle: float, tight_cost: float
) -> float:
    """Move to the best idle times at the rests, dropping each that would turn negative."""
    while True:
        day_price = _best_at_rests(machine, wheel, scratch, total_idle, tight_cost)
        step, blocking = 1.0, -1
        for row in range(scratch.resting):
            idle = wheel.idle[scratch.rests[row]]
            if scratch.trial[row] < 0 and idle <= step * (idle - scratch.trial[row]):
                step, blocking = idle / (idle - scratch.trial[row]), row
        for row in range(scratch.resting):
            lot = scratch.rests[row]
            wheel.idle[lot] = max((1 - step) * wheel.idle[lot] + step * scratch.trial[row], 0.0)
        if blocking < 0:
            return day_price
        wheel.idle[scratch.rests[blocking]] = 0.0
        _drop_rest(scratch, blocking)


@inner
def _best_at_rests(
    machine: Machine, wheel: Timetable, scratch: Scratch, total_idle: float, tight_cost: float
) -> float:
    """Put the rests' best idle times, of any sign, in `scratch.trial`; return their multiplier."""
    give = lean = 0.0
    least_cost = tight_cost
    for row in range(scratch.resting):
        give += scratch.unit[row] ** 2
        lean += scratch.unit[row] * scratch.pull[row]
        least_cost -= scratch.pull[row] ** 2
    if machine.cycle > 0:
        day_price = (total_idle + lean) / give
    else:
        least_cost, gaps = max(least_cost, 0.0), wheel.setup_time - lean
        root = math.sqrt(gaps**2 + give * least_cost)
        day_price = least_cost / (root + gaps) if gaps > 0 else (root - gaps) / give
    for row in range(scratch.resting):
        scratch.trial[row] = day_price * scratch.unit[row] - scratch.pull[row]
    for row in range(scratch.resting - 1, -1, -1):
        scratch.trial[row] /= scratch.cholesky[row, row]
        solved = scratch.trial[row]
        for column in range(row):
            scratch.trial[column] -= scratch.cholesky[row, column] * solved
    return day_price
