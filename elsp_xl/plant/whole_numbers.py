"""A mixed-integer programme, by highspy: SciPy's copy of HiGHS prints lines into our JSON."""

import highspy
import numpy as np
from scipy.sparse import csc_matrix

from elsp_xl.sizing.wheel import Floats


def solve_whole(
    costs: Floats, rows: csc_matrix, sides: tuple[Floats, Floats], whole: int, **limits: float
) -> tuple[Floats | None, float]:
    """The best solution found, if any, and a bound. The first `whole` variables are 0 or 1."""
    solver, model, others = highspy.Highs(), highspy.HighsLp(), len(costs) - whole
    model.num_row_, model.num_col_ = rows.shape
    model.col_cost_, (model.row_lower_, model.row_upper_) = costs, sides
    model.col_lower_ = np.zeros(len(costs))
    model.col_upper_ = np.append(np.ones(whole), np.full(others, np.inf))
    kinds = highspy.HighsVarType
    model.integrality_ = [kinds.kInteger] * whole + [kinds.kContinuous] * others
    matrix = model.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = rows.indptr, rows.indices, rows.data
    solver.silent()
    for option, value in limits.items():
        solver.setOptionValue(option, value)
    is_exact = solver.passModel(model) == highspy.HighsStatus.kOk
    solver.run()
    found = solver.getSolution()
    if not found.value_valid:
        return None, 0.0
    return np.array(found.col_value), solver.getInfo().mip_dual_bound if is_exact else 0.0
