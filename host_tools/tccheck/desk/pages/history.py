"""Searching the records, following one subject over time, and what falls due."""

import datetime
import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from sqlite3 import Row
from typing import Any, NamedTuple

from flask import Blueprint, render_template, request, url_for
from werkzeug.wrappers import Response

from tccheck.archive import Archive
from tccheck.desk import charts
from tccheck.desk.pages import visit
from tccheck.desk.pages.visit import page, say, typed, words, workspace
from tccheck.errors import InputError
from tccheck.history import notes, queries
from tccheck.history.dues import due_key, falling_due
from tccheck.history.entries import ABOUT, DELIVERY, VERDICTS, Due, Figure
from tccheck.reports.words import fixed, short
from tccheck.sheets.writing import csv_text

pages = Blueprint("history", __name__)

_ROWS_ON_A_PAGE = 50
_MOST_PLOTTED = 500
_MOST_EXPORTED = 1_000_000
_MOST_DETAIL_CHARACTERS = 80
_NEAR_DAYS = 30
_DAY_S = 86_400


def _ticked() -> list[str]:
    if not (keys := request.form.getlist("record")):
        raise InputError(say("tick_a_record"))
    return keys


def _name_delivery() -> str:
    keys, details = _ticked(), {name: typed(f"new_{name}") for name in DELIVERY}
    if not any(details.values()):
        raise InputError(say("give_a_detail"))
    if not all(t.isprintable() and len(t) <= _MOST_DETAIL_CHARACTERS for t in details.values()):
        raise InputError(say("detail_too_long", most=_MOST_DETAIL_CHARACTERS))
    changes = {name: "" if text == "-" else text for name, text in details.items() if text}
    with notes.editing(workspace().history.notes_path) as held:
        held.add_to_delivery(keys, changes)
    return say("details_saved", count=len(keys))


def _restore_records() -> str:
    with workspace().connection.not_copying():
        for name in workspace().history.changed_archives():
            Archive(workspace().archives / name, visit.warn).restore_records()
    workspace().connection.copy_soon()
    return say("records_restored")


def _asked() -> queries.Search:
    return queries.Search(*map(typed, queries.Search.__dataclass_fields__))


@page(
    pages,
    "/history",
    report=lambda: visit.go_to(url_for("printing.records", record=_ticked())),
    deliver=_name_delivery,
    restore=_restore_records,
)
def search() -> str:
    is_current, history = workspace().update_history(), workspace().history
    skip = max(0, min(request.args.get("skip", 0, int), _MOST_EXPORTED))
    return render_template(
        "history.html",
        is_current=is_current,
        found=queries.search(history, _asked(), _ROWS_ON_A_PAGE, skip),
        skip=skip,
        step=_ROWS_ON_A_PAGE,
        problems=history.problems(),
        changed=workspace().changed_archives(),
        unlike=history.unlike_copies()[:_ROWS_ON_A_PAGE],
        abouts=ABOUT,
        verdicts=VERDICTS,
        jobs=queries.distinct(history, "job"),
        serials=queries.distinct(history, "serial"),
    )


@pages.get("/history.csv")
def export() -> Response:
    visit.require_whole_history()
    names = ["time", "serial", "number", "job", "name", "wire", *DELIVERY, "verdict"]
    names += ["withheld", "close", "unchecked"]
    rows = queries.search(workspace().history, _asked(), _MOST_EXPORTED).rows
    text = csv_text([names, *([row[name] for name in names] for row in rows)])
    return visit.download(text.encode("utf-8-sig", "replace"), "history.csv")


def _set_interval() -> str:
    days = visit.optional_number("days", say("interval_days"), 0)
    if days is not None and not 1 <= days <= 3660:
        raise InputError(say("interval_range"))
    with notes.editing(workspace().history.notes_path) as held:
        held.intervals.pop(repeated := f"{typed('job')}/{typed('subject')}", None)
        held.intervals |= {repeated: days} if days else {}
    return say("saved")


@page(pages, "/history/subject", interval=_set_interval)
def subject() -> str:
    workspace().update_history()
    about, name = visit.choice("about", (*ABOUT, "supplier")), typed("name")
    rows = queries.of_subject(workspace().history, about, name, _MOST_PLOTTED)
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row["wire" if about == "supplier" else "job"], []).append(row)
    plot = _spread if about == "supplier" else _over_time
    return render_template(
        "subject.html",
        about=about,
        name=name,
        rows=rows,
        is_cut=len(rows) == _MOST_PLOTTED,
        plots={group: drawn for group, own in groups.items() if (drawn := plot(group, own))},
        intervals=_notes().intervals,
    )


def _over_time(job: str, rows: Sequence[Row]) -> charts.Chart | None:
    dated = sorted(_dated(rows), key=lambda each: each[0])
    if not dated:
        return None
    began = dated[0][0]
    places = [(time - began).total_seconds() for time, _, _ in dated]
    span = charts.padded(places, _DAY_S)
    marks = [
        charts.Mark(x, each.value / 1000, (each.u or 0) / 1000, each.verdict, _told(row, each))
        for x, (_, row, each) in zip(places, dated, strict=True)
    ]
    # Each result has its own limit, which is drawn half way to its neighbours.
    edges = [span[0], *((a + b) / 2 for a, b in pairwise(places)), span[1]]
    steps = [
        (x, each.limit / 1000) for at, (_, _, each) in enumerate(dated) for x in edges[at : at + 2]
    ]
    limits = [charts.Line("", [[(x, side * y) for x, y in steps]]) for side in (1, -1)]
    x_ticks, unit = charts.time_ticks(began, span), dated[0][2].unit
    return charts.Chart(visit.title_of(job), span, x_ticks, unit, marks=marks, limits=limits)


def _dated(rows: Sequence[Row]) -> Iterator[tuple[datetime.datetime, Row, Figure]]:
    """Of each record, the figure that takes the most of its limit, with the record's verdict."""
    for row in rows:
        if row["time"] and (figures := queries.figures(row)):
            with suppress(ValueError):
                time = datetime.datetime.fromisoformat(row["time"]).replace(tzinfo=None)
                worst = max(figures, key=lambda each: abs(each.value) / each.limit)
                yield time, row, worst._replace(verdict=row["verdict"])


class Spread(NamedTuple):
    chart: charts.Chart
    lines: list[list[str]]  # for each temperature


def _spread(wire: str, rows: Sequence[Row]) -> Spread | None:
    """Every point of one kind of wire, as a share of its grade's limit."""
    marks = [
        charts.Mark(
            each.t_mc / 1000, 100 * each.value / each.limit, 0, each.verdict, _told(row, each)
        )
        for row in rows
        if not row["has_unlike_copy"]
        for each in queries.figures(row)
        if each.t_mc is not None and each.unit == "µV"
    ]
    if not marks:
        return None
    span = charts.padded([mark.x for mark in marks], 50)
    limits = [charts.level(side, span) for side in (100, -100)]
    chart = charts.Chart(wire, span, charts.number_ticks(span), "%", marks=marks, limits=limits)
    lines = []
    for t_c in sorted({mark.x for mark in marks}):
        shares = [mark.y for mark in marks if mark.x == t_c]
        figures = statistics.mean(shares), min(shares), max(shares)
        deviation = round(1000 * statistics.stdev(shares)) if len(shares) > 1 else None
        lines.append(
            [
                short(round(1000 * t_c)),
                str(len(shares)),
                *(fixed(round(1000 * each), 0, signed=True) for each in figures),
                fixed(deviation, 0),
                str(sum(abs(each) > 100 for each in shares)),
            ]
        )
    return Spread(chart, lines)


def _told(row: Row, figure: Figure) -> str:
    where = "" if figure.t_mc is None else f"{fixed(figure.t_mc, 0)} °C"
    result = f"{fixed(figure.value, 1, True)} / ±{fixed(figure.limit)} {figure.unit}"
    parts = row["name"], (row["time"] or "")[:10], where, result, words()(figure.verdict)
    return " · ".join(filter(None, parts))


class Coming(NamedTuple):
    due: Due
    key: str
    days: int  # from today

    @property
    def is_near(self) -> bool:
        return self.days <= _NEAR_DAYS


def dues(status: dict[str, Any] | None) -> list[Coming]:
    """From the records, the connected checker and the laboratory's equipment."""
    known = [
        Due("certificate", held["serial"], held["due"])
        for held in workspace().connection.certificates.values()
    ]
    if status and (date := status["calibration"]["due"]):
        known.append(Due("calibration", status["instrument"]["serial"], date))
    with suppress(InputError, OSError):  # the laboratory's page tells of that
        equipment = workspace().read_laboratory().equipment
        checkers = queries.distinct(workspace().history, "serial")
        known += [
            Due("calibration" if each.serial in checkers else "certificate", each.serial, each.due)
            for each in equipment
        ]
    coming = []
    for due in falling_due(workspace().history, _notes(), known):
        with suppress(ValueError):
            left = datetime.date.fromisoformat(due.date or "") - datetime.date.today()
            coming.append(Coming(due, due_key(due), left.days))
    return coming


def _notes() -> notes.Notes:
    try:
        return notes.read(workspace().history.notes_path)
    except (InputError, OSError):
        return notes.Notes()  # the history's list of problems tells of it


def _dismiss() -> None:
    with notes.editing(workspace().history.notes_path) as held:
        held.dismissed.append(typed("due"))


def _restore() -> None:
    with notes.editing(workspace().history.notes_path) as held:
        held.dismissed.clear()


@page(pages, "/history/due", dismiss=_dismiss, restore=_restore)
def due() -> str:
    workspace().update_history()
    checker = workspace().connection.checker
    coming = dues(checker.status() if checker else None)
    return render_template("due.html", dues=coming, dismissed=len(_notes().dismissed))
