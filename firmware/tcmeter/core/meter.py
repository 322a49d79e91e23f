"""The instrument as a whole. Screens and commands are handed this; a job's logic is not."""

import tcmath
from tcmath.conversion import keep_tables
from tcmeter import RefusedError
from tcmeter.core.calibration import Calibration
from tcmeter.core.history import History
from tcmeter.core.job import QUIET, STEP, WANTS_ROOM, Context, progress_file
from tcmeter.core.loader import Loader
from tcmeter.core.sampler import Sampler
from tcmeter.core.settings import Settings
from tcmeter.hal.clock import Clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from tcmath.shapes import Identity
    from tcmeter import Task
    from tcmeter.core.reading import Reading
    from tcmeter.core.storage import Storage
    from tcmeter.hal.parts import Board

_CHANNEL_STAYS_ON_S = 10


def module_of(job_name: str, part: str) -> str:
    """The name of a module in a job's folder."""
    return "tcmeter.jobs.%s.%s" % (job_name, part)


class Meter:
    def __init__(self, board: "Board", storage: "Storage") -> None:
        self.board, self.storage = board, storage
        self._saved_date = (storage.load("clock") or {}).get("date")
        self.clock = Clock(board.ticks_ms, board.time_source, self._saved_date)
        self.settings = Settings(storage)
        corrections = Calibration
        if board.front_end.is_scanner:
            from tcmeter.core.scanner_calibration import ScannerCalibration

            corrections = ScannerCalibration
        calibration = corrections(storage, self.clock, board.front_end)
        self.sampler = Sampler(board, self.clock, self.settings, calibration, self._publish)
        self.history = History()
        self.loader = Loader()
        identity: Identity = {
            "board": board.name,
            "serial": board.serial,
            "firmware": tcmath.__version__,
        }
        self.context = Context(identity, board.boot_id, storage, self.sampler, self._follow_jobs)
        self.steps = 0  # counts the job's changes of phase, for the display to follow
        self.on_step: Callable[[], None] = lambda: None
        self.chore: Callable[[], None] | None = None  # is done once the display has answered
        self._asked_until_s = [0] * board.front_end.channels

    def load_screens(self, name: str) -> "Any":
        """Import a module for the display, in place of the one that it used before."""
        self.loader.hold("next screens", None)
        return self.loader.load("display", name)

    def expect_screens(self, name: str) -> None:
        """Start importing what the user will probably ask for next."""
        self.loader.preload("next screens", name)

    def ask_for(self, channel: int) -> None:
        """Keep a channel converting for a while. On a shared converter, the others slow down."""
        self._asked_until_s[channel] = self.clock.uptime_s + _CHANNEL_STAYS_ON_S
        self.sampler.publish_up_to(channel)

    def with_own_tasks(
        self, tasks: "list[Task]", feed_watchdog: "Callable[[], None]"
    ) -> "list[Task]":
        """`tasks` and those that measure, in the order in which they take turns."""
        board = self.board
        tasks = board.front_end.tasks(self.sampler) + [self.keep_house(feed_watchdog)] + tasks
        if board.junction_sensor:
            tasks.append(board.junction_sensor.run())
        return tasks + [self.loader.run()]

    def shut_down(self) -> None:
        """Save what is still in memory."""
        try:
            if self.context.background:
                self.context.background.flush()
        except MemoryError:
            pass  # this must not hide the error that stopped the meter

    def keep_house(self, feed_watchdog: "Callable[[], None]") -> "Task":
        """Resume the jobs that go on after a power cut, then do what is due each second."""
        self._follow_jobs(QUIET)  # `tcmath` starts with every type's table in the heap
        for name in self.storage.damaged:
            self.context.notify("notice.damaged", ("stored." + name,))
        for name in self.loader.find("resume"):
            try:
                if self.storage.size(progress_file(name)) is not None:
                    self.loader.load("job", module_of(name, "logic")).resume(self.context)
            except RefusedError as refusal:
                self.context.notify("notice.not_resumed", (name + ".name",), refusal.phrase)
        second = -1
        while True:
            if self.chore:
                self.chore()
                self.chore = None
            if second != self.clock.uptime_s:
                second = self.clock.uptime_s
                feed_watchdog()
                self.board.battery.measure()
                self._tick()
            yield None

    def _publish(self, reading: "Reading") -> None:
        self.history.add(reading)
        job, background = self.context.job, self.context.background
        if job:
            job.feed(self.sampler.with_junction(reading, job.fixed_mc))
        if background:
            background.feed(self.sampler.with_junction(reading, background.fixed_mc))

    def _follow_jobs(self, change: int) -> None:
        """A job has begun, ended or changed its phase."""
        if change != QUIET:
            self.steps += 1
            self.on_step()
        job, background, loader = self.context.job, self.context.background, self.loader
        loader.hold("job", module_of(job.name, "logic") if job else None)
        loader.hold("background", module_of(background.name, "logic") if background else None)
        is_measuring = job and job.acquisition
        loader.hold("acquisition", "tcmeter.core.acquisition" if is_measuring else None)
        loader.preload("point", "tcmeter.core.point" if is_measuring else None)
        if change == WANTS_ROOM or (change == STEP and not job):
            loader.hold("display", None)
        loader.drop_unused()
        kinds = [self.settings.kind_of(index) for index in range(self.settings["channels"])]
        keep_tables(kinds + (job.kinds if job else []) + (background.kinds if background else []))

    def _tick(self) -> None:
        channels, uptime_s = self.settings["channels"], self.clock.uptime_s
        for worker in (self.context.job, self.context.background):
            if worker:
                worker.tick()
                channels = max(channels, worker.channels)
        for channel, until_s in enumerate(self._asked_until_s):
            if uptime_s < until_s:
                channels = max(channels, channel + 1)
        self.sampler.tick(uptime_s, channels)
        self._save_date()

    def _save_date(self) -> None:
        today = self.clock.today()
        if today != self._saved_date and (self._saved_date or self.clock.start_s is not None):
            self._saved_date = today
            try:
                self.storage.save("clock", {"date": today})
            except RefusedError:
                pass  # the next save of anything else reports a full memory
