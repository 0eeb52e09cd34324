"""Where Excel looks for Python and its scripts on this computer."""

import os
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import gettempdir

from elsp_xl.language.messages import tr
from xlsm_template import MAC_PYTHON, WINDOWS_PYTHON

# The version that saved workbooks name in their DLL and AppleScript.
XLWINGS_VERSION = "0.37.8"
DLL_NAMES = tuple(f"xlwings{bits}-{XLWINGS_VERSION}.dll" for bits in (32, 64))

# The details of the last click that failed.
ERROR_LOG = Path(gettempdir(), "elsp-xl-error.txt")


def on_windows() -> bool:
    return sys.platform == "win32"


def on_mac() -> bool:
    return sys.platform == "darwin"


def excel_python() -> Path:
    if on_windows():
        return Path(os.environ["LOCALAPPDATA"], *WINDOWS_PYTHON.split("\\"))
    return Path.home() / MAC_PYTHON


def mac_scripts() -> tuple[Path, Path]:
    """xlwings' script, which starts Python, and ours, which tells VBA that setup has run."""
    folder = Path.home() / "Library" / "Application Scripts" / "com.microsoft.Excel"
    return folder / f"xlwings-{XLWINGS_VERSION}.applescript", folder / "elsp-xl.applescript"


def python_fault() -> str | None:
    """Why Excel cannot use this Python, with the cure."""
    if "WindowsApps" in sys.base_prefix:
        return tr(
            "this Python is from the Microsoft Store, which Excel cannot start; install Python "
            "from python.org, and elsp-xl into that."
        )
    if version("xlwings") != XLWINGS_VERSION:
        return tr(
            "xlwings is {found}, but the workbooks need {needed}; "
            "run: python -m pip install xlwings=={needed}",
            found=version("xlwings"),
            needed=XLWINGS_VERSION,
        )
    if on_mac() and " " in str(excel_python()):
        return tr(
            "Excel for Mac cannot start {python}, as it has a space; use elsp-xl solve.",
            python=excel_python(),
        )
    return None
