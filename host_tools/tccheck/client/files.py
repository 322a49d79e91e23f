"""The board's stored files, over SCPI."""

import binascii
import csv
import zlib
from collections.abc import Iterator

from tccheck.client.checker import Checker, quoted
from tccheck.errors import DeviceError

_TRIES = 5
_SLOWEST_BYTES_PER_S = 20_000


def crc_text(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}"


def list_files(checker: Checker) -> dict[str, int]:
    """Every file's size, by name."""
    sizes: dict[str, int] = {}
    while True:
        after = f" {quoted(max(sizes))}" if sizes else ""
        fields = next(csv.reader([checker.query(f"MEM:CAT?{after}")]))
        if len(fields) < 2:
            return sizes
        sizes.update(zip(fields[::2], map(int, fields[1::2]), strict=True))


def begins_with(checker: Checker, name: str, data: bytes) -> bool:
    """Whether the board's file, which is at least as long, starts with exactly `data`."""
    return checker.query(f"MEM:CHEC? {quoted(name)},{len(data)}", _wait_s(data)) == crc_text(data)


def chunks(checker: Checker, name: str, start: int, end: int) -> Iterator[bytes]:
    while start < end:
        chunk = _chunk(checker, name, start)[: end - start]
        start += len(chunk)
        yield chunk


def erase(checker: Checker, name: str, copy: bytes) -> None:
    """The board erases the file only if it is still exactly `copy`."""
    checker.query(f"MEM:ERAS {quoted(name)},{len(copy)},{quoted(crc_text(copy))}", _wait_s(copy))


def _chunk(checker: Checker, name: str, offset: int) -> bytes:
    for _ in range(_TRIES):
        text, _, check = checker.query(f"MEM:DATA? {quoted(name)},{offset}").rpartition(",")
        try:
            data = binascii.a2b_base64(text)
        except ValueError:
            continue
        if data and crc_text(data) == check:
            return data
    raise DeviceError(f"{name} keeps arriving corrupted: try another cable")


def _wait_s(data: bytes) -> float:
    return 4 + len(data) / _SLOWEST_BYTES_PER_S
