"""The sheets that each result is written as. Importing this imports matplotlib.

The page to show comes first. An empty page removes an earlier sheet of its name.
"""

from collections.abc import Sequence

from elsp_xl.model.plan import Plan
from elsp_xl.operation.activities import RunList
from elsp_xl.operation.stress import StressTest
from elsp_xl.reading.workbook import Reading
from elsp_xl.report.inputs_table import add_inputs
from elsp_xl.report.page import Page
from elsp_xl.report.plan_page import plan_page
from elsp_xl.report.run_list_page import RUN_LIST, run_list_page
from elsp_xl.report.snapshot import snapshot
from elsp_xl.report.stress_page import stress_page
from elsp_xl.report.tradeoff_page import tradeoff_page
from elsp_xl.search.tradeoff import Tradeoff


def plan_pages(plan: Plan, reading: Reading) -> list[Page]:
    inputs, warning = snapshot(reading, "plan")
    page = plan_page(plan, warning)
    add_inputs(page, reading.origins)
    return [page, inputs]


def run_list_pages(
    plan: Plan, dated: RunList | None, notes: Sequence[str], reading: Reading
) -> list[Page]:
    inputs, warning = snapshot(reading, "run list", dated=True)
    if dated is None:
        return [Page(RUN_LIST), Page(inputs.name)]
    return [run_list_page(plan, dated, notes, warning), inputs]


def stress_pages(test: StressTest, notes: Sequence[str], reading: Reading) -> list[Page]:
    inputs, warning = snapshot(reading, "stress test")
    return [stress_page(test, notes, warning), inputs]


def tradeoff_pages(curve: Tradeoff, reading: Reading) -> list[Page]:
    inputs, warning = snapshot(reading, curve.over)
    return [tradeoff_page(curve, warning), inputs]
