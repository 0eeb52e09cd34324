"""Whether a problem and a sequence can be planned at all, and if not, why, in figures."""

from elsp_xl.model.checks import figure
from elsp_xl.model.errors import Fault, InfeasibleError, InputError
from elsp_xl.model.problem import Problem
from elsp_xl.sizing.even import FIT_TOLERANCE
from elsp_xl.sizing.wheel import Wheel

_NO_ROOM = {
    "max_stock": 'the safety stock of "{product}" leaves no room for a lot under its max stock, '
    "which allows {units} units; lower the one or raise the other.",
    "shelf_life": 'the safety stock of "{product}" leaves no room for a lot under its shelf life, '
    "which allows {units} units; lower the one or raise the other.",
}
_NEEDS_BALANCED = {
    "max_stock": 'max stock of "{product}" needs the balanced model, because the paper model does '
    "not track the stock as run; set Model to balanced.",
    "shelf_life": 'shelf life of "{product}" needs the balanced model, because the paper model '
    "does not track the stock as run; set Model to balanced.",
}


class SetupsDoNotFit(InfeasibleError):
    """A sequence's setups take longer than the fixed cycle leaves free."""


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
        text = "nothing costs anything to hold, so no cycle is best; enter a cycle time."
        raise problem.input_error(text, "settings", "cycle_time")
    for product in problem.products:
        for limit, units in problem.stock_limits(product).items():
            if (product.safety_stock or 0) >= units:
                text = _NO_ROOM[limit].format(product=product.name, units=figure(units))
                raise InfeasibleError(text)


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
        if not (wheel.least_cycle or wheel.setup_cost):
            text = (
                "no changeover of the sequence takes time or money, so no cycle is best; "
                "enter a cycle time, or a min lot."
            )
            raise problem.input_error(text, "settings", "cycle_time")
    elif wheel.shortest_cycle > cycle * (1 + FIT_TOLERANCE):
        needed, free = setup_shortage(problem, float(wheel.setup_times.sum()))
        raise SetupsDoNotFit(
            f"the setups of this sequence need {needed} days, where {free} are free in a cycle of "
            f"{cycle:g} days."
        )


def setup_shortage(problem: Problem, needed: float) -> tuple[str, str]:
    """The days of setup needed and those free, with enough digits to tell them apart."""
    free = (problem.settings.cycle_time or 0.0) * (1 - problem.load)
    digits = next((d for d in range(3, 15) if f"{needed:.{d}g}" != f"{free:.{d}g}"), 15)
    return f"{needed:.{digits}g}", f"{free:.{digits}g}"


def _percent(share: float) -> str:
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def _refuse_stock_limits(problem: Problem) -> None:
    faults = [
        Fault(
            _NEEDS_BALANCED[limit].format(product=product.name),
            ("products", product.name, limit),
        ).located(problem.cells)
        for product in problem.products
        for limit in problem.stock_limits(product)
    ]
    if faults:
        raise InputError(faults)
