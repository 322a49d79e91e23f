"""Runs the flows on the display and the keys, and follows a job however it was started."""

from micropython import const

from tcmath import RangeError
from tcmath.status import NOT_READY
from tcmeter import RefusedError
from tcmeter.drivers import oled
from tcmeter.drivers.keypad import HOLD_BACK, HOLD_OK
from tcmeter.ui import menu
from tcmeter.ui.canvas import Canvas
from tcmeter.ui.live import Live
from tcmeter.ui.screens import STAY, Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmeter import Task
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow, Screen

_KEY_POLL_MS = const(20)
_FRAME_MS = const(250)
_REFRESH_S = const(5)
_SLEEP_AFTER_DIMS = const(3)


class Panel:
    def __init__(self, meter: "Meter") -> None:
        self._meter = meter
        self._canvas = Canvas(meter.board.display.frame)
        self._job_steps = 0
        self._alarm = ""
        self._notice: Screen | None = None
        self._used_s = 0
        self._pressed_on: Screen | None = None
        self._go(self._home())
        meter.on_job_step = self._drop_flow

    def run(self) -> "Task":
        meter = self._meter
        clock, display, keypad = meter.clock, meter.board.display, meter.board.keypad
        brightness, has_read = oled.BRIGHT, False
        frame_ms, refreshed_s, changed = clock.ticks_ms(), 0, True
        while True:
            key = keypad.poll()
            if key:
                self._used_s, changed = clock.uptime_s, True
                # A key that wakes the display, or meets a screen already out of date, does no more.
                if brightness != oled.DARK and meter.job_steps == self._job_steps:
                    self._press(key)
            if not has_read and meter.sampler.latest(0).status != NOT_READY:
                has_read = changed = True  # the first reading does not wait for a frame
            is_due = meter.job_steps != self._job_steps or clock.since_ms(frame_ms) >= _FRAME_MS
            if changed or is_due:
                frame_ms, before = clock.ticks_ms(), (brightness, display.controller)
                changed = self._follow_meter() or changed
                brightness, display.controller = self._brightness(), meter.settings["display"]
                screen = self._notice or self._screen
                changed = (screen.has_changed() and brightness != oled.DARK) or changed
                if changed:
                    screen.draw(self._canvas)
                if not key and clock.uptime_s - refreshed_s >= _REFRESH_S:
                    refreshed_s, changed = clock.uptime_s, True
                    display.forget()
                if changed or before != (brightness, display.controller):
                    yield from display.show(brightness)
                changed = False
            yield _KEY_POLL_MS

    def _brightness(self) -> int:
        meter = self._meter
        dims = (meter.clock.uptime_s - self._used_s) // meter.settings["dim_s"]
        unattended = meter.logger or (meter.job and meter.job.family == "stability")
        if dims >= _SLEEP_AFTER_DIMS and unattended and not (self._notice or self._alarm):
            return oled.DARK
        return oled.DIM if dims else oled.BRIGHT

    def _press(self, key: str) -> None:
        screen = self._notice or self._screen
        if key == HOLD_OK and screen is not self._pressed_on:
            return  # still held from the screen before
        self._pressed_on = screen
        if self._notice:
            if self._notice.press(key) is not STAY:
                self._notice = None
                self._meter.notices.pop(0)
        elif key == HOLD_BACK:
            self._go(self._home())
        else:
            answer = screen.press(key)
            if answer is not STAY:
                if answer is not None:
                    self._acknowledge()
                self._advance(answer)

    def _acknowledge(self) -> None:
        """What follows may load a job or write the flash, and take some tenths of a second."""
        self._canvas.hourglass()
        for _ in self._meter.board.display.show(self._brightness()):
            pass

    def _follow_meter(self) -> bool:
        """Show what has happened by itself or over USB; returns whether anything has."""
        meter, news = self._meter, False
        if meter.job_steps != self._job_steps:
            self._job_steps, news = meter.job_steps, True
            self._go(self._show_job())
        alarm = meter.logger.alarm if meter.logger else ""
        if alarm != self._alarm:
            self._alarm, news = alarm, True
        if meter.notices and not self._notice:
            self._notice, news = Message("Notice", meter.notices[0]), True
        if news:
            self._used_s = meter.clock.uptime_s
        return news

    def _drop_flow(self) -> None:
        """It is out of date, and would keep an ended job on the heap while the next one loads."""
        self._flow, self._pressed_on = self._show_job(), None

    def _go(self, flow: "Flow") -> None:
        self._flow = flow
        self._advance(None)

    def _advance(self, answer: "Any") -> None:
        try:
            self._screen: Screen = self._flow.send(answer)
        except StopIteration:
            self._go(self._home())
        except (RefusedError, RangeError) as refusal:
            self._go(_explain(str(refusal)))

    def _home(self) -> "Flow":
        meter = self._meter
        while True:
            yield Live(meter)
            yield from menu.run(meter)

    def _show_job(self) -> "Flow":
        meter = self._meter
        if meter.job:
            yield from meter.load("ui." + meter.job.family).show(meter, meter.job)
        elif meter.outcome:
            yield from meter.load("ui.outcome").show(meter, meter.outcome)


def _explain(refusal: str) -> "Flow":
    yield Message("Not done", refusal)
