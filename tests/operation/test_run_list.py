import csv
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from elsp_xl import Calendar, InputError, Problem, Product, Settings, evaluate, run_list
from elsp_xl.operation.working_time import WorkingTime
from tests.support.problems import paper, renamed

FRIDAY = datetime(2027, 1, 1, 8)


def two_products():
    """Each cycle: 2 h of changeover, 6 h of A, 2 h of changeover and 6 h of B."""
    setups = [[None, 2], [2, None]]
    settings = Settings(cycle_time=2, setup_time_unit="hours", hours_per_day=8)
    products = [Product(name, 800, 300, 1) for name in "AB"]
    return evaluate(Problem(products, setups, setups, settings), "A-B")


@pytest.mark.parametrize("hours", [7.3333, 8, 22.66667])
def test_each_day_opens_and_closes_on_its_own_date_whatever_its_length(hours):
    opening = FRIDAY.replace(hour=0)
    clock = WorkingTime(Calendar(weekdays=range(7)), opening, hours)
    for day in range(30):
        assert clock.moment(day, ending=False) == opening + timedelta(day)
        assert clock.moment(day + 1, ending=True).date() == (opening + timedelta(day)).date()


def test_work_skips_weekends_and_holidays_and_ends_at_closing():
    dated = run_list(two_products(), Calendar(start=FRIDAY, holidays=(date(2027, 1, 4),), cycles=2))
    runs = [
        (item.start, item.end, item.quantity) for item in dated.activities if item.kind == "Run"
    ]
    assert runs == [
        (datetime(2027, 1, day, 10), datetime(2027, 1, day, 16), pytest.approx(600))
        for day in (1, 5, 6, 7)
    ]
    assert dated.activities[2].start == datetime(2027, 1, 5, 8)
    assert dated.opening_stock == pytest.approx({"A": 75, "B": 375})


def test_a_start_on_a_day_off_waits_for_the_next_opening():
    calendar = Calendar(start=datetime(2027, 1, 2, 22), weekdays=(0, 1))
    first_run = run_list(two_products(), calendar).activities[1]
    assert (first_run.start, first_run.end) == (datetime(2027, 1, 5), datetime(2027, 1, 5, 6))


def test_each_activity_lasts_its_hours_counted_minute_by_minute():
    calendar = Calendar(start=FRIDAY, weekdays=(0, 2, 3, 4, 5), holidays=(date(2027, 1, 13),))
    plan = evaluate(replace(paper(hours_per_day=7.5), calendar=calendar), "A-C-A-C-B")

    def is_worked(moment):
        open_day = moment.weekday() in calendar.weekdays and moment.date() not in calendar.holidays
        return open_day and 8 <= moment.hour + moment.minute / 60 < 15.5

    for item in run_list(plan).activities:
        minutes = range(int((item.end - item.start) / timedelta(minutes=1)))
        worked = sum(is_worked(item.start + timedelta(minutes=m)) for m in minutes)
        assert worked == pytest.approx(60 * item.hours, abs=1.01)


def test_the_csv_states_the_opening_stock_and_runs_no_name_as_a_formula():
    plan = evaluate(renamed(paper(hours_per_day=8), ["=1+1", 'a,"b"', "C"]), ["=1+1", "C", 'a,"b"'])
    rows = list(csv.DictReader(run_list(plan, Calendar(start=FRIDAY)).to_csv().splitlines()))
    assert [row["Product"] for row in rows[:3]] == ["'=1+1", 'a,"b"', "C"]
    assert float(rows[0]["Quantity (units)"]) == pytest.approx(plan.products[0].opening_stock)
    assert [row["Activity"] for row in rows] == ["Opening stock"] * 3 + ["Changeover", "Run"] * 3


def test_a_run_list_needs_a_start():
    with pytest.raises(InputError, match="needs a start date"):
        run_list(two_products())
