"""What xlwings has no member for, in the object models of Windows and of the Mac."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from elsp_xl.reading.grid import ErrorValue, Value
from elsp_xl.workbook.live.com_values import as_rows, to_grid

ON_MAC = sys.platform == "darwin"
_LANDSCAPE = 2


def read_cells(area: Any) -> list[list[Value]]:
    if not ON_MAC:
        return to_grid(area.raw_value, area.api.Value2)
    # A Mac hands an error over as an empty cell. xlwings' err_to_str would tell, but fails there
    # on more than one row.
    rows, texts = area.options(ndim=2).value, area.api.string_value.get()
    shown = as_rows([texts] if len(rows) == 1 and isinstance(texts, list) else texts)
    return [
        [
            ErrorValue(text) if value is None and str(text).startswith("#") else value
            for value, text in zip(row, shown_row, strict=True)
        ]
        for row, shown_row in zip(to_grid(rows), shown, strict=True)
    ]


def shown_text(cell: Any) -> str:
    return str(cell.api.string_value.get() if ON_MAC else cell.api.Text)


def folder_of(book: Any) -> Path | None:
    """None for a workbook on OneDrive or SharePoint, where xlwings' `fullname` would raise."""
    path = Path(str(book.api.full_name.get() if ON_MAC else book.api.FullName))
    return path.parent if path.is_absolute() and path.is_file() else None


def turn_to(sheet: Any) -> None:
    if ON_MAC:
        sheet.activate()
    else:
        # xlwings' own `activate` raises unless this Excel is the frontmost of those that run.
        sheet.book.api.Activate()
        sheet.api.Activate()


def set_up_page(sheet: Any, repeated_row: int | None) -> None:
    """Print one page wide. Excel refuses this where no printer is installed, which is no fault."""
    with suppress(Exception):
        page, titles = sheet.page_setup.api, f"${repeated_row}:${repeated_row}"
        if ON_MAC:
            from appscript import k

            page.page_orientation.set(k.landscape)
            page.zoom.set(False)
            page.fit_to_pages_wide.set(1)
            page.fit_to_pages_tall.set(999)
            if repeated_row:
                page.print_title_rows.set(titles)
        else:
            page.Orientation, page.Zoom = _LANDSCAPE, False
            page.FitToPagesWide, page.FitToPagesTall = 1, False
            if repeated_row:
                page.PrintTitleRows = titles


def set_up_window(sheet: Any, frozen_rows: int) -> None:
    """For a new sheet, which is the active one."""
    if ON_MAC:
        with suppress(Exception):
            sheet.book.app.api.active_window.display_gridlines.set(False)
    else:
        window = sheet.book.app.api.ActiveWindow
        window.DisplayGridlines = False
        window.SplitColumn, window.SplitRow, window.FreezePanes = 0, frozen_rows, True
