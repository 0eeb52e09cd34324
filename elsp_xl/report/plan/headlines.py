"""The few figures that answer a manager: cost, saving, stock and changeovers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from elsp_xl.language.messages import tr, tr_count
from elsp_xl.model.checks import figure, money
from elsp_xl.model.plan import Plan
from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import format_sequence
from elsp_xl.reading.document.units import working_days_per_year
from elsp_xl.report.layout.page import SHARE, Fact, decimals_format
from elsp_xl.report.plan.summary import days_format, money_format, quality_words
from elsp_xl.report.plan.turns import is_long, turns_of


def headlines(plan: Plan) -> list[Fact]:
    if plan.turn_time:
        cycle = tr_count(
            "working days: {count} turn of {days} days",
            "working days: {count} turns of {days} days",
            len(plan.turns),
            days=figure(plan.turn_time),
        )
    elif plan.problem.settings.cycle_time:
        cycle = tr("working days")
    else:
        cycle = tr("working days; the best length for this sequence")
    return [
        _wheel(plan),
        *cost_facts(plan.cost, quality_words(plan), plan.problem),
        *regularity_facts([plan]),
        *_savings(plan),
        *stock_facts([plan]),
        changeover_fact([plan]),
        Fact(tr("Cycle time"), plan.cycle_time, days_format(plan), cycle),
    ]


def cost_facts(cost: float, remark: str, problem: Problem) -> Iterator[Fact]:
    yield Fact(tr("Cost per day"), cost, money_format(cost), remark)
    if days := _year(problem):
        over = tr("over {days:.4g} working days", days=days)
        yield Fact(tr("Cost per year"), cost * days, decimals_format([cost * days]), over)


def saving_fact(label: str, cost: float, other: float, problem: Problem) -> Fact:
    """A negative saving is a plan that costs more than the `other`."""
    saved = round(1 - cost / other, 12) + 0.0 if other else 0.0
    blanks = {
        "saved": money(round(saved * other, 2) if other >= 1 else saved * other),
        "other": money(other),
    }
    if days := _year(problem):
        text = tr(
            "{saved} a day and {yearly:z,.0f} a year, against {other} a day",
            yearly=saved * other * days,
            **blanks,
        )
    else:
        text = tr("{saved} a day, against {other} a day", **blanks)
    return Fact(label, saved, SHARE, text)


def regularity_facts(plans: Sequence[Plan]) -> Iterator[Fact]:
    """Of those that are regular wheels and were compared with a free one."""
    pairs = [(plan.cost, plan.free_wheel_cost) for plan in plans if plan.free_wheel_cost]
    if pairs:
        cost, free = (math.fsum(costs) for costs in zip(*pairs, strict=True))
        extra = max(cost - free, 0.0)
        remark = tr(
            "{extra} a day more than the best free wheel that a short search found, at {free}",
            extra=money(round(extra, 2) if free >= 1 else extra),
            free=money(free),
        )
        yield Fact(tr("Cost of regularity"), extra / free, SHARE, remark)


def stock_facts(plans: Sequence[Plan], stocks: Sequence[float] = ()) -> Iterator[Fact]:
    """Of these mean `stocks`, or else as the plans run. A backlog counts as no stock."""
    products = [product for plan in plans for product in plan.problem.products]
    stocks = stocks or [result.mean_stock for plan in plans for result in plan.products]
    units = math.fsum(stocks)
    cover = units / math.fsum(product.demand_rate for product in products)
    values = [
        stock * product.unit_cost
        for stock, product in zip(stocks, products, strict=True)
        if product.unit_cost is not None
    ]
    remark = tr("units, or {days:,.1f} days of demand.", days=cover)
    if not values:
        remark += " " + tr("A Unit cost for each product gives its value.")
    yield Fact(tr("Mean stock"), units, decimals_format([units], digits=3), remark)
    if values:
        basis = tr("what the mean stock is worth, at each product's Unit cost")
        if len(values) < len(products):
            basis = tr(
                "only {priced} of the {count} products have a Unit cost, and the others do not "
                "count",
                priced=len(values),
                count=len(products),
            )
        value = math.fsum(values)
        yield Fact(tr("Value of the stock"), value, decimals_format([value]), basis)


def changeover_fact(plans: Sequence[Plan]) -> Fact:
    """Per cycle; for several lines, whose cycles differ, per day."""
    days = [math.fsum(lot.setup_time for lot in plan.lots) for plan in plans]
    shares = [setups / plan.cycle_time for setups, plan in zip(days, plans, strict=True)]
    lengths = [plan.problem.settings.hours_per_day or 0.0 for plan in plans]
    share = sum(shares) / len(plans)
    if len(plans) > 1 and all(lengths):
        value = float(np.dot(shares, lengths))
        remark = tr("hours a day, on all lines: {share:.1%} of their time", share=share)
    elif len(plans) > 1:
        return Fact(tr("Changeover time"), share, SHARE, tr("of the lines' time"))
    elif lengths[0]:
        value = days[0] * lengths[0]
        remark = tr("hours per cycle: {share:.1%} of the machine's time", share=share)
    else:
        value = days[0]
        remark = tr("working days per cycle: {share:.1%} of the machine's time", share=share)
    return Fact(tr("Changeover time"), value, decimals_format([value], 1, 3), remark)


def _year(problem: Problem) -> float | None:
    """Rounded as it is shown, so that the yearly figures can be checked by hand."""
    days = working_days_per_year(problem.settings, problem.calendar)
    return days and round(days, 1)


def _wheel(plan: Plan) -> Fact:
    if not is_long(plan.full_sequence):
        return Fact(tr("Sequence"), remark=format_sequence(plan.full_sequence))
    text = tr_count(
        "{lots:,} lots in {count} turn",
        "{lots:,} lots in {count} turns",
        len(turns_of(plan)),
        lots=len(plan.lots),
    )
    return Fact(tr("Wheel"), remark=text)


def _savings(plan: Plan) -> Iterator[Fact]:
    if plan.search and plan.search.start_cost is not None:
        label = tr("Saving over your sequence")
        fact = saving_fact(label, plan.cost, plan.search.start_cost, plan.problem)
        settings = plan.problem.settings
        if plan.search.start_cycle_time and not (settings.cycle_time or plan.turn_time):
            days = figure(plan.search.start_cycle_time)
            basis = tr("That is at its own best cycle, of {days} days.", days=days)
            fact = replace(fact, remark=f"{fact.remark}. {basis}")
        yield fact
    label = tr("Saving over common cycle")
    if plan.common_cycle_cost is None:
        text = tr("No plan with one lot per product was found to fit.")
        if plan.search and plan.search.start is None:
            text += " " + tr("Type today's wheel as Sequence to compare with it.")
        yield Fact(label, None, SHARE, text)
    elif not (plan.turn_time and plan.cost > plan.common_cycle_cost):  # see Cost of regularity
        fact = saving_fact(label, plan.cost, plan.common_cycle_cost, plan.problem)
        meaning = tr("The common cycle makes each product once.")
        yield Fact(label, fact.value, SHARE, f"{fact.remark}. {meaning}")
