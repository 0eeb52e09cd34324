"""A hidden copy of the inputs, and a formula that speaks up once they differ from it.

A formula needs no macro, so it works in a copy that was solved headless too.
"""

from datetime import date, datetime, time, timedelta

from openpyxl.utils.datetime import to_excel

from elsp_xl.reading.grid import Area, ErrorValue, Merged, UnsavedFormula, Value, value_at
from elsp_xl.reading.workbook import Reading
from elsp_xl.report.page import MARK_ROW, Content, Formula, Page
from xlsm_template import OUTPUT_MARK

CHANGED = "The inputs have changed since this was made: it is out of date."


def snapshot(reading: Reading, label: str) -> tuple[Page, Formula]:
    page = Page(f"elsp-xl {label}", hidden=True)
    page.rows = [[] for _ in range(MARK_ROW - 1)]
    page.add([OUTPUT_MARK])
    differences = []
    for sheet, area in _joined(reading.watched):
        grid, top = reading.grids[sheet], len(page.rows) + 1
        for row in range(area.top, area.bottom + 1):
            page.add([_copy(value_at(grid, row, c)) for c in range(area.left, area.right + 1)])
        copy = Area(top, 1, len(page.rows), area.right - area.left + 1)
        # Compared as text, which tells an empty cell from a zero.
        now, then = _reference(sheet, area), _reference(page.name, copy)
        differences.append(f'SUMPRODUCT(--({now}&""<>{then}&""))')
    return page, Formula(f'=IF(IFERROR({"+".join(differences)},1)>0,"{CHANGED}","")')


def _joined(areas: list[tuple[str, Area]]) -> list[tuple[str, Area]]:
    """Settings that stand under one another make one area."""
    joined: list[tuple[str, Area]] = []
    for sheet, area in areas:
        before = joined[-1][1] if joined and joined[-1][0] == sheet else Area(0, 0, 0, 0)
        if (before.left, before.right, before.bottom + 1) == (area.left, area.right, area.top):
            joined[-1] = sheet, Area(before.top, area.left, area.bottom, area.right)
        else:
            joined.append((sheet, area))
    return joined


def _reference(sheet: str, area: Area) -> str:
    return "'" + sheet.replace("'", "''") + f"'!{area.address}"


def _copy(value: Value) -> Content:
    if isinstance(value, datetime):
        return value
    if isinstance(value, date | time | timedelta):
        return float(to_excel(value))
    return None if isinstance(value, ErrorValue | UnsavedFormula | Merged) else value
