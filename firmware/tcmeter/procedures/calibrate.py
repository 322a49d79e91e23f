"""Calibration: zero and span against a millivolt source, and the cold junction against ice.

Each step reads twice: once as found, to work out its correction, and once more as left. Nothing
takes effect until `save`.
"""

from micropython import const

import tcmath
from tcmath import RangeError, dates, status
from tcmath.fixed import divide, format_fixed, format_short
from tcmeter import RefusedError
from tcmeter.calibration import corrected_nv, junction_key, range_key
from tcmeter.procedures import job
from tcmeter.procedures.tally import Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.calibration import Entry
    from tcmeter.meter import Meter
    from tcmeter.reading import Reading

UNLOCK_CODE = 143  # no secret: it is there so that nobody calibrates by accident

# By gain: the lowest, usual and highest span in nV.
SPANS_NV = {
    8: (30_000_000, 50_000_000, 77_000_000),
    16: (30_000_000, 50_000_000, 100_000_000),
    32: (8_000_000, 15_000_000, 19_000_000),
}

_READINGS = const(32)
# About three times the worst that the datasheets allow: beyond that, the set-up is wrong.
_LARGEST_ZERO_NV = const(50_000)
_LARGEST_GAIN_PPM = const(8000)
_LARGEST_JUNCTION_MC = const(3000)


class Calibrating(job.Job):
    family = "calibrate"
    unattended = True

    def measure(
        self, step: str, channel: int, gain: int = 0, applied_nv: int = 0, kind: str = "K"
    ) -> None:
        """Start a step: zero, span (with `applied_nv`) or junction (with a `kind` probe in ice)."""
        meter = self.meter
        if channel not in (0, 1):
            raise RangeError("the channel is 1 or 2")
        if step == "junction":
            if kind not in tcmath.PAIRS or kind == "B" or meter.settings["junction"] != "INT":
                raise RefusedError("Use the internal cold junction, and a pair other than B")
        elif gain not in meter.board.front_end.calm_nv:
            raise RangeError(
                "this board's gains: "
                + " ".join([str(each) for each in meter.board.front_end.calm_nv])
            )
        if step == "span":
            lowest_nv, _, highest_nv = SPANS_NV[gain]
            if not lowest_nv <= applied_nv <= highest_nv:
                raise RangeError(
                    "apply %s to %s mV" % (format_short(lowest_nv, 6), format_short(highest_nv, 6))
                )
            if range_key(channel, gain) not in self.state["entries"]:
                raise RefusedError("Take the zero first")
        self.step, self._channel, self._applied_nv, self._kind = step, channel, applied_nv, kind
        self.channels, meter.sampler.held_gain = channel + 1, gain or None
        self._entry: Entry | None = None
        self._tally, self._began_ms = Tally(), meter.clock.ticks_ms()
        self.enter(job.MEASURING, note="Reading as found")

    def enter(self, phase: str, acquisition: object = None, note: str = "") -> None:
        if phase == job.READY:
            self.meter.sampler.held_gain = None
        super().enter(phase, None, note)

    def close(self) -> None:
        self.meter.sampler.held_gain = None
        super().close()

    def feed(self, reading: "Reading") -> None:
        if self.phase != job.MEASURING or reading.channel != self._channel:
            return
        if self.meter.clock.is_earlier(reading.began_ms, self._began_ms):
            return  # begun before the source was ready
        held_gain = self.meter.sampler.held_gain
        if held_gain and reading.gain and reading.gain != held_gain:
            return  # begun in the step's own millisecond, but just before it
        try:
            state = reading.status if self.step == "junction" else reading.emf_status
            if state != status.OK:
                raise RefusedError(status.WORDS[state])
            self._tally.add(reading.raw_nv, reading)
            if self._tally.count == _READINGS:
                tally, self._tally = self._tally, Tally()
                if tally.spread_nv() > reading.calm_nv // 2:
                    raise RefusedError("the input is not steady")
                self._use(tally)
        except (RefusedError, RangeError) as refusal:
            self.enter(job.READY, note="Refused: %s" % refusal)

    def _use(self, tally: Tally) -> None:
        reading, entries = tally.newest, self.state["entries"]
        key = range_key(reading.channel, reading.gain)
        if self.step == "junction":
            key = junction_key(reading.cj_sensor, reading.channel)
        if self._entry is None:
            self._entry = self._correction(tally, entries.get(key))
            self._entry[self.step + "_found"] = self._error(
                tally, self.meter.calibration.entries.get(key)
            )
            self.note = "Reading as left"
            return
        left = self._entry[self.step + "_left"] = self._error(tally, self._entry)
        if abs(left) > (200 if self.step == "junction" else reading.calm_nv // 2):
            raise RefusedError("the input is drifting")
        entries[key] = self._entry
        if self.step == "junction":
            self.state["iced_channels"].append(reading.channel)
        unit = "°C" if self.step == "junction" else "µV"
        errors = [
            format_fixed(self._entry[self.step + when], 3, 2, True) + unit
            for when in ("_found", "_left")
        ]
        self.enter(job.READY, note="As found %s, as left %s" % tuple(errors))

    def _correction(self, tally: Tally, zeroed: "Entry | None") -> "Entry":
        if self.step == "junction":
            entry = {"offset_mc": -self._error(tally, None)}
            plausible = abs(entry["offset_mc"]) <= _LARGEST_JUNCTION_MC
        elif self.step == "span" and zeroed:
            entry = zeroed.copy()
            span_nv = max(1, tally.mean_nv() - entry["zero_nv"])
            entry["gain_ppm"] = divide((self._applied_nv - span_nv) * 1_000_000, span_nv)
            entry["applied_nv"], entry["board_mc"] = self._applied_nv, tally.newest.sensor_mc
            plausible = abs(entry["gain_ppm"]) <= _LARGEST_GAIN_PPM
        else:
            entry = {"zero_nv": tally.mean_nv(), "gain_ppm": 0}
            plausible = abs(entry["zero_nv"]) <= _LARGEST_ZERO_NV
        if not plausible:
            raise RefusedError("the correction is implausible. Check the set-up")
        return entry

    def _error(self, tally: Tally, entry: "Entry | None") -> int:
        """Indicated less true, in nV or for the junction in m°C, if `entry` were in force."""
        reading, raw_nv, stored = tally.newest, tally.mean_nv(), self.meter.calibration
        if self.step != "junction":
            return (corrected_nv(entry, raw_nv) if entry else raw_nv) - self._applied_nv
        key = range_key(reading.channel, reading.gain)
        scale = self.state["entries"].get(key) or stored.entries.get(key)
        # With its tip at 0 °C, a probe gives minus the EMF of the terminals' temperature.
        true_mc = tcmath.temperature_mc(
            self._kind, -(corrected_nv(scale, raw_nv) if scale else raw_nv)
        )
        sensor_mc = tally.mean_cj_mc() - stored.junction_offset_mc(
            reading.cj_sensor, reading.channel
        )
        return sensor_mc + (int(entry["offset_mc"]) if entry else 0) - true_mc

    def save(self, source_ppm: int, months: int = 12) -> None:
        """Put the steps taken into force. `source_ppm` is the most that the source may be off."""
        meter, fresh = self.meter, self.state["entries"]
        if not (1 <= source_ppm <= 2000 and 1 <= months <= 36):
            raise RangeError(
                "the source is good to 1 to 2000 ppm, and the interval is 1 to 36 months"
            )
        if self.phase != job.READY or not fresh:
            raise RefusedError("Finish a step first")
        date = (meter.clock.time() or "")[:10]
        for key, entry in fresh.items():
            if "zero_nv" in entry and "applied_nv" not in entry:
                raise RefusedError("Channel/gain %s has a zero and no span" % key)
            entry.update(date=date, due=dates.add_months(date, months), source_ppm=source_ppm)
        entries = meter.calibration.entries.copy()
        entries.update(fresh)
        meter.calibration.replace(
            meter.storage.take_number("calibration", meter.calibration.number), entries
        )
        record = self.record(
            "calibration",
            "%d" % meter.calibration.number,
            {"entries": fresh},
            {"verdict": "INFO"},
            (),
        )
        self.finish(record)


def unlock(meter: "Meter", code: int) -> None:
    if code != UNLOCK_CODE:
        raise RefusedError("Wrong code")
    if meter.logger:
        raise RefusedError("Stop the log first")
    if meter.clock.time() is None:
        raise RefusedError("Set the clock first: a calibration needs a date")
    Calibrating(meter, {"entries": {}, "iced_channels": []})
