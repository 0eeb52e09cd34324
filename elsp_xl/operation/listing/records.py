"""Fills the compiled search's records from a situation, and from the list to keep to."""

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.operation.listing.kernel.records import (
    FORBIDDEN,
    OPENING,
    Site,
)
from elsp_xl.operation.listing.limits import MOST_CORNERS
from elsp_xl.operation.listing.reference import Reference
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.sizing.kernel.compiler import new_record

_ALL_UNITS, _ALL_TIME = 1e100, 1e6
# Making a usual lot on another line than its wheel's costs as much as so many runs.
_BORROWING = 30.0
# Likewise for making one that no demand calls for.
_SURPLUS = 0.03


def site_of(now: Situation, opens: list[float], by_weeks: bool) -> Site:
    site = new_record(Site)
    site.products, site.lines, site.weekly = now.goods.count, len(now.machines), by_weeks
    site.horizon, site.never = now.horizon, now.horizon + 7
    site.breach = 10 * now.goods.count * site.never**2
    _fill_products(site, now)
    _fill_needs(site, now)
    for line in range(site.lines):
        _fill_line(site, now, line, opens[line])
    if by_weeks:
        _fill_weeks(site, now)
    return site


def _fill_products(site: Site, now: Situation) -> None:
    goods, each = now.goods, slice(now.goods.count)
    service = np.array([product.best_service for product in goods.products])
    # Free backlog would never be served. At this price, the promised service is the cheapest.
    promised = goods.holding * service / (1 - service).clip(1e-6)
    may_wait = goods.may_run_short & (goods.holding + goods.backlog > 0)
    site.holding[each] = goods.holding
    site.backlog[each] = np.where(may_wait & (goods.backlog == 0), promised, goods.backlog)
    site.shortage[each] = np.where(may_wait, 0.0, 1 / now.mean)
    site.safety[each], site.multiple[each] = goods.safety, goods.multiple
    site.most[each] = np.minimum(goods.most, _ALL_UNITS)
    site.max_stock[each], site.shelf_days[each] = goods.max_stock, goods.shelf_days
    site.total[each] = now.total
    site.crumb[each] = 1e-8 * now.mean * np.minimum(now.rhythm.intervals, 1) + 1e-13 * now.total
    days = int(now.horizon) + 1
    flowed = np.array([need.demand.flow[:days].sum() for need in now.needs])
    ordered = np.array([need.demand.due[: days + 1].sum() for need in now.needs])
    site.flows[each] = flowed / (flowed + ordered).clip(1e-300)
    loads = (now.mean / now.rates.max(axis=0)).clip(0, 1)
    site.backlog_share[each] = np.where(may_wait, 1 - service, 0) * (1 - loads) * site.flows[each]


def _fill_needs(site: Site, now: Situation) -> None:
    if sum(len(need.times) + 3 for need in now.needs) > MOST_CORNERS:
        text = tr("the forecast and the orders are too many for this many days; plan for fewer.")
        raise now.error(text, "calendar", "end")
    first = 0
    for product, need in enumerate(now.needs):
        corners = slice(first, first + len(need.times) + 3)
        site.corner_units[corners] = [-_ALL_UNITS, *need.units, need.units[-1], _ALL_UNITS]
        site.corner_time[corners] = [0.0, *need.times, _ALL_TIME, _ALL_TIME]
        site.first_corner[product + 1] = first = corners.stop


def _fill_line(site: Site, now: Situation, line: int, opens: float) -> None:
    machine, count = now.machines[line], now.goods.count
    products = np.flatnonzero(machine.rate).tolist()
    site.rate[line, :count], site.making[line, :count] = machine.rate, machine.making
    site.least[line, products] = [now.smallest_run(line, product) for product in products]
    costs = np.where(machine.allowed, machine.setup_cost, FORBIDDEN)
    for table, matrix in (site.setup_time, machine.setup_time), (site.setup_cost, costs):
        table[line, :count, :count], table[line, OPENING, :count] = matrix[:count], matrix[count]
    site.opens[line] = machine.blocked.machine(opens)
    site.closes[line] = machine.blocked.machine(now.horizon)
    site.product_count[line], site.products_of[line, : len(products)] = len(products), products
    site.lines_of[products, site.line_count[products]] = line
    site.line_count[products] += 1
    first, stops = site.first_stop[line], machine.blocked
    own = slice(first, first + len(stops.lost))
    site.stop_at[own], site.stop_opens[own] = [*stops.at, np.inf], [*stops.opens, np.inf]
    site.stop_lost[own], site.first_stop[line + 1] = stops.lost, own.stop


def _fill_weeks(site: Site, now: Situation) -> None:
    edges = now.week_edges(now.horizon)
    ends, weeks = edges[1:], len(edges) - 1
    site.weeks, site.week_days[:weeks] = weeks, np.diff(edges)
    for line, machine in enumerate(now.machines):
        site.week_end[line, : weeks + 1] = [*machine.blocked.machine(ends), np.inf]
    for product, need in enumerate(now.needs):
        site.week_need[product, :weeks] = need.by(ends)
        site.week_cap[product, :weeks] = [now.stock_limit(product, end) for end in ends]


def guide(site: Site, now: Situation, reference: Reference) -> None:
    """Each line's steps follow one that stands for its head; the first and last stand for none."""
    site.guided, site.steps["product"][:] = bool(reference.steps), -1
    for position, step in enumerate(reference.steps):
        run, record = step.run, site.steps[step_number(position, step.run.line)]
        record["product"], record["quantity"] = run.product, run.quantity
        record["start"] = now.machines[run.line].blocked.machine(step.latest)
        record["reaches"], record["floor"] = step.reaches, min(step.floor, _ALL_UNITS)
        record["most_drift"] = step.most_drift * run.quantity
        record["day"], record["pace"] = run.start, step.pace
        record["link_price"], record["drift_price"] = step.link_price, step.drift_price
    usual_lots = now.mean * now.rhythm.intervals
    site.surplus[: site.products] = _SURPLUS * reference.unit / usual_lots
    has_a_wheel = np.zeros(site.products, bool)
    for wheel in now.wheels:
        has_a_wheel[wheel.own] = True
    extra = _BORROWING * reference.unit / usual_lots
    for line, machine in enumerate(now.machines):
        is_borrowed = has_a_wheel.copy()
        for wheel in (wheel for wheel in now.wheels if wheel.line == line):
            is_borrowed[wheel.own] = False
        site.making[line, : site.products] = machine.making + np.where(is_borrowed, extra, 0.0)


def step_number(position: int, line: int) -> int:
    return position + line + 2
