"""One line of a plant as a problem of its own."""

from dataclasses import replace

from elsp_xl.model.plant import Plant
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import TypedSequence


def one_line(
    planned: Problem | Plant, sequence: TypedSequence | None, line: str | None
) -> tuple[str | None, Problem]:
    """The line's name and its problem, as a solve would pose it. One machine has no name."""
    if not isinstance(planned, Plant):
        return None, planned
    from elsp_xl.plant.line_wheel import line_problem

    name, found = planned.problem_for(sequence, line)
    position = planned.line_names.index(name)
    products = tuple(i for i in planned.candidates(position) if planned.names[i] in found.names)
    problem, notes = line_problem(planned, position, products)
    return name, replace(problem, notes=(*planned.notes, *notes))
