"""The scanner's survey of all positions at once, and the host's check of its record."""

import json

import pytest

from tccheck import CommandError
from tccheck.client import files
from tccheck.reports.words import phrases
from tccheck.survey import board_rounds
from tcmath import survey_rounds, survey_verdict
from tcmath.sealed import seal, unseal
from tests.helpers.catalogue import LANGUAGES
from tests.helpers.micropython import ROOT
from tests.helpers.surveying import CLOCK, certificate, finish, run, set_up, skip, until

ROUNDS = "survey-0001.bin"


@pytest.fixture
def user(quick_scanner):
    quick_scanner.sim.noise_nv = 300
    quick_scanner.usb.write(CLOCK)
    return quick_scanner


@pytest.fixture
def soaking(user):
    set_up(user)
    run(user)
    until(user, "SOAKING")
    return user


@pytest.fixture
def on_the_host(tccheck):
    def judge(path, *more):
        status, out, err = tccheck("survey", path, *more, "--json")
        return err if status == 2 else json.loads(out)

    return judge


def blip(user, probe, **changes):
    """For four seconds, in the middle of a round."""
    user.sim.run(8)
    before = {name: getattr(probe, name) for name in changes}
    for name, value in changes.items():
        setattr(probe, name, value)
    user.sim.run(4)
    for name, value in before.items():
        setattr(probe, name, value)
    user.sim.run(4)


def test_each_probe_is_corrected_and_the_host_agrees(user, on_the_host):
    user.usb.load_certificate(1, certificate("ROLL-1", 1.5))
    user.usb.load_certificate(2, certificate("K-2", -2))
    for probe in user.bench.probes:
        probe.kind, probe.offset_c = "K", 1.5
    user.bench.probes[1].offset_c, user.bench.probes[2].offset_c = -2, 7
    user.bench.probes[0].position_offset_c, user.bench.probes[4].position_offset_c = 3, -2
    user.usb.write('UNIF:STAR "F-1",900,9,JJF1376,2,0,1;PROB 2,2;CORR 3,-7,1.2')
    run(user)
    assert finish(user) == ("PASS",)
    figures = user.outcome()["result"]["figures"]
    wanted = {"highest": 904, "lowest": 897, "uniformity_plus": 3, "uniformity_minus": -2}
    wanted |= {"stability_plus": 1, "stability_minus": -1, "spread": 5}
    assert {name: figures[name + "_mc"] / 1000 for name in wanted} == pytest.approx(
        wanted, abs=0.12
    )
    found = on_the_host(user.sim.folder / "records.txt")
    assert (found["verdict"], found["doubts"], found["rounds"] >= 60) == ("PASS", [], True)
    assert [found[name + "_c"] for name in wanted] == [figures[n + "_mc"] / 1000 for n in wanted]
    assert "progress-uniformity.txt" not in user.stored()


def test_an_overshoot_between_two_rounds_fails(user, on_the_host):
    set_up(user)
    run(user)
    skip(user, 7)
    blip(user, user.bench.probes[3], position_offset_c=12)
    assert finish(user) == ("FAIL",)
    result = user.outcome()["result"]
    assert (result["difference_mc"], result["overshot"]) == (result["overshoot_mc"], 3)
    assert result["figures"]["highest_mc"] < 904_000
    found = on_the_host(user.sim.folder / "records.txt")
    assert (found["verdict"], found["doubts"]) == ("FAIL", [])


def test_a_dip_between_two_rounds_of_the_soak_fails(soaking, on_the_host, tmp_path):
    blip(soaking, soaking.bench.probes[6], position_offset_c=-9)
    assert finish(soaking)[0] == "FAIL"
    assert soaking.outcome()["result"]["figures"]["coldest"] == 6
    export = tmp_path / "survey-0001.csv"
    export.write_text(board_rounds.as_csv(soaking.sim.folder / ROUNDS, print), "utf-8")
    found = on_the_host(export, "--set-point", 900, "--method", "ams", "--class", 2)
    assert (found["verdict"], found["coldest"], len(found["channels"])) == ("FAIL", "CH7", 9)


def test_an_excursion_just_before_finish_counts(soaking):
    skip(soaking, 19)
    blip(soaking, soaking.bench.probes[0], position_offset_c=9)
    soaking.usb.write("UNIF:FIN")
    assert finish(soaking)[0] == "FAIL"


def test_a_probe_that_opens_for_a_moment_in_the_soak(soaking):
    blip(soaking, soaking.bench.probes[8], open=True)
    assert finish(soaking) == ("UNDECIDED", "probe_failed")
    assert soaking.outcome()["result"]["failed_points"] == [8]


def test_a_loose_contact_in_the_heat_up_is_no_failed_probe(user):
    set_up(user)
    run(user)
    skip(user, 1)
    blip(user, user.bench.probes[8], open=True)
    assert finish(user) == ("PASS",)


@pytest.mark.parametrize("soaked_min", [0, 19])
def test_a_power_cut_in_the_soak_is_never_a_pass(soaking, on_the_host, soaked_min):
    skip(soaking, soaked_min)
    soaking.bench.furnace.hold(700)  # it lost its power too, and that is not its fault
    soaking.restart()
    soaking.sim.run(10)
    assert finish(soaking) == ("INCOMPLETE", "soak_interrupted")
    for more in ((), ("--limit", 9)):
        found = on_the_host(soaking.sim.folder / "records.txt", *more)
        assert found["verdict"] != "PASS" and found["doubts"] == ["soak_interrupted"]


@pytest.mark.parametrize(
    ("minutes", "method", "wanted"),
    [
        (1, "AMS", ("PASS",)),
        (1, "JJF1101", ("PASS",)),
        (7, "AMS", ("UNDECIDED", "heat_up_gap")),
        (7, "JJF1101", ("UNDECIDED", "heat_up_gap")),
    ],
)
def test_a_power_cut_before_the_soak(user, on_the_host, minutes, method, wanted):
    set_up(user, method=method)
    run(user)
    skip(user, minutes)
    user.restart()
    user.sim.run(8)
    assert finish(user) == wanted
    assert on_the_host(user.sim.folder / "records.txt")["doubts"] == list(wanted[1:])


@pytest.mark.parametrize("minutes_before_the_cut", [0, 1])
def test_an_overshoot_is_remembered_across_a_power_cut(user, minutes_before_the_cut):
    set_up(user, method="JJF1101")
    run(user)
    skip(user, 7)
    blip(user, user.bench.probes[0], position_offset_c=12)
    skip(user, minutes_before_the_cut)
    user.restart()
    assert finish(user) == ("FAIL", "heat_up_gap")


@pytest.mark.parametrize("harm", ["flip", "remove"])
def test_rounds_that_are_lost_end_the_survey(soaking, harm):
    path = soaking.sim.folder / ROUNDS
    data = bytearray(path.read_bytes())
    data[-900] ^= 1
    path.write_bytes(data) if harm == "flip" else path.unlink()
    soaking.restart()
    soaking.sim.run(5)
    assert soaking.outcome()["result"]["verdict"] == "INCOMPLETE"


def test_a_cut_after_the_record_does_not_make_a_second(soaking):
    progress = (soaking.sim.folder / "progress-uniformity.txt").read_bytes()
    finish(soaking)
    soaking.sim.write_file("data/progress-uniformity.txt", progress)
    soaking.restart()
    assert soaking.usb.job_state()[1] == "IDLE" and len(soaking.records()) == 1


def test_a_full_memory_ends_the_survey(soaking):
    soaking.sim.free_bytes = 100_000
    assert finish(soaking) == ("INCOMPLETE", "soak_interrupted")


def test_the_soak_goes_on_while_the_furnace_drifts(user):
    set_up(user, limits="3")
    run(user)
    user.bench.furnace.cycle_c, user.bench.furnace.drift_c_per_min = 0, 0.05
    until(user, "SOAKING")
    skip(user, 40)
    assert user.usb.query_json("UNIF:STAT?")["soak_s"] > 2700
    user.usb.write("UNIF:FIN")
    assert finish(user) == ("UNDECIDED", "still_drifting")


def test_starting_hot_overdue_and_uncertified_probes_withhold_the_pass(user):
    user.usb.load_certificate(1, certificate("K-1", 0, due="2026-12-19"))
    user.bench.furnace.hold(900)
    set_up(user)
    user.usb.write("UNIF:PROB 4,1;PROB 5,0")
    run(user)
    assert finish(user) == (
        "UNDECIDED",
        "certificate_overdue",
        "started_hot",
        "uncertainty_too_large",
    )
    assert "no_certificate" in user.outcome()["flags"]


def test_a_backup_junction_sensor_for_a_moment_counts(soaking):
    soaking.bench.faults.add("junction_sensor_unplugged")
    soaking.sim.run(4)
    soaking.bench.faults.clear()
    finish(soaking)
    assert "cj_fallback" in soaking.outcome()["flags"]


def test_u_allows_for_the_swing_that_slow_probes_miss(soaking):
    for probe in soaking.bench.probes:
        probe.lag_s = 120
    soaking.bench.furnace.cycle_c, soaking.bench.furnace.cycle_s = 4.5, 240
    soaking.sim.run(420)
    soaking.usb.write("UNIF:FIN")
    result = soaking.outcome()["result"]
    assert result["difference_mc"] > -5000  # as seen; the furnace's own is -6.9 °C
    assert 6900 < abs(result["difference_mc"]) + result["u_mc"] < 9500
    assert "swing_unseen" in result["doubts"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ('UNIF:STAR "F",900,4,AMS,2', "5 to 12 points"),
        ('UNIF:STAR "F",900,8,JJF1101,2', "9 to 12 points"),
        ('UNIF:STAR "F",900,13,AMS,2', "5 to 12 points"),
        ('UNIF:STAR "F",900,9,ISO,2', "AMS JJF1101 JJF1376"),
        ('UNIF:STAR "F",900,9,AMS,2,0,0,0,OFF', "always judges overshoot"),
        ('UNIF:STAR "F",900,9,AMS,2', "unfinished"),
        ("UNIF:CORR 10,0,1", "9 probes"),
        ("UNIF:CORR 1,16,1", "15"),
        ("UNIF:CORR 1,0,0", "above 0"),
        ("UNIF:PROB 1,1", "type K"),
        ("UNIF:RUN", "Probe 3: Open probe"),
        ("UNIF:FIN", "not running"),
    ],
)
def test_what_is_refused(user, command, words):
    user.usb.load_certificate(1, certificate("N-1", 0, "N"))
    set_up(user)
    user.bench.probes[2].open = True
    user.sim.run(3)
    with pytest.raises(CommandError, match=words):
        user.usb.write(command)


def test_a_running_survey_is_not_disturbed(soaking):
    copy = (soaking.sim.folder / ROUNDS).read_bytes()
    erase = f'MEM:ERAS "{ROUNDS}",{len(copy)},"{files.crc_text(copy)}"'
    for command in ("SPOT:STAR N,800", "JOB:CANC", "UNIF:CORR 1,0,1", "UNIF:RUN", erase):
        with pytest.raises(CommandError):
            soaking.usb.write(command)
    soaking.usb.write("*RST")
    assert finish(soaking) == ("PASS",)
    files.erase(soaking.usb, ROUNDS, (soaking.sim.folder / ROUNDS).read_bytes())
    assert ROUNDS not in soaking.stored()


def test_a_survey_that_has_not_run_waits_after_a_restart(user):
    set_up(user)
    user.usb.write("UNIF:CORR 2,0.7,1")
    user.restart()
    assert user.usb.job_state()[1] == "IDLE"
    user.usb.write("UNIF:RUN")
    assert user.usb.query_json("UNIF:STAT?")["plan"]["corrections_mc"][:3] == [0, 700, 0]


def test_a_board_of_two_channels_says_that_it_needs_the_scanner(quick):
    for command in ('UNIF:STAR "F",900,9,AMS,2', "UNIF:RUN"):
        with pytest.raises(CommandError, match="needs the twelve-channel scanner"):
            quick.usb.write(command)


@pytest.mark.parametrize(
    ("offset_c", "wanted"),
    [(c, ("UNDECIDED", "spare_probe")) for c in (8, -8, -400)]
    + [(4, ("PASS",)), (-470, ("PASS",))],
)
def test_a_probe_that_was_not_counted(user, offset_c, wanted):
    set_up(user, points=5)
    user.bench.probes[5].position_offset_c = offset_c
    run(user)
    until(user, "SOAKING")
    skip(user, 17)
    user.sim.run(300)  # a jump leaves no trend
    assert finish(user) == wanted


def test_every_doubt_has_its_words():
    manual = (ROOT / "docs/surveys.md").read_text("utf-8")
    for flag in survey_verdict.DOUBTS:
        assert {f"flag.{flag}", f"remedy.{flag}"} <= LANGUAGES["zh"].keys()
        assert {f"flag_{flag}", f"remedy_{flag}"} <= phrases().keys()
        assert f"`{flag}`" in manual


class TestTheStoredSample:
    """tests/samples/survey/ is as `tccheck pull` left it. Every later release must open it."""

    @pytest.fixture
    def pulled(self, tmp_path):
        (tmp_path / "board").mkdir()
        for name in ("records.txt", f"board/{ROUNDS}"):
            (tmp_path / name).write_bytes((ROOT / "tests/samples/survey" / name).read_bytes())
        return tmp_path / "records.txt"

    def test_it_is_reported_with_its_traces(self, pulled, tccheck, on_the_host):
        assert on_the_host(pulled)["verdict"] == "PASS"
        assert tccheck("report", pulled, "--lang", "zh")[0] == 0
        html = pulled.with_suffix(".html").read_text("utf-8")
        assert "保温期间温度曲线" in html and html.count("K-ROLL-7") == 1

    def test_it_can_be_judged_anew(self, pulled, on_the_host):
        found = on_the_host(pulled, "--class", 1)
        assert found["verdict"] == "FAIL" and "own verdict was PASS" in " ".join(found["notes"])
        assert on_the_host(pulled, "--method", "jjf1376")["verdict"] == "INCOMPLETE"
        assert "own set point" in on_the_host(pulled, "--set-point", 902)

    def test_without_its_rounds_it_says_so(self, pulled, on_the_host):
        (pulled.parent / "board" / ROUNDS).unlink()
        assert "not beside the records" in " ".join(on_the_host(pulled)["notes"])
        assert "tccheck pull" in on_the_host(pulled, "--class", 3)

    def test_a_record_that_its_rounds_do_not_bear_out(self, pulled, on_the_host, tccheck):
        path = pulled.parent / "board" / ROUNDS
        whole = path.read_bytes()
        for changed, doubt in (
            (whole[: -survey_rounds.row_bytes(9)], "board_differs"),
            (whole[:-500] + b"\0\1" + whole[-498:], "damaged"),
        ):
            path.write_bytes(changed)
            found = on_the_host(pulled)
            assert (found["verdict"], found["doubts"][0]) == ("UNDECIDED", doubt)
            assert tccheck("report", pulled, "--force")[0] == 3
        path.write_bytes(whole)
        record = unseal(pulled.read_bytes())
        record["result"]["figures"]["spread_mc"] -= 1000
        pulled.write_bytes(seal(record))
        assert on_the_host(pulled)["doubts"] == ["board_differs"]
