"""The search's quality and waiting time on each case, with every run a process of its own."""

import argparse
import json
from pathlib import Path
from statistics import mean

from benchmarks.process import Measured, measure, print_header, print_row
from elsp_xl import evaluate, load

CASES = Path(__file__).parent / "cases"
BEST_KNOWN = CASES / "best_known.json"
PATHS = {"bomberger": CASES.parent.parent / "elsp_xl" / "examples" / "bomberger.json"} | {
    path.stem: path for path in sorted(CASES.glob("*.json")) if path != BEST_KNOWN
}
# After a colon, a model in place of the case's own.
ROWS = sorted([*PATHS, "plant-15:balanced", "random-10:balanced"])


def over(best: float, runs: list[Measured], worst: bool = False) -> str:
    costs = [run.plan.get("cost") for run in runs]
    if None in costs:
        return "no plan"
    figure = f"{mean(costs) / best - 1:z.2%}"
    return f"{figure} ({max(costs) / best - 1:z.2%})" if worst else figure


def print_case(row: str, seeds: list[int], known: dict[str, str]) -> None:
    case, _, model = row.partition(":")
    problem = load(PATHS[case])
    problem = problem.with_settings(model=model or problem.settings.model)

    def runs(seeds: list[int], *flags: object) -> list[Measured]:
        command = "solve", PATHS[case], "--json", "--model", problem.settings.model, *flags
        return [measure(*command, "--seed", seed) for seed in seeds]

    quick, long = runs(seeds, "--time-limit", 1), runs(seeds, "--time-limit", 10)
    settled, article = runs(seeds[:1]), runs(seeds[:1], "--method", "wagner-davis")
    found = ["-".join(run.plan["sequence"]) for run in [*quick, *long, *settled]]
    best, known[row] = min(
        (evaluate(problem, s).cost, s) for s in [known.get(row, found[0]), *found]
    )
    common = long[0].plan["common_cycle_cost"]
    print_row(
        f"{case}, `{problem.settings.model}`",
        f"{best:,.2f}",
        over(best, quick, worst=True),
        over(best, long, worst=True),
        f"{mean(run.plan['gap'] for run in long):.1%}",
        f"{over(best, settled)} in {settled[0].plan['seconds']:.1f} s",
        over(best, article),
        f"{common / best - 1:.0%}" if common else "no plan",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=ROWS, metavar="CASE[:MODEL]")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2])
    parser.add_argument("--record", action="store_true", help="save any new best sequence")
    options = parser.parse_args()
    known = json.loads(BEST_KNOWN.read_text(encoding="utf-8"))
    measure("solve", PATHS["bomberger"], "--json", "--iterations", 1)  # compiles, if it must
    limits = "1 s", "10 s", "gap at 10 s", "no time limit"
    print_header("case", "best known", *limits, "wagner-davis", "common cycle")
    for row in options.rows:
        print_case(row, options.seeds, known)
    if options.record:
        BEST_KNOWN.write_text(json.dumps(known, indent=2, sort_keys=True) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
