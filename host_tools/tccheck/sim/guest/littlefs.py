"""littlefs as the Pico mounts it, on an image file. For MicroPython only."""

import vfs  # type: ignore[import-not-found, unused-ignore]

from .protocol import BLOCK_COUNT, BLOCK_SIZE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_COUNT, _SIZE, _ERASE = 4, 5, 6  # a block device's operations


class BlockDevice:
    """Reads the image itself; `program` and `erase` take an address in it."""

    def __init__(
        self, image: "Any", program: "Callable[[int, bytes], None]", erase: "Callable[[int], None]"
    ) -> None:
        self._image, self._program, self._erase = image, program, erase

    def readblocks(self, block: int, buffer: bytearray, offset: int = 0) -> None:
        self._image.seek(block * BLOCK_SIZE + offset)
        self._image.readinto(buffer)

    def writeblocks(self, block: int, data: bytes, offset: int = 0) -> None:
        self._program(block * BLOCK_SIZE + offset, data)

    def ioctl(self, operation: int, block: int) -> int:
        if operation == _ERASE:
            self._erase(block * BLOCK_SIZE)
        return BLOCK_COUNT if operation == _COUNT else BLOCK_SIZE if operation == _SIZE else 0

    def format(self) -> None:
        vfs.VfsLfs2.mkfs(self, progsize=256)

    def mount(self) -> None:
        """Take the place of the host's files."""
        volume = vfs.VfsLfs2(self, progsize=256)
        vfs.umount("/")
        vfs.mount(volume, "/")
        volume.chdir("/")
