"""Changeovers in the forms that they were given in, and the one form that a Problem takes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from elsp_xl.language.messages import marked, tr
from elsp_xl.model.changeovers import ANY, Changeover, governing_rules
from elsp_xl.model.checks import is_amount
from elsp_xl.model.errors import Fault
from elsp_xl.model.product import Product

TIMES, COSTS = MATRICES = "setup_times", "setup_costs"
OWN_SETUPS = {"setup_time": TIMES, "setup_cost": COSTS}

Matrix = list[list[float | None]]

_ONLY = {
    TIMES: marked(
        "No setup costs are given, so a changeover costs nothing but its time, and the plan "
        "changes over as often as the machine allows. For fewer lots, enter a Setup hourly rate."
    ),
    COSTS: marked(
        "No setup times are given, so a changeover takes no time, and the plan leaves no room "
        "for it. Check that the machine's idle time covers the changeovers."
    ),
}
_ON_TOP = {
    TIMES: marked("Each product's own setup time is added to the time of every changeover to it."),
    COSTS: marked("Each product's own setup cost is added to the cost of every changeover to it."),
}
_EMPTY = {
    TIMES: marked('setup time of "{name}" is empty; enter the time of one setup, or 0.'),
    COSTS: marked('setup cost of "{name}" is empty; enter the cost of one setup, or 0.'),
}


@dataclass
class TypedSetups:
    """By TIMES and COSTS. One list of `rules` may give both.

    `own` has a figure for each product, which comes on top of the rules or the matrix.
    """

    matrices: dict[str, Matrix] = field(default_factory=dict)
    rules: dict[str, list[Changeover]] = field(default_factory=dict)
    own: dict[str, list[float | None]] = field(default_factory=dict)

    @property
    def given(self) -> set[str]:
        return self._by_pair | self.own.keys()

    @property
    def _by_pair(self) -> set[str]:
        return {*self.rules, *self.matrices}

    def faults(self, names: Sequence[str]) -> Iterator[Fault]:
        for key, matrix in OWN_SETUPS.items():
            for name, figure in zip(names, self.own.get(matrix, ()), strict=False):
                if figure is None and matrix not in self._by_pair:
                    yield Fault(tr(_EMPTY[matrix], name=name), ("products", name, key))

    def notes(self, has_hourly_rate: bool) -> list[str]:
        notes = [tr(_ON_TOP[key]) for key in self.own if key in self._by_pair]
        if self.given == {COSTS} or (self.given == {TIMES} and not has_hourly_rate):
            notes += [tr(_ONLY[key]) for key in self.given]
        return notes

    def on_line(
        self, line: str, positions: Sequence[int], products: Sequence[Product]
    ) -> tuple["TypedSetups", list[int]]:
        """Those of some of a plant's products, and where each rule that is kept stood before."""
        known = {ANY, *(name for product in products for name in (product.name, product.family))}
        rules = next(iter(self.rules.values()), [])
        places = [
            place
            for place, rule in enumerate(rules)
            if rule.line in (None, line) and rule.source in known and rule.target in known
        ]
        kept = [rules[place] for place in places]
        # Where no rule is left and one is needed, the list stays, to be told as incomplete.
        keys = [k for k in self.rules if kept or (len(products) > 1 and k not in self.matrices)]
        part = TypedSetups(
            {
                k: [[m[i][j] for j in positions] for i in positions]
                for k, m in self.matrices.items()
            },
            dict.fromkeys(keys, kept),
            {key: [figures[i] for i in positions] for key, figures in self.own.items()},
        )
        return part, places

    def arguments(self, products: Sequence[Product]) -> dict[str, Any]:
        """Rules stay rules where they stand alone, so that a plan can name each lot's."""
        first, *others = [*self.rules.values()] or [[]]
        if not self.matrices and not self.own and all(rules is first for rules in others):
            if self.rules and not first:
                governing_rules(products, first)  # which names the pairs that have none
            return {"changeovers": first}
        matrices = dict(self.matrices)
        for key, rules in self.rules.items():
            # Only a line's own rules stand beside a matrix, and they come before it.
            below = matrices.get(key) or [[None] * len(products)] * len(products)
            governing = governing_rules(products, rules, gaps=key in matrices)
            matrices[key] = [
                [_figure(rule, key) if rule else figure for rule, figure in zip(*rows, strict=True)]
                for rows in zip(governing, below, strict=True)
            ]
        # A product's own setup makes a restart too, unless the pairs are given and allow none.
        places = range(len(products))
        restarts = [not matrices or any(m[i][i] for m in matrices.values()) for i in places]
        for key in MATRICES:
            if key in self.own or key not in matrices:
                own = self.own.get(key) or [0.0] * len(products)
                pairs = matrices.get(key) or [[0.0] * len(products)] * len(products)
                matrices[key] = [[_sum(pairs[i][j], own[j]) for j in places] for i in places]
                for i in places:
                    matrices[key][i][i] = _sum(pairs[i][i] or 0.0, own[i]) if restarts[i] else None
        return dict(matrices)


def _figure(rule: Changeover, key: str) -> float | None:
    return rule.effect[key == COSTS] if rule.effect else None


def _sum(figure: Any, own: float | None) -> Any:
    """What is no amount stays, for the Problem to forbid or to refuse."""
    return figure + (own or 0.0) if is_amount(figure) else figure
