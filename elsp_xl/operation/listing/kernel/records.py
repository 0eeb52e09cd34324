"""What the compiled search reads, and the list that it changes.

A run's times are machine time: its line's working days with the stops taken out.
"""

from typing import Annotated

import numpy as np

from elsp_xl.model.plant import MAX_LINES
from elsp_xl.model.problem import MAX_PRODUCTS
from elsp_xl.operation.listing.limits import MOST_CORNERS, MOST_RUNS, MOST_STOPS, MOST_WEEKS
from elsp_xl.search.annealing.run import Dice
from elsp_xl.sizing.kernel.compiler import CountPerProduct, PerProduct, record_type

# Each line's runs lie between a head and a tail, and each product's in a ring through its end.
HEADS, TAILS, ENDS = 0, MAX_LINES, 2 * MAX_LINES
FIRST_RUN = ENDS + MAX_PRODUCTS
SLOTS = FIRST_RUN + MOST_RUNS
# The product of a head or a tail. As a "from", it is whatever is on the machine today.
OPENING = MAX_PRODUCTS
NO_RUN = NO_STEP = -1
FORBIDDEN = 1e30
INSTANT = 1e-9

PerLine = Annotated[np.ndarray, "f8", (MAX_LINES,)]
CountPerLine = Annotated[np.ndarray, "i8", (MAX_LINES + 1,)]
PerLineAndProduct = Annotated[np.ndarray, "f8", (MAX_LINES, MAX_PRODUCTS)]
PerLineAndPair = Annotated[np.ndarray, "f8", (MAX_LINES, OPENING + 1, OPENING + 1)]
PerWeek = Annotated[np.ndarray, "f8", (MOST_WEEKS,)]
PerProductAndWeek = Annotated[np.ndarray, "f8", (MAX_PRODUCTS, MOST_WEEKS)]
PerCorner = Annotated[np.ndarray, "f8", (MOST_CORNERS,)]
PerStop = Annotated[np.ndarray, "f8", (MOST_STOPS,)]
IndexPerSlot = Annotated[np.ndarray, "i8", (SLOTS,)]


class Step:
    """A run of the list that the search keeps to; see `reference.Step`."""

    product: int
    start: float
    quantity: float
    reaches: float
    day: float
    pace: float
    floor: float
    link_price: float
    drift_price: float
    most_drift: float


class Site:
    """The lines, the products and their demand. The search never changes it."""

    products: int
    lines: int
    weekly: bool
    guided: bool  # whether there are steps
    horizon: float  # stock is held up to here
    never: float  # what is not made counts as made then
    breach: float  # the shortage that a broken rule counts as
    holding: PerProduct
    backlog: PerProduct
    shortage: PerProduct  # the weight of a unit short for a day; 0 where backlog has a cost
    safety: PerProduct
    backlog_share: PerProduct  # of a run, where backlog has a cost
    multiple: PerProduct
    most: PerProduct
    max_stock: PerProduct
    shelf_days: PerProduct
    total: PerProduct  # the units to make up to the horizon
    surplus: PerProduct  # the price of a unit beyond that, which keeps the heat from adding any
    crumb: PerProduct  # a quantity that is only rounding
    flows: PerProduct  # the share of its demand that is not orders
    rate: PerLineAndProduct
    least: PerLineAndProduct
    making: PerLineAndProduct
    setup_time: PerLineAndPair
    setup_cost: PerLineAndPair
    opens: PerLine  # the soonest start of a run that is not pinned
    closes: PerLine
    line_count: CountPerProduct
    lines_of: Annotated[np.ndarray, "i8", (MAX_PRODUCTS, MAX_LINES)]
    product_count: CountPerLine
    products_of: Annotated[np.ndarray, "i8", (MAX_LINES, MAX_PRODUCTS)]
    # Each product's need: the units that must have been made by each working time.
    first_corner: Annotated[np.ndarray, "i8", (MAX_PRODUCTS + 1,)]
    corner_units: PerCorner
    corner_time: PerCorner
    # Each line's stops end with one at infinity. `stop_lost` is the length of all before it.
    first_stop: CountPerLine
    stop_at: PerStop
    stop_opens: PerStop  # in working time
    stop_lost: PerStop
    weeks: int
    week_days: PerWeek
    week_end: Annotated[np.ndarray, "f8", (MAX_LINES, MOST_WEEKS + 1)]
    week_need: PerProductAndWeek
    week_cap: PerProductAndWeek
    steps: Annotated[np.ndarray, record_type(Step), (SLOTS,)]


class Run:
    """It makes its product's units from `covered` on. A product's end has all that is made there.

    `wanted` is its best start, `release` its soonest, and `on_time` the last that leaves no lack.
    `latest` is the start that the runs after it leave room for.
    """

    line: int
    product: int
    before: int  # on its line
    after: int
    earlier: int  # of its product
    later: int
    step: int
    stamp: int  # the last move that touched it
    quantity: float
    covered: float
    days: float
    setup: float
    link: float  # the cost of the changeover to it
    wanted: float
    release: float
    on_time: float
    latest: float
    leeway: float  # the days by which a pinned run may start after its release
    start: float
    cost: float
    owing: float  # the part of a product's cost that is its weekly backlog
    short: float
    dip: float
    alive: bool
    pinned: bool
    unsettled: bool
    untimed: bool


Runs = Annotated[np.ndarray, record_type(Run), (SLOTS,)]


class Draft(Dice):
    """The list, the best that it has been, and what the present move has touched."""

    runs: Runs
    used: int  # no slot from here on holds a run
    best: Runs
    best_used: int
    best_score: float
    score: float
    saved: Runs  # as they were before the move
    touched: IndexPerSlot
    touched_count: int
    unsettled: IndexPerSlot
    unsettled_count: int
    stamp: int
    spare: IndexPerSlot
    spare_count: int
    taken: int  # of the spare slots, by this move
    holder: IndexPerSlot  # of each step
    made: PerProductAndWeek
    made_before: PerProductAndWeek
    moves: int
    work: int  # the moves, and the runs that they touched


class Heat:
    """One stretch of annealing. Temperature and prices go evenly from first to last, by ratio."""

    work: int
    fresh: bool  # whether the list is new, and has no times or prices yet
    first_temperature: float
    last_temperature: float
    first_price: float  # of a day of demand that is short for a day
    last_price: float
    lenience: float  # the share of the weekly backlog's cost that moves are spared
    true_price: float  # at which lists are compared
    dip_price: float
    repeat_price: float  # of a run that follows one of its own product
    opens: float  # moves begin at runs in this window, on the lines that are heated
    closes: float
    is_heated: Annotated[np.ndarray, "u1", (MAX_LINES,)]
    reach: int  # in runs
    stride: float  # in days
    making_up: float
    shares: Annotated[np.ndarray, "f8", (8,)]  # of the kinds of move, added up
