"""Loads the compiled code before a search's clock matters, and says so if it must compile."""

from collections.abc import Callable
from contextlib import suppress

import numba
import numpy as np
from numba.core import event

from elsp_xl.search.annealing.loop import anneal
from elsp_xl.search.annealing.run import Run
from elsp_xl.search.proof.tree import Tree, walk
from elsp_xl.search.state import ANNOUNCEMENT
from elsp_xl.sizing.kernel.compiler import record_type
from elsp_xl.sizing.kernel.price import price_many
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[str], None]) -> None:
        self._announce, self._announced = announce, False

    def on_start(self, _: event.Event) -> None:
        if not self._announced:
            self._announced = True
            self._announce(ANNOUNCEMENT)

    def on_end(self, _: event.Event) -> None:
        pass


def load_kernels(announce: Callable[[str], None]) -> None:
    machine, wheel, scratch, run, tree = (
        numba.from_dtype(record_type(kind)) for kind in (Machine, Timetable, Scratch, Run, Tree)
    )
    flag, costs, orders = map(
        numba.typeof, (np.zeros(1, bool), np.zeros(1), np.zeros((1, 1), "i8"))
    )
    signatures = [
        (anneal, (machine, run, wheel, wheel, wheel, scratch, flag)),
        (walk, (machine, tree, wheel, scratch)),
        (price_many, (machine, wheel, scratch, orders, costs)),
    ]
    with event.install_listener("numba:compile", _Announcer(announce)):
        for kernel, signature in signatures:
            with suppress(OSError):  # a full or locked cache folder; the code is in memory by then
                kernel.compile(signature)  # type: ignore[attr-defined]
