"""Turns the wheels of a split into the lines' plans, each with its bound and its notes."""

import math
from contextlib import suppress
from itertools import repeat

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.model.names import listed
from elsp_xl.model.plan import Plan
from elsp_xl.model.problem import Problem
from elsp_xl.plant.choices import Choices
from elsp_xl.plant.line_cycle import line_problem
from elsp_xl.plant.line_wheel import LineWheel
from elsp_xl.search.no_plan import RAISE_MAX_LOTS
from elsp_xl.search.solving import plan_from, solve
from elsp_xl.search.state import cores
from elsp_xl.search.threads import Threads

# A line with no wheel yet gets a search of its own, which finds one or says why it cannot.
_LAST_TRY_ITERATIONS, _LAST_TRY_SECONDS = 500_000, 5
_ON_LINE = marked('on "{line}", with {names}:')
_NO_SPLIT = marked(
    "no split was found that gives every line a plan, though one may exist. In the nearest, "
    '"{line}" makes {names}, and for that line alone:'
)


def line_plans(
    choices: Choices, wheels: list[LineWheel], seconds: float
) -> tuple[dict[str, Plan], list[str]]:
    """By the name of each line in use; and notes for the plant. Bounds take about `seconds`."""
    plant, used = choices.plant, [wheel for wheel in wheels if wheel.products]
    problems = [line_problem(plant, wheel.line, wheel.products) for wheel in used]
    notes = [note for _, own in problems for note in own]
    orders = [
        wheel.order or _last_try(choices, wheel, problem)
        for wheel, (problem, _) in zip(used, problems, strict=True)
    ]
    bare = [problem for problem, _ in problems]
    each = seconds / math.ceil(len(used) / cores())
    plans = None
    threads = Threads(cores())
    with suppress(KeyboardInterrupt):
        plans = list(threads.map(plan_from, bare, orders, repeat(each)))
    threads.shutdown(wait=False, cancel_futures=True)
    plans = plans or list(map(plan_from, bare, orders, repeat(0.0)))
    names = [plant.lines[wheel.line].name for wheel in used]
    return dict(zip(names, plans, strict=True)), notes


def _last_try(choices: Choices, wheel: LineWheel, problem: Problem) -> tuple[int, ...]:
    name, products = choices.plant.lines[wheel.line].name, listed(problem.names)
    try:
        if len(problem.products) > (problem.settings.max_lots or math.inf):
            raise InfeasibleError(tr(RAISE_MAX_LOTS, lots=len(problem.products)))
        plan = solve(problem, iterations=_LAST_TRY_ITERATIONS, time_limit=_LAST_TRY_SECONDS)
    except InfeasibleError as error:
        head = tr(_ON_LINE if choices.is_fixed else _NO_SPLIT, line=name, names=products)
        raise InfeasibleError(f"{head} {error}") from None
    return tuple(problem.names.index(product) for product in plan.sequence)
