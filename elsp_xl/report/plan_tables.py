"""A plan's tables. The lots are the article's Table 2, turned to a row per lot."""

from collections.abc import Sequence
from dataclasses import replace

from elsp_xl.model.plan import Plan
from elsp_xl.report.page import Column, decimals_format, if_any
from elsp_xl.report.summary import limit_words

# The sheet and the headers by which a workbook's last wheel is found again.
PLAN, LOT_KEYS = "Plan", ("Product", "Lot")

# The attribute of a Lot, its header, and whether a total means anything.
_LOT_TIMES = (
    ("start", "Start", False),
    ("setup_time", "Setup\ns", True),
    ("recovery_time", "Recovery\nt1", True),
    ("build_time", "Build\nt2", True),
    ("production_time", "Production\ntp", True),
    ("end", "End", False),
    ("idle_time", "Idle\nu", True),
    ("time_in_stock", "In stock\nt2+t3", False),
    ("time_short", "Short\nt1+t4", False),
    ("span", "Span\ny", False),
)
_LOT_UNITS = (
    ("quantity", "Quantity\nQ"),
    ("backlog", "Backlog\nB"),
    ("peak_stock", "Peak stock\nImax"),
)
_LOT_ESSENTIALS = ("start", "setup_time", "recovery_time", "build_time", "idle_time", "quantity")


def lot_table(plan: Plan) -> list[Column]:
    lots, settings = plan.lots, plan.problem.settings
    days, units = _days_format(plan), _units_format(plan)

    def figures(attribute: str, header: str, number_format: str, totalled: bool) -> Column:
        values = [getattr(lot, attribute) for lot in lots]
        total = sum(values) if totalled else None
        return Column(header, values, number_format, total, attribute not in _LOT_ESSENTIALS)

    columns = [
        Column(LOT_KEYS[0], [lot.product for lot in lots], total="Total"),
        Column(LOT_KEYS[1], range(1, len(lots) + 1), "0", detail=True),
        *(figures(key, f"{header}\n(days)", days, total) for key, header, total in _LOT_TIMES),
        *(figures(key, f"{header}\n(units)", units, True) for key, header in _LOT_UNITS),
        figures("setup_cost", "Setup cost\n(money)", "#,##0.00", True),
    ]
    if settings.setup_time_unit != "days":
        typed = [lot.setup_time * settings.setup_units_per_day for lot in lots]
        header = f"Setup\n({settings.setup_time_unit})"
        columns.append(Column(header, typed, "#,##0.00", sum(typed), detail=True))
    rules = if_any("Changeover rule", [lot.rule for lot in lots])
    columns += [replace(column, detail=True) for column in rules]
    return columns + if_any("At its limit", [limit_words(lot.binding) or None for lot in lots])


def product_table(plan: Plan) -> list[Column]:
    results, given, units = plan.products, plan.problem.products, _units_format(plan)

    def stock(values: Sequence[float | None]) -> list[float | None]:
        """Rounding must not show as -0."""
        return [
            value and (value if abs(value) > 1e-9 * plan.lots[0].quantity else 0)
            for value in values
        ]

    return [
        Column("Product", [result.name for result in results]),
        Column("Lots", [result.frequency for result in results], "0"),
        Column("Service level as run", [result.service_level for result in results], "0.0%"),
        *if_any("Service level asked", [p.promised_service or None for p in given], "0.0%"),
        Column("Opening stock\n(units)", stock([r.opening_stock for r in results]), units),
        Column("Peak stock\nas run\n(units)", [r.peak_stock for r in results], units, detail=True),
        Column(
            "Peak\nbacklog\n(units)", stock([r.peak_backlog for r in results]), units, detail=True
        ),
        Column("Longest gap\n(days)", [r.longest_gap for r in results], _days_format(plan)),
        *if_any("Safety stock\n(units)", [product.safety_stock for product in given], units),
        *if_any(
            "Suggested safety stock\n(units)", [r.suggested_safety_stock for r in results], units
        ),
    ]


def _days_format(plan: Plan) -> str:
    return decimals_format([plan.cycle_time / len(plan.lots)], least=2, digits=3)


def _units_format(plan: Plan) -> str:
    smallest = min(product.demand_rate for product in plan.problem.products) * plan.cycle_time
    return decimals_format([max(smallest, 0.1)], digits=3)
