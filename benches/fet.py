#!/usr/bin/env python3
"""Horarium beside FET on FET's own examples, on one thread. FET judges every timetable.

    first   how many files are solved with --first, and FET's verdict on each
    speed   both programs in turn, on the files for which FET needs 1 to 20 s
    match   the time until our soft conflicts are no higher than FET's, on those files
    soft    our soft conflicts after the whole time, on the files that FET solves

Each part's rows are kept in target/benches, and the summary covers every part that is kept there.
"""

import argparse
import json
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from statistics import geometric_mean

from common import FET_EXAMPLES, ROOT, SHARED, print_table, read_table, solve, tool

KEPT = ROOT / "target" / "benches"
FET = tool("fet_judge")
FIRST_BUDGET = 0.05


@dataclass(frozen=True)
class Example:
    """A line of the baseline. FET's figures are missing where it found no timetable in 20 s."""

    file: str
    higher: bool
    seconds: float | None
    soft: float | None


@dataclass
class Row:
    file: str
    higher: bool
    status: str
    seconds: float
    accepted: bool
    soft: float | None
    fet_seconds: float | None
    fet_soft: float | None

    def matches(self) -> bool:
        return self.soft is not None and self.fet_soft is not None and self.soft <= self.fet_soft


def examples() -> Iterator[Example]:
    for line in read_table(SHARED / "data" / "fet-baseline.tsv"):
        solved = bool(line["fet_soft_conflicts"])
        seconds, soft = (
            float(line[key]) if solved else None for key in ("fet_seconds", "fet_soft_conflicts")
        )
        yield Example(line["file"], line["kind"] == "higher", seconds, soft)


def judged(example: Example, limit: float, *flags: str) -> Row:
    path = FET_EXAMPLES / example.file
    run = solve(path, "--threads", "1", "--time", str(limit), *flags)
    status = run.result["status"]
    accepted, soft, _ = (
        FET.judge(path, run.result["meetings"]) if status == "solved" else (False, None, "")
    )
    return Row(
        example.file,
        example.higher,
        status,
        run.seconds,
        accepted,
        soft,
        example.seconds,
        example.soft,
    )


def first(example: Example, limit: float) -> Row:
    return judged(example, limit, "--first")


def speed(example: Example, limit: float) -> Row:
    """FET gets twice the limit, so that a slower machine than the baseline's still gives its true
    time."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        _, fet_soft, _ = FET.run_fet(FET_EXAMPLES / example.file, folder, int(2 * limit))
        fet_seconds = time.perf_counter() - start
    return first(Example(example.file, example.higher, fet_seconds, fet_soft), limit)


def match(example: Example, limit: float) -> Row:
    """The first timetable if that will do, or else the first of runs that are each given twice the
    time."""
    row = first(example, limit)
    budget = max(FIRST_BUDGET, row.seconds)
    while row.fet_soft is not None and not row.matches() and budget < limit:
        budget = min(2 * budget, limit)
        row = judged(example, budget)
    return row


def takes_fet_seconds(example: Example) -> bool:
    return example.seconds is not None and example.seconds >= 1


@dataclass(frozen=True)
class Part:
    run: Callable[[Example, float], Row]
    covers: Callable[[Example], bool]
    is_timed: bool


PARTS = {
    "first": Part(first, lambda _: True, is_timed=False),
    "speed": Part(speed, takes_fet_seconds, is_timed=True),
    "match": Part(match, takes_fet_seconds, is_timed=True),
    "soft": Part(judged, lambda example: example.soft is not None, is_timed=False),
}


def run_part(name: str, pattern: str, limit: float, jobs: int) -> None:
    part = PARTS[name]

    def run(example: Example) -> Row:
        row = part.run(example, limit)
        print(name, *cells(row), file=sys.stderr)
        return row

    chosen = [
        example
        for example in examples()
        if part.covers(example) and re.search(pattern, example.file)
    ]
    with ThreadPoolExecutor(1 if part.is_timed else jobs) as pool:
        rows = {row.file: row for row in [*kept(name), *pool.map(run, chosen)]}
    KEPT.mkdir(parents=True, exist_ok=True)
    (KEPT / f"fet-{name}.json").write_text(
        json.dumps([asdict(row) for row in rows.values()]), "utf-8"
    )


def kept(name: str) -> list[Row]:
    path = KEPT / f"fet-{name}.json"
    return [Row(**row) for row in json.loads(path.read_text("utf-8"))] if path.exists() else []


def cells(row: Row) -> list[str]:
    status = "REJECTED" if row.status == "solved" and not row.accepted else row.status
    figures = (row.seconds, row.fet_seconds, row.soft, row.fet_soft)
    return [row.file, status, *("-" if figure is None else f"{figure:.4g}" for figure in figures)]


def share(rows: list[Row], holds: Callable[[Row], bool]) -> str:
    return f"{sum(map(holds, rows))} of {len(rows)}"


def times_faster(rows: list[Row], fet_seconds: dict[str, float | None]) -> str:
    """A run that failed counts with all the time that it took."""
    ratios = [theirs / row.seconds for row in rows if (theirs := fet_seconds.get(row.file))]
    return f"{geometric_mean(ratios):.1f} times on {len(ratios)} files" if ratios else "-"


def summary() -> Iterator[tuple[str, str]]:
    firsts, speeds, matches, softs = map(kept, PARTS)
    for title, rows in (
        ("all files", firsts),
        ("higher education", [row for row in firsts if row.higher]),
    ):
        if rows:
            ours, theirs = (
                share(rows, lambda row: row.accepted),
                sum(row.fet_soft is not None for row in rows),
            )
            yield (
                f"Read with nothing left out, {title}",
                share(rows, lambda row: row.status != "refused"),
            )
            yield f"Solved with `--first`, {title}", f"{ours} (FET: {theirs})"
    fet_seconds = {row.file: row.fet_seconds for row in [*matches, *speeds]}
    if speeds:
        yield (
            "Speed against FET where it needs 1 to 20 s, geometric mean",
            times_faster(speeds, fet_seconds),
        )
    if matches:
        ratio, reached = times_faster(matches, fet_seconds), share(matches, Row.matches)
        yield "The same, until FET's soft conflicts are matched", f"{ratio}; {reached} match"
    if both := [row for row in softs if row.accepted]:
        soft = sum(row.soft or 0 for row in both)
        totals = f"{soft:.1f} (FET: {sum(row.fet_soft or 0 for row in both):.1f})"
        yield "Soft conflicts no higher than FET's", f"{share(both, Row.matches)}; in all {totals}"
    every = firsts + speeds + matches + softs
    yield (
        "Timetables that FET accepts",
        share([row for row in every if row.status == "solved"], lambda r: r.accepted),
    )
    wrong = {row.file for row in every if row.status == "impossible" and row.fet_soft is not None}
    yield "Called impossible though FET solves it", str(len(wrong))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "parts", nargs="*", choices=[*PARTS, []], help="none prints only what is kept"
    )
    parser.add_argument("--filter", default="", help="a regular expression for the files' paths")
    parser.add_argument("--time", type=float, default=20, help="seconds for each file")
    parser.add_argument(
        "--jobs", type=int, default=2, help="files at a time in the parts first and soft"
    )
    parser.add_argument("--rows", action="store_true", help="print each file's row too")
    arguments = parser.parse_args()
    for name in arguments.parts:
        run_part(name, arguments.filter, arguments.time, arguments.jobs)
    for name in (arguments.parts or PARTS) if arguments.rows else ():
        print_table(
            [f"File ({name})", "Status", "Seconds", "FET", "Soft conflicts", "FET"],
            map(cells, kept(name)),
        )
    print_table(["Measure", "Result"], summary())


if __name__ == "__main__":
    main()
