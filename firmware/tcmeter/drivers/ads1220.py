"""TI ADS1220 24-bit converter (datasheet SBAS501), with a thermocouple on each pair of inputs.

The chip has no identity or status to ask for. So every reading is followed by an open-probe test
with the burn-out current, the inputs' common mode is measured every few readings, and every
result is read together with the registers.
"""

from micropython import const

from tcmath import status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from machine import SPI, Pin

    from tcmeter import Task
    from tcmeter.sampler import Sampler

_RESET = b"\x06"
_WRITE_ALL = const(0x43)
_START = const(0x08)
_READ_RESULT_AND_REGISTERS = b"\x10\x00\x00\x00\x23\x00\x00\x00\x00"

# Register 0: inputs and gain. Gain 16 spans ±128 mV, which takes type E's 76 mV.
_INPUTS = (0x00, 0x50)  # AIN0/AIN1 and AIN2/AIN3
_MINUS_TO_GROUND = (0x90, 0xB0)  # AIN1 and AIN3
_SHORTED = const(0xE0)
_GAIN_16 = const(0x08)
_GAIN_4_NO_PGA = const(0x05)
_GAIN_1_NO_PGA = const(0x01)
# Register 1: rate and mode, always single-shot.
_AT_20_SPS = const(0x00)
_TEMPERATURE = const(0x02)
_BURN_OUT_AT_175_SPS = const(0x61)
_AT_1000_SPS = const(0xC0)
_CONVERSION_MS = {_AT_20_SPS: 52, _TEMPERATURE: 52, _BURN_OUT_AT_175_SPS: 7, _AT_1000_SPS: 2}
# Register 2: the internal reference, and the filter, which exists at 20 SPS only.
_REJECT_50_AND_60_HZ = const(0x10)

_FULL_SCALE = const(0x7FFFFF)
# A good probe rises by 10 µA times about 3 kΩ of filter and switch. This is 45 mV at gain 4.
_OPEN_RISE = const(737_280)
# 0.9 V at gain 1. A probe that leaks to ground pulls the inputs below it, where the amplifier
# gives a plausible wrong value and no sign of it.
_LOWEST_COMMON_MODE = const(3_686_400)
_DISCHARGE_MS = const(8)  # over 30 time constants of the input filter
_ZEROS_AVERAGED = const(8)


class _ChipError(Exception):
    """Carries the status to report."""


class Ads1220:
    name = "ADS1220"
    calm_nv = {16: 3000}

    def __init__(self, spi: "SPI", chip_select: "Pin", data_ready: "Pin") -> None:
        self._spi, self._chip_select, self._data_ready = spi, chip_select, data_ready
        self._command = bytearray((_WRITE_ALL, 0, 0, 0, 0, _START))
        self._answer = bytearray(len(_READ_RESULT_AND_REGISTERS))

    def tasks(self, sampler: "Sampler") -> "list[Task]":
        return [self._run(sampler)]

    def _run(self, sampler: "Sampler") -> "Task":
        while True:
            try:
                yield from self._measure(sampler)
            except _ChipError as error:
                for channel in (0, 1):
                    sampler.report(channel, error.args[0])
            yield 100

    def _measure(self, sampler: "Sampler") -> "Task":
        self._chip_select(0)
        self._spi.write(_RESET)
        self._chip_select(1)
        yield 2
        zero_nv = zeros = 0
        centred = [False, False]
        while True:
            code = yield from self._convert(_SHORTED | _GAIN_16, _AT_20_SPS)
            zeros = min(zeros + 1, _ZEROS_AVERAGED)
            zero_nv += (_to_nv(code) - zero_nv) // zeros
            code = yield from self._convert(0, _TEMPERATURE)
            die_mc = ((code >> 10) * 125 + 2) >> 2
            for turn in range(24):
                # There and back, 1 2 2 1, so that a drift is the same in both channels' means.
                channel = (turn + 1) >> 1 & 1 if sampler.wants_second else 0
                code = yield from self._convert(_INPUTS[channel] | _GAIN_16, _AT_20_SPS)
                loaded = yield from self._convert(
                    _INPUTS[channel] | _GAIN_4_NO_PGA, _BURN_OUT_AT_175_SPS
                )
                if turn & 7 < 2 or not centred[channel]:
                    minus = _MINUS_TO_GROUND[channel] | _GAIN_1_NO_PGA
                    common = yield from self._convert(minus, _AT_1000_SPS)
                    centred[channel] = _LOWEST_COMMON_MODE < common < _FULL_SCALE
                state = _classify(code, loaded, centred[channel])
                sampler.report(channel, state, _to_nv(code) - zero_nv, 16, die_mc)
                yield _DISCHARGE_MS

    def _convert(self, inputs: int, mode: int) -> "Generator[int, None, int]":
        command, answer = self._command, self._answer
        fast = mode >> 5  # the rate
        command[1], command[2], command[3] = inputs, mode, 0 if fast else _REJECT_50_AND_60_HZ
        self._chip_select(0)
        self._spi.write(command)
        self._chip_select(1)
        yield _CONVERSION_MS[mode]
        polls = 25
        while polls and self._data_ready():
            polls -= 1
            yield 2
        self._chip_select(0)
        self._spi.write_readinto(_READ_RESULT_AND_REGISTERS, answer)
        self._chip_select(1)
        if answer[5:] != command[1:5]:
            raise _ChipError(status.NO_FRONT_END)
        # Reading lifts DRDY. One that stays low would pass every old result off as new.
        if not polls or not self._data_ready():
            raise _ChipError(status.TIMEOUT)
        return ((answer[1] << 16 | answer[2] << 8 | answer[3]) ^ 0x800000) - 0x800000


def _classify(code: int, loaded: int, centred: bool) -> str:
    """The status of a result, given the same input at gain 4 under the burn-out current."""
    # Off centre, `code` is too low, so a rise means little unless the input has run away.
    trusted = centred or code == _FULL_SCALE
    if loaded == _FULL_SCALE or (trusted and loaded - (code >> 2) > _OPEN_RISE):
        return status.OPEN
    if not centred:
        return status.INPUT_FAULT
    if abs(code) >= _FULL_SCALE:
        return status.OVER_RANGE if code > 0 else status.UNDER_RANGE
    return status.OK


def _to_nv(code: int) -> int:
    # 2.048 V / 16 / 2^23 is 15625/1024 nV a count; in two parts, to stay in a small int.
    return (code >> 10) * 15625 + (((code & 1023) * 15625 + 512) >> 10)
