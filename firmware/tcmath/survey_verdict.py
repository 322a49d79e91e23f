"""The verdict on a survey of all positions at once, from its tally."""

from tcmath import decision, doubts, survey_plan
from tcmath.survey import drift
from tcmath.survey_figures import figures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tcmath.shapes import Item, Point
    from tcmath.survey_shapes import HeatUp, Plan, Soak, SurveyResult, Tally, UniformityData

# Beside doubts.FLAGS. Each has its sentence and remedy on the display and in the reports.
DOUBTS = (
    "probe_failed",
    "probe_stuck",
    "soak_interrupted",
    "still_drifting",
    "started_hot",
    "heat_up_gap",
    "swing_unseen",
    "spare_probe",
)

_LEAST_STILL_S = 600
# A stuck point stood still while the others moved this far, or by this many of their last digit.
_LIVELY_MC, _LIVELY_STEPS = 2000, 20
_FINE_STEP_MC = 100


def assess(
    plan: "Plan",
    tally: "Tally",
    rule: str,
    u_mc: "Sequence[int] | None" = None,
    u_change_mc: int = 0,
    evidence: "Sequence[Point]" = (),
    swings_mc: "Sequence[int]" = (),
) -> "SurveyResult":
    """Every corrected reading of the soak must be within the limits, and none may overshoot.

    `u_mc` is each point's U, if known. `evidence` is what else the gate should look at.
    `swings_mc` is how much further than each probe the furnace itself may have swung.
    """
    soak, limit_mc = tally["soak"], plan["limit_mc"]
    method = survey_plan.METHODS[plan["method"]]
    known_mc = u_mc or [0] * len(plan["corrections_mc"])
    result: SurveyResult = {"failed_points": [], "stuck_points": []}
    found = survey_plan.heat_up_doubts(plan, tally["heat_up"])
    items = [_at_least("points", plan["positions"], method.least_points), decision.item("soak")]
    if soak and any(soak["counts"]):
        span_s, rounds = soak["to_s"] - soak["from_s"], soak["rounds"]
        items[1] = _at_least("soak", span_s, survey_plan.least_span_s(plan, span_s, rounds))
        items.append(_at_least("rounds", rounds, method.least_rounds))
        result["figures"], result["figures_u_mc"] = figures(plan, soak, known_mc, u_change_mc)
        result["failed_points"] = [at for at, count in enumerate(soak["counts"]) if count < rounds]
        result["stuck_points"] = _stuck(plan, tally["heat_up"], soak)
        found += ["probe_failed"] * bool(result["failed_points"])
        found += ["probe_stuck"] * bool(result["stuck_points"])
        found += ["still_drifting"] * bool(drift(plan, soak))
        if soak["restarts"] or soak["longest_gap_s"] > survey_plan.longest_gap_s(plan):
            found.append("soak_interrupted")
        items += _point_items(plan, soak, rule, u_mc, swings_mc) if limit_mc else []
    items += _overshoot(plan, tally["heat_up"], rule, u_mc, result)
    points: list[Point] = [{"t_mc": plan["set_point_mc"], "doubts": found}]
    result.update(doubts.gate(items, None, points + list(evidence)))  # type: ignore[typeddict-item]
    judged = [each for each in items if each["item"] == "degrees"]
    judged += [each for each in items if each["item"] == "overshoot" and each["verdict"] == "FAIL"]
    if judged:
        worst = decision.conclude(judged)["deciding"] or judged[0]
        result["difference_mc"], result["limit_mc"] = worst["value"] or 0, worst["limit"] or 0
        if worst["u"]:
            result["u_mc"] = worst["u"]
    if not limit_mc and result["verdict"] == "PASS":
        result["verdict"] = "INFO"
    result["withheld"] = result["withheld"] and bool(limit_mc)
    return result


def assess_record(
    data: "UniformityData", rule: str, known_doubts: "Sequence[str]" = ()
) -> "SurveyResult":
    """As `assess`, for what the board measured."""
    evidence = data["points"][:]
    evidence.append({"t_mc": data["plan"]["set_point_mc"], "doubts": list(known_doubts)})
    for point in data["points"]:
        for probe in data["probes"]:
            evidence.append({"t_mc": point["t_mc"], "date": point["date"], "reference": probe})
    plan, tally = data["plan"], data["tally"]
    return assess(plan, tally, rule, data["u_mc"], data["u_change_mc"], evidence, data["swings_mc"])


def _point_items(
    plan: "Plan", soak: "Soak", rule: str, u_mc: "Sequence[int] | None", swings_mc: "Sequence[int]"
) -> "list[Item]":
    """The furthest reading of each point that has any, against the limit."""
    items, limit_mc = [], survey_plan.band_mc(plan)
    for point, (low_mc, high_mc) in enumerate(zip(soak["lows_mc"], soak["highs_mc"])):
        if soak["counts"][point]:
            worst_mc = low_mc if -low_mc > high_mc else high_mc
            own_mc = u_mc[point] if u_mc else None
            figure = decision.measured("degrees", worst_mc, limit_mc, own_mc, rule)
            # A swing that the probe missed only adds to the deviation, so it cannot excuse a FAIL.
            if own_mc and swings_mc and (figure["verdict"] != "FAIL" or figure["close"]):
                figure = decision.measured(
                    "degrees", worst_mc, limit_mc, own_mc + swings_mc[point], rule
                )
                if figure["verdict"] == "PASS" and abs(worst_mc) + swings_mc[point] > limit_mc:
                    figure["doubt"] = "swing_unseen"
            items.append(figure)
    return items


def _at_least(name: str, value: int, wanted: int) -> "Item":
    verdict = "PASS" if value >= wanted else "INCOMPLETE"
    return decision.item(name, verdict, value=value, wanted=wanted)


def _overshoot(
    plan: "Plan", heat_up: "HeatUp", rule: str, u_mc: "Sequence[int] | None", result: "SurveyResult"
) -> "list[Item]":
    peaks = [(each, point) for point, each in enumerate(heat_up["peaks_mc"]) if each is not None]
    peak_mc, point = max(peaks + [(0, 0)])
    if peak_mc <= 0:
        return []
    peak_mc = -peak_mc if heat_up["is_cooling"] else peak_mc
    result["overshoot_mc"], result["overshot"] = peak_mc, point
    if not (plan["limit_mc"] and plan["counts_overshoot"]):
        return []
    own_mc = u_mc[point] if u_mc else None
    return [decision.measured("overshoot", peak_mc, plan["limit_mc"], own_mc, rule)]


def _stuck(plan: "Plan", heat_up: "HeatUp", soak: "Soak") -> list[int]:
    """The points that stood still for longer than a working probe would."""
    span_s, stills_s, travels_mc = (
        soak["to_s"] - soak["from_s"],
        soak["stills_s"],
        soak["travels_mc"],
    )
    read = [point for point, count in enumerate(soak["counts"]) if count]
    if span_s >= _LEAST_STILL_S and not any(travels_mc) and plan["step_mc"] <= _FINE_STEP_MC:
        return read
    # How far the usual point moves in an hour, while it moves at all.
    paces_mc = sorted(
        [
            travels_mc[at] * 3600 // max(span_s - stills_s[at], _LEAST_STILL_S)
            for at in read
            if travels_mc[at]
        ]
    )
    pace_mc = paces_mc[len(paces_mc) // 2] if paces_mc else 0
    lively_mc = max(_LIVELY_MC, _LIVELY_STEPS * plan["step_mc"])
    firsts_mc = [each for each in heat_up["firsts_mc"] if each is not None]
    has_heated = bool(firsts_mc) and min(firsts_mc) < -survey_plan.far_mc(plan)
    sign = -1 if heat_up["is_cooling"] else 1
    return [
        at
        for at in read
        if (stills_s[at] >= _LEAST_STILL_S and pace_mc * stills_s[at] >= lively_mc * 3600)
        # In a quiet furnace, a stuck point shows only by having missed the heat-up.
        or (
            has_heated
            and not travels_mc[at]
            and heat_up["firsts_mc"][at] == soak["lows_mc"][at] * sign
        )
    ]
