"""What the buttons run. Saved workbooks call these by name, so the names never change."""

from contextlib import suppress
from functools import partial

import elsp_xl
from elsp_xl.excel.caller import spare_other_excels
from elsp_xl.excel.click import on_click
from elsp_xl.excel.keeping import keep_last_plan, keep_point_at
from elsp_xl.excel.operating import chosen_line, make_run_list, run_stress_test
from elsp_xl.excel.showing import show_outcome
from elsp_xl.excel.watcher import Watcher
from elsp_xl.language.messages import marked, tr
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.problem import Problem
from elsp_xl.reading.workbook import read_workbook
from elsp_xl.report.outcome import Outcome
from elsp_xl.search.common_cycle import with_common_cycle
from elsp_xl.search.solving import own_sequence
from elsp_xl.search.state import Progress
from elsp_xl.search.tradeoff import AXES, Tradeoff
from elsp_xl.workbook.live import update_tables as tables
from elsp_xl.workbook.live.book import LiveBook

_STOPPED_PLAN = marked("You stopped the search, so this is the best plan up to then.")
_STOPPED_CURVES = marked(
    "You stopped the search, so the last curve may lack points, and no other sheet has changed."
)
_NO_CURVE = {
    "service-level": marked("There is no curve over service level: {reason}"),
    "lots": marked("There is no curve over lots: {reason}"),
    "cycle-time": marked("There is no curve over cycle time: {reason}"),
}

spare_other_excels()


def solve() -> None:
    on_click(_solve)


def evaluate() -> None:
    on_click(_evaluate)


def update_tables() -> None:
    on_click(_update_tables)


def tradeoffs() -> None:
    on_click(_tradeoffs)


def keep_wheel() -> None:
    on_click(keep_last_plan)


def keep_wheel_at(row: int, column: int) -> None:
    on_click(partial(keep_point_at, row, column))


def run_list() -> None:
    on_click(make_run_list)


def stress_test() -> None:
    on_click(run_stress_test)


def _solve(book: LiveBook, watcher: Watcher) -> str:
    reading = read_workbook(book.grids())
    plan = watcher.run(lambda progress: elsp_xl.solve(reading.problem, progress=progress))
    stopped = watcher.stopped
    status = show_outcome(book, watcher, reading, Outcome(plan))
    return f"{status} {tr(_STOPPED_PLAN)}" if stopped else status


def _evaluate(book: LiveBook, watcher: Watcher) -> str:
    reading = read_workbook(book.grids())
    line, problem = chosen_line(book, reading)
    order = own_sequence(problem)
    if order is None:
        text = tr("there is no sequence to evaluate; type one, such as A-C-A-C-B, beside Sequence.")
        raise problem.input_error(text, "settings", "sequence")
    plan = elsp_xl.evaluate(problem, problem.names_of(order))
    with suppress(KeyboardInterrupt):
        compared = watcher.run(lambda progress: with_common_cycle(plan, progress))
        plan = plan if watcher.stopped else compared  # half a search would flatter the plan
    return show_outcome(book, watcher, reading, Outcome(plan, line=line))


def _update_tables(book: LiveBook, _: Watcher) -> str:
    with book.held_still():
        text, empty = tables.update_tables(book)
    if empty:
        book.show(empty[0])
    return text


def _tradeoffs(book: LiveBook, watcher: Watcher) -> str:
    reading = read_workbook(book.grids())
    line, problem = chosen_line(book, reading)
    curves, notes = watcher.run(lambda progress: _curves(problem, progress))
    watcher.say(tr("Writing the results"))
    pages = [page for curve in curves for page in Outcome(curve, line=line).pages(reading)]
    names = ", ".join(f'"{page.name}"' for page in pages if page.rows and not page.hidden)
    notes += [tr(_STOPPED_CURVES)] * watcher.stopped
    where = tr("The trade-offs are on the sheets {names}.", names=names)
    return " ".join([where, *notes, *book.write(pages)])


def _curves(problem: Problem, progress: Progress) -> tuple[list[Tradeoff], list[str]]:
    curves, notes = list[Tradeoff](), []
    for number, over in enumerate(AXES):

        def overall(done: float, text: str, before: int = number) -> None:
            progress((before + done) / len(AXES), text)

        try:
            overall(0.0, tr("Searching"))  # raises after a stop
            curves.append(elsp_xl.tradeoff(problem, over, progress=overall))
        except InfeasibleError as error:  # a cycle that is too short still has a curve over cycles
            if over == AXES[-1] and not curves:
                raise
            notes.append(tr(_NO_CURVE[over], reason=error))
        except KeyboardInterrupt:
            if not curves:
                raise
            break
    return curves, notes
