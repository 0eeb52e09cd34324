"""The Plant sheet: the total, each line's share of it, and the products that move."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from elsp_xl.model.plant_plan import PlantPlan
from elsp_xl.reading.grid import Area
from elsp_xl.report.drawing import add_title, draw, shortened
from elsp_xl.report.page import Formula, Page, Style
from elsp_xl.report.plan_charts import IDLE_COLOUR, SETUP_LOOK
from elsp_xl.report.plant_tables import findings, line_table, move_table, search_words, time_shares
from xlsm_template import palette

PLANT = "Plant"


def plant_page(plant: PlantPlan, notes: Sequence[str], warning: Formula) -> Page:
    lines = [*plant.lines, *plant.idle_lines]
    names = min(max(12, *map(len, lines), *(len(move.product) for move in plant.moves)) + 3, 50)
    others = min(max(12, *map(len, lines)) + 3, 50) if plant.moves else 15
    page = Page(PLANT, (names, others, others, 13, 11, 10, 11, 70))
    page.add_title(PLANT, warning)
    page.add_findings(findings(plant))
    page.add()
    top = page.add_table(line_table(plant))
    page.styles.append((Area(top + 1, 1, len(page.rows), len(page.widths)), Style(wrap=True)))
    page.add()
    page.add_picture(draw(page.width_in_points, 80 + 22 * len(lines), partial(_paint, plant)))
    if plant.moves:
        page.add_heading("Products that move")
        page.add_table(move_table(plant))
        page.add()
    remark = (
        "Costs are money per working day, and times are shares of a line's working time. Each "
        "line's plan is on a sheet of its own; a bound there holds for that line's products only."
    )
    for note in remark, search_words(plant), *notes:
        page.add_text([], note, Style(colour=palette.MUTED))
    return page


def _paint(plant: PlantPlan, figure: Figure) -> None:
    axes, names = figure.subplots(), [*plant.lines, *plant.idle_lines]
    add_title(figure, "How each line spends its time")
    shares = [*map(time_shares, plant.lines.values()), *[(0, 0, 1)] * len(plant.idle_lines)]
    (loads, setups, idle), lanes = np.transpose(shares), range(len(names))
    bars = axes.barh(lanes, loads, color=palette.INK, label="Production")
    labels = [f"{load:.0%}" if load > 0.05 else "" for load in loads]
    axes.bar_label(bars, labels, label_type="center", color="white")
    axes.barh(lanes, setups, left=loads, label="Changeovers", **SETUP_LOOK)
    axes.barh(lanes, idle, left=loads + setups, color=IDLE_COLOUR, label="Idle")
    axes.set_yticks(lanes, map(shortened, names))
    axes.set(xlim=(0, 1), ylim=(len(names) - 0.5, -0.5))
    axes.set(xlabel="Share of working time", ylabel="Line")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    figure.legend(loc="upper right", ncols=3)
