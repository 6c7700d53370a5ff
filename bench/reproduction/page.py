"""Puts docs/reproduction.md together."""

import textwrap

from reproduction.runs import Results
from reproduction.sections import SECTIONS

INTRODUCTION = """\
# Reproduction of the papers' results

Each section sets a paper's figures beside those of our version of its method, which [algorithms.md](algorithms.md)
describes. Every run uses one thread of the CPU back end. The papers' times come from their authors' machines.

`bench/reproduce.py` writes this page, so change the script and not the page. It saves each run in
`bench/reproduction/results/`, and makes only the runs that are missing there.

    bench/reproduce.py --plan              # how long each section would take
    bench/reproduce.py --reeves DIR        # all sections; DIR holds OR-Library's rec01.txt to rec41.txt
    bench/reproduce.py cga --per-class 3   # one section, on the first three instances of each size
    bench/reproduce.py --page-only         # rewrite this page from the saved runs

`--time-factor` scales the time limits, and `--fresh` discards a section's saved runs.
"""


def render_page(results: dict[str, Results]) -> str:
    blocks = []
    for name, section in SECTIONS.items():
        blocks += [f"## {section.title}", section.protocol]
        if results[name].outcomes:
            blocks += section.report(results[name].outcomes)
            blocks += [f"Measured with {setting}." for setting in results[name].settings]
        else:
            blocks.append(f"No runs are saved. `bench/reproduce.py {name}` makes them.")
    wrapped = [
        block if block.startswith("|") else textwrap.fill(block, 120, break_on_hyphens=False) for block in blocks
    ]
    return INTRODUCTION + "".join(f"\n{block}\n" for block in wrapped)
