"""Reads a problem from a file of either kind."""

from os import PathLike
from pathlib import Path

from elsp_xl.json_problem import parse_json
from elsp_xl.model.errors import InputError
from elsp_xl.model.problem import Problem

MOST_BYTES = 200_000_000


def load(path: str | PathLike[str]) -> Problem:
    """Read a workbook (.xlsx, .xlsm) or a JSON problem. Raises InputError, with every fault."""
    path = Path(path)
    if is_json(path):
        return parse_json(read_file(path))
    from elsp_xl.workbook.file.source import SourceWorkbook

    return SourceWorkbook(read_file(path)).read().problem


def is_json(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def read_file(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError("there is no such file; check its name and folder.")
        if path.stat().st_size > MOST_BYTES:
            raise InputError(
                f"the file is over {MOST_BYTES // 10**6} MB; copy the inputs to a new one."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"the file cannot be read ({error.strerror}); close the program that holds it, or "
            "check its permissions."
        ) from None
