"""What a sequence that cannot meet its limits would need: other limits, or another cycle."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.checks import LARGEST, SMALLEST, to_type
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.product import Product
from elsp_xl.sizing.limits import Limit
from elsp_xl.sizing.programme import Programme
from elsp_xl.sizing.quadratic import Floats, Quadratic
from elsp_xl.sizing.rounding import rounded_down, rounded_up

_MOST_NAMED = 12
_ADVICE = {
    "min_lot": marked('Lower the min lot of "{product}" from {now} to {needed} units.'),
    "max_lot": marked('Raise the max lot of "{product}" from {now} to {needed} units.'),
    "max_stock": marked('Raise the max stock of "{product}" from {now} to {needed} units.'),
    "shelf_life": marked('Raise the shelf life of "{product}" from {now} to {needed} days.'),
}
_CLEARING = {
    "min_lot": marked('Clear the min lot of "{product}".'),
    "max_lot": marked('Clear the max lot of "{product}".'),
    "max_stock": marked('Clear the max stock of "{product}".'),
    "shelf_life": marked('Clear the shelf life of "{product}".'),
}


@dataclass(frozen=True)
class Easing:
    """One limit of a product, and the value to type for it instead."""

    product: Product
    field: str
    needed: float

    def __str__(self) -> str:
        if not SMALLEST <= self.needed <= LARGEST:
            return tr(_CLEARING[self.field], product=self.product.name)
        name, now = self.product.name, getattr(self.product, self.field)
        return tr(_ADVICE[self.field], product=name, now=to_type(now), needed=to_type(self.needed))


class UnmetLimits(InfeasibleError):
    """With all of `easings`, the sequence can run."""

    def __init__(self, easings: Sequence[Easing]) -> None:
        self.easings = easings
        super().__init__(easings)

    def _text(self) -> str:
        head = tr(
            "this sequence cannot meet the limits; change how often products are made, or these:"
        )
        return f"{head} {advice_on(self.easings)}"


def advice_on(easings: Sequence[Easing]) -> str:
    sentences = [str(easing) for easing in easings[:_MOST_NAMED]]
    if (more := len(easings) - _MOST_NAMED) > 0:
        sentences.append(
            tr("Then try again, to see the other limits to ease ({count}).", count=more)
        )
    return " ".join(sentences)


def least_easing(programme: Programme) -> list[Easing]:
    """The least easing of the limits, as shares of each, that lets the sequence run."""
    limits, quadratic = programme.limit_rows, programme.quadratic
    if not limits:
        return []
    give = np.zeros((len(quadratic.sides), len(limits)))
    for column, (_, _, rows) in enumerate(limits):
        give[rows, column] = -1.0
    sizes = np.array([abs(quadratic.sides[rows[0]]) for _, _, rows in limits])
    widened = replace(
        quadratic,
        rows=scipy.sparse.hstack([quadratic.rows, scipy.sparse.csc_matrix(give)], format="csc"),
    )
    solution = _cheapest(widened, np.append(np.zeros(programme.width), 1 / sizes.clip(1e-6)))
    if solution is None:
        return []
    shares = solution[programme.width :] / sizes
    return [
        _easing(product, limit, share)
        for (product, limit, _), share in zip(limits, shares, strict=True)
        if share > 1e-9
    ]


def has_solution(programme: Programme) -> bool:
    cycles = cycle_range(programme)
    return cycles is not None and cycles[1] > 1e-6 * programme.days


def cycle_range(programme: Programme) -> tuple[float, float] | None:
    """For a programme with a free cycle: the shortest and longest that its limits allow."""
    days = np.zeros(programme.width)
    days[programme.cycle] = 1.0
    shortest, longest = (_cheapest(programme.quadratic, sign * days) for sign in (1, -1))
    if shortest is None:
        return None
    days *= programme.days
    return float(shortest @ days), np.inf if longest is None else float(longest @ days)


def _easing(product: Product, limit: Limit, share: float) -> Easing:
    if limit.is_floor:
        needed = limit.units * (1 - share)
        return Easing(product, limit.field, rounded_down(needed) if share < 1 - 1e-9 else 0.0)
    floor = (product.safety_stock or 0) if limit.on_stock else 0
    growth = 1 + (1 - floor / limit.units) * share
    return Easing(product, limit.field, rounded_up(getattr(product, limit.field) * growth))


def _cheapest(quadratic: Quadratic, costs: Floats) -> Floats | None:
    """A linear programme on the same rows; None if it has no optimum."""
    rows, split = quadratic.rows.tocsr(), quadratic.equalities
    result = scipy.optimize.linprog(
        costs,
        A_ub=rows[split:],
        b_ub=quadratic.sides[split:],
        A_eq=rows[:split],
        b_eq=quadratic.sides[:split],
        options={"primal_feasibility_tolerance": 1e-10},
    )
    return result.x if result.success else None
