#!/usr/bin/env python3
"""Quality on the real workbooks. check.py judges every timetable.

gaps     the students' gaps in the first timetable and in the improved one
changes  how many meetings --from changes after one used period of a lecturer is blocked, and with
         nothing blocked
"""

import argparse
import copy
import json
import random
import re
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from common import SHARED, Run, print_table, solve, tool

CHECK, WORKBOOK = tool("check"), tool("workbook")
Tables = dict[str, list[dict[str, Any]]]
Meeting = dict[str, Any]


def checked(tables: Tables, run: Run) -> list[Meeting]:
    if faults := list(CHECK.faults(tables, run.result)):
        sys.exit(f"check.py: {faults[0]}")
    return list(run.result["meetings"])


def student_gaps(tables: Tables, meetings: list[Meeting]) -> float:
    """The gaps of an average week, summed over the smallest sets of students."""
    book = WORKBOOK.Workbook(tables)
    busy: dict[tuple[Any, int, int], set[int]] = defaultdict(set)
    for meeting in meetings:
        for atom in book.lessons[meeting["lesson"]].atoms:
            for week in meeting["weeks"]:
                busy[atom, week, meeting["day"]].update(
                    period for _, period in CHECK.times_of(book, meeting)
                )
    free = (
        (day, period) not in book.blocked.get(atom, ())
        for (atom, _, day), periods in busy.items()
        for period in set(range(min(periods), max(periods))) - periods
    )
    return sum(free) / len(book.weeks)


def gaps(path: Path, seconds: float) -> list[object]:
    tables = WORKBOOK.read_tables(path)
    runs = solve(path, "--first"), solve(path, "--time", str(seconds))
    first, improved = (student_gaps(tables, checked(tables, run)) for run in runs)
    costs = (f"{run.result['cost']:.0f}" for run in runs)
    return [
        path.name,
        f"{first:.0f}",
        f"{improved:.1f}",
        f"{1 - improved / first:.1%}" if first else "-",
        *costs,
    ]


def blocked(tables: Tables, days: list[str], meeting: Meeting) -> Tables:
    """The workbook with the meeting's first lecturer unavailable at its start."""
    tables, name = copy.deepcopy(tables), meeting["lecturers"][0]
    if all(str(row["name"]) != name for row in tables["Lecturers"]):
        sys.exit(f"The sheet Lecturers has no row for {name}.")
    for row in (row for row in tables["Lecturers"] if str(row["name"]) == name):
        times = [
            *WORKBOOK.items(row.get("unavailable")),
            f"{days[meeting['day'] - 1]} {meeting['period']}",
        ]
        row["unavailable"] = "; ".join(times)
    return tables


def differing(earlier: list[Meeting], now: list[Meeting]) -> int:
    known = {json.dumps(meeting, sort_keys=True) for meeting in earlier}
    return sum(json.dumps(meeting, sort_keys=True) not in known for meeting in now)


def changes(path: Path, trials: int) -> list[object]:
    """A trial that makes the input impossible is left out, and counted."""
    tables, earlier = (
        WORKBOOK.read_tables(path),
        solve(path, "--steps", "1000000", "--threads", "1"),
    )
    meetings = checked(tables, earlier)
    with tempfile.TemporaryDirectory() as folder:
        source, changed = Path(folder) / "result.json", Path(folder) / "changed.xlsx"
        source.write_text(json.dumps(earlier.result), "utf-8")

        def mended() -> Iterator[tuple[int, float]]:
            for meeting in random.Random(0).sample(
                [meeting for meeting in meetings if meeting["lecturers"]], trials
            ):
                WORKBOOK.write_tables(
                    edited := blocked(tables, earlier.result["days"], meeting), changed
                )
                run = solve(changed, "--from", str(source))
                if run.result["status"] != "impossible":
                    yield differing(meetings, checked(edited, run)), run.seconds

        found = list(mended())
        untouched = differing(meetings, checked(tables, solve(path, "--from", str(source))))
    counts, seconds = [count for count, _ in found] or [0], [seconds for _, seconds in found] or [0]
    figures = f"{median(counts):g}", max(counts), f"{median(seconds):.2f}", f"{max(seconds):.2f}"
    return [path.name, *figures, trials - len(found), untouched]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=["gaps", "changes"])
    parser.add_argument(
        "--filter", default="", help="a regular expression for the workbooks' names"
    )
    parser.add_argument(
        "--time", type=float, default=30, help="seconds for each workbook in the part gaps"
    )
    parser.add_argument(
        "--trials",
        type=int,
        default=9,
        help="blocked periods for each workbook in the part changes",
    )
    arguments = parser.parse_args()
    every = sorted((SHARED / "data" / "workbooks").glob("*.xlsx"))
    paths = [path for path in every if re.search(arguments.filter, path.name)]
    if arguments.part == "gaps":
        header = [
            "Workbook",
            "Gaps at first",
            "Gaps after",
            "Removed",
            "Cost at first",
            "Cost after",
        ]
        print_table(header, (gaps(path, arguments.time) for path in paths))
    else:
        header = [
            "Workbook",
            "Median changed",
            "Most",
            "Median seconds",
            "Most",
            "Impossible",
            "With nothing blocked",
        ]
        print_table(header, (changes(path, arguments.trials) for path in paths))


if __name__ == "__main__":
    main()
