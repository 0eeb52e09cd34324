import pytest

from elsp_xl import Changeover, InputError, Problem, Product, Settings, evaluate

PRODUCTS = [
    Product(name, 1000, 100, 1, family=family)
    for name, family in [
        ("White", "Light"),
        ("Ivory", "Light"),
        ("Navy", "Dark"),
        ("Black", "Dark"),
    ]
]
ANY = Changeover("*", "*", 1, 10)


def problem(*rules, **settings):
    return Problem(PRODUCTS, changeovers=rules, settings=Settings(cycle_time=40, **settings))


def test_the_most_specific_rule_wins_and_the_plan_names_it():
    rules = (
        ANY,
        Changeover("Dark", "*", 2),
        Changeover("Dark", "Light", 3),
        Changeover("Black", "Light", 4),
    )
    assert problem(*rules).setups.times.tolist() == [
        [0, 1, 1, 1],
        [1, 0, 1, 1],
        [3, 3, 0, 2],
        [4, 4, 2, 0],
    ]
    lots = evaluate(problem(*rules), "White-Ivory-Navy-Black").lots
    assert [lot.rule for lot in lots] == ["Black → Light", "* → *", "* → *", "Dark → *"]


def test_only_a_rule_from_a_product_to_itself_makes_a_restart():
    rules = ANY, Changeover("Light", "Light", 1), Changeover("Navy", "Navy", 0.5)
    assert problem(*rules).setups.allowed.diagonal().tolist() == [False, False, True, False]


def test_equally_specific_rules_must_agree_unless_a_third_settles_it():
    clash = ANY, Changeover("Dark", "*", 2), Changeover("*", "Light", 3)
    with pytest.raises(InputError, match='equally specific and disagree on "Navy" to "White"'):
        problem(*clash)
    assert problem(*clash, Changeover("Dark", "Light", None)).setups.allowed.sum() == 8
    assert problem(ANY, ANY).setups.times.sum() == 12


def test_a_pair_that_no_rule_covers_is_named():
    with pytest.raises(InputError, match='no changeover rule covers "Navy" to "White"'):
        problem(Changeover("Light", "*", 1), Changeover("Dark", "Dark", 1))


@pytest.mark.parametrize(("unit", "time"), [("days", 0.125), ("hours", 2), ("minutes", 120)])
def test_units_and_the_hourly_rate(unit, time):
    settings = {"setup_time_unit": unit, "hours_per_day": 16, "setup_hourly_rate": 50}
    setups = problem(Changeover("*", "*", time, 10), **settings).setups
    assert (setups.times[0, 1], setups.costs[0, 1]) == (0.125, 110)


def test_hours_need_the_hours_per_day():
    with pytest.raises(InputError, match="hours per day is empty"):
        Settings(setup_time_unit="hours")
