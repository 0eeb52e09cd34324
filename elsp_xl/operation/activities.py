"""What a run list is made of, and its forms as JSON and CSV."""

import csv
import io
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

CHANGEOVER, RUN, CLEAN, STOP = "Changeover", "Run", "Clean", "Stop"

# not a message: programs read the CSV, so it is the same in every language
HEADERS = (
    *("Cycle", "Lot", "Activity", "Product", "From"),
    *("Start", "End", "Working hours", "Quantity (units)", "Make up to (units)", "Why"),
)


@dataclass(frozen=True)
class Activity:
    """A "Changeover" to `product` from `after`, a "Run" of `quantity` units, a "Clean" or a "Stop".

    `lot` is the wheel's lot that a run stands for, and None for an extra run. A run ends with
    `level` units in stock. `why` is its reason to depart from the wheel, or a stop's reason.
    """

    cycle: int
    lot: int | None
    kind: str
    product: str | None
    after: str | None
    start: datetime
    end: datetime
    hours: float
    quantity: float | None
    level: float | None = None
    why: str | None = None


@dataclass(frozen=True)
class SkippedLot:
    cycle: int
    lot: int
    product: str
    why: str


@dataclass(frozen=True, kw_only=True)
class ProductOutlook:
    """One product through the list, in units. `stock_curve` has (working day, stock) corners.

    `shortage` is its deepest backlog, and `planned_backlog` the wheel's own. `short_from` and
    `short_until` span all its time below zero, and `dips_from` is when it enters its safety stock.
    """

    name: str
    lowest_stock: float
    shortage: float
    planned_backlog: float
    runs_short: bool  # by more than is planned
    short_from: datetime | None
    short_until: datetime | None
    safety_stock: float | None
    dips_from: datetime | None
    stock_curve: tuple[tuple[float, float], ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """What the list leads to. With no date for `back_on_wheel`, `why_not` gives the reasons.

    `days` holds the opening of each working day, and `stops` their spans in working days.
    """

    products: tuple[ProductOutlook, ...]
    back_on_wheel: datetime | None
    why_not: tuple[str, ...]
    skipped: tuple[SkippedLot, ...]
    notes: tuple[str, ...]
    days: tuple[datetime, ...] = field(repr=False)
    stops: tuple[tuple[float, float], ...] = field(repr=False)


@dataclass(frozen=True)
class RunList:
    """The times hold if each product has its `opening_stock` at `start`; negative is backlog.

    A list that is simply the wheel on the calendar has no `outlook`.
    """

    start: datetime
    opening_stock: dict[str, float]
    activities: tuple[Activity, ...]
    outlook: Outlook | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self, dict_factory=_json_object)

    def to_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(HEADERS)
        for name, stock in self.opening_stock.items():
            # not a message
            row = ["", "", "Opening stock", name, "", self.start, "", "", stock, "", ""]
            writer.writerow(map(_csv_value, row))
        writer.writerows(map(_csv_value, asdict(item).values()) for item in self.activities)
        return text.getvalue()


def _json_object(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {
        name: value.isoformat() if isinstance(value, datetime) else value
        for name, value in fields
        if name not in ("stock_curve", "days", "stops")  # these serve the chart
    }


def _csv_value(value: object) -> object:
    if isinstance(value, float):
        return f"{round(value, 4) + 0.0:.15g}"
    # A spreadsheet would run such a name as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else value
