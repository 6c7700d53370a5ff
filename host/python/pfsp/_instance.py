"""Processing times, with their names and unit."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError, InputWarning
from ._tables import MOST_DECIMALS, as_table

if TYPE_CHECKING:
    from ._core import _Parts

Objective: TypeAlias = Literal["makespan", "flowtime"]


class Instance:
    """The times of n jobs on m machines. It cannot be changed.

    `times` has a row for each job: an array, nested lists or a pandas frame, of numbers or of durations. A frame's
    index, or its first column if that holds text, names the jobs, and its columns name the machines.
    """

    def __init__(
        self,
        times: ArrayLike,
        *,
        name: str = "",
        job_names: Iterable[object] | None = None,
        machine_names: Iterable[object] | None = None,
    ) -> None:
        table = as_table(times)
        jobs = _names(table.jobs if job_names is None else job_names, table.numbers.shape[0], "job")
        machines = _names(table.machines if machine_names is None else machine_names, table.numbers.shape[1], "machine")
        exact = table.decimals()
        for decimals in range(MOST_DECIMALS if exact is None else exact, -1, -1):
            try:
                self.__setstate__((table.ticks(decimals), name, jobs, machines, decimals, table.clock))
                break
            except InputError:  # the schedule has too many ticks
                if decimals == 0:
                    raise
        if decimals != exact:
            warnings.warn(f"the times were rounded to {decimals} decimals", InputWarning, stacklevel=2)

    def __getstate__(self) -> _Parts:
        return self._core.parts()

    def __setstate__(self, parts: _Parts) -> None:
        self._core = _core.Instance(*parts)
        self._ticks, self._name, self._job_names, self._machine_names, self._decimals, _ = parts

    @property
    def name(self) -> str:
        return self._name

    @property
    def jobs(self) -> int:
        return len(self._job_names)

    @property
    def machines(self) -> int:
        return len(self._machine_names)

    @property
    def job_names(self) -> list[str]:
        """The user's names, or else the indices."""
        return list(self._job_names)

    @property
    def machine_names(self) -> list[str]:
        return list(self._machine_names)

    @property
    def times(self) -> NDArray[Any]:
        """A copy of the times, indexed by job and machine. Durations are in seconds."""
        return np.array(self._in_unit(self._ticks))

    def _in_unit(self, ticks: Any) -> Any:
        """Whole times give integers, and others floats."""
        return ticks / 10**self._decimals if self._decimals else ticks

    def __repr__(self) -> str:
        return f"<pfsp.Instance {self.name + ': ' if self.name else ''}{self.jobs} jobs x {self.machines} machines>"


Times: TypeAlias = Instance | str | os.PathLike[str] | ArrayLike


def read(
    path: str | os.PathLike[str],
    *,
    instance: str | int | None = None,
    layout: Literal["jobs-as-rows", "machines-as-rows"] | None = None,
    ignore_extras: bool = False,
) -> Instance:
    """Reads any file that the command line reads. "ta001" to "ta120" are built in.

    `instance` picks one of several instances or sheets, by its name or by its index from 0. `ignore_extras` reads
    the processing times although the file also has setup times or the like.
    """
    if instance is not None and not isinstance(instance, str):
        if instance < 0:
            raise InputError(f"the index of an instance starts at 0, so it cannot be {instance}")
        instance = str(instance + 1)
    parts, notices = _core.read(os.fsencode(os.path.expanduser(path)), instance or "", layout, ignore_extras)
    for notice in notices:
        warnings.warn(notice, InputWarning, stacklevel=2)
    ticks, name, jobs, machines, decimals, clock = parts
    jobs = _names(jobs or None, ticks.shape[0], "job")
    machines = _names(machines or None, ticks.shape[1], "machine")
    result = Instance.__new__(Instance)
    result.__setstate__((ticks, name, jobs, machines, decimals, clock))
    return result


def as_instance(times: Times) -> Instance:
    if isinstance(times, Instance):
        return times
    return read(times) if isinstance(times, str | os.PathLike) else Instance(times)


def _names(given: Iterable[object] | None, count: int, kind: str) -> list[str]:
    names = [str(name) for name in (range(count) if given is None else given)]
    if len(names) != count:
        raise InputError(f"there are {len(names)} {kind} names for {count} {kind}s")
    return names
