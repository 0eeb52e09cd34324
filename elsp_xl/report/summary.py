"""A plan's answer in plain words, for the Plan sheet and the terminal alike."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from elsp_xl.model.names import listed
from elsp_xl.model.plan import STOP_REASONS, Plan, Search
from elsp_xl.model.sequence import format_sequence

MONEY, DAYS, SHARE, COUNT = "money", "days", "share", "count"
# A bound this far below the cost tells a planner nothing.
_USELESS_GAP = 0.5


@dataclass(frozen=True)
class Line:
    """A figure of some `kind` with a remark, or with no figure the remark alone."""

    label: str
    value: float | None
    kind: str | None
    remark: str


def summary(plan: Plan) -> Iterator[Line]:
    yield _text("Sequence", format_sequence(plan.sequence))
    yield Line(
        "Cost per day", plan.cost, MONEY, f"money per working day, by the {plan.model} model"
    )
    yield from _quality(plan)
    yield from _cost_parts(plan)
    yield from _savings(plan)
    free = "" if plan.problem.settings.cycle_time else "; the best length for this sequence"
    yield Line("Cycle time", plan.cycle_time, DAYS, f"working days{free}")
    yield Line("Load", plan.problem.load, SHARE, "of the machine's time is production")
    setups = sum(lot.setup_time for lot in plan.lots)
    yield Line("Setup time", setups, DAYS, "working days per cycle")
    yield Line("Idle time", plan.idle_time, DAYS, "working days per cycle")
    frequencies = ", ".join(f"{product.name}×{product.frequency}" for product in plan.products)
    yield Line("Lots", len(plan.lots), COUNT, f"per cycle: {frequencies}")
    if bound := [f"{p.name} ({limit_words(p.binding)})" for p in plan.products if p.binding]:
        yield _text("Limits that bind", ", ".join(bound))
    if plan.search:
        yield _text("Search", _search_words(plan.search))


def limit_words(fields: tuple[str, ...]) -> str:
    return ", ".join(field.replace("_", " ") for field in fields)


def quality_words(plan: Plan) -> str:
    assert plan.search and plan.gap is not None
    lots = plan.search.max_lots
    if plan.gap >= _USELESS_GAP:
        return "No useful lower bound was reached, so it is not known how much could be saved."
    if plan.proven_optimal:
        return f"Proven optimal: no plan of up to {lots} lots costs less."
    share = math.ceil(1000 * plan.gap) / 1000
    return (
        f"At most {share:.1%} could still be saved with up to {lots} lots: no such plan beats the "
        "lower bound."
    )


def _text(label: str, remark: str) -> Line:
    return Line(label, None, None, remark)


def _quality(plan: Plan) -> Iterator[Line]:
    if plan.search:
        bound = plan.search.lower_bound if (plan.gap or 0) < _USELESS_GAP else None
        yield Line("Lower bound", bound, MONEY, quality_words(plan))
    else:
        yield _text("How good", "This sequence was priced as typed. Solve looks for a better one.")


def _cost_parts(plan: Plan) -> Iterator[Line]:
    safety = [product.name for product in plan.problem.products if product.safety_stock]
    holding = f"per day, with the safety stock of {listed(safety)}" if safety else "per day"
    yield Line("Setup cost", plan.setup_cost, MONEY, "per day")
    yield Line("Holding cost", plan.holding_cost, MONEY, holding)
    yield Line("Backlog cost", plan.backlog_cost, MONEY, "per day")
    why = "per day, from simulating the stock"
    if abs(plan.cost_as_run - plan.cost) > 1e-6 * plan.cost:
        why = (
            "per day. It differs because the paper model lets a lot clear another backlog than the "
            "one it meets; the balanced model does not."
        )
    yield Line("Cost as run", plan.cost_as_run, MONEY, why)


def _savings(plan: Plan) -> Iterator[Line]:
    def saving(label: str, other: float, what: str) -> Line:
        share = 1 - plan.cost / other if other else 0.0
        return Line(label, round(share, 12) + 0.0, SHARE, f"{what} costs {money(other)} a day")

    label = "Saving over common cycle"
    if plan.common_cycle_cost is None:
        yield _text(label, "No plan with one lot per product was found to fit.")
    else:
        yield saving(label, plan.common_cycle_cost, "the best plan found with one lot per product")
    if plan.search and plan.search.start_cost is not None:
        yield saving("Saving over your sequence", plan.search.start_cost, "your own sequence")


def _search_words(search: Search) -> str:
    return (
        f"{search.method} stopped after {search.seconds:.1f} s: "
        f"{STOP_REASONS[search.stop_reason]}. "
        f"To repeat it, use seed {search.seed} and {search.iterations} iterations."
    )


def money(amount: float) -> str:
    return f"{amount:,.2f}" if abs(amount) >= 1 or not amount else f"{amount:.4g}"
