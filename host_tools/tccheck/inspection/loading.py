"""Gathering one command's files, records and sheets alike, into a batch."""

from collections.abc import Callable, Sequence
from pathlib import Path

from tccheck.errors import InputError
from tccheck.inspection import from_sheets
from tccheck.inspection.subject import Batch, Note, Subject
from tccheck.sheets.table import Dialect


def load(paths: Sequence[Path], what: str, how: Dialect, warn: Callable[[str], None]) -> Batch:
    """The coils, or the couples, that the files hold."""
    batch = Batch()
    add_sheet = from_sheets.add_coils if what == "coil" else from_sheets.add_couples
    for path in {path.resolve(): path for path in paths}.values():
        batch.sources.append(str(path))
        add_sheet(batch, path, how, warn)
    if not batch.subjects:
        raise InputError(f"{', '.join(batch.sources)}: there is no {what} to judge")
    _note_look_alikes(batch)
    return batch


def _note_look_alikes(batch: Batch) -> None:
    """A slip in a name splits a coil in two, and its ends are then never compared."""
    first: dict[str, Subject] = {}
    for subject in batch.subjects:
        other = first.setdefault("".join(subject.name.casefold().split()), subject)
        if other.name != subject.name:
            subject.note(Note("look_alike", {"name": other.name}, loud=True))
