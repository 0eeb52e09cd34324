"""The sequence with the least setup time, which settles whether any sequence fits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.bounds.graph import ChangeoverGraph
from elsp_xl.search.bounds.linear import Unsolved
from elsp_xl.search.circulation import euler_tour
from elsp_xl.search.frequencies import frequency_ranges

# A huge figure typed for "never" is cut down to this many quick changeovers.
_LONGEST = 1e7


@dataclass(frozen=True)
class Quickest:
    """The days are a lower bound, which `order` meets; infinity if no sequence is allowed."""

    setup_time: float
    order: Order | None = None

    def rules_out(self, problem: Problem) -> bool:
        """Whether this proves that the problem has no plan."""
        free_time = (problem.settings.cycle_time or np.inf) * (1 - problem.load)
        return self.setup_time == np.inf or self.setup_time > free_time * (1 + 1e-9)


def quickest_wheel(problem: Problem, max_lots: int, seconds_left: Callable[[], float]) -> Quickest:
    if len(problem.products) == 1:
        lots = int(frequency_ranges(problem, max_lots)[0][0])
        if lots > 1 and not problem.setups.allowed[0, 0]:
            return Quickest(np.inf)
        return Quickest(lots * float(problem.setups.times[0, 0]), (0,) * lots)
    if not problem.setups.allowed.any(axis=0).all():
        return Quickest(np.inf)
    times, least = problem.setups.times, 0.0
    unit = float(np.quantile(times[times > 0], 0.1, method="lower")) if times.any() else 1.0
    try:
        graph = ChangeoverGraph(problem, max_lots, free=False, most_time=np.inf)
        costs = times[graph.sources, graph.targets] / unit
        graph.set_costs(graph.changes, np.minimum(costs, _LONGEST))
        while True:
            least, solution = graph.solve(seconds_left)
            if solution is None:
                return Quickest(np.inf)
            if graph.connect(solution):
                continue
            if graph.whole:
                changes, rng = np.rint(graph.flows(solution)), np.random.default_rng(0)
                return Quickest(least * unit, euler_tour(changes, 0, rng))
            graph.count_whole(lambda: seconds_left() <= 0)
    except Unsolved as stopped:
        return Quickest(max(least, stopped.bound) * unit)
