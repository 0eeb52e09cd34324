"""What all charts share. Figures are made without pyplot, so no window system is touched."""

import gc
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from elsp_xl.language.forms import written
from elsp_xl.report.layout import palette
from elsp_xl.report.layout.lettering import Lettering
from elsp_xl.report.layout.page import TALLEST_PICTURE, Picture
from elsp_xl.report.layout.png import png_of

AXIS_COLOUR, GRID_COLOUR = "#808080", "#E4E4E4"
_STYLE = {
    "text.parse_math": False,  # a product may be called $a$
    "text.usetex": False,
    "savefig.bbox": None,  # a user's own settings must not change a picture's size
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": AXIS_COLOUR,
    "axes.axisbelow": True,
    "grid.color": GRID_COLOUR,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
}
_WIDEST_POINTS, _DOTS_PER_INCH = 1000, 144
# A picture may be shown this much larger or smaller than it was drawn.
_MOST_SCALED = 1.15
# By the identity of what they show, which is kept so that no other takes it.
_drawn: ContextVar[dict[int, tuple[object, Picture]] | None] = ContextVar("drawn", default=None)


def draw(
    width: float, height: float, paint: Callable[[Figure], None], *, arranged: bool = True
) -> Picture:
    """A picture of at most `width` by `height` points, with what `paint` puts on its figure.

    Unless matplotlib has it `arranged`, which is slow, `paint` gives each thing its place.
    """
    width, height = min(width, _WIDEST_POINTS), min(height, TALLEST_PICTURE)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # not a message
        layout: Any = "constrained" if arranged else "none"
        figure = Figure((width / 72, height / 72), _DOTS_PER_INCH, layout=layout)
        paint(figure)
        return Picture(_rendered(figure), width, height)


@contextmanager
def drawing_many() -> Iterator[None]:
    """Meanwhile `drawn_once` remembers, and the collector passes over all that was there before."""
    token = _drawn.set({})
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
        _drawn.reset(token)


def drawn_once(
    subject: object, width: float, height: float, make: Callable[[], Picture]
) -> Picture:
    """For a chart that two sheets show in nearly the same size."""
    if (drawn := _drawn.get()) is None:
        return make()
    if id(subject) in drawn:
        _, picture = drawn[id(subject)]
        scale = min(width / picture.width, height / picture.height)
        if 1 / _MOST_SCALED <= scale <= _MOST_SCALED:
            return replace(picture, width=scale * picture.width, height=scale * picture.height)
    drawn[id(subject)] = subject, (picture := make())
    return picture


def _rendered(figure: Figure) -> bytes:
    figure.savefig(rgba := BytesIO(), format="rgba", dpi="figure", facecolor="white")
    width, _ = figure.canvas.get_width_height(physical=True)
    return png_of(rgba.getvalue(), width)


def add_title(figure: Figure, title: str) -> None:
    """In the picture, so that no printed page parts the two."""
    look: dict[str, Any] = {"ha": "left", "size": 12, "weight": "bold", "color": palette.INK}
    if figure.get_layout_engine():
        figure.suptitle(title, x=0.002, **look)
    else:
        top = 1 - 3 / (72 * figure.get_figheight())
        figure.add_artist(Lettering(0.002, top, title, va="top", **look))


def shortened(name: str, most: int = 28) -> str:
    """Names often differ only at their end, so the middle goes."""
    tail = 2 * most // 5
    return name if len(name) <= most else f"{name[: most - tail - 1]}…{name[-tail:]}"


def plain_numbers() -> FuncFormatter:
    return FuncFormatter(lambda value, _: written(value + 0.0, ",.10g"))
