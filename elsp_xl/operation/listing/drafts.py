"""A list as a table of the compiled search's runs, and the ways into and out of its drafts."""

import numpy as np

from elsp_xl.operation.listing.kernel import records
from elsp_xl.operation.listing.kernel.records import (
    ENDS,
    FIRST_RUN,
    HEADS,
    INSTANT,
    NO_STEP,
    OPENING,
    TAILS,
    Draft,
    Site,
)
from elsp_xl.operation.listing.records import step_number
from elsp_xl.operation.listing.reference import Reference
from elsp_xl.operation.listing.runs import Run, by_line
from elsp_xl.operation.listing.situation import Situation
from elsp_xl.sizing.kernel.compiler import new_record, record_type

# A row for each run, line by line and in the order of their starts.
Table = np.ndarray

_RUN = record_type(records.Run)
_GIVEN = "line", "product", "step", "quantity", "start", "release", "leeway", "pinned"


def in_order(table: Table) -> Table:
    return table[np.lexsort((table["start"], table["line"]))]


def table_of(now: Situation, runs: list[Run]) -> Table:
    table = np.zeros(len(runs), _RUN)
    for key in "line", "product", "quantity", "leeway":
        table[key] = [getattr(run, key) for run in runs]
    table["start"] = [now.machines[run.line].blocked.machine(run.start) for run in runs]
    table["release"], table["pinned"] = table["start"], [bool(run.fixed) for run in runs]
    table["step"] = [NO_STEP if r.step is None else step_number(r.step, r.line) for r in runs]
    return in_order(table)


def new_draft(site: Site, reference: Reference, seed: int) -> Draft:
    draft = new_record(Draft)
    draft.random = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
    draft.used, draft.best_score, slots = FIRST_RUN, np.inf, draft.runs
    slots["step"][:FIRST_RUN], slots["product"][:ENDS] = NO_STEP, OPENING
    slots["product"][ENDS : ENDS + site.products] = range(site.products)
    for line in range(site.lines):
        slots["line"][[HEADS + line, TAILS + line]] = line
        slots["start"][TAILS + line] = slots["latest"][TAILS + line] = np.inf
        earlier_steps = sum(step.run.line < line for step in reference.steps)
        slots["step"][HEADS + line] = step_number(earlier_steps, line) - 1
    return draft


def lay_out(site: Site, draft: Draft, table: Table) -> None:
    """In place of the draft's list. It has no prices until the search has seen it as fresh."""
    slots, used = np.asarray(draft.runs), FIRST_RUN + len(table)
    draft.best_score, slots[FIRST_RUN : max(used, draft.used)] = np.inf, np.zeros(1, _RUN)
    draft.used, runs = used, slots[FIRST_RUN:used]
    for key in _GIVEN:
        runs[key] = table[key]
    runs["alive"], runs["latest"], runs["wanted"] = True, table["start"], table["start"]
    runs["days"] = table["quantity"] / site.rate[table["line"], table["product"]]
    lines, products = np.arange(site.lines), np.arange(site.products)
    on_lines = _threaded(HEADS + lines, table["line"], np.arange(len(table)), TAILS + lines)
    slots["after"][on_lines[0]], slots["before"][on_lines[1]] = on_lines[1], on_lines[0]
    by_product = np.lexsort((table["start"], table["product"]))
    rings = _threaded(ENDS + products, table["product"], by_product, ENDS + products)
    slots["later"][rings[0]], slots["earlier"][rings[1]] = rings[1], rings[0]
    covered, made = [], [0.0] * site.products
    for product, quantity in table[["product", "quantity"]][by_product].tolist():
        covered.append(made[product])
        made[product] += quantity
    runs["covered"][by_product], slots["covered"][ENDS + products] = covered, made


def _threaded(
    firsts: np.ndarray, groups: np.ndarray, order: np.ndarray, lasts: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each slot and the one after it: from each group's first, through its rows, to its last."""
    each, counts = np.arange(len(firsts)), groups[order]
    rows = FIRST_RUN + order
    return (
        np.insert(rows, counts.searchsorted(each, "left"), firsts),
        np.insert(rows, counts.searchsorted(each, "right"), lasts),
    )


def best_table(draft: Draft) -> Table:
    runs = np.asarray(draft.best)[FIRST_RUN : draft.best_used]
    return in_order(runs[runs["alive"]])


def runs_of(now: Situation, table: Table, fixed: list[Run]) -> list[Run]:
    """Fixed runs keep their order on each line, and so are known again."""
    runs, pinned = [], by_line(fixed, len(now.machines))
    for place, row in enumerate(table):
        line, product, quantity = int(row["line"]), int(row["product"]), float(row["quantity"])
        start = float(now.machines[line].blocked.working(row["start"]))
        if row["pinned"]:
            run = pinned[line].pop(0)
            runs.append(Run(line, product, run.quantity, start, run.fixed, run.row))
            continue
        goes_on = place > 0 and _goes_on(table[place - 1], row)
        if goes_on and runs[-1].quantity + quantity <= now.goods.most[product]:
            earlier = runs.pop()
            quantity, start = earlier.quantity + quantity, earlier.start
        runs.append(Run(line, product, now.goods.rounded(product, quantity), start))
    return runs


def _goes_on(before: np.void, run: np.void) -> bool:
    """Whether a run follows a free one of its own product with no pause."""
    if before["pinned"] or (before["line"], before["product"]) != (run["line"], run["product"]):
        return False
    return bool(run["start"] - before["start"] - before["days"] < INSTANT)
