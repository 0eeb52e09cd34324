"""The sheets that hold tables: products, matrices, changeover rules, holidays, stops and orders."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from xlsm_template.formats import Formats, put, validate
from xlsm_template.layout import DATE, HISTORY_COLUMNS, HOLIDAY_COLUMNS, STOP_COLUMNS, TEXT, Entry

_HEADER_ROW = 3
_SPARE_ROWS, _LEAST_ROWS, _VALIDATED_ROWS = 3, 12, 400
_BLANK_MATRIX = 8


def write_hint(sheet: Worksheet, formats: Formats, text: str, unit: str, cell: str | None) -> None:
    """`{unit}` in the text follows the Setup time unit in `cell`, if there is such a setting."""
    if cell and "{unit}" in text:
        formula = '="' + text.format(unit=f'"&IF({cell}="","days",{cell})&"') + '"'
        sheet.write_formula(1, 0, formula, formats.hint, text.format(unit=unit))
    else:
        sheet.write_string(1, 0, text.format(unit=unit), formats.hint)


def write_list(
    sheet: Worksheet, formats: Formats, columns: Sequence[Entry], rows: Sequence[dict[str, Any]]
) -> None:
    padded = [*rows, *[{}] * max(_SPARE_ROWS, _LEAST_ROWS - len(rows))]
    for column, entry in enumerate(columns):
        is_text = entry.number_format == TEXT or entry.rule is DATE
        values = [row.get(entry.key) for row in padded]
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        widest = max(len(entry.label), len(entry.number_format), longest, 10)
        sheet.set_column(column, column, min(widest + 3, 50))
        put(sheet, _HEADER_ROW - 1, column, entry.unit or None, formats.unit)
        header = formats.left_header if is_text else formats.right_header
        sheet.write_string(_HEADER_ROW, column, entry.label, header)
        cell_format = formats.input(entry.number_format, align="left" if is_text else "right")
        for row, value in enumerate(values, _HEADER_ROW + 1):
            put(sheet, row, column, value, cell_format)
        last_row = _HEADER_ROW + max(len(padded), _VALIDATED_ROWS)
        validate(sheet, _HEADER_ROW + 1, last_row, column, entry)
    sheet.freeze_panes(_HEADER_ROW + 1, 1)
    sheet.repeat_rows(_HEADER_ROW)


def write_plant_lists(formats: Formats, document: dict[str, Any]) -> None:
    def write(name: str, hint: str, columns: Sequence[Entry], rows: list[dict[str, Any]]) -> None:
        sheet = formats.new_sheet(name)
        sheet.write_string(1, 0, hint, formats.hint)
        write_list(sheet, formats, columns, rows)

    calendar = document.get("calendar") or {}
    holidays = [{"date": date.fromisoformat(day)} for day in calendar.get("holidays", [])]
    write("Holidays", "Optional: days that the run list skips.", HOLIDAY_COLUMNS, holidays)
    hint = "Optional: planned downtime. Dates alone mean whole days, both included."
    write("Stops", hint, STOP_COLUMNS, [_stop_row(stop) for stop in calendar.get("stops", [])])
    hint = "Optional: paste orders here. They give each demand and std dev that you leave empty."
    write("Demand history", hint, HISTORY_COLUMNS, [])


def _stop_row(stop: dict[str, Any]) -> dict[str, Any]:
    start, end = (datetime.fromisoformat(stop[key]) for key in ("from", "to"))
    whole_days = start.time() == end.time() == time()
    return stop | {"from": start, "to": end - timedelta(days=whole_days)}


def write_matrix(
    sheet: Worksheet, formats: Formats, names: Sequence[str], matrix: Sequence[Sequence[Any]] | None
) -> None:
    size, top = len(names) or _BLANK_MATRIX, _HEADER_ROW + 1
    width = min(max(map(len, names), default=0) + 3, 50)
    sheet.set_column(0, 0, max(width, 13))
    sheet.set_column(1, size + 20, max(width, 10))
    sheet.write_string(_HEADER_ROW, 0, "From \\ To", formats.left_header)
    figure = formats.input(align="right")
    for i in range(size):
        name = names[i] if names else None
        put(sheet, _HEADER_ROW, i + 1, name, formats.right_header)
        put(sheet, top + i, 0, name, formats.left_header)
        for j in range(size):
            value = matrix[i][j] if matrix else None
            if matrix and value is None and i != j:
                value = "X"
            put(sheet, top + i, j + 1, value, formats.diagonal if i == j else figure)
    first, area = xl_rowcol_to_cell(top, 1), (top, 1, top + size - 1, size)
    hint = "From the product on the left to the one above. X forbids it."
    rule = {"validate": "custom", "value": f'=IF(ISNUMBER({first}),{first}>=0,{first}="X")'}
    error = "Enter a number, zero or more, or X."
    sheet.data_validation(*area, rule | {"input_message": hint, "error_message": error})
    # Update tables colours the cells to fill; typing in one gives it the input colour back.
    filled = {"type": "no_blanks", "format": formats.filled}
    sheet.conditional_format(*area, filled)
    sheet.freeze_panes(top, 1)
    sheet.repeat_rows(_HEADER_ROW)
    sheet.repeat_columns(0)
