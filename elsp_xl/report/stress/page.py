"""The Stress test sheet: the answer beside a chart of the fill rates, and then the table."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import figure as shown
from elsp_xl.model.checks import money
from elsp_xl.operation.stress import StressTest
from elsp_xl.report.layout import palette
from elsp_xl.report.layout.colours import colours_of
from elsp_xl.report.layout.drawing import add_title, draw, shortened
from elsp_xl.report.layout.first_screen import add_headlines
from elsp_xl.report.layout.page import (
    REMARK,
    SHARE,
    Fact,
    Formula,
    Page,
    Picture,
    Style,
    decimals_format,
)
from elsp_xl.report.layout.paging import fit_on_one_page
from elsp_xl.report.layout.product_marks import KEY_BELOW, percentages, tints_of
from elsp_xl.report.plan.headlines import cost_facts, stock_facts
from elsp_xl.report.plan.summary import money_format
from elsp_xl.report.plan.turns import wheel_words
from elsp_xl.report.stress.tables import cautions, misses, stress_table, verdict

STRESS_TEST = "Stress test"  # not a message

_MOST_CHARTED, _MOST_ON_A_PAGE = 20, 25
_WIDTHS = (28, 19, 15, 15, 15, 18, 18, 18, 22)


def stress_page(test: StressTest, notes: Sequence[str], warning: Formula) -> Page:
    names = max(len(product.name) for product in test.products)
    page = Page(STRESS_TEST, (min(max(names + 3, _WIDTHS[0]), 50), *_WIDTHS[1:]), portrait=True)
    page.add_title(tr(STRESS_TEST), warning)
    page.add_findings([verdict(test)])
    add_headlines(page, list(_headlines(test)), partial(_chart, test))
    page.add_findings(cautions(test))

    page.add_heading(tr("Products"))
    tints = tints_of(test.plan.problem)
    top = page.add_table(stress_table(test))
    for row, product in enumerate(test.products, top + 1):
        page.style(row, 1, 1, Style(fill=tints[product.name]))
        if misses(product):
            page.style(row, 2, 2, Style(bold=True, colour=palette.ALERT))
    page.keep_together(top, len(page.rows))
    page.repeated_row = top if len(test.products) > _MOST_ON_A_PAGE else None

    page.add_heading(tr("Notes"))
    method = tr(
        "The wheel ran for {days:,.0f} working days with seed {seed}, each lot made up to its "
        "level. The fill rate is the share of demand that finds stock; 19 times in 20 it is right "
        "within its margin.",
        days=test.days,
        seed=test.seed,
    )
    for note in method, wheel_words(test.plan), *notes:
        page.add_text([], note, REMARK)
    fit_on_one_page(page)
    return page


def _headlines(test: StressTest) -> Iterator[Fact]:
    problem, found = test.plan.problem, test.products
    demands = [product.demand_rate for product in problem.products]
    served = float(np.average([product.fill_rate for product in found], weights=demands))
    yield Fact(tr("Fill rate"), served, SHARE, tr("of all units in demand find stock"))
    planned = tr("as simulated, against {cost} as planned", cost=money(test.plan.cost_as_run))
    yield from cost_facts(test.cost, planned, problem)
    yield from stock_facts([test.plan], [product.mean_stock for product in found])
    if (cost := test.cost_with_safety_stock) is not None:
        needed = sum(product.safety_stock_needed or 0 for product in found)
        now = shown(sum(product.safety_stock or 0 for product in problem.products))
        remark = tr("units, for every product to reach its target; there are {now} now", now=now)
        yield Fact(tr("Safety stock needed"), needed, decimals_format([needed], digits=3), remark)
        yield Fact(tr("Cost with that stock"), cost, money_format(cost), tr("per day"))


def _chart(test: StressTest, width: float, height: float) -> Picture:
    lanes = min(len(test.products), _MOST_CHARTED)
    return draw(width, min(height, 110 + 30 * lanes), partial(_paint, test))


def _paint(test: StressTest, figure: Figure) -> None:
    lowest = sorted(test.products, key=lambda product: product.fill_rate)[:_MOST_CHARTED]
    axes, lanes, colours = figure.subplots(), range(len(lowest)), colours_of(test.plan.problem)
    if len(lowest) < len(test.products):
        add_title(figure, tr("The {count} lowest fill rates", count=len(lowest)))
    else:
        add_title(figure, tr("Fill rates, lowest first"))
    for lane, found in enumerate(lowest):
        margin, colour = found.fill_rate_margin, colours[found.name]
        axes.errorbar(found.fill_rate, lane, xerr=margin, fmt="o", color=colour)
    targets = [product.target for product in lowest]
    (marks,) = axes.plot(targets, lanes, "|", ms=10, mew=2, color="black")
    axes.set_yticks(lanes, [shortened(product.name, 20) for product in lowest], size=8)
    axes.set(ylim=(len(lowest) - 0.5, -0.5), ylabel=tr("Product"))
    axes.set(xlabel=tr("Share of demand that finds stock"))
    axes.xaxis.set_major_formatter(percentages())
    axes.locator_params("x", nbins=6)
    axes.grid()
    key = Line2D([], [], marker="o", ls="", color=palette.MUTED), marks
    figure.legend(key, (tr("As simulated"), tr("Target")), loc=KEY_BELOW, ncols=2)
