"""How far each chip is from ideal. Gains are shares of the reading; drifts count from 25 °C."""

import random
from collections.abc import Iterator, Mapping

from tccheck.errors import InputError

PROFILES = ("ideal", "typical", "limits", "worst")

# Each error's typical value and its datasheet limit, signed so that all raise the reading.
# Where a datasheet gives only the limit, a third of it stands for typical.
_MAX31856 = {
    "gain_8": (170e-6, 500e-6),
    "gain_32": (170e-6, 500e-6),
    "gain_per_c": (5.5e-6, 16.6e-6),  # from ±0.05 % at 25 °C to ±0.15 % at 85 °C
    "offset_8_uv": (2.6, 7.8),
    "offset_32_uv": (0.67, 2.0),
    "offset_8_uv_per_c": (0.022, 0.065),
    "offset_32_uv_per_c": (0.005, 0.015),
    "junction_c": (0.23, 0.7),
    "slowness": (0.0, 1.0),  # from the typical conversion time, at 0, to the longest, at ±1
}
_ERRORS = {
    "ads1220.gain": (150e-6, 1000e-6),
    "ads1220.gain_per_c": (1e-6, 4e-6),
    "ads1220.reference": (-500e-6, -1500e-6),
    "ads1220.reference_per_c": (-5e-6, -30e-6),
    "ads1220.offset_uv": (4.0, 30.0),
    "ads1220.offset_uv_per_c": (0.08, 0.3),
    "ads1220.nonlinearity": (6e-6, 15e-6),  # of the span
    "ads1220.die_c": (0.25, 0.5),
    "ads1220.clock": (0.0, -0.02),
    "tmp117.temperature_c": (0.05, 0.1),
    **{f"max31856_{chip}.{name}": pair for chip in (1, 2) for name, pair in _MAX31856.items()},
}
# Not drawn: a multiple of each chip's stated noise, and the mains hum on a probe, peak.
_DISTURBANCES = {"noise": 1.0, "hum_uv": 20.0}


class ChipErrors(Mapping[str, float]):
    """Every error by name. A change takes effect with the next result."""

    def __init__(self, profile: str, seed: int) -> None:
        self._values: dict[str, float] = {}
        self.redraw(seed, profile)

    def redraw(self, seed: int, profile: str = "limits") -> None:
        """Become another set of chips."""
        if profile not in PROFILES:
            raise InputError(f"chip errors are one of {', '.join(PROFILES)}, not {profile!r}")
        draw = random.Random(f"errors {seed}").uniform
        for name, (typical, limit) in _ERRORS.items():
            choices = (0.0, typical, draw(-limit, limit), limit)
            self._values[name] = choices[PROFILES.index(profile)]
        for name, size in _DISTURBANCES.items():
            self._values[name] = 0.0 if profile == "ideal" else size

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __setitem__(self, name: str, value: float) -> None:
        if name not in self._values:
            raise KeyError(name)
        self._values[name] = value

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)
