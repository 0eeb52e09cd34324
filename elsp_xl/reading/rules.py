"""Reads the list of changeover rules."""

from elsp_xl.model.changeovers import ANY, Changeover
from elsp_xl.model.names import NameIndex, listed, nearest
from elsp_xl.reading import units
from elsp_xl.reading.headers import find_header
from elsp_xl.reading.products import ProductTable
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.values import Numbers, as_name, described, is_forbidden, is_nothing
from elsp_xl.reading.vocabulary import RULE_COLUMNS

_HEADERS = {"source": "From", "target": "To", "time": "Time", "cost": "Cost"}


def read_rules(
    region: Region, table: ProductTable, log: Log, unit: str | None, hourly: bool
) -> list[Changeover] | None:
    """None if the sheet lists no rule. With an `hourly` rate, a rule needs no cost of its own."""
    header = find_header(region, RULE_COLUMNS)
    if header is None:
        log.note(region.cell(1, 1), "this sheet has no From, To and Time headers, so is not used.")
        return None
    columns = header.columns(log)
    log.watch_table(region, header.row, list(columns.values()))
    # A lone text under the table is a remark.
    rows = [
        row
        for row in header.body()
        if sum(column in region.rows[row] for column in columns.values())
        > (row - 1 not in region.rows)
    ]
    if not rows:
        return None
    header.note_unused(log, set(columns.values()))
    corner = log.cells["changeovers",] = region.cell(header.row, min(columns.values()))
    if missing := [
        key for key in _HEADERS if key not in columns and not (hourly and key == "cost")
    ]:
        for key in missing:
            log.fault(corner, f'the changeovers have no "{_HEADERS[key]}" header; add it.')
        return []
    if unit:
        cell = region.cell(header.row, columns["time"])
        units.check_setup_unit(log, cell, header.text(columns["time"]), unit)
    if "cost" in columns:
        cell, text = region.cell(header.row, columns["cost"]), header.text(columns["cost"])
        units.check_scale(log, cell, text)
        units.check_daily(log, cell, text)
    rules = _Rules(region, columns, rows, table, log).read(hourly)
    # A misspelt family would fall to the * rules unseen.
    named = {name for rule in rules for name in (rule.source, rule.target)}
    if unnamed := sorted({table.families[n] for n in table.names if n in table.families} - named):
        log.note(corner, f"no rule names these families: {listed(unnamed)}.")
    return rules


class _Rules:
    def __init__(
        self,
        region: Region,
        columns: dict[str, int],
        rows: list[int],
        table: ProductTable,
        log: Log,
    ) -> None:
        self._region, self._columns, self._rows, self._log = region, columns, rows, log
        families = [family for name, family in table.families.items() if name in table.names]
        self._planned = {ANY, *table.names, *families}
        known = [ANY, *table.names, *table.left_out, *table.families.values()]
        self._index = NameIndex(dict.fromkeys(known))
        figures = [columns.get(key, 0) for key in ("time", "cost")]
        self._numbers = Numbers(log, (region.value(row, c) for row in rows for c in figures))

    def read(self, hourly: bool) -> list[Changeover]:
        rules: list[Changeover] = []
        for row in self._rows:
            source, target = self._name(row, "source"), self._name(row, "target")
            values = {key: self._region.value(row, self._columns.get(key, 0)) for key in _HEADERS}
            forbidden = is_forbidden(values["time"]) or is_forbidden(values["cost"])
            figures: dict[str, float | None] = {}
            for key in "time", "cost":
                if is_forbidden(values[key]) or (forbidden and is_nothing(values[key])):
                    figures[key] = None
                elif key == "cost" and hourly and is_nothing(values[key]):
                    figures[key] = 0.0
                else:
                    figures[key] = self._numbers.amount(
                        values[key],
                        self._region.cell(row, self._columns[key]),
                        f"{key} of this changeover",
                        f"enter its {key}, 0 if it has none, or X to forbid it",
                    )
            if source in self._planned and target in self._planned:
                for key, column in self._columns.items():
                    self._log.cells["changeovers", len(rules), key] = self._region.cell(row, column)
                rules.append(Changeover(source, target, figures["time"], figures["cost"]))
        return rules

    def _name(self, row: int, key: str) -> str:
        value = self._region.value(row, self._columns[key])
        name = as_name(value)
        if name and (position := self._index.find(name)) is not None:
            return self._index.names[position]
        close = name and nearest(name, self._index.names)
        remedy = f'did you mean "{close}"?' if close else "enter a product, a family or *."
        text = f"{_HEADERS[key]} is {described(value)}, which is no product or family; {remedy}"
        self._log.fault(self._region.cell(row, self._columns[key]), text)
        return ""
