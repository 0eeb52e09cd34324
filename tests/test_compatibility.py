"""What a release promised keeps working. Add to this file; never change what is in it.

format_1/ holds the cells of workbooks as format version 1 wrote them.
"""

import inspect
import json
from pathlib import Path

import pytest

import elsp_xl
from elsp_xl.excel import functions, macros
from tests.support.workbooks import save_sheets
from xlsm_template import MAC_PYTHON, OUTPUT_MARK, WINDOWS_PYTHON


def format_1(tmp_path, name):
    sheets = json.loads((Path(__file__).parent / "format_1" / f"{name}-cells.json").read_bytes())
    assert sheets["Plan"][2] == [OUTPUT_MARK]
    return elsp_xl.load(save_sheets(tmp_path / "old.xlsx", sheets))


def test_the_articles_workbook_of_format_1_opens_whole(tmp_path):
    problem = format_1(tmp_path, "paper")
    assert (elsp_xl.solve(problem).cost, problem.notes) == (pytest.approx(327_026.9465), ())


def test_a_plants_workbook_of_format_1_opens_whole(tmp_path):
    problem = format_1(tmp_path, "paint-line")
    assert (len(problem.products), len(problem.changeovers), problem.notes) == (15, 17, ())
    assert (problem.products[1].max_stock, problem.settings.setup_hourly_rate) == (11_000, 120)
    assert (problem.calendar.start.hour, len(problem.calendar.holidays)) == (6, 2)


@pytest.mark.parametrize(
    ("function", "parameters"),
    [
        (elsp_xl.load, "path"),
        (elsp_xl.evaluate, "problem sequence"),
        (elsp_xl.solve, "problem method time_limit iterations seed max_lots start progress"),
        (elsp_xl.tradeoff, "problem over time_limit progress"),
        (elsp_xl.run_list, "plan calendar"),
        (functions.choose_sheets, "offered"),
        (functions.choose_areas, "formulas"),
        (functions.ask, "question sequence service_level cycle_time blocks"),
        *(
            (getattr(macros, name), "")
            for name in ("solve", "evaluate", "update_tables", "tradeoffs")
        ),
    ],
)
def test_entry_points_keep_their_arguments(function, parameters):
    inspect.signature(function).bind(**dict.fromkeys(parameters.split()))
    assert list(inspect.signature(function).parameters)[:1] == parameters.split()[:1]


def test_saved_workbooks_find_python_where_they_expect_it():
    assert WINDOWS_PYTHON == r"elsp-xl\python\Scripts\python.exe"
    assert MAC_PYTHON == ".elsp-xl/python/bin/python"


def test_what_later_macros_call_keeps_its_arguments():
    assert list(inspect.signature(functions.keep_sheet).parameters) == ["blocks"]
    for macro in macros.run_list, macros.stress_test:
        assert not inspect.signature(macro).parameters
