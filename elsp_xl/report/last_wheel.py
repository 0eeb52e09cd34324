"""The wheel in use: the sequence given, else the Sequence setting, else the last Plan sheet's."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import count

from elsp_xl.model.checks import figure
from elsp_xl.model.errors import InputError
from elsp_xl.model.names import NameIndex, name_of
from elsp_xl.model.plan import Plan
from elsp_xl.model.plant import Plant
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import format_sequence, parse_sequence
from elsp_xl.operation.one_line import one_line
from elsp_xl.report.line_sheets import sheet_name, title_of
from elsp_xl.report.page import MARK_ROW
from elsp_xl.report.plan_tables import LOT_KEYS, PLAN
from elsp_xl.search.solving import own_sequence
from elsp_xl.sizing.pricing import evaluate
from xlsm_template import OUTPUT_MARK

# A sheet's values by row and column.
Cells = Mapping[tuple[int, int], object]


def wheel_words(plan: Plan) -> str:
    days, sequence = figure(plan.cycle_time), format_sequence(plan.sequence)
    return f"The wheel turns in {days} working days: {sequence}"


class LastPlans:
    """The sequences on a workbook's Plan sheets. With no arguments, there are none."""

    def __init__(
        self, sheets: Iterable[str] = (), cells_of: Callable[[str], Cells] = lambda _: {}
    ) -> None:
        self._sheets, self._cells_of = sorted(sheets), cache(cells_of)

    def sequence(self, line: str | None) -> list[str] | None:
        """From the table of lots on our sheet, which may have had to take a number."""
        ours = re.compile(rf"{re.escape(sheet_name(PLAN, line))}( \d+)?", re.I)
        for cells in map(self._cells_of, filter(ours.fullmatch, self._sheets)):
            if (cells.get((1, 1)), cells.get((MARK_ROW, 1))) != (title_of(PLAN, line), OUTPUT_MARK):
                continue
            for top in sorted({row for row, _ in cells}):
                if (cells.get((top, 1)), cells.get((top, 2))) == LOT_KEYS:
                    total = next(row for row in count(top) if not cells.get((row, 2)))
                    return [name_of(cells.get((row, 1))) for row in range(top + 1, total)]
        return None


def line_in_use(
    planned: Problem | Plant, given: str | None, line: str | None, last: LastPlans
) -> tuple[str | None, Problem]:
    """A line makes the products of the sequence given, else of its own, else of its last plan."""
    if isinstance(planned, Plant) and given is None:
        position = NameIndex(planned.line_names).find(line or planned.chosen_line or "")
        if position is not None and not planned.lines[position].overrides.get("sequence"):
            line = planned.line_names[position]
            if names := last.sequence(line):
                with _outdated():
                    return one_line(planned, names, line)
    return one_line(planned, given, line)


def wheel_in_use(problem: Problem, given: str | None, line: str | None, last: LastPlans) -> Plan:
    if given is not None:
        return evaluate(problem, given)
    if own := own_sequence(problem):
        order, note = own, "The wheel is the one typed as Sequence."
    elif names := last.sequence(line):
        note = f'The wheel is the one on the sheet "{sheet_name(PLAN, line)}".'
        with _outdated():
            order = parse_sequence(problem, names)
    else:
        text = "there is no wheel yet; solve first, or type one beside Sequence, such as A-C-A-C-B."
        raise problem.input_error(text, "settings", "sequence")
    plan = evaluate(problem, problem.names_of(order))
    return replace(plan, notes=(*plan.notes, note))


@contextmanager
def _outdated() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = f"the products have changed since the last plan, so solve again: {error}"
        raise InputError(text) from None
