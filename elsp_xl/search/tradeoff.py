"""Cost against service level, the most lots, the cycle or the turn. Each point is a search."""

import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.errors import InfeasibleError, InputError
from elsp_xl.model.plan import Plan
from elsp_xl.model.problem import Problem
from elsp_xl.model.product import Product
from elsp_xl.model.turns import MAX_TURNS, is_whole, set_turn_count, week_of
from elsp_xl.search.max_lots import most_lots
from elsp_xl.search.methods import prepare
from elsp_xl.search.solving import own_sequence, solve_quietly
from elsp_xl.search.state import DEFAULT_SECONDS, Progress
from elsp_xl.sizing.fit import check_problem
from elsp_xl.sizing.limits import span_range
from elsp_xl.sizing.rounding import rounded_up

AXES = ("service-level", "lots", "cycle-time", "turn-time")

# Each curve runs from its tightest point, so that the sequence found at one still fits the next.
_SERVICE_LEVELS = (1.0, 0.99, 0.98, 0.95, 0.9, 0.85, 0.8, None)
_MOST_POINTS = 10
_LEAST_SECONDS = 0.02
_TURN_COUNTS = (1, 2, 3, 4, 6, 8, 12, 16)


@dataclass(frozen=True)
class Point:
    """`value` is None for no service level. With no `plan`, `reason` says why.

    `cost_with_safety_stock` is filled in where demand or the machine is random.
    """

    value: float | None
    plan: Plan | None
    reason: str | None = None
    cost_with_safety_stock: float | None = None


@dataclass(frozen=True)
class Tradeoff:
    """The points in rising order. `shortest_cycle` is the least that was found to fit."""

    problem: Problem
    over: str
    points: tuple[Point, ...]
    shortest_cycle: float | None = None

    def to_dict(self) -> dict[str, Any]:
        points = [
            {"value": point.value, "cost": None, "reason": point.reason}
            | {"cost_with_safety_stock": point.cost_with_safety_stock}
            | (point.plan.to_dict() if point.plan else {})
            for point in self.points
        ]
        return {"over": self.over, "shortest_cycle": self.shortest_cycle, "points": points}


def axes_of(problem: Problem) -> tuple[str, ...]:
    """The curves that concern it. One over the turn would make a free wheel regular."""
    return AXES if problem.settings.regular else AXES[:-1]


def tradeoff(
    problem: Problem,
    over: str,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Tradeoff:
    """The curve over one of AXES, in one time limit for all of it."""
    if over not in AXES:
        text = marked('a trade-off cannot be over "{over}"; choose one of {choices}.')
        raise InputError(tr(text, over=over, choices=", ".join(AXES)))
    if time_limit is not None:
        problem = problem.with_settings(time_limit=time_limit)
    if over == "turn-time" and not problem.settings.regular:
        problem = problem.with_settings(regular=True, sequence=None)
    check_problem(problem)
    curve, shortest = _Curve(problem, progress), 0.0
    if over == "service-level":
        variants = [(level, _at_service(problem, level)) for level in _SERVICE_LEVELS]
        points = curve.trace(variants)[::-1]
    elif over == "lots":
        spread = np.linspace(len(problem.products), most_lots(problem), _MOST_POINTS)
        counts = sorted({round(lots) for lots in spread.tolist()})
        points = curve.trace([(lots, problem.with_settings(max_lots=lots)) for lots in counts])
        points = [_best_that_fits(point, points) for point in points]
    elif over == "turn-time":
        turns = _turns_within(problem) if problem.settings.cycle_time else curve.turns_around()
        points = curve.trace([(days, problem.with_settings(turn_time=days)) for days in turns])
    elif problem.settings.regular and (turn := problem.settings.turn_time):
        cycles = [turn * count for count in _turn_counts(problem)]
        points = curve.trace([(days, problem.with_settings(cycle_time=days)) for days in cycles])
    else:
        shortest, usual = curve.shortest_cycle(), curve.usual_cycle()
        points = curve.trace(
            [(days, problem.with_settings(cycle_time=days)) for days in _cycles(shortest, usual)]
        )
    fitting = [point.value for point in points if point.plan]
    if not fitting:
        head = tr("no point of the curve has a plan. At one:")
        raise InfeasibleError(f"{head} {points[-1].reason}")
    least = fitting[0] if shortest else None
    return Tradeoff(problem, over, tuple(points), least)


def _best_that_fits(point: Point, points: list[Point]) -> Point:
    """A search that was allowed more lots may have found a better wheel with no more than these."""
    plans = [p.plan for p in points if p.plan and len(p.plan.lots) <= (point.value or 0)]
    best = min(plans, key=lambda plan: plan.cost, default=None)
    if best is None or (point.plan and point.plan.cost <= best.cost):
        return point
    return Point(point.value, best)  # whose bound holds for more lots, and so for these


def _at_service(problem: Problem, level: float | None) -> Problem:
    if level is not None:
        return problem.with_service_level(level)
    # Free backlog and a safety stock each rest on the product's own service level.
    products = [
        p if p.backlog_cost == 0 or p.safety_stock else replace(p, service_level=None)
        for p in problem.products
    ]
    return replace(problem, products=products)


def _cycles(shortest: float, usual: float) -> list[float]:
    """From the shortest to twice the usual, with the usual among them."""
    first = shortest or usual / 4
    spread = np.geomspace(first, 2 * max(usual, first), _MOST_POINTS - 1)[1:]
    rounded = {float(f"{days:.2g}") for days in spread}
    return sorted({first, usual, *(d for d in rounded if d > first and abs(d / usual - 1) > 0.03)})


def _turn_counts(problem: Problem) -> list[int]:
    """The usual numbers of turns, and the problem's own with its double."""
    own = set_turn_count(problem) or 1
    return sorted({*_TURN_COUNTS, own, min(2 * own, MAX_TURNS)})


def _turns_within(problem: Problem) -> list[float]:
    """Of its cycle: with the usual numbers of turns, and in weeks or fortnights if they fit."""
    cycle, week = problem.settings.cycle_time or 0.0, week_of(problem)
    counts = {round(cycle / days) for days in (week, 2 * week) if is_whole(cycle, days)}
    counts |= {*_turn_counts(problem)}
    return sorted(cycle / count for count in counts if count <= MAX_TURNS)


class _Curve:
    def __init__(self, problem: Problem, progress: Progress | None) -> None:
        self._problem, self._progress = problem, progress
        self._seconds = problem.settings.time_limit or DEFAULT_SECONDS
        own = own_sequence(problem)
        self._start = problem.names_of(own) if own else None
        prepare(problem, most_lots(problem), lambda text: progress(0.0, text) if progress else None)
        self._started = time.monotonic()

    def trace(self, variants: list[tuple[Any, Problem]]) -> list[Point]:
        points: list[Point] = []
        for done, (value, variant) in enumerate(variants):
            try:
                plan = self._solve(variant, 1 / (len(variants) - done))
            except InfeasibleError as error:
                points.append(Point(value, None, str(error)))
                continue
            except KeyboardInterrupt:
                if not any(point.plan for point in points):
                    raise
                break
            points.append(Point(value, plan))
            if plan.search and plan.search.stop_reason == "interrupted":
                break
        return points

    def usual_cycle(self) -> float:
        return self._problem.settings.cycle_time or self._solve(self._problem, 0.1).cycle_time

    def turns_around(self) -> list[float]:
        """From a third of the usual turn to three times it, in whole days and weeks if it can."""
        problem, week = self._problem, week_of(self._problem)
        usual = problem.settings.turn_time or self._solve(problem, 0.1).turn_time or 1.0
        spread = np.geomspace(usual / 3, 3 * usual, _MOST_POINTS - 3).tolist()
        turns = {round(days) if days > 1.5 else float(f"{days:.1g}") for days in spread}
        turns |= {days for days in (week, 2 * week) if spread[0] <= days <= spread[-1]}
        return sorted({float(f"{usual:.4g}") if not problem.settings.turn_time else usual, *turns})

    def shortest_cycle(self) -> float:
        """Found by searching a problem in which only the setup time costs anything."""
        problem, setups = self._problem, self._problem.setups
        times = np.where(setups.allowed, setups.times, np.array(None)).tolist()
        products = [Product(p.name, p.production_rate, p.demand_rate, 0) for p in problem.products]
        ample = (float(setups.times.max()) * most_lots(problem) + 1) / (1 - problem.load)
        settings = replace(problem.settings, cycle_time=ample, max_lots=most_lots(problem))
        settings = replace(settings, regular=None, sequence=None)
        settings = replace(settings, setup_time_unit="days", setup_hourly_rate=None, method="auto")
        quickest = self._solve(Problem(products, times, times, settings), 0.1)
        days = sum(lot.setup_time for lot in quickest.lots) / (1 - problem.load)
        days = max(days, *(span_range(problem, product)[0] for product in problem.products))
        return rounded_up(days) if days else 0.0

    def _solve(self, problem: Problem, share: float) -> Plan:
        left = self._started + self._seconds - time.monotonic()
        report = self._report if self._progress else None
        plan = solve_quietly(problem, max(left * share, _LEAST_SECONDS), self._start, report)
        self._start = plan.full_sequence
        return plan

    def _report(self, _: float, text: str) -> None:
        if self._progress:
            self._progress(min((time.monotonic() - self._started) / self._seconds, 1.0), text)
