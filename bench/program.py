"""How the scripts of this folder find pfsp-gpu and run it."""

import argparse
import json
import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


def add_program_option(parser: argparse.ArgumentParser, name: str = "pfsp-gpu") -> None:
    def existing(text: str) -> Path:
        if not Path(text).is_file():
            raise argparse.ArgumentTypeError(f"{text} does not exist; scripts/test builds it")
        return Path(text).resolve()

    parser.add_argument("--program", type=existing, default=str(ROOT / "build/release" / name), metavar="FILE")


def solve(*words: object, environment: Mapping[str, str] | None = None) -> dict[str, Any]:
    """The result of that command, with its peak `megabytes`. The system counts this script's own as the least."""
    command = [*map(str, words), "--json", "--quiet"]
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(command, stdout=output, env={**os.environ, **(environment or {})}) as process,
    ):
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"failed: {' '.join(command)}")
        output.seek(0)
        result: dict[str, Any] = json.load(output)
    return result | {"megabytes": usage.ru_maxrss / 1024}
