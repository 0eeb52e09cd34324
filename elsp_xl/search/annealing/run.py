"""The state of one annealing run, and its random numbers."""

from typing import Annotated

import numpy as np

from elsp_xl.sizing.kernel.compiler import (
    LOT_SLOTS,
    FlagPerPair,
    IndexPerPair,
    PerPair,
    PerProduct,
    inner,
)

MOST_KEPT = 6


class Dice:
    random: np.uint64


class Run(Dice):
    max_lots: int
    room: int  # the most lots on the way
    moves: int
    drafting: bool  # whether moves are judged by `draft_cost`, not by `price`
    heat: float  # the first temperature, as a share of the cost of a lot
    softness: float  # the first and the last stiffness of the limits; see `price`
    stiffness: float
    leeway: float
    temperature: float
    harshness: float  # `penalty`, as a share of the cost
    crowding: float  # `lot_penalty`, as a share of the cost of a lot
    penalty: float  # money per day for each unit of violation
    lot_penalty: float  # money per day for each lot past `max_lots`
    link: PerPair  # money per day for a changeover, its time included
    nearest: IndexPerPair  # each product's successors, cheapest first
    used: FlagPerPair  # the changeovers of the present wheel
    roughness: float  # of a draft: its stock cost over that of evenly spaced lots
    stride: float  # of a draft's idle times
    floor: PerProduct  # of a draft's spans, leeway included
    ceiling: PerProduct
    breach_weight: PerProduct
    time_worth: float  # of all free time, as a share of the cost
    credit: float  # money per day for all free time, while little of it is unused
    keep: int  # how many of the best sequences to hand back
    kept_cost: Annotated[np.ndarray, "f8", (MOST_KEPT,)]
    kept_size: Annotated[np.ndarray, "i8", (MOST_KEPT,)]
    kept_order: Annotated[np.ndarray, "u4", (MOST_KEPT, LOT_SLOTS)]


@inner
def uniform(run: Dice) -> float:
    """From 0 up to 1, by Knuth's 64-bit linear congruential generator: moves draw many."""
    run.random = run.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(run.random >> np.uint64(11))) * 2.0**-53


@inner
def below(run: Dice, limit: int) -> int:
    return int(uniform(run) * limit)


@inner
def mostly_small(run: Dice, most: int) -> int:
    """From 1 to `most`, with every order of size as likely."""
    return min(int((most + 1.0) ** uniform(run)), most)


@inner
def noise(run: Run) -> float:
    """Blurs a choice by cost, and more so while the run is hot."""
    return 2 * run.temperature * uniform(run)
