"""The most lots of a search: as typed, or derived from the products (docs/search.md)."""

import math

from elsp_xl.language.messages import tr
from elsp_xl.model.checks import to_type
from elsp_xl.model.problem import MAX_LOTS, Problem
from elsp_xl.search.natural import Patterns

# Up to this many lots per product, a wheel counts as short.
USUAL_LOTS = 4
# With Max lots empty, a longer wheel must save this share for each doubling of its length.
_WORTH_DOUBLING = 0.002


def most_lots(problem: Problem) -> int:
    count, lots = len(problem.products), problem.settings.max_lots
    if lots is None:
        return _derived(problem)
    if lots < count:
        text = tr(
            "max lots is {lots}; each product needs a lot, so enter {count} or more.",
            lots=lots,
            count=count,
        )
        raise problem.input_error(text, "settings", "max_lots")
    if lots > MAX_LOTS:
        text = tr(
            "max lots is {lots}; the limit is {most}.", lots=to_type(lots), most=to_type(MAX_LOTS)
        )
        raise problem.input_error(text, "settings", "max_lots")
    return lots


def length_surcharge(problem: Problem, lots: int) -> float:
    """The share by which a wheel's cost is raised when it is compared with shorter ones."""
    if problem.settings.max_lots:
        return 0.0
    return _WORTH_DOUBLING * max(math.log2(lots / USUAL_LOTS / len(problem.products)), 0.0)


def _derived(problem: Problem) -> int:
    count, patterns = len(problem.products), Patterns(problem, MAX_LOTS)
    if problem.settings.method != "auto":  # these cannot cope with long wheels
        return max(2 * count, patterns.within(0).lots)
    # The patterns take changeovers at their cheapest, and know of no forbidden ones.
    return min(max(USUAL_LOTS * count, math.ceil(1.1 * patterns.typical.lots)), MAX_LOTS)
