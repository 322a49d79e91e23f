"""Runs the flows on the display and the keys, and follows a job however it was started."""

import gc

from tcmath import RangeError
from tcmath.status import NOT_READY
from tcmeter import RefusedError, lang
from tcmeter.core.meter import module_of
from tcmeter.hal.panel import BRIGHT, DARK, DIM, HOLD_BACK, HOLD_OK
from tcmeter.lang import say
from tcmeter.ui.canvas import Canvas
from tcmeter.ui.screens import STAY, Message, Screen, not_done

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter import Phrase, Task
    from tcmeter.core.meter import Meter
    from tcmeter.ui.screens import Flow

_KEY_POLL_MS = 20
_KEY_POLL_IN_USE_MS = 5  # for a few seconds after a key
_IN_USE_S = 5
_FRAME_MS = 250
_REFRESH_S = 5
_PART_S = 2  # for each part of a line that is too long
_DARK_AFTER_DIMS = 3


class Panel:
    def __init__(self, meter: "Meter") -> None:
        self._meter = meter
        self._canvas = Canvas(meter.board.display.frame)
        self._steps = meter.steps
        self._alarm = ""
        self._notice: Screen | None = None
        self._used_s = 0
        self._pressed_on: Screen | None = None
        self._screen = Screen()
        meter.on_step = self._drop_flow
        lang.use(meter.settings["language"])
        self._go(self._show_job())

    def run(self) -> "Task":
        meter = self._meter
        clock, display, keypad = meter.clock, meter.board.display, meter.board.keypad
        brightness, has_read, in_use_until_s = BRIGHT, False, 0
        frame_ms, refreshed_s, changed = clock.ticks_ms(), 0, True
        while True:
            was_pressed = False
            while key := keypad.next_key():
                if not was_pressed:
                    threshold, in_use_until_s = _put_off_collection(), clock.uptime_s + _IN_USE_S
                self._used_s, was_pressed = clock.uptime_s, True
                # A key only wakes a dark display. If the job has moved on by itself, the key was
                # meant for the screen before.
                if brightness != DARK and meter.steps == self._steps:
                    if (answer := self._press(key)) is not STAY:
                        self._advance(answer)
                    if meter.steps != self._steps:
                        self._show_hourglass()
                        self._follow_job()
            if not has_read and meter.sampler.latest(0).status != NOT_READY:
                has_read = changed = True  # the first reading does not wait for a frame
            is_due = meter.steps != self._steps or clock.since_ms(frame_ms) >= _FRAME_MS
            if was_pressed or changed or is_due:
                frame_ms, before = clock.ticks_ms(), (brightness, display.controller)
                changed = self._follow_meter(self._follow_job()) or changed or was_pressed
                brightness, display.controller = self._brightness(), meter.settings["display"]
                if self._draw(changed, brightness):
                    changed = True
                if not was_pressed and clock.uptime_s - refreshed_s >= _REFRESH_S:
                    refreshed_s, changed = clock.uptime_s, True
                    display.forget()
                if was_pressed:
                    self._show_at_once()
                    gc.threshold(threshold)
                elif changed or before != (brightness, display.controller):
                    yield from display.show(brightness)
                changed = False
            yield _KEY_POLL_IN_USE_MS if clock.uptime_s < in_use_until_s else _KEY_POLL_MS

    def _draw(self, must: bool, brightness: int) -> bool:
        screen, canvas = self._notice or self._screen, self._canvas
        before, canvas.turn = canvas.turn, (self._meter.clock.uptime_s - self._used_s) // _PART_S
        has_changed, has_turned = screen.has_changed(), canvas.has_parts and canvas.turn != before
        if must or (has_turned and brightness != DARK):
            screen.draw(canvas)
        elif has_changed and brightness != DARK:
            screen.update(canvas)
        else:
            return False
        return True

    def _brightness(self) -> int:
        meter, context = self._meter, self._meter.context
        dims = (meter.clock.uptime_s - self._used_s) // meter.settings["dim_s"]
        is_unattended = context.background or (context.job and context.job.is_unattended)
        if dims >= _DARK_AFTER_DIMS and is_unattended and not (self._notice or self._alarm):
            return DARK
        return DIM if dims else BRIGHT

    def _press(self, key: str) -> object:
        """The screen's answer, or STAY. The caller passes it on, which takes less of the stack."""
        screen = self._notice or self._screen
        if key == HOLD_OK and screen is not self._pressed_on:
            return STAY  # still held from the screen before
        self._pressed_on = screen
        if self._notice:
            if self._notice.press(key) is not STAY:
                self._notice = None
                self._meter.context.notices.pop(0)
        elif key == HOLD_BACK:
            self._go(self._home())
        else:
            answer = screen.press(key)
            if answer is not STAY and answer is not None:
                self._show_hourglass()
                self._meter.loader.hold("usb", None)  # the next screen may need its heap
            return answer
        return STAY

    def _show_hourglass(self) -> None:
        """What follows may load a job or write to the flash."""
        self._canvas.hourglass()
        self._show_at_once()

    def _show_at_once(self) -> None:
        """The user is waiting, so no other task runs between the display's pages."""
        for _ in self._meter.board.display.show(self._brightness()):
            pass

    def _follow_job(self) -> bool:
        if self._meter.steps == self._steps:
            return False
        while self._meter.steps != self._steps:  # a job's screens may take its next step at once
            self._steps, self._flow = self._meter.steps, self._show_job()
            self._advance(None)
        return True

    def _follow_meter(self, news: bool) -> bool:
        """Show what has happened by itself or over USB. Returns whether anything has."""
        context = self._meter.context
        if lang.use(self._meter.settings["language"]):
            self._notice, news = None, True
            self._go(self._show_job() if context.job else self._home())
        alarm = context.background.alarm if context.background else ""
        if alarm != self._alarm:
            self._alarm, news = alarm, True
        if context.notices and not self._notice:
            self._notice, news = Message(say("notice.title"), say(*context.notices[0])), True
        if news:
            self._used_s = self._meter.clock.uptime_s
        return news

    def _drop_flow(self) -> None:
        """The flow is out of date. It would keep an ended job in the heap while the next loads."""
        self._flow, self._pressed_on, self._screen = self._show_job(), None, Screen()

    def _go(self, flow: "Flow") -> None:
        self._flow = flow
        self._advance(None)

    def _advance(self, answer: object) -> None:
        flow = self._flow  # an action may replace it, but it still runs to its next screen
        try:
            step = flow.send(answer)
            while isinstance(step, tuple):  # from `attempt`
                reason: Phrase = ()
                try:
                    step[0](*step[1])
                except (RefusedError, RangeError) as refusal:
                    reason = refusal.phrase
                step = flow.send(reason)
            self._screen = step
        except StopIteration:
            if self._meter.steps == self._steps:
                self._go(self._home())
        except (RefusedError, RangeError) as refusal:
            self._go(_explain(refusal.phrase))

    def _home(self) -> "Flow":
        meter = self._meter
        while True:
            yield meter.load_screens("tcmeter.ui.live").Live(meter)
            yield from meter.load_screens("tcmeter.ui.menu").run(meter)

    def _show_job(self) -> "Flow":
        meter, context = self._meter, self._meter.context
        if context.job:
            name = module_of(context.job.name, "screens")
            yield from meter.load_screens(name).show(meter, context.job)
        elif context.last_record:
            yield from meter.load_screens("tcmeter.ui.result").show(meter, context.last_record)


def _put_off_collection() -> int:
    """A collection takes 30 ms, so it waits for the screen. Returns the threshold to restore."""
    threshold: int = gc.threshold()
    gc.threshold(-1)
    return threshold


def _explain(reason: "Phrase") -> "Flow":
    yield not_done(reason)
