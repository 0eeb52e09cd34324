"""What the buttons run. Saved workbooks call these four by name, so the names never change."""

import io
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from pathlib import Path
from tempfile import gettempdir

import xlwings as xw

import elsp_xl
from elsp_xl.model.errors import Cell, ElspError, InfeasibleError, InputError
from elsp_xl.operation.run_list import has_dates
from elsp_xl.reading.workbook import Reading, read_workbook
from elsp_xl.report.pages import plan_pages, tradeoff_pages
from elsp_xl.report.status import plan_status
from elsp_xl.search.common_cycle import with_common_cycle
from elsp_xl.search.solving import own_sequence
from elsp_xl.search.state import Progress
from elsp_xl.search.tradeoff import AXES
from elsp_xl.workbook.file.saving import save_run_list
from elsp_xl.workbook.live import native
from elsp_xl.workbook.live import update_tables as tables
from elsp_xl.workbook.live.book import LiveBook

_MOST_LINES = 12
_LOG = Path(gettempdir(), "elsp-xl-error.txt")


def solve() -> None:
    _run(_solve)


def evaluate() -> None:
    _run(_evaluate)


def update_tables() -> None:
    _run(_update_tables)


def tradeoffs() -> None:
    _run(_tradeoffs)


def _solve(book: LiveBook, progress: Progress) -> str:
    reading = read_workbook(book.grids())
    return _show_plan(book, reading, elsp_xl.solve(reading.problem, progress=progress), progress)


def _evaluate(book: LiveBook, progress: Progress) -> str:
    reading = read_workbook(book.grids())
    problem, order = reading.problem, own_sequence(reading.problem)
    if order is None:
        text = "there is no sequence to evaluate; type one, such as A-C-A-C-B, beside Sequence."
        raise problem.input_error(text, "settings", "sequence")
    plan = elsp_xl.evaluate(problem, problem.names_of(order))
    return _show_plan(book, reading, with_common_cycle(plan, progress), progress)


def _update_tables(book: LiveBook, _: Progress) -> str:
    with book.app.properties(screen_updating=False):
        text, empty = tables.update_tables(book)
    if empty:
        book.show(empty[0])
    return text


def _tradeoffs(book: LiveBook, progress: Progress) -> str:
    reading, pages, notes = read_workbook(book.grids()), [], []
    for over in AXES:
        try:
            curve = elsp_xl.tradeoff(reading.problem, over, progress=progress)
            pages += tradeoff_pages(curve, reading)
        except InfeasibleError as error:  # a cycle that is too short still has a curve over cycles
            if over == AXES[-1] and not pages:
                raise
            notes.append(f"Over {over.replace('-', ' ')}, {error}")
    names = ", ".join(f'"{page.name}"' for page in pages if not page.hidden)
    return " ".join([f"The trade-offs are on the sheets {names}.", *notes, *book.write(pages)])


def _show_plan(book: LiveBook, reading: Reading, plan: elsp_xl.Plan, progress: Progress) -> str:
    progress(1.0, "Writing the plan")
    messages = [plan_status(plan), *book.write(plan_pages(plan, reading))]
    if has_dates(plan):
        path = (native.folder_of(book.book) or Path.home()) / book.book.name
        try:
            saved = save_run_list(elsp_xl.run_list(plan), path)
            messages.append(f"The run list is also in {saved}.")
        except InputError as error:
            messages.append(str(error))
    return " ".join(messages)


def _run(action: Callable[[LiveBook, Progress], str]) -> None:
    book = LiveBook(xw.Book.caller())

    def progress(done: float, text: str) -> None:
        book.app.status_bar = f"elsp-xl: {text} ({done:.0%})"

    # On a Mac, anything on standard error becomes an error box.
    with redirect_stderr(io.StringIO()):
        try:
            progress(0.0, "Reading the workbook")
            _report(book, action(book, progress))
        except ElspError as error:
            faults = error.faults if isinstance(error, InputError) else ()
            _report(
                book, _shortened(str(error)), True, next((f.cell for f in faults if f.cell), None)
            )
        except Exception as error:
            with suppress(OSError):
                _LOG.write_text(traceback.format_exc(), encoding="utf-8")
            text = (
                f"elsp-xl could not finish ({error}). If a sheet or the workbook is protected, "
                f"unprotect it; otherwise run  elsp-xl doctor.  The details are in {_LOG}."
            )
            _report(book, text, alert=True)
        finally:
            book.app.status_bar = False


def _report(book: LiveBook, text: str, alert: bool = False, at_fault: Cell | None = None) -> None:
    status = book.status_cell()
    if status:
        book.set_status(status, text, alert)
    if alert and (place := at_fault or status):
        book.show(place)
    # Turning to another sheet hides the status, so the message is shown there as well.
    if alert and (status is None or (at_fault and at_fault.sheet != status.sheet)):
        book.app.alert(text, "elsp-xl", mode="critical")


def _shortened(text: str) -> str:
    lines = text.splitlines()
    rest = [f"... and {len(lines) - _MOST_LINES} more."] if len(lines) > _MOST_LINES else []
    return "\n".join(lines[:_MOST_LINES] + rest)
