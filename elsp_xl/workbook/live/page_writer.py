"""Writes a page onto a sheet of the open workbook."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from elsp_xl.reading.grid import Area
from elsp_xl.report.page import LINE_POINTS, Content, Formula, Page, Style
from elsp_xl.workbook.live import native
from elsp_xl.workbook.live.dialect import format_table
from xlsm_template import palette


def cells(sheet: Any, area: Area) -> Any:
    return sheet.range((area.top, area.left), (area.bottom, area.right))


def as_typed(value: Content) -> Content:
    """Excel takes a written string as if it were typed; an apostrophe keeps it text."""
    return f"'{value}" if isinstance(value, str) else value


def write_page(sheet: Any, page: Page) -> None:
    _clear(sheet)
    for column, width in enumerate(page.widths, 1):
        sheet.range((1, column)).column_width = width
    formats = {} if page.hidden else format_table(sheet.range((1, _widest(page))))
    width = max(map(len, page.rows))
    rows = [[*row, *[None] * (width - len(row))] for row in page.rows]
    plain = [[None if isinstance(v, Formula) else as_typed(v) for v in row] for row in rows]
    sheet.range((1, 1)).value = plain
    for row, values in enumerate(page.rows, 1):
        for column, value in enumerate(values, 1):
            if isinstance(value, Formula):
                sheet.range((row, column)).formula = value.text
    for area, style in page.styles:
        _apply(cells(sheet, area), style, formats)
    for row, height in page.heights.items():
        sheet.range((row, 1)).row_height = height
    with TemporaryDirectory() as folder:
        for number, picture in enumerate(page.pictures):
            path = Path(folder, f"chart{number}.png")
            path.write_bytes(picture.png)
            anchor = sheet.range((picture.row, picture.column))
            sheet.pictures.add(path, anchor=anchor, width=picture.width, height=picture.height)


def _widest(page: Page) -> int:
    return list(page.widths).index(max(page.widths)) + 1


def _clear(sheet: Any) -> None:
    for _ in range(len(sheet.pictures)):
        sheet.pictures[0].delete()
    used = sheet.used_range
    rows = sheet.range((1, 1), (used.last_cell.row, 1))
    used.unmerge()
    sheet.clear()
    rows.row_height = LINE_POINTS


def _apply(area: Any, style: Style, formats: dict[int, int]) -> None:
    if style.merge:
        area.merge()
    if style.number_format:
        area.number_format = style.number_format.translate(formats)
    if style.bold:
        area.font.bold = True
    if style.size:
        area.font.size = style.size
    if style.colour:
        area.font.color = style.colour
    if style.fill:
        area.color = style.fill
    if style.ruled:
        native.rule(area, palette.RULE)
    if style.align:
        area.horizontal_alignment = style.align
    if style.wrap:
        area.wrap_text = True
    if style.wrap or style.middle:
        area.vertical_alignment = "center" if style.middle else "top"
