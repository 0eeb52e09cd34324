"""The Run list sheet: the answer first, the stock to come, and the runs for the shop floor."""

import math
from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from elsp_xl.model.plan import Plan
from elsp_xl.operation.activities import CHANGEOVER, RUN, Outlook, RunList
from elsp_xl.report.drawing import add_title, draw
from elsp_xl.report.last_wheel import wheel_words
from elsp_xl.report.page import Formula, Page, Style
from elsp_xl.report.plan_charts import STOCK_AXIS, plot_stock, stock_panel
from elsp_xl.report.run_list_tables import activity_table, findings, stock_table
from xlsm_template import palette

RUN_LIST = "Run list"

_MOST_CHARTED, _STOP_SHADE = 20, "#E0E0E0"
_REMARK = Style(colour=palette.MUTED)


def run_list_page(plan: Plan, dated: RunList, notes: Sequence[str], warning: Formula) -> Page:
    names, runs = min(max(*map(len, dated.opening_stock), 10) + 3, 50), activity_table(dated)
    page = Page(
        RUN_LIST,
        (7, 6, 13, names, names, 22, 22, 11, 12, 12, 62)[: 11 if dated.outlook else len(runs)],
    )
    page.add_title(RUN_LIST, warning)
    page.add_findings(findings(dated))
    if outlook := dated.outlook:
        for note in wheel_words(plan), *notes:
            page.add_text([], note, _REMARK)
        _add_chart(page, outlook)
        page.add_heading("Runs")
    text = "Work stops outside working hours and goes on at the next opening."
    page.add_text([], text, _REMARK)
    page.repeated_row = top = page.add_table(runs)
    for row, item in enumerate(dated.activities, top + 1):
        if item.kind != RUN:
            style = _REMARK if item.kind == CHANGEOVER else Style(fill=palette.BAND)
            page.style(row, 1, len(runs), style)

    if outlook and outlook.skipped:
        page.add_heading("Lots of the wheel that are skipped")
        for lot in outlook.skipped:
            row = page.add_text([lot.cycle, lot.lot, None, lot.product], lot.why)
            page.style(row, 3, 4, Style(align="center"))
    page.add_heading("Products" if outlook else "Opening stock")
    page.add_text([], "A negative stock is a backlog.", _REMARK)
    page.add_table(stock_table(dated), indent=3)
    return page


def _add_chart(page: Page, outlook: Outlook) -> None:
    products = outlook.products
    by_risk = sorted(
        range(len(products)),
        key=lambda i: (
            not products[i].runs_short,
            not products[i].dips_from,
            str(products[i].short_from),
        ),
    )
    shown, across = (
        sorted(by_risk[:_MOST_CHARTED]),
        min(len(products), 3 if len(products) <= 9 else 4),
    )
    if len(products) > _MOST_CHARTED:
        page.add_text(
            [], f"The chart shows {_MOST_CHARTED} products, those at risk first.", _REMARK
        )
    page.add()
    height = 80 + 85 * math.ceil(len(shown) / across)
    page.add_picture(draw(page.width_in_points, height, partial(_paint, outlook, shown, across)))


def _paint(outlook: Outlook, shown: list[int], across: int, figure: Figure) -> None:
    days = outlook.days
    ticks = MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]).tick_values(0, len(days) - 1)
    marked = [int(day) for day in ticks if 0 <= day < len(days) and day == int(day)]
    for place, position in enumerate(shown, 1):
        product = outlook.products[position]
        axes = stock_panel(figure, product.name, place, len(shown), across)
        axes.set_xticks(marked, [f"{days[day]:%d %b}" for day in marked])
        for stop in outlook.stops:
            axes.axvspan(*stop, color=_STOP_SHADE, lw=0, zorder=0)
        if product.safety_stock:
            axes.axhline(product.safety_stock, color=palette.ALERT, lw=0.8, ls="--")
        plot_stock(axes, product.stock_curve, position)
    add_title(figure, "Projected stock")
    figure.supxlabel("Date (working days only). Dashed: safety stock. Grey: stops.", size=9)
    figure.supylabel(STOCK_AXIS, size=9)
