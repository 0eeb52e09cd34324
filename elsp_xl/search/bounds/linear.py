"""A linear programme for HiGHS, whose bounds are worked out anew from its multipliers.

HiGHS drops small entries and works to tolerances, so its objective may lie above the true one.
Any multipliers give a valid bound on the rows as we wrote them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import ArrayLike

from elsp_xl.sizing.wheel import Floats, Ints

INFINITY = highspy.kHighsInf
# (variables, their factors)
Terms = list[tuple[ArrayLike, ArrayLike]]

_SECONDS_PER_SLICE = 0.25


class Unsolved(Exception):
    """The solver was told to stop, or gave up. `bound` is what it had proven by then."""

    def __init__(self, bound: float = 0.0) -> None:
        self.bound = bound


@dataclass
class _Row:
    columns: Ints
    factors: Floats
    low: float
    high: float


class LinearProgramme:
    """Minimises costs of zero or more, over variables of zero or more.

    Its bounds hold for solutions in which no variable exceeds `reach` or its own upper limit.
    """

    def __init__(self, reach: float) -> None:
        self.whole, self._reach = False, reach
        self._solver = highspy.Highs()
        self._solver.silent()
        self._rows: list[_Row] = []
        self._costs, self._lows, self._highs = np.zeros((3, 0))
        self._unheeded = False
        # The number of threads is left alone: HiGHS refuses another than it was first run with.
        for option, value in ("parallel", "off"), ("mip_rel_gap", 1e-8), ("mip_abs_gap", 0.0):
            self._heed(self._solver.setOptionValue(option, value))

    def add_variables(self, count: int, low: float = 0.0, high: float = INFINITY) -> Ints:
        first = len(self._costs)
        self._costs = np.append(self._costs, np.zeros(count))
        self._lows = np.append(self._lows, np.full(count, low))
        self._highs = np.append(self._highs, np.full(count, high))
        self._heed(self._solver.addVars(count, self._lows[first:], self._highs[first:]))
        return np.arange(first, first + count)

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        self._costs[columns] = costs
        self._heed(self._solver.changeColsCost(len(columns), columns.astype(np.int32), costs))

    def set_range(self, column: int, low: float, high: float) -> None:
        self._lows[column], self._highs[column] = low, high
        self._heed(self._solver.changeColBounds(column, low, high))

    def add_row(self, terms: Terms, low: float, high: float = INFINITY) -> int:
        """low ≤ Σ factor·variable ≤ high. Returns the row's number."""
        parts = [np.broadcast_arrays(np.atleast_1d(columns), factors) for columns, factors in terms]
        columns, place = np.unique(np.concatenate([c for c, _ in parts]), return_inverse=True)
        factors = np.bincount(place, np.concatenate([f for _, f in parts])).astype(float)
        self._heed(self._solver.addRow(low, high, len(columns), columns.astype(np.int32), factors))
        if self._solver.getNumRow() == len(self._rows):
            raise Unsolved
        self._rows.append(_Row(columns, factors, low, high))
        return len(self._rows) - 1

    def set_factor(self, number: int, column: int, factor: float) -> None:
        row = self._rows[number]
        if row.factors[row.columns == column] != factor:
            row.factors[row.columns == column] = factor
            self._heed(self._solver.changeCoeff(number, column, factor))

    def make_whole(self, columns: Ints, should_stop: Callable[[], bool]) -> None:
        kinds = np.full(len(columns), highspy.HighsVarType.kInteger)
        indices = columns.astype(np.int32)
        self._heed(self._solver.changeColsIntegrality(len(columns), indices, kinds))
        self._solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_stop()))
        self.whole = True

    def solve(self, seconds_left: Callable[[], float]) -> tuple[float, Floats | None]:
        """A bound that the solution meets; infinity and None if there is no solution."""
        return self._solve_whole(seconds_left()) if self.whole else self._solve_linear(seconds_left)

    def _heed(self, status: highspy.HighsStatus) -> None:
        self._unheeded |= status != highspy.HighsStatus.kOk

    def _solve_linear(self, seconds_left: Callable[[], float]) -> tuple[float, Floats | None]:
        solver, status = self._solver, highspy.HighsModelStatus
        while (seconds := seconds_left()) > 0:
            # Simplex resumes where it stopped, so short slices keep it quick to cancel.
            solver.setOptionValue(
                "time_limit", solver.getRunTime() + min(seconds, _SECONDS_PER_SLICE)
            )
            solver.run()
            outcome = solver.getModelStatus()
            if outcome == status.kOptimal:
                return self._present_bound(), np.array(solver.getSolution().col_value)
            if outcome == status.kInfeasible and self._is_proven_infeasible():
                return np.inf, None
            if outcome != status.kTimeLimit:
                break
        raise Unsolved(self._present_bound())

    def _solve_whole(self, seconds: float) -> tuple[float, Floats | None]:
        """This has no multipliers to check, so it counts only if HiGHS took every row as given."""
        solver, status = self._solver, highspy.HighsModelStatus
        if seconds <= 0 or self._unheeded:
            raise Unsolved
        solver.setOptionValue("time_limit", seconds)
        verdict, outcome = solver.run(), solver.getModelStatus()
        bound = max(solver.getInfo().mip_dual_bound, 0.0)
        if verdict == highspy.HighsStatus.kOk and outcome == status.kInfeasible:
            return np.inf, None
        if verdict == highspy.HighsStatus.kOk and outcome == status.kOptimal:
            return bound, np.array(solver.getSolution().col_value)
        stopped = outcome in (status.kTimeLimit, status.kInterrupt) and bound < np.inf
        raise Unsolved(bound if stopped else 0.0)

    def _present_bound(self) -> float:
        found = self._solver.getSolution()
        if not found.dual_valid:
            return 0.0
        return max(self._bound(np.array(found.row_dual), self._costs), 0.0)

    def _is_proven_infeasible(self) -> bool:
        _, exists, ray = self._solver.getDualRay()  # type: ignore[attr-defined]
        size = np.abs(ray).max(initial=0.0) if exists else 0.0
        return bool(size) and self._bound(ray / size, np.zeros(len(self._costs))) > 1e-9

    def _bound(self, multipliers: Floats, costs: Floats) -> float:
        bound, reduced = 0.0, costs.copy()
        for number in np.flatnonzero(multipliers).tolist():
            row, multiplier = self._rows[number], multipliers[number]
            side = row.low if multiplier > 0 else row.high
            if abs(side) < INFINITY:
                bound += multiplier * side
                reduced[row.columns] -= multiplier * row.factors
        highs = np.where(self._highs < INFINITY, self._highs, self._reach)
        return float(bound + reduced @ np.where(reduced > 0, self._lows, highs))
