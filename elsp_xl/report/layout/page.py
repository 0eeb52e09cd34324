"""An output sheet as plain data, laid out from top to bottom."""

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import accumulate, count

from elsp_xl.language.fixed_words import OUTPUT_MARK
from elsp_xl.language.messages import tr
from elsp_xl.reading.cells.grid import Area
from elsp_xl.report.layout import palette
from elsp_xl.report.layout.text_size import lines_in

MARK_ROW = 3
LINE_POINTS, _MOST_FROZEN = 15, 6
# A picture fits in one row, the highest that Excel allows, so no page break can cut it.
TALLEST_PICTURE = _TALLEST_ROW = 400
# A column is 7 pixels per character of the default font, and a pixel 3/4 of a point.
POINTS_PER_CHARACTER = 0.75 * 7
_SCREEN_CHARACTERS = 175
_MOST_CHARACTERS, _ROWS_UNDER_A_HEADING = 2000, 4


@dataclass(frozen=True)
class Formula:
    """A str is always written as text. A Formula must give empty text when first written."""

    text: str


Content = str | float | bool | datetime | Formula | None


@dataclass(frozen=True)
class Style:
    """What is left unset stays as it is, so that styles can be layered."""

    number_format: str | None = None
    bold: bool = False
    size: int | None = None
    colour: str | None = None
    fill: str | None = None
    align: str | None = None
    wrap: bool = False
    merge: bool = False
    ruled: bool = False
    middle: bool = False  # of a high row, in place of its top

    def lines(self, text: Content, width: float) -> int:
        return lines_in(text, width, self.size, self.bold) if isinstance(text, str) else 1


HEADER = Style(bold=True, colour=palette.PAPER, fill=palette.INK)
REMARK = Style(colour=palette.MUTED)
SHARE = "0.0%"


@dataclass(frozen=True)
class Picture:
    """A PNG with its corner in the cell at `row` and `column`. Its size is in points."""

    png: bytes
    width: float
    height: float
    row: int = 0
    column: int = 1


@dataclass(frozen=True)
class Column:
    header: str
    values: Sequence[Content]
    number_format: str | None = None  # none for text
    total: Content = None
    detail: bool = False  # left out where room is short, as on a terminal
    prose: bool = False  # sentences, which wrap


@dataclass(frozen=True)
class Finding:
    """One sentence of the answer that a page leads with. An `alert` is bad news."""

    text: str
    alert: bool = False


@dataclass(frozen=True)
class Fact:
    """A figure with a remark. With no `number_format`, the remark takes the figure's place."""

    label: str
    value: float | None = None
    number_format: str | None = None
    remark: str = ""


@dataclass
class Page:
    """`name` is the English one, until `for_line` gives it its own.

    `twins` are its names in the other languages: it takes the place of such a sheet.
    """

    name: str
    widths: Sequence[float] = ()
    twins: Sequence[str] = ()
    hidden: bool = False
    portrait: bool = False
    on_one_page: bool = False  # else it prints one page wide, on as many as it needs
    rows: list[list[Content]] = field(default_factory=list)
    styles: list[tuple[Area, Style]] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)
    pictures: list[Picture] = field(default_factory=list)
    repeated_row: int | None = None  # on every printed page
    print_area: Area | None = None  # else all is printed
    breaks: set[int] = field(default_factory=set)  # rows that begin a printed page
    together: list[tuple[int, int]] = field(default_factory=list)

    def add(self, cells: Sequence[Content] = (), style: Style | None = None) -> int:
        self.rows.append(list(cells))
        if style:
            self.style(len(self.rows), 1, max(len(cells), 1), style)
        return len(self.rows)

    def style(self, row: int, left: int, right: int, style: Style) -> None:
        self.style_area(row, left, row, right, style)

    def style_area(self, top: int, left: int, bottom: int, right: int, style: Style) -> None:
        self.styles.append((Area(top, left, bottom, right), style))

    def add_title(self, title: str, warning: Formula) -> None:
        self.heights[self.add([title], Style(bold=True, size=16, colour=palette.INK))] = 26
        self.add([warning], Style(bold=True, colour=palette.ALERT))
        self.add([tr(OUTPUT_MARK)], Style(size=9, colour=palette.MUTED))

    def add_heading(self, text: str, rows_under: int = _ROWS_UNDER_A_HEADING) -> None:
        """So many rows under it stay on its printed page."""
        self.add()
        row = self.add([text], Style(bold=True, size=13, colour=palette.INK))
        self.heights[row] = 20
        self.keep_together(row, row + rows_under)

    def add_break(self) -> None:
        self.breaks.add(len(self.rows) + 1)

    def keep_together(self, top: int, bottom: int) -> None:
        """On one printed page, if they fit on one."""
        self.together.append((top, bottom))

    def add_text(self, cells: Sequence[Content], text: str, style: Style | None = None) -> int:
        """A row of `cells`, and then `text`, wrapped within the page and a small screen."""
        left, first = len(cells) + 1, len(self.rows) + 1
        right = max(self.columns_in_view, left)
        width = sum(self.widths[left - 1 : right])
        merged = replace(style or Style(), wrap=True, merge=True, align="left")
        # A row has a greatest height, so a very long text goes on in the next.
        for part in textwrap.wrap(text, _MOST_CHARACTERS) or [""]:
            row = self.add([*cells, part or None])
            self.style(row, left, right, merged)
            self.make_room(row, merged.lines(part, width))
            cells = [None] * len(cells)
        return first

    def add_facts(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            if fact.number_format is None:
                row = self.add_text([fact.label], fact.remark)
            else:
                row = self.add_text([fact.label, fact.value], fact.remark, REMARK)
                self.style(row, 2, 2, Style(fact.number_format, align="left", wrap=True))
            self.style(row, 1, 1, Style(wrap=True))
            self.make_room(row, lines_in(fact.label, self.widths[0]))

    def add_findings(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            colour = palette.ALERT if finding.alert else None
            self.add_text(
                [], finding.text, Style(bold=finding.alert, colour=colour, fill=palette.BAND)
            )

    def add_table(self, columns: Sequence[Column], indent: int = 0) -> int:
        """A table that starts `indent` columns in. Returns the header's row."""
        header = replace(HEADER, wrap=True)
        margin: list[Content] = [None] * indent
        top = self.add([*margin, *(column.header for column in columns)])
        self.style(top, indent + 1, indent + len(columns), header)
        sized = zip(columns, self.widths[indent:], strict=False)
        lines = max(header.lines(column.header, width) for column, width in sized)
        self.heights[top] = LINE_POINTS * lines + 2
        for values in zip(*(column.values for column in columns), strict=True):
            self.add([*margin, *values])
        if any(column.total is not None for column in columns):
            self.add([*margin, *(c.total for c in columns)], Style(bold=True, fill=palette.BAND))
        for place, column in enumerate(columns, indent + 1):
            of_text = "left" if place == 1 else "center"
            align = "right" if column.number_format else of_text
            style = Style(number_format=column.number_format, align=align)
            if column.prose:
                style = Style(align="left", wrap=True)
                for row, text in enumerate(column.values, top + 1):
                    self.make_room(row, style.lines(text, self.widths[place - 1]))
            self.styles.append((Area(top, place, len(self.rows), place), style))
        return top

    def make_room(self, row: int, lines: int) -> None:
        """A row is as high as its longest cell needs."""
        self.heights[row] = max(self.heights.get(row, 0), min(LINE_POINTS * lines, _TALLEST_ROW))

    def add_picture(self, picture: Picture) -> None:
        self.pictures.append(replace(picture, row=len(self.rows) + 1))
        self.heights[self.add()] = math.ceil(picture.height + 8)

    @property
    def frozen_rows(self) -> int:
        """The title and its warning stay in view, and so does a repeated header near the top."""
        header = self.repeated_row
        return header if header and header <= _MOST_FROZEN else MARK_ROW - 1

    @property
    def columns_in_view(self) -> int:
        """On a small screen."""
        return sum(edge <= _SCREEN_CHARACTERS for edge in accumulate(self.widths))

    @property
    def width_in_points(self) -> float:
        return POINTS_PER_CHARACTER * sum(self.widths)


def if_any(
    header: str, values: Sequence[Content], number_format: str | None = None
) -> list[Column]:
    return [Column(header, values, number_format)] if any(v is not None for v in values) else []


def decimals_format(values: Sequence[float], least: int = 0, digits: int = 4) -> str:
    """A number format that shows the largest of `values` to about `digits` digits."""
    largest = max(map(abs, values), default=0.0)
    decimals = digits - 1 - math.floor(math.log10(largest)) if largest > 1e-9 else least
    return f"#,##0.{'0' * min(max(decimals, least), 9)}".rstrip(".")


def free_name(name: str, is_foreign: Callable[[str], bool]) -> str:
    """The page's own name, unless a sheet that we did not write has it."""
    # Not "Plan (2)", which is what Excel calls a copy that someone means to keep.
    names = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(candidate for candidate in names if not is_foreign(candidate))


def earlier_names(page: Page, is_foreign: Callable[[str], bool]) -> list[str]:
    """Where an earlier sheet of ours may be: under the page's own name first."""
    return [free_name(name, is_foreign) for name in (page.name, *page.twins)]


def renamed_note(wanted: str, taken: str) -> str:
    return tr(
        'The sheet "{wanted}" is your own, so the result is on the sheet "{taken}".',
        wanted=wanted,
        taken=taken,
    )
