"""The data that compiled code works on.

They are NumPy records of fixed size: Numba passes one as a single pointer and counts no
references to it, which a tuple of arrays would cost at every call.
"""

import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from elsp_xl.model.problem import MAX_LOTS, MAX_PRODUCTS, Problem
from elsp_xl.sizing.limits import limits_of, lots_range, span_range

Record = Any
Function = TypeVar("Function", bound=Callable[..., Any])

# A move may overshoot the most lots by a few before it is turned down.
LOT_SLOTS = MAX_LOTS + 16
PER_LOT, PER_PRODUCT = (LOT_SLOTS,), (MAX_PRODUCTS,)
PER_PAIR = PER_PRODUCT * 2

_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}


def compiled(function: Function) -> Function:
    """Compile a function that Python calls, and keep the result on disk."""
    return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))  # type: ignore[call-overload]


def inner(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**wrappers, **_OPTIONS)(function))  # type: ignore[call-overload]


def record_type(*fields: tuple[Any, ...]) -> np.dtype:
    return np.dtype(list(fields), align=True)


def new_record(kind: np.dtype) -> Record:
    return np.zeros(1, kind).view(np.recarray)[0]


def _source_digest() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[2].rglob("*.py")))
    compiled_sources = (
        source for source in sources if re.search(rb"(?m)^@(inner|compiled)", source)
    )
    return f"{zlib.crc32(b''.join([Path(__file__).read_bytes(), *compiled_sources])):x}"


MACHINE = record_type(
    # Numba's cache misses an update to a function in another file, but not a new argument type.
    (f"built_from_{_source_digest()}", "?"),
    ("products", "i8"),
    ("cycle", "f8"),  # zero when free
    ("spare", "f8"),  # 1 − load
    ("load", "f8", PER_PRODUCT),
    ("stretch", "f8", PER_PRODUCT),  # 1 / (1 − load): a span, from its time off the machine
    ("weight", "f8", PER_PRODUCT),
    ("holding_weight", "f8", PER_PRODUCT),  # d(1 − d/p)·h
    ("backlog_weight", "f8", PER_PRODUCT),  # d(1 − d/p)·π, infinite with no backlog
    ("fewest", "i8", PER_PRODUCT),  # the lots that the limits allow in a fixed cycle
    ("most", "i8", PER_PRODUCT),
    ("floor", "f8", PER_PRODUCT),  # the spans that the limits allow
    ("ceiling", "f8", PER_PRODUCT),
    ("pool", "f8", PER_PRODUCT),  # the share of the cycle's demand that lots may pass on as backlog
    ("knee", "f8", PER_PRODUCT),  # the span past which a limit forces more backlog
    ("knee_weight", "f8", PER_PRODUCT),
    ("setup_time", "f8", PER_PAIR),
    ("setup_cost", "f8", PER_PAIR),
    ("forbidden", "u1", PER_PAIR),
)

# A sequence with its timing. The gap after a lot is its idle time and the next lot's setup.
WHEEL = record_type(
    ("lots", "i8"),
    ("setup_time", "f8"),
    ("setup_cost", "f8"),
    ("breaches", "i8"),  # forbidden changeovers, and lots more or fewer than the limits allow
    ("even_weight", "f8"),  # Σ w/m
    ("cycle", "f8"),  # longer than a fixed cycle where the setups overload it
    ("cost", "f8"),
    ("order", "u4", PER_LOT),
    ("idle", "f8", PER_LOT),
    ("setup_after", "f8", PER_LOT),
    ("span", "f8", PER_LOT),
    ("frequency", "i8", PER_PRODUCT),
)

SCRATCH = record_type(
    ("repeated", "i8"),  # how many products have several lots
    ("slot", "u4", PER_PRODUCT),  # such a product's row in `closure`
    ("closure", "f8", PER_PAIR),
    ("state", "f8", PER_PRODUCT),
    ("clock", "f8", PER_PRODUCT),
    ("even_span", "f8", PER_PRODUCT),
    ("gap", "f8", PER_LOT),
    ("tight_span", "f8", PER_LOT),
    ("weight", "f8", PER_LOT),
    ("target", "f8", PER_LOT),
    ("span_price", "f8", PER_LOT),
    ("gap_price", "f8", PER_LOT),
    ("stiffness", "f8"),  # of the limits; see `price`
    ("leeway", "f8"),
    ("resting", "i8"),  # how many lots may be followed by idle time
    ("rests", "u4", PER_LOT),
    ("pull", "f8", PER_LOT),
    ("unit", "f8", PER_LOT),
    ("trial", "f8", PER_LOT),
    ("response", "f8", PER_LOT * 2),  # of the spans to idle time after each lot
    ("cholesky", "f8", PER_LOT * 2),
)


def machine_of(problem: Problem) -> Record:
    machine, count, setups = new_record(MACHINE), len(problem.products), problem.setups
    machine.products, machine.spare = count, 1 - problem.load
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
        machine.pool[i] = (1 - product.promised_service) * (problem.settings.model == "balanced")
        machine.knee_weight[i] = backlog_weight * product.best_service / 2
    # A search may pass through a forbidden changeover, but must gain nothing by it.
    forbidden = ~setups.allowed if count > 1 else np.zeros((1, 1), dtype=bool)
    machine.forbidden[:count, :count] = forbidden
    machine.setup_time[:count, :count] = np.where(forbidden, setups.times.max(), setups.times)
    machine.setup_cost[:count, :count] = np.where(forbidden, setups.costs.max(), setups.costs)
    return machine
