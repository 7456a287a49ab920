"""Colours each DIMACS graph with its chromatic number, and tries to prove that one colour fewer is
impossible."""

import argparse
import sys
from pathlib import Path

from common import SHARED, print_table, read_table
from engine import Run, csp

FOLDER = SHARED / "data" / "dimacs"


def is_colouring(path: Path, run: Run, colours: int) -> bool:
    colour = dict(enumerate(run.values(), start=1))
    lines = (line.split() for line in path.read_text("utf-8").splitlines())
    edges = [(int(words[1]), int(words[2])) for words in lines if words[:1] == ["e"]]
    return len(set(colour.values())) <= colours and all(
        a == b or colour[a] != colour[b] for a, b in edges
    )


def cell(run: Run, is_right: bool) -> str:
    if not run.decided:
        return "undecided"
    return f"{run.seconds:.3f}" if is_right else "WRONG"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="only graphs whose name has this")
    parser.add_argument("--time", type=float, default=60, help="seconds for each run")
    arguments = parser.parse_args()
    graphs = [
        known for known in read_table(FOLDER / "chromatic.tsv") if arguments.filter in known["file"]
    ]

    rows, coloured, proved = [], 0, 0
    for known in graphs:
        path, colours = FOLDER / known["file"], int(known["colours"])
        enough, too_few = (
            csp(path, "--colours", k, "--time", arguments.time) for k in (colours, colours - 1)
        )
        is_coloured = enough.answer == "SATISFIABLE" and is_colouring(path, enough, colours)
        is_proved = too_few.answer == "UNSATISFIABLE"
        coloured, proved = coloured + is_coloured, proved + is_proved
        rows.append([path.stem, str(colours), cell(enough, is_coloured), cell(too_few, is_proved)])
    print_table(["Graph", "Colours", "Coloured, s", "One fewer refuted, s"], rows)
    print(
        f"Of {len(graphs)} graphs, {coloured} are coloured "
        f"and {proved} are refuted with one colour fewer."
    )
    return 1 if any("WRONG" in row for row in rows) else 0


if __name__ == "__main__":
    sys.exit(main())
