"""An SQLite index of the archives in one folder. It can be deleted at any time."""

import json
import sqlite3
import unicodedata
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tcmath
from tccheck import limits
from tccheck.archive import RECORDS, Archive
from tccheck.errors import InputError
from tccheck.history import copies, notes
from tccheck.history.entries import DELIVERY, Entry, entry_of
from tccheck.inspection import loading
from tccheck.inspection.subject import Note
from tccheck.records import Record
from tccheck.reports.checks import Request
from tccheck.reports.words import Words

# Another release may judge a record otherwise, so it makes the index again.
_VERSION = zlib.crc32(f"3 {tcmath.__version__}".encode()) >> 1
_SAVED_AT_ONCE = 500
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS sources (
    name TEXT PRIMARY KEY, stamp TEXT, length INT, crc INT, count INT, problems TEXT,
    is_changed INT);
CREATE TABLE IF NOT EXISTS entries (
    archive TEXT, position INT, key TEXT, serial TEXT, number INT, time TEXT, after TEXT,
    job TEXT, about TEXT, name TEXT, folded_name TEXT, wire TEXT,
    verdict TEXT, withheld INT, close INT, unchecked INT,
    saved_delivery TEXT, lot TEXT, supplier TEXT, "order" TEXT, folded_lot TEXT,
    folded_supplier TEXT, folded_all TEXT, figures TEXT, content_crc INT,
    is_copy INT DEFAULT 0, has_unlike_copy INT DEFAULT 0,
    PRIMARY KEY (archive, position));
CREATE INDEX IF NOT EXISTS newest ON entries (after, number);
CREATE INDEX IF NOT EXISTS by_key ON entries (key);
CREATE INDEX IF NOT EXISTS by_serial ON entries (serial);
CREATE INDEX IF NOT EXISTS by_name ON entries (folded_name, job);
CREATE INDEX IF NOT EXISTS by_job ON entries (job);
CREATE INDEX IF NOT EXISTS unlike ON entries (key) WHERE has_unlike_copy;
CREATE VIEW IF NOT EXISTS originals AS SELECT
    iif(has_unlike_copy AND verdict = 'PASS', 'UNDECIDED', verdict) AS verdict,
    archive, position, key, serial, number, time, after, job, about, name, folded_name, wire,
    withheld, close, unchecked, lot, supplier, "order", folded_lot, folded_supplier, folded_all,
    figures, has_unlike_copy
    FROM entries WHERE NOT is_copy;
CREATE TABLE IF NOT EXISTS dues (
    archive TEXT, what TEXT, name TEXT, date TEXT, after TEXT, PRIMARY KEY (archive, what, name));
PRAGMA user_version = {_VERSION};
"""


def fold(text: str) -> str:
    """Capitals, and the full-width letters of an input method, make no difference to a search."""
    return unicodedata.normalize("NFKC", text).casefold().strip()


@dataclass(frozen=True)
class History:
    """`folder` has a folder for each archive."""

    folder: Path
    notes_path: Path
    index_path: Path

    def refresh(self, progress: Callable[[int, int], None] = lambda done, total: None) -> None:
        """Take in whatever has changed. `progress` is told the records done of one archive."""
        try:
            self._refresh(progress)
        except sqlite3.OperationalError:
            raise  # it is locked, or the disk is full: making it again would not help
        except sqlite3.DatabaseError:
            self.index_path.unlink()
            self._refresh(progress)

    def select(self, query: str, values: Sequence[object] = ()) -> list[sqlite3.Row]:
        with self._opened() as index:
            return index.execute(query, values).fetchall()

    def problems(self) -> list[Note | str]:
        """Why records may be missing: a note for the reports' words, or a refusal."""
        return [
            each if isinstance(each, str) else Note(*each)
            for row in self.select("SELECT problems FROM sources ORDER BY name")
            for each in json.loads(row["problems"])
        ]

    def changed_archives(self) -> list[str]:
        """Those whose records.txt is not what the checker gave."""
        return [row[0] for row in self.select("SELECT name FROM sources WHERE is_changed")]

    def unlike_copies(self) -> list[str]:
        """The keys of records that two archives hold with different contents."""
        query = "SELECT DISTINCT key FROM entries WHERE has_unlike_copy"
        return [row[0] for row in self.select(query)]

    def _refresh(self, progress: Callable[[int, int], None]) -> None:
        held = *self.folder.glob(f"*/{RECORDS}"), *self.folder.glob("*/board")
        files = {path.parent.name: path.with_name(RECORDS) for path in held}
        with self._opened() as index:
            known = {row["name"]: row for row in index.execute("SELECT * FROM sources")}
            gone = known.keys() - files.keys() - {""}
            changed = [
                name
                for name, path in sorted(files.items())
                if name not in known or known[name]["stamp"] != _stamps(path)
            ]
            # The notes are the source that has no name. They come last, so they end a refresh.
            if gone or changed:
                _forget(index, "")
            for name in gone:
                _forget(index, name)
            for name in changed:
                _take_in(index, name, files[name], known.get(name), progress)
            if gone or changed or "" not in known or known[""]["stamp"] != _stamp(self.notes_path):
                copies.mark(index)
                _take_in_notes(index, self.notes_path)

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self.index_path, timeout=30)) as index:
            index.row_factory = sqlite3.Row
            if index.execute("PRAGMA user_version").fetchone()[0] != _VERSION:
                held = index.execute("SELECT type, name FROM sqlite_master").fetchall()
                drops = "".join(
                    f"DROP {sort} IF EXISTS {name};" for sort, name in held if name.isalpha()
                )
                index.executescript(f"BEGIN IMMEDIATE;{drops}{_SCHEMA}COMMIT;")
            yield index


def _stamp(path: Path) -> str:
    return f"{(stat := path.stat()).st_size} {stat.st_mtime_ns}" if path.exists() else ""


def _stamps(path: Path) -> str:
    """A line for the records, and one for each file of rounds on which a survey's verdict rests."""
    rounds = sorted(path.parent.rglob("survey-*.bin"))
    return "\n".join([_stamp(path), *(f"{each.name} {_stamp(each)}" for each in rounds)])


def _only_grew(known: sqlite3.Row, stamp: str, data: bytes) -> bool:
    """Whether all is as it was, apart from new records and their rounds."""
    before, now = (set(each.split("\n")[1:]) for each in (known["stamp"], stamp))
    has_same_rounds = before == now or (before < now and len(data) > known["length"])
    return bool(has_same_rounds and zlib.crc32(data[: known["length"]]) == known["crc"])


def _forget(index: sqlite3.Connection, archive: str) -> None:
    with index:
        index.execute("DELETE FROM sources WHERE name = ?", (archive,))
        for table in ("entries", "dues"):
            index.execute(f"DELETE FROM {table} WHERE archive = ?", (archive,))


def _take_in(
    index: sqlite3.Connection,
    archive: str,
    path: Path,
    known: sqlite3.Row | None,
    progress: Callable[[int, int], None],
) -> None:
    """Only the records that were appended are judged, if the rest is as it was."""
    stamp, data, records = _stamps(path), b"", list[Record]()
    problems: list[object]
    is_changed = False
    try:
        if path.exists():
            limits.check_file(path, limits.HELD)
        is_changed = Archive(path.parent, lambda _: None).has_changed_records()
        data = path.read_bytes()
        batch, records, others = loading.gather([path], ())
        if others:
            raise InputError(f"{path} holds no readable record")
        name = {"file": f"{archive}/{RECORDS}"}
        problems = [(each.code, {**each.fields, **name}) for each in batch.notes if each.loud]
    except FileNotFoundError:
        problems = []  # the checker has saved none yet, or else `is_changed` tells of it
    except (InputError, OSError) as error:
        problems = [str(error)]
    start = 0
    if known and records and _only_grew(known, stamp, data):
        start = 0 if any(each.get("has_unlike_copy") for each in records) else known["count"]
    if not start:
        _forget(index, archive)
    request = Request(Words("en"), records, is_selection=True)
    # A record with no time is listed after the last one that has a time.
    after = next((str(each["time"]) for each in reversed(records[:start]) if each["time"]), "")
    for first in range(start, len(records), _SAVED_AT_ONCE):
        progress(first, len(records))
        entries = [entry_of(each, request) for each in records[first : first + _SAVED_AT_ONCE]]
        with index:
            for position, entry in enumerate(entries, first):
                after = entry.time or after
                _insert(index, archive, position, after, entry)
    source = archive, stamp, len(data), zlib.crc32(data), len(records), json.dumps(problems)
    with index:
        index.execute("REPLACE INTO sources VALUES (?, ?, ?, ?, ?, ?, ?)", (*source, is_changed))


def _insert(
    index: sqlite3.Connection, archive: str, position: int, after: str, entry: Entry
) -> None:
    row: dict[str, Any] = vars(entry) | _delivery_columns(entry.name, entry.delivery)
    row |= {"archive": archive, "position": position, "after": after, "key": entry.key}
    row |= {"folded_name": fold(entry.name), "figures": json.dumps(entry.figures)}
    row["saved_delivery"] = json.dumps(row.pop("delivery"))
    dues = [(archive, *due, after) for due in row.pop("dues")]
    names = ", ".join(f'"{name}"' for name in row)
    marks = ", ".join("?" * len(row))
    index.execute(f"REPLACE INTO entries ({names}) VALUES ({marks})", [*row.values()])
    index.executemany("REPLACE INTO dues VALUES (?, ?, ?, ?, ?)", dues)


def _delivery_columns(name: str, delivery: Mapping[str, str]) -> dict[str, str]:
    texts = {each: delivery.get(each, "") for each in DELIVERY}
    return texts | {
        "folded_lot": fold(texts["lot"]),
        "folded_supplier": fold(texts["supplier"]),
        "folded_all": fold("\n".join((name, *texts.values()))),
    }


def _take_in_notes(index: sqlite3.Connection, path: Path) -> None:
    stamp, problems = _stamp(path), []
    try:
        deliveries = notes.read(path).deliveries
    except (InputError, OSError) as error:
        deliveries, problems = {}, [str(error)]
    query = 'SELECT rowid, key, name, saved_delivery, lot, supplier, "order" FROM entries'
    with index:
        for row in index.execute(query).fetchall():
            delivery = json.loads(row["saved_delivery"]) | deliveries.get(row["key"], {})
            if any(row[name] != delivery.get(name, "") for name in DELIVERY):
                columns = _delivery_columns(row["name"], delivery)
                changes = ", ".join(f'"{name}" = ?' for name in columns)
                values = *columns.values(), row["rowid"]
                index.execute(f"UPDATE entries SET {changes} WHERE rowid = ?", values)
        index.execute(
            "REPLACE INTO sources VALUES ('', ?, 0, 0, 0, ?, 0)", (stamp, json.dumps(problems))
        )
