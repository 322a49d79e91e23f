"""A folder that keeps all that was ever pulled from one board.

board/ has the board's files, byte for byte. One that the board has since replaced moves
to board/earlier/. records.txt, log-NNNN.csv and survey-NNNN.csv are made from those.
"""

import os
import re
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, groupby
from pathlib import Path
from typing import NamedTuple

from tccheck.client import Checker, files
from tccheck.errors import DeviceError, InputError
from tccheck.logs import board_log, rows
from tccheck.sheets.writing import replacing
from tccheck.survey import board_rounds
from tcmath.sealed import unseal

RECORDS = "records.txt"

_SERIAL = "serial.txt"
_LOG_PART = re.compile(r"log-(\d+)-(\d+)\.bin")
_WORTH_KEEPING = re.compile(
    rf"{_LOG_PART.pattern}|survey-\d+\.bin|(records|calibration|certificate-\d+)\.txt|[\w-]+\.bad"
)


class Pulled(NamedTuple):
    files: int
    new_bytes: int
    written: list[Path]


@dataclass(frozen=True)
class Archive:
    folder: Path
    warn: Callable[[str], None]

    @property
    def _mirror(self) -> Path:
        return self.folder / "board"

    @property
    def serial(self) -> str | None:
        """Of the board whose files these are."""
        label = self._mirror / _SERIAL
        return (label.read_text("utf-8").strip() or None) if label.exists() else None

    def claim(self, serial: str) -> None:
        """Refuse a folder that holds another board's files: their numbers would clash."""
        if self.serial not in (None, serial):
            raise InputError(f"{self.folder} holds another checker's files: choose another folder")
        self._mirror.mkdir(parents=True, exist_ok=True)
        with replacing(self._mirror / _SERIAL) as scratch:
            scratch.write_text(serial + "\n", "utf-8")

    def wanted(self, checker: Checker) -> dict[str, int]:
        sizes = files.list_files(checker)
        return {name: size for name, size in sizes.items() if _WORTH_KEEPING.fullmatch(name)}

    def pull(self, checker: Checker, progress: Callable[[int, int], None]) -> Pulled:
        """Copy all that is new, and publish it. `progress` is told the bytes done, and in all."""
        self.claim(checker.identity.serial)
        sizes = self.wanted(checker)
        done, total = 0, sum(sizes.values())

        def advance(count: int) -> None:
            nonlocal done
            done += count
            progress(done, total)

        new_bytes = sum(self.copy(checker, name, size, advance) for name, size in sizes.items())
        return Pulled(len(sizes), new_bytes, self.publish())

    def is_behind(self, checker: Checker) -> bool:
        """Whether the board seems to have new records or logs. Only the sizes are compared."""
        running = _running_log(checker)
        return any(
            not (path := self._mirror / name).exists() or path.stat().st_size != size
            for name, size in self.wanted(checker).items()
            if _is_erasable(name) and not name.startswith(running)
        )

    def erasable(self, checker: Checker) -> dict[str, bytes]:
        """The files that are safe to erase, each with our copy. The others are warned of."""
        running, copies = _running_log(checker), {}
        for name, copy in self.verified(checker):
            if name.startswith(running):
                self.warn(f"{name} is kept: that log is running")
            elif copy is None:
                self.warn(f"{name} is kept: {self.folder} has no whole copy, so pull first")
            else:
                copies[name] = copy
        return copies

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
            file.flush()
            os.fsync(file.fileno())  # the board's own may be erased next
        if size > len(have) and not files.begins_with(checker, name, path.read_bytes()):
            raise DeviceError(f"the copy of {name} does not match the board's: pull again")
        return size - len(have)

    def verified(self, checker: Checker) -> Iterator[tuple[str, bytes | None]]:
        """Each file that can be erased, with our copy of it if that is whole and exact."""
        for name, size in self.wanted(checker).items():
            if _is_erasable(name):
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
            if damaged := sum(unseal(line) is None for line in lines):
                self.warn(f"{damaged} of {len(lines)} records are damaged; the others can be read")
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
        for path in sorted(self._mirror.glob("survey-*.bin")):
            if text := board_rounds.as_csv(path, self.warn):
                written += self._extend(self.folder / f"{path.stem}.csv", text.encode("utf-8-sig"))
        return written

    def has_changed_records(self) -> bool:
        """Whether records.txt has anything that the board did not give, or lacks a record."""
        path, whole = self.folder / RECORDS, b"".join(self._record_lines())
        held = path.read_bytes() if path.exists() else b""
        if not whole.startswith(held):
            return bool(whole)
        return any(map(unseal, whole[len(held) :].splitlines()))

    def restore_records(self) -> None:
        """Make a changed records.txt again from the board's copies. The changed one is kept."""
        if not self.has_changed_records():
            return
        if (path := self.folder / RECORDS).exists():
            places = (self.folder / f"records-changed-{number}.txt" for number in count(1))
            shutil.copyfile(path, next(place for place in places if not place.exists()))
        with replacing(path) as scratch:
            scratch.write_bytes(b"".join(self._record_lines()))

    def _record_lines(self) -> list[bytes]:
        copies = [*sorted(self._mirror.glob(f"earlier/*/{RECORDS}")), self._mirror / RECORDS]
        lines = dict.fromkeys(
            line + b"\n"
            for path in copies
            if path.exists()
            for line in path.read_bytes().split(b"\n")
            if line
        )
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


def _is_erasable(name: str) -> bool:
    """The calibration and the certificates are copied too, but are still in use."""
    return name == RECORDS or not name.endswith(".txt")


def _running_log(checker: Checker) -> str:
    """How the names of its parts begin."""
    return f"log-{checker.status()['log'] or 0:04d}-"
