"""The units that a header names. One that differs from the expected is a fault, never a guess."""

import re

from elsp_xl.model.errors import Cell
from elsp_xl.model.names import fold
from elsp_xl.reading.region import Log

_TIME_UNITS = {
    "seconds": "seconds?|secs?|segundos?|seg",
    "minutes": "minutes?|minutos?|mins?",
    "hours": "hours?|hourly|horas?|hrs?",
    "shifts": "shifts?|turnos?",
    "days": "days?|daily|dias?|diari[oa]",
    "weeks": "weeks?|weekly|wkly|wks?|semanas?|semanal|sem",
    "fortnights": "fortnights?|quincenas?",
    "quarters": "quarters?|quarterly|trimestres?",
    "months": "months?|monthly|mo|mes|meses|mensual",
    "years": "years?|yearly|yrs?|annual|anos?|anual",
}
_LETTERS = {"s": "seconds", "h": "hours", "d": "days"}
_MEASURES = {"kg": "kg|kilos?", "t": "t|tons?|tonnes?|toneladas?", "l": "l|lit(re|er|ro)s?"}
_SCALED = re.compile(
    r"\b(thousands?|miles|millions?|millones|x ?1[.,]?000|000s?|k[$€]|[km] units?|cents?)(?!\w)"
)
_PLAIN_WORDS = re.compile(
    r"[^\W\d]{1,3}|units?|unidad(es)?|unid|pieces?|piezas?|money|working|calendar|optional|share|time|csij"
)


def time_units(text: str, letters: bool = False) -> set[str]:
    """The units of time in a text. A lone letter counts after a slash, or with `letters`."""
    # "Min lot" is no lot per minute.
    words = re.sub(r"^min\b\.? ?(?=\w)", "", fold(text)).replace("_", " ")
    found = {unit for unit, names in _TIME_UNITS.items() if re.search(rf"\b({names})\b", words)}
    before = r"[/(\[ ]" if letters else "/"
    return found | {_LETTERS[c] for c in re.findall(rf"{before} ?([shd])\b(?![/'])", words)}


def measures(text: str) -> set[str]:
    return {unit for unit, names in _MEASURES.items() if re.search(rf"\b({names})\b", fold(text))}


def check_time_unit(log: Log, cell: Cell, text: str, expected: str, remedy: str) -> None:
    named = time_units(text, letters=True) - ({"seconds"} if "second" not in expected else set())
    named |= time_units(text) & {"seconds"}
    if named and expected not in named:
        log.fault(cell, f'"{text}" is in {min(named)}, where {expected} are expected; {remedy}.')


def check_setup_unit(log: Log, cell: Cell, text: str, unit: str) -> None:
    remedy = "make this text and the Setup time unit on a Start sheet agree"
    check_time_unit(log, cell, text, unit, remedy)


def check_scale(log: Log, cell: Cell, text: str, percent_allowed: bool = False) -> None:
    if _SCALED.search(fold(text)) or ("%" in text and not percent_allowed):
        log.fault(cell, f'"{text}" is scaled; enter plain units or money, and correct this text.')


def check_quantity(log: Log, cell: Cell, text: str) -> None:
    if named := time_units(text):
        log.fault(cell, f'"{text}" is in {min(named)}; enter units, and correct this header.')


def note_unknown_unit(log: Log, cell: Cell, text: str) -> None:
    for bracketed in re.findall(r"[(\[](.*?)[)\]]", fold(text)):
        words = re.findall(r"[^\W_]+", bracketed)
        if not all(_PLAIN_WORDS.fullmatch(w) or time_units(w) or measures(w) for w in words):
            log.note(cell, f'"{bracketed}" is not understood; the figures are taken as they stand.')


def check_daily(log: Log, cell: Cell, text: str, rates_only: bool = False) -> None:
    """With `rates_only`, "per week" and "weekly" count, but "week 12" does not."""
    rates = " ".join(re.findall(r"(?:\bper |\bpor |/)\w+|\w+(?:ly|al)\b", fold(text)))
    if other := time_units(rates if rates_only else text) - {"days"}:
        log.fault(
            cell,
            f'"{text}" is in {min(other)}, but the model works in days; convert the figures '
            "and correct this text.",
        )


def unit_part(title: str) -> str:
    """The parts of a title that may state a unit: "Week 12" states none, "(weeks)" does."""
    parts = r"[(\[].*?[)\]]|\b(?:in|en|unit|units|unidad)\b:? \w+|\b(?:hours|horas|minut[eo]s)\b"
    return " ".join(re.findall(parts, title, re.IGNORECASE))
