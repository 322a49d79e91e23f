"""What the history keeps of one record. Its verdict is the report's, not the one that was saved."""

import json
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from tccheck.errors import InputError
from tccheck.inspection import loading
from tccheck.records import Record
from tccheck.reports import any_record
from tccheck.reports.checks import Page, Request
from tcmath import RangeError, decision
from tcmath.shapes import Result

UNREADABLE = "UNREADABLE"
VERDICTS = ("PASS", "FAIL", "UNDECIDED", "INCOMPLETE", "INFO", UNREADABLE)
# What a record can be about. Each is a field of its data, so a new job needs no entry here.
ABOUT = ("coil", "furnace", "couple")
DELIVERY = ("lot", "supplier", "order")


class Figure(NamedTuple):
    """A result and its limit, in thousandths of the unit."""

    t_mc: int | None
    value: int
    limit: int
    u: int | None
    unit: str
    verdict: str


class Due(NamedTuple):
    what: str  # calibration, certificate, couple, or a job that the user repeats
    name: str
    date: str | None  # None once it can no longer fall due


@dataclass
class Entry:
    serial: str  # of the checker
    number: int
    time: str | None
    job: str
    name: str
    content_crc: int
    about: str = ""
    wire: str = ""
    verdict: str = UNREADABLE
    withheld: bool = False
    close: bool = False
    unchecked: bool = False
    delivery: dict[str, str] = field(default_factory=dict)
    figures: list[Figure] = field(default_factory=list)
    dues: list[Due] = field(default_factory=list)

    @property
    def key(self) -> str:
        return record_key(self.serial, self.number, self.time)


def record_key(serial: str, number: int, time: str | None) -> str:
    """A checker that has lost its memory counts from 1 again, so the time is part of it."""
    return f"{serial}/{number}/{time or ''}"


def entry_of(record: Record, request: Request) -> Entry:
    """A record that cannot be checked is listed all the same, with no verdict."""
    number, time = record["number"], record["time"]
    entry = Entry(
        str(record["instrument"]["serial"]),
        number if isinstance(number, int) else 0,
        time if isinstance(time, str) else None,
        str(record["job"]),
        str(record.get("subject", "")),
        zlib.crc32(json.dumps(loading.content_of(record), sort_keys=True).encode()),
    )
    try:
        with loading.blaming_records([Path(record["source"])]):
            _fill_in(entry, record, list(any_record.pages([record], request)))
    except (InputError, RangeError):
        entry.verdict, entry.figures = UNREADABLE, []
    return entry


def _fill_in(entry: Entry, record: Record, pages: list[Page]) -> None:
    data, subjects = record["data"], [page.subject for page in pages]
    entry.name = ", ".join(each.name for each in subjects) or entry.name
    entry.about = next((about for about in ABOUT if about in data), "")
    if entry.job == "jjg143":  # a stage names its couples only in its points
        entry.about = "couple"
    entry.wire = "-".join(str(data[name]) for name in ("kind", "ordered_grade") if data.get(name))
    entry.delivery = {name: str(data[name]) for name in DELIVERY if data.get(name)}
    judged = [each.result for each in subjects if each.result["verdict"] != "INFO"]
    entry.verdict = decision.worst([each["verdict"] for each in judged]) if judged else "INFO"
    entry.withheld = any(each.get("withheld") for each in judged)
    entry.close = any(each.get("close") for each in judged)
    entry.unchecked = any(note.code == "unchecked" for each in subjects for note in each.notes)
    if len(judged) == 1:
        entry.figures = list(_figures(record, judged[0]))
    entry.dues = list(_dues(record, entry.name, judged))


def _figures(record: Record, result: Result) -> Iterator[Figure]:
    plan = record["data"].get("plan", record["data"])
    set_mc = plan.get("set_point_mc") if isinstance(plan, dict) else None
    t_mc = result.get("true_mc", result.get("t_mc")) if set_mc is None else set_mc
    whole = (
        (result.get("difference_mc"), result.get("limit_mc"), result.get("u_mc"), "°C"),
        (result.get("deviation_nv"), result.get("limit_nv"), result.get("u_nv"), "µV"),
    )
    for value, limit, u, unit in whole:
        if isinstance(value, int) and isinstance(limit, int) and limit > 0:
            at_mc = t_mc if isinstance(t_mc, int) else None
            yield Figure(at_mc, value, limit, u, unit, result["verdict"])
    for item in result.get("items", ()):
        value, limit = item.get("value"), item.get("limit")
        if item["item"] in ("emf", "supervisory") and value is not None and limit:
            # A point within its limit is no PASS while the record's PASS is withheld.
            held = item["verdict"] == "PASS" and result.get("withheld")
            verdict = result["verdict"] if held else item["verdict"]
            yield Figure(item.get("t_mc"), value, limit, item.get("u"), "µV", verdict)


def _dues(record: Record, name: str, judged: list[Result]) -> Iterator[Due]:
    if due := record["calibration"].get("due"):
        yield Due("calibration", str(record["instrument"]["serial"]), str(due))
    if certificate := record["certificate"]:
        yield Due("certificate", str(certificate["serial"]), str(certificate["due"]))
    for result in judged:
        if result.get("due_date") or result.get("outcome") == "notice":
            yield Due("couple", name, result.get("due_date"))
