"""A resumable depth-first walk through the sequences that have given frequencies."""

import math

from elsp_xl.search.proof.floors import balanced_floor, paper_floor
from elsp_xl.sizing.even import FIT_TOLERANCE
from elsp_xl.sizing.kernel.compiler import (
    CountPerProduct,
    IndexPerLot,
    PerLot,
    PerPair,
    compiled,
    even_cost,
    even_cycle,
    inner,
)
from elsp_xl.sizing.kernel.price import price
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable
from elsp_xl.sizing.kernel.spans import tally


class Tree:
    balanced: bool
    cutoff: float
    work: int  # left for this call
    depth: int  # lots placed; zero once the walk is over
    even_weight: float
    least_cycle: float  # that holds the min lots
    left: CountPerProduct  # lots still to place
    next_product: IndexPerLot  # by depth, as are the two below
    least_time: PerLot  # the setups of any sequence that starts so
    least_cost: PerLot
    excess_time: PerPair  # of a changeover, over what `least_time` counts at the root
    excess_cost: PerPair


# Pricing a lot takes about as long as this many steps of the walk.
_WORK_PER_LOT = 20


@compiled
def walk(machine: Machine, tree: Tree, wheel: Timetable, scratch: Scratch) -> bool:
    """Go on until the work is used up, or `wheel` holds a sequence that may beat the cutoff."""
    while tree.depth > 0 and tree.work > 0:
        tree.work -= 1
        depth = tree.depth
        last, product = wheel.order[depth - 1], tree.next_product[depth]
        if depth == wheel.lots or product == machine.products:
            tree.left[last] += 1
            tree.depth -= 1
            if depth == wheel.lots and _may_win(machine, tree, wheel, scratch):
                return True
            continue
        tree.next_product[depth] += 1
        if tree.left[product] == 0 or machine.forbidden[last, product]:
            continue
        time = tree.least_time[depth] + tree.excess_time[last, product]
        cost = tree.least_cost[depth] + tree.excess_cost[last, product]
        if depth + 1 == wheel.lots:
            if machine.forbidden[product, wheel.order[0]]:
                continue
            time += tree.excess_time[product, wheel.order[0]]
            cost += tree.excess_cost[product, wheel.order[0]]
        if _floor(machine, tree, time, cost) < tree.cutoff:
            wheel.order[depth] = product
            tree.left[product] -= 1
            tree.depth = depth = depth + 1
            tree.next_product[depth], tree.least_time[depth], tree.least_cost[depth] = 0, time, cost
    return False


@inner
def _floor(machine: Machine, tree: Tree, setup_time: float, setup_cost: float) -> float:
    shortest = max(setup_time / machine.spare, tree.least_cycle)
    cycle = even_cycle(machine.cycle, shortest, setup_cost, tree.even_weight)
    fits = setup_time / machine.spare <= cycle * (1 + FIT_TOLERANCE)
    return even_cost(cycle, setup_cost, tree.even_weight) if fits else math.inf


@inner
def _may_win(machine: Machine, tree: Tree, wheel: Timetable, scratch: Scratch) -> bool:
    tree.work -= _WORK_PER_LOT * wheel.lots
    for k in range(wheel.lots):
        wheel.idle[k] = 0.0
    tally(machine, wheel)
    cost = price(machine, wheel, scratch, math.inf if tree.balanced else tree.cutoff)
    if 0 < cost < math.inf:
        if tree.balanced:
            cost = balanced_floor(machine, wheel, scratch)
        else:
            cost = paper_floor(machine, wheel, scratch)
    return not cost >= tree.cutoff
