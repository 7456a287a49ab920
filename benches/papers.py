"""Reruns the experiments of the five papers, and prints each published figure beside ours."""

import argparse
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, mean

import puzzles
from common import SHARED, print_table
from engine import Run, csp

XCSP = SHARED / "data" / "xcsp3"
DIMACS = SHARED / "data" / "dimacs"
# MAC as the papers have it, without what Horarium adds by default.
BARE = ["--search", "mac", "--no-memory", "--no-structure"]
STEADY = [*BARE, "--no-restarts"]

GIVING_UP = {4: 392, 8: 1062, 16: 2439, 32: 5098, 64: 10399, 256: 42350, 1024: 169837, 4096: 679807}
QUEENS_SECONDS = {100_000: 0.07, 500_000: 0.81, 1_000_000: 1.78, 2_000_000: 3.82, 3_000_000: 8.86}
# For each propagator and revision order, the checks on the sparse class and on the dense one.
AC_CHECKS = {
    ("ac3", "arc"): (2_449_084, 5_454_546),
    ("ac3", "var"): (3_885_849, 6_139_919),
    ("ac3", "rev"): (1_940_496, 4_122_512),
    ("ac3d", "arc"): (1_888_750, 3_609_732),
    ("ac3d", "rev"): (1_728_286, 3_393_907),
    ("ac3dl", "rev"): (1_762_433, 3_760_588),
    ("ac3dl", "rev2"): (1_749_674, 3_647_776),
    ("ac3ds", "rev"): (1_557_343, 3_227_043),
    ("ac3ds", "rev2"): (1_544_129, 3_109_337),
}
MAXRPC = ["lmaxrpc-rm", "maxrpc-rm", "maxrpc-sim", "maxrpc-simr", "maxrpc-bit", "ac-bit"]


@dataclass(frozen=True)
class Effort:
    """The time limit of one run, and the most seeds for one row."""

    seconds: float
    most_seeds: int

    def run(self, *arguments: object) -> Run:
        return csp(*arguments, "--time", self.seconds)

    def seeds(self, count: int, family: str, *flags: object) -> list[Run]:
        seeds = range(1, 1 + min(count, self.most_seeds))
        return [self.run("--generate", family, "--seed", seed, *flags) for seed in seeds]


def average(runs: Sequence[Run], counter: str) -> float:
    return mean(run.counters[counter] for run in runs)


def cpu(runs: Sequence[Run]) -> float:
    return sum(run.cpu for run in runs)


def cpu_cell(runs: Sequence[Run]) -> str:
    return ("" if all(run.decided for run in runs) else "> ") + f"{cpu(runs):.2f}"


def giving_up(effort: Effort) -> None:
    rows = []
    for n, published in GIVING_UP.items():
        runs = effort.seeds(
            10 if n < 1000 else 1, f"queens:{n},{n - 1}", "--search", "nrs-published"
        )
        steps = average(runs, "nrs-steps")
        cut = any(run.seconds >= effort.seconds for run in runs)
        rows.append(
            [
                n,
                f"{published:,}",
                f"{steps:,.0f}",
                "out of time" if cut else f"{steps / published - 1:+.1%}",
            ]
        )
    print_table(["N", "Published steps", "Ours", "Difference"], rows)


def queens(effort: Effort) -> None:
    rows = []
    for n, published in QUEENS_SECONDS.items():
        runs = [
            effort.seeds(1, f"queens:{n}", "--search", search)
            for search in ("nrs-published", "nrs")
        ]
        rows.append([f"{n:,}", published, *map(cpu_cell, runs)])
    print_table(["Queens", "Published, s", "Ours as published, s", "Damped, s"], rows)


def maps(effort: Effort) -> None:
    def solved(runs: Sequence[Run]) -> str:
        return f"{sum(run.decided for run in runs)} of {len(runs)}"

    rows = []
    for n in (19, 25, 41, 99, 499, 1499):
        count = 10 if n < 99 else 3 if n < 1499 else 1
        # At least seven times the work that the damped search needs.
        flags = ["--steps", max(n**3 // 4, 10**8), "--search"]
        published, damped = (
            effort.seeds(count, f"map:{n}", *flags, search) for search in ("nrs-published", "nrs")
        )
        rows.append([n, solved(published), solved(damped), f"{cpu(damped) / len(damped):.3f}"])
    print_table(
        ["Map-N", "Seeds solved as published", "Seeds solved damped", "Damped, s each"], rows
    )


def arc_consistency(effort: Effort) -> None:
    for column, sizes in enumerate(["150,50,500,2296", "50,50,1225,2188"]):
        rows, base = [], 0.0
        for (propagator, order), published in AC_CHECKS.items():
            flags = [
                "--propagate",
                "--no-structure",
                "--propagator",
                propagator,
                "--revision-order",
                order,
            ]
            runs = effort.seeds(50, f"model-b:{sizes}", *flags)
            checks = average(runs, "checks")
            base = base or checks
            ratios = [published[column] / AC_CHECKS["ac3", "arc"][column], checks / base]
            queue = [f"{average(runs, counter):,.0f}" for counter in ("selections", "updates")]
            figures = [
                f"{published[column]:,}",
                f"{checks:,.0f}",
                *(f"{ratio:.2f}" for ratio in ratios),
            ]
            rows.append([f"{propagator}, {order}", *figures, *queue])
        header = [
            f"⟨{sizes}⟩",
            "Published checks",
            "Ours",
            "Published ratio",
            "Ours",
            "Selections",
            "Updates",
        ]
        print_table(header, rows)


def maintained(effort: Effort) -> None:
    rows = []
    for propagator, order in [*AC_CHECKS, ("ac-bit", "var")]:
        flags = [
            *STEADY,
            "--variable-order",
            "dom/deg",
            "--propagator",
            propagator,
            "--revision-order",
            order,
        ]
        runs = effort.seeds(5, "model-b:25,25,120,310", *flags)
        counts = [f"{average(runs, counter):,.0f}" for counter in ("nodes", "checks")]
        rows.append(
            [
                propagator if propagator == "ac-bit" else f"{propagator}, {order}",
                *counts,
                cpu_cell(runs),
            ]
        )
    print_table(["MAC on ⟨25,25,120,310⟩", "Nodes", "Checks", "Seconds"], rows)


def tabular_reduction(effort: Effort) -> None:
    problems = {
        "BIBD 7-14-6-3-2": puzzles.design(7, 14, 6, 3, 2),
        "BIBD 10-15-6-4-2": puzzles.design(10, 15, 6, 4, 2),
        "Magic square 4": puzzles.magic_square(4),
        "Magic square 5": puzzles.magic_square(5),
        "Costas array 13": puzzles.costas_array(13),
        "Knapsack 1-03": (XCSP / "MultiKnapsack-1-03.xml").read_text("utf-8"),
        "Binary ⟨30,15,200,80⟩": puzzles.binary_as_predicates(30, 15, 200, 80),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.xml"
        for name, text in problems.items():
            path.write_text(text, "utf-8")
            flags = [*STEADY, "--variable-order", "dom/deg", "--non-binary"]
            runs = [
                effort.run(path, *flags, propagator) for propagator in ("gac3rm", "gtr", "gtr2")
            ]
            baseline, ours = (run.counters["checks"] for run in runs[:2])
            ratio = f"{ours / baseline:.2f}" if all(run.decided for run in runs) else "out of time"
            rows.append(
                [name, f"{baseline:,}", f"{ours:,}", ratio, *(cpu_cell([run]) for run in runs)]
            )
    print_table(
        ["Problem", "GAC3rm checks", "GTR checks", "Ratio", "GAC3rm, s", "GTR, s", "GTR2, s"], rows
    )


def classes(effort: Effort, *flags: object) -> dict[str, list[Run]]:
    def files(*patterns: str) -> list[Run]:
        return [
            effort.run(path, *BARE, *flags)
            for pattern in patterns
            for path in sorted(XCSP.glob(pattern))
        ]

    graphs = [("myciel4", 4), ("queen6_6", 7), ("DSJC125.1", 5), ("le450_5a", 5)]
    return {
        "RLFAP": files("rlfap-*", "Rlfap-scen-11-f12*"),
        "bqwh": files("bqwh-*"),
        "frb and random": files("frb-*", "rand-*"),
        "Colouring": [
            effort.run(DIMACS / f"{name}.col", "--colours", k, *BARE, *flags) for name, k in graphs
        ],
        "Quasigroups": effort.seeds(5, "qwh:20,170", *BARE, *flags)
        + effort.seeds(5, "qcp:15,95", *BARE, *flags),
        "Queens-knights": effort.seeds(3, "queens-knights:12,5", *BARE, *flags),
    }


def print_classes(columns: dict[str, dict[str, list[Run]]]) -> None:
    def cell(runs: Sequence[Run]) -> str:
        return f"{cpu_cell(runs)} ({sum(run.counters['nodes'] for run in runs):,})"

    first = next(iter(columns.values()))
    rows = [[name, *(cell(column[name]) for column in columns.values())] for name in first]
    speeds = (
        geometric_mean(cpu(first[name]) / cpu(column[name]) for name in first)
        for column in columns.values()
    )
    rows.append(["Speed, geometric mean", *(f"{speed:.2f}" for speed in speeds)])
    print_table(["Seconds (nodes)", *columns], rows)


def maxrpc(effort: Effort) -> None:
    print_classes(
        {
            name: classes(effort, "--variable-order", "dom/wdeg", "--propagator", name)
            for name in MAXRPC
        }
    )


def activity(effort: Effort) -> None:
    flags = ["--steps", 200_000_000, "--propagator", "maxrpc-simr", "--variable-order"]
    orders = ["dom/wdeg", "dom/ddeg", "abs", "adw"]
    print_classes({name: classes(effort, *flags, name) for name in orders})


def neighbourhoods(effort: Effort) -> None:
    leaders = ["dom/ddeg", "h1-dd-mul", "h1-dd-add"]
    everyone = [*leaders, "h2-dd-mul", "h1-dom-add", "h1-dom-mul", "bz3", "dom+futdeg", "dom"]
    rows = []
    for n, orders in [(100, everyone), (170, leaders), (230, leaders[:2])]:
        family = f"model-b:{n},10,{n * 5 // 2},55"
        results = {
            order: effort.seeds(10, family, *STEADY, "--variable-order", order) for order in orders
        }
        for order, runs in results.items():
            speed = cpu(results["dom/ddeg"]) / cpu(runs)
            rows.append(
                [n, order, f"{average(runs, 'nodes'):,.0f}", cpu_cell(runs), f"{speed:.2f}"]
            )
    print_table(["N", "Order", "Mean nodes", "Seconds in all", "Speed against DD"], rows)


EXPERIMENTS: dict[str, Callable[[Effort], None]] = {
    "nrs-giving-up": giving_up,
    "nrs-queens": queens,
    "nrs-map": maps,
    "ac-alone": arc_consistency,
    "ac-maintained": maintained,
    "gtr": tabular_reduction,
    "maxrpc": maxrpc,
    "adw": activity,
    "neighbourhoods": neighbourhoods,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "filter",
        nargs="?",
        default="",
        help=f"only those of {', '.join(EXPERIMENTS)} that have this",
    )
    parser.add_argument("--time", type=float, default=60, help="seconds for each run")
    parser.add_argument("--seeds", type=int, default=50, help="the most seeds for one row")
    arguments = parser.parse_args()
    for name, experiment in EXPERIMENTS.items():
        if arguments.filter in name:
            print(f"## {name}\n", flush=True)
            experiment(Effort(arguments.time, arguments.seeds))


if __name__ == "__main__":
    main()
