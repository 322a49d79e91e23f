"""Waits for a steady spell, and makes of it a point: an EMF with its uncertainty."""

from micropython import const

import tcmath
from tcmath import certificate, comparison, status, uncertainty
from tcmath.fixed import format_fixed
from tcmeter import RefusedError
from tcmeter.calibration import junction_key, range_key
from tcmeter.procedures.tally import Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmath.certificate import Certificate
    from tcmeter.meter import Meter
    from tcmeter.reading import Reading

    Point = dict[str, Any]

# (seconds of readings, the fastest change in m°C a minute).
KNOWN_POINT = (10, 500)
COMPARISON = (30, 200)
WORKING_FURNACE = (10, 2000)

_LONGEST_SILENCE_MS = const(3000)
_HOUR_MS = const(3_600_000)
_LEAST_READINGS = const(4)
_SCATTER_MC = const(300)
# Below this, a wire's own error could turn the EMF's sign.
_CLEAR_POLARITY_NV = const(300_000)


class Acquisition:
    """Feed it readings. `point` is the newest steady spell, or None, and `reason` then says why.

    With `t_mc`, the point is the EMF at that temperature: known, or corrected by `reference` on
    channel 2. Without, the temperature is whatever the reference says, or else the sample itself.
    """

    def __init__(
        self,
        meter: "Meter",
        kind: str,
        t_mc: "int | None",
        reference: "Certificate | None",
        steadiness: tuple[int, int],
        near_mc: int = 10_000,
    ) -> None:
        self._meter, self._reference, self._near_mc = meter, reference, near_mc
        self.kinds = [kind, reference["kind"]] if reference else [kind]
        self.t_mc = t_mc
        self.window_s, self._rate_mc_per_min = steadiness
        self.source_u_mc = reference["u_mc"] if reference else meter.settings["known_u_mc"]
        self._faults = [status.OK, status.OK]
        self._fed_ms = self._began_ms = meter.clock.ticks_ms()
        self._restart("Settling")

    def _restart(self, reason: str) -> None:
        self.point: Point | None = None
        self.reason = reason
        self._earlier: list[Tally] | None = None
        self._halves = [Tally() for _ in self.kinds]
        self._half_began_ms = self._meter.clock.ticks_ms()

    def feed(self, reading: "Reading") -> bool:
        """Returns True when a new point is ready."""
        clock, channel = self._meter.clock, reading.channel
        if channel >= len(self.kinds) or clock.is_earlier(reading.began_ms, self._began_ms):
            return False
        if clock.since_ms(self._began_ms) > _HOUR_MS:
            self._began_ms = clock.ticks_ms()  # keeps the comparison above clear of the tick wrap
        silent = clock.since_ms(self._fed_ms) > _LONGEST_SILENCE_MS
        self._fed_ms = clock.ticks_ms()
        recovered = self._faults[channel] != reading.status
        self._faults[channel] = reading.status
        for index, fault in enumerate(self._faults):
            if fault != status.OK:
                self._restart(("2: " if index else "") + status.WORDS[fault][: 18 if index else 21])
                return False
        tally = self._halves[channel]
        if silent or recovered or (tally.count and tally.newest.cj_sensor != reading.cj_sensor):
            self._restart("Settling")
            return False
        tally.add(reading.emf_nv, reading)
        if clock.since_ms(self._half_began_ms) < self.window_s * 500:
            return False
        earlier, later = self._earlier, self._halves
        self._restart(self.reason)
        if min([half.count for half in later]) >= _LEAST_READINGS:
            self._earlier = later
            try:
                self._check_polarity(later)
                if earlier:
                    self.point, self.reason = self._make_point(earlier, later), "Steady"
            except RefusedError as refusal:
                self.reason = str(refusal)
            except tcmath.OverRangeError:
                self.reason = status.WORDS[status.OVER_RANGE]
            except tcmath.UnderRangeError:
                self.reason = status.WORDS[status.UNDER_RANGE]
            except tcmath.RangeError:
                self.reason = "Outside certificate"
        return self.point is not None

    def _check_polarity(self, tallies: "list[Tally]") -> None:
        if self.t_mc is None:
            return
        for prefix, kind, tally in zip(("", "2: "), self.kinds, tallies):
            expected_nv = tcmath.emf_nv(kind, self.t_mc) - tcmath.junction_nv(
                kind, tally.mean_cj_mc()
            )
            mirrored = 2 * abs(tally.mean_nv() + expected_nv) < abs(expected_nv)
            if mirrored and abs(expected_nv) > _CLEAR_POLARITY_NV:
                raise RefusedError(prefix + "Check polarity")

    def _make_point(self, earlier: "list[Tally]", later: "list[Tally]") -> "Point":
        meter, kind, reference = self._meter, self.kinds[0], self._reference
        changes_nv, totals_nv = [], []
        for each, whole, last_half in zip(self.kinds, earlier, later):
            changes_nv.append(_total_nv(each, last_half) - _total_nv(each, whole))
            whole.absorb(last_half)
            totals_nv.append(_total_nv(each, whole))
        t_mc, emf_nv = self.t_mc, totals_nv[0]
        if t_mc is None:
            t_mc = tcmath.temperature_mc(self.kinds[-1], totals_nv[-1])
            t_mc += certificate.correction_mc(reference, t_mc) if reference else 0
        point: Point = {
            "t_mc": t_mc,
            "time": meter.clock.time(),
            "calibration": meter.calibration.number,
        }
        if reference:
            certified_nv = certificate.emf_nv(reference, t_mc)
            compared = (reference["kind"], totals_nv[1], certified_nv)
            off_mc = comparison.furnace_offset_mc(t_mc, *compared)
            if abs(off_mc) > self._near_mc:
                raise RefusedError(
                    "Furnace %s°C off" % format_fixed(off_mc, 3, int(abs(off_mc) < 99_000), True)
                )
            emf_nv = comparison.corrected_nv(kind, t_mc, emf_nv, *compared)
            point["certificate_nv"], point["furnace_mc"] = certified_nv, t_mc + off_mc
        for each, change_nv, whole in zip(self.kinds, changes_nv, earlier):
            slope = max(1000, tcmath.seebeck_nv_per_c(each[0], t_mc))
            rate_mc = change_nv * 120_000 // (slope * self.window_s)
            if abs(rate_mc) > self._rate_mc_per_min:
                raise RefusedError(
                    "Moving %s°C/min"
                    % format_fixed(rate_mc, 3, 2 if abs(rate_mc) < 9990 else 0, True)
                )
            if whole.spread_nv() > slope * _SCATTER_MC // 1000 + whole.newest.calm_nv // 2:
                raise RefusedError("Reading is noisy")
        means = [self._describe(each, whole) for each, whole in zip(self.kinds, earlier)]
        budget = uncertainty.budget(
            meter.board.front_end.name,
            t_mc,
            means[0],
            means[1] if reference else None,
            self.source_u_mc,
            meter.settings["zone_mc"],
            meter.settings["probe_ohm"],
        )
        point["emf_nv"], point["budget"], point["channels"] = emf_nv, budget, means
        point["u_nv"], point["u_change_nv"] = (
            uncertainty.expanded_nv(budget),
            uncertainty.change_nv(budget),
        )
        return point

    def _describe(self, kind: str, tally: Tally) -> "uncertainty.Mean":
        reading, calibration = tally.newest, self._meter.calibration
        entry = calibration.in_date(range_key(reading.channel, reading.gain))
        return {
            "kind": kind,
            "emf_nv": tally.mean_nv(),
            "cj_mc": tally.mean_cj_mc(),
            "cj_sensor": reading.cj_sensor,
            "gain": reading.gain,
            "count": tally.count,
            "spread_nv": tally.spread_nv(),
            "away_mc": abs(reading.sensor_mc - (entry["board_mc"] if entry else 25_000)),
            "source_ppm": entry["source_ppm"] if entry else None,
            "cj_calibrated": bool(
                calibration.in_date(junction_key(reading.cj_sensor, reading.channel))
            ),
        }


def _total_nv(kind: str, tally: Tally) -> int:
    """The mean EMF, as it would be with the junction at 0 °C."""
    return tally.mean_nv() + tcmath.junction_nv(kind, tally.mean_cj_mc())


def at_test_point(
    meter: "Meter", kind: str, t_mc: int, reference: "Certificate | None"
) -> Acquisition:
    """An acquisition as strict as the wire standards ask."""
    return Acquisition(meter, kind, t_mc, reference, COMPARISON if reference else KNOWN_POINT)
