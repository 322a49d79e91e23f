"""The line that every stored thing is kept in: CRC-32 in hex, a space, JSON, a line feed."""

import json
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def checksum(data: bytes) -> bytes:
    return ("%08x" % crc32(data)).encode()


def seal(content: "dict[str, Any]") -> bytes:
    body = json.dumps(content, separators=(",", ":")).encode()
    return checksum(body) + b" " + body + b"\n"


def unseal(line: bytes) -> "dict[str, Any] | None":
    """The line's content, or None if it is damaged."""
    body = line[9:].rstrip(b"\r\n")
    if not body.startswith(b"{") or line[:8] != checksum(body):
        return None
    content: dict[str, Any] = json.loads(body.decode())
    return content
