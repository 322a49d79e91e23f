"""What falls due: dates that records carry, and checks that the user repeats."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from sqlite3 import Row

from tccheck.history import latest, queries
from tccheck.history.entries import Due
from tccheck.history.index import History
from tccheck.history.notes import Notes


def falling_due(history: History, notes: Notes, others: Iterable[Due] = ()) -> list[Due]:
    """Soonest first. `others` are known from elsewhere, and count if their date is later."""
    carried = history.select("SELECT what, name, date FROM dues ORDER BY after")
    dates = {(what, name): date for what, name, date in carried}
    for what, name, date in others:
        dates[what, name] = max(date or "", dates.get((what, name)) or "")
    for repeated, days in notes.intervals.items():
        job, _, name = repeated.partition("/")
        rows = latest.as_saved(history, job, name)
        last = latest.last_of(rows)
        dates[job, name] = _next_check(last, days) if last else None
        for t_mc, row in _failed_set_points(rows):
            if row is not last:
                dates[job, f"{name} · {t_mc / 1000:g} °C"] = _next_check(row, days)
    dues = [Due(what, name, date) for (what, name), date in dates.items() if date]
    kept = [due for due in dues if due_key(due) not in notes.dismissed]
    return sorted(kept, key=lambda due: (due.date, due))


def due_key(due: Due) -> str:
    return f"{due.what}/{due.name}/{due.date}"


def _failed_set_points(rows: Sequence[Row]) -> Iterator[tuple[int, Row]]:
    """A furnace's FAIL stands until a PASS at the same set point, with a limit that is no wider."""
    checks = [
        (row, each.t_mc, each.limit)
        for row in rows
        if row["about"] == "furnace"
        for each in queries.figures(row)
        if each.t_mc is not None
    ]
    failed = {(t_mc, limit) for row, t_mc, limit in checks if row["verdict"] == "FAIL"}
    for failed_mc, widest in sorted(failed):
        retests = [row for row, t_mc, limit in checks if t_mc == failed_mc and limit <= widest]
        if (last := latest.last_of(retests)) and last["verdict"] != "PASS":
            yield failed_mc, last


def _next_check(last: Row, days: int) -> str:
    """Only a PASS starts a new interval. After any other verdict, the check is due at once."""
    # For a record with no time, `after` is the earliest that it can be.
    if not (began := latest.moment(last["after"])):
        return str(latest.now().date())
    return str(began.date() + timedelta(days * (last["verdict"] == "PASS")))
