"""Fetches and unpacks packages for 64-bit Windows, on Windows or Linux.

    python packaging/wheels.py WHEELS ENVIRONMENT [PACKAGE ...]

fills a Windows environment with all that the project and its tests need, and those packages.
"""

import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterable
from email import message_from_bytes
from pathlib import Path, PurePosixPath

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
PYTHON_VERSION = "3.13"
_WINDOWS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "python_version": PYTHON_VERSION,
    "python_full_version": f"{PYTHON_VERSION}.0",
    "extra": "",
}


class BuildError(Exception):
    """Its text says what went wrong, and the remedy."""


def project() -> dict:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def download(requirements: Iterable[str], folder: Path) -> list[Path]:
    """pip judges markers by this machine, so what only Windows needs is added until none lacks."""
    wanted = for_windows(requirements)
    while True:
        wheels = _pip_download(wanted, folder)
        present = {canonicalize_name(wheel.name.partition("-")[0]) for wheel in wheels}
        needed = for_windows(line for wheel in wheels for line in _requirements_of(wheel))
        missing = {
            text for text in needed if canonicalize_name(Requirement(text).name) not in present
        }
        if not missing - wanted:
            return wheels
        wanted |= missing


def for_windows(requirements: Iterable[str]) -> set[str]:
    """Those that apply there, without their markers."""
    applying = set()
    for requirement in map(Requirement, requirements):
        if requirement.marker is None or requirement.marker.evaluate(_WINDOWS):
            requirement.marker = None
            applying.add(str(requirement))
    return applying


def unpack(wheel: Path, prefix: Path) -> None:
    """As pip would install it in the environment at `prefix`, less scripts and headers."""
    packages = prefix / "Lib" / "site-packages"
    schemes = {"data": prefix, "purelib": packages, "platlib": packages}
    with zipfile.ZipFile(wheel) as archive:
        for member in archive.infolist():
            parts, folder = PurePosixPath(member.filename).parts, packages
            if parts[0].endswith(".data"):
                if member.is_dir() or parts[1] not in schemes:
                    continue
                folder, member.filename = schemes[parts[1]], "/".join(parts[2:])
            archive.extract(member, folder)


def _pip_download(requirements: set[str], folder: Path) -> list[Path]:
    for old in folder.glob("*.whl"):
        old.unlink()
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
    command += ["--platform=win_amd64", f"--python-version={PYTHON_VERSION}", "--only-binary=:all:"]
    command += ["--dest", str(folder), *sorted(requirements)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise BuildError(f"{done.stderr}\npip could not fetch the packages for Windows; see above.")
    return sorted(folder.glob("*.whl"))


def _requirements_of(wheel: Path) -> list[str]:
    with zipfile.ZipFile(wheel) as archive:
        (path,) = (p for p in zipfile.Path(archive).iterdir() if p.name.endswith(".dist-info"))
        return message_from_bytes((path / "METADATA").read_bytes()).get_all("Requires-Dist", [])


if __name__ == "__main__":
    wheel_folder, environment, *others = sys.argv[1:]
    all_of_them = project()["dependencies"] + project()["optional-dependencies"]["test"] + others
    for each in download(all_of_them, Path(wheel_folder)):
        unpack(each, Path(environment))
