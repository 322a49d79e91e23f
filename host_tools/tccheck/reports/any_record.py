"""The report on any of the board's records, each as it was saved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tccheck.inspection import delivery, from_records, rechecks, recorded, verification
from tccheck.inspection.subject import Batch, Record, Subject
from tccheck.reports import checks, coils, couples
from tccheck.reports.document import Section
from tccheck.reports.words import Words


@dataclass(frozen=True)
class Page:
    record: Record
    subject: Subject
    section: Section


def pages(chosen: Sequence[Record], every: Sequence[Record], words: Words) -> Iterator[Page]:
    """A page for each chosen record. A JJG 143 outcome draws its raw data from `every` record."""
    covered = set()
    for record in chosen:
        with recorded.understood(record):
            if record["job"] == "jjg143_outcome":
                covered |= {(id(each), record["subject"]) for each in _stages(record, every)}
    for record in chosen:
        with recorded.understood(record):
            if record["job"] == "coil":
                yield _coil(record, words)
            elif record["job"] == "jjg143_outcome":
                yield _outcome(record, every, words)
            elif record["job"] == "jjg143":
                batch = Batch()
                from_records.add_couples(batch, [record])
                for subject in batch.subjects:
                    if (id(record), subject.name) not in covered:
                        subject.result = {"verdict": "INFO"}
                        yield Page(record, subject, couples.stage_section(subject, words))
            else:
                subject = rechecks.recheck(record)
                yield Page(record, subject, checks.check_section(subject, words))


def _coil(record: Record, words: Words) -> Page:
    batch = Batch()
    from_records.add_coil(batch, record)
    (section,) = coils.delivery_sections(delivery.inspect(batch), words)
    return Page(record, batch.subjects[0], section)


def _outcome(record: Record, every: Sequence[Record], words: Words) -> Page:
    batch = Batch()
    from_records.add_couple(batch, record["subject"], [*_stages(record, every), record])
    judged = verification.verify(batch, centre=record["result"]["centre"])
    (section,) = couples.verification_sections(judged, words)
    return Page(record, batch.subjects[0], section)


def _stages(outcome: Record, every: Sequence[Record]) -> list[Record]:
    return [
        record
        for record in every
        if record["job"] == "jjg143"
        and from_records.session(record) == from_records.session(outcome)
        and record["number"] < outcome["number"]
    ]
