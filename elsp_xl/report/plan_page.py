"""The Plan sheet: the answer first, then the charts, then the tables."""

from elsp_xl.model.plan import Plan, Step
from elsp_xl.model.sequence import format_sequence
from elsp_xl.report import summary
from elsp_xl.report.page import Column, Formula, Page, Style, decimals_format
from elsp_xl.report.plan_charts import MOST_CHARTED, gantt_chart, stock_charts
from elsp_xl.report.plan_tables import PLAN, lot_table, product_table
from elsp_xl.sizing.assembly import SAFETY_CONFIDENCE
from xlsm_template import palette

_REMARK = Style(colour=palette.MUTED)
_SYMBOLS = (
    "Times are working days from the start of the cycle. Recovery clears the backlog B, build "
    "makes the stock Imax, and the span runs to the product's next production start."
)
_OPENING_STOCK = "The plan assumes this opening stock on day 0. A negative one is a backlog."
_SAFETY_STOCK = (
    "The suggested safety stock is a rule of thumb, and no part of this plan: it covers random "
    f"demand in {SAFETY_CONFIDENCE:.0%} of a product's longest gaps. It can be far too much or too "
    "little. The Stress test (elsp-xl simulate) finds the stock that reaches your fill rate."
)


def plan_page(plan: Plan, warning: Formula) -> Page:
    lots, products = lot_table(plan), product_table(plan)
    widths = [_width(column) for column in lots]
    widths[:2] = max(widths[0], 25), max(len(summary.money(plan.cost)) + 5, 13)
    # The products' figures stand in the lots' columns.
    widths[2 : len(products)] = [max(w, widths[13]) for w in widths[2 : len(products)]]
    page = Page(PLAN, widths)
    page.add_title(PLAN, warning)
    _add_summary(page, plan)

    page.add()
    page.add_picture(gantt_chart(plan, page.width_in_points))
    if len(plan.products) > MOST_CHARTED:
        page.add_text([], f"Below, the {MOST_CHARTED} products with the costliest stock.", _REMARK)
    for chart in stock_charts(plan, page.width_in_points):
        page.add_picture(chart)

    page.add_heading("Lots")
    page.add_text([], _SYMBOLS, _REMARK)
    page.add_table(lots)
    page.add_heading("Products")
    page.add_text([], _OPENING_STOCK, _REMARK)
    if any(product.suggested_safety_stock is not None for product in plan.products):
        page.add_text([], _SAFETY_STOCK, _REMARK)
    page.add_table(products)
    if plan.search and plan.search.steps:
        _add_steps(page, plan.search.steps)
    return page


def _width(column: Column) -> float:
    if column.number_format is None:
        return min(max(len(str(v or "")) for v in (*column.values, column.header)) + 3, 60)
    largest = max(abs(v) for v in (*column.values, column.total) if isinstance(v, int | float))
    decimals = column.number_format.partition(".")[2]
    return max(len(f"{largest:,.{len(decimals)}f}") + 3, 11.5)


def _add_summary(page: Page, plan: Plan) -> None:
    formats = {
        summary.MONEY: decimals_format([plan.cost], least=2),
        summary.DAYS: decimals_format([plan.cycle_time], least=2, digits=3),
        summary.SHARE: "0.0%",
        summary.COUNT: "0",
    }
    page.add()
    for place, line in enumerate(summary.summary(plan)):
        is_answer = place < 2
        answer = Style(bold=True, fill=palette.BAND) if is_answer else Style()
        if line.kind is None:
            row = page.add_text([line.label], line.remark, answer)
        else:
            remark = Style(colour=palette.MUTED, fill=answer.fill)
            row = page.add_text([line.label, line.value], line.remark, remark)
            page.style(row, 2, 2, Style(number_format=formats[line.kind], align="left"))
        page.style(
            row, 1, 2 if line.kind else 1, Style(bold=is_answer, fill=answer.fill, wrap=True)
        )
    for note in plan.notes:
        page.style(page.add_text(["Note"], note), 1, 1, Style(bold=True, wrap=True))


def _add_steps(page: Page, steps: tuple[Step, ...]) -> None:
    page.add_heading("Steps of the search")
    header = Style(bold=True, colour=palette.PAPER, fill=palette.INK)
    page.style(page.add_text(["Lots", "Cost per day"], "Sequence", header), 1, 2, header)
    for step in steps:
        sequence = format_sequence(step.sequence) + (" (does not fit)" if step.cost is None else "")
        row = page.add_text([step.lots, step.cost], sequence)
        page.style(row, 1, 1, Style(align="left"))
        page.style(row, 2, 2, Style(number_format="#,##0.00", align="left"))
