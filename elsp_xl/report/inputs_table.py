"""What was read: each input with its source, its unit, the conversion and an example."""

from collections.abc import Sequence
from dataclasses import replace

from elsp_xl.reading.grid import Area
from elsp_xl.reading.log import Origin
from elsp_xl.report.page import Column, Page, Style
from xlsm_template import palette

HEADING = "What was read"
# The share of the page's width that each column takes.
_SHARES = (0.13, 0.27, 0.15, 0.2, 0.25)
_LINE_POINTS = 15


def inputs_table(origins: Sequence[Origin]) -> list[Column]:
    sources = [
        f'{o.source}, "{o.header}"' if o.header not in ("", o.input) else o.source for o in origins
    ]
    return [
        Column("Input", [origin.input for origin in origins]),
        Column("Source", sources),
        Column("Read as", [origin.unit for origin in origins]),
        Column("Conversion", [origin.conversion for origin in origins]),
        Column("Example", [origin.example for origin in origins]),
    ]


def add_inputs(page: Page, origins: Sequence[Origin]) -> None:
    """Its texts are wide, so each runs across several of the page's columns."""
    if not origins:
        return
    page.add_heading(HEADING)
    columns, spans = inputs_table(origins), _spans(page.widths)
    plain = Style(wrap=True, align="left")
    header = replace(plain, bold=True, colour=palette.PAPER, fill=palette.INK)
    for place, texts in enumerate(zip(*([c.header, *c.values] for c in columns), strict=True)):
        row, lines = page.add([None] * len(page.widths)), 1
        for text, (left, right) in zip(texts, spans, strict=True):
            page.rows[-1][left - 1] = text or None
            style = replace(plain if place else header, merge=right > left)
            page.styles.append((Area(row, left, row, right), style))
            lines = max(lines, 1 + int(len(str(text)) / sum(page.widths[left - 1 : right])))
        page.heights[row] = _LINE_POINTS * lines


def _spans(widths: Sequence[float]) -> list[tuple[int, int]]:
    """The first and last column of each text."""
    spans, left, wanted = [], 1, 0.0
    for place, share in enumerate(_SHARES, 1):
        wanted += share * sum(widths)
        rights = range(left, len(widths) - len(_SHARES) + place + 1)
        right = min(rights, key=lambda last: abs(sum(widths[:last]) - wanted))
        spans.append((left, right))
        left = right + 1
    return spans
