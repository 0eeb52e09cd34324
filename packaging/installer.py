"""What Install.cmd runs, in the bundle's own Python.

Each installation gets a new folder. Excel is switched to it only once it is whole and has solved
an example, and the older ones go after that. So one that works is always in place.
"""

import json
import os
import secrets
import shutil
import subprocess
import sys
import zlib
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

MANIFEST = "manifest.json"

_WORKBOOKS = {"Example.xlsm": "paper", "Blank.xlsm": None}
_SHORTCUTS = {
    "elsp-xl doctor": "Doctor.cmd",
    "elsp-xl upgrade": "Upgrade.cmd",
    "elsp-xl terminal": "Terminal.cmd",
    "elsp-xl uninstall": "Uninstall.cmd",
}
_DAMAGED = "{name} is missing or damaged. Extract the whole zip again, then run Install again."
_NEXT_STEPS = """
elsp-xl is installed. Next:

  1. Open Example.xlsm in {folder}
  2. Click Enable Content in Excel's yellow bar.
  3. Click Solve. The Plan sheet should show A-C-A-C-B.

Blank.xlsm is for your own products. If something fails, open "elsp-xl doctor" in the Start menu.
You may now delete the zip and the folder that you extracted it to."""


class InstallError(Exception):
    """Its text says what went wrong, and the remedy."""


def install(source: Path, home: Path) -> None:
    home.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(home / "install.lock", timeout=0):
            app = home / f"app-{secrets.token_hex(3)}"
            try:
                print("Copying the files...", flush=True)
                copy_checked(source, app)
                print("Trying them...", flush=True)
                _run_step(app, "try")
            except BaseException:
                shutil.rmtree(app, ignore_errors=True)
                raise
            print("Connecting Excel...", flush=True)
            _run_step(app, "connect")
            _remove_older(home, app)
    except Timeout:
        raise InstallError("Another installation is running; wait for it to end.") from None


def copy_checked(source: Path, target: Path) -> None:
    """By content, which also leaves behind the mark that Windows puts on downloaded files."""
    try:
        sums = json.loads((source / MANIFEST).read_bytes())
    except (OSError, ValueError):
        raise InstallError(_DAMAGED.format(name=source / MANIFEST)) from None
    for name, checksum in sums.items():
        data = (source / name).read_bytes() if (source / name).is_file() else None
        if data is None or zlib.crc32(data) != checksum:
            raise InstallError(_DAMAGED.format(name=source / name))
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(data)


def _run_step(app: Path, step: str) -> None:
    command = [str(app / "python.exe"), "-I", "-B", str(app / "installer.py"), step]
    if subprocess.run(command, cwd=app.parent).returncode:
        raise InstallError("The new files did not work on this computer; the text above says why.")


def _remove_older(home: Path, current: Path) -> None:
    for app in set(home.glob("app-*")) - {current}:
        # Windows refuses while an open workbook's functions run it; the next update tries again.
        with suppress(OSError):
            (app / "python.exe").unlink(missing_ok=True)
            shutil.rmtree(app)


def try_it() -> None:
    import matplotlib.font_manager  # noqa: F401  (it lists the fonts once, which takes a while)

    import elsp_xl.excel.macros
    from elsp_xl.examples.catalogue import example

    elsp_xl.solve(example("bomberger"), time_limit=0.5)  # it has a plan however slow the computer


def connect() -> None:
    from elsp_xl.excel import setup

    setup.connect()


def add_tools(app: Path, home: Path, workbooks: Path) -> None:
    import pythoncom
    from win32com.shell import shell

    (home / "tools").mkdir(exist_ok=True)
    for tool in (app / "tools").iterdir():
        shutil.copyfile(tool, home / "tools" / tool.name)
    menu = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/elsp-xl")
    menu.mkdir(parents=True, exist_ok=True)
    targets = {title: home / "tools" / name for title, name in _SHORTCUTS.items()}
    for title, target in (targets | {"elsp-xl workbooks": workbooks}).items():
        link = pythoncom.CoCreateInstance(
            shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
        )
        link.SetPath(str(target))
        link.SetWorkingDirectory(str(workbooks))
        link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(menu / f"{title}.lnk"), 0)


def add_workbooks(folder: Path) -> Path:
    """Those that are there already may hold the user's work, and stay."""
    from elsp_xl.examples.catalogue import example
    from elsp_xl.workbook.file.new import new_workbook
    from elsp_xl.workbook.file.saving import save_new

    for name, problem in _WORKBOOKS.items():
        if not (folder / name).exists():
            save_new(new_workbook(example(problem) if problem else None, True), folder / name)
    return folder


def welcome(app: Path, home: Path) -> None:
    from win32com.shell import shell, shellcon

    from elsp_xl import InputError

    documents = shell.SHGetFolderPath(0, shellcon.CSIDL_PERSONAL, None, 0)
    try:
        folder = add_workbooks(Path(documents, "elsp-xl"))
    except InputError:  # Defender may guard Documents against programs that it does not know
        folder = add_workbooks(Path.home() / "elsp-xl")
    add_tools(app, home, folder)
    print(_NEXT_STEPS.format(folder=folder))
    if sys.platform == "win32" and sys.stdout.isatty():
        os.startfile(folder)


def main() -> None:
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    if sys.argv[1:]:
        return {"try": try_it, "connect": connect}[sys.argv[1]]()
    source, home = Path(__file__).parent, Path(os.environ["LOCALAPPDATA"], "elsp-xl")
    try:
        install(source, home)
    except (InstallError, OSError) as error:
        sys.exit(f"{error}\nelsp-xl was not installed. An earlier installation still works.")
    except KeyboardInterrupt:
        sys.exit("Interrupted. An earlier installation still works.")
    try:
        welcome(source, home)
    except Exception as error:  # Windows, COM and elsp-xl each have their own kinds
        sys.exit(f"elsp-xl is installed, but its examples or its Start menu are not ({error}).")


if __name__ == "__main__":
    main()
