#!/usr/bin/env python3
"""Runs Google OR-Tools CP-SAT and pfsp-gpu on Taillard's instances at equal time, and prints a Markdown table.

It needs the package `ortools` from PyPI. The time to build CP-SAT's model, and to find its NEH start, is not counted.
"""

import argparse
import sys
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from program import ROOT, add_program_option, solve

Times = list[list[int]]  # by job, then by machine


def read_times(instance: str) -> Times:
    jobs, _machines, *numbers = map(int, (ROOT / f"data/taillard/{instance}.txt").read_text(encoding="utf-8").split())
    return [numbers[job::jobs] for job in range(jobs)]


def earliest_starts(times: Times, order: list[int]) -> Times:
    starts: Times = [[] for _ in times]
    free = [0] * len(times[0])
    for job in order:
        done = 0
        for machine, duration in enumerate(times[job]):
            starts[job].append(max(done, free[machine]))
            done = free[machine] = starts[job][machine] + duration
    return starts


def value_of(times: Times, order: list[int], objective: str) -> int:
    ends = [starts[-1] + row[-1] for starts, row in zip(earliest_starts(times, order), times, strict=True)]
    return max(ends) if objective == "makespan" else sum(ends)


class Model:
    """An interval for each operation, no overlap on a machine, and for each pair of jobs one literal that orders them
    on all machines."""

    def __init__(self, times: Times, objective: str) -> None:
        self.times = times
        self.model = model = cp_model.CpModel()
        jobs, machines = range(len(times)), range(len(times[0]))
        horizon = sum(map(max, times)) + sum(map(max, zip(*times, strict=True)))  # no order takes longer
        self.starts = [[model.new_int_var(0, horizon, "") for _ in machines] for _ in jobs]
        ends = [[self.starts[j][i] + times[j][i] for i in machines] for j in jobs]
        for j in jobs:
            for i in machines[1:]:
                model.add(self.starts[j][i] >= ends[j][i - 1])
        for i in machines:
            model.add_no_overlap([model.new_fixed_size_interval_var(self.starts[j][i], times[j][i], "") for j in jobs])
        self.before = {pair: model.new_bool_var("") for pair in combinations(jobs, 2)}
        for (j, k), before in self.before.items():
            for i in machines:
                model.add(ends[j][i] <= self.starts[k][i]).only_enforce_if(before)
                model.add(ends[k][i] <= self.starts[j][i]).only_enforce_if(~before)
        self.makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(self.makespan, [row[-1] for row in ends])
        model.minimize(self.makespan if objective == "makespan" else sum(row[-1] for row in ends))

    def hint(self, order: list[int]) -> None:
        """Gives every variable its value under `order`, which CP-SAT then takes as its first solution."""
        starts = earliest_starts(self.times, order)
        for variables, values in zip(self.starts, starts, strict=True):
            for variable, value in zip(variables, values, strict=True):
                self.model.add_hint(variable, value)
        for (j, k), before in self.before.items():
            self.model.add_hint(before, starts[j][0] < starts[k][0])
        self.model.add_hint(self.makespan, value_of(self.times, order, "makespan"))

    def solve(self, seconds: float, workers: int) -> list[int] | None:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = workers
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        return sorted(range(len(self.times)), key=lambda job: solver.value(self.starts[job][0]))


def run_program(arguments: argparse.Namespace, instance: str, *words: str) -> dict[str, Any]:
    result = solve(arguments.program, instance, "--objective", arguments.objective, "--device", "cpu", *words)
    result["order"] = [job - 1 for job in result["order"]]
    return result


def compare(arguments: argparse.Namespace, instance: str) -> list[str]:
    """A row of the table. Every order is evaluated again, which also removes needless idle time from CP-SAT's."""
    times = read_times(instance)
    neh = run_program(arguments, instance, "--algo", "neh")
    model = Model(times, arguments.objective)
    cold = model.solve(arguments.seconds, arguments.workers)
    model.hint(neh["order"])
    warm = model.solve(arguments.seconds, arguments.workers) or neh["order"]
    ours = run_program(arguments, instance, "--time", f"{arguments.seconds}s")["order"]
    gaps = [
        f"{100 * (value_of(times, order, arguments.objective) / neh['best_known'] - 1):.2f}" if order else "none found"
        for order in (neh["order"], cold, warm, ours)
    ]
    return [instance, f"{len(times)}x{len(times[0])}", arguments.objective, *gaps]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", metavar="INSTANCE", help="ta001 to ta120")
    parser.add_argument("--objective", choices=("makespan", "flowtime"), default="makespan")
    parser.add_argument("--seconds", type=float, default=30, help="for each run; default: 30")
    parser.add_argument("--workers", type=int, default=0, help="CP-SAT's threads; default: one for each core")
    add_program_option(parser)
    arguments = parser.parse_intermixed_args()
    for instance in arguments.instances:
        if not (ROOT / f"data/taillard/{instance}.txt").is_file():
            parser.error(f"{instance} is not one of ta001 to ta120")
    if not (0 < arguments.seconds < float("inf") and arguments.workers >= 0):
        parser.error("--seconds must be above 0, and --workers not below 0")
    print("| Instance | Size | Objective | NEH | CP-SAT | CP-SAT from NEH | pfsp-gpu |\n|---|---|---|--:|--:|--:|--:|")
    for instance in arguments.instances:
        print(f"| {' | '.join(compare(arguments, instance))} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
