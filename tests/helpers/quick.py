"""The jobs' logic at the same bench, in this process: some thirty times faster than the simulator.

Everything from the sampler up is the firmware's own. The chips, the display and the keys are
absent, so whatever concerns them is tested on the simulator.
"""

import os
import random
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

from tccheck import Checker, CommandError
from tccheck.sim.bench import Bench, Probe
from tccheck.sim.chips.tmp117 import PLACES_ON_THE_BAR
from tcmath import status
from tcmeter.drivers.ads1220_limits import Ads1220Limits
from tcmeter.drivers.scanner_limits import ScannerLimits
from tcmeter.drivers.terminal_bar import TerminalBar
from tcmeter.drivers.tmp117 import Tmp117
from tests.helpers.operator import Operator
from tests.helpers.pack import open_pack

_READINGS_A_SECOND = {"pico_ads1220": 8, "pico_scanner": 15}


def _firmware(name):
    open_pack()
    return import_module("tcmeter." + name)


class QuickChecker:
    """In the simulator's place. `noise_nv` and `free_bytes` may be changed."""

    stands_in = False  # for the simulator, in a test that asked for that

    def __init__(self, folder, board="pico_ads1220"):
        self.board, self._rate = board, _READINGS_A_SECOND[board]
        self.bench, self.now_s, self.noise_nv, self.free_bytes = Bench(), 0.0, 0, 1_000_000
        if board == "pico_scanner":
            self.bench.probes += [Probe("K") for _ in range(10)]
        self.bench.furnace.now_s = lambda: self.now_s
        self.folder, self._chance, self._boots, self._turn = (
            Path(folder) / "data",
            random.Random(1),
            0,
            0,
        )
        storage = _firmware("core.storage")
        storage.FOLDER = f"{self.folder}/"
        storage.os = SimpleNamespace(
            **{name: getattr(os, name) for name in ("mkdir", "remove", "stat")},
            rename=os.replace,
            ilistdir=lambda path: [(each.name,) for each in Path(path).iterdir()],
            statvfs=lambda _: (1, 1, 2_000_000, self.free_bytes),
        )
        _firmware("scpi.system").gc = SimpleNamespace(collect=int, mem_free=int)
        _firmware("core.meter").keep_tables = len
        self.power_on()

    def set_noise_band(self, band_nv):
        ranges = self.meter.board.front_end.ranges
        ranges[16] = ranges[16]._replace(noise_band_nv=band_nv)

    def power_off(self):
        self.meter = None

    def power_on(self):
        self._boots += 1
        if self.board == "pico_scanner":
            self._sensor, front_end = TerminalBar(None), ScannerLimits()
        else:
            self._sensor, front_end = Tmp117(None), Ads1220Limits()
            front_end.channels, front_end.loop = 2, None
        front_end.ranges = dict(front_end.ranges)
        board = SimpleNamespace(
            name=self.board,
            serial="QUICK",
            boot_id=str(self._boots),
            ticks_ms=lambda: round(self.now_s * 1000) & 0x3FFFFFFF,
            time_source=None,
            front_end=front_end,
            junction_sensor=self._sensor,
            battery=SimpleNamespace(measure=int, state="usb"),
            usb=SimpleNamespace(write_some=self._hear),
        )
        self.meter = _firmware("core.meter").Meter(board, _firmware("core.storage").Storage())
        self.meter.loader.drop_unused = int  # the tests share this process's modules
        self._house = self.meter.keep_house(int)
        self._server = _firmware("scpi.server").Server(self.meter)

    def run(self, seconds):
        for _ in range(round(seconds * self._rate)):
            self.now_s += 1 / self._rate
            if self.meter:
                self.meter.clock.update()
                next(self._house)
                self._convert()

    def jump(self, seconds):
        self.now_s += seconds
        self.bench.follow(self.now_s)

    def write_file(self, path, data):
        (self.folder.parent / path).write_bytes(data)

    def _convert(self):
        bench, sampler = self.bench, self.meter.sampler
        self._turn += 1
        channel = self._turn >> 1 & 1 if sampler.channels > 1 else 0
        if sampler.front_end.is_scanner:
            channel = self._turn % sampler.channels
        emf_nv = bench.emf_uv(channel, self.now_s) * 1000 + self._chance.gauss(0, self.noise_nv)
        board_mc = round(bench.ambient_c * 1000)
        probe, loop = bench.probes[channel], sampler.front_end.loop
        for place, sensor in zip(
            PLACES_ON_THE_BAR, getattr(self._sensor, "sensors", [self._sensor]), strict=False
        ):
            sensor.failed = "junction_sensor_unplugged" in bench.faults
            sensor.t_mc = (
                None if sensor.failed else board_mc + round(bench.along_bar_c(place) * 1000)
            )
        if sampler.front_end.is_scanner:
            self._sensor._combine(*self._sensor.sensors)
        path_mohm = loop.usual_short_mohm + round(probe.loop_ohm * 1000) if loop else 0
        state = status.OPEN if probe.open else status.OK
        sampler.report(channel, state, round(emf_nv), 16, board_mc, path_mohm)

    def _hear(self, data, sent):
        self._heard += data[sent:]
        return len(data)

    # What a Checker asks of its link.
    idle = run

    def exchange(self, command, wait_s=0):
        self._heard = b""
        for wait_ms in self._server.run_line(command):
            self.run((wait_ms is None) / self._rate)
        if self._server.errors.entries:
            code, words = self._server.errors.pop().split(",", 1)
            raise CommandError(int(code), words)
        return self._heard.decode().strip()

    def __getattr__(self, name):
        # A test that asks for this checker by name must fail here, or it would never run.
        end = pytest.skip if self.stands_in else pytest.fail
        end(f"only the simulator has {name}")


class QuickOperator(Operator):
    def __init__(self, folder, board="pico_ads1220"):
        super().__init__(QuickChecker(folder, board))
        self.sim.run(1.5 if board == "pico_ads1220" else 3.0)

    @property
    def usb(self):
        checker = Checker.__new__(Checker)
        checker._link = self.sim
        return checker

    def stored(self):
        self.sim.power_off()
        return {path.name: path.read_bytes() for path in self.sim.folder.iterdir()}
