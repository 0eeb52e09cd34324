"""What every search method shares: its budget, and the best that is known so far."""

import math
import time
from collections.abc import Callable

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order, first_rotation

# Called with the share of the work done, from 0 to 1, and a line to show.
Progress = Callable[[float, str], None]

ANNOUNCEMENT = "Compiling the search for this computer. It happens once and takes about a minute."
DEFAULT_SECONDS = 10.0
# Costs closer than this count as equal, in proofs too.
TOLERANCE = 1e-7

_SECONDS_BETWEEN_REPORTS = 0.1


class OutOfBudget(Exception):
    """Unwinds a method when it must stop. `reason` is a key of STOP_REASONS."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class SearchState:
    """Only the thread that runs the method changes this, the lower bound aside."""

    def __init__(self, problem: Problem, max_lots: int, progress: Progress | None) -> None:
        settings = problem.settings
        self.problem, self.max_lots = problem, max_lots
        self.time_limit = settings.time_limit or (
            math.inf if settings.iterations else DEFAULT_SECONDS
        )
        self.iteration_limit = settings.iterations or math.inf
        self.started, self.iterations = time.monotonic(), 0
        self.best: Order | None = None
        self.best_cost = self.common_cycle_cost = math.inf
        self.nearest_miss: Order | None = None
        self._bounds = [0.0]
        self._progress, self._reported = progress, -math.inf

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def lower_bound(self) -> float:
        return max(self._bounds)

    @property
    def cutoff(self) -> float:
        """A sequence is better only if it costs less than this."""
        return self.best_cost * (1 - TOLERANCE)

    @property
    def settled(self) -> bool:
        """Whether the best plan is proven optimal, or there is proven to be none."""
        return self.lower_bound >= self.cutoff

    def offer(self, order: Order, cost: float) -> None:
        if cost == math.inf:
            self.nearest_miss = self.nearest_miss or order
            return
        if self.problem.settings.cycle_time is None:
            order = _without_repeats(order)
        if len(order) == len(self.problem.products):
            self.common_cycle_cost = min(self.common_cycle_cost, cost)
        simpler = self.best and len(order) < len(self.best) and cost <= self.best_cost * (1 + 1e-9)
        if cost < self.cutoff or simpler:
            self.best, self.best_cost = first_rotation(order), cost

    def raise_bound(self, bound: float) -> None:
        self._bounds.append(bound)  # atomic, where two threads taking a maximum could race

    def announce(self, text: str) -> None:
        if self._progress:
            self._progress(0.0, text)

    def check_budget(self) -> None:
        """Report progress, and raise OutOfBudget if the method must stop."""
        if self.iterations >= self.iteration_limit:
            raise OutOfBudget("iterations")
        seconds = self.seconds
        if seconds >= self.time_limit:
            raise OutOfBudget("time_limit")
        if self._progress and seconds >= self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = seconds
            done = max(seconds / self.time_limit, self.iterations / self.iteration_limit)
            best = f"best so far {self.best_cost:,.2f} a day" if self.best else "no plan yet"
            self._progress(done, f"Searching: {best}")


def _without_repeats(order: Order) -> Order:
    """With a free cycle, a wheel run twice costs what it does once."""
    size = len(order)
    period = next(p for p in range(1, size + 1) if order[:p] * (size // p) == order)
    return order[:period]
