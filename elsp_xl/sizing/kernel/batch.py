"""Prices many sequences in one call of the compiled code."""

import numpy as np
from numpy.typing import ArrayLike

from elsp_xl.model.problem import Problem
from elsp_xl.sizing.kernel.compiler import new_record
from elsp_xl.sizing.kernel.price import price_many
from elsp_xl.sizing.kernel.records import Scratch, Timetable, machine_of
from elsp_xl.sizing.wheel import Floats, safety_stock_cost


class Kernel:
    """The `paper` cost, limits aside, of sequences that fit. One thread may use it at a time."""

    def __init__(self, problem: Problem) -> None:
        self._records = machine_of(problem), new_record(Timetable), new_record(Scratch)
        self._safety_stock_cost = safety_stock_cost(problem)

    def costs(self, orders: ArrayLike) -> Floats:
        """The cost of each row of `orders`."""
        rows = np.ascontiguousarray(orders, dtype=np.int64)
        costs = np.empty(len(rows))
        price_many(*self._records, rows, costs)
        return costs + self._safety_stock_cost
