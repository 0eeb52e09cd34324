"""Areas under straight stretches of stock, many at once."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def share_below_zero(first: Floats, last: Floats) -> Floats:
    """The share of each stretch, from stock `first` to stock `last`, that has none."""
    low, rise = np.minimum(first, last), np.abs(last - first)
    return np.clip(-low, 0.0, rise + 1e-30) / (rise + 1e-30)


def mean_below_zero(first: Floats, last: Floats) -> Floats:
    """The mean backlog of each stretch. With both signs turned, its mean stock."""
    deepest = np.maximum(-first, 0.0) + np.maximum(-last, 0.0)
    return share_below_zero(first, last) * deepest / 2
