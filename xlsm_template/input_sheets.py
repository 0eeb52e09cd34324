"""The input sheets after Start, from a problem or a plant in its JSON form."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.worksheet import Worksheet

from xlsm_template import layout
from xlsm_template.formats import Formats
from xlsm_template.table_sheets import write_hint, write_list, write_matrix, write_plant_lists

Document = dict[str, Any]

_MATRIX_HINT = (
    "{what}, from the product on the left to the one above. X forbids; a figure on the diagonal "
    "allows a restart."
)
_RULES_HINT = (
    "In place of the two matrices. Time in {unit}, cost in money. The most specific rule wins."
)
_RATES_HINT = "How fast each line makes each product. Empty: it cannot."


def write_inputs(formats: Formats, document: Document, plant: bool, unit_cell: str | None) -> None:
    def sheet(name: str, hint: str) -> Worksheet:
        new = formats.new_sheet(name)
        write_hint(new, formats, hint, document["settings"]["setup_time_unit"], unit_cell)
        return new

    products, rules = document["products"], document.get("changeovers", [])
    lines, names = document.get("lines", []), [product["name"] for product in products]
    write_list(
        sheet("Products", "One row for each product. A day is a working day."),
        formats,
        _product_columns(document, plant),
        products,
    )
    if lines:
        _write_rates(sheet("Line rates", _RATES_HINT), formats, lines, names)
        extra = [e for e in layout.MORE_LINE_COLUMNS if any(e.key in line for line in lines)]
        hint = "One row for each line. An empty cell takes the setting on Start."
        write_list(sheet("Lines", hint), formats, [*layout.LINE_COLUMNS, *extra], lines)
    has_own = any(key in product for product in products for key in ("setup_time", "setup_cost"))
    for name, key, what in (
        ("Setup times", "setup_times", "In {unit}"),
        ("Setup costs", "setup_costs", "In money"),
    ):
        if key in document or not (rules or has_own):
            hint = _MATRIX_HINT.replace("{what}", what)
            write_matrix(sheet(name, hint), formats, *_each_once(names, document.get(key)))
    if rules or not products:
        columns = (*layout.RULE_COLUMNS, *[layout.RULE_LINE] * bool(lines))
        rows = [{key: "X" if value is None else value for key, value in r.items()} for r in rules]
        write_list(sheet("Changeovers", _RULES_HINT), formats, columns, rows)
    if plant:
        write_plant_lists(formats, document)


def _product_columns(document: Document, plant: bool) -> list[layout.Entry]:
    name, rate, *rest = layout.PRODUCT_COLUMNS + layout.PLANT_COLUMNS * plant
    if not document.get("lines"):
        return [name, rate, *rest]
    own = [e for e in layout.OWN_SETUP_COLUMNS if any(e.key in p for p in document["products"])]
    return [name, *layout.PLACE_COLUMNS, *rest, *own]


def _each_once(names: list[str], matrix: Any) -> tuple[list[str], Any]:
    """A product that is listed for two lines has one row, with whichever figure is given."""
    places = {name: [i for i, own in enumerate(names) if own == name] for name in names}

    def figure(source: str, target: str) -> float | None:
        pairs = [
            (i, j) for i in places[source] for j in places[target] if source != target or i == j
        ]
        return next((matrix[i][j] for i, j in pairs if matrix[i][j] is not None), None)

    return list(places), matrix and [[figure(a, b) for b in places] for a in places]


def _write_rates(
    sheet: Worksheet, formats: Formats, lines: Sequence[Document], names: list[str]
) -> None:
    columns = [layout.PRODUCT_COLUMNS[0]]
    columns += [layout.rate_column(place, line["name"]) for place, line in enumerate(lines)]
    rows = [
        {"name": name} | {str(place): line["rates"].get(name) for place, line in enumerate(lines)}
        for name in dict.fromkeys(names)
    ]
    write_list(sheet, formats, columns, rows)
