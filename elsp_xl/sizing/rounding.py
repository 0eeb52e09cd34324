"""Figures for advice: four digits, rounded to the side on which the advice still works."""

import math

from elsp_xl.sizing.even import FIT_TOLERANCE


def rounded_up(value: float, digits: int = 4) -> float:
    step = _last_digit(value, digits)
    return float(f"{math.ceil(value / step * (1 - FIT_TOLERANCE / 10)) * step:.{digits + 2}g}")


def rounded_down(value: float, digits: int = 4) -> float:
    step = _last_digit(value, digits)
    return float(f"{math.floor(value / step * (1 + FIT_TOLERANCE / 10)) * step:.{digits + 2}g}")


def _last_digit(value: float, digits: int) -> float:
    return 10.0 ** (math.floor(math.log10(value)) - digits + 1)
