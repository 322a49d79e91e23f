"""Takes one position after another with one probe, and compares each with the set point."""

from tcmath import status, temperature_mc
from tcmath.fixed import divide
from tcmath.furnace_plan import worst_offset_mc
from tcmeter import BadValueError, RefusedError
from tcmeter.core import furnace_probe, progress
from tcmeter.core.extremes import Extremes
from tcmeter.core.job import READY, Job
from tcmeter.jobs.survey.turns import Turns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmath.shapes import Point, SurveyData
    from tcmeter.core.job import Context
    from tcmeter.core.reading import Reading

DWELLING = "DWELLING"  # the probe has settled, and its extremes are being noted
MOST_POSITIONS = 40

_STEADINESS = ("SWING", 10, 100, True)
_LEAST_DWELL_S = 5


class Survey(Job):
    name = "survey"
    state: "SurveyData"

    def measure(self, position: int) -> None:
        """Take a position, counted from 1, or take it again."""
        state = self.state.copy()
        if not 1 <= position <= len(state["positions"]):
            raise BadValueError("survey.no_such_position", len(state["positions"]))
        self.position = position
        self._seen = Turns()
        if position in state.get("begun", ()):
            state["retakes"] = state.get("retakes", 0) + 1
        else:
            state["begun"] = state.get("begun", []) + [position]
        self.save(state)
        self.acquire(furnace_probe.target(state, _STEADINESS))

    def missing(self) -> list[int]:
        return [index + 1 for index, found in enumerate(self.state["positions"]) if not found]

    def would_lose_work(self) -> bool:
        return self.phase != READY

    def take(self, point: "Point") -> None:
        """The steady period is the start of the dwell. In a cycling furnace, it is whole cycles."""
        state, cj_mc, trend = (
            self.state,
            point["channels"][0]["cj_mc"],
            self.context.sampler.trends[0],
        )
        for emf_nv in self.acquisition.finding.values(trend) if self.acquisition else ():
            self._seen.extremes.add(temperature_mc(state["kind"], emf_nv, cj_mc))
        self._point, self._dwelt = point, Extremes()
        self._dwell_s = max(_LEAST_DWELL_S, state["dwell_s"] - point["averaged_s"])
        self._until_s = self.context.clock.uptime_s + self._dwell_s
        self.enter(DWELLING)

    def feed(self, reading: "Reading") -> None:
        if reading.channel or self.phase == READY:
            return
        t_mc = reading.temperature_mc(self.state["kind"])
        if self.phase != DWELLING:
            self._seen.add(t_mc)
            super().feed(reading)
        elif t_mc is None or reading.cj_sensor != self._point["channels"][0]["cj_sensor"]:
            # A gap in the readings could hide the swing that fails the furnace.
            fault = status.CJ_FAULT if t_mc is not None else reading.status_as(self.state["kind"])
            self.enter(READY, "survey.not_taken", ("status." + fault,))
        else:
            self._dwelt.add(t_mc)
            left_s = self._until_s - self.context.clock.uptime_s
            self.note = "survey.time_left", left_s
            if left_s <= 0:
                self._save_position()

    def _save_position(self) -> None:
        point, seen, dwelt = self._point, self._seen.extremes.summary(), self._dwelt.summary()
        total_mc = point["t_mc"] * point["averaged_s"] + dwelt[2] * self._dwell_s
        mean_mc = divide(total_mc, point["averaged_s"] + self._dwell_s)
        found = min(seen[0], dwelt[0]), max(seen[1], dwelt[1]), mean_mc
        state = self.state.copy()
        state["positions"] = state["positions"][:]
        state["positions"][self.position - 1] = [t_mc + state["correction_mc"] for t_mc in found]
        state["points"] = progress.least_certain(state["points"] + [point], "u_nv")
        state["flags"] = self.flags_with([point])
        try:
            self.save(state)
            self.enter(READY)
        except RefusedError as refusal:
            self.enter(READY, "job.not_saved", refusal.phrase)

    def conclude(self) -> None:
        data = self.state.copy()
        data.pop("begun", None)
        data["points"] = self.dated(data["points"])
        taken = [found for found in data["positions"] if found]
        if self.phase != READY or not taken:
            raise RefusedError("survey.no_position_yet")
        from tcmath.furnace import assess_survey

        lowest_mc, highest_mc = min([each[0] for each in taken]), max([each[1] for each in taken])
        worst_mc = worst_offset_mc(data["set_point_mc"], lowest_mc, highest_mc)
        result = assess_survey(data, worst_mc, data["limits"][2], self.setup["rule"], data["probe"])
        too_hot = furnace_probe.service_flag(data, highest_mc)
        flags = too_hot, "" if data.pop("probe") else "no_certificate"
        self.finish(self.record("survey", data["furnace"], data, result, data["points"], *flags))


def start(
    context: "Context",
    name: str,
    set_point_mc: int,
    positions: int,
    dwell_s: int,
    furnace_class: int,
    own_limit_mc: int = 0,
    slot: int = 0,
    diameter_um: int = 0,
) -> None:
    if not (1 <= positions <= MOST_POSITIONS and _LEAST_DWELL_S <= dwell_s <= 7200):
        raise BadValueError("survey.bad_plan", MOST_POSITIONS)
    state = furnace_probe.new_state(
        context, name, set_point_mc, furnace_class, own_limit_mc, slot, diameter_um
    )
    state["positions"], state["dwell_s"], state["points"] = [None] * positions, dwell_s, []
    progress.begin(context, Survey, state)
