"""Works out the graph bound on a thread beside the search."""

import heapq
import math
import threading
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from elsp_xl.search.bounds.existence import Quickest, quickest_wheel
from elsp_xl.search.bounds.graph import CYCLE_RANGE
from elsp_xl.search.bounds.linear import Unsolved
from elsp_xl.search.bounds.relaxation import Relaxation
from elsp_xl.search.state import DEFAULT_SECONDS, SearchState
from elsp_xl.search.threads import Threads

# The shares of the time limit after which the linear and the whole-number bound give way.
_LINEAR_SHARE, _WHOLE_SHARE = 0.8, 0.35
# In a shorter time limit the search needs the cores more, and those shares shrink.
_AMPLE_SECONDS = 2.0
# On more changeovers, whole numbers gain next to nothing and HiGHS can overrun its time limit.
_MOST_WHOLE_CHANGES = 1200
# A range of cycle times gets this many rounds of cuts, and is split until it is this narrow.
_ROUNDS_PER_RANGE, _NARROW = 3, 1.004


class BoundWorker:
    """Raises `state.lower_bound` as it goes.

    While the search has no plan, it also looks for the `quickest` sequence.
    """

    def __init__(self, state: SearchState) -> None:
        self._state, self._problem = state, state.problem
        self._seconds = state.time_limit if state.time_limit < math.inf else DEFAULT_SECONDS
        self._seconds *= min(max(self._seconds / _AMPLE_SECONDS, 0.5), 1.0)
        self._cancelled, self._linear_done = threading.Event(), threading.Event()
        self.quickest: Quickest | None = None
        thread = Threads(1)
        self._work = thread.submit(self._run)
        thread.shutdown(wait=False)

    def finish(self, patient: bool) -> None:
        """End the work; if `patient`, first wait for the linear bound, and for a plan."""
        try:
            while patient and not self._work.done():
                if self._linear_done.wait(0.01) and self._state.best:
                    break
                self._cancelled.wait(0.01)
        finally:
            self._cancelled.set()
            self._work.result()

    def _left(self, share: float) -> float:
        return 0.0 if self._cancelled.is_set() else share * self._seconds - self._state.seconds

    def _run(self) -> None:
        state, relaxation = self._state, None
        with suppress(Unsolved):
            relaxation = Relaxation(self._problem, state.max_lots, state.patterns.typical)
            self._linear_bound(relaxation)
        self._linear_done.set()
        while state.best is None and self._left(0.05) > 0 and not state.settled:
            self._cancelled.wait(0.01)
        if state.best is None:
            self._settle_existence()
        elif relaxation and self._problem.settings.cycle_time:
            self._whole_bound(relaxation)

    def _linear_bound(self, relaxation: Relaxation) -> None:
        if self._problem.settings.cycle_time is None and relaxation.shortest_cycle:
            self._branch_on_cycle(relaxation)
            return
        for bound in self._rounds(relaxation, _LINEAR_SHARE):
            self._state.raise_bound(bound, "graph")

    def _whole_bound(self, relaxation: Relaxation) -> None:
        if len(relaxation.graph.changes) <= _MOST_WHOLE_CHANGES:
            relaxation.graph.count_whole(lambda: self._left(_WHOLE_SHARE) <= 0)
            with suppress(Unsolved):
                for bound in self._rounds(relaxation, _WHOLE_SHARE):
                    self._state.raise_bound(bound, "whole_graph")

    def _branch_on_cycle(self, relaxation: Relaxation) -> None:
        """Min lots allow only whole numbers of lots in a cycle, which depend on its length."""
        ranges = [(0.0, relaxation.shortest_cycle, math.inf)]
        while not self._state.settled:
            bound, shortest, longest = heapq.heappop(ranges)
            others = ranges[0][0] if ranges else math.inf
            relaxation.confine(shortest, longest)
            narrow = longest <= _NARROW * shortest
            rounds = self._rounds(relaxation, _LINEAR_SHARE)
            for found in islice(rounds, None if narrow else _ROUNDS_PER_RANGE):
                bound = max(bound, found)
                self._state.raise_bound(min(bound, others), "graph")
                if bound > others:
                    break
            if bound > others:
                heapq.heappush(ranges, (bound, shortest, longest))
            elif narrow or shortest > CYCLE_RANGE * relaxation.period:
                return
            else:
                middle = min(math.sqrt(shortest * longest), 1.5 * shortest)
                heapq.heappush(ranges, (bound, shortest, middle))
                heapq.heappush(ranges, (bound, middle, longest))

    def _rounds(self, relaxation: Relaxation, share: float) -> Iterator[float]:
        """The bound after each round of cuts, until they stall. Raises Unsolved if time is up."""
        history = []
        while not self._state.settled:
            try:
                objective, solution = relaxation.graph.solve(lambda: self._left(share))
            except Unsolved as stopped:
                yield relaxation.cost(stopped.bound)
                raise
            yield relaxation.cost(objective)
            history.append(objective)
            stalled = len(history) > 11 and objective < history[-6] * (1 + 2e-4)
            if solution is None or (stalled and not relaxation.graph.whole):
                return
            if not relaxation.tighten(solution):
                return

    def _settle_existence(self) -> None:
        state, problem = self._state, self._problem

        def seconds_left() -> float:
            return 0.0 if state.best else self._left(1.0)

        self.quickest = quickest_wheel(problem, state.max_lots, seconds_left)
        if self.quickest.rules_out(problem):
            state.raise_bound(math.inf, "existence")
