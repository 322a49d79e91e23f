"""The USB serial port, without ever waiting for the host.

A read blocks until it has its full count, and a write that does not fit stalls everything for
500 ms. A poll promises one byte either way, so bytes move one at a time.
"""

import select

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Usb:
    def __init__(self, stdin: "Any", stdout: "Any") -> None:
        self._input, self._output = stdin.buffer, stdout.buffer
        self._readable, self._writable = select.poll(), select.poll()
        self._readable.register(stdin, select.POLLIN)
        self._writable.register(stdout, select.POLLOUT)
        self._byte = bytearray(1)

    def read_byte(self) -> "int | None":
        for _ in self._readable.ipoll(0):
            self._input.readinto(self._byte)
            return self._byte[0]
        return None

    def write_some(self, data: bytes, start: int) -> int:
        """Send up to one packet's worth from `start`; returns where to go on."""
        byte, poll, write = self._byte, self._writable.ipoll, self._output.write
        end = min(len(data), start + 64)
        for index in range(start, end):
            for _ in poll(0):
                byte[0] = data[index]
                write(byte)
                break
            else:
                return index
        return end
