"""Host tools for the tccheck thermocouple checker.

The names below are the public Python interface. The submodules are internal to the command,
apart from `tccheck.sim`.
"""

from typing import TYPE_CHECKING

from tccheck.errors import CommandError, DeviceError, InputError, ReadingError

if TYPE_CHECKING:
    from tccheck.client import Checker, Gap, Identity, Reading, SpotResult

__all__ = (
    "Checker",
    "CommandError",
    "DeviceError",
    "Gap",
    "Identity",
    "InputError",
    "Reading",
    "ReadingError",
    "SpotResult",
)


def __getattr__(name: str) -> object:
    # Late, so that a command which needs no serial port does not wait for pySerial.
    if name in __all__:
        from tccheck import client

        return getattr(client, name)
    raise AttributeError(f"module 'tccheck' has no attribute {name!r}")
