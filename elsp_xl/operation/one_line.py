"""One line of a plant as a problem of its own."""

from dataclasses import replace

from elsp_xl.model.plant import Plant
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import TypedSequence
from elsp_xl.plant.line_cycle import with_a_cycle


def one_line(
    planned: Problem | Plant, sequence: TypedSequence | None, line: str | None
) -> tuple[str | None, Problem]:
    """The line's name and its problem, as a solve would pose it. One machine has no name."""
    if not isinstance(planned, Plant):
        return None, planned
    name, found = planned.problem_for(sequence, line)
    problem, notes = with_a_cycle(found, name)
    return name, replace(problem, notes=(*planned.notes, *notes))
