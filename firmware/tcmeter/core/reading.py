"""One measurement of one channel, and the check that it is not a passing glitch."""

from tcmath.fixed import divide
from tcmath.status import OK, convert

_POOR_JOINT_OHM = 200
_LOWEST_LOOP_OHM = -60
# Bring-up allows 1.5 °C between the two sensors. Far beyond that, the backup itself is broken.
_SENSORS_AGREE_MC, _BACKUP_BROKEN_MC = 2000, 100_000


class Reading:
    """`emf_status` covers the EMF alone. `status` covers the cold junction as well."""

    emf_nv = 0  # calibrated, at the terminals
    noise_band_nv = 0  # noise never moves it this far from the one before
    cj_mc = 0
    cj_sensor = "FIXED"
    cj_fallback = False
    sensor_mc = 0  # the board's own temperature, uncalibrated
    die_mc = 0  # the front end's
    fixed_mc: "int | None" = None  # the junction, if it was fixed
    path_mohm = 0  # of the loop and the front end together, if it measures that
    loop_ohm: "int | None" = None  # of the loop alone, once the channel has been zeroed
    least_ohm = 0  # until then: the loop has at least this much

    def __init__(
        self, channel: int, state: str, raw_nv: int, gain: int, began_ms: int, ticks_ms: int
    ) -> None:
        self.channel = channel
        self.status = self.emf_status = state
        self.raw_nv = raw_nv
        self.gain = gain
        self.began_ms = began_ms  # the conversion started no earlier
        self.ticks_ms = ticks_ms

    def copy(self) -> "Reading":
        other = Reading(0, OK, 0, 0, 0, 0)
        for name, value in self.__dict__.items():
            setattr(other, name, value)
        return other

    def temperature_mc(self, kind: str) -> "int | None":
        """None unless `status_as(kind)` is OK."""
        return convert(kind, self.status, self.emf_nv, self.cj_mc)[1]

    def resistance_ohm(self) -> "int | None":
        """The loop's resistance. None without a zero, or if the zero was taken on a poor joint."""
        loop_ohm = self.loop_ohm
        return None if loop_ohm is None or loop_ohm < _LOWEST_LOOP_OHM else max(0, loop_ohm)

    def junction_gap_mc(self) -> int:
        """How far the junction sensor is from its backup, if one of them must be wrong."""
        gap_mc = 0 if self.cj_sensor == "FIXED" else abs(self.sensor_mc - self.die_mc)
        return gap_mc if _SENSORS_AGREE_MC < gap_mc < _BACKUP_BROKEN_MC else 0

    def status_as(self, kind: str) -> str:
        """The status, which for this type may be over or under range."""
        return convert(kind, self.status, self.emf_nv, self.cj_mc)[0]


class Screening:
    """Holds each reading back until the next has come, and passes it only between good ones.

    A probe that is pulled out or plugged in during a conversion gives a plausible wrong value,
    and the chip's open test may be a moment too early or too late to see it.
    """

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._before: Reading | None = None
        self._held: Reading | None = None
        self._was_calm = True

    def admit(self, after: Reading) -> "Reading | None":
        """The reading that can now be reported, if any. A fault is reported at once."""
        if after.emf_status != OK:
            self.clear()
            return after
        before, held = self._before, self._held
        self._before, self._held = held, after
        if before is None or held is None:
            return None
        rise_nv, next_rise_nv = held.raw_nv - before.raw_nv, after.raw_nv - held.raw_nv
        was_calm, self._was_calm = self._was_calm, abs(rise_nv) <= held.noise_band_nv
        if self._was_calm or abs(next_rise_nv) <= held.noise_band_nv:
            return held
        # It is far from both neighbours. Drop a spike or the middle of a step, and keep a ramp.
        return None if was_calm or (rise_nv > 0) != (next_rise_nv > 0) else held


def is_poor_joint(ohm: int, probe_ohm: int) -> bool:
    """Whether a loop has more resistance than a probe should, and than the user expects."""
    return ohm > max(_POOR_JOINT_OHM, probe_ohm)


def in_unit(t_mc: int, unit: str) -> int:
    """A temperature in thousandths of C, F or K."""
    if unit == "F":
        return divide(t_mc * 9, 5) + 32_000
    return t_mc + 273_150 if unit == "K" else t_mc
