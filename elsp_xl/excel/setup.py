"""Makes this Python reachable from Excel, at the one place that every workbook names.

That place holds a small virtual environment which borrows this Python's packages. So a workbook
works for anyone who has run setup, and the user's own xlwings configuration is never touched.
"""

import shutil
import site
import sys
import sysconfig
import venv
from collections.abc import Callable
from importlib.metadata import distribution
from pathlib import Path

import elsp_xl
from elsp_xl.excel import places
from elsp_xl.model.errors import ElspError

_READY_SCRIPT = 'on Ready(unused)\n\treturn "ready"\nend Ready\n'
# xlwings imports matplotlib wherever it can, which would slow the cell functions' server down.
_NO_CHARTS_FOR_FUNCTIONS = (
    "import sys; 'xlwings.serve(' in ' '.join(sys.orig_argv) "
    "and sys.modules.update(matplotlib=None)"
)


def set_up(tell: Callable[[str], None]) -> None:
    if fault := places.python_fault():
        raise ElspError(fault)
    try:
        connect()
    except OSError as error:
        raise ElspError(
            f"setup could not finish ({error}); close Excel and run it again."
        ) from None
    tell(f"Excel will start {places.excel_python()}, which uses the packages in {sys.prefix}.")
    _warm_up(tell)
    if places.on_mac():
        tell("At the first click, allow Excel to be controlled when macOS asks.")
    elif not places.on_windows():
        tell("Excel runs on Windows and macOS only. Here, use: elsp-xl solve FILE")
    tell("Setup is done. To check it, run: elsp-xl doctor")


def connect() -> None:
    root = places.excel_python().parent.parent
    if root.resolve() != Path(sys.prefix).resolve():
        venv.EnvBuilder(clear=True, symlinks=not places.on_windows()).create(root)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(root)}))
        # addsitedir also runs the folders' own .pth files, which pywin32 depends on.
        calls = "; ".join(f"site.addsitedir({folder!a})" for folder in _package_folders())
        lines = f"import site; {calls}\n{_NO_CHARTS_FOR_FUNCTIONS}\n"
        (packages / "elsp-xl.pth").write_text(lines, encoding="ascii")
        for name in places.DLL_NAMES if places.on_windows() else ():
            if dll := _installed_dll(name):
                shutil.copy(dll, root)
    if places.on_mac():
        of_xlwings, own = places.mac_scripts()
        own.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(
            str(distribution("xlwings").locate_file(f"xlwings/{of_xlwings.name}")), of_xlwings
        )
        own.write_text(_READY_SCRIPT, encoding="ascii")


def _package_folders() -> list[str]:
    sites = [site.getusersitepackages()] * bool(site.ENABLE_USER_SITE) + site.getsitepackages()
    folders = [*sites, str(Path(elsp_xl.__file__).resolve().parent.parent)]
    return [folder for folder in dict.fromkeys(folders) if Path(folder).is_dir()]


def _installed_dll(name: str) -> Path | None:
    """pip puts the DLLs in the root of the environment, or of a user's own packages."""
    recorded = [Path(f.locate()) for f in distribution("xlwings").files or () if f.name == name]
    return next((path for path in [*recorded, Path(sys.prefix, name)] if path.is_file()), None)


def _warm_up(tell: Callable[[str], None]) -> None:
    """Compile the search and let matplotlib list its fonts, so that the first click is quick."""
    import matplotlib.font_manager  # noqa: F401

    from elsp_xl.search.compiling import load_kernels

    load_kernels(tell)
