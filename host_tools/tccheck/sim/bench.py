"""What surrounds the checker: a furnace, two probes, the room, the supply, and faults."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, field

from tccheck import reference_functions

FAULTS = (
    "front_end_unplugged",
    "front_end_stuck_high",
    "conversion_stuck",
    "junction_sensor_unplugged",
    "junction_sensor_slow",
    "die_sensor_wild",
    "input_overvoltage",
    "display_unplugged",
    "display_bus_stuck",
)
# What the command line and the front panel accept. A script may go further.
SETTABLE_RANGES = {
    "furnace_c": (-270, 2000),
    "drift_c_per_min": (-100, 100),
    "ambient_c": (-40, 85),
    "offset_c": (-100, 100),
    "emf_uv": (-999_999, 999_999),
    "lag_s": (0, 36_000),
}


class Furnace:
    """Follows its set point with a lag. A drift moves the set point and the furnace alike."""

    def __init__(self) -> None:
        self.now_s: Callable[[], float] = lambda: 0.0
        self._since_s = 0.0
        self._set_point_c = 25.0
        self._behind_c = 0.0
        self._drift_c_per_min = 0.0
        self._lag_s = 60.0

    def hold(self, t_c: float) -> None:
        """Be at this temperature at once. A drift goes on from there."""
        self._start_afresh()
        self._set_point_c, self._behind_c = t_c, 0.0

    def temperature_at_c(self, at_s: float) -> float:
        elapsed_s = max(0.0, at_s - self._since_s)
        drifted_c = self._drift_c_per_min * elapsed_s / 60
        behind_c = self._behind_c * math.exp(-elapsed_s / self._lag_s) if self._lag_s else 0.0
        return self._set_point_c + drifted_c - behind_c

    @property
    def temperature_c(self) -> float:
        return self.temperature_at_c(self.now_s())

    @temperature_c.setter
    def temperature_c(self, t_c: float) -> None:
        self._start_afresh()
        self._behind_c = self._set_point_c - t_c

    @property
    def set_point_c(self) -> float:
        return self._set_point_c + self._drift_c_per_min * (self.now_s() - self._since_s) / 60

    @set_point_c.setter
    def set_point_c(self, t_c: float) -> None:
        self._start_afresh()
        self._behind_c += t_c - self._set_point_c
        self._set_point_c = t_c

    @property
    def drift_c_per_min(self) -> float:
        return self._drift_c_per_min

    @drift_c_per_min.setter
    def drift_c_per_min(self, rate: float) -> None:
        self._start_afresh()
        self._drift_c_per_min = rate

    @property
    def lag_s(self) -> float:
        """The time constant; 0 for none."""
        return self._lag_s

    @lag_s.setter
    def lag_s(self, lag_s: float) -> None:
        self._start_afresh()
        self._lag_s = lag_s

    def _start_afresh(self) -> None:
        set_point_c, t_c = self.set_point_c, self.temperature_c
        self._since_s = self.now_s()
        self._set_point_c, self._behind_c = set_point_c, set_point_c - t_c


@dataclass(slots=True)
class Probe:
    """A thermocouple, or a single leg against platinum, with its tip in the furnace."""

    kind: str
    offset_c: float = 0.0  # the wire's error, turned into EMF by the pair's slope
    offset_uv: float = 0.0
    position_offset_c: float = 0.0  # how much hotter than the furnace its tip is
    resistance_ohm: float = 10.0
    leakage_ohm: float = math.inf  # to the checker's ground
    open: bool = False
    reversed: bool = False
    ice_point: bool = False  # joined to copper leads in an ice bath
    held_uv: float | None = None  # an ideal source on the terminals, in the probe's place

    def emf_uv(self, furnace_c: float, terminals_c: float) -> float:
        if self.held_uv is not None:
            emf_uv = self.held_uv
        else:
            tip_c = furnace_c + self.position_offset_c
            emf_uv = _emf_uv(self.kind, tip_c) + self.offset_uv
            if self.offset_c:
                emf_uv += self.offset_c * _slope_uv_per_c(self.kind[0], tip_c)
            if not self.ice_point:
                emf_uv -= _emf_uv(self.kind, terminals_c)
        return -emf_uv if self.reversed else emf_uv


@dataclass(slots=True)
class Bench:
    ambient_c: float = 25.0  # the terminals, and every chip
    furnace: Furnace = field(default_factory=Furnace)
    probes: list[Probe] = field(default_factory=lambda: [Probe("K"), Probe("S")])
    faults: set[str] = field(default_factory=set)
    battery_v: float = 4.2  # at VSYS, after the diode
    usb_powered: bool = True
    mains_hz: float = 50.0

    def emf_uv(self, channel: int, at_s: float) -> float:
        """The EMF that a channel's probe brings to the terminals. Channels count from 0."""
        return self.probes[channel].emf_uv(self.furnace.temperature_at_c(at_s), self.ambient_c)

    def mean_hum(self, start_s: float, end_s: float) -> float:
        """The mean over that time of a mains wave of amplitude 1."""
        omega = 2 * math.pi * self.mains_hz
        return (math.cos(omega * start_s) - math.cos(omega * end_s)) / (omega * (end_s - start_s))


@functools.lru_cache(maxsize=64)
def _emf_uv(kind: str, t_c: float) -> float:
    """The reference function, carried on in a straight line past either end."""
    end_c = _nearest_defined_c(kind, t_c)
    beyond_uv = 0.0 if end_c == t_c else (t_c - end_c) * _slope_uv_per_c(kind, end_c)
    return reference_functions.emf_uv(kind, end_c) + beyond_uv


@functools.lru_cache(maxsize=64)
def _slope_uv_per_c(kind: str, t_c: float) -> float:
    t_c = _nearest_defined_c(kind, t_c)
    below_c, above_c = (_nearest_defined_c(kind, t_c + step_c) for step_c in (-0.05, 0.05))
    rise_uv = reference_functions.emf_uv(kind, above_c) - reference_functions.emf_uv(kind, below_c)
    return rise_uv / (above_c - below_c)


def _nearest_defined_c(kind: str, t_c: float) -> float:
    low_c, high_c = reference_functions.range_c(kind)
    return min(max(t_c, min(low_c, reference_functions.COLDEST_JUNCTION_C)), high_c)
