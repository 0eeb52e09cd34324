"""The run list from today's stock: the best runs found, with their dates and reasons."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import figure
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.plan import Plan
from elsp_xl.model.settings import Calendar
from elsp_xl.operation.activities import CHANGEOVER, CLEAN, RUN, STOP, Activity, RunList
from elsp_xl.operation.replanning.audit import audit
from elsp_xl.operation.replanning.downtime import Stops
from elsp_xl.operation.replanning.outlook import outlook
from elsp_xl.operation.replanning.projection import Projection
from elsp_xl.operation.replanning.reasons import Reasons
from elsp_xl.operation.replanning.search import RunSearch
from elsp_xl.operation.replanning.situation import Situation
from elsp_xl.operation.working_time import MOST_DAYS, WorkingTime
from elsp_xl.search.state import Progress

_MOST_CLEANS = 10_000


def replanned(
    plan: Plan,
    calendar: Calendar,
    clock: WorkingTime,
    stock: list[float] | None,
    current: int | None,
    progress: Progress | None,
) -> RunList:
    periods = [
        (clock.days_until(stop.start), clock.days_until(stop.end)) for stop in calendar.stops
    ]
    now = Situation(plan, stock, current, Stops(periods), calendar.cycles)
    _check(now)
    found = RunSearch(now, progress).best()
    if found.end > MOST_DAYS:
        raise _too_long()
    reasons = Reasons(found)
    activities = list(_work(found, reasons, clock))
    for stop, (start, end) in zip(calendar.stops, periods, strict=True):
        if start < min(end, found.end):
            cycle = reasons.cycles[found.ends.searchsorted(start)]
            times, hours = clock.period(start, end), (end - start) * clock.hours_per_day
            activities.append(
                Activity(cycle, None, STOP, None, None, *times, hours, None, why=stop.reason)
            )
    dated = RunList(
        start=clock.moment(0.0, ending=False),
        opening_stock=dict(zip(plan.problem.names, now.stock.tolist(), strict=True)),
        activities=tuple(sorted(activities, key=lambda item: (item.start, item.kind != STOP))),
        outlook=outlook(found, reasons, clock),
    )
    audit(dated, now, clock)
    return dated


def _check(now: Situation) -> None:
    problem, rule = now.plan.problem, now.clean
    days = now.turns * now.cycle + now.surplus(0)[0]
    if days > MOST_DAYS:
        raise _too_long()
    longest = max(lot.setup_time for lot in now.plan.lots)
    if longest >= rule.interval:
        hours = figure(longest * (problem.settings.hours_per_day or 24))
        text = tr(
            "a changeover of {hours} hours does not fit between two cleans; clean less often.",
            hours=hours,
        )
        raise problem.input_error(text, "settings", "clean_interval")
    if days / rule.interval > _MOST_CLEANS:
        text = tr(
            "a run list holds {most:,} cleans; clean less often, or enter fewer cycles.",
            most=_MOST_CLEANS,
        )
        raise problem.input_error(text, "settings", "clean_interval")
    # Stock can be no lower than nothing when a run starts.
    rise = now.least * (1 - now.load)
    for product in np.flatnonzero(
        now.never_short & (rise > now.cap * (1 + 1e-6)) & (now.multiple > 0)
    ):
        name = problem.names[product]
        text = tr(
            'the lot multiple of "{name}" does not fit under its stock limit; change one.',
            name=name,
        )
        raise problem.input_error(text, "products", name, "lot_multiple")


def _too_long() -> InfeasibleError:
    return InfeasibleError(
        tr(
            "the run list would pass {days:,} working days; check the stock and the stops.",
            days=MOST_DAYS,
        )
    )


def _work(found: Projection, reasons: Reasons, clock: WorkingTime) -> Iterator[Activity]:
    """The cleans, changeovers and runs, in the order in which they start."""
    now, line, names = found.now, found.line, found.now.plan.problem.names
    sources, products = now.changes(line.products)
    on_machine = [*names, None if now.current is None else names[now.current]]

    def timed(start: float, end: float, days: float) -> tuple[datetime, datetime, float]:
        begins = float(now.stops.working(np.array(start)))
        ends = float(now.stops.working(np.array(end), ending=True))
        return *clock.period(begins, ends), float(days) * clock.hours_per_day

    for clean in line.cleans:
        times = timed(clean.start, clean.start + now.clean.days, now.clean.days)
        why = tr("It interrupts the run, which then goes on.") if clean.interrupts else None
        yield Activity(reasons.cycles[clean.run], None, CLEAN, None, None, *times, None, why=why)
    for run, (step, source, product) in enumerate(zip(line.steps, sources, products, strict=True)):
        cycle, lot = reasons.cycles[run], int(step % now.size) + 1 if step >= 0 else None
        name, start, setup = names[product], line.starts[run], now.setup_time[source, product]
        if on_machine[source] not in (name, None) or setup or now.setup_cost[source, product]:
            times = timed(start - setup, start, setup)
            yield Activity(cycle, lot, CHANGEOVER, name, on_machine[source], *times, None)
        quantity, level = float(line.quantities[run]), float(found.highs[run])
        times = timed(start, line.ends[run], quantity / now.rate[product])
        yield Activity(cycle, lot, RUN, name, None, *times, quantity, level, reasons.why[run])
