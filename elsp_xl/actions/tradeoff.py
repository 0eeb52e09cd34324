"""Trade-offs: how the cost depends on one decision, or on each in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from elsp_xl import api
from elsp_xl.actions.book import Book, User
from elsp_xl.actions.delivery import deliver
from elsp_xl.actions.request import Request
from elsp_xl.actions.result import Result
from elsp_xl.actions.wheels import line_meant, part_of
from elsp_xl.language.messages import marked, tr, tr_count
from elsp_xl.memory.sheets import Sheets
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.problem import Problem
from elsp_xl.report.layout.line_sheets import sheet_name
from elsp_xl.report.layout.screen import Block, Screen
from elsp_xl.report.tradeoff.screen import tradeoff_blocks
from elsp_xl.report.tradeoff.table import AXIS_WORDS
from elsp_xl.search.state import Progress
from elsp_xl.search.tradeoff import Tradeoff, axes_of

_STOPPED = marked(
    "You stopped the search, so the last curve may lack points, and no other sheet has changed."
)
_NO_CURVE = {
    "service-level": marked("There is no curve over service level: {reason}"),
    "lots": marked("There is no curve over lots: {reason}"),
    "cycle-time": marked("There is no curve over cycle time: {reason}"),
    "turn-time": marked("There is no curve over turn time: {reason}"),
}


def tradeoffs(book: Book, user: User, request: Request) -> str:
    line, problem = line_meant(book, request)
    curves, lacks = user.run(
        partial(_curves, problem, [request.over] if request.over else axes_of(problem))
    )
    if user.stopped:
        lacks.append(tr(_STOPPED))
    return deliver(book, user, Curves(curves, tuple(lacks), line=line), request.remarks)


def _curves(
    problem: Problem, axes: Sequence[str], progress: Progress
) -> tuple[list[Tradeoff], list[str]]:
    curves, lacks = list[Tradeoff](), []
    for number, over in enumerate(axes):
        own = part_of(progress, number, len(axes))
        try:
            own(0.0, tr("Searching"))  # raises after a stop
            curves.append(api.tradeoff(problem, over, progress=own))
        except InfeasibleError as error:  # a cycle that is too short still has a curve over cycles
            if over == axes[-1] and not curves:
                raise
            lacks.append(tr(_NO_CURVE[over], reason=error))
        except KeyboardInterrupt:
            if not curves:
                raise
            break
    return curves, lacks


@dataclass(frozen=True)
class Curves(Result):
    """`lacks` says what is missing of those that were asked for."""

    curves: Sequence[Tradeoff]
    lacks: tuple[str, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        return self.curves[0].problem.notes

    def status(self) -> str:
        kinds = (tr(AXIS_WORDS[curve.over][0]) for curve in self.curves)
        names = ", ".join(f'"{sheet_name(kind, self.line)}"' for kind in kinds)
        told = tr_count(
            "The trade-off is on the sheet {names}.",
            "The trade-offs are on the sheets {names}.",
            len(self.curves),
            names=names,
        )
        return " ".join([told, *self.lacks])

    def document(self) -> dict[str, Any]:
        (curve,) = self.curves  # the command asks for one
        return curve.to_dict() | ({"line": self.line} if self.line else {})

    def add_sheets(self, sheets: Sheets) -> None:
        from elsp_xl.report.tradeoff.page import tradeoff_page  # slow, since it imports matplotlib

        for curve in self.curves:
            wheels = [(self.line, point.plan) for point in curve.points]
            warning = sheets.remember(curve.over, self.line, wheels)
            notes = curve.problem.notes + sheets.remarks
            sheets.add(self.line, partial(tradeoff_page, curve, notes, warning))

    def blocks(self, screen: Screen) -> Iterator[Block]:
        yield from self._line_heading()
        for curve in self.curves:
            yield from tradeoff_blocks(curve, screen)
