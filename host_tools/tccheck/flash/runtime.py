"""Whether a board's MicroPython can run the firmware, and which code it needs."""

from dataclasses import dataclass

from tccheck.errors import DeviceError
from tccheck.flash.uf2 import DOWNLOAD_PAGES, RP2040, RP2350

_OLDEST_VERSION = (1, 25)
_MPY_FORMAT = (6, 3)  # native code loads only where both numbers match
_TARGETS = {4: ("armv6m", RP2040), 7: ("armv7emsp", RP2350)}  # by sys.implementation._mpy >> 10


@dataclass(frozen=True)
class Runtime:
    version: str
    machine: str
    arch: str
    chip: str


def check_runtime(
    name: str, version: tuple[int, ...], platform: str, machine: str, mpy: int
) -> Runtime:
    """Judge what a board says of itself in `sys`."""
    if name != "micropython" or platform != "rp2":
        raise DeviceError(
            f"this is {name} on {machine or platform}; the checker needs MicroPython on a "
            "Raspberry Pi Pico or Pico 2. Choose another board with --port"
        )
    remedy = "plug the board in again with BOOTSEL held, and run this command again without --port"
    if RP2350 in machine:
        remedy += f", with --uf2 and the Arm image from {DOWNLOAD_PAGES[RP2350]}"
    dotted = ".".join(map(str, version))
    if version < _OLDEST_VERSION:
        oldest = ".".join(map(str, _OLDEST_VERSION))
        raise DeviceError(
            f"MicroPython {dotted} is too old: the checker needs {oldest} or later; {remedy}"
        )
    if (mpy & 0xFF, mpy >> 8 & 3) != _MPY_FORMAT:
        raise DeviceError(
            f"MicroPython {dotted} cannot load the code that this tccheck compiles; "
            f"upgrade tccheck, or go back to MicroPython 1.27: {remedy}"
        )
    if (target := _TARGETS.get(mpy >> 10 & 0xF)) is None:
        raise DeviceError(f"the checker needs MicroPython built for the Arm cores; {remedy}")
    return Runtime(dotted, machine, *target)
