"""The open workbook: its cells as grids, unsaved edits included, and pages written into it."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from elsp_xl.actions.book import Book
from elsp_xl.edits.edit import CELL_CHARACTERS, Typed
from elsp_xl.edits.status import status_cell
from elsp_xl.language.fixed_words import OUTPUT_MARKS
from elsp_xl.language.messages import marked, tr
from elsp_xl.memory.json_cells import Cells
from elsp_xl.memory.last_results import LastResults
from elsp_xl.model.errors import Cell, InputError
from elsp_xl.operation.activities import RunList
from elsp_xl.reading.cells.grid import GLANCE_ROWS, Area, Glance, Grid, Grids, Sheet, Shown, Value
from elsp_xl.reading.cells.number_formats import shown_as
from elsp_xl.reading.sheets.merges import has_optional_cells, mark_merged
from elsp_xl.reading.sheets.roles import role_of, wanted_sheets
from elsp_xl.reading.workbook import Reading, read_workbook
from elsp_xl.report.layout import palette
from elsp_xl.report.layout.line_sheets import file_tag
from elsp_xl.report.layout.page import (
    LINE_POINTS,
    MARK_ROW,
    Page,
    earlier_names,
    free_name,
    renamed_note,
)
from elsp_xl.report.layout.paging import first_rows
from elsp_xl.search.state import Progress
from elsp_xl.workbook.file.saving import save_run_list
from elsp_xl.workbook.live import native
from elsp_xl.workbook.live.entering import UndoableEntry, formula_in
from elsp_xl.workbook.live.formats import PLAIN_ROWS, apply_formats
from elsp_xl.workbook.live.page_writer import PageWriter, as_typed, cells
from xlsm_template import OUTPUT_MARK

# As in the VBA's FilledArea.
_MOST_COLUMNS = 700
_MOST_CELLS_AT_ONCE = 100_000
_REVEALED_WIDTH = 14
_STATUS_CHARACTERS_PER_LINE, _MOST_STATUS_LINES = 100, 26
_HURRIED = marked(
    "You stopped the formatting, so the sheets have all their figures but lack some colours and "
    "charts."
)


class LiveBook(Book):
    is_live = True

    def __init__(self, book: Any) -> None:
        self.book, self.app, self.name = book, book.app, book.name
        self._reading: Reading | None = None

    @property
    def reading(self) -> Reading:
        if self._reading is None:
            self._reading = read_workbook(self.grids())
        return self._reading

    @property
    def epoch(self) -> datetime:
        return native.epoch(self.book)

    @cached_property
    def last(self) -> LastResults:
        def cells_of(sheet: str) -> Cells:
            return {
                (row, column): value
                for row, values in enumerate(self.grid(sheet), 1)
                for column, value in enumerate(values[:2], 1)
            }

        return LastResults(self.reading.grids, cells_of)

    def grids(self) -> Grids:
        if self.app.calculation == "manual":
            self.app.calculate()
        names = [sheet.name for sheet in self.book.sheets]
        wanted = wanted_sheets(names)
        grids = {name: self.grid(name) if name in wanted else self._glance(name) for name in names}
        return {name: grid for name, grid in grids.items() if grid}

    def grid(self, name: str) -> Grid:
        sheet = self.book.sheets[name]
        grid = Sheet(_filled_rows(sheet))
        apply_formats(
            grid,
            lambda area: sheet.range(area.address).number_format,
            lambda area: native.read_serials(sheet.range(area.address)),
        )
        if len(grid) <= PLAIN_ROWS:
            grid.hidden_rows = _hidden_rows(cells(sheet, Area(1, 1, len(grid), len(grid[0]))))
            if has_optional_cells(name):
                mark_merged(grid, list(_merges(sheet, grid)))
        return grid

    def _glance(self, name: str) -> Grid:
        """Enough to tell our own sheets and the user's tables, and nothing of an empty one."""
        sheet = self.book.sheets[name]
        last = sheet.used_range.last_cell
        corner = Area(1, 1, min(last.row, GLANCE_ROWS), min(last.column, _MOST_COLUMNS))
        top = native.read_cells(cells(sheet, corner))
        return [] if top == [[None]] else Glance(top, lambda: self.grid(name))

    def held_still(self) -> AbstractContextManager[Any]:
        """Else each write redraws, and runs every cell function."""
        return self.app.properties(
            screen_updating=False, display_alerts=False, calculation="manual"
        )

    def formula_of(self, cell: Cell) -> str | None:
        return formula_in(self.book.sheets[cell.sheet].range(cell.address))

    def units_shown(self, cells: Collection[Cell]) -> dict[Cell, str]:
        ranges = {cell: self.book.sheets[cell.sheet].range(cell.address) for cell in cells}
        values = {cell: shown_as(1.0, area.number_format) for cell, area in ranges.items()}
        return {cell: value.unit for cell, value in values.items() if isinstance(value, Shown)}

    @contextmanager
    def entering(self, values: Mapping[Cell, Typed]) -> Iterator[None]:
        before, entry = self._reading, UndoableEntry(self.find, self.add_sheet)
        try:
            with self.held_still():
                entry.enter(values)
            self._reading = None
            yield
        except BaseException:
            with self.held_still():
                entry.undo()
            self._reading = before
            raise
        for sheet, column in {(cell.sheet, cell.column) for cell in values}:
            with suppress(Exception):  # protection may allow the entry and forbid this
                self._reveal_column(sheet, column)

    def write_run_list(self, runs: RunList, line: str | None) -> list[str]:
        path = (native.folder_of(self.book) or Path.home()) / self.name
        try:
            saved = save_run_list(runs, path.with_stem(path.stem + file_tag(line)))
        except InputError as error:
            return [str(error)]
        return [tr("The run list is also in {file}.", file=saved)]

    def status_cell(self) -> Cell | None:
        names = (sheet.name for sheet in self.book.sheets)
        return status_cell({name: self.grid(name) for name in names if role_of(name) == "start"})

    def write(self, pages: list[Page], progress: Progress | None = None) -> list[str]:
        """Write the pages and turn to the first. Returns notes, as on one that took another name.

        If `progress` raises KeyboardInterrupt, the figures are still written, without their looks.
        """
        names = [free_name(page.name, self._is_foreign) for page in pages]
        # Hidden pages first: Excel asks for a file when a formula names a sheet that is not there.
        ordered = sorted(zip(pages, names, strict=True), key=lambda pair: not pair[0].hidden)
        writer = PageWriter(sum(bool(page.rows) for page in pages), progress)
        with self.held_still():
            for page, name in ordered:
                self._write_page(writer, page, name)
        self.show(Cell(names[0], 1, 1))
        notes = [renamed_note(p.name, name) for p, name in ordered if p.rows and name != p.name]
        return [*notes, tr(_HURRIED)] if writer.hurried else notes

    def reveal(self, cell: Cell) -> None:
        """Unused settings and columns are folded away. They have no size, and one shows them."""
        place = self.book.sheets[cell.sheet].range((cell.row, cell.column))
        if place.row_height == 0:
            place.row_height = LINE_POINTS
        self._reveal_column(cell.sheet, cell.column)

    def show(self, cell: Cell) -> None:
        sheet = self.book.sheets[cell.sheet]
        if not sheet.visible:
            sheet.visible = True
        native.turn_to(sheet)
        self.reveal(cell)
        sheet.range((cell.row, cell.column)).select()

    def set_status(self, cell: Cell, text: str, alert: bool) -> None:
        lines = sum(
            math.ceil(len(line) / _STATUS_CHARACTERS_PER_LINE) for line in text.splitlines()
        )
        status = self.book.sheets[cell.sheet].range((cell.row, cell.column))
        status.value = as_typed(text[: CELL_CHARACTERS - 1])
        status.font.color = palette.ALERT if alert else palette.INK
        status.row_height = 15 * min(max(lines, 2), _MOST_STATUS_LINES) + 2

    def find(self, name: str) -> Any:
        """By name: on a Mac, a sheet from a loop is a position, which can change."""
        names = (sheet.name for sheet in self.book.sheets)
        return next((self.book.sheets[n] for n in names if n.lower() == name.lower()), None)

    def add_sheet(self, name: str) -> Any:
        return self.book.sheets.add(name, after=[s for s in self.book.sheets if s.visible][-1])

    def _reveal_column(self, sheet: str, column: int) -> None:
        top = self.book.sheets[sheet].range((1, column))
        if top.column_width == 0:
            top.column_width = _REVEALED_WIDTH

    def _is_foreign(self, name: str) -> bool:
        sheet = self.find(name)
        return sheet is not None and native.read_cells(_mark(sheet))[0][0] not in OUTPUT_MARKS

    def _rename_twin(self, page: Page, name: str) -> None:
        """Not deleted, so that the user's formulas which use it stay whole."""
        for earlier in earlier_names(page, self._is_foreign):
            if (sheet := self.find(earlier)) is not None:
                sheet.name = name
                return

    def _write_page(self, writer: PageWriter, page: Page, name: str) -> None:
        if page.twins and self.find(name) is None:
            self._rename_twin(page, name)
        sheet = self.find(name)
        if not page.rows:
            if sheet is not None:
                sheet.delete()
            return
        if sheet is None:
            sheet = self.add_sheet(name)
            _mark(sheet).value = OUTPUT_MARK
            if page.hidden:
                sheet.visible = False
        if not page.hidden:  # the header's row differs from one result to the next
            native.set_up_window(sheet, page.frozen_rows)
            native.set_up_page(sheet, page.portrait, page.on_one_page)
            native.repeat_in_print(sheet, page.repeated_row)
        try:
            writer.write(sheet, page)
        except BaseException:
            # A half-written sheet must still be known as ours the next time.
            _mark(sheet).value = OUTPUT_MARK
            raise
        if not page.hidden:
            native.print_only(sheet, page.print_area.address if page.print_area else "")
            native.break_pages(sheet, first_rows(page))


def _mark(sheet: Any) -> Any:
    return sheet.range((MARK_ROW, 1))


def _filled_rows(sheet: Any) -> list[list[Value]]:
    last = sheet.used_range.last_cell
    used, right = last.row, min(last.column, _MOST_COLUMNS)
    filled = used
    if used > PLAIN_ROWS:  # it may only be formatted that far
        edge = sheet.cells.last_cell.row
        ends = (sheet.range((edge, column)).end("up").row for column in range(1, right + 1))
        filled = max(PLAIN_ROWS, *ends)
    rows, step = list[list[Value]](), _MOST_CELLS_AT_ONCE // right
    while len(rows) < used:
        top = len(rows) + 1
        more = native.read_cells(cells(sheet, Area(top, 1, min(top + step - 1, used), right)))
        # `end` passes over rows that a filter hides, so only an empty stretch ends the sheet.
        if top > filled and all(value is None for row in more for value in row):
            break
        rows += more
    while len(rows) > filled and all(value is None for value in rows[-1]):
        rows.pop()
    return rows


def _hidden_rows(area: Any) -> set[int]:
    """They only earn a note, and Excel does not tell on a protected sheet."""
    with suppress(Exception):
        parts = area.get_special_cells("visible")
        shown = {row for part in parts for row in range(part.row, part.row + part.shape[0])}
        return set(range(1, area.shape[0] + 1)) - shown if shown else set()
    return set()


def _merges(sheet: Any, grid: Grid) -> Iterator[Area]:
    """Only an empty cell under a filled one can be in such a merge, so few are asked."""
    for row, (above, below) in enumerate(pairwise(grid), 1):
        for column, (upper, lower) in enumerate(zip(above, below, strict=True), 1):
            if upper is not None and lower is None and any(v is not None for v in below):
                height = sheet.range((row, column)).merge_area.shape[0]
                yield Area(row, column, row + height - 1, column)
