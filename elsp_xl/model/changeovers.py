"""Changeover rules, and the rule that governs each pair of products."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product as pairs_of

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import is_amount, shown
from elsp_xl.model.errors import Fault, InputError
from elsp_xl.model.labels import label_in_text
from elsp_xl.model.loose import as_code
from elsp_xl.model.names import joined
from elsp_xl.model.product import Product

ANY = "*"
_PAIRS_NAMED = 5


@dataclass(frozen=True)
class Changeover:
    """A rule. `source` (From) and `target` (To) each name a product, a family or "*".

    `time` is in the problem's setup time unit. A `time` or `cost` of None forbids the change.
    In a plant, a rule that names a `line` holds there alone, and before any other.
    """

    source: str
    target: str
    time: float | None
    cost: float | None = 0.0
    line: str | None = None

    def __post_init__(self) -> None:
        for end in "source", "target":
            object.__setattr__(self, end, as_code(getattr(self, end)))

    @property
    def effect(self) -> tuple[float, float] | None:
        return None if self.time is None or self.cost is None else (self.time, self.cost)

    def __str__(self) -> str:
        return f"{self.source} → {self.target}"


def governing_rules(
    products: Sequence[Product], rules: Sequence[Changeover], *, gaps: bool = False
) -> list[list[Changeover | None]]:
    """The most specific rule for each from and to; None on a diagonal with no restart.

    With `gaps`, a pair that no rule covers is None too, and no fault.
    """
    check_rules(products, rules)
    by_ends: dict[tuple[str, str], list[int]] = defaultdict(list)
    for position, rule in enumerate(rules):
        by_ends[rule.source, rule.target].append(position)
    table: list[list[Changeover | None]] = [[None] * len(products) for _ in products]
    clashes: dict[tuple[int, int], Fault] = {}
    uncovered = []
    for (i, source), (j, target) in pairs_of(enumerate(products), repeat=2):
        if i == j:
            winners = by_ends.get((source.name, source.name), [])
            winners = [position for position in winners if rules[position].line] or winners
        else:
            winners = _most_specific(source, target, rules, by_ends)
        if not winners:
            uncovered += [(source.name, target.name)] if i != j and not gaps else []
            continue
        table[i][j] = first = rules[winners[0]]
        for other in winners[1:]:
            if rules[other].effect != first.effect and (winners[0], other) not in clashes:
                text = tr(
                    'the rules "{one}" and "{other}" are equally specific and disagree on '
                    '"{source}" to "{target}"; remove one, or add a more specific rule.',
                    one=first,
                    other=rules[other],
                    source=source.name,
                    target=target.name,
                )
                clashes[winners[0], other] = Fault(text, ("changeovers", other, "source"))
    faults = [*clashes.values(), *([_uncovered_fault(uncovered)] if uncovered else [])]
    if faults:
        raise InputError(faults)
    return table


def _names_of(product: Product) -> dict[str, int]:
    """The names that match a product, with how specific each is."""
    family = {product.family: 1} if product.family else {}
    return {ANY: 0, **family, product.name: 2}


def _most_specific(
    source: Product,
    target: Product,
    rules: Sequence[Changeover],
    by_ends: dict[tuple[str, str], list[int]],
) -> list[int]:
    matches = [
        ((rules[position].line is not None, source_rank + target_rank), position)
        for source_name, source_rank in _names_of(source).items()
        for target_name, target_rank in _names_of(target).items()
        for position in by_ends.get((source_name, target_name), ())
    ]
    top = max((rank for rank, _ in matches), default=None)
    return sorted(position for rank, position in matches if rank == top)


def _uncovered_fault(pairs: list[tuple[str, str]]) -> Fault:
    named = [tr('"{source}" to "{target}"', source=one, target=other) for one, other in pairs]
    text = tr(
        "no changeover rule covers {pairs}; add rules for them, or one from * to * with the "
        "default time and cost.",
        pairs=joined(named, _PAIRS_NAMED),
    )
    return Fault(text, ("changeovers", 0, "source"))


def check_rules(products: Sequence[Product], rules: Sequence[Changeover]) -> None:
    names = {product.name for product in products}
    families = {product.family for product in products if product.family}
    two_readings = names & {ANY, *(p.family for p in products if p.family != p.name)}
    faults = []
    for position, rule in enumerate(rules):
        for field, name in ("source", rule.source), ("target", rule.target):
            subject = ("changeovers", position, field)
            if not isinstance(name, str) or name not in names | families | {ANY}:
                text = tr(
                    "{value} is no product or family; enter one of those, or *.", value=shown(name)
                )
                faults.append(Fault(text, subject))
            elif name in two_readings:
                text = tr(
                    '"{name}" names both one product and several; rename the product.', name=name
                )
                faults.append(Fault(text, subject))
        for field, value in ("time", rule.time), ("cost", rule.cost):
            if value is not None and not is_amount(value):
                text = tr(
                    '{label} of the rule "{rule}" is {value}; enter zero or more.',
                    label=label_in_text(field),
                    rule=rule,
                    value=shown(value),
                )
                faults.append(Fault(text, ("changeovers", position, field)))
    if faults:
        raise InputError(faults)
