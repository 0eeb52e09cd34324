"""A trade-off's table, for its sheet and the terminal alike."""

from elsp_xl.model.sequence import format_sequence
from elsp_xl.report.page import Column, decimals_format, if_any
from elsp_xl.search.tradeoff import Point, Tradeoff

# The sheet's name, the axis, and the axis' number format.
AXIS_WORDS = {
    "service-level": ("Cost by service level", "Service level", "0%"),
    "lots": ("Cost by lots", "Max lots", "0"),
    "cycle-time": ("Cost by cycle time", "Cycle time (working days)", "#,##0.00"),
}


def tradeoff_table(curve: Tradeoff) -> list[Column]:
    _, axis, axis_format = AXIS_WORDS[curve.over]
    plans = [point.plan for point in curve.points]
    money = decimals_format([plan.cost for plan in plans if plan], least=2)
    return [
        Column(axis, ["none" if p.value is None else p.value for p in curve.points], axis_format),
        Column("Cost per day", [plan.cost if plan else None for plan in plans], money),
        *if_any(
            "With the safety stock it needs",
            [p.cost_with_safety_stock for p in curve.points],
            money,
        ),
        Column("Lots", [len(plan.lots) if plan else None for plan in plans], "0"),
        Column("Could still save at most", [plan.gap if plan else None for plan in plans], "0.0%"),
        Column(
            "Best sequence found",
            [_sequence_words(curve, point) for point in curve.points],
            prose=True,
        ),
    ]


def _sequence_words(curve: Tradeoff, point: Point) -> str:
    if point.plan is None:
        return f"({point.reason})"
    shortest = curve.shortest_cycle is not None and point.value == curve.shortest_cycle
    return format_sequence(point.plan.sequence) + (
        "  (shortest feasible cycle)" if shortest else ""
    )
