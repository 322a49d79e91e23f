"""What falls due: dates that records carry, and checks that the user repeats."""

import datetime
from collections.abc import Iterable
from contextlib import suppress
from sqlite3 import Row

from tccheck.history.entries import Due
from tccheck.history.index import History, fold
from tccheck.history.notes import Notes

_MOST_AHEAD = datetime.timedelta(days=1)  # a checker may keep the time of another zone


def falling_due(history: History, notes: Notes, others: Iterable[Due] = ()) -> list[Due]:
    """Soonest first. `others` are known from elsewhere, and count if their date is later."""
    latest = history.select("SELECT what, name, date FROM dues ORDER BY after")
    dates = {(what, name): date for what, name, date in latest}
    for what, name, date in others:
        dates[what, name] = max(date or "", dates.get((what, name)) or "")
    for repeated, days in notes.intervals.items():
        job, _, name = repeated.partition("/")
        dates[job, name] = _next_check(history, job, name, days)
    dues = [Due(what, name, date) for (what, name), date in dates.items() if date]
    kept = [due for due in dues if due_key(due) not in notes.dismissed]
    return sorted(kept, key=lambda due: (due.date, due))


def due_key(due: Due) -> str:
    return f"{due.what}/{due.name}/{due.date}"


def _next_check(history: History, job: str, name: str, days: int) -> str | None:
    """Only a PASS starts a new interval. After any other verdict, the check is due at once."""
    # A clock can be unset or wrong, but the order in which one checker saved its records cannot.
    query = "SELECT max(position), time, after, verdict FROM originals"
    query += " WHERE folded_name = ? AND job = ? GROUP BY archive"
    if not (lasts := history.select(query, (fold(name), job))):
        return None
    now = _now()
    last = max(lasts, key=lambda row: _recency(row, now))
    began = _moment(last["after"], now)  # for a record with no time, the earliest that it can be
    if began is None:
        return str(now.date())
    return str(began.date() + datetime.timedelta(days * (last["verdict"] == "PASS")))


def _recency(row: Row, now: datetime.datetime) -> tuple[datetime.timedelta, bool]:
    """For the records of several checkers. Where the order is in doubt, a PASS is the earlier."""
    if row["verdict"] == "PASS":
        moment = _moment(row["after"], now)
        return moment - now if moment else datetime.timedelta.min, False
    moment = _moment(row["time"], now)
    return moment - now if moment else datetime.timedelta.max, True


def _moment(time: str | None, now: datetime.datetime) -> datetime.datetime | None:
    """None for a clock that was unset or in the future. A time with no offset is local time."""
    with suppress(ValueError, OverflowError, OSError):
        moment = datetime.datetime.fromisoformat(time or "")
        moment = moment if moment.tzinfo else moment.astimezone()
        if moment < now + _MOST_AHEAD:
            return moment
    return None


def _now() -> datetime.datetime:
    return datetime.datetime.now().astimezone()
