"""Four keys to ground. Polling every 20 ms is slower than they bounce."""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import Pin

    from tcmeter.clock import Clock

UP = "up"
DOWN = "down"
OK = "ok"
BACK = "back"
HOLD_OK = "hold ok"
HOLD_BACK = "hold back"

_PRESSED = (UP, DOWN, OK, BACK)
_HELD = (UP, DOWN, HOLD_OK, HOLD_BACK)
_HOLD_MS = const(550)
_REPEAT_MS = const(110)
_STUCK_MS = const(10_000)


class Keypad:
    def __init__(self, pins: "list[Pin]", clock: "Clock") -> None:
        self._pins = pins
        self._clock = clock
        self._down_since_ms: list[int | None] = [None] * len(pins)
        self._newest = 0
        self._next_event_ms = _STUCK_MS

    def poll(self) -> "str | None":
        """A key as it goes down; then, while it is held, its repeats or its one HOLD event."""
        for index in range(4):
            if self._pins[index]():
                self._down_since_ms[index] = None
            elif self._down_since_ms[index] is None:
                self._down_since_ms[index] = self._clock.ticks_ms()
                self._newest, self._next_event_ms = index, _HOLD_MS
                return _PRESSED[index]
        since_ms = self._down_since_ms[self._newest]
        if since_ms is not None:
            held_ms = self._clock.since_ms(since_ms)
            if self._next_event_ms <= held_ms < _STUCK_MS:
                event = _HELD[self._newest]
                self._next_event_ms = held_ms + _REPEAT_MS if event in _PRESSED else _STUCK_MS
                return event
        return None

    def stuck(self) -> list[str]:
        return [
            key
            for key, since_ms in zip(_PRESSED, self._down_since_ms)
            if since_ms is not None and self._clock.since_ms(since_ms) >= _STUCK_MS
        ]
