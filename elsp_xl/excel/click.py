"""What surrounds each button's work: one run for a workbook, and every end told to the user."""

import io
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, suppress

from elsp_xl.actions.request import Action, Request
from elsp_xl.excel.caller import calling_book
from elsp_xl.excel.places import ERROR_LOG
from elsp_xl.excel.stopping import sole_run
from elsp_xl.excel.watcher import Watcher
from elsp_xl.language.choice import language_for, speaking
from elsp_xl.language.messages import marked, tr
from elsp_xl.model.errors import Cell, ElspError, InputError
from elsp_xl.reading.input_language import language_in
from elsp_xl.reading.sheets.roles import role_of
from elsp_xl.workbook.collecting import collect_seldom
from elsp_xl.workbook.live import native
from elsp_xl.workbook.live.book import LiveBook

# Returns the text for the Status cell.
Work = Callable[[LiveBook, Watcher], str]

_MOST_REVEALED = 50  # each is a call to Excel, and a long sheet may have thousands of faults
_STOPPED = marked("Stopped before there was a result. The sheets are as they were.")
_FAILED = marked(
    "elsp-xl could not finish ({error}). If a sheet or the workbook is protected, unprotect it; "
    "otherwise run  elsp-xl doctor.  The details are in {log}."
)


def ask(action: Action) -> None:
    on_click(lambda book, watcher: action(book, watcher, Request()))


def on_click(work: Work) -> None:
    collect_seldom()
    with speaking(language_for()):
        _click(work)


def _click(work: Work) -> None:
    try:
        # On a Mac, anything on standard error becomes an error box.
        with redirect_stderr(io.StringIO()):
            book = LiveBook(calling_book())
            with sole_run(book.book) as is_asked:
                if is_asked:
                    with speaking(language_for(of_input=_language_of(book))):
                        _run(work, book, Watcher(book.app, is_asked))
    except Exception as error:  # Excel cannot be reached, but xlwings' VBA shows this
        sys.exit(str(error) if isinstance(error, ElspError) else _logged(error))


def _language_of(book: LiveBook) -> str | None:
    with suppress(Exception):  # the action meets it again, and then it is told
        names = [sheet.name for sheet in book.book.sheets if role_of(sheet.name) == "start"]
        return language_in({name: book.grid(name) for name in names} or book.grids())
    return None


def _run(work: Work, book: LiveBook, watcher: Watcher) -> None:
    try:
        watcher.say(tr("Reading the workbook"))
        _report(book, work(book, watcher))
    except KeyboardInterrupt:
        _report(book, tr(_STOPPED))
    except ElspError as error:
        faults = error.faults if isinstance(error, InputError) else ()
        _report(book, str(error), True, [fault.cell for fault in faults if fault.cell])
    except Exception as error:
        _report(book, _logged(error), alert=True)
    finally:
        watcher.clear()


def _logged(error: Exception) -> str:
    with suppress(OSError):
        ERROR_LOG.write_text(traceback.format_exc(), encoding="utf-8")
    return tr(_FAILED, error=error, log=ERROR_LOG)


def _report(book: LiveBook, text: str, alert: bool = False, cells: Sequence[Cell] = ()) -> None:
    at_fault = cells[0] if cells else None
    try:
        if status := book.status_cell():
            book.set_status(status, text, alert)
        # Turning to another sheet hides the status, so the message is shown there as well.
        needs_box = alert and (not status or (at_fault or status).sheet != status.sheet)
    except Exception:  # Start is protected
        status, needs_box = None, True
    for cell in cells[:_MOST_REVEALED]:
        with suppress(Exception):
            book.reveal(cell)
    if alert and (place := at_fault or status):
        with suppress(Exception):  # protection can forbid selecting, too
            book.show(place)
    if needs_box:
        native.alert(book.app, text, "critical" if alert else "info")
