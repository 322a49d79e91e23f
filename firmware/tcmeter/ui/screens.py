"""The plain screens. Everywhere, UP and DOWN move, OK goes on and BACK leaves."""

from tcmeter.hal.panel import BACK, DOWN, OK, UP
from tcmeter.lang import say
from tcmeter.ui.canvas import rows_that_fit
from tcmeter.ui.text import wrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Sequence
    from typing import Any

    from tcmeter import Phrase
    from tcmeter.core.job import Job
    from tcmeter.ui.canvas import Canvas, Row

    Action = tuple[Callable[..., object], tuple[object, ...]]
    Flow = Generator["Screen | Action", Any, Any]

STAY = object()


class Screen:
    def draw(self, canvas: "Canvas") -> None:
        canvas.fill(0)

    def update(self, canvas: "Canvas") -> None:
        """Draw again after `has_changed`. The canvas still shows this screen."""
        self.draw(canvas)

    def has_changed(self) -> bool:
        """Asked four times a second: whether to draw again, with no key pressed."""
        return False

    def press(self, key: str) -> "Any":
        """STAY, or the screen's answer. BACK's answer is None."""
        return None if key == BACK else True if key == OK else STAY


class Message(Screen):
    def __init__(self, title: str, text: str) -> None:
        self._title, self._rows, self._first = title, wrap(text[:1].upper() + text[1:]), 0
        self._count = rows_that_fit(self._rows)

    def draw(self, canvas: "Canvas") -> None:
        canvas.scrolled(self._title, self._rows, self._first, self._count)

    def press(self, key: str) -> "Any":
        if key == UP:
            self._first = max(0, self._first - self._count + 1)
        elif key == DOWN and self._first + self._count < len(self._rows):
            self._first += self._count - 1
        return super().press(key)


class Menu(Screen):
    """Rows are text, or (text, value). The answer is a row's index."""

    def __init__(self, title: str, rows: "Sequence[Row]", index: int = 0) -> None:
        self._title, self._rows, self._index = title, rows, min(index, len(rows) - 1)
        self._count = rows_that_fit(rows)

    def draw(self, canvas: "Canvas") -> None:
        canvas.scrolled(self._title, self._rows, self._first_shown(), self._count, self._index)

    def _first_shown(self) -> int:
        return max(0, min(self._index - (self._count - 1) // 2, len(self._rows) - self._count))

    def press(self, key: str) -> "Any":
        if key in (UP, DOWN):
            self._index = (self._index + (1 if key == DOWN else -1)) % len(self._rows)
        return self._index if key == OK else super().press(key)


def not_done(reason: "Phrase") -> Message:
    return Message(say("word.not_done"), say(*reason))


def attempt(action: "Callable[..., object]", *arguments: object) -> "Flow":
    """True if the action was done. If it is refused, the reason is shown.

    The panel calls the action. Called from inside nested flows, it could fill the Pico's stack.
    """
    reason = yield action, arguments
    if reason:
        yield not_done(reason)
    return not reason


def confirm(question: str, action: str) -> "Flow":
    """Takes two messages. The safe answer, "No", is selected."""
    return (yield Menu(say(question), (say("word.no"), say(action)))) == 1


def offer_to_cancel(job: "Job") -> "Flow":
    """Cancel the measurement, after asking if that loses work. True if the user says no."""
    index = 1
    if job.would_lose_work():
        index = yield Menu(say("job.cancel_question"), (say("word.no"), say("job.cancel")))
    if index == 1:
        job.cancel()
    return index == 0
