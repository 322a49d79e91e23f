"""JJG 143: one couple's outcome, with the raw data from the records of its stages."""

from collections.abc import Iterator

from tccheck.inspection import from_records, recorded, verification
from tccheck.inspection.subject import Batch
from tccheck.records import Record
from tccheck.reports import couples
from tccheck.reports.checks import Page, Request


def pages(record: Record, request: Request) -> Iterator[Page]:
    stages = [each for each in request.every if from_records.is_stage_of(each, record)]
    batch = Batch()
    from_records.add_couple(batch, record["subject"], [*stages, record])
    judged = verification.verify(batch, centre=record["result"]["centre"])
    if judged.verdict == "PASS":
        recorded.note_other_failures(batch.subjects[0])
    (section,) = couples.verification_sections(judged, request.words)
    yield Page(record, batch.subjects[0], section)
