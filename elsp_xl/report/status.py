"""The Status cell on Start: where it is, and what it says after a plan is made."""

from datetime import datetime

from elsp_xl.model.errors import Cell
from elsp_xl.model.plan import Plan
from elsp_xl.reading.grid import Grids
from elsp_xl.reading.region import Region
from elsp_xl.reading.settings import find_labels
from elsp_xl.reading.sheets import role_of
from elsp_xl.report.summary import money


def status_cell(grids: Grids) -> Cell | None:
    """Only a workbook of ours has one: in another, a Status is the user's own."""
    for name in sorted(grids, key=len):
        labels = find_labels(Region.of(name, grids[name])) if role_of(name) == "start" else {}
        if "status" in labels and "format_version" in labels:
            row, column = labels["status"][0]
            return Cell(name, row, column + 1)
    return None


def plan_status(plan: Plan) -> str:
    action = "Solved" if plan.search else "Evaluated"
    return f"{action} on {datetime.now():%Y-%m-%d at %H:%M}: {money(plan.cost)} a day."
