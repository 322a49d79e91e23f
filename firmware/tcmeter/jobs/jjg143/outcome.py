"""One couple's outcome, from the verification's saved points."""

from tcmath import jjg143
from tcmath.dates import DAY_S
from tcmath.jjg143_plan import SAME_VERIFICATION_DAYS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tcmath.shapes import OutcomeData, Point, Result
    from tcmeter.hal.clock import Clock
    from tcmeter.jobs.jjg143.state import ShortPoint, State


def judge(state: "State", index: int, clock: "Clock", centre: str) -> "tuple[OutcomeData, Result]":
    couple = state["couples"][index]
    facts: Any = couple.copy()
    data: OutcomeData = facts
    data["points"] = [_unpack(point, clock.today()) for point in couple["points"]]
    data["checklist"] = state.get("checklist", {})
    data["date"] = _keep_current(data["points"]) or (clock.time() or "")[:10] or None
    data["verification"], data["reference"] = state["verification"], state["reference"]
    result = jjg143.verify(data, state["setup"]["rule"], centre)
    del result["items"]
    return data, result


def _unpack(saved: "ShortPoint", today: str) -> "Point":
    point: Point = {
        "stage": saved[0],
        "t_mc": saved[1],
        "emf_nv": saved[2],
        "u_nv": saved[3],
        "u_change_nv": saved[4],
    }
    point.update(saved[5] if saved[5:] else {})
    if "time_s" not in point:  # the clock was not set, so it may be from today
        point["date"] = today
    return point


def _keep_current(points: "list[Point]") -> "str | None":
    """Drop the stages of an earlier verification. Returns this one's date, if that is known."""
    # A later supervisory check does not change the date of the verification.
    stages = [point for point in points if point["stage"] != "supervisory"] or points
    latest: Point = max(stages, key=lambda point: point.get("time_s") or 0) if stages else {}
    latest_s = latest.get("time_s")
    if latest_s is None:
        return None
    oldest_s = (latest_s // DAY_S - SAME_VERIFICATION_DAYS) * DAY_S
    points[:] = [point for point in points if (point.get("time_s") or oldest_s) >= oldest_s]
    return latest["date"]
