"""A result in each form that leaves the program: JSON, sheets, a status and a run list."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from elsp_xl.model.errors import ElspError
from elsp_xl.model.plan import Plan
from elsp_xl.operation.activities import RunList
from elsp_xl.operation.run_list import has_dates, needs_replanning, run_list
from elsp_xl.operation.stress import StressTest
from elsp_xl.reading.workbook import Reading
from elsp_xl.report.page import Page
from elsp_xl.report.status import plan_status, run_list_status, stress_status
from elsp_xl.search.tradeoff import Tradeoff


@dataclass(frozen=True)
class Schedule:
    """A run list that was asked for by itself, with its wheel."""

    plan: Plan
    run_list: RunList


Result = Plan | Tradeoff | Schedule | StressTest


@dataclass(frozen=True)
class Outcome:
    """`remarks` are further notes, for the sheets only."""

    result: Result
    remarks: tuple[str, ...] = ()

    @property
    def run_list(self) -> RunList | None:
        return self._dated[0]

    @property
    def notes(self) -> tuple[str, ...]:
        result = self.result
        if isinstance(result, Tradeoff):
            return result.problem.notes
        return (result if isinstance(result, Plan) else result.plan).notes + self._dated[1]

    @property
    def status(self) -> str | None:
        """For the Status cell; None leaves it as it is."""
        match self.result:
            case Plan() as plan:
                return " ".join([plan_status(plan), *self._dated[1]])
            case Schedule(_, dated):
                return run_list_status(dated)
            case StressTest() as test:
                return stress_status(test)
        return None

    def document(self) -> dict[str, Any]:
        result = self.result
        if isinstance(result, Tradeoff):
            return result.to_dict()
        document = (result.plan if isinstance(result, Schedule) else result).to_dict()
        dated = {"run_list": self.run_list.to_dict()} if self.run_list else {}
        return document | {"notes": list(self.notes)} | dated

    def pages(self, reading: Reading) -> list[Page]:
        from elsp_xl.report import pages  # slow, since it imports matplotlib

        notes = self.notes + self.remarks
        match self.result:
            case Plan() as plan:
                noted = replace(plan, notes=notes)
                listed = pages.run_list_pages(plan, self.run_list, (), reading)
                return [*pages.plan_pages(noted, reading), *listed]
            case Schedule(plan, dated):
                return pages.run_list_pages(plan, dated, notes, reading)
            case StressTest() as test:
                return pages.stress_pages(test, notes, reading)
            case curve:
                return pages.tradeoff_pages(curve, reading)

    @cached_property
    def _dated(self) -> tuple[RunList | None, tuple[str, ...]]:
        """The run list, or a note on why there is none: a fault in the stock spoils no plan."""
        result = self.result
        if isinstance(result, Schedule):
            return result.run_list, ()
        if not (isinstance(result, Plan) and has_dates(result)):
            return None, ()
        try:
            return run_list(result), ()
        except ElspError as error:
            if not needs_replanning(result.problem, result.problem.calendar):
                raise
            return None, (f"There is no run list: {str(error).splitlines()[0]}",)
