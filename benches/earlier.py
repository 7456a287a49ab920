"""Processor time beside an earlier binary, by turns. Exit 1: a kind of work is over 5% slower.

Both do the same work: one thread, one seed, and a first result or a fixed number of steps.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from common import BINARY, FET_EXAMPLES, ROOT, SHARED, print_table, read_table

DATA = SHARED / "data"
FIRST = ["--first"]
STEPS = ["--steps", "1000000"]
MOST = 1.05


def kinds() -> Iterator[tuple[str, list[Path], list[str]]]:
    workbooks = [*sorted((DATA / "workbooks").glob("*.xlsx")), ROOT / "data" / "faculty.xlsx"]
    solved = [row for row in read_table(DATA / "fet-baseline.tsv") if row["fet_soft_conflicts"]]
    fet = [FET_EXAMPLES / row["file"] for row in solved if 1 <= float(row["fet_seconds"]) < 3]
    yield "A first timetable, workbooks", workbooks, FIRST
    yield "A first timetable, FET files", fet, FIRST
    yield "Improving workbooks", workbooks[::3] + workbooks[-1:], STEPS
    yield "Improving FET files", fet[::4], STEPS
    yield "Improving ITC instances", sorted((DATA / "itc2007").glob("comp*ctt"))[::4], STEPS
    # An earlier release may have no nearest timetable to improve.
    yield "Reports", sorted((DATA / "impossible").glob("*.xlsx")), ["--steps", "1"]


def seconds(binary: Path, path: Path, flags: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(binary), "solve", str(path), "-o", folder, "--formats", "json"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run = subprocess.run([*command, "--threads", "1", *flags], capture_output=True, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode not in (0, 1):
        sys.exit(f"{binary} ended with {run.returncode} on {path}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def ratio(earlier: Path, path: Path, flags: list[str], runs: int) -> float:
    """Of the quickest runs, since a disturbance only ever adds time."""
    pairs = [(seconds(BINARY, path, flags), seconds(earlier, path, flags)) for _ in range(runs)]
    now, before = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
    print(path.name, *flags, f"{now:.4f} {before:.4f}", file=sys.stderr)
    return now / before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", default="", help="a word of the kinds' names")
    arguments = parser.parse_args()
    rows = [
        (name, [ratio(arguments.earlier, path, flags, arguments.runs) for path in paths])
        for name, paths, flags in kinds()
        if arguments.only in name
    ]
    print_table(
        ["Work", "Inputs", "Time against the earlier, geometric mean", "Worst"],
        [(name, len(it), f"{geometric_mean(it):.2f}", f"{max(it):.2f}") for name, it in rows],
    )
    sys.exit(any(geometric_mean(ratios) > MOST for _, ratios in rows))


if __name__ == "__main__":
    main()
