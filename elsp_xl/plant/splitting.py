"""Anneals the split of the products over some lines, with each line priced by its estimate."""

import math

import numpy as np

from elsp_xl.plant.estimate import estimate, link
from elsp_xl.plant.records import Draw, Tally, Tour, Works
from elsp_xl.search.annealing.run import below, mostly_small, uniform
from elsp_xl.sizing.kernel.compiler import compiled, inner

_STAGES = 12
# What a line that does not fit pays for each share of its time that it lacks, in usual products.
_LENIENT, _STRICT = 6.0, 100.0
_SWAP_SHARE = 0.6
_LONGEST_STRETCH = 12


@compiled
def anneal_split(
    works: Works, draw: Draw, one: Tour, other: Tour, tally: Tally, stop: np.ndarray
) -> None:
    """Changes the split in `draw`."""
    for slot in range(draw.lines):
        _load(draw, draw.open_lines[slot], other)
        one.line, one.count = other.line, 0
        for place in range(other.count):
            _insert(works, one, other.order[place])
        _store(works, draw, one, tally)
    for stage in range(_STAGES):
        # Overload starts cheap, so that the run can cross it.
        early = 1 - stage / (_STAGES - 1)
        tally.misfit_price = works.usual_cost * _STRICT * (_LENIENT / _STRICT) ** math.sqrt(early)
        for slot in range(draw.lines):
            _load(draw, draw.open_lines[slot], one)
            _store(works, draw, one, tally)
        temperature = draw.heat * works.usual_cost * early
        for _ in range(draw.moves // _STAGES):
            if stop[0]:
                return
            if _propose(works, draw, one, other):
                allowed = draw.costs[one.line] + draw.costs[other.line]
                allowed -= temperature * math.log(1 - uniform(draw))
                if _biased(works, draw, one, tally) + _biased(works, draw, other, tally) < allowed:
                    _store(works, draw, one, tally)
                    _store(works, draw, other, tally)


@inner
def _propose(works: Works, draw: Draw, one: Tour, other: Tour) -> bool:
    """Move a stretch of one tour, which is often a family, to another line; perhaps one back."""
    first, ahead = below(draw, draw.lines), 1 + below(draw, draw.lines - 1)
    _load(draw, draw.open_lines[first], one)
    _load(draw, draw.open_lines[(first + ahead) % draw.lines], other)
    kept, other_kept = _set_aside(works, draw, one, other.line), other.count
    if kept == one.count:
        return False
    if uniform(draw) < _SWAP_SHARE:
        other_kept = _set_aside(works, draw, other, one.line)
    leaving, arriving = one.order[kept : one.count].copy(), other.order[other_kept : other.count]
    one.count = kept
    for product in arriving:
        _insert(works, one, product)
    other.count = other_kept
    for product in leaving:
        _insert(works, other, product)
    return True


@inner
def _set_aside(works: Works, draw: Draw, tour: Tour, target: int) -> int:
    """Put last those of a random stretch that `target` can make. Returns how many others stay."""
    if tour.count == 0:
        return 0
    start, kept = below(draw, tour.count), tour.count
    end = min(start + mostly_small(draw, min(tour.count, _LONGEST_STRETCH)), tour.count)
    for place in range(end - 1, start - 1, -1):
        if works.possible[target, tour.order[place]]:
            kept -= 1
            _shift(tour, place, kept)
    return kept


@inner
def _shift(tour: Tour, place: int, to: int) -> None:
    product, way = tour.order[place], 1 if to > place else -1
    for k in range(place, to, way):
        tour.order[k] = tour.order[k + way]
    tour.order[to] = product


@inner
def _insert(works: Works, tour: Tour, product: int) -> None:
    """Where the detour is least. A day of setup time counts as a day of the line's usual cost."""
    line, best, least = tour.line, 0, math.inf
    price = works.usual_cost * tour.count
    for place in range(tour.count):
        before, after = tour.order[place - 1 if place else tour.count - 1], tour.order[place]
        detour = link(works, line, before, product, price) + link(
            works, line, product, after, price
        )
        if (detour := detour - link(works, line, before, after, price)) < least:
            best, least = place, detour
    tour.order[tour.count] = product
    _shift(tour, tour.count, best)
    tour.count += 1


@inner
def _biased(works: Works, draw: Draw, tour: Tour, tally: Tally) -> float:
    tour.cost = estimate(works, tour, tally)
    for place in range(tour.count):
        tour.cost += draw.bias[tour.line, tour.order[place]]
    return tour.cost


@inner
def _load(draw: Draw, line: int, tour: Tour) -> None:
    tour.line, tour.count = line, draw.counts[line]
    for place in range(tour.count):
        tour.order[place] = draw.orders[line, place]


@inner
def _store(works: Works, draw: Draw, tour: Tour, tally: Tally) -> None:
    """First put each product where it now fits best."""
    for _ in range(tour.count):
        product = tour.order[below(draw, tour.count)]
        place = 0
        while tour.order[place] != product:
            place += 1
        tour.count -= 1
        _shift(tour, place, tour.count)
        _insert(works, tour, product)
    draw.counts[tour.line], draw.costs[tour.line] = tour.count, _biased(works, draw, tour, tally)
    for place in range(tour.count):
        draw.orders[tour.line, place] = tour.order[place]
