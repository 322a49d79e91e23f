"""Stands in for `select`, and for the USB port behind sys.stdin and sys.stdout."""

from .link import link
from .time import sleep_ms

POLLIN = 1
POLLOUT = 4

_STALL_MS = 500


class _Port:
    def __init__(self) -> None:
        self.buffer = self

    def is_ready(self, event: int) -> bool:
        if event == POLLOUT:
            if not link.usb_room and (link.usb_output or link.answered_us != link.now_us):
                link.sync()
            return link.usb_room > 0
        if link.more_usb_input and link.usb_input_taken == len(link.usb_input):
            link.sync()
        return link.usb_input_taken < len(link.usb_input)

    def readinto(self, buffer: bytearray) -> int:
        for index in range(len(buffer)):
            while not self.is_ready(POLLIN):
                sleep_ms(1)
            buffer[index] = link.usb_input[link.usb_input_taken]
            link.usb_input_taken += 1
        return len(buffer)

    def write(self, data: bytes) -> int:
        """With the port open and unread, this stalls and then drops the rest without a word."""
        for byte in data:
            stalled_ms = 0
            while not self.is_ready(POLLOUT):
                if stalled_ms == _STALL_MS:
                    return len(data)
                sleep_ms(10)
                stalled_ms += 10
            link.usb_output.append(byte)
            link.usb_room -= 1
        return len(data)


port = _Port()


class poll:  # noqa: N801
    def __init__(self) -> None:
        self._events = 0

    def register(self, stream: _Port, events: int = POLLIN | POLLOUT) -> None:
        self._events |= events

    def ipoll(self, timeout_ms: int = -1) -> "tuple[tuple[_Port, int], ...]":
        while True:
            ready = POLLIN if self._events & POLLIN and port.is_ready(POLLIN) else 0
            if self._events & POLLOUT and port.is_ready(POLLOUT):
                ready |= POLLOUT
            if ready:
                return ((port, ready),)
            if not timeout_ms:
                return ()
            sleep_ms(1)
            timeout_ms -= 1

    def poll(self, timeout_ms: int = -1) -> "list[tuple[_Port, int]]":
        return list(self.ipoll(timeout_ms))


def print_to_port(*values: object, sep: str = " ", end: str = "\n") -> None:
    port.write((sep.join([str(value) for value in values]) + end).replace("\n", "\r\n").encode())
