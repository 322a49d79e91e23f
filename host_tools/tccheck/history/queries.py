"""The questions that the history answers."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tccheck.history.entries import Figure
from tccheck.history.index import History, fold

_NEWEST_FIRST = "ORDER BY after DESC, number DESC"


@dataclass(frozen=True)
class Search:
    """What is left empty matches every record. A text matches any part of its field."""

    text: str = ""  # each word, in the name, lot, supplier or order
    about: str = ""
    lot: str = ""
    supplier: str = ""
    job: str = ""
    verdict: str = ""
    serial: str = ""
    first_day: str = ""
    last_day: str = ""

    def conditions(self) -> tuple[str, list[str]]:
        tests = [("instr(folded_all, ?)", word) for word in fold(self.text).split()[:20]]
        tests += [
            ("about = ?", self.about),
            ("instr(folded_lot, ?)", fold(self.lot)),
            ("instr(folded_supplier, ?)", fold(self.supplier)),
            ("job = ?", self.job),
            ("verdict = ?", self.verdict),
            ("serial = ?", self.serial),
            ("substr(time, 1, 10) >= ?", self.first_day),
            ("substr(time, 1, 10) <= ?", self.last_day),
        ]
        used = [(test, value) for test, value in tests if value]
        return " AND ".join(test for test, _ in used) or "1", [value for _, value in used]


class Found(NamedTuple):
    rows: list[sqlite3.Row]
    counts: dict[str, int]  # of all that match, by verdict

    @property
    def total(self) -> int:
        return sum(self.counts.values())


def search(history: History, asked: Search, most: int, skip: int = 0) -> Found:
    where, values = asked.conditions()
    counted = f"SELECT verdict, count(*) FROM originals WHERE {where} GROUP BY verdict"
    counts = {row[0]: row[1] for row in history.select(counted, values)}
    # Knowing how many there are, the second search can stop at the last of them.
    wanted = max(0, min(most, sum(counts.values()) - skip))
    listed = f"SELECT * FROM originals WHERE {where} {_NEWEST_FIRST} LIMIT ? OFFSET ?"
    return Found(history.select(listed, [*values, wanted, skip]), counts)


def by_keys(history: History, keys: Sequence[str]) -> list[sqlite3.Row]:
    """Oldest first."""
    query = "SELECT * FROM originals WHERE key IN (SELECT value FROM json_each(?))"
    return history.select(f"{query} {_NEWEST_FIRST}", [json.dumps(keys)])[::-1]


def distinct(history: History, column: str) -> list[str]:
    return [row[0] for row in history.select(f"SELECT DISTINCT {column} FROM entries ORDER BY 1")]


def of_subject(history: History, about: str, name: str, most: int) -> list[sqlite3.Row]:
    """The latest records of one coil, furnace, couple or supplier, newest first."""
    where = "folded_supplier = ?" if about == "supplier" else "folded_name = ? AND about = ?"
    values = [fold(name)] if about == "supplier" else [fold(name), about]
    query = f"SELECT * FROM originals WHERE {where} {_NEWEST_FIRST} LIMIT ?"
    return history.select(query, [*values, most])


def failures(history: History, name: str, jobs: Sequence[str]) -> list[sqlite3.Row]:
    query = f"SELECT * FROM originals WHERE folded_name = ? AND verdict = 'FAIL' {_NEWEST_FIRST}"
    return [row for row in history.select(query, [fold(name)]) if row["job"] in jobs]


def figures(row: sqlite3.Row) -> list[Figure]:
    return [Figure(*each) for each in json.loads(row["figures"])]
