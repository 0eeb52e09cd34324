"""The solvers of a quadratic programme, in the order in which they are tried."""

from collections.abc import Callable

import numpy as np
import scipy

from elsp_xl.sizing.interior_point import by_interior_point
from elsp_xl.sizing.quadratic import Answer, Quadratic

try:
    import clarabel
except ImportError:  # it has no build for Windows on ARM
    clarabel = None

Solver = Callable[[Quadratic], Answer | None]


def by_clarabel(programme: Quadratic) -> Answer | None:
    rows, (height, width) = programme.rows, programme.rows.shape
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 60
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = programme.tolerance
    each = np.arange(width + 1)
    # Each column gains an entry for x ≥ 0; stacking matrices would take longer than solving.
    with_signs = scipy.sparse.csc_matrix(
        (
            np.insert(rows.data, rows.indptr[1:], -1.0),
            np.insert(rows.indices, rows.indptr[1:], height + each[:-1]),
            rows.indptr + each,
        )
    )
    found = clarabel.DefaultSolver(
        scipy.sparse.csc_matrix((programme.curvature, each[:-1], each)),
        programme.linear,
        with_signs,
        np.append(programme.sides, np.zeros(width)),
        [
            clarabel.ZeroConeT(programme.equalities),
            clarabel.NonnegativeConeT(height - programme.equalities + width),
        ],
        settings,
    ).solve()
    return Answer(np.array(found.x), np.array(found.z[:height]))


def by_highs(programme: Quadratic) -> Answer | None:
    import highspy

    rows, (height, width) = programme.rows, programme.rows.shape
    model, solver = highspy.HighsModel(), highspy.Highs()
    linear, matrix, hessian = model.lp_, model.lp_.a_matrix_, model.hessian_
    linear.num_row_, linear.num_col_, linear.col_cost_ = height, width, programme.linear
    linear.col_lower_, linear.col_upper_ = np.zeros(width), np.full(width, np.inf)
    is_equality = np.arange(height) < programme.equalities
    linear.row_lower_ = np.where(is_equality, programme.sides, -np.inf)
    linear.row_upper_ = programme.sides
    matrix.start_, matrix.index_, matrix.value_ = rows.indptr, rows.indices, rows.data
    hessian.dim_, hessian.value_ = width, programme.curvature
    hessian.start_, hessian.index_ = list(range(width + 1)), list(range(width))
    solver.silent()
    solver.setOptionValue("qp_regularization_value", 1e-12)
    solver.setOptionValue("qp_iteration_limit", 20 * width)
    solver.passModel(model)
    solver.run()
    found = solver.getSolution()
    if not (found.value_valid and found.dual_valid):
        return None
    return Answer(np.array(found.col_value), -np.array(found.row_dual))


# Clarabel is the fastest, and HiGHS fails most often.
SOLVERS: tuple[Solver, ...] = (
    *([by_clarabel] if clarabel else []),
    by_interior_point,
    by_highs,
)
