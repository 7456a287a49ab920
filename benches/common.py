"""What the benchmarks share: where things are, a timed run of the release binary, and Markdown
tables."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("HORARIUM_SHARED", ROOT.parent / "shared"))
FET_EXAMPLES = Path(os.environ.get("FET_EXAMPLES", "/usr/share/doc/fet-data/examples"))
BINARY = Path(os.environ.get("HORARIUM_BINARY", ROOT / "target" / "release" / "horarium"))


@dataclass(frozen=True)
class Run:
    """The wall time of a whole `horarium solve` process, and its result.json."""

    seconds: float
    result: dict[str, Any]


def solve(path: Path, *flags: str) -> Run:
    """Solves into a folder that is thrown away. Refused input has the status `refused`."""
    with tempfile.TemporaryDirectory() as folder:
        return solve_into(folder, path, *flags)


def solve_into(folder: str, path: Path, *flags: str) -> Run:
    command = [str(BINARY), "solve", str(path), "-o", folder, "--formats", "json", *flags]
    start = time.perf_counter()
    process = subprocess.run(command, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if process.returncode == 2:
        return Run(seconds, {"status": "refused"})
    return Run(seconds, json.loads((Path(folder) / "result.json").read_text("utf-8")))


def tool(name: str) -> ModuleType:
    """One of the peers and judges in the shared folder's `tools`."""
    sys.path.insert(0, str(SHARED / "tools"))
    return import_module(name)


def read_table(path: Path) -> list[dict[str, str]]:
    """The rows of a tab-separated file of known answers."""
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def parser_of(doc: str | None) -> argparse.ArgumentParser:
    """For a script with parts to choose from, and files to filter."""
    parser = argparse.ArgumentParser(
        description=doc, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="all by default")
    parser.add_argument("--filter", default="", metavar="RE", help="only files whose name matches")
    return parser


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print()
