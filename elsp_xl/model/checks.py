"""Collects what is wrong with the fields of one input, so that all faults are told at once."""

import math
from collections.abc import Collection
from dataclasses import replace
from numbers import Real

import numpy as np

from elsp_xl.language.forms import written
from elsp_xl.language.messages import marked, tr, tr_as
from elsp_xl.model.errors import Fault, InputError, Subject
from elsp_xl.model.labels import LABELS, choice_name, label_in_text
from elsp_xl.model.loose import as_code, is_missing
from elsp_xl.model.names import fold, tidy

# Far beyond any plant, and small enough that products of inputs neither overflow nor vanish.
LARGEST, SMALLEST = 1e15, 1e-15
LONGEST_NAME = 200


def is_amount(value: object) -> bool:
    """Whether `value` is zero or a positive number that the engine can compute with."""
    if isinstance(value, bool) or not isinstance(value, (float, int, Real)):  # Real is slow
        return False
    return value == 0 or SMALLEST <= value <= LARGEST  # type: ignore[operator]


def is_balance(value: object) -> bool:
    """It may be negative, or as near zero as a formula such as =0.3-0.1-0.2 leaves it."""
    return isinstance(value, Real) and not isinstance(value, bool) and abs(value) <= LARGEST  # type: ignore[operator]


def shown(value: object) -> str:
    """A value as an error message quotes it."""
    if value is None:
        return tr_as("a value", "empty")
    if isinstance(value, float) and math.isfinite(value):
        return written(value, ".12g")
    if isinstance(value, tuple | list):
        return ", ".join(map(shown, value)) or shown(None)
    return f'"{tidy(value)[:LONGEST_NAME]}"' if isinstance(value, str) else str(value)


def figure(value: float) -> str:
    """A computed figure in a sentence: three significant digits, or whole when larger."""
    return written(value, ",.0f" if abs(value) >= 100 else ".3g")


def money(amount: float) -> str:
    return written(amount, "z,.2f" if abs(amount) >= 1 or round(amount, 2) == amount else ".4g")


def to_type(value: float) -> str:
    """A figure for the user to type back. A point between thousands could be read as decimal."""
    return written(value, ",.10g" if written(0.5) == "0.5" else ".10g")


def as_share(level: float) -> float:
    """A share typed as 0.95 or as 95. One between 1 and 10 is left to be refused."""
    return level / 100 if 10 <= level <= 100 else level


class Checks:
    """Checks the fields of `owner`.

    Each `message` is marked, and may use the blanks {label}, {value} and {name}, the owner's.
    """

    def __init__(self, owner: object, subject: Subject) -> None:
        self.owner, self.subject = owner, subject
        self.faults: list[Fault] = []
        for field, value in vars(owner).items():
            if value is not None and type(value) not in (str, tuple) and is_missing(value):
                object.__setattr__(owner, field, None)

    def fault(self, field: str, message: str, **blanks: object) -> None:
        blanks["label"] = label_in_text(field) if field in LABELS else field
        text = tr(message, name=self.subject[-1], value=shown(getattr(self.owner, field)), **blanks)
        self.faults.append(Fault(text, (*self.subject, field)))

    def amount(self, field: str, message: str, *, zero: bool = True, optional: bool = True) -> None:
        value = getattr(self.owner, field)
        if value is None and optional:
            return
        if is_amount(value) and (zero or value > 0):
            object.__setattr__(self.owner, field, float(value))
            return
        self.fault(field, message)
        if isinstance(value, int | float) and not isinstance(value, bool) and value > 0:
            size = tr("It must be between {least:g} and {most:g}.", least=SMALLEST, most=LARGEST)
            self.faults[-1] = replace(self.faults[-1], text=f"{self.faults[-1].text} {size}")

    def signed(self, field: str, message: str) -> None:
        value = getattr(self.owner, field)
        if is_balance(value):
            object.__setattr__(self.owner, field, float(value) if is_amount(abs(value)) else 0.0)
        elif value is not None:
            self.fault(field, message)

    def name(self, field: str, message: str, *, optional: bool = True) -> None:
        """The message has the blank {most} too, for the longest name."""
        value = as_code(getattr(self.owner, field))
        if isinstance(value, str) and 0 < len(tidy(value)) <= LONGEST_NAME:
            object.__setattr__(self.owner, field, tidy(value))
        elif value is not None or not optional:
            self.fault(field, message, most=LONGEST_NAME)

    def whole(self, field: str, least: int, *, optional: bool = True) -> None:
        value = getattr(self.owner, field)
        if value is None and optional:
            return
        if is_amount(value) and value >= least and value == int(value):
            object.__setattr__(self.owner, field, int(value))
        else:
            message = marked("{label} is {value}; enter a whole number, {least} or more.")
            self.fault(field, message, least=least)

    def choice(self, field: str, choices: Collection[str]) -> None:
        value = getattr(self.owner, field)
        if isinstance(value, str) and fold(value) in choices:
            object.__setattr__(self.owner, field, fold(value))
        else:
            message = marked("{label} is {value}; choose one of {choices}.")
            self.fault(field, message, choices=", ".join(map(choice_name, choices)))

    def flag(self, field: str) -> None:
        value = getattr(self.owner, field)
        if isinstance(value, bool | np.bool_):
            object.__setattr__(self.owner, field, bool(value))
        elif value is not None:
            self.fault(field, marked("{value} is neither yes nor no; enter one of the two."))

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)
