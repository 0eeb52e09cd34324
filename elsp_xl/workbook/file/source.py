"""A workbook file as cell grids."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from io import BytesIO
from typing import Any

import openpyxl

from elsp_xl.model.errors import ElspError, InputError
from elsp_xl.reading.grid import Area, ErrorValue, Grids, UnsavedFormula, Value
from elsp_xl.reading.merges import has_optional_cells, mark_merged
from elsp_xl.reading.sheets import wanted_sheets
from elsp_xl.reading.workbook import Reading, read_workbook
from elsp_xl.workbook.file.package import DAMAGED, Package

_ESCAPED_SPACE = re.compile("_x000[9AD]_")


@contextmanager
def parsing() -> Iterator[None]:
    """openpyxl raises whatever it trips on, and warns of losses that `Package` names better."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except ElspError:
        raise
    except Exception as error:
        raise InputError(DAMAGED) from error


class SourceWorkbook:
    def __init__(self, data: bytes) -> None:
        self.package = Package(data)

    def read(self) -> Reading:
        return read_workbook(self.grids())

    def grids(self) -> Grids:
        """The sheets that the reader wants. A formula counts by its saved value."""
        grids: dict[str, list[list[Value]]] = {}
        with parsing(), self._open(data_only=False) as book:
            grids |= {sheet.title: [] for sheet in book.worksheets}
            for name in wanted_sheets(list(grids)):
                grids[name] = [[_value(cell) for cell in row] for row in _rows(book[name])]
                if has_optional_cells(name):
                    mark_merged(grids[name], _merges(book[name]))
        with_formulas = [
            name
            for name, grid in grids.items()
            if any(isinstance(value, UnsavedFormula) for row in grid for value in row)
        ]
        for name, values in self.saved_values(with_formulas).items():
            for (row, column), value in values.items():
                grids[name][row - 1][column - 1] = value
        return grids

    def saved_values(self, sheets: list[str]) -> dict[str, dict[tuple[int, int], Value]]:
        """Each sheet's values by row and column, with what formulas last gave in their place."""
        if not sheets:
            return {}
        with parsing(), self._open(data_only=True) as book:
            return {
                name: {
                    # A formula that gave empty text is marked as text, though it has no value.
                    (cell.row, cell.column): "" if cell.value is None else _value(cell)
                    for row in _rows(book[name])
                    for cell in row
                    if cell.value is not None or cell.data_type == "str"
                }
                for name in sheets
            }

    def _open(self, data_only: bool) -> Any:
        data = BytesIO(self.package.data)
        return closing(openpyxl.load_workbook(data, read_only=True, data_only=data_only))


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # exporters often declare a wrong size
    return sheet.iter_rows()


def _merges(sheet: Any) -> Iterator[Area]:
    # In read-only mode, openpyxl does not read them.
    with sheet._get_source() as xml:
        for address in re.findall(rb'mergeCell ref="([^"]+)"', xml.read()):
            left, top, right, bottom = openpyxl.utils.range_boundaries(address.decode())
            yield Area(top, left, bottom, right)


def _value(cell: Any) -> Value:
    value = cell.value
    if cell.data_type == "f":
        return UnsavedFormula(str(getattr(value, "text", value)))
    if cell.data_type == "e":
        return ErrorValue(str(value))
    return _ESCAPED_SPACE.sub(" ", value) if isinstance(value, str) else value
