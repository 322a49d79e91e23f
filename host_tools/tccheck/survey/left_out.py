"""A column that is left out of a survey may be the probe that would have failed it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from tccheck.inspection.subject import Doubt, Note
from tccheck.survey.rounds import Rounds
from tcmath import survey_plan
from tcmath.survey_shapes import Plan, Tally

_ROOM_MC = 23_000


def note_on_column(
    plan: Plan, tally: Tally, log: Rounds, name: str, not_probes: Sequence[str] | None
) -> Note | None:
    """`not_probes` are those that the user has confirmed, or None if the user is not asked."""
    if not ((soak := tally["soak"]) and (limit_mc := plan["limit_mc"])):
        return None
    at, fields = log.names.index(name), {"channel": name}
    span = slice(bisect_left(log.times_s, soak["from_s"]), bisect_right(log.times_s, soak["to_s"]))
    column = [row[at] for row in log.readings]
    whole_mc, in_soak_mc = (
        [abs(t_mc - plan["set_point_mc"]) for t_mc in part if t_mc is not None]
        for part in (column, column[span])
    )
    if name in log.usual:
        # Even within the limits, its heat-up, its faults or its correction may cost the PASS.
        is_probe = _was_in_furnace(plan, whole_mc)
    else:
        is_probe = _is_just_beyond(plan, limit_mc, in_soak_mc)
    if not is_probe:
        return None
    if not_probes is None:
        return Doubt("survey_overlooked", fields)
    if name not in not_probes:
        return Doubt("survey_unconfirmed", fields)
    is_beyond = max(in_soak_mc, default=0) > limit_mc
    return Note("survey_confirmed_beyond" if is_beyond else "survey_confirmed", fields, loud=True)


def _was_in_furnace(plan: Plan, offsets_mc: Sequence[int]) -> bool:
    """An unused input is open, or reads the room's temperature."""
    half_way_mc = abs(plan["set_point_mc"] - _ROOM_MC) // 2
    return any(each <= max(half_way_mc, survey_plan.far_mc(plan)) for each in offsets_mc)


def _is_just_beyond(plan: Plan, limit_mc: int, offsets_mc: Sequence[int]) -> bool:
    """Near the set point, unlike a counter; and moving, unlike an alarm's limit."""
    near = sum(each <= survey_plan.far_mc(plan) for each in offsets_mc)
    return 10 * near > 9 * len(offsets_mc) and max(offsets_mc) > max(limit_mc, min(offsets_mc))
