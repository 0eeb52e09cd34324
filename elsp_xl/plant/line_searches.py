"""The search for one line's wheel, free or regular, in runs that a plant's rounds hand out."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.search.annealing.annealer import Annealed, Annealer, Task
from elsp_xl.search.annealing.population import Population
from elsp_xl.search.enumeration import enumerate_all, is_tiny
from elsp_xl.search.frequencies import frequency_ranges
from elsp_xl.search.max_lots import length_surcharge, most_lots
from elsp_xl.search.natural import Patterns
from elsp_xl.search.regular.population import Choice
from elsp_xl.search.regular.searching import RotaSearch
from elsp_xl.search.solving import own_sequence
from elsp_xl.search.state import SearchState
from elsp_xl.sizing.fit import check_problem

# Runs stop growing at this one, which keeps a round short.
_LONGEST_RUN = 10
_FEW_WHEELS = 200
# The runs for a regular wheel are shorter, and each tries only one length of turn.
_REGULAR_RUNS_PER_RUN = 2


@dataclass(frozen=True)
class Best:
    """A line's best wheel. A regular one also has the `choice` of its turn."""

    order: Order
    cost: float
    choice: Choice | None = None


class FreeLine:
    """With no population, the line has so few wheels that all are priced."""

    def __init__(self, problem: Problem, best: Best | None) -> None:
        self._problem, self.best = problem, best
        self._patterns = patterns = Patterns(problem, most_lots(problem))
        frequency_ranges(problem, patterns.max_lots)
        own = own_sequence(problem)
        self._own = own if own and len(own) <= patterns.max_lots else None
        self._population = None
        if not is_tiny(problem, patterns.max_lots, _FEW_WHEELS):
            self._population = Population(problem, patterns, self._own, _LONGEST_RUN)
        self.is_open = self._population is not None

    def explore(self, done: int, runs: int, stop: np.ndarray) -> list[Any]:
        state = SearchState(self._problem, self._patterns.max_lots, None)
        if self._population is None:
            state.time_limit = state.iteration_limit = math.inf
            enumerate_all(state)
        elif not done and self._own:
            state.offer(self._own, state.price(self._own))
        found: list[tuple[Task | None, Annealed]] = [
            (None, Annealed(order, cost, 0.0)) for cost, order in state.found.values()
        ]
        if self._population:
            annealer = Annealer(self._problem, self._patterns.typical, stop)
            tasks = map(self._population.task, range(done + 1, done + 1 + runs))
            found += [(task, annealer.run(task)) for task in tasks]
        return found

    def learn(self, found: list[Any]) -> None:
        for task, outcome in found:
            if task and self._population:
                self._population.learn(task, outcome)
            to_beat = self._merit(self.best) if self.best else math.inf
            if self._merit(outcome) < to_beat * (1 - 1e-9):
                self.best = Best(outcome.order, outcome.cost)

    def _merit(self, wheel: Best | Annealed) -> float:
        return wheel.cost * (1 + length_surcharge(self._problem, len(wheel.order)))


class RegularLine:
    def __init__(self, problem: Problem, best: Best | None) -> None:
        start = best.order if best else own_sequence(problem)
        self._search = RotaSearch(problem, start, _REGULAR_RUNS_PER_RUN * _LONGEST_RUN)
        self.is_open = self._search.is_workable

    @property
    def best(self) -> Best | None:
        choice = self._search.population.choice
        return Best(choice.wheel.order, choice.wheel.cost, choice) if choice else None

    def explore(self, done: int, runs: int, stop: np.ndarray) -> list[Any]:
        numbers = range(_REGULAR_RUNS_PER_RUN * done, _REGULAR_RUNS_PER_RUN * (done + runs))
        return self._search.explore(numbers, stop) if self.is_open else []

    def learn(self, found: list[Any]) -> None:
        for task, outcome in found:
            self._search.population.learn(task, outcome)
            self._search.population.offer(outcome)


def search_of(problem: Problem, best: Best | None) -> FreeLine | RegularLine | None:
    """None where arithmetic shows that the line has no wheel."""
    try:
        check_problem(problem)
        return RegularLine(problem, best) if problem.settings.regular else FreeLine(problem, best)
    except InfeasibleError:
        return None
