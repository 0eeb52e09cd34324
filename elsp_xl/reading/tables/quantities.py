"""Reads a list's quantities, each in the measure that its product's demand is counted in."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.checks import is_amount, is_balance
from elsp_xl.model.errors import Cell
from elsp_xl.reading.cells.grid import Value
from elsp_xl.reading.cells.values import is_money
from elsp_xl.reading.log import Log
from elsp_xl.reading.tables.column import Mask
from elsp_xl.reading.tables.figures import Figures, Heading
from elsp_xl.reading.tables.layout import Layout
from elsp_xl.reading.tables.table import FAULTS_KEPT, Table
from elsp_xl.reading.tables.titles import Title
from elsp_xl.reading.units.conversion import Factor, Lacking, Scales
from elsp_xl.reading.units.kinds import suits
from elsp_xl.reading.units.measures import Measures
from elsp_xl.reading.units.names import several
from elsp_xl.reading.units.unit import ANY_MEASURE, SIZES, Unit

IN_MONEY = marked("{value} is money, and not a quantity; export the units, under Quantity.")
_NO_SIZE = marked(
    'this quantity of "{name}" is in {measure}, and its demand may not be; state the unit in the '
    'header of Demand rate, or give Products a column such as "Units per case".'
)


@dataclass(frozen=True)
class Quantities:
    """`figures` is NaN where a cell is empty or at fault. `factors` has each product's first."""

    figures: NDArray[np.float64]
    heading: Heading
    factors: dict[str, Factor]


class QuantityReader:
    """Of a table whose products are spelt as in Products. A quantity may be for each `span`."""

    def __init__(
        self, table: Table, key: str, measures: Measures, scales: Scales, log: Log, span: str = ""
    ) -> None:
        self._table, self._key, self._measures, self._log = table, key, measures, log
        self._scales, self._numbers = scales, table.numbers(key)
        self._heading = _heading(table.layout, key, span, log)
        self._figures = Figures(self._heading, self._numbers, scales, log)

    def read(
        self, needed: Mask | bool = True, may_be_negative: bool = False, message: str = ""
    ) -> Quantities:
        """An empty cell is refused where it is `needed`. A marked `message` replaces the usual."""
        table, column = self._table, self._table[self._key]

        def amount(value: Value) -> float | None:
            number = 0.0 if value == "-" else self._numbers.peek(value)  # as ledgers show it
            is_sound = is_balance(number) if may_be_negative else is_amount(number)
            return number if is_sound else None

        figures, factors = column.numbers(amount), dict[str, Factor]()
        if (is_priced := column.where(is_money)).any():
            entry = int(is_priced.argmax())
            self._log.refuse(table.cell(entry, self._key), IN_MONEY, column[entry])
            return Quantities(figures * np.nan, self._heading, factors)
        for entry in np.flatnonzero(np.isnan(figures) & (needed | ~column.is_empty))[:FAULTS_KEPT]:
            cell, name = table.cell(entry, self._key), table["product"][entry]
            self._figures.read(column[entry], cell, message=message, name=name)

        own_units = column.map(lambda value: getattr(self._numbers.peek(value), "unit", None))
        groups = table["product"].paired(own_units.paired(table["unit"]))
        counted = np.flatnonzero(np.nan_to_num(figures))
        codes, firsts = np.unique(groups.codes[counted], return_index=True)
        entries = dict(sorted(zip(counted[firsts].tolist(), codes.tolist(), strict=True)))
        units = {entry: self._unit(entry) for entry in entries}
        self._settle_measures(units)
        above, below = np.ones((2, len(groups.distinct)))
        for entry, code in entries.items():
            factor = self._factor(entry, units[entry])
            above[code], below[code] = factor.fraction if factor else (np.nan, 1)
            factors.setdefault(table["product"][entry], factor or Factor())
        if guessed := next(filter(self._numbers.is_guessed, column.values), None):
            entry = int(column.holds(guessed).argmax())
            self._figures.note_guess(guessed, table.cell(entry, self._key))
        return Quantities(
            figures * above[groups.codes] / below[groups.codes], self._heading, factors
        )

    def _value(self, entry: int) -> Value:
        return self._table.with_unit(entry, self._key, self._numbers)

    def _unit(self, entry: int) -> Unit:
        number = self._numbers.peek(self._value(entry)) or 0.0
        return self._figures.with_unit(number, self._table.cell(entry, self._key))[1]

    def _settle_measures(self, units: dict[int, Unit]) -> None:
        products, seen = self._table["product"], defaultdict[str, set[str]](set)
        for entry, unit in units.items():
            seen[products[entry]] |= {unit.measure} if unit.measure else set()
        everywhere, is_told = set().union(*seen.values()), False
        for entry, unit in units.items():
            name, measure = products[entry], unit.measure
            if not measure or measure == ANY_MEASURE or measure in self._measures.sizes(name):
                continue
            alike = {m for m in everywhere if m in SIZES and SIZES[m][0] in SIZES.get(measure, ())}
            if (
                self._measures.adopts(name, measure, (seen[name] | alike) - {measure})
                and not is_told
            ):
                text = tr(
                    "this quantity is in {measure}, and so its product's demand and rates are "
                    "taken to be too.",
                    measure=several(measure),
                )
                self._log.note(self._table.cell(entry, self._key), text)
                is_told = True

    def _factor(self, entry: int, unit: Unit) -> Factor | None:
        """Reading the entry itself refuses a unit that is no quantity's, and records the origin."""
        name, cell = self._table["product"][entry], self._table.cell(entry, self._key)
        sizes, kind, factor = self._measures.sizes(name), self._heading.term.kind, None
        if suits(unit, kind):
            base = self._measures.of(name)
            is_unsettled = unit.measure not in (None, ANY_MEASURE, *sizes) and base in (
                None,
                ANY_MEASURE,
            )
            try:
                factor = None if is_unsettled else self._scales.factor(unit, kind, sizes)
            except Lacking:
                factor = None
            if factor is None:
                measure = several(unit.measure or unit.time or ANY_MEASURE)
                self._log.fault(cell, tr(_NO_SIZE, name=name, measure=measure))
                return None
        value = self._value(entry)
        if factor is None or (self._numbers.peek(value) or 0) > 0:
            self._figures.read(value, cell, sizes, whose=name, name=name)
        return factor


def _heading(layout: Layout, key: str, span: str, log: Log) -> Heading:
    """The nearest text that states a unit completes the header."""
    header, term = layout.header, layout.kind.vocabulary.terms[key]
    if layout.across:
        heading = Heading(term, Unit(), layout.corner, term.name, layout.source)
    else:
        heading = header.heading(term, layout.columns[key], layout.last_row)
    if span and heading.unit.time == span:
        heading = replace(
            heading, unit=Unit(measure=heading.unit.measure, scale=heading.unit.scale)
        )
    match = header.matches.get(layout.columns.get(key, 0))
    may_be_money = not match or match.loose
    for title, unit in () if heading.unit.is_stated else _units_around(layout, key):
        if unit.time or unit.percent or (unit.money and not may_be_money):
            continue
        title.claim(log)
        if unit.money:
            log.refuse(title.cell, IN_MONEY, title.text)
        elif unit.measure != ANY_MEASURE or unit.scale != 1:  # the template says "units"
            return replace(heading, unit=unit, text=f"{heading.text} ({title.text})")
    return heading


def _units_around(layout: Layout, key: str) -> list[tuple[Title, Unit]]:
    region, top = layout.region, layout.header.row
    column = layout.columns.get(key) or min(layout.across)
    places = [(top + 1, column), (top - 1, column)]
    places += [(top, side) for side in layout.columns.values() if layout.across]
    texts: dict[Cell, Value] = {region.cell(*place): region.value(*place) for place in places}
    titles = [
        Title(cell, text) for cell, text in (texts | layout.titles).items() if isinstance(text, str)
    ]
    vocabulary = layout.kind.vocabulary
    titles = [t for t in titles if vocabulary.meaning(t.text) != "unit" and not t.text[0].isdigit()]
    found = []
    for title in [*titles, Title(region.cell(1, 1), layout.sheet)]:
        match = vocabulary.match(title.text)
        units = [match.unit] if match and match.unit.is_clear else title.units
        found += [(title, unit) for unit in units]
    return found
