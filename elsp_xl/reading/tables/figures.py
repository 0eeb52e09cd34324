"""Reads the figures of one input, be it a column, a matrix or a setting, in the model's unit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from elsp_xl.language.forms import written
from elsp_xl.language.messages import marked, tr
from elsp_xl.model.checks import LARGEST, SMALLEST, as_share, is_amount, is_balance
from elsp_xl.model.errors import Cell, Fault
from elsp_xl.model.names import listed
from elsp_xl.reading.cells.grid import CLOCK, Priced, Shown, Value
from elsp_xl.reading.cells.refusals import refusal
from elsp_xl.reading.cells.values import Numbers, as_seen, readings
from elsp_xl.reading.log import Log, Origin
from elsp_xl.reading.units.conversion import Factor, Lacking, Scales
from elsp_xl.reading.units.kinds import COST_RATES, Kind, suits
from elsp_xl.reading.units.names import model_unit, unit_name
from elsp_xl.reading.units.unit import ANY_MONEY, DOUBTFUL_S, Unit, unit_in
from elsp_xl.schema.field import Field
from elsp_xl.schema.kinds import ANY_FIGURE

_LACKING = {
    "hours_per_day": marked('to convert {headers}, enter "Hours per day" among the settings.'),
    "shifts_per_day": marked('to convert {headers}, enter "Shifts per day" among the settings.'),
    "days_per_year": marked(
        'to convert {headers}, enter "Working days per year" among the settings.'
    ),
    "unit_cost": marked(
        '{headers} is a percentage, so each product needs a "Unit cost"; add that column, or '
        "enter money per unit per day."
    ),
    "measure": marked(
        "{headers} is not counted as the demand is; use one unit throughout, or give each product "
        'a column such as "Units per case".'
    ),
}


@dataclass(frozen=True)
class _Wording:
    """What is said of a cell that gives no figure."""

    in_unit: str
    ambiguous: str
    share: str = ""
    count: str = ""


_OF_A_SETTING = _Wording(
    marked("{label} is {value}; enter {unit}."),
    marked("{label} is {value}; that may mean {low:g} or {high:g}."),
    marked("{label} is {value}; enter a share such as 0.95 or 95%."),
    marked("{label} is {value}; enter a whole number."),
)
_OF_A_NAME = _Wording(
    marked('{label} of "{name}" is {value}; enter {unit}.'),
    marked('{label} of "{name}" is {value}; that may mean {low:g} or {high:g}.'),
    marked('{label} of "{name}" is {value}; enter a share such as 0.95 or 95%.'),
    marked('{label} of "{name}" is {value}; enter a whole number.'),
)
_OF_A_TABLE = _Wording(
    marked("this figure is {value}; enter {unit}."),
    marked("this figure is {value}; that may mean {low:g} or {high:g}."),
)


@dataclass(frozen=True)
class Heading:
    """The text that names an input, the unit that it states, and the cells of its figures."""

    term: Field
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
            text = tr(
                '"{text}" states no unit that {label} can have; enter {unit}, and correct this '
                "text.",
                text=heading.text,
                label=heading.term.name,
                unit=self._model_unit or tr("a number"),
            )
            log.fault(heading.cell, text)
        self._note_unit(heading.unit, heading.cell, heading.text)

    def read(
        self,
        value: Value,
        cell: Cell,
        product: Mapping[str, float | None] | None = None,
        *,
        whose: str = "",
        message: str = "",
        **names: object,
    ) -> float | None:
        """None if the cell gives no figure; the log then has the reason.

        A marked `message` refuses it in place of the usual. `names` fill its blanks; the usual has
        one, the `name` of a product or a line, unless the figure is a setting.
        """
        is_bare = type(value) in (float, Priced)
        if self._usual is not None and is_bare and is_amount(value):
            return self._usual.applied_to(value)  # type: ignore[arg-type]
        number = self._numbers.peek(value)
        may_be_negative = self.heading.term.allows == ANY_FIGURE
        if number is None or not (is_balance if may_be_negative else is_amount)(number):
            self._refuse(value, number, cell, message, names)
            return None
        number, unit = self.with_unit(number, cell)
        if self._suits and not suits(unit, self._kind):
            self._refuse(value, None, cell, "", names)
            return None
        factor = self.factor(unit, product or {})
        if factor is None:
            self._log.unread.add(cell)
            return None
        # A pace of 0 gives a rate of 0, which the product then refuses.
        figure = factor.applied_to(1 / number if unit.is_pace and number else number)
        self.note_guess(value, cell)
        if figure and self._is_first((unit, isinstance(value, Shown))):
            self._record(value, unit, factor, figure, whose)
            if is_bare and self._kind in (Kind.SETUP_TIME, Kind.MONEY):
                self._usual = factor
        return figure

    def note_guess(self, value: Value, cell: Cell) -> None:
        if self._numbers.is_guessed(value) and self._is_first("guess"):
            text = tr(
                '"{text}" is read as {number:g}, by the decimal mark that suits its file.',
                text=value,
                number=self._numbers.peek(value),
            )
            self._log.note(cell, text)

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
    def _model_unit(self) -> str:
        return model_unit(self._kind, self._scales.setup_unit)

    def _unit_name(self, unit: Unit) -> str:
        return unit_name(unit, self._kind, self._scales.setup_unit)

    def _refuse(
        self, value: Value, number: float | None, cell: Cell, message: str, names: dict[str, object]
    ) -> None:
        """`number` is given if it is out of range."""
        wording = _OF_A_TABLE if names else _OF_A_SETTING
        if "name" in names:
            wording = _OF_A_NAME
        usual = {Kind.SHARE: wording.share, Kind.COUNT: wording.count}.get(self._kind)
        message, more = message or usual or wording.in_unit, ""
        meanings = sorted({*readings(value).values()}) if isinstance(value, str) else []
        if number is not None and number > 0:
            more = tr("It must be between {least:g} and {most:g}.", least=SMALLEST, most=LARGEST)
        elif number is not None:
            more = tr("It must not be negative.")
        elif meanings and self._numbers.peek(value) is None:
            message, names = wording.ambiguous, names | {"low": meanings[0], "high": meanings[-1]}
            more = tr("Write it with no thousands separator, or with one more decimal.")
        unit = self.heading.unit if self._suits else Unit()
        unit = replace(
            unit, percent=unit.percent or (self._kind is Kind.COST_SHARE and not unit.money)
        )
        label = self.heading.term.name_in_text
        text = refusal(message, value, label=label, unit=self._unit_name(unit), **names)
        self._log.fault(cell, f"{text} {more}".rstrip())

    def with_unit(self, number: float, cell: Cell) -> tuple[float, Unit]:
        """A cell's own unit comes before its header's."""
        unit, own = replace(self.heading.unit, unknown=()), Unit()
        if isinstance(number, Shown) and number.unit == CLOCK:
            # To the millisecond, since a day has no exact 24th part.
            hours = round(number * 86400, 3) / 3600
            if hours >= 24 and self._kind is Kind.SETUP_TIME and self._is_first("long"):
                text = tr(
                    "this time is {hours:g} hours; to type a plain number, clear its format.",
                    hours=hours,
                )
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
            self._log.note(
                cell, tr("{number:g} is read as {percent:g}%.", number=number, percent=100 * share)
            )
        return share

    def _note_unit(self, unit: Unit, cell: Cell, text: str) -> None:
        if unit.money not in (None, ANY_MONEY):
            self._log.currencies.setdefault(str(unit.money).upper(), cell)
        if unit.unknown and self._is_first(unit.unknown):
            text = tr(
                '{words} in "{text}" is not understood; the figures are read as {unit}.',
                words=listed(tr(word) if word == DOUBTFUL_S else word for word in unit.unknown),
                text=text,
                unit=self._unit_name(unit) or tr("a number"),
            )
            self._log.note(cell, text)

    def _is_first(self, event: object) -> bool:
        is_first = event not in self._told
        self._told.add(event)
        return is_first

    def _record(self, value: Value, unit: Unit, factor: Factor, figure: float, whose: str) -> None:
        heading, typed = self.heading, as_seen(value)
        result = written(figure, ",.10g" if figure >= 1e6 else ",.6g")
        example = f"{typed} → {result} {self._model_unit}".rstrip()
        if not factor.steps and not unit.is_pace and figure == self._numbers.peek(value):
            example = typed
        self._log.origins.append(
            Origin(
                heading.term.name,
                heading.source,
                heading.text,
                self._unit_name(unit),
                tr("1 ÷ the figure {factor}", factor=str(factor)) if unit.is_pace else str(factor),
                f"{whose}: {example}" if whose else example,
            )
        )


def tell_lacking(log: Log) -> None:
    """One fault for each input that conversions needed, unless it has a fault already."""
    at_fault = {fault.cell for fault in log.faults} | {fault.subject for fault in log.faults}
    for key, headers in log.lacking.items():
        told = ("settings", key) in at_fault or log.cells.get(("settings", key), key) in at_fault
        is_column = any(s[0] == "products" and s[-1] == key for s in log.cells)
        if key in _LACKING and not told and not is_column:
            text = tr(_LACKING[key], headers=listed(dict.fromkeys(headers.values())))
            log.faults.append(Fault(text, ("settings", key), next(iter(headers))))
    if len(log.currencies) > 1:
        text = tr(
            "money is in {currencies}, which are added up as if they were one.",
            currencies=listed(log.currencies),
        )
        log.note([*log.currencies.values()][-1], text)
