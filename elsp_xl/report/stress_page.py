"""The Stress test sheet: the answer, the table, and a chart of the fill rates."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from elsp_xl.operation.stress import StressTest
from elsp_xl.report.drawing import add_title, draw, shortened
from elsp_xl.report.last_wheel import wheel_words
from elsp_xl.report.page import Formula, Page, Style
from elsp_xl.report.stress_tables import findings, stress_table
from xlsm_template import palette

_MOST_CHARTED = 30


def stress_page(test: StressTest, notes: Sequence[str], warning: Formula) -> Page:
    columns, names = stress_table(test), max(len(product.name) for product in test.products)
    page = Page("Stress test", [min(max(names + 3, 16), 50), *[15] * (len(columns) - 1)])
    page.add_title(page.name, warning)
    page.add_findings(findings(test))
    method = (
        f"The wheel ran for {test.days:,.0f} working days with seed {test.seed}, each lot made up "
        "to its level. The fill rate is the share of demand that finds stock; 19 times in 20 it "
        "is right within its margin."
    )
    for note in method, wheel_words(test.plan), *notes:
        page.add_text([], note, Style(colour=palette.MUTED))
    page.add()
    page.add_table(columns)
    page.add()
    height = 90 + 14 * min(len(test.products), _MOST_CHARTED)
    page.add_picture(draw(page.width_in_points, height, partial(_paint, test)))
    return page


def _paint(test: StressTest, figure: Figure) -> None:
    shown = sorted(test.products, key=lambda product: product.fill_rate)[:_MOST_CHARTED]
    axes, lanes = figure.subplots(), range(len(shown))
    add_title(figure, "Fill rates, lowest first")
    rates, margins = [p.fill_rate for p in shown], [p.fill_rate_margin for p in shown]
    axes.errorbar(rates, lanes, xerr=margins, fmt="o", color=palette.INK, label="As simulated")
    axes.plot(
        [p.target for p in shown], lanes, "|", ms=12, mew=2, color=palette.ALERT, label="Target"
    )
    axes.set_yticks(lanes, [shortened(product.name) for product in shown])
    axes.set(ylim=(len(shown) - 0.5, -0.5), ylabel="Product")
    axes.set(xlabel="Share of demand that finds stock")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.grid()
    figure.legend(loc="upper right", ncols=2)
