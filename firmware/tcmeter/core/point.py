"""Makes a point, an EMF with its uncertainty, if the furnace is steady enough."""

import tcmath
from tcmath import certified, correction, steadiness
from tcmath.fixed import format_fixed
from tcmath.kinds import pair_of
from tcmath.steadiness import Channel, Demand
from tcmath.trend import BIN_S
from tcmath.uncertainty import rectangular
from tcmeter import RefusedError
from tcmeter.core import budget, settings
from tcmeter.core.target import OffPointError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmath.shapes import Point, SetUp
    from tcmath.steadiness import Finding
    from tcmeter.core.sampler import Sampler
    from tcmeter.core.scatter import Scatter
    from tcmeter.core.target import Target

_MOST_SCATTER_MC = 300
_MOST_ASSUMED_SWING_MC = 5000
# Below this, the wire's own error could change the sign of the EMF.
_CLEAR_POLARITY_NV = 300_000


class PointMaker:
    """One attempt. A RefusedError says what the job is waiting for."""

    def __init__(
        self, sampler: "Sampler", setup: "SetUp", target: "Target", scatters: "list[Scatter]"
    ) -> None:
        self._sampler, self._setup, self._target, self._scatters = sampler, setup, target, scatters

    def check_newest(self) -> int:
        """Refuse what waiting for steadiness cannot mend. Returns the rough temperature."""
        kinds, t_mc, last = self._target.kinds, self._target.t_mc, self._scatters[-1].newest
        if t_mc is None:
            return tcmath.temperature_mc(kinds[-1], last.emf_nv, last.cj_mc)
        totals_nv = []
        for kind, scatter in zip(kinds, self._scatters):
            reading = scatter.newest
            junction_nv = tcmath.junction_nv(kind, reading.cj_mc)
            expected_nv = tcmath.emf_nv(kind, t_mc) - junction_nv
            mirrored = 2 * abs(reading.emf_nv + expected_nv) < abs(expected_nv)
            if mirrored and abs(expected_nv) > _CLEAR_POLARITY_NV:
                if reading.channel:
                    raise RefusedError("wait.polarity_of", reading.channel + 1)
                raise RefusedError("wait.polarity")
            totals_nv.append(reading.emf_nv + junction_nv)
        self._correct_to({}, t_mc, totals_nv)
        return t_mc

    def make(self, t_mc: int, fresh_bins: int) -> "tuple[Point, Finding]":
        sampler, target, scatters = self._sampler, self._target, self._scatters
        channels = [
            Channel(trend, _slope(kind, t_mc), each.bin_noise_nv())
            for kind, trend, each in zip(target.kinds, sampler.trends, scatters)
        ]
        junction_mc, demand = self._junction_movement_mc(channels), self._demand()
        found = steadiness.assess(channels, fresh_bins, demand)
        if not found.is_steady():
            raise _not_steady(found)
        board_mc = found.mean(sampler.board_trend)
        means, totals_nv = [], []
        for kind, channel, scatter in zip(target.kinds, channels, scatters):
            newest = scatter.newest
            most_nv = channel.nv_per_c * _MOST_SCATTER_MC // 1000 + newest.noise_band_nv // 2
            if scatter.spread_nv > most_nv:
                raise RefusedError("wait.noisy")
            mean = budget.describe(sampler.calibration, kind, newest)
            mean["emf_nv"], mean["cj_mc"] = found.mean(channel.trend), newest.cj_mc
            if newest.cj_sensor != "FIXED":
                mean["cj_mc"] += board_mc - scatters[0].newest.sensor_mc
            mean["count"] = scatter.per_bin * found.seconds() // BIN_S
            mean["spread_nv"] = scatter.spread_nv
            means.append(mean)
            totals_nv.append(mean["emf_nv"] + tcmath.junction_nv(kind, mean["cj_mc"]))
        if target.t_mc is None:
            t_mc = tcmath.temperature_mc(target.kinds[-1], totals_nv[-1])
            t_mc += certified.correction_mc(target.reference, t_mc) if target.reference else 0
        point: Point = {
            "time": sampler.clock.time(),
            "date": sampler.clock.today(),
            "calibration": sampler.calibration.number,
            "board_mc": board_mc,
            "averaged_s": found.seconds(),
            "cycles": found.cycles,
            "channels": means,
        }
        self._correct_to(point, t_mc, totals_nv)
        terms_mc = {"movement": found.movement_mc, "junction_movement": rectangular(junction_mc)}
        if demand.wants == steadiness.SWING:
            ripple_mc = scatters[0].ripple_nv * 1000 // channels[0].nv_per_c
            terms_mc["unseen_swing"] = self._missed_swing_mc(point, found, ripple_mc) // 2
        terms_nv = {name: u_mc * channels[0].nv_per_c // 1000 for name, u_mc in terms_mc.items()}
        source_u_mc = target.reference["u_mc"] if target.reference else self._setup["known_u_mc"]
        budget.add_to(point, sampler, self._setup, target.source_u_mc or source_u_mc, terms_nv)
        return point, found

    def _demand(self) -> Demand:
        wants, least_s, rate_mc_per_min, takes_cycles = self._target.steadiness
        lag_s = self._setup["lag_s"]
        if takes_cycles:
            rate_mc_per_min = min(rate_mc_per_min, steadiness.MOST_MOVEMENT_MC * 60 // lag_s)
        return Demand(getattr(steadiness, wants), least_s, rate_mc_per_min, lag_s, takes_cycles)

    def _correct_to(self, point: "Point", t_mc: int, totals_nv: list[int]) -> None:
        """Give the point its EMF at `t_mc`, unless the furnace or the wire is too far off."""
        target, emf_nv = self._target, totals_nv[0]
        kind, reference = target.kinds[0], target.reference
        if reference:
            certified_nv = certified.emf_nv(reference, t_mc)
            compared = (reference["kind"], totals_nv[1], certified_nv)
            off_mc = correction.furnace_offset_mc(t_mc, *compared)
            if abs(off_mc) > target.near_mc:
                raise OffPointError("wait.furnace_off", _signed(off_mc, int(abs(off_mc) < 99_000)))
            emf_nv = correction.corrected_nv(kind, t_mc, emf_nv, *compared)
            point["certificate_nv"], point["furnace_mc"] = certified_nv, t_mc + off_mc
        if target.plausible_mc:
            off_mc = correction.strays_mc(kind, t_mc, emf_nv)
            if abs(off_mc) > target.plausible_mc:
                raise OffPointError("wait.emf_off", _signed(off_mc, 0))
        point["t_mc"], point["emf_nv"] = t_mc, emf_nv

    def _missed_swing_mc(self, point: "Point", found: "Finding", ripple_mc: int) -> int:
        lag_s = self._setup["lag_s"]
        quick_mc = steadiness.unseen_of_ripple_mc(max(0, ripple_mc - found.swing_mc), lag_s)
        unseen_mc = max(found.unseen_mc, quick_mc)
        # The default lag is an upper bound. Used in full, it would leave most surveys undecided.
        if lag_s == settings.TABLE["lag_s"][0] and unseen_mc > _MOST_ASSUMED_SWING_MC:
            unseen_mc, point["swing_capped"] = _MOST_ASSUMED_SWING_MC, True
        return unseen_mc + max(found.swing_mc, ripple_mc) * self._target.counts_swing

    def _junction_movement_mc(self, channels: "list[Channel]") -> int:
        """The largest error from terminals that warm or cool ahead of their sensor."""
        newest = self._scatters[0].newest
        if newest.cj_sensor == "FIXED":
            return 0
        rate = steadiness.junction_rate_mc_per_min(self._sampler.board_trend)
        lead_mc = abs(rate) * steadiness.JUNCTION_LEAD_S // 60
        moved_mc = 0
        for kind, channel in zip(self._target.kinds, channels):
            at_mc = max(newest.cj_mc, tcmath.range_mc(kind)[0])
            slope = abs(tcmath.seebeck_nv_per_c(kind, at_mc))
            moved_mc = max(moved_mc, lead_mc * slope // channel.nv_per_c)
        if moved_mc > steadiness.MOST_JUNCTION_MOVEMENT_MC:
            raise RefusedError("wait.junction_moving")
        if newest.junction_gap_mc():
            raise RefusedError("wait.sensors_differ")
        return moved_mc


def _slope(kind: str, t_mc: int) -> int:
    """In nV a degree. A leg is read in degrees of its pair, since its own slope may be zero."""
    pair = pair_of(kind)
    low_mc, high_mc = tcmath.range_mc(pair)
    return max(1000, tcmath.seebeck_nv_per_c(pair, min(max(t_mc, low_mc), high_mc)))


def _signed(t_mc: int, decimals: int) -> str:
    return format_fixed(t_mc, 3, decimals, True)


def _not_steady(found: "Finding") -> RefusedError:
    rate = found.rate_mc_per_min
    if found.state == steadiness.RAMPING:
        return RefusedError("wait.ramping", _signed(rate, 2 if abs(rate) < 9990 else 0))
    if found.state == steadiness.CYCLING:
        return RefusedError("wait.cycling", found.period_s)
    return RefusedError("wait." + found.state)
