"""A run list's answer and tables, for its sheet and the terminal alike."""

from collections.abc import Iterator
from dataclasses import astuple, replace
from datetime import datetime

from elsp_xl.model.checks import figure
from elsp_xl.operation.activities import HEADERS, Outlook, ProductOutlook, RunList
from elsp_xl.report.page import Column, Finding, decimals_format, if_any

MOMENT = "ddd yyyy-mm-dd hh:mm"
_MOST_NAMED = 8


def findings(dated: RunList) -> Iterator[Finding]:
    outlook = dated.outlook
    if outlook is None:
        yield Finding(
            f"This list assumes the wheel's opening stock on {when(dated.start)}. To start from "
            "the stock that you have, enter it in a Stock column of Products."
        )
        return
    yield from _shortages(outlook)
    yield from _dips(outlook)
    if outlook.back_on_wheel is None:
        yield Finding("The line is not back on the wheel by the end of this list.", alert=True)
        yield from map(Finding, outlook.why_not[:_MOST_NAMED])
    elif outlook.back_on_wheel == dated.start:
        yield Finding("The line is on the wheel from the start.")
    else:
        yield Finding(f"The line is back on the wheel on {when(outlook.back_on_wheel)}.")
    yield from map(Finding, outlook.notes)


def when(moment: datetime | None) -> str:
    return f"{moment:%a %Y-%m-%d %H:%M}"


def _shortages(outlook: Outlook) -> Iterator[Finding]:
    short = sorted((p for p in outlook.products if p.runs_short), key=lambda p: str(p.short_from))
    if not short and any(product.shortage for product in outlook.products):
        yield Finding("No product runs shorter than the backlog that the wheel plans for it.")
    elif not short:
        yield Finding("No product runs short.")
    yield from (Finding(_shortage_words(product), alert=True) for product in short[:_MOST_NAMED])
    if more := len(short[_MOST_NAMED:]):
        yield Finding(
            f"Other products that run short: {more}. The table of products has all.", True
        )


def _shortage_words(product: ProductOutlook) -> str:
    name, start, units = product.name, when(product.short_from), figure(product.shortage)
    if product.planned_backlog:
        return (
            f'"{name}" runs short from {start}, by up to {units} units, where the wheel plans a '
            f"backlog of {figure(product.planned_backlog)}."
        )
    return f'"{name}" runs short from {start}, by up to {units} units.'


def _dips(outlook: Outlook) -> Iterator[Finding]:
    dipping = [p for p in outlook.products if p.dips_from and not p.runs_short]
    dipping.sort(key=lambda product: product.lowest_stock / (product.safety_stock or 1))
    if any(p.safety_stock for p in outlook.products) and not any(
        p.dips_from for p in outlook.products
    ):
        yield Finding("No product dips into its safety stock.")
    for product in dipping[:_MOST_NAMED]:
        yield Finding(
            f'"{product.name}" dips into its safety stock of {figure(product.safety_stock or 0)} '
            f"from {when(product.dips_from)}, down to {figure(product.lowest_stock)} units."
        )
    if more := len(dipping[_MOST_NAMED:]):
        yield Finding(f"Other products that dip into safety stock: {more}.")


def activity_table(dated: RunList) -> list[Column]:
    units = _units_format(dated)
    formats = ("0", "0", None, None, None, MOMENT, MOMENT, "#,##0.00", units, f"{units}_W", None)
    values = zip(*map(astuple, dated.activities), strict=True)
    cycle, lot, kind, product, after, start, end, hours, quantity, level, why = (
        Column(*column) for column in zip(HEADERS, values, formats, strict=True)
    )
    cycle, after, end, hours = (replace(c, detail=True) for c in (cycle, after, end, hours))
    reasons = [replace(why, prose=True)] if any(why.values) else []
    return [cycle, lot, kind, product, after, start, end, hours, quantity, level, *reasons]


def stock_table(dated: RunList) -> list[Column]:
    units, products = _units_format(dated), dated.outlook.products if dated.outlook else ()
    opening = [round(stock, 6) + 0.0 for stock in dated.opening_stock.values()]
    short = Column("Short from", [product.short_from for product in products], MOMENT)
    dips = Column("In safety stock from", [product.dips_from for product in products], MOMENT)
    return [
        Column("Product", list(dated.opening_stock)),
        Column("Stock (units)", opening, units),
        *([short, dips] if products else []),
        *if_any("Lowest stock\n(units)", [product.lowest_stock for product in products], units),
        *if_any("Safety stock\n(units)", [product.safety_stock for product in products], units),
        *if_any("Wheel's backlog\n(units)", [p.planned_backlog or None for p in products], units),
    ]


def _units_format(dated: RunList) -> str:
    quantities = sorted(item.quantity for item in dated.activities if item.quantity)
    return decimals_format(quantities[len(quantities) // 2 :][:1], digits=3)
