"""Reads a product's need and a line's clock: when a run must start, and how late it is."""

import numpy as np

from elsp_xl.operation.listing.kernel.records import INSTANT, Site
from elsp_xl.sizing.kernel.compiler import inner


@inner
def _first_above(values: np.ndarray, low: int, high: int, value: float) -> int:
    """Its place among the sorted values from `low` on; `high` if none before that is above."""
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > value:
            high = middle
        else:
            low = middle + 1
    return low


@inner
def next_stop(site: Site, line: int, time: float) -> int:
    """The first that comes after this machine time."""
    return _first_above(site.stop_at, site.first_stop[line], site.first_stop[line + 1] - 1, time)


@inner
def machine_time(site: Site, line: int, working: float) -> float:
    first, last = site.first_stop[line], site.first_stop[line + 1] - 1
    if first == last:
        return working
    stop = _first_above(site.stop_opens, first, last, working)
    time = working - site.stop_lost[stop]
    return time if stop == first else max(time, site.stop_at[stop - 1])


@inner
def working_time(site: Site, line: int, time: float) -> float:
    return time + site.stop_lost[next_stop(site, line, time)]


@inner
def corner_above(site: Site, product: int, units: float) -> int:
    low, high = site.first_corner[product] + 1, site.first_corner[product + 1] - 1
    return _first_above(site.corner_units, low, high, units)


@inner
def due_time(site: Site, corner: int, units: float) -> float:
    """When so many units are needed, on the stretch that ends at this corner."""
    low, time = site.corner_units[corner - 1], site.corner_time[corner - 1]
    if units <= low:
        return time
    share = min((units - low) / (site.corner_units[corner] - low), 1.0)
    return time + share * (site.corner_time[corner] - time)


@inner
def need_by(site: Site, product: int, working: float) -> float:
    """With the orders that are due just then."""
    low, high = site.first_corner[product] + 1, site.first_corner[product + 1] - 1
    working = max(working, 0.0) + 1e-10
    corner = _first_above(site.corner_time, low, high, working)
    time, units = site.corner_time[corner - 1], site.corner_units[corner - 1]
    if site.corner_time[corner] <= working:
        return units
    share = (working - time) / (site.corner_time[corner] - time)
    return units + share * (site.corner_units[corner] - units)


@inner
def deadline(site: Site, line: int, product: int, first: float, quantity: float) -> float:
    """The last start at which each of the units from `first` on is made when it is needed."""
    rate, crumb = site.rate[line, product], site.crumb[product]
    last, days = first + quantity, quantity / rate
    corner = corner_above(site, product, first + crumb)
    start = machine_time(site, line, due_time(site, corner, first))
    while True:
        units = min(site.corner_units[corner], last)
        time = machine_time(site, line, due_time(site, corner, units))
        start = min(start, time - (units - first) / rate)
        if units >= last - crumb or time - days >= start:
            break
        corner += 1
    stop = next_stop(site, line, start - INSTANT)
    while site.stop_at[stop] < start + days:
        units = min(need_by(site, product, site.stop_at[stop] + site.stop_lost[stop + 1]), last)
        if units > first + crumb:
            start = min(start, site.stop_at[stop] - (units - first) / rate)
        stop += 1
    return start


@inner
def soonest(
    site: Site, line: int, product: int, first: float, quantity: float, lead: float
) -> float:
    """The first start at which none of the units from `first` on is over `lead` days early."""
    rate, crumb = site.rate[line, product], site.crumb[product]
    last, days = first + quantity, quantity / rate
    corner = corner_above(site, product, last - crumb)
    start = machine_time(site, line, due_time(site, corner, last) - lead) - days
    while True:
        units = max(site.corner_units[corner - 1], first)
        time = machine_time(site, line, due_time(site, corner, units) - lead)
        start = max(start, time - (units - first) / rate)
        if units <= first + crumb or time <= start:
            break
        corner -= 1
    stop = next_stop(site, line, start)
    while site.stop_at[stop] < start + days + INSTANT:
        units = max(need_by(site, product, site.stop_opens[stop] + lead - 1e-8), first)
        if units < last - crumb:
            start = max(start, site.stop_at[stop] - (units - first) / rate)
        stop += 1
    return start


@inner
def lateness(
    site: Site, product: int, first: float, last: float, begins: float, ends: float
) -> tuple[float, float]:
    """The unit-days, and the most days, by which units are late that are made evenly.

    Those from `first` to `last` are made from the working time `begins` to `ends`.
    """
    crumb, area, worst = site.crumb[product], 0.0, 0.0
    if last - first <= crumb:
        return area, worst
    pace, low = (ends - begins) / (last - first), first
    corner = corner_above(site, product, first + crumb)
    while low < last - crumb and site.corner_time[corner - 1] < ends:
        high = min(site.corner_units[corner], last)
        if high > low:
            one = begins + pace * (low - first) - due_time(site, corner, low)
            other = begins + pace * (high - first) - due_time(site, corner, high)
            most, least = max(one, other), min(one, other)
            if least >= 0:
                area += (high - low) * (one + other) / 2
            elif most > 0:
                area += (high - low) * most * most / (2 * (most - least))
            worst, low = max(worst, most), high
        corner += 1
    return area, worst
