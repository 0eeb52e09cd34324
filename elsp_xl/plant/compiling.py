"""Loads the compiled code that a plant needs."""

from collections.abc import Callable

import numpy as np

from elsp_xl.plant.records import Draw, Tally, Tour, Works
from elsp_xl.plant.splitting import anneal_split
from elsp_xl.search.compiling import load_kernels


def load_plant_kernels(announce: Callable[[str], None]) -> None:
    """Those of one machine are among them."""
    load_kernels(announce, (anneal_split, (Works, Draw, Tour, Tour, Tally, np.zeros(1, bool))))
