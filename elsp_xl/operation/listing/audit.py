"""Checks a finished run list by its dates and quantities alone, so that a slip is never shown."""

import math
from collections.abc import Iterator

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.operation.activities import CHANGEOVER, CLEAN, RUN, STOP, Activity, RunList
from elsp_xl.operation.listing.downtime import INSTANT
from elsp_xl.operation.listing.machines import Machine
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.sizing.audit import OVER_STOCK_LIMIT, failed_check


def audit(dated: RunList, now: Situation) -> None:
    faults = list[str]()
    fixed = {item.product for item in dated.activities if item.fixed}
    fixed |= {firm.product for firm in now.planned.firm_runs}
    for machine in now.machines:
        own = [item for item in dated.activities if item.line == machine.name]
        faults += _machine_faults(own, machine, now)
        faults += _lot_faults(own, machine, now, fixed)
    if faults:
        refusal = tr("the computed run list failed its own check, so it is not shown.")
        raise failed_check(refusal, faults[0])


def _slack(machine: Machine) -> float:
    """Dates are rounded to the second."""
    return 3 / 3600 / machine.hours + 20 * INSTANT


def _machine_faults(items: list[Activity], machine: Machine, now: Situation) -> Iterator[str]:
    def span(item: Activity) -> list[float]:
        return [
            machine.stops.machine(machine.clock.days_until(at)) for at in (item.start, item.end)
        ]

    cleans = np.reshape([span(item) for item in items if item.kind == CLEAN], (-1, 2))
    source, free, changed, slack = machine.opening, 0.0, 0.0, _slack(machine)
    for item in items:
        if item.kind in (STOP, CLEAN):
            continue
        (start, end), days = span(item), item.hours / machine.hours
        paused = np.diff(cleans.clip(start, end))
        is_stretched = abs(end - start - paused.sum() - days) > slack * (1 + (paused > 0).sum())
        if start < free - slack or is_stretched:
            yield tr("The machine does two things at once.")
        free = end
        if item.kind == CHANGEOVER:
            changed = days
            continue
        product = now.goods.position[item.product or ""]
        change = source, product
        if not machine.allowed[change] or changed < machine.setup_time[change] - slack:
            yield tr("A changeover is forbidden or cut short.")
        if not math.isclose(days * machine.rate[product], item.quantity or 0):
            yield tr("A run's hours do not make its quantity.")
        source, changed = product, 0.0
    cleaned = np.append(-machine.clean.since_last, cleans[:, 1])
    if (np.append(cleans[:, 0], free) - cleaned > machine.clean.interval + slack).any():
        yield tr("A clean is late.")


def _lot_faults(
    items: list[Activity], machine: Machine, now: Situation, fixed: set[str | None]
) -> Iterator[str]:
    """The planner's runs may break limits, and on any line lift a `fixed` product's stock."""
    runs, goods = [item for item in items if item.kind == RUN], now.goods
    for item in (item for item in runs if not item.fixed):
        product, quantity = goods.position[item.product or ""], item.quantity or 0.0
        least, most, multiple = machine.least[product], goods.most[product], goods.multiple[product]
        if not (quantity > 0 and least * (1 - 1e-7) <= quantity <= most * (1 + 1e-7)):
            yield tr('A run breaks a lot limit of "{name}".', name=item.product)
        if multiple and abs(math.remainder(quantity, multiple)) > 1e-9 * quantity:
            yield tr('A run breaks the lot multiple of "{name}".', name=item.product)
        if item.product in fixed or now.is_weekly:
            continue
        end, slack = machine.clock.days_until(item.end), _slack(machine)
        limit = max(now.stock_limit(product, end + side * slack) for side in (-1, 1))
        due = now.needs[product].by(end + slack) - now.needs[product].by(end - slack)
        if (item.level or 0.0) > limit + due + slack * machine.rate[product]:
            yield tr(OVER_STOCK_LIMIT, name=item.product)
