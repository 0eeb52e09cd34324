"""The `paper` model with no limits, as least squares in the idle times (docs/methods.md)."""

import numpy as np
import scipy

from elsp_xl.sizing.optimum import proven_best
from elsp_xl.sizing.wheel import Floats, Sizes, Wheel


def size_reduced(wheel: Wheel) -> Sizes | None:
    """None if the answer is not the optimum, as happens where idle times can replace each other."""
    covers = _gaps_in_spans(wheel)
    # A span is the production and the gaps (idle time, then the next setup) that it covers.
    spans_per_gap = np.linalg.solve(np.eye(wheel.size) - covers * wheel.loads, covers)
    tight_spans = spans_per_gap @ np.roll(wheel.setup_times, -1)
    weights, service = wheel.each("stock_weight"), wheel.each("best_service")
    heaviest = weights.max() or 1.0
    roots = np.sqrt(weights / heaviest)
    weighted, tight = roots[:, None] * spans_per_gap, roots * tight_spans
    spare, fixed = 1 - wheel.problem.load, wheel.fixed_cycle

    def idle_in(cycle: float) -> float:
        return max(cycle - wheel.shortest_cycle, 0.0) * spare

    def best_idle(day_price: float) -> Floats:
        if fixed:
            corners = (idle_in(fixed) * weighted + tight[:, None]) / fixed
            return idle_in(fixed) * _nearest_mix(corners)
        # Any product's spans add up to the cycle, so a price on its days is a target for them.
        target = np.zeros(wheel.size)
        target[wheel.lots_of[wheel.order[weights.argmax()]]] = day_price / heaviest / 2
        return _nonnegative_fit(weighted, target - tight)

    def at_price(day_price: float) -> tuple[Sizes, float]:
        idle = best_idle(day_price)
        spans = (tight_spans + spans_per_gap @ idle).clip(0)
        cycle = fixed or wheel.shortest_cycle + float(idle.sum()) / spare
        sizes = Sizes(cycle, service * spans, (1 - service) * spans, idle)
        # The cost is convex, so its tangent plane lies under it; that is lowest at a corner.
        slopes = 2 * (weights * spans) @ spans_per_gap - day_price / spare
        totals = map(idle_in, wheel.cycles_within(wheel.running_cost(sizes)))
        fall = slopes @ idle - min(total * slopes.min() for total in totals)
        return sizes, float(weights @ spans**2 - day_price * cycle - fall)

    try:
        with np.errstate(all="ignore"):
            return proven_best(wheel, at_price)
    except RuntimeError:  # nnls ran out of iterations
        return None


def _gaps_in_spans(wheel: Wheel) -> Floats:
    """Row k marks the lots from k up to, but without, the next lot of the same product."""
    lots = np.arange(wheel.size)
    ahead = (lots - lots[:, None]) % wheel.size
    return (ahead <= ((wheel.following - lots - 1) % wheel.size)[:, None]).astype(float)


def _nearest_mix(corners: Floats) -> Floats:
    """The shares, adding up to one, that mix the columns into the shortest vector."""
    size = len(corners)
    mix = _nonnegative_fit(np.vstack([corners, np.ones(size)]), np.append(np.zeros(size), 1.0))
    return mix / mix.sum()


def _nonnegative_fit(columns: Floats, target: Floats) -> Floats:
    return scipy.optimize.nnls(columns, target, maxiter=100 * len(target))[0]
