"""What the package raises and warns of."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """The base of this package's errors."""


class InputError(Error, ValueError):
    """A bad file, table, order, option or parameter."""


class DeviceError(Error, RuntimeError):
    """The requested device is missing or has failed. If it failed in mid-run, `result` is the best found until then."""

    result: Result | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `result` is the best found until then."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


class InputWarning(UserWarning):
    """Something in the input was assumed, rounded or left out."""
