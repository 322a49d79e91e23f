"""The process that runs the firmware, from one boot to the next reset or loss of power."""

import contextlib
import struct
import subprocess
import tempfile
import threading
from collections import deque
from pathlib import Path
from typing import IO, cast

from tccheck.errors import DeviceError
from tccheck.sim.guest import protocol

Event = tuple[int, int, int, bytes]  # kind, µs since boot, argument, data

_unpack_event = struct.Struct(protocol.EVENT).unpack
# In real time. A loop that touches neither clock nor bus takes no simulated time at all.
HANG_S = 10


class FirmwareError(DeviceError):
    """The firmware's process has died. The message holds its traceback."""


class FirmwareHungError(FirmwareError):
    pass


class Child:
    def __init__(self, command: list[str], folder: Path) -> None:
        self.events: deque[Event] = deque()  # heard, and not yet acted on; the last is a request
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,  # the terminal's Ctrl-C is not meant for the firmware
        )
        self._to_child = cast(IO[bytes], self._process.stdin)
        self._from_child = cast(IO[bytes], self._process.stdout)
        self._waited_s: int | None = None
        self._has_hung = False
        self._stopped = threading.Event()
        threading.Thread(target=self._watch_for_a_hang, daemon=True).start()

    def listen(self) -> None:
        """Let the child run, and collect its events up to the next request."""
        read, kind = self._from_child.read, 0
        self._waited_s = 0
        while kind < protocol.SYNC:
            header = read(protocol.EVENT_SIZE)
            if len(header) < protocol.EVENT_SIZE:
                raise self._cause_of_death()
            kind, at_us, argument, size = _unpack_event(header)
            if kind > protocol.RESTART:  # text: the unix port's tracebacks go to stdout
                raise self._cause_of_death(header + read())
            self.events.append((kind, at_us, argument, read(size) if size else b""))
        self._waited_s = None

    def answer(self, data: bytes) -> None:
        try:
            self._to_child.write(data)
            self._to_child.flush()
        except OSError:
            raise self._cause_of_death() from None

    def free_heap(self) -> int:
        if not self.events:
            self.listen()
        self.answer(bytes([protocol.REPORT_HEAP]).ljust(protocol.ANSWER_SIZE, b"\0"))
        self.listen()
        return self.events.pop()[2]

    def stop(self) -> None:
        self._stopped.set()
        self._process.kill()
        self._process.wait()
        for stream in (self._to_child, self._from_child, self._errors):
            with contextlib.suppress(OSError):  # a pipe with unsent data complains
                stream.close()

    def _watch_for_a_hang(self) -> None:
        while not self._stopped.wait(1):
            if (waited_s := self._waited_s) is not None:
                self._waited_s = waited_s + 1 if self._waited_s == waited_s else None
                if waited_s >= HANG_S:
                    self._has_hung = True
                    self._process.kill()

    def _cause_of_death(self, last_words: bytes = b"") -> FirmwareError:
        status = self._process.wait()
        if self._has_hung:
            return FirmwareHungError("the firmware hangs, and no watchdog is running")
        self._errors.seek(0)
        text = (last_words + self._errors.read()).decode(errors="replace").strip()
        return FirmwareError(f"the firmware died: {text or f'exit status {status}'}")
