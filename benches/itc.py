#!/usr/bin/env python3
"""The costs on the ITC-2007 curriculum instances, by ctt_score.py, beside the published ones.

The published averages took 300 to 500 s for each instance. The total covers comp01 to comp21.
"""

import argparse
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from common import SHARED, print_table, read_table, solve_into, tool

INSTANCES = SHARED / "data" / "itc2007"
PUBLISHED = {
    "best_known_2022": "Best known",
    "kiefer_2017_average": "Kiefer et al.",
    "winner_average": "Winner",
}
JUDGE = tool("ctt_score")


@dataclass(frozen=True)
class Score:
    cost: int
    is_sound: bool


def score(path: Path, *flags: str) -> Score:
    """Sound means that the judge finds no hard violation, and the cost that result.json states."""
    with tempfile.TemporaryDirectory() as folder:
        result = solve_into(folder, path, *flags).result
        if result["status"] != "solved":
            sys.exit(f"{path.name}: {result['status']}")
        violations, cost = JUDGE.score(path, Path(folder) / "timetable.sol")
    print(path.stem, cost, file=sys.stderr)
    return Score(cost, violations == 0 and cost == result["cost"])


def published() -> dict[str, list[float]]:
    return {
        row["instance"]: [float(row[key]) for key in PUBLISHED]
        for row in read_table(INSTANCES / "published.tsv")
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--filter", default="", help="a regular expression for the instances' names"
    )
    parser.add_argument("--time", type=float, default=10, help="seconds for each run")
    parser.add_argument("--steps", type=int, help="steps for each run, in place of a time")
    parser.add_argument("--threads", type=int, default=1, help="threads for each run")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument(
        "--seeds", type=int, default=1, help="runs for each instance, of which the mean is shown"
    )
    arguments = parser.parse_args()
    budget = (
        ["--steps", str(arguments.steps)] if arguments.steps else ["--time", str(arguments.time)]
    )

    def runs(path: Path) -> list[Score]:
        flags = [*budget, "--threads", str(arguments.threads)]
        return [score(path, *flags, "--seed", str(seed)) for seed in range(arguments.seeds)]

    paths = [
        path for path in sorted(INSTANCES.glob("*.ectt")) if re.search(arguments.filter, path.stem)
    ]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        scores = dict(zip((path.stem for path in paths), pool.map(runs, paths), strict=True))
    theirs = published()
    rows = {
        name: [mean(run.cost for run in found), *theirs.get(name, [])]
        for name, found in scores.items()
    }
    compared = {name: row for name, row in rows.items() if name in theirs}
    total = {
        f"Total of {len(compared)}": [
            sum(column) for column in zip(*compared.values(), strict=True)
        ]
    }
    header = ["Instance", "Horarium", *PUBLISHED.values()]
    cells = (
        [name, *(f"{cost:g}" for cost in row)] for name, row in (compared | total | rows).items()
    )
    print_table(header, (row + ["-"] * (len(header) - len(row)) for row in cells))
    unsound = [name for name, found in scores.items() if not all(run.is_sound for run in found)]
    print(
        f"The judge accepts the timetables and agrees with the costs "
        f"of {len(paths) - len(unsound)} of {len(paths)}."
    )
    sys.exit(f"It disagrees on {', '.join(unsound)}." if unsound else 0)


if __name__ == "__main__":
    main()
