"""Gathers the changeovers from the one form that they are given in: rules, matrices or columns."""

from typing import Any

from elsp_xl.model.errors import Fault
from elsp_xl.model.settings import Settings
from elsp_xl.reading.matrices import MatrixReader, find_matrix
from elsp_xl.reading.products import ProductTable
from elsp_xl.reading.region import Log, Region
from elsp_xl.reading.rules import read_rules
from elsp_xl.reading.sheets import MATRICES


def read_setups(
    regions: dict[str, Region], table: ProductTable, settings: Settings | None, log: Log
) -> dict[str, Any]:
    """The changeover arguments of a Problem. With faulty settings, units go unchecked."""
    unit = settings.setup_time_unit if settings else None
    hourly = settings is None or bool(settings.setup_hourly_rate)
    rules = None
    if "changeovers" in regions:
        rules = read_rules(regions["changeovers"], table, log, unit, hourly)
    places = {key: find_matrix(regions[key], table.names) for key in MATRICES if key in regions}
    filled = {key: place for key, place in places.items() if place and place.has_figures()}
    for key in MATRICES:
        place = filled.get(key)
        sources = [log.cells.get(("changeovers",)), log.cells.get((key,))]
        sources.append(place.region.cell(place.top, place.left) if place else None)
        if len(given := [cell for cell in sources if cell]) > 1:
            text = f"the {_words(key)} are given both here and at {given[1]}; clear one of the two."
            log.fault(given[0], text)
    if rules is not None:
        return {"changeovers": rules}

    readers = {key: MatrixReader(place, key, table, log) for key, place in filled.items()}
    forbidden = set().union(*(reader.forbidden() for reader in readers.values()))
    matrices = {}
    for key, reader in readers.items():
        reader.check_titles(unit)
        matrices[key] = reader.read(forbidden)
    # One figure per product makes a restart too, unless a matrix gives the other half.
    restarts = [
        not matrices or any(m[i][i] for m in matrices.values()) for i in range(len(table.names))
    ]
    columns = dict(table.setups)
    has_costs = "setup_costs" in places and _has_table(regions["setup_costs"])
    if hourly and "setup_costs" not in columns and not has_costs:
        columns["setup_costs"] = [0.0] * len(table.names)
    for key in (key for key in MATRICES if key not in matrices):
        if key in columns:
            matrices[key] = [
                [figure if i != j or restarts[i] else None for j, figure in enumerate(columns[key])]
                for i in range(len(table.names))
            ]
        elif len(table.names) > 1 or (key in regions and _has_table(regions[key])):
            log.faults.append(_missing(key, regions.get(key)))
    return matrices


def _words(key: str) -> str:
    return key.replace("_", " ")


def _has_table(region: Region) -> bool:
    return sum(len(cells) > 1 for cells in region.rows.values()) > 1


def _missing(key: str, region: Region | None) -> Fault:
    words = _words(key)
    if region:
        return Fault(
            f"this sheet has no {words} under the products' names; fill in the matrix, with the "
            "names down the side and across the top, or list the rules on a Changeovers sheet.",
            cell=region.cell(min(region.rows, default=1), 1),
        )
    return Fault(
        f'the {words} are missing; add a "{words.capitalize()}" sheet with a matrix, a '
        f'"{words.capitalize()[:-1]}" column to the products, or a "Changeovers" sheet.'
    )
