"""The cheapest split that can be put together from lines which have been priced already."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_matrix

from elsp_xl.plant.choices import Split
from elsp_xl.plant.whole_numbers import solve_whole

# Limits on work, not on time, so that the answer repeats.
_MOST_COLUMNS, _MOST_NODES = 400, 50


def recombined(costs: Mapping[tuple[int, tuple[int, ...]], float], fallback: Split) -> Split:
    """Set partitioning over the `costs` of (line, products), which hold those of `fallback`."""
    lines, keys = len(fallback), list(costs)
    rows = [(line, *(lines + product for product in products)) for line, products in keys]
    starts = np.cumsum([0, *map(len, rows)])
    covers = csc_matrix((np.ones(starts[-1]), np.concatenate(rows), starts))
    prices = np.array(list(costs.values()))
    prices /= sum(costs[key] for key in enumerate(fallback)) / 1000 or 1.0
    prices = prices.clip(max=2000)  # dearer than all of `fallback`
    relaxed = linprog(prices, A_eq=covers, b_eq=np.ones(covers.shape[0]))
    if not relaxed.success:
        return fallback
    kept = np.argsort(relaxed.lower.marginals, kind="stable")[:_MOST_COLUMNS]
    kept = np.union1d(kept, [keys.index(key) for key in enumerate(fallback)])
    once = np.ones(covers.shape[0])
    shares, _ = solve_whole(
        prices[kept], covers[:, kept], (once, once), len(kept), mip_max_nodes=_MOST_NODES
    )
    chosen = kept[:0] if shares is None else kept[shares > 0.5]
    if not (covers[:, chosen].sum(axis=1) == 1).all():
        return fallback
    return tuple(products for _, products in sorted(keys[column] for column in chosen))
