"""The stability test: clause 6.5 of GB/T 17615 and of GB/T 2902."""

from tcmath import decision, wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

DURATION_H = 200
ANNEAL_H = 6
SETTLED_NV = 60_000
# GB/T 17615 has the EMF watched "every few hours"; a longer gap could hide the largest change.
LONGEST_GAP_H = 8


def assess(
    kind: str,
    diameter_um: int,
    hourly_nv: "Sequence[int | None]",
    u_nv: "int | None" = None,
    rule: str = "SIMPLE",
    grade: "str | None" = None,
    couple_class: int = 2,
) -> "dict[str, Any]":
    """The test so far, from the EMF at each hour, or None where a reading was missed.

    `u_nv` is the uncertainty of a change. `finished` says that more readings would alter nothing;
    `gap_hours` is the longest time between two readings since E0.
    """
    limit_nv = wire.stability_test(kind, diameter_um, grade, couple_class)[1]
    # Type N is watched throughout; type B is only read before and after.
    watched = kind[0] == "N"
    duration_h = ANNEAL_H if grade == "STANDARD" else DURATION_H
    start_hour = e0_nv = change_nv = None
    last_hour = last_nv = hours = gap_hours = 0
    started = False
    for hour, emf_nv in enumerate(hourly_nv):
        if emf_nv is None:
            continue
        if start_hour is not None and e0_nv is not None:
            hours, gap_hours = hour - start_hour, max(gap_hours, hour - last_hour)
            change_nv = max(abs(emf_nv - e0_nv), (change_nv or 0) if watched else 0)
            if hours >= duration_h:
                break
        elif not watched or (started and abs(emf_nv - last_nv) <= SETTLED_NV):
            start_hour, e0_nv, change_nv = hour, emf_nv, 0
        started, last_hour, last_nv = True, hour, emf_nv
    finished = hours >= duration_h
    verdict = decision.decide(change_nv or 0, limit_nv, u_nv, rule)
    unproven = not finished or (watched and gap_hours > LONGEST_GAP_H)
    if unproven and not (watched and verdict == "FAIL"):
        verdict = "INCOMPLETE"
    return {
        "verdict": verdict,
        "finished": finished,
        "start_hour": start_hour,
        "hours": hours,
        "gap_hours": gap_hours,
        "e0_nv": e0_nv,
        "change_nv": change_nv,
        "limit_nv": limit_nv,
        "close": change_nv is not None and decision.is_close(change_nv, limit_nv, u_nv),
    }
