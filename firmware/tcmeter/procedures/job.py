"""What every job shares: its phase, its progress on the flash, and its record."""

from tcmath import RangeError
from tcmeter import RefusedError, records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, TypeVar

    from tcmath.certificate import Certificate
    from tcmeter.meter import Meter
    from tcmeter.procedures.acquisition import Acquisition, Point
    from tcmeter.reading import Reading

    State = dict[str, Any]
    AnyJob = TypeVar("AnyJob", bound="Job")

READY = "READY"  # waiting for the user's next step
MEASURING = "MEASURING"

_NEAR_JUNCTION_MC = 10_000


class Job:
    """Making one makes it the meter's job. Any other is set aside, with its saved progress."""

    family = ""
    unattended = False  # it must not be set aside

    def __init__(self, meter: "Meter", state: "State") -> None:
        check_free(meter)
        self.meter, self.state = meter, state
        self.channels = 2 if state.get("reference") else 1
        self.acquisition: Acquisition | None = None
        meter.job, meter.outcome = self, None
        self.enter(READY)

    def enter(self, phase: str, acquisition: "Acquisition | None" = None, note: str = "") -> None:
        self.phase, self.acquisition, self.note = phase, acquisition, note
        self.meter.step_job()

    def reason(self) -> str:
        """What the job is waiting for, or why its last step was refused."""
        return self.acquisition.reason if self.acquisition else self.note

    def feed(self, reading: "Reading") -> None:
        acquisition = self.acquisition
        if acquisition and acquisition.feed(reading) and acquisition.point:
            try:
                self.take(acquisition.point)
            except RefusedError as refusal:
                self.enter(READY, note="Not saved: %s" % refusal)

    def take(self, point: "Point") -> None:
        """Use a steady point."""

    def tick(self) -> None:
        """Called once a second."""

    def cancel(self) -> None:
        """Give up the measurement under way, and keep the rest."""
        self.enter(READY)

    def close(self) -> None:
        """End the job and forget its progress."""
        self.meter.storage.remove("progress-%s.txt" % self.family)
        self.meter.job = None
        self.meter.step_job()

    def update(self, **changes: "Any") -> None:
        """Change the state, on the flash first: what is not saved has not happened."""
        state = self.state.copy()
        state.update(changes)
        self.meter.storage.save("progress-" + self.family, state)
        self.state = state

    def record(
        self,
        job: str,
        subject: str,
        data: "State",
        result: "State",
        points: "Sequence[Point]",
        *flags: str,
    ) -> "records.Record":
        """Save a record, and return it less its raw data. If unsaved, its number is None."""
        meter = self.meter
        record = records.stamp(meter, "record")
        paper = self.state.get("reference") or self.state.get("probe")
        found = {flag for flag in flags if flag}
        if record["time"] is None:
            found.add("clock_not_set")
        if paper and meter.clock.is_past(paper["due"]):
            found.add("certificate_overdue")
        if record["calibration"]["state"] in ("overdue", "damaged"):
            found.add("calibration_" + record["calibration"]["state"])
        for point in points:
            for mean in point["channels"]:
                if meter.board.junction_sensor and mean["cj_sensor"] == meter.board.front_end.name:
                    found.add("cj_fallback")
                # Here even a shorted input would read right.
                if abs(point["t_mc"] - mean["cj_mc"]) < _NEAR_JUNCTION_MC:
                    found.add("near_junction")
        record.update(job=job, subject=subject, rule=meter.settings["rule"], certificate=paper)
        record.update(flags=sorted(found), data=data, result=result)
        try:
            records.append(meter.storage, record)
        except RefusedError:
            record["number"] = None
        del record["data"]
        return record

    def finish(self, record: "records.Record") -> None:
        """Show the outcome. Progress is kept if the record could not be saved."""
        if record["number"] is not None:
            self.close()
        self.meter.job, self.meter.outcome = None, record
        self.meter.step_job()


def check_free(meter: "Meter") -> None:
    if meter.job and meter.job.unattended:
        raise RefusedError("Stop the %s job first" % meter.job.family)


def saved(meter: "Meter", family: str) -> "State | None":
    """The progress of an unfinished job, if there is one."""
    name = "progress-" + family
    state = meter.storage.load(name)
    if name in meter.storage.damaged:
        meter.notify("The saved %s progress is damaged." % family)
    return state


def begin(meter: "Meter", job_class: "type[AnyJob]", state: "State") -> "AnyJob":
    """Start a job whose progress survives switching off."""
    check_free(meter)
    if saved(meter, job_class.family):
        raise RefusedError("Finish or discard the unfinished %s job" % job_class.family)
    meter.storage.save("progress-" + job_class.family, state)
    return job_class(meter, state)


def find(meter: "Meter", job_class: "type[AnyJob]") -> "AnyJob | None":
    """The job of that family: the one in hand, or else the one on the flash, which is taken up."""
    family = job_class.family
    if meter.job and meter.job.family == family:
        return meter.job  # type: ignore[return-value]
    if meter.job and meter.storage.size("progress-%s.txt" % family) is not None:
        check_free(meter)
        meter.make_way_for(family)
    state = saved(meter, family)
    return None if state is None else job_class(meter, state)


def current(meter: "Meter", job_class: "type[AnyJob]") -> "AnyJob":
    job = find(meter, job_class)
    if job is None:
        raise RefusedError("No %s job is under way" % job_class.family)
    return job


def certificate_in(meter: "Meter", slot: int) -> "Certificate | None":
    """The certificate in a slot. Slot 0 stands for none."""
    paper = meter.storage.load("certificate-%d" % slot) if slot else None
    if slot and paper is None:
        raise RefusedError("Certificate %d is missing or damaged" % slot)
    return paper


def check_name(name: str) -> None:
    if not 0 < len(name.strip()) <= len(name) <= 16:
        raise RangeError("a name has 1 to 16 characters")
