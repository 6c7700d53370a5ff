#!/usr/bin/env python3
"""Shows what more ranks of pfsp-gpu-mpi gain over one rank at equal time, with one thread each.

It runs on this machine, which needs a free core for each rank. The defaults take about two minutes. Arguments
after -- go to the solver.
"""

import argparse
import statistics
from pathlib import Path

from program import ROOT, add_program_option, solve

INSTANCES = ["ta051", "ta052", "ta053", "ta081", "ta082", "ta083", "ta101", "ta102", "ta103"]


def gap(program: Path, ranks: int, arguments: list[str]) -> float:
    """Per cent above the best known value."""
    lines = (ROOT / "scripts/mpi-loopback.env").read_text().splitlines()
    loopback = dict(line.split("=", 1) for line in lines if not line.startswith("#"))
    result = solve("mpirun", "-n", ranks, program, "--threads", 1, *arguments, environment=loopback)
    if result["best_known"] is None:
        raise SystemExit(f"{arguments[0]}: no best value is known to compare with")
    return float(100 * (result["value"] / result["best_known"] - 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_program_option(parser, "pfsp-gpu-mpi")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--time", default="3s")
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--instances", nargs="+", default=INSTANCES)
    parser.add_argument("solver_options", nargs="*")
    options = parser.parse_args()

    print(f"Per cent above the best known value after {options.time}, mean of {options.seeds} seeds\n")
    print(f"| Instance | 1 rank | {options.ranks} ranks |\n|---|---|---|")
    pairs: list[tuple[float, float]] = []

    def show(name: str, rows: list[tuple[float, float]]) -> None:
        one, several = (statistics.mean(column) for column in zip(*rows, strict=True))
        print(f"| {name} | {one:.3f} | {several:.3f} |", flush=True)

    for instance in options.instances:
        for seed in range(1, options.seeds + 1):
            arguments = [instance, "--time", options.time, "--seed", str(seed), *options.solver_options]
            pairs.append((gap(options.program, 1, arguments), gap(options.program, options.ranks, arguments)))
        show(instance, pairs[-options.seeds :])
    show("all", pairs)
    better, worse = sum(several < one for one, several in pairs), sum(several > one for one, several in pairs)
    print(f"\n{options.ranks} ranks were better in {better} of {len(pairs)} pairs of runs, and worse in {worse}.")


if __name__ == "__main__":
    main()
