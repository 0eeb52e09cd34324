"""Finds a plant's plan: the split of its products, and then each line's wheel and bound."""

import math
import time
from dataclasses import replace
from typing import TYPE_CHECKING

from elsp_xl.language.messages import marked, tr, tr_count
from elsp_xl.model.errors import InputError
from elsp_xl.model.names import listed
from elsp_xl.model.plant import Plant
from elsp_xl.model.plant_plan import Move, PlantPlan
from elsp_xl.plant.capacity import check_capacity, check_whole_products
from elsp_xl.plant.choices import Choices, Split, lines_of
from elsp_xl.search.methods import error_note
from elsp_xl.search.state import OutOfBudget, Progress, cores
from elsp_xl.search.threads import Threads

if TYPE_CHECKING:
    from elsp_xl.plant.rounds import Rounds

DEFAULT_SECONDS = 30.0
# The most of the time limit that is kept for the lines' bounds, and what one line needs of it.
_FINISHING_SHARE, _SECONDS_PER_LINE = 0.25, 1.0
_WORTH_WAITING_FOR, _PATIENCE = 5e-4, 25
_ONLY_AUTO = marked("A plant is searched by the method auto, whatever Method says.")


def solve_plant(
    plant: Plant,
    *,
    method: str | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    max_lots: int | None = None,
    progress: Progress | None = None,
) -> PlantPlan:
    """As `solve`, with one time limit for all lines. An iteration is a round of the search."""
    given = {"method": method, "time_limit": time_limit, "iterations": iterations}
    given |= {"seed": seed, "max_lots": max_lots}
    if iterations is not None:
        plant = plant.with_settings(time_limit=None)  # a file's limit would spoil a repeat
    plant = plant.with_settings(**{k: v for k, v in given.items() if v is not None})
    method_notes = [] if plant.settings.method == "auto" else [tr(_ONLY_AUTO)]
    plant = plant.with_settings(method="auto") if method_notes else plant
    choices = Choices(plant)
    check_capacity(choices)

    # These import Numba, which is slow.
    from elsp_xl.plant.compiling import load_plant_kernels
    from elsp_xl.plant.finishing import line_plans
    from elsp_xl.plant.rounds import Rounds

    load_plant_kernels(lambda text: progress(0.0, text) if progress else None)
    budget = _Budget(choices, progress)
    with Threads(cores()) as threads:
        rounds = Rounds(choices, threads, budget.check)
        try:
            reason, notes = _play(rounds, budget)
        finally:
            rounds.stop()
            threads.shutdown(cancel_futures=True)
    if rounds.cost(rounds.best) == math.inf and not choices.is_fixed:
        check_whole_products(choices)
    is_cut_short = reason in ("interrupted", "error")
    plans, line_notes = line_plans(
        choices, rounds.wheels(rounds.best), 0.0 if is_cut_short else budget.finishing_seconds
    )
    found = {"stop_reason": reason, "iterations": max(rounds.done, 1), "seconds": budget.seconds}
    plan = PlantPlan(
        lines={
            name: replace(plan, search=plan.search and replace(plan.search, **found))  # type: ignore[arg-type]
            for name, plan in plans.items()
        },
        idle_lines=tuple(line.name for line in plant.lines if line.name not in plans),
        seed=plant.settings.seed,
        notes=(*plant.notes, *method_notes, *notes, *line_notes),
        **found,  # type: ignore[arg-type]
    )
    if choices.is_fixed:
        bounds = [line.lower_bound or 0.0 for line in plan.lines.values()]
        plan = replace(plan, lower_bound=math.fsum(bounds))
    return _compared_with_today(plan, choices, rounds)


class _Budget:
    def __init__(self, choices: Choices, progress: Progress | None) -> None:
        settings, self._progress = choices.plant.settings, progress
        self.may_settle = not (settings.time_limit or settings.iterations)
        self.rounds = settings.iterations or math.inf
        limit = settings.time_limit or (math.inf if settings.iterations else DEFAULT_SECONDS)
        wanted = _SECONDS_PER_LINE * math.ceil(len(choices.loads) / cores())
        self.finishing_seconds = min(_FINISHING_SHARE * limit, wanted)
        self._limit = limit - self.finishing_seconds
        self._started, self._reported = time.monotonic(), -math.inf
        self.done, self.cost = 0, math.inf

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def check(self) -> None:
        """The first round is never cut short by the clock, since it gives the first plan."""
        seconds = self.seconds
        if seconds >= self._limit and self.done:
            raise OutOfBudget("time_limit")
        if self._progress and seconds >= self._reported + 0.1:
            self._reported = seconds
            share = min(max(seconds / self._limit, self.done / self.rounds), 1.0)
            if self.cost < math.inf:
                self._progress(
                    share, tr("Searching: best so far {cost:,.2f} a day", cost=self.cost)
                )
            else:
                self._progress(share, tr("Searching: no plan yet"))


def _play(rounds: "Rounds", budget: _Budget) -> tuple[str, list[str]]:
    """Returns why the search stopped, and any notes. As for one machine, no error loses a plan."""
    mark, since = math.inf, 0
    try:
        while rounds.done < budget.rounds:
            budget.check()
            rounds.play()
            budget.done, budget.cost = rounds.done, rounds.cost(rounds.best)
            if budget.cost < mark * (1 - _WORTH_WAITING_FOR):
                mark, since = budget.cost, rounds.done
            if budget.may_settle and rounds.done - since > max(_PATIENCE, since):
                return "settled", []
    except OutOfBudget as stop:
        return stop.reason, []
    except (KeyboardInterrupt, Exception) as error:
        if budget.cost == math.inf or isinstance(error, InputError):
            raise
        if isinstance(error, KeyboardInterrupt):
            return "interrupted", []
        return "error", [error_note(error)]
    return "iterations", []


def _compared_with_today(plan: PlantPlan, choices: Choices, rounds: "Rounds") -> PlantPlan:
    current, lacking = choices.current()
    if lacking:
        text = tr_count(
            "There is no comparison with today, since {names} has no Current line.",
            "There is no comparison with today, since {names} have no Current line.",
            len(lacking),
            names=listed(lacking),
        )
        return _noted(plan, text)
    if current is None:
        return plan
    plan = replace(plan, moves=_moves(choices.plant, current, rounds.best))
    if rounds.current is None or rounds.cost(current) == math.inf:
        return _noted(plan, tr("No plan was found for the current lines, so no saving is given."))
    # A line that keeps its products counts with its finished plan on both sides.
    costs = (
        plan.lines[line.name].cost if today.products and today is best else today.cost
        for line, today, best in zip(
            choices.plant.lines, rounds.wheels(current), rounds.wheels(rounds.best), strict=True
        )
    )
    return replace(plan, current_cost=math.fsum(costs))


def _moves(plant: Plant, current: Split, best: Split) -> tuple[Move, ...]:
    names = plant.line_names
    return tuple(
        Move(product=product, source=names[source], target=names[target])
        for product, source, target in zip(
            plant.names, lines_of(current), lines_of(best), strict=True
        )
        if source != target
    )


def _noted(plan: PlantPlan, note: str) -> PlantPlan:
    return replace(plan, notes=(*plan.notes, note))
