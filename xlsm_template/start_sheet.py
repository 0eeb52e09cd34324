"""The Start sheet: how-to, buttons, status and settings."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from xlsm_template import FORMAT_VERSION, layout
from xlsm_template.formats import Formats, put, validate

# Rows count from 0, and sizes are in pixels.
BUTTON_ROW, STATUS_ROW = 6, 8
BUTTON_WIDTH, BUTTON_HEIGHT, BUTTON_GAP = 130, 34, 12


def setting_blocks(plant: bool, lines: bool) -> dict[str, Sequence[layout.Entry]]:
    blocks: dict[str, Sequence[layout.Entry]] = {
        "Settings": layout.SETTINGS,
        "Several lines": layout.LINES_SETTINGS * lines,
        "Plant (optional)": layout.PLANT_SETTINGS * plant,
        "This week and the stress test (optional)": layout.WEEK_SETTINGS * plant,
    }
    return {title: entries for title, entries in blocks.items() if entries}


def write_start(
    formats: Formats, document: dict[str, Any], macros: bool, plant: bool
) -> str | None:
    """Returns the address of the Setup time unit, if the sheet has it."""
    sheet = formats.new_sheet("Start", "Product wheel")
    sheet.set_portrait()
    sheet.set_column(0, 0, 24)
    sheet.set_column(1, 1, 28)
    sheet.set_column(2, 2, 78)
    sheet.write_string(1, 0, "In what order, how often and how much to make.", formats.hint)
    for row, line in enumerate([*layout.HOW_TO, layout.LAST_STEP[macros]], 2):
        sheet.write_string(row, 0, line)
    if macros:
        _add_buttons(sheet, layout.BUTTONS | (layout.PLANT_BUTTONS if plant else {}))
    sheet.set_row(STATUS_ROW, 32)
    sheet.write_string(STATUS_ROW, 0, "Status", formats.label)
    sheet.merge_range(STATUS_ROW, 1, STATUS_ROW, 2, "Not solved yet.", formats.status)

    values = _values(document)
    row, unit_cell = STATUS_ROW + 2, None
    for title, entries in setting_blocks(plant, bool(document.get("lines"))).items():
        sheet.write_string(row, 0, title, formats.section)
        for offset, entry in enumerate(entries, 1):
            _write_setting(sheet, formats, row + offset, entry, values.get(entry.key))
            if entry.key == "setup_time_unit":
                unit_cell = f"Start!{xl_rowcol_to_cell(row + offset, 1, True, True)}"
        row += len(entries) + 2
    sheet.write_string(row, 0, "Legend", formats.hint)
    sheet.write_string(row, 1, "A cell for you to fill", formats.input())
    row += 2
    for title, lines in layout.MACRO_HELP.items() if macros else ():
        sheet.write_string(row, 0, title, formats.section)
        for offset, line in enumerate(lines, 1):
            sheet.write_string(row + offset, 0, line)
        row += len(lines) + 2
    sheet.write_string(row, 0, "Format version", formats.hint)
    sheet.write_number(row, 1, FORMAT_VERSION, formats.left_hint)
    return unit_cell


def _add_buttons(sheet: Worksheet, buttons: dict[str, str]) -> None:
    sheet.set_row(BUTTON_ROW, 28)
    for place, (caption, macro) in enumerate(buttons.items()):
        options: dict[str, Any] = {"macro": macro, "caption": caption, "description": caption}
        options |= {"width": BUTTON_WIDTH, "height": BUTTON_HEIGHT}
        options["x_offset"] = 4 + place * (BUTTON_WIDTH + BUTTON_GAP)
        sheet.insert_button(BUTTON_ROW, 0, options)


def _write_setting(
    sheet: Worksheet, formats: Formats, row: int, entry: layout.Entry, value: Any
) -> None:
    sheet.write_string(row, 0, entry.label, formats.label)
    put(sheet, row, 1, value, formats.input(entry.number_format, align="left", text_wrap=True))
    sheet.write_string(row, 2, entry.hint, formats.side_hint)
    validate(sheet, row, row, 1, entry)


def _values(document: dict[str, Any]) -> dict[str, Any]:
    values = dict(document["settings"])
    if calendar := document.get("calendar"):
        values |= {"weekdays": ", ".join(calendar["weekdays"]), "cycles": calendar["cycles"]}
        if calendar["start"]:
            start = datetime.fromisoformat(calendar["start"])
            values |= {"start_date": start.date(), "start_time": start.time()}
    return values
