"""Checks a finished run list by its dates and quantities alone, so that a slip is never shown."""

import math
from collections.abc import Iterator

from elsp_xl.language.messages import tr
from elsp_xl.operation.activities import CHANGEOVER, CLEAN, RUN, STOP, Activity, RunList
from elsp_xl.operation.replanning.downtime import INSTANT
from elsp_xl.operation.replanning.situation import Situation
from elsp_xl.operation.working_time import WorkingTime
from elsp_xl.sizing.audit import OVER_STOCK_LIMIT, failed_check


def audit(dated: RunList, now: Situation, clock: WorkingTime) -> None:
    # Dates are rounded to the second.
    slack = 3 / 3600 / clock.hours_per_day + 2 * INSTANT
    faults = [*_machine_faults(dated, now, clock, slack), *_stock_faults(dated, now, clock, slack)]
    if faults:
        refusal = tr("the computed run list failed its own check, so it is not shown.")
        raise failed_check(refusal, faults[0])


def _machine_faults(
    dated: RunList, now: Situation, clock: WorkingTime, slack: float
) -> Iterator[str]:
    def span(item: Activity) -> tuple[float, float]:
        start, end = (now.stops.machine(clock.days_until(at)) for at in (item.start, item.end))
        return start, end

    cleans = [span(item) for item in dated.activities if item.kind == CLEAN]
    names, source, free, changed = now.plan.problem.names, now.opening, 0.0, 0.0
    for item in dated.activities:
        if item.kind in (STOP, CLEAN):
            continue
        (start, end), days = span(item), item.hours / clock.hours_per_day
        paused = [min(end, b) - max(start, a) for a, b in cleans if a < end and b > start]
        if start < free - slack or abs(end - start - sum(paused) - days) > slack * (
            1 + len(paused)
        ):
            yield tr("The machine does two things at once.")
        free = end
        if item.kind == CHANGEOVER:
            changed = days
            continue
        product = names.index(item.product)
        if (
            not now.setup_allowed[source, product]
            or changed < now.setup_time[source, product] - slack
        ):
            yield tr("A changeover is forbidden or cut short.")
        if not math.isclose(days * now.rate[product], item.quantity or 0):
            yield tr("A run's hours do not make its quantity.")
        source, changed = product, 0.0
    cleaned = [-now.clean.since_last, *(end for _, end in cleans)]
    for last, start in zip(cleaned, [*(start for start, _ in cleans), free], strict=True):
        if start - last > now.clean.interval + slack:
            yield tr("A clean is late.")


def _stock_faults(
    dated: RunList, now: Situation, clock: WorkingTime, slack: float
) -> Iterator[str]:
    problem, supplied = now.plan.problem, dict(dated.opening_stock)
    products = {product.name: product for product in problem.products}
    for item in (item for item in dated.activities if item.kind == RUN):
        product, quantity = products[item.product or ""], item.quantity or 0.0
        supplied[product.name] += quantity
        stock = supplied[product.name] - product.demand_rate * clock.days_until(item.end)
        units, multiple = slack * product.demand_rate + 1e-12 * abs(stock), product.lot_multiple
        least, most = product.min_lot or 0, product.max_lot or math.inf
        if not (quantity > 0 and least * (1 - 1e-8) <= quantity <= most * (1 + 1e-8)):
            yield tr('A run breaks a lot limit of "{name}".', name=product.name)
        if multiple and abs(math.remainder(quantity, multiple)) > 1e-9 * quantity:
            yield tr('A run breaks the lot multiple of "{name}".', name=product.name)
        if any(stock > cap + units for cap in problem.stock_limits(product).values()):
            yield tr(OVER_STOCK_LIMIT, name=product.name)
        if item.level is None or not abs(stock - item.level) <= units:
            yield tr('A run of "{name}" does not end at its level.', name=product.name)
