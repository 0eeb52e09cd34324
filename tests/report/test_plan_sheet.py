import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from elsp_xl import evaluate
from elsp_xl.examples.catalogue import example
from elsp_xl.language.choice import speaking
from elsp_xl.report.layout.page import Formula
from elsp_xl.report.layout.paging import first_rows, print_scale
from elsp_xl.report.plan.page import plan_page
from tests.support.made_up import free_paint_line
from tests.support.problems import PAPER_COST, made_up, paper
from tests.support.workbooks import beside, cells_of, run, save_problem


def solved(tmp_path, problem, *flags):
    assert run("solve", save_problem(tmp_path / "in.xlsx", problem), *flags) == 0
    return tmp_path / "in-solved.xlsx"


def column_under(cells, header):
    row, column = next(at for at, value in cells.items() if value == header)
    found = []
    while (row + 1 + len(found), 1) in cells:
        found.append(cells.get((row + 1 + len(found), column)))
    return found


def test_the_summary_and_the_tables_hold_the_articles_results(tmp_path):
    cells = cells_of(solved(tmp_path, paper(sequence="A-C-B"), "--method", "wagner-davis"), "Plan")
    parts = [beside(cells, f"{part} cost") for part in ("Setup", "Holding", "Backlog")]
    assert sum(parts) == pytest.approx(beside(cells, "Cost per day")) == PAPER_COST
    assert beside(cells, "Cost as run") == pytest.approx(328_535.2421)
    assert beside(cells, "Load") == pytest.approx(0.901, abs=1e-3)
    for saving in "Saving over common cycle", "Saving over your sequence":
        assert beside(cells, saving) == pytest.approx(1 - PAPER_COST / 475_957.5531)
    assert column_under(cells, "Setup\ns\n(days)") == pytest.approx(
        [0.33, 0.47, 0.48, 0.47, 0.82, 2.57]
    )
    assert column_under(cells, "Quantity\nQ\n(units)")[-1] == pytest.approx(383_700)
    assert column_under(cells, "Service level as run") == pytest.approx([10 / 13, 14 / 20, 19 / 24])
    assert pytest.approx(374_030.8) in list(cells.values())


@pytest.mark.parametrize(("count", "pictures"), [(3, 3), (15, 3), (60, 6)])
def test_every_figure_has_a_format_and_room_and_the_sheet_prints_one_page_wide(
    tmp_path, count, pictures
):
    path = solved(
        tmp_path, made_up(1, count, "wide rates"), "--iterations", 2000, "--time-limit", 1
    )
    sheet = openpyxl.load_workbook(path)["Plan"]
    assert len(sheet._images) == pictures
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    # The article's few lots print in full, and the turns of 60 products are too many for one page.
    assert sheet.page_setup.fitToHeight == {3: 0, 15: 1, 60: 0}[count]
    for cell in (cell for cell in sheet._cells.values() if isinstance(cell.value, float)):
        assert cell.number_format != "General"
        shown = f"{cell.value:,.{len(cell.number_format.partition('.')[2])}f}"
        assert len(shown) < sheet.column_dimensions[cell.column_letter].width


def test_a_plants_plan_names_rules_and_limits_and_has_a_run_list(tmp_path):
    path = solved(tmp_path, free_paint_line(), "--iterations", 100_000)
    plan, dated = cells_of(path, "Plan"), cells_of(path, "Run list")
    assert "Dark → Primer" in column_under(plan, "Changeover rule")
    marked = set(column_under(plan, "At its limit")) - {None}
    assert marked and all(limit in beside(plan, "Limits that bind") for limit in marked)
    assert min(column_under(plan, "Setup\n(hours)")) == 0.25
    assert "Opening stock" in dated.values()
    assert path.with_name("in-solved-run-list.csv").read_bytes().startswith(b"\xef\xbb\xbfCycle,")


def test_the_run_list_goes_when_the_start_date_does(tmp_path):
    book = openpyxl.load_workbook(solved(tmp_path, free_paint_line(), "--iterations", 20_000))
    label = next(cell for cell in book["Start"]["A"] if cell.value == "Start date")
    label.offset(0, 1).value = None
    book.save(path := tmp_path / "undated.xlsx")
    assert run("solve", path, "--iterations", 20_000) == 0
    assert "Run list" not in openpyxl.load_workbook(tmp_path / "undated-solved.xlsx").sheetnames


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("regular", [True, False])
def test_the_answer_prints_on_one_page_with_equally_wide_turns(language, regular):
    with speaking(language):
        problem = example("paint-line").with_settings(regular=regular, cycle_time=20)
        plan = evaluate(problem, " | ".join([problem.settings.sequence] * 4))
        page = plan_page(plan, Formula('""'))
    area = page.print_area
    assert page.on_one_page and first_rows(page) == [] and print_scale(page) > 0.6
    turns = [
        (row, column)
        for row, cells in enumerate(page.rows, 1)
        for column, text in enumerate(cells)
        if re.match(r"(Turn|Vuelta) \d", str(text))
    ]
    edges = [sum(page.widths[:column]) for _, column in turns]
    assert (
        len(turns) == 4 and {row for row, _ in turns} == {turns[0][0]} and turns[0][0] < area.bottom
    )
    assert np.diff(edges) == pytest.approx([edges[1] - edges[0]] * 3)
    assert turns[-1][1] < area.right


def test_the_print_area_is_saved(tmp_path):
    problem = example("paint-line")
    path = save_problem(tmp_path / "in.xlsx", replace(problem, calendar=None))
    assert run("cost", path, problem.settings.sequence) == 0
    sheet = openpyxl.load_workbook(tmp_path / "in-solved.xlsx")["Plan"]
    last = next(cell.row for cell in sheet["A"] if cell.value == "Spare (hours)")
    assert re.fullmatch(rf"'Plan'!\$A\$1:\$[A-Z]\${last}", sheet.print_area)
