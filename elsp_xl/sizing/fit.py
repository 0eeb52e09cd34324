"""Whether a problem and a sequence can be planned at all, and if not, why, in figures."""

import math

from elsp_xl.model.checks import figure
from elsp_xl.model.errors import Fault, InfeasibleError, InputError
from elsp_xl.model.problem import Problem
from elsp_xl.sizing.wheel import Wheel

# Setups that fill the free time exactly must not fail on rounding.
FIT_TOLERANCE = 1e-12

_ASK_FOR_CYCLE = "so no cycle is best; enter a cycle time."


def check_problem(problem: Problem) -> None:
    """Raise if no sequence of this problem can have a plan."""
    if problem.settings.model == "paper":
        _refuse_stock_limits(problem)
    if problem.load >= 1:
        heaviest = sorted(problem.products, key=lambda product: -product.load)[:3]
        shares = ", ".join(f'"{product.name}" {_percent(product.load)}' for product in heaviest)
        raise InfeasibleError(
            f"the machine's load is {_percent(problem.load)}, and it must be below 100%. "
            f"These weigh most: {shares}. Lower a demand rate or raise a production rate."
        )
    if problem.settings.cycle_time is None and not any(p.holding_cost for p in problem.products):
        text = f"nothing costs anything to hold, {_ASK_FOR_CYCLE}"
        raise problem.input_error(text, "settings", "cycle_time")
    for product in problem.products:
        for limit, units in problem.stock_limits(product).items():
            if (product.safety_stock or 0) >= units:
                raise InfeasibleError(
                    f'the safety stock of "{product.name}" leaves no room for a lot under its '
                    f"{limit.replace('_', ' ')}, which allows {figure(units)} units."
                )


def check_wheel(wheel: Wheel) -> None:
    """Raise if the sequence uses a forbidden changeover or its setups do not fit."""
    problem, cycle = wheel.problem, wheel.problem.settings.cycle_time
    allowed = problem.setups.allowed[wheel.changes]
    if wheel.size > 1 and not allowed.all():
        lot = int(allowed.argmin())
        raise InfeasibleError(
            f'the changeover from "{wheel.products[lot - 1].name}" to '
            f'"{wheel.products[lot].name}" (lot {lot + 1}) is not allowed; change the order.'
        )
    if cycle is None:
        if not (wheel.setup_times.any() or wheel.setup_costs.any()):
            text = f"no changeover of the sequence takes time or money, {_ASK_FOR_CYCLE}"
            raise problem.input_error(text, "settings", "cycle_time")
    elif wheel.shortest_cycle > cycle * (1 + FIT_TOLERANCE):
        needed = float(wheel.setup_times.sum())
        raise InfeasibleError(f"the setups of this sequence need {setup_shortage(problem, needed)}")


def setup_shortage(problem: Problem, needed: float) -> str:
    """Finishes a sentence on setups that need more days than the fixed cycle leaves free."""
    cycle = problem.settings.cycle_time or 0.0
    free = cycle * (1 - problem.load)
    digits = next((d for d in range(3, 15) if f"{needed:.{d}g}" != f"{free:.{d}g}"), 15)
    return (
        f"{needed:.{digits}g} days, where {free:.{digits}g} are free in a cycle of {cycle:g} days. "
        f"The shortest cycle that would fit is {rounded_up(needed / (1 - problem.load)):g} days."
    )


def rounded_up(days: float) -> float:
    """To four digits, and upward, so that a cycle of that length does fit."""
    step = 10.0 ** (math.floor(math.log10(days)) - 3)
    return float(f"{math.ceil(days / step * (1 - FIT_TOLERANCE / 10)) * step:.6g}")


def _percent(share: float) -> str:
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def _refuse_stock_limits(problem: Problem) -> None:
    faults = [
        Fault(
            f'{limit.replace("_", " ")} of "{product.name}" needs the balanced model, because the '
            "paper model does not track the stock as run; set Model to balanced.",
            ("products", product.name, limit),
        ).located(problem.cells)
        for product in problem.products
        for limit in problem.stock_limits(product)
    ]
    if faults:
        raise InputError(faults)
