"""The Python inside the bundle: the official build, checked by its hash, or a local archive."""

import hashlib
import shutil
import urllib.request
import zipfile
from pathlib import Path, PurePosixPath

from wheels import PYTHON_VERSION, BuildError

# The full build: the "embeddable" one lacks venv, which setup uses.
OFFICIAL_URL = "https://www.python.org/ftp/python/3.13.9/python-3.13.9-amd64.zip"
OFFICIAL_SHA256 = "b87eb2b5d7a31220b56f3ab19b1817065af3dd57997aff752132bc13e7832915"

_NEEDED = (f"python{PYTHON_VERSION.replace('.', '')}.dll", "Lib/venv/__init__.py", "LICENSE.txt")
_UNUSED = (
    *("Doc/", "include/", "libs/", "Scripts/", "tcl/", "Tools/", "NEWS.txt", "__install__.json"),
    *("Lib/ensurepip/", "Lib/idlelib/", "Lib/site-packages/", "Lib/test/", "Lib/tkinter/"),
    *("Lib/turtledemo/", "DLLs/tcl", "DLLs/tk", "DLLs/_tkinter", "DLLs/_test"),
)


def fetch(url: str, sha256: str, target: Path) -> Path:
    try:
        with urllib.request.urlopen(url, timeout=60) as reply, target.open("wb") as file:
            shutil.copyfileobj(reply, file)
    except OSError as error:
        raise BuildError(
            f"{url} could not be fetched ({error}); get it by other means, and pass it as --python."
        ) from None
    found = hashlib.sha256(target.read_bytes()).hexdigest()
    if found != sha256:
        target.unlink()
        raise BuildError(f"{url} has the SHA-256 {found}, not {sha256}, so it is not used.")
    return target


def unpack(path: Path, folder: Path) -> None:
    """python.exe may be at the archive's top, or in a folder of it."""
    try:
        archive = zipfile.ZipFile(path)
    except (OSError, zipfile.BadZipFile) as error:
        raise BuildError(f"{path} cannot be read as a zip file ({error}).") from None
    with archive:
        names = archive.namelist()
        programs = [name for name in names if PurePosixPath(name).name == "python.exe"]
        top = min(programs, key=len, default="").removesuffix("python.exe")
        if not programs or not all(top + name in names for name in _NEEDED):
            raise BuildError(
                f"{path} is no full Python {PYTHON_VERSION} for Windows; give one such as "
                f"{PurePosixPath(OFFICIAL_URL).name}, not the embeddable one."
            )
        for member in archive.infolist():
            name = member.filename.removeprefix(top)
            wanted = member.filename.startswith(top) and not name.startswith(_UNUSED)
            if wanted and not member.is_dir() and "__pycache__" not in name:
                member.filename = name
                archive.extract(member, folder)
