"""The USB serial link: its buffers, and a port for a host that runs in step with the simulator."""

from collections.abc import Callable
from typing import Self

import serial

from tccheck.sim.guest.protocol import USB_BUFFER, USB_CHUNK

_HOST_BUFFER = 4096  # what the host's driver takes before its program reads anything
_DEVICE_INPUT_BUFFER = 512
_CTRL_C = 3


class UsbLink:
    def __init__(self) -> None:
        self.is_open = False
        self.is_attached = False
        self.disconnections = 0  # a reset or a loss of power makes the real port vanish
        self.to_device = bytearray()
        self.to_host = bytearray()

    def detach(self) -> None:
        self.is_attached = False
        self.disconnections += 1
        self.to_device.clear()
        del self.to_host[_HOST_BUFFER if self.is_open else 0 :]

    def host_opens(self) -> None:
        """The last 256 bytes sent while the port was closed are still there to be read."""
        self.is_open = True

    def host_closes(self) -> None:
        self.is_open = False
        del self.to_host[:_HOST_BUFFER]

    def host_writes(self, data: bytes) -> None:
        if self.is_attached:
            self.to_device += data

    def host_reads(self, count: int) -> bytes:
        data = bytes(self.to_host[:count])
        del self.to_host[:count]
        return data

    @property
    def room(self) -> int:
        """How much the device can write without stalling."""
        if not self.is_open:
            return USB_BUFFER
        return min(USB_BUFFER, max(0, _HOST_BUFFER + USB_BUFFER - len(self.to_host)))

    def device_writes(self, data: bytes) -> None:
        self.to_host += data
        if not self.is_open:
            del self.to_host[:-USB_BUFFER]

    def device_reads(self) -> bytes:
        data = bytes(self.to_device[:USB_CHUNK])
        del self.to_device[:USB_CHUNK]
        return data

    def take_interrupt(self) -> bool:
        """Whether a Ctrl-C has reached the device. It empties the input before it."""
        position = self.to_device.find(_CTRL_C, 0, _DEVICE_INPUT_BUFFER)
        del self.to_device[: position + 1]
        return position >= 0


class Port:
    """Like pySerial's port, but waiting runs the simulator: `timeout` is in simulated seconds.

    It stays open through a restart. While the board is off, it is silent.
    """

    def __init__(self, link: UsbLink, run: Callable[[float, Callable[[], object]], bool]) -> None:
        self.timeout: float | None = 2.0
        self.is_open = True
        self._link, self._run = link, run
        link.host_opens()

    @property
    def in_waiting(self) -> int:
        return len(self._open_link().to_host)

    def write(self, data: bytes) -> int:
        self._open_link().host_writes(data)
        return len(data)

    def read(self, size: int = 1) -> bytes:
        """Up to `size` bytes, as soon as there are any."""
        link = self._open_link()
        self._wait(lambda: link.to_host or not size)
        return link.host_reads(size)

    def readline(self) -> bytes:
        link, line = self._open_link(), bytearray()

        def has_ended() -> bool:
            if not line.endswith(b"\n"):
                line.extend(link.host_reads(link.to_host.find(b"\n") + 1 or len(link.to_host)))
            return line.endswith(b"\n")

        self._wait(has_ended)
        return bytes(line)

    def reset_input_buffer(self) -> None:
        self._open_link().to_host.clear()

    def flush(self) -> None:
        """Nothing is held back."""

    def close(self) -> None:
        if self.is_open:
            self.is_open = False
            self._link.host_closes()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _wait(self, until: Callable[[], object]) -> None:
        while not self._run(1.0 if self.timeout is None else self.timeout, until):
            if self.timeout is not None:
                return

    def _open_link(self) -> UsbLink:
        if not self.is_open:
            raise serial.PortNotOpenError
        return self._link
