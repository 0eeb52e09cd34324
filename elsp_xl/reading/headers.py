"""Finds a table by its headers."""

from dataclasses import dataclass

from elsp_xl.model.names import fold, nearest
from elsp_xl.reading.grid import ErrorValue, UnsavedFormula
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.units import time_units
from elsp_xl.reading.values import described
from elsp_xl.reading.vocabulary import Vocabulary


@dataclass(frozen=True)
class Header:
    region: Region
    row: int
    vocabulary: Vocabulary

    @property
    def meanings(self) -> set[str]:
        found = map(self.vocabulary.meaning, self.region.rows[self.row].values())
        return {meaning for meaning in found if meaning}

    def text(self, column: int) -> str:
        return str(self.region.value(self.row, column) or "")

    def columns(self, log: Log) -> dict[str, int]:
        """The column of each meaning. Of several that could name the rows, the plainest does."""
        found: dict[str, int] = {}
        for column, value in self.region.rows[self.row].items():
            meaning = self.vocabulary.meaning(value)
            if meaning == "name" and meaning in found:
                found[meaning] = min(found[meaning], column, key=self._rank)
            elif meaning in found and self._is_daily(column) != self._is_daily(found[meaning]):
                found[meaning] = max(found[meaning], column, key=self._is_daily)
            elif meaning in found:
                log.fault(
                    self.region.cell(self.row, column),
                    f'"{value}" means the same as "{self.text(found[meaning])}"; '
                    "remove or rename one of the two.",
                )
            elif meaning:
                found[meaning] = column
        return found

    def note_unused(self, log: Log, used: set[int]) -> None:
        for column, value in self.region.rows[self.row].items():
            cell = self.region.cell(self.row, column)
            if column in used:
                continue
            if isinstance(value, UnsavedFormula | ErrorValue):
                log.fault(cell, f"this header is {described(value)}; enter its text.")
            else:
                close = nearest(str(value), self.vocabulary.spellings(), cutoff=0.75)
                hint = f' Did you mean "{close}"?' if close and close != value else ""
                log.note(cell, f'the column "{value}" is not used.{hint}')

        body = self.body()
        headless = {c for row in body for c in self.region.rows[row]} - used
        for column in sorted(headless - self.region.rows[self.row].keys()):
            if any(isinstance(self.region.value(row, column), int | float) for row in body):
                log.note(
                    self.region.cell(self.row, column), "this column has no header, so is not used."
                )

    def body(self) -> list[int]:
        """The rows below the header, without repeats of it."""
        own = {(c, fold(str(value))) for c, value in self.region.rows[self.row].items()}
        return [
            row
            for row, cells in self.region.rows.items()
            if row > self.row
            and sum((c, fold(str(v))) in own for c, v in cells.items() if type(v) is str) < 3
        ]

    def _is_daily(self, column: int) -> bool:
        return time_units(self.text(column)) <= {"days"}

    def _rank(self, column: int) -> int:
        return self.vocabulary.rank(self.text(column))


def find_header(region: Region, vocabulary: Vocabulary) -> Header | None:
    """The row that names the most columns, two at least."""
    headers = (Header(region, row, vocabulary) for row in region.rows)
    best = max(headers, key=lambda header: len(header.meanings), default=None)
    return best if best and len(best.meanings) >= 2 else None
