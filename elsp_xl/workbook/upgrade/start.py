"""Gives the Start sheet what the template's has and it lacks. Nothing moves: new rows go below."""

from elsp_xl.reading.grid import Grid, Grids
from elsp_xl.reading.region import Region
from elsp_xl.reading.settings import find_labels
from elsp_xl.reading.sheets import role_of
from elsp_xl.report.status import status_cell
from elsp_xl.workbook.upgrade.buttons import add_buttons, has_buttons
from elsp_xl.workbook.upgrade.parts import Parts
from elsp_xl.workbook.upgrade.sheet_editor import SheetEditor
from xlsm_template import layout
from xlsm_template.start_sheet import BUTTON_ROW, STATUS_ROW, setting_blocks

START = "Start"
_BLOCKS = setting_blocks(plant=True, lines=True)
_ENTRIES = [entry for block in _BLOCKS.values() for entry in block]
_HINTS = {entry.key: entry.hint for entry in _ENTRIES}
# What earlier workbooks say that is no longer so.
_REWORDED = {
    "The most lots in a cycle. Empty: four per product.": _HINTS["max_lots"],
    "Seconds of search. Empty: 10.": _HINTS["time_limit"],
    layout.LAST_STEP[False]: layout.LAST_STEP[True],
}


def upgrade_start(parts: Parts, grids: Grids, template: Parts, model_grid: Grid) -> list[str]:
    """Returns what to tell the user."""
    model = SheetEditor(template, template.sheets()[START])
    name = _start_of(grids) or next((n for n in parts.sheets() if role_of(n) == "start"), None)
    if name is None:
        sheet = SheetEditor(parts, parts.add_sheet(START, hidden=False))
        sheet.copy_layout(model)
        for row in range(1, len(model_grid) + 1):
            sheet.copy_row(model, row, row)
        add_buttons(sheet, model, BUTTON_ROW + 1)
        return [f'Added the sheet "{START}", with the buttons and the optional settings.']
    sheet = SheetEditor(parts, parts.sheets()[name])
    _reword(sheet, grids.get(name, []))
    return _complete(sheet, name, grids, model, model_grid)


def _start_of(grids: Grids) -> str | None:
    """Of several sheets that are named like one, ours, or else the one with the most settings."""
    if status := status_cell(grids):
        return status.sheet
    names = [name for name in grids if role_of(name) == "start"]
    return max(names, key=lambda name: len(find_labels(Region.of(name, grids[name]))), default=None)


def _complete(
    sheet: SheetEditor, name: str, grids: Grids, model: SheetEditor, model_grid: Grid
) -> list[str]:
    region, status = Region.of(name, grids.get(name, [])), status_cell(grids)
    labels, texts = find_labels(region), {value for _, _, value in region}
    row_of = {values[0]: row for row, values in enumerate(model_grid, 1) if values}
    missing = [e for e in _ENTRIES if e.label in row_of.keys() - texts and e.key not in labels]
    # A Status of the user's own would be taken for ours, and overwritten.
    adds_status = not labels.keys() & {"status", "format_version"}
    had_buttons, first = has_buttons(sheet, model), sheet.last_row() + 2
    button_row = max(status.row - (STATUS_ROW - BUTTON_ROW), 1) if status else first

    rows: list[int | None] = [] if status or had_buttons else [BUTTON_ROW + 1, None]
    rows += [STATUS_ROW + 1, None] * adds_status
    for title, block in _BLOCKS.items():
        if new := [row_of[entry.label] for entry in block if entry in missing]:
            rows += [row_of[title], *new, None]
    for title, lines in () if had_buttons else layout.MACRO_HELP.items():
        rows += [*(row_of[text] for text in (title, *lines)), None]
    rows += [len(model_grid)] * adds_status  # the format version
    shift = min((column for places in labels.values() for _, column in places), default=1) - 1
    for row, source in enumerate(rows, first):
        if source:
            sheet.copy_row(model, source, row, shift)
    if status and not had_buttons:
        sheet.copy_row(model, BUTTON_ROW + 1, button_row)  # its height

    told = []
    if captions := add_buttons(sheet, model, button_row):
        told.append(f'Added these buttons to "{name}": {", ".join(captions)}.')
    if missing:
        names = ", ".join(entry.label for entry in missing)
        told.append(f'Added these optional settings at the foot of "{name}": {names}.')
    return told


def _reword(sheet: SheetEditor, grid: Grid) -> None:
    for row, values in enumerate(grid, 1):
        for column, value in enumerate(values, 1):
            if isinstance(value, str) and value in _REWORDED:
                sheet.put(row, column, _REWORDED[value])
    for rule in sheet.root.iterfind("{*}dataValidations/*"):
        if (old := rule.get("prompt")) in _REWORDED:
            rule.set("prompt", _REWORDED[old])
            rule.set("error", rule.get("error", "").replace(old, _REWORDED[old]))
