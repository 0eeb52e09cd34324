"""What a problem says beyond its products and changeovers: the settings and the calendar."""

from dataclasses import dataclass
from datetime import date, datetime

from elsp_xl.model.checks import Checks, is_amount

MODELS = ("paper", "balanced")
METHODS = ("auto", "wagner-davis", "exhaustive")
SETUP_TIME_UNITS = ("days", "hours", "minutes")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to plan. No `cycle_time` (working days) leaves the cycle free.

    No `max_lots` means the method's default, and no `time_limit` (seconds) means 10, or none
    where `iterations` is given. `sequence` is the planner's own, as typed. `setup_hourly_rate`
    is money per hour of changeover, on top of the typed costs.
    """

    cycle_time: float | None = None
    max_lots: int | None = None
    model: str = "paper"
    method: str = "auto"
    time_limit: float | None = None
    seed: int = 1
    iterations: int | None = None
    sequence: str | None = None
    setup_time_unit: str = "days"
    hours_per_day: float | None = None
    setup_hourly_rate: float | None = None

    def __post_init__(self) -> None:
        checks = Checks(self, ("settings",))
        checks.amount("cycle_time", "days (or nothing, for a free cycle)", zero=False)
        checks.whole("max_lots", 1)
        checks.choice("model", MODELS)
        checks.choice("method", METHODS)
        checks.amount("time_limit", "seconds", zero=False)
        checks.whole("seed", 0, optional=False)
        checks.whole("iterations", 1)
        if self.sequence is not None and not isinstance(self.sequence, str):
            checks.fault("sequence", "enter it as text, such as A-C-A-C-B")
        checks.choice("setup_time_unit", SETUP_TIME_UNITS)
        checks.amount("hours_per_day", "the working hours per day", zero=False)
        checks.amount("setup_hourly_rate", "money per hour")
        if self.hours_per_day is None:
            if self.setup_time_unit in ("hours", "minutes") or self.setup_hourly_rate:
                checks.fault("hours_per_day", "enter it, so that hours can be turned into days")
        elif is_amount(self.hours_per_day) and self.hours_per_day > 24:
            checks.fault("hours_per_day", "enter at most 24")
        checks.raise_faults()

    @property
    def setup_units_per_day(self) -> float:
        hours = self.hours_per_day or 24.0
        return {"days": 1.0, "hours": hours, "minutes": 60 * hours}[self.setup_time_unit]


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """When the plant works. `weekdays` count from Monday, 0.

    The run list begins at `start` and covers `cycles` cycles. Each working day opens at the time
    of day of `start` and lasts `Settings.hours_per_day`.
    """

    start: datetime | None = None
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4)
    holidays: tuple[date, ...] = ()
    cycles: int = 1

    def __post_init__(self) -> None:
        checks = Checks(self, ("calendar",))
        if self.start is not None and not isinstance(self.start, datetime):
            checks.fault("start", "enter a date and time, such as 2027-01-04 06:00")
        if not self.weekdays or any(day not in range(7) for day in self.weekdays):
            checks.fault("weekdays", f"name one or more of {', '.join(WEEKDAYS)}")
        if any(type(day) is not date for day in self.holidays):
            checks.fault("holidays", "enter dates, such as 2027-01-06")
        checks.whole("cycles", 1, optional=False)
        checks.raise_faults()
        object.__setattr__(self, "weekdays", tuple(sorted(set(self.weekdays))))
        object.__setattr__(self, "holidays", tuple(sorted(set(self.holidays))))

    @property
    def share_worked(self) -> float:
        return len(self.weekdays) / 7
