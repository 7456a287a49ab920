#!/usr/bin/env python3
"""The reports on impossible workbooks: how long they take, and whether they hold.

reports  the whole report with every format, and whether the first repairs, applied together, give a
         timetable
proof    the proof alone (--first) beside cpsat.py
judge    check.py's verdict on every conflict and repair
small    the small workbooks: verdicts by each search, and check.py on the impossible ones
"""

import json
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from common import BINARY, SHARED, Run, parser_of, print_table, read_table, solve, tool

CHECK, WORKBOOK = tool("check"), tool("workbook")
TOO_LARGE_FOR_CPSAT = "real-moscow"


def full_report(path: Path, seconds: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(
            [BINARY, "solve", path, "-o", folder, "--time", str(seconds)],
            capture_output=True,
            check=False,
        )
        return Run(
            time.perf_counter() - start,
            json.loads((Path(folder) / "result.json").read_text("utf-8")),
        )


def after_repairs(path: Path, repairs: list[dict[str, Any]], seconds: int) -> str:
    """Edits the cells with the judge's code, solves the result, and lets the judge check that
    timetable."""
    tables = CHECK.edited(
        WORKBOOK.read_tables(path), [edit for repair in repairs for edit in repair["edits"]]
    )
    with tempfile.TemporaryDirectory() as folder:
        repaired = Path(folder) / path.name
        WORKBOOK.write_tables(tables, repaired)
        result = solve(repaired, "--first", "--time", str(seconds)).result
        is_faulty = result["status"] == "solved" and any(
            CHECK.faults(WORKBOOK.read_tables(repaired), result)
        )
    return "faulty" if is_faulty else str(result["status"])


def reports(files: list[Path], seconds: int) -> None:
    rows = []
    for path in files:
        run = full_report(path, seconds)
        conflicts = run.result["conflicts"]
        firsts = [conflict["repairs"][0] for conflict in conflicts if conflict["repairs"]]
        rows.append(
            [
                path.stem,
                f"{run.seconds:.2f}",
                run.result["decided_by"],
                len(conflicts),
                sum(conflict["minimal"] for conflict in conflicts),
                sum(repair["checked"] for repair in firsts),
                sum(repair["removes"] for repair in firsts),
                after_repairs(path, firsts, seconds),
            ]
        )
    print_table(
        [
            "File",
            "Seconds",
            "Proved by",
            "Conflicts",
            "Minimal",
            "Repaired",
            "Removing",
            "After repairs",
        ],
        rows,
    )


def proof(files: list[Path], seconds: int) -> None:
    rows, ratios = [], []
    for path in (path for path in files if path.stem != TOO_LARGE_FOR_CPSAT):
        verdict, theirs = tool("cpsat").decide(
            WORKBOOK.Workbook(WORKBOOK.read_tables(path)), seconds
        )
        ours = min((solve(path, "--first") for _ in range(3)), key=lambda run: run.seconds)
        if theirs > 1:
            ratios.append(theirs / ours.seconds)
            rows.append(
                [
                    path.stem,
                    ours.result["status"],
                    f"{ours.seconds:.3f}",
                    verdict,
                    f"{theirs:.1f}",
                    f"{ratios[-1]:.0f}",
                ]
            )
    print_table(["File", "Horarium", "Seconds", "CP-SAT", "Seconds", "Ratio"], rows)
    if ratios:
        print(
            f"Where CP-SAT needs over 1 s, "
            f"the proof is {geometric_mean(ratios):.0f} times faster (geometric mean)."
        )


def faults(path: Path, result: dict[str, Any]) -> list[str]:
    return list(CHECK.faults(WORKBOOK.read_tables(path), result))


def judge(files: list[Path], seconds: int) -> None:
    found = {path.stem: faults(path, solve(path, "--time", str(seconds)).result) for path in files}
    print_table(["Files judged", "Faults"], [[len(found), sum(map(len, found.values()))]])
    print(*(f"{name}: {fault}" for name, each in found.items() for fault in each), sep="\n")


def small(_: list[Path], seconds: int) -> None:
    folder = SHARED / "data" / "small"
    wanted = {folder / row["file"]: row["verdict"] for row in read_table(folder / "answers.tsv")}

    def right(*flags: str) -> int:
        statuses = {path: solve(path, "--first", *flags).result["status"] for path in wanted}
        return sum(
            status == {"possible": "solved"}.get(wanted[path], wanted[path])
            for path, status in statuses.items()
        )

    results = {
        path: solve(path, "--time", str(seconds)).result
        for path in wanted
        if wanted[path] == "impossible"
    }
    conflicts = [conflict for result in results.values() for conflict in result["conflicts"]]
    found = [
        f"{path.stem}: {fault}"
        for path, result in results.items()
        for fault in faults(path, result)
    ]
    minimal = sum(conflict["minimal"] for conflict in conflicts)
    repaired = sum(
        any(repair["checked"] for repair in conflict["repairs"]) for conflict in conflicts
    )
    header = [
        "Files",
        "Right",
        "By MAC",
        "By learning",
        "Conflicts",
        "Minimal",
        "Repaired",
        "Faults",
    ]
    print_table(
        header,
        [
            [
                len(wanted),
                right(),
                right("--search", "mac"),
                right("--search", "learning"),
                len(conflicts),
                minimal,
                repaired,
                len(found),
            ]
        ],
    )
    print(*found, sep="\n")


PARTS: dict[str, Callable[[list[Path], int], None]] = {
    "reports": reports,
    "proof": proof,
    "judge": judge,
    "small": small,
}


def main() -> None:
    parser = parser_of(__doc__)
    parser.add_argument("--time", type=int, default=60, metavar="S", help="the limit for each run")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    files = [
        path
        for path in sorted((SHARED / "data" / "impossible").glob("*.xlsx"))
        if re.search(arguments.filter, path.stem)
    ]
    for part in arguments.parts or PARTS:
        PARTS[part](files, arguments.time)


if __name__ == "__main__":
    main()
