"""The list that a search keeps to: the wheels' lots, or the last list's runs.

It earns a price for each two steps that it takes in a row, and pays for the units by which it
drifts from their sizes. Both are in units of `Reference.unit`, the usual cost of one run.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import timedelta

import numpy as np

from elsp_xl.operation.last_list import LastList
from elsp_xl.operation.listing.kept import Kept
from elsp_xl.operation.listing.runs import Run, by_line
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.operation.listing.tours import toured_lists
from elsp_xl.operation.listing.wheel import Phase, Wheel, phases, weekly_phases

# The price of a link, and that of drifting by a whole lot.
_FIRST_WEEK, _LATER_WEEKS = (4.0, 1.0), (0.1, 0.0)
_STEADY_WHEEL, _DATED_WHEEL = (0.5, 0.6), (1.1, 0.15)
# A regular wheel is chosen for its habits, at a cost, so a steady list keeps closer to it.
_REGULAR_WHEEL = (1.1, 1.5)
# A lot that drifts by more than this share is off the wheel, however far. Only the lots with
# which a steady list must end pay for all their drift, and at a higher price.
_OFF_THE_WHEEL = 0.1
_AT_THE_END = 20.0
# Being off the wheel costs so many times more at the list's end than at its start.
_LATER_ON = 1.5
# A lot of which less than this share is needed goes with the lot before.
_WORTH_A_RUN = 0.1
# Of a free list's rounds; see `toured_lists`. A list of so many runs has time for only the first.
_PACES, _MANY_RUNS = (0.5, 0.35, 0.7), 600
_NEVER = 1e9


@dataclass
class Step:
    """Its run starts by `run.start`, with no less stock than `floor` or its safety stock.

    When it ends, its product's runs should have made `reaches` units in all, and `pace` more for
    each day that it is late: it then ends with the same stock. Those units count as drift too.
    """

    run: Run
    link_price: float
    drift_price: float
    floor: float = np.inf
    latest: float = _NEVER
    pace: float = 0.0
    most_drift: float = 2.0  # that is paid for, in lots
    reaches: float = 0.0


@dataclass
class Reference:
    """`steps` are in the order of each line. The search starts from each of `starts`."""

    unit: float
    starts: list[list[Run]]
    steps: list[Step] = field(default_factory=list)
    phases: list[Phase] = field(default_factory=list)

    @property
    def is_exact(self) -> bool:
        return all(phase.distance < 1e-12 for phase in self.phases)


def references(now: Situation, kept: Kept, last: LastList | None, most: int) -> list[Reference]:
    """One for each way into the wheels that is worth trying. They keep to any `last` list."""
    unit, is_calm = usual_run_cost(now), last is not None
    lead = _last_lists_steps(now, kept, unit) if is_calm else []
    lead += [Step(run, _FIRST_WEEK[0] * unit if is_calm else 0.0, 0.0) for run in kept.fixed]
    if not now.wheels:
        if not is_calm:
            return [Reference(unit, _free_starts(now, kept))]
        return [_numbered(now, unit, lead, [])]
    ways = [_ways_in(now, wheel, kept, [step.run for step in lead]) for wheel in now.wheels]
    earlier = last.facts["phases"] if last and last.facts else ()
    for own, (_, offset) in zip(ways, earlier, strict=False):
        if last and own[0].week_edges is None and own[0].distance >= 1e-12:
            own.insert(0, _as_last_time(now, own[0], offset, last))
    if len(ways) > 1 or ways[0][0].distance < 1e-12:
        most = 1
    return [
        _numbered(now, unit, lead + _wheel_steps(now, list(chosen), lead, unit), list(chosen))
        for chosen in list(zip(*ways, strict=False))[:most]
    ]


def _free_starts(now: Situation, kept: Kept) -> list[list[Run]]:
    """Rounds of each line's products, and no runs but the fixed ones."""
    if now.is_weekly:
        return [kept.fixed]
    if (now.horizon / now.rhythm.intervals).sum() > _MANY_RUNS:
        return toured_lists(now, kept.fixed, _PACES[:1])
    return [*toured_lists(now, kept.fixed, _PACES), kept.fixed]


def _as_last_time(now: Situation, nearest: Phase, offset: float, last: LastList) -> Phase:
    """The wheel keeps the last list's times, from about where it would be entered now."""
    phase = replace(nearest, offset=offset + int(now.dates.before([last.start.date()])[0]))
    opens = float(nearest.starts(nearest.entry))
    first = math.floor((opens - phase.offset) / phase.wheel.cycle) * phase.wheel.size
    lots = np.arange(first, first + phase.wheel.size + 1)
    return replace(phase, entry=int(lots[np.abs(phase.starts(lots) - opens).argmin()]))


def usual_run_cost(now: Situation) -> float:
    if not now.wheels:
        return float(np.average(now.rhythm.worths, weights=1 / now.rhythm.intervals)) or 1.0
    costs = sum(wheel.plan.cost_as_run for wheel in now.wheels)
    return costs / sum(wheel.size / wheel.cycle for wheel in now.wheels) / 2 or 1.0


def _last_lists_steps(now: Situation, kept: Kept, unit: float) -> list[Step]:
    """The first week's, and in a free list the later ones too. None is made for no demand."""
    clock, steps = now.machines[0].clock, []
    week = clock.days_until(clock.moment(0.0, ending=False) + timedelta(weeks=1))
    needed, past_the_week = now.total.copy(), set()
    for run in kept.fixed:
        needed[run.product] -= run.quantity
    for run in sorted(kept.others, key=lambda run: run.start):
        # The first run after the week is held too, or others could come in before it.
        is_soon = run.line not in past_the_week
        if needed[run.product] <= 1e-6 * run.quantity or (now.wheels and not is_soon):
            continue
        units = now.within_limits(run.line, run.product, min(run.quantity, needed[run.product]))
        needed[run.product] -= units
        if run.start >= week:
            past_the_week.add(run.line)
        link, drift = _FIRST_WEEK if is_soon else _LATER_WEEKS
        step = Step(replace(run, quantity=units), link * unit, drift * unit / units)
        steps.append(replace(step, latest=run.start) if is_soon else step)
    return steps


def _ways_in(now: Situation, wheel: Wheel, kept: Kept, lead: list[Run]) -> list[Phase]:
    """From where the runs that come first leave the line."""
    machine = wheel.machine
    ahead = [run for run in lead if not run.fixed or run.start < kept.opens[run.line]]
    own = by_line(ahead, len(now.machines))[wheel.line]
    time, source = kept.opens[wheel.line], machine.opening
    if own:
        time = max(time, machine.end_of(own[-1].product, own[-1].quantity, own[-1].start))
        source = own[-1].product
    made = np.zeros(now.goods.count)
    for run in ahead:
        made[run.product] += run.quantity
    stock = now.stock + made - now.demand_by(time)
    if not now.is_steady:
        # As much as would last as long at the wheel's own demand.
        for product in np.flatnonzero(stock > now.goods.safety):
            lasts = now.needs[product].time_of(made[product] - now.goods.safety[product]) - time
            days = min(lasts, 2 * wheel.cycle)
            stock[product] = now.goods.safety[product] + days * now.goods.demand_rate[product]
    weekdays = len(now.calendar.weekdays)
    if wheel.weeks_in_a_turn(weekdays):
        return weekly_phases(wheel, time, stock, now.dates, weekdays, now.horizon)
    return phases(wheel, time, stock, source)


def _wheel_steps(now: Situation, chosen: list[Phase], lead: list[Step], unit: float) -> list[Step]:
    """Each lot makes what its product needs until its next, and one that is not needed goes."""
    others = defaultdict[int, list[Run]](list)
    for step in lead:
        others[step.run.product].append(step.run)
    steps = []
    for phase in chosen:
        wheel = phase.wheel
        lots = np.arange(phase.entry, max(phase.lots_until(now.horizon), phase.entry) + wheel.size)
        starts = phase.starts(lots).clip(0)
        for product in wheel.own.tolist():
            own = wheel.order[lots % wheel.size] == product
            found = _sized(now, wheel, lots[own] % wheel.size, starts[own], others[product])
            steps += [_priced(now, wheel, lot, run, unit) for lot, run in found]
    return steps


def _sized(
    now: Situation, wheel: Wheel, lots: np.ndarray, starts: np.ndarray, others: list[Run]
) -> list[tuple[int, Run]]:
    """One product's lots as runs, beside its `others`."""
    product, goods = int(wheel.order[lots[0]]), now.goods
    need, share, usual = now.needs[product], wheel.share[product], wheel.lot_quantity[lots]
    lows = (
        np.full(len(lots), goods.safety[product])
        if goods.to_order[product]
        else wheel.lot_low[lots] / share
    )
    # An order that falls due while a lot runs is for the lot before.
    ends = starts + usual / wheel.machine.rate[product]
    before = np.minimum(need.by(starts, orders_by=ends) + lows, now.total[product])
    stop_times = wheel.machine.stops.machine(starts)
    found: list[tuple[int, Run]] = []
    made = 0.0
    for k in np.flatnonzero(starts[:-1] < now.horizon).tolist():
        supplied = sum(run.quantity for run in others if run.start < starts[k + 1])
        wanted = share * (before[k + 1] - supplied) - made
        if wanted <= 1e-6 * usual[k]:
            continue
        is_in_one_stop = k and starts[k] > starts[k - 1] and stop_times[k] == stop_times[k - 1]
        is_small = wanted < max(_WORTH_A_RUN * usual[k], now.smallest_run(wheel.line, product) / 2)
        lot, run = int(lots[k]), Run(wheel.line, product, 0.0, float(starts[k]))
        joins = is_in_one_stop or (is_small and not goods.to_order[product])
        if joins and found and found[-1][1].quantity + wanted <= goods.most[product]:
            lot, run = found.pop()
        quantity = now.within_limits(wheel.line, product, run.quantity + wanted)
        made += quantity - run.quantity
        found.append((lot, replace(run, quantity=quantity)))
    return found


def _priced(now: Situation, wheel: Wheel, lot: int, run: Run, unit: float) -> Step:
    link, drift = _DATED_WHEEL
    if now.is_steady:
        link, drift = _REGULAR_WHEEL if wheel.plan.turn_time else _STEADY_WHEEL
    # A dear lot must not be dropped or split for the sake of its own cost.
    goods, setup_cost = now.goods, wheel.plan.lots[lot].setup_cost
    holding = goods.holding[run.product] * wheel.lot_quantity[lot] * wheel.lot_wait[lot] / 2
    own = max(unit, setup_cost, holding / 2 - setup_cost)
    lasts_until = run.start + wheel.lot_wait[lot]
    last_end = now.until + (0.9 * min(wheel.cycle, now.cycle) if now.may_go_on else 0.0)
    most_drift = _OFF_THE_WHEEL
    if now.is_steady:
        dearer = 1 + _LATER_ON * min(run.start / now.until, 1.0)
        link, drift = link * dearer, drift * dearer
    if now.seeks_the_wheel and lasts_until > last_end:
        drift, most_drift = _AT_THE_END, 2.0
    usual = max(wheel.lot_quantity[lot], run.quantity)
    floor = np.inf if goods.to_order[run.product] else wheel.lot_low[lot]
    pace = wheel.demand[run.product] if now.is_steady else 0.0
    return Step(run, link * own, drift * own / usual, floor, run.start, pace, most_drift)


def _numbered(now: Situation, unit: float, steps: list[Step], chosen: list[Phase]) -> Reference:
    made = np.zeros(now.goods.count)
    for step in sorted(steps, key=lambda step: step.run.start):
        made[step.run.product] += step.run.quantity
        step.reaches = made[step.run.product]
    steps = sorted(steps, key=lambda step: (step.run.line, step.run.start))
    runs = [replace(step.run, step=position) for position, step in enumerate(steps)]
    return Reference(unit, [runs], [replace(step) for step in steps], chosen)
