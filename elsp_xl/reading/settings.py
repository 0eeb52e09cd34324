"""Reads the settings, each a label with its value in the next cell, and the calendar."""

import re
from collections.abc import Callable
from datetime import date, datetime
from typing import Any, TypeVar

from elsp_xl.model.errors import Cell, InputError
from elsp_xl.model.names import fold, nearest
from elsp_xl.model.settings import Calendar, Settings
from elsp_xl.reading import units
from elsp_xl.reading.dates import as_moment, as_time_of_day, as_weekdays
from elsp_xl.reading.grid import Area, Value
from elsp_xl.reading.json_problem import newer_format_text
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.values import Numbers, as_name, described, is_nothing
from elsp_xl.reading.vocabulary import SETTINGS
from xlsm_template import FORMAT_VERSION

Parsed = TypeVar("Parsed")

_NUMBERS = {
    "cycle_time": "enter days, or leave it empty for a free cycle",
    "max_lots": "enter a whole number",
    "time_limit": "enter seconds",
    "seed": "enter a whole number",
    "iterations": "enter a whole number",
    "hours_per_day": "enter the working hours per day",
    "setup_hourly_rate": "enter money per hour",
}
_UNITS = {"cycle_time": "days", "time_limit": "seconds", "setup_hourly_rate": "hours"}
_CHOICES = {"articulo": "paper", "balanceado": "balanced", "exhaustivo": "exhaustive"}
_DATE = "enter a date, such as 2027-01-04"


def find_labels(region: Region) -> dict[str, list[tuple[int, int]]]:
    found: dict[str, list[tuple[int, int]]] = {}
    for row, column, value in region:
        is_value = any((row, column - 1) in places for places in found.values())
        if not is_value and not _is_sentence(value) and (meaning := SETTINGS.meaning(value)):
            found.setdefault(meaning, []).append((row, column))
    return found


def _is_sentence(value: Value) -> bool:
    return isinstance(value, str) and value.endswith(".") and len(value.split()) > 3


def _is_hint(text: str) -> bool:
    return text.endswith(".") or len(text.split()) > 4


def _value_of(region: Region, key: str, row: int, column: int) -> tuple[int, Value] | None:
    """A label's value and its column: in the next cell, after a colon, or past an empty cell."""
    if (value := region.value(row, column + 1)) is not None:
        return column + 1, value
    if rest := str(region.value(row, column)).partition(":")[2].strip():
        return column, rest
    for further in column + 2, column + 3:
        value = region.value(row, further)
        if isinstance(value, str):
            is_unit = key != "setup_time_unit" and units.time_units(value)
            if is_unit or _is_hint(value) or SETTINGS.meaning(value):
                return None
        if value is not None:
            return further, value
    return None


class SettingsReader:
    def __init__(self, region: Region, log: Log) -> None:
        self._region, self._log = region, log
        self._values: dict[str, Value] = {}
        self._cells: dict[str, Cell] = {}
        labels = find_labels(region)
        for key, places in labels.items():
            filled = [
                (place, found) for place in places if (found := _value_of(region, key, *place))
            ]
            (row, column), found = filled[0] if filled else (places[0], None)
            value_column, self._values[key] = found or (column + 1, None)
            self._cells[key] = cell = region.cell(row, value_column)
            log.cells["settings", key] = log.cells["calendar", key] = cell
            if key == "status":
                continue
            log.watched.append((region.sheet, Area(row, value_column, row, value_column)))
            if len(filled) > 1:
                log.fault(region.cell(*filled[1][0]), f"this setting is also in {cell}; keep one.")
            for beside in (column, value_column + 1) if key in _UNITS else ():
                if isinstance(text := region.value(row, beside), str) and not _is_hint(text):
                    remedy = "convert the figure and correct this text"
                    units.check_time_unit(log, region.cell(row, beside), text, _UNITS[key], remedy)
        self._numbers = Numbers(log, (self._values.get(key) for key in (*_NUMBERS, "cycles")))
        self._labels = {place for places in labels.values() for place in places}

    @property
    def found_any(self) -> bool:
        return bool(self._labels)

    def refuse_newer_format(self) -> None:
        version = self._values.get("format_version")
        if version is not None and str(as_name(version)) not in map(
            str, range(1, FORMAT_VERSION + 1)
        ):
            self._log.fault(self._cells["format_version"], newer_format_text(version))
            raise InputError(self._log.faults[-1])

    def settings(self) -> Settings | None:
        given: dict[str, Any] = {key: self._number(key, remedy) for key, remedy in _NUMBERS.items()}
        for key in "model", "method":
            given[key] = self._parsed(key, _as_choice, "choose from the list")
        given["setup_time_unit"] = self._parsed("setup_time_unit", _as_unit, "choose from the list")
        given["sequence"] = self._parsed(
            "sequence", as_name, "format the cell as text and retype it"
        )
        return self._checked(Settings, given)

    def calendar(self, holidays: Region | None) -> Calendar | None:
        start = self._parsed("start", as_moment, _DATE)
        opening = self._parsed("start_time", as_time_of_day, "enter a time of day, such as 06:00")
        given = {
            "start": datetime.combine(start, opening) if start and opening is not None else start,
            "weekdays": self._parsed("weekdays", as_weekdays, "enter days such as Mon-Fri"),
            "cycles": self._number("cycles", "enter a whole number"),
            "holidays": holidays and self._holidays(holidays),
        }
        return self._checked(Calendar, given) if start or given["weekdays"] else None

    def _checked(self, kind: Callable[..., Parsed], given: dict[str, Any]) -> Parsed | None:
        try:
            return kind(**{key: value for key, value in given.items() if value is not None})
        except InputError as error:
            self._log.add_new(error.faults)
            return None

    def _number(self, key: str, remedy: str) -> float | None:
        value = self._values.get(key)
        if is_nothing(value) or (key == "cycle_time" and fold(str(value)) in ("free", "libre")):
            return None
        return self._numbers.amount(value, self._cells[key], key.replace("_", " "), remedy)

    def _parsed(
        self, key: str, parse: Callable[[Value], Parsed | None], remedy: str
    ) -> Parsed | None:
        value = self._values.get(key)
        if is_nothing(value):
            return None
        if (parsed := parse(value)) is None:
            text = f"{key.replace('_', ' ')} is {described(value)}; {remedy}."
            self._log.fault(self._cells[key], text)
        return parsed

    def _holidays(self, region: Region) -> tuple[date, ...]:
        """The dates are in the column of the first cell that looks like one."""
        dated = ((r, c) for r, c, v in region if not isinstance(v, str) or re.match(r"\d+[-/.]", v))
        top, column = next(dated, (max(region.rows, default=0) + 1, 1))
        self._log.watched.append((region.sheet, Area(top, column, top + 400, column)))
        days = []
        for row in (row for row in region.rows if row >= top and column in region.rows[row]):
            if moment := as_moment(value := region.value(row, column)):
                days.append(moment.date())
            else:
                self._log.fault(
                    region.cell(row, column), f"holiday is {described(value)}; {_DATE}."
                )
        for row, other, value in region:
            if other != column and isinstance(value, date):
                self._log.note(region.cell(row, other), "this date is not used; list each holiday.")
        return tuple(days)

    def note_unknown(self) -> None:
        """A misspelt label would otherwise leave its setting at the default unseen."""
        for row, column, label in self._region:
            value = self._region.value(row, column + 1)
            first_in_row = column == min(self._region.rows[row])
            if first_in_row and isinstance(label, int | float):
                self._log.note(
                    self._region.cell(row, column), "this figure has no label to its left."
                )
            if first_in_row and isinstance(label, str) and value is not None:
                close = nearest(label, SETTINGS.spellings(), cutoff=0.75)
                if (row, column) not in self._labels and (close or not isinstance(value, str)):
                    hint = f' Did you mean "{close}"?' if close else ""
                    text = f'"{label}" is no setting, and is not used.{hint}'
                    self._log.note(self._region.cell(row, column), text)


def _as_choice(value: Value) -> str | None:
    word = re.sub(r"[ _&-]+", "-", fold(as_name(value) or ""))
    return _CHOICES.get(word, word) or None


def _as_unit(value: Value) -> str | None:
    named = units.time_units(f"({value})", letters=True)
    return named.pop() if len(named) == 1 else as_name(value)
