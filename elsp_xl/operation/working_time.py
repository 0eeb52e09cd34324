"""Turns the model's working days into dates and times, and back."""

import math
from bisect import bisect_right
from datetime import datetime, timedelta

from elsp_xl.model.settings import Calendar

MOST_DAYS = 20_000

_DAY = timedelta(days=1)


class WorkingTime:
    """Each working day opens at the start's time of day, and may run past midnight."""

    def __init__(self, calendar: Calendar, start: datetime, hours_per_day: float) -> None:
        self._calendar, self.hours_per_day = calendar, hours_per_day
        # Whole, so that a moment rounded to the second stays on the edge of its day.
        self._seconds_per_day = max(round(hours_per_day * 3600), 1)
        self._openings: list[datetime] = []
        self._next = start

    def moment(self, working_days: float, *, ending: bool) -> datetime:
        """To the second. On the edge of a day, an end is at closing and a start at next opening."""
        days = round(working_days * self._seconds_per_day) / self._seconds_per_day
        day = max(math.ceil(days - 1e-9) - 1, 0) if ending else math.floor(days + 1e-9)
        while len(self._openings) <= day:
            self._pass_a_day()
        return self._openings[day] + timedelta(seconds=round((days - day) * self._seconds_per_day))

    def period(self, start: float, end: float) -> tuple[datetime, datetime]:
        begins = self.moment(start, ending=False)
        return begins, max(self.moment(end, ending=True), begins)

    def days_until(self, moment: datetime) -> float:
        """The working days from the start; none for an earlier moment, and MOST_DAYS at most."""
        while self._next <= moment and len(self._openings) < MOST_DAYS:
            self._pass_a_day()
        opened = bisect_right(self._openings, moment)
        if not opened:
            return 0.0
        into_the_day = (moment - self._openings[opened - 1]).total_seconds()
        return opened - 1 + min(into_the_day / self._seconds_per_day, 1.0)

    def _pass_a_day(self) -> None:
        works = self._next.weekday() in self._calendar.weekdays
        if works and self._next.date() not in self._calendar.holidays:
            self._openings.append(self._next)
        self._next += _DAY
