"""Checks each link between Excel and this Python, and names the cure for a broken one.

What it prints is meant to be pasted into a bug report.
"""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import elsp_xl
from elsp_xl.excel import computer, places

_RUN_SETUP = "run: elsp-xl setup"
_PROBE = "import elsp_xl.excel.macros, elsp_xl, numba; print(ascii(elsp_xl.__file__))"
_NO_RUNTIME = (
    "{python} lacks a DLL ({reason}); install elsp-xl again, or Microsoft's Visual C++ "
    "Redistributable for x64"
)
# The Trust Center's setting. Our macros are not signed.
_MACRO_SETTINGS = {
    1: ("ok", "all are enabled"),
    2: ("ok", "Excel asks first; click Enable Content"),
    3: ("FAIL", "Excel runs only signed ones; {cure}"),
    4: ("FAIL", "Excel disables all of them without asking; {cure}"),
}
_MACRO_CURES = {
    False: "under File > Options > Trust Center > Macro Settings, choose the one with notification",
    True: "your company has set that, so ask it for a Trusted Location, or use elsp-xl solve",
}


@dataclass(frozen=True)
class Finding:
    verdict: str  # "ok", "FAIL", "skip", or "info" for a fact
    link: str
    detail: str

    def __str__(self) -> str:
        """Without the user's name, which the home folder would give away."""
        return f"{self.verdict:<5} {self.link}: {self.detail}".replace(str(Path.home()), "~")


def examine() -> Iterator[Finding]:
    yield from (Finding("info", subject, fact) for subject, fact in computer.facts())
    findings = list(_links())
    yield from findings
    if any(finding.verdict == "FAIL" for finding in findings):
        yield Finding("skip", "Excel", "not tried until the faults above are mended")
        return
    from elsp_xl.excel.excel_trial import excel_is_installed, try_in_excel

    if not excel_is_installed():
        yield Finding("skip", "Excel", "not installed here; elsp-xl solve works without it")
        return
    yield _macro_finding()
    yield _judged("Excel", try_in_excel(), "the article's workbook gave the known figures")


def _macro_finding() -> Finding:
    """The trial cannot tell: a workbook that a program opens runs its macros whatever is set."""
    if not places.on_windows():
        return Finding("skip", "Macros", "not checked; see Excel > Settings > Security")
    level, by_company = computer.macro_setting()
    verdict, detail = _MACRO_SETTINGS.get(level, ("skip", "not checked, as the setting is unknown"))
    return Finding(verdict, "Macros", detail.format(cure=_MACRO_CURES[by_company]))


def _judged(link: str, fault: str | None, otherwise: str) -> Finding:
    return Finding("FAIL", link, fault) if fault else Finding("ok", link, otherwise)


def _links() -> Iterator[Finding]:
    yield _judged("Python", places.python_fault(), sys.prefix)
    python = places.excel_python()
    yield _judged("Interpreter", _interpreter_fault(python), str(python))
    if places.on_windows():
        cure = (
            f"{_RUN_SETUP}. If it goes missing again, restore it from the antivirus' quarantine, "
            "or reinstall xlwings. Only the cell functions need it."
        )
        for dll in (python.parent.parent / name for name in places.DLL_NAMES):
            yield _judged("DLL", None if dll.is_file() else f"{dll} is missing; {cure}", str(dll))
    for script in places.mac_scripts() if places.on_mac() else ():
        fault = None if script.is_file() else f"{script} is missing; {_RUN_SETUP}"
        yield _judged("Mac script", fault, str(script))


def _interpreter_fault(python: Path) -> str | None:
    if not python.exists():
        return f"{python} is missing; {_RUN_SETUP}"
    try:
        done = subprocess.run(
            [python, "-c", _PROBE], capture_output=True, cwd=python.parent, timeout=120, check=False
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return f"{python} does not start ({error}); {_RUN_SETUP}"
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if "DLL load failed" in reason:
            return _NO_RUNTIME.format(python=python, reason=reason)
        return f"{python} cannot load elsp-xl ({reason}); {_RUN_SETUP}"
    own = {ascii(path) for path in (elsp_xl.__file__, str(Path(elsp_xl.__file__).resolve()))}
    if done.stdout.decode(errors="replace").strip() not in own:
        return f"Excel uses another installation of elsp-xl; to use this one, {_RUN_SETUP}"
    return None
