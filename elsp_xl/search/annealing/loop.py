"""One run of simulated annealing (docs/search.md)."""

import math

import numpy as np

from elsp_xl.search.annealing import frequency_moves, order_moves
from elsp_xl.search.annealing.editing import add_lots, join_neighbours
from elsp_xl.search.annealing.estimate import likely_cycle, start_estimate, unevenness
from elsp_xl.search.annealing.run import Run, below, uniform
from elsp_xl.sizing.kernel.compiler import (
    compiled,
    inner,
)
from elsp_xl.sizing.kernel.price import price
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable
from elsp_xl.sizing.kernel.spans import tally

_MOVES_PER_STAGE = 64
_LONGEST_CHAIN = 4
_SOFT_SHARE = 0.7
# A breach weighs as much as this share of overload.
_BREACH = 0.1

RELOCATE, EXCHANGE, SWAP, REVERSE, REPEAT, REMOVE, REPLACE, INSERT, RESPACE, BRIDGE = range(10)
_MIX = np.repeat(np.arange(10), [10, 15, 5, 1, 3, 3, 2, 3, 6, 5])

ACCEPTED, UNEVEN, DEAR_SETUPS = range(3)


@compiled
def anneal(
    machine: Machine,
    run: Run,
    wheel: Timetable,
    new: Timetable,
    spare: Timetable,
    scratch: Scratch,
    stop: np.ndarray,
) -> None:
    """Anneal `wheel` in place, until the moves are made or `stop[0]` is set."""
    tally(machine, wheel)
    scratch.stiffness, scratch.leeway = run.stiffness, run.leeway
    price(machine, wheel, scratch, math.inf)
    _keep(machine, run, wheel, scratch)
    _mark_used(run, wheel, wheel)
    harshness = 1.0
    for move in range(run.moves):
        if stop[0] or not wheel.cost > 0:
            break
        if move % _MOVES_PER_STAGE == 0:
            # The penalty follows the search, so that it stays near the edge of what fits.
            harshness *= 1.05 if violation(machine, wheel) > 0 else 0.7
            harshness = min(max(harshness, 0.01), 1e3)
            if run.stiffness > 0:
                # Limits start soft, so that the run can cross what they forbid.
                early = max(1 - move / (_SOFT_SHARE * run.moves), 0.0)
                scratch.stiffness = run.stiffness * (run.softness / run.stiffness) ** early
                price(machine, wheel, scratch, math.inf)
                _keep(machine, run, wheel, scratch)
            run.penalty = harshness * wheel.cost
            run.temperature = run.heat * (1 - move / run.moves) * wheel.cost / wheel.lots
        _try_chain(machine, run, wheel, new, spare, scratch)


@inner
def violation(machine: Machine, wheel: Timetable) -> float:
    overload = wheel.setup_time / (machine.spare * machine.cycle) - 1 if machine.cycle > 0 else 0.0
    return _BREACH * wheel.breaches + max(overload - 1e-12, 0.0)


@inner
def _try_chain(
    machine: Machine, run: Run, wheel: Timetable, new: Timetable, spare: Timetable, scratch: Scratch
) -> None:
    """Try a move; while its changeovers are too dear, mend the dearest with a further move."""
    kind, start, source = _MIX[below(run, len(_MIX))], below(run, wheel.lots), wheel
    for _ in range(_LONGEST_CHAIN):
        new.lots = 0
        if not _propose(machine, run, source, new, kind, start):
            return
        join_neighbours(machine, new)
        tally(machine, new)
        if not new.even_weight < math.inf:  # a product was lost
            return
        verdict = _judge(machine, run, wheel, new, scratch)
        if verdict == ACCEPTED:
            _mark_used(run, wheel, new)
            _copy(machine, new, wheel)
        if verdict != DEAR_SETUPS:
            return
        source, new, spare = new, spare, new
        kind, start = BRIDGE if uniform(run) < 0.6 else EXCHANGE, _dearest_new_link(run, source)


@inner
def _propose(
    machine: Machine, run: Run, wheel: Timetable, new: Timetable, kind: int, start: int
) -> bool:
    if kind == RELOCATE:
        return order_moves.relocate(run, wheel, new, start)
    if kind == EXCHANGE:
        return order_moves.exchange(run, wheel, new, start)
    if kind == SWAP:
        return order_moves.swap(run, wheel, new, start)
    if kind == REVERSE:
        return order_moves.reverse(run, wheel, new, start)
    if kind == REPEAT:
        return frequency_moves.repeat(run, wheel, new, start)
    if kind == REMOVE:
        return frequency_moves.remove(run, wheel, new, start)
    if kind == REPLACE:
        return frequency_moves.replace(machine, run, wheel, new, start)
    if kind == INSERT:
        return frequency_moves.insert(machine, run, wheel, new, start)
    if kind == RESPACE:
        return frequency_moves.respace(machine, run, wheel, new, start)
    if run.max_lots == machine.products:  # no lot can be added or dropped
        return order_moves.exchange(run, wheel, new, start)
    return frequency_moves.bridge(machine, run, wheel, new, start)


@inner
def _judge(machine: Machine, run: Run, wheel: Timetable, new: Timetable, scratch: Scratch) -> int:
    """Test a change by ever dearer estimates, and last by its exact price."""
    allowed = wheel.cost - run.temperature * math.log(1 - uniform(run))
    allowed += run.penalty * (violation(machine, wheel) - violation(machine, new))
    new.cycle = likely_cycle(machine, new, wheel)
    if new.cycle > 0:
        even = new.setup_cost / new.cycle + new.cycle * new.even_weight
        was_uneven = wheel.cost - wheel.setup_cost / wheel.cycle - wheel.cycle * wheel.even_weight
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
    _keep(machine, run, new, scratch)
    return ACCEPTED


@inner
def _copy(machine: Machine, source: Timetable, wheel: Timetable) -> None:
    wheel.lots = 0
    add_lots(wheel, source, 0, source.lots)
    tally(machine, wheel)
    wheel.cycle, wheel.cost = source.cycle, source.cost


@inner
def _mark_used(run: Run, old: Timetable, new: Timetable) -> None:
    for k in range(old.lots):
        run.used[old.order[k - 1 if k else old.lots - 1], old.order[k]] = 0
    for k in range(new.lots):
        run.used[new.order[k - 1 if k else new.lots - 1], new.order[k]] = 1


@inner
def _dearest_new_link(run: Run, wheel: Timetable) -> int:
    worst, most = 0, -math.inf
    before = wheel.order[wheel.lots - 1]
    for k in range(wheel.lots):
        after = wheel.order[k]
        if not run.used[before, after] and run.link[before, after] > most:
            worst, most = k, run.link[before, after]
        before = after
    return worst


@inner
def _keep(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> None:
    """Remember the wheel if it fits and is among the best; equal costs count as one wheel."""
    if violation(machine, wheel) > 0 or scratch.stiffness < run.stiffness:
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
