"""A stress test's answer and table, for its sheet and the terminal alike."""

from collections.abc import Iterator

from elsp_xl.model.names import listed
from elsp_xl.operation.stress import StressTest
from elsp_xl.report.page import Column, Finding, decimals_format, if_any
from elsp_xl.report.summary import money


def verdict(test: StressTest) -> Finding:
    missing = [product for product in test.products if product.fill_rate < product.target]
    if not missing:
        return Finding("Every product reaches its fill rate.")
    worst = min(missing, key=lambda product: product.fill_rate)
    return Finding(
        f"Products that miss their fill rate: {len(missing)} of {len(test.products)}. "
        f'The lowest is "{worst.name}", with {worst.fill_rate:.1%}.',
        alert=True,
    )


def findings(test: StressTest) -> Iterator[Finding]:
    yield verdict(test)
    yield Finding(
        f"As simulated, the wheel costs {money(test.cost)} a day, against "
        f"{money(test.plan.cost_as_run)} as planned."
    )
    if test.cost_with_safety_stock is not None:
        yield Finding(
            f"With the safety stock needed, it costs {money(test.cost_with_safety_stock)} a day."
        )
    yield from (Finding(warning, alert=True) for warning in test.warnings)
    pairs = zip(test.plan.problem.products, test.products, strict=True)
    if names := [p.name for p, found in pairs if p.may_run_short and found.safety_stock_needed]:
        yield Finding(
            f"The wheel plans a backlog for {listed(names)}, so the figure is stock to add, and "
            "cannot be entered as Safety stock. Raise the service level there, or clear the "
            "backlog cost and test again."
        )


def stress_table(test: StressTest) -> list[Column]:
    found, given = test.products, test.plan.problem.products
    units = decimals_format([max(min(p.mean_stock for p in found), 0.1)], digits=2)
    costs = [product.safety_stock_cost for product in found]
    known = [cost for cost in costs if cost is not None]
    return [
        Column("Product", [product.name for product in found], total="Total"),
        Column("Fill rate", [product.fill_rate for product in found], "0.0%"),
        Column("Margin of\nerror (±)", [product.fill_rate_margin for product in found], "0.00%"),
        Column("Target", [product.target for product in found], "0.0%"),
        Column("Mean stock\n(units)", [product.mean_stock for product in found], units),
        *if_any("Safety stock\nnow\n(units)", [product.safety_stock for product in given], units),
        Column("Safety stock\nneeded\n(units)", [p.safety_stock_needed for p in found], units),
        Column("Its holding\ncost\n(money/day)", costs, decimals_format(known, 2, 3), sum(known)),
    ]
