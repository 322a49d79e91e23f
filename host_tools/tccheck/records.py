"""Reading the board's records, as `tccheck pull` saves them."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tccheck.errors import InputError
from tcmath.sealed import unseal

NEWEST_VERSION = 1

_SEALED = re.compile(rb"^[0-9a-f]{8} \{", re.MULTILINE)


@dataclass(frozen=True)
class RecordsFile:
    records: list[dict[str, Any]]
    damaged_lines: list[int]


def holds_records(path: Path) -> bool:
    """Whether the file is records rather than a sheet, even if its first lines are damaged."""
    with path.open("rb") as file:
        return bool(_SEALED.search(_as_saved(file.read(65_536))))


def read_records(path: Path) -> RecordsFile:
    """Every sound record, oldest first, and the numbers of the lines that are damaged."""
    found = RecordsFile([], [])
    for number, line in enumerate(_as_saved(path.read_bytes()).splitlines(), 1):
        if not line.strip():
            continue
        record = unseal(line.strip())
        if record is None or record.get("format") != "record":
            found.damaged_lines.append(number)
        elif record["version"] > NEWEST_VERSION:
            raise InputError(f"{path}, line {number}: made by a later release; update tccheck")
        else:
            found.records.append(record)
    if not found.records:
        raise InputError(f"{path} holds no sound record; `tccheck pull` writes records.txt")
    return found


def _as_saved(data: bytes) -> bytes:
    """Undo what an editor or a PowerShell redirection does to plain text."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)
