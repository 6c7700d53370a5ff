"""The outcome of a search."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._instance import Instance, Objective

if TYPE_CHECKING:
    import pandas


class Improvement(NamedTuple):
    seconds: float
    value: float


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best order found, and how the run went. Jobs count from 0, and values are in the unit of the times."""

    instance: Instance
    order: NDArray[np.int64]
    objective: Objective
    value: float
    makespan: float
    flowtime: float
    lower_bound: float
    best_known: float | None
    optimal: bool
    stop_reason: Literal["time", "iterations", "target", "optimal", "finished", "interrupted"]
    history: list[Improvement]
    algorithm: str
    parameters: dict[str, int | float | str]
    seed: int
    device: str
    threads: int
    seconds: float
    seconds_to_best: float
    iterations: int
    evaluations: int
    notices: list[str]

    @property
    def schedule(self) -> NDArray[np.void]:
        """A record for each operation, in the order's sequence: position, job, machine, start, end and duration."""
        instance = self.instance
        ends = instance._core.completion_times(self.order.tolist()).ravel()
        durations = instance._ticks[self.order].ravel()
        positions, machines = np.divmod(np.arange(ends.size), instance.machines)
        columns = {
            "position": positions,
            "job": self.order[positions],
            "machine": machines,
            "start": instance._in_unit(ends - durations),
            "end": instance._in_unit(ends),
            "duration": instance._in_unit(durations),
        }
        records = np.empty(ends.size, dtype=[(name, column.dtype) for name, column in columns.items()])
        for name, column in columns.items():
            records[name] = column
        return records

    def to_frame(self) -> pandas.DataFrame:
        """The schedule as a pandas frame, with the names of jobs and machines beside their indices."""
        import pandas

        frame = pandas.DataFrame(self.schedule)
        frame["job_name"] = np.array(self.instance.job_names)[frame["job"]]
        frame["machine_name"] = np.array(self.instance.machine_names)[frame["machine"]]
        return frame

    def gantt(self) -> str:
        """The Gantt chart as SVG text."""
        return self.instance._core.gantt(self.order.tolist())

    def _repr_svg_(self) -> str:
        return self.gantt()

    def __repr__(self) -> str:
        quality = "optimal" if self.optimal else f"lower bound {self.lower_bound}"
        order = np.array2string(self.order, threshold=20, max_line_width=200)
        return f"<pfsp.Result {self.objective} {self.value} ({quality}), order {order}>"


def make_result(instance: Instance, fields: dict[str, Any], notices: list[str]) -> Result:
    for name in ("value", "makespan", "flowtime", "lower_bound", "best_known"):
        if fields[name] is not None:
            fields[name] = instance._in_unit(fields[name])
    fields["order"] = np.array(fields["order"], dtype=np.int64)
    fields["history"] = [Improvement(seconds, instance._in_unit(ticks)) for seconds, ticks in fields["history"]]
    return Result(instance=instance, notices=notices, **fields)
