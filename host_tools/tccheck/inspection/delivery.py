"""The verdicts on a delivery of coils of wire or cable."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import tcmath
from tccheck.errors import InputError
from tccheck.inspection import limits_used, recorded, repeats, stability_tests, type_inspection
from tccheck.inspection.subject import Batch, Note, Reading, Subject
from tccheck.inspection.type_inspection import TypeResult
from tcmath import coil, coil_order, coil_plan, decision, kinds, specification, standards, wire
from tcmath.fixed import format_short
from tcmath.shapes import Item, Result


@dataclass(frozen=True)
class Delivery:
    batch: Batch
    types: list[TypeResult]  # for the type scope: one for each standard
    verdict: str


def standard_of(kind: str) -> str:
    """The wire standard by which a coil of this type is inspected."""
    return standards.citation("GB", kinds.pair_of(kind))


def inspect(
    batch: Batch, scope: str | None = None, rule: str | None = None, u_nv: int | None = None
) -> Delivery:
    """Judge every coil, in its record's scope and by its rule unless others are given.

    `u_nv` is the uncertainty of readings that state none.
    """
    for subject in batch.subjects:
        subject.scope, subject.rule = scope or subject.scope, rule or subject.rule
        try:
            _inspect_coil(subject, u_nv)
        except tcmath.RangeError as error:
            raise _located(subject, error) from None
    _note_edited_specifications(batch)
    types = type_inspection.assess(batch) if scope == "type" else []
    verdicts = [each.verdict for each in types] or [
        each.result["verdict"] for each in batch.subjects
    ]
    if batch.is_damaged:
        verdicts.append("INCOMPLETE")
    return Delivery(batch, types, decision.worst(verdicts))


def _inspect_coil(subject: Subject, u_nv: int | None) -> None:
    facts = subject.facts
    by_wire_standard = coil_plan.follows_wire_standard(facts)
    if not by_wire_standard or "ends_limit_mc" in facts:
        coil_order.check(facts)
    if not (by_wire_standard or facts.get("test_points_mc")):
        facts["test_points_mc"] = _points_of_rows(subject)
    if subject.hourly:
        subject.stability_tests.append(stability_tests.from_rows(subject, u_nv))
    in_doubt = [
        flag for test in subject.stability_tests for flag in stability_tests.enter(subject, test)
    ]

    def judge(readings: Sequence[Reading]) -> Result:
        points = subject.points(readings, "end", u_nv)
        if in_doubt and points:
            points[0]["doubts"] = [*points[0].get("doubts", ()), *in_doubt]
        return coil.inspect(facts | {"points": points}, subject.scope, subject.rule)

    readings = [each for each in subject.readings if each.emf_nv is not None]
    result = judge(readings)
    if result["verdict"] == "PASS":
        repeats.check_coil(subject, readings, result, judge)
        _note_blanks(subject, readings)
        recorded.note_other_failures(subject)
    subject.conclude(result)
    for item in result["items"]:
        if item["item"] == "emf" and item["limit"] is None and item["t_mc"] is not None:
            with suppress(tcmath.RangeError):  # a named point may have no grade
                limits = coil.tolerance(facts, item["t_mc"])[1]
                item["limit"] = coil.limit_for(facts, limits, facts["ordered_grade"])[1]
        elif item.get("advisory"):
            subject.note(Note("advisory"))
        elif item.get("limit_grade", facts["ordered_grade"]) != facts["ordered_grade"]:
            fields = {
                "t_mc": item["t_mc"],
                "ordered": facts["ordered_grade"],
                "grade": item["limit_grade"],
            }
            subject.note(Note("next_grade", fields))
    if "ends_limit_mc" in facts:
        subject.note(Note("ends_limit", {"limit_mc": facts["ends_limit_mc"]}))
    if by_wire_standard:
        _note_wire_standard(subject)
    else:
        for note in limits_used.notes(subject):
            subject.note(note)


def _points_of_rows(subject: Subject) -> list[int]:
    """Where no test points are laid down or named, every row's temperature is one.

    That includes a row that was left blank or set aside, which then keeps the coil from passing.
    """
    facts, points_mc = subject.facts, list[int]()
    plan = coil_plan.plan_of(facts)
    if plan.test_points_mc(facts):
        return []
    for t_mc in [each.t_mc for each in subject.readings] + [mc for _, mc in subject.blanks]:
        if not any(abs(t_mc - mc) <= coil.NEAR_MC for mc in points_mc):
            # A furnace at 1000.4 °C must not bring the looser limit that applies above 1000 °C.
            ends_mc = [
                mc for mc in plan.optional_points_mc(facts) if abs(t_mc - mc) <= coil.NEAR_MC
            ]
            is_beyond = ends_mc and not coil_plan.has_own_limit(facts, t_mc)
            points_mc.append(ends_mc[0] if is_beyond else t_mc)
    return points_mc or coil_order.offered_points_mc(facts)


def _note_edited_specifications(batch: Batch) -> None:
    """Each record has its own copy, so two coils may have been held to different limits."""
    first: dict[object, tuple[Subject, object]] = {}
    for subject in batch.subjects:
        facts = subject.facts
        for t_mc in coil_plan.test_points_mc(facts) if "specification" in facts else ():
            key = facts["specification"]["name"], facts["kind"], facts["ordered_grade"], t_mc
            nominal_nv, limits = coil.tolerance(facts, t_mc)
            asked = nominal_nv, dict(limits)[key[2]], specification.ends_limit_nv(facts, t_mc)
            other, before = first.setdefault(key, (subject, asked))
            if asked != before:
                subject.note(Note("specifications_differ", {"other": other.name}, loud=True))


def _note_wire_standard(subject: Subject) -> None:
    facts, items = subject.facts, subject.result["items"]
    if facts["ordered_grade"] == "STANDARD" and any(e["item"] == "stability" for e in items):
        subject.note(Note(f"couple_class_{facts.get('couple_class') or 2}"))
    if kinds.is_pair(facts["kind"]):
        _note_ends_of_pair(subject, items)
    if not kinds.has_emf_limits(facts["kind"]):
        subject.note(Note("leg_without_limits"))
    size = facts["kind"], facts["diameter_um"]
    if wire.may_be_supplied(*size) and facts["diameter_um"] not in wire.diameters_um(facts["kind"]):
        subject.note(Note("agreed_diameter"))
    least_g = wire.least_mass_g(*size)
    if least_g and facts.get("net_g", least_g) < least_g:
        subject.note(Note("light_coil", {"net_g": facts["net_g"], "least_g": least_g}, loud=True))


def _note_ends_of_pair(subject: Subject, items: list[Item]) -> None:
    """Table 4 limits each leg, so a pair can fail this test but cannot pass it."""
    for item in items:
        if item["item"] == "inhomogeneity" and item["verdict"] != "INFO":
            subject.note(Note("pair_ends_differ", {"both_nv": item["limit"]}, loud=True))
    if subject.scope != "spot":
        subject.note(Note("pair_ends"))


def _note_blanks(subject: Subject, readings: list[Reading]) -> None:
    """The scope did not need these points, but somebody meant to measure them."""
    empty_mc = {
        t_mc
        for end, t_mc in subject.blanks
        if not any(each.place == end and abs(each.t_mc - t_mc) <= coil.NEAR_MC for each in readings)
    }
    if empty_mc:
        points = ", ".join(map(format_short, sorted(empty_mc)))
        subject.note(Note("left_blank", {"points": points}, loud=True))


def _located(subject: Subject, error: tcmath.RangeError) -> InputError:
    """The error, with the row that caused it."""
    where, cause = subject.origin, str(error)
    for reading in subject.readings:
        try:
            coil.tolerance(subject.facts, reading.t_mc)
        except tcmath.RangeError as own:
            if str(own) == cause:
                where = f"{reading.source}, row {reading.line}"
    if "name the test points" in cause and subject.facts["kind"][0] == "B":
        cause = "GB/T 2902 has only 0.5 mm wire: check the diameter"
    elif "name the test points" in cause:
        cause += ", in a column test_points_c"
    elif " has grades " in cause and "specification" not in subject.facts:
        with suppress(tcmath.RangeError):
            facts = subject.facts
            others = coil_order.standards_for(facts["kind"], 1000, facts["ordered_grade"])
            cause += f": give --standard {' or '.join(others)}"
    return InputError(f"{where}, coil {subject.name}: {cause}")
