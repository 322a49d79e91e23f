"""MicroPython's `framebuf` for CPython: the one-bit formats, and the calls that we use."""

from typing import Any

MONO_VLSB = 0
MONO_HLSB = 3


class FrameBuffer:
    def __init__(
        self, buffer: bytearray, width: int, height: int, layout: int, stride: int | None = None
    ) -> None:
        stride = width if stride is None else stride
        if layout == MONO_VLSB:
            needed = (height + 7) // 8 * stride - (stride - width)
        elif layout == MONO_HLSB:
            stride = (stride + 7) // 8
            needed = height * stride - (stride - (width + 7) // 8)
        else:
            raise ValueError("invalid format")
        if width < 1 or height < 1 or len(buffer) < needed:
            raise ValueError
        self._buffer, self._width, self._height = buffer, width, height
        self._in_columns, self._stride_bytes = layout == MONO_VLSB, stride

    def pixel(self, x: int, y: int, colour: int | None = None) -> int | None:
        if not (0 <= x < self._width and 0 <= y < self._height):
            return None
        if self._in_columns:
            index, bit = (y >> 3) * self._stride_bytes + x, y & 7
        else:
            index, bit = y * self._stride_bytes + (x >> 3), 7 - (x & 7)
        if colour is None:
            return self._buffer[index] >> bit & 1
        self._buffer[index] = self._buffer[index] & ~(1 << bit) | bool(colour) << bit
        return None

    def fill(self, colour: int) -> None:
        self.fill_rect(0, 0, self._width, self._height, colour)

    def fill_rect(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        columns = range(max(x, 0), min(x + width, self._width))
        rows = range(max(y, 0), min(y + height, self._height))
        if not self._in_columns:
            for row in rows:
                for column in columns:
                    self.pixel(column, row, colour)
            return
        mask = (1 << len(rows)) - 1 << rows.start
        for page in range(rows.start >> 3, rows.stop + 7 >> 3):
            bits = mask >> 8 * page & 0xFF
            keep, lit = ~bits, bits if colour else 0
            for index in columns:
                index += page * self._stride_bytes
                self._buffer[index] = self._buffer[index] & keep | lit

    def hline(self, x: int, y: int, width: int, colour: int) -> None:
        self.fill_rect(x, y, width, 1, colour)

    def vline(self, x: int, y: int, height: int, colour: int) -> None:
        self.fill_rect(x, y, 1, height, colour)

    def rect(
        self, x: int, y: int, width: int, height: int, colour: int, filled: bool = False
    ) -> None:
        if filled:
            self.fill_rect(x, y, width, height, colour)
            return
        self.hline(x, y, width, colour)
        self.hline(x, y + height - 1, width, colour)
        self.vline(x, y, height, colour)
        self.vline(x + width - 1, y, height, colour)

    def line(self, x1: int, y1: int, x2: int, y2: int, colour: int) -> None:
        """One pixel for each step along the longer side; halves round away from the start."""
        across, down = abs(x2 - x1), abs(y2 - y1)
        steps = max(across, down, 1)
        for step in range(steps + 1):
            dx, dy = ((2 * step * span + steps) // (2 * steps) for span in (across, down))
            self.pixel(x1 + (dx if x2 > x1 else -dx), y1 + (dy if y2 > y1 else -dy), colour)

    def blit(
        self, source: "_Source", x: int, y: int, key: int = -1, palette: "_Source | None" = None
    ) -> None:
        source = _as_frame(source)
        colours = [_as_frame(palette).pixel(index, 0) for index in (0, 1)] if palette else [0, 1]
        for row in range(source._height):
            for column in range(source._width):
                colour = colours[source.pixel(column, row) or 0]
                if colour != key:
                    self.pixel(x + column, y + row, colour)


_Source = FrameBuffer | list[Any]  # a buffer, its width and height, and its format


def _as_frame(source: _Source) -> FrameBuffer:
    return source if isinstance(source, FrameBuffer) else FrameBuffer(*source)
