"""Awkward lists, each followed by a simulation that shares no code with the engine."""

import copy
from dataclasses import replace
from datetime import timedelta

import pytest

from elsp_xl import InfeasibleError, InputError, run_list
from tests.support.awkward import seeds
from tests.support.lists.cases import Awkward, checked_list, on, read, three_products, wheels_of
from tests.support.lists.rules import assert_sound

# Each of these once showed a fault.
ONCE_WRONG = {
    "an order on a day off used up the wrong period": (0, 24, 123),
    "stock lasted past all that was planned": (4, 7),
    "a line had no run": (440,),
    "a last run went on for years": (61, 396, 960),
    "a bridge passed Max stock, counted weekly": (414,),
    "an extra run was said to be needed": (114, 717),
    "a lot was skipped for stock that did not last": (537, 766),
    "the machine was said to be needed by others": (653,),
    "a lot was skipped for stock that ran out behind an extra run": (5216,),
    "no order was said to be due, while one was overdue": (5187,),
}


def first_list(case):
    """Chance may give a wheel that cannot run, or firm runs that clash."""
    try:
        wheels_of(case.document)
    except InfeasibleError:
        pytest.skip("its wheel cannot run")
    try:
        return checked_list(case.document, 300)
    except InputError as error:
        if all(fault.subject[0] == "firm_runs" for fault in error.faults):
            pytest.skip("its firm runs clash")
        raise


@pytest.mark.parametrize("seed", sorted({*seeds(40), *sum(ONCE_WRONG.values(), ())}))
def test_an_awkward_list_keeps_every_rule_and_its_figures_and_reasons_are_true(seed):
    first_list(Awkward(seed))


@pytest.mark.parametrize("seed", [*seeds(14), 147, 271, 1031])
def test_so_does_a_later_list_with_frozen_days_and_the_planners_own(seed):
    case = Awkward(5000 + seed)
    last = first_list(case)
    again = run_list(read(case.document), last=last.to_dict(), iterations=300)
    assert again.changes == ()
    assert replace(again, changes=None) == last
    checked_list(case.a_few_days_later(last), 300, last=last)
    if any(run.fixed for run in last.activities) and "forbidden" not in case.traits:
        own = checked_list(case.document, 300, only_firm=True)
        assert all(item.fixed for item in own.activities if item.kind == "Run")


def _with_run(listed, **changes):
    """With the first run changed that starts as its changeover ends."""
    items = list(listed.activities)
    at = next(
        at + 1
        for at, item in enumerate(items[:-1])
        if item.kind == "Changeover" and item.end == items[at + 1].start
    )
    items[at] = replace(
        items[at], **{key: f(getattr(items[at], key)) for key, f in changes.items()}
    )
    return replace(listed, activities=tuple(items))


def test_the_simulation_finds_a_list_that_is_wrong():
    document = three_products()
    listed = checked_list(document)
    earlier = dict.fromkeys(("start", "end"), lambda moment: moment - timedelta(minutes=10))
    for wrong in (
        _with_run(listed, quantity=lambda units: units + 1),
        _with_run(listed, level=lambda units: units + 1),
        _with_run(listed, **earlier),
        replace(
            listed, summary=replace(listed.summary, holding_cost=listed.summary.holding_cost + 1)
        ),
        replace(listed, activities=tuple(a for a in listed.activities if a.kind == "Run")),
    ):
        with pytest.raises(AssertionError):
            assert_sound(document, wrong)
    for key, value in ("max_stock", 400), ("shelf_life", 2), ("min_lot", 5000), ("max_lot", 50):
        stricter = copy.deepcopy(document)
        stricter["products"][0][key] = value
        with pytest.raises(AssertionError, match=r"stock limit|m.. lot"):
            assert_sound(stricter, listed)
    document["calendar"]["stops"] = [{"from": on(7), "to": on(13)}]
    with pytest.raises(AssertionError):
        assert_sound(document, listed)
