"""JJG 143 for couples whose stages were taken on different days, or in different files."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from tccheck.errors import InputError
from tccheck.inspection import repeats
from tccheck.inspection.subject import Batch, Doubt, Note, Reading, Subject
from tcmath import decision, jjg143

# Verifications are six months apart; a stage this much older belongs to an earlier one.
_SAME_VERIFICATION = datetime.timedelta(days=60)


@dataclass(frozen=True)
class Verification:
    batch: Batch
    centre: str
    verdict: str


def verify(
    batch: Batch, rule: str | None = None, centre: str | None = None, u_nv: int | None = None
) -> Verification:
    """Judge every couple, by its records' rule and centre unless others are given.

    `u_nv` is the uncertainty of readings that state none.
    """
    centre = centre or _recorded_centre(batch)
    for subject in batch.subjects:
        subject.rule = rule or subject.rule
        if batch.is_damaged:
            subject.note(Doubt("maybe_lost"))
        _verify_couple(subject, centre, u_nv)
    verdicts = [each.result["verdict"] for each in batch.subjects]
    if batch.is_damaged:
        verdicts.append("INCOMPLETE")
    return Verification(batch, centre, decision.worst(verdicts))


def oldest_day(days: Iterable[str | None]) -> str:
    """The first day that can belong to the same verification as the latest of these."""
    latest = max(filter(None, days), default=None)
    return (datetime.date.fromisoformat(latest) - _SAME_VERIFICATION).isoformat() if latest else ""


def _recorded_centre(batch: Batch) -> str:
    centres = set()
    for subject in batch.subjects:
        results = [record["result"] for record in subject.records]
        centres.update([each["centre"] for each in results if each.get("values")][-1:])
    if len(centres) > 1:
        raise InputError("the records were judged on both IPTS-68 and ITS-90: give --centre")
    return centres.pop() if centres else "IPTS68"


def _verify_couple(subject: Subject, centre: str, u_nv: int | None) -> None:
    facts = subject.facts
    readings = _current(subject)
    couple = facts.copy()
    stages = {each.place for each in readings}
    if "new" not in facts:
        # Only a couple in use has a last certificate, and only a new one is annealed.
        annealed = any("anneal" in stage for stage in stages)
        couple["new"] = facts["new"] = annealed or (
            "previous_nv" not in facts and stages != {"supervisory"}
        )
    if "hours_used_mh" in facts:
        couple["hours_used"] = facts["hours_used_mh"] // 1000
    # A later supervisory check does not move the date of the verification itself.
    dated = [each for each in readings if each.place != "supervisory"] or readings
    days = [each.date for each in dated if each.date] or subject.remarks.get("date", [])
    couple["date"] = facts["date"] = max(days, default=None)
    if not 40_000_000 < facts.get("previous_nv", 41_000_000) < 42_500_000:
        raise InputError(
            f"{subject.origin}, couple {subject.name}: the last certificate's EMF at 1000 °C"
            " should be near 41269 µV; is it in the wrong unit?"
        )

    def judge(chosen: Sequence[Reading]) -> dict[str, Any]:
        points = [each.point("stage", u_nv) for each in chosen]
        return jjg143.verify(couple | {"points": points}, subject.rule, centre)

    readings = repeats.settle_couple(subject, readings, judge)
    subject.conclude(judge(readings))
    if stages == {"supervisory"} and not (facts.get("previous_date") and facts["date"]):
        subject.note(Note("interval_unchecked", loud=True))
    if subject.result["supervision_due"] and not stages & {"supervisory", *jjg143.RUNS}:
        subject.note(Note("supervision_due", loud=True))
    for each in readings:
        if (
            each.place not in jjg143.RUNS
            and abs(each.t_mc - jjg143.CHECK_POINT_MC) > jjg143.NEAR_MC
        ):
            subject.note(Note("not_at_1000", {"line": each.line}, loud=True))
        compared = each.reference.kind == "S" if each.reference else bool(subject.records)
        if each.place != "supervisory" and not compared:
            subject.note(Note("reference_not_s", loud=True))
        if each.cj_mc:
            subject.note(Note("junction_not_ice"))


def _current(subject: Subject) -> list[Reading]:
    """The readings that count, in the order taken, without those of earlier verifications."""
    readings = [each for each in subject.readings if each.emf_nv is not None]
    if all(each.date for each in readings):
        readings.sort(key=lambda each: each.date or "")
    else:
        # With no dates to tell, a supervisory check must not drop out for coming too early.
        readings.sort(key=lambda each: each.place == "supervisory")
    oldest = oldest_day(each.date for each in readings if each.place != "supervisory")
    for each in readings:
        if each.date and each.date < oldest:
            each.emf_nv = None
            subject.note(Note("earlier_verification", {"date": each.date}))
    return [each for each in readings if each.emf_nv is not None]
