"""Finds and reads a matrix of setup times or setup costs."""

import re
from dataclasses import dataclass

from elsp_xl.model.names import NameIndex, fold, listed, nearest
from elsp_xl.reading import units
from elsp_xl.reading.grid import ErrorValue, UnsavedFormula, Value
from elsp_xl.reading.products import ProductTable
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.totals import sounds_like_totals
from elsp_xl.reading.values import Numbers, as_name, described, is_forbidden, is_nothing

_FROM_TO = re.compile(r"(from|desde|de|origen)\W+(to|hacia|hasta|a|destino)\b.*")
_TO_FROM = re.compile(r"(to|hacia|hasta|a|destino)\W+(from|desde|de|origen)\b.*")
_DOWN = 'put "from" down the side.'


@dataclass(frozen=True)
class MatrixPlace:
    """`top` is the row of the "to" names, and `left` the column of the "from" names."""

    region: Region
    top: int
    left: int

    @property
    def targets(self) -> dict[int, Value]:
        return {c: value for c, value in self.region.rows[self.top].items() if c > self.left}

    @property
    def sources(self) -> dict[int, Value]:
        rows = self.region.rows.items()
        return {r: cells[self.left] for r, cells in rows if r > self.top and self.left in cells}

    def has_figures(self) -> bool:
        return any(row > self.top and column > self.left for row, column, _ in self.region)


def find_matrix(region: Region, names: list[str]) -> MatrixPlace | None:
    """By the products' names along two sides or, failing that, by a "From \\ To" corner."""
    index = NameIndex(names)

    def matches(values: list[Value]) -> int:
        return len({index.find(name) for name in map(as_name, values) if name} - {None})

    def place_at(top: int) -> MatrixPlace | None:
        last = max(c for c, value in region.rows[top].items() if matches([value]))
        below = region.between(top + 1, float("inf")).turned().rows
        counts = {c: matches(list(cells.values())) for c, cells in below.items() if c < last}
        left = max(counts, key=lambda column: counts[column], default=None)
        return MatrixPlace(region, top, left) if left and counts[left] else None

    for row, column, value in region:
        if isinstance(value, str) and _FROM_TO.fullmatch(fold(value)) and len(value) < 30:
            place = MatrixPlace(region, row, column)
            if matches(list(place.targets.values())) or not matches([v for _, _, v in region]):
                return place
    for least in 2, 1:
        for row, cells in region.rows.items():
            if matches(list(cells.values())) >= least and (found := place_at(row)):
                return found
    return None


class MatrixReader:
    """`key` is "setup_times" or "setup_costs"."""

    def __init__(self, place: MatrixPlace, key: str, table: ProductTable, log: Log) -> None:
        self._place, self._region, self._key = place, place.region, key
        self._table, self._log = table, log
        self._rows = self._positions(place.sources, "row")
        self._columns = self._positions(place.targets, "column")
        self._cells = {
            (source, target): (row, column)
            for source, row in self._rows.items()
            for target, column in self._columns.items()
        }

    def forbidden(self) -> set[tuple[str, str]]:
        return {pair for pair, at in self._cells.items() if is_forbidden(self._region.value(*at))}

    def check_titles(self, setup_time_unit: str | None) -> None:
        place, log = self._place, self._log
        corner = self._region.cell(place.top, place.left)
        titles = [(corner, self._region.sheet), (corner, self._region.value(place.top, place.left))]
        # Titles above the matrix, and remarks below it.
        above = [
            (r, c, v)
            for r, c, v in self._region
            if r < place.top or r > max(self._rows.values(), default=r)
        ]
        titles += [
            (self._region.cell(r, c), units.unit_part(str(v)))
            for r, c, v in above
            if type(v) is str
        ]
        for row, column, value in self._region.between(1, place.top):
            if column > place.left and fold(str(value)).strip(" :") in ("from", "desde", "origen"):
                log.fault(
                    self._region.cell(row, column), f'"{value}" is the wrong way round; {_DOWN}'
                )
        for cell, text in titles:
            if not isinstance(text, str):
                continue
            units.check_scale(log, cell, text, percent_allowed=True)
            if self._key == "setup_times" and setup_time_unit:
                units.check_setup_unit(log, cell, text, setup_time_unit)
            if _TO_FROM.fullmatch(fold(text)):
                log.fault(cell, f'"{text}" is the wrong way round; {_DOWN}')

    def read(self, forbidden: set[tuple[str, str]]) -> list[list[float | None]]:
        """A changeover that either matrix forbids may be left empty in the other."""
        region, log, names = self._region, self._log, self._table.names
        numbers = Numbers(log, (region.value(*at) for at in self._cells.values()))
        quantity = "time" if self._key == "setup_times" else "cost"
        figures: dict[tuple[str, str], float | None] = {}
        for (source, target), at in self._cells.items():
            value = region.value(*at)
            optional = source == target or (source, target) in forbidden
            if not is_forbidden(value) and not (optional and is_nothing(value)):
                figures[source, target] = numbers.amount(
                    value,
                    region.cell(*at),
                    f'setup {quantity} from "{source}" to "{target}"',
                    f"enter its {quantity}, 0 if it has none, or X to forbid it",
                )
        if self._cells:
            bottom, right = max(self._rows.values()), max(self._columns.values())
            area = region.area(self._place.top, self._place.left, bottom, right)
            log.watched.append((region.sheet, area))
        return [[figures.get((source, target)) for target in names] for source in names]

    def _positions(self, labels: dict[int, Value], side: str) -> dict[str, int]:
        place, log, table = self._place, self._log, self._table
        index = NameIndex([*table.names, *table.left_out, *table.bare_names])
        found: dict[str, int] = {}
        strangers = {}
        for position, value in labels.items():
            at = (position, place.left) if side == "row" else (place.top, position)
            cell, name = self._region.cell(*at), as_name(value)
            known = index.find(name) if name else None
            if isinstance(value, UnsavedFormula | ErrorValue):
                log.fault(cell, f"this label is {described(value)}; enter a product's name.")
            elif known is None:
                strangers[name or str(value)] = cell
            elif (name := index.names[known]) in table.bare_names:
                text = f'"{name}" has changeovers but too few figures; enter its rates and costs.'
                log.fault(table.bare_names[name], text)
            elif name in found:
                log.fault(cell, f'"{name}" has a second {side}; keep one.')
            elif name in table.names:
                found[name] = position
        for name in (name for name in table.names if name not in found):
            close = nearest(name, strangers, cutoff=0.0 if len(strangers) == 1 else 0.5)
            remedy = f'is "{close}" meant for it?' if close else "add it, or click Update tables."
            cell = strangers[close] if close else self._region.cell(place.top, place.left)
            log.fault(cell, f'the product "{name}" has no {side} in this matrix; {remedy}')
        unused = [name for name in strangers if not sounds_like_totals(name)]
        if unused and side == "column":
            log.note(
                strangers[unused[0]], f"not used, as no product has the name: {listed(unused)}."
            )
        return found
