"""Reads a problem from a workbook, CSV files or JSON."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from elsp_xl.reading.files import csv_paths, is_csv, is_json, read_file
from elsp_xl.reading.json_problem import read_json
from elsp_xl.reading.log import Origin
from elsp_xl.reading.plants import Planned

if TYPE_CHECKING:
    from elsp_xl.reading.workbook import Reading
    from elsp_xl.workbook.file.source import SourceWorkbook


@dataclass(frozen=True)
class Input:
    """Only a workbook has a `source` and a `reading`. `paths` are the files that were read."""

    problem: Planned
    origins: list[Origin]
    paths: list[Path]
    source: "SourceWorkbook | None" = None
    reading: "Reading | None" = None


def open_input(path: Path) -> Input:
    if is_json(path):
        return Input(*read_json(read_file(path)), [path])
    if is_csv(path):
        from elsp_xl.reading.csv_text import csv_grids
        from elsp_xl.reading.sheets import wanted_sheets
        from elsp_xl.reading.workbook import read_workbook

        paths = csv_paths(path)
        grids, notes = csv_grids({name: read_file(paths[name]) for name in wanted_sheets(paths)})
        reading = read_workbook({name: grids.get(name, []) for name in paths}, notes)
        return Input(reading.problem, reading.origins, list(paths.values()))
    from elsp_xl.workbook.file.source import SourceWorkbook

    source = SourceWorkbook(read_file(path))
    reading = source.read()
    return Input(reading.problem, reading.origins, [path], source, reading)


def load(path: str | PathLike[str]) -> Planned:
    """Read a workbook (.xlsx, .xlsm), a CSV file or a folder of them, or a JSON problem.

    A file with several lines gives a Plant. Raises InputError, with every fault.
    """
    return open_input(Path(path)).problem
