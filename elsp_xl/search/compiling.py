"""The compiled code that the search for one machine's wheel needs."""

import numpy as np
import scipy.optimize  # like the compiled code, SciPy must load before a search's clock starts
import scipy.sparse.csgraph  # noqa: F401

from elsp_xl.search.annealing.loop import anneal
from elsp_xl.search.annealing.run import Run
from elsp_xl.search.proof.tree import Tree, walk
from elsp_xl.search.regular.loop import anneal_rota
from elsp_xl.search.regular.records import Rota, RotaRun
from elsp_xl.sizing.kernel.loading import STOP_FLAG, Signature
from elsp_xl.sizing.kernel.price import price_many
from elsp_xl.sizing.kernel.records import Machine, Scratch, Timetable

FREE_WHEEL: list[Signature] = [
    (anneal, (Machine, Run, Timetable, Timetable, Timetable, Scratch, STOP_FLAG)),
    (walk, (Machine, Tree, Timetable, Scratch)),
    (price_many, (Machine, Timetable, Scratch, np.zeros((1, 1), "i8"), np.zeros(1))),
]
REGULAR_WHEEL: list[Signature] = [(anneal_rota, (Machine, RotaRun, Rota, Rota, STOP_FLAG))]
