"""Reports: each is saved in the folder, and shown in a frame from which it is printed."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from http import HTTPStatus
from pathlib import Path
from sqlite3 import Row
from tempfile import TemporaryDirectory

from flask import Blueprint, g, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from tccheck.archive import RECORDS
from tccheck.desk.pages import visit
from tccheck.desk.pages.visit import say, typed, words, workspace
from tccheck.desk.workspace import plain_name
from tccheck.errors import InputError
from tccheck.history import queries
from tccheck.history.entries import DELIVERY, record_key
from tccheck.inspection import delivery, loading
from tccheck.inspection.subject import Subject
from tccheck.records import Record
from tccheck.reports import any_record, coils, document, particulars
from tccheck.reports.blocks import Section, Text

pages = Blueprint("printing", __name__)

_REPORTS_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'"


def show(make_sections: Callable[[], Sequence[Section]]) -> ResponseReturnValue:
    """The report, with a form for the details that no file gives."""
    name, status = None, HTTPStatus.OK
    try:
        details = particulars.check_details({each: typed(each) for each in particulars.DETAILS})
        name = _save(make_sections(), particulars.Issuer(workspace().read_laboratory(), details))
    except visit.REFUSALS as error:
        g.error, status = visit.explain(error), HTTPStatus.BAD_REQUEST
    return render_template("report.html", name=name, details=particulars.DETAILS), status


def _save(sections: Sequence[Section], issuer: particulars.Issuer) -> str:
    """A report's number follows from its content, so no different report is ever replaced."""
    subjects = [each for section in sections if section.basis for each in section.basis.subjects]
    if g.practice or visit.is_simulated(subjects):
        sections = list(map(_marked_simulated, sections))
    with TemporaryDirectory(dir=workspace().reports, prefix=".") as folder:
        scratch = Path(folder, "report.html")
        numbers = document.write_html(sections, words(), scratch, issuer)
        several = f"+{len(numbers) - 1}-{zlib.crc32(' '.join(numbers).encode()):08x}"
        name = plain_name(f"{numbers[0]}{several if numbers[1:] else ''}.html")
        scratch.replace(workspace().reports / name)
    return name


def _marked_simulated(section: Section) -> Section:
    blocks = [Text([say("simulated_report")], loud=True), *section.blocks]
    return replace(section, title=say("simulated_title", title=section.title), blocks=blocks)


@pages.get("/reports/<name>")
def saved(name: str) -> Response:
    response = send_from_directory(workspace().reports, name, as_attachment=bool(typed("save")))
    response.headers["Content-Security-Policy"] = _REPORTS_POLICY
    return response


@pages.get("/history/report")
def records() -> ResponseReturnValue:
    return show(_of_records)


def _of_records() -> list[Section]:
    workspace().update_history()
    keys = request.args.getlist("record")
    rows = queries.by_keys(workspace().history, keys)
    if not keys or {row["key"] for row in rows} != set(keys):
        raise InputError(say("no_such_record"))
    if unlike := sorted({row["key"] for row in rows if row["has_unlike_copy"]}):
        raise InputError(say("copies_differ", keys=", ".join(unlike)))
    numbers_by_file: dict[Path, list[range]] = {}
    for row in rows:
        numbers = numbers_by_file.setdefault(workspace().archives / row["archive"] / RECORDS, [])
        numbers.append(range(row["number"], row["number"] + 1))
    if len(rows) > 1 and {row["job"] for row in rows} in ({"coil"}, {"coil", "stability"}):
        sections = _of_delivery(numbers_by_file, rows)
    else:
        sections = [each for item in numbers_by_file.items() for each in _one_by_one(*item, rows)]
    return list(map(_with_other_failures, sections))


def _of_delivery(numbers_by_file: dict[Path, list[range]], rows: Sequence[Row]) -> list[Section]:
    """Several coils make one report, as with `tccheck inspect`, whichever checkers tested them."""
    with loading.blaming_records(list(numbers_by_file)):
        batch = loading.load_chosen_coils(numbers_by_file)
        _add_deliveries(batch.subjects, rows)
        return coils.delivery_sections(delivery.inspect(batch), words())


def _one_by_one(file: Path, numbers: Sequence[range], rows: Sequence[Row]) -> list[Section]:
    batch, found = any_record.from_file(file, numbers, words())
    _add_deliveries(batch.subjects, rows)
    return [page.section for page in found]


def _key(record: Record) -> str:
    return record_key(record["instrument"]["serial"], record["number"], record["time"])


def _add_deliveries(subjects: Iterable[Subject], rows: Sequence[Row]) -> None:
    by_key = {row["key"]: row for row in rows}
    for subject in subjects:
        for record in subject.records:
            if row := by_key.get(_key(record)):
                subject.remarks |= {name: [row[name]] for name in DELIVERY if row[name]}


def _with_other_failures(section: Section) -> Section:
    """A report looks only in its record's own file. The history knows all the checkers."""
    subjects = section.basis.subjects if section.basis else ()
    shown = {_key(record) for subject in subjects for record in subject.records}
    lines = [
        say("failed_in_history", name=subject.name, serial=row["serial"], number=row["number"])
        for subject in subjects
        if subject.result["verdict"] == "PASS"
        for row in _other_failures(subject)
        if row["key"] not in shown
    ]
    return replace(section, blocks=[Text(lines, loud=True), *section.blocks]) if lines else section


def _other_failures(subject: Subject) -> list[Row]:
    goods = {loading.GOODS.get(record["job"]) for record in subject.records}
    jobs = [job for job, each in loading.GOODS.items() if each in goods]
    told = {
        (Path(record["source"]).parent.name, number)
        for record in subject.records
        for number in record.get("failed_numbers", ())
    }
    failed = queries.failures(workspace().history, subject.name, jobs)
    return [row for row in failed if (row["archive"], row["number"]) not in told]
