"""The Run list and Stress test buttons, through xlwings' real Windows engine."""

from dataclasses import replace

from tests.support.shop_floor import small_plant
from tests.support.windows_xlwings import Excel, in_windows_process
from tests.support.workbooks import save_problem


def opened(tmp_path, **fields):
    problem = small_plant(cycles=1, current_product="A")
    problem = replace(problem, products=[replace(p, **fields) for p in problem.products])
    return Excel(save_problem(tmp_path / "line.xlsx", problem))


@in_windows_process
def test_run_list_keeps_the_last_plans_wheel_and_leads_with_the_shortage(tmp_path):
    excel = opened(tmp_path, stock=5000)
    excel.click("evaluate")
    excel.find("Start", "Sequence").Value = None
    excel.click("run_list")
    assert excel.book.ActiveSheet.Name == "Run list"
    assert "No product runs short." in excel.status and "line-run-list.csv" in excel.status
    excel.find("Start", "On the machine").Value = "Z"
    excel.click("run_list")
    assert '"Z" is on the machine, but is no product' in excel.status


@in_windows_process
def test_the_stress_test_changes_safety_stock_only_after_a_yes(tmp_path):
    excel = opened(tmp_path, demand_std_dev=400)
    for yes, asks, misses in (False, 1, True), (True, 2, True), (True, 2, False):
        excel.answer_boxes(yes=yes)
        excel.click("stress_test")
        assert len(excel.message_boxes) == asks
        assert ("miss their fill rate" in excel.status) == misses
