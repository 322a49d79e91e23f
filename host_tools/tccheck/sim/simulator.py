"""The simulator proper: it owns the time, the power and the child that runs the firmware."""

import contextlib
import os
import random
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Self

from PIL import Image

from tccheck.errors import DeviceError, InputError
from tccheck.sim.bench import Bench
from tccheck.sim.child import Child, FirmwareError, FirmwareHungError
from tccheck.sim.flash import Flash, FolderFlash, LittleFsFlash, PowerCut
from tccheck.sim.guest import protocol
from tccheck.sim.hardware import Hardware
from tccheck.sim.processor import Processor
from tccheck.sim.runtime import PICO_HEAP_KB, Runtime
from tccheck.sim.usb import Port, UsbLink

_POWER_ON_RESET, _WATCHDOG_RESET = 1, 3  # machine.reset_cause(); any restart gives the second
_BOOT_US = 50_000  # from a reset to main.py
_LOOK_EVERY_US = 20_000


class Simulator:
    """A checker on its bench. It starts switched on, and time passes only when it is run.

    `flash` names an image file (a folder, under CPython) that outlasts the simulator.
    """

    def __init__(
        self,
        board: str,
        *,
        errors: str = "typical",
        seed: int = 0,
        runtime: str | None = None,
        flash: str | os.PathLike[str] | None = None,
        start_ticks_ms: int = 0,
        display: str = "SSD1306",
        second_chip: bool = True,
        open_test: str | None = None,
        heap_kb: int = PICO_HEAP_KB,
    ) -> None:
        self._now_us = 0
        self.board = board
        self.bench = Bench()
        self.hardware = Hardware(
            board,
            self.bench,
            lambda: self._now_us / 1e6,
            errors=errors,
            seed=seed,
            display=display,
            second_chip=second_chip,
            open_test=open_test,
        )
        self.usb = UsbLink()
        self.restarts: list[str] = []  # "watchdog", "reset" or "main.py ended"
        self.tracebacks: list[str] = []  # of the errors that the firmware caught and reported
        self._start_ticks_ms, self._heap_kb = start_ticks_ms, heap_kb
        self._random = random.Random(f"boots {seed}")
        self._serial_number = self._random.getrandbits(62)
        self._processor: Processor | None = None
        self._port: Port | None = None
        with contextlib.ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tccheck-")))
            self._runtime = Runtime(runtime, folder)
            path = Path(flash).resolve() if flash else folder / "flash"
            self.flash: Flash = (
                LittleFsFlash(path, self._runtime, seed)
                if self._runtime.is_micropython
                else FolderFlash(path)
            )
            stack.callback(self.flash.close)
            self.flash.install(self._runtime.firmware(board))
            stack.callback(self.power_off)
            self.power_on()
            self._clean_up = stack.pop_all()

    def close(self) -> None:
        self._clean_up.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def runtime(self) -> str:
        return self._runtime.name

    @property
    def now_s(self) -> float:
        return self._now_us / 1e6

    @property
    def powered(self) -> bool:
        return self._processor is not None

    def run(self, seconds: float, until: Callable[[], object] | None = None) -> bool:
        """Run for a time, or until a condition holds, and say whether it does.

        The condition is looked at every 20 ms.
        """
        if not until:
            return self._run(seconds, None)
        end_us = self._now_us + _to_us(seconds)
        while not (met := bool(until())) and self._now_us < end_us:
            self._run(min(end_us - self._now_us, _LOOK_EVERY_US) / 1e6, None)
        return met

    def jump(self, seconds: float) -> None:
        """Move every clock on at once, but for the watchdog's."""
        jump_ms = _to_us(seconds) // 1000
        self._now_us += jump_ms * 1000
        if self._processor:
            self._processor.began_us += jump_ms * 1000
            self._processor.ticks_offset_ms += jump_ms
        self.hardware.catch_up()

    def key_down(self, key: str) -> None:
        self.hardware.key_down(key)

    def key_up(self, key: str) -> None:
        self.hardware.key_up(key)

    def press(self, key: str, hold_s: float = 0.06, rest_s: float = 0.06) -> None:
        """Hold a key, let go, and leave time for that to be noticed."""
        self.key_down(key)
        self.run(hold_s)
        self.key_up(key)
        self.run(rest_s)

    def picture(self) -> Image.Image:
        """What the glass shows: 128x64, mode "1"."""
        picture = self.hardware.picture()
        return picture if self.powered else Image.new("1", picture.size)

    def port(self) -> Port:
        """Open the USB port. One opened earlier is closed."""
        if self._port:
            self._port.close()
        self._port = Port(self.usb, self._run)
        return self._port

    def power_on(self) -> None:
        if not self.powered:
            self.hardware.power_cycle()
            self._boot(_POWER_ON_RESET, scratch0=0)

    def power_off(self) -> None:
        """At once, as by pulling out the cells."""
        if isinstance(self.flash, LittleFsFlash):
            self.flash.cut_power_at(None)
        self._halt()

    def cut_power_after(self, operations: int, torn: bool = False) -> None:
        """Lose power at that flash program or erase from now, 1 being the next.

        The operation is not done at all or, if `torn`, in part.
        """
        if not isinstance(self.flash, LittleFsFlash):
            raise InputError("only the micropython runtime has flash blocks")
        if operations < 1:
            raise InputError("operations count from 1")
        self.flash.cut_power_at(operations, torn)

    def free_heap(self) -> int:
        """In bytes, after a collection."""
        if not self._runtime.is_micropython:
            raise InputError("only the micropython runtime has a heap of fixed size")
        if not self._processor:
            raise DeviceError("the board is off")
        return self._processor.child.free_heap()

    def files(self) -> dict[str, int]:
        """The size of every file on the board, by its path."""
        return dict(sorted(self.flash.sizes().items()))

    def read_file(self, path: str) -> bytes:
        (data,) = self.flash.read([path.lstrip("/")]).values()
        return data

    def write_file(self, path: str, data: bytes) -> None:
        self._idle_flash().write({path.lstrip("/"): data})

    def remove_file(self, path: str) -> None:
        self._idle_flash().remove([path.lstrip("/")])

    def _idle_flash(self) -> Flash:
        if self.powered:
            raise DeviceError("switch the board off before changing its files")
        return self.flash

    def _run(self, seconds: float, until: Callable[[], object] | None) -> bool:
        """`until` may depend on USB output alone: only after that is the child sure to wait."""
        end_us = self._now_us + _to_us(seconds)
        self.hardware.catch_up()
        met = bool(until and until())
        while not met and self._now_us < end_us:
            try:
                met = self._run_one_boot(end_us, until)
            except PowerCut:
                self.power_off()
            except FirmwareError as error:
                self._recover(error)
            met = met or bool(until and until())
        self.hardware.catch_up()
        return met

    def _run_one_boot(self, end_us: int, until: Callable[[], object] | None) -> bool:
        """Stop at that time, at a restart, or, returning True, at the condition."""
        if processor := self._processor:
            processor.look_at_bench(end_us)
            events = processor.child.events
            while True:
                if not events:
                    processor.child.listen()
                kind, at_us, argument, data = events[0]
                at_us += processor.began_us
                if at_us >= end_us:
                    break
                events.popleft()
                self._now_us = at_us
                if kind == protocol.RESTART:
                    self._restart(processor, data.decode())
                    return False
                processor.handle(kind, argument, data)
                if kind == protocol.USB_WRITE and until and until():
                    return True
        self._now_us = end_us
        return False

    def _recover(self, error: FirmwareError) -> None:
        processor = self._processor
        if not (isinstance(error, FirmwareHungError) and processor and processor.watchdog_ms):
            self.power_off()
            raise error
        self._now_us += processor.watchdog_ms * 1000
        self._restart(processor, "watchdog")

    def _restart(self, processor: Processor, cause: str) -> None:
        self.restarts.append(cause)
        self._halt()
        self.hardware.release_pins()
        self._boot(_WATCHDOG_RESET, processor.scratch0)

    def _boot(self, cause: int, scratch0: int) -> None:
        command = self._runtime.command(f"on_{self.runtime}", self._heap_kb)
        numbers = (self._serial_number, self._random.getrandbits(30), cause, scratch0)
        folder = [] if self._runtime.is_micropython else [str(self.flash.path)]
        child = Child([*command, *folder, *map(str, numbers)], self._runtime.folder)
        processor = Processor(child, self.hardware, self.flash, self.usb, self._now_us + _BOOT_US)
        processor.ticks_offset_ms, processor.scratch0 = self._start_ticks_ms, scratch0
        processor.tracebacks = self.tracebacks
        self._processor, self.usb.is_attached = processor, True

    def _halt(self) -> None:
        if self._processor:
            self._processor.child.stop()
            self._processor = None
            self.usb.detach()


def _to_us(seconds: float) -> int:
    if not 0 <= seconds < 1e12:
        raise InputError(f"time goes forward by a finite amount, not by {seconds} s")
    return round(seconds * 1e6)
