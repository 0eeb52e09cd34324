"""Spacing cuts: a product's spans are uneven if its set of products is seldom entered.

For each level θ, Σ (y − θ)₊ ≥ away − θ·entries, and Σ y² is twice the integral of that over θ
(docs/methods.md). Times are shares of the reference period.
"""

from dataclasses import dataclass

import numpy as np

from elsp_xl.sizing.wheel import Floats, Ints

# Levels stop at this many reference periods, which keeps a cut's factors in scale.
_HIGHEST_LEVEL = 1e3
_NEVER_ENTERED = 1e-6


@dataclass(frozen=True)
class Chain:
    """Ever larger sets round one product, with the figures that a solution gives them.

    Set k holds the first k `members`. Set 0 stands for the product's own lots, whose spans cover
    all time. `away` is the least that the spans which hold the time outside a set add up to.
    """

    members: Ints
    entries: Floats
    away: Floats


@dataclass(frozen=True)
class Band:
    """The levels from `low` to `high`, on which the chain's set of this `size` says most."""

    size: int
    low: float
    high: float

    @property
    def per_away(self) -> float:
        return 2 * (self.high - self.low)

    @property
    def per_entry(self) -> float:
        return self.high**2 - self.low**2


def bands_of(chain: Chain) -> list[Band]:
    """The upper envelope of the sets' lines, from level zero on."""
    bands, size, level = [], 0, 0.0
    while chain.entries[size] > _NEVER_ENTERED:
        flatter = np.flatnonzero(chain.entries < chain.entries[size] - 1e-9)
        crossings = (chain.away[size] - chain.away[flatter]) / (
            chain.entries[size] - chain.entries[flatter]
        )
        end = min(max(float(crossings.min()), level), _HIGHEST_LEVEL)
        if end > level + 1e-6:
            bands.append(Band(size, level, end))
        size, level = int(flatter[crossings.argmin()]), end
    return bands


def least_squares(chain: Chain, bands: list[Band]) -> float:
    """What the bands demand of Σ y²."""
    return sum(b.per_away * chain.away[b.size] - b.per_entry * chain.entries[b.size] for b in bands)
