"""Runs the real data past the shared folder's independent judges. Exit 0: they accept every result.

judges.py [workbooks] [small] [impossible] [tight] [itc] [fet] [xcsp] [sheets] [corpus]

Nothing here is timed. Budgets are in steps, or far above what a file needs.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from common import BINARY, FET_EXAMPLES, ROOT, SHARED, read_table, solve, tool
from tight import VERDICTS, is_right, nearest_faults

DATA = SHARED / "data"
STEPS = ("--steps", "200000", "--threads", "1")
CORPUS_SIZE, FEWEST_UNAIDED = 18, 12

# What was judged, and what is wrong with it.
Finding = tuple[str, list[str]]


def judged(path: Path, status: str, *flags: str) -> Finding:
    name, result = " ".join([path.name, *flags]), solve(path, *flags).result
    if result["status"] != status:
        return name, [f"{result['status']}, not {status}"]
    return name, list(tool("check").faults(tool("workbook").read_tables(path), result))


def workbooks() -> Iterator[Finding]:
    for path in sorted((DATA / "workbooks").glob("*.xlsx")):
        yield judged(path, "solved", *STEPS)


def small() -> Iterator[Finding]:
    for row in read_table(DATA / "small" / "answers.tsv"):
        status = "solved" if row["verdict"] == "possible" else "impossible"
        yield judged(DATA / "small" / row["file"], status, *STEPS)
        yield judged(DATA / "small" / row["file"], status, "--first", "--search", "mac")
        yield judged(DATA / "small" / row["file"], status, "--first", "--search", "learning")


def impossible() -> Iterator[Finding]:
    """The judge takes minutes over the real files' conflicts, so only their verdicts are checked
    here."""
    for path in sorted((DATA / "impossible").glob("*.xlsx")):
        if path.name.startswith("real-"):
            status = solve(path, "--first").result["status"]
            yield path.name, [status] * (status != "impossible")
        else:
            yield judged(path, "impossible")


def tight() -> Iterator[Finding]:
    """Every verdict, and the nearest timetable of every fourth that has none."""
    for path in VERDICTS:
        result = solve(path, "--first", "--time", "300").result
        yield path.name, [result["status"]] * (not is_right(path, result))
    for path in [path for path in VERDICTS if VERDICTS[path] == "impossible"][::4]:
        yield f"nearest to {path.name}", nearest_faults(path, solve(path, "--time", "300").result)


def itc() -> Iterator[Finding]:
    for path in sorted((DATA / "itc2007").glob("*ctt")):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(
                [BINARY, "solve", path, "-o", folder, "--formats", "json", *STEPS],
                capture_output=True,
            )
            ours = (0, json.loads((Path(folder) / "result.json").read_text("utf-8"))["cost"])
            theirs = tool("ctt_score").score(path, Path(folder) / "timetable.sol")
        yield path.name, [f"violations and cost are {theirs}, not {ours}"] * (ours != theirs)


def fet() -> Iterator[Finding]:
    """Every third of the files that FET itself solves within five seconds."""
    rows = read_table(DATA / "fet-baseline.tsv")
    quick = [
        row for row in rows if row["fet_seconds"][0].isdigit() and float(row["fet_seconds"]) < 5
    ]
    for row in quick[::3]:
        result = solve(FET_EXAMPLES / row["file"], *STEPS).result
        if result["status"] != "solved":
            yield row["file"], [result["status"]]
            continue
        accepted, _, why = tool("fet_judge").judge(FET_EXAMPLES / row["file"], result["meetings"])
        yield row["file"], [why] * (not accepted)


def xcsp() -> Iterator[Finding]:
    """The files that the peer decides within three seconds."""
    for row in (
        row for row in read_table(DATA / "xcsp3" / "answers.tsv") if float(row["ace_seconds"]) < 3
    ):
        path = DATA / "xcsp3" / row["file"]
        said = subprocess.run(
            [BINARY, "csp", path, "--time", "60"], capture_output=True, text=True
        ).stdout
        if f"s {row['answer']}" not in said.splitlines():
            yield path.name, [f"the answer is not {row['answer']}"]
        else:
            is_sound = row["answer"] != "SATISFIABLE" or tool("ace").check(str(path), said)
            yield path.name, ["the solution is not valid"] * (not is_sound)


def sheets() -> Iterator[Finding]:
    """Each must end in a timetable or in a report, read through its project file if it has one."""
    for path in sorted(path for path in (DATA / "sheets").iterdir() if path.suffix != ".md"):
        project = ROOT / "benches" / "projects" / f"{path.stem}.toml"
        status = solve(path, *[str(project)] * project.exists(), "--first").result["status"]
        yield path.name, [status] * (status not in ("solved", "impossible"))


def read_corpus(name: str, fewest_right: int, *flags: str | Path) -> Finding:
    command = [sys.executable, SHARED / "tools" / "sheet_judge.py", BINARY, DATA / "corpus", *flags]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    verdicts = [line.replace("\t", " ") for line in run.stdout.splitlines() if "\t" in line]
    others = [line for line in verdicts if not line.startswith("right ")]
    right = len(verdicts) - len(others)
    print(f"  {name}: {right} of {len(verdicts)} right", flush=True)
    if run.returncode != 0:
        wrong = [line for line in others if line.startswith(("MISREAD", "FAILED"))]
        return name, wrong or [f"the judge failed: {run.stderr.strip()}"]
    return name, [f"fewer than {fewest_right} are right", *others] * (right < fewest_right)


def corpus() -> Iterator[Finding]:
    """Real spreadsheets of every shape. None may be misread, and with its project file each must be
    right."""
    yield read_corpus("unaided", FEWEST_UNAIDED)
    yield read_corpus(
        "with project files", CORPUS_SIZE, "--projects", ROOT / "benches" / "projects" / "corpus"
    )


def main() -> int:
    parts: list[Callable[[], Iterator[Finding]]] = [
        workbooks,
        small,
        impossible,
        tight,
        itc,
        fet,
        xcsp,
        sheets,
        corpus,
    ]
    passed = failed = 0
    for part in (part for part in parts if part.__name__ in sys.argv[1:] or not sys.argv[1:]):
        print(part.__name__, flush=True)
        for name, faults in part():
            passed, failed = passed + (not faults), failed + bool(faults)
            if faults:
                print(f"  {name}: {'; '.join(faults[:3])}", flush=True)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or passed == 0)


if __name__ == "__main__":
    sys.exit(main())
