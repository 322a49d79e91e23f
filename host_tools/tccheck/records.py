"""Reading the board's records, as `tccheck pull` saves them."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar, cast

from tccheck import limits
from tccheck.errors import InputError
from tcmath.sealed import unseal
from tcmath.shapes import JobData, RecordBody

NEWEST_VERSION = 1

_SEALED = re.compile(rb"^[ \t]*[0-9a-f]{8} \{", re.MULTILINE)


Data = TypeVar("Data", bound=JobData)


class Record(RecordBody, total=False):
    """A record as the board saved it (docs/formats.md), and what the host adds on reading it."""

    number: int
    source: str  # its file
    has_unlike_copy: bool
    failed_numbers: list[int]  # of the records in its file that failed the same goods


def data_of(record: Record, shape: type[Data]) -> Data:
    """The record's data, typed as its job saves it. Nothing is checked at run time."""
    return cast(Data, record["data"])


@dataclass(frozen=True)
class RecordsFile:
    records: list[Record]
    damaged_lines: list[int]


def holds_records(path: Path) -> bool:
    """Whether the file is records rather than a sheet, even if its first lines are damaged."""
    with path.open("rb") as file:
        return bool(_SEALED.search(_as_saved(file.read(65_536))))


def read_records(path: Path) -> RecordsFile:
    """Every undamaged record, oldest first, and the numbers of the lines that are damaged."""
    limits.check_file(path, limits.HELD)
    data, found = _as_saved(path.read_bytes()), RecordsFile([], [])
    if max(data.count(b"\n"), data.count(b"\r")) > limits.HELD.most_rows:
        raise limits.too_large(path, limits.HELD.rows_in_words)
    for number, match in enumerate(re.finditer(rb"([^\r\n]*)(?:\r*\n|\r|$)", data), 1):
        end = min(match.end(1), match.start() + limits.MOST_ROW_CHARACTERS)
        line = data[match.start() : end]
        limits.check_json_line(line.rstrip(b"\0\xff").decode("latin-1"), path, number)
        if not (line := line.strip()) and end == match.end(1):
            continue
        record = unseal(line)
        if not record or record.get("format") != "record" or type(record.get("version")) is not int:
            found.damaged_lines.append(number)
        elif record["version"] > NEWEST_VERSION:
            raise InputError(f"{path}, line {number}: made by a later release; update tccheck")
        else:
            found.records.append(cast(Record, record | {"source": str(path)}))
    if not found.records:
        raise InputError(f"{path} holds no readable record; `tccheck pull` writes records.txt")
    return found


def _as_saved(data: bytes) -> bytes:
    """Undo what an editor or a PowerShell redirection does to plain text."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace").encode()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    if unmarked := re.match(rb"(\0)?(?:[ -~\r\n]\0){8}", data):
        return data.decode("utf-16-be" if unmarked[1] else "utf-16-le", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)
