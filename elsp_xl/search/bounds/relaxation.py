"""The lower bound: the cheapest changeover graph, with stock costs as cuts (docs/search.md)."""

from dataclasses import replace

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.search.bounds.graph import ChangeoverGraph, Terms, growing_sets
from elsp_xl.sizing.limits import span_range
from elsp_xl.sizing.wheel import Floats, Ints, safety_stock_cost

_VIOLATED = 1e-4


class Relaxation:
    """Time is in units of `period` days and cost in units of `scale`, so both are near one.

    For each product, `even` stands for 1/m and `squares` for the sum of its squared spans.
    """

    def __init__(self, problem: Problem, max_lots: int, period: float, scale: float) -> None:
        self._problem, self._scale = problem, scale
        self._free = problem.settings.cycle_time is None
        self.graph = graph = ChangeoverGraph(problem, max_lots, self._free)
        count, arcs = graph.count, (graph.sources, graph.targets)
        self._loads = np.array([product.load for product in problem.products])
        self._even, self._squares = graph.add_variables(count), graph.add_variables(count)
        self._setup_time = graph.add_variables(count)
        self._weights = _spacing_weights(problem) * period / scale
        weights = np.array([product.stock_weight for product in problem.products]) * period / scale
        graph.set_costs(graph.changes, problem.setups.costs[arcs] / period / scale)
        graph.set_costs(self._squares, self._weights)
        graph.set_costs(self._even, np.maximum(weights - self._weights, 0.0))
        # Setup time is a share of the free time.
        self._spare = 1 - problem.load
        times = problem.setups.times[arcs] / period / self._spare
        graph.add_row([(self._setup_time, 1)], 0, 1)
        for i, product in enumerate(problem.products):
            into = graph.targets == i
            graph.add_row([(self._setup_time[i], -1), (graph.changes[into], times[into])], 0, 0)
            graph.add_row([(self._squares[i], 1), (self._even[i], -1)], 0)
            shortest, longest = span_range(problem, product)
            if self._free and (shortest or longest < np.inf):
                graph.add_row([(graph.lots[i], 1)], period / longest, period / (shortest or 1e-300))
            for lots in 0.5, 1, 2, 3, 4, 6:
                self._add_even_cut(i, lots)

    def cost(self, objective: float) -> float:
        """An objective as a cost per day, lowered by more than the solver's tolerance."""
        return objective * self._scale * (1 - 2e-8) + safety_stock_cost(self._problem)

    def tighten(self, solution: Floats) -> bool:
        """Add the cuts that the solution breaks, and say whether there were any."""
        added = self.graph.connect(solution)
        for i, lots in enumerate(np.maximum(solution[self.graph.lots], 1e-3)):
            height, slope = self._even_line(lots)
            if solution[self._even[i]] < (height - slope * lots) * (1 - 1e-6):
                self._add_even_cut(i, lots)
                added = True
        flows = self.graph.flows(solution)
        chains = zip(growing_sets(flows), growing_sets(flows, 1.0), strict=True)
        for i, grown in enumerate(chains):
            cuts = (self._spacing_cut(i, *chain, solution) for chain in grown)
            squares, members, levels = max(cuts, key=lambda cut: cut[0])
            gain = self._weights[i] * (squares - solution[self._squares[i]])
            if len(levels) > 1 and gain > _VIOLATED / self.graph.count:
                self._add_spacing_cut(i, members, levels)
                added = True
        return added

    def _even_line(self, lots: float) -> tuple[float, float]:
        """A line under 1/m: a tangent, or where m is whole the chord between two neighbours."""
        if self._free:
            return 2 / lots, 1 / lots**2
        whole = max(int(lots + 1e-9), 1)
        return (2 * whole + 1) / (whole * (whole + 1)), 1 / (whole * (whole + 1))

    def _add_even_cut(self, product: int, lots: float) -> None:
        height, slope = self._even_line(lots)
        self.graph.add_row([(self._even[product], 1), (self.graph.lots[product], slope)], height)

    def _spacing_cut(
        self, product: int, members: Ints, entries: Floats, solution: Floats
    ) -> tuple[float, Ints, list[tuple[int, float, float]]]:
        """Σ y² ≥ ∫ 2·max(away − θ·entries) dθ over the sets, as (set size, θ from, θ to) pieces.

        The set of size zero stands for the product's own lots, whose spans cover the cycle.
        """
        busy = (self._loads + self._spare * solution[self._setup_time])[members]
        away = np.append(1.0, (busy.sum() - np.cumsum(busy)) / (1 - self._loads[product]))
        entries = np.append(solution[self.graph.lots[product]], entries)
        away[-1] = entries[-1] = 0.0
        levels, size, level, squares = [], 0, 0.0, 0.0
        while entries[size] > 1e-6:
            flatter = np.flatnonzero(entries < entries[size] - 1e-9)
            crossings = (away[size] - away[flatter]) / (entries[size] - entries[flatter])
            end = min(max(float(crossings.min()), level), 1e3)
            squares += 2 * (end - level) * away[size] - (end**2 - level**2) * entries[size]
            levels.append((size, level, end))
            size, level = int(flatter[crossings.argmin()]), end
        return squares, members, levels

    def _add_spacing_cut(
        self, product: int, members: Ints, levels: list[tuple[int, float, float]]
    ) -> None:
        terms: Terms = [(self._squares[product], 1)]
        height = 0.0
        for size, start, end in levels:
            if size == 0:
                terms.append((self.graph.lots[product], end**2 - start**2))
                height += 2 * (end - start)
            elif end > start:
                outside, factor = members[size:], 2 * (end - start) / (1 - self._loads[product])
                entries = self.graph.entries_into(self.graph.set_of(members[:size]))
                terms.append((entries, end**2 - start**2))
                terms.append((self._setup_time[outside], -factor * self._spare))
                height += factor * self._loads[outside].sum()
        self.graph.add_row(terms, height)


def _spacing_weights(problem: Problem) -> Floats:
    """The part of each w that uneven spans must pay.

    `balanced` keeps a service level over all of a product's lots, not in each, so what the
    service level adds to w is bounded by even spacing only.
    """
    weights = np.array([product.stock_weight for product in problem.products])
    for i, product in enumerate(problem.products):
        if problem.settings.model == "balanced" and product.may_run_short:
            weights[i] = product.backlog_cost and replace(product, service_level=None).stock_weight
    return weights
