"""The wheel in use: the sequence given, else the Sequence setting, else the last Plan sheet's."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import count

from elsp_xl.model.checks import figure
from elsp_xl.model.errors import InputError
from elsp_xl.model.names import name_of
from elsp_xl.model.plan import Plan
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import format_sequence, parse_sequence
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


def last_sequence(sheets: Iterable[str], cells_of: Callable[[str], Cells]) -> list[str] | None:
    """From the table of lots on our Plan sheet, which may have had to take a number."""
    for name in sorted(name for name in sheets if re.fullmatch(rf"{PLAN}( \d+)?", name, re.I)):
        cells = cells_of(name)
        if cells.get((MARK_ROW, 1)) != OUTPUT_MARK:
            continue
        for top in sorted({row for row, _ in cells}):
            if (cells.get((top, 1)), cells.get((top, 2))) == LOT_KEYS:
                total = next(row for row in count(top) if not cells.get((row, 2)))
                return [name_of(cells.get((row, 1))) for row in range(top + 1, total)]
    return None


def wheel_in_use(problem: Problem, given: str | None, last: Callable[[], list[str] | None]) -> Plan:
    if given is not None:
        return evaluate(problem, given)
    if own := own_sequence(problem):
        order, note = own, "The wheel is the one typed beside Sequence."
    elif names := last():
        note = "The wheel is the one on the Plan sheet."
        try:
            order = parse_sequence(problem, names)
        except InputError as error:
            text = f"the products have changed since the last plan, so solve again: {error}"
            raise InputError(text) from None
    else:
        text = "there is no wheel yet; solve first, or type one beside Sequence, such as A-C-A-C-B."
        raise problem.input_error(text, "settings", "sequence")
    plan = evaluate(problem, problem.names_of(order))
    return replace(plan, notes=(*plan.notes, note))
