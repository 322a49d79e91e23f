"""The 200-hour stability test: a reading every hour, with nobody there."""

from micropython import const

from tcmath import RangeError, certificate, stability, wire
from tcmeter import RefusedError
from tcmeter.procedures import acquisition, job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmeter.meter import Meter

_HOUR_S = const(3600)
_MOST_HOURS = const(300)  # a couple that has not settled within 100 h ends as incomplete


class StabilityTest(job.Job):
    """An hour's reading is its first steady spell. An hour without one is kept as None."""

    family = "stability"
    unattended = True

    def __init__(self, meter: "Meter", state: "job.State") -> None:
        super().__init__(meter, state)
        # After a restart, time runs on from the last reading: the outage's length is unknown.
        self._hour_zero_s = meter.clock.uptime_s - max(0, len(state["hourly_nv"]) - 1) * _HOUR_S
        self.progress = self._assess()
        self.enter(job.MEASURING)

    def reason(self) -> str:
        return super().reason() or "Next in %d min" % (60 - self._elapsed_s() % _HOUR_S // 60)

    def tick(self) -> None:
        state = self.state
        if self._elapsed_s() // _HOUR_S >= _MOST_HOURS:
            self.conclude()
        elif not self.acquisition and self._elapsed_s() // _HOUR_S >= len(state["hourly_nv"]):
            self.acquisition = acquisition.Acquisition(
                self.meter,
                state["kind"],
                state["t_mc"],
                state["reference"],
                acquisition.WORKING_FURNACE,
            )

    def take(self, point: "acquisition.Point") -> None:
        hourly_nv = self.state["hourly_nv"]
        missed = [None] * (self._elapsed_s() // _HOUR_S - len(hourly_nv))
        self.update(hourly_nv=hourly_nv + missed + [point["emf_nv"]], points=[point])
        self.progress = self._assess()
        if self.progress["finished"]:
            self.conclude()
        else:
            self.enter(job.MEASURING)

    def cancel(self) -> None:
        raise RefusedError("Finish or discard the test")

    def conclude(self) -> None:
        data = self.state.copy()
        del data["reference"]
        flag = "interrupted" if data["interruptions"] else ""
        self.finish(
            self.record("stability", data["coil"], data, self._assess(), data["points"], flag)
        )

    def _elapsed_s(self) -> int:
        return self.meter.clock.uptime_s - self._hour_zero_s

    def _assess(self) -> "dict[str, Any]":
        state = self.state
        # A change is the difference of two readings, each with its own share.
        u_nv = state["points"][0]["u_change_nv"] * 1415 // 1000 if state["points"] else None
        rule = self.meter.settings["rule"]
        result = stability.assess(
            state["kind"], state["diameter_um"], state["hourly_nv"], u_nv, rule
        )
        result["u_nv"] = u_nv
        return result


def start(meter: "Meter", name: str, kind: str, diameter_um: int, slot: int = 0) -> None:
    job.check_name(name)
    if kind not in ("N", "B"):
        raise RangeError("stability is tested on a pair: N or B")
    t_mc = wire.stability_test(kind, diameter_um)[0]
    reference = job.certificate_in(meter, slot)
    if reference:
        certificate.emf_nv(reference, t_mc)
    state = {
        "coil": name,
        "kind": kind,
        "diameter_um": diameter_um,
        "t_mc": t_mc,
        "reference": reference,
    }
    state.update(hourly_nv=[], points=[], interruptions=0)
    job.begin(meter, StabilityTest, state)


def resume(meter: "Meter") -> None:
    test = job.current(meter, StabilityTest)
    test.update(interruptions=test.state["interruptions"] + 1)
