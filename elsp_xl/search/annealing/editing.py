"""The edits that moves are made of. Positions may run past the end of a wheel, and go round."""

import numpy as np

from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Machine, Timetable


@inner
def wrapped(wheel: Timetable, position: int) -> int:
    while position >= wheel.lots:
        position -= wheel.lots
    return position


@inner
def at(wheel: Timetable, position: int) -> int:
    return wheel.order[np.uint64(wrapped(wheel, position))]


@inner
def add_lot(wheel: Timetable, product: int, span: float) -> None:
    last = wheel.lots
    wheel.order[last], wheel.span[last], wheel.idle[last] = product, span, 0.0
    wheel.lots = last + 1


@inner
def add_lots(wheel: Timetable, source: Timetable, start: int, count: int) -> None:
    """Append `count` lots of `source`, going round its end, with their timing."""
    first = wrapped(source, start)
    straight = min(count, source.lots - first)
    _add_stretch(wheel, source, first, straight)
    _add_stretch(wheel, source, 0, count - straight)


@inner
def _add_stretch(wheel: Timetable, source: Timetable, first: int, count: int) -> None:
    # Unsigned indices spare Numba's check for negative ones, and plain loops are vectorised.
    here, there = np.uint64(wheel.lots), np.uint64(first)
    for k in range(np.uint64(count)):
        wheel.order[here + k] = source.order[there + k]
    for k in range(np.uint64(count)):
        wheel.span[here + k] = source.span[there + k]
    for k in range(np.uint64(count)):
        wheel.idle[here + k] = source.idle[there + k]
    wheel.lots += count


@inner
def join_neighbours(machine: Machine, wheel: Timetable) -> None:
    """Make one lot of neighbouring lots of a product that has no restart."""
    meetings = int(wheel.order[0] == wheel.order[wheel.lots - 1])
    for k in range(np.uint64(wheel.lots - 1)):
        meetings += wheel.order[k] == wheel.order[k + np.uint64(1)]
    if meetings == 0:
        return
    last = 0
    for k in range(1, wheel.lots):
        product = wheel.order[k]
        if product == wheel.order[last] and machine.forbidden[product, product]:
            wheel.span[last] += wheel.span[k]
            wheel.idle[last] += wheel.idle[k]
        else:
            last += 1
            wheel.order[last], wheel.span[last] = product, wheel.span[k]
            wheel.idle[last] = wheel.idle[k]
    first = wheel.order[0]
    if last > 0 and wheel.order[last] == first and machine.forbidden[first, first]:
        wheel.span[0] += wheel.span[last]
        wheel.idle[0] += wheel.idle[last]
        last -= 1
    wheel.lots = last + 1
