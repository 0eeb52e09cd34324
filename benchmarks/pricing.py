"""The time to price one sequence: the kernel, the NumPy path and a general QP solver."""

import timeit
from collections.abc import Callable

import numpy as np

from benchmarks.made_up import plant
from benchmarks.process import print_header, print_row
from elsp_xl import Problem
from elsp_xl.model.sequence import Order
from elsp_xl.sizing.kernel.batch import Kernel
from elsp_xl.sizing.pricing import cost_of
from tests.support.reference import build_programme, cost_at

SEQUENCES = 40


def sequences(problem: Problem, lots: int) -> list[Order]:
    """Random sequences that fit."""
    rng, count, found = np.random.default_rng(lots), len(problem.products), []
    while len(found) < SEQUENCES:
        order = [int(rng.integers(count))]
        while len(order) < lots:
            order.append(int(rng.choice(np.flatnonzero(problem.setups.allowed[order[-1]]))))
        if len(set(order)) == count and cost_of(problem, tuple(order)) < np.inf:
            found.append(tuple(order))
    return found


def microseconds(work: Callable[[], object], count: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=7)) / count * 1e6


def compare(products: int, lots: int) -> None:
    problem = plant(products, lots).with_settings(cycle_time=60)
    orders, kernel = sequences(problem, lots), Kernel(problem)
    expected = [cost_at(problem, order, 60) for order in orders]
    np.testing.assert_allclose(kernel.costs(orders), expected, rtol=1e-6)
    np.testing.assert_allclose([cost_of(problem, order) for order in orders], expected, rtol=1e-6)
    batch = np.tile(orders, (25, 1))
    built = [build_programme(problem, order, 60, accuracy=1e-8)[0] for order in orders]
    compiled = microseconds(lambda: kernel.costs(batch), len(batch))
    plain = microseconds(lambda: [cost_of(problem, order) for order in orders], SEQUENCES)
    general = microseconds(lambda: [cost_at(problem, o, 60, 1e-8) for o in orders], SEQUENCES)
    solving = microseconds(lambda: [solve() for solve in built], SEQUENCES)
    times = (f"{time:,.0f}" for time in (plain, general, solving))
    ratios = f"{general / compiled:,.0f}× ({solving / compiled:,.0f}×)"
    print_row(lots, products, f"{compiled:.1f}", *times, ratios)


if __name__ == "__main__":
    solvers = ("kernel, µs", "NumPy, µs", "Clarabel with model building, µs", "Clarabel alone, µs")
    print_header("lots", "products", *solvers, "kernel's lead")
    for size in (3, 5), (8, 20), (20, 60):
        compare(*size)
