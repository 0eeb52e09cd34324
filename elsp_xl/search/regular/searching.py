"""The search for one problem's regular wheel: its runs, and the wheel that they have led to."""

import math
from contextlib import closing, suppress

import numpy as np

from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.problem import MAX_LOTS, Problem
from elsp_xl.model.sequence import Order
from elsp_xl.model.turns import check_regular, lots_in
from elsp_xl.search.max_lots import most_lots
from elsp_xl.search.regular.annealer import AnnealedRota, RotaAnnealer, Task
from elsp_xl.search.regular.population import RotaPopulation
from elsp_xl.search.regular.shapes import Shapes
from elsp_xl.search.runs import run_tasks
from elsp_xl.search.state import Budget

# A search with no limit of its own ends after so many runs that gain nothing.
_PATIENCE = 50


class RotaSearch:
    """With no workable shape there is no wheel, and no run may be made."""

    def __init__(self, problem: Problem, start: Order | None = None, longest_runs: int = 50):
        # Equal turns may need more lots than the products would like, so none are derived.
        self.max_lots = most_lots(problem) if problem.settings.max_lots else MAX_LOTS
        self.problem, self.shapes = problem, Shapes(problem, self.max_lots)
        own = self._outcome_of(start) if start else None
        self.population = RotaPopulation(self.shapes, own, longest_runs)

    @property
    def is_workable(self) -> bool:
        return bool(self.shapes.ranked)

    def run_until(self, budget: Budget) -> None:
        """On every core, until the budget raises OutOfBudget."""
        population = self.population

        def take(outcome: AnnealedRota) -> None:
            population.offer(outcome)
            budget.best_cost = population.cheapest.cost if population.cheapest else math.inf

        annealer = RotaAnnealer(self.shapes, self.max_lots)
        with closing(run_tasks(budget, population, annealer, take)) as runs:
            for done in runs:
                budget.check_settling(_PATIENCE * population.moves_of(done))

    def explore(self, numbers: range, stop: np.ndarray | None) -> list[tuple[Task, AnnealedRota]]:
        """The runs of these numbers, on this thread. The population has yet to learn of them."""
        annealer = RotaAnnealer(self.shapes, self.max_lots, stop)
        return [(task, annealer.run(task)) for task in map(self.population.task, numbers)]

    def _outcome_of(self, start: Order) -> AnnealedRota | None:
        with suppress(InfeasibleError):
            check_regular(self.problem, start)
            if lots_in(start) <= self.max_lots:
                return RotaAnnealer(self.shapes, self.max_lots).outcome_of(start)
        return None
