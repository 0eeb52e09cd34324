"""The best plan with one lot per product, which a priced sequence is compared with."""

from dataclasses import replace

from elsp_xl.model.errors import ElspError
from elsp_xl.model.plan import Plan
from elsp_xl.search.solving import solve
from elsp_xl.search.state import Progress

_MOVES_PER_PRODUCT = 600


def with_common_cycle(plan: Plan, progress: Progress | None = None) -> Plan:
    """The plan with its `common_cycle_cost`, if a common cycle that fits is found."""
    problem, count = plan.problem.with_settings(sequence=None), len(plan.products)
    try:
        common = solve(
            problem,
            method="auto",
            max_lots=count,
            iterations=_MOVES_PER_PRODUCT * count,
            time_limit=2,
            start=plan.sequence if len(plan.lots) == count else None,
            progress=progress,
        )
    except ElspError:
        return plan
    return replace(plan, common_cycle_cost=common.cost)
