"""Product wheels: the economic lot scheduling problem, with backlog and service levels.

The names below are the public face (docs/python.md). Every other module may change.
"""

from elsp_xl.model.changeovers import Changeover
from elsp_xl.model.errors import ElspError, InfeasibleError, InputError
from elsp_xl.model.plan import Plan
from elsp_xl.model.problem import Problem
from elsp_xl.model.product import Product
from elsp_xl.model.settings import Calendar, Settings
from elsp_xl.operation.run_list import run_list
from elsp_xl.search.solving import solve
from elsp_xl.search.tradeoff import tradeoff
from elsp_xl.sizing.pricing import evaluate
from elsp_xl.workbook.file.loading import load

__all__ = [
    "Calendar",
    "Changeover",
    "ElspError",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Problem",
    "Product",
    "Settings",
    "evaluate",
    "load",
    "run_list",
    "solve",
    "tradeoff",
]
