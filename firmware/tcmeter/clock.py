"""Time, from a millisecond counter that wraps. The Pico forgets the date when it is off."""

from micropython import const

from tcmath import RangeError, dates

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_TICKS_MASK = const(0x3FFFFFFF)


class Clock:
    def __init__(self, ticks_ms: "Callable[[], int]") -> None:
        self.ticks_ms = ticks_ms
        self.uptime_s = 0
        self.start_s: int | None = None  # the local time when uptime_s was 0, once it is known
        self._second_began_ms = ticks_ms()
        self._zone = ""

    def since_ms(self, earlier_ms: int) -> int:
        return (self.ticks_ms() - earlier_ms) & _TICKS_MASK

    def is_earlier(self, first_ms: int, second_ms: int) -> bool:
        """For two moments within six days of each other."""
        return (first_ms - second_ms) & _TICKS_MASK > _TICKS_MASK >> 1

    def update(self) -> None:
        seconds = self.since_ms(self._second_began_ms) // 1000
        if seconds:
            self.uptime_s += seconds
            self._second_began_ms = (self._second_began_ms + seconds * 1000) & _TICKS_MASK

    def set(self, date: str, hour: int, minute: int, second: int = 0, zone: str = "") -> None:
        """Set the local time. `zone` is its offset from UTC, such as "+08:00", if known."""
        if hour > 23 or minute > 59 or second > 59:
            raise RangeError("there is no such time of day")
        self.start_s = dates.to_seconds(date) + (hour * 60 + minute) * 60 + second - self.uptime_s
        self._zone = zone

    def time(self) -> "str | None":
        """ISO 8601, or None until the clock has been set."""
        if self.start_s is None:
            return None
        return dates.format_time(self.start_s + self.uptime_s) + self._zone

    def is_past(self, due: str) -> bool:
        """Whether the date is known to be over."""
        return (self.time() or "")[:10] > due
