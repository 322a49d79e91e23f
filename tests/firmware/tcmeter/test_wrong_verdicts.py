"""Inputs for which a checker is tempted to a wrong PASS, each with its right answer."""

import binascii

import pytest

from tccheck import CommandError
from tcmath.sealed import unseal
from tests.helpers.operator import s_certificate
from tests.helpers.procedures import (
    calibrate,
    probe_certificate,
    read_stage,
    store_zero,
    take_points,
)

CLOCK = 'SYST:CLOC "2026-12-20T10:00:00"'
ICE = "TEMP:TRAN:TC:RJUN:TYPE FIX"


def result(user, command, wait_s=1500):
    user.usb.write(command)
    user.usb.wait_for_job(wait_s)
    return user.outcome()["result"]


def reason_after(user, command, seconds):
    user.usb.write(command)
    user.sim.run(seconds)
    _, phase, reason = user.usb.job_state()
    assert phase == "MEASURING"
    return reason


def cycle(user, amplitude_c, period_s, phase_s=0, shape="sine"):
    furnace = user.bench.furnace
    furnace.cycle_c, furnace.cycle_s, furnace.cycle_shape = amplitude_c, period_s, shape
    user.sim.jump(3 * period_s + phase_s)
    user.sim.run(1)


def furnace_check(user, plan, controller_c):
    user.usb.write(f"SAT:STAR F-1,{plan}")
    for _ in range(800):
        if user.usb.job_state()[2] == "Steady":
            break
        user.sim.run(2)
    user.usb.write(f"SAT:CONT {controller_c}")
    return user.outcome()["result"]


@pytest.fixture
def couple(user):
    """An installed type N couple at 900 °C, beside its reference."""
    store_zero(user)
    user.usb.load_certificate(1, s_certificate())
    user.wire("N", 900)
    return user


# The furnace moves, or a probe lags.


def test_a_reference_that_is_still_warming_is_waited_for(couple):
    couple.probe.offset_c, couple.reference.lag_s = -3, 60
    couple.reference.insert(880)
    found = result(couple, "INST:STAR TC1,N,2.2,1")
    assert (found["verdict"], found["difference_mc"]) == ("FAIL", pytest.approx(-3000, abs=300))


def test_a_board_as_bought_still_fails_a_couple_that_is_well_out(user):
    user.usb.load_certificate(1, s_certificate())
    user.wire("N", 900)
    user.probe.offset_c = -3
    found = result(user, "INST:STAR TC1,N,2.2,1")
    assert (found["verdict"], found["u_mc"] > found["limit_mc"]) == ("FAIL", True)


def test_a_ramp_is_waited_out(couple):
    couple.probe.offset_c, couple.probe.lag_s, couple.reference.lag_s = 4, 120, 10
    couple.bench.furnace.drift_c_per_min = 1.5
    couple.sim.jump(900)
    assert reason_after(couple, "INST:STAR TC1,N,2.2,1", 120).startswith("Moving +1.")


@pytest.mark.parametrize(("phase_s", "shape"), [(40, "sine"), (215, "sine"), (100, "sawtooth")])
def test_lags_cancel_over_whole_cycles(couple, phase_s, shape):
    couple.probe.offset_c, couple.probe.lag_s, couple.reference.lag_s = 3.5, 90, 10
    cycle(couple, 5, 300, phase_s, shape)
    found = result(couple, "INST:STAR TC1,N,2.2,1", wait_s=900)
    assert (found["verdict"], found["difference_mc"]) == ("FAIL", pytest.approx(3500, abs=100))


def test_a_furnace_check_waits_for_its_probe(user):
    store_zero(user)
    user.usb.load_certificate(2, probe_certificate("N", 0))
    user.wire("N", 1005)
    user.probe.lag_s = 120
    user.probe.insert(995)
    found = furnace_check(user, "1000,2,0,2", 1000)
    assert (found["verdict"], found["difference_mc"]) == ("FAIL", pytest.approx(-5000, abs=500))


def test_a_survey_watches_a_whole_cycle(user):
    user.usb.load_certificate(2, probe_certificate("K", 0))
    user.wire("K", 1003)
    cycle(user, 5, 300, 200)
    user.usb.write("SURV:STAR F-1,1000,1,60,2,0,2;MEAS 1")
    user.usb.wait_for_job(900)
    found = result(user, "SURV:FIN")
    assert (found["verdict"], found["difference_mc"]) == ("FAIL", pytest.approx(8000, abs=20))
    assert user.records()[0]["data"]["positions"] == [
        pytest.approx([998_000, 1_008_000, 1_003_000], abs=120)
    ]


@pytest.mark.parametrize(("period_s", "phase_s"), [(120, 80), (600, 420)])
def test_a_block_that_cycles_gives_its_mean(user, period_s, phase_s):
    user.wire("N", 800)
    user.probe.offset_c = 4.5
    cycle(user, 5, period_s, phase_s)
    found = result(user, "SPOT:STAR N,800", wait_s=3 * period_s)
    assert (found["grade"], found["deviation_mc"]) == ("II", pytest.approx(4500, abs=100))


@pytest.mark.parametrize(("rate", "lead_s"), [(1.65, 120), (-0.5, -120)])
def test_a_moving_junction_holds_the_point_back(either, rate, lead_s):
    either.wire("N", 800)
    either.bench.ambient_drift_c_per_min, either.bench.terminals_lead_s = rate, lead_s
    assert reason_after(either, "SPOT:STAR N,800", 100) == "Junction moving"


# The reading cannot be what it claims to be.


def test_no_stability_reading_is_taken_with_the_furnace_off(user):
    user.wire("N", 25)
    assert reason_after(user, "STAB:STAR N-7,N,3.2", 100).startswith("EMF is -1")
    assert result(user, "STAB:FIN")["verdict"] == "INCOMPLETE"
    assert user.records()[0]["data"]["hourly_nv"] == []


@pytest.mark.parametrize(("kind", "furnace_c"), [("BN", 1200), ("BP", 600), ("BP", 25)])
def test_a_bp_coil_takes_only_bp_at_1200(user, kind, furnace_c):
    user.wire(kind, furnace_c)
    assert reason_after(user, "COIL:STAR B-1,BP,0.5,II;MEAS", 60).startswith("EMF is -")
    assert result(user, "JOB:CANC;:COIL:FIN")["verdict"] == "INCOMPLETE"


def test_a_bp_coil_passes_as_itself(user):
    user.probe.kind = "BP"
    user.usb.write("COIL:STAR B-1,BP,0.5,III")
    take_points(user, {"HEAD": 60, "TAIL": 55})
    assert result(user, "COIL:FIN")["verdict"] == "PASS"


def test_jjg_143_takes_no_couple_of_another_type(user):
    user.usb.load_certificate(1, s_certificate())
    user.wire("N", 400)
    assert reason_after(user, "JJG:STAR 1,K-1;MEAS run1,400", 60).startswith("EMF is -")


@pytest.mark.parametrize("slot", [0, 2])
def test_a_cold_furnace_is_not_checked_at_1000(user, slot):
    user.usb.load_certificate(2, probe_certificate("K", 0))
    with pytest.raises(CommandError, match="from the set point"):
        furnace_check(user, f"1000,2,0,{slot}", 25)


def test_a_fixed_junction_is_confirmed_and_shown(couple):
    couple.wire("N", 800)
    couple.usb.save_setting("junction", "FIX")
    couple.probe.offset_c = 6.3
    couple.open("Spot check", "Type", "N", "Reference", "S S-0421", "Start")
    assert couple.screen().title == "CJ fixed at 0.0°C?"
    couple.choose("No, use the sensor")
    assert couple.wait_for("Saved 1").large == "OUT"
    couple.usb.save_setting("junction", "FIX")
    couple.probe.ice_point = couple.reference.ice_point = True
    couple.open("Spot check", "Start", "Yes, it is in a bath")
    couple.wait_for("Junction was fixed")
    assert ["fixed_junction" in each["flags"] for each in couple.records()] == [False, True]


# The evidence is too weak for a PASS.


@pytest.mark.parametrize("rule", ["SIMPLE", "GUARDED", "JJF1094"])
def test_u_beyond_the_limit_decides_nothing(user, rule):
    user.usb.save_setting("rule", rule)
    user.wire("K", 1006)
    user.probe.offset_c = -6
    found = furnace_check(user, "1000,2", 1000)
    assert (found["verdict"], found["doubts"]) == ("UNDECIDED", ["uncertainty_too_large"])
    assert found["u_mc"] == pytest.approx(7700, abs=200)


def test_the_grade_is_named_although_u_is_too_large(user):
    user.wire("S", 1000, 2)
    found = user.usb.spot_check("S", 1000)
    assert (found.grade, found.verdict) == ("I", "UNDECIDED")
    assert user.wait_for("UNDECIDED, reads I", 1).large == "?"
    user.press("down")
    assert "U is over the limit" in user.screen() and "calibrate" in user.screen()


@pytest.mark.parametrize("clock", ["*WAI", CLOCK])
def test_an_expired_certificate_passes_nothing(user, clock):
    store_zero(user)
    user.usb.load_certificate(1, s_certificate(due="2024-06-30"))
    user.usb.load_certificate(2, probe_certificate("K", 0) | {"due": "2024-06-30"})
    user.usb.write(clock)
    user.wire("K", 1000)
    found = [result(user, "SPOT:STAR K,1000,GB,1"), result(user, "INST:STAR TC1,K,3,1")]
    found.append(furnace_check(user, "1000,2,0,2", 1000))
    user.do("SURV:STAR F-1,1000,1,5,2,0,2;MEAS 1")
    found.append(result(user, "SURV:FIN"))
    user.do('JJG:STAR 1,K-1;HIST 1,41276,"2026-01-01",400;MEAS supervisory')
    found.append(result(user, "JJG:CONC 1"))
    user.probe.kind = "N"
    user.usb.write("COIL:STAR N-1,N,0.5,I,SPOT,1")
    take_points(user, {})
    found.append(result(user, "COIL:FIN"))
    assert [each["doubts"] for each in found] == [["certificate_overdue"]] * 6
    assert "PASS" not in [each["verdict"] for each in found]


@pytest.mark.parametrize(("furnace_c", "verdict"), [(1028, "UNDECIDED"), (1009, "PASS")])
def test_a_certificate_is_not_used_beyond_its_end(user, furnace_c, verdict):
    paper = probe_certificate("K", 0)
    user.usb.load_certificate(2, paper | {"points": paper["points"][:2]})
    user.wire("K", furnace_c)
    assert furnace_check(user, "1000,2,0,2", furnace_c)["verdict"] == verdict


def test_an_overdue_calibration_stays_overdue_with_the_clock_unset(user):
    calibrate(user)
    user.usb.write('SYST:CLOC "2028-01-01T08:00:00"')
    user.wire("N", 800)
    before = user.usb.spot_check("N", 800)
    user.restart()
    after = user.usb.spot_check("N", 800)
    assert after.flags == ("calibration_overdue", "clock_not_set")
    assert after.uncertainty_uv == pytest.approx(before.uncertainty_uv, abs=1)
    user.usb.write(CLOCK)
    assert user.usb.spot_check("N", 800).flags == ("clock_set_back",)


def test_every_position_of_a_survey_brings_its_flags_and_u(user):
    user.usb.load_certificate(2, probe_certificate("K", 0))
    user.wire("K", 1000)
    found = []
    for first_faults in (set(), {"junction_sensor_unplugged"}):
        user.usb.write("SURV:STAR F-1,1000,2,5,2,0,2")
        for position, user.bench.faults in ((1, first_faults), (2, set())):
            user.sim.run(5)
            user.do(f"SURV:MEAS {position}")
        user.usb.write("SURV:FIN")
        found.append(user.outcome())
    assert ["cj_fallback" in each["flags"] for each in found] == [False, True]
    assert found[1]["result"]["u_mc"] > found[0]["result"]["u_mc"] + 100


# A standard's condition is not held.


def stability_hours(user, hours, every_h=1):
    for _ in range(0, hours, every_h):
        user.sim.run(55)
        user.sim.jump(3600 * every_h - 55)


@pytest.mark.parametrize(
    ("off_h", "clock_after", "verdict", "gap_hours"),
    [
        (72, 'SYST:CLOC "2026-12-23T14:00:00"', "INCOMPLETE", 73),
        (72, "*WAI", "INCOMPLETE", 7),
        (0, "*WAI", "INCOMPLETE", 7),
        (3, 'SYST:CLOC "2026-12-20T17:00:00"', "PASS", 7),
    ],
)
def test_an_outage_counts_for_its_whole_length(quick, off_h, clock_after, verdict, gap_hours):
    quick.wire("N", 890)
    quick.usb.write(CLOCK + ";:STAB:STAR N-7,N,0.5")
    stability_hours(quick, 4)
    quick.sim.power_off()
    quick.sim.jump(off_h * 3600)
    quick.power_on()
    quick.usb.write(clock_after)
    stability_hours(quick, 2)
    stability_hours(quick, 210, 7)
    found = quick.outcome()["result"]
    assert (found["verdict"], found["finished"]) == (verdict, True)
    assert found["gap_hours"] == pytest.approx(gap_hours, abs=1)
    assert found["doubts"] == ([] if verdict == "PASS" else ["outage"])


def test_the_ends_of_a_pair_cannot_differ_by_more_than_both_legs_may(user):
    user.probe.kind = "N"
    user.usb.write("COIL:STAR N-1,N,3.2,I")
    take_points(user, {"HEAD,1000": 150})
    user.probe.offset_uv = -150
    user.do("COIL:MEAS TAIL,1000")
    found = result(user, "COIL:FIN")
    assert (found["verdict"], found["deciding"]["limit"]) == ("FAIL", 100_000)


def test_type_b_has_one_diameter(user):
    with pytest.raises(CommandError, match=r"only 0\.5 mm"):
        user.usb.write("COIL:STAR B-1,B,0.8,II,SPOT,0,1100")


def verify_couple(user, anneal_s):
    user.usb.write("JJG:STAR 1,K-1;COUP 1,1,3.14,1150")
    stages = [(run, t_c) for run in ("run1", "run2") for t_c in (400, 600, 800, 1000)]
    others = ("before_anneal", "after_anneal", "centre", "moved_in", "moved_out")
    for stage, t_c in stages + [(stage, 1000) for stage in others]:
        user.sim.jump(anneal_s * (stage == "after_anneal"))
        assert read_stage(user, stage, t_c, (30,))[1].startswith("Saved")
    user.usb.write("JJG:CONC 1")
    return user.outcome()


@pytest.mark.parametrize(
    ("u_mc", "anneal_s", "ambient_c", "outcome", "flags"),
    [
        (600, 7200, 20, "certificate", []),
        (600, 60, 20, "none", ["anneal_too_short"]),
        (5000, 7200, 20, "none", ["reference_too_poor", "uncertainty_too_large"]),
        (600, 7200, 35, "certificate", ["room_temperature"]),
    ],
)
def test_jjg_143_holds_its_conditions(quick, u_mc, anneal_s, ambient_c, outcome, flags):
    quick.bench.ambient_c = ambient_c
    quick.sim.run(2)
    quick.usb.load_certificate(1, s_certificate(u_mc=u_mc))
    record = verify_couple(quick, anneal_s)
    assert (record["result"]["outcome"], record["flags"]) == (
        outcome,
        sorted([*flags, "clock_not_set"]),
    )


@pytest.mark.parametrize("board", ["pico_ads1220", "pico_max31856"])
def test_jjg_143_s_homogeneity_can_be_decided_on_a_calibrated_board(switch_on, board):
    user = switch_on(board, errors="limits")
    calibrate(user, (1, 2))
    user.usb.load_certificate(1, s_certificate())
    user.usb.write("JJG:STAR 1,K-1")
    for stage, offset_uv in (("centre", 0), ("moved_in", 25)):
        read_stage(user, stage, 1000, (offset_uv,))
    found = result(user, "JJG:CONC 1")
    print(f"{board}: U of homogeneity {found['deciding']['u'] / 1000:.1f} µV")
    assert (found["outcome"], found["deciding"]["item"]) == ("notice", "moved_in")
    assert abs(found["deciding"]["value"] - 25_000) < found["deciding"]["u"] < 10_000


def test_a_no_on_the_checklist_withholds_the_pass_and_silence_does_not(user):
    user.probe.kind = "N"
    verdicts = []
    for answers in ("", ";CHEC packing,1;CHEC state,0"):
        user.usb.write(f"COIL:STAR N-1,N,0.5,I{answers}")
        take_points(user, {})
        verdicts.append(result(user, "COIL:FIN")["verdict"])
    assert verdicts == ["PASS", "UNDECIDED"]
    assert user.records()[1]["data"]["checklist"] == {"packing": True, "state": False}


# State changes under a job.


@pytest.mark.parametrize("upset", ["*RST", "power cut"])
def test_a_stability_test_and_a_log_keep_their_junction(user, upset):
    user.probe.ice_point = True
    user.wire("N", 890)
    user.usb.write(ICE)
    user.sim.run(1)
    user.usb.write("STAB:STAR N-7,N,0.5;:LOG:STAR 1,N")
    stability_hours(user, 2)
    user.restart() if upset == "power cut" else user.usb.write(upset)
    stability_hours(user, 2)
    progress = user.usb.query_json("STAB:PROG?")
    assert progress["hours"] >= 1 and progress["change_nv"] < 1000
    log = user.usb.query_json("LOG:STAT?")
    assert user.usb.settings()["junction"] == "INT"
    assert log["extremes_mc"] == [pytest.approx([890_000] * 3, abs=20)]


def test_a_job_keeps_its_rule(user):
    user.probe.kind = "N"
    user.usb.write("SYST:SETT rule,GUARDED;:COIL:STAR N-1,N,0.5,I;:SYST:SETT rule,SIMPLE")
    user.restart()
    take_points(user, {"HEAD,800": 120})
    assert result(user, "COIL:FIN")["verdict"] == "UNDECIDED"
    assert user.outcome()["rule"] == "GUARDED"


def dwell(user):
    user.wire("K", 1000)
    user.usb.write("SURV:STAR F-1,1000,1,7200,2;MEAS 1")
    user.sim.run(60)
    assert user.usb.job_state()[:2] == ("SURVEY", "DWELLING")


def test_a_query_changes_nothing(user):
    user.usb.write("COIL:STAR N-1,N,0.5,I")
    dwell(user)
    assert user.usb.query("COIL:NEXT?") == "HEAD,400"
    with pytest.raises(CommandError, match="No stability job"):
        user.usb.query("STAB:PROG?")
    assert user.usb.job_state()[:2] == ("SURVEY", "DWELLING")


def test_the_menu_asks_before_it_drops_a_dwell(user):
    user.usb.write("COIL:STAR N-1,N,0.5,I")
    dwell(user)
    user.open("Coil inspection", "No")
    assert user.usb.job_state()[:2] == ("SURVEY", "DWELLING")


def spoil(user, name):
    user.sim.power_off()
    user.sim.write_file("data/" + name, b"spoilt")
    user.power_on()


def test_damaged_progress_of_another_job_drops_no_measurement(user):
    spoil(user, "progress-coil.txt")
    dwell(user)
    with pytest.raises(CommandError, match="No coil job"):
        user.usb.write("COIL:MEAS")
    assert user.usb.job_state()[:2] == ("SURVEY", "DWELLING")


def test_erasing_a_damaged_copy_leaves_the_mark_of_damage(user):
    spoil(user, "calibration.bad")
    spoil(user, "calibration.txt")
    with pytest.raises(CommandError, match="has changed"):
        user.usb.write('MEM:ERAS "calibration.bad",6,"00000000"')
    user.usb.write(f'MEM:ERAS "calibration.bad",6,"{binascii.crc32(b"spoilt"):08x}"')
    assert user.usb.status()["calibration"]["state"] == "damaged"
    assert "calibration.bad" not in user.stored()


def test_a_log_stops_at_its_limit_however_often_it_is_flushed(quick):
    quick.usb.write("LOG:STAR 1,K,K")
    quick.sim.run(5)
    quick.sim.free_bytes = 100_000
    for _ in range(80):
        quick.sim.run(5)
        quick.usb.query("MEM:CAT?")
    assert quick.usb.query("LOG:STAT?") == "null"
    assert len(quick.stored()["log-0001-001.bin"].partition(b"\n")[2]) < 4200


# Signs and rules.


def test_a_certificate_s_correction_has_the_right_sign(user):
    """Both probes read 2 °C high, and their certificates say so."""
    user.usb.load_certificate(1, probe_certificate("S", 2))
    user.usb.load_certificate(2, probe_certificate("K", 2))
    user.wire("K", 1000)
    user.probe.offset_c = user.reference.offset_c = 2
    found = result(user, "INST:STAR TC1,K,3,1")
    assert (found["true_mc"], found["difference_mc"]) == pytest.approx((1_000_000, 2000), abs=20)
    assert result(user, "SPOT:STAR K,1000,GB,1")["deviation_mc"] == pytest.approx(2000, abs=20)
    user.do("SURV:STAR F-1,1000,1,5,2,0,2;MEAS 1")
    assert result(user, "SURV:FIN")["difference_mc"] == pytest.approx(0, abs=20)
    assert furnace_check(user, "1000,2,0,2", 1000)["difference_mc"] == pytest.approx(0, abs=20)


@pytest.mark.parametrize(("rule", "verdict"), [("SIMPLE", "PASS"), ("GUARDED", "UNDECIDED")])
def test_every_job_follows_the_decision_rule(quick, rule, verdict):
    """Each figure is just inside its limit."""
    store_zero(quick)
    quick.usb.load_certificate(1, s_certificate())
    quick.usb.load_certificate(2, probe_certificate("K", 0))
    quick.usb.write(f"{CLOCK};:SYST:SETT rule,{rule}")
    quick.wire("K", 1005.9)
    found = [furnace_check(quick, "1000,2,0,2", 1003)]
    quick.do("SURV:STAR F-1,1000,1,5,2,0,2;MEAS 1")
    found.append(result(quick, "SURV:FIN"))
    quick.wire("K", 1000, 39)
    found.append(result(quick, "INST:STAR TC1,K,1.05,1"))
    quick.do('JJG:STAR 1,K-1;HIST 1,41276,"2026-12-01",400;MEAS supervisory')
    found.append(result(quick, "JJG:CONC 1"))
    quick.wire("N", 890)
    quick.usb.write("STAB:STAR N-7,N,0.5")
    stability_hours(quick, 2)
    quick.probe.offset_uv = 269
    stability_hours(quick, 210, 7)
    found.append(quick.outcome()["result"])
    assert [each["verdict"] for each in found] == [verdict] * 5


def test_the_date_is_kept_in_its_own_file(user):
    user.usb.write(CLOCK)
    user.sim.run(2)
    user.sim.jump(2 * 86_400)
    user.sim.run(2)
    assert unseal(user.stored()["clock.txt"]) == {
        "format": "clock",
        "version": 1,
        "date": "2026-12-22",
    }


@pytest.mark.parametrize("board", ["pico_ads1220", "pico_scanner"])
def test_a_junction_sensor_that_its_backup_contradicts_gives_no_point(switch_on, board):
    user = switch_on(board)
    user.wire("K", 800)
    user.bench.faults.add("junction_sensor_away")
    user.sim.run(50)
    user.usb.write("SPOT:STAR K,800,IEC")
    user.sim.run(30)
    assert user.usb.job_state()[1:] == ("MEASURING", "CJ sensors disagree")
