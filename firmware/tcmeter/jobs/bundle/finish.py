"""Saves a bundle's records, each exactly once, wherever the power fails.

Before a record is saved, the progress notes where the file of records ends. After a power cut, a
record of that coil beyond that place shows that it was saved.
"""

from tcmeter import RefusedError
from tcmeter.core import records
from tcmeter.core.job import progress_file
from tcmeter.jobs.bundle import contents, journal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmath.shapes import CoilData, Result
    from tcmeter.core.job import Job
    from tcmeter.core.storage import Storage
    from tcmeter.jobs.bundle.state import Entry, Outcome, State


def mark(bundle: "Job") -> None:
    """Save the state, with the place where the next record will begin."""
    state = bundle.state.copy()
    state["records_bytes"] = _end(bundle.context.storage)
    bundle.save(state)


def save_next(bundle: "Job", couples: int) -> None:
    """Save one coil's record. After the last, end the bundle."""
    storage, state = bundle.context.storage, bundle.state
    left = [entry for entry in state["coils"] if "outcome" not in entry]
    if left:
        saved = _saved_before(storage, state, left[0])
        left[0]["outcome"] = saved or _save(bundle, left[0], couples)
        mark(bundle)
        storage.remove(journal.file_name(left[0]))
    if not left[1:]:
        journal.remove_all(storage)
        storage.remove(progress_file(bundle.name))
        count = len([entry for entry in state["coils"] if entry["outcome"]["number"]])
        bundle.enter(contents.DONE, "bundle.saved", count)


def _end(storage: "Storage") -> int:
    return storage.size(records.FILE) or 0


def _saved_before(storage: "Storage", state: "State", entry: "Entry") -> "Outcome | None":
    end = _end(storage)
    while end > state["records_bytes"]:
        start, record = records.read_before(storage, end)
        if record and record["subject"] == entry["coil"]:
            data: Any = record["data"]
            if "bundle" in data and data["bundle"]["number"] == state["number"]:
                return {
                    "number": record["number"],
                    "verdict": record["result"]["verdict"],
                    "end": end,
                }
        end = start
    return None


def _save(bundle: "Job", entry: "Entry", couples: int) -> "Outcome":
    storage, state = bundle.context.storage, bundle.state
    coil = journal.read(storage, state, entry, True)
    if coil is None:
        return {"number": None, "verdict": "INCOMPLETE", "end": 0}
    coil["reference"], coil["setup"] = bundle.certificate, bundle.setup
    coil["bundle"]["couples"], coil["points"] = couples, bundle.dated(coil["points"])
    flags = coil["flags"] + ["large_bundle"] * (couples > contents.USUAL_COUPLES)
    result = _verdict(coil)
    record = bundle.record("coil", coil["coil"], coil, result, coil["points"], *flags)
    if record["number"] is None:
        state = state.copy()
        del state["records_bytes"]  # the user must make room first, and may erase that file
        bundle.save(state)
        raise RefusedError("memory.full")
    return {"number": record["number"], "verdict": result["verdict"], "end": _end(storage)}


def _verdict(coil: "CoilData") -> "Result":
    from tcmath.coil import result_for_record

    return result_for_record(coil, coil["scope"], coil["setup"]["rule"])
