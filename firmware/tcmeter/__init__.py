"""The instrument: drivers, sampling, procedures, storage, screens and SCPI.

Everything that goes on for a while is a task: a generator that yields how many milliseconds it
can wait, or None to be asked again whenever another task has run. `meter` runs them in turn.
These modules are internal to the firmware; scripts use SCPI.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    Task = Generator[int | None, None, None]


class RefusedError(Exception):
    """A request that cannot be met just now. The message is for the user."""
