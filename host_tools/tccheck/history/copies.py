"""Records that several archives hold, because one checker was pulled into more than one."""

import sqlite3

_SHARED = """
    SELECT entries.rowid, archive, key, job, content_crc
    FROM entries JOIN sources ON sources.name = archive
    WHERE key IN (SELECT key FROM entries GROUP BY key HAVING count(DISTINCT archive) > 1)
    ORDER BY count DESC, archive"""


def mark(index: sqlite3.Connection) -> None:
    """Equal copies count once, in the fullest archive. Copies that differ are all in doubt."""
    rows = index.execute(_SHARED).fetchall()
    owners: dict[tuple[str, str], dict[int, str]] = {}
    for _, archive, key, job, crc in rows:
        owners.setdefault((key, job), {}).setdefault(crc, archive)
    marks = [
        (owners[key, job][crc] != archive, len(owners[key, job]) > 1, rowid)
        for rowid, archive, key, job, crc in rows
    ]
    change = "UPDATE entries SET is_copy = ?, has_unlike_copy = ? WHERE "
    with index:
        index.execute(change + "is_copy OR has_unlike_copy", (False, False))
        index.executemany(change + "rowid = ?", marks)
