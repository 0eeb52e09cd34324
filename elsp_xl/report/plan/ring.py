"""The wheel as a ring: its runs in order, clockwise from the top, each as wide as it lasts."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import Bbox
from scipy.optimize import isotonic_regression

from elsp_xl.language.messages import tr, tr_count
from elsp_xl.model.checks import figure as shown
from elsp_xl.model.plan import Lot, Plan
from elsp_xl.report.layout import palette
from elsp_xl.report.layout.colours import IDLE, colours_of, family_colours
from elsp_xl.report.layout.drawing import draw, drawn_once, shortened
from elsp_xl.report.layout.page import Picture
from elsp_xl.report.layout.plot import Plot, size_of
from elsp_xl.report.plan.turns import is_long, turns_of

_CHANGEOVER = "#303030"
# In units of the ring's radius.
_THICKNESS, _NAMES_AT = 0.3, 1.07
_MOST_NAMED, _MOST_UPRIGHT, _MOST_IN_KEY, _MOST_NUMBERED = 60, 8, 16, 16
_LONGEST_NAME = 15

# A place, as a share of the way round, and its name.
_Label = tuple[float, str]


def ring_chart(plan: Plan, width: float, height: float) -> Picture:
    make = partial(draw, width, height, partial(_paint, plan), arranged=False)
    return drawn_once(plan, width, height, make)


def _paint(plan: Plan, figure: Figure) -> None:
    width, height = size_of(figure)
    labels, side = _labels(plan), min(width, height)
    longest = max(len(name) for _, name in labels)
    # A letter is some 4 points wide, and the names must end inside the picture.
    reach = _NAMES_AT / max(1 - (4.1 * longest + 8) / (height / 2), 0.4)
    box = Bbox.from_bounds(0, (height - side) / 2, side, side)
    plot = Plot(figure, box, (-reach, reach), (-reach, reach))
    plot.add(_slices(plan))
    _write_names(plot, labels)
    _write_centre(plot, plan)
    _add_key(figure, plan, left=side / width)


def _slices(plan: Plan) -> PolyCollection:
    colours = colours_of(plan.problem)
    edge = 0.4 if len(plan.lots) <= _MOST_NAMED else 0
    outlines, fills, edges = [], [], []
    for lot in plan.lots:
        for start, days, colour, line in (
            (lot.end, lot.idle_time, IDLE, edge),
            (lot.production_start, lot.production_time, colours[lot.product], edge),
            (lot.start, lot.setup_time, _CHANGEOVER, 0),
        ):
            if days > 0:
                outlines.append(_outline(start / plan.cycle_time, days / plan.cycle_time))
                fills.append(colour)
                edges.append(line)
    return PolyCollection(outlines, facecolors=fills, edgecolors="white", linewidths=edges)


def _outline(start: float, share: float) -> np.ndarray:
    """Of a slice, with a corner at every degree."""
    angles = math.tau * np.linspace(start, start + share, 2 + int(360 * share))
    rim = np.column_stack([np.sin(angles), np.cos(angles)])
    return np.concatenate([rim, (1 - _THICKNESS) * rim[::-1]])


def _point(share: float, radius: float) -> tuple[float, float]:
    return radius * math.sin(math.tau * share), radius * math.cos(math.tau * share)


def _labels(plan: Plan) -> list[_Label]:
    """All runs; of too many, the campaigns, or the longest of those that leave each other room."""
    parts: list[tuple[str, Sequence[Lot]]] = [(lot.product, [lot]) for lot in plan.lots]
    if len(parts) > _MOST_NAMED:
        parts = [(part.name, part.lots) for turn in turns_of(plan) for part in turn.campaigns]
    kept: list[_Label] = []
    for name, lots in sorted(parts, key=lambda part: part[1][0].start - part[1][-1].end):
        middle = (lots[0].production_start + lots[-1].end) / 2 / plan.cycle_time
        gaps = (abs(middle - other) for other, _ in kept)
        if len(parts) <= _MOST_NAMED or all(min(g, 1 - g) > 1.3 / _MOST_NAMED for g in gaps):
            kept.append((middle, shortened(name, _LONGEST_NAME)))
    return sorted(kept)


def _spread(shares: list[float], gap: float) -> list[float]:
    """The nearest places round the ring that keep their order and are `gap` apart."""
    steps = gap * np.arange(len(shares))
    slack = isotonic_regression(np.array(shares) - steps).x
    return list(np.clip(slack, gap / 2, 1 - gap / 2 - steps[-1]) + steps)


def _write_names(plot: Plot, labels: list[_Label]) -> None:
    upright = len(labels) <= _MOST_UPRIGHT and all(len(name) <= 3 for _, name in labels)
    middles = [middle for middle, _ in labels]
    places = _spread(middles, 1 / (24 if upright else _MOST_NAMED + 6))
    leaders = []
    for (middle, name), place in zip(labels, places, strict=True):
        if upright:
            plot.add_text(*_point(place, _NAMES_AT + 0.03), name, ha="center", va="center", size=11)
            continue
        leaders.append((_point(middle, 1), _point(place, _NAMES_AT - 0.015)))
        side, angle = ("left", 90 - 360 * place) if place < 0.5 else ("right", 270 - 360 * place)
        plot.add_text(*_point(place, _NAMES_AT), name, ha=side, va="center", rotation=angle, size=7)
    plot.add(LineCollection(leaders, colors=palette.MUTED, lw=0.4))


def _write_centre(plot: Plot, plan: Plan) -> None:
    hole, days = 1 - _THICKNESS, shown(plan.cycle_time)
    lines = [
        tr_count("{days} day", "{days} days", 1 if days == "1" else 2, days=days),
        tr_count("{count:,} lot", "{count:,} lots", len(plan.lots)),
    ]
    plot.add_text(0, 0, "\n".join(lines), ha="center", va="center", size=10, color=palette.INK)
    turns = turns_of(plan) if is_long(plan.sequence) else []
    for number, turn in enumerate(turns if 1 < len(turns) <= _MOST_NUMBERED else [], 1):
        start, end = turn.start / plan.cycle_time, turn.end / plan.cycle_time
        ends = _point(start, hole - 0.16), _point(start, hole)
        plot.add(LineCollection([ends], colors=palette.INK, lw=0.8))
        look: dict[str, Any] = {"size": 7, "ha": "center", "va": "center", "color": palette.MUTED}
        plot.add_text(*_point((start + end) / 2, hole - 0.1), str(number), **look)


def _add_key(figure: Figure, plan: Plan, left: float) -> None:
    hues = family_colours(plan.problem)
    families = {p.family: hues[p.name] for p in plan.problem.products if p.family}
    if not 1 < len(families) <= _MOST_IN_KEY:
        families = {}
    key = [Patch(fc=colour) for colour in (*families.values(), _CHANGEOVER, IDLE)]
    labels = [*(shortened(name, _LONGEST_NAME + 3) for name in families)]
    labels += [tr("Changeover"), tr("Idle")]
    title = tr("Clockwise\nfrom the top")
    if len(plan.lots) > _MOST_NAMED:
        title += "\n" + tr("(not every run\nis named)")
    place: dict[str, Any] = {
        "loc": "center left",
        "bbox_to_anchor": (left, 0.5),
        "alignment": "left",
    }
    figure.legend(key, labels, title=title, title_fontsize=8, fontsize=8, **place)
