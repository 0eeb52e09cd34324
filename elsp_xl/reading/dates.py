"""Dates, times of day and weekdays, as cells hold them. Each gives None for what it cannot read."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from elsp_xl.model.names import fold
from elsp_xl.reading.grid import Value

_DAY_NAMES = (
    "monday lunes",
    "tuesday martes",
    "wednesday miercoles",
    "thursday jueves",
    "friday viernes",
    "saturday sabado",
    "sunday domingo",
)
# An earlier date is a plain number, such as 6 or 2027, in a cell with a date's format.
_EARLIEST_YEAR = 1990
_DAY_FIRST_OR_NOT = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})")


def as_moment(value: Value) -> datetime | None:
    """Text such as 01/02/2027 has two readings, and so none."""
    if isinstance(value, date) and value.year < _EARLIEST_YEAR:
        return None
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, str):
        with suppress(ValueError):
            if match := _DAY_FIRST_OR_NOT.fullmatch(value):
                month, day = sorted(map(int, match.groups()[:2]))
                return datetime(int(match[3]), month, day) if day > 12 or day == month else None
            return datetime.fromisoformat(value.replace("/", "-")).replace(tzinfo=None)
    return None


def as_time_of_day(value: Value) -> time | None:
    if isinstance(value, datetime):
        return value.time() if value.year >= _EARLIEST_YEAR else None
    if isinstance(value, timedelta):
        value = value / timedelta(days=1)
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1:
        return (datetime.min + timedelta(seconds=round(value * 86400))).time()
    if isinstance(value, str) and ":" in value:
        with suppress(ValueError):
            return time.fromisoformat(value.zfill(5)).replace(tzinfo=None)
    return value if isinstance(value, time) else None


def as_weekdays(value: Value) -> tuple[int, ...] | None:
    """From text such as "Mon-Fri", "lunes a sábado" or "Mon, Wed, Fri"."""
    text = re.sub(r" ?(-| to | a ) ?", "-", fold(str(value)))
    days: list[int] = []
    for part in re.split(r"(?:[,;. ]|\band\b|\by\b)+", text.strip(" .,;")):
        ends = [_weekday(word) for word in part.split("-")]
        if len(ends) > 2 or ends[0] is None or ends[-1] is None:
            return None
        days += [(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)]
    return tuple(days)


def _weekday(word: str) -> int | None:
    for day, names in enumerate(_DAY_NAMES):
        if len(word) >= 3 and any(name.startswith(word) for name in names.split()):
            return day
    return None
