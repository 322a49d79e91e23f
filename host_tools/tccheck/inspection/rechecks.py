"""The verdicts of records that stand alone, worked out again from their raw data."""

from collections.abc import Callable
from typing import Any

import tcmath
from tccheck.inspection import recorded
from tccheck.inspection.subject import Record, Subject
from tcmath import certificate, decision, furnace, stability
from tcmath.fixed import divide

Result = dict[str, Any]


def recheck(record: Record) -> Subject:
    """The record as a subject. Its result has the keys of the record's own."""
    subject = Subject(record["subject"], recorded.origin(record), rule=record["rule"])
    recorded.attach(subject, record)
    for point in record["data"].get("points", ()):
        subject.readings += recorded.readings(record, point, "point")
    result = _JOBS[record["job"]](record, subject)
    recorded.compare(subject, record, record["result"], result)
    subject.conclude(result)
    return subject


def _spot(record: Record, subject: Subject) -> Result:
    data, (reading,) = record["data"], subject.readings
    judged = tcmath.judge(data["kind"], reading.t_mc, reading.emf_nv or 0, data["standard"])
    limits_nv = [limit_nv for _, limit_nv in judged.limits]
    verdict, close = decision.over_limits(
        judged.deviation_nv, limits_nv, reading.u_nv, record["rule"]
    )
    return {
        "verdict": verdict,
        "close": close,
        "grade": judged.grade,
        "deviation_nv": judged.deviation_nv,
        "deviation_mc": judged.deviation_mc,
        "limit_nv": judged.limit_nv,
        "limits": [list(limit) for limit in judged.limits],
        "u_nv": reading.u_nv,
    }


def _stability(record: Record, subject: Subject) -> Result:
    data, u_nv = record["data"], record["result"]["u_nv"]
    result = stability.assess(
        data["kind"], data["diameter_um"], data["hourly_nv"], u_nv, record["rule"]
    )
    return result | {"u_nv": u_nv}


def _sat(record: Record, subject: Subject) -> Result:
    data, (reading,) = record["data"], subject.readings
    test_mc = tcmath.temperature_mc(data["kind"], reading.raw_nv, reading.cj_mc)
    paper = record["certificate"]
    correction_mc = certificate.correction_mc(paper, data["set_point_mc"]) if paper else 0
    controller_mc = record["result"]["controller_mc"]
    accuracy = furnace.system_accuracy(controller_mc, test_mc, correction_mc, *data["limits"][:2])
    result = _in_degrees(record, subject, accuracy.difference_mc, accuracy.limit_mc)
    return result | {
        "controller_mc": controller_mc,
        "test_mc": test_mc,
        "corrected_mc": accuracy.corrected_mc,
    }


def _installed(record: Record, subject: Subject) -> Result:
    data, (reading,) = record["data"], subject.readings
    paper, (_, reference) = record["certificate"], data["points"][0]["channels"]
    true_mc = tcmath.temperature_mc(paper["kind"], reference["emf_nv"], reference["cj_mc"])
    true_mc += certificate.correction_mc(paper, true_mc)
    indicated_mc = tcmath.temperature_mc(data["kind"], reading.emf_nv or 0)
    result = _in_degrees(record, subject, indicated_mc - true_mc, data["limit_mc"])
    return result | {"indicated_mc": indicated_mc, "true_mc": true_mc}


def _survey(record: Record, subject: Subject) -> Result:
    data = record["data"]
    lowest_mc, highest_mc, _ = zip(*filter(None, data["positions"]), strict=True)
    worst_mc = furnace.worst_offset_mc(data["set_point_mc"], min(lowest_mc), max(highest_mc))
    result = _in_degrees(record, subject, worst_mc, data["limits"][2])
    if not all(data["positions"]):
        result["verdict"] = decision.worst([result["verdict"], "INCOMPLETE"])
    return result


def _calibration(record: Record, subject: Subject) -> Result:
    return {"verdict": "INFO"}


def _in_degrees(record: Record, subject: Subject, difference_mc: int, limit_mc: int) -> Result:
    reading = subject.readings[0]
    slope = tcmath.seebeck_nv_per_c(record["data"]["kind"], reading.t_mc)
    u_mc = divide((reading.u_nv or 0) * 1000, slope)
    return {
        "verdict": decision.decide(difference_mc, limit_mc, u_mc, record["rule"]),
        "close": decision.is_close(difference_mc, limit_mc, u_mc),
        "difference_mc": difference_mc,
        "limit_mc": limit_mc,
        "u_mc": u_mc,
    }


_JOBS: dict[str, Callable[[Record, Subject], Result]] = {
    "spot": _spot,
    "stability": _stability,
    "sat": _sat,
    "installed": _installed,
    "survey": _survey,
    "calibration": _calibration,
}
