"""A plan on the calendar: each changeover and run with its real start and end."""

from collections.abc import Iterator

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.errors import Fault, InputError
from elsp_xl.model.names import NameIndex, listed
from elsp_xl.model.plan import Plan, check_is_a_plan
from elsp_xl.model.problem import Problem
from elsp_xl.model.settings import Calendar
from elsp_xl.operation.activities import CHANGEOVER, RUN, Activity, RunList
from elsp_xl.operation.wheel_stock import stock_at_starts
from elsp_xl.operation.working_time import MOST_DAYS, WorkingTime
from elsp_xl.search.state import Progress

MOST_LOTS = 10_000


def has_dates(plan: Plan) -> bool:
    return bool(plan.problem.calendar and plan.problem.calendar.start)


def run_list(
    plan: Plan, calendar: Calendar | None = None, *, progress: Progress | None = None
) -> RunList:
    """Date a plan by `calendar`, or else by its problem's own, from today's stock if it has any."""
    check_is_a_plan(plan)
    problem = plan.problem
    calendar, hours = calendar or problem.calendar, problem.settings.hours_per_day
    if not calendar or not calendar.start or not hours:
        text = tr("a run list needs a start date and the hours per day; enter both.")
        subjects = [("calendar", "start")] * (not calendar or not calendar.start)
        subjects += [("settings", "hours_per_day")] * (not hours)
        raise InputError(dict.fromkeys(Fault(text, cell=problem.cells.get(s)) for s in subjects))
    if (
        calendar.cycles * len(plan.lots) > MOST_LOTS
        or calendar.cycles * plan.cycle_time > MOST_DAYS
    ):
        text = tr(
            "a run list holds {lots:,} lots and {days:,} days; enter fewer cycles.",
            lots=MOST_LOTS,
            days=MOST_DAYS,
        )
        raise problem.input_error(text, "calendar", "cycles")
    clock = WorkingTime(calendar, calendar.start, hours)
    if not needs_replanning(problem, calendar):
        return RunList(
            start=clock.moment(0.0, ending=False),
            opening_stock={product.name: product.opening_stock for product in plan.products},
            activities=tuple(_activities(plan, clock, calendar.cycles)),
        )
    from elsp_xl.operation.replanning.dating import replanned  # slow to import

    return replanned(plan, calendar, clock, _todays_stock(plan), _on_the_machine(problem), progress)


def needs_replanning(problem: Problem, calendar: Calendar | None) -> bool:
    """Otherwise the run list is simply the wheel on the calendar."""
    settings = problem.settings
    return bool(
        (calendar and calendar.stops)
        or settings.clean_time
        or settings.current_product
        or any(p.stock is not None or p.lot_multiple for p in problem.products)
    )


def _todays_stock(plan: Plan) -> list[float] | None:
    problem = plan.problem
    if all(product.stock is None for product in problem.products):
        return None
    faults = []
    for product in problem.products:
        subject = ("products", product.name, "stock")
        if product.stock is None:
            text = marked('stock of "{name}" is empty; enter today\'s stock, or 0 if it has none.')
            faults.append(Fault(tr(text, name=product.name), subject))
        elif -product.stock > product.demand_rate * MOST_DAYS:
            text = marked('stock of "{name}" is a backlog of decades; check its figure and unit.')
            faults.append(Fault(tr(text, name=product.name), subject))
    if faults:
        raise InputError(fault.located(problem.cells) for fault in faults)
    return [product.stock or 0.0 for product in problem.products]


def _on_the_machine(problem: Problem) -> int | None:
    """A product that the plan leaves out has no changeovers, so it counts as none."""
    name = problem.settings.current_product
    if name is None:
        return None
    position = NameIndex((*problem.names, *problem.left_out)).find(name)
    if position is None:
        text = tr(
            '"{name}" is on the machine, but is no product; enter one of {names}.',
            name=name,
            names=listed(problem.names),
        )
        raise problem.input_error(text, "settings", "current_product")
    return position if position < len(problem.products) else None


def _activities(plan: Plan, clock: WorkingTime, cycles: int) -> Iterator[Activity]:
    loads = {product.name: product.load for product in plan.problem.products}
    lows, hours = stock_at_starts(plan), clock.hours_per_day
    for cycle in range(1, cycles + 1):
        offset = (cycle - 1) * plan.cycle_time
        for number, (lot, low) in enumerate(zip(plan.lots, lows, strict=True), 1):
            name, before = lot.product, plan.lots[number - 2].product
            if before != name or lot.setup_time or lot.setup_cost:
                times = clock.period(offset + lot.start, offset + lot.production_start)
                yield Activity(
                    cycle, number, CHANGEOVER, name, before, *times, lot.setup_time * hours, None
                )
            times = clock.period(offset + lot.production_start, offset + lot.end)
            level = low + lot.quantity * (1 - loads[name])
            yield Activity(
                cycle,
                number,
                RUN,
                name,
                None,
                *times,
                lot.production_time * hours,
                lot.quantity,
                level,
            )
