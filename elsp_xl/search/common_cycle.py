"""The best plan with one lot per product, which a priced sequence is compared with."""

from dataclasses import replace

from elsp_xl.model.errors import ElspError
from elsp_xl.model.plan import Plan
from elsp_xl.search.solving import solve_quietly
from elsp_xl.search.state import Progress

_MOVES_PER_PRODUCT = 1000
_MOST_SECONDS = 2


def with_common_cycle(plan: Plan, progress: Progress | None = None) -> Plan:
    """The plan with its `common_cycle_cost`, if a common cycle that fits is found."""
    count = len(plan.products)
    problem = plan.problem.with_settings(
        sequence=None, method="auto", max_lots=count, iterations=_MOVES_PER_PRODUCT * count
    )
    try:
        start = plan.sequence if len(plan.lots) == count else None
        common = solve_quietly(problem, _MOST_SECONDS, start, progress)
    except ElspError:
        return plan
    return replace(plan, common_cycle_cost=common.cost)
