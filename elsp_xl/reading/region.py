"""A part of a sheet that holds one table, and the log of what reading has found."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from elsp_xl.model.errors import Cell, Fault, Subject
from elsp_xl.model.names import tidy
from elsp_xl.reading.grid import Area, Grid, Value

# How far past a table to watch for rows and columns that are added later.
_GROWTH = 10


class Region:
    """The filled cells of some rows of a sheet, by row and then column."""

    def __init__(self, sheet: str, rows: dict[int, dict[int, Value]], turned: bool = False) -> None:
        self.sheet, self.rows, self._turned = sheet, rows, turned

    @classmethod
    def of(cls, sheet: str, grid: Grid) -> "Region":
        rows: dict[int, dict[int, Value]] = {}
        for number, row in enumerate(grid, 1):
            cells = ((c, tidy(v) if isinstance(v, str) else v) for c, v in enumerate(row, 1))
            if row and (filled := {c: v for c, v in cells if v is not None and v != ""}):
                rows[number] = dict(filled)
        return cls(sheet, rows)

    def between(self, first: int, end: float) -> "Region":
        rows = {number: row for number, row in self.rows.items() if first <= number < end}
        return Region(self.sheet, rows, self._turned)

    def turned(self) -> "Region":
        """Rows as columns, for a table with its headers down the side."""
        columns: dict[int, dict[int, Value]] = {}
        for row, column, value in self:
            columns.setdefault(column, {})[row] = value
        return Region(self.sheet, dict(sorted(columns.items())), not self._turned)

    def __iter__(self) -> Iterator[tuple[int, int, Value]]:
        return ((r, c, value) for r, row in self.rows.items() for c, value in row.items())

    def value(self, row: int, column: int) -> Value:
        return self.rows.get(row, {}).get(column)

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.sheet, column, row) if self._turned else Cell(self.sheet, row, column)

    def area(self, top: int, left: int, bottom: int, right: int) -> Area:
        return Area(left, top, right, bottom) if self._turned else Area(top, left, bottom, right)


@dataclass
class Log:
    """`watched` holds the areas whose change makes a plan out of date."""

    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cells: dict[Subject, Cell] = field(default_factory=dict)
    watched: list[tuple[str, Area]] = field(default_factory=list)

    def fault(self, cell: Cell, text: str) -> None:
        self.faults.append(Fault(text, cell=cell))

    def note(self, cell: Cell, text: str) -> None:
        self.notes.append(f"{cell}: {text}")

    def watch_table(self, region: Region, header: int, columns: list[int]) -> None:
        """Watch the header, and the columns that were read: others may hold anything."""
        bottom = max(region.rows) + _GROWTH
        areas = [region.area(header, min(columns), header, max(region.rows[header]) + _GROWTH)]
        for left in sorted(c for c in columns if c - 1 not in columns):
            right = next(c for c in range(left, max(columns) + 1) if c + 1 not in columns)
            areas.append(region.area(header + 1, left, bottom, right))
        self.watched += [(region.sheet, area) for area in areas]

    def add_new(self, faults: Iterable[Fault]) -> None:
        """Log the data's own faults, except on cells that could not be read."""
        unread = {fault.cell for fault in self.faults if fault.cell}
        located = (fault.located(self.cells) for fault in faults)
        self.faults += [fault for fault in located if fault.cell not in unread]
