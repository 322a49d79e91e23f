"""What a survey's verdict rests on, beside its sums: each point's U, and the flags."""

import tcmath
from tcmath import status, uncertainty
from tcmath.fixed import divide
from tcmeter.core import budget, furnace_probe, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmath.shapes import Point
    from tcmath.survey_shapes import Tally, UniformityData
    from tcmeter.core.job import Job
    from tcmeter.core.reading import Reading
    from tcmeter.jobs.uniformity.watch import Watch

# The terminals may be 120 s ahead of their sensors, which is four rounds.
_JUNCTION_LEAD_ROUNDS = 4
_MOST_ASSUMED_SWING_MC = 5000


def gather(job: "Job", tally: "Tally", watch: "Watch") -> "tuple[UniformityData, list[str]]":
    """The record's data, and its flags."""
    data: UniformityData = job.state.copy()
    del data["file"], data["rows_at"]
    set_mc, kind = data["plan"]["set_point_mc"], data["kind"]
    slope = max(1000, tcmath.seebeck_nv_per_c(kind, set_mc))
    data["tally"], data["points"], data["u_mc"], data["u_change_mc"] = tally, [], [], 0
    flags = ["" if all(data["probes"]) else "no_certificate"]
    for probe, reading in zip(data["probes"], watch.weakest):
        u_mc = probe.get("u_mc") or furnace_probe.uncertified_u_mc(set_mc)
        if reading:
            point = _point(job, reading, u_mc, watch.board_step_mc)
            u_mc = divide((point["u_nv"] or 0) * 1000, slope)
            change_mc = divide((point["u_change_nv"] or 0) * 1415, slope)  # of two readings
            data["u_change_mc"] = max(data["u_change_mc"], change_mc)
            data["points"] = [max(data["points"] + [point], key=lambda each: each["u_nv"] or 0)]
            flags += job.flags_with([point])
        data["u_mc"].append(u_mc)
    swings_mc = [each * 1000 // slope if tally["soak"] else 0 for each in watch.swings_nv()]
    # The default lag is an upper bound. Used in full, it would leave most surveys undecided.
    is_assumed = job.setup["lag_s"] == settings.TABLE["lag_s"][0]
    if is_assumed and max(swings_mc) > _MOST_ASSUMED_SWING_MC:
        swings_mc = [min(each, _MOST_ASSUMED_SWING_MC) for each in swings_mc]
        flags.append("swing_capped")
    data["swings_mc"] = swings_mc
    if data["points"] and _has_spare_beyond_limits(job, data):
        data["points"][0]["doubts"] = ["spare_probe"]
    if soak := tally["soak"]:
        flags.append(furnace_probe.service_flag(data, set_mc + max(soak["highs_mc"])))
    return data, flags


def _has_spare_beyond_limits(job: "Job", data: "UniformityData") -> bool:
    """Whether a probe that is not counted is in the furnace too, and would fail it."""
    sampler, plan = job.context.sampler, data["plan"]
    limit_mc, cj_mc = plan["limit_mc"], data["points"][0]["channels"][0]["cj_mc"]
    for trend in sampler.trends[len(data["probes"]) :]:
        series = trend.series()
        for emf_nv in (min(series), max(series)) if series else ():
            t_mc = status.convert(data["kind"], status.OK, emf_nv, cj_mc)[1]
            off_mc = 0 if t_mc is None else abs(t_mc - plan["set_point_mc"])
            if limit_mc and limit_mc < off_mc < abs(plan["set_point_mc"] - cj_mc) // 2:
                return True
    return False


def _point(job: "Job", reading: "Reading", probe_u_mc: int, board_step_mc: int) -> "Point":
    """The budget of one reading at the set point. The furnace's own spread is what is measured."""
    sampler, kind, t_mc = job.context.sampler, job.state["kind"], job.state["plan"]["set_point_mc"]
    mean = budget.describe(sampler.calibration, kind, reading)
    mean["emf_nv"], mean["cj_mc"] = reading.emf_nv, reading.cj_mc
    mean["count"], mean["spread_nv"] = 1, 0
    point: Point = {
        "t_mc": t_mc,
        "emf_nv": reading.emf_nv + tcmath.junction_nv(kind, reading.cj_mc),
        "time": sampler.clock.time(),
        "date": sampler.clock.today(),
        "calibration": sampler.calibration.number,
        "board_mc": reading.sensor_mc,
        "channels": [mean],
    }
    lead_mc = 0 if reading.cj_sensor == "FIXED" else board_step_mc * _JUNCTION_LEAD_ROUNDS
    lead_mc += reading.junction_gap_mc()
    at_mc = max(reading.cj_mc, tcmath.range_mc(kind)[0])
    lead_nv = lead_mc * tcmath.seebeck_nv_per_c(kind, at_mc) // 1000
    setup = job.setup.copy()
    setup["zone_mc"] = 0
    budget.add_to(
        point, sampler, setup, probe_u_mc, {"junction_movement": uncertainty.rectangular(lead_nv)}
    )
    return point
