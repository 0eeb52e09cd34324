"""What the searches for one run list may spend, and have spent."""

import math
import time
from dataclasses import dataclass, field

from elsp_xl.language.messages import tr
from elsp_xl.search.state import SECONDS_BETWEEN_REPORTS, Progress

# A search counts its moves, and the runs that they touch, as work.
_WORK_OF_AN_ITERATION = 1000
_WORK_OF_A_SECOND = 3e7
# With no limit, the iterations grow with the list's runs, and faster than they do.
_USUAL, _POWER, _FEWEST, _MOST = 110, 1.15, 15_000, 700_000
# A wheel with steady demand is most of its list already, so the greater of these is enough.
_FOR_A_PRODUCT, _FOR_A_RUN = 1100, 40


@dataclass
class Effort:
    """With no limit of its own, it needs no clock, so that the same inputs give the same list."""

    seed: int
    iteration_limit: int | None = None
    time_limit: float | None = None
    progress: Progress | None = None
    began: float = field(default_factory=time.monotonic)
    work: int = 0
    moves: int = 0
    is_interrupted: bool = False
    _reported: float = -math.inf

    def __post_init__(self) -> None:
        self.limits = self.seed, self.iteration_limit, self.time_limit

    @property
    def iterations(self) -> int:
        if self.iteration_limit and self.stop_reason in ("iterations", "finished"):
            return self.iteration_limit
        return self.work // _WORK_OF_AN_ITERATION

    @property
    def stop_reason(self) -> str:
        if self.is_interrupted:
            return "interrupted"
        if self.time_limit and self._by_time >= max(self._by_work, 1e-9) and self.work:
            return "time_limit"
        return "iterations" if self.limits[1] else "finished"

    @property
    def done(self) -> float:
        """From 0 to 1."""
        return 1.0 if self.is_interrupted else min(max(self._by_work, self._by_time), 1.0)

    @property
    def whole_work(self) -> float:
        """As far as can be told yet."""
        by_work = (self.iteration_limit or math.inf) * _WORK_OF_AN_ITERATION
        return min(by_work, (self.time_limit or math.inf) * _WORK_OF_A_SECOND)

    def suit(self, runs: int, products: int, is_steady_wheel: bool) -> None:
        if self.iteration_limit or self.time_limit:
            return
        iterations = round(_USUAL * runs**_POWER)
        if is_steady_wheel:
            iterations = min(iterations, max(_FOR_A_PRODUCT * products, _FOR_A_RUN * runs))
        self.iteration_limit = min(max(iterations, _FEWEST), _MOST)

    def announce(self, text: str) -> None:
        if self.progress:
            self.progress(0.0, text)

    def report(self) -> None:
        """`progress` may raise KeyboardInterrupt."""
        if self.progress and (now := time.monotonic()) >= self._reported + SECONDS_BETWEEN_REPORTS:
            self._reported = now
            self.progress(self.done, tr("Planning the runs"))

    @property
    def _by_work(self) -> float:
        return self.work / _WORK_OF_AN_ITERATION / (self.iteration_limit or math.inf)

    @property
    def _by_time(self) -> float:
        return (time.monotonic() - self.began) / (self.time_limit or math.inf)
