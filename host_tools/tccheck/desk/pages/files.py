"""Dropped files: sheets, records and loggers' exports."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, g, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

import tcmath
from tccheck import limits
from tccheck.convert_file import Job, convert_file
from tccheck.desk.pages import judging, printing, survey, visit
from tccheck.desk.pages.visit import page, say, typed, words, workspace
from tccheck.errors import InputError
from tccheck.inspection import blank_sheets
from tccheck.inspection.contents import contents_of
from tccheck.inspection.marking import parse_order
from tccheck.reports import uniformity
from tccheck.reports.blocks import Section
from tccheck.sheets.writing import replacing
from tcmath.coil import SCOPES
from tcmath.decision import RULES

pages = Blueprint("files", __name__)

_JUDGES = {"coils": judging.of_coils, "couples": judging.of_couples, "records": judging.of_records}
_CONTENTS = (*_JUDGES, "temperatures", "emf")
_LISTED_FILES = 12
_MOST_LINES = 500


@pages.before_request
def _allow_a_long_log() -> None:
    """Each reader then holds the file to its own limits, as it does for the command."""
    request.max_content_length = limits.STREAMED.most_bytes + visit.FORM_BYTES


def _drop() -> Response:
    if not (file := visit.upload()):
        raise InputError(say("choose_a_file"))
    path = workspace().keep(file.filename or "", file.stream)
    return visit.go_to(url_for(".dropped", folder=path.parent.name))


def _blank_sheet() -> Response:
    names = [name.strip() for name in typed("names").splitlines() if name.strip()] or ["1"]
    if not all(name.isprintable() for name in names):
        raise InputError(say("bad_request"))
    if typed("marking").upper().replace(" ", "").startswith("JJG143"):
        sheet = blank_sheets.couple_sheet(names, True, words().language)
    else:
        order, scope = (
            parse_order(typed("marking"), judging.criteria()),
            visit.choice("scope", SCOPES),
        )
        sheet = blank_sheets.coil_sheet(order, names, scope, words().language)
    with TemporaryDirectory(dir=workspace().dropped, prefix=".") as folder:
        blank_sheets.write_workbook(sheet, path := Path(folder, "sheet.xlsx"))
        return visit.download(path.read_bytes(), path.name)


@page(pages, "/files", drop=_drop, blank=_blank_sheet)
def files() -> str:
    recent = list(islice(workspace().dropped_files(), _LISTED_FILES))
    return render_template("files.html", recent=recent, scopes=SCOPES)


def _choose() -> Response:
    """The choices go into the address, so that the page and its report can be opened again."""
    fields = request.form.to_dict(flat=False)
    chosen: dict[str, Any] = {name: each for name, each in fields.items() if any(each)}
    chosen |= {"do": None, "channel": fields.get("channel")}
    if file := visit.upload():
        chosen["corrections"] = workspace().keep(file.filename or "", file.stream).parent.name
    return visit.go_to(visit.url_with(**chosen))


@page(pages, "/files/<folder>", choose=_choose)
def dropped(folder: str) -> str:
    path, notes, shown = visit.dropped(folder), list[str](), {}
    contents = visit.choice("as", ("", *_CONTENTS))
    try:
        contents = contents or contents_of(path, judging.dialect())
        if contents in _JUDGES:
            shown = {"judged": _JUDGES[contents](path, notes.append)}
        elif contents == "temperatures":
            shown = survey.shown(path, notes.append)
    except visit.REFUSALS as error:
        g.error = say("cannot_read", cause=visit.explain(error))
    return render_template(
        "dropped.html",
        path=path,
        contents=contents,
        notes=list(dict.fromkeys(notes))[:20],
        most_lines=_MOST_LINES,
        choices={"as": _CONTENTS, "scope": SCOPES, "rule": RULES, "centre": judging.CENTRES},
        pairs=tcmath.PAIRS,
        **shown,
    )


@pages.get("/files/<folder>/report")
def report(folder: str) -> ResponseReturnValue:
    path, contents = visit.dropped(folder), visit.choice("as", (*_JUDGES, "temperatures"))

    def sections() -> Sequence[Section]:
        if contents in _JUDGES:
            return _JUDGES[contents](path, _ignore).sections()
        return [uniformity.section(survey.judge(survey.read(path, _ignore), _ignore), words())]

    return printing.show(sections)


@pages.get("/files/<folder>/converted")
def converted(folder: str) -> ResponseReturnValue:
    path, notes = visit.dropped(folder), list[str]()
    out = workspace().logs / f"{path.stem}-{folder}.csv"
    try:
        job = Job(
            visit.choice("kind", tcmath.PAIRS),
            typed("emf_column") or None,
            visit.choice("unit", ("", "uv", "mv", "v")) or None,
            typed("cj_column") or None,
            visit.optional_number("cj", say("junction_c")),
            judging.dialect(),
        )
        if job.cj_column and job.cj_mc is not None:
            raise InputError(say("one_junction"))
        tcmath.junction_nv(job.kind, job.cj_mc or 0)  # refused here, and not on each row
        with replacing(out) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
            counts = convert_file(path, job, stream, notes.append, may_mark=True)
    except visit.REFUSALS as error:
        g.error = say("cannot_read", cause=visit.explain(error))
        return dropped(folder=folder)
    name = out.relative_to(workspace().folder).as_posix()
    return render_template("converted.html", path=path, name=name, counts=counts, notes=notes[:20])


def _ignore(warning: str) -> None:
    """The page of verdicts has shown it."""
