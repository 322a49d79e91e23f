"""The stored corrections, applied to every reading. procedures/calibrate.py makes them."""

from tcmath.fixed import divide

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmeter.clock import Clock
    from tcmeter.storage import Storage

    Entry = dict[str, Any]


def range_key(channel: int, gain: int) -> str:
    return "%d/%d" % (channel + 1, gain)


def junction_key(sensor: str, channel: int) -> str:
    """Each MAX31856 has a sensor of its own; the others serve both channels."""
    return "%s/%d" % (sensor, channel + 1) if sensor == "MAX31856" else sensor


class Calibration:
    def __init__(self, storage: "Storage", clock: "Clock") -> None:
        self._storage, self._clock = storage, clock
        stored = storage.load("calibration") or {"number": 0, "entries": {}}
        self.number: int = stored["number"]
        self.entries: dict[str, Entry] = stored["entries"]

    def replace(self, number: int, entries: "dict[str, Entry]") -> None:
        self._storage.save("calibration", {"number": number, "entries": entries})
        self.number, self.entries = number, entries

    def correct_nv(self, channel: int, gain: int, raw_nv: int) -> int:
        entry = self.entries.get(range_key(channel, gain)) if self.entries else None
        return corrected_nv(entry, raw_nv) if entry else raw_nv

    def junction_offset_mc(self, sensor: str, channel: int) -> int:
        entry = self.entries.get(junction_key(sensor, channel))
        return entry["offset_mc"] if entry else 0

    def in_date(self, key: str) -> "Entry | None":
        """The entry, if it may be credited in an uncertainty."""
        entry = self.entries.get(key)
        return entry if entry and not self._clock.is_past(entry["due"]) else None

    def summary(self) -> "dict[str, Any]":
        """What a record says of the calibration: none, valid, overdue or damaged, and which."""
        if not self.entries:
            state = "damaged" if "calibration" in self._storage.damaged else "none"
            return {"state": state, "number": None, "date": None, "due": None}
        due = min([entry["due"] for entry in self.entries.values()])
        return {
            "state": "overdue" if self._clock.is_past(due) else "valid",
            "number": self.number,
            "date": max([entry["date"] for entry in self.entries.values()]),
            "due": due,
        }


def corrected_nv(entry: "Entry", raw_nv: int) -> int:
    zeroed_nv: int = raw_nv - entry["zero_nv"]
    return zeroed_nv + divide(zeroed_nv * entry["gain_ppm"], 1_000_000)
