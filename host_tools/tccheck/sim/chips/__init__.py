"""Byte-level models of the chips, written from their datasheets and not from our drivers.

A model does no work between accesses: `catch_up` brings it to the present, on the
understanding that the bench has not been touched since the last call.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass

from tccheck.sim.bench import Bench
from tccheck.sim.chip_errors import ChipErrors

SUPPLY_V = 3.3


@dataclass(frozen=True)
class Surroundings:
    bench: Bench
    errors: ChipErrors
    now_s: Callable[[], float]
    random: random.Random

    def noise(self, rms: float) -> float:
        return self.random.gauss(0.0, rms * self.errors["noise"])


class Chip:
    unplugged_by = ""  # the name of the fault

    def __init__(self, world: Surroundings) -> None:
        self._world = world
        self._has_power = True
        self.power_on()

    def catch_up(self) -> bool:
        """Returns whether the chip is plugged in. One that comes back has lost its settings."""
        had_power, self._has_power = (
            self._has_power,
            self.unplugged_by not in self._world.bench.faults,
        )
        if self._has_power:
            if not had_power:
                self.power_on()
            self._run_until(self._world.now_s())
        return self._has_power

    def power_on(self) -> None:
        raise NotImplementedError

    def _run_until(self, now_s: float) -> None:
        """Do what the chip does by itself as time goes by."""


class SpiChip(Chip):
    unplugged_by = "front_end_unplugged"
    modes: tuple[int, ...]

    def end_frame(self) -> None:
        """Chip select has risen."""
        raise NotImplementedError

    def exchange(self, byte: int) -> int:
        """Take a byte and give one; 0 while the output floats, as the Pico's pad is pulled down."""
        raise NotImplementedError


class I2cChip(Chip):
    address: int

    def start(self) -> None:
        """The chip has been addressed."""
        raise NotImplementedError

    def write(self, data: bytes) -> None:
        raise NotImplementedError

    def read(self) -> int:
        raise NotImplementedError


def signed(value: int, bits: int) -> int:
    return value - (value >> bits - 1 << bits)
