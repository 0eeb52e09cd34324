"""Departures from a list of runs, each made for a reason."""

from collections.abc import Iterator

import numpy as np

from elsp_xl.operation.replanning.haste import Haste
from elsp_xl.operation.replanning.projection import (
    DEPARTURE_PRICE,
    SHORTAGE_PRICE,
    Projection,
)
from elsp_xl.operation.replanning.situation import Ints, Situation, Steps
from elsp_xl.operation.replanning.timeline import neighbours

# What a move might gain, in cycle costs, and the list that it makes.
Proposal = tuple[float, Steps]


class Editor:
    """Makes lists that differ from `steps` in one place. The last run always stays."""

    def __init__(self, now: Situation, steps: Steps) -> None:
        self._now, self.steps = now, steps
        self.sources, self.products = now.changes(now.products_of(steps))
        self.previous, self.following = neighbours(self.products)
        time = now.setup_time / now.cycle
        self._effort = time + now.setup_cost / now.cycle_cost + 0.05 * ~now.setup_allowed

    def without(self, run: int) -> Steps:
        return np.delete(self.steps, run)

    def with_extra(self, product: int, place: int) -> Steps:
        return np.insert(self.steps, place, ~product)

    def moved(self, first: int, last: int, place: int) -> Steps:
        """With the runs from `first` to `last` just before the one that is now at `place`."""
        steps, block = self.steps, self.steps[first : last + 1]
        if place < first:
            return np.concatenate([steps[:place], block, steps[place:first], steps[last + 1 :]])
        return np.concatenate([steps[:first], steps[last + 1 : place], block, steps[place:]])

    def detours(self, first: int, last: int, places: Ints) -> np.ndarray:
        """The time and cost of changeovers to product `first` and from `last`, at each place."""
        before, after = self.sources[places], self.products[places]
        effort = self._effort
        return effort[before, first] + effort[last, after] - effort[before, after]

    def saving(self, run: int) -> float:
        """The time and cost of changeovers that go with a run."""
        before, (own, after) = self.sources[run], self.products[run : run + 2]
        effort = self._effort
        return float(effort[before, own] + effort[own, after] - effort[before, after])

    def best_places(self, first: int, last: int, start: int, stop: int, most: int) -> list[int]:
        """Of the places from `start` up to `stop`, those with the least detour; late ones first."""
        places = np.arange(start, min(stop, len(self.steps)))[::-1]
        ranks = np.argsort(self.detours(first, last, places), kind="stable")
        return places[ranks[:most]].tolist()


def against_lateness(now: Situation, steps: Steps, breadth: int) -> Iterator[Steps]:
    """For the latest runs in haste: bring them forward, or clear the way."""
    edit, haste = Editor(now, steps), Haste(now, [steps])
    late = np.flatnonzero(haste.late > 1e-5 * now.cycle)
    late = late[np.argsort(-haste.late[late], kind="stable")[:breadth]].tolist()
    for run in late:
        runs_out = haste.starts[run] - haste.late[run]
        yield from _forward(edit, run, int(haste.starts.searchsorted(runs_out)), 2 + breadth)
    if not late:
        return
    in_the_way = np.arange(max(late[0] - now.size, 0), late[0])
    savings = [edit.saving(run) for run in in_the_way]
    for run in in_the_way[np.argsort(savings)[::-1][: 8 * breadth]].tolist():
        yield edit.without(run)
        product, limit = edit.products[run], edit.following[run]
        for place in edit.best_places(product, product, late[0] + 1, limit, 2):
            yield edit.moved(run, run, place)


def _forward(edit: Editor, run: int, in_time: int, most: int) -> Iterator[Steps]:
    """`in_time` is about the last place at which the run would be early enough."""
    product, start, last = edit.products[run], edit.previous[run] + 1, len(edit.steps) - 1
    in_time = min(max(in_time, start), run - 1)
    for first, final in (run, run), (run - 1, run), (run, run + 1), (run - 1, run + 1):
        if first <= start or final >= last:
            continue
        ends = edit.products[first], edit.products[final]
        places = edit.best_places(
            *ends, start, min(in_time + 1, first), most if first == final else 2
        )
        for place in places + edit.best_places(*ends, in_time + 1, first, 2):
            yield edit.moved(first, final, place)
    places = edit.best_places(product, product, start, in_time + 1, most)
    for place in places + edit.best_places(product, product, in_time + 1, run, 1):
        yield edit.with_extra(product, place)


def improvements(found: Projection) -> Iterator[Proposal]:
    """For the runs that are off the wheel: skip, postpone, bring forward or add one."""
    now, line = found.now, found.line
    edit, lots = Editor(now, line.steps), line.steps % now.size
    products, unit = line.products, now.cycle_demand[line.products]
    usual_lows = np.where(line.steps >= 0, now.lot_low[lots], now.lowest[products])
    ahead = (found.lows - usual_lows) / unit
    made, times = line.quantities / unit, found.starts / now.cycle
    is_small = (line.quantities < 0.7 * now.lot_quantity[lots]) | (line.steps < 0)
    away = (
        np.sign(found.off_wheel)
        * (np.abs(found.off_wheel) - now.multiple).clip(0)
        / now.cycle_demand
    )
    away[found.has_plenty | (np.abs(away) < 1e-3)] = 0
    is_behind = bool((away < 0).any())
    pains = _pains(found, usual_lows)
    for run in range(len(products) - 1):
        product, previous, following = products[run], edit.previous[run], edit.following[run]
        weight, saving = now.weight[product], edit.saving(run)
        if is_small[run] or ahead[run] > 0.02 or is_behind or away[product] > 0:
            carried = max(made[run] - max(ahead[run], 0), 0)
            wait = times[run] - times[previous] if previous >= 0 else 1.0
            relief = (10 * saving if is_behind else 0) + found.away * (away[product] > 0)
            yield saving + relief - weight * carried * wait / 2, edit.without(run)
        if ahead[run] > 0.02:
            stop = int(times.searchsorted(times[run] + ahead[run])) + 1
            stop = min(stop, following) if following >= 0 else stop
            for place in edit.best_places(product, product, run + 2, stop, 2):
                detour = edit.detours(product, product, np.array([place]))[0] - saving
                gain = weight * made[run] * (times[place] - times[run]) - detour
                yield gain - DEPARTURE_PRICE, edit.moved(run, run, place)
        if pains[run] > DEPARTURE_PRICE:
            in_time = int(times.searchsorted(times[run] + ahead[run]))
            for rank, steps in enumerate(_forward(edit, run, in_time, 3)):
                yield pains[run] / (2 + rank), steps
            if run:
                yield pains[run] / 3, edit.without(run - 1)
        if (
            line.quantities[run] > 1.1 * now.lot_quantity[lots[run]]
            and following >= 0
            and run < 2 * now.size
        ):
            # Halving a lot saves half of its stock cost.
            halved = now.lot_weight[product] * made[run] ** 2 / 2
            middle = times.searchsorted((times[run] + times[following]) / 2)
            reach = max((following - run) // 3, 1)
            for place in edit.best_places(
                product,
                product,
                max(middle - reach, run + 2),
                min(middle + reach + 1, following),
                2,
            ):
                detour = edit.detours(product, product, np.array([place]))[0]
                yield halved - detour - DEPARTURE_PRICE, edit.with_extra(product, place)
    for product in np.flatnonzero(away < 0).tolist():
        if np.isfinite(min(now.most[product], now.cap[product])):
            for place in edit.best_places(product, product, 0, len(products), 3):
                yield -away[product], edit.with_extra(product, place)


def _pains(found: Projection, usual_lows: np.ndarray) -> np.ndarray:
    """What each run's shortage costs beyond the wheel's. A dip is not worth a changeover."""
    now, products = found.now, found.line.products
    unit = now.cycle_demand[products]

    def area(mark: np.ndarray | float, lows: np.ndarray) -> np.ndarray:
        return ((mark - lows) / unit).clip(0) ** 2 / 2

    backlog = (now.backlog * now.cycle_demand * now.cycle / now.cycle_cost)[products]
    return SHORTAGE_PRICE * now.never_short[products] * area(0.0, found.lows) + backlog * (
        area(0.0, found.lows) - area(0.0, usual_lows)
    )
