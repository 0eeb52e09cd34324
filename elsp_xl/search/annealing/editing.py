"""The edits that moves are made of. Positions may run past the end of a wheel, and go round."""

import numpy as np

from elsp_xl.sizing.kernel.compiler import (
    inner,
)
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
    # Unsigned indices spare Numba's check for negative ones.
    lot, size = np.uint64(wrapped(source, start)), np.uint64(source.lots)
    for last in range(np.uint64(wheel.lots), np.uint64(wheel.lots + count)):
        wheel.order[last], wheel.span[last] = source.order[lot], source.span[lot]
        wheel.idle[last] = source.idle[lot]
        lot += np.uint64(1)
        if lot == size:
            lot = np.uint64(0)
    wheel.lots += count


@inner
def join_neighbours(machine: Machine, wheel: Timetable) -> None:
    """Make one lot of neighbouring lots of a product that has no restart."""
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
