"""A chart at a fixed place on its figure. Places and sizes are in points, from the lower left.

A plant has hundreds of charts, and matplotlib's own axes and layout take several times as long.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox, BboxTransform, Transform, TransformedBbox

from elsp_xl.language.forms import written
from elsp_xl.report.layout.drawing import AXIS_COLOUR, GRID_COLOUR
from elsp_xl.report.layout.lettering import Lettering, width_of

# The values at the left and right edges, or at the bottom and top.
Span = tuple[float, float]
# Each tick's label, by its value.
Ticks = Mapping[float, str]

# From an axis to its ticks' labels, and the room for the title of an axis or of a figure.
LABEL_GAP, AXIS_TITLE, FIGURE_TITLE = 7, 16, 22
_TICK, _EDGE = 3.5, 3


class Plot:
    def __init__(self, figure: Figure, box: Bbox, across: Span, up: Span) -> None:
        self._figure, self._box = figure, box
        self._to_points = BboxTransform(Bbox.from_extents(across[0], up[0], across[1], up[1]), box)
        self._points = _in_points(figure)
        self._values = self._to_points + self._points

    def add(self, artist: Artist) -> None:
        """It is placed by the chart's values, and cut off at its edges."""
        artist.set_transform(self._values)
        artist.set_clip_box(TransformedBbox(self._box, self._points))
        self._figure.add_artist(artist)

    def add_text(self, x: float, y: float, text: str, **look: Any) -> None:
        _letter(self._figure, x, y, text, transform=self._values, **look)

    def add_axes(self, across: Ticks, up: Ticks, size: float = 9) -> None:
        """With a grid."""
        left, bottom, right, top = self._box.extents
        xs = [self._to_points.transform((value, 0))[0] for value in across]
        ys = [self._to_points.transform((0, value))[1] for value in up]
        grid = [[(x, bottom), (x, top)] for x in xs] + [[(left, y), (right, y)] for y in ys]
        ticks = [[(x, bottom), (x, bottom - _TICK)] for x in xs]
        ticks += [[(left, y), (left - _TICK, y)] for y in ys]
        frame = [(left, top), (left, bottom), (right, bottom)]
        for lines, colour, layer in (grid, GRID_COLOUR, 0.5), ([frame, *ticks], AXIS_COLOUR, 2.5):
            look: dict[str, Any] = {"colors": colour, "lw": 0.8, "zorder": layer}
            self._figure.add_artist(LineCollection(lines, transform=self._points, **look))
        for x, label in zip(xs, across.values(), strict=True):
            write(self._figure, x, bottom - LABEL_GAP + 1, label, size=size, ha="center", va="top")
        for y, label in zip(ys, up.values(), strict=True):
            write(self._figure, left - LABEL_GAP, y, label, size=size, ha="right", va="center")


def whole_box(figure: Figure, across: Ticks, up: Ticks, size: float = 9) -> Bbox:
    """The place of a figure's only chart, within its titles and labels."""
    width, height = size_of(figure)
    left = AXIS_TITLE + widest(up.values(), size) + LABEL_GAP
    bottom = AXIS_TITLE + size + LABEL_GAP
    overhang = widest(across.values(), size) / 2
    return Bbox.from_extents(left, bottom, width - overhang - _EDGE, height - FIGURE_TITLE)


def name_axes(figure: Figure, across: str, up: str) -> None:
    width, height = size_of(figure)
    write(figure, width / 2, _EDGE, across, ha="center", va="bottom")
    size = 9 * min((height - FIGURE_TITLE) / width_of(up, 9), 1)  # a low chart has little room
    middle = (height - FIGURE_TITLE + _EDGE) / 2
    write(figure, _EDGE, middle, up, size=size, ha="center", va="top", rotation=90)


def write(figure: Figure, x: float, y: float, text: str, **look: Any) -> None:
    _letter(figure, x, y, text, transform=_in_points(figure), **look)


def _letter(figure: Figure, x: float, y: float, text: str, **look: Any) -> None:
    figure.add_artist(Lettering(x, y, text, rotation_mode="anchor", **look))


def round_ticks(span: Span, most: int) -> dict[float, str]:
    low, high = span
    values = MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    slack = 1e-9 * (high - low)
    return {v: written(v + 0.0, ",.10g") for v in values if low - slack <= v <= high + slack}


def size_of(figure: Figure) -> tuple[float, float]:
    return 72 * figure.get_figwidth(), 72 * figure.get_figheight()


def widest(texts: Iterable[str], size: float) -> float:
    return max((width_of(text, size) for text in texts), default=0)


def _in_points(figure: Figure) -> Transform:
    return Affine2D().scale(figure.dpi / 72)
