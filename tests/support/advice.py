"""Does what a message says, as a planner who reads it would."""

import re

from babel.numbers import parse_decimal

from tests.support.problems import with_product

_NUMBER = r"(\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?)"


_SPANISH_LIMITS = {
    "lote mínimo": "min_lot",
    "lote máximo": "max_lot",
    "inventario máximo": "max_stock",
    "vida útil": "shelf_life",
}


def remedies(message):
    """Each piece of advice that is said to be enough by itself."""
    return message.split("\n- ")[1:] or [message]


def followed(problem, advice):
    before = problem
    for lots in re.findall(r"[Rr]aise Max lots to (\d+)", advice):
        problem = problem.with_settings(max_lots=int(lots))
    for days in re.findall(rf"(?:Set Cycle time to|would fit is) {_NUMBER} days", advice):
        problem = problem.with_settings(cycle_time=float(days))
    for limit, name, value in re.findall(
        rf'the ([a-z ]+) of "(\w+)" from \S+ to {_NUMBER}', advice
    ):
        change = {limit.split("the ")[-1].replace(" ", "_"): float(value.replace(",", ""))}
        problem = with_product(problem, name, **change)
    for limit, name in re.findall(r'Clear the ([a-z ]+) of "(\w+)"', advice):
        problem = with_product(problem, name, **{limit.replace(" ", "_"): None})
    assert problem != before, f"nothing to follow in: {advice}"
    return problem


def followed_in_spanish(problem, advice, locale):
    """Each figure is read as a spreadsheet in that locale would read it."""

    def typed(text):
        return float(parse_decimal(text, locale, strict=True))

    before = problem
    for lots in re.findall(r"Máximo de lotes a (\d+)", advice):
        problem = problem.with_settings(max_lots=int(lots))
    for days in re.findall(r"(?:Tiempo de ciclo en|más corto es de) (\S+) días", advice):
        problem = problem.with_settings(cycle_time=typed(days))
    for limit, name, value in re.findall(r'(\w+ \w+) de "(\w+)" de \S+ a (\S+)', advice):
        problem = with_product(problem, name, **{_SPANISH_LIMITS[limit]: typed(value)})
    assert problem != before, f"nothing to follow in: {advice}"
    return problem
