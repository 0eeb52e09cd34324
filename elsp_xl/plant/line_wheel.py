"""One line with one set of products, and the best wheel found for it so far."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.plant import Plant
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.plant.line_cycle import line_problem
from elsp_xl.search.annealing.annealer import Annealer, Outcome, Task
from elsp_xl.search.annealing.population import Population
from elsp_xl.search.enumeration import enumerate_all, is_tiny
from elsp_xl.search.frequencies import frequency_ranges
from elsp_xl.search.max_lots import length_surcharge, most_lots
from elsp_xl.search.natural import Patterns
from elsp_xl.search.solving import own_sequence
from elsp_xl.search.state import SearchState
from elsp_xl.sizing.fit import check_problem

# Runs stop growing at this one, which keeps a round short.
_LONGEST_RUN = 10
_FEW_WHEELS = 200


@dataclass
class _Search:
    """With no `population`, the line has so few wheels that all are priced."""

    problem: Problem
    patterns: Patterns
    population: Population | None


Found = list[tuple[Task | None, Outcome]]


class LineWheel:
    """`cost` is infinite while there is no wheel. Only one thread may work on it at a time."""

    def __init__(self, plant: Plant, line: int, products: tuple[int, ...]) -> None:
        self._plant, self.line, self.products = plant, line, products
        self.cost, self.runs = math.inf if products else 0.0, 0
        self.order: Order | None = None
        self.is_open = len(products) > 0  # whether more runs could find a better wheel
        self._merit = math.inf

    def explore(self, runs: int, stop: np.ndarray) -> Found:
        """Make further runs. They change the best wheel only when they are passed to `learn`."""
        if (search := self._search) is None:
            return []
        state = SearchState(search.problem, search.patterns.max_lots, None)
        if search.population is None:
            state.time_limit = state.iteration_limit = math.inf
            enumerate_all(state)
        elif not self.runs and (own := _own_wheel(search.problem, search.patterns)):
            state.offer(own, state.price(own))
        found: Found = [(None, Outcome(order, cost, 0.0)) for cost, order in state.found.values()]
        if search.population:
            annealer = Annealer(search.problem, search.patterns.typical, stop)
            tasks = map(search.population.task, range(self.runs + 1, self.runs + 1 + runs))
            found += [(task, annealer.run(task)) for task in tasks]
        return found

    def learn(self, runs: int, found: Found) -> None:
        self.runs += runs
        self.is_open = bool(self._search and self._search.population)
        for task, outcome in found:
            assert self._search
            if task and self._search.population:
                self._search.population.learn(task, outcome)
            merit = outcome.cost * (1 + length_surcharge(self._search.problem, len(outcome.order)))
            if merit < self._merit * (1 - 1e-9):
                self.order, self.cost, self._merit = outcome.order, outcome.cost, merit

    def shelve(self) -> None:
        """Keep only the best wheel, to save memory. Further runs would start afresh."""
        vars(self).pop("_search", None)

    @cached_property
    def _search(self) -> _Search | None:
        """None where arithmetic shows that the line has no wheel."""
        if len(self.products) > (self._plant.settings_of(self.line).max_lots or math.inf):
            return None
        problem = line_problem(self._plant, self.line, self.products)[0]
        try:
            check_problem(problem)
            patterns = Patterns(problem, most_lots(problem))
            frequency_ranges(problem, patterns.max_lots)
        except InfeasibleError:
            return None
        if is_tiny(problem, patterns.max_lots, _FEW_WHEELS):
            return _Search(problem, patterns, None)
        population = Population(problem, patterns, _own_wheel(problem, patterns), _LONGEST_RUN)
        return _Search(problem, patterns, population)


def _own_wheel(problem: Problem, patterns: Patterns) -> Order | None:
    own = own_sequence(problem)
    return own if own and len(own) <= patterns.max_lots else None
