"""Workbooks for tests: ours, and plain ones as people make them."""

import copy
import re
import zipfile
from io import BytesIO
from xml.sax.saxutils import escape

import numpy as np
import openpyxl
import pytest

from elsp_xl import InputError
from elsp_xl.cli import main
from elsp_xl.reading.workbook import read_workbook
from elsp_xl.workbook.file.new import new_workbook
from elsp_xl.workbook.file.package import rewritten

HEADERS = ["Product", "Production rate", "Demand rate", "Holding cost", "Backlog cost"]
_ARTICLE = {
    "Start": [["Cycle time", 30], ["Max lots", 6], ["Status", None]],
    "Products": [
        HEADERS,
        ["A", 9600, 4125, 3, 10],
        ["B", 18700, 3221, 6, 14],
        ["C", 18200, 5444, 5, 19],
    ],
    "Setup times": [
        [None, "A", "B", "C"],
        ["A", None, 0.78, 0.47],
        ["B", 0.33, None, 0.66],
        ["C", 0.48, 0.82, None],
    ],
    "Setup costs": [
        [None, "A", "B", "C"],
        ["A", None, 32, 21],
        ["B", 25, None, 40],
        ["C", 26, 37, None],
    ],
}


def article(**cells):
    """The article's problem as plain sheets. `Setup_times_C2=5` sets a cell."""
    sheets = copy.deepcopy(_ARTICLE)
    for name, value in cells.items():
        sheet, address = name.rsplit("_", 1)
        row, column = openpyxl.utils.cell.coordinate_to_tuple(address)
        rows = sheets.setdefault(sheet.replace("_", " "), [])
        rows += [[] for _ in range(row - len(rows))]
        rows[row - 1] += [None] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = value
    return sheets


def with_column(sheets, header, *values):
    for row, value in zip(sheets["Products"], [header, *values], strict=True):
        row.append(value)
    return sheets


def save_sheets(path, sheets, formats=None):
    """A value ("=B1*2", 7) is a formula with its saved value, as Excel would leave it."""
    book, saved = openpyxl.Workbook(), {}
    book.remove(book.active)
    for number, (name, rows) in enumerate(sheets.items(), 1):
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if isinstance(value, tuple):
                    saved[f"xl/worksheets/sheet{number}.xml", sheet.cell(r, c).coordinate] = value[
                        1
                    ]
                if value is not None:
                    sheet.cell(r, c, value[0] if isinstance(value, tuple) else value)
    for (name, address), number_format in (formats or {}).items():
        book[name][address].number_format = number_format
    book.save(data := BytesIO())

    def add_values(part, xml):
        for (own, address), value in saved.items():
            kind = ' t="str"' if isinstance(value, str) else ""
            cell = rf'<c r="{address}"[^>]*>(<f>[^<]*</f>)<v ?(/>|></v>)'
            if own == part:
                filled = rf'<c r="{address}"{kind}>\1<v>{escape(str(value))}</v>'
                xml = re.sub(cell, filled, xml.decode()).encode()
        return xml

    path.write_bytes(rewritten(data.getvalue(), add_values, zipfile.ZIP_DEFLATED))
    return path


def save_problem(path, problem):
    path.write_bytes(new_workbook(problem, macros=path.suffix == ".xlsm"))
    return path


def cells_of(path, sheet):
    found = openpyxl.load_workbook(path)[sheet]._cells
    return {at: cell.value for at, cell in found.items() if cell.value is not None}


def beside(cells, label):
    row, column = min(at for at, value in cells.items() if value == label)
    return cells.get((row, column + 1))


def run(*arguments):
    return main([str(argument) for argument in arguments])


# A made-up plant in the model's own units: 8 hours a day, 5 days a week, 240 days a year.
PLANT_NAMES = ["Oak", "Teak", "Pine"]
PLANT_HOURS = [[None, 1, 2], [3, None, 1.5], [0.5, 4, None]]
PLANT_COSTS = [[None, 70, 20], [35, None, 90], [10, 55, None]]


def matrix(figures, names=PLANT_NAMES, corner=None, each=lambda figure: figure):
    rows = ([None if figure is None else each(figure) for figure in row] for row in figures)
    return [[corner, *names], *([name, *row] for name, row in zip(names, rows, strict=True))]


def pairs(figures, each=lambda figure: figure):
    return [
        [source, target, each(figure)]
        for source, row in zip(PLANT_NAMES, figures, strict=True)
        for target, figure in zip(PLANT_NAMES, row, strict=True)
        if figure is not None
    ]


def plant(**sheets):
    """`Setup_times=rows` replaces or adds a sheet, and `Setup_times=None` removes it."""
    own = {
        "Start": [["Setup time unit", "hours"], ["Hours per day", 8], ["Working days", "Mon-Fri"]],
        "Products": [
            HEADERS[:4],
            ["Oak", 4800, 120, 0.02],
            ["Teak", 3600, 90, 0.03],
            ["Pine", 2400, 60, 0.05],
        ],
        "Setup times": matrix(PLANT_HOURS),
        "Setup costs": matrix(PLANT_COSTS),
    }
    own["Start"].append(["Working days per year", 240])
    own |= {name.replace("_", " "): rows for name, rows in sheets.items()}
    return {name: rows for name, rows in own.items() if rows is not None}


def problem_of(sheets):
    return read_workbook(sheets).problem


def refusal_of(sheets):
    with pytest.raises(InputError) as caught:
        read_workbook(sheets)
    return str(caught.value)


def figures_of(problem):
    """All that a plan's cost depends on, in the model's units, for comparing within rounding."""
    products = [(p.production_rate, p.demand_rate, p.holding_cost) for p in problem.products]
    setups = problem.setups
    return np.concatenate(
        [products, setups.times, setups.costs, setups.allowed], axis=None
    ).tolist()


def like_the_plant():
    return pytest.approx(figures_of(problem_of(plant())), rel=1e-9)
