"""How many lots each product can have, and the least that given numbers of lots can cost."""

import numpy as np
import scipy

from elsp_xl.language.messages import tr
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.names import joined, listed
from elsp_xl.model.problem import Problem
from elsp_xl.sizing.even import FIT_TOLERANCE, even_cost, even_cycle
from elsp_xl.sizing.limits import lots_range, span_range
from elsp_xl.sizing.wheel import Floats, Ints, safety_stock_cost


def frequency_ranges(problem: Problem, max_lots: int) -> tuple[Ints, Ints]:
    """The fewest and most lots of each product. Raises if its limits leave no number."""
    cycle, products = problem.settings.cycle_time, problem.products
    fewest, most = np.array([lots_range(problem, product) for product in products]).T
    shortest, longest = np.array([span_range(problem, product) for product in products]).T
    clashing = problem.names_of(
        np.flatnonzero((fewest > most) | (shortest > longest * (1 + 1e-9))).tolist()
    )
    if clashing and cycle:
        raise InfeasibleError(
            tr(
                "no plan exists: no whole number of lots meets the limits of {names} in a cycle of "
                "{cycle:g} days.",
                names=listed(clashing),
                cycle=cycle,
            )
        )
    if clashing:
        raise InfeasibleError(
            tr("no plan exists: no lot meets all limits of {names}.", names=listed(clashing))
        )
    room = max_lots - sum(fewest)
    if room < 0:
        needy = [f'"{name}" {n}' for name, n in zip(problem.names, fewest, strict=True) if n > 1]
        raise InfeasibleError(
            tr(
                "no plan exists: the limits need {lots} lots ({needs}), and Max lots is {most}.",
                lots=sum(fewest),
                needs=joined(needy, 8),
                most=max_lots,
            )
        )
    return fewest, np.minimum(most, fewest + room)


def even_costs(
    problem: Problem,
    setup_time: Floats,
    setup_cost: Floats,
    weight: Floats,
    least_cycle: Floats | float = 0.0,
) -> Floats:
    """The cost with evenly spaced lots, where Σ w/m is `weight`; infinity where setups overload."""
    shortest, fixed = setup_time / (1 - problem.load), problem.settings.cycle_time or 0.0
    cycle = even_cycle(fixed, np.maximum(shortest, least_cycle), setup_cost, weight)
    costs = even_cost(cycle, setup_cost, weight) + safety_stock_cost(problem)
    return np.where(shortest > cycle * (1 + FIT_TOLERANCE), np.inf, costs)


def is_connected(changeovers: np.ndarray) -> bool:
    """Whether some wheel through all products makes only the changeovers that are marked."""
    return scipy.sparse.csgraph.connected_components(changeovers, connection="strong")[0] == 1


def least_per_lot(matrix: Floats, allowed: np.ndarray) -> tuple[Floats, Floats]:
    """Split setups into a part that every lot of a product pays, and each changeover's excess."""
    entries = np.where(allowed, matrix, np.inf)
    into = np.nan_to_num(entries.min(axis=0), posinf=0.0)
    out_of = np.nan_to_num((entries - into).min(axis=1), posinf=0.0)
    return into + out_of, np.where(allowed, matrix - into - out_of[:, None], 0.0)
