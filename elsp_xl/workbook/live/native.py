"""What xlwings has no member for, in the object models of Windows and of the Mac."""

import re
import sys
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from xlwings.utils import hex_to_rgb, rgb_to_int

from elsp_xl.reading.cells.grid import Value
from elsp_xl.workbook.live import mac_values
from elsp_xl.workbook.live.com_values import as_rows, to_grid

ON_MAC = sys.platform == "darwin"
_PORTRAIT, _LANDSCAPE, _MANUAL_BREAK = 1, 2, -4135
_CONTINUOUS, _MARGIN_POINTS = 1, 36
_APPLE_EVENT_TIMED_OUT = -1712
_NO_TIMEOUT = -1


def read_cells(area: Any) -> list[list[Value]]:
    return mac_values.read_cells(area) if ON_MAC else to_grid(area.raw_value, area.api.Value2)


def read_serials(area: Any) -> list[list[Value]]:
    return as_rows(area.api.value2.get() if ON_MAC else area.api.Value2)


def epoch(book: Any) -> datetime:
    """The day from which the workbook counts its dates."""
    is_1904 = book.api.date_1904.get() if ON_MAC else book.api.Date1904
    return MAC_EPOCH if is_1904 else WINDOWS_EPOCH


def areas(sheet: Any, address: str) -> Any:
    """A range of one or more areas. On a Mac, xlwings' own `range` keeps only the first cell."""
    if not ON_MAC:
        return sheet.range(address)
    import xlwings
    from xlwings import _xlmac

    return xlwings.Range(impl=_xlmac.Range(sheet.impl, address))


def address_of(area: Any) -> str:
    return str(area.api.get_address() if ON_MAC else area.api.Address)


def lift_filters(sheet: Any) -> None:
    """While a filter hides rows, Excel puts an array into the wrong cells. A table has its own."""
    api = sheet.api
    for _ in range(len(sheet.tables)):
        table = sheet.tables[0].api
        table.convert_to_range() if ON_MAC else table.Unlist()
    if ON_MAC:
        if api.filter_mode.get():
            api.show_all_data()
        api.autofilter_mode.set(False)
    else:
        if api.FilterMode:
            api.ShowAllData()
        api.AutoFilterMode = False


def alert(app: Any, text: str, mode: str = "info") -> None:
    """`mode` is "info" or "critical"."""
    if ON_MAC:
        _mac_box(app, text, "OK", "critical" if mode == "critical" else "informational")
    else:
        app.alert(text, "elsp-xl", mode=mode)


def confirm(app: Any, question: str) -> bool:
    if ON_MAC:
        return _mac_box(app, question, ["No", "Yes"], "informational") == "Yes"
    return bool(app.alert(question, "elsp-xl", buttons="yes_no") == "yes")


def _mac_box(app: Any, text: str, buttons: str | list[str], icon: str) -> str:
    """Returns the button. xlwings' own box raises if the user takes over a minute to answer."""
    import osax
    from appscript import k

    additions = osax.OSAX(pid=app.pid)
    additions.activate()
    reply = additions.display_alert(
        "elsp-xl", message=text, buttons=buttons, as_=getattr(k, icon), timeout=_NO_TIMEOUT
    )
    return str(reply[k.button_returned])


def wait_while_editing(app: Any) -> None:
    """Excel answers nothing while a cell is edited. On Windows, xlwings does the waiting."""
    while ON_MAC:
        try:
            app.api.calculation.get()
            return
        except Exception as error:
            if getattr(error, "errornumber", None) != _APPLE_EVENT_TIMED_OUT:
                raise


def shown_text(cell: Any) -> str:
    return str(cell.api.string_value.get() if ON_MAC else cell.api.Text)


def folder_of(book: Any) -> Path | None:
    """None for a workbook on OneDrive or SharePoint, where xlwings' `fullname` would raise."""
    path = Path(str(book.api.full_name.get() if ON_MAC else book.api.FullName))
    return path.parent if path.is_absolute() and path.is_file() else None


def turn_to(sheet: Any) -> None:
    """xlwings' own `activate` raises behind another Excel, and on a Mac asks for more rights."""
    if ON_MAC:
        sheet.book.api.activate_object()
        sheet.api.activate_object()
    else:
        sheet.book.api.Activate()
        sheet.api.Activate()


def selected_rows(sheet: Any) -> list[tuple[int, int]]:
    """The first and last row of each area; none for whole columns or a picture. It turns to it."""
    turn_to(sheet)
    app = sheet.book.app.api
    try:
        address = str(app.selection.get_address() if ON_MAC else app.Selection.Address)
    except Exception:
        return []
    # Excel parts the areas by the computer's list separator.
    areas = ([int(row) for row in re.findall(r"\d+", area)] for area in re.split("[,;]", address))
    return [(rows[0], rows[-1]) for rows in areas if rows]


def rule(area: Any, colour: str) -> None:
    """Thin lines round each cell."""
    rgb = hex_to_rgb(colour)
    if not ON_MAC:
        area.api.Borders.LineStyle, area.api.Borders.Color = _CONTINUOUS, rgb_to_int(rgb)
        return
    from appscript import k

    edges = k.edge_left, k.edge_right, k.edge_top, k.edge_bottom
    for side in *edges, k.inside_horizontal, k.inside_vertical:
        with suppress(Exception):  # a single row or column has no inside
            border = area.api.get_border(which_border=side)
            border.line_style.set(k.continuous)
            border.color.set(rgb)


def set_up_page(sheet: Any, portrait: bool, on_one_page: bool) -> None:
    """Print one page wide. Excel refuses this where no printer is installed, which is no fault."""
    with suppress(Exception):
        page, orientation = sheet.page_setup.api, _PORTRAIT if portrait else _LANDSCAPE
        tall = 1 if on_one_page else False
        wanted = orientation, _MARGIN_POINTS, tall
        if ON_MAC:
            from appscript import k

            page.page_orientation.set(k.portrait if portrait else k.landscape)
            page.zoom.set(False)
            page.fit_to_pages_wide.set(1)
            page.fit_to_pages_tall.set(1 if on_one_page else 999)
            for side in "left", "right", "top", "bottom":
                getattr(page, f"{side}_margin").set(_MARGIN_POINTS)
        elif (page.Orientation, page.TopMargin, page.FitToPagesTall) != wanted:
            # Only when needed, since Excel asks the printer at each of these.
            page.Orientation, page.Zoom = orientation, False
            page.FitToPagesWide, page.FitToPagesTall = 1, tall
            page.LeftMargin = page.RightMargin = page.TopMargin = page.BottomMargin = _MARGIN_POINTS


def break_pages(sheet: Any, first_rows: list[int]) -> None:
    with suppress(Exception):  # as above
        if ON_MAC:
            from appscript import k

            sheet.api.reset_all_page_breaks()
            for row in first_rows:
                sheet.api.rows[row].page_break.set(k.page_break_manual)
        else:
            sheet.api.ResetAllPageBreaks()
            for row in first_rows:
                sheet.range(f"{row}:{row}").api.PageBreak = _MANUAL_BREAK


def repeat_in_print(sheet: Any, row: int | None) -> None:
    with suppress(Exception):  # as above
        titles = f"${row}:${row}" if row else ""
        if ON_MAC:
            sheet.page_setup.api.print_title_rows.set(titles)
        else:
            sheet.page_setup.api.PrintTitleRows = titles


def print_only(sheet: Any, address: str) -> None:
    """With no address, all of it."""
    with suppress(Exception):  # as above
        if ON_MAC:
            sheet.page_setup.api.print_area.set(address)
        else:
            sheet.page_setup.api.PrintArea = address


def set_up_window(sheet: Any, frozen_rows: int) -> None:
    """Excel refuses while the window is off screen. Rows freeze from the top one in view."""
    with suppress(Exception):
        turn_to(sheet)
        if ON_MAC:
            window = sheet.book.app.api.active_window
            window.display_gridlines.set(False)
            window.freeze_panes.set(False)
            window.scroll_row.set(1)
            window.split_row.set(frozen_rows)
            window.freeze_panes.set(True)
        else:
            window = sheet.book.app.api.ActiveWindow
            window.DisplayGridlines, window.FreezePanes, window.ScrollRow = False, False, 1
            window.SplitColumn, window.SplitRow, window.FreezePanes = 0, frozen_rows, True
