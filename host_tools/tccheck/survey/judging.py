"""A survey's verdict and figures, from its rounds and from what the user chose."""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tccheck.errors import InputError
from tccheck.inspection.subject import Doubt, Note, Subject
from tccheck.sheets.numbers import in_celsius_mc
from tccheck.survey.left_out import note_on_column
from tccheck.survey.rounds import DAY_S, Rounds
from tccheck.survey.soak import Profile
from tcmath import furnace_plan, survey_plan, survey_verdict
from tcmath.survey import Survey
from tcmath.survey_plan import LARGEST_CORRECTION_MC
from tcmath.survey_shapes import Plan, SurveyResult, Tally

_CENTRE = re.compile(r"(?i)cent(?:re|er)|中心")
_CONTROL = re.compile(
    r"(?i)(?<![a-z])(?:control\w*|ctrl|pv|over\W?temp\w*)(?![a-z])|控[温制]|超温"
    r"|^(?:(?:furnace|oven|chamber)(?:[\W_]*temp[a-z.]*)?|炉温)$"
)


@dataclass(frozen=True)
class Choices:
    """Channels are given by name. Give a class or a limit, or neither for the figures alone."""

    set_point_mc: int
    method: str = "JJF1376"
    furnace_class: int | None = None
    limit_mc: int | None = None
    channels: Sequence[str] = ()  # left out: the log's `usual`
    # None if naming the channels says enough. Else only these may be left out with no doubt.
    not_probes: Sequence[str] | None = None
    centre: str | None = None
    from_s: int | None = None  # as the log's `times_s`; left out, they are found
    to_s: int | None = None
    corrections_mc: Mapping[str, int] = field(default_factory=dict)
    probes_u_mc: Mapping[str, int] = field(default_factory=dict)
    u_mc: int | None = None  # of a corrected reading, where `probes_u_mc` has none
    rule: str = "SIMPLE"
    counts_overshoot: bool = True
    furnace: str = ""


@dataclass(frozen=True)
class Judged:
    subject: Subject  # with the notes, and the result once more
    result: SurveyResult
    plan: Plan
    tally: Tally
    furnace_class: int  # 0 for the user's own limit
    u_mc: Sequence[int] | None  # each point's
    rounds: Rounds  # of the points alone; it has no readings if they are not at hand

    def as_json(self) -> dict[str, object]:
        """What `tccheck survey --json` prints. A figure that is not known is None."""
        result, plan, soak, names = self.result, self.plan, self.tally["soak"], self.rounds.names
        found: Mapping[str, object] = result.get("figures", {})
        figures, u_mc = result.get("figures", {}), self.u_mc and result.get("figures_u_mc")
        return {
            "verdict": result["verdict"],
            "withheld": result["withheld"],
            "close": result["close"],
            "doubts": result["doubts"]
            + [note.code for note in self.subject.notes if isinstance(note, Doubt)],
            "method": plan["method"].lower(),
            "set_point_c": _in_c(plan["set_point_mc"]),
            "limit_c": _in_c(plan["limit_mc"]),
            "channels": names,
            "centre": names[plan["centre"]],
            "from": soak and self.rounds.time_text(soak["from_s"]),
            "to": soak and self.rounds.time_text(soak["to_s"]),
            "rounds": soak["rounds"] if soak else 0,
            **{f"{name}_c": _in_c(found.get(f"{name}_mc")) for name in FIGURES},
            "overshoot_c": _in_c(result.get("overshoot_mc", 0)),
            "hottest": names[figures["hottest"]] if figures else None,
            "coldest": names[figures["coldest"]] if figures else None,
            "means_c": dict(zip(names, map(_in_c, figures.get("means_mc", ())), strict=False)),
            "u_c": {name: _in_c(u_mc.get(f"{name}_mc")) for name in FIGURES} if u_mc else None,
        }


FIGURES = (
    "highest", "lowest", "deviation_plus", "deviation_minus", "uniformity_plus", "uniformity_minus",
    "stability_plus", "stability_minus", "spread", "mean_spread", "fluctuation",
)  # fmt: skip


def judge(log: Rounds, choices: Choices) -> Judged:
    """Judge a logger's rounds. InputError if the choices do not fit them."""
    columns = [log.index(name, "--channels") for name in choices.channels or log.usual]
    if len(set(columns)) < len(columns):
        raise InputError("--channels names a channel twice")
    rounds = log.only(columns)
    subject = Subject(choices.furnace or log.file_name, log.source, rule=choices.rule)
    subject.notes += log.notes
    if left_out := [name for at, name in enumerate(log.names) if at not in columns]:
        fields = {"channels": ", ".join(left_out)}
        subject.note(Note("survey_left_out", fields, loud=bool({*left_out} & {*log.usual})))
    plan = with_choices(_new_plan(rounds), rounds, choices)
    corrections = _by_column(log, columns, choices.corrections_mc, "correction")
    plan["corrections_mc"] = corrections or plan["corrections_mc"]
    if any(abs(each) > LARGEST_CORRECTION_MC for each in corrections):
        raise InputError(f"a correction is at most ±{LARGEST_CORRECTION_MC // 1000} °C")
    u_mc = _by_column(log, columns, choices.probes_u_mc, "U", choices.u_mc)
    if min(u_mc, default=1) <= 0:
        raise InputError("U must be above 0 °C")
    subject.note(None if corrections else Note("survey_uncorrected"))
    subject.note(None if u_mc else Note("survey_no_u"))
    tally = follow(plan, rounds, *choose_soak(plan, rounds, choices, subject))
    for copy, original in _copies(rounds).items():
        plan["positions"] -= 1
        subject.note(Note("survey_copied", {"copy": copy, "original": original}, loud=True))
    if choices.not_probes is not None or not choices.channels:
        for name in left_out:
            subject.note(note_on_column(plan, tally, log, name, choices.not_probes))
    result = survey_verdict.assess(plan, tally, choices.rule, u_mc or None)
    if log.day:
        time_s = tally["soak"]["from_s"] if tally["soak"] else 0
        subject.remark("date", str(log.day + datetime.timedelta(time_s // DAY_S)))
    judged = Judged(subject, result, plan, tally, choices.furnace_class or 0, u_mc or None, rounds)
    conclude(judged)
    return judged


def with_choices(plan: Plan, rounds: Rounds, choices: Choices) -> Plan:
    """The plan, with the method, the limit and the centre that were chosen."""
    limit_mc = choices.limit_mc
    if choices.method not in survey_plan.METHODS:
        raise InputError(f"the method is one of {', '.join(survey_plan.METHODS)}")
    if choices.furnace_class is not None:
        if limit_mc is not None or not 1 <= choices.furnace_class <= len(furnace_plan.CLASSES):
            raise InputError("give either --class, from 1 to 6, or --limit")
        limit_mc = furnace_plan.CLASSES[choices.furnace_class - 1][2]
    if limit_mc is not None and not 0 < limit_mc <= 99_900:
        raise InputError("--limit is above 0 and at most 99.9 °C")
    if not -273_150 < choices.set_point_mc <= 2_500_000:
        raise InputError("--set-point is in °C, from −273 to 2500")
    if choices.method == "AMS" and not (limit_mc and choices.counts_overshoot):
        raise InputError("the aerospace method needs --class or --limit, and counts overshoot")
    return plan | {
        "method": choices.method,
        "set_point_mc": choices.set_point_mc,
        "limit_mc": limit_mc,
        "centre": rounds.index(choices.centre, "--centre") if choices.centre else plan["centre"],
        "counts_overshoot": choices.counts_overshoot,
    }


def choose_soak(
    plan: Plan, rounds: Rounds, choices: Choices, subject: Subject
) -> tuple[int | None, int]:
    """The soak's first and last round, with notes on what they leave out."""
    profile, times_s, end = Profile(plan, rounds), rounds.times_s, len(rounds.times_s) - 1
    if min(map(abs, profile.medians_mc)) > survey_plan.far_mc(plan):
        _refuse_wrong_unit(plan, rounds, profile)
    last = end if choices.to_s is None else bisect_right(times_s, choices.to_s) - 1
    first = profile.find_start() if choices.from_s is None else bisect_left(times_s, choices.from_s)
    if last < 0 or (choices.from_s is not None and first is not None and first > last):
        span = f"{rounds.time_text(times_s[0])} to {rounds.time_text(times_s[-1])}"
        raise InputError(f"--from and --to take in no round; the log runs from {span}")
    if first is None or first > last:
        return None, last
    held = (
        profile.hold_end(first) if choices.to_s is None else profile.hold_end(last, is_chosen=True)
    )
    last = held if choices.to_s is None else last
    if held < end:
        fields = {"time": rounds.time_text(times_s[held])}
        if not profile.goes_on_after(held):
            subject.note(Note("survey_left_set_point", fields))
        elif choices.to_s is None and plan["limit_mc"]:
            subject.note(Doubt("survey_ran_on", fields))
        else:
            subject.note(Note("survey_next_set_point", fields, loud=True))
    is_chosen = choices.from_s is not None or choices.to_s is not None
    subject.note(Note("survey_soak_chosen" if is_chosen else "survey_soak_found"))
    if is_chosen and plan["limit_mc"] and (hidden := profile.hidden(first, last, held)):
        where = {"time": rounds.time_text(hidden.time_s), "channel": rounds.names[hidden.point]}
        t_mc = plan["set_point_mc"] + hidden.offset_mc
        subject.note(Doubt("survey_outside_soak", where | {"t_mc": t_mc}))
    return first, last


def follow(plan: Plan, rounds: Rounds, first: int | None, last: int) -> Tally:
    """The tally of the rounds up to `last`, with the soak beginning at `first`."""
    times_s = rounds.times_s
    survey = Survey(plan, times_s[-1] + 1 if first is None else times_s[first])
    for at in range(last + 1):
        survey.add(*rounds.round(at))
    return survey.tally()


def conclude(judged: Judged) -> None:
    """Give the subject its result, and the notes that name the points at fault."""
    subject, result, plan, names = judged.subject, judged.result, judged.plan, judged.rounds.names
    for code, points in (("failed", result["failed_points"]), ("stuck", result["stuck_points"])):
        if points:
            listed = ", ".join(names[point] for point in points)
            subject.note(Note(f"survey_{code}", {"channels": listed}, loud=True))
    heat_up, overshoot_mc = judged.tally["heat_up"], result.get("overshoot_mc", 0)
    if not plan["counts_overshoot"]:
        is_beyond = abs(overshoot_mc) > survey_plan.band_mc(plan)
        subject.note(Note("survey_overshoot_ignored", loud=is_beyond))
    elif plan["method"] != "AMS" and (
        survey_plan.started_late(plan, heat_up) or heat_up["has_gap"]
    ):
        subject.note(Note("survey_heat_up_unseen"))
    subject.conclude(result)
    if result["verdict"] == "INFO" and any(isinstance(each, Doubt) for each in subject.notes):
        result["verdict"] = "UNDECIDED"


def _new_plan(rounds: Rounds) -> Plan:
    names = rounds.names
    positions = [at for at, name in enumerate(names) if not _CONTROL.search(name)] or [0]
    named = [at for at in positions if _CENTRE.search(names[at])]
    return {
        "method": "",
        "set_point_mc": 0,
        "limit_mc": None,
        "corrections_mc": [0] * len(names),
        "positions": len(positions),
        "centre": (named or [positions[survey_plan.usual_centre(len(positions))]])[0],
        "step_mc": rounds.step_mc,
        "counts_overshoot": True,
    }


def is_control_sensor(name: str) -> bool:
    """It is held to the limits too, but is not one of the survey's positions."""
    return bool(_CONTROL.search(name))


def _copies(rounds: Rounds) -> dict[str, str]:
    """The channels that repeat another all through the log, as one input shown twice would."""
    firsts: dict[tuple[int | None, ...], str] = {}
    return {
        name: first
        for name, column in zip(rounds.names, zip(*rounds.readings, strict=True), strict=True)
        if (first := firsts.setdefault(column, name)) != name and len(set(column)) >= 10
    }


def _by_column(
    log: Rounds, columns: list[int], given: Mapping[str, int], what: str, usual: int | None = None
) -> list[int]:
    """A value for each of the columns, or for none."""
    values = {log.index(name, f"the {what}s"): value for name, value in given.items()}
    if len(values) < len(given):
        raise InputError(f"a channel has more than one {what}")
    if usual is not None:
        values = dict.fromkeys(columns, usual) | values
    if values and (missing := [log.names[at] for at in columns if at not in values]):
        raise InputError(f"no {what} is given for {', '.join(missing)}")
    return [values[at] for at in columns] if values else []


def _refuse_wrong_unit(plan: Plan, rounds: Rounds, profile: Profile) -> None:
    """For a log that never comes near the set point."""
    set_mc, band_mc = plan["set_point_mc"], survey_plan.band_mc(plan)
    seen_mc = [set_mc + each for each in profile.medians_mc]

    def is_held(offsets_mc: list[int]) -> bool:
        return 10 * sum(abs(each) <= band_mc for each in offsets_mc) > len(offsets_mc)

    if is_held([in_celsius_mc(each, "f") - set_mc for each in seen_mc]):
        raise InputError(f"{rounds.source} seems to be in °F: give --unit F, or mend its header")
    if is_held([each - in_celsius_mc(set_mc, "f") for each in seen_mc]):
        in_c = in_celsius_mc(set_mc, "f") / 1000
        raise InputError(f"--set-point is in °C, and so is --limit: did you mean {in_c:.1f}?")


def _in_c(t_mc: object) -> float | None:
    return t_mc / 1000 if isinstance(t_mc, int) else None
