"""The bundle's kernels, which run on any x64 processor, against those compiled for this one."""

from pathlib import Path
from statistics import median

from benchmarks.process import measure, print_header, print_row

CASES = Path(__file__).parent / "cases"
KINDS = {"native": {}, "portable": {"NUMBA_CPU_NAME": "generic"}}
# Enough that the search outlasts the lower bound, which runs beside it.
MOVES = 2_000_000


def moves_per_second(case: str, kind: str, seed: int) -> float:
    arguments = "solve", CASES / f"{case}.json", "--json", "--iterations", MOVES, "--seed", seed
    plan = measure(*arguments, environment=KINDS[kind]).plan
    return plan["iterations"] / plan["seconds"]


if __name__ == "__main__":
    for each in KINDS:  # compiles them
        measure(
            "solve", CASES / "plant-08.json", "--json", "--iterations", 1, environment=KINDS[each]
        )
    print_header("case", "native, moves/s", "portable, moves/s", "loss")
    for name in "plant-15", "plant-60":
        runs = [[moves_per_second(name, kind, seed) for kind in KINDS] for seed in (1, 2, 3)]
        native, portable = map(median, zip(*runs, strict=True))
        print_row(name, f"{native:,.0f}", f"{portable:,.0f}", f"{1 - portable / native:.0%}")
