"""Failures that a user can put right. The command prints each as one line."""


class InputError(ValueError):
    """A bad argument or file. The message says where, and what to do."""


class DeviceError(Exception):
    """The checker is missing, silent or faulty. The message says what to do."""


class CommandError(InputError):
    """The checker refused a command. `code` is its SCPI error number."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


class ReadingError(DeviceError):
    """A reading has a fault in place of a value. `status` names it, such as "open"."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(message)
        self.status = status
