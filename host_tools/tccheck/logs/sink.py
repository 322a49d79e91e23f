"""A log file that ends in a whole row, however the program ends."""

import os
import time
from pathlib import Path

from tccheck.errors import InputError

_SYNC_EVERY_S = 5.0


class LogFile:
    """Each row is one unbuffered write, so a kill cannot split it. A full disk can: then it is
    taken back."""

    def __init__(self, path: Path, replace: bool) -> None:
        self._path = path
        self._file = path.open("wb" if replace else "xb", buffering=0)
        self._whole_bytes = 0
        self._synced_s = time.monotonic()

    def write(self, line: str) -> None:
        data = rest = line.encode()
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
            if time.monotonic() - self._synced_s > _SYNC_EVERY_S:
                os.fsync(self._file.fileno())
                self._synced_s = time.monotonic()
        except OSError as error:
            self._file.truncate(self._whole_bytes)
            raise InputError(f"{self._path}: {error.strerror}; the rows so far are whole") from None
        self._whole_bytes += len(data)

    def close(self) -> None:
        self._file.close()
