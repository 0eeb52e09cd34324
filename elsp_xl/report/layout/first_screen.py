"""The top of a sheet: its headline figures, with a picture beside them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from elsp_xl.report.layout import palette
from elsp_xl.report.layout.page import LINE_POINTS, POINTS_PER_CHARACTER, Fact, Page, Picture, Style

# What a small laptop shows under the title, in points.
_SCREEN_HEIGHT, _PICTURE_WIDTH = 300, 420
_REMARK_CHARACTERS, _SMALL_LINE, _FIGURE_LINE, _LEAST_ROW = 52, 13, 19, 28

_LABEL = Style(bold=True, colour=palette.INK, fill=palette.BAND, wrap=True, middle=True)
_FIGURE = replace(_LABEL, size=14, align="left")
_SMALL = replace(_FIGURE, bold=False, size=10, colour=palette.MUTED, merge=True)


def add_headlines(
    page: Page, facts: Sequence[Fact], draw: Callable[[float, float], Picture] | None = None
) -> None:
    """Labels go in the first column and figures in the second. `draw` is given a size."""
    right = len(page.widths)
    if draw:
        ends = range(3, right)
        right = next((n for n in ends if sum(page.widths[2:n]) >= _REMARK_CHARACTERS), right)
    top, least = len(page.rows) + 1, _SCREEN_HEIGHT / len(facts) if draw else _LEAST_ROW
    for fact in facts:
        if fact.number_format is None:
            row = page.add([fact.label, fact.remark])
            page.style(row, 2, right, replace(_FIGURE, merge=True))
            needed = _FIGURE_LINE * _FIGURE.lines(fact.remark, sum(page.widths[1:right]))
        else:
            row = page.add([fact.label, fact.value, fact.remark or None])
            page.style(row, 2, 2, replace(_FIGURE, number_format=fact.number_format))
            page.style(row, 3, right, _SMALL)
            needed = _SMALL_LINE * _SMALL.lines(fact.remark, sum(page.widths[2:right]))
        page.style(row, 1, 1, _LABEL)
        label = LINE_POINTS * _LABEL.lines(fact.label, page.widths[0])
        page.heights[row] = math.floor(max(least, needed + 2, label))
    page.keep_together(1, len(page.rows))
    if draw:
        height = sum(page.heights[row] for row in range(top, len(page.rows) + 1))
        room = POINTS_PER_CHARACTER * sum(page.widths[right:])
        picture = draw(min(room, _PICTURE_WIDTH), min(height, _SCREEN_HEIGHT) - 6)
        page.pictures.append(replace(picture, row=top, column=right + 1))
