"""The sequence with the least setup time, which settles whether any sequence fits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.bounds.graph import ChangeoverGraph, Unsolved


@dataclass(frozen=True)
class Quickest:
    """With no `order`, the days are a lower bound; infinity if no sequence is allowed at all."""

    setup_time: float
    order: Order | None = None

    def rules_out(self, problem: Problem) -> bool:
        """Whether this proves that the problem has no plan."""
        free_time = (problem.settings.cycle_time or np.inf) * (1 - problem.load)
        return self.setup_time == np.inf or self.setup_time > free_time * (1 + 1e-9)


def quickest_wheel(problem: Problem, max_lots: int, seconds_left: Callable[[], float]) -> Quickest:
    if len(problem.products) == 1:
        return Quickest(float(problem.setups.times[0, 0]), (0,))
    if not problem.setups.allowed.any(axis=0).all():
        return Quickest(np.inf)
    graph = ChangeoverGraph(problem, max_lots, free=False)
    unit = float(problem.setups.times.max()) or 1.0
    graph.set_costs(graph.changes, problem.setups.times[graph.sources, graph.targets] / unit)
    least = 0.0
    try:
        while True:
            least, solution = graph.solve(seconds_left)
            if solution is None:
                return Quickest(np.inf)
            if graph.connect(solution):
                continue
            if graph.whole:
                return Quickest(least * unit, _euler_tour(np.rint(graph.flows(solution))))
            graph.make_whole(lambda: seconds_left() <= 0)
    except Unsolved as stopped:
        return Quickest(max(least, stopped.bound) * unit)


def _euler_tour(changes: np.ndarray) -> Order:
    """Hierholzer's walk, which makes every changeover of a balanced, connected graph."""
    path, tour = [0], []
    while path:
        if changes[path[-1]].any():
            following = int(changes[path[-1]].argmax())
            changes[path[-1], following] -= 1
            path.append(following)
        else:
            tour.append(path.pop())
    return tuple(tour[:0:-1])
