"""The screen of a measurement under way."""

from tcmath import PAIRS
from tcmeter.ui.live import describe, draw_reading
from tcmeter.ui.screens import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.procedures.job import Job
    from tcmeter.ui.canvas import Canvas
    from tcmeter.ui.screens import Flow


class Waiting(Screen):
    """A channel as it is now, in µV unless `kind` is a pair, and what the job is waiting for."""

    def __init__(
        self, job: "Job", title: str, kind: str, hint: str = "BACK cancels", channel: int = 0
    ) -> None:
        self._channel = channel
        self._job, self._title, self._kind, self._hint = job, title, kind, hint

    def has_changed(self) -> bool:
        return True

    def draw(self, canvas: "Canvas") -> None:
        kind, reason = self._kind, self._job.reason()
        canvas.title(self._title)
        draw_reading(
            canvas,
            *describe(
                self._job.meter.sampler.latest(self._channel), kind, "C" if kind in PAIRS else "UV"
            ),
        )
        canvas.centre(reason, 39, "polarity" in reason)
        canvas.centre(self._hint, 54)


def until_cancelled(job: "Job", title: str, kind: str, channel: int = 0) -> "Flow":
    while (yield Waiting(job, title, kind, channel=channel)):
        pass
    job.cancel()
