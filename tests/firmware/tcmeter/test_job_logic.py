"""What the jobs accept, refuse and record, at the edges that the manual states."""

from contextlib import nullcontext
from math import hypot, sqrt
from statistics import stdev
from types import SimpleNamespace

import pytest
import thermocouple_its90 as its90

from tccheck import CommandError
from tcmath import dates, packing
from tcmath.sealed import seal, unseal
from tcmeter import RefusedError
from tcmeter.drivers.ads1220_limits import Ads1220Limits
from tcmeter.jobs.coil import roll
from tcmeter.jobs.coil.start import add_test_point
from tcmeter.jobs.stability.logic import _date_an_old_test
from tests.helpers.operator import s_certificate
from tests.helpers.procedures import probe_certificate, read_stage, store_zero, take_points

CLOCK = 'SYST:CLOC "2026-12-20T10:00:00"'
COIL = "COIL:STAR N-1,N,3.2,I,FACT;"
SIZES = ";".join(f"SIZE {place},3.2,3.2" for place in range(1, 7))
JJG = "JJG:STAR 1,K-1,K-2;"
CAL = CLOCK + ";:CAL:UNL 143;"
K_NV_PER_C = 38_980  # at 1000 °C
OVERDUE = ["certificate_overdue"]


@pytest.fixture
def user(quick):
    store_zero(quick)
    quick.usb.load_certificate(1, s_certificate())
    quick.usb.load_certificate(2, probe_certificate("K", 0))
    quick.wire("K", 1000)
    quick.sim.run(1)
    return quick


def point_of(user, command, wait_s=900):
    user.usb.write(command)
    user.usb.wait_for_job(wait_s)
    return user.records()[-1]["data"]["points"][0]


def reason_after(user, command, seconds):
    user.usb.write(command)
    user.sim.run(seconds)
    return user.usb.job_state()[2]


@pytest.mark.parametrize(
    ("command", "good", "bad"),
    [
        ('COIL:STAR "{}",N,3.2,I', ["A", "A" * 16], ["", " ", "A" * 17]),
        ("COIL:STAR A,N,{},I,SPOT,0,400", [0.001, 9.999], [0, -1, 10, 11]),
        ("COIL:STAR A,N,3.2,I,SPOT,0,{}", ["100,200"], ["100,200,300", 1301]),
        ("COIL:STAR A,N,3.2,I,SPOT,{}", [0, 1], [2, 3]),
        (
            COIL + "SIZE 1,{}",
            ["0.001,9.999", "9.999,0.001"],
            ["0,1", "1,0", "10,1", "1,10", "-1,1", "1,-1", "11,1", "1,11"],
        ),
        (COIL + "SIZE {},3.2,3.2", [1], [-1, 0, 2]),
        (COIL + SIZES + ";SIZE {},3.2,3.2", [1, 6], [7]),
        (COIL + "MEAS {}", ["TAIL,1000"], ["MIDDLE,1000", "TAIL,900"]),
        (COIL + "CHEC {},1", ["samples"], ["equipment"]),
        (COIL + "{}FIN", [""], ["MEAS;"]),
        ("SAT:CLAS {},1,1,1", [1, 6], [0, 7, -1]),
        (
            "SAT:CLAS 1,{}",
            ["0.001,0,0.001", "99.9,9.99,99.9"],
            ["0,1,1", "-1,1,1", "1,1,0", "99.901,1,1", "1,9.991,1", "1,-0.001,1"],
        ),
        ("SAT:STAR F,1000,0,{}", [0.001], [0]),
        ("INST:STAR A,{}", ["K,3,1"], ["NP,3,1", "K,0,1", "K,3,0"]),
        ("SURV:STAR F,1000,{},2", ["1,5", "40,7200"], ["0,5", "-1,5", "41,5", "1,4", "1,7201"]),
        ("SURV:STAR F,1000,3,5,2;{}", ["MEAS 1", "MEAS 3"], ["MEAS 0", "MEAS 4", "MEAS -1", "FIN"]),
        ("STAB:STAR A,{}", ["N,3.2,1", "B,0.5"], ["NP,3.2", "B,0.5,1", "N,3.2;:JOB:CANC"]),
        ("JJG:STAR {}", ["1,A,B,C,D"], ["0,A", "2,A", "1,A,A", '1,A," "']),
        (JJG + "COUP {},1,3.2,1100", [1, 2], [0, 3]),
        (JJG + "CONC {}", [1, 2], [0, 3]),
        (
            JJG + "MEAS {}",
            ["run3,500", "centre"],
            ["run4,400", "centre,800", "centre,1100", "run1,200"],
        ),
        (
            JJG + "{}",
            ["MEAS centre;SWIT"],
            ["SWIT", "MEAS centre;CONC 1", "MEAS centre;SWIT;SWIT", "CHEC state,1"],
        ),
        (
            "LOG:STAR {}",
            ["1,K", "3600,K,S", "1,K,OFF,5,5.001", "1,K,OFF,OFF,5"],
            ["0,K", "3601,K", "1,NP", "1,K,OFF,5,5", "1,K,OFF,6,5"],
        ),
        ("{};:LOG:STAR 1,K", ["SPOT:STAR K,1000"], ["LOG:STAR 1,K", CAL[:-1]]),
        (
            CLOCK + ";:{}",
            ["CAL:UNL 143"],
            ["CAL:UNL 142", "CAL:UNL 144", "LOG:STAR 1,K;:CAL:UNL 143"],
        ),
        (
            CAL + "{}",
            ["ZERO 2,16", "RJUN 1,K"],
            [
                "ZERO 1,8",
                "RJUN 1,B",
                "RJUN 1,NP",
                "SPAN 1,16,50000",
                "SAVE 50",
                ":SYST:SETT junction,FIX;:CAL:RJUN 1,K",
            ],
        ),
    ],
)
def test_the_edges_of_what_a_job_accepts(user, command, good, bad):
    for value in good + bad:
        if value in good:
            user.usb.write(command.format(value))
        else:
            with pytest.raises(CommandError) as refusal:
                user.usb.write(command.format(value))
            assert refusal.value.code in (-221, -222), value
        user.sim.power_off()
        for path in user.sim.folder.glob("progress-*"):
            path.unlink()
        user.power_on()


def test_a_point_says_how_it_was_taken(user):
    user.bench.ambient_c, user.sim.noise_nv = 31, 600
    user.usb.write(CLOCK + ";:SYST:SETT zone_mc,600;SETT known_u_mc,900")
    user.sim.run(60)
    point = point_of(user, "SPOT:STAR K,1000")
    (mean,) = point["channels"]
    assert (point["date"], point["calibration"], point["board_mc"], point["cycles"]) == (
        "2026-12-20",
        1,
        31_000,
        0,
    )
    assert (mean["cj_mc"], mean["away_mc"], mean["zero_away_mc"]) == (31_000, 6000, 6000)
    assert mean["count"] == pytest.approx(7.2 * point["averaged_s"], rel=0.06)
    assert mean["spread_nv"] == pytest.approx(600, rel=0.2)
    assert point["budget"]["known_point"] == pytest.approx(0.45 * K_NV_PER_C, rel=0.001)
    assert point["budget"]["furnace"] == pytest.approx(0.6 * K_NV_PER_C / sqrt(3), rel=0.001)
    assert point["u_nv"] == pytest.approx(2 * hypot(*point["budget"].values()), abs=3)


@pytest.mark.parametrize(
    ("command", "least_s"),
    [("SPOT:STAR K,1000", 10), ("SPOT:STAR K,1000,GB,1", 30), ("INST:STAR A,K,3,1", 30)],
)
def test_a_level_furnace_gives_its_point_as_soon_as_it_may(user, command, least_s):
    user.sim.run(99)
    began_s = user.sim.now_s
    assert point_of(user, command)["averaged_s"] == least_s
    assert least_s < user.sim.now_s - began_s < least_s + 6


@pytest.mark.parametrize(
    ("command", "lag_s", "fastest"),
    [
        ("SPOT:STAR K,1000", 120, 0.1),
        ("SPOT:STAR K,1000", 600, 0.05),
        ("SPOT:STAR K,1000,GB,1", 120, 0.2),
        ("INST:STAR A,K,3,1", 120, 0.25),
        ("INST:STAR A,K,3,1", 5, 2),
        ("SAT:STAR F,1000,2", 5, 2),
        ("SURV:STAR F,1000,1,5,2;MEAS 1", 5, 0.1),
        ("JJG:STAR 1,A;MEAS centre", 600, 0.2),
    ],
)
@pytest.mark.parametrize("share", [0.95, -1.05])
def test_the_fastest_change_that_each_job_allows(user, command, lag_s, fastest, share):
    user.usb.save_setting("lag_s", lag_s)
    user.bench.furnace.drift_c_per_min = rate = share * fastest
    reason = reason_after(user, command, 120)
    if share > 0:
        assert reason.startswith(("Saved", "Steady")) or user.usb.job_state()[1] == "READY"
    else:
        assert float(reason.removeprefix("Moving ").split("C")[0]) == pytest.approx(rate, abs=0.006)


def test_a_drift_goes_into_u_and_into_the_u_of_a_change(user):
    user.bench.furnace.drift_c_per_min = 0.15
    point = point_of(user, "SPOT:STAR K,1000,GB,1")
    assert point["budget"]["movement"] == pytest.approx(0.3 * K_NV_PER_C / sqrt(3), rel=0.12)
    assert point["u_change_nv"] == pytest.approx(2 * point["budget"]["movement"], rel=0.03)
    assert point["furnace_mc"] == pytest.approx(1_000_050, abs=10)


@pytest.mark.parametrize(
    ("kind", "rate", "is_taken"), [("K", 0.165, True), ("K", -0.185, False), ("B", 3, True)]
)
def test_a_junction_may_move_by_what_costs_0_3_degrees(user, kind, rate, is_taken):
    user.probe.kind, user.bench.ambient_drift_c_per_min = kind, rate
    user.bench.ambient_c = 19.5 if kind == "B" else 25
    user.probe.held_uv = its90.get(kind).emf(1000) * 1000 - its90.get(kind).emf(25) * 1000
    reason = reason_after(user, f"SPOT:STAR {kind},1000", 90)
    assert reason == ("Saved" if is_taken else "Junction moving")
    if is_taken and kind == "K":
        (point,) = user.records()[0]["data"]["points"]
        moved_nv = (rate - 0.03) * 2 * 40_500
        assert point["budget"]["junction_movement"] == pytest.approx(moved_nv / sqrt(3), rel=0.02)
        assert point["channels"][0]["cj_mc"] == point["board_mc"] == pytest.approx(25_070, abs=20)


@pytest.mark.parametrize(
    ("upset", "command", "reason"),
    [
        ({"reversed": True}, "SPOT:STAR K,1000,GB,1", "2: Check polarity"),
        ({"open": True}, "SPOT:STAR K,1000,GB,1", "2: Open probe"),
        ({"open": True}, "SPOT:STAR K,1000", "Saved"),
        ({"offset_c": 9.9}, "SPOT:STAR K,1000,GB,1", "Saved"),
        ({"offset_c": -10.1}, "SPOT:STAR K,1000,GB,1", "Furnace -10.1"),
        ({"offset_c": 4.99}, "JJG:STAR 1,A;MEAS centre", "Settling"),
        ({"offset_c": 5.1}, "JJG:STAR 1,A;MEAS centre", "Furnace +5.1"),
        ({"offset_c": -150}, "SPOT:STAR K,1000,GB,1", "Furnace -150"),
        ({"offset_c": 400}, "INST:STAR A,K,3,1", "Outside certificate"),
        ({"held_uv": 30_000}, "INST:STAR A,K,3,1", "Over range"),
        ({"held_uv": -3000}, "INST:STAR A,K,3,1", "Under range"),
        ({}, "INST:STAR A,T,3,1", "Over range"),
    ],
)
def test_what_the_reference_s_channel_holds_back(user, upset, command, reason):
    for name, value in upset.items():
        setattr(user.reference, name, value)
    assert reason_after(user, command, 54).startswith(reason)


@pytest.mark.parametrize(
    ("t_c", "held_uv", "is_reversed"),
    [
        (1000, -20_500, True),
        (1000, -19_500, False),
        (1000, -59_500, True),
        (1000, -61_000, False),
        (33, -330, True),
        (32, -290, False),
    ],
)
def test_polarity_is_doubted_within_half_of_the_mirror_image(user, t_c, held_uv, is_reversed):
    user.probe.held_uv = held_uv
    assert (reason_after(user, f"SPOT:STAR K,{t_c}", 12) == "Check polarity") == is_reversed


@pytest.mark.parametrize(("noise_nv", "reason"), [(9000, "Saved"), (40_000, "Reading is noisy")])
def test_scatter_of_over_0_3_degrees_is_refused(user, noise_nv, reason):
    user.sim.set_noise_band(10_000)
    user.sim.meter.sampler._screenings[0].admit = lambda reading: reading
    user.sim.noise_nv = noise_nv
    assert reason_after(user, "SPOT:STAR K,1000", 400) == reason


def test_a_fault_or_another_junction_sensor_starts_the_wait_again(user):
    assert reason_after(user, "SPOT:STAR K,1000,GB,1", 25) == "Settling"
    user.bench.faults.add("junction_sensor_unplugged")
    assert reason_after(user, "*WAI", 25) == "Settling"
    user.reference.open = True
    user.sim.run(1)
    user.reference.open = False
    assert reason_after(user, "*WAI", 28) == "Settling"
    point = point_of(user, "*WAI")
    # With the fallback sensor, nothing is taken to cancel in a change.
    terms = [point["budget"][name] for name in ("gain", "offset", "noise", "cold_junction")]
    assert point["u_change_nv"] == pytest.approx(2 * hypot(*terms), abs=3)


def test_the_u_of_a_change_grows_as_the_board_warms(user):
    user.probe.kind = "N"
    user.usb.write(COIL[:-1])
    found = []
    for user.bench.ambient_c in (25, 34):
        user.sim.run(1)
        user.do("COIL:MEAS HEAD,1000")
        found.append(unseal((user.sim.folder / "progress-coil.txt").read_bytes()))
    # The gain's 34 ppm a °C, over 1 °C and over 10; the junction; and the offset.
    expected_uv = [
        2 * hypot(35.5e3 * 34e-6 * c, 27 * hypot(0.004 * c, 0.033), 0.1 * c) / sqrt(3)
        for c in (1, 10)
    ]
    assert [each["points"][0]["u_change_nv"] / 1000 for each in found] == pytest.approx(
        expected_uv, rel=0.03
    )
    assert [(each["retakes"], len(each["points"])) for each in found] == [(0, 1), (1, 1)]


def test_a_coil_s_sizes_can_be_taken_again_and_a_point_added(user):
    user.usb.write(COIL + SIZES + ";SIZE 2,3.11,3.12")
    add_test_point(user.sim.meter.context.job, 1_200_000)
    user.usb.write("COIL:FIN")
    (record,) = user.records()
    assert record["data"]["size_um"] == [[3200, 3200], [3110, 3120]] + [[3200, 3200]] * 4
    assert (record["data"]["test_points_mc"], record["result"]["u_nv"]) == ([1_200_000], None)


def test_a_full_memory_keeps_a_coil_s_progress(user):
    user.probe.kind = "N"
    user.usb.write("COIL:STAR N-1,N,0.5,I")
    take_points(user, {})
    user.sim.free_bytes = 0
    user.usb.write("COIL:FIN")
    assert (user.outcome()["number"], user.usb.query("COIL:NEXT?")) == (None, "NONE")
    user.sim.free_bytes = 100_000
    user.usb.write("COIL:FIN")
    (record,) = user.records()
    assert record["result"]["u_nv"] == max(each["u_nv"] for each in record["data"]["points"])
    assert "progress-coil.txt" not in user.stored()


@pytest.mark.parametrize(("set_point_c", "u_c"), [(1000, 7.5), (200, 2.5)])
def test_an_uncertified_probe_brings_its_class_into_u(user, set_point_c, u_c):
    user.wire("K", set_point_c)
    assert reason_after(user, f"SAT:STAR F,{set_point_c},0,50", 55) == "Steady"
    with pytest.raises(CommandError, match="set point"):
        user.usb.write(f"SAT:CONT {set_point_c - 30.001}")
    point = point_of(user, f"SAT:CONT {set_point_c + 30}")
    slope_nv = its90.TypeK.seebeck(set_point_c) * 1e6
    assert point["budget"]["known_point"] == pytest.approx(u_c / 2 * slope_nv, rel=2e-4)
    assert user.records()[0]["data"]["limits"] == [50_000, 0, 50_000]


def test_a_furnace_check_holds_its_reading_and_can_go_back(user):
    assert reason_after(user, "SAT:STAR F,1000,2,0,2", 55) == "Steady"
    for is_cancelled in (True, False):
        user.sim.meter.context.job.hold()
        user.bench.furnace.hold(1002 if is_cancelled else 1004)
        if is_cancelled:
            assert reason_after(user, "JOB:CANC", 55) == "Steady"
    user.sim.run(55)
    user.usb.write("SAT:CONT 1000")
    assert user.outcome()["result"]["test_mc"] == pytest.approx(1_002_000, abs=3)
    user.usb.write("SAT:STAR F,1000,2;:JOB:CANC")
    assert user.usb.job_state()[0] == "NONE"


@pytest.mark.parametrize(
    ("job", "swing_c"), [("SAT:STAR F,1000,2,0,2", 0), ("SURV:STAR F,1000,1,5,2,0,2;MEAS 1", 1)]
)
def test_a_swing_that_the_controller_or_the_probe_may_miss_is_in_u(user, job, swing_c):
    """A lag of 60 s leaves 1 °C of a cycle of 1.6 °C and 300 s."""
    user.usb.save_setting("lag_s", 60)
    user.bench.furnace.cycle_c, user.probe.lag_s = hypot(1, 1.2566), 60
    user.sim.run(900)
    user.usb.write(job)
    user.sim.run(340)
    point = point_of(user, "SURV:FIN" if swing_c else "SAT:CONT 1000")
    assert (point["cycles"], point["averaged_s"]) == (1, pytest.approx(300, abs=2))
    assert point["budget"]["unseen_swing"] == pytest.approx(
        (1.606 - swing_c) / 2 * K_NV_PER_C, rel=0.05
    )


@pytest.mark.parametrize(
    ("furnace_c", "flags"),
    [
        (899.9, []),
        (900.1, ["over_service_limit"]),
        (999.9, ["over_service_limit"]),
        (1000.1, ["over_short_term_limit"]),
    ],
)
def test_thin_wire_is_flagged_above_its_service_limits(user, furnace_c, flags):
    user.wire("N", furnace_c)
    user.do(CLOCK + ";:INST:STAR A,N,3,1,0.8")
    assert user.outcome()["flags"] == flags


@pytest.mark.parametrize("sign", [1, -1])
def test_a_survey_counts_an_overshoot_and_not_the_probe_s_approach(user, sign):
    user.probe.lag_s = 5
    user.probe.insert(1000 - sign * 50)
    user.bench.furnace.hold(1000 + sign * 7)
    user.sim.run(1)
    user.usb.write("SURV:STAR F,1000,2,100,2,0,2;MEAS 2")
    user.sim.run(45)
    user.bench.furnace.hold(1000 + sign)
    user.usb.wait_for_job(300)
    user.usb.write("SURV:FIN")
    first, second = user.records()[0]["data"]["positions"]
    expected_mc = [
        *sorted((1_000_000 + sign * 1000, 1_000_000 + sign * 7000)),
        1_000_000 + sign * 1000,
    ]
    assert (first, second) == (None, pytest.approx(expected_mc, abs=20))


def test_a_survey_dwells_for_its_time_and_weighs_its_mean_by_time(user):
    user.sim.run(60)
    user.usb.write("SURV:STAR F,1000,2,110,2,0,2;MEAS 1")
    while user.usb.job_state()[1] != "DWELLING":
        user.sim.run(0.125)
    assert reason_after(user, "*WAI", 45.5) == "55 s to go"
    user.bench.furnace.hold(1002)
    assert reason_after(user, "*WAI", 54) == "1 s to go"
    assert reason_after(user, "*WAI", 1) == ""
    assert (
        user.sim.meter.context.job.missing() == [2]
        and not user.sim.meter.context.job.would_lose_work()
    )
    user.usb.write("SURV:MEAS 2")
    user.sim.run(20)
    assert user.sim.meter.context.job.would_lose_work()
    with pytest.raises(CommandError, match="Finish a position"):
        user.usb.write("SURV:FIN")
    user.bench.faults.add("junction_sensor_unplugged")
    assert reason_after(user, "*WAI", 2) == "Not taken: Cold junction fault"
    user.usb.write("SURV:FIN")
    assert user.records()[0]["data"]["positions"][0] == pytest.approx(
        [1_000_000, 1_002_000, 1_000_990], abs=15
    )


def test_a_stability_test_keeps_time_and_takes_a_drift_but_not_a_cold_furnace(user):
    user.wire("N", 890)
    assert reason_after(user, "STAB:STAR A,N,0.5", 150) == "Next in 58 min"
    for furnace_c, reason in ((890, "Next"), (980, "Next"), (780, "EMF is -110"), (890, "Next")):
        user.bench.furnace.hold(furnace_c)
        user.sim.jump(3600 - 55)
        assert reason_after(user, "*WAI", 55).startswith(reason)
    user.sim.jump(295 * 3600)
    assert reason_after(user, "*WAI", 1) == "Settling"
    user.sim.jump(3600)
    assert reason_after(user, "*WAI", 1) == "Saved"
    (record,) = user.records()
    assert [each is None for each in record["data"]["hourly_nv"]] == [False] * 3 + [True, False]
    assert (record["result"]["verdict"], record["flags"]) == ("FAIL", ["clock_not_set"])
    assert record["result"]["u_nv"] == pytest.approx(
        sqrt(2) * record["data"]["points"][0]["u_change_nv"], rel=0.001
    )


def test_an_outage_before_e0_does_no_harm_and_later_ones_add_up(user):
    user.wire("B", 1500)
    user.usb.write(CLOCK + ";:STAB:STAR A,B,0.5")
    user.restart()
    assert user.usb.status()["notices"] == []
    reason_after(user, CLOCK, 90)
    for time, doubts in (("15:10", []), ("18:20", []), ("19:30", ["outage"])):
        user.restart()
        assert "Set the clock" in user.usb.status()["notices"][0]
        assert user.usb.query_json("STAB:PROG?")["doubts"] == ["outage"]
        reason_after(user, 'SYST:CLOC "2026-12-19T10:00:00"', 2)
        assert user.usb.query_json("STAB:PROG?")["doubts"] == ["outage"]
        reason_after(user, f'SYST:CLOC "2026-12-20T{time}:00"', 2)
        assert user.usb.query_json("STAB:PROG?")["doubts"] == doubts
    user.usb.write("STAB:FIN")
    data = user.records()[0]["data"]
    assert (data["interruptions"], data["outage_h"], data["hourly_nv"][1:]) == (4, 9, [None] * 9)


def visit(user, stage, offsets_uv):
    """Turn the selector as asked. `offsets_uv` has one for each visit that follows a switch."""
    order = []
    _, phase, note = user.do(f"JJG:MEAS {stage}")
    while phase == "SWITCH":
        order.append(int(note.split()[-1]))
        user.probe.offset_uv = offsets_uv[len(order) - 1]
        _, phase, note = user.do("JJG:SWIT")
    return order, note


def test_jjg_143_reads_there_and_back_and_keeps_each_couple_apart(user):
    user.usb.write(JJG + "COUP 2,1,3.2,1150;CHEC rebundled,1")
    assert visit(user, "centre", (9, 9, 9, 9, 9))[1] == "Saved as record 1"
    assert visit(user, "centre", (10, 50, 14, 50, 10)) == ([1, 2, 1, 2, 1], "Saved as record 2")
    assert not user.sim.meter.context.job.would_lose_work()
    user.usb.write("JJG:CONC 2")
    _, stage, outcome = user.records()
    nominal_nv = its90.TypeK.emf(1000) * 1e6
    assert stage["result"]["emfs_nv"] == pytest.approx(
        [nominal_nv + 12_000, nominal_nv + 50_000], abs=20
    )
    first, second = stage["data"]["points"]
    assert stage["subject"] == "K-1"
    # Of a change: 1 °C of the gain's and the offsets' drift, and a third of the junction's 0.1 °C.
    assert second["u_change_nv"] == pytest.approx(1000, abs=100)
    # The standard error of 10, 14, 14 and 10.
    assert first["budget"]["movement"] == pytest.approx(2000 / sqrt(3), abs=5)
    assert first["u_change_nv"] == pytest.approx(
        hypot(second["u_change_nv"], 4000 / sqrt(3)), abs=40
    )
    assert first["u_nv"] == pytest.approx(2 * hypot(*first["budget"].values()), abs=3)
    data = outcome["data"]
    assert (data["couple"], data["length_mm"], data["checklist"]) == (
        "K-2",
        1150,
        {"rebundled": True},
    )
    assert [point["emf_nv"] for point in data["points"]] == [second["emf_nv"]]


def test_jjg_143_refuses_a_couple_that_is_still_warming(user):
    """Its visits span 80 s, so 0.2 °C a minute is 10 µV."""
    user.usb.write(JJG[:-1])
    assert visit(user, "centre", (0, 0, 0, 0, 9))[1].startswith("Saved")
    assert visit(user, "centre", (0, 0, 0, 0, -26))[1].startswith("Refused: the furnace moved 0.3")


@pytest.mark.parametrize(
    ("step_c", "words"), [(0.79, "Saved"), (-0.81, "Refused: the furnace moved 0.81")]
)
def test_jjg_143_allows_0_8_degrees_over_a_point(user, step_c, words):
    user.do(JJG + "MEAS centre;SWIT")
    user.do("JJG:SWIT")
    user.bench.furnace.hold(1000 + step_c)
    _, phase, note = user.do("JJG:SWIT")
    user.bench.furnace.hold(1000)
    while phase == "SWITCH":
        assert user.sim.meter.context.job.would_lose_work()
        _, phase, note = user.do("JJG:SWIT")
    assert note.startswith(words)


def test_jjg_143_counts_a_drift_across_its_visits(user):
    user.bench.furnace.drift_c_per_min = 0.15
    point = point_of(user, "JJG:STAR 1,A;MEAS centre")
    assert point["budget"]["movement"] == pytest.approx(0.3 * K_NV_PER_C / sqrt(3), rel=0.008)


@pytest.mark.parametrize(
    ("ambient_c", "is_noted"), [(16.999, True), (17, False), (23, False), (23.001, True)]
)
def test_jjg_143_notes_the_room(user, ambient_c, is_noted):
    user.bench.ambient_c = ambient_c
    user.sim.run(1)
    user.do("JJG:STAR 1,A;MEAS centre")
    assert ("room_temperature" in user.records()[0]["flags"]) == is_noted


@pytest.mark.parametrize(("later", "doubts"), [("11:59", ["anneal_too_short"]), ("12:01", [])])
def test_an_anneal_is_timed_by_the_clock_across_a_switch_off(user, later, doubts):
    user.usb.write(CLOCK + ";:JJG:STAR 1,A")
    read_stage(user, "before_anneal", 1000, (0,))
    user.restart()
    user.usb.write(f'SYST:CLOC "2026-12-20T{later}:00"')
    read_stage(user, "after_anneal", 1000, (0,))
    user.usb.write("JJG:CONC 1")
    assert user.outcome()["result"]["doubts"] == doubts
    assert user.records()[-1]["data"]["date"] == "2026-12-20"


@pytest.mark.parametrize(
    ("t_c", "alarm"), [(1000, ""), (1000.6, "HIGH"), (999.4, "LOW"), (1000.4, ""), (999.6, "")]
)
def test_a_log_s_alarms_watch_channel_1(user, t_c, alarm):
    user.reference.offset_c = 50
    user.usb.write("LOG:STAR 1,K,S,999.5,1000.5")
    user.sim.run(5)
    user.bench.furnace.hold(t_c)
    user.sim.run(5)
    state = user.usb.query_json("LOG:STAT?")
    assert state["alarm"] == alarm
    expected_mc = [min(t_c, 1000) * 1000, max(t_c, 1000) * 1000, (t_c + 1000) * 500]
    assert state["extremes_mc"][0] == pytest.approx(expected_mc, abs=40)


def parts(user):
    found = [
        data.partition(b"\n")
        for name, data in sorted(user.stored().items())
        if name.startswith("log-")
    ]
    return [(unseal(head)["after_gap"], len(rows) // 7) for head, _, rows in found]


def test_a_log_fills_a_short_stall_and_begins_a_part_after_a_long_one(user):
    user.usb.write("LOG:STAR 2,K")
    for stall_s in (120, 124, 0):
        user.sim.run(20)
        user.sim.jump(stall_s)
    user.usb.write(CLOCK)
    user.sim.run(200)
    assert user.sim.meter.context.background.trend == [pytest.approx(1_000_000, abs=2)] * 96
    user.usb.write("LOG:STOP")
    assert parts(user) == [(False, 79), (True, 11), (False, 100)]


def test_a_power_cut_costs_a_log_at_most_8_s_and_it_goes_on(user):
    user.usb.write("LOG:STAR 1,K")
    lost = []
    for seconds in range(20, 30):
        user.sim.run(seconds)
        rows = user.usb.query_json("LOG:STAT?")["rows"]
        lost.append(rows - parts(user)[-1][1])
        user.power_on()
    assert min(lost) == 0 and 6 <= max(lost) <= 8
    assert [after_gap for after_gap, _ in parts(user)] == [False] + [True] * 9
    user.power_on()
    (user.sim.folder / "counters.txt").unlink()
    user.usb.write("LOG:STOP;STAR 1,K")
    assert user.usb.query_json("LOG:STAT?")["number"] == 2


def step(user, command, held_uv):
    user.probe.held_uv = held_uv
    user.sim.run(1)
    return user.do("CAL:" + command)[2]


def test_a_calibration_finds_the_offset_the_gain_and_the_junction(user):
    """The converter is 12 µV and 0.2 % high, the source 100 µV, and the sensor 1 °C."""

    def converted(emf_uv):
        return 12 + 1.002 * emf_uv

    user.usb.write(CAL[:-1])
    assert step(user, "ZERO 1", converted(0)) == "As found +12.00uV, as left +0.00uV"
    step(user, "SPAN 1,16,50000", converted(50_100))
    assert "+100.40" in step(user, "SOUR 1,16,100", converted(200))
    assert step(user, "RJUN 1,K", converted(-its90.TypeK.emf(24) * 1000)).startswith(
        "As found +1.00"
    )
    for terms in ("0", "2001", "50,0", "50,37", ""):
        with pytest.raises(CommandError):
            user.usb.write("CAL:SAVE " + terms)
    user.usb.write("CAL:SAVE 2000,36")
    entries = user.usb.query_json("CAL:DATA?")
    names = ("zero_nv", "gain_ppm", "span_found", "span_left", "source_ppm", "due")
    assert [entries["1/16"][name] for name in names] == [
        12_000,
        -1992,
        111_800,
        pytest.approx(0, abs=30),
        2000,
        "2029-12-20",
    ]
    assert entries["TMP117"]["offset_mc"] == pytest.approx(-1000, abs=2)
    user.usb.write("CAL:UNL 143")
    assert step(user, "RJUN 1,K", converted(-its90.TypeK.emf(23.5) * 1000)).startswith(
        "As found +0.50"
    )
    step(user, "ZERO 1", 15)
    user.usb.write("CAL:SAVE 1,1")
    entry = user.usb.query_json("CAL:DATA?")["1/16"]
    assert (entry["zero_nv"], entry["gain_ppm"], entry["zero_due"]) == (15_000, -1992, "2027-01-20")


@pytest.mark.parametrize(
    ("command", "good_uv", "bad_uv"),
    [
        ("ZERO 1", -60, -60.001),
        ("SPAN 1,16,30000", 29_762, 29_761),
        ("SPAN 1,16,100000", 100_806, 100_807),
        ("SOUR 1,16,-100", 400, 400.001),
        ("RJUN 1,K", -880, -878),
    ],
)
def test_a_correction_may_be_three_times_the_datasheet_s_worst(user, command, good_uv, bad_uv):
    user.usb.write(CAL[:-1])
    step(user, "ZERO 1", 0)
    assert "implausible" in step(user, command, bad_uv)
    assert not step(user, command, good_uv).startswith("Refused")
    for beyond in ("SPAN 1,16,29999.999", "SPAN 1,16,100000.001", "SOUR 1,16,100.001"):
        with pytest.raises(CommandError, match="apply"):
            user.usb.write("CAL:" + beyond)


@pytest.mark.parametrize(
    ("noise_nv", "moved_uv", "words"),
    [(1000, 0, "As found"), (2500, 0, "not steady"), (0, 0.8, "As found"), (0, -0.9, "drifting")],
)
def test_a_calibration_step_needs_a_steady_input(user, noise_nv, moved_uv, words):
    user.probe.held_uv, user.sim.noise_nv = 0, noise_nv
    user.sim.meter.sampler._screenings[0].admit = lambda reading: reading
    user.sim.run(1)
    user.usb.write(CAL + "ZERO 1")
    while user.usb.job_state()[2] == "Reading as found":
        user.sim.run(0.125)
    user.probe.held_uv = moved_uv
    assert words in user.usb.wait_for_job()[2]


def test_jjg_143_counts_a_reference_that_drifts_by_itself(user):
    class Warming(type(user.reference)):
        def emf_uv(self, furnace_c, terminals_c):
            return super().emf_uv(furnace_c + 0.15 * user.sim.now_s / 60, terminals_c)

    user.bench.probes[1] = Warming("S")
    point = point_of(user, "JJG:STAR 1,A;MEAS centre")
    emfs_nv = [visit[0] for visit in point["visits_nv"]]
    expected_nv = hypot(0.3 * K_NV_PER_C / sqrt(3), stdev(emfs_nv) / 2)
    assert point["budget"]["movement"] == pytest.approx(expected_nv, rel=0.02)


@pytest.mark.parametrize("command", ["SAT:STAR F,1000,2", "SURV:STAR F,1000,1,5,2"])
def test_what_a_furnace_job_assumes_when_nothing_is_said(user, command):
    user.usb.write(command)
    state = user.sim.meter.context.job.state
    assert (state["probe"], state["diameter_um"], state["correction_mc"]) == (None, 0, 0)
    with pytest.raises(CommandError, match="a limit is above 0"):
        user.usb.write("JOB:DISC;:" + command[:-1] + "0")


def surveyed(user, plan="1000,1,60,2,0,2"):
    user.usb.write(f"SURV:STAR F,{plan};MEAS 1")
    user.usb.wait_for_job(900)
    user.usb.write("SURV:FIN")
    return user.outcome()


@pytest.mark.parametrize(
    ("lag_s", "amplitude_c", "period_s"), [(10, 12, 7), (10, 25, 5), (30, 12, 30)]
)
def test_a_quick_swing_that_a_probe_barely_shows_is_no_pass(user, lag_s, amplitude_c, period_s):
    user.usb.save_setting("lag_s", lag_s)
    user.probe.lag_s = lag_s
    user.bench.furnace.cycle_c, user.bench.furnace.cycle_s = amplitude_c, period_s
    user.sim.run(150)
    assert surveyed(user)["result"]["doubts"] == ["uncertainty_too_large"]


def test_a_lag_that_nobody_stated_adds_at_most_5_degrees_and_says_so(user):
    user.bench.furnace.cycle_c, user.bench.furnace.cycle_s = 2, 60
    assert surveyed(user)["flags"] == ["clock_not_set", "swing_capped"]
    (point,) = user.records()[0]["data"]["points"]
    assert point["budget"]["unseen_swing"] == pytest.approx(2.5 * K_NV_PER_C, rel=2e-4)


def test_a_survey_near_the_junction_could_be_a_short(user):
    user.probe.held_uv = 0
    assert surveyed(user, "30,1,5,6")["result"]["doubts"] == ["near_junction"]


def test_a_survey_counts_the_positions_that_were_started_again(user):
    user.usb.write("SURV:STAR F,1000,2,5,2,0,2;MEAS 1;MEAS 2;MEAS 2")
    user.do("SURV:MEAS 1")
    user.usb.write("SURV:FIN")
    assert user.records()[0]["data"]["retakes"] == 2


@pytest.mark.parametrize(("step_c", "is_taken"), [(0.99, True), (-1.01, False), (2000, False)])
def test_a_furnace_check_does_not_use_a_point_from_before_a_step(user, step_c, is_taken):
    assert reason_after(user, "SAT:STAR F,1000,2,0,2", 53) == "Steady"
    user.bench.furnace.hold(1000 + step_c)
    user.sim.run(0.75)
    with nullcontext() if is_taken else pytest.raises(CommandError, match="just moved"):
        user.usb.write("SAT:CONT 1000")
    assert len(user.records()) == is_taken


def test_hours_in_which_the_furnace_was_seen_cold_are_lost(user):
    user.wire("N", 890)
    reason_after(user, "STAB:STAR A,N,0.5,1", 50)
    found = []
    for furnace_c, hours in (
        (890, 1),
        (25, 1),
        (890, 4),
        (890, 7),
        (25, 1),
        (890, 4),
        (25, 1),
        (890, 1),
    ):
        user.bench.furnace.hold(furnace_c)
        user.sim.jump(hours * 3600 - 50)
        user.sim.run(50)
        found.append(user.usb.query_json("STAB:PROG?")["doubts"])
    assert found == [[]] * 7 + [["outage"]]


def test_an_outage_is_as_long_as_the_corrected_clock_says(user):
    user.wire("B", 1500)
    reason_after(user, CLOCK + ";:STAB:STAR A,B,0.5", 90)
    user.restart()
    for time, doubts in (("20T11", []), ("21T16", ["outage"])):
        reason_after(user, f'SYST:CLOC "2026-12-{time}:30:00"', 2)
        assert user.usb.query_json("STAB:PROG?")["doubts"] == doubts


def test_setting_the_clock_forward_is_no_anneal(user):
    user.do(CLOCK + ";:JJG:STAR 1,A;MEAS before_anneal")
    user.do('SYST:CLOC "2026-12-20T18:00:00";:JJG:MEAS after_anneal')
    user.usb.write("JJG:CONC 1")
    assert user.outcome()["result"]["doubts"] == ["anneal_too_short"]


@pytest.mark.parametrize(("day", "kept"), [("18", 3), ("19", 2)])
def test_a_verification_is_dated_by_its_stages_and_drops_old_ones(user, day, kept):
    user.do(CLOCK + ";:JJG:STAR 1,A;MEAS centre")
    user.do(f'SYST:CLOC "2027-02-{day}T18:00:00";:JJG:MEAS moved_in')
    user.do('SYST:CLOC "2027-05-01T18:00:00";:JJG:MEAS supervisory')
    user.usb.write("JJG:CONC 1")
    data = user.records()[-1]["data"]
    assert (data["date"], len(data["points"])) == (f"2027-02-{day}", kept)


def test_a_full_memory_is_told_and_takes_no_point(user):
    def refuse(*_):
        raise RefusedError("memory.full")

    user.probe.kind = "N"
    user.usb.write(COIL + "MEAS HEAD,1000;:LOG:STAR 1,K")
    user.sim.run(5)
    storage = user.sim.meter.storage
    storage.write = storage.save = refuse
    user.usb.query("MEM:CAT?")
    assert user.usb.status()["notices"] == ["Memory full. The log's last rows may be lost."]
    assert user.usb.wait_for_job()[1:] == ("READY", "Not saved: Memory full")
    assert user.sim.meter.context.job.state["points"] == []


def test_each_retake_is_counted(user):
    user.probe.kind = "N"
    user.usb.write(COIL[:-1])
    for _ in range(4):
        user.do("COIL:MEAS HEAD,1000")
    user.usb.write("COIL:FIN")
    assert user.records()[0]["data"]["retakes"] == 3


def test_a_log_s_rows_can_be_read_back_in_their_places(user):
    user.usb.write("LOG:STAR 1,K")
    user.sim.run(20)
    body = user.stored()["log-0001-001.bin"].partition(b"\n")[2]
    rows = [packing.unpack_log_row(index, body[7 * index : 7 * index + 7]) for index in range(5)]
    emf_nv = (its90.TypeK.emf(1000) - its90.TypeK.emf(25)) * 1e6
    assert rows == [[("ok", pytest.approx(emf_nv, abs=16), 25_000, False)]] * 5


def test_calibrating_channel_1_takes_nothing_from_channel_2(user):
    user.probe.held_uv = 7
    user.usb.save_setting("channels", 2)
    user.usb.write(CAL[:-1])
    assert step(user, "ZERO 1", 7).startswith("As found +7.00")


@pytest.mark.parametrize(("noise_nv", "averaged_s"), [(200, 40), (1100, 60), (3000, 80)])
def test_a_noisier_front_end_is_averaged_for_longer(user, noise_nv, averaged_s):
    """A bin has 36 readings, and a crest must be ruled out to 0.7 °C."""
    user.sim.noise_nv = noise_nv
    user.sim.set_noise_band(3000)
    user.sim.meter.sampler._screenings[0].admit = lambda reading: reading
    user.sim.jump(10)
    user.usb.write("SPOT:STAR K,1000")
    user.sim.run(20)
    scatter = user.sim.meter.context.job.acquisition._scatters[0]
    assert scatter.bin_noise_nv() == pytest.approx(max(60, noise_nv / 6), rel=0.2)
    assert point_of(user, "*WAI")["averaged_s"] >= averaged_s


@pytest.mark.parametrize(("day", "doubts"), [("2026-12-31", []), ("2027-01-01", OVERDUE)])
@pytest.mark.parametrize(
    ("start", "wait_s", "finish"),
    [
        ("COIL:INSP A,K,1.0,II,IEC,SPOT,1,0,1000;MEAS", 60, "COIL:FIN"),
        ("SAT:STAR F,1000,2,0,2", 60, "SAT:CONT 1000"),
        ("SURV:STAR F,1000,1,10,6,0,2;MEAS 1", 90, "SURV:FIN"),
    ],
)
def test_a_point_from_before_the_clock_was_set_counts_as_new(
    quick, start, wait_s, finish, day, doubts
):
    quick.usb.load_certificate(1, s_certificate(due="2026-12-31"))
    quick.usb.load_certificate(2, probe_certificate("K", 0) | {"due": "2026-12-31"})
    quick.wire("K", 1000)
    quick.sim.run(1)
    quick.usb.write(start)
    quick.sim.run(wait_s)
    quick.usb.write(f'SYST:CLOC "{day}T10:00:00";:{finish}')
    assert quick.outcome()["result"]["doubts"] == doubts


@pytest.mark.parametrize(
    ("command", "held_uv", "allowed_uv"),
    # Half of the noise band; and for the junction, 0.06 °C of type K.
    [("SPAN 1,16,50000", 50_000, 1.5), ("RJUN 1,K", -1000, 2.45)],
)
@pytest.mark.parametrize(("share", "words"), [(0.95, "As found"), (1.05, "drifting")])
def test_how_far_a_step_s_input_may_drift(user, command, held_uv, allowed_uv, share, words):
    user.usb.write(CAL[:-1])
    step(user, "ZERO 1", 0)
    user.sim.meter.sampler._screenings[0].admit = lambda reading: reading
    user.probe.held_uv = held_uv
    user.usb.write("CAL:" + command)
    while user.usb.job_state()[2] == "Reading as found":
        user.sim.run(0.125)
    user.probe.held_uv += share * allowed_uv
    assert words in user.usb.wait_for_job()[2]


@pytest.mark.parametrize(("gains", "zero_s"), [((16,), 16 + 2), ((8, 16), 8 + 2)])
def test_a_zero_s_gains_share_its_16_s_and_a_junction_step_has_30(user, gains, zero_s):
    """The 16 readings as left take 2 s more."""
    ranges = user.sim.meter.board.front_end.ranges
    ranges.update(dict.fromkeys(gains, ranges[16]))
    user.usb.write(CAL[:-1])
    for command, held_uv, seconds in ("ZERO 1,16", 0, zero_s), ("RJUN 1,K", -1000, 30 + 2):
        began_s = user.sim.now_s + 1
        step(user, command, held_uv)
        assert user.sim.now_s - began_s == pytest.approx(seconds, abs=1)


@pytest.mark.parametrize(("source_ohm", "loop_ppm"), [(None, 330), (1000, 0), (400, 198)])
def test_a_source_s_resistance_is_in_the_span_s_error_unless_it_was_cancelled(
    user, source_ohm, loop_ppm
):
    """10 % of 165 nA in 1 kΩ is 330 ppm of 50 mV."""
    user.sim.meter.board.front_end.loop = SimpleNamespace(
        usual_short_mohm=0, doubt_ppm_nv=Ads1220Limits.loop.doubt_ppm_nv
    )
    user.sim.meter.context.calibration.loop_mohm = lambda entry, path_mohm: path_mohm
    user.usb.write(CAL[:-1])
    step(user, "ZERO 1", 0)
    user.probe.source_ohm = 1000
    step(user, "SPAN 1,16,50000", 50_000)
    if source_ohm:
        user.probe.source_ohm = source_ohm
        step(user, "SOUR 1,16,0", 0)
    user.usb.write("CAL:SAVE 50")
    assert user.usb.query_json("CAL:DATA?")["1/16"]["loop_ppm"] == loop_ppm


def test_a_front_end_that_measures_no_loop_has_no_such_error(user):
    user.usb.write(CAL[:-1])
    step(user, "ZERO 1", 0)
    step(user, "SPAN 1,16,50000", 50_000)
    user.usb.write("CAL:SAVE 50")
    assert user.usb.query_json("CAL:DATA?")["1/16"]["loop_ppm"] == 0


def test_an_installed_couple_beyond_its_type_s_range_gives_no_number(user):
    user.probe.held_uv = 60_000
    assert reason_after(user, "INST:STAR TC,K,3,1", 60) == "Over range"


@pytest.mark.parametrize("fault", ["open", "timeout"])
def test_the_wait_starts_again_when_a_fault_ends(user, fault):
    user.usb.write("SPOT:STAR K,1000")
    user.sim.meter.sampler.report(0, fault)
    assert user.usb.job_state()[2] != "Settling"
    user.sim.run(1)
    assert user.usb.job_state()[2] == "Settling"


@pytest.mark.parametrize(
    ("free_bytes", "is_started"), [(112 * 1024, True), (112 * 1024 - 1, False)]
)
def test_a_log_leaves_112_kb_free(user, free_bytes, is_started):
    user.sim.free_bytes = free_bytes
    with nullcontext() if is_started else pytest.raises(CommandError, match="full"):
        user.usb.write("LOG:STAR 1,K")
    assert bool(user.sim.meter.context.background) == is_started


def test_a_stability_test_of_release_0_1_0_is_dated_by_its_last_reading():
    state = {"points": [{"time": "2026-03-02T14:35:20"}], "interruptions": 0, "hourly_nv": [1] * 4}
    _date_an_old_test(state)
    assert dates.format_time(state["zero_s"]) == "2026-03-02T11:35:00"


def test_a_record_of_another_format_version_gives_no_certificate(user):
    for version in 0, 2:
        user.sim.write_file("data/records.txt", seal({"version": version, "job": "coil"}))
        with pytest.raises(RefusedError):
            roll.find(user.sim.meter.storage)


def test_a_survey_knows_its_missing_positions(user):
    user.usb.write("SURV:STAR F,1000,4,5,2")
    user.do("SURV:MEAS 2")
    assert user.sim.meter.context.job.missing() == [1, 3, 4]


def test_a_running_log_s_file_cannot_be_erased(user):
    user.usb.write("LOG:STAR 1,K")
    user.sim.run(5)
    with pytest.raises(CommandError, match="log is running"):
        user.usb.write('MEM:ERAS "log-0001-001.bin",0,0')


@pytest.mark.parametrize(("day", "doubts"), [("2026-12-31", []), ("2027-01-01", OVERDUE)])
def test_a_stage_from_before_the_clock_was_set_counts_as_new(quick, day, doubts):
    quick.usb.load_certificate(1, s_certificate(due="2026-12-31"))
    quick.usb.write("JJG:STAR 1,K-1")
    read_stage(quick, "run1", 1000, (0,))
    quick.usb.write(f'SYST:CLOC "{day}T10:00:00";:JJG:CONC 1')
    assert quick.outcome()["result"]["doubts"] == doubts
