"""The live screen. UP changes the unit, DOWN holds the reading and OK opens the menu."""

import tcmath
from tcmath import status
from tcmath.fixed import format_fixed
from tcmeter.core.reading import is_poor_joint
from tcmeter.hal.panel import BACK, DOWN, UP
from tcmeter.lang import say
from tcmeter.ui import readout
from tcmeter.ui.canvas import BOTTOM_LINE, WIDTH
from tcmeter.ui.screens import STAY, Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmeter import Phrase
    from tcmeter.core.meter import Meter
    from tcmeter.core.reading import Reading
    from tcmeter.core.sampler import Sampler
    from tcmeter.ui.canvas import Canvas

_NEXT_UNIT = {"C": "F", "F": "K", "K": "UV", "UV": "C"}
_STEADY_FRAMES = 16  # about four seconds
_STEADY_MC = 100


class Live(Screen):
    def __init__(self, meter: "Meter") -> None:
        self._meter = meter
        self._held: Reading | None = None
        self._recent_nv: list[int] = []
        self._shown = self._compose()
        self._drawn: tuple[object, ...] = ()

    def press(self, key: str) -> "Any":
        meter = self._meter
        if key == UP:
            meter.settings.use("unit", _NEXT_UNIT[meter.settings["unit"]])
        elif key == DOWN:
            self._held = None if self._held else meter.sampler.latest(0)
            self._held_kind = meter.settings["kind"]
        elif key == BACK and meter.context.background:
            meter.context.background.alarm = ""
        return super().press(key) or STAY

    def has_changed(self) -> bool:
        shown, self._shown = self._shown, self._compose()
        return shown != self._shown

    def draw(self, canvas: "Canvas") -> None:
        number, words, heading, power, mark, remark, footer, is_alarm = self._drawn = self._shown
        canvas.title(say(*heading), power)
        readout.draw(canvas, number, words)
        canvas.line_of(say(*mark), say(*remark), 39)
        canvas.line_of(say(*footer), "", BOTTOM_LINE, is_alarm)

    def update(self, canvas: "Canvas") -> None:
        """Words take long to draw, and most frames change only the reading."""
        if self._shown[2:] == self._drawn[2:]:
            canvas.fill_rect(0, 13, WIDTH, 24, 0)
            readout.draw(canvas, self._shown[0], self._shown[1])
        else:
            self.draw(canvas)

    def _compose(self) -> "tuple[Any, ...]":
        meter, settings = self._meter, self._meter.settings
        latest, battery = meter.sampler.latest(0), meter.board.battery
        reading = self._held or latest
        kind = self._held_kind if self._held else settings["kind"]
        junction = "--"
        if reading.status == status.OK:
            junction = format_fixed(reading.cj_mc, 3, 1) + "°C"
        heading = "live.fixed" if settings["junction"] == "FIX" else "live.sensor", kind, junction
        power = {"usb": "USB", "good": "%d%%" % battery.percent}.get(battery.state, "?%")
        mark: Phrase = ("live.hold",)
        if not self._held:
            mark = ("live.steady",) if self._is_steady(latest, kind) else ()
        is_alarm = bool(meter.context.background and meter.context.background.alarm)
        number, words = readout.describe(reading, kind, settings["unit"])
        return number, words, heading, power, mark, self._remark(reading), self._footer(), is_alarm

    def _remark(self, reading: "Reading") -> "Phrase":
        """The most serious warning. Without one, the loop's resistance."""
        meter, loop_ohm = self._meter, reading.resistance_ohm()
        calibration = meter.context.calibration.summary()["state"]
        if reading.cj_fallback:
            return ("live.cj_fallback",)
        if calibration in ("overdue", "damaged"):
            return ("live.calibration." + calibration,)
        if is_poor_joint(loop_ohm or reading.least_ohm, meter.settings["probe_ohm"]):
            return ("live.joint_ohm", loop_ohm) if loop_ohm else ("flag.poor_joint",)
        if _wants_zero(meter.sampler):
            return ("live.wants_zero",)
        return () if loop_ohm is None else ("live.loop", loop_ohm)

    def _footer(self) -> "Phrase":
        meter, settings = self._meter, self._meter.settings
        background = meter.context.background
        if settings["channels"] > 1 and not (background and background.alarm):
            kind = settings.kind_of(1)
            number, words = readout.describe(meter.sampler.latest(1), kind, settings["unit"])
            return ("live.channel", 2, kind, number, words) if number else ("live.fault", 2, words)
        if background:
            return background.status()
        return ("live.battery_unknown" if meter.board.battery.state == "unknown" else "live.keys",)

    def _is_steady(self, reading: "Reading", kind: str) -> bool:
        recent_nv, t_mc = self._recent_nv, reading.temperature_mc(kind)
        if t_mc is None:
            recent_nv.clear()
            return False
        recent_nv.append(reading.emf_nv + tcmath.junction_nv(kind, reading.cj_mc))
        del recent_nv[:-_STEADY_FRAMES]
        band_nv = tcmath.seebeck_nv_per_c(kind, t_mc) * _STEADY_MC // 1000
        band_nv += reading.noise_band_nv * 2 // 3
        return len(recent_nv) == _STEADY_FRAMES and max(recent_nv) - min(recent_nv) <= band_nv


def _wants_zero(sampler: "Sampler") -> bool:
    """Whether a channel lacks a zero. A chip that is not in use may not be fitted."""
    front_end = sampler.front_end
    fitted = front_end.channels if front_end.is_one_chip else sampler.settings["channels"]
    for channel in range(0 if front_end.is_scanner else fitted):
        reading = sampler.latest(channel)
        has_loop = front_end.loop and reading.emf_status == status.OK
        if has_loop and reading.resistance_ohm() is None:
            return True
        for gain in front_end.ranges:
            if not sampler.calibration.is_zeroed(channel, gain):
                return True
    return False
