"""What Install.cmd runs, in the bundle's own Python.

Each installation gets a new folder. Excel is switched to it only once it is whole and has solved
an example, and the older ones go after that. So one that works is always in place.
"""

import argparse
import json
import os
import secrets
import shutil
import subprocess
import sys
import zlib
from contextlib import suppress
from pathlib import Path

try:
    from filelock import FileLock, Timeout

    from elsp_xl.language.choice import computers_language, speaking, spoken
    from elsp_xl.language.messages import marked, tr
except Exception as error:
    print(ascii(error))
    sys.exit(3)  # Install.cmd then says that the download is damaged

MANIFEST = "manifest.json"

_EXAMPLE, _BLANK = marked("Example.xlsm"), marked("Blank.xlsm")
_SHORTCUTS = {
    marked("elsp-xl doctor"): "Doctor.cmd",
    marked("elsp-xl upgrade"): "Upgrade.cmd",
    marked("elsp-xl terminal"): "Terminal.cmd",
    marked("elsp-xl uninstall"): "Uninstall.cmd",
}
_MENU = "Microsoft/Windows/Start Menu/Programs/elsp-xl"  # the same in every language
_DAMAGED = marked(
    "{name} is missing or damaged. Extract the whole zip again, then run Install again."
)
_NEXT_STEPS = marked(
    """elsp-xl is installed. Next:

  1. Open Example.xlsm in {folder}
  2. Click Enable Content in Excel's yellow bar.
  3. Click Solve. The Plan sheet should show A-C-A-C-B.

Blank.xlsm is for your own products. If something fails, open "elsp-xl doctor" in the Start menu.
You may now delete the zip and the folder that you extracted it to."""
)


class InstallError(Exception):
    """Its text says what went wrong, and the remedy."""


def install(source: Path, home: Path) -> None:
    home.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(home / "install.lock", timeout=0):
            app = home / f"app-{secrets.token_hex(3)}"
            try:
                print(tr("Copying the files..."), flush=True)
                copy_checked(source, app)
                print(tr("Trying them..."), flush=True)
                _run_step(app, "try")
            except BaseException:
                shutil.rmtree(app, ignore_errors=True)
                raise
            print(tr("Connecting Excel..."), flush=True)
            _run_step(app, "connect")
            _remove_older(home, app)
    except Timeout:
        raise InstallError(tr("Another installation is running; wait for it to end.")) from None


def copy_checked(source: Path, target: Path) -> None:
    """By content, which also leaves behind the mark that Windows puts on downloaded files."""
    try:
        sums = json.loads((source / MANIFEST).read_bytes())
    except (OSError, ValueError):
        raise InstallError(tr(_DAMAGED, name=source / MANIFEST)) from None
    for name, checksum in sums.items():
        data = (source / name).read_bytes() if (source / name).is_file() else None
        if data is None or zlib.crc32(data) != checksum:
            raise InstallError(tr(_DAMAGED, name=source / name))
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(data)


def _run_step(app: Path, step: str) -> None:
    command = [str(app / "python.exe"), "-I", "-B", str(app / "installer.py"), step]
    command += ["--language", spoken()]
    if subprocess.run(command, cwd=app.parent).returncode:
        raise InstallError(
            tr("The new files did not work on this computer; the text above says why.")
        )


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
    shutil.copyfile(app / "Licences.txt", home / "tools" / "Licences.txt")
    for tool in (app / "tools" / _family(spoken())).iterdir():
        text = tool.read_text(encoding="utf-8")
        # cmd.exe reads a script in the console's code page.
        (home / "tools" / tool.name).write_text(text, encoding="oem", errors="replace")
    menu = Path(os.environ["APPDATA"], _MENU)
    menu.mkdir(parents=True, exist_ok=True)
    for older in menu.glob("elsp-xl *.lnk"):  # it may have been in another language
        older.unlink()
    targets = {tr(title): home / "tools" / name for title, name in _SHORTCUTS.items()}
    for title, target in (targets | {tr("elsp-xl workbooks"): workbooks}).items():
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

    for name, problem in (tr(_EXAMPLE), "paper"), (tr(_BLANK), None):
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
    print()
    print(tr(_NEXT_STEPS, folder=folder))
    if sys.platform == "win32" and sys.stdout.isatty():
        os.startfile(folder)


def install_and_welcome() -> None:
    source, home = Path(__file__).parent, Path(os.environ["LOCALAPPDATA"], "elsp-xl")
    try:
        install(source, home)
    except (InstallError, OSError) as error:
        outcome = tr("elsp-xl was not installed. An earlier installation still works.")
        sys.exit(f"{error}\n{outcome}")
    except KeyboardInterrupt:
        sys.exit(tr("Interrupted. An earlier installation still works."))
    try:
        welcome(source, home)
    except Exception as error:  # Windows, COM and elsp-xl each have their own kinds
        sys.exit(
            tr(
                "elsp-xl is installed, but its examples or its Start menu are not ({error}).",
                error=error,
            )
        )


def language_for(wanted: str | None) -> str:
    """Where the computer speaks the wanted language, it also knows how numbers are written."""
    own = computers_language()
    return wanted if wanted and wanted != _family(own) else own


def _family(language: str) -> str:
    return language.partition("-")[0]


def main() -> None:
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    steps = {"all": install_and_welcome, "try": try_it, "connect": connect}
    parser = argparse.ArgumentParser()
    parser.add_argument("step", nargs="?", choices=steps, default="all")
    parser.add_argument("--language")
    options = parser.parse_args()
    with speaking(language_for(options.language)):
        steps[options.step]()


if __name__ == "__main__":
    main()
