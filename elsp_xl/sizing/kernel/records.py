"""The records that compiled code works on."""

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.sizing.kernel.compiler import (
    CountPerProduct,
    FlagPerPair,
    IndexPerLot,
    IndexPerProduct,
    PerLot,
    PerLotPair,
    PerPair,
    PerProduct,
    new_record,
)
from elsp_xl.sizing.limits import has_limits, limits_of, lots_range, span_range


class Machine:
    """A problem."""

    products: int
    cycle: float  # zero when free
    spare: float  # 1 − load
    has_limits: bool
    load: PerProduct
    stretch: PerProduct  # 1 / (1 − load): a span, from its time off the machine
    weight: PerProduct
    holding_weight: PerProduct  # d(1 − d/p)·h
    backlog_weight: PerProduct  # d(1 − d/p)·π, infinite with no backlog
    fewest: CountPerProduct  # the lots that the limits allow in a fixed cycle
    most: CountPerProduct
    floor: PerProduct  # the spans that the limits allow
    ceiling: PerProduct
    pool: PerProduct  # the share of the cycle's demand that lots may pass on as backlog
    knee: PerProduct  # the span past which a limit forces more backlog
    knee_weight: PerProduct
    setup_time: PerPair
    setup_cost: PerPair
    forbidden: FlagPerPair


class Timetable:
    """A sequence with its timing. The gap after a lot is its idle time and the next lot's setup."""

    lots: int
    setup_time: float
    setup_cost: float
    breaches: int  # forbidden changeovers, and lots more or fewer than the limits allow
    even_weight: float  # Σ w/m
    least_cycle: float  # that holds the min lots
    most_cycle: float  # that the other limits allow
    cycle: float  # longer than a fixed cycle where the setups overload it
    cost: float
    order: IndexPerLot
    idle: PerLot
    setup_after: PerLot
    span: PerLot
    frequency: CountPerProduct


class Scratch:
    """One thread's working space."""

    # The equations that close the wheel, with a row for each product that has several lots.
    repeated: int
    slot: IndexPerProduct  # such a product's row
    closure: PerPair
    clock: PerProduct  # by row, as are the next two
    next_start: PerProduct
    open_price: PerProduct

    gap: PerLot
    tight_span: PerLot
    weight: PerLot
    target: PerLot
    span_price: PerLot
    gap_price: PerLot
    stiffness: float  # of the limits; see `price`
    leeway: float
    walks: float  # round the wheel, as a measure of work

    # The active set of `place_idle`.
    resting: int  # how many lots may be followed by idle time
    rests: IndexPerLot
    pull: PerLot
    unit: PerLot
    trial: PerLot
    response: PerLotPair  # of the spans to idle time after each lot
    cholesky: PerLotPair

    # The estimates of a search, and the floors of a proof.
    guessed_start: PerProduct
    even_span: PerProduct
    run_time: PerProduct
    start: PerLot
    mean_price: PerProduct
    last_multiplier: PerProduct


def machine_of(problem: Problem) -> Machine:
    machine, count, setups = new_record(Machine), len(problem.products), problem.setups
    machine.products, machine.spare = count, 1 - problem.load
    machine.has_limits = has_limits(problem)
    machine.cycle = problem.settings.cycle_time or 0.0
    for i, product in enumerate(problem.products):
        machine.load[i], machine.stretch[i] = product.load, 1 / (1 - product.load)
        machine.weight[i] = product.stock_weight
        machine.holding_weight[i] = product.swing * product.holding_cost
        backlog_weight = product.swing * (product.backlog_cost or 0)
        machine.backlog_weight[i] = backlog_weight if product.may_run_short else np.inf
        machine.floor[i], machine.ceiling[i] = span_range(problem, product)
        machine.fewest[i], machine.most[i] = lots_range(problem, product)
        stock_days = [limit.days for limit in limits_of(problem, product) if limit.on_stock]
        knee = min(stock_days, default=np.inf) / product.best_service
        machine.knee[i] = min(knee, machine.ceiling[i])
        if problem.settings.model == "balanced":
            machine.pool[i] = 1 - product.promised_service
        machine.knee_weight[i] = backlog_weight * product.best_service / 2
    # A search may pass through a forbidden changeover, but must gain nothing by it.
    forbidden = ~setups.allowed if count > 1 else np.zeros((1, 1), dtype=bool)
    machine.forbidden[:count, :count] = forbidden
    machine.setup_time[:count, :count] = np.where(forbidden, setups.times.max(), setups.times)
    machine.setup_cost[:count, :count] = np.where(forbidden, setups.costs.max(), setups.costs)
    return machine
