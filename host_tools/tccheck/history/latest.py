"""Which record of a furnace, couple or coil is the last, when clocks cannot be trusted."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from sqlite3 import Row

from tccheck.history.index import History, fold

_MOST_AHEAD = timedelta(days=1)  # a checker may keep the time of another zone
_FIRST, _LAST = (each.replace(tzinfo=UTC) for each in (datetime.min, datetime.max))


def latest(history: History, job: str, name: str) -> Row | None:
    return last_of(as_saved(history, job, name))


def as_saved(history: History, job: str, name: str) -> list[Row]:
    query = "SELECT * FROM originals WHERE folded_name = ? AND job = ? ORDER BY position"
    return history.select(query, (fold(name), job))


def last_of(rows: Sequence[Row]) -> Row | None:
    """Within an archive, the last one saved. Between archives, a PASS must surely be later."""
    lasts = {row["archive"]: row for row in rows}
    if len(lasts) < 2:
        return rows[-1] if rows else None
    return max(lasts.values(), key=lambda row: (_when(row, rows), row["verdict"] != "PASS"))


def moment(time: str | None) -> datetime | None:
    """None for a clock that was unset or in the future. A time with no offset is local time."""
    with suppress(ValueError, OverflowError, OSError):
        found = datetime.fromisoformat(time or "")
        found = found if found.tzinfo else found.astimezone()
        if found < now() + _MOST_AHEAD:
            return found
    return None


def now() -> datetime:
    return datetime.now().astimezone()


def _when(row: Row, rows: Sequence[Row]) -> datetime:
    """A PASS is put as early as it can be, and any other verdict as late."""
    if row["verdict"] == "PASS":
        return moment(row["after"]) or _FIRST
    earlier = [
        moment(each["time"]) or _FIRST
        for each in rows
        if each["serial"] == row["serial"] and each["number"] <= row["number"]
    ]
    return max(moment(row["time"]) or _LAST, *earlier)
