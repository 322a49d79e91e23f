"""The board's flash: a littlefs image under MicroPython, and a plain folder under CPython."""

import base64
import errno
import json
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

from tccheck.errors import InputError
from tccheck.sim.child import FirmwareError
from tccheck.sim.guest.protocol import BLOCK_COUNT, BLOCK_SIZE, IMAGE_LINK
from tccheck.sim.runtime import Runtime

_IMAGE_SIZE = BLOCK_COUNT * BLOCK_SIZE
_ERASED = b"\xff" * BLOCK_SIZE
_TOOL_HEAP_KB = 16_000

# Freshly installed images, by their files. Tests boot hundreds.
_fresh_images: dict[tuple[tuple[str, bytes], ...], bytes] = {}


class PowerCut(Exception):  # noqa: N818
    """The block operation under way was the last."""


class Flash:
    """`erases` and `programs` count, for each block, what the firmware has done in this run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.erases: list[int] = []
        self.programs: list[int] = []

    def install(self, firmware: dict[str, bytes]) -> None:
        """Bring the firmware up to date, and leave the data alone."""
        present = self.read([path for path in self.sizes() if _is_firmware(path)])
        self.remove([path for path in present if path not in firmware])
        self.write({path: data for path, data in firmware.items() if present.get(path) != data})

    def sizes(self) -> dict[str, int]:
        raise NotImplementedError

    def read(self, paths: list[str]) -> dict[str, bytes]:
        raise NotImplementedError

    def write(self, files: dict[str, bytes]) -> None:
        raise NotImplementedError

    def remove(self, paths: list[str]) -> None:
        raise NotImplementedError

    def close(self) -> None:
        pass


class FolderFlash(Flash):
    """It has no blocks, so nothing is counted and no write can be torn."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        if path.is_file() or (path.is_dir() and any(path.iterdir()) and not self._is_ours()):
            raise InputError(f"{path} is not a flash folder of the cpython runtime: name a new one")
        path.mkdir(exist_ok=True)

    def sizes(self) -> dict[str, int]:
        files = (path for path in self.path.rglob("*") if path.is_file())
        return {path.relative_to(self.path).as_posix(): path.stat().st_size for path in files}

    def read(self, paths: list[str]) -> dict[str, bytes]:
        return {path: (self.path / path).read_bytes() for path in paths}

    def write(self, files: dict[str, bytes]) -> None:
        for path, data in files.items():
            (self.path / path).parent.mkdir(parents=True, exist_ok=True)
            (self.path / path).write_bytes(data)

    def remove(self, paths: list[str]) -> None:
        for path in paths:
            (self.path / path).unlink()

    def _is_ours(self) -> bool:
        return (self.path / "lib" / "tcboard.py").is_file()


class LittleFsFlash(Flash):
    """The child reads the image file for itself, and asks for each program and erase."""

    def __init__(self, path: Path, runtime: Runtime, seed: int) -> None:
        super().__init__(path)
        self.erases, self.programs = [0] * BLOCK_COUNT, [0] * BLOCK_COUNT
        self._runtime = runtime
        self._random = random.Random(f"flash {seed}")
        self._operations_left: int | None = None
        self._tears = False
        if path.is_dir() or (path.exists() and path.stat().st_size not in (0, _IMAGE_SIZE)):
            raise InputError(f"{path} is not a flash image: name a new file")
        path.touch()
        self._image = path.open("r+b", buffering=0)
        self._lock()
        (runtime.folder / IMAGE_LINK).symlink_to(path)

    def install(self, firmware: dict[str, bytes]) -> None:
        key = tuple(firmware.items())
        if self.path.stat().st_size:
            super().install(firmware)
        elif key in _fresh_images:
            self._store(0, _fresh_images[key])
        else:
            self._store(0, _ERASED * BLOCK_COUNT)
            self._call([["format"]])
            self.write(firmware)
            _fresh_images[key] = self._load(0, _IMAGE_SIZE)

    def sizes(self) -> dict[str, int]:
        return dict(self._call([["mount"], ["sizes"]])[1])

    def read(self, paths: list[str]) -> dict[str, bytes]:
        contents = self._call([["mount"], *(["read", path] for path in paths)])[1:]
        return dict(zip(paths, map(base64.b64decode, contents), strict=True))

    def write(self, files: dict[str, bytes]) -> None:
        calls = (["write", path, base64.b64encode(data).decode()] for path, data in files.items())
        self._call([["mount"], *calls])

    def remove(self, paths: list[str]) -> None:
        self._call([["mount"], *(["remove", path] for path in paths)])

    def close(self) -> None:
        self._image.close()

    def cut_power_at(self, operation: int | None, torn: bool = False) -> None:
        """Counting from 1 for the next. None calls it off."""
        self._operations_left, self._tears = operation, torn

    def program(self, address: int, data: bytes) -> None:
        """Programming can only clear bits."""
        self.programs[address // BLOCK_SIZE] += 1
        old = int.from_bytes(self._load(address, len(data)))
        self._operate(address, (old & int.from_bytes(data)).to_bytes(len(data)))

    def erase(self, address: int) -> None:
        self.erases[address // BLOCK_SIZE] += 1
        self._operate(address, _ERASED)

    def _operate(self, address: int, new: bytes) -> None:
        if self._operations_left is not None:
            self._operations_left -= 1
            if self._operations_left == 0:
                if self._tears:
                    self._store(address, self._half_way(self._load(address, len(new)), new))
                raise PowerCut
        self._store(address, new)

    def _half_way(self, old: bytes, new: bytes) -> bytes:
        """Some bytes are done, some have a random share of their bits done, the rest none."""
        done, touched = sorted(self._random.randrange(len(new) + 1) for _ in range(2))
        reached = (b"\xff" * done + self._random.randbytes(touched - done)).ljust(len(new), b"\0")
        mask = int.from_bytes(reached)
        return (int.from_bytes(new) & mask | int.from_bytes(old) & ~mask).to_bytes(len(new))

    def _load(self, address: int, count: int) -> bytes:
        self._image.seek(address)
        return self._image.read(count)

    def _store(self, address: int, data: bytes) -> None:
        self._image.seek(address)
        self._image.write(data)

    def _lock(self) -> None:
        if sys.platform != "win32":  # where there is no unix port, and so no image
            import fcntl

            try:
                fcntl.flock(self._image, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                self.close()
                raise InputError(f"{self.path} is in use by another simulator") from None

    def _call(self, calls: list[list[str]]) -> list[Any]:
        """Have guest/file_tool.py, which has littlefs, make these calls."""
        tool = subprocess.run(
            self._runtime.command("file_tool", _TOOL_HEAP_KB),
            cwd=self._runtime.folder,
            input="".join(json.dumps(call, ensure_ascii=False) + "\n" for call in calls),
            capture_output=True,
            encoding="utf-8",
        )
        if tool.returncode:
            raise FirmwareError(
                f"cannot reach the files in {self.path}:\n{tool.stdout[-2000:]}{tool.stderr}"
            )
        results = []
        for call, line in zip(calls, tool.stdout.splitlines(), strict=True):
            number, result = json.loads(line)
            if number and call == ["mount"]:
                raise InputError(f"{self.path} holds no littlefs that can be mounted")
            if number:
                raise OSError(number, errno.errorcode.get(number, "littlefs error"), *call[1:2])
            results.append(result)
        return results


def _is_firmware(path: str) -> bool:
    return path == "main.py" or path.startswith("lib/")
