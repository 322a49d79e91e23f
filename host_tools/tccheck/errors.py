"""Failures that a user can put right. The command prints each as one line."""


class InputError(ValueError):
    """A bad argument or file. The message says where, and what to do."""


class DeviceError(Exception):
    """The checker is missing, silent or faulty. The message says what to do."""
