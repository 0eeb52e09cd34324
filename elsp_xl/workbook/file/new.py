"""A new workbook for a problem, or a blank one."""

from pathlib import Path

from elsp_xl.model.errors import InputError
from elsp_xl.model.problem import Problem
from elsp_xl.reading.json_problem import to_document
from xlsm_template.builder import BLANK, build_workbook
from xlsm_template.layout import PLANT_COLUMNS


def wants_macros(path: Path) -> bool:
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f"{path.name} must end in .xlsm (with buttons) or .xlsx (without macros).")
    return path.suffix.lower() == ".xlsm"


def new_workbook(problem: Problem | None, macros: bool) -> bytes:
    if problem is None:
        return build_workbook(BLANK, macros=macros, plant=True)
    return build_workbook(to_document(problem), macros=macros, plant=_uses_plant_inputs(problem))


def _uses_plant_inputs(problem: Problem) -> bool:
    columns = (getattr(p, column.key) for p in problem.products for column in PLANT_COLUMNS)
    in_use = problem.settings.hours_per_day or problem.calendar or problem.changeovers
    return bool(in_use) or any(value is not None for value in columns)
