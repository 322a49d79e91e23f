"""Reads the pack: one file that holds the compiled modules, their index, the words and the glyphs.

On littlefs, each file takes at least 4 KB and costs 15 ms to find. The pack avoids both costs.
`tccheck/build/pack.py` writes it, and describes the format.
"""

import sys
from binascii import crc32
from io import BytesIO, IOBase

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PATH = "/lib/tcmeter/firmware.pack"
BUCKETS = 128

_MOUNT_POINT = "/p"
_FILE = (0x8000, 0, 0, 0, 0, 0, 0, 0, 0, 0)
_FOLDER = (0x4000, 0, 0, 0, 0, 0, 0, 0, 0, 0)
_NO_SUCH_FILE = 2
_LARGEST_COPY_BYTES = 1500  # a copy is quicker than reading in pieces, but takes heap
_GET_BUFFER_SIZE = 11
# MicroPython searches the flash for these at every import, unless they are in sys.modules.
_BUILT_IN = "array binascii collections io json machine os select struct time"

_file: "Any" = None
_index: "Table | None" = None


def key_of(name: str) -> int:
    """The number under which a table keeps `name`. It fits a small int."""
    return int(crc32(name.encode())) & 0x3FFFFFFF


def read(offset: int, count: int) -> bytes:
    global _file
    if _file is None:
        _file = open(PATH, "rb")  # noqa: SIM115
    _file.seek(offset)
    data: bytes = _file.read(count)
    return data


class Table:
    """Text by name. The text stays on the flash. With no `name`, this is the index."""

    def __init__(self, name: str = "") -> None:
        self._start = int(index().get(name) or "") if name else 0
        self._offsets = read(self._start, 2 * (BUCKETS + 1))

    def get(self, name: "str | int") -> "str | None":
        """Look up a name, or the `key_of` a name."""
        key = name if isinstance(name, int) else key_of(name)
        offsets, at = self._offsets, key % BUCKETS * 2
        first, end = offsets[at] << 8 | offsets[at + 1], offsets[at + 2] << 8 | offsets[at + 3]
        bucket = read(self._start + first, end - first)
        at = bucket.find(b"\0%08x" % key)
        return None if at < 0 else bucket[at + 9 : bucket.find(b"\0", at + 1)].decode()


def index() -> Table:
    global _index
    _index = _index or Table()
    return _index


def load(name: str) -> None:
    """Import what a module needs, one by one. Nested imports can fill the stack."""
    if name not in sys.modules:
        for each in (index().get("needs " + name) or name).split():
            if each not in sys.modules:
                __import__(each)


class _Rest(IOBase):
    """The pack from where it was last sought. `import` stops by itself at a module's end.

    The pack must not be opened again: later versions of littlefs would count its space twice.
    """

    def readinto(self, buffer: bytearray) -> "Any":
        return _file.readinto(buffer)

    def ioctl(self, request: int, argument: int) -> int:
        return 255 if request == _GET_BUFFER_SIZE else 0


class _Modules:
    """The compiled modules as a read-only file system, with only what `import` needs."""

    def mount(self, read_only: bool, format_it: bool) -> None:
        pass

    def stat(self, path: str) -> tuple[int, ...]:
        self._place = None if path.endswith(".py") else index().get(path)
        if self._place is None:
            raise OSError(_NO_SUCH_FILE)
        return _FILE if self._place else _FOLDER

    def open(self, path: str, mode: str) -> "Any":
        """`import` opens the file that it has just found with `stat`."""
        offset, size = (self._place or "").split()
        if int(size) <= _LARGEST_COPY_BYTES:
            return BytesIO(read(int(offset), int(size)))
        _file.seek(int(offset))
        return _Rest()


def folder(path: str) -> str:
    """A package's `__path__`. The build makes each package's __init__ call this first."""
    import vfs

    if _index is None:
        index()
        search_path = sys.path[:]
        sys.path.clear()
        for name in _BUILT_IN.split():
            if name not in sys.modules:
                sys.modules[name] = __import__(name)
        sys.path.extend(search_path)
        vfs.mount(_Modules(), _MOUNT_POINT)
    return _MOUNT_POINT + path
