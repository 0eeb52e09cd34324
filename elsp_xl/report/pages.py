"""The sheets that a plan or a trade-off is written as. Importing this imports matplotlib."""

from elsp_xl.model.plan import Plan
from elsp_xl.operation.run_list import has_dates, run_list
from elsp_xl.reading.workbook import Reading
from elsp_xl.report.page import Page
from elsp_xl.report.plan_page import plan_page
from elsp_xl.report.run_list_page import RUN_LIST, run_list_page
from elsp_xl.report.snapshot import snapshot
from elsp_xl.report.tradeoff_page import tradeoff_page
from elsp_xl.search.tradeoff import Tradeoff


def plan_pages(plan: Plan, reading: Reading) -> list[Page]:
    """The page to show comes first. An empty page removes an earlier sheet of its name."""
    inputs, warning = snapshot(reading, "plan")
    dated = run_list_page(run_list(plan), warning) if has_dates(plan) else Page(RUN_LIST)
    return [plan_page(plan, warning), dated, inputs]


def tradeoff_pages(curve: Tradeoff, reading: Reading) -> list[Page]:
    inputs, warning = snapshot(reading, curve.over)
    return [tradeoff_page(curve, warning), inputs]
