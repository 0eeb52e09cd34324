"""Moves that change the order of the lots.

Each writes a changed copy of `wheel` into the empty `new`, cutting before the lot at `start`, and
says whether it could. Further cuts go where the new changeovers are cheap.
"""

import math

import numpy as np

from elsp_xl.search.annealing.editing import add_lots, at, wrapped
from elsp_xl.search.annealing.run import Run, below, mostly_small, noise, uniform
from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Timetable

SHORT_STRETCH = 8


@inner
def cheapest_gap(run: Run, wheel: Timetable, first: int, last: int, start: int, count: int) -> int:
    """Before which of `count` lots from `start` a stretch from `first` to `last` fits best."""
    best, least = start, math.inf
    before = at(wheel, start + wheel.lots - 1)
    lot, end = np.uint64(wrapped(wheel, start)), np.uint64(wheel.lots)
    for position in range(start, start + count):
        after = wheel.order[lot]
        lot = lot + np.uint64(1) if lot + np.uint64(1) < end else np.uint64(0)
        cost = run.link[before, first] + run.link[last, after] - run.link[before, after]
        if cost < least and (cost := cost + noise(run)) < least:
            best, least = position, cost
        before = after
    return best


@inner
def relocate(run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Move a short stretch elsewhere, mostly not far."""
    if wheel.lots < 3:
        return False
    middle = start + mostly_small(run, min(SHORT_STRETCH, wheel.lots - 2))
    gaps = start + wheel.lots - middle - 1
    count = mostly_small(run, gaps)
    nearest = middle + 1 if uniform(run) < 0.5 else middle + 1 + gaps - count
    end = cheapest_gap(run, wheel, at(wheel, start), at(wheel, middle - 1), nearest, count)
    return _trade_places(wheel, new, start, middle, end)


@inner
def exchange(run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Let two neighbouring stretches of any length trade places."""
    if wheel.lots < 3:
        return False
    source, room = at(wheel, start + wheel.lots - 1), wheel.lots - 2
    stride = mostly_small(run, min(30, room))
    middle, least = start + 1, math.inf
    for position in range(start + 1 + below(run, stride), start + 1 + room, stride):
        target = at(wheel, position)
        cost = run.link[source, target] - run.link[at(wheel, position - 1), target]
        if cost < least and (cost := cost + noise(run)) < least:
            middle, least = position, cost
    gaps = start + wheel.lots - middle - 1
    end = cheapest_gap(run, wheel, at(wheel, start), at(wheel, middle - 1), middle + 1, gaps)
    return _trade_places(wheel, new, start, middle, end)


@inner
def swap(run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Let two short stretches that lie apart trade places."""
    longest = min(SHORT_STRETCH // 2, wheel.lots)
    length, other_length = mostly_small(run, longest), mostly_small(run, longest)
    room = wheel.lots - length - other_length - 1
    if room < 1:
        return False
    before, first = at(wheel, start + wheel.lots - 1), at(wheel, start)
    last, after = at(wheel, start + length - 1), at(wheel, start + length)
    other, least = -1, math.inf
    for _ in range(mostly_small(run, room)):
        position = start + length + 1 + below(run, room)
        left, head = at(wheel, position - 1), at(wheel, position)
        tail, right = at(wheel, position + other_length - 1), at(wheel, position + other_length)
        cost = run.link[before, head] + run.link[tail, after] + noise(run)
        cost += run.link[left, first] + run.link[last, right]
        cost -= run.link[left, head] + run.link[tail, right]
        if cost < least and (head != first or tail != last or length + other_length > 4):
            other, least = position, cost
    if other < 0:
        return False
    add_lots(new, wheel, other, other_length)
    add_lots(new, wheel, start + length, other - start - length)
    add_lots(new, wheel, start, length)
    add_lots(new, wheel, other + other_length, wheel.lots - new.lots)
    return True


@inner
def reverse(run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    if wheel.lots < 3:
        return False
    length = 1 + mostly_small(run, wheel.lots - 1)
    for position in range(start + length - 1, start - 1, -1):
        add_lots(new, wheel, position, 1)
    add_lots(new, wheel, start + length, wheel.lots - length)
    return True


@inner
def _trade_places(wheel: Timetable, new: Timetable, start: int, middle: int, end: int) -> bool:
    add_lots(new, wheel, middle, end - middle)
    add_lots(new, wheel, start, middle - start)
    add_lots(new, wheel, end, wheel.lots - end + start)
    return True
