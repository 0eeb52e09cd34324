"""The long tables of a run list, each on a sheet of its own: the orders, and the stock to come."""

from collections.abc import Sequence
from datetime import datetime

from elsp_xl.language.forms import written
from elsp_xl.language.messages import tr
from elsp_xl.operation.activities import RunList
from elsp_xl.report.layout import palette
from elsp_xl.report.layout.page import REMARK, Column, Formula, Page, Style, if_any
from elsp_xl.report.run_list.answer import headlines, late_first
from elsp_xl.report.run_list.tables import order_table, units_format

ORDERS, STOCK = "When orders are ready", "Projected stock"  # not a message

_MOMENT_WIDTH, _WIDEST_TEXT = 19, 50
_BAD = Style(bold=True, colour=palette.ALERT)


def orders_page(runs: RunList, warning: Formula) -> Page:
    """The late ones first, and then by due date."""
    late = late_first(runs)
    others = sorted((order for order in runs.orders if not order.is_late), key=lambda o: o.due)
    columns = order_table([*late, *others], units_format(runs))
    page = Page(ORDERS, [max(width_of(column), 15) for column in columns], portrait=True)
    page.add_title(tr(ORDERS), warning)
    page.add_findings(headlines(runs)[:-1])
    page.repeated_row = top = page.add_table(columns)
    if late:
        page.style_area(top + 1, 1, top + len(late), len(columns), _BAD)
    return page


def stock_page(runs: RunList, warning: Formula) -> Page:
    assert runs.outlook
    products, units = runs.outlook.products, units_format(runs)
    columns = [
        Column(tr("Product"), [product.name for product in products]),
        *if_any(tr("Safety stock\n(units)"), [p.safety_stock for p in products], units),
        Column(tr("At the start"), [runs.opening_stock[p.name] for p in products], units),
    ]
    for number, week in enumerate(runs.outlook.weeks):
        stocks = [product.week_end_stock[number] for product in products]
        columns.append(Column(written(week.last, "%d %b"), stocks, units))
    widths = [max(width_of(column), 13) for column in columns]
    page = Page(STOCK, [max(widths[0], 24), *widths[1:]])
    page.add_title(tr(STOCK), warning)
    text = tr("Each product's stock in units at the end of each week. A negative one is a backlog.")
    page.add_text([], text, REMARK)
    page.repeated_row = top = page.add_table(columns)
    page.style_area(top + 1, 2, len(page.rows), len(columns), Style(f"{units};[Red]-{units}"))
    return page


def width_of(column: Column) -> float:
    if any(isinstance(value, datetime) for value in column.values):
        return _MOMENT_WIDTH
    texts = (f"{v:,.1f}" if isinstance(v, float) else str(v or "") for v in column.values)
    return min(max(map(len, (*column.header.split(), *texts))) + 2, _WIDEST_TEXT)


def widths_of(columns: Sequence[Column]) -> list[float]:
    return list(map(width_of, columns))
