"""A column that is left out of a survey may be the probe that would have failed it."""

import math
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
        [t_mc - plan["set_point_mc"] for t_mc in part if t_mc is not None]
        for part in (column, column[span])
    )
    if name in log.usual:
        # Even within the limits, its heat-up, its faults or its correction may cost the PASS.
        is_probe = min(map(abs, whole_mc), default=math.inf) <= _in_furnace_mc(plan)
    else:
        is_probe = _is_probe_beyond(plan, limit_mc, in_soak_mc)
    if not is_probe:
        return None
    if not_probes is None:
        return Doubt("survey_overlooked", fields)
    if name not in not_probes:
        return Doubt("survey_unconfirmed", fields)
    is_beyond = max(map(abs, in_soak_mc), default=0) > limit_mc
    return Note("survey_confirmed_beyond" if is_beyond else "survey_confirmed", fields, loud=True)


def _in_furnace_mc(plan: Plan) -> int:
    """Further from the set point than this, an input may be unused, and read the room."""
    return max(abs(plan["set_point_mc"] - _ROOM_MC) // 2, survey_plan.far_mc(plan))


def _is_probe_beyond(plan: Plan, limit_mc: int, offsets_mc: list[int]) -> bool:
    """A probe moves, unlike an alarm's limit. What moves one way only may be a counter."""
    is_one_way = sorted(offsets_mc) in (offsets_mc, offsets_mc[::-1])
    reach_mc = survey_plan.far_mc(plan) if is_one_way else _in_furnace_mc(plan)
    sizes_mc = list(map(abs, offsets_mc))
    near = sum(each <= reach_mc for each in sizes_mc)
    return 10 * near > 9 * len(sizes_mc) and max(sizes_mc) > max(limit_mc, min(sizes_mc))
