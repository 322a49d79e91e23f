"""The forms: certificates, lists, the checker's settings, and the laboratory's details."""

import unicodedata
from collections.abc import Iterable
from dataclasses import asdict, fields

from flask import Blueprint, g, render_template, request, url_for
from werkzeug.wrappers import Response

import tcmath
from tccheck import lists as board_lists
from tccheck.archive import RECORDS
from tccheck.desk.pages import visit
from tccheck.desk.pages.visit import page, say, typed, words, workspace
from tccheck.desk.words import narrow
from tccheck.errors import InputError
from tccheck.history.latest import latest
from tccheck.inspection import delivery, loading, rolls
from tccheck.inspection.certificates import SLOTS, read_points
from tccheck.reports import laboratory as lab
from tccheck.sheets.cells import Quantity
from tccheck.sheets.table import Dialect
from tcmath import certificate
from tcmath.decision import RULES
from tcmath.fixed import format_short
from tcmath.shapes import Certificate

pages = Blueprint("set_up", __name__, url_prefix="/set-up")

# In the order shown: each setting's choices, or else its lowest and highest number.
SETTINGS: dict[str, tuple[str | int, ...] | range] = {
    "language": ("ZH", "EN"),
    "kind": tcmath.PAIRS,
    **{f"kind{channel}": tcmath.PAIRS for channel in range(2, 13)},
    "unit": ("C", "F", "K", "UV"),
    "channels": (1, 2),
    "junction": ("INT", "FIX"),
    "junction_mc": range(-40_000, 125_001),
    "standard": tuple(tcmath.STANDARDS),
    "rule": RULES,
    "known_u_mc": range(9991),
    "zone_mc": range(9991),
    "lag_s": range(1, 1000),
    "probe_ohm": range(1000),
    "mains_hz": (50, 60),
    "dim_s": range(5, 1000),
    "display": ("SSD1306", "SH1106"),
}


def _slot() -> int:
    return int(visit.choice("slot", tuple(map(str, SLOTS))))


def _load_certificate() -> str:
    form = visit.choice("form", ("FIXED", "TABLE", "SHEET", "ROLL"))
    given = _of_roll() if form == "ROLL" else _as_typed_in(form)
    certificate.validate(given)
    with visit.checker() as checker:
        held = checker.certificate(slot := _slot())
        if held and held != given and not typed("replace"):
            raise InputError(say("slot_is_taken", slot=slot, serial=held["serial"]))
        checker.load_certificate(slot, given)
    return say("certificate_loaded", serial=given["serial"], slot=slot)


def _as_typed_in(form: str) -> Certificate:
    return {
        "serial": typed("serial"),
        "kind": "S" if form == "FIXED" else visit.choice("kind", tcmath.PAIRS),
        "form": "FIXED" if form == "FIXED" else "TABLE",
        "u_mc": visit.number("u", say("certificate_u")),
        "due": typed("due"),
        "points": _points(form),
    }


def _of_roll() -> Certificate:
    """From the coil's latest inspection, whatever its verdict: a later FAIL must not be skipped."""
    with visit.checker():
        workspace().connection.copy_now()
    visit.require_whole_history()
    if not (row := latest(workspace().history, "coil", typed("serial"))):
        raise InputError(say("no_such_coil", name=typed("serial")))
    if not workspace().history_is_whole():
        raise InputError(say("history_not_whole"))
    file = workspace().archives / row["archive"] / RECORDS
    with loading.blaming_records([file]):
        batch = loading.load_coils([file], (), Dialect(), visit.warn)
        return rolls.certificate(delivery.inspect(batch), row["name"], typed("due"))


def _failed_rolls(names: Iterable[str]) -> list[str]:
    """A roll's certificate has its coil's name, and the coil may have been inspected again."""
    workspace().update_history(1)
    lasts = {name: latest(workspace().history, "coil", name) for name in names}
    return [name for name, row in lasts.items() if row and row["verdict"] != "PASS"]


def _points(form: str) -> list[list[int]]:
    if form == "SHEET":
        with visit.uploaded() as path:
            return read_points(path, Dialect(), visit.warn)
    if form == "FIXED":
        names = [name for name in certificate.FIXED_POINTS_MC if typed(name)]
        return [[certificate.FIXED_POINTS_MC[each], visit.number(each, each, 6)] for each in names]
    points = []
    for number, line in enumerate(narrow(typed("points")).splitlines(), 1):
        label, cells = say("line_number", number=number), line.replace("，", " ").split()
        if len(cells) == 2:
            t_c, emf_mv = cells
            points.append([visit.parse_number(t_c, label, 3), visit.parse_number(emf_mv, label, 6)])
        elif cells:
            raise InputError(say("two_numbers", label=label))
    return sorted(points)


def _delete_certificate() -> str:
    with visit.checker() as checker:
        checker.write(f"CERT:DEL {_slot()}")
    return say("certificate_deleted", slot=_slot())


@page(pages, "/certificates", load=_load_certificate, delete=_delete_certificate)
def certificates() -> str:
    connection = workspace().connection
    if checker := connection.checker:
        connection.read_certificates(checker)
    return render_template(
        "certificates.html",
        checker=checker,
        held=connection.certificates,
        failed_rolls=_failed_rolls(each["serial"] for each in connection.certificates.values()),
        slots=SLOTS,
        free_slot=next((slot for slot in SLOTS if slot not in connection.certificates), SLOTS[0]),
        pairs=tcmath.PAIRS,
        fixed_points_mc=certificate.FIXED_POINTS_MC,
    )


def _load_list() -> str:
    kind = visit.choice("list", board_lists.KINDS)
    with visit.uploaded() as path:
        rows = board_lists.read_sheet(path, kind, Dialect(), visit.warn)
    with visit.checker() as checker:
        board_lists.load(checker, kind, rows)
    return say("list_loaded", count=len(rows))


def _add_to_list() -> str:
    kind, row = visit.choice("list", board_lists.KINDS), board_lists.Row()
    for field, column in board_lists.headers(kind).items():
        name, label = f"{kind} {field}", say(f"{kind}_{field}")
        if isinstance(column.holds, Quantity):
            row[field] = visit.number(name, label)
            continue
        try:
            row[field] = column.holds(unicodedata.normalize("NFC", typed(name)))
        except ValueError as error:
            raise InputError(f"{label}{words()('colon')}{error}") from None
    with visit.checker() as checker:
        rows = {each["name"]: each for each in board_lists.on_board(checker, kind)}
        if rows.setdefault(row["name"], row) != row:
            raise InputError(say("already_listed", name=row["name"]))
        board_lists.load(checker, kind, rows.values())
    return say("list_loaded", count=len(rows))


def _remove_from_list() -> Response:
    kind, name = visit.choice("list", board_lists.KINDS), request.args.get("row")
    with visit.checker() as checker:
        rows = [each for each in board_lists.on_board(checker, kind) if each["name"] != name]
        board_lists.load(checker, kind, rows)
    return visit.go_to(url_for(".lists"))


@page(pages, "/lists", load=_load_list, add=_add_to_list, remove=_remove_from_list)
def lists() -> str:
    checker = workspace().connection.checker
    kinds = board_lists.KINDS if checker else ()
    return render_template(
        "lists.html",
        checker=checker,
        held={kind: board_lists.on_board(checker, kind) for kind in kinds if checker},
        headers={kind: board_lists.headers(kind) for kind in kinds},
    )


def _save_settings() -> str:
    """Only what the user changed is saved, and only once every field is good."""
    with visit.checker() as checker:
        names = [name for name in checker.settings() if typed(name) != typed(f"was {name}")]
        for name, value in {name: _setting(name) for name in names}.items():
            checker.save_setting(name, value)
    return say("saved")


def _setting(name: str) -> int | str:
    if not isinstance(allowed := SETTINGS.get(name), range):
        return typed(name)  # the checker refuses what is no choice of its own
    label, in_degrees = say(f"setting_{name}"), name.endswith("_mc")
    value = visit.number(name, label, 3 if in_degrees else 0)
    if value not in allowed:
        low, high = (_as_typed(name, each) for each in (allowed[0], allowed[-1]))
        raise InputError(say("out_of_range", label=label, low=low, high=high))
    return value


def _as_typed(name: str, value: int | str) -> str:
    return format_short(int(value)) if name.endswith("_mc") else str(value)


@page(pages, "/settings", save=_save_settings)
def settings() -> str:
    checker = workspace().connection.checker
    values = checker.settings() if checker else {}
    names = [name for name in SETTINGS | dict.fromkeys(values) if name in values]
    return render_template(
        "settings.html",
        checker=checker,
        values={name: _as_typed(name, values[name]) for name in names},
        choices={name: each for name, each in SETTINGS.items() if isinstance(each, tuple)},
    )


def _typed_equipment() -> list[dict[str, str]]:
    return visit.typed_rows([each.name for each in fields(lab.Equipment)])


def _save_laboratory() -> str:
    given = {each.name: typed(each.name) for each in fields(lab.Laboratory)}
    try:
        details = lab.from_fields(given | {"equipment": _typed_equipment()})
    except lab.FieldError as error:
        row = "" if error.entry is None else f" ({error.entry + 1})"
        label = words()(f"lab_{error.field}") + row
        raise InputError(f"{label}{words()('colon')}{error.words(words())}") from None
    lab.write(details, workspace().laboratory_path)
    return say("saved")


@page(pages, "/laboratory", save=_save_laboratory)
def laboratory() -> str:
    details = asdict(workspace().read_laboratory())
    saved = details.pop("equipment")
    equipment = _typed_equipment() if g.error else saved
    return render_template(
        "laboratory.html", details=details, equipment=[*equipment, asdict(lab.Equipment())]
    )
