from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Ticks: TypeAlias = NDArray[np.int64]
_Parts: TypeAlias = tuple[_Ticks, str, list[str], list[str], int, bool]

version: str

def read(path: bytes, instance: str, layout: str | None, ignore_extras: bool, /) -> tuple[_Parts, list[str]]: ...
def check_size(jobs: int, machines: int, /) -> None: ...
def algorithms() -> dict[str, str]: ...

class Instance:
    def __init__(
        self, ticks: _Ticks, name: str, jobs: list[str], machines: list[str], decimals: int, clock: bool, /
    ) -> None: ...
    def parts(self) -> _Parts: ...
    def completion_times(self, order: Sequence[int], /) -> _Ticks: ...
    def gantt(self, order: Sequence[int], /) -> str: ...

class Run:
    def __init__(
        self,
        instance: Instance,
        algorithm: str,
        objective: str | None,
        time: str | None,
        iterations: int | None,
        target: str | None,
        seed: str,
        device: str,
        threads: int,
        memory: str | None,
        parameters: dict[str, str],
        initial: Sequence[int] | None,
    ) -> None: ...
    def solve(
        self, on_improvement: Callable[[dict[str, Any]], None] | None, /
    ) -> tuple[dict[str, Any], list[str], str | None]: ...
    def cancel(self) -> None: ...

class Evaluator:
    def __init__(self, instance: Instance, objective: str, device: str, threads: int, /) -> None: ...
    def device(self) -> str: ...
    def evaluate(self, orders: _Ticks, /) -> _Ticks: ...
