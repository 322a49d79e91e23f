"""A board's files, reached through mpremote's raw REPL transport."""

import ast
import base64
import errno
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import serial
from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from tccheck.errors import DeviceError
from tccheck.flash.plan import Stored
from tccheck.ports import patience

_CHUNK_BYTES = 6144
_PROMPT_TIMEOUT_S = 1.5
_PROMPT_TRIES = 3
_REPLY_TIMEOUT_S = 10.0
_WATCHDOG_CTRL = {"RP2040": 0x40058000, "RP2350": 0x400D8000}
_CLEAR_ALIAS = 0x3000  # writing to a register at this offset clears the bits written
_WATCHDOG_ENABLE = 1 << 30

# Runs on the board. Paths are relative to the root, which is the folder after a soft reset.
_HELPERS = """\
import binascii, hashlib, os
def mode(path):
 try:
  return os.stat(path)[0]
 except OSError:
  return 0
def survey(path, kind, buffer=memoryview(bytearray(4096))):
 if kind & 0x4000:
  for entry in os.ilistdir(path):
   survey(path + '/' + entry[0], entry[1])
 else:
  digest, size = hashlib.sha256(), 0
  with open(path, 'rb') as file:
   while count := file.readinto(buffer):
    digest.update(buffer[:count])
    size += count
  print((path, size, binascii.hexlify(digest.digest()).decode()))
def head(path, size):
 if not mode(path) & 0x8000:
  return b''
 with open(path, 'rb') as file:
  return file.read(size)
def make_folder(path):
 if path and not mode(path):
  make_folder(path.rpartition('/')[0])
  os.mkdir(path)
def prune(path):
 if mode(path) & 0x4000:
  entries = list(os.ilistdir(path))
  if all([entry[1] & 0x4000 and prune(path + '/' + entry[0]) for entry in entries]):
   os.rmdir(path)
   return True
"""


class _Transport(SerialTransport):  # type: ignore[misc]
    """mpremote's transport on a port that is already open, and with that port's time-out."""

    def __init__(self, port: serial.SerialBase) -> None:
        self.serial = port
        self.in_raw_repl = False
        self.use_raw_paste = True

    def read_until(self, _min_bytes: int, ending: bytes, *_: Any, **__: Any) -> bytes:
        # mpremote's own polls every 10 ms, and on a time-out prints what it had read.
        data: bytes = self.serial.read_until(ending)
        if not data.endswith(ending):
            raise TransportError("it stopped answering")
        return data


class Remote:
    """A board held in its raw REPL. Every failure is a DeviceError."""

    def __init__(self, port: serial.SerialBase) -> None:
        self._port = port
        self._transport = _Transport(port)
        self._folders_made = {""}
        self.is_lost = False
        with self._explained():
            port.write_timeout = _REPLY_TIMEOUT_S * patience()
            port.timeout = _PROMPT_TIMEOUT_S * patience()
            self._enter()
            port.timeout = _REPLY_TIMEOUT_S * patience()

    def describe(self) -> tuple[str, tuple[int, ...], str, str, int]:
        """Name, version, platform, machine and .mpy format, in words that any version knows."""
        self.run("import sys\ni = sys.implementation")
        return self._evaluate(  # type: ignore[no-any-return]
            "(i.name, i.version[:3], sys.platform, "
            "getattr(i, '_machine', ''), getattr(i, '_mpy', 0))"
        )

    def prepare(self, chip: str) -> None:
        """Needed once before the methods below."""
        # Our firmware stops its watchdog on Ctrl-C; somebody else's program may not have.
        address = _WATCHDOG_CTRL[chip] + _CLEAR_ALIAS
        self.run(f"import machine\nmachine.mem32[{address}] = {_WATCHDOG_ENABLE}\n{_HELPERS}")

    def survey(self, places: list[str]) -> dict[str, Stored]:
        """Size and hash of every file at or below these paths."""
        files = {}
        for place in self._evaluate(f"[path for path in {places!r} if mode(path)]"):
            for line in self.run(f"survey({place!r}, mode({place!r}))").splitlines():
                path, size, sha256 = ast.literal_eval(line)
                files[path] = Stored(size, sha256)
        return files

    def read_head(self, path: str, size: int) -> bytes:
        """The start of a file; empty if there is none."""
        return bytes(self._evaluate(f"head({path!r}, {size})"))

    def exists(self, path: str) -> bool:
        return bool(self._evaluate(f"mode({path!r})"))

    def free_space(self) -> tuple[int, int]:
        """The size of a block, and how many are free."""
        block_bytes, _, blocks, free_blocks, *_ = self._evaluate("os.statvfs('/')")
        # littlefs counts each folder twice, so on a nearly full disk the figure wraps round.
        return block_bytes, free_blocks if free_blocks <= blocks else 0

    def write(self, path: str, content: bytes, sent: Callable[[int], None] | None = None) -> None:
        """Write a file and check its hash. `sent` is told the size of each chunk."""
        self._make_folder_for(path)
        code = f"file = open({path!r}, 'wb')\n"
        for start in range(0, len(content), _CHUNK_BYTES):
            # Half the size of mpremote's own writes, which spell out each byte.
            chunk = content[start : start + _CHUNK_BYTES]
            self.run(f"{code}file.write(binascii.a2b_base64({base64.b64encode(chunk)!r}))")
            code = ""
            if sent:
                sent(len(chunk))
        _, size, sha256 = ast.literal_eval(self.run(f"{code}file.close()\nsurvey({path!r}, 0)"))
        if Stored(size, sha256) != Stored.of(content):
            raise DeviceError(
                f"{path} read back wrong from the board; try another cable, "
                "and run this command again"
            )

    def rename(self, path: str, new_path: str) -> None:
        self._make_folder_for(new_path)
        self.run(f"os.rename({path!r}, {new_path!r})")

    def remove(self, path: str) -> None:
        self.run(f"os.remove({path!r})")

    def prune(self, places: list[str]) -> None:
        """Remove empty folders, each of which would hide a module of the same name."""
        self.run(f"for path in {places!r}:\n prune(path)")
        self._folders_made = {""}

    def restart(self) -> None:
        """Run main.py afresh. A soft reset, so that the port stays open."""
        with self._explained():
            self._transport.exit_raw_repl()
            self._transport.read_until(1, b">>> ")
            self._port.write(b"\x04")
            self._transport.read_until(1, b"soft reboot\r\n")

    def _enter(self) -> None:
        # A board that is booting, or left inside a cut-off transfer, can swallow one Ctrl-C.
        for _ in range(_PROMPT_TRIES):
            with suppress(TransportError):
                self._transport.enter_raw_repl(soft_reset=True)
                return
        raise DeviceError(
            f"no MicroPython answers on {self._port.name}; check the port, or plug the board in "
            "again with BOOTSEL held and run this command without --port"
        )

    def _make_folder_for(self, path: str) -> None:
        folder = path.rpartition("/")[0]
        if folder not in self._folders_made:
            self.run(f"make_folder({folder!r})")
            self._folders_made.add(folder)

    def _evaluate(self, expression: str) -> Any:
        with self._explained():
            return self._transport.eval(expression)

    def run(self, code: str) -> str:
        """Run code on the board; returns what it printed."""
        with self._explained():
            return str(self._transport.exec(code), "utf-8", "replace")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except TransportExecError as error:
            cause = error.error_output.strip().splitlines()[-1]
            if cause == f"OSError: {errno.ENOSPC}" or "ENOSPC" in cause:
                raise DeviceError(
                    "the board's disk is full; copy off and delete files that you can spare "
                    "(`mpremote tree` lists them), then run this command again"
                ) from error
            raise DeviceError(f"the board reported {cause}; run this command again") from error
        # mpremote unpacks a short read without looking, hence struct.error.
        except (TransportError, OSError, struct.error) as error:
            self.is_lost = True
            raise DeviceError(
                f"lost the board on {self._port.name} ({error}); plug it in again and run this "
                "command again, which finishes the install. Its data is safe"
            ) from error
