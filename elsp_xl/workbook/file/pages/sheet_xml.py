"""A page as the XML of a worksheet. It is joined as text, which is quick on a long page.

Text stands in its own cell, so the workbook's list of shared strings stays as it is.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from html import escape

import numpy as np
from openpyxl.utils.cell import get_column_letter
from openpyxl.utils.datetime import to_excel

from elsp_xl.report.layout.page import LINE_POINTS, Formula, Page
from elsp_xl.report.layout.paging import first_rows
from elsp_xl.workbook.editing.sheet_editor import LAST_COLUMN
from elsp_xl.workbook.editing.text import coded
from elsp_xl.workbook.file.pages.cell_formats import CellFormats
from elsp_xl.workbook.looks import PLAIN, cell_styles, merged_areas

_MOMENT = "yyyy-mm-dd h:mm:ss"  # not a message
# not a message
_MARGINS = '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>'


def sheet_content(page: Page, formats: CellFormats, epoch: datetime) -> str:
    """The worksheet's children, in the schema's order."""
    rows = _cells(page, formats, epoch)
    last_column = get_column_letter(max(map(max, filter(None, rows.values())), default=1))
    # not a message
    size = f'<dimension ref="A1:{last_column}{max(rows, default=1)}"/>'
    data = f"<sheetData>{''.join(_rows(rows, page.heights))}</sheetData>"
    if page.hidden:
        return size + data
    fitted = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
    return fitted + size + _window(page) + _columns(page) + data + _merges(page) + _printing(page)


def _cells(page: Page, formats: CellFormats, epoch: datetime) -> dict[int, dict[int, str]]:
    """By row and column, each cell's XML from its address on."""
    styles = cell_styles(page)
    rows: dict[int, dict[int, str]] = {row: {} for row in page.heights}
    # A page has few styles and many cells, and a style is slow to hash.
    distinct = {id(style): style for style in (PLAIN, *styles.values())}
    positions = {key: formats.position_of(style) for key, style in distinct.items()}
    for row, values in enumerate(page.rows, 1):
        cells = rows.setdefault(row, {})
        for column, value in enumerate(values, 1):
            if value is not None and (content := _content(value, epoch)):
                style = styles.pop((row, column), PLAIN)
                position = positions[id(style)]
                if isinstance(value, datetime) and not style.number_format:
                    position = formats.position_of(replace(style, number_format=_MOMENT))
                cells[column] = f' s="{position}"{content}</c>'
    for (row, column), style in styles.items():
        rows.setdefault(row, {})[column] = f' s="{positions[id(style)]}"/>'
    return rows


def _content(value: str | float | datetime | Formula, epoch: datetime) -> str | None:
    if isinstance(value, float):
        return _number(value)
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, datetime):
        return _number(to_excel(value, epoch))
    if isinstance(value, Formula):
        return f' t="str"><f>{escape(value.text[1:], quote=False)}</f><v></v>'
    if isinstance(value, bool | np.bool_):
        return f' t="b"><v>{int(value)}</v>'
    return _number(value)


def _number(value: float) -> str | None:
    return f"><v>{repr(float(value)).removesuffix('.0')}</v>" if math.isfinite(value) else None


@lru_cache(maxsize=4096)
def _text(text: str) -> str | None:
    xml = escape(coded(text), quote=False)
    # not a message
    return f' t="inlineStr"><is><t xml:space="preserve">{xml}</t></is>' if text else None


def _rows(rows: Mapping[int, Mapping[int, str]], heights: Mapping[int, float]) -> Iterator[str]:
    for row, cells in sorted(rows.items()):
        height = f' ht="{heights[row]}" customHeight="1"' if row in heights else ""
        yield f'<row r="{row}"{height}>'
        for column, xml in sorted(cells.items()):
            yield f'<c r="{get_column_letter(column)}{row}"{xml}'
        yield "</row>"


def _window(page: Page) -> str:
    # not a message
    return (
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0">'
        f'<pane ySplit="{page.frozen_rows}" topLeftCell="A{page.frozen_rows + 1}" '
        'activePane="bottomLeft" state="frozen"/><selection pane="bottomLeft"/>'
        f'</sheetView></sheetViews><sheetFormatPr defaultRowHeight="{LINE_POINTS}"/>'
    )


def _columns(page: Page) -> str:
    # not a message
    columns = "".join(
        f'<col min="{column}" max="{column}" width="{width}" customWidth="1"/>'
        for column, width in enumerate(page.widths, 1)
    )
    return f"<cols>{columns}</cols>" if columns else ""


def _merges(page: Page) -> str:
    # not a message
    merges = [f'<mergeCell ref="{area.address}"/>' for area in merged_areas(page)]
    # not a message
    return f'<mergeCells count="{len(merges)}">{"".join(merges)}</mergeCells>' if merges else ""


def _printing(page: Page) -> str:
    orientation = "portrait" if page.portrait else "landscape"
    xml = f'{_MARGINS}<pageSetup fitToHeight="{page.on_one_page:d}" orientation="{orientation}"/>'
    # not a message
    breaks = [f'<brk id="{row - 1}" max="{LAST_COLUMN - 1}" man="1"/>' for row in first_rows(page)]
    if breaks:
        counts = f'count="{len(breaks)}" manualBreakCount="{len(breaks)}"'
        xml += f"<rowBreaks {counts}>{''.join(breaks)}</rowBreaks>"
    return xml
