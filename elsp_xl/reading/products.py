"""Reads the table of products."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from elsp_xl.model.checks import as_share
from elsp_xl.model.errors import Cell, Fault, InputError
from elsp_xl.model.names import fold
from elsp_xl.model.product import Product, left_out_note
from elsp_xl.reading import units
from elsp_xl.reading.headers import Header, find_header
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.totals import is_totals, sums_every_column
from elsp_xl.reading.values import Numbers, as_name, described, is_nothing
from elsp_xl.reading.vocabulary import PRODUCT_COLUMNS, SETTINGS

REQUIRED = ("production_rate", "demand_rate", "holding_cost")
_SETUP_COLUMNS = {"setup_time": "setup_times", "setup_cost": "setup_costs"}
_QUANTITIES = ("min_lot", "max_lot", "max_stock", "safety_stock")
_REMEDIES = {
    **dict.fromkeys(["production_rate", "demand_rate", "demand_std_dev"], "enter units per day"),
    **dict.fromkeys(["holding_cost", "backlog_cost"], "enter the cost per unit per day"),
    **dict.fromkeys(_QUANTITIES, "enter units"),
    "service_level": "enter a share such as 0.95 or 95%",
    "shelf_life": "enter calendar days",
    "setup_time": "enter the time of one setup",
    "setup_cost": "enter the cost of one setup",
}
_ABOUT_RATES = re.compile(r"\b(rates?|demanda?|tasas?)\b")


@dataclass
class ProductTable:
    """`names` also holds products whose figures are faulty, so that other tables can be checked."""

    names: list[str] = field(default_factory=list)
    products: list[Product] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    families: dict[str, str] = field(default_factory=dict)  # by product, left out or not
    setups: dict[str, list[float | None]] = field(default_factory=dict)  # one figure per product
    # Rows with a name and next to nothing else: remarks, unless a matrix knows the name.
    bare_names: dict[str, Cell] = field(default_factory=dict)


def find_products(region: Region) -> Header | None:
    headers = (find_header(way, PRODUCT_COLUMNS) for way in (region, region.turned()))
    # Products that are called P, D and H must not pass for headers.
    return max(filter(None, headers), key=lambda h: len(h.meanings), default=None)


class ProductReader:
    def __init__(self, header: Header, log: Log) -> None:
        self._header, self._region, self._log = header, header.region, log
        self._columns = header.columns(log)
        if "name" not in self._columns and (first := min(self._columns.values())) > 1:
            self._columns["name"] = first - 1
        self._figures = {key: c for key, c in self._columns.items() if key in _REMEDIES}
        self._rows = [
            row
            for row in header.body()
            if any(self._region.value(row, column) is not None for column in self._columns.values())
        ]
        values = (self._region.value(row, c) for row in self._rows for c in self._figures.values())
        self._numbers = Numbers(log, values)
        self._table = ProductTable()
        self._unit_rows = [row for row in (header.row - 1, header.row + 1) if self._has_units(row)]
        self._rows = [row for row in self._rows if row not in self._unit_rows]

    def read(self, setup_time_unit: str | None) -> ProductTable:
        """Raises if a column is missing, as nothing further can be checked then."""
        header, log = self._header, self._log
        header.note_unused(log, set(self._columns.values()))
        corner = self._region.cell(header.row, min(self._columns.values()))
        if missing := [key for key in ("name", *REQUIRED) if key not in self._columns]:
            for key in missing:
                words = "Product" if key == "name" else key.replace("_", " ").capitalize()
                log.fault(corner, f'the products have no "{words}" header; add it, or respell it.')
            raise InputError([*log.faults, *map(Fault, log.notes)])
        self._check_units(setup_time_unit)
        log.watch_table(self._region, header.row, list(self._columns.values()))
        for key, matrix in _SETUP_COLUMNS.items():
            if any(not is_nothing(self._value(row, key)) for row in self._rows):
                self._table.setups[matrix] = []
                log.cells[matrix,] = self._cell(header.row, key)
        for row in self._without_totals():
            self._read_row(row)
        if not self._table.names and not log.faults:
            cell = self._cell(header.row + 1, "name")
            log.fault(cell, "there are no products; enter at least one, with a demand above zero.")
        return self._table

    def _value(self, row: int, key: str) -> Any:
        return self._region.value(row, self._columns.get(key, 0))

    def _cell(self, row: int, key: str) -> Cell:
        return self._region.cell(row, self._columns[key])

    def _has_units(self, row: int) -> bool:
        """Whether a row beside the header holds the columns' units."""
        values = [self._value(row, key) for key in self._figures]
        texts = [v for v in values if isinstance(v, str) and not re.search(r"\d", v)]
        unnamed = fold(str(self._value(row, "name") or "")) in ("", "unit", "units", "unidad")
        only_text = len(texts) == sum(value is not None for value in values)
        return len(texts) >= 2 and only_text and (unnamed or row < self._header.row)

    def _check_units(self, setup_time_unit: str | None) -> None:
        for row, column, title in self._region.between(1, self._header.row):
            if (
                isinstance(title, str)
                and _ABOUT_RATES.search(fold(title))
                and not SETTINGS.meaning(title)
            ):
                units.check_daily(self._log, self._region.cell(row, column), title, rates_only=True)
        measures: set[str] = set()
        for row, key in product([self._header.row, *self._unit_rows], self._figures):
            cell, text = self._cell(row, key), str(self._value(row, key) or "")
            units.check_scale(self._log, cell, text, percent_allowed=key == "service_level")
            units.note_unknown_unit(self._log, cell, text)
            if key in _QUANTITIES:
                units.check_quantity(self._log, cell, text)
            elif key != "setup_time":
                units.check_daily(self._log, cell, text)
            elif setup_time_unit:
                units.check_setup_unit(self._log, cell, text, setup_time_unit)
            if measures and units.measures(text) - measures:
                self._log.fault(
                    cell, f'"{text}" is not in {min(measures)}; use one unit throughout.'
                )
            measures = measures or units.measures(text)

    def _without_totals(self) -> Iterator[int]:
        figures = [
            [self._numbers.peek(self._value(r, key)) for key in REQUIRED] for r in self._rows
        ]
        for place, row in enumerate(self._rows):
            name, cell = self._value(row, "name"), self._cell(row, "name")
            own, above = figures[place], figures[:place]
            if is_totals("" if name is None else str(name), own, above):
                self._log.note(cell, "this row is taken for totals, and is not used.")
                continue
            if row == self._rows[-1] and sums_every_column(own, above):
                self._log.note(
                    cell, "this row adds up those above; if it is no product, call it Total."
                )
            yield row

    def _read_row(self, row: int) -> None:
        log, table, name_cell = self._log, self._table, self._cell(row, "name")
        name = as_name(self._value(row, "name"))
        if name is None:
            value = described(self._value(row, "name"))
            log.fault(name_cell, f"the product's name is {value}; enter a name, as text.")
            return
        filled = sum(self._value(row, key) is not None for key in self._figures)
        stands_apart = row - 1 not in self._region.rows and row != self._rows[0]
        is_sentence = ":" in name or len(name.split()) > 3
        if (stands_apart and filled <= 1) or (is_sentence and not filled):
            table.bare_names[name] = name_cell
            return
        if fold(name) in map(fold, table.names + table.left_out):
            log.fault(name_cell, f'the product "{name}" is listed twice; keep one, or rename one.')
            return
        self._read_family(row, name)
        if self._numbers.peek(self._value(row, "demand_rate")) == 0:
            table.left_out.append(name)
            log.notes.append(left_out_note(name))
            return
        table.names.append(name)
        log.cells |= {("products", name, key): self._cell(row, key) for key in self._columns}
        figures: dict[str, Any] = {key: self._figure(row, key, name) for key in self._figures}
        for key, matrix in _SETUP_COLUMNS.items():
            table.setups.get(matrix, []).append(figures.pop(key, None))
        try:
            table.products.append(Product(name, family=table.families.get(name), **figures))
        except InputError as error:
            log.add_new(error.faults)

    def _read_family(self, row: int, name: str) -> None:
        value, families = self._value(row, "family"), self._table.families
        if is_nothing(value):
            return
        if (family := as_name(value)) is None:
            text = f'family of "{name}" is {described(value)}; enter its name, as text.'
            self._log.fault(self._cell(row, "family"), text)
        else:
            families[name] = next((f for f in families.values() if fold(f) == fold(family)), family)

    def _figure(self, row: int, key: str, name: str) -> float | None:
        value = self._value(row, key)
        required = key in REQUIRED or _SETUP_COLUMNS.get(key) in self._table.setups
        if is_nothing(value) and not required:
            return None
        if key == "service_level" and isinstance(value, str) and value.endswith("%"):
            percent = self._numbers.peek(value.removesuffix("%").strip())
            if percent is not None:
                return percent / 100
        what = f'{key.replace("_", " ")} of "{name}"'
        number = self._numbers.amount(value, self._cell(row, key), what, _REMEDIES[key])
        return as_share(number) if key == "service_level" and number else number
