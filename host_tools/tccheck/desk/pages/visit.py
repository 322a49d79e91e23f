"""One request: its workspace, its language, and the form that it sends."""

import functools
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from http import HTTPStatus
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast
from urllib.parse import urlencode

from flask import (
    Blueprint,
    abort,
    current_app,
    flash,
    g,
    make_response,
    redirect,
    request,
    send_file,
)
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from tccheck.desk import words as desk_words
from tccheck.desk.connection import SharedChecker
from tccheck.desk.office import Office
from tccheck.desk.workspace import Workspace, plain_name
from tccheck.errors import DeviceError, InputError
from tccheck.inspection.subject import Subject
from tccheck.reports.words import Words, phrases
from tccheck.sheets import cells
from tcmath import RangeError
from tcmath.fixed import parse_fixed

SIMULATED = "/simulated"
REFUSALS = (InputError, DeviceError, RangeError, OSError)
FORM_BYTES = 100_000  # what a form adds to the file that it carries

Action = Callable[[], str | Response | None]
View = Callable[..., ResponseReturnValue]


def office() -> Office:
    return cast(Office, g.office)


def workspace() -> Workspace:
    return cast(Workspace, g.workspace)


def words() -> Words:
    return cast(Words, g.words)


def say(key: str, /, **fields: object) -> str:
    return desk_words.say(words().language, key, **fields)


def say_or(key: str, otherwise: str) -> str:
    """For a key that is made from data: what nobody has words for keeps its own name."""
    if key in desk_words.phrases():
        return say(key)
    return words()(key) if key in phrases() else otherwise


def title_of(job: str) -> str:
    return say_or(f"job_{job}", say_or(f"title_{job}", job))


def explain(error: Exception | str) -> str:
    """In the user's language where we can, and with a file named as the user knows it."""
    text = str(error)
    if isinstance(error, OSError):
        text = f"{error.filename or workspace().folder}: {error.strerror or error}"
    inside = re.escape(f"{workspace().folder}{os.sep}")
    text = re.sub(rf"{inside}(dropped[/\\][^/\\]+[/\\])?", "", text)
    return desk_words.explain(words().language, text)


def log_fault(error: Exception) -> None:
    current_app.logger.error("%s %s", request.method, request.path, exc_info=error)


def page(pages: Blueprint, rule: str, **actions: Action) -> Callable[[View], View]:
    """A page with forms. The button that is pressed names one of `actions` in its field `do`.

    An action returns a message or a response. If it is refused, the page is shown again with the
    cause, and with all that was typed.
    """

    def register(show: View) -> View:
        @functools.wraps(show)
        def view(**places: str) -> ResponseReturnValue:
            if request.method != "POST":
                return show(**places)
            try:
                outcome = actions[choice("do", tuple(actions))]()
            except REFUSALS as error:
                g.error = explain(error)
                return make_response(show(**places), HTTPStatus.BAD_REQUEST)
            if isinstance(outcome, Response):
                return outcome
            if outcome:
                flash(outcome)
            return go_to(url_with())

        pages.add_url_rule(rule, view_func=view, methods=["GET", "POST"])
        return view

    return register


def go_to(url: str) -> Response:
    return redirect(url, HTTPStatus.SEE_OTHER)


def url_with(path: str | None = None, /, **changes: Any) -> str:
    """This request's address, with some of its query changed. None takes a field away."""
    fields = request.args.to_dict(flat=False) | {"lang": None} | changes
    query = urlencode({name: each for name, each in fields.items() if each is not None}, True)
    return (path or request.script_root + request.path) + (f"?{query}" if query else "")


def typed(name: str, default: object = "") -> str:
    """A field of the form, or else of the query."""
    return request.form.get(name, request.args.get(name, str(default))).strip()


def typed_rows(names: Sequence[str]) -> list[dict[str, str]]:
    """Fields that the form repeats. A row that was left empty is dropped."""
    rows = zip(*(map(str.strip, request.form.getlist(name)) for name in names), strict=False)
    return [dict(zip(names, row, strict=True)) for row in rows if any(row)]


def choice(name: str, choices: Sequence[str], default: str = "") -> str:
    if (chosen := typed(name) or default) not in choices:
        raise InputError(say("bad_request"))
    return chosen


def number(name: str, label: str, digits: int = 3) -> int:
    """The field times 10^digits."""
    return parse_number(typed(name), label, digits)


def optional_number(name: str, label: str, digits: int = 3) -> int | None:
    return number(name, label, digits) if typed(name) else None


def parse_number(text: str, label: str, digits: int) -> int:
    plain, fields = desk_words.narrow(text), {"label": label, "text": cells.shorten(text)}
    try:
        value, finer = parse_fixed(plain, digits), parse_fixed(plain, digits + 6)
    except ValueError:
        raise InputError(say("not_a_number", **fields)) from None
    if finer != value * 10**6 and not (digits and value):
        raise InputError(say("too_small" if digits else "not_whole", **fields))
    return value


def checker() -> AbstractContextManager[SharedChecker]:
    """The checker that the form was filled in for."""
    return workspace().connection.using(typed("checker"))


def is_simulated(subjects: Iterable[Subject]) -> bool:
    """Whether any was measured by the simulated checker, wherever its records have been put."""
    serials = {str(record["instrument"]["serial"]) for each in subjects for record in each.records}
    return bool(serials & office().simulated_serials())


def require_whole_history() -> None:
    if not workspace().update_history(20):
        done, total = workspace().indexed
        raise InputError(say("indexing", done=done, total=total))


def upload(name: str = "file") -> FileStorage | None:
    file = request.files.get(name)
    return file if file and file.filename else None


@contextmanager
def uploaded(name: str = "file") -> Iterator[Path]:
    """A file that is needed only while its form is handled."""
    if not (file := upload(name)):
        raise InputError(say("choose_a_file"))
    with TemporaryDirectory(dir=workspace().dropped, prefix=".") as folder:
        file.save(path := Path(folder, plain_name(file.filename or "")))
        yield path


def dropped(folder: str) -> Path:
    """A name from the address is never joined to a path, only compared with those that exist."""
    files = workspace().dropped_files()
    return next((path for path in files if path.parent.name == folder), None) or abort(404)


def specification(name: str) -> Path:
    for path in workspace().specification_files():
        if path.name == name:
            return path
    raise InputError(say("no_such_page"))


def warn(message: str) -> None:
    """What a reader has guessed or passed over. It is shown with the next page."""
    flash(explain(message)[:300], "note")


def download(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)
