"""Finds the workbook whose button was clicked, and keeps xlwings away from all others."""

import sys
import unicodedata
from typing import Any

import xlwings as xw

from elsp_xl.language.messages import tr
from elsp_xl.model.errors import ElspError


def spare_other_excels() -> None:
    """On exit and on quit, xlwings kills each Excel with no window, whoever is using it."""
    if engine := sys.modules.get("xlwings._xlwindows"):
        engine.Apps.cleanup = staticmethod(lambda: None)


def calling_book() -> Any:
    """xlwings' own `caller` cuts a name at "=", and on a Mac gives a position, which can change."""
    given = dict(argument.partition("=")[::2] for argument in sys.argv)
    if given.get("--from_xl") != "1":
        return xw.Book.caller()  # the function server is handed the workbook itself
    name, window = given["--wb"], given.get("--hwnd")
    windows = sys.modules.get("xlwings._xlwindows")
    apps = [xw.App(impl=windows.App(xl=int(window)))] if windows and window else list(xw.apps)
    for app in apps:
        for spelt in (book.name for book in app.books):
            if _comparable(spelt) == _comparable(name):
                return app.books[spelt]
    raise ElspError(
        tr(
            'elsp-xl cannot find the workbook "{name}" in Excel. If it is open, save it under a '
            "name of letters and digits only, and click again.",
            name=name,
        )
    )


def _comparable(name: str) -> str:
    """A Mac may send an accent as a character of its own."""
    return unicodedata.normalize("NFC", name).casefold()
