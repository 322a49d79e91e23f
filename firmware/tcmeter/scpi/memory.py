"""MEMory: copying the stored files, and erasing records and logs once they are copied."""

from binascii import b2a_base64, crc32

from micropython import const

from tcmath import RangeError
from tcmeter import RefusedError
from tcmeter.scpi.syntax import integer, text, word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter import Task
    from tcmeter.scpi.measure import Reply
    from tcmeter.scpi.server import Commands, Server

_CHUNK_BYTES = const(768)
_NAMES_A_REPLY = const(16)


def _size(server: "Server", name: str) -> int:
    size = (
        None
        if "/" in name or name[:1] in ("", ".") or "\\" in name
        else server.meter.storage.size(name)
    )
    if size is None:
        raise RangeError("no such file")
    return size


def _catalogue(server: "Server", after: str = "") -> str:
    """Names and sizes, a page at a time: there may be hundreds."""
    storage = server.meter.storage
    if server.meter.logger and not after:
        server.meter.logger.flush()
    names = storage.names(after, _NAMES_A_REPLY)
    return ",".join(['"%s",%d' % (name, storage.size(name) or 0) for name in names]) or '""'


def _data(server: "Server", name: str, offset: int) -> str:
    if not 0 <= offset <= _size(server, name):
        raise RangeError("that is beyond the file")
    data = server.meter.storage.read(name, offset, _CHUNK_BYTES)
    return "%s,%08x" % (b2a_base64(data)[:-1].decode(), crc32(data))


def _checksum(server: "Server", name: str, size: int) -> "Reply":
    """The CRC-32 of a file's first `size` bytes."""
    if not 0 <= size <= _size(server, name):
        raise RangeError("that is beyond the file")
    crc = 0
    for offset in range(0, size, 2048):
        crc = crc32(server.meter.storage.read(name, offset, min(2048, size - offset)), crc)
        yield 0
    return "%08x" % crc


def _erase(server: "Server", name: str, size: int, crc: str) -> "Task":
    """Only a host that holds the whole file, as it is now, can erase it."""
    logger = server.meter.logger
    if name != "records.txt" and not name.startswith("log-") and not name.endswith(".bad"):
        raise RefusedError("Only records, logs and damaged files can be erased")
    if logger and name.startswith("log-%04d-" % logger.plan["number"]):
        raise RefusedError("That log is running")
    found = yield from _checksum(server, name, size)
    if found.upper() != crc or size != _size(server, name):
        raise RefusedError("The file has changed since it was copied")
    server.meter.storage.remove(name)


COMMANDS: "Commands" = (
    ("MEMory:CATalog?", _catalogue, 0, text),
    ("MEMory:DATA?", _data, 2, text, integer),
    ("MEMory:CHECksum?", _checksum, 2, text, integer),
    ("MEMory:ERASe", _erase, 3, text, integer, word),
)
