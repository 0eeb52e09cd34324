"""The Plan sheet: the answer first, then the wheel, the charts and the tables."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.checks import money
from elsp_xl.model.plan import Plan, Step
from elsp_xl.model.sequence import format_sequence
from elsp_xl.reading.cells.grid import Area
from elsp_xl.reading.log import Origin
from elsp_xl.report.inputs_table import add_inputs
from elsp_xl.report.layout.first_screen import add_headlines
from elsp_xl.report.layout.page import (
    HEADER,
    LINE_POINTS,
    POINTS_PER_CHARACTER,
    REMARK,
    Column,
    Formula,
    Page,
    Style,
)
from elsp_xl.report.layout.paging import fit_on_one_page, printed_height
from elsp_xl.report.plan.charts import MOST_CHARTED, gantt_charts, stock_charts
from elsp_xl.report.plan.grid_block import add_grid, widths_for_grid
from elsp_xl.report.plan.headlines import headlines
from elsp_xl.report.plan.ring import ring_chart
from elsp_xl.report.plan.summary import details, runs_otherwise
from elsp_xl.report.plan.tables import PLAN, lot_table, product_table, step_table
from elsp_xl.report.plan.turn_blocks import add_turns, widths_for_turns
from elsp_xl.report.plan.turns import is_long
from elsp_xl.sizing.assembly import SAFETY_CONFIDENCE

# Excel takes no longer text in a block of cells.
_MOST_COPIED = 8000
_MOST_INPUT_NOTES_ON_TOP = 2
_ROWS_AROUND_LOTS = 10  # its heading, remark, header and total
_SYMBOLS = marked(
    "Times are working days from the start of the cycle. Recovery clears the backlog B, build "
    "makes the stock Imax, and the span runs to the product's next production start."
)
_OPENING_STOCK = marked(
    "The plan assumes this opening stock on day 0. A negative one is a backlog."
)
_AS_RUN = marked(
    "The chart follows the real stock. The table of lots has the paper model's B and Imax, as the "
    "article does; they differ, since that model lets a lot clear another backlog than it meets."
)
_SAFETY_STOCK = marked(
    "The suggested safety stock is a rule of thumb, and no part of this plan: it covers random "
    "demand in {share:.0%} of a product's longest gaps. It can be far too much or too "
    "little. The Stress test (elsp-xl simulate) finds the stock that reaches your fill rate."
)


def plan_page(plan: Plan, warning: Formula, origins: Sequence[Origin] = ()) -> Page:
    lots, products, answer = lot_table(plan), product_table(plan), headlines(plan)
    widths = [_width(column) for column in lots]
    largest = max(len(money(fact.value or 0)) for fact in answer)
    widths[:2] = max(widths[0], 28), max(1.4 * largest + 2, 15)
    # The products' figures stand in the lots' columns.
    for place, column in enumerate(products[2:], 2):
        widths[place] = max(widths[place], _width(column) if column.number_format else 0)
    figures = 1 + sum(bool(column.number_format) for column in lots)
    if plan.turn_time:
        widths[:figures] = widths_for_grid(plan, widths[:figures])
    elif is_long(plan.sequence):
        widths[:figures] = widths_for_turns(plan, widths[:figures])
    page = Page(PLAN, widths)
    page.add_title(tr(PLAN), warning)
    add_headlines(page, answer, partial(ring_chart, plan))
    of_inputs = [note for note in plan.notes if note in plan.problem.notes]
    if len(of_inputs) <= _MOST_INPUT_NOTES_ON_TOP:
        of_inputs = []
    on_top = [note for note in plan.notes if note not in of_inputs]
    if of_inputs:
        text = tr("{count} notes on the inputs follow below; read them once.", count=len(of_inputs))
        on_top.append(text)
    _add_notes(page, on_top)
    if plan.turn_time:
        add_grid(page, plan, figures)
    elif is_long(plan.sequence):
        add_turns(page, plan, figures)
    if plan.turn_time or is_long(plan.sequence):
        _end_the_print(page)
    top = len(page.rows) + 1
    page.add_heading(tr("In detail"))
    page.add_facts(details(plan))
    _add_notes(page, of_inputs)
    page.keep_together(top, len(page.rows))
    _add_charts(page, plan)

    # A header repeats in print to the end of the sheet, so a table that needs that comes last.
    lots_fit = LINE_POINTS * (len(plan.lots) + _ROWS_AROUND_LOTS) <= printed_height(page)
    if lots_fit:
        _add_lots(page, lots)
    _add_products(page, plan, products)
    if plan.search and plan.search.steps:
        _add_steps(page, plan.search.steps)
    if (
        is_long(plan.full_sequence)
        and len(text := format_sequence(plan.full_sequence)) <= _MOST_COPIED
    ):
        page.add_heading(tr("As text, to copy"))
        row = page.add([tr("Sequence"), text])
        # Unwrapped, LibreOffice would shrink every page to print all of it.
        page.style(row, 2, page.columns_in_view, Style(merge=True, wrap=True))
        page.heights[row] = 2 * LINE_POINTS  # the cell holds it all, and shows its beginning
    add_inputs(page, origins)
    if not lots_fit:
        page.add_break()
        page.repeated_row = _add_lots(page, lots)
    return page


def _end_the_print(page: Page) -> None:
    """The answer and the turns are what is pinned up. The wide table of lots would shrink them."""
    (ring,) = page.pictures
    edges = accumulate(POINTS_PER_CHARACTER * width for width in page.widths[ring.column - 1 :])
    of_ring = ring.column + sum(edge < ring.width for edge in edges)
    columns = max(of_ring, *(area.right for area, _ in page.styles))
    page.print_area = Area(1, 1, len(page.rows), min(columns, len(page.widths)))
    fit_on_one_page(page)
    page.add()
    text = tr("The sheet prints down to here. To print any of the rest, select it and print that.")
    page.add_text([], text, REMARK)


def _add_lots(page: Page, lots: Sequence[Column]) -> int:
    page.add_heading(tr("Lots"))
    page.add_text([], tr(_SYMBOLS), REMARK)
    page.keep_together(header := page.add_table(lots), len(page.rows))
    return header


def _add_products(page: Page, plan: Plan, products: Sequence[Column]) -> None:
    page.add_heading(tr("Products"))
    page.add_text([], tr(_OPENING_STOCK), REMARK)
    if any(product.suggested_safety_stock is not None for product in plan.products):
        page.add_text([], tr(_SAFETY_STOCK, share=SAFETY_CONFIDENCE), REMARK)
    page.keep_together(page.add_table(products), len(page.rows))


def _add_notes(page: Page, notes: list[str]) -> None:
    for note in notes:
        page.style(page.add_text([tr("Note")], note), 1, 1, Style(bold=True, wrap=True))


def _add_charts(page: Page, plan: Plan) -> None:
    page.add()
    for chart in gantt_charts(plan, page.width_in_points):
        page.add_picture(chart)
    if len(plan.products) > MOST_CHARTED:
        text = tr("Below, the {count} products with the costliest stock.", count=MOST_CHARTED)
        page.keep_together(page.add_text([], text, REMARK), len(page.rows) + 1)
    for chart in stock_charts(plan, page.width_in_points):
        page.add_picture(chart)
    if runs_otherwise(plan):
        page.keep_together(len(page.rows), page.add_text([], tr(_AS_RUN), REMARK))


def _width(column: Column) -> float:
    if column.number_format is None:
        longest = max(len(str(v or "")) for v in (*column.values, column.header))
        return min(longest + 3, 60)
    largest = max(abs(v) for v in (*column.values, column.total) if isinstance(v, int | float))
    decimals = column.number_format.partition(".")[2]
    word = max(map(len, column.header.split()))
    return max(len(f"{largest:,.{len(decimals)}f}") + 2, word + 1.5, 8.5)


def _add_steps(page: Page, steps: tuple[Step, ...]) -> None:
    page.add_heading(tr("Steps of the search"))
    lots, costs, sequences = step_table(steps)
    top = page.add_text([lots.header, costs.header], sequences.header, HEADER)
    page.style(top, 1, 2, HEADER)
    for step, cost in zip(steps, costs.values, strict=True):
        row = page.add_text([step.lots, cost], format_sequence(step.sequence))
        page.style(row, 1, 1, Style(align="left"))
        page.style(row, 2, 2, Style(costs.number_format, align="left"))
