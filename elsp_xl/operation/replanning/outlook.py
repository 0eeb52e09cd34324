"""The answer that a run list leads with: shortages, dips, and the return to the wheel."""

import math
from collections.abc import Iterator
from datetime import datetime

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import figure
from elsp_xl.operation.activities import Outlook, ProductOutlook
from elsp_xl.operation.areas import Floats
from elsp_xl.operation.replanning.projection import Projection
from elsp_xl.operation.replanning.reasons import ON_THE_WHEEL, Reasons
from elsp_xl.operation.working_time import WorkingTime

# Less than this share of a cycle's demand is a solver's rounding.
_NOTHING = 1e-6


def outlook(found: Projection, reasons: Reasons, clock: WorkingTime) -> Outlook:
    now = found.now
    curves = [found.curve(product) for product in range(now.count)]
    stock = np.column_stack([np.interp(found.ends, *curve) for curve in curves])
    away = stock - now.stock_after[found.line.steps % now.size]
    is_away = np.abs(away) > _tolerance(found)
    off = np.flatnonzero(is_away.any(axis=1) | reasons.out_of_turn)
    back: datetime | None = clock.moment(0.0, ending=False)
    if is_away[-1].any():
        back = None
    elif len(off) or any(reasons.why[:1]):
        last = min(off[-1] + 1, len(away) - 1) if len(off) else 0
        back = clock.moment(found.ends[last], ending=True)
    ends = now.stops.at + now.stops.lost[1:]
    return Outlook(
        products=tuple(_product(found, i, *curve, clock) for i, curve in enumerate(curves)),
        back_on_wheel=back,
        why_not=tuple(_why_not(found, np.where(is_away[-1], away[-1], 0), clock)),
        skipped=reasons.skipped(),
        notes=tuple(_notes(found)),
        days=tuple(clock.moment(day, ending=False) for day in range(math.floor(found.end) + 1)),
        stops=tuple(zip((ends - now.stops.days).tolist(), ends.tolist(), strict=True)),
    )


def _tolerance(found: Projection) -> Floats:
    """Whole multiples and cleans never let the stock be quite the wheel's."""
    now = found.now
    days = 2 * now.clean.days + (now.multiple / now.rate).sum()
    return ON_THE_WHEEL * now.cycle_demand + 1.5 * now.multiple + days * now.demand


def _product(
    found: Projection, product: int, times: Floats, stock: Floats, clock: WorkingTime
) -> ProductOutlook:
    now = found.now
    nothing, lowest = _NOTHING * now.cycle_demand[product], float(stock.min())
    planned = 0.0 if now.never_short[product] else now.plan.products[product].peak_backlog

    def spell(mark: float) -> tuple[datetime | None, datetime | None]:
        """When the stock first goes under `mark`, and when it last comes up."""
        under = np.flatnonzero(stock < mark - nothing)
        if not len(under):
            return None, None
        down, up = [under[0], max(under[0] - 1, 0)], [under[-1], min(under[-1] + 1, len(stock) - 1)]
        start, end = (float(np.interp(mark, stock[pair], times[pair])) for pair in (down, up))
        dates = clock.period(start, end)
        return dates[0], dates[1] if stock[-1] >= mark - nothing else None

    short_from, short_until = spell(0.0)
    return ProductOutlook(
        name=now.plan.products[product].name,
        lowest_stock=lowest if abs(lowest) > nothing else 0.0,
        shortage=-lowest if short_from else 0.0,
        planned_backlog=planned,
        runs_short=bool(-lowest > (planned + _tolerance(found)[product] if planned else nothing)),
        short_from=short_from,
        short_until=short_until,
        safety_stock=float(now.safety[product]) or None,
        dips_from=spell(now.safety[product])[0] if now.safety[product] else None,
        stock_curve=tuple(zip(times.tolist(), stock.tolist(), strict=True)),
    )


def _why_not(found: Projection, away: Floats, clock: WorkingTime) -> Iterator[str]:
    now, names = found.now, found.now.plan.problem.names
    for product in np.flatnonzero(away > 0):
        name, days = names[product], figure(away[product] / now.demand[product])
        yield tr(
            '"{name}" ends the list with {days} working days of demand more than the wheel '
            "holds; only sales can bring that down.",
            name=name,
            days=days,
        )
    behind = np.flatnonzero(away < 0)
    made = found.line.quantities
    for product in behind:
        if (
            made[found.line.products == product] >= now.most[product] * (1 - 1e-6)
        ).all() and np.isfinite(now.most[product]):
            yield tr(
                '"{name}" runs at its max lot throughout, and cannot catch up.', name=names[product]
            )
    if len(behind):
        hours = figure(float(-(away / now.rate)[behind].sum()) * clock.hours_per_day)
        yield tr(
            "The line ends the list {hours} hours of production behind: it has too little spare "
            "time to catch up by then. Work extra hours, or enter more Cycles to see further.",
            hours=hours,
        )


def _notes(found: Projection) -> Iterator[str]:
    now, names = found.now, found.now.plan.problem.names
    if now.current is None and now.count > 1:
        yield tr(
            "No product of the wheel is given as On the machine, so the first run has the "
            "changeover that it has in the wheel."
        )
    for product in np.flatnonzero(now.stock > now.cap * (1 + 1e-6)):
        yield tr(
            '"{name}" starts with {units} units, over its limit of {limit}; none is made until '
            "there is room.",
            name=names[product],
            units=figure(now.stock[product]),
            limit=figure(now.cap[product]),
        )
