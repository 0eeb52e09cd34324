"""Reads a problem from a file of either kind."""

from os import PathLike
from pathlib import Path

from elsp_xl.model.problem import Problem
from elsp_xl.reading.files import is_json, read_file
from elsp_xl.reading.json_problem import parse_json


def load(path: str | PathLike[str]) -> Problem:
    """Read a workbook (.xlsx, .xlsm) or a JSON problem. Raises InputError, with every fault."""
    path = Path(path)
    if is_json(path):
        return parse_json(read_file(path))
    from elsp_xl.workbook.file.source import SourceWorkbook

    return SourceWorkbook(read_file(path)).read().problem
