"""Logs that must not pass, each beside the nearest one that must."""

import math
import random

import pytest

from tests.helpers.survey_logs import OFFSETS_C, furnace_c, log

SOAK = "--from", "08:50", "--to", "09:50"
AMS = "--method", "ams"


def outcome(found):
    return found["verdict"], *found["doubts"]


def at(first, last, channels, make):
    """A change to some channels, between two minutes of the log."""
    return lambda minute, n, t_c: make(t_c) if first <= minute <= last and n in channels else t_c


EVERY = range(1, 10)


@pytest.mark.parametrize("step_s", [5, 60, 120])
@pytest.mark.parametrize("method", ["jjf1376", "jjf1101", "ams"])
def test_a_good_log_passes(survey, method, step_s):
    found = survey(log(step_s=step_s), "--method", method)
    assert outcome(found) == ("PASS",) and "08:20" < found["from"] < "08:45"
    assert found["to"] == "10:10"


@pytest.mark.parametrize("channels", [[4], EVERY])
@pytest.mark.parametrize("by_c", [-9, 9, -60, 60])
@pytest.mark.parametrize("minute", [70, 120])
def test_an_excursion_anywhere_in_the_hold_fails(survey, minute, by_c, channels):
    rows = log(change=at(minute, minute + 2, channels, lambda t_c: t_c + by_c))
    assert survey(rows)["verdict"] == "FAIL"


@pytest.mark.parametrize(
    ("minute", "by_c", "wanted"),
    [
        (48, 9, ("FAIL", "survey_outside_soak")),
        (48, -9, ("UNDECIDED", "survey_outside_soak")),
        (120, 9, ("UNDECIDED", "survey_outside_soak")),
        (120, -9, ("UNDECIDED", "survey_outside_soak")),
        (130, -9, ("UNDECIDED", "survey_outside_soak")),
        (120, 2, ("PASS",)),
    ],
)
def test_a_chosen_soak_cannot_hide_an_excursion(survey, minute, by_c, wanted):
    rows = log(change=at(minute, minute, [4], lambda t_c: t_c + by_c))
    assert outcome(survey(rows, *SOAK)) == wanted


def test_a_furnace_that_was_opened_before_the_soak_may_recover(survey):
    def opened(minute):
        return furnace_c(minute) - (200 * math.exp((60 - minute) / 2) if minute >= 60 else 0)

    rows = log(160, furnace=opened)
    assert outcome(survey(rows, "--from", "09:30")) == ("PASS",)
    assert survey(rows)["verdict"] == "FAIL"


@pytest.mark.parametrize("c_per_min", [-0.8, -5, -30])
def test_cooling_down_afterwards_is_no_excursion(survey, c_per_min):
    rows = log(
        150, furnace=lambda minute: furnace_c(min(minute, 120)) + c_per_min * max(0, minute - 120)
    )
    for window in (SOAK, ()):
        found = survey(rows, *window)
        assert outcome(found) == ("PASS",) and found["lowest_c"] > 896


def test_running_on_upwards_passes_only_if_the_user_ends_the_soak(survey):
    rows = log(150, furnace=lambda minute: furnace_c(minute) + 5 * max(0, minute - 120))
    assert outcome(survey(rows)) == ("UNDECIDED", "survey_ran_on")
    found = survey(rows, *SOAK)
    assert outcome(found) == ("PASS",) and "next set point" in " ".join(found["notes"])


@pytest.mark.parametrize("by_c", [-9, 9])
def test_a_step_out_of_the_limits_at_the_end_is_not_the_end_of_the_hold(survey, by_c):
    assert survey(log(change=at(120, 999, EVERY, lambda t_c: t_c + by_c)))["verdict"] == "FAIL"


@pytest.mark.parametrize("method", ["jjf1376", "jjf1101", "ams"])
def test_overshoot_counts_from_the_start_of_the_log(survey, method):
    rows = log(change=at(25, 25, [2], lambda _: 906.1))
    for window in (SOAK, ()):
        found = survey(rows, "--method", method, *window)
        assert (found["verdict"], found["overshoot_c"]) == ("FAIL", 6.1)
        assert found["highest_c"] < 904
    if method != "ams":
        assert survey(rows, "--method", method, "--ignore-overshoot")["verdict"] == "PASS"


def test_a_cold_chamber_overshoots_downwards(survey):
    def judged(undershoot_c):
        def chamber(minute):
            dip_c = undershoot_c * math.exp(-((minute - 25) ** 2) / 8)
            return -40 + 65 * math.exp(-minute / 4) - dip_c + 0.3 * math.sin(minute)

        rows = log(furnace=chamber, offsets_c=[each / 4 for each in OFFSETS_C])
        return survey(rows, *AMS, limit=("--limit", 2), set_point=-40)

    assert outcome(judged(0)) == ("PASS",)
    assert judged(3)["verdict"] == "FAIL" and judged(3)["overshoot_c"] < -3


def test_a_log_that_starts_hot(survey):
    rows = log()
    for first, wanted in ((10, ("PASS",)), (12, ("UNDECIDED", "started_hot"))):  # 835 and 860 °C
        assert outcome(survey(rows[:1] + rows[1 + first :], *AMS)) == wanted
    assert outcome(survey(rows[:1] + rows[41:])) == ("PASS",)
    late = log(change=at(0, 30, [5], lambda _: "OPEN"))
    assert outcome(survey(late, *AMS)) == ("UNDECIDED", "started_hot")


@pytest.mark.parametrize(
    ("missing", "wanted"),
    [
        (range(80, 81), ("PASS",)),
        (range(80, 82), ("UNDECIDED", "soak_interrupted")),
        (range(22, 26), ("UNDECIDED", "heat_up_gap")),
        (range(2, 6), ("PASS",)),  # far too cold to hide an overshoot
    ],
)
def test_gaps(survey, missing, wanted):
    header, *rows = log()
    kept = [row for minute, row in enumerate(rows) if minute not in missing]
    assert outcome(survey([header, *kept], *AMS, *SOAK)) == wanted


def test_a_gap_in_the_heat_up_matters_wherever_overshoot_counts(survey):
    header, *rows = log()
    kept = [header, *rows[:22], *rows[26:]]
    assert outcome(survey(kept, *SOAK)) == ("UNDECIDED", "heat_up_gap")
    assert outcome(survey(kept, *SOAK, "--ignore-overshoot")) == ("PASS",)


@pytest.mark.parametrize("cell", ["", "OPEN", "+++++", "NaN", "断偶", "9999.9", "-9.9E+37"])
def test_one_missing_reading_in_the_soak(survey, cell):
    for channel in (1, 9):
        found = survey(log(change=at(80, 80, [channel], lambda _: cell)))
        assert outcome(found) == ("UNDECIDED", "probe_failed") and found["highest_c"] < 904


@pytest.mark.parametrize("cell", ["", "BURNOUT"])
def test_a_channel_that_is_dead_throughout_is_not_dropped(survey, cell):
    rows = log(change=at(0, 999, [6], lambda _: cell))
    assert outcome(survey(rows)) == ("UNDECIDED", "probe_failed")
    found = survey(rows, "--channels", "1-5,7-9")
    assert outcome(found) == ("PASS",) and "not part of the survey: CH6" in " ".join(found["notes"])


def test_a_shorted_probe_fails(survey):
    assert survey(log(change=at(0, 999, [6], lambda t_c: 25 + t_c % 0.3)))["verdict"] == "FAIL"


@pytest.mark.parametrize(
    ("first", "last", "channels"),
    [(0, 999, [5]), (80, 95, [5]), (90, 999, EVERY), (30, 999, EVERY)],
)
def test_a_stuck_channel_or_a_frozen_logger(survey, first, last, channels):
    rows = log(change=at(first, last, channels, lambda _: 900.4))
    assert outcome(survey(rows, *SOAK)) == ("UNDECIDED", "probe_stuck")


@pytest.mark.parametrize("first", [0, 80])
def test_a_stuck_channel_that_still_has_the_logger_s_noise(survey, first):
    noise = random.Random(1)
    change = at(first, 999, [5], lambda _: f"{noise.gauss(900.4, 0.01):.3f}")
    assert outcome(survey(log(change=change), *SOAK)) == ("UNDECIDED", "probe_stuck")


def test_a_quiet_furnace_is_not_stuck_but_a_channel_that_missed_the_heat_up_is(survey):
    def judged(change):
        rows = log(furnace=lambda minute: 900 - 800 * math.exp(-minute / 4), change=change)
        return outcome(survey(rows, *SOAK))

    def whole_degrees(_minute, _channel, t_c):
        return str(round(t_c))

    assert judged(None) == judged(whole_degrees) == ("PASS",)
    stuck = judged(lambda minute, n, t_c: "900" if n == 2 else whole_degrees(minute, n, t_c))
    assert stuck == ("UNDECIDED", "probe_stuck")


def test_a_furnace_that_is_still_drifting(survey):
    rows = log(furnace=lambda minute: furnace_c(minute) + 0.05 * max(0, minute - 60) - 2)
    assert outcome(survey(rows, *SOAK)) == ("UNDECIDED", "still_drifting")


@pytest.mark.parametrize(("method", "least"), [("jjf1376", 5), ("jjf1101", 9), ("ams", 5)])
def test_too_few_points(survey, method, least):
    enough, short = (log(offsets_c=OFFSETS_C[:count]) for count in (least, least - 1))
    assert survey(enough, "--method", method)["verdict"] == "PASS"
    assert survey(short, "--method", method)["verdict"] == "INCOMPLETE"
    for name in ("Control TC", "Setpoint", "Average", "环境温度"):
        enough[0][1] = name
        assert survey(enough, "--method", method)["verdict"] == "INCOMPLETE"


@pytest.mark.parametrize(
    ("method", "step_s", "enough", "short"),
    [
        ("jjf1376", 180, "09:57", "09:54"),
        ("jjf1376", 60, "09:59", "09:58"),
        ("ams", 60, "09:30", "09:29"),
    ],
)
def test_too_short_a_soak(survey, method, step_s, enough, short):
    given = log(step_s=step_s), "--method", method, "--from", "09:00", "--to"
    assert [survey(*given, end)["verdict"] for end in (enough, short)] == ["PASS", "INCOMPLETE"]


def test_a_log_of_the_methods_twenty_rounds_alone_is_all_soak(survey):
    rows = log(step_s=180)
    found = survey(rows[:1] + rows[-20:])
    assert (*outcome(found), found["rounds"]) == ("PASS", 20)


def test_a_furnace_that_never_gets_there(survey):
    found = survey(log(), set_point=1000)
    assert (found["verdict"], found["highest_c"], found["rounds"]) == ("INCOMPLETE", None, 0)
    assert survey(log(), set_point=915)["verdict"] == "FAIL"


def test_fahrenheit(survey):
    rows = log(change=lambda _minute, _channel, t_c: t_c * 1.8 + 32)
    assert "but --unit says" in survey(rows, "--unit", "F")
    rows[0] = [cell.replace("°C", "°F") for cell in rows[0]]
    stated = survey(rows)
    assert stated["highest_c"] == pytest.approx(survey(log())["highest_c"], abs=0.08)
    assert "did you mean 900.0" in survey(rows, set_point=1652)
    rows[0] = [cell.split()[0] for cell in rows[0]]
    assert "seems to be in °F" in survey(rows)
    assert survey(rows, "--unit", "F")["highest_c"] == stated["highest_c"]


def test_a_loggers_extremes_between_its_rounds_count(survey):
    rows = [[*row, row[3]] for row in log()]
    rows[0][-1] = "CH3 max (°C)"
    assert (survey(rows)["verdict"], len(survey(rows)["channels"])) == ("PASS", 9)
    rows[90][-1] = "907.0"
    assert (survey(rows)["verdict"], survey(rows)["highest_c"]) == ("FAIL", 907)


def test_a_row_that_cannot_be_read_may_be_the_excursion(survey):
    rows = log(step_s=30)
    rows[200][0], rows[200][2] = "door opened", "850.0"
    assert outcome(survey(rows)) == ("UNDECIDED", "survey_rows_lost")


@pytest.mark.parametrize("name", ["RH front", "SP1", "Room side"])
def test_a_probe_with_a_misleading_name(survey, name):
    rows = log(change=at(0, 999, [4], lambda t_c: t_c - 9))
    rows[0][4] = name
    assert outcome(survey(rows)) == ("UNDECIDED", "survey_overlooked")
    assert survey(rows, "--channels", f"CH1,2-3,{name},5-9")["verdict"] == "FAIL"


@pytest.mark.parametrize("off_c", [40, -120])
def test_a_probe_with_a_misleading_name_that_is_far_off(survey, off_c):
    rows = log(change=at(0, 999, [4], lambda t_c: t_c + off_c))
    rows[0][4] = "RH front"
    assert outcome(survey(rows)) == ("UNDECIDED", "survey_overlooked")


def test_a_counter_that_nears_the_set_point_is_no_probe(survey):
    header, *rows = log()
    counted = [[*row, str(700 + number)] for number, row in enumerate(rows)]
    assert survey([[*header, "Scan"], *counted])["verdict"] == "PASS"


@pytest.mark.parametrize("first", [0, 1, 101])
def test_channels_that_are_headed_by_numbers_keep_them(survey, first):
    rows = log(change=at(0, 999, [1], lambda t_c: t_c - 12))
    rows[0][1:] = names = [str(first + place) for place in range(9)]
    found = survey(rows)
    assert (found["verdict"], found["channels"], found["coldest"]) == ("FAIL", names, names[0])


def test_one_input_shown_twice_is_one_position(survey):
    rows = [[*row, row[1]] for row in log(offsets_c=OFFSETS_C[:4])]
    rows[0][-1] = "CH5"
    assert survey(rows)["verdict"] == "INCOMPLETE"


@pytest.mark.parametrize("step_c", [20, 200])
def test_the_middle_one_of_three_set_points(survey, step_c):
    def stairs(minute):
        behind_c = step_c * math.exp(-(minute % 120) / 3) * (minute >= 120)
        return furnace_c(minute) + (min(minute // 120, 2) - 1) * step_c - behind_c

    found = survey(log(330, 120, furnace=stairs), "--from", "10:40", "--to", "11:50", *AMS)
    assert outcome(found) == ("PASS",) and "next set point" in " ".join(found["notes"])


@pytest.mark.parametrize(("name", "mark"), [("Top (M)", ""), ("CH4 (S)", ""), ("CH4", " H")])
def test_a_probe_is_never_dropped_for_a_letter_that_looks_like_a_unit(survey, name, mark):
    header, *rows = log()
    header[4] = name
    for row in rows:
        row[4] = f"{float(row[4]) + 13:.1f}{mark}"
    assert f"column {name}: it reads like a probe" in survey([header, *rows])
