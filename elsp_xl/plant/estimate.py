"""A line's cost in microseconds, with no search for its wheel (docs/methods.md).

The wheel goes several times round one tour. Turn j makes the products whose j-th lot saves more
stock than it adds setups, and lots count as evenly spaced.
"""

import math

from elsp_xl.plant.records import Tally, Tour, Works
from elsp_xl.sizing.kernel.compiler import even_cost, even_cycle, inner

# A breach weighs as much as this share of overload, and so does any overload at all.
_BREACH = 0.02
# A turn skips at most this many products in a row, unless it ends there.
_LONGEST_SKIP = 16
_PRICE_STEPS = 5
_CYCLE_FACTORS = (1.0, 1.6, 2.5, 4.0)
_LOTS_PER_PRODUCT = 6


@inner
def estimate(works: Works, tour: Tour, tally: Tally) -> float:
    if tour.count == 0:
        return 0.0
    line, spare, weight, shortest = tour.line, works.capacity[tour.line], 0.0, 0.0
    time = cost = 0.0
    for place in range(tour.count):
        before, product = tour.order[place - 1 if place else tour.count - 1], tour.order[place]
        spare -= works.load[line, product]
        weight += works.weight[line, product]
        shortest = max(shortest, works.floor[line, product])
        time += works.setup_time[line, before, product]
        cost += works.setup_cost[line, before, product]
    excess = tally.misfit_price * max(0.01 - spare, 0.0)
    spare = max(spare, 0.01)
    if works.cycle[line] > 0:
        return excess + _at_cycle(works, tour, tally, works.cycle[line], spare)
    common = even_cycle(0.0, max(shortest, time / spare), cost, weight + 1e-100)
    common = min(common, 365.0) if weight == 0 else common if common > 1e-9 else 1.0
    least = math.inf
    for factor in _CYCLE_FACTORS:
        cost = _at_cycle(works, tour, tally, factor * common, spare)
        if cost > 0.995 * least:
            return excess + min(cost, least)
        least = cost
    return excess + least


@inner
def link(works: Works, line: int, before: int, after: int, time_price: float) -> float:
    if works.forbidden[line, before, after]:
        return 0.0 if before == after else 1e4 * works.usual_cost
    return (
        works.setup_cost[line, before, after] + time_price * works.setup_time[line, before, after]
    )


@inner
def _at_cycle(works: Works, tour: Tour, tally: Tally, cycle: float, spare: float) -> float:
    """With a price on setup time and on lots, where either is scarce, found by bisection."""
    max_lots = works.max_lots[tour.line] or _LOTS_PER_PRODUCT * tour.count
    time_share = lot_share = 0.0
    pressure, step, least = 0.0, 8.0, math.inf
    for _ in range(_PRICE_STEPS + 1):
        rent = pressure * works.usual_cost * tour.count * cycle
        _choose_turns(works, tour, tally, cycle, time_share * rent, lot_share * rent, max_lots)
        weight, breaches = 0.0, tally.breaches + max(tally.lots - max_lots, 0)
        for place in range(tour.count):
            product, lots = tour.order[place], tally.frequency[place]
            weight += works.weight[tour.line, product] / lots
            span = cycle / lots
            breaches += span > works.ceiling[tour.line, product] * (1 + 1e-9)
            breaches += span < works.floor[tour.line, product] * (1 - 1e-9)
        overload = max(tally.setup_time / cycle - spare, 0.0)
        misfit = overload + _BREACH * (breaches + (overload > 1e-12))
        cost = even_cost(cycle, tally.setup_cost, weight) + tally.misfit_price * misfit
        least = min(least, cost)
        is_crowded = overload > 0 or tally.lots > max_lots
        if pressure == 0 and not is_crowded:
            break
        time_share = 1 / (spare * cycle) if overload > 0 else time_share
        lot_share = 1 / max_lots if tally.lots > max_lots else lot_share
        if pressure == 0:
            pressure = 0.3
        else:
            pressure *= step if is_crowded else 1 / step
            step **= 0.55
    return least


@inner
def _choose_turns(
    works: Works,
    tour: Tour,
    tally: Tally,
    cycle: float,
    time_price: float,
    lot_price: float,
    max_lots: int,
) -> None:
    line, last = tour.line, tour.count - 1
    tally.lots, tally.setup_time, tally.setup_cost, tally.breaches = 0, 0.0, 0.0, 0
    for place in range(tour.count):
        tally.frequency[place] = 0
        _add_lot(works, tour, tally, place - 1 if place else last, place)
    for turn in range(2, max_lots + 1):
        anchor = 0
        for place in range(tour.count):
            product = tour.order[place]
            worth = works.weight[line, product] * cycle**2 / (turn * (turn - 1)) - lot_price
            if cycle / (turn - 1) > works.ceiling[line, product] * (1 + 1e-9):
                worth += 1e3 * works.usual_cost * cycle
            if cycle / turn < works.floor[line, product] * (1 - 1e-9):
                worth = -math.inf
            tally.worth[place] = worth
            anchor = place if worth > tally.worth[anchor] else anchor
        if tally.lots > max_lots or not _add_turn(works, tour, tally, anchor, time_price):
            return


@inner
def _add_turn(works: Works, tour: Tour, tally: Tally, anchor: int, time_price: float) -> bool:
    """The turn from `anchor` that gains most, by dynamic programming; False if none gains."""
    line, first = tour.line, tour.order[anchor]
    tally.gain[0], end, most = tally.worth[anchor], -1, 0.0
    for step in range(tour.count):
        place = (anchor + step) % tour.count
        product = tour.order[place]
        if step:
            tally.gain[step] = tally.gain[0] - link(works, line, first, product, time_price)
            tally.came_from[step], earlier = 0, place
            for back in range(step - 1, max(step - _LONGEST_SKIP, 0), -1):
                earlier = earlier - 1 if earlier else tour.count - 1
                gain = tally.gain[back] - link(
                    works, line, tour.order[earlier], product, time_price
                )
                if gain > tally.gain[step]:
                    tally.gain[step], tally.came_from[step] = gain, back
            tally.gain[step] += tally.worth[place]
        closed = tally.gain[step] - link(works, line, product, first, time_price)
        if closed > most and not works.forbidden[line, product, first]:
            end, most = step, closed
    if end < 0:
        return False
    _add_lot(works, tour, tally, (anchor + end) % tour.count, anchor)
    while end > 0:
        place, end = (anchor + end) % tour.count, tally.came_from[end]
        _add_lot(works, tour, tally, (anchor + end) % tour.count, place)
    return True


@inner
def _add_lot(works: Works, tour: Tour, tally: Tally, before: int, place: int) -> None:
    line, source, target = tour.line, tour.order[before], tour.order[place]
    tally.frequency[place] += 1
    tally.lots += 1
    tally.setup_time += works.setup_time[line, source, target]
    tally.setup_cost += works.setup_cost[line, source, target]
    if tour.count > 1:
        tally.breaches += works.forbidden[line, source, target]
