"""What every kind of record shares: its raw points, its flags, and the check on its figures."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from tccheck.errors import InputError
from tccheck.inspection.subject import (
    Doubt,
    Note,
    Reading,
    Reference,
    StabilityTest,
    Subject,
    flag_note,
)
from tccheck.records import Record, data_of
from tcmath import certificate, uncertainty
from tcmath.shapes import Certificate, JobData, Point, StabilityData

# The board has refused any point that was too far off; the host only repeats the arithmetic.
_ANY_OFFSET_MC = 1_000_000
# Another release's tables may round differently, by a few nV. That is not an alteration.
_ROUNDING = {"nv": 100, "mc": 10, "limits": 100}


@contextmanager
def understood(record: Record) -> Iterator[None]:
    """A record with a good checksum may still have fields that this release cannot read."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            f"{origin(record)} is not laid out as this release expects ({error!r});"
            " update tccheck, or leave it out with --records"
        ) from None


def origin(record: Record) -> str:
    return f"{record['source']}, record {record.get('number')}"


def day(record: Record | Point) -> str | None:
    return (record["time"] or "")[:10] or None


def certificate_of(record: Record) -> Certificate:
    """The certificate of a record that was measured against a reference."""
    if record["certificate"] is None:
        raise LookupError("certificate")
    return record["certificate"]


def attach(subject: Subject, record: Record) -> None:
    """Make the record, with its flags, part of what the subject's report shows."""
    subject.records.append(record)
    if record.get("has_unlike_copy"):
        subject.note(Doubt("copies_differ", {"number": record["number"]}))
    for flag in record["flags"]:
        subject.note(flag_note(flag))
    if fixed_junctions_mc(record):
        subject.note(flag_note("fixed_junction"))  # earlier firmware did not flag it
    if retakes := record["data"].get("retakes"):
        subject.note(Note("retakes", {"count": retakes}))


def is_ungated(record: Record) -> bool:
    """Whether the board's firmware was from before the gate, and so collected no doubts."""
    return "doubts" not in record["result"]


def fixed_junctions_mc(record: Record) -> list[int]:
    means = [
        mean
        for each in data_of(record, JobData).get("points", ())
        for mean in each.get("channels", ())
    ]
    return sorted({mean["cj_mc"] for mean in means if mean["cj_sensor"] == "FIXED"})


def evidence(record: Record, point: Point) -> Point:
    """A saved point, with what its record tells the gate about it."""
    point = point | {"reference": record["certificate"]}
    # Such a point may have no date to hold against the certificate.
    if is_ungated(record) and "date" not in point and "certificate_overdue" in record["flags"]:
        point["doubts"] = [*point.get("doubts", ()), "certificate_overdue"]
    return point


def stability_test(record: Record) -> StabilityTest:
    data = data_of(record, StabilityData)
    return {
        "hourly_nv": data["hourly_nv"],
        "u_nv": record["result"]["u_nv"],
        "outage_h": data.get("outage_h", None if data["interruptions"] else 0),
        "points": [evidence(record, point) for point in data["points"]],
        "reference": record["certificate"],
    }


def readings(record: Record, point: Point, place: str) -> list[Reading]:
    """The point, worked out again from what the channels read: one reading for each visit."""
    sample, *others = channels = point["channels"]
    t_mc, budget = point["t_mc"], point["budget"]
    # A visit is its corrected EMF, each channel's raw EMF, and each channel's junction.
    visits = point.get("visits_nv") or [
        [0, *(each["emf_nv"] for each in channels), *(each["cj_mc"] for each in channels)]
    ]
    made = []
    for _, *raw in visits:
        emfs_nv, junctions_mc = raw[: len(channels)], raw[len(channels) :]
        reference = None
        if others:
            certified_nv = certificate.emf_nv(certificate_of(record), t_mc)
            reference = Reference(others[0]["kind"], emfs_nv[1], junctions_mc[1], certified_nv)
        reading = Reading(
            place, t_mc, emfs_nv[0], junctions_mc[0], reference, record["source"], record["number"]
        )
        reading.u_nv, reading.u_change_nv = uncertainty.expanded_nv(budget), point["u_change_nv"]
        reading.saved, reading.date = evidence(record, point), day(point) or day(record)
        reading.correct(sample["kind"], _ANY_OFFSET_MC)
        made.append(reading)
    return made


def compare(
    subject: Subject, record: Record, saved: Mapping[str, object], found: Mapping[str, object]
) -> None:
    """A record whose raw data do not give what the board saved has been altered."""
    for name, value in found.items():
        if name in saved and not _alike(saved[name], value, _ROUNDING.get(name.split("_")[-1], 0)):
            fields = {
                "number": record["number"],
                "name": name,
                "saved": str(saved[name]),
                "found": str(value),
            }
            subject.note(Doubt("board_differs", fields))


def is_altered(subject: Subject, record: Record) -> bool:
    return any(
        note.code == "board_differs" and note.fields["number"] == record["number"]
        for note in subject.notes
    )


def _alike(saved: object, found: object, within: int) -> bool:
    if isinstance(saved, list) and isinstance(found, list) and len(saved) == len(found):
        return all(_alike(*pair, within) for pair in zip(saved, found, strict=True))
    if isinstance(saved, int) and isinstance(found, int):
        return abs(saved - found) <= within
    return saved == found


def note_other_failures(subject: Subject) -> None:
    """Beside a PASS. It is only a note, because a later delivery may use the same name."""
    failed = {number for each in subject.records for number in each.get("failed_numbers", ())}
    if others := sorted(failed - {each["number"] for each in subject.records}):
        subject.note(Note("failed_elsewhere", {"numbers": ", ".join(map(str, others))}, loud=True))
