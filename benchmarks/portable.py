"""The bundle's kernels, which run on any x64 processor, against those compiled for this one."""

from pathlib import Path
from statistics import median

from benchmarks.process import measure, print_header, print_row

CASES = Path(__file__).parent / "cases"
KINDS = {"native": {}, "portable": {"NUMBA_CPU_NAME": "generic"}}
MOVES = 100_000


def moves_per_second(case: str, kind: str, seed: int) -> float:
    arguments = "solve", CASES / f"{case}.json", "--json", "--iterations", MOVES, "--seed", seed
    plan = measure(*arguments, environment=KINDS[kind]).plan
    return plan["iterations"] / plan["seconds"]


if __name__ == "__main__":
    for each in KINDS:  # compiles them
        moves_per_second("plant-08", each, 1)
    print_header("case", "native, moves/s", "portable, moves/s", "loss")
    for name in "plant-15", "plant-30", "plant-60":
        runs = [[moves_per_second(name, kind, seed) for kind in KINDS] for seed in (1, 2, 3)]
        native, portable = map(median, zip(*runs, strict=True))
        print_row(name, f"{native:,.0f}", f"{portable:,.0f}", f"{1 - portable / native:.0%}")
