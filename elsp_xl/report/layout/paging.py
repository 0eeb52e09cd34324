"""Where the printed pages of a sheet begin. It prints one page wide, on A4 or on Letter."""

from dataclasses import replace

from elsp_xl.reading.cells.grid import Area
from elsp_xl.report.layout.page import LINE_POINTS, POINTS_PER_CHARACTER, Page

# Width and height in points, within margins of half an inch.
_PAPERS = ((523, 770), (540, 720))
# Printers and fonts differ, and a page that is too full spills a few rows onto one more.
_FILLED = 0.96
_LEAST_SCALE = 0.58  # letters of over 6 points
_MOST_BREAKS = 1023  # Excel's limit


def printed_height(page: Page) -> float:
    """The points of the sheet that fit on one page."""
    return _height_at(page, page.print_area.right if page.print_area else len(page.widths))


def print_scale(page: Page) -> float:
    """How much the paper shrinks the sheet."""
    area = page.print_area or Area(1, 1, len(page.rows), len(page.widths))
    scales = [wide / _width_of(page, area.right) for wide, _ in _papers(page)]
    if page.on_one_page:
        height = sum(page.heights.get(row, LINE_POINTS) for row in range(1, area.bottom + 1))
        scales += [tall / height for _, tall in _papers(page)]
    return min(1, *scales)


def fit_on_one_page(page: Page) -> None:
    """Upright or on its side, whichever prints larger; but only if it stays legible."""
    ways = (replace(page, on_one_page=True, portrait=portrait) for portrait in (False, True))
    best = max(ways, key=print_scale)
    if print_scale(best) >= _LEAST_SCALE:
        page.on_one_page, page.portrait = True, best.portrait


def _papers(page: Page) -> list[tuple[int, int]]:
    return [(wide, tall) if page.portrait else (tall, wide) for wide, tall in _PAPERS]


def _width_of(page: Page, columns: int) -> float:
    return POINTS_PER_CHARACTER * sum(page.widths[:columns])


def _height_at(page: Page, columns: int) -> float:
    width = _width_of(page, columns)
    return _FILLED * min(tall * max(width / wide, 1) for wide, tall in _papers(page))


def first_rows(page: Page) -> list[int]:
    """The first row of each page after the first."""
    if page.on_one_page:
        return []
    room, last = printed_height(page), page.print_area.bottom if page.print_area else len(page.rows)
    bound = {row for top, bottom in page.together for row in range(top + 1, bottom + 1)}
    firsts, top, used, row = [], 1, 0.0, 1
    while row <= last:
        used += page.heights.get(row, LINE_POINTS)
        if row > top and (row in page.breaks or used > room):
            free = (r for r in range(row, top, -1) if r not in bound or r in page.breaks)
            row = top = next(free, row)
            firsts.append(top)
            repeated = page.repeated_row if page.repeated_row and page.repeated_row < top else 0
            used = page.heights.get(repeated, LINE_POINTS) if repeated else 0.0
        else:
            row += 1
    return firsts[:_MOST_BREAKS]
