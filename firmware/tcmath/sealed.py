"""The line that every stored thing is kept in: CRC-32 in hex, a space, JSON, a line feed."""

import json
import sys
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# MicroPython takes text and views wherever bytes are due. That spares the heap several copies of
# a record, which can be 10 KB.
_TAKES_ANY_BUFFER = sys.implementation.name == "micropython"


def checksum(data: "bytes | memoryview") -> bytes:
    return ("%08x" % crc32(data)).encode()


def sealed_parts(content: "dict[str, Any]") -> "tuple[bytes, ...]":
    """The line in pieces, to be written one after another."""
    text: Any = json.dumps(content, separators=(",", ":"))
    body = text if _TAKES_ANY_BUFFER else text.encode()
    return checksum(body) + b" ", body, b"\n"


def seal(content: "dict[str, Any]") -> bytes:
    """The whole line, on the host."""
    return b"".join(sealed_parts(content))


def unseal(line: bytes) -> "dict[str, Any] | None":
    """The line's content, or None if it is damaged."""
    end = len(line)
    while end and line[end - 1] in (10, 13):
        end -= 1
    body: Any = memoryview(line)[9:end]
    if line[9:10] != b"{" or line[:8] != checksum(body):
        return None
    content: dict[str, Any] = json.loads(body if _TAKES_ANY_BUFFER else str(body, "utf-8"))
    return content
