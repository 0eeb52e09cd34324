"""One run of simulated annealing (docs/methods.md)."""

import math

import numpy as np

from elsp_xl.search.annealing import frequency_moves, order_moves
from elsp_xl.search.annealing.draft import refresh_draft
from elsp_xl.search.annealing.editing import add_lots, join_neighbours
from elsp_xl.search.annealing.judging import ACCEPTED, DEAR_SETUPS, judge, keep_if_good, violation
from elsp_xl.search.annealing.run import Run, below, uniform
from elsp_xl.sizing.kernel.compiler import compiled, inner
from elsp_xl.sizing.kernel.price import price
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable
from elsp_xl.sizing.kernel.spans import tally

_MOVES_PER_STAGE = 64
_LONGEST_CHAIN = 5
_SOFT_SHARE = 0.7
# An exact price takes many walks round the wheel. This many count as one move.
_WALKS_PER_MOVE = 5

RELOCATE, EXCHANGE, SWAP, REVERSE, REPEAT, REMOVE, REPLACE, INSERT, RESPACE, BRIDGE = range(10)
_MIX = np.repeat(np.arange(10), [14, 22, 4, 1, 3, 3, 2, 3, 4, 5])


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
    _reprice(machine, run, wheel, scratch)
    _mark_used(run, wheel, wheel)
    run.harshness, run.crowding, scratch.walks = 0.3, 0.1, 0.0
    moves, next_stage = 0, 0.0
    while not stop[0] and wheel.cost > 0:
        spent = moves + scratch.walks / _WALKS_PER_MOVE
        if spent >= run.moves:
            break
        if spent >= next_stage:
            next_stage = spent + _MOVES_PER_STAGE
            _begin_stage(machine, run, wheel, scratch, spent / run.moves)
        _try_chain(machine, run, wheel, new, spare, scratch)
        moves += 1


@inner
def _begin_stage(
    machine: Machine, run: Run, wheel: Timetable, scratch: Scratch, done: float
) -> None:
    # The penalties follow the search, so that it stays near the edge of what fits.
    run.harshness = _adapted(run, run.harshness, violation(machine, wheel) > 0, 3.0)
    run.crowding = _adapted(run, run.crowding, wheel.lots > run.max_lots, 1.5)
    if run.stiffness > 0:
        # Limits start soft, so that the run can cross what they forbid.
        early = max(1 - done / _SOFT_SHARE, 0.0)
        scratch.stiffness = run.stiffness * (run.softness / run.stiffness) ** early
    if run.stiffness > 0 or run.drafting:
        _reprice(machine, run, wheel, scratch)
    run.credit = run.time_worth * wheel.cost
    run.penalty = run.harshness * wheel.cost
    run.lot_penalty = run.crowding * wheel.cost / wheel.lots
    run.temperature = run.heat * (1 - done) ** 1.2 * wheel.cost / wheel.lots


@inner
def _adapted(run: Run, weight: float, is_over: bool, easing: float) -> float:
    """It falls `easing` times as fast as it rises. Short runs have few stages, and adapt faster."""
    pace = max(0.02, min(10 * _MOVES_PER_STAGE / run.moves, 0.2))
    return min(max(weight * math.exp(pace if is_over else -easing * pace), 0.01), 1e3)


@inner
def _reprice(machine: Machine, run: Run, wheel: Timetable, scratch: Scratch) -> None:
    if run.drafting:
        refresh_draft(machine, run, wheel, scratch)
    else:
        price(machine, wheel, scratch, math.inf)
    keep_if_good(machine, run, wheel, scratch)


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
        verdict = judge(machine, run, wheel, new, scratch)
        if verdict == ACCEPTED:
            _mark_used(run, wheel, new)
            _copy(machine, new, wheel)
        if verdict != DEAR_SETUPS:
            return
        source, new, spare = new, spare, new
        kind, start = BRIDGE if uniform(run) < 0.8 else EXCHANGE, _dearest_new_link(run, source)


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
