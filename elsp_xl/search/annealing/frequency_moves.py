"""Moves that change how often products are made. They work as those of `order_moves` do."""

import math

from elsp_xl.search.annealing.editing import add_lot, add_lots, at, wrapped
from elsp_xl.search.annealing.order_moves import SHORT_STRETCH, cheapest_gap
from elsp_xl.search.annealing.run import Run, below, mostly_small, noise
from elsp_xl.sizing.kernel.compiler import inner
from elsp_xl.sizing.kernel.records import Machine, Timetable

_BRIDGES_TRIED = 6
# How many lots a bridge may drop on the left and on the right of a changeover.
_DROPPED_BESIDE = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0))


@inner
def repeat(run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Make a short stretch a second time, about half a span later."""
    length = mostly_small(run, min(SHORT_STRETCH, wheel.lots))
    if wheel.lots + length > run.room:
        return False
    quarter = int(wheel.lots * min(wheel.span[start] / wheel.cycle, 1.0)) // 4
    nearest = start + length // 2 + quarter + below(run, quarter + 1)
    first, last = at(wheel, start), at(wheel, start + length - 1)
    add_lots(new, wheel, cheapest_gap(run, wheel, first, last, nearest, quarter + 1), wheel.lots)
    add_lots(new, wheel, start, length)
    return True


@inner
def remove(run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Drop those lots of a short stretch whose products have others."""
    length = mostly_small(run, min(SHORT_STRETCH, wheel.lots))
    add_lots(new, wheel, start + length, wheel.lots - length)
    for position in range(start, start + length):
        if wheel.frequency[at(wheel, position)] == 1:
            add_lots(new, wheel, position, 1)
    return 0 < new.lots < wheel.lots


@inner
def replace(machine: Machine, run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Give a lot's place to another product."""
    old = at(wheel, start)
    if wheel.frequency[old] == 1:
        return False
    before, after = at(wheel, start + wheel.lots - 1), at(wheel, start + 1)
    best, least = -1, math.inf
    for _ in range(mostly_small(run, machine.products)):
        product = below(run, machine.products)
        cost = run.link[before, product] + run.link[product, after] + noise(run)
        if cost < least and product != old and product != before and product != after:
            best, least = product, cost
    return best >= 0 and _splice(wheel, new, start + 1, wheel.lots - 1, best)


@inner
def insert(machine: Machine, run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Add a lot where it shortens its product's spans most for its changeovers."""
    if wheel.lots >= run.room:
        return False
    product = below(run, machine.products)
    while at(wheel, start) != product:
        start += 1
    best, least, clock, span = start, math.inf, 0.0, 0.0
    weight = 2 * machine.weight[product] / wheel.cycle
    for position in range(start, start + wheel.lots):
        lot = wrapped(wheel, position)
        before, after = wheel.order[lot], at(wheel, position + 1)
        if before == product:
            clock, span = 0.0, wheel.span[lot]
        clock += _duration(machine, wheel, lot)
        cost = _detour(run, before, product, after) - weight * clock * (span - clock)
        beside_itself = before == product or after == product
        if beside_itself and machine.forbidden[product, product]:
            continue
        if cost < least and (cost := cost + noise(run)) < least:
            best, least = position, cost
    return _splice(wheel, new, best + 1, wheel.lots, product)


@inner
def respace(machine: Machine, run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Take a product out, and put it back about evenly spaced, with a lot more or less or not."""
    product = below(run, machine.products)
    lots = wheel.frequency[product] + below(run, 3) - 1
    others = wheel.lots - wheel.frequency[product]
    if not 1 <= lots <= min(others, run.room - others):
        return False
    while at(wheel, start) == product:
        start += 1
    window = wheel.cycle * (1 - machine.load[product]) / lots
    weight = 2 * machine.weight[product] / wheel.cycle if lots > 1 else 0.0
    clock, position, end = 0.0, start, start + wheel.lots
    for made in range(lots):
        first, best, least = position, -1, math.inf
        while position < end and (clock < (made + 1) * window or made == lots - 1):
            before, after = at(wheel, position), at(wheel, position + 1)
            if before != product:
                clock += _duration(machine, wheel, wrapped(wheel, position))
                after = at(wheel, position + 2) if after == product else after
                cost = _detour(run, before, product, after)
                cost += weight * (clock - (made + 0.5) * window) ** 2
                if cost < least and (cost := cost + noise(run)) < least:
                    best, least = position, cost
            position += 1
        for k in range(first, position):
            lot = wrapped(wheel, k)
            if wheel.order[lot] != product:
                add_lot(new, wheel.order[lot], wheel.span[lot])
            new.idle[new.lots - 1] += wheel.idle[lot]
            if k == best:
                add_lot(new, product, wheel.cycle / lots)
    return True


@inner
def bridge(machine: Machine, run: Run, wheel: Timetable, new: Timetable, start: int) -> bool:
    """Redo the changeover before `start`: drop up to two lots beside it, add one, or both."""
    if wheel.lots < 6:
        return False
    start += wheel.lots
    best, least, resume, kept = -1, math.inf, 0, 0
    for left, right in _DROPPED_BESIDE:
        first, end = start - left, start + right
        loss = _loss_by_dropping(machine, run, wheel, first, start, end)
        product, cost = _best_link(machine, run, wheel, first, end, least - loss)
        if loss + cost < least:
            best, least, resume, kept = product, loss + cost, end, wheel.lots - left - right
    return kept > 0 and _splice(wheel, new, resume, kept, best)


@inner
def _loss_by_dropping(
    machine: Machine, run: Run, wheel: Timetable, first: int, cut: int, end: int
) -> float:
    """Of the lots from `first` up to `end`, the changeover at `cut` aside."""
    loss = 0.0
    for position in range(first, end):
        product = at(wheel, position)
        if wheel.frequency[product] == 1:
            return math.inf
        loss += _worth_of_lot(machine, wheel, product, wheel.frequency[product])
        if position < cut:
            loss -= run.link[at(wheel, position - 1), product]
        else:
            loss -= run.link[product, at(wheel, position + 1)]
    return loss


@inner
def _best_link(
    machine: Machine, run: Run, wheel: Timetable, first: int, end: int, to_beat: float
) -> tuple[int, float]:
    """What to make in place of the lots from `first` up to `end` (-1: nothing), and its cost."""
    if not to_beat > -math.inf:
        return -1, math.inf
    before, after = at(wheel, first - 1), at(wheel, end)
    best, least = -1, math.inf
    if end > first and before != after:
        least = run.link[before, after] + noise(run)
    if wheel.lots - (end - first) >= run.room:
        return best, least
    for rank in range(min(_BRIDGES_TRIED, machine.products)):
        product = run.nearest[before, rank]
        cost = run.link[before, product] + run.link[product, after]
        cost -= 0.8 * _worth_of_lot(machine, wheel, product, wheel.frequency[product] + 1)
        if cost >= min(least, to_beat):
            continue
        unchanged = product in (before, after, at(wheel, first), at(wheel, end - 1))
        if not unchanged and (cost := cost + noise(run)) < least:
            best, least = product, cost
    return best, least


@inner
def _splice(wheel: Timetable, new: Timetable, start: int, count: int, product: int) -> bool:
    """Copy `count` lots from `start`, and then add a lot of `product` unless that is -1."""
    add_lots(new, wheel, start, count)
    if product >= 0:
        add_lot(new, product, wheel.cycle / (wheel.frequency[product] + 1))
    return True


@inner
def _worth_of_lot(machine: Machine, wheel: Timetable, product: int, lots: int) -> float:
    """The stock cost per day that the last of a product's evenly spaced lots saves."""
    return machine.weight[product] * wheel.cycle / (lots * (lots - 1))


@inner
def _detour(run: Run, before: int, product: int, after: int) -> float:
    return run.link[before, product] + run.link[product, after] - run.link[before, after]


@inner
def _duration(machine: Machine, wheel: Timetable, lot: int) -> float:
    production = machine.load[wheel.order[lot]] * wheel.span[lot]
    return production + wheel.idle[lot] + wheel.setup_after[lot]
