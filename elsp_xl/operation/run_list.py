"""A plan on the calendar: each changeover and run with its real start and end."""

import csv
import io
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from elsp_xl.model.plan import Plan
from elsp_xl.model.settings import Calendar
from elsp_xl.operation.working_time import WorkingTime

MOST_LOTS, MOST_DAYS = 10_000, 20_000

HEADERS = (
    *("Cycle", "Lot", "Activity", "Product", "From"),
    *("Start", "End", "Working hours", "Quantity (units)"),
)


@dataclass(frozen=True)
class Activity:
    """A "Changeover" to `product` from `after`, or a "Run" of `quantity` units."""

    cycle: int
    lot: int
    kind: str
    product: str
    after: str | None
    start: datetime
    end: datetime
    hours: float
    quantity: float | None


@dataclass(frozen=True)
class RunList:
    """The times hold if each product has its `opening_stock` at `start`; negative is backlog."""

    start: datetime
    opening_stock: dict[str, float]
    activities: tuple[Activity, ...]

    def to_dict(self) -> dict[str, Any]:
        activities = [
            asdict(item) | {"start": item.start.isoformat(), "end": item.end.isoformat()}
            for item in self.activities
        ]
        start = self.start.isoformat()
        return {"start": start, "opening_stock": self.opening_stock, "activities": activities}

    def to_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(HEADERS)
        for name, stock in self.opening_stock.items():
            row = ["", "", "Opening stock", name, "", self.start, "", "", stock]
            writer.writerow(map(_csv_value, row))
        writer.writerows(map(_csv_value, asdict(item).values()) for item in self.activities)
        return text.getvalue()


def has_dates(plan: Plan) -> bool:
    return bool(plan.problem.calendar and plan.problem.calendar.start)


def run_list(plan: Plan, calendar: Calendar | None = None) -> RunList:
    """Date a plan by `calendar`, or else by its problem's own."""
    problem = plan.problem
    calendar, hours = calendar or problem.calendar, problem.settings.hours_per_day
    if not calendar or not calendar.start or not hours:
        text = "a run list needs a start date and the hours per day; enter both."
        raise problem.input_error(text, "calendar", "start")
    if (
        calendar.cycles * len(plan.lots) > MOST_LOTS
        or calendar.cycles * plan.cycle_time > MOST_DAYS
    ):
        text = f"a run list holds {MOST_LOTS:,} lots and {MOST_DAYS:,} days; enter fewer cycles."
        raise problem.input_error(text, "calendar", "cycles")
    clock = WorkingTime(calendar, calendar.start, hours)
    return RunList(
        start=clock.moment(0.0, ending=False),
        opening_stock={product.name: product.opening_stock for product in plan.products},
        activities=tuple(_activities(plan, clock, calendar.cycles, hours)),
    )


def _activities(plan: Plan, clock: WorkingTime, cycles: int, hours: float) -> Iterator[Activity]:
    def timed(start: float, days: float) -> tuple[datetime, datetime, float]:
        begins = clock.moment(start, ending=False)
        return begins, max(clock.moment(start + days, ending=True), begins), days * hours

    for cycle in range(1, cycles + 1):
        offset = (cycle - 1) * plan.cycle_time
        for number, lot in enumerate(plan.lots, 1):
            before = plan.lots[number - 2].product
            if before != lot.product or lot.setup_time or lot.setup_cost:
                times = timed(offset + lot.start, lot.setup_time)
                yield Activity(cycle, number, "Changeover", lot.product, before, *times, None)
            times = timed(offset + lot.production_start, lot.production_time)
            yield Activity(cycle, number, "Run", lot.product, None, *times, lot.quantity)


def _csv_value(value: object) -> object:
    if isinstance(value, float):
        return f"{round(value, 4) + 0.0:.15g}"
    # A spreadsheet would run such a name as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else value
