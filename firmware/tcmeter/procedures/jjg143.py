"""JJG 143: up to four type K couples against a type S reference, one stage and point at a time.

Each point is saved as a record of its own, since the stages may be days apart.
"""

from tcmath import RangeError, certificate, jjg143
from tcmath.fixed import divide, format_fixed
from tcmeter import RefusedError
from tcmeter.procedures import acquisition, job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from tcmeter.meter import Meter

SWITCH = "SWITCH"  # waiting for the user to turn the selector switch

# Once the furnace is steady, a visit only has to let the switch's contacts settle.
_VISIT = (6, 3000)
_POINT_FIELDS = ("stage", "t_mc", "emf_nv", "u_nv", "u_change_nv")
_MOST_POINTS = 32


class Verification(job.Job):
    family = "jjg143"

    def set_facts(self, index: int, **facts: "Any") -> None:
        """What is known of a couple besides its readings: see tcmath.jjg143."""
        couples = list(self.state["couples"])
        if not 0 <= index < len(couples):
            raise RangeError("no such couple")
        couples[index] = couples[index].copy()
        couples[index].update(facts)
        self.update(couples=couples)

    def has(self, stage: str, t_mc: int) -> bool:
        return [stage, t_mc] in [point[:2] for point in self.state["couples"][0]["points"]]

    def measure(self, stage: str, t_mc: int) -> None:
        """Read every couple four times, there and back, beside the reference."""
        if stage not in jjg143.STAGES or (
            stage not in jjg143.RUNS and t_mc != jjg143.CHECK_POINT_MC
        ):
            raise RangeError(
                "runs are at any point, other stages at 1000 °C: " + " ".join(jjg143.STAGES)
            )
        if len(self.state["couples"][0]["points"]) >= _MOST_POINTS and not self.has(stage, t_mc):
            raise RefusedError("Too many points")
        certificate.emf_nv(self.state["reference"], t_mc)
        there = list(range(len(self.state["couples"])))
        self._order = (there + there[::-1]) * (jjg143.LEAST_READINGS // 2)
        self.stage, self.t_mc = stage, t_mc
        self._points: dict[int, acquisition.Point] = {}
        self._furnace: list[tuple[int, int]] = []  # (the middle of each visit in s, m°C)
        self.selected = -1 if len(there) > 1 else 0
        self._visit_next()

    def confirm(self) -> None:
        """The selector switch is now at `selected`."""
        if self.phase != SWITCH:
            raise RefusedError("No switching is asked for")
        self._visit_next()

    def _visit_next(self) -> None:
        index = self._order[len(self._furnace)]
        if index != self.selected:
            self.selected = index
            self.enter(SWITCH, note="Select couple %d" % (index + 1))
            return
        steadiness = (
            _VISIT if self._furnace else (acquisition.COMPARISON[0], jjg143.RATE_MC_PER_MIN)
        )
        self._window_s = steadiness[0]
        reference = self.state["reference"]
        self.enter(
            job.MEASURING,
            acquisition.Acquisition(
                self.meter, jjg143.KIND, self.t_mc, reference, steadiness, jjg143.NEAR_MC
            ),
        )

    def take(self, point: "acquisition.Point") -> None:
        furnace = self._furnace
        furnace.append((self.meter.clock.uptime_s - self._window_s // 2, point["furnace_mc"]))
        first = self._points.setdefault(self.selected, point)
        visit = [point["emf_nv"]] + [
            mean[name] for name in ("emf_nv", "cj_mc") for mean in point["channels"]
        ]
        first["visits_nv"] = first.get("visits_nv", []) + [visit]
        drift_mc = max([each[1] for each in furnace]) - min([each[1] for each in furnace])
        if drift_mc > jjg143.DRIFT_MC:
            self.enter(
                job.READY, note="Refused: the furnace moved %s°C" % format_fixed(drift_mc, 3, 2)
            )
        elif len(furnace) < len(self._order):
            self._visit_next()
        else:
            rate_mc = abs(furnace[-1][1] - furnace[0][1]) * 60 // (furnace[-1][0] - furnace[0][0])
            if rate_mc > jjg143.RATE_MC_PER_MIN:
                self.enter(
                    job.READY,
                    note="Refused: the furnace moved %s°C/min" % format_fixed(rate_mc, 3, 2),
                )
            else:
                self._save_points()

    def _save_points(self) -> None:
        points, self._points = [self._points[index] for index in sorted(self._points)], {}
        couples = [couple.copy() for couple in self.state["couples"]]
        for couple, point in zip(couples, points):
            point["couple"], point["stage"] = couple["couple"], self.stage
            point["emf_nv"] = divide(
                sum([visit[0] for visit in point["visits_nv"]]), len(point["visits_nv"])
            )
            others = [each for each in couple["points"] if each[:2] != [self.stage, self.t_mc]]
            couple["points"] = others + [[point[name] for name in _POINT_FIELDS]]
        data = {"verification": self.state["verification"], "points": points}
        result = {
            "verdict": "INFO",
            "stage": self.stage,
            "t_mc": self.t_mc,
            "emfs_nv": [each["emf_nv"] for each in points],
        }
        number = self.record("jjg143", couples[0]["couple"], data, result, points)["number"]
        if number is None:
            raise RefusedError("Memory full")
        self.update(couples=couples)
        self.enter(job.READY, note="Saved as record %d" % number)

    def conclude(self, index: int, centre: str = "IPTS68") -> "dict[str, Any]":
        """Save one couple's outcome as it stands. The verification stays open."""
        if self.phase != job.READY or not 0 <= index < len(self.state["couples"]):
            raise RefusedError("No such couple, or a point is being measured")
        data = self.state["couples"][index].copy()
        data["points"] = [dict(zip(_POINT_FIELDS, point)) for point in data["points"]]
        data["date"] = (self.meter.clock.time() or "")[:10] or None
        data["verification"] = self.state["verification"]
        result = jjg143.verify(data, self.meter.settings["rule"], centre)
        del result["items"]
        self.meter.outcome = record = self.record(
            "jjg143_outcome", data["couple"], data, result, ()
        )
        return record


def start(meter: "Meter", slot: int, names: "Sequence[str]") -> None:
    reference = job.certificate_in(meter, slot)
    if not reference or reference["kind"] != "S":
        raise RefusedError("JJG 143 needs a type S reference")
    if not 1 <= len(set(names)) == len(names) <= jjg143.MOST_COUPLES:
        raise RangeError("name 1 to 4 different couples")
    for name in names:
        job.check_name(name)
    state = {
        "verification": meter.storage.take_number("verification", 0),
        "reference": reference,
        "couples": [{"couple": name, "new": True, "points": []} for name in names],
    }
    job.begin(meter, Verification, state)
