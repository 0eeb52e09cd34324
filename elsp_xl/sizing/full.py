"""Solves the full programme, and names the limits at fault where it has no solution."""

import numpy as np
import piqp
from scipy.optimize import linprog
from scipy.sparse import csc_matrix, hstack

from elsp_xl.model.checks import figure
from elsp_xl.model.errors import ElspError, InfeasibleError
from elsp_xl.sizing.free_cycle import best_free_cycle
from elsp_xl.sizing.programme import Programme
from elsp_xl.sizing.wheel import Floats, Sizes, Wheel

# The second accuracy is for programmes with no interior, where the first may be out of reach.
_ACCURACIES = (1e-11, 1e-8)


def size_full(wheel: Wheel) -> Sizes:
    programme = Programme(wheel)

    def at_price(day_price: float) -> Sizes:
        linear = np.zeros(programme.width)
        linear[programme.cycle] = -day_price * programme.days / programme.money
        return programme.sizes(_minimise(programme, linear))

    return at_price(0.0) if wheel.problem.settings.cycle_time else best_free_cycle(wheel, at_price)


def _minimise(programme: Programme, linear: Floats) -> Floats:
    width = programme.width
    scale = max(1.0, float(np.abs(linear).max()))
    hessian = csc_matrix((programme.curvature / scale, np.arange(width), np.arange(width + 1)))
    for accuracy in _ACCURACIES:
        solver = piqp.SparseSolver()
        settings = solver.settings
        settings.eps_abs = settings.eps_rel = accuracy
        settings.eps_duality_gap_abs = settings.eps_duality_gap_rel = accuracy
        settings.max_iter = 60 if accuracy == _ACCURACIES[0] else 500
        solver.setup(
            hessian,
            linear / scale,
            programme.equal,
            programme.equal_to,
            programme.below,
            h_u=programme.at_most,
            x_l=np.zeros(width),
        )
        if solver.solve() == piqp.PIQP_SOLVED:
            return np.array(solver.result.x)
        if programme.limit_rows:
            _refuse_unmet_limits(programme)
    raise ElspError(
        "the solver could not size this sequence accurately; check the inputs for figures of "
        "wildly different size."
    )


def _refuse_unmet_limits(programme: Programme) -> None:
    """Find the least easing of the limits, as shares of each, that lets the sequence run."""
    limits = programme.limit_rows
    easing = np.zeros((len(programme.at_most), len(limits)))
    for column, (_, _, rows) in enumerate(limits):
        easing[rows, column] = -np.abs(programme.at_most[rows])
    result = linprog(
        np.append(np.zeros(programme.width), np.ones(len(limits))),
        A_ub=hstack([programme.below, csc_matrix(easing)]),
        b_ub=programme.at_most,
        A_eq=hstack([programme.equal, csc_matrix((len(programme.equal_to), len(limits)))]),
        b_eq=programme.equal_to,
        options={"primal_feasibility_tolerance": 1e-10},
    )
    if not result.success:
        return
    unmet = []
    for (product, limit, _), share in zip(limits, result.x[programme.width :], strict=True):
        if share > 1e-9:
            floor = (product.safety_stock or 0) if limit.on_stock else 0
            needed = limit.units + (limit.units - floor) * (-share if limit.is_floor else share)
            unmet.append(
                f'the {limit.field.replace("_", " ")} of "{product.name}" '
                f"({figure(limit.units)} units, where the sequence needs {figure(needed)})"
            )
    if unmet:
        raise InfeasibleError(
            f"this sequence cannot meet {', nor '.join(unmet)}. "
            "Change how often the product is made, the cycle time or the limit."
        )
