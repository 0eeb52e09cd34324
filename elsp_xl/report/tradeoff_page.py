"""A trade-off's sheet: its chart and its table."""

from functools import partial

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from elsp_xl.reading.grid import Area
from elsp_xl.report.drawing import draw, plain_numbers, product_colour
from elsp_xl.report.page import Formula, Page, Style
from elsp_xl.report.tradeoff_table import AXIS_WORDS, tradeoff_table
from elsp_xl.search.tradeoff import Tradeoff
from xlsm_template import palette

_SEQUENCE_WIDTH = 95


def tradeoff_page(curve: Tradeoff, warning: Formula) -> Page:
    name, model = AXIS_WORDS[curve.over][0], curve.problem.settings.model
    columns = tradeoff_table(curve)
    page = Page(name, (15, *[17] * (len(columns) - 4), 9, 16, _SEQUENCE_WIDTH))
    page.add_title(name, warning)
    remark = (
        f"Each point has its own best sequence. Costs are money per working day ({model} model)."
    )
    if curve.over == "service-level":
        remark += " Products with no backlog cost are always in stock, at any level."
    if any(point.cost_with_safety_stock is not None for point in curve.points):
        remark += (
            " The second curve is each wheel's cost in the stress test, with the safety stock that "
            "reaches the fill rate. Under random demand and breakdowns, choose by that one."
        )
    page.add_text([], remark)
    page.add_picture(draw(page.width_in_points, 270, partial(_paint, curve)))
    top, last = page.add_table(columns), len(columns)
    page.styles.append((Area(top + 1, 1, len(page.rows), last), Style(wrap=True)))
    page.styles.append((Area(top, last - 2, len(page.rows), last - 1), Style(align="center")))
    for note in curve.problem.notes:
        page.add_text(["Note"], note)
    return page


def _paint(curve: Tradeoff, figure: Figure) -> None:
    axes = figure.subplots()
    costs = {point.value: point.plan.cost for point in curve.points if point.plan}
    values = [value for value in costs if value is not None]
    stressed = {p.value: p.cost_with_safety_stock for p in curve.points if p.cost_with_safety_stock}
    planned = "As planned" if stressed else None
    axes.plot(values, [costs[value] for value in values], "o-", color=palette.INK, label=planned)
    if stressed:
        label = "With the safety stock it needs"
        axes.plot(*zip(*stressed.items(), strict=True), "s--", color=product_colour(1), label=label)
    if None in costs:
        axes.axhline(costs[None], color=palette.MUTED, ls="--", label="With no service level")
    if curve.shortest_cycle:
        label = f"Shortest feasible cycle: {curve.shortest_cycle:g} days"
        axes.axvline(curve.shortest_cycle, color=palette.ALERT, ls="--", label=label)
    if None in costs or curve.shortest_cycle or stressed:
        figure.legend(loc="outside upper right", ncols=3)
    if curve.over == "service-level":
        axes.xaxis.set_major_formatter(PercentFormatter(1))
    if curve.over == "lots":
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=AXIS_WORDS[curve.over][1], ylabel="Cost (money per working day)")
    axes.yaxis.set_major_formatter(plain_numbers())
    axes.grid()
