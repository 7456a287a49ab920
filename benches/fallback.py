"""The complete search's parts against each other on timetables, and what it decides beyond NRS.

Besides the shared workbooks it uses made-up inputs that are hard on purpose, since real ones
seldom need search.
"""

import argparse
import csv
import random
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean

from common import SHARED, print_table, solve
from engine import children_cpu

REAL = ["comp02", "comp07", "comp12", "comp20", "dds1", "ea03", "ea04"]
PLANTED = ["ring", "no-clique", "short-days", "order", "gaps"]
PROPAGATORS = [
    "maxrpc-bit",
    "maxrpc-simr",
    "maxrpc-sim",
    "lmaxrpc-rm",
    "maxrpc-rm",
    "ac-bit",
    "ac3",
    "ac3ds",
]
ORDERS = ["adw", "dom/wdeg", "abs", "dom/ddeg", "dom+futdeg", "bz3", "h1-dd-mul"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]


@dataclass(frozen=True)
class Outcome:
    status: str
    cpu: float


def write_input(folder: Path, days: int, periods: int, lessons: list[dict[str, object]]) -> Path:
    settings: list[dict[str, object]] = [
        {"key": "days", "value": "; ".join(DAYS[:days])},
        {"key": "periods", "value": periods},
    ]
    folder.mkdir()
    for name, rows in [("Settings", settings), ("Lessons", lessons)]:
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def full_weeks(folder: Path, seed: int) -> Path:
    """30 groups and 30 lecturers with no free period. A timetable is planted, and each lesson has
    few other times."""
    lot, size, periods = random.Random(seed), 30, 6
    shift, order = lot.sample(range(size), size), lot.sample(range(size), size)
    lessons: list[dict[str, object]] = []
    for group in range(size):
        for lecturer in range(size):
            slots = {order[(shift[group] + lecturer) % size], *lot.sample(range(size), 3)}
            times = "; ".join(
                f"{DAYS[slot // periods]} {slot % periods + 1}" for slot in sorted(slots)
            )
            people = {"groups": f"G{group}", "lecturers": f"L{lecturer}"}
            lessons.append({"subject": f"S{len(lessons)}", **people, "available": times})
    return write_input(folder, 5, periods, lessons)


def electives(folder: Path, seed: int, clashes: int) -> Path:
    """70 electives in 6 periods. Each clash is a pair of them that some students take together."""
    pairs = random.Random(seed).sample(list(combinations(range(70), 2)), clashes)
    groups = [
        "; ".join(f"G{at}" for at, pair in enumerate(pairs) if lesson in pair)
        for lesson in range(70)
    ]
    return write_input(
        folder, 2, 3, [{"subject": f"S{at}", "groups": names} for at, names in enumerate(groups)]
    )


def inputs(folder: Path) -> dict[str, list[Path]]:
    data = SHARED / "data"
    return {
        "Real, possible": [data / "workbooks" / f"{name}.xlsx" for name in REAL],
        "Planted, impossible": [data / "impossible" / f"{name}.xlsx" for name in PLANTED],
        "Full weeks, possible": [full_weeks(folder / f"weeks-{seed}", seed) for seed in range(4)],
        "Electives, impossible": [
            electives(folder / f"electives-{seed}", seed, 800) for seed in range(4)
        ],
    }


def run(paths: Sequence[Path], limit: float, *flags: str) -> list[Outcome]:
    outcomes = []
    for path in paths:
        before = children_cpu()
        status = solve(path, "--first", "--time", str(limit), *flags).result["status"]
        outcomes.append(Outcome(status, children_cpu() - before))
    return outcomes


def cell(outcomes: Sequence[Outcome]) -> str:
    decided = sum(outcome.status in ("solved", "impossible") for outcome in outcomes)
    return f"{decided}/{len(outcomes)}, {geometric_mean(outcome.cpu for outcome in outcomes):.3f} s"


def main() -> None:
    tables = {
        "propagator": [(name, ["--search", "mac", "--propagator", name]) for name in PROPAGATORS],
        "variable-order": [
            (name, ["--search", "mac", "--variable-order", name]) for name in ORDERS
        ],
        "search": [(name, ["--search", name]) for name in ("both", "mac", "nrs")],
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "filter", nargs="?", default="", help=f"only those of {', '.join(tables)} that have this"
    )
    parser.add_argument("--time", type=float, default=5, help="seconds for each run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sets = inputs(Path(folder))
        for title, choices in tables.items():
            if arguments.filter in title:
                rows = [
                    [name, *(cell(run(paths, arguments.time, *flags)) for paths in sets.values())]
                    for name, flags in choices
                ]
                print_table([f"`--{title}`", *sets], rows)


if __name__ == "__main__":
    main()
