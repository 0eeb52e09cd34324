"""The one reader: cell grids to a Problem, or every fault at once (docs/input.md)."""

import re
from dataclasses import dataclass

from elsp_xl.model.errors import Fault, InputError
from elsp_xl.model.names import listed
from elsp_xl.model.problem import MAX_PRODUCTS, Problem, too_many_products
from elsp_xl.reading.grid import Area, Grids, Value
from elsp_xl.reading.headers import Header
from elsp_xl.reading.products import ProductReader, find_products
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.settings import SettingsReader
from elsp_xl.reading.setups import read_setups
from elsp_xl.reading.sheets import find_regions

_OUTPUTS = re.compile("Plan|Run list|Cost by |elsp-xl ")


@dataclass(frozen=True)
class Reading:
    """A problem, the cells that it came from, and the areas of them that it depends on."""

    problem: Problem
    grids: Grids
    watched: list[tuple[str, Area]]


def read_workbook(grids: Grids) -> Reading:
    regions, log = find_regions(grids), Log()
    header = find_products(regions["products"])
    settings_reader = SettingsReader(regions.get("start") or _beside_products(header), log)
    if "start" in regions:
        settings_reader.note_unknown()
    elif not settings_reader.found_any:
        _note_unread(grids, regions, log)
    settings_reader.refuse_newer_format()
    settings = settings_reader.settings()
    calendar = settings_reader.calendar(regions.get("holidays"))
    if header is None:
        raise InputError([*log.faults, no_header_fault(regions["products"])])
    table = ProductReader(header, log).read(settings.setup_time_unit if settings else None)
    if len(table.names) > MAX_PRODUCTS:
        raise InputError(too_many_products(len(table.names)))
    setups = read_setups(regions, table, settings, log) if table.names else {}
    for name, cell in table.bare_names.items():
        log.note(cell, f'"{name}" is taken for a remark, not for a product.')
    if log.faults or settings is None:
        raise InputError(dict.fromkeys(log.faults))
    problem = Problem(
        table.products,
        settings=settings,
        calendar=calendar,
        notes=tuple(log.notes),
        left_out=tuple(table.left_out),
        cells=log.cells,
        **setups,
    )
    return Reading(problem, grids, log.watched)


def no_header_fault(region: Region) -> Fault:
    return Fault(
        "the table of products was not found; give it the headers Product, Production rate, "
        "Demand rate and Holding cost.",
        cell=region.cell(1, 1),
    )


def _beside_products(header: Header | None) -> Region:
    """With no Start sheet, settings may stand above the table of products or beside it."""
    if header is None:
        return Region("", {})
    region = header.region
    own = [c for c, value in region.rows[header.row].items() if header.vocabulary.meaning(value)]
    rows: dict[int, dict[int, Value]] = {}
    for row, column, value in region:
        if row < header.row or column > max(own):
            cell = region.cell(row, column)
            rows.setdefault(cell.row, {})[cell.column] = value
    return Region(region.sheet, rows)


def _note_unread(grids: Grids, regions: dict[str, Region], log: Log) -> None:
    """Settings on a sheet of another name would otherwise be passed over in silence."""
    read = {region.sheet for region in regions.values()}
    if unread := [name for name in grids if name not in read and not _OUTPUTS.match(name)]:
        log.notes.append(
            f"There is no Start sheet, so every setting has its default, such as a free cycle. "
            f"These sheets were not read: {listed(unread)}."
        )
