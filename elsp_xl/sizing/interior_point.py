"""Mehrotra's interior-point method on SciPy alone, so that every computer has one."""

import numpy as np
import scipy

from elsp_xl.sizing.quadratic import Answer, Floats, Quadratic

_MOST_STEPS = 80
# Keeps the equations solvable where rows repeat each other, as those of a wheel do.
_DAMPING = 1e-11


def by_interior_point(programme: Quadratic) -> Answer | None:
    """The iterate with the least residuals."""
    height, width = programme.rows.shape
    slacks = scipy.sparse.identity(height, format="csc")[:, programme.equalities :]
    rows = scipy.sparse.bmat([[programme.rows, slacks]], format="csr")
    size = rows.shape[1]
    curvature, linear = (
        np.pad(terms, (0, size - width)) for terms in (programme.curvature, programme.linear)
    )
    columns = rows.T.tocsr()
    system = scipy.sparse.bmat(
        [[scipy.sparse.identity(size), columns], [rows, -_DAMPING * scipy.sparse.identity(height)]],
        format="csc",
    )
    diagonal = system.indptr[:size]  # the first entry of each of these columns

    x, bound_prices, prices = np.ones(size), np.ones(size), np.zeros(height)
    best, least = None, np.inf
    for _ in range(_MOST_STEPS):
        slopes = curvature * x + linear + columns @ prices
        misfit, gap = programme.sides - rows @ x, float(x @ bound_prices)
        error = max(np.abs(slopes - bound_prices).max(), np.abs(misfit).max(), gap)
        if error < least:
            best, least = Answer(x[:width], prices), error
        if not programme.tolerance / 100 < error < 1e30 or gap < 1e-26:
            break
        system.data[diagonal] = curvature + bound_prices / x + _DAMPING
        try:
            factors = scipy.sparse.linalg.splu(system)
        except RuntimeError:  # singular
            break
        # The first pass aims at the optimum, and shows how far towards it the second may aim.
        aim = np.zeros(size)
        for _ in range(2):
            step = factors.solve(np.append(aim / x - slopes, misfit))
            move = step[:size]
            price_move = (aim - bound_prices * move) / x - bound_prices
            length = min(_room(x, move), _room(bound_prices, price_move))
            left = (x + length * move) @ (bound_prices + length * price_move)
            aim = (left / gap) ** 3 * gap / size - length * move * price_move
        x, bound_prices = x + length * move, bound_prices + length * price_move
        prices = prices + length * step[size:]
    return best


def _room(values: Floats, changes: Floats) -> float:
    """The share of a step that keeps all values above zero."""
    return 0.99 / max(float((-changes / values).max()), 0.99)
