"""The bytes of an input file, or why they cannot be had."""

from pathlib import Path

from elsp_xl.model.errors import InputError

MOST_BYTES = 200_000_000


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
