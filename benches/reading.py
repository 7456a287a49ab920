"""The time and memory of `horarium check`. Exit 1: a figure is past its limit.

reading.py [corpus] [growth] [clean] [sheets] [limits]
           [--earlier BINARY] [--only NAME] [--runs N] [--time SECONDS]

corpus  each real spreadsheet of the corpus, unaided: under 1 s and 200 MB
growth  a made-up load, list and grid with ten times the rows: at most 15 times as long
clean   clean workbooks, by turns with the `--earlier` binary if one is given: no slower, within 5%
sheets  real loads through their project files, and one with ten times its rows
limits  input past each limit: refused

It needs openpyxl and GNU time, and for `sheets` also xlrd and LibreOffice's `soffice`.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import openpyxl
from common import BINARY, ROOT, SHARED, print_table

SHEETS = SHARED / "data" / "sheets"
PROJECTS = ROOT / "benches" / "projects"
WORKBOOKS = ("comp02.xlsx", "erlangen.xlsx", "moscow.xlsx")
STREAM, GROUP = 8, 2  # columns of russian-load.xls
MOST_SECONDS, MOST_MEGABYTES, MOST_GROWTH = 1, 200, 15
NOISE = 1.05
DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
TIMES = ("09:00-10:30", "10:45-12:15", "13:00-14:30", "14:45-16:15")
SUBJECTS = (
    "Botany",
    "Zoology",
    "Latin",
    "Ecology",
    "Genetics",
    "Statistics",
    "Geology",
    "Mapping",
    "Optics",
    "Logic",
)
SYLLABLES = ("ba", "de", "fi", "go", "ku", "la", "me", "ni", "po", "ru")
FEWER_GROUPS = 100

Row = list[object]
Command = list[str | Path]


@dataclass(frozen=True)
class Bench:
    folder: Path
    earlier: Path | None
    only: str
    runs: int
    seconds: float

    def milliseconds(self, *commands: Command) -> list[float]:
        """The median wall time of each whole process. They run by turns, so that other load weighs
        on all alike."""
        rounds: list[list[float]] = []
        while len(rounds) < self.runs and (len(rounds) < 3 or sum(map(sum, rounds)) < self.seconds):
            rounds.append([wall_seconds(command) for command in commands])
        return [statistics.median(times) * 1000 for times in zip(*rounds, strict=True)]

    def chosen(self, paths: Iterable[Path]) -> list[Path]:
        return [path for path in paths if self.only in path.name]


def check(*inputs: Path, binary: Path = BINARY) -> Command:
    return [binary, "check", *inputs]


def wall_seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return time.perf_counter() - start


def status_and_megabytes(command: Command) -> tuple[int, float]:
    """Through GNU time, since the peak memory of Python's own child is never below Python's."""
    run = subprocess.run(["time", "-f", "%M", *command], capture_output=True, check=False)
    return run.returncode, int(run.stderr.splitlines()[-1]) / 1024


def report(command: Command) -> dict[str, Any]:
    """Of an input that must be usable."""
    found: dict[str, Any] = json.loads(
        subprocess.run([*command, "--json"], capture_output=True, check=True).stdout
    )
    return found


def judged(header: list[str], rows: list[tuple[Row, bool]]) -> bool:
    print_table(
        [*header, "Within the limit"],
        [[*row, "yes" if is_within else "NO"] for row, is_within in rows],
    )
    return all(is_within for _, is_within in rows)


def corpus(bench: Bench) -> bool:
    folder, rows = SHARED / "data" / "corpus", []
    for path in bench.chosen(
        folder / name for name in tomllib.loads((folder / "expected.toml").read_text("utf-8"))
    ):
        (status, megabytes), [ms] = (
            status_and_megabytes(check(path)),
            bench.milliseconds(check(path)),
        )
        row: Row = [path.name, status, f"{ms:.0f}", f"{megabytes:.0f}"]
        rows.append(
            (row, status in (0, 2) and ms < MOST_SECONDS * 1000 and megabytes < MOST_MEGABYTES)
        )
    return judged(["Input", "Exit status", "ms", "MB"], rows)


def lesson(group: int, slot: int) -> tuple[str, str, str]:
    """A subject, a lecturer and a room, with no clash. Lecturers and rooms grow in number with the
    groups."""
    surname = "".join(SYLLABLES[int(digit)] for digit in f"{group * 2 + slot % 2:04}").capitalize()
    return SUBJECTS[slot % len(SUBJECTS)], f"Dr. Ida {surname}", f"Room {100 + group}"


def load_rows(group: int) -> Iterator[Row]:
    if group == 0:
        yield ["Course", "Group", "Teacher", "Type", "Hours per week"]
    for slot in range(len(DAYS) * len(TIMES)):
        subject, lecturer, _ = lesson(group, slot)
        yield [subject, f"BIO-{group}", lecturer, "lecture" if slot < len(SUBJECTS) else "lab", 1]


def list_rows(group: int) -> Iterator[Row]:
    if group == 0:
        yield ["Group", "Day", "Time", "Course", "Teacher", "Room"]
    for slot, when in enumerate(product(DAYS, TIMES)):
        yield [f"BIO-{group}", *when, *lesson(group, slot)]


def grid_rows(group: int) -> Iterator[Row]:
    yield [f"Group BIO-{group}"]
    yield ["Time", *DAYS]
    for period, times in enumerate(TIMES):
        yield [
            times,
            *("\n".join(lesson(group, day * len(TIMES) + period)) for day in range(len(DAYS))),
        ]
    yield []


def made_up(path: Path, rows: Callable[[int], Iterator[Row]], groups: int) -> Path:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")
    for group in range(groups):
        for row in rows(group):
            sheet.append(row)
    book.save(path)
    counts = report(check(path))
    if (counts["groups"], counts["lecturers"], counts["meetings"]) != (
        groups,
        groups * 2,
        groups * 20,
    ):
        sys.exit(f"{path.name} is misread, so its time would say nothing")
    return path


def growth(bench: Bench) -> bool:
    rows, sizes = [], (FEWER_GROUPS, FEWER_GROUPS * 10)
    for shape, write in {"load": load_rows, "list": list_rows, "grid": grid_rows}.items():
        if bench.only in shape:
            paths = [
                made_up(bench.folder / f"{shape}-{groups}.xlsx", write, groups) for groups in sizes
            ]
            few, many = bench.milliseconds(*map(check, paths))
            row: Row = [shape, f"{few:.0f}", f"{many:.0f}", f"{many / few:.1f}"]
            rows.append((row, many <= few * MOST_GROWTH))
    return judged(
        ["Shape", *(f"{groups * 20:,} meetings, ms" for groups in sizes), "Times as long"], rows
    )


def clean(bench: Bench) -> bool:
    rows = []
    for path in bench.chosen(SHARED / "data" / "workbooks" / name for name in WORKBOOKS):
        commands = [check(path, binary=binary) for binary in (BINARY, bench.earlier) if binary]
        meetings = [report(command)["meetings"] for command in commands]
        now, *earlier = bench.milliseconds(*commands)
        beside = [f"{earlier[0]:.1f}", f"{now / earlier[0]:.2f}"] if earlier else ["", ""]
        row: Row = [path.name, meetings[0], f"{now:.1f}", *beside]
        rows.append((row, all(now <= ms * NOISE for ms in earlier)))
    return judged(["Workbook", "Meetings", "ms", "Earlier binary, ms", "Ratio"], rows)


def ten_times(folder: Path) -> Path:
    """russian-load.xls with ten copies of its rows, each with its own groups and streams."""
    import xlrd

    sheet = xlrd.open_workbook(SHEETS / "russian-load.xls").sheet_by_index(0)
    book = openpyxl.Workbook(write_only=True)
    copy = book.create_sheet(sheet.name)
    copy.append(sheet.row_values(0))
    for number in range(10):
        for row in map(sheet.row_values, range(1, sheet.nrows)):
            row[GROUP] = f"{row[GROUP]}-{number}"
            row[STREAM] = row[STREAM] and row[STREAM] + number * 100_000
            copy.append([None if value == "" else value for value in row])
    book.save(folder / "ten.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xls", "ten.xlsx"]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return folder / "ten.xls"


def repeated(path: Path, header: str, row: str, count: int) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.write(header)
        file.writelines(row for _ in range(count))
    return path


def padded(path: Path) -> Path:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(200):
            part.write(b" " * 2**20)
    return path


def past_limits(folder: Path) -> dict[str, Callable[[], Path]]:
    return {
        "file size": lambda: repeated(folder / "size.csv", "subject\n", "a" * 999 + "\n", 70_000),
        "unpacked size": lambda: padded(folder / "unpacked.xlsx"),
        "rows": lambda: repeated(folder / "rows.csv", "subject\n", "a\n", 1_000_000),
        "cells": lambda: repeated(folder / "cells.csv", "", "a," * 99 + "a\n", 100_000),
        "meetings": lambda: repeated(
            folder / "meetings.csv", "subject,groups,per week\n", "a,g,2\n", 190_000
        ),
    }


def limits(bench: Bench) -> bool:
    rows = []
    for limit, make in past_limits(bench.folder).items():
        command = check(make())
        status, megabytes = status_and_megabytes(command)
        row: Row = [limit, status, f"{wall_seconds(command):.2f}", f"{megabytes:.0f}"]
        rows.append((row, status == 2))
    return judged(["Past the limit on", "Exit status", "Seconds", "MB"], rows)


def sheets(bench: Bench) -> bool:
    paths = bench.chosen(sorted(path for path in SHEETS.iterdir() if path.suffix != ".md"))
    commands = {path.name: check(path, *PROJECTS.glob(f"{path.stem}.toml")) for path in paths}
    if "russian-load.xls" in commands:
        commands["russian-load.xls, ten times"] = check(
            ten_times(bench.folder), PROJECTS / "russian-load.toml"
        )
    rows = []
    for name, command in commands.items():
        counts, [ms] = report(command), bench.milliseconds(command)
        rows.append([name, counts["rows"], counts["meetings"], f"{ms:.1f}"])
    print_table(["Input", "Rows", "Meetings", "ms"], rows)
    return True


def main() -> int:
    parts = {part.__name__: part for part in (corpus, growth, clean, sheets, limits)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", default=list(parts), help="all by default")
    parser.add_argument("--earlier", type=Path, help="an earlier release's binary")
    parser.add_argument("--only", default="", help="part of an input's name")
    parser.add_argument("--runs", type=int, default=15)
    parser.add_argument("--time", type=float, default=5, help="seconds to spend on each input")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(
            Path(folder), arguments.earlier, arguments.only, arguments.runs, arguments.time
        )
        passed = [parts[name](bench) for name in arguments.parts]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
