"""The one family of exceptions, and the faults that bad input is reported with."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

# Which input is meant: ("products", name, field), ("settings", field), ("calendar", field),
# ("setup_times" or "setup_costs", from, to) or ("changeovers", position, field).
Subject = tuple[str | int, ...]

_MOST_LINES, _PLACES_NAMED = 15, 5
_NAME_OR_FIGURE = re.compile(r'"[^"]*"|-?\d[\d.,e+-]*')


@dataclass(frozen=True)
class Cell:
    """A place in a workbook. Rows and columns count from 1."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        letters, column = "", self.column
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: its value and the remedy, and where it is if known."""

    text: str
    subject: Subject = ()
    cell: Cell | None = None

    @property
    def cause(self) -> object:
        """Equal for faults on one sheet that differ only in names and figures."""
        if self.subject[:1] == ("settings",):
            return self.subject, self.text
        return self.cell and self.cell.sheet, _NAME_OR_FIGURE.sub("", self.text)

    def located(self, cells: Mapping[Subject, Cell]) -> "Fault":
        return replace(self, cell=self.cell or cells.get(self.subject))

    def __str__(self) -> str:
        return f"{self.cell}: {self.text}" if self.cell else self.text


class ElspError(Exception):
    """Base of every error that elsp-xl raises on purpose. Its text is meant for the user."""


class InputError(ElspError):
    """The input cannot be used. `faults` lists everything found wrong with it."""

    def __init__(self, faults: str | Fault | Iterable[Fault]) -> None:
        if isinstance(faults, str):
            faults = Fault(faults)
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        """A line for each cause, and a screenful at most."""
        causes: dict[object, list[Fault]] = {}
        for fault in self.faults:
            causes.setdefault(fault.cause, []).append(fault)
        lines = [line for faults in causes.values() for line in _told(faults)]
        if len(lines) > _MOST_LINES:
            rest = len(lines) - _MOST_LINES + 1
            lines[_MOST_LINES - 1 :] = [
                f"There are {rest:,} more kinds of fault; mend these first."
            ]
        return "\n".join(lines)


def _told(faults: list[Fault]) -> list[str]:
    """Faults of one cause."""
    first, count = faults[0], len(faults)
    cells = list(dict.fromkeys(fault.cell.address for fault in faults if fault.cell))
    if len(cells) > 1:
        places = ", ".join(cells[:_PLACES_NAMED]) + "…" * (len(cells) > _PLACES_NAMED)
        return [f"{first} Cells with this fault: {len(cells):,} ({places})."]
    if count > _PLACES_NAMED:
        return [f"{first} Faults of this kind: {count:,}."]
    return [str(fault) for fault in faults]


class InfeasibleError(ElspError):
    """The input is well formed, but no plan that meets it exists or was found."""
