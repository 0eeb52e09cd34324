"""What the Run list and Stress test buttons do."""

from collections.abc import Mapping

from elsp_xl.excel.showing import show_outcome
from elsp_xl.excel.watcher import Watcher
from elsp_xl.model.checks import figure
from elsp_xl.model.plan import Plan
from elsp_xl.operation.run_list import run_list
from elsp_xl.operation.stress import simulate
from elsp_xl.reading.edits import product_edits
from elsp_xl.reading.workbook import Reading, read_workbook
from elsp_xl.report.last_wheel import Cells, last_sequence, wheel_in_use
from elsp_xl.report.outcome import Outcome, Schedule
from elsp_xl.workbook.live.book import LiveBook

_MOST_LISTED = 12
_QUESTION = (
    "Put these safety stocks into Products? They replace what is there, formulas too, and Undo "
    "cannot take that back.\n\n{changes}"
)
_ENTERED = "The safety stocks are now in Products. Click Solve or Evaluate for the plan with them."


def make_run_list(book: LiveBook, watcher: Watcher) -> str:
    reading = read_workbook(book.grids())
    plan = _wheel(book, reading)
    dated = watcher.run(lambda progress: run_list(plan, progress=progress))
    return show_outcome(book, watcher, reading, Outcome(Schedule(plan, dated)))


def run_stress_test(book: LiveBook, watcher: Watcher) -> str:
    reading = read_workbook(book.grids())
    plan = _wheel(book, reading)
    test = watcher.run(lambda progress: simulate(plan, progress=progress))
    status = show_outcome(book, watcher, reading, Outcome(test))
    if not test.safety_stocks or not book.confirm(_question(plan, test.safety_stocks)):
        return status
    book.set_cells(product_edits(reading, "safety_stock", test.safety_stocks))
    return f"{status} {_ENTERED}"


def _wheel(book: LiveBook, reading: Reading) -> Plan:
    def cells_of(sheet: str) -> Cells:
        return {
            (row, column): value
            for row, values in enumerate(book.grid(sheet), 1)
            for column, value in enumerate(values[:2], 1)
        }

    return wheel_in_use(reading.problem, None, lambda: last_sequence(reading.grids, cells_of))


def _question(plan: Plan, stocks: Mapping[str, float]) -> str:
    lines = [
        f"{product.name}: {figure(product.safety_stock or 0)} → {figure(stocks[product.name])}"
        for product in plan.problem.products
        if product.name in stocks
    ]
    if more := len(lines[_MOST_LISTED:]):
        lines[_MOST_LISTED:] = [f"... and {more} more, as on the Stress test sheet."]
    return _QUESTION.format(changes="\n".join(lines))
