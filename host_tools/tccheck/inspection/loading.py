"""Gathering one command's files, records and sheets alike, into a batch."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path

from tccheck.errors import InputError
from tccheck.inspection import from_records, from_sheets, recorded
from tccheck.inspection.criteria import Criteria
from tccheck.inspection.subject import Batch, Doubt, Note, Subject
from tccheck.records import Record, holds_records, read_records
from tccheck.sheets.table import Dialect
from tcmath import RangeError

_CONTENT = ("subject", "data", "result", "rule", "flags", "certificate", "calibration")
# The jobs that accept or reject goods, and which goods.
GOODS = {"coil": "coil", "stability": "coil", "jjg143_outcome": "couple"}
_DASHES = str.maketrans("_−—–‐", "-----")
_DASH_BESIDE_LETTER = re.compile(r"(?<=\D)-|-(?=\D)")  # 1-11 is not 11-1


def load_coils(
    paths: Sequence[Path],
    numbers: Sequence[range],
    how: Dialect,
    warn: Callable[[str], None],
    criteria: Criteria | None = None,
) -> Batch:
    """The coils that the files hold. `numbers`, if there are any, choose among the records."""
    criteria = criteria or Criteria()
    batch, records, sheets = gather(paths, numbers)
    _add_coils(batch, records, criteria)
    for path in sheets:
        from_sheets.add_coils(batch, path, how, warn, criteria)
    _join_stability_tests(batch, records)
    return _checked(batch, "coil")


def load_chosen_coils(numbers_by_file: Mapping[Path, Sequence[range]]) -> Batch:
    """One delivery from several files of records. Each checker numbers its own records."""
    batch, records = Batch(), []
    for path, numbers in numbers_by_file.items():
        own, chosen, _ = gather([path], numbers)
        batch.sources += own.sources
        batch.notes += own.notes
        records += chosen
    _add_coils(batch, records, Criteria())
    _join_stability_tests(batch, records)
    return _checked(batch, "coil")


def _add_coils(batch: Batch, records: Sequence[Record], criteria: Criteria) -> None:
    for record in records:
        if record["job"] == "coil":
            with recorded.understood(record):
                from_records.add_coil(batch, record, criteria)


def _join_stability_tests(batch: Batch, records: Sequence[Record]) -> None:
    for record in records:
        if record["job"] == "stability":
            with recorded.understood(record):
                from_records.join_stability(batch, record)


def load_couples(
    paths: Sequence[Path], numbers: Sequence[range], how: Dialect, warn: Callable[[str], None]
) -> Batch:
    """As `load_coils`, for the couples of JJG 143."""
    batch, records, sheets = gather(paths, numbers)
    from_records.add_couples(batch, [each for each in records if each["job"].startswith("jjg143")])
    for path in sheets:
        from_sheets.add_couples(batch, path, how, warn)
    return _checked(batch, "couple")


def gather(
    paths: Sequence[Path], numbers: Sequence[range]
) -> tuple[Batch, list[Record], list[Path]]:
    """An empty batch that knows of any damage; the records, each with its source; the sheets."""
    batch, sheets = Batch(), []
    copies: dict[object, list[Record]] = {}
    for path in {path.resolve(): path for path in paths}.values():
        batch.sources.append(str(path))
        if not (path.is_file() and holds_records(path)):
            sheets.append(path)
            continue
        found = read_records(path)
        if found.damaged_lines:
            fields = {"file": path.name, "lines": ", ".join(map(str, found.damaged_lines))}
            batch.notes.append(Note("damaged", fields, loud=True))
        _link_failures(found.records)
        for record in found.records:
            with recorded.understood(record):
                if not numbers or any(record["number"] in span for span in numbers):
                    _keep(record, copies)
    records = [record for alike in copies.values() for record in alike]
    if numbers:
        _check_choice(batch, {record["number"] for record in records}, numbers)
    else:
        _note_gaps(batch, records)
    return batch, records, sheets


@contextmanager
def blaming_records(paths: Sequence[Path]) -> Iterator[None]:
    """A record with a good checksum and odd content may fail at any step up to the report."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        names = [str(path) for path in paths if path.is_file() and holds_records(path)]
        if not names or isinstance(error, InputError | RangeError):
            raise
        raise InputError(
            f"{', '.join(names)}: a record is not laid out as this release expects ({error!r});"
            " update tccheck, or choose others with --records"
        ) from None


def content_of(record: Record) -> list[object]:
    """What two copies of one record must agree in."""
    return [record.get(part) for part in _CONTENT]


def _link_failures(records: Sequence[Record]) -> None:
    """Choosing among the records must not hide that a coil or a couple has failed."""
    failed: dict[tuple[str, str], list[int]] = {}
    for record in records:
        with suppress(LookupError, TypeError, ValueError):  # refused only if it is chosen
            if goods := GOODS.get(record["job"]):
                record["failed_numbers"] = failed.setdefault((goods, record["subject"]), [])
                if record["result"]["verdict"] == "FAIL":
                    record["failed_numbers"].append(int(record["number"]))


def _keep(record: Record, copies: dict[object, list[Record]]) -> None:
    """Two pulls of one board hold the same records, unless one of them has been altered."""
    key = record["instrument"]["serial"], record["number"], record["time"], record["job"]
    alike = copies.setdefault(key, [])
    if not any(content_of(each) == content_of(record) for each in alike):
        alike.append(record)
    if len(alike) > 1:
        for each in alike:
            each["has_unlike_copy"] = True


def _check_choice(batch: Batch, found: set[int], numbers: Sequence[range]) -> None:
    counts = {span: sum(number in span for number in found) for span in numbers}
    for span, count in counts.items():
        if not count and not (found and batch.is_damaged):
            raise InputError(f"{', '.join(batch.sources)}: there is no record {_written(span)}")
    if short := [span for span, count in counts.items() if count < len(span)]:
        batch.notes.append(Note("fewer_records", {"numbers": ", ".join(map(_written, short))}))
    else:
        batch.notes.clear()  # the damage is to records that were not asked for


def _note_gaps(batch: Batch, records: list[Record]) -> None:
    """A power cut can skip a number, but so does a line that was deleted."""
    held = sorted({(record["instrument"]["serial"], record["number"]) for record in records})
    gaps = [
        _written(range(before + 1, after))
        for (board, before), (same, after) in pairwise(held)
        if board == same and after > before + 1
    ]
    if gaps:
        batch.notes.append(Note("records_absent", {"numbers": ", ".join(gaps)}))


def _written(span: range) -> str:
    return f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0])


def _checked(batch: Batch, what: str) -> Batch:
    if not batch.subjects:
        damage = ", and some records are damaged" if batch.is_damaged else ""
        raise InputError(f"{', '.join(batch.sources)}: there is no {what} to judge{damage}")
    first: dict[str, Subject] = {}
    for subject in batch.subjects:
        plain = "".join(subject.name.casefold().translate(_DASHES).split()).lstrip("0")
        other = first.setdefault(_DASH_BESIDE_LETTER.sub("", plain), subject)
        if other.name != subject.name:
            # A slip in a name splits a coil in two, and each part is judged without the other.
            own, others = ({(e.place, e.t_mc) for e in one.readings} for one in (subject, other))
            if subject.facts.get("kind") == other.facts.get("kind") and not own & others:
                other.note(Doubt("look_alike", {"name": subject.name}))
                subject.note(Doubt("look_alike", {"name": other.name}))
            else:
                subject.note(Note("look_alike", {"name": other.name}, loud=True))
    return batch
