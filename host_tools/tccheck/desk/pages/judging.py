"""A dropped sheet or file of records, judged as `inspect`, `verify` or `report` would."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from flask import request

import tcmath
from tccheck.desk.pages import visit
from tccheck.desk.pages.visit import say, typed, words
from tccheck.errors import InputError
from tccheck.inspection import delivery, loading, verification
from tccheck.inspection.criteria import Criteria, citation
from tccheck.inspection.subject import Batch, Subject
from tccheck.reports import any_record, coils, couples, items, summary
from tccheck.reports.blocks import Section
from tccheck.sheets.table import Dialect
from tcmath.coil import SCOPES
from tcmath.decision import RULES
from tcmath.shapes import Result

CENTRES = ("IPTS68", "ITS90")


class Line(NamedTuple):
    name: str
    what: str
    result: Result
    reasons: list[str]


class Judged(NamedTuple):
    verdict: str | None  # of the whole
    tally: str
    notes: list[str]
    lines: list[Line]
    sections: Callable[[], Sequence[Section]]


def dialect() -> Dialect:
    decimal = {"point": ".", "comma": ","}.get(typed("decimal"))
    return Dialect(typed("encoding") or None, decimal, typed("sheet") or None)


def criteria() -> Criteria:
    standard = visit.choice("standard", ("", *tcmath.STANDARDS)) or None
    names = request.values.getlist("specification")
    return Criteria.read(standard, [visit.specification(name) for name in names if name])


def of_coils(path: Path, warn: Callable[[str], None]) -> Judged:
    scope = visit.choice("scope", ("", *SCOPES)) or None
    with loading.blaming_records([path]):
        batch = loading.load_coils([path], (), dialect(), warn, criteria())
        result = delivery.inspect(batch, scope, _rule(), _u_nv())
    notes = [words().note(reason) for each in result.types for reason in each.reasons]
    judged = _judged(batch, result.verdict, _wire, lambda: coils.delivery_sections(result, words()))
    how = map(words(), batch.scope_keys)
    return judged._replace(tally=" · ".join([judged.tally, *how]), notes=notes + judged.notes)


def of_couples(path: Path, warn: Callable[[str], None]) -> Judged:
    centre = visit.choice("centre", ("", *CENTRES)) or None
    with loading.blaming_records([path]):
        batch = loading.load_couples([path], (), dialect(), warn)
        result = verification.verify(batch, _rule(), centre, _u_nv())
    judged = _judged(
        batch,
        result.verdict,
        lambda couple: summary.outcome(couple, words()),
        lambda: couples.verification_sections(result, words()),
    )
    return judged._replace(notes=[*judged.notes, words()("not_legal")])


def of_records(path: Path, warn: Callable[[str], None]) -> Judged:
    batch, pages = any_record.from_file(path, (), words())
    lines = [_line(page.subject, visit.title_of(page.record["job"])) for page in pages]
    return Judged(None, "", _notes(batch), lines, lambda: [page.section for page in pages])


def _judged(
    batch: Batch,
    verdict: str,
    describe: Callable[[Subject], str],
    sections: Callable[[], Sequence[Section]],
) -> Judged:
    tally = [summary.tally(batch.subjects, words()), *(words()(f"rule_{r}") for r in batch.rules)]
    notes = [*_notes(batch), summary.uncertainty_stated(batch.subjects, words())]
    lines = [_line(each, describe(each)) for each in batch.subjects]
    return Judged(verdict, " · ".join(tally), list(filter(None, notes)), lines, sections)


def _notes(batch: Batch) -> list[str]:
    simulated = [say("simulated_records")] if visit.is_simulated(batch.subjects) else []
    return [*simulated, *map(words().note, batch.notes)]


def _line(subject: Subject, what: str) -> Line:
    result, reasons = subject.result, []
    if "items" in result:
        reasons = items.reasons(result, words()) + items.close_calls(result, words())
    reasons += [words().note(note) for note in subject.notes if note.loud]
    return Line(subject.name, what, result, reasons)


def _wire(coil: Subject) -> str:
    line = words()(
        "wire_line",
        wire=summary.wire_name(coil),
        ordered=words().grade(coil.facts["ordered_grade"]),
        found=words().grade(coil.result["emf_grade"]),
    )
    return f"{line} · {citation(coil.facts)}"


def _rule() -> str | None:
    return visit.choice("rule", ("", *RULES)) or None


def _u_nv() -> int | None:
    u_nv = visit.optional_number("u_uv", say("u_of_rows"))
    if u_nv is not None and not 100 <= u_nv <= 10_000_000:
        raise InputError(say("u_range"))
    return u_nv
