"""Each rule of docs/surveys.md at its edge, on rounds that are written by hand."""

import pytest

from tcmath import survey, survey_plan, survey_verdict

POINTS = 5


def plan(set_point_c=900, limit_c=6, method="JJF1101", **changes):
    return {
        "method": method,
        "set_point_mc": set_point_c * 1000,
        "limit_mc": limit_c and limit_c * 1000,
        "positions": 9,
        "centre": 2,
        "corrections_mc": [0] * POINTS,
        "step_mc": 1,
        "counts_overshoot": True,
    } | changes


def followed(offsets_mc, times_s, from_s=None, planned=None):
    """`offsets_mc` gives a round's offsets from the set point, or one for all the points."""
    run = survey.Survey(planned or plan(), from_s)
    for time_s in times_s:
        found = offsets_mc(time_s)
        found = found if isinstance(found, list) else [found] * POINTS
        run.add(time_s, [run.plan["set_point_mc"] + each for each in found])
    return run


def assessed(run):
    return survey_verdict.assess(run.plan, run.tally(), "SIMPLE")


@pytest.mark.parametrize(
    ("limit_c", "step_mc", "calm_mc"),
    [(1, 1, 200), (3, 1, 300), (8, 100, 800), (28, 1, 1000), (None, 1, 1000), (3, 1000, 1000)],
)
def test_a_move_is_a_tenth_of_the_limit_within_bounds(limit_c, step_mc, calm_mc):
    assert survey_plan.calm_mc(plan(limit_c=limit_c, step_mc=step_mc)) == calm_mc


@pytest.mark.parametrize(
    ("set_point_c", "limit_c", "far_c"),
    [(900, 6, 30), (900, 28, 56), (65, 3, 20), (-15, 3, 20), (30, 3, 6), (30, None, 20)],
)
def test_near_the_set_point_is_30_degrees_or_half_way_from_the_room(set_point_c, limit_c, far_c):
    assert survey_plan.far_mc(plan(set_point_c, limit_c)) == far_c * 1000


@pytest.mark.parametrize(
    ("set_point_mc", "first_mc", "is_cooling"),
    [
        (9_999, -50_000, True),
        (10_000, 5_000, False),
        (20_000, 20_000, False),
        (20_000, 20_001, True),
        (20_000, 40_000, True),
        (20_000, 40_001, False),
        (900_000, 950_000, False),
    ],
)
def test_only_a_chamber_that_starts_in_the_room_is_cooled(set_point_mc, first_mc, is_cooling):
    planned = plan() | {"set_point_mc": set_point_mc}
    assert survey_plan.is_cooling(planned, first_mc - set_point_mc) == is_cooling


@pytest.mark.parametrize(
    ("set_point_c", "last_in_time_mc", "late_mc"),
    [(900, 845_000, 845_001), (60, 40_000, 40_001), (-70, -15_000, -15_001), (0, 10_000, 9_999)],
)
def test_a_log_starts_55_degrees_short_or_in_the_room(set_point_c, last_in_time_mc, late_mc):
    assert not survey_plan.starts_late(plan(set_point_c), [25_000, last_in_time_mc])
    assert survey_plan.starts_late(plan(set_point_c), [25_000, late_mc])


@pytest.mark.parametrize(("points", "centre"), [(1, 1), (2, 2), (5, 3), (8, 3), (9, 9), (15, 9)])
def test_the_usual_centre(points, centre):
    assert survey_plan.usual_centre(points) + 1 == centre


@pytest.mark.parametrize(
    ("method", "longest_s"), [("JJF1376", 189), ("JJF1101", 126), ("AMS", 126)]
)
def test_an_interval_may_be_5_per_cent_too_long(method, longest_s):
    for gap_s, is_doubted in (longest_s, False), (longest_s + 1, True):
        run = followed(lambda s: s % 7, [0, 60, 60 + gap_s], 0, plan(method=method))
        assert ("soak_interrupted" in assessed(run)["doubts"]) == is_doubted


def test_a_point_enters_the_limits_when_it_is_on_them():
    run = followed(lambda s: [-6001 + s, 6002 - s, 0, -6000, 9000], range(5))
    assert run.tally()["entered_s"] == [1, 2, 0, 0, None]


@pytest.mark.parametrize(("offset_mc", "stable_s"), [(-6000, 600), (6000, 600), (-6001, 1800)])
def test_stable_is_10_minutes_within_the_limits_or_30_outside(offset_mc, stable_s):
    before_s = [*range(0, stable_s, 70), stable_s - 1]
    assert not followed(lambda _: offset_mc, before_s).is_soaking
    for last_s in stable_s, stable_s + 1:
        run = followed(lambda _: offset_mc, [*before_s, last_s])
        assert (run.is_soaking, run.soak["from_s"]) == (True, 0)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("step_mc", "from_s"), [(600, 0), (601, 300)])
def test_the_soak_begins_at_the_last_move(sign, step_mc, from_s):
    run = followed(lambda s: sign * step_mc * (s >= 300), range(0, 1000, 60))
    assert run.soak["from_s"] == from_s


def test_a_point_that_returns_to_its_old_peak_has_not_moved():
    def offsets_mc(time_s):
        first, second = (
            (0, -2000) if time_s < 120 else (-1000, -1000) if time_s < 300 else (0, -1000)
        )
        return [first, second, 0, 0, 0]

    assert followed(offsets_mc, range(0, 1000, 60)).soak["from_s"] == 120


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("thirds_mc", "is_drifting"),
    [
        ((0, 301, 602), True),
        ((0, 300, 602), False),
        ((0, 301, 601), False),
        ((1000, 1100, 2000), False),
        ((-2000, -1699, -1398), True),
    ],
)
def test_a_drift_is_in_each_10_minutes_of_the_last_30(sign, thirds_mc, is_drifting):
    """What came before those 30 minutes does not count, nor the 5 minutes under way."""
    levels_mc = (3000, *thirds_mc, -3000)
    run = followed(lambda s: sign * levels_mc[s // 600], range(0, 2500, 60), 0)
    assert survey.drift(run.plan, run.soak) == sign * is_drifting


@pytest.mark.parametrize("set_point_c", [900, -70])
def test_in_a_quiet_furnace_a_stuck_probe_shows_by_missing_the_approach(set_point_c):
    """The second probe is as still as the first in the soak, but came from the room."""
    room_mc = (25 - set_point_c) * 1000

    def offsets_mc(time_s):
        return [500, 500, *[time_s // 60 % 2] * 3] if time_s else [500, *[room_mc] * 4]

    run = followed(offsets_mc, range(0, 2000, 60), planned=plan(set_point_c))
    assert assessed(run)["stuck_points"] == [0]


@pytest.mark.parametrize(("set_point_c", "sign"), [(900, 1), (-70, -1)])
@pytest.mark.parametrize(("peak_mc", "verdict"), [(6000, "PASS"), (6001, "FAIL")])
def test_an_overshoot_is_in_the_direction_of_the_approach(set_point_c, sign, peak_mc, verdict):
    approach_mc = {0: (25 - set_point_c) * 1000, 60: sign * peak_mc}
    run = followed(
        lambda s: approach_mc.get(s, s // 60 % 2 * 100), range(0, 3000, 60), 120, plan(set_point_c)
    )
    result = assessed(run)
    assert (result["verdict"], result["overshoot_mc"]) == (verdict, sign * peak_mc)
    assert result["difference_mc"] == (100 if verdict == "PASS" else sign * peak_mc)
