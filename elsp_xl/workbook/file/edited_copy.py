"""A copy of a workbook whose inputs are changed too."""

from collections.abc import Iterable, Mapping

from elsp_xl.model.errors import Cell
from elsp_xl.workbook.file.solved_copy import SolvedCopy


class EditedCopy(SolvedCopy):
    def formula_of(self, cell: Cell) -> str | None:
        found = self._book[cell.sheet]._cells.get((cell.row, cell.column))
        if found is None or found.data_type != "f":
            return None
        return str(getattr(found.value, "text", found.value))  # an array formula is an object

    def enter(self, values: Mapping[Cell, str | float | None]) -> None:
        """None empties a cell. A sheet that is not there is added."""
        for cell in values:
            if self._find(cell.sheet) is None:
                self._book.create_sheet(cell.sheet)
            self._book[cell.sheet].cell(cell.row, cell.column).value = None
        self.set_cells({cell: value for cell, value in values.items() if value is not None})

    def set_saved_text(self, formulas: Iterable[Cell], text: str) -> None:
        """What these show until Excel calculates, which it does not in Protected View."""
        for cell in formulas:
            self._saved[cell.sheet][cell.row, cell.column] = text
