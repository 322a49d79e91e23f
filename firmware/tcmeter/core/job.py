"""What every job has: its context, its phase, its saved state and its record."""

from tcmeter import BadValueError, RefusedError
from tcmeter.core.reading import is_poor_joint
from tcmeter.core.storage import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from typing import Any, Protocol

    from tcmath.shapes import Certificate, Identity, JobData, Point, Record, Result, SetUp, Stamp
    from tcmeter import Phrase
    from tcmeter.core.acquisition import Acquisition
    from tcmeter.core.reading import Reading
    from tcmeter.core.sampler import Sampler
    from tcmeter.core.storage import Storage
    from tcmeter.core.target import Target

    class BackgroundJob(Protocol):
        """A job that runs beside any other, and writes files of its own."""

        name: str
        number: int
        channels: int
        kinds: list[str]
        fixed_mc: int | None
        alarm: str  # empty once the user has acknowledged it

        def feed(self, reading: Reading) -> None: ...

        def tick(self) -> None: ...

        def flush(self) -> None: ...

        def is_writing(self, file_name: str) -> bool: ...

        def status(self) -> Phrase:
            """One line for the live screen: the alarm, if there is one."""


READY = "READY"  # waiting for the user's next step
MEASURING = "MEASURING"
LONGEST_NAME = 16

# The kinds of change that the meter is told about.
QUIET = 0  # the display stays where the user left it
STEP = 1  # the display goes to the job
WANTS_ROOM = 2  # the same, and the display's modules are unloaded first


class Context:
    """What a job's logic is handed. The sampler gives it readings and their trends."""

    def __init__(
        self,
        identity: "Identity",
        boot_id: str,
        storage: "Storage",
        sampler: "Sampler",
        on_change: "Callable[[int], None]",
    ) -> None:
        self.identity, self.boot_id = identity, boot_id
        self.storage, self.sampler = storage, sampler
        self.clock, self.settings = sampler.clock, sampler.settings
        self.calibration = sampler.calibration
        self.on_change = on_change
        self.job: Job | None = None
        self.background: BackgroundJob | None = None
        self.last_record: Record | None = None  # without its raw data
        self.notices: list[Phrase] = []  # the display shows these over any other screen

    def notify(self, *notice: object) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def clear_job(self) -> None:
        """Set the active job aside. Its saved progress stays."""
        self.job = None
        self.on_change(STEP)

    def withdraw_result(self) -> None:
        """Take the last result off USB and off the display. Its record stays."""
        if self.last_record:
            self.last_record = None
            self.on_change(STEP)

    def set_background(self, job: "BackgroundJob | None") -> None:
        self.background = job
        self.on_change(QUIET)

    def check_free(self) -> None:
        if self.job and self.job.is_exclusive:
            raise RefusedError("job.stop_first", (self.job.name + ".name",))

    def stamp(self, format_name: str) -> "Stamp":
        return {
            "format": format_name,
            "version": VERSION,
            "time": self.clock.time(),
            "instrument": self.identity,
            "calibration": self.calibration.summary(),
        }

    def add_set_up(self, state: "JobData") -> "SetUp":
        """Copy the settings into a job's state, unless it has them. Release 0.1.0 saved none."""
        if "setup" not in state:
            settings, reading = self.settings, self.sampler.latest(0)
            setup: SetUp = {
                "junction": settings["junction"],
                "junction_mc": settings["junction_mc"],
                "rule": settings["rule"],
                "known_u_mc": settings["known_u_mc"],
                "zone_mc": settings["zone_mc"],
                "probe_ohm": settings["probe_ohm"],
                "lag_s": settings["lag_s"],
                "board_mc": reading.sensor_mc if reading.gain else 25_000,
                "calibration": self.calibration.number,
            }
            for point in state.get("points", ()):
                point["date"] = (point["time"] or self.clock.today())[:10]
                mean = point["channels"][0]
                setup["junction"] = "FIX" if mean["cj_sensor"] == "FIXED" else "INT"
                setup["junction_mc"] = mean["cj_mc"]
            state["setup"] = setup
        return state["setup"]


class Job:
    """A new job becomes the active one. The job before is set aside, with its saved progress.

    A job uses its `setup`, and never the settings. A subclass declares the type of `state`.
    """

    name = ""  # of its folder
    kind = ""  # the sample's type, if the state does not give it
    is_exclusive = False  # it must not be set aside
    is_unattended = False  # the display may go dark
    allows_background = True

    def __init__(self, context: Context, state: "Any") -> None:
        context.check_free()
        self.context, self.state = context, state
        self.setup = setup = context.add_set_up(state)
        self.fixed_mc = setup["junction_mc"] if setup["junction"] == "FIX" else None
        self.certificate: Certificate | None = state.get("reference") or state.get("probe")
        self.channels = 2 if state.get("reference") else 1  # the sample, then the reference
        self.kinds: list[str] = [state.get("kind", self.kind)]
        self.kinds += [self.certificate["kind"]] if self.certificate else []
        self.acquisition: Acquisition | None = None
        context.job, context.last_record = self, None
        self.enter(READY)

    def enter(self, phase: str, *note: object) -> None:
        """Go to a phase in which no point is being taken. `note` is a phrase."""
        self.phase, self.acquisition, self.note = phase, None, note
        self.context.on_change(STEP)

    def acquire(self, target: "Target", quietly: bool = False) -> None:
        """Wait until the furnace is steady. `take` is then called with each new point.

        With `quietly`, the display stays where the user left it.
        """
        from tcmeter.core.acquisition import Acquisition

        self.phase, self.note = MEASURING, ()
        self.acquisition = Acquisition(self.context.sampler, self.setup, target)
        self.context.on_change(QUIET if quietly else STEP)

    def make_room(self) -> None:
        """Unload the job's screens and whatever else is idle, before work that needs much heap."""
        self.context.on_change(WANTS_ROOM)

    def reason(self) -> "Phrase":
        """What the job is waiting for, or why its last step was refused."""
        return self.acquisition.reason if self.acquisition else self.note

    def would_lose_work(self) -> bool:
        """Whether setting it aside now would cost more than the wait for one point."""
        return False

    def feed(self, reading: "Reading") -> None:
        if self.acquisition and self.acquisition.feed(reading) and self.acquisition.point:
            try:
                self.take(self.acquisition.point)
            except RefusedError as refusal:
                self.enter(READY, "job.not_saved", refusal.phrase)

    def take(self, point: "Point") -> None:
        """Use a steady point."""

    def tick(self) -> None:
        """Called once a second."""

    def cancel(self) -> None:
        """Stop the measurement under way, and keep the rest."""
        self.enter(READY)

    def discard(self) -> None:
        """End the job, and delete its progress."""
        self.context.storage.remove(progress_file(self.name))
        self.context.clear_job()

    def save(self, state: "Mapping[str, object]") -> None:
        """Replace the state. If the flash refuses it, the old state stays."""
        self.context.storage.save("progress-" + self.name, state)
        self.state = state

    def dated(self, points: "list[Point]") -> "list[Point]":
        """A point from before the clock was set may be from today, and its certificate overdue."""
        for point in points:
            if not point.get("time"):
                point["date"] = self.context.clock.today()
        return points

    def flags_with(self, points: "Sequence[Point]") -> list[str]:
        """The flags that the state has kept, plus those of these points and of this moment."""
        context, found = self.context, set(self.state.get("flags", ()))
        calibration = context.calibration.summary()["state"]
        if calibration in ("overdue", "damaged"):
            found.add("calibration_" + calibration)
        if context.clock.was_set_back:
            found.add("clock_set_back")
        for point in points:
            # The verdict's gate checks this too, but a record without a verdict must also say it.
            if self.certificate and point["date"] > self.certificate["due"]:
                found.add("certificate_overdue")
            if "swing_capped" in point:
                found.add("swing_capped")
            for mean in point["channels"]:
                if context.sampler.is_fallback(mean):
                    found.add("cj_fallback")
                loop_ohm = mean.get("loop_ohm") or mean.get("least_ohm", 0)
                if is_poor_joint(loop_ohm, self.setup["probe_ohm"]):
                    found.add("poor_joint")
                if mean["cj_sensor"] == "FIXED":
                    found.add("fixed_junction")
        return sorted(found)

    def record(
        self,
        job: str,
        subject: str,
        data: "JobData",
        result: "Result",
        points: "Sequence[Point]",
        *flags: str,
    ) -> "Record":
        """Save a record, and return it without its raw data. If unsaved, its number is None."""
        self.context.on_change(QUIET)  # the verdict's modules can go
        from tcmeter.core import records

        data["setup"] = self.setup
        record: Record = {
            "job": job,
            "subject": subject,
            "rule": self.setup["rule"],
            "certificate": self.certificate,
            "flags": self.flags_with(points) + list(flags),
            "result": result,
        }
        return records.save(self.context.storage, self.context.stamp("record"), record, data)

    def finish(self, record: "Record") -> None:
        """End the job and show its result. If the record was not saved, the progress stays."""
        if record["number"] is not None:
            self.context.storage.remove(progress_file(self.name))
        self.context.last_record = record
        self.context.clear_job()


def progress_file(job_name: str) -> str:
    return "progress-%s.txt" % job_name


def check_name(name: str) -> None:
    if not 0 < len(name.strip()) <= len(name) <= LONGEST_NAME:
        raise BadValueError("job.bad_name", LONGEST_NAME)
