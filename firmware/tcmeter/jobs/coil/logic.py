"""Takes a coil's points, sizes and checklist in any order, and then gives the verdict.

The standards' tables are imported where they are used, so that they are not loaded while measuring.
"""

from tcmath.kinds import has_emf_limits
from tcmeter import BadValueError, RefusedError
from tcmeter.core.job import READY, Job
from tcmeter.core.target import Target

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmath.shapes import CoilData, Point, Result


class Inspection(Job):
    name = "coil"
    state: "CoilData"

    def required(self) -> list[tuple[str, int]]:
        return _required(self.state)

    def point(self, end: str, t_mc: int) -> "Point | None":
        for point in self.state["points"]:
            if point["end"] == end and point["t_mc"] == t_mc:
                return point
        return None

    def missing(self) -> list[tuple[str, int]]:
        return missing(self.state)

    def measure(self, end: str, t_mc: int) -> None:
        """Take a point, or take it again."""
        if end not in ("head", "tail") or t_mc not in [place[1] for place in self.required()]:
            raise BadValueError("coil.not_a_test_point")
        from tcmath.coil_plan import sample_kind

        self.end, self.t_mc, self.kinds[0] = end, t_mc, sample_kind(self.state)
        target = Target(self.kinds[0], t_mc, self.certificate)
        if not has_emf_limits(self.state["kind"]):  # so no limit would fail a wrong EMF
            target.refuse_implausible_emf()
        self.acquire(target)

    def take(self, point: "Point") -> None:
        point["end"] = self.end
        earlier, state = self.point(self.end, point["t_mc"]), self.state.copy()
        state["points"] = [each for each in state["points"] if each is not earlier] + [point]
        state["retakes"] += bool(earlier)
        state["flags"] = self.flags_with(())
        self.save(state)
        self.enter(READY)

    def set_surface(self, is_good: bool) -> None:
        state = self.state.copy()
        state["surface"] = is_good
        self.save(state)

    def set_size(self, place: int, first_um: int, second_um: int) -> None:
        from tcmeter.core.coils import with_size

        self.save(with_size(self.state, place, first_um, second_um))

    def answer(self, line: str, is_met: bool) -> None:
        from tcmath.coil_plan import CHECKLIST
        from tcmeter.core.progress import with_answer

        self.save(with_answer(self.state, CHECKLIST, line, is_met))

    def conclude(self) -> None:
        if self.acquisition:
            raise RefusedError("coil.is_measuring")
        self.make_room()
        data = self.state.copy()
        data["points"] = self.dated(data["points"])
        result = _verdict(data)
        self.finish(self.record("coil", data["coil"], data, result, data["points"]))


def missing(state: "CoilData") -> list[tuple[str, int]]:
    taken = [(point["end"], point["t_mc"]) for point in state["points"]]
    return [each for each in _required(state) if each not in taken]


def _required(state: "CoilData") -> list[tuple[str, int]]:
    from tcmath.coil_plan import required_points

    return required_points(state, state["scope"])


def _verdict(data: "CoilData") -> "Result":
    from tcmath.coil import result_for_record

    return result_for_record(data, data["scope"], data["setup"]["rule"])
