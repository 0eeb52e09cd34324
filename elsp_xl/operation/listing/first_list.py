"""A list to start a search from. It keeps to the changeovers, and may leave much short."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import scipy

from elsp_xl.language.messages import tr
from elsp_xl.model.errors import InputError
from elsp_xl.operation.areas import Floats
from elsp_xl.operation.listing.limits import MOST_LOTS, MOST_RUNS
from elsp_xl.operation.listing.runs import Run, by_line
from elsp_xl.operation.listing.situation import Situation

_ANY_LINE = -1


def first_list(now: Situation, given: list[Run], opens: list[float], by_weeks: bool) -> list[Run]:
    """The runs that are given, and economic lots for the demand that they leave."""
    fixed = by_line((run for run in given if run.fixed), len(now.machines))
    lines = [_Line(now, line, fixed[line], opens[line], by_weeks) for line in range(len(fixed))]
    wanted = [run for run in given if not run.fixed]
    # The search needs room to add runs.
    most = MOST_RUNS - MOST_LOTS // 10
    wanted += islice(_economic_lots(now, given), most + 1)
    if len(wanted) + sum(map(len, fixed)) > most:
        raise _too_many(now)
    made = np.zeros(now.goods.count)
    for run in sorted(wanted, key=lambda run: run.start):
        if run.line == _ANY_LINE:
            able = [line for line in lines if line.machine.rate[run.product]]
            line = min(able, key=lambda line: line.appeal(run))
            quantity = now.within_limits(line.position, run.product, run.quantity)
            run = replace(run, line=line.position, quantity=quantity)
        lines[run.line].add(run, made)
    runs = [run for line in lines for run in (*line.runs, *line.fixed)]
    if len(runs) > MOST_RUNS:
        raise _too_many(now)
    return runs


def _too_many(now: Situation) -> InputError:
    text = tr(
        "a run list holds about {most:,} runs, and this one needs more; plan for fewer "
        "days, or allow larger lots.",
        most=MOST_LOTS,
    )
    return now.error(text, "calendar", "end")


def _economic_lots(now: Situation, given: list[Run]) -> Iterator[Run]:
    goods, rates = now.goods, now.rates
    made = np.bincount([run.product for run in given], [run.quantity for run in given], goods.count)
    for product, need in enumerate(now.needs):
        line, safety = int(rates[:, product].argmax()), goods.safety[product]
        covered, total = float(made[product]), now.total[product]
        days = min(now.rhythm.intervals[product], (goods.shelf_days[product] or math.inf) / 2)
        while total - covered > 1e-6 * now.smallest_run(line, product):
            time = min(need.time_of(covered - safety), now.horizon)
            units = min(need.by(time + days) + safety, total) - covered
            units = now.within_limits(line, product, min(units, goods.max_stock[product] or units))
            first = need.by(time) + safety - covered
            yield Run(_ANY_LINE, product, units, time - min(first, units) / rates[line, product])
            covered += units


class _Line:
    """Takes runs in the order of time. Its own times are machine time."""

    def __init__(
        self, now: Situation, position: int, fixed: list[Run], opens: float, by_weeks: bool
    ) -> None:
        self._now, self.position, self.machine = now, position, now.machines[position]
        self.runs: list[Run] = []
        self.fixed, self._by_weeks = fixed, by_weeks
        self._source, self._free = self.machine.opening, 0.0
        self._opens = float(self.machine.blocked.machine(opens))
        self._closes = float(self.machine.blocked.machine(now.horizon))
        self._week_edges = now.week_edges(now.horizon) if by_weeks else np.zeros(1)
        self._ways: np.ndarray | None = None

    def appeal(self, run: Run) -> tuple[float, float]:
        """How late the run would end here, and what it would cost."""
        machine, product = self.machine, run.product
        ready = max(self._free, self._opens) + machine.setup_time[self._source, product]
        delay = max(ready - machine.blocked.machine(run.start), 0.0)
        cost = machine.setup_cost[self._source, product] + machine.making[product] * run.quantity
        return round(delay + run.quantity / machine.rate[product]), cost

    def add(self, run: Run, made: Floats) -> None:
        """After any fixed run that it is in the way of. One that cannot be reached is left out."""
        while not self._fits(row := self._way_to(run)):
            if not self.fixed:
                return
            self._take(first := self.fixed.pop(0), self.machine.blocked.machine(first.start))
        if self._by_weeks and not all(self._has_room(*pair, made) for pair in row):
            return
        for piece, start in row:
            made[piece.product] += piece.quantity
            self._take(replace(piece, start=float(self.machine.blocked.working(start))), start)

    def _has_room(self, run: Run, start: float, made: Floats) -> bool:
        """Under the stock limit at the end of its first week, after all that is `made` so far."""
        now, time = self._now, float(self.machine.blocked.working(start))
        end = float(self._week_edges[self._week_edges[:-1].searchsorted(time, "right")])
        stock = made[run.product] + run.quantity - now.needs[run.product].by(end)
        return bool(stock <= now.stock_limit(run.product, end))

    def _take(self, run: Run, start: float) -> None:
        self.runs.append(run)
        self._source, self._free = (
            run.product,
            start + run.quantity / self.machine.rate[run.product],
        )

    def _fits(self, row: list[tuple[Run, float]]) -> bool:
        if not row:
            return False
        machine, (run, start) = self.machine, row[-1]
        end = start + run.quantity / machine.rate[run.product]
        if not self.fixed:
            return end <= self._closes if self._by_weeks else start <= 1.5 * self._closes + 7
        following = self.fixed[0]
        end += machine.setup_time[run.product, following.product]
        is_allowed = machine.allowed[run.product, following.product]
        return bool(is_allowed and end <= machine.blocked.machine(following.start))

    def _way_to(self, run: Run) -> list[tuple[Run, float]]:
        """The run and its start, after the short runs that lead round a forbidden changeover."""
        machine, row = self.machine, []
        source, free = self._source, max(self._free, self._opens)
        for product in self._products_to(run.product):
            piece = run
            if product != run.product:
                piece = Run(run.line, product, self._now.smallest_run(run.line, product), run.start)
            start = free + machine.setup_time[source, product]
            start = max(start, machine.blocked.machine(run.start) - (7 if self._by_weeks else 0))
            row.append((piece, start))
            source, free = product, start + piece.quantity / machine.rate[product]
        return row

    def _products_to(self, target: int) -> list[int]:
        machine, products = self.machine, [target]
        if machine.allowed[self._source, target]:
            return products
        if self._ways is None:
            days = machine.setup_time + machine.least / machine.rate.clip(1e-9) + 1e-3
            graph = np.pad(np.where(machine.allowed, days, 0), ((0, 0), (0, 1)))
            self._ways = scipy.sparse.csgraph.shortest_path(graph, return_predecessors=True)[1]
        while (previous := int(self._ways[self._source, products[0]])) != self._source:
            if previous < 0:
                return []
            products.insert(0, previous)
        return products
