"""The report on a delivery: a summary, and a page for each coil."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import tcmath
from tccheck.inspection.criteria import citation
from tccheck.inspection.delivery import Delivery, standard_of
from tccheck.inspection.marking import Marking
from tccheck.inspection.specification_file import limit_text
from tccheck.inspection.subject import Subject
from tccheck.reports import checklist, items, parts, summary
from tccheck.reports.document import Badge, Basis, Block, Facts, Section, Table, Text
from tccheck.reports.plot import Band, Plot, Point, make_plot
from tccheck.reports.words import NOTHING, Words, fixed, phrases, short
from tcmath import cable, coil, coil_plan
from tcmath.shapes import Coil, Item, Limits, Result
from tcmath.specification import row_for

_BAND_STEP_MC = 50_000
_INSIDE_FIGURE = re.compile(r"(?<=\d) (?=µV|°C|mm)|(?<=≤) ")


def delivery_sections(delivery: Delivery, words: Words) -> list[Section]:
    coils = delivery.batch.subjects
    if len(coils) == 1 and not delivery.types and not delivery.batch.is_damaged:
        # A coil's own page says everything that a summary would.
        page = _coil_section(coils[0], words, _closing(delivery, words), alone=True)
        title = f"{words('title_inspection')}{words('colon')}{coils[0].name}"
        blocks = [parts.batch_warnings(delivery.batch, words), *page.blocks]
        return [replace(page, title=title, blocks=blocks, basis=_basis(coils))]
    return [_summary(delivery, words), *(_coil_section(each, words) for each in coils)]


def _basis(coils: Sequence[Subject]) -> Basis:
    standards = dict.fromkeys(citation(each.facts) for each in coils)
    return Basis(" · ".join(standards), coils, goods=True)


def stability_plot(result: Result, hourly_nv: Sequence[int | None], words: Words) -> list[Block]:
    """The course of a stability test, from its result and its readings."""
    start, e0_nv, limit_uv = result["start_hour"], result["e0_nv"], result["limit_nv"] / 1000
    if start is None or e0_nv is None:
        return []
    readings = [(hour, nv) for hour, nv in enumerate(hourly_nv) if nv is not None]
    points = [Point(hour, (nv - e0_nv) / 1000) for hour, nv in readings]
    band = Band(words("limit"), ((start, limit_uv), (max(readings[-1][0], start + 1), limit_uv)))
    titles = (
        words("stability_plot", e0=fixed(e0_nv), hour=start),
        words("hours"),
        words("change_uv"),
    )
    return [make_plot(titles, [band], {"": points})]


def _summary(delivery: Delivery, words: Words) -> Section:
    coils = delivery.batch.subjects
    basis = _basis(coils)
    facts: list[tuple[str, str | None]] = [
        (words("scope"), " · ".join(map(words, delivery.batch.scope_keys))),
        (words("result"), summary.tally(coils, words)),
        (words("source"), ", ".join(dict.fromkeys(map(parts.file_name, delivery.batch.sources)))),
    ]
    rows = [
        (
            each.name,
            summary.wire_name(each).replace(" ", "\u00a0"),
            words.grade(each.facts["ordered_grade"]),
            words.grade(each.result["emf_grade"]),
            parts.badge(each.result, words),
            _gist(each, words),
        )
        for each in coils
    ]
    headers = [
        words(key) for key in ("coil", "wire", "ordered_grade", "emf_grade", "verdict", "reason")
    ]
    types = [
        (
            standard_of(each.kind).replace(" ", "\u00a0").replace("—", "\u2060—\u2060"),
            Badge(each.verdict, words(each.verdict)),
            " ".join(map(words.note, each.reasons)),
        )
        for each in delivery.types
    ]
    blocks: list[Block] = [
        parts.batch_warnings(delivery.batch, words),
        Facts(facts),
        Table(
            words("scope_type"), [words(key) for key in ("standard", "verdict", "reason")], types
        ),
        Table(words("coils"), headers, rows),
        *_closing(delivery, words),
    ]
    return Section(
        words("title_inspection"),
        basis.method or "",
        Badge(delivery.verdict, words(delivery.verdict)),
        blocks,
        basis,
    )


def _gist(subject: Subject, words: Words) -> str:
    reasons = items.reasons(subject.result, words) or items.close_calls(subject.result, words)
    more = [words("more_reasons", count=len(reasons) - 1)] if len(reasons) > 1 else []
    gist = " ".join(reasons[:1] + more + [words.note(note) for note in subject.notes if note.loud])
    # The column is narrow, and a figure must stay on one line with its unit.
    return _INSIDE_FIGURE.sub("\u00a0", gist)


def _closing(delivery: Delivery, words: Words) -> list[Block]:
    coils = delivery.batch.subjects
    stated = summary.uncertainty_stated(coils, words) if len(coils) > 1 else ""
    scopes = (words(f"{key}_explained") for key in delivery.batch.scope_keys)
    return [parts.rule_text(delivery.batch.rules, words, stated, *scopes), parts.signatures(words)]


def _coil_section(
    subject: Subject, words: Words, closing: Sequence[Block] = (), alone: bool = False
) -> Section:
    facts, hourly = subject.facts, list(subject.hourly.values())
    sizes = " · ".join(" / ".join(map(short, place)) for place in facts.get("size_um") or ())
    identity = parts.true_temperature if alone else parts.identity
    blocks: list[Block] = [
        parts.explanation(subject, words),
        Facts(_label(subject, words) + identity(subject, words)),
        parts.items_table(subject, words),
        *_deviation_plot(subject, words),
        *([_specification_table(subject, words)] if "specification" in facts else []),
        checklist.table(subject, words),
        parts.quiet_notes(subject, words),
        *closing,
        parts.readings_table(subject.readings, "end", words),
        Text([words("sizes_read", sizes=sizes)] if sizes else []),
        *(stability_plot(*facts["stability_series"], words) if "stability_series" in facts else ()),
        *([parts.readings_table(hourly, "item", words)] if hourly else []),
        parts.budget_table(subject, words),
    ]
    how = words(subject.scope_key), words(f"rule_{subject.rule}")
    subtitle = " · ".join((_marking(subject), *how))
    if facts.get("retest"):
        subtitle += f" · {words('retest')}"
    return Section(
        f"{words('coil')} {subject.name}", subtitle, parts.badge(subject.result, words), blocks
    )


def _label(subject: Subject, words: Words) -> list[tuple[str, str | None]]:
    """The fields of clause 8.3, and the grade found."""
    facts = subject.facts
    masses = [facts.get("gross_g"), facts.get("net_g")]
    return [
        (words("manufacturer"), facts.get("manufacturer")),
        (words("product"), _product(facts["kind"], words)),
        (words("product_number"), subject.name),
        (words("marking"), _marking(subject)),
        (words("size"), f"Ø {facts['diameter_um'] / 1000} mm" if facts["diameter_um"] else None),
        (words("masses"), " / ".join(map(short, masses)) + " kg" if any(masses) else None),
        (words("made_on"), facts.get("made_on")),
        (words("emf_grade"), words.grade(subject.result["emf_grade"])),
    ]


def _marking(subject: Subject) -> str:
    facts = subject.facts
    if coil_plan.follows_wire_standard(facts):
        return str(Marking.of(facts))
    size = f"-{facts['diameter_um'] / 1000}" if facts["diameter_um"] else ""
    return f"{facts['kind']}-{facts['ordered_grade']}{size}, {citation(facts)}"


def _product(kind: str, words: Words) -> str:
    if f"product_{kind}" in phrases():
        return words(f"product_{kind}")
    sort = {"P": "positive", "N": "negative"}.get(kind[-1], "pair")
    if kind in cable.KINDS:
        sort = "extension" if kind[1] == "X" else "compensating"
    return words(f"product_{sort}", kind=kind, pair=kind[0])


def _specification_table(subject: Subject, words: Words) -> Table:
    """What the specification asks of this coil, so that the report stands without its file."""
    facts, rows = subject.facts, []
    own = facts["specification"]
    (grade,) = (each for each in own["grades"] if each["name"] == facts["ordered_grade"])
    judged_mc = {e["t_mc"] for e in subject.result["items"] if e["item"] == "emf" and e["t_mc"]}
    for t_mc in sorted(judged_mc):
        with suppress(tcmath.RangeError):  # a named point may have no limit
            nominal_nv, limits = coil.tolerance(facts, t_mc)
            limit, ends = (
                limit_text(row, words("either")) if row else NOTHING
                for row in (row_for(grade["emf"], t_mc), row_for(grade["ends"], t_mc))
            )
            limit_uv = "±" + fixed(dict(limits)[grade["name"]])
            rows.append((short(t_mc), fixed(nominal_nv), limit, limit_uv, ends))
    headers = "temperature_c", "nominal_uv", "limit_as_written", "limit_uv", "ends_as_written"
    caption = words("specification_table", name=own["name"], grade=grade["name"])
    return Table(caption, list(map(words, headers)), rows, range(len(headers)))


def _deviation_plot(subject: Subject, words: Words) -> list[Plot]:
    measured = [
        item
        for item in subject.result["items"]
        if item["item"] == "emf" and item["value"] is not None
    ]
    if not measured:
        return []
    series = {
        words(end): points
        for end in coil.ENDS
        if (points := [_point(item) for item in measured if item["end"] == end])
    }
    points_mc = tuple(sorted({item["t_mc"] or 0 for item in measured}))
    facts = subject.facts
    if "specification" in facts or facts["kind"] in cable.KINDS:
        bands = _bands(lambda t_mc: coil.tolerance(facts, t_mc)[1], points_mc, words)
    else:
        is_standard_grade = facts[
            "ordered_grade"
        ] == "STANDARD" and coil_plan.follows_wire_standard(facts)
        standard = facts.get("standard", "GB")
        bands = grade_bands(facts["kind"], points_mc, words, standard, is_standard_grade)
    titles = words("deviation_plot"), words("temperature_c"), words("deviation_uv")
    return [
        make_plot(
            titles, bands, series, [t_mc / 1000 for t_mc in points_mc] if len(points_mc) < 7 else ()
        )
    ]


def _point(item: Item) -> Point:
    return Point(
        (item["t_mc"] or 0) / 1000,
        (item["value"] or 0) / 1000,
        (item["u"] or 0) / 1000,
        item["verdict"] == "FAIL",
    )


@lru_cache(maxsize=64)
def grade_bands(
    kind: str, points_mc: tuple[int, ...], words: Words, standard: str, standard_grade: bool = False
) -> list[Band]:
    """The limits of each grade that applies at one of the points, from a little below to above."""
    wire: Coil = {"kind": kind, "ordered_grade": "STANDARD"}
    if standard_grade:
        return _bands(lambda t_mc: coil.tolerance(wire, t_mc)[1], points_mc, words)
    return _bands(lambda t_mc: tcmath.tolerance(kind, t_mc, standard)[1], points_mc, words)


def _bands(
    limits_at: Callable[[int], Limits], points_mc: tuple[int, ...], words: Words
) -> list[Band]:
    low_mc, high_mc = points_mc[0] - _BAND_STEP_MC // 2, points_mc[-1] + _BAND_STEP_MC // 2
    steps_mc = range(low_mc - low_mc % _BAND_STEP_MC + _BAND_STEP_MC, high_mc, _BAND_STEP_MC)
    limits: dict[str, list[tuple[float, float]]] = {}
    wanted = set()
    for t_mc in sorted({low_mc, high_mc, *steps_mc, *points_mc}):
        try:
            found = limits_at(t_mc)
        except tcmath.RangeError:
            continue
        for grade, limit_nv in found:
            limits.setdefault(grade, []).append((t_mc / 1000, limit_nv / 1000))
            wanted |= {grade} if t_mc in points_mc else set()
    for corners in limits.values():
        if len(corners) == 1:  # a limit at one temperature alone is drawn a little wider
            ((t_c, limit_uv),) = corners
            corners[:] = (t_c - 10, limit_uv), (t_c + 10, limit_uv)
    order = ("SPECIAL", "STANDARD", "I", "II", "III")
    return [
        Band(words("band", grade=words.grade(grade)), tuple(limits[grade]))
        for grade in dict.fromkeys([*order, *limits])
        if grade in wanted
    ]
