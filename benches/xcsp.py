"""`horarium csp` with its default settings beside ACE, on the XCSP3 files. ACE also checks every
solution."""

import argparse
import sys
from pathlib import Path
from statistics import geometric_mean

from common import SHARED, print_table, read_table, tool
from engine import Run, csp

FOLDER = SHARED / "data" / "xcsp3"
JAVA_START = 1.0
LEAST_ACE_SECONDS = 0.1


def faults(path: Path, run: Run, known: dict[str, str], limit: int) -> list[str]:
    found = []
    if run.decided and known["answer"] not in (run.answer, "UNKNOWN"):
        found.append(f"the answer should be {known['answer']}")
    if run.answer == "SATISFIABLE" and not tool("ace").check(str(path), run.output):
        found.append("ACE refuses the solution")
    if known["solutions"] and csp(path, "--count", "--time", limit).counters.get(
        "solutions"
    ) != int(known["solutions"]):
        found.append(f"the count should be {known['solutions']}")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="only files whose name has this")
    parser.add_argument("--time", type=int, default=20, help="seconds for each solver and file")
    arguments = parser.parse_args()
    files = [
        known for known in read_table(FOLDER / "answers.tsv") if arguments.filter in known["file"]
    ]

    rows, ratios, decided, ace_decided, wrong = [], [], 0, 0, 0
    for known in files:
        path = FOLDER / known["file"]
        run = csp(path, "--time", arguments.time)
        ace_answer, ace_seconds = tool("ace").solve(str(path), arguments.time)
        ace_seconds = max(ace_seconds - JAVA_START, LEAST_ACE_SECONDS)
        problems = faults(path, run, known, arguments.time)
        ratios.append(ace_seconds / run.seconds)
        decided += run.decided
        ace_decided += ace_answer != "UNKNOWN"
        wrong += bool(problems)
        ace = f"{ace_seconds:.2f}" + (" (undecided)" if ace_answer == "UNKNOWN" else "")
        answer = "; ".join([run.answer.lower(), *problems])
        rows.append([path.stem, answer, f"{run.seconds:.3f}", ace, f"{ratios[-1]:.0f}"])
    print_table(["File", "Answer", "Horarium, s", "ACE less Java's start, s", "Times faster"], rows)
    print(
        f"Decided: {decided} of {len(files)}, ACE {ace_decided}. "
        f"Wrong answers, solutions or counts: {wrong}."
    )
    print(f"Geometric mean: {geometric_mean(ratios):.1f} times faster than ACE.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
