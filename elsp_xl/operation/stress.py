"""The stress test: each product's fill rate, and the safety stock that reaches its target."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.checks import figure
from elsp_xl.model.errors import InputError
from elsp_xl.model.plan import Plan, check_is_a_plan
from elsp_xl.operation.areas import Floats, mean_below_zero, share_below_zero
from elsp_xl.operation.random_run import Ledger, RandomRun, is_random, repair_days
from elsp_xl.search.state import Progress

DEFAULT_FILL_RATE = 0.98

# A run ends at whichever comes first, so that its time does not depend on the problem's size.
_MOST_DAYS, _MOST_PRODUCT_DAYS, _MOST_LOTS, _MOST_BREAKDOWNS = 200_000, 2_400_000, 250_000, 400_000
_FEWEST_TURNS = 20
# The margin of error is that of the mean of 20 stretches of the run: Student's t for 95%.
_BATCHES, _T_95 = 20, 2.093
# A product that misses its level for this share of the run on end is adrift.
_ADRIFT = 0.05

_WORKING = marked("Running the wheel")
_NOTHING_RANDOM = marked(
    "Nothing is random, so this is the plan itself. Enter a Demand std dev, or an Uptime and a "
    "Mean repair time."
)


@dataclass(frozen=True, kw_only=True)
class StressedProduct:
    """`fill_rate` is right to ± `fill_rate_margin`, 19 times in 20. Stock is in units.

    For a product with planned backlog, `safety_stock_needed` is the stock to add. It is None where
    no stock would do. `safety_stock_cost` is that of holding it, per working day.
    """

    name: str
    fill_rate: float
    fill_rate_margin: float
    target: float
    mean_stock: float
    safety_stock_needed: float | None
    safety_stock_cost: float | None


@dataclass(frozen=True, kw_only=True)
class StressTest:
    """Costs are simulated, per working day: as the wheel is, and with the safety stock needed."""

    plan: Plan = field(repr=False)
    days: float
    seed: int
    cost: float
    cost_with_safety_stock: float | None
    products: tuple[StressedProduct, ...]
    warnings: tuple[str, ...]
    piles_up: bool = field(default=False, repr=False)  # which leaves the costs mostly to chance

    @property
    def safety_stocks(self) -> dict[str, float]:
        """What to enter as Safety stock, rounded up, where a product can have one and it differs.

        With nothing random there is no evidence for a change.
        """
        problem = self.plan.problem
        return {
            found.name: units
            for product, found in zip(problem.products, self.products, strict=True)
            if is_random(problem)
            and found.safety_stock_needed is not None
            and not product.may_run_short
            and (units := _rounded_up(found.safety_stock_needed)) != (product.safety_stock or 0)
        }

    def to_dict(self) -> dict[str, Any]:
        simulation = {
            "days": self.days,
            "seed": self.seed,
            "cost": self.cost,
            "cost_with_safety_stock": self.cost_with_safety_stock,
            "products": [asdict(product) for product in self.products],
            "warnings": list(self.warnings),
        }
        return self.plan.to_dict() | {"simulation": simulation}


def simulate(
    plan: Plan, *, seed: int | None = None, progress: Progress | None = None
) -> StressTest:
    """Run the wheel under random demand and breakdowns. `seed` overrides the setting."""
    check_is_a_plan(plan)
    settings = (
        plan.problem.settings if seed is None else plan.problem.with_settings(seed=seed).settings
    )
    return stress_test(plan, settings.seed, 1.0, progress)


def stress_test(
    plan: Plan, seed: int, effort: float, progress: Progress | None = None
) -> StressTest:
    """`effort` is the share of a full run."""
    turns = _turns(plan, effort)
    days = turns * plan.cycle_time
    if progress:
        progress(0.0, tr(_WORKING))
    run = RandomRun(plan, days, seed)
    products: list[StressedProduct] = []
    warnings = [] if is_random(plan.problem) else [tr(_NOTHING_RANDOM)]
    cost = cost_with_stock = run.setup_cost / days
    piles_up = False
    for ledger, planned in zip(run.ledgers, plan.products, strict=True):
        if progress:
            progress((1 + len(products) / len(run.ledgers)) / 2, tr(_WORKING))
        product, history = ledger.product, _History(ledger, days)
        target = product.fill_rate or plan.problem.settings.fill_rate or DEFAULT_FILL_RATE
        present = product.safety_stock or 0.0
        lift = history.least_lift(target, -present)
        adrift = max(_ADRIFT * turns * planned.frequency, planned.frequency)
        needed = None if ledger.longest_under > adrift else present + lift
        products.append(
            StressedProduct(
                name=product.name,
                fill_rate=history.fill_rate(),
                fill_rate_margin=history.margin(),
                target=target,
                mean_stock=history.mean_stock(0.0),
                safety_stock_needed=needed,
                safety_stock_cost=None if needed is None else product.holding_cost * needed,
            )
        )
        cost += history.cost(0.0)
        cost_with_stock += history.cost(lift)
        piles_up |= ledger.longest_over > adrift
        warnings += _warnings(plan, ledger, adrift, planned.peak_stock + lift)
    can_be_met = all(product.safety_stock_needed is not None for product in products)
    return StressTest(
        plan=plan,
        days=days,
        seed=seed,
        cost=cost,
        cost_with_safety_stock=cost_with_stock if can_be_met else None,
        products=tuple(products),
        warnings=tuple(warnings),
        piles_up=piles_up,
    )


def _turns(plan: Plan, effort: float) -> int:
    problem, cycle = plan.problem, plan.cycle_time
    most_days = min(_MOST_DAYS, _MOST_PRODUCT_DAYS / len(problem.products))
    turns = min(most_days / cycle, _MOST_LOTS / len(plan.lots))
    if turns < 1:
        raise InputError(
            tr(
                "a cycle of {days} days is too long for the stress test, which follows "
                "demand day by day; enter a shorter cycle time.",
                days=figure(cycle),
            )
        )
    if repair := repair_days(problem):
        per_turn = cycle * problem.load * (1 - (problem.settings.uptime or 1)) / repair
        if per_turn * _FEWEST_TURNS > _MOST_BREAKDOWNS:
            text = tr("repairs this short only slow the machine down; clear the mean repair time.")
            raise problem.input_error(text, "settings", "mean_repair_time")
        turns = min(turns, _MOST_BREAKDOWNS / per_turn)
    fewest = min(int(turns), _FEWEST_TURNS)
    return max(int(turns * effort), fewest) if is_random(problem) else fewest


def _warnings(plan: Plan, ledger: Ledger, adrift: float, peak: float) -> Iterator[str]:
    name, limits = ledger.product.name, plan.problem.stock_limits(ledger.product)
    if ledger.longest_under > adrift:
        yield tr(
            '"{name}" never catches up once it is behind, because its max lot leaves no room for '
            "more than its demand. No safety stock cures that: raise the max lot, or give it "
            "another lot in the wheel.",
            name=name,
        )
    elif limits and peak > (room := min(limits.values())) * (1 + 1e-6):
        yield tr(
            'With the safety stock that it needs, "{name}" would peak at {peak} units, '
            "where its max stock or shelf life allows {room}. Raise that limit, or give "
            "it more lots.",
            name=name,
            peak=figure(peak),
            room=figure(room),
        )
    if ledger.longest_over > adrift:
        yield tr(
            '"{name}" piles up after a slow spell, because its min lot covers all of its demand. '
            "Its figures are those of never skipping a lot; the run list does skip one.",
            name=name,
        )


def _rounded_up(units: float) -> float:
    """To whole units, or to three digits where that is finer."""
    decimals = max(2 - math.floor(math.log10(units)), 0) if units else 0
    return math.ceil(units * 10**decimals) / 10**decimals


class _History:
    """A product's stock through the run. A `lift` raises all of it, and changes no time."""

    def __init__(self, ledger: Ledger, days: float) -> None:
        times, stock, sold = ledger.corners(days)
        self._product, self._first, self._last = ledger.product, stock[:-1], stock[1:]
        self._time_shares = np.diff(times) / days
        self._demand_shares = np.diff(sold) / (sold[-1] or 1.0)
        self._batches = (times[:-1] * (_BATCHES / days)).astype(int)
        self._unserved = self._demand_shares * share_below_zero(self._first, self._last)

    def fill_rate(self) -> float:
        return round(max(1 - float(self._unserved.sum()), 0.0), 9)

    def margin(self) -> float:
        excess = self._unserved - self._unserved.sum() * self._demand_shares
        by_batch = np.bincount(self._batches, excess, _BATCHES)
        return round(_T_95 * float(by_batch.std(ddof=1)) * math.sqrt(_BATCHES), 9)

    def mean_stock(self, lift: float) -> float:
        return self._mean(mean_below_zero(-lift - self._first, -lift - self._last))

    def cost(self, lift: float) -> float:
        held = self.mean_stock(lift)
        owed = held - lift - self._mean(self._first + self._last) / 2
        return self._product.holding_cost * held + (self._product.backlog_cost or 0) * owed

    def least_lift(self, target: float, least: float) -> float:
        """By bisection, over the stretches that can still be short."""
        first, last, shares = self._first, self._last, self._demand_shares
        lows = np.minimum(first, last)
        if (shares * share_below_zero(first + least, last + least)).sum() <= 1 - target:
            return least
        too_little, enough = least, -float(lows.min())
        for _ in range(24):
            short = lows + too_little < 0
            first, last, shares, lows = first[short], last[short], shares[short], lows[short]
            lift = (too_little + enough) / 2
            if (shares * share_below_zero(first + lift, last + lift)).sum() <= 1 - target:
                enough = lift
            else:
                too_little = lift
        return enough

    def _mean(self, values: Floats) -> float:
        return float((self._time_shares * values).sum())
