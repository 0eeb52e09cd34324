"""Why a plant cannot make its demand: which products and lines, and by how much."""

import math

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_matrix, vstack

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import to_type
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.names import listed
from elsp_xl.plant.choices import Choices
from elsp_xl.plant.whole_numbers import solve_whole
from elsp_xl.sizing.rounding import rounded_down, rounded_up

# Advice leaves this share of a line's time for changeovers.
_ROOM = 0.1
_SECONDS_TO_PROVE = 3.0


def check_capacity(choices: Choices) -> None:
    """Raise if the lines lack time even with no changeovers, or no line can carry a product."""
    loads = choices.loads / choices.capacities[:, None]
    names = [product.name for product in choices.plant.products]
    if homeless := [names[i] for i in np.flatnonzero(np.isinf(loads).all(axis=0))]:
        raise InfeasibleError(
            tr("no line can make {names}; enter a rate for one.", names=listed(homeless))
        )
    _check_shared_time(choices, loads)
    if heavy := np.flatnonzero(~choices.possible.any(axis=0)).tolist():
        raise InfeasibleError("\n".join(_how_to_split(choices, loads, i) for i in heavy[:8]))


def check_whole_products(choices: Choices) -> None:
    """Raise if it is proven that every split overloads a line. This can take seconds."""
    loads = np.where(choices.possible, choices.loads / choices.capacities[:, None], np.inf)
    (lines, products), time_rows, product_rows = _rows(loads)
    costs = np.append(np.zeros(len(lines)), 1.0)
    once = np.ones(loads.shape[1])
    sides = np.append(np.full(len(loads), -np.inf), once), np.append(np.zeros(len(loads)), once)
    rows = vstack([time_rows, product_rows], format="csc")
    solution, least = solve_whole(costs, rows, sides, len(lines), time_limit=_SECONDS_TO_PROVE)
    if solution is None or not least >= 1:
        return
    chosen, load = solution[:-1] > 0.5, float(solution[-1])
    line = int(np.bincount(lines[chosen], loads[lines, products][chosen]).argmax())
    names = listed(choices.plant.products[i].name for i in products[chosen & (lines == line)])
    full = choices.plant.lines[line].name
    raise InfeasibleError(
        tr(
            "no plan exists: with each product on one line, some line is always overloaded. The "
            'most even split found loads "{line}" to {load:.1%} with {names}. Split one of these '
            "by listing it once for each of two lines, or lower all demand by {cut:.1%}.",
            line=full,
            load=load,
            names=names,
            cut=_cut(load),
        )
    )


def _rows(loads: np.ndarray) -> tuple[tuple[np.ndarray, ...], coo_matrix, coo_matrix]:
    """For a share of each product on each line that can make it, and last the highest load."""
    lines, products = pairs = np.nonzero(np.isfinite(loads))
    shares, every = np.arange(len(lines)), np.arange(len(loads))
    time_rows = coo_matrix(
        (
            np.append(loads[pairs], -np.ones(len(loads))),
            (np.append(lines, every), np.append(shares, np.full(len(loads), len(shares)))),
        )
    )
    shape = loads.shape[1], len(shares) + 1
    return pairs, time_rows, coo_matrix((np.ones(len(shares)), (products, shares)), shape)


def _check_shared_time(choices: Choices, loads: np.ndarray) -> None:
    (lines, _), time_rows, product_rows = _rows(loads)
    costs, plant = np.append(np.zeros(len(lines)), 1.0), choices.plant
    result = linprog(costs, time_rows, np.zeros(len(loads)), product_rows, np.ones(loads.shape[1]))
    if not result.success:
        return
    # Any weights on the lines give a load that one of them must reach, so this checks the solver.
    weights = (-result.ineqlin.marginals).clip(0)
    needs = np.where(np.isfinite(loads), np.nan_to_num(loads, posinf=0) * weights[:, None], np.inf)
    needs = needs.min(axis=0) / weights.sum()
    if (load := float(needs.sum())) < 1:
        return
    heaviest = [plant.products[i].name for i in np.argsort(-needs) if needs[i] > 1e-9]
    full = [plant.lines[line].name for line in np.flatnonzero(weights > 1e-9).tolist()]
    raise InfeasibleError(
        tr(
            "no plan exists: {names} can be made only on {lines}, and however they are shared "
            "out, they need {load:.1%} of the time there, before any changeover. Lower their "
            "demand by {cut:.1%}, or give them a rate on another line.",
            names=listed(heaviest),
            lines=listed(full),
            load=load,
            cut=_cut(load),
        )
    )


def _cut(load: float) -> float:
    return math.ceil(1000 * (1 - (1 - _ROOM) / load)) / 1000


def _how_to_split(choices: Choices, loads: np.ndarray, position: int) -> str:
    """Over the fewest lines, the fastest first, in shares that load them alike."""
    product, fastest = choices.plant.products[position], np.argsort(loads[:, position])
    speeds = 1 / loads[fastest, position]
    enough = np.cumsum(speeds) * (1 - _ROOM) > 1
    count = int(enough.argmax()) + 1 if enough.any() else int((speeds > 0).sum())
    demands = [
        rounded_down(product.demand_rate * speed / speeds[:count].sum())
        for speed in speeds[1:count]
    ]
    demands.insert(0, rounded_up(product.demand_rate - sum(demands), 10))
    shares = "; ".join(
        f'"{choices.plant.lines[line].name}" {to_type(demand)}'
        for line, demand in zip(fastest, demands, strict=False)
    )
    return tr(
        'no plan exists: "{name}" needs {load:.1%} of the time of its fastest line. Split it: list '
        "it once for each line, with that Line and these demands a day: {shares}.",
        name=product.name,
        load=loads[:, position].min(),
        shares=shares,
    )
