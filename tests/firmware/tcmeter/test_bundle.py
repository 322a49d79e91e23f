"""Several coils in one furnace run, and JJG 143 with no selector."""

import json

import pytest
import thermocouple_its90 as its90

from tccheck import CommandError
from tests.helpers.bundle import (
    CHANNELS,
    GRADE_I_UV,
    REFERENCE,
    begin,
    both_ends,
    finish,
    heat,
    missing,
    probe_on,
    samples,
    states,
    take_all,
)
from tests.helpers.micropython import ROOT
from tests.helpers.operator import s_certificate


@pytest.fixture
def user(quick_scanner):
    return quick_scanner


def deviation_uv(point):
    return point["emf_nv"] / 1000 - its90.get("N").emf(point["t_mc"] / 1000) * 1000


def refusal(user, command):
    with pytest.raises(CommandError) as caught:
        user.usb.write(command)
    return str(caught.value)


def restart(user):
    user.restart()
    user.sim.run(2)


def test_eleven_samples_give_a_record_for_each_coil(user, tccheck, tmp_path):
    begin(user, *(f"N-{number},N,0.5,I" for number in range(5)), "N-5,N,0.5,I,GB,SPOT")
    offsets_uv = dict(zip(CHANNELS, (10, 12, -20, -25, 50, 70, 30, -30, 0, 5, -40), strict=True))
    for channel, offset_uv in offsets_uv.items():
        probe_on(user, channel).offset_uv = offset_uv
    user.bench.bar_gradient_c = 0.4
    take_all(user)
    for name in "N-0", "N-1", "N-2", "N-3":
        user.usb.write(f"BUND:SURF {name},{'FAIL' if name == 'N-1' else 'PASS'}")
        for place in 1, 2, 3:
            user.usb.write(f"BUND:SIZE {name},{place},0.49,0.495")
    user.usb.write("BUND:CHEC N-3,PACKING,0")
    assert offsets_uv[7] > GRADE_I_UV[400] > offsets_uv[6]  # only the tail of N-2 is out
    verdicts = ["PASS", "FAIL", "FAIL", "UNDECIDED", "INCOMPLETE", "PASS"]
    assert list(finish(user).values()) == verdicts
    assert user.usb.job_state() == ("BUNDLE", "DONE", "Records saved: 6")
    assert user.outcome() is None  # no coil's verdict stands for the bundle's
    stored, records = user.stored(), user.records()
    assert not [name for name in stored if "bundle" in name]
    assert [each["result"]["verdict"] for each in records] == verdicts
    for record in records:
        bundle = record["data"]["bundle"]
        assert (record["job"], bundle["couples"]) == ("coil", 12)
        assert "large_bundle" in record["flags"]
        assert len(record["data"]["points"]) == 3 * len(bundle["channels"])
        for point in record["data"]["points"]:
            channel = bundle["channels"][point["end"] == "tail"]
            assert deviation_uv(point) == pytest.approx(offsets_uv[channel], abs=1)
    (path := tmp_path / "records.txt").write_bytes(stored["records.txt"])
    _, printed, _ = tccheck("inspect", path, "--json", "--report", tmp_path / "report.html")
    assert [coil["verdict"] for coil in json.loads(printed)["coils"]] == verdicts
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "more than the six couples" in page and "tail): 6, 7." in page
    assert page.count(">30 s<") == 11 * 3  # every point says how long it was averaged


@pytest.mark.parametrize(("heads", "is_noted"), [(5, False), (6, True)])
def test_a_bundle_of_over_six_with_its_reference_is_noted(user, heads, is_noted):
    begin(user, *(f"C-{number},N,3.2,I,IEC,SPOT,0,800" for number in range(heads)))
    take_all(user)
    assert set(finish(user).values()) == {"PASS"}
    assert {"large_bundle" in each["flags"] for each in user.records()} == {is_noted}


def test_coils_of_different_wire_are_each_read_at_their_own_points(user):
    begin(
        user, "K-1,K,3.2,I,IEC,SPOT,0,600,800", "N-1,N,3.2,I,IEC,SPOT,0,800", "P-1,NP,0.3,I,GB,SPOT"
    )
    probe_on(user, 1).kind, probe_on(user, 4).kind = "K", "NP"
    take_all(user)
    assert set(finish(user).values()) == {"PASS"}
    points_c = [[each["t_mc"] // 1000 for each in one["data"]["points"]] for one in user.records()]
    assert points_c == [[600, 800], [800], [400, 600, 700]]


@pytest.mark.parametrize(
    ("fault", "state", "words"),
    [
        ({"open": True}, "open", "4: Open probe"),
        ({"reversed": True}, "reversed", "4: Check polarity"),
        ({"held_uv": 0}, "implausible", "4: EMF is -7"),
        ({"kind": "K"}, "implausible", "4: EMF is +114"),
        ({"position_offset_c": -60}, "implausible", "4: EMF is -60"),
    ],
)
def test_a_bad_channel_spoils_only_its_own_sample(user, fault, state, words):
    begin(user, *both_ends(3))
    for name, value in fault.items():
        setattr(probe_on(user, 4), name, value)
    heat(user, 800)
    user.usb.write("BUND:MEAS")
    user.sim.run(20)
    assert states(user) == dict.fromkeys((1, 3, 5, 6, 7), "waiting") | {4: state}
    assert user.usb.job_state()[2].startswith(words)
    _, phase, note = user.usb.wait_for_job()
    assert phase == "READY" and note.startswith("No new point on channel 4.") and words in note
    assert (missing(user), user.usb.query("BUND:NEXT?")) == ({4: [800_000]}, "NONE")
    assert finish(user) == {"C-1": "PASS", "C-2": "INCOMPLETE", "C-3": "PASS"}


def test_a_channel_that_fails_during_a_point_starts_again_alone(user):
    begin(user, *both_ends(2))
    heat(user, 800)
    user.usb.write("BUND:MEAS")
    user.sim.run(28)
    probe_on(user, 3).open = True
    user.sim.run(2)
    probe_on(user, 3).open, probe_on(user, 3).offset_uv = False, 200
    user.sim.run(18)
    assert states(user) == {1: "steady", 3: "waiting", 4: "steady", 5: "steady"}
    user.usb.wait_for_job()
    assert finish(user) == {"C-1": "FAIL", "C-2": "PASS"}
    assert deviation_uv(user.records()[0]["data"]["points"][1]) == pytest.approx(200, abs=1)


def test_a_sample_that_slides_out_during_a_point_is_not_averaged(user):
    """It is 200 µV high, and the mean of before and after would pass."""
    begin(user, *both_ends(1))
    probe_on(user, 3).offset_uv = 200
    heat(user, 800)
    user.usb.write("BUND:MEAS")
    user.sim.run(22)
    probe_on(user, 3).position_offset_c = -10
    user.usb.wait_for_job()
    assert finish(user) == {"C-1": "FAIL"}
    assert deviation_uv(user.records()[0]["data"]["points"][1]) < -180


def test_a_limit_from_head_to_tail_finds_an_end_that_is_not_fully_in(user):
    begin(user, "C-1,N,3.2,I,IEC,FACT,1.5,800")
    probe_on(user, 3).position_offset_c = -2.5
    take_all(user)
    assert finish(user) == {"C-1": "FAIL"}
    item = user.records()[0]["result"]["deciding"]
    # Each tip may be 0.3 °C from the reference's, at 39.3 µV/°C, and that does not cancel.
    assert item["item"] == "ends" and item["u"] > 2 * 2**0.5 * 300 / 3**0.5 * 39.3


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"open": True}, "2: Open probe"),
        ({"reversed": True}, "2: Check polarity"),
        ({"held_uv": 0}, "Furnace -6"),
        ({"kind": "N"}, "Furnace +1895"),  # it has changed places with a sample
    ],
)
def test_nothing_is_taken_without_the_reference(user, fault, words):
    begin(user, *both_ends(2))
    for name, value in fault.items():
        setattr(probe_on(user, REFERENCE), name, value)
    heat(user, 800)
    user.usb.write("BUND:MEAS")
    user.sim.run(90)
    _, phase, reason = user.usb.job_state()
    assert (phase, len(missing(user))) == ("MEASURING", 4) and reason.startswith(words)


def test_samples_that_are_one_channel_along_are_refused(user):
    begin(user, *both_ends(2))
    probe_on(user, 1).open, probe_on(user, 6).open = True, False
    heat(user, 800)
    assert user.do("BUND:MEAS")[2].startswith("Channel 1 is empty, but spare channel 6 has")
    assert len(missing(user)) == 4


def test_a_slow_sample_is_waited_for_and_holds_up_no_other(user):
    begin(user, *both_ends(2))
    slow = probe_on(user, 5)
    slow.lag_s, slow.offset_uv = 60, 150  # while it still reads low, it would pass
    heat(user, 800)
    slow.insert(600)
    user.usb.write("BUND:MEAS")
    user.sim.run(60)
    assert list(missing(user)) == [5]
    assert user.usb.wait_for_job(600)[1:] == ("READY", "")
    assert finish(user) == {"C-1": "PASS", "C-2": "FAIL"}


def test_a_retake_replaces_only_its_own_points(user):
    begin(user, *both_ends(2))
    probe_on(user, 3).offset_uv = probe_on(user, 5).offset_uv = 200
    take_all(user)
    probe_on(user, 3).offset_uv = probe_on(user, 5).offset_uv = 0
    user.usb.write("BUND:MEAS 800;:JOB:CANC")  # that loses nothing
    assert missing(user) == {}
    heat(user, 800)
    user.do("BUND:MEAS 800,3")
    assert finish(user) == {"C-1": "PASS", "C-2": "FAIL"}
    assert [each["data"]["retakes"] for each in user.records()] == [1, 0]


def test_a_retake_that_stops_halfway_leaves_no_old_point_to_pass(user):
    begin(user, *both_ends(2))
    take_all(user)
    user.usb.write("BUND:MEAS 800")
    while "steady" not in states(user).values():
        user.sim.run(0.2)
    restart(user)
    assert (len(missing(user)), user.usb.query("BUND:NEXT?")) == (3, "800")
    assert set(finish(user).values()) == {"INCOMPLETE"}


def test_the_set_up_outlasts_a_power_cut_and_later_settings(user):
    user.usb.save_setting("rule", "GUARDED")
    begin(user, "C-1,N,3.2,I,IEC,FACT,0,600,800")
    probe_on(user, 1).offset_uv = 90  # within 94 µV, but not by U
    heat(user, 600)
    user.do("BUND:MEAS")
    user.usb.save_setting("rule", "SIMPLE")
    user.usb.save_setting("junction", "FIX")
    user.usb.load_certificate(1, s_certificate(serial="OTHER"))
    restart(user)
    assert (user.usb.job_state()[0], user.usb.query("BUND:NEXT?")) == ("NONE", "800")
    take_all(user)
    assert finish(user) != {"C-1": "PASS"}
    (record,) = user.records()
    assert (record["rule"], record["certificate"]["serial"]) == ("GUARDED", "S-0421")
    assert "fixed_junction" not in record["flags"] and len(record["data"]["points"]) == 4


def test_an_earlier_bundles_points_are_never_used(user):
    begin(user, *both_ends(1))
    take_all(user)
    old = (user.sim.folder / "bundle-1.txt").read_bytes()
    user.usb.write("BUND:DISC")
    user.sim.write_file("data/bundle-1.txt", old)  # as if the power had failed just then
    begin(user, *both_ends(1))
    assert len(missing(user)) == 2
    user.sim.write_file("data/bundle-1.txt", old)
    assert (finish(user), user.records()) == ({"C-1": "INCOMPLETE"}, [])


def test_a_damaged_file_costs_only_its_own_coil(user):
    begin(user, *both_ends(2))
    take_all(user)
    path = user.sim.folder / "bundle-1.txt"
    path.write_bytes(path.read_bytes().replace(b'"tail"', b'"tale"'))
    restart(user)
    assert states(user) == {1: "damaged", 3: "damaged", 4: None, 5: None}
    assert finish(user) == {"C-1": "INCOMPLETE", "C-2": "PASS"}
    assert [each["subject"] for each in user.records()] == ["C-2"]


def test_a_record_is_not_saved_again_after_a_power_cut(user):
    begin(user, *both_ends(2))
    take_all(user)
    user.usb.write("BUND:FIN")
    before = {path: path.read_bytes() for path in user.sim.folder.glob("*bundle*")}
    while not (user.sim.folder / "records.txt").exists():
        user.sim.run(0.1)
    for path, content in before.items():  # the record is there, and nothing says so yet
        path.write_bytes(content)
    restart(user)
    user.sim.run(2)
    assert [each["number"] for each in user.usb.query_json("BUND:RES?")] == [1, 2]
    assert [each["subject"] for each in user.records()] == ["C-1", "C-2"]


def test_a_full_memory_keeps_the_coils_that_are_not_saved(user):
    begin(user, *both_ends(3))
    take_all(user)
    user.usb.write("BUND:FIN")
    while not (user.sim.folder / "records.txt").exists():
        user.sim.run(0.1)
    user.sim.free_bytes = 20_000
    user.sim.run(3)
    assert user.usb.job_state()[1:] == ("READY", "Not saved: Memory full")
    assert "saved already" in refusal(user, "BUND:SURF C-1,FAIL")
    user.sim.free_bytes = 1_000_000
    restart(user)
    assert set(finish(user).values()) == {"PASS"}
    assert [each["subject"] for each in user.records()] == ["C-1", "C-2", "C-3"]


def test_a_removed_coil_leaves_the_others_on_their_channels(user):
    begin(user, *both_ends(2))
    user.usb.write("BUND:REM C-1;ADD D-1,N,3.2,I,GB,SPOT;ADD D-2,N,3.2,I")
    places = [(each["coil"], each["channel"]) for each in samples(user)]
    assert places == [("C-2", 4), ("C-2", 5), ("D-1", 1), ("D-2", 3), ("D-2", 6)]


def test_what_cannot_be_done_is_refused_with_its_reason(user):
    assert "needs a reference" in refusal(user, "BUND:STAR 0")
    assert "No bundle job" in refusal(user, "BUND:NEXT?")
    begin(user)
    assert "has no coil" in refusal(user, "BUND:FIN")
    for coil in both_ends(5):
        user.usb.write(f"BUND:ADD {coil}")
    for command, words in (
        ("STAR 1", "unfinished bundle"),
        ("ADD C-1,N,3.2,I,GB,SPOT", "in the bundle already"),
        ("ADD C-6,N,3.2,I", "needed: 2. Channels free: 1"),
        ("ADD C-6,B,0.5,II,GB,SPOT", "certificate"),
        ("MEAS 700", "no coil is tested"),
        ("MEAS 800,2", "channel 2 has no sample"),
        ("SURF C-9,PASS", "no coil C-9"),
        ("MEAS;FIN", "being measured"),
    ):
        assert words in refusal(user, f"BUND:{command}"), command
    for channel in CHANNELS:
        probe_on(user, channel).open = False
    take_all(user)
    assert "after the first point" in refusal(user, "BUND:REM C-1")
    user.usb.write("BUND:FIN")
    for command in "BUND:MEAS 800", "BUND:DISC", "BUND:FIN", "BUND:SURF C-1,FAIL":
        assert "has been finished" in refusal(user, command)
    assert "Stop the bundle" in refusal(user, "SPOT:STAR N,800")


def test_two_channels_are_told_that_it_needs_the_scanner(quick):
    quick.usb.load_certificate(1, s_certificate())
    assert "twelve-channel scanner" in refusal(quick, "BUND:STAR 1")


def test_the_stored_sample_still_resumes(user):
    for path in (ROOT / "tests/samples/bundle").iterdir():
        user.sim.write_file(f"data/{path.name}", path.read_bytes())
    for channel in CHANNELS:
        probe_on(user, channel).kind = "N"
    assert missing(user) == {1: [800_000], 3: [800_000]}
    take_all(user)
    assert finish(user) == {"C-1": "PASS"}


def test_by_keys_a_coil_is_not_finished_unawares_without_its_surface(user, switch_on):
    begin(user, "N-1,N,0.5,I")
    take_all(user)
    files, keys = user.stored(), switch_on("pico_scanner", settle_s=0.1)
    keys.sim.power_off()
    for name in "progress-bundle.txt", "bundle-1.txt":
        keys.sim.write_file(f"data/{name}", files[name])
    keys.power_on()
    keys.open("Bundle inspection", "Finish")
    assert keys.screen().title == "No surface or size"
    keys.usb.write("BUND:SIZE N-1,1,0.5,0.5;SIZE N-1,2,0.5,0.5;SIZE N-1,3,0.5,0.5")
    keys.sim.run(0.3)
    keys.choose("N-1", "Surface", "Good")
    keys.press("back")
    keys.choose("Finish")
    keys.wait_for("1 of 1 passed", 3)
    assert keys.sim.tracebacks == []


def start_verification(user, offsets_uv):
    user.usb.load_certificate(1, s_certificate())
    user.usb.write("JJG:STAR 1," + ",".join(f"K-{each}" for each in range(len(offsets_uv))))
    for channel, offset_uv in zip(CHANNELS, offsets_uv, strict=False):
        probe_on(user, channel).offset_uv = offset_uv
    heat(user, 801)


@pytest.mark.parametrize("offsets_uv", [(15,), (10, -20, 30, -40)])
def test_jjg_143_needs_no_selector(user, offsets_uv):
    start_verification(user, offsets_uv)
    assert user.do("JJG:MEAS run1,800")[1:] == ("READY", "Saved as record 1")
    points = user.records()[0]["data"]["points"]
    found_uv = [each["emf_nv"] / 1000 - its90.get("K").emf(800) * 1000 for each in points]
    assert found_uv == pytest.approx(offsets_uv, abs=0.5)
    assert {len(each["visits_nv"]) for each in points} == {4}


def test_jjg_143_waits_for_every_couple_and_names_its_channel(user):
    start_verification(user, (0, 0, 0))
    probe_on(user, 4).reversed = True
    user.usb.write("JJG:MEAS run1,800")
    user.sim.run(120)
    assert user.usb.job_state()[1:] == ("MEASURING", "4: Check polarity")
    probe_on(user, 4).reversed = False
    assert user.usb.wait_for_job()[2] == "Saved as record 1"


def test_jjg_143_still_refuses_a_furnace_that_starts_to_move(user):
    start_verification(user, (0, 0))
    user.usb.write("JJG:MEAS run1,800")
    user.sim.run(42)
    user.bench.furnace.drift_c_per_min = 0.6
    assert user.usb.wait_for_job()[2].startswith("Refused: the furnace moved")


def test_a_level_bundle_gives_its_points_as_soon_as_it_may(user):
    """30 s of whole bins, after the bin that was under way."""
    begin(user, *both_ends(1))
    heat(user, 800)
    user.sim.run(60)
    user.sim.run(5 - user.sim.now_s % 5 + 0.5)
    user.usb.write("BUND:MEAS")
    user.sim.run(33)
    assert missing(user)
    user.sim.run(4)
    assert not missing(user)


@pytest.mark.parametrize(
    ("day", "verdict", "doubts"),
    [("2026-12-31", "PASS", []), ("2027-01-01", "UNDECIDED", ["certificate_overdue"])],
)
def test_a_point_from_before_the_clock_was_set_counts_as_new(user, day, verdict, doubts):
    begin(user, *both_ends(1), due="2026-12-31")
    take_all(user)
    user.usb.write(f'SYST:CLOC "{day}T10:00:00"')
    assert finish(user) == {"C-1": verdict}
    assert user.records()[0]["result"]["doubts"] == doubts
