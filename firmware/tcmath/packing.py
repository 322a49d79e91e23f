"""Raw samples as bytes, in a log on the board and in the USB stream. See docs/formats.md.

A sample is (status, emf_nv at the terminals, cj_mc, whether the fallback junction sensor gave it).
"""

import struct
from binascii import crc32

from tcmath.fixed import divide
from tcmath.status import CODES

TYPE_CHECKING = False
if TYPE_CHECKING:
    Sample = tuple[str, int, int, bool]

# Milliseconds since power-on (modulo 2^30), emf_nv, cj_mc, status, channel, fallback.
STREAM_ENTRY = "<IiiBBB"
STREAM_ENTRY_BYTES = 15

_LOG_SAMPLE = "<ih"
_LOG_SAMPLE_BYTES = 6


def log_row_bytes(channels: int) -> int:
    return channels * _LOG_SAMPLE_BYTES + 2


def pack_log_row(index: int, samples: "list[Sample]") -> bytes:
    row = b""
    for status, emf_nv, cj_mc, fallback in samples:
        row += struct.pack(
            _LOG_SAMPLE, emf_nv * 16 + CODES.index(status), divide(cj_mc, 10) * 2 + fallback
        )
    return row + _check(index, row)


def unpack_log_row(index: int, row: bytes) -> "list[Sample] | None":
    """The row's samples, or None if it is damaged or out of place."""
    if row[-2:] != _check(index, row[:-2]):
        return None
    samples = []
    for offset in range(0, len(row) - 2, _LOG_SAMPLE_BYTES):
        emf, junction = struct.unpack_from(_LOG_SAMPLE, row, offset)
        if emf & 15 >= len(CODES):
            return None
        samples.append((CODES[emf & 15], emf >> 4, (junction >> 1) * 10, bool(junction & 1)))
    return samples


def _check(index: int, row: bytes) -> bytes:
    # A row's place is its time, so the check covers that too.
    return struct.pack("<H", crc32(struct.pack("<I", index) + row) & 0xFFFF)
