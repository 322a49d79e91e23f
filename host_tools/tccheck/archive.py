"""A folder that keeps all that was ever pulled from one board.

board/ has the board's files, byte for byte. One that the board has since replaced moves
to board/earlier/. records.txt and log-NNNN.csv are made from those.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, groupby
from pathlib import Path

from tccheck.client import Checker, files
from tccheck.errors import DeviceError, InputError
from tccheck.logs import board_log, rows
from tccheck.sheets.writing import replacing
from tcmath.sealed import unseal

RECORDS = "records.txt"

_LOG_PART = re.compile(r"log-(\d+)-(\d+)\.bin")
_WORTH_KEEPING = re.compile(
    rf"{_LOG_PART.pattern}|(records|calibration|certificate-\d+)\.txt|[\w-]+\.bad"
)


@dataclass(frozen=True)
class Archive:
    folder: Path
    warn: Callable[[str], None]

    @property
    def _mirror(self) -> Path:
        return self.folder / "board"

    def claim(self, serial: str) -> None:
        """Refuse a folder that holds another board's files: their numbers would clash."""
        label = self._mirror / "serial.txt"
        if label.exists() and label.read_text("utf-8").strip() != serial:
            raise InputError(f"{self.folder} holds another checker's files: choose another folder")
        self._mirror.mkdir(parents=True, exist_ok=True)
        label.write_text(serial + "\n", "utf-8")

    def wanted(self, checker: Checker) -> dict[str, int]:
        sizes = files.list_files(checker)
        return {name: size for name, size in sizes.items() if _WORTH_KEEPING.fullmatch(name)}

    def copy(self, checker: Checker, name: str, size: int, advance: Callable[[int], None]) -> int:
        """Bring one file up to date, and verify it. Returns how many bytes were new."""
        path = self._mirror / name
        have = path.read_bytes() if path.exists() else b""
        if have and (len(have) > size or not files.begins_with(checker, name, have)):
            self._set_aside(path)
            have = b""
        advance(len(have))
        # Appending as it comes lets a pull that is cut off go on from where it stopped.
        with path.open("ab") as file:
            for chunk in files.chunks(checker, name, len(have), size):
                file.write(chunk)
                advance(len(chunk))
        if size > len(have) and not files.begins_with(checker, name, path.read_bytes()):
            raise DeviceError(f"the copy of {name} does not match the board's: pull again")
        return size - len(have)

    def verified(self, checker: Checker) -> Iterator[tuple[str, bytes | None]]:
        """Each file that can be erased, with our copy of it if that is whole and exact."""
        for name, size in self.wanted(checker).items():
            if name == RECORDS or not name.endswith(".txt"):
                path = self._mirror / name
                copy = path.read_bytes() if path.exists() else None
                exact = (
                    copy is not None
                    and len(copy) == size
                    and files.begins_with(checker, name, copy)
                )
                yield name, copy if exact else None

    def publish(self) -> list[Path]:
        """Write the files that people open."""
        written = []
        if lines := self._record_lines():
            written += self._extend(self.folder / RECORDS, b"".join(lines))
        parts = [
            (int(m[1]), int(m[2]), p)
            for p in self._mirror.iterdir()
            if (m := _LOG_PART.fullmatch(p.name))
        ]
        for number, own in groupby(sorted(parts), lambda part: part[0]):
            events = board_log.decode([part[2] for part in own], self.warn)
            text = rows.CSV_HEADER + "".join(map(rows.csv_line, events))
            written += self._extend(self.folder / f"log-{number:04d}.csv", text.encode())
        return written

    def _record_lines(self) -> list[bytes]:
        copies = [*sorted(self._mirror.glob(f"earlier/*/{RECORDS}")), self._mirror / RECORDS]
        lines = dict.fromkeys(
            line + b"\n"
            for path in copies
            if path.exists()
            for line in path.read_bytes().split(b"\n")
            if line
        )
        if damaged := sum(unseal(line) is None for line in lines):
            self.warn(f"{damaged} of {len(lines)} records are damaged; the others can be read")
        return list(lines)

    def _extend(self, path: Path, content: bytes) -> list[Path]:
        """Write the file, unless that would lose something that is in it now."""
        if path.exists() and not content.startswith(path.read_bytes()):
            self.warn(
                f"{path} has been changed, and is left alone; remove it to have it made again"
            )
            return []
        with replacing(path) as scratch:
            scratch.write_bytes(content)
        return [path]

    def _set_aside(self, path: Path) -> None:
        places = (self._mirror / "earlier" / f"{number:04d}" / path.name for number in count(1))
        place = next(place for place in places if not place.exists())
        place.parent.mkdir(parents=True, exist_ok=True)
        path.rename(place)
