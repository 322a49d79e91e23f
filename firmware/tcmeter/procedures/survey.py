"""A survey: one probe at one position after another, each against the set point."""

from tcmath import RangeError, furnace, status
from tcmeter import RefusedError
from tcmeter.procedures import field, job
from tcmeter.procedures.extremes import Extremes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.procedures.acquisition import Point
    from tcmeter.reading import Reading

DWELLING = "DWELLING"  # the probe has settled, and its extremes are being noted
MOST_POSITIONS = 40


class Survey(job.Job):
    family = "survey"

    def measure(self, position: int) -> None:
        """Take a position, counted from 1, or take it again."""
        if not 1 <= position <= len(self.state["positions"]):
            raise RangeError("the survey has %d positions" % len(self.state["positions"]))
        self.position = position
        self.enter(job.MEASURING, field.watch_probe(self.meter, self.state))

    def missing(self) -> list[int]:
        return [index + 1 for index, found in enumerate(self.state["positions"]) if not found]

    def take(self, point: "Point") -> None:
        self._point, self._extremes = point, Extremes()
        self._until_s = self.meter.clock.uptime_s + self.state["dwell_s"]
        self.enter(DWELLING)

    def feed(self, reading: "Reading") -> None:
        if self.phase != DWELLING:
            super().feed(reading)
            return
        if reading.channel:
            return
        t_mc = reading.temperature_mc(self.state["kind"])
        if t_mc is None:
            # Extremes with a hole in them could miss the very swing that fails the furnace.
            self.enter(
                job.READY, note="Not taken: " + status.WORDS[reading.status_as(self.state["kind"])]
            )
            return
        self._extremes.add(t_mc + self.state["correction_mc"])
        left_s = self._until_s - self.meter.clock.uptime_s
        self.note = "%d s to go" % left_s
        if left_s <= 0:
            positions = list(self.state["positions"])
            positions[self.position - 1] = self._extremes.summary()
            try:
                self.update(positions=positions, points=[self._point])
                self.enter(job.READY)
            except RefusedError as refusal:
                self.enter(job.READY, note="Not saved: %s" % refusal)

    def conclude(self) -> None:
        data = self.state.copy()
        taken = [found for found in data["positions"] if found]
        if self.phase != job.READY or not taken:
            raise RefusedError("Finish a position first")
        highest_mc = max([found[1] for found in taken])
        worst_mc = furnace.worst_offset_mc(
            data["set_point_mc"], min([found[0] for found in taken]), highest_mc
        )
        result = field.verdict(
            self.meter, data["kind"], worst_mc, data["limits"][2], data["points"][0]
        )
        if self.missing() and result["verdict"] != "FAIL":
            result["verdict"] = "INCOMPLETE"
        flags = field.service_flag(data, highest_mc), "" if data.pop("probe") else "no_certificate"
        self.finish(self.record("survey", data["furnace"], data, result, data["points"], *flags))


def start(
    meter: "Meter",
    name: str,
    set_point_mc: int,
    positions: int,
    dwell_s: int,
    furnace_class: int,
    own_limit_mc: int = 0,
    slot: int = 0,
    diameter_um: int = 0,
) -> None:
    if not (1 <= positions <= MOST_POSITIONS and 5 <= dwell_s <= 7200):
        raise RangeError("a survey has 1 to %d positions of 5 to 7200 s each" % MOST_POSITIONS)
    state = field.set_up(meter, name, set_point_mc, furnace_class, own_limit_mc, slot, diameter_um)
    state.update(positions=[None] * positions, dwell_s=dwell_s, points=[])
    job.begin(meter, Survey, state)
