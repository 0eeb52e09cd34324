"""A colour for each product, the same in every chart: its family's hue, in a shade of its own."""

import colorsys

from elsp_xl.model.problem import Problem

Colour = tuple[float, float, float]

IDLE = "#F3EFD9"
_HUES = (
    *("0B62A4", "D55E00", "00805E", "A6427E", "A97800"),
    *("4B3F9E", "B02A30", "00838F", "6B4A2B", "55701B"),
)
_DARKEST, _LIGHTEST = -0.25, 0.35


def hue(number: int, count: int = len(_HUES)) -> Colour:
    """One of `count` colours. Many go round the rainbow in order, so that none comes twice."""
    if count > len(_HUES):
        return colorsys.hls_to_rgb(
            (0.58 + 0.92 * number / count) % 1, (0.34, 0.45)[number % 2], 0.6
        )
    red, green, blue = (part / 255 for part in bytes.fromhex(_HUES[number % len(_HUES)]))
    return red, green, blue


def lighter(colour: Colour, share: float) -> Colour:
    """Towards white; with a negative share, towards black."""
    red, green, blue = (c + share * (1 - c if share > 0 else c) for c in colour)
    return red, green, blue


def as_hex(colour: Colour) -> str:
    return "#" + bytes(round(255 * part) for part in colour).hex().upper()


def groups_of(problem: Problem) -> list[list[str]]:
    """The products of each family, in the order typed. One with no family is a group of its own."""
    groups: dict[object, list[str]] = {}
    for position, product in enumerate(problem.products):
        groups.setdefault(product.family or position, []).append(product.name)
    return list(groups.values())


def family_colours(problem: Problem) -> dict[str, Colour]:
    """By each product's name, the plain hue of its family."""
    groups = groups_of(problem)
    if len(groups) == 1:  # one family tells nothing apart
        groups = [[name] for name in problem.names]
    return {name: hue(number, len(groups)) for number, group in enumerate(groups) for name in group}


def colours_of(problem: Problem) -> dict[str, Colour]:
    plain, colours = family_colours(problem), {}
    groups = groups_of(problem)
    for group in groups:
        span = (_LIGHTEST - _DARKEST) * min((len(group) - 1) / 3, 1) * (len(groups) > 1)
        for place, name in enumerate(group):
            shade = span * (place / max(len(group) - 1, 1) + _DARKEST / (_LIGHTEST - _DARKEST))
            colours[name] = lighter(plain[name], shade)
    return colours
