"""bench/records.py, on a copy of the files that it reads and writes."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROGRAM = Path(os.environ["PFSP_BUILD"], "pfsp-gpu")


@pytest.fixture
def copy(tmp_path):
    for name in ("bench/records.py", "bench/program.py", "data/best-known.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def hunt(copy, *instances, program=PROGRAM):
    options = ["--program", program, "--objective", "flowtime", "--time", "1ms"]
    return subprocess.run(
        [sys.executable, copy / "bench/records.py", *options, *instances], capture_output=True, text=True
    )


@pytest.mark.parametrize("name", ["mine.txt", "ta002.txt"])
def test_a_misnamed_instance_is_refused_before_any_search(copy, name):
    subprocess.run([PROGRAM, "generate", "--taillard", "1", "--output", copy / name], check=True)
    done = hunt(copy, "ta003", copy / name)
    assert (done.returncode, done.stdout) == (1, "")
    assert "give the file the name" in done.stderr


def test_a_better_order_is_kept_with_its_source(copy):
    record = json.loads((ROOT / "data/records/ta091-flowtime.json").read_text())
    solver = copy / "solver"
    solver.write_text(f'#!/bin/sh\nexec "{PROGRAM}" "$@" --initial "{ROOT}/data/records/ta091-flowtime.json"\n')
    solver.chmod(0o755)
    assert hunt(copy, "ta091", program=solver).returncode == 0
    (path,) = (copy / "data").rglob("*.json")
    kept = json.loads(path.read_text())
    assert path == copy / "data/records/ta091-flowtime.json"
    assert kept["value"] <= record["value"] and kept["best_known_source"] == record["best_known_source"]
