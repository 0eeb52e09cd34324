"""The Run list sheet, for the shop floor."""

from dataclasses import astuple

from elsp_xl.operation.run_list import HEADERS, RunList
from elsp_xl.report.page import Column, Formula, Page, Style, decimals_format
from xlsm_template import palette

RUN_LIST = "Run list"
_MOMENT = "ddd yyyy-mm-dd hh:mm"


def run_list_page(dated: RunList, warning: Formula) -> Page:
    names = min(max(map(len, dated.opening_stock)) + 3, 50)
    page = Page(RUN_LIST, (7, 6, 14, max(names, 12), max(names, 12), 23, 23, 11, 15))
    page.add_title(RUN_LIST, warning)
    page.add_text(
        [],
        f"It assumes the opening stock listed at the end, on {dated.start:%Y-%m-%d at %H:%M}. "
        "Work stops outside working hours and goes on at the next opening.",
    )
    units = decimals_format([item.quantity or 0 for item in dated.activities], digits=3)
    formats = ("0", "0", None, None, None, _MOMENT, _MOMENT, "#,##0.00", units)
    values = zip(*map(astuple, dated.activities), strict=True)
    page.repeated_row = page.add_table(
        [Column(*c) for c in zip(HEADERS, values, formats, strict=True)]
    )

    page.add_heading("Opening stock")
    page.add_text([], "A negative figure is a backlog.", Style(colour=palette.MUTED))
    stocks = [round(stock, 6) + 0.0 for stock in dated.opening_stock.values()]
    table = [Column("Product", list(dated.opening_stock)), Column("Stock (units)", stocks, units)]
    page.add_table(table, indent=3)
    return page
