"""Compares a furnace controller's reading with that of a test probe."""

from tcmath import furnace_plan
from tcmeter import BadValueError, RefusedError
from tcmeter.core import furnace_probe
from tcmeter.core.job import Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmath.shapes import Point, SatData
    from tcmeter.core.job import Context

HELD = "HELD"  # the test reading is taken, and the controller's value is wanted

_WORKING_FURNACE = ("SWING", 10, 2000, True)
_MOST_STEP_MC = 1000


class FurnaceCheck(Job):
    name = "sat"
    state: "SatData"

    def watch(self) -> None:
        target = furnace_probe.target(self.state, _WORKING_FURNACE)
        target.counts_swing = True
        self.acquire(target)

    def cancel(self) -> None:
        if self.phase == HELD:
            self.watch()
        else:
            self.discard()

    def hold(self) -> None:
        """Take the test reading now, while the user looks at the controller."""
        if not (self.acquisition and self.acquisition.point):
            raise RefusedError("sat.not_steady", self.reason())
        point, sampler = self.acquisition.point, self.context.sampler
        # The point may be five seconds old, so compare it with the newest reading.
        reading = sampler.with_junction(sampler.latest(0), self.fixed_mc)
        t_mc = reading.temperature_mc(self.state["kind"])
        allowed_mc = _MOST_STEP_MC + 2 * self.acquisition.finding.swing_mc
        if t_mc is None or abs(t_mc - point["t_mc"]) > allowed_mc:
            raise RefusedError("sat.not_steady", ("sat.just_moved",))
        self.point: Point = point
        self.enter(HELD, "sat.enter_value")

    def conclude(self, controller_mc: int) -> None:
        data = self.state.copy()
        if not -273_000 < controller_mc < 2_400_000:
            raise BadValueError("sat.bad_value")
        if abs(controller_mc - data["set_point_mc"]) > furnace_plan.NEAR_SET_POINT_MC:
            raise BadValueError("sat.far_from_set_point")
        if self.phase != HELD:
            self.hold()
        from tcmath.furnace import assess_sat

        test_mc, (least_mc, share_ppm, _) = self.point["t_mc"], data["limits"]
        corrected_mc, difference_mc, limit_mc = furnace_plan.system_accuracy(
            controller_mc, test_mc, data["correction_mc"], least_mc, share_ppm
        )
        data["points"] = self.dated([self.point])
        result = assess_sat(data, difference_mc, limit_mc, self.setup["rule"], self.certificate)
        result["controller_mc"], result["test_mc"] = controller_mc, test_mc
        result["corrected_mc"] = corrected_mc
        flags = (
            furnace_probe.service_flag(data, test_mc),
            "" if data.pop("probe") else "no_certificate",
        )
        self.finish(self.record("sat", data["furnace"], data, result, data["points"], *flags))


def start(
    context: "Context",
    name: str,
    set_point_mc: int,
    furnace_class: int,
    own_limit_mc: int = 0,
    slot: int = 0,
    diameter_um: int = 0,
) -> None:
    state = furnace_probe.new_state(
        context, name, set_point_mc, furnace_class, own_limit_mc, slot, diameter_um
    )
    FurnaceCheck(context, state).watch()
