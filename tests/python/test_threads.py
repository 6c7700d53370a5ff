import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = [Path(os.environ["PFSP_BUILD"], "pfsp-gpu"), "--version"]
MODULE = [sys.executable, "-c", "import os; before = dict(os.environ); import pfsp; assert os.environ == before"]


@pytest.mark.parametrize("command", [PROGRAM, MODULE], ids=["program", "module"])
@pytest.mark.parametrize(
    ("settings", "spins"), [({}, 1000), ({"GOMP_SPINCOUNT": "77"}, 77), ({"OMP_WAIT_POLICY": "passive"}, 0)]
)
def test_waiting_threads_spin_briefly_unless_the_user_says_otherwise(command, settings, spins):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("OMP_", "GOMP_"))}
    environment |= {"OMP_DISPLAY_ENV": "verbose", **settings}
    shown = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stderr
    if "KMP_BLOCKTIME" in shown:
        pytest.skip("this build uses LLVM's OpenMP")
    assert re.findall(r"GOMP_SPINCOUNT = '(\d+)'", shown)[0] == str(spins)
