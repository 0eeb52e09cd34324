"""A plant's answer and tables, for its sheet and the terminal alike."""

from collections.abc import Iterator

from elsp_xl.model.names import listed
from elsp_xl.model.plan import STOP_REASONS, Plan
from elsp_xl.model.plant_plan import PlantPlan
from elsp_xl.model.sequence import format_sequence
from elsp_xl.report.page import Column, Finding, decimals_format
from elsp_xl.report.summary import money


def findings(plant: PlantPlan) -> Iterator[Finding]:
    yield Finding(f"The plant costs {money(plant.cost)} a day. Lines in use: {len(plant.lines)}.")
    if plant.proven_optimal:
        yield Finding("Proven optimal: no split of the products costs less, within Max lots.")
    elif plant.gap is not None:
        yield Finding(f"At most {max(plant.gap, 0.001):.1%} could still be saved, within Max lots.")
    else:
        yield Finding("This is the best split found. How far it is from optimal is not proven.")
    if plant.current_cost is not None and not plant.moves:
        yield Finding("No product moves: nothing cheaper than the current split was found.")
    elif plant.current_cost:
        saving = plant.current_cost - plant.cost
        yield Finding(
            f"Products that move: {len(plant.moves)}. That saves {money(saving)} a day, or "
            f"{saving / plant.current_cost:.1%} of the {money(plant.current_cost)} that the "
            "current split costs."
        )
    if plant.idle_lines:
        yield Finding(f"These lines make nothing: {listed(plant.idle_lines, most=20)}.")


def search_words(plant: PlantPlan) -> str:
    return (
        f"The search stopped after {plant.seconds:.1f} s: {STOP_REASONS[plant.stop_reason]}. "
        f"To repeat it, use seed {plant.seed} and {plant.iterations} iterations."
    )


def time_shares(plan: Plan) -> tuple[float, float, float]:
    """Of a line's time: production, changeovers and idle."""
    setups = sum(lot.setup_time for lot in plan.lots)
    return plan.problem.load, setups / plan.cycle_time, plan.idle_time / plan.cycle_time


def line_table(plant: PlantPlan) -> list[Column]:
    plans = list(plant.lines.values())
    loads, setups, idle = zip(*map(time_shares, plans), strict=True)
    counts, costs = [len(plan.products) for plan in plans], [plan.cost for plan in plans]
    cycles = [plan.cycle_time for plan in plans]
    return [
        Column("Line", list(plant.lines), total="Total"),
        Column("Cost per day", costs, decimals_format(costs, least=2), plant.cost),
        Column("Load", loads, "0.0%"),
        Column("Changeover\ntime", setups, "0.0%"),
        Column("Idle time", idle, "0.0%"),
        Column("Cycle\n(days)", cycles, decimals_format(cycles, least=2, digits=3)),
        Column("Products", counts, "0_W", sum(counts)),
        Column("Its wheel", [format_sequence(plan.sequence) for plan in plans], prose=True),
    ]


def move_table(plant: PlantPlan) -> list[Column]:
    return [
        Column("Product", [move.product for move in plant.moves]),
        Column("From", [move.source for move in plant.moves]),
        Column("To", [move.target for move in plant.moves]),
    ]
