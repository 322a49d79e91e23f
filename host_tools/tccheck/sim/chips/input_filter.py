"""What lies between a pair of terminals and the ADS1220: bias resistors and an RC filter."""

import math

from tccheck.sim.bench import Bench, Probe
from tccheck.sim.chips import SUPPLY_V

BIAS_OHM = 10e6  # from + to the supply, and from - to ground
SERIES_OHM = 1e3  # in each leg
ACROSS_F = 100e-9
TO_GROUND_F = 10e-9  # from each leg

_CAPACITANCE_F = ACROSS_F + TO_GROUND_F / 2


class InputFilter:
    def __init__(self, bench: Bench, channel: int, now_s: float) -> None:
        self._bench, self._channel = bench, channel
        self._at_s = now_s
        self._volts = 0.0

    def rest_until(self, end_s: float) -> None:
        """Follow the probe while the chip looks elsewhere."""
        if end_s > self._at_s:
            final_v, ohm = self._source(end_s)
            left = math.exp((self._at_s - end_s) / ((ohm + 2 * SERIES_OHM) * _CAPACITANCE_F))
            self._at_s, self._volts = end_s, final_v + (self._volts - final_v) * left

    def run_until(self, end_s: float, current_a: float, clip_v: float) -> float:
        """Charge the capacitors, with `current_a` driven into them by the chip.

        Returns the volt-seconds since the last call, counting no more than `clip_v`.
        """
        duration_s = end_s - self._at_s
        if duration_s <= 0:
            return 0.0
        source_v, source_ohm = self._source(end_s - duration_s / 2)
        ohm = source_ohm + 2 * SERIES_OHM
        start_v, final_v, tau_s = self._volts, source_v + current_a * ohm, ohm * _CAPACITANCE_F
        end_v = final_v + (start_v - final_v) * math.exp(-duration_s / tau_s)
        self._at_s, self._volts = end_s, min(end_v, SUPPLY_V)

        if start_v <= clip_v and end_v <= clip_v:
            return final_v * duration_s + (start_v - end_v) * tau_s
        if start_v >= clip_v and end_v >= clip_v:
            return clip_v * duration_s
        crossing_s = tau_s * math.log((start_v - final_v) / (clip_v - final_v))
        after_s = duration_s - crossing_s
        if start_v > clip_v:
            return clip_v * crossing_s + final_v * after_s + (clip_v - end_v) * tau_s
        return final_v * crossing_s + (start_v - clip_v) * tau_s + clip_v * after_s

    def common_mode_v(self) -> float:
        """Where the bias resistors hold the probe, against any leak to ground."""
        return SUPPLY_V / 2 / (1 + BIAS_OHM / 2 / max(self._probe.leakage_ohm, 1.0))

    def lead_v(self, is_minus: bool) -> float:
        """One input against ground, to within the probe's own EMF."""
        if self._probe.open:
            return 0.0 if is_minus else SUPPLY_V
        return self.common_mode_v()

    @property
    def _probe(self) -> Probe:
        return self._bench.probes[self._channel]

    def _source(self, at_s: float) -> tuple[float, float]:
        """The probe and the bias resistors, as one voltage behind one resistance."""
        probe = self._probe
        if "input_overvoltage" in self._bench.faults:
            return SUPPLY_V, 0.0
        if probe.open:
            return SUPPLY_V, 2 * BIAS_OHM
        emf_v = self._bench.emf_uv(self._channel, at_s) * 1e-6
        probe_ohm = probe.resistance_ohm if probe.held_uv is None else 0.0
        share = probe_ohm / (probe_ohm + 2 * BIAS_OHM)
        return emf_v + (SUPPLY_V - emf_v) * share, 2 * BIAS_OHM * share
