"""Gathering one command's files, records and sheets alike, into a batch."""

from collections.abc import Callable, Sequence
from pathlib import Path

from tccheck.errors import InputError
from tccheck.inspection import from_records, from_sheets, recorded
from tccheck.inspection.subject import Batch, Note, Record, Subject
from tccheck.records import holds_records, read_records
from tccheck.sheets.table import Dialect


def load_coils(
    paths: Sequence[Path], numbers: Sequence[range], how: Dialect, warn: Callable[[str], None]
) -> Batch:
    """The coils that the files hold. `numbers`, if there are any, choose among the records."""
    batch, records, sheets = gather(paths, numbers)
    for record in records:
        if record["job"] == "coil":
            with recorded.understood(record):
                from_records.add_coil(batch, record)
    for path in sheets:
        from_sheets.add_coils(batch, path, how, warn)
    for record in records:
        if record["job"] == "stability":
            with recorded.understood(record):
                from_records.join_stability(batch, record)
    return _checked(batch, "coil")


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
    records: dict[object, Record] = {}
    for path in {path.resolve(): path for path in paths}.values():
        batch.sources.append(str(path))
        if not (path.is_file() and holds_records(path)):
            sheets.append(path)
            continue
        found = read_records(path)
        if found.damaged_lines:
            fields = {"file": path.name, "lines": ", ".join(map(str, found.damaged_lines))}
            batch.notes.append(Note("damaged", fields, loud=True))
        for each in found.records:
            record: Record = each | {"source": str(path)}
            with recorded.understood(record):
                # Two pulls of one board hold the same records.
                key = (
                    record["instrument"]["serial"],
                    record["number"],
                    record["time"],
                    record["job"],
                )
                if not numbers or any(record["number"] in span for span in numbers):
                    records.setdefault(key, record)
    if numbers:
        chosen = {record["number"] for record in records.values()}
        if not chosen:
            raise InputError(f"{', '.join(batch.sources)}: there is no record with such a number")
        if all(sum(number in span for number in chosen) == len(span) for span in numbers):
            batch.notes.clear()  # the damage is to records that were not asked for
    return batch, list(records.values()), sheets


def _checked(batch: Batch, what: str) -> Batch:
    if not batch.subjects:
        damage = ", and some records are damaged" if batch.is_damaged else ""
        raise InputError(f"{', '.join(batch.sources)}: there is no {what} to judge{damage}")
    # A slip in a name splits a coil in two, and its ends are then never compared.
    first: dict[str, Subject] = {}
    for subject in batch.subjects:
        other = first.setdefault("".join(subject.name.casefold().split()), subject)
        if other.name != subject.name:
            subject.note(Note("look_alike", {"name": other.name}, loud=True))
    return batch
