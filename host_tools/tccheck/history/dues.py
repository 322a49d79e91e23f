"""What falls due: dates that records carry, and checks that the user repeats."""

from collections.abc import Iterable
from datetime import timedelta

from tccheck.history import latest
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
        dates[job, name] = _next_check(history, job, name, days)
    dues = [Due(what, name, date) for (what, name), date in dates.items() if date]
    kept = [due for due in dues if due_key(due) not in notes.dismissed]
    return sorted(kept, key=lambda due: (due.date, due))


def due_key(due: Due) -> str:
    return f"{due.what}/{due.name}/{due.date}"


def _next_check(history: History, job: str, name: str, days: int) -> str | None:
    """Only a PASS starts a new interval. After any other verdict, the check is due at once."""
    if not (last := latest.latest(history, job, name)):
        return None
    # For a record with no time, `after` is the earliest that it can be.
    if not (began := latest.moment(last["after"])):
        return str(latest.now().date())
    return str(began.date() + timedelta(days * (last["verdict"] == "PASS")))
