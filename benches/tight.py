#!/usr/bin/env python3
"""Real workbooks under tight hard rules: the verdicts, the reports and the nearest timetables.

decide   the first answer on one thread in 20 s, beside cpsat.py in as long
reports  the whole report in 30 s; whether its first repairs together give a timetable, and whether
         check.py accepts its nearest timetable for the edited workbook
judge    check.py's verdict on every conflict and repair
memory   moscow.xlsx under tight rules: the peak memory, and how soon it stops
"""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from common import BINARY, SHARED, parser_of, print_table, read_table, solve, tool
from reports import CHECK, WORKBOOK, after_repairs, faults, full_report

TIGHT = SHARED / "data" / "tight"
VERDICTS = {TIGHT / row["file"]: row["verdict"] for row in read_table(TIGHT / "verdicts.tsv")}
TO_DECIDE, TO_REPORT = 20, 30
MOSCOW_RULES = {
    "no gaps": [("max gaps per day", "groups", 0)],
    "short runs": [("max in a row", "groups", 2), ("max in a row", "lecturers", 2)],
    "compact": [
        ("max gaps per day", "groups", 0),
        ("min per day", "groups", 2),
        ("max days", "lecturers", 3),
    ],
}


def is_right(path: Path, result: dict[str, Any]) -> bool:
    if VERDICTS[path] == "impossible":
        return bool(result["status"] == "impossible")
    return result["status"] == "solved" and not faults(path, result)


def nearest_faults(path: Path, result: dict[str, Any]) -> list[str]:
    """Edits the cells with the judge's code, and lets it check the nearest timetable."""
    if not (nearest := result["nearest"]):
        return ["no nearest timetable"]
    tables = CHECK.edited(WORKBOOK.read_tables(path), nearest["edits"])
    return list(CHECK.timetable_faults(WORKBOOK.Workbook(tables), nearest["meetings"]))


def impossible(files: list[Path]) -> list[Path]:
    return [path for path in files if VERDICTS[path] == "impossible"]


def decide(files: list[Path]) -> None:
    rows, seconds, ratios = [], [], []
    for path in files:
        book = WORKBOOK.Workbook(WORKBOOK.read_tables(path))
        verdict, theirs = tool("cpsat").decide(book, TO_DECIDE)
        ours = solve(path, "--first", "--threads", "1", "--time", str(TO_DECIDE))
        seconds.append(ours.seconds)
        ratios += [theirs / ours.seconds] * (verdict != "unknown")
        right, by = is_right(path, ours.result), ours.result["decided_by"]
        rows.append([path.stem, right, by, f"{ours.seconds:.2f}", verdict, f"{theirs:.1f}"])
    print_table(["File", "Right", "Decided by", "Seconds", "CP-SAT", "Seconds"], rows)
    print(f"Median {median(seconds):.2f} s, at most {max(seconds):.2f} s.")
    if ratios:
        print(
            f"CP-SAT decides {len(ratios)}, and takes {geometric_mean(ratios):.1f} times as long."
        )


def reports(files: list[Path]) -> None:
    rows, seconds = [], []
    for path in impossible(files):
        run = full_report(path, TO_REPORT)
        conflicts, nearest = run.result["conflicts"], run.result["nearest"]
        firsts = [conflict["repairs"][0] for conflict in conflicts if conflict["repairs"]]
        seconds.append(run.seconds)
        rows.append(
            [
                path.stem,
                f"{run.seconds:.1f}",
                len(conflicts),
                sum(conflict["minimal"] for conflict in conflicts),
                run.result["complete"],
                after_repairs(path, firsts, TO_REPORT),
                len(nearest["edits"]) if nearest else "",
                len(nearest_faults(path, run.result)),
            ]
        )
    header = ["File", "Seconds", "Causes", "Minimal", "Complete", "After repairs"]
    print_table([*header, "Edits of the nearest", "Its faults"], rows)
    print(f"Median {median(seconds):.1f} s, at most {max(seconds):.1f} s.")


def judge(files: list[Path]) -> None:
    for path in impossible(files):
        found = faults(path, solve(path, "--time", str(TO_REPORT)).result)
        print(path.stem, found or "no faults", flush=True)


def memory(_: list[Path]) -> None:
    rows = []
    for name, rules in MOSCOW_RULES.items():
        tables = WORKBOOK.read_tables(SHARED / "data" / "workbooks" / "moscow.xlsx")
        tables["Rules"] += [
            dict(zip(("rule", "for", "value"), rule, strict=True)) for rule in rules
        ]
        with tempfile.TemporaryDirectory() as folder:
            WORKBOOK.write_tables(tables, path := Path(folder) / "moscow.xlsx")
            for flags in [], ["--first", "--search", "learning"]:
                rows.append([name, " ".join(flags), *watched(path, flags)])
    print_table(["Rules", "Flags", "Exit status", "Seconds", "Peak memory, MB"], rows)


def watched(path: Path, flags: list[str]) -> tuple[int, str, int]:
    command = [str(BINARY), "solve", str(path), "-o", str(path.parent / "out"), *flags]
    start = time.perf_counter()
    process = subprocess.Popen(
        [*command, "--time", str(TO_DECIDE)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    return os.waitstatus_to_exitcode(status), f"{seconds:.1f}", usage.ru_maxrss // 1024


PARTS: dict[str, Callable[[list[Path]], None]] = {
    "decide": decide,
    "reports": reports,
    "judge": judge,
    "memory": memory,
}


def main() -> None:
    parser = parser_of(__doc__)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for part in arguments.parts or PARTS:
        PARTS[part]([path for path in VERDICTS if re.search(arguments.filter, path.stem)])


if __name__ == "__main__":
    main()
