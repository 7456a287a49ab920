"""Time to a first timetable: beside CP-SAT on the real workbooks, and on ten copies of the largest.

speed.py [peer] [scale]
"""

import argparse
import copy
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from common import BINARY, SHARED, print_table, solve, tool

WORKBOOKS = SHARED / "data" / "workbooks"
LARGEST = WORKBOOKS / "moscow.xlsx"  # too large for the peer
RUNS = 5
COPIES = 10
# The columns that hold names.
NAMES = {
    "Lessons": ("id", "groups", "lecturers", "rooms"),
    "Rooms": ("name", "building"),
    "Groups": ("name", "part of"),
    "Lecturers": ("name",),
    "Travel": ("from", "to"),
}

Tables = dict[str, list[dict[str, Any]]]


def first_timetable(path: Path) -> float:
    """The median wall time of the whole process."""
    runs = [solve(path, "--first") for _ in range(RUNS)]
    if any(run.result["status"] != "solved" for run in runs):
        raise SystemExit(f"{path.name} was not solved")
    return statistics.median(run.seconds for run in runs)


def peak_megabytes(path: Path) -> float:
    """Measured by GNU time: a child of this script would count the script's own memory too."""
    with tempfile.TemporaryDirectory() as folder:
        command = [
            "/usr/bin/time",
            "-f",
            "%M",
            str(BINARY),
            "solve",
            str(path),
            "-o",
            folder,
            "--first",
        ]
        said = subprocess.run(
            [*command, "--formats", "json"], capture_output=True, text=True, check=True
        ).stderr
    return int(said.split()[-1]) / 1024


def beside_peer() -> None:
    workbook, rows, ratios = tool("workbook"), [], []
    for path in sorted(set(WORKBOOKS.glob("*.xlsx")) - {LARGEST}):
        ours = first_timetable(path)
        verdict, theirs = tool("cpsat").decide(workbook.Workbook(workbook.read_tables(path)))
        ratios.append(theirs / ours)
        rows.append(
            [path.stem, f"{ours * 1000:.1f}", f"{theirs:.2f} ({verdict})", f"{theirs / ours:.0f}"]
        )
    rows.append(["geometric mean", "", "", f"{statistics.geometric_mean(ratios):.0f}"])
    print_table(
        ["Workbook", "Horarium, whole process, ms", "CP-SAT, solver only, s", "Ratio"], rows
    )


def renamed(cell: object, number: int) -> str:
    def names(team: str) -> str:
        return "; ".join(
            name if name == "none" else f"{name} #{number}" for name in tool("workbook").items(team)
        )

    return " | ".join(map(names, str(cell).split("|")))


def disjoint_copies(tables: Tables) -> Tables:
    """Copies that share nobody and no room: a feature keeps each copy's lessons to its rooms."""
    result = {sheet: [] if sheet in NAMES else rows for sheet, rows in tables.items()}
    for number in range(COPIES):
        for sheet, columns in NAMES.items():
            for row in copy.deepcopy(tables[sheet]):
                row.update(
                    {column: renamed(row[column], number) for column in columns if row.get(column)}
                )
                if sheet in ("Lessons", "Rooms"):
                    row["features"] = "; ".join(
                        filter(None, [row.get("features"), f"campus {number}"])
                    )
                result[sheet].append(row)
    return result


def scaling() -> None:
    workbook = tool("workbook")
    with tempfile.TemporaryDirectory() as folder:
        copies = Path(folder) / "copies.xlsx"
        workbook.write_tables(disjoint_copies(workbook.read_tables(LARGEST)), copies)
        (time, memory), (more_time, more_memory) = [
            (first_timetable(p), peak_megabytes(p)) for p in (LARGEST, copies)
        ]
    rows = [
        [LARGEST.stem, f"{time * 1000:.0f}", f"{memory:.0f}"],
        [f"{COPIES} disjoint copies", f"{more_time * 1000:.0f}", f"{more_memory:.0f}"],
        ["ratio", f"{more_time / time:.1f}", f"{more_memory / memory:.1f}"],
    ]
    print_table(["Input", "Whole process, ms", "Peak memory, MB"], rows)


if __name__ == "__main__":
    parts = {"peer": beside_peer, "scale": scaling}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help="peer or scale; both by default")
    for part in parser.parse_args().parts or parts:
        parts[part]()
