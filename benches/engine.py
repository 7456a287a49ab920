"""A run of `horarium csp`, for the benchmarks of the constraint engine."""

import re
import resource
import subprocess
import time
from dataclasses import dataclass

from common import BINARY


@dataclass(frozen=True)
class Run:
    """`seconds` is the wall time of the whole process, and `cpu` its processor time."""

    answer: str
    output: str
    counters: dict[str, int]
    seconds: float
    cpu: float

    @property
    def decided(self) -> bool:
        return self.answer != "UNKNOWN"

    def values(self) -> list[int]:
        return [
            int(word)
            for word in self.output.partition("<values>")[2].partition("</values>")[0].split()
        ]


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def csp(*arguments: object) -> Run:
    command = [str(BINARY), "csp", *map(str, arguments)]
    start, cpu = time.perf_counter(), children_cpu()
    process = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds, cpu = time.perf_counter() - start, children_cpu() - cpu
    if not process.stdout.startswith("s "):
        raise RuntimeError(f"{' '.join(command)}: {process.stderr}")
    counters = {
        name: int(count)
        for name, count in re.findall(r"^c (\S+) (\d+)$", process.stdout, re.MULTILINE)
    }
    return Run(process.stdout.split(maxsplit=2)[1], process.stdout, counters, seconds, cpu)
