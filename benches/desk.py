"""Times the desk's views and hints on a large university, at rest and while a search is running.

    python benches/desk.py [--workbook FILE] [--samples N] [--time SECONDS]

A view is timed in headless Chromium, from the click on a name until its week is drawn. Hints are
timed from the click on a meeting until every period shows its hint. It needs `npm ci` and a
release build.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Any

from common import BINARY, ROOT, SHARED, print_table

LIMITS_MS = {"view": 300, "hints": 100}


class Desk:
    def __init__(self, address: str) -> None:
        self.address = address
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(self, path: str, body: dict[str, Any] | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(
            f"{self.address}api/{path}", data, {"Content-Type": "application/json"}
        )
        with self.opener.open(request) as response:
            return json.load(response)

    def act(self, **action: Any) -> None:
        self.call(f"act?revision={self.call('state')['revision']}", action)

    def wait(self) -> None:
        while self.call("progress")["running"]:
            time.sleep(0.1)


def rows(desk: Desk, situation: str, samples: int) -> list[list[str]]:
    command = ["node", str(ROOT / "benches/desk-clicks.js"), desk.address, str(samples)]
    timings: dict[str, list[float]] = json.loads(
        subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    )
    return [
        [
            what,
            situation,
            str(len(times)),
            f"{statistics.median(times):.0f}",
            f"{max(times):.0f}",
            str(LIMITS_MS[what]),
        ]
        for what, times in timings.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--workbook", type=Path, default=SHARED / "data/workbooks/moscow.xlsx")
    parser.add_argument("--samples", type=int, default=10, help="names to open of each kind")
    parser.add_argument("--time", type=int, default=5, help="seconds for the first timetable")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        command = [
            str(BINARY),
            "serve",
            str(args.workbook),
            "--project",
            folder,
            "--port",
            "0",
            "--no-open",
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                desk = Desk(server.stdout.readline().split()[-1])
                desk.act(action="solve", seconds=args.time)
                desk.wait()
                table = rows(desk, "at rest", args.samples)
                desk.act(action="solve", seconds=600)
                table += rows(desk, "during a search", args.samples)
                assert desk.call("progress")["running"], "the search ended before the clicks did"
            finally:
                server.kill()
    print_table(["What", "When", "Clicks", "Median ms", "Slowest ms", "Limit ms"], table)


if __name__ == "__main__":
    main()
