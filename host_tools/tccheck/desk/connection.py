"""Keeps hold of the checker: finds it when it is plugged in, sets its clock, copies its records."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from tccheck import ports
from tccheck.archive import Archive
from tccheck.client import Checker, Gap, Reading
from tccheck.client.stream import Cursor
from tccheck.errors import DeviceError, InputError
from tccheck.inspection.certificates import SLOTS

_LOOK_EVERY_S = 0.5
# A Pico with another program is restarted by our greeting, so one that fails is tried ever later.
_LONGEST_RETRY_S = 60.0


class SharedChecker(Checker):
    """Threads take turns, one message each. So a log goes on while the records are copied."""

    def __init__(self, port: str) -> None:
        self.port, self.is_lost = port, False
        # Taking the turnstile first keeps the log's thread from taking every turn.
        self._lock, self._turnstile = threading.Lock(), threading.Lock()
        super().__init__(port)

    def write(self, command: str) -> None:
        with self._turn():
            super().write(command)

    def query(self, command: str, wait_s: float = 4.0) -> str:
        with self._turn():
            return super().query(command, wait_s)

    def _fetch(self, cursor: Cursor) -> Iterator[Reading | Gap]:
        with self._turn():
            return iter(list(super()._fetch(cursor)))

    def close(self) -> None:
        """One user has finished. The port stays open for the others."""

    def disconnect(self) -> None:
        with self._lock, suppress(OSError):
            self.is_lost = True
            super().close()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with self._turnstile:
            self._lock.acquire()
        try:
            if self.is_lost:
                raise DeviceError("the checker is not connected")
            yield
        except DeviceError:
            self.is_lost = True
            raise
        finally:
            self._lock.release()


class Connection:
    """`port` is the only place to look, or None to look at every Pico."""

    def __init__(self, port: str | None, archives: Path, on_copied: Callable[[], object]) -> None:
        self.trouble = ""  # why a board that is there cannot be used
        self.boards: list[ports.BoardPort] = []
        self.certificates: dict[int, dict[str, Any]] = {}  # of the last checker, by slot
        self.progress: tuple[int, int] | None = None  # of the copy under way, in bytes
        self.copied_at: datetime | None = None
        self.copy_error = ""
        self.copy_warnings: list[str] = []
        self._port, self._archives, self._on_copied = port, archives, on_copied
        self._checker: SharedChecker | None = None
        self._chosen: str | None = None
        self._retry_at_s, self._retry_s = 0.0, _LOOK_EVERY_S
        self._task = threading.RLock()  # held through anything that takes several messages
        self._wake, self._stopping = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._watch, name="connection", daemon=True)
        self._thread.start()

    @property
    def checker(self) -> SharedChecker | None:
        checker = self._checker
        return None if checker is None or checker.is_lost else checker

    def expect(self, serial: str) -> SharedChecker:
        """What was meant for one checker never reaches another that has taken its place."""
        checker = self.checker
        if checker is None:
            raise DeviceError("the checker is not connected")
        if checker.identity.serial != serial:
            raise DeviceError("another checker is connected now")
        return checker

    @contextmanager
    def using(self, serial: str) -> Iterator[SharedChecker]:
        with self._task:
            yield self.expect(serial)

    def not_copying(self) -> AbstractContextManager[object]:
        return self._task

    def archive(self, serial: str, warn: Callable[[str], None] = lambda _: None) -> Archive:
        """A folder that `tccheck pull` filled, and the user moved here, is carried on."""
        held = (Archive(folder, warn) for folder in sorted(self._archives.iterdir()))
        plain = "".join(each for each in serial if each.isascii() and each.isalnum())[:32]
        new = Archive(self._archives / (plain or "checker"), warn)
        return next((each for each in held if each.serial == serial), new)

    def read_certificates(self, checker: Checker) -> None:
        self.certificates = {slot: held for slot in SLOTS if (held := checker.certificate(slot))}

    def choose(self, device: str | None) -> None:
        """Use this board, of several; or with None, only try again at once."""
        self._chosen, self._retry_at_s = device or self._chosen, 0.0
        self._wake.set()

    def copy_soon(self) -> None:
        self.progress = self.progress or (0, 0)
        self._wake.set()

    def copy_now(self) -> None:
        """For a decision that must not miss the checker's newest record."""
        with self._task:
            self.progress = 0, 0
            self._copy()
            if self.copy_error:
                raise DeviceError(self.copy_error)

    def close(self) -> None:
        self._stopping.set()
        self._wake.set()
        if self._checker:
            self._checker.disconnect()  # which ends a copy; the next one goes on from there
        self._thread.join()
        if self._checker:
            self._checker.disconnect()

    def _watch(self) -> None:
        while not self._stopping.is_set():
            self._wake.clear()
            try:
                with self._task:
                    self._look()
                    if self.progress:
                        self._copy()
            except Exception as error:  # without this thread, no checker would be found again
                self.trouble = self.copy_error = f"{type(error).__name__}: {error}"
            self._wake.wait(_LOOK_EVERY_S)

    def _look(self) -> None:
        boards = [] if self._port else ports.find_boards()
        if boards != self.boards:
            self.boards, self.trouble = boards, ""
            self._retry_at_s, self._retry_s = 0.0, _LOOK_EVERY_S
        devices = [self._port] if self._port else [board.device for board in boards]
        if self._chosen in devices:
            devices = [self._chosen]
        if checker := self._checker:
            with suppress(DeviceError, InputError):
                checker.query("*IDN?")
            if checker.port in devices and not checker.is_lost:
                return
            checker.disconnect()
            self._checker = None
        if devices and time.monotonic() >= self._retry_at_s and not any(map(self._open, devices)):
            self._retry_at_s = time.monotonic() + self._retry_s
            self._retry_s = (
                self._retry_s if self._port else min(2 * self._retry_s, _LONGEST_RETRY_S)
            )

    def _open(self, device: str) -> bool:
        checker = None
        try:
            checker = SharedChecker(device)
            if checker.status()["time"] is None:
                checker.set_clock()
            self.read_certificates(checker)
        except (DeviceError, InputError) as error:
            if checker:
                checker.disconnect()
            self.trouble = str(error)
            return False
        self.trouble, self._retry_s, self.copied_at, self.progress = "", _LOOK_EVERY_S, None, (0, 0)
        self._checker = checker
        return True

    def _copy(self) -> None:
        def advance(done: int, total: int) -> None:
            self.progress = done, total

        warnings: list[str] = []
        try:
            if checker := self.checker:
                self.archive(checker.identity.serial, warnings.append).pull(checker, advance)
                self.copied_at, self.copy_error = datetime.now(), ""
                self._on_copied()
        except (DeviceError, ValueError, OSError) as error:
            self.copy_error = str(error)
        finally:
            self.copy_warnings, self.progress = warnings, None
