"""The list of all compiled code, which `setup` and the zip's builder compile ahead."""

from collections.abc import Callable

from elsp_xl.operation.listing.chain import KERNEL as RUN_LIST
from elsp_xl.plant.compiling import SPLIT
from elsp_xl.search.compiling import FREE_WHEEL, REGULAR_WHEEL
from elsp_xl.sizing.kernel.loading import Signature, load

KERNELS: list[Signature] = [*FREE_WHEEL, *REGULAR_WHEEL, SPLIT, RUN_LIST]


def compile_everything(announce: Callable[[str], None]) -> None:
    load(announce, *KERNELS)
