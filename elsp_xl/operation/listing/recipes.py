"""How hot each kind of search runs, and which moves it tries.

Temperatures and prices are in units of a run's usual cost. None of them changes which list is best.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Stage:
    """From a first to a last temperature, and price of a day's demand that is short for a day.

    Where stock counts weekly, backlog costs at first only its `backlog_share`, which lets runs
    pass through a week's end.
    """

    hot: float
    cold: float
    lenient: float
    strict: float
    backlog_share: float = 1.0


@dataclass(frozen=True)
class Recipe:
    moves: tuple[float, ...]  # how often each kind is tried, as the kernel's loop numbers them
    cooling: Stage  # of a first list
    reheating: Stage  # of a part of a list
    seam: Stage  # where a part of another list was put in
    polish: Stage
    first_share: float  # of the effort, for cooling the first lists
    enough: float  # the work for one of them, as a multiple of its runs squared
    window: int  # about so many runs are heated again together
    window_work: int  # for each of them
    reach: int = 30  # in runs
    stride: float = 2.0  # in mean times between runs
    warming: float = 1.0  # of many first lists, the last start so many times hotter
    making_up: float = 0.6  # the share of moves whose change other runs make up for


# Of each way into a wheel, where there are several.
TRIAL = Stage(0.08, 0.02, 3.0, 1000.0)
BY_NEED = Recipe(
    moves=(1.0, 1.0, 4.0, 2.0, 2.0, 0.7, 0.3, 0.1),
    cooling=Stage(0.12, 0.03, 1.0, 100.0),
    reheating=Stage(0.22, 0.01, 0.3, 300.0),
    seam=Stage(0.09, 0.007, 0.7, 300.0),
    polish=Stage(0.003, 0.0001, 1e6, 1e6),
    first_share=0.35,
    enough=200,
    window=14,
    window_work=6_000,
    warming=4.0,
)
GUIDED = replace(
    BY_NEED,
    moves=(0.8, 0.8, 2.0, 1.0, 3.0, 1.2, 0.2, 0.2),
    cooling=Stage(0.1, 0.02, 1.0, 300.0),
    reheating=Stage(0.08, 0.002, 3.0, 1000.0),
    first_share=0.4,
    window=30,
    window_work=30_000,
)
BY_WEEKS = replace(
    BY_NEED,
    moves=(1.5, 0.3, 6.0, 1.0, 1.0, 0.2, 0.5, 6.0),
    cooling=Stage(1.5, 0.15, 3.0, 100.0, backlog_share=0.3),
    reheating=Stage(0.25, 0.004, 10.0, 1000.0),
    seam=Stage(0.13, 0.004, 10.0, 1000.0),
    polish=Stage(0.05, 0.0005, 1e6, 1e6),
    first_share=0.7,
    enough=6_000,
    window=25,
    window_work=20_000,
    stride=0.7,
    warming=1.0,
)


def recipe_for(is_guided: bool, is_weekly: bool) -> Recipe:
    if is_weekly:
        return BY_WEEKS
    return GUIDED if is_guided else BY_NEED
