"""A linear programme over how often each changeover is made: a connected, balanced graph."""

from collections.abc import Callable, Iterator

import highspy
import numpy as np
from numpy.typing import ArrayLike

from elsp_xl.model.problem import Problem
from elsp_xl.search.frequencies import frequency_ranges
from elsp_xl.sizing.wheel import Floats, Ints

INFINITY = highspy.kHighsInf
_SECONDS_PER_SLICE = 0.25

Terms = list[tuple[ArrayLike, ArrayLike]]


class Unsolved(Exception):
    """The solver was told to stop, or gave up. `bound` is what it had proven by then."""

    def __init__(self, bound: float = 0.0) -> None:
        self.bound = bound


class ChangeoverGraph:
    """Counts are per reference period; `cycles` is how many cycles that period holds."""

    def __init__(self, problem: Problem, max_lots: int, free: bool) -> None:
        self.count = count = len(problem.products)
        self._solver = highspy.Highs()
        self._solver.silent()
        self._solver.setOptionValue("threads", 1)
        self._solver.setOptionValue("mip_rel_gap", 1e-8)
        self._solver.setOptionValue("mip_abs_gap", 0.0)
        self.whole = False
        self._entries: dict[bytes, int] = {}
        self.sources, self.targets = np.nonzero(problem.setups.allowed)
        self.changes = self.add_variables(len(self.sources))
        self.lots = self.add_variables(count)
        self.cycles = self.add_variables(1, *((0, INFINITY) if free else (1, 1)))
        fewest, most = frequency_ranges(problem, max_lots)
        for i in range(count):
            for ends in self.sources, self.targets:
                self.add_row([(self.changes[ends == i], 1), (self.lots[i], -1)], 0, 0)
            self.add_row([(self.lots[i], 1), (self.cycles, -fewest[i])], 0)
            self.add_row([(self.lots[i], -1), (self.cycles, most[i])], 0)
        self.add_row([(self.lots, -1), (self.cycles, max_lots)], 0)

    def add_variables(self, count: int, low: float = 0, high: float = INFINITY) -> Ints:
        first = self._solver.getNumCol()
        self._solver.addVars(count, np.full(count, float(low)), np.full(count, float(high)))
        return np.arange(first, first + count)

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        self._solver.changeColsCost(len(columns), columns.astype(np.int32), costs)

    def add_row(self, terms: Terms, low: float, high: float = INFINITY) -> None:
        """low ≤ Σ factor·variable ≤ high, for terms of (variables, factors)."""
        parts = [np.broadcast_arrays(np.atleast_1d(columns), factors) for columns, factors in terms]
        columns, place = np.unique(np.concatenate([c for c, _ in parts]), return_inverse=True)
        factors = np.bincount(place, np.concatenate([f for _, f in parts]))
        self._solver.addRow(
            low, high, len(columns), columns.astype(np.int32), factors.astype(float)
        )

    def entries_into(self, inside: np.ndarray) -> int:
        """A variable for how often the wheel enters a set of products: once a cycle or more."""
        # The wheel enters a set as often as it enters the rest, and the smaller row is faster.
        if (inside.sum(), inside[0]) > (self.count - inside.sum(), not inside[0]):
            inside = ~inside
        if inside.tobytes() not in self._entries:
            entries = self._entries[inside.tobytes()] = int(self.add_variables(1)[0])
            within = self.changes[inside[self.sources] & inside[self.targets]]
            self.add_row([(entries, 1), (within, 1), (self.lots[inside], -1)], 0, 0)
            self.add_row([(entries, 1), (self.cycles, -1)], 0)
        return self._entries[inside.tobytes()]

    def make_whole(self, should_stop: Callable[[], bool]) -> None:
        columns = np.append(self.changes, self.lots).astype(np.int32)
        kinds = np.full(len(columns), highspy.HighsVarType.kInteger)
        self._solver.changeColsIntegrality(len(columns), columns, kinds)
        self._solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_stop()))
        self.whole = True

    def solve(self, seconds_left: Callable[[], float]) -> tuple[float, Floats | None]:
        """The least objective and a solution; infinity and None if there is no such graph."""
        solver, status = self._solver, highspy.HighsModelStatus
        while (seconds := seconds_left()) > 0:
            # Simplex resumes where it stopped, so short slices keep it quick to cancel.
            limit = (
                seconds if self.whole else solver.getRunTime() + min(seconds, _SECONDS_PER_SLICE)
            )
            solver.setOptionValue("time_limit", limit)
            solver.run()
            outcome, info = solver.getModelStatus(), solver.getInfo()
            if outcome == status.kInfeasible:
                return np.inf, None
            if outcome == status.kOptimal:
                bound = info.mip_dual_bound if self.whole else info.objective_function_value
                return bound, np.array(solver.getSolution().col_value)
            if self.whole and outcome in (status.kTimeLimit, status.kInterrupt):
                raise Unsolved(max(info.mip_dual_bound, 0.0))
            if outcome != status.kTimeLimit:
                break
        raise Unsolved

    def flows(self, solution: Floats) -> Floats:
        flows = np.zeros((self.count, self.count))
        flows[self.sources, self.targets] = solution[self.changes]
        return flows

    def connect(self, solution: Floats) -> bool:
        """Add a row for each set of products that the solution enters too seldom."""
        known, least = len(self._entries), solution[self.cycles[0]] * (1 - 1e-6)
        for members, entries in growing_sets(self.flows(solution)):
            if entries[:-1].min() < least:
                size = int((entries < least).argmax()) + 1
                self.entries_into(self.set_of(members[:size]))
        return len(self._entries) > known

    def set_of(self, members: Ints) -> np.ndarray:
        inside = np.zeros(self.count, dtype=bool)
        inside[members] = True
        return inside


def growing_sets(flows: Floats, pull: float = 0.0) -> Iterator[tuple[Ints, Floats]]:
    """From each product, a set grown by its closest neighbour, and the entries at each size.

    With a `pull` of one the neighbour is that which adds the fewest entries.
    """
    count = len(flows)
    rows, ties = np.arange(count), flows + flows.T
    visits = flows.sum(axis=0) - flows.diagonal()
    members, entries = np.zeros((count, count), dtype=np.int64), np.zeros((count, count))
    tied, newest, entering = np.zeros((count, count)), rows, np.zeros(count)
    for size in range(count):
        entering = entering + visits[newest] - tied[rows, newest]
        members[:, size], entries[:, size] = newest, entering
        tied += ties[newest]
        tied[rows, newest] = -np.inf
        newest = np.where(np.abs(tied) > 1e-9, tied - pull * visits, -1e9).argmax(axis=1)
    return zip(members, entries, strict=True)
