"""Turns the model's working days into dates and times."""

import math
from datetime import datetime, timedelta

from elsp_xl.model.settings import Calendar

_DAY = timedelta(days=1)


class WorkingTime:
    """Each working day opens at the start's time of day, and may run past midnight."""

    def __init__(self, calendar: Calendar, start: datetime, hours_per_day: float) -> None:
        self._calendar, self._seconds_per_day = calendar, hours_per_day * 3600
        self._openings: list[datetime] = []
        self._next = start

    def moment(self, working_days: float, *, ending: bool) -> datetime:
        """To the second. On the edge of a day, an end is at closing and a start at next opening."""
        days = round(working_days * self._seconds_per_day) / self._seconds_per_day
        day = max(math.ceil(days - 1e-9) - 1, 0) if ending else math.floor(days + 1e-9)
        while len(self._openings) <= day:
            works = self._next.weekday() in self._calendar.weekdays
            if works and self._next.date() not in self._calendar.holidays:
                self._openings.append(self._next)
            self._next += _DAY
        return self._openings[day] + timedelta(seconds=round((days - day) * self._seconds_per_day))
