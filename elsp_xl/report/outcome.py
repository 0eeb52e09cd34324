"""A result in each form that leaves the program: JSON, sheets, a status and a run list."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from elsp_xl.model.plan import Plan
from elsp_xl.operation.run_list import RunList, has_dates, run_list
from elsp_xl.reading.workbook import Reading
from elsp_xl.report.page import Page
from elsp_xl.report.status import plan_status
from elsp_xl.search.tradeoff import Tradeoff


@dataclass(frozen=True)
class Outcome:
    result: Plan | Tradeoff

    @cached_property
    def run_list(self) -> RunList | None:
        result = self.result
        return run_list(result) if isinstance(result, Plan) and has_dates(result) else None

    @property
    def status(self) -> str | None:
        """For the Status cell; None leaves it as it is."""
        return plan_status(self.result) if isinstance(self.result, Plan) else None

    def document(self) -> dict[str, Any]:
        dated = {"run_list": self.run_list.to_dict()} if self.run_list else {}
        return self.result.to_dict() | dated

    def pages(self, reading: Reading) -> list[Page]:
        from elsp_xl.report import pages  # slow, since it imports matplotlib

        if isinstance(self.result, Plan):
            return pages.plan_pages(self.result, reading)
        return pages.tradeoff_pages(self.result, reading)
