"""Reads the figures of one input, be it a column, a matrix or a setting, in the model's unit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from elsp_xl.model.checks import LARGEST, SMALLEST, as_share, is_amount
from elsp_xl.model.errors import Cell, Fault
from elsp_xl.model.names import listed
from elsp_xl.reading.conversion import Factor, Lacking, Scales
from elsp_xl.reading.grid import CLOCK, Shown, Value
from elsp_xl.reading.kinds import COST_RATES, MODEL_UNITS, Kind, suits
from elsp_xl.reading.log import Log, Origin
from elsp_xl.reading.unit_names import unit_name
from elsp_xl.reading.units import ANY_MONEY, Unit, unit_in
from elsp_xl.reading.values import Numbers, as_seen, described, readings
from elsp_xl.reading.vocabulary import Term

_LACKING = {
    "hours_per_day": 'to convert {headers}, enter "Hours per day" among the settings.',
    "shifts_per_day": 'to convert {headers}, enter "Shifts per day" among the settings.',
    "days_per_year": 'to convert {headers}, enter "Working days per year" among the settings.',
    "unit_cost": '{headers} is a percentage, so each product needs a "Unit cost"; add that '
    "column, or enter money per unit per day.",
    "measure": "{headers} is not counted as the demand is; use one unit throughout.",
}


@dataclass(frozen=True)
class Heading:
    """The text that names an input, the unit that it states, and the cells of its figures."""

    term: Term
    unit: Unit
    cell: Cell
    text: str
    source: str


class Figures:
    def __init__(self, heading: Heading, numbers: Numbers, scales: Scales, log: Log) -> None:
        self.heading, self._numbers, self._scales, self._log = heading, numbers, scales, log
        self._kind = heading.term.kind
        self._told: set[object] = set()
        self._usual: Factor | None = None  # of a bare number, which a matrix has by the thousand
        self._suits = suits(heading.unit, self._kind)
        if not self._suits:
            log.fault(
                heading.cell,
                f'"{heading.text}" states no unit that {heading.term.label} can have; enter '
                f"{self._wanted}, and correct this text.",
            )
        self._note_unit(heading.unit, heading.cell, heading.text)

    def read(
        self,
        value: Value,
        cell: Cell,
        what: str,
        product: Mapping[str, float | None] | None = None,
        *,
        whose: str = "",
        remedy: str = "",
    ) -> float | None:
        """None if the cell gives no figure; the log then has the reason."""
        if self._usual is not None and type(value) is float and is_amount(value):
            return self._usual.applied_to(value)
        number = self._numbers.peek(value)
        may_be_negative = self.heading.term.key == "stock"
        if number is None or not is_amount(abs(number) if may_be_negative else number):
            remedy = _remedy(value, number, remedy or self._plain_remedy)
            self._log.fault(cell, f"{what} is {described(value)}; {remedy}.")
            return None
        number, unit = self._with_unit(number, cell)
        if self._suits and not suits(unit, self._kind):
            self._log.fault(cell, f"{what} is {described(value)}; enter {self._wanted}.")
            return None
        factor = self.factor(unit, product or {})
        if factor is None:
            self._log.unread.add(cell)
            return None
        # A pace of 0 gives a rate of 0, which the product then refuses.
        figure = factor.applied_to(1 / number if unit.is_pace and number else number)
        if self._numbers.is_guessed(value) and self._is_first("guess"):
            text = f'"{value}" is read as {number:g}, by the decimal mark that suits its file.'
            self._log.note(cell, text)
        if figure and self._is_first((unit, isinstance(value, Shown))):
            self._record(value, unit, factor, figure, whose)
            if type(value) is float and self._kind in (Kind.SETUP_TIME, Kind.MONEY):
                self._usual = factor
        return figure

    def factor(self, unit: Unit, product: Mapping[str, float | None]) -> Factor | None:
        if not self._suits:
            return None
        try:
            return self._scales.factor(unit, self._kind, product)
        except Lacking as lacking:
            self._log.lacking[lacking.key][self.heading.cell] = self.heading.text
            if lacking.key == "unit_cost":  # whatever else it needs is told in the same round
                self.factor(unit, {lacking.key: 1.0})
            return None

    @property
    def _wanted(self) -> str:
        return MODEL_UNITS.get(self._kind, f"{self._scales.setup_unit}s") or "a number"

    @property
    def _plain_remedy(self) -> str:
        if self._kind is Kind.SHARE:
            return "enter a share such as 0.95 or 95%"
        return f"enter {self._wanted if self.heading.unit.is_plain else 'a number'}"

    def _with_unit(self, number: float, cell: Cell) -> tuple[float, Unit]:
        """A cell's own unit comes before its header's."""
        unit, own = replace(self.heading.unit, unknown=()), Unit()
        if isinstance(number, Shown) and number.unit == CLOCK:
            # To the millisecond, since a day has no exact 24th part.
            hours = round(number * 86400, 3) / 3600
            if hours >= 24 and self._kind is Kind.SETUP_TIME and self._is_first("long"):
                text = f"this time is {hours:g} hours; to type a plain number, clear its format."
                self._log.note(cell, text)
            return hours, Unit(time="hour")
        is_share = isinstance(number, Shown) and number.unit.startswith("%")
        if isinstance(number, Shown):
            own = unit_in(number.unit)
            self._note_unit(own, cell, as_seen(number))
            if own.percent and unit.money and unit.is_plain:
                unit = Unit()  # "money/unit/day" is the template's; 25% is not a day's
            unit = replace(own, unknown=()).over(unit)
        if self._kind is Kind.SHARE:
            return float(number) if is_share and number <= 1 else as_share(number), unit
        if self._kind is Kind.COST_SHARE and not unit.money:
            unit = replace(unit, percent=True)
        if self._kind in COST_RATES and unit.percent and not is_share:
            number = self._as_share(number, unit, cell, is_percent=own.percent)
        return float(number), unit

    def _as_share(self, number: float, unit: Unit, cell: Cell, is_percent: bool) -> float:
        """Nobody holds stock at 0.25% a year, so that is 25%."""
        is_yearly = unit.time in (None, "year")
        is_share = number < 1 and not is_percent and (is_yearly or not self.heading.unit.percent)
        share = number if is_share else number / 100
        if 0 < number < 1 and self._is_first("share"):
            self._log.note(cell, f"{number:g} is read as {100 * share:g}%.")
        return share

    def _note_unit(self, unit: Unit, cell: Cell, text: str) -> None:
        if unit.money not in (None, ANY_MONEY):
            self._log.currencies.setdefault(str(unit.money).upper(), cell)
        if unit.unknown and self._is_first(unit.unknown):
            read_as = unit_name(unit, self._kind, self._wanted)
            self._log.note(
                cell,
                f'{listed(unit.unknown)} in "{text}" is not understood; the figures are read as '
                f"{read_as}.",
            )

    def _is_first(self, event: object) -> bool:
        is_first = event not in self._told
        self._told.add(event)
        return is_first

    def _record(self, value: Value, unit: Unit, factor: Factor, figure: float, whose: str) -> None:
        heading, typed = self.heading, as_seen(value)
        result = f"{figure:,.10g}" if figure >= 1e6 else f"{figure:,.6g}"
        example = f"{typed} → {result} {MODEL_UNITS.get(self._kind, self._wanted)}".rstrip()
        if not factor.steps and not unit.is_pace and figure == self._numbers.peek(value):
            example = typed
        self._log.origins.append(
            Origin(
                heading.term.label,
                heading.source,
                heading.text,
                unit_name(unit, self._kind, MODEL_UNITS.get(self._kind, self._wanted)),
                f"{'1 ÷ the figure ' * unit.is_pace}{factor}",
                f"{whose}: {example}" if whose else example,
            )
        )


def _remedy(value: Value, number: float | None, remedy: str) -> str:
    if number is not None:
        reach = f"lie between {SMALLEST:g} and {LARGEST:g}" if number > 0 else "not be negative"
        return f"it must {reach}: {remedy}"
    if isinstance(value, str) and (found := readings(value)):
        low, high = sorted(found.values())
        return f"that may mean {low:g} or {high:g}: write it with no thousands separator"
    return remedy


def tell_lacking(log: Log) -> None:
    """One fault for each input that conversions needed, unless it has a fault already."""
    at_fault = {fault.cell for fault in log.faults} | {fault.subject for fault in log.faults}
    for key, headers in log.lacking.items():
        told = ("settings", key) in at_fault or log.cells.get(("settings", key), key) in at_fault
        is_column = any(s[0] == "products" and s[-1] == key for s in log.cells)
        if key in _LACKING and not told and not is_column:
            text = _LACKING[key].format(headers=listed(dict.fromkeys(headers.values())))
            log.faults.append(Fault(text, ("settings", key), next(iter(headers))))
    if len(log.currencies) > 1:
        text = f"money is in {listed(log.currencies)}, which are added up as if they were one."
        log.note([*log.currencies.values()][-1], text)
