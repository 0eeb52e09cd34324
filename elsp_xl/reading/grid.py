"""A workbook's cells as plain values: what both adapters hand to the one reader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta

from elsp_xl.model.errors import Cell


@dataclass(frozen=True)
class ErrorValue:
    """A cell that shows an Excel error, such as #N/A."""

    text: str


@dataclass(frozen=True)
class UnsavedFormula:
    """A formula whose value the file does not hold."""

    formula: str


@dataclass(frozen=True)
class Merged:
    """A cell that looks filled, because it is merged with a filled one above."""


Value = str | float | bool | date | time | timedelta | ErrorValue | UnsavedFormula | Merged | None

# Rows from A1 on; they may differ in length.
Grid = Sequence[Sequence[Value]]

# By sheet name, as the workbook spells it. A sheet that the reader does not want may be empty.
Grids = Mapping[str, Grid]


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, both corners included. Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def address(self) -> str:
        first, last = Cell("", self.top, self.left), Cell("", self.bottom, self.right)
        return f"{first.address}:{last.address}"


def value_at(grid: Grid, row: int, column: int) -> Value:
    return grid[row - 1][column - 1] if row <= len(grid) and column <= len(grid[row - 1]) else None
