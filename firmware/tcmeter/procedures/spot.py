"""The spot check: one point, and its grade."""

import tcmath
from tcmath import certificate, decision
from tcmeter.procedures import acquisition, job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter


class SpotCheck(job.Job):
    family = "spot"

    def cancel(self) -> None:
        self.close()

    def take(self, point: "acquisition.Point") -> None:
        kind, standard, t_mc = self.state["kind"], self.state["standard"], point["t_mc"]
        judgement = tcmath.judge(kind, t_mc, point["emf_nv"], standard)
        deviation_nv, u_nv = judgement.deviation_nv, point["u_nv"]
        limits_nv = [limit[1] for limit in judgement.limits]
        verdict, close = decision.over_limits(
            deviation_nv, limits_nv, u_nv, self.meter.settings["rule"]
        )
        result = {
            "verdict": verdict,
            "close": close,
            "grade": judgement.grade,
            "kind": kind,
            "standard": standard,
            "t_mc": t_mc,
            "deviation_nv": deviation_nv,
            "deviation_mc": judgement.deviation_mc,
            "limit_nv": judgement.limit_nv,
            "limits": judgement.limits,
            "u_nv": u_nv,
        }
        data = {"kind": kind, "standard": standard, "points": [point]}
        self.finish(
            self.record(
                "spot", kind, data, result, [point], "advisory" if judgement.advisory else ""
            )
        )


def start(meter: "Meter", kind: str, t_mc: int, standard: str, slot: int = 0) -> None:
    """Grade channel 1 at `t_mc`: a known point, or by the reference certified in `slot`."""
    tcmath.tolerance(kind, t_mc, standard)
    reference = job.certificate_in(meter, slot)
    if reference:
        certificate.emf_nv(reference, t_mc)
    check = SpotCheck(
        meter, {"kind": kind, "t_mc": t_mc, "standard": standard, "reference": reference}
    )
    check.enter(job.MEASURING, acquisition.at_test_point(meter, kind, t_mc, reference))
