"""A quadratic programme, and the residuals that judge any solver's answer to it."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

# Marks a variable that is fixed at zero, and so left out.
ABSENT = -1


class Rows:
    """Linear expressions, gathered term by term."""

    def __init__(self) -> None:
        self.sides: list[float] = []
        self._terms: list[tuple[Ints, Ints, Floats]] = []

    def new(self, sides: Floats) -> Ints:
        self.sides += sides.tolist()
        return np.arange(len(self.sides) - len(sides), len(self.sides))

    def add(self, rows: Ints, columns: Ints, factors: Floats | float) -> None:
        self._terms.append((rows, columns, np.zeros(len(rows)) + factors))

    def matrix(self, width: int) -> "scipy.sparse.csc_matrix":
        rows, columns, factors = map(np.concatenate, zip(*self._terms, strict=True))
        kept = (columns != ABSENT) & (factors != 0)
        return scipy.sparse.csc_matrix(
            (factors[kept], (rows[kept], columns[kept])), (len(self.sides), width)
        )


@dataclass(frozen=True)
class Quadratic:
    """Minimise ½·x·diag(curvature)·x + linear·x over x ≥ 0.

    The first `equalities` of rows·x equal their `sides`, and the others are at most theirs.
    """

    curvature: Floats
    linear: Floats
    rows: "scipy.sparse.csc_matrix"
    sides: Floats
    equalities: int
    tolerance: float = 1e-11  # at which a solver may stop

    def misfit(self, solution: Floats) -> float:
        """The most by which a row is broken."""
        excess = self.rows @ solution - self.sides
        return float(np.append(excess, -excess[: self.equalities]).max())

    def floor(self, multipliers: Floats, reach: float) -> float:
        """The Lagrangian dual: no solution up to `reach` is better, whatever the multipliers.

        It meets the objective exactly where the Karush-Kuhn-Tucker conditions hold.
        """
        prices = multipliers.copy()
        prices[self.equalities :] = prices[self.equalities :].clip(0)
        slopes = self.linear + self.rows.T @ prices
        best = np.clip(-slopes / np.maximum(self.curvature, 1e-200), 0, reach)
        return float((self.curvature * best / 2 + slopes) @ best - self.sides @ prices)


@dataclass(frozen=True)
class Answer:
    """What a solver ended on, unchecked: the variables, and a multiplier for each row."""

    solution: Floats
    multipliers: Floats
