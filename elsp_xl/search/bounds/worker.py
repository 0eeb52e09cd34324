"""Lower bounds on the cost of any plan, worked out on a thread beside the search."""

import math
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from elsp_xl.search.bounds.existence import Quickest, quickest_wheel
from elsp_xl.search.bounds.graph import Unsolved
from elsp_xl.search.bounds.relaxation import Relaxation
from elsp_xl.search.state import DEFAULT_SECONDS, SearchState
from elsp_xl.sizing.wheel import Wheel, safety_stock_cost

# The shares of the time limit after which the linear and the whole-number bound give way.
_LINEAR_SHARE, _WHOLE_SHARE = 0.8, 0.35
# On more changeovers, whole numbers gain next to nothing and HiGHS can overrun its time limit.
_MOST_WHOLE_CHANGES = 1200


class BoundWorker:
    """Raises `state.lower_bound` as it goes.

    While the search has no plan, it also looks for the `quickest` sequence.
    """

    def __init__(self, state: SearchState) -> None:
        self._state, self._problem = state, state.problem
        self._seconds = state.time_limit if state.time_limit < math.inf else DEFAULT_SECONDS
        self._cancelled, self._linear_done = threading.Event(), threading.Event()
        self.quickest: Quickest | None = None
        thread = ThreadPoolExecutor(1)
        self._work: Future[None] = thread.submit(self._run)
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
        state = self._state
        relaxation = self._relaxation()
        with suppress(Unsolved):
            self._raise_bound(relaxation, _LINEAR_SHARE)
        self._linear_done.set()
        while state.best is None and self._left(0.05) > 0 and not state.settled:
            self._cancelled.wait(0.01)
        if state.best is None:
            self._settle_existence()
        elif (
            self._problem.settings.cycle_time
            and len(relaxation.graph.changes) <= _MOST_WHOLE_CHANGES
        ):
            relaxation.graph.make_whole(lambda: self._left(_WHOLE_SHARE) <= 0)
            try:
                self._raise_bound(relaxation, _WHOLE_SHARE)
            except Unsolved as stopped:
                state.raise_bound(relaxation.cost(stopped.bound))

    def _relaxation(self) -> Relaxation:
        problem = self._problem
        wheel = Wheel(problem, tuple(range(len(problem.products))))
        period = wheel.even_cycle() or 1.0
        scale = self._state.lower_bound - safety_stock_cost(problem)
        scale = max(scale, period * wheel.even_weight / 100) or 1.0
        return Relaxation(problem, self._state.max_lots, period, scale / 100)

    def _raise_bound(self, relaxation: Relaxation, share: float) -> None:
        history = [0.0]
        while not self._state.settled:
            objective, solution = relaxation.graph.solve(lambda: self._left(share))
            self._state.raise_bound(relaxation.cost(objective))
            history.append(objective)
            stalled = len(history) > 12 and objective < history[-6] * (1 + 2e-4)
            if solution is None or not relaxation.tighten(solution):
                return
            if stalled and not relaxation.graph.whole:
                return

    def _settle_existence(self) -> None:
        state, problem = self._state, self._problem

        def seconds_left() -> float:
            return 0.0 if state.best else self._left(1.0)

        self.quickest = quickest_wheel(problem, state.max_lots, seconds_left)
        if self.quickest.rules_out(problem):
            state.raise_bound(math.inf)
