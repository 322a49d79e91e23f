"""The verdicts on a delivery of coils."""

from dataclasses import dataclass

import tcmath
from tccheck.errors import InputError
from tccheck.inspection import type_inspection
from tccheck.inspection.subject import Batch, Note, Subject
from tccheck.inspection.type_inspection import TypeResult
from tcmath import coil, comparison, decision, stability, wire


@dataclass(frozen=True)
class Delivery:
    batch: Batch
    scope: str
    rule: str
    types: list[TypeResult]  # for the type scope: one for each standard
    verdict: str


def standard_of(kind: str) -> str:
    return "GB/T 17615—1998" if kind[0] == "N" else "GB/T 2902—1998"


def inspect(batch: Batch, scope: str, rule: str, u_nv: int | None = None) -> Delivery:
    """Judge every coil. `u_nv` is the uncertainty of readings that state none."""
    for subject in batch.subjects:
        try:
            _inspect_coil(subject, scope, rule, u_nv)
        except tcmath.RangeError as error:
            raise _located(subject, error) from None
    types = type_inspection.assess(batch.subjects) if scope == "type" else []
    verdicts = [each.verdict for each in types] or [
        each.result["verdict"] for each in batch.subjects
    ]
    if any(note.code == "damaged" for note in batch.notes):
        verdicts.append("INCOMPLETE")
    return Delivery(batch, scope, rule, types, decision.worst(verdicts))


def _inspect_coil(subject: Subject, scope: str, rule: str, u_nv: int | None) -> None:
    facts = subject.facts
    if subject.hourly:
        _assess_stability(subject, rule, u_nv)
    points = [each.point("end", u_nv) for each in subject.readings if each.emf_nv is not None]
    subject.result = coil.inspect(facts | {"points": points}, scope, rule)
    for item in subject.result["items"]:
        if item.get("advisory"):
            subject.note(Note("advisory"))
        elif item.get("limit_grade", facts["ordered_grade"]) != facts["ordered_grade"]:
            fields = {
                "t_mc": item["t_mc"],
                "ordered": facts["ordered_grade"],
                "grade": item["limit_grade"],
            }
            subject.note(Note("next_grade", fields))
        elif item["item"] == "stability" and facts["ordered_grade"] == "STANDARD":
            subject.note(Note(f"couple_class_{facts.get('couple_class') or 2}"))
    if facts["kind"] in ("BP", "BN"):
        subject.note(Note("leg_without_limits"))
    if facts["diameter_um"] not in wire.diameters_um(facts["kind"]):
        subject.note(Note("agreed_diameter"))
    least_g = wire.least_mass_g(facts["kind"], facts["diameter_um"])
    if least_g and facts.get("net_g", least_g) < least_g:
        subject.note(Note("light_coil", {"net_g": facts["net_g"], "least_g": least_g}, loud=True))


def _assess_stability(subject: Subject, rule: str, u_nv: int | None) -> None:
    """Enter the result of a stability test, if its readings so far decide it."""
    facts = subject.facts
    kind, diameter_um, grade = facts["kind"][0], facts["diameter_um"], facts["ordered_grade"]
    test_mc, _ = wire.stability_test(kind, diameter_um)
    points = [
        each.point("hour", u_nv) | {"hour": hour}
        for hour, each in subject.hourly.items()
        if each.emf_nv is not None
    ]
    means = comparison.means(kind, points, "hour", (test_mc,), coil.NEAR_MC)
    at_test = {int(hour): mean for (hour, t_mc), mean in means.items() if t_mc == test_mc}
    if len(at_test) < len(means):
        subject.note(Note("stability_off_the_point", {"t_mc": test_mc}, loud=True))
    hourly_nv = [
        at_test[hour][0] if hour in at_test else None for hour in range(max(subject.hourly) + 1)
    ]
    change_u_nv = facts.get("stability_u_nv")
    if change_u_nv is None and at_test:
        worst = comparison.average(list(at_test.values()))
        change_u_nv = comparison.change(worst, worst)[1]
    outcome = stability.assess(
        kind, diameter_um, hourly_nv, change_u_nv, rule, grade, facts.get("couple_class") or 2
    )
    facts["stability_series"] = outcome | {"hourly_nv": hourly_nv, "t_mc": test_mc}
    if outcome["verdict"] == "INCOMPLETE":
        subject.note(
            Note(
                "stability_gap" if outcome["finished"] else "stability_running", outcome, loud=True
            )
        )
    elif outcome["change_nv"] >= abs(facts.get("stability_nv") or 0):
        facts["stability_nv"], facts["stability_u_nv"] = outcome["change_nv"], change_u_nv


def _located(subject: Subject, error: tcmath.RangeError) -> InputError:
    """The error, with the row that caused it."""
    where, cause = subject.origin, str(error)
    for reading in subject.readings:
        try:
            tcmath.tolerance(subject.facts["kind"], reading.t_mc)
        except tcmath.RangeError as own:
            if str(own) == cause:
                where = f"{reading.source}, row {reading.line}"
    if "name the test points" in cause:
        cause += ", in a column test_points_c"
    return InputError(f"{where}, coil {subject.name}: {cause}")
