"""What one cell holds: a number, perhaps typed as text, or a name."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, time, timedelta

from elsp_xl.model.checks import LARGEST, SMALLEST, is_amount, shown
from elsp_xl.model.errors import Cell
from elsp_xl.model.names import fold, name_of
from elsp_xl.reading.grid import ErrorValue, Merged, Shown, UnsavedFormula, Value
from elsp_xl.reading.region import Log

_CURRENCY = r" ?(?:(?:us|r)?[$€£¥]|usd|eur|clp|mxn|cop|ars|pen|gbp|s/)? ?"
_NUMBER = re.compile(
    rf"'?{_CURRENCY}([-+]?){_CURRENCY}([0-9.,' ’]*[0-9])(e[-+]?[0-9]+)?{_CURRENCY}"
)
_NOTHING = {"-", "--", "none", "n/a", "na", "no", "ninguno", "ninguna", "null"}
_FORBIDDEN = {"x", "×", "forbidden", "prohibido"}


def is_nothing(value: Value) -> bool:
    """Whether a cell that may stay empty is empty, or says so."""
    return value is None or (isinstance(value, str) and fold(value) in _NOTHING)


def is_forbidden(value: Value) -> bool:
    return isinstance(value, str) and fold(value) in _FORBIDDEN


def described(value: Value) -> str:
    """A cell's content in a message, with the cure where the kind of content is the trouble."""
    if isinstance(value, UnsavedFormula):
        return (
            f"the formula {value.formula} with no saved value (open the file in Excel and save it)"
        )
    if isinstance(value, Merged):
        return "merged with the cell above (unmerge them, and fill in each)"
    if isinstance(value, ErrorValue):
        return f"the error {value.text}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date | time | timedelta):
        return f"the date or time {str(value).removesuffix(' 00:00:00')} (check the cell's format)"
    return shown(value)


def as_name(value: Value) -> str | None:
    return name_of(value) if type(value) in (str, int, float, Shown) else None


def readings(text: str) -> dict[str, float]:
    """What the text means with each decimal separator that makes it a number."""
    match = _NUMBER.fullmatch(fold(text))
    if not match or any(unicodedata.category(character) == "No" for character in text):  # 4²
        return {}
    sign, digits, exponent = match.groups("")
    found = {}
    for decimal, thousands in (".", ","), (",", "."):
        whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{thousands}' ’][0-9]{{3}})+"
        parts = re.fullmatch(rf"({whole})(?:[{decimal}]([0-9]+))?", digits.strip())
        if parts and not (exponent and thousands in digits):
            integer, fraction = re.sub("[^0-9]", "", parts[1]), parts[2] or "0"
            found[decimal] = float(f"{sign}{integer or 0}.{fraction}{exponent}")
    return found


class Numbers:
    """Reads the numbers of one table. Its texts decide between 9,600 as 9.6 and as 9600."""

    def __init__(self, log: Log, values: Iterable[Value]) -> None:
        self._log = log
        texts = {value.removesuffix("%").strip() for value in values if isinstance(value, str)}
        self._readings = {text: readings(text) for text in texts}
        settled = {next(iter(found)) for found in self._readings.values() if len(found) == 1}
        self._decimal = settled.pop() if len(settled) == 1 else None

    def peek(self, value: Value) -> float | None:
        """The number in a cell, of any sign, or None; nothing is logged."""
        if isinstance(value, int | float) and not isinstance(value, bool):
            return float(value)
        found = self._readings.get(value, {}) if isinstance(value, str) else {}
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        return found.get(self._decimal or "")

    def amount(self, value: Value, cell: Cell, what: str, remedy: str) -> float | None:
        """A number of zero or more; otherwise a fault is logged."""
        number = self.peek(value)
        if is_amount(number):
            return number
        if number is not None:
            reach = f"lie between {SMALLEST:g} and {LARGEST:g}" if number > 0 else "not be negative"
            remedy = f"it must {reach}: {remedy}"
        elif isinstance(value, str) and (found := self._readings.get(value)):
            low, high = sorted(found.values())
            remedy = f"that may mean {low:g} or {high:g}: enter it as a number, not as text"
        self._log.fault(cell, f"{what} is {described(value)}; {remedy}.")
        return None


def as_number(value: Value) -> float | None:
    """The number in a cell that stands alone."""
    return Numbers(Log(), [value]).peek(value)
