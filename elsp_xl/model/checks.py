"""Collects what is wrong with the fields of one input, so that all faults are told at once."""

import math
from collections.abc import Collection
from numbers import Real

from elsp_xl.model.errors import Fault, InputError, Subject
from elsp_xl.model.names import fold, tidy

# Far beyond any plant, and small enough that products of inputs neither overflow nor vanish.
LARGEST, SMALLEST = 1e15, 1e-15
_LONGEST_NAME = 200

# What a message calls each field. The others are called by their own name, which is one word.
# fmt: off
_CALLED = {
    "production_rate": "production rate", "demand_rate": "demand rate",
    "holding_cost": "holding cost", "backlog_cost": "backlog cost", "unit_cost": "unit cost",
    "service_level": "service level", "fill_rate": "fill rate", "min_lot": "min lot",
    "max_lot": "max lot", "max_stock": "max stock", "shelf_life": "shelf life",
    "safety_stock": "safety stock", "demand_std_dev": "demand std dev",
    "lot_multiple": "lot multiple", "cycle_time": "cycle time", "max_lots": "max lots",
    "time_limit": "time limit", "setup_time_unit": "setup time unit",
    "hours_per_day": "hours per day", "setup_hourly_rate": "setup hourly rate",
    "days_per_year": "working days per year", "current_product": "on the machine",
    "mean_repair_time": "mean repair time", "clean_time": "clean time",
    "clean_interval": "clean every", "hours_since_clean": "hours since clean",
    "weekdays": "working days",
}
# fmt: on


def is_amount(value: object) -> bool:
    """Whether `value` is zero or a positive number that the engine can compute with."""
    if isinstance(value, bool) or not isinstance(value, Real | int):
        return False
    return value == 0 or SMALLEST <= value <= LARGEST  # type: ignore[operator]


def shown(value: object) -> str:
    """A value as an error message quotes it."""
    if value is None:
        return "empty"
    if isinstance(value, float) and math.isfinite(value):
        return f"{value:.12g}"
    return f'"{tidy(value)[:_LONGEST_NAME]}"' if isinstance(value, str) else str(value)


def figure(value: float) -> str:
    """A computed figure in a sentence: three significant digits, or whole when larger."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def as_share(level: float) -> float:
    """A share typed as 0.95 or as 95. One between 1 and 10 is left to be refused."""
    return level / 100 if 10 <= level <= 100 else level


class Checks:
    """Checks the fields of `owner`. `sentence` is the form of each message about them."""

    def __init__(
        self, owner: object, subject: Subject, sentence: str = "{field} is {value}; {remedy}."
    ) -> None:
        self.owner, self.subject, self._sentence = owner, subject, sentence
        self.faults: list[Fault] = []

    def fault(self, field: str, remedy: str) -> None:
        value = shown(getattr(self.owner, field))
        called, whose = _CALLED.get(field, field), self.subject[-1]
        text = self._sentence.format(field=called, whose=whose, value=value, remedy=remedy)
        self.faults.append(Fault(text, (*self.subject, field)))

    def amount(self, field: str, unit: str, *, zero: bool = True, optional: bool = True) -> None:
        value = getattr(self.owner, field)
        if value is None and optional:
            return
        if is_amount(value) and (zero or value > 0):
            object.__setattr__(self.owner, field, float(value))
        elif isinstance(value, int | float) and not isinstance(value, bool) and value > 0:
            self.fault(field, f"enter {unit}, between {SMALLEST:g} and {LARGEST:g}")
        else:
            remedy = f"enter {unit}, zero or more" if zero else f"enter {unit}, above zero"
            self.fault(field, remedy)

    def share(self, field: str, *, whole: bool) -> None:
        """Above 0 and below 1; with `whole`, 1 too."""
        value = getattr(self.owner, field)
        if is_amount(value) and (0 < value < 1 or (whole and value == 1)):
            object.__setattr__(self.owner, field, float(value))
        elif value is not None and whole:
            self.fault(field, "enter a share up to 100%, such as 0.93")
        elif value is not None:
            self.fault(field, "enter a share below 100%, such as 0.98")

    def signed(self, field: str, unit: str) -> None:
        value = getattr(self.owner, field)
        if isinstance(value, Real) and not isinstance(value, bool) and is_amount(abs(value)):
            object.__setattr__(self.owner, field, float(value))
        elif value is not None:
            self.fault(field, f"enter {unit}")

    def whole(self, field: str, least: int, *, optional: bool = True) -> None:
        value = getattr(self.owner, field)
        if value is None and optional:
            return
        if is_amount(value) and value >= least and value == int(value):
            object.__setattr__(self.owner, field, int(value))
        else:
            self.fault(field, f"enter a whole number, {least} or more")

    def name(self, field: str, *, optional: bool = True) -> None:
        value = getattr(self.owner, field)
        if isinstance(value, str) and 0 < len(tidy(value)) <= _LONGEST_NAME:
            object.__setattr__(self.owner, field, tidy(value))
        elif value is not None or not optional:
            self.fault(field, f"enter text of 1 to {_LONGEST_NAME} characters")

    def choice(self, field: str, choices: Collection[str]) -> None:
        value = getattr(self.owner, field)
        if isinstance(value, str) and fold(value) in choices:
            object.__setattr__(self.owner, field, fold(value))
        else:
            self.fault(field, f"choose one of {', '.join(choices)}")

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)
