"""Saves files whole or not at all, and never over what must stay."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from elsp_xl.language.messages import tr
from elsp_xl.language.system_errors import reason_of
from elsp_xl.model.errors import InputError
from elsp_xl.operation.run_list import RunList

_MOST_OTHER_NAMES = 20


def save(data: bytes, path: Path, inputs: Iterable[Path] = ()) -> Path:
    """Save as `path`, or under a numbered name if that file is open or is one of `inputs`."""
    inputs = list(inputs)
    with _written_beside(path, data) as temporary:
        for tried, target in enumerate(numbered(path)):
            if is_among(target, inputs) or _is_open(target):
                continue
            try:
                return temporary.replace(target)
            except PermissionError:  # how Windows says that Excel has the file open
                if not target.is_file() or tried >= _MOST_OTHER_NAMES:
                    raise
    raise AssertionError("numbered names never end")  # not a message


def save_run_list(dated: RunList, workbook: Path, inputs: Iterable[Path] = ()) -> Path:
    # With a byte-order mark, Excel reads accents rightly.
    data = dated.to_csv().encode("utf-8-sig")
    return save(data, workbook.with_name(f"{workbook.stem}-run-list.csv"), inputs)


def save_new(data: bytes, path: Path) -> None:
    if path.exists() or path.is_symlink():
        raise InputError(
            tr("{file} exists already, and is not overwritten; choose another name.", file=path)
        )
    with _written_beside(path, data) as temporary:
        temporary.rename(path)


def numbered(path: Path) -> Iterator[Path]:
    return (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Links and other spellings of a path count too."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def _is_open(path: Path) -> bool:
    """Excel for Mac and LibreOffice leave a marker, but do not lock the file."""
    markers = f"~${path.name}", f".~lock.{path.name}#"
    return path.exists() and any(path.with_name(marker).exists() for marker in markers)


@contextmanager
def _written_beside(path: Path, data: bytes) -> Iterator[Path]:
    temporary = path.with_name(f".elsp-xl-{secrets.token_hex(4)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield temporary
    except OSError as error:
        raise InputError(
            tr(
                "{file} cannot be written ({error}); free some space or choose another place.",
                file=path,
                error=reason_of(error),
            )
        ) from None
    finally:
        with suppress(OSError):
            temporary.unlink(missing_ok=True)
