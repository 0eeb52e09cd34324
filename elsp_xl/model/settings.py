"""What a problem says beyond its products and changeovers: the settings and the calendar."""

from dataclasses import dataclass
from datetime import date, datetime

from elsp_xl.model.checks import Checks, is_amount
from xlsm_template.languages import LANGUAGES

MODELS = ("paper", "balanced")
METHODS = ("auto", "wagner-davis", "exhaustive")
SETUP_TIME_UNITS = ("days", "hours", "minutes")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
# A clean comes early to meet a changeover, so plans leave room for one at this share of its
# interval.
CLEAN_EARLINESS = 0.75


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to plan. No `cycle_time` (working days) leaves the cycle free.

    No `max_lots` or `time_limit` (seconds) leaves it to the search. `sequence` is the planner's
    own, as typed. `setup_hourly_rate` is money per hour of changeover, on top of the typed costs.
    `days_per_year` counts working days. Repair and clean times are working hours;
    `clean_interval` is the most of them from the end of one clean to the start of the next.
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
    days_per_year: float | None = None
    current_product: str | None = None
    uptime: float | None = None
    mean_repair_time: float | None = None
    fill_rate: float | None = None
    clean_time: float | None = None
    clean_interval: float | None = None
    hours_since_clean: float | None = None
    language: str | None = None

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
        checks.amount("days_per_year", "the working days in a year", zero=False)
        checks.name("current_product")
        checks.share("uptime", whole=True)
        checks.amount("mean_repair_time", "hours")
        checks.share("fill_rate", whole=False)
        checks.amount("clean_time", "hours")
        checks.amount("clean_interval", "hours", zero=False)
        checks.amount("hours_since_clean", "hours")
        if self.language is not None:
            checks.choice("language", LANGUAGES)
        self._check_together(checks)
        checks.raise_faults()

    def _check_together(self, checks: Checks) -> None:
        if self.hours_per_day is None:
            in_hours = self.setup_hourly_rate or self.mean_repair_time or self.clean_time
            if self.setup_time_unit in ("hours", "minutes") or in_hours:
                checks.fault("hours_per_day", "enter it, so that hours can be turned into days")
        elif is_amount(self.hours_per_day) and self.hours_per_day > 24:
            checks.fault("hours_per_day", "enter at most 24")
        if is_amount(self.days_per_year) and (self.days_per_year or 0) > 366:
            checks.fault("days_per_year", "enter at most 366")
        if self.clean_time and self.clean_interval is None:
            checks.fault("clean_interval", "enter the most working hours between two cleans")
        if self.clean_interval and self.clean_time is None:
            checks.fault("clean_time", "enter the hours that the regular clean takes")

    @property
    def clean_share(self) -> float:
        """The share of all working time that plans keep free for the regular clean."""
        if not self.clean_time or not self.clean_interval:
            return 0.0
        return self.clean_time / (self.clean_time + CLEAN_EARLINESS * self.clean_interval)

    @property
    def setup_units_per_day(self) -> float:
        hours = self.hours_per_day or 24.0
        return {"days": 1.0, "hours": hours, "minutes": 60 * hours}[self.setup_time_unit]


@dataclass(frozen=True)
class Stop:
    """Planned downtime, from `start` up to `end`. Demand goes on meanwhile."""

    start: datetime
    end: datetime
    reason: str | None = None

    def __post_init__(self) -> None:
        checks = Checks(self, ("stops",), "{field} of a stop is {value}; {remedy}.")
        for field, moment in ("start", self.start), ("end", self.end):
            if not isinstance(moment, datetime) or moment.tzinfo:
                checks.fault(field, "enter a local date and time, such as 2027-01-04 06:00")
        if not checks.faults and self.end <= self.start:
            checks.fault("end", f"it must be after the start, {self.start:%Y-%m-%d %H:%M}")
        checks.name("reason")
        checks.raise_faults()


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
    stops: tuple[Stop, ...] = ()

    def __post_init__(self) -> None:
        checks = Checks(self, ("calendar",))
        if self.start is not None and not isinstance(self.start, datetime):
            checks.fault("start", "enter a date and time, such as 2027-01-04 06:00")
        if not self.weekdays or any(day not in range(7) for day in self.weekdays):
            checks.fault("weekdays", f"name one or more of {', '.join(WEEKDAYS)}")
        if any(type(day) is not date for day in self.holidays):
            checks.fault("holidays", "enter dates, such as 2027-01-06")
        if not all(isinstance(stop, Stop) for stop in self.stops):
            checks.fault("stops", "give each a start and an end")
        checks.whole("cycles", 1, optional=False)
        checks.raise_faults()
        object.__setattr__(self, "weekdays", tuple(sorted(set(self.weekdays))))
        object.__setattr__(self, "holidays", tuple(sorted(set(self.holidays))))
        object.__setattr__(self, "stops", tuple(self.stops))

    @property
    def share_worked(self) -> float:
        return len(self.weekdays) / 7
