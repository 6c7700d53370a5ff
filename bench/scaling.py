#!/usr/bin/env python3
"""Shows how pfsp-gpu scales with threads, and with instances of up to ten times the usual size, in Markdown tables.

Run it on an idle machine. With two cores it takes about five minutes.
"""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from program import add_program_option, solve

CPU = ("--device", "cpu")
# Each does the same work with any number of threads.
FIXED_WORK = (
    "ta091 --algo brkga-sk --param local-search=off --iterations 1500",
    "ta091 --algo brkga-sk --iterations 1000",
    "ta111 --algo beam --objective flowtime --param width=2048",
    "ta111 --algo beam --objective makespan --param width=2048",
    "ta081 --algo ig --param walkers=8 --iterations 250",
    "ta031 --algo aga --iterations 25",
    "ta041 --algo dga --iterations 8",
)
SIZES = ((500, 20), (1000, 20), (2000, 20), (5000, 20), (800, 60), (8000, 60))
CONSTRUCTIONS = {"makespan": "neh", "flowtime": "ff"}


def show(cells: Iterable[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def start_table(*headings: str) -> None:
    show(headings)
    print("|---" + "|--:" * (len(headings) - 1) + "|")


def show_threads(program: Path, repetitions: int) -> None:
    cores = len(os.sched_getaffinity(0))
    counts = sorted({cores, *(2**power for power in range(cores.bit_length()))})
    print(f"The quickest of {repetitions} runs, which take turns\n")
    start_table("Arguments", "1 thread, s", *(f"Speed-up with {count}" for count in counts[1:]))
    for work in FIXED_WORK:
        words = (program, *work.split(), *CPU)
        rounds = [[solve(*words, "--threads", count) for count in counts] for _ in range(repetitions)]
        if len({tuple(run["order"]) for runs in rounds for run in runs}) > 1:
            raise SystemExit(f"{work}: the order depends on the threads")
        alone, *shared = (min(run["seconds"] for run in runs) for runs in zip(*rounds, strict=True))
        show([f"`{work}`", f"{alone:.2f}", *(f"{alone / seconds:.2f}" for seconds in shared)])


def show_growth(program: Path, time: str) -> None:
    print(f"\nThe default solver on all cores with --time {time}\n")
    start_table("Size", "Objective", "Construction, s", "% below it", "% above the bound", "Ended at, s", "Peak, MB")
    with tempfile.TemporaryDirectory() as folder:
        for jobs, machines in SIZES:
            file = Path(folder) / f"{jobs}x{machines}.txt"
            subprocess.check_call([program, "generate", f"--jobs={jobs}", f"--machines={machines}", "--output", file])
            for objective, construction in CONSTRUCTIONS.items():
                built = solve(program, file, *CPU, "--objective", objective, "--algo", construction, "--time", "1h")
                run = solve(program, file, *CPU, "--objective", objective, "--time", time)
                gain, gap = 1 - run["value"] / built["value"], run["value"] / run["lower_bound"] - 1
                figures = (built["seconds"], 100 * gain, 100 * gap, run["seconds"])
                show([file.stem, objective, *(f"{figure:.2f}" for figure in figures), round(run["megabytes"])])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser)
    parser.add_argument("--only", choices=("threads", "growth"), help="one of the two tables")
    parser.add_argument("--repetitions", type=int, default=4, help="of each run for the threads; default: 4")
    parser.add_argument("--time", default="10s", help="of each run for the growth; default: 10s")
    arguments = parser.parse_args()
    if arguments.repetitions < 1:
        parser.error("--repetitions must be at least 1")
    if arguments.only != "growth":
        show_threads(arguments.program, arguments.repetitions)
    if arguments.only != "threads":
        show_growth(arguments.program, arguments.time)


if __name__ == "__main__":
    main()
