"""Builds a workbook from a problem in its JSON form."""

from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from xlsm_template import MAC_PYTHON, OUTPUT_MARK, WINDOWS_PYTHON, layout
from xlsm_template.formats import Formats
from xlsm_template.start_sheet import write_start
from xlsm_template.table_sheets import write_hint, write_list, write_matrix, write_plant_lists

Document = dict[str, Any]

BLANK: Document = {
    "settings": {"model": "balanced", "method": "auto", "seed": 1, "setup_time_unit": "days"},
    "products": [],
}

XLWINGS_SHEET = "xlwings.conf"
# An empty value still overrides the user's own xlwings configuration, which is the point.
XLWINGS_SETTINGS = {
    "Interpreter_Win": f"%LOCALAPPDATA%\\{WINDOWS_PYTHON}",
    "Interpreter_Mac": f"$HOME/{MAC_PYTHON}",
    "ADD_WORKBOOK_TO_PYTHONPATH": "false",  # it raises on OneDrive
    "Use UDF Server": "False",  # so that the buttons need no DLL
    "Debug UDFs": "False",
    "Show Console": "False",
    "PYTHONPATH": "",
    "Conda Path": "",
    "Conda Env": "",
}

_MATRIX_HINT = "{what}, from the product on the left to the one above. X forbids; "
_DIAGONAL_HINT = "a figure on the diagonal allows a restart."


def build_workbook(document: Document, *, macros: bool, plant: bool) -> bytes:
    """An .xlsm or an .xlsx. `plant` adds the optional columns, settings and sheets."""
    if not macros:
        return _write(document, plant, macros=False)
    from xlsm_template.vba_project import vba_project

    # The project is made for the sheets of a first pass; only XlsxWriter can mark the file .xlsm.
    project = vba_project(_write(document, plant, macros=True))
    return _write(document, plant, macros=True, project=project)


def _write(document: Document, plant: bool, macros: bool, project: bytes | None = None) -> bytes:
    output = BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        formats = Formats(book)
        unit_cell = write_start(formats, document, macros, plant)
        _write_inputs(formats, document, plant, unit_cell)
        plan = formats.new_sheet("Plan")
        plan.write_string(1, 0, "No plan yet: see the Start sheet.")
        plan.write_string(2, 0, OUTPUT_MARK, formats.hint)
        plan.freeze_panes(2, 0)
        if macros:
            settings = book.add_worksheet(XLWINGS_SHEET)
            for row, pair in enumerate(XLWINGS_SETTINGS.items()):
                settings.write_row(row, 0, pair)
            settings.hide()
            book.set_vba_name("ThisWorkbook")
            for number, sheet in enumerate(book.worksheets(), 1):
                sheet.set_vba_name(f"Sheet{number}")
        if project:
            book.add_vba_project(BytesIO(project), is_stream=True)
    return output.getvalue()


def _write_inputs(formats: Formats, document: Document, plant: bool, unit_cell: str | None) -> None:
    def sheet(name: str, hint: str) -> Any:
        new = formats.new_sheet(name)
        write_hint(new, formats, hint, document["settings"]["setup_time_unit"], unit_cell)
        return new

    products, rules = document["products"], document.get("changeovers", [])
    write_list(
        sheet("Products", "One row for each product. A day is a working day."),
        formats,
        layout.PRODUCT_COLUMNS + layout.PLANT_COLUMNS * plant,
        products,
    )
    if not rules:
        names = [product["name"] for product in products]
        for name, what in ("Setup times", "In {unit}"), ("Setup costs", "In money"):
            matrix = document.get(name.lower().replace(" ", "_"))
            hint = _MATRIX_HINT.replace("{what}", what) + _DIAGONAL_HINT
            write_matrix(sheet(name, hint), formats, names, matrix)
    if rules or not products:
        hint = "In place of the two matrices. Time in {unit}, cost in money. "
        write_list(
            sheet("Changeovers", hint + "The most specific rule wins."),
            formats,
            layout.RULE_COLUMNS,
            [{key: "X" if value is None else value for key, value in r.items()} for r in rules],
        )
    if plant:
        write_plant_lists(formats, document)
