"""A plant: several lines, and products that one or more of them can make."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

from elsp_xl.language.messages import tr
from elsp_xl.model.changeovers import check_rules
from elsp_xl.model.dated import DATED_TABLES, FirmRun, ForecastPeriod, Order, checked_tables
from elsp_xl.model.errors import Cell, Fault, InputError, Subject
from elsp_xl.model.line import Line, Placement
from elsp_xl.model.names import NameIndex, fold, listed
from elsp_xl.model.problem import (
    MAX_PRODUCTS,
    Problem,
    at_service_level,
    no_products,
    too_many_products,
)
from elsp_xl.model.product import Product
from elsp_xl.model.sequence import TypedSequence, parse_sequence, positions_in
from elsp_xl.model.settings import Calendar, Settings
from elsp_xl.model.typed_setups import TypedSetups

MAX_LINES = 20
_BUDGET = {"time_limit", "iterations", "seed"}


@dataclass(frozen=True)
class Plant:
    """Lines and products are known by position. Each product has a placement, and NO_RATE.

    A name may stand twice if it is fixed to two lines. `setups` has a row for each product.
    `chosen_line` is the one meant where a single line is needed and none is named. In `cells`,
    a subject after ("lines", name) is that line's own.
    """

    products: Sequence[Product]
    placements: Sequence[Placement]
    lines: Sequence[Line]
    setups: TypedSetups
    settings: Settings = field(default_factory=Settings)
    _: KW_ONLY
    calendar: Calendar | None = None
    chosen_line: str | None = None
    forecast: Sequence[ForecastPeriod] = field(default=(), repr=False)
    orders: Sequence[Order] = field(default=(), repr=False)
    firm_runs: Sequence[FirmRun] = field(default=(), repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    left_out: tuple[str, ...] = field(default=(), compare=False)
    run_list_faults: tuple[Fault, ...] = field(default=(), compare=False, repr=False)
    cells: Mapping[Subject, Cell] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        for name in "products", "placements", "lines":
            object.__setattr__(self, name, tuple(getattr(self, name)))
        faults = [fault.located(self.cells) for fault in self._faults()]
        try:
            for key, rows in checked_tables(self, self.names + self.left_out, self.cells).items():
                object.__setattr__(self, key, rows)
        except InputError as error:
            faults += [fault.located(self.cells) for fault in error.faults]
        for line in range(len(self.lines) if not faults else 0):
            try:
                self._check_names(line)
                if candidates := self.candidates(line):
                    self.problem_of(line, candidates)
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(dict.fromkeys(faults))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(product.name for product in self.products)

    @property
    def line_names(self) -> tuple[str, ...]:
        return tuple(line.name for line in self.lines)

    @property
    def fixed_lines(self) -> tuple[int | None, ...]:
        return tuple(self._position(place.line) for place in self.placements)

    @property
    def current_lines(self) -> tuple[int | None, ...]:
        """A fixed product's is its line."""
        return tuple(self._position(place.line or place.current_line) for place in self.placements)

    def rate(self, line: int, product: int) -> float | None:
        """Units per working day; None if the line cannot make it, or it is fixed to another."""
        if self.placements[product].line not in (None, self.lines[line].name):
            return None
        return self.lines[line].rates.get(self.products[product].name)

    def candidates(self, line: int) -> list[int]:
        """The products that the line can make faster than they are sold."""
        rates = (self.rate(line, position) for position in range(len(self.products)))
        return [i for i, rate in enumerate(rates) if rate and rate > self.products[i].demand_rate]

    def settings_of(self, line: int) -> Settings:
        try:
            return replace(self.settings, **self.lines[line].overrides)
        except InputError as error:
            raise InputError(f.located(self._cells_of(line)) for f in error.faults) from None

    def calendar_of(self, line: int) -> Calendar | None:
        """Without the stops of the other lines."""
        if self.calendar is None or not any(stop.line for stop in self.calendar.stops):
            return self.calendar
        index = NameIndex(self.line_names)
        stops = (s for s in self.calendar.stops if not s.line or index.find(s.line) == line)
        return replace(self.calendar, stops=tuple(stops))

    def with_settings(self, **changes: Any) -> "Plant":
        """A copy with some settings changed, on every line."""
        if not changes:
            return self
        lines = [
            replace(line, overrides={k: v for k, v in line.overrides.items() if k not in changes})
            for line in self.lines
        ]
        overridden = {("settings", name) for name in changes}
        cells = {key: cell for key, cell in self.cells.items() if key[-2:] not in overridden}
        changed = {"settings": replace(self.settings, **changes), "cells": cells}
        if changes.keys() <= _BUDGET:  # no line needs checking again, which takes a while
            vars(plant := copy(self)).update(changed, lines=tuple(lines))
            vars(plant).pop("_sorted_cells", None)
            return plant
        return replace(self, lines=lines, **changed)  # type: ignore[arg-type]

    def with_service_level(self, level: float | None) -> "Plant":
        return replace(self, products=at_service_level(self.products, level))

    def problem_of(self, line: int, products: Sequence[int]) -> Problem:
        """The one-machine problem of making these, which must be among the line's candidates.

        A Sequence, or a product on the machine, that does not fit them is dropped.
        """
        return self._problem_of(line, products, self.products)

    def whole_problem_of(self, line: int) -> Problem | None:
        """For its rates and changeovers alone: with all that it can make, however slowly."""
        rates = {i: rate for i in range(len(self.products)) if (rate := self.rate(line, i))}
        products = list(self.products)
        for position, rate in rates.items():
            demand = min(products[position].demand_rate, rate / 2)
            products[position] = replace(products[position], demand_rate=demand)
        return self._problem_of(line, list(rates), products) if rates else None

    def with_dated_tables(self, problem: Problem, line: int) -> Problem:
        """The line's problem, with the forecast, orders and firm runs of its products.

        Of a product that is listed for several lines, it gets the share that it has of the demand.
        """
        whole, index = dict.fromkeys(self.names, 0.0), NameIndex(self.line_names)
        for product in self.products:
            whole[product.name] += product.demand_rate
        shares = {p.name: p.demand_rate / whole[p.name] for p in problem.products}
        tables, cells = {}, problem.cells
        for key in DATED_TABLES:
            rows = {at: row for at, row in enumerate(getattr(self, key)) if row.product in shares}
            if key == "firm_runs":
                rows = {at: r for at, r in rows.items() if not r.line or index.find(r.line) == line}
            else:
                rows = {at: _shared(row, shares[row.product]) for at, row in rows.items()}
            tables[key], cells = tuple(rows.values()), _renumbered(cells, key, list(rows))
        return replace(problem, cells=cells, **tables) if any(tables.values()) else problem  # type: ignore[arg-type]

    def _problem_of(self, line: int, products: Sequence[int], rows: Sequence[Product]) -> Problem:
        settings, cells = self.settings_of(line), self._cells_of(line)
        try:
            made = [self._on_line(line, at, rows[at], settings) for at in products]
            setups, places = self.setups.on_line(self.lines[line].name, products, made)
            cells |= self._cells_of_rules(places)
            problem = Problem(
                made,
                settings=settings,
                calendar=self.calendar_of(line),
                left_out=self.left_out,
                run_list_faults=self.run_list_faults,
                cells=cells,
                **setups.arguments(made),
            )
        except InputError as error:
            raise InputError(fault.located(cells) for fault in error.faults) from None
        return _without_misfits(problem)

    def check_sequences(self) -> None:
        """A misspelt name must not pass for one that only does not fit the line.

        It waits until a Sequence is used, since a run list can do without a product that is gone.
        """
        for line in range(len(self.lines)):
            self.check_sequence(line)

    def check_sequence(self, line: int) -> None:
        known = [*dict.fromkeys(self.names), *self.left_out]
        try:
            named_in(self.settings_of(line).sequence or (), known)
        except InputError as error:
            fault = Fault(str(error), ("settings", "sequence"))
            raise InputError(fault.located(self._cells_of(line))) from None

    def problem_for(
        self, sequence: TypedSequence | None = None, line: str | None = None
    ) -> tuple[str, Problem]:
        """A line's name and problem, from a sequence, the line's name or both."""
        is_typed = sequence is None
        if line is None and sequence is None:
            line = self.chosen_line
            sequence = None if line else self.settings.sequence
        wanted = None if line is None else self._named(line)
        if is_typed and wanted is None:
            self.check_sequences()
        elif is_typed and wanted is not None:
            self.check_sequence(wanted)
        if sequence is None and wanted is not None:
            sequence = self.lines[wanted].overrides.get("sequence")
        if sequence is not None:
            position, products = self._line_of(sequence, wanted)
        elif wanted is None:
            lines = listed(self.line_names, most=MAX_LINES)
            raise InputError(tr("this plant has several lines; name one of {lines}.", lines=lines))
        else:
            position = wanted
            products = [i for i, own in enumerate(self.current_lines) if own == wanted]
        name = self.lines[position].name
        if not products:
            raise InputError(
                tr(
                    '"{line}" has no products yet; solve the plant, or give the line a sequence.',
                    line=name,
                )
            )
        problem = self.with_dated_tables(self.problem_of(position, products), position)
        return name, replace(problem, notes=self.notes)

    def _position(self, name: str | None) -> int | None:
        return None if name is None else self.line_names.index(name)

    def _named(self, name: str) -> int:
        position = NameIndex(self.line_names).find(name)
        if position is None:
            lines = listed(self.line_names, most=MAX_LINES)
            text = tr('there is no line "{name}"; use one of {lines}.', name=name, lines=lines)
            raise InputError(Fault(text, ("settings", "line")))
        return position

    def _line_of(self, sequence: TypedSequence, wanted: int | None) -> tuple[int, list[int]]:
        names = named_in(sequence, [*dict.fromkeys(self.names), *self.left_out]) - {*self.left_out}
        fits, reasons, fixed = {}, [], self.fixed_lines
        for line in range(len(self.lines)) if wanted is None else [wanted]:
            own, name = (
                [i for i in self.candidates(line) if self.names[i] in names],
                self.line_names[line],
            )
            lacking = [self.names[i] for i, to in enumerate(fixed) if to == line and i not in own]
            if foreign := sorted(names - {self.names[i] for i in own}):
                reasons.append(
                    tr('"{line}" cannot make {names}.', line=name, names=listed(foreign, most=3))
                )
            elif lacking:
                reasons.append(
                    tr('"{line}" must also make {names}.', line=name, names=listed(lacking, most=3))
                )
            else:
                fits[line] = own
        if not fits:
            raise InputError(" ".join([tr("the sequence fits no line."), *reasons[:5]]))
        current = self.current_lines
        counts = {line: sum(current[i] == line for i in own) for line, own in fits.items()}
        best = [line for line in fits if counts[line] == max(counts.values())]
        chosen = [
            line for line in fits if fold(self.line_names[line]) == fold(self.chosen_line or "")
        ]
        if len(best := chosen or best) > 1:
            raise InputError(
                tr(
                    "the sequence fits {lines}; name the line, or give its products a Current "
                    "line.",
                    lines=listed(self.line_names[line] for line in best),
                )
            )
        return best[0], fits[best[0]]

    def _on_line(self, line: int, position: int, product: Product, settings: Settings) -> Product:
        hours, rate = self.placements[position].shortest_run, self.rate(line, position)
        least = self.lines[line].min_lots.get(product.name, product.min_lot)
        if hours and rate and settings.hours_per_day:
            least = max(least or 0, rate * hours / settings.hours_per_day)
        elif hours and rate:
            text = tr("hours per day is empty; enter it, so that a shortest run can be a min lot.")
            raise InputError(Fault(text, ("settings", "hours_per_day")))
        return replace(product, production_rate=rate, min_lot=least)  # type: ignore[arg-type]

    def _cells_of(self, line: int) -> dict[Subject, Cell]:
        """But for those of the changeover rules."""
        own = ("lines", self.lines[line].name)
        cells = self._sorted_cells[None]
        return cells | {key[2:]: at for key, at in cells.items() if key[:2] == own}

    def _cells_of_rules(self, places: Sequence[int]) -> dict[Subject, Cell]:
        return {
            ("changeovers", position, *key[2:]): cell
            for position, place in enumerate(places)
            for key, cell in self._sorted_cells.get(place, {}).items()
        }

    @cached_property
    def _sorted_cells(self) -> dict[object, dict[Subject, Cell]]:
        """By changeover rule, since a line keeps few of a long list. The others are under None."""
        cells: dict[object, dict[Subject, Cell]] = {None: {}}
        for key, cell in self.cells.items():
            cells.setdefault(key[1] if key[0] == "changeovers" else None, {})[key] = cell
        return cells

    def _faults(self) -> Iterator[Fault]:
        if not self.products:
            yield no_products()
        if len(self.products) > MAX_PRODUCTS:
            yield too_many_products(len(self.products))
        if len(self.lines) > MAX_LINES:
            yield Fault(
                tr(
                    "there are {count} lines; the limit is {most}.",
                    count=len(self.lines),
                    most=MAX_LINES,
                )
            )
        for name, count in Counter(map(fold, self.line_names)).items():
            if count > 1:
                yield Fault(
                    tr('the line "{name}" is listed twice; keep one, or rename one.', name=name)
                )
        yield from self._rule_faults()
        yield from self._placement_faults()

    def _check_names(self, line: int) -> None:
        """A misspelt name must not pass for one that only does not fit the line."""
        settings, known = self.settings_of(line), [*dict.fromkeys(self.names), *self.left_out]
        current = settings.current_product
        if current and NameIndex(known).find(current) is None:
            text = tr('on the machine is "{name}", which is no product; correct it.', name=current)
            raise InputError(
                Fault(text, ("settings", "current_product")).located(self._cells_of(line))
            )

    def _rule_faults(self) -> Iterator[Fault]:
        rules = next(iter(self.setups.rules.values()), [])
        try:
            check_rules(self.products, rules)
        except InputError as error:
            yield from error.faults
        for position, rule in enumerate(rules):
            if rule.line not in (None, *self.line_names):
                text = tr(
                    'the rule "{rule}" names "{line}", which is no line; correct it.',
                    rule=rule,
                    line=rule.line,
                )
                yield Fault(text, ("changeovers", position, "line"))

    def _placement_faults(self) -> Iterator[Fault]:
        rows = Counter(map(fold, self.names))
        on_lines = Counter(
            (fold(p.name), to.line) for p, to in zip(self.products, self.placements, strict=True)
        )
        for product, place in zip(self.products, self.placements, strict=True):
            name, able = product.name, [ln.name for ln in self.lines if product.name in ln.rates]
            if rows[fold(name)] > 1 and (not place.line or on_lines[fold(name), place.line] > 1):
                text = tr(
                    '"{name}" is listed twice; keep one, or give each another Line.', name=name
                )
                yield Fault(text, ("products", name, "name"))
            elif not able and not place.line:
                text = tr('no line has a rate for "{name}"; enter one in Line rates.', name=name)
                yield Fault(text, ("products", name, "name"))
            elif (line := place.line or place.current_line) and line not in able:
                text = tr(
                    '"{name}" has no rate on "{line}"; enter one, or correct the line.',
                    name=name,
                    line=line,
                )
                yield Fault(text, ("products", name, "line" if place.line else "current_line"))


def named_in(typed: TypedSequence, names: Sequence[str]) -> set[str]:
    return {names[position] for position in positions_in(typed, NameIndex(names))}


def _shared(row: ForecastPeriod | Order, share: float) -> ForecastPeriod | Order:
    return row if share == 1 else replace(row, quantity=row.quantity * share)


def _renumbered(
    cells: Mapping[Subject, Cell], table: str, places: Sequence[int]
) -> dict[Subject, Cell]:
    """`places` holds the position among all of a table's rows of each row that a line keeps."""
    new = {old: position for position, old in enumerate(places)}
    return {
        (key[0], new[key[1]], *key[2:]) if key[0] == table else key: cell  # type: ignore[index]
        for key, cell in cells.items()
        if key[0] != table or key[1] in new
    }


def _without_misfits(problem: Problem) -> Problem:
    settings, dropped = problem.settings, dict[str, None]()
    if settings.current_product and NameIndex(problem.names).find(settings.current_product) is None:
        dropped["current_product"] = None
    try:
        if settings.sequence:
            parse_sequence(problem, settings.sequence)
    except InputError:
        dropped["sequence"] = None
    return problem.with_settings(**dropped) if dropped else problem
