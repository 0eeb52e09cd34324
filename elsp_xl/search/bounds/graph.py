"""A linear programme over how often each changeover is made: a connected, balanced graph."""

from collections.abc import Callable, Iterator

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.search.bounds.linear import INFINITY, LinearProgramme
from elsp_xl.search.frequencies import frequency_ranges
from elsp_xl.sizing.even import FIT_TOLERANCE
from elsp_xl.sizing.wheel import Floats, Ints

# A free cycle is held within this factor of the reference period, which keeps all counts finite.
CYCLE_RANGE = 1e3


class ChangeoverGraph(LinearProgramme):
    """Counts are per reference period; `cycles` is how many cycles that period holds.

    Changeovers that take more than `most_time` days are left out.
    """

    def __init__(self, problem: Problem, max_lots: int, free: bool, most_time: float) -> None:
        super().__init__(reach=max_lots * (CYCLE_RANGE if free else 1))
        self.count = count = len(problem.products)
        self._entries: dict[bytes, int] = {}
        quick = problem.setups.times <= most_time * (1 + FIT_TOLERANCE)
        self.sources, self.targets = np.nonzero(problem.setups.allowed & quick)
        most_often = INFINITY if free else max_lots
        self.changes = self.add_variables(len(self.sources), high=most_often)
        self.lots = self.add_variables(count, high=most_often)
        self.cycles = self.add_variables(1, *((1 / CYCLE_RANGE, CYCLE_RANGE) if free else (1, 1)))
        self._fewest, self._most = frequency_ranges(problem, max_lots)
        self._fewest_rows, self._most_rows = [], []
        for i, lots in enumerate(self.lots):
            for ends in self.sources, self.targets:
                self.add_row([(self.changes[ends == i], 1), (lots, -1)], 0, 0)
            self._fewest_rows.append(self.add_row([(lots, 1), (self.cycles, -self._fewest[i])], 0))
            self._most_rows.append(self.add_row([(lots, -1), (self.cycles, self._most[i])], 0))
        self.add_row([(self.lots, -1), (self.cycles, max_lots)], 0)

    def limit_lots(self, fewest: Floats, most: Floats) -> None:
        """Narrow each product's lots in a cycle, in place of the last call's limits."""
        for row, lots in zip(self._fewest_rows, np.maximum(fewest, self._fewest), strict=True):
            self.set_factor(row, self.cycles[0], -lots)
        for row, lots in zip(self._most_rows, np.minimum(most, self._most), strict=True):
            self.set_factor(row, self.cycles[0], lots)

    def entries_into(self, inside: np.ndarray) -> int:
        """A variable for how often the wheel enters a set of products: once a cycle or more."""
        # The wheel enters a set as often as it enters the rest, and the smaller row is faster.
        if (inside.sum(), inside[0]) > (self.count - inside.sum(), not inside[0]):
            inside = ~inside
        if inside.tobytes() not in self._entries:
            entries = self._entries[inside.tobytes()] = int(self.add_variables(1)[0])
            within = self.changes[inside[self.sources] & inside[self.targets]]
            self.add_row([(entries, 1), (within, 1), (self.lots[inside], -1)], 0, 0)
            self.add_row([(entries, 1), (self.cycles, -1)], 0)
        return self._entries[inside.tobytes()]

    def count_whole(self, should_stop: Callable[[], bool]) -> None:
        self.make_whole(np.append(self.changes, self.lots), should_stop)

    def flows(self, solution: Floats) -> Floats:
        flows = np.zeros((self.count, self.count))
        flows[self.sources, self.targets] = solution[self.changes]
        return flows

    def connect(self, solution: Floats) -> bool:
        """Add a row for each set of products that the solution enters too seldom."""
        known, least = len(self._entries), solution[self.cycles[0]] * (1 - 1e-6)
        for members, entries in growing_sets(self.flows(solution)):
            if entries[:-1].min() < least:
                size = int((entries < least).argmax()) + 1
                self.entries_into(self.set_of(members[:size]))
        return len(self._entries) > known

    def set_of(self, members: Ints) -> np.ndarray:
        inside = np.zeros(self.count, dtype=bool)
        inside[members] = True
        return inside


def growing_sets(flows: Floats, pull: float = 0.0) -> Iterator[tuple[Ints, Floats]]:
    """From each product, a set grown by its closest neighbour, and the entries at each size.

    With a `pull` of one the neighbour is that which adds the fewest entries.
    """
    count = len(flows)
    rows, ties = np.arange(count), flows + flows.T
    visits = flows.sum(axis=0) - flows.diagonal()
    members, entries = np.zeros((count, count), dtype=np.int64), np.zeros((count, count))
    tied, newest, entering = np.zeros((count, count)), rows, np.zeros(count)
    for size in range(count):
        entering = entering + visits[newest] - tied[rows, newest]
        members[:, size], entries[:, size] = newest, entering
        tied += ties[newest]
        tied[rows, newest] = -np.inf
        newest = np.where(np.abs(tied) > 1e-9, tied - pull * visits, -1e9).argmax(axis=1)
    return zip(members, entries, strict=True)
