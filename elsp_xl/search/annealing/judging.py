"""Whether a run accepts a changed wheel, and which wheels it hands back."""

import math

from elsp_xl.search.annealing.draft import draft_cost, draft_cycle
from elsp_xl.search.annealing.estimate import likely_cycle, start_estimate, unevenness
from elsp_xl.search.annealing.run import Run, uniform
from elsp_xl.sizing.even import FIT_TOLERANCE
from elsp_xl.sizing.kernel.compiler import even_cost, inner
from elsp_xl.sizing.kernel.price import price
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable

# Up to this share of the free time, leaving it unused earns a credit towards later moves.
_NEARLY_FULL = 0.1
# A move seldom evens out more than this many lots' share of a wheel's unevenness.
_LOTS_EVENED = 30
# A breach weighs as much as this share of overload.
_BREACH = 0.1

ACCEPTED, UNEVEN, DEAR_SETUPS = range(3)


@inner
def judge(machine: Machine, run: Run, wheel: Timetable, new: Timetable, scratch: Scratch) -> int:
    allowed = wheel.cost - run.temperature * math.log(1 - uniform(run))
    allowed += run.penalty * (violation(machine, wheel) - violation(machine, new))
    allowed += run.lot_penalty * (max(wheel.lots, run.max_lots) - max(new.lots, run.max_lots))
    allowed += run.credit * (_unused(machine, run, new) - _unused(machine, run, wheel))
    if run.drafting:
        return _judge_draft(machine, run, wheel, new, scratch, allowed)
    return _judge_exactly(machine, run, wheel, new, scratch, allowed)


@inner
def _judge_draft(
    machine: Machine, run: Run, wheel: Timetable, new: Timetable, scratch: Scratch, allowed: float
) -> int:
    new.cycle = draft_cycle(machine, run, new)
    was_uneven = wheel.cost - even_cost(wheel.cycle, wheel.setup_cost, wheel.even_weight)
    lasting = was_uneven * (1 - min(0.2, _LOTS_EVENED / wheel.lots))
    if even_cost(new.cycle, new.setup_cost, new.even_weight) + lasting > allowed:
        return DEAR_SETUPS
    new.cost = draft_cost(machine, run, new, scratch)
    if not new.cost <= allowed:
        return UNEVEN
    keep_if_good(machine, run, new, scratch)
    return ACCEPTED


@inner
def _judge_exactly(
    machine: Machine, run: Run, wheel: Timetable, new: Timetable, scratch: Scratch, allowed: float
) -> int:
    """By ever dearer estimates, and last by the exact price."""
    new.cycle = likely_cycle(machine, new, wheel)
    if new.cycle > 0:
        even = even_cost(new.cycle, new.setup_cost, new.even_weight)
        was_uneven = wheel.cost - even_cost(wheel.cycle, wheel.setup_cost, wheel.even_weight)
        if even + 0.8 * was_uneven > allowed:
            return DEAR_SETUPS
        start_estimate(machine, new, scratch)
        # Moving the idle time would win back part of any new unevenness.
        for lasting in 0.4, 0.6:
            uneven = unevenness(machine, new, scratch)
            if even + min(uneven, was_uneven + lasting * (uneven - was_uneven)) > allowed:
                return UNEVEN
        if abs(even + uneven - wheel.cost) < 1e-10 * wheel.cost and wheel.breaches == new.breaches:
            new.cost = wheel.cost
            return ACCEPTED
    if not price(machine, new, scratch, allowed) <= allowed:
        return UNEVEN
    keep_if_good(machine, run, new, scratch)
    return ACCEPTED


@inner
def violation(machine: Machine, wheel: Timetable) -> float:
    needed, room = wheel.setup_time / machine.spare, machine.cycle
    if room == 0:
        needed, room = max(needed, wheel.least_cycle), wheel.most_cycle
    return _BREACH * wheel.breaches + max(needed / room - 1 - FIT_TOLERANCE, 0.0)


@inner
def _unused(machine: Machine, run: Run, wheel: Timetable) -> float:
    """The share of a fixed cycle's free time that setups leave, counting less as it grows."""
    if run.credit == 0:
        return 0.0
    unused = min(max(1 - wheel.setup_time / (machine.spare * machine.cycle), 0.0), _NEARLY_FULL)
    return unused - unused**2 / (2 * _NEARLY_FULL)


@inner
def keep_if_good(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> None:
    """Remember the wheel if it fits and is among the best; equal costs count as one wheel."""
    fits = wheel.lots <= run.max_lots and violation(machine, wheel) == 0
    if not fits or scratch.stiffness < run.stiffness:
        return
    worst = 0
    for slot in range(run.keep):
        if abs(run.kept_cost[slot] - wheel.cost) <= 1e-9 * wheel.cost:
            return
        if run.kept_cost[slot] > run.kept_cost[worst]:
            worst = slot
    if wheel.cost < run.kept_cost[worst]:
        run.kept_cost[worst], run.kept_size[worst] = wheel.cost, wheel.lots
        for k in range(wheel.lots):
            run.kept_order[worst, k] = wheel.order[k]
