"""Zero, span and junction on twelve channels."""

import re
from contextlib import nullcontext

import pytest
import typer

from tccheck.cli.commands import calibrate
from tests.helpers.procedures import zero

CLOCK = 'SYST:CLOC "2026-12-20T10:00:00"'
OWN_TERMS = ("gain", "offset", "noise", "probe_resistance", "cold_junction")
SLOPES_NV_PER_C = {"K": 41_000, "N": 39_260}  # at 800 °C, from NIST's tables


def hold(user, *emfs_uv):
    for probe, emf_uv in zip(user.bench.probes, emfs_uv, strict=True):
        probe.held_uv = emf_uv


def step(user, command):
    note = user.do(f"CAL:{command}")[2]
    assert note.startswith("As found"), note


def temperatures_c(user):
    user.sim.run(3)
    return [float(each) for each in user.usb.query("MEAS:TEMP? TC,K,(@1:12)", 8).split(",")]


def test_one_span_and_ice_at_each_end_calibrate_every_channel(switch_on):
    user = switch_on("pico_scanner", "worst", settle_s=4)
    user.sim.hardware.errors["tmp117_2.temperature_c"] = -0.1
    user.reference.kind = "K"
    user.bench.furnace.hold(800)
    assert min(temperatures_c(user)) > 801

    user.usb.write(CLOCK + ";:CAL:UNL 143")
    hold(user, *[0] * 12)
    step(user, "ZERO (@1:12)")
    user.probe.held_uv = 50_000
    step(user, "SPAN 1,16,50000")
    hold(user, *[None] * 12)
    user.bench.furnace.hold(0)
    step(user, "RJUN 1,K")
    step(user, "RJUN 12,K")
    user.usb.write("CAL:SAVE 100")
    user.restart()
    user.bench.furnace.hold(800)
    scans_c = [temperatures_c(user) for _ in range(4)]  # one reading has 0.01 °C of noise
    means_c = [sum(each) / 4 for each in zip(*scans_c, strict=True)]
    assert means_c == pytest.approx([800] * 12, abs=0.03)

    user.bench.ambient_c += 5
    for kind in SLOPES_NV_PER_C:
        user.probe.kind = kind
        user.sim.run(60)
        user.usb.spot_check(kind, 800)
    for record, (kind, slope) in zip(user.records()[1:], SLOPES_NV_PER_C.items(), strict=True):
        budget = record["data"]["points"][0]["budget"]
        own_c = 2 * sum(budget[name] ** 2 for name in OWN_TERMS) ** 0.5 / slope
        print(f"type {kind}: {own_c:.3f} °C")
        assert 0.1 < own_c <= 0.2


def span(user, channel, applied_uv, ppm):
    user.usb.write("CAL:UNL 143")
    probe = user.bench.probes[channel - 1]
    probe.held_uv = 0
    step(user, f"ZERO {channel}")
    probe.held_uv = 50_000
    step(user, f"SPAN {channel},16,{applied_uv}")
    user.usb.write(f"CAL:SAVE {ppm}")


def test_a_new_span_supersedes_the_last_and_a_new_zero_keeps_it(quick_scanner):
    user = quick_scanner
    user.usb.write(CLOCK)
    span(user, 1, 50_050, 100)
    span(user, 7, 50_100, 20)
    zero(user)
    hold(user, *[25_000] * 12)
    user.sim.run(3)
    volts = [float(each) for each in user.usb.query("MEAS:VOLT? (@1:12)").split(",")]
    assert volts == pytest.approx([0.025_050] * 12, abs=1e-8)
    entries = user.usb.query_json("CAL:DATA?")
    assert [key for key in entries if "applied_nv" in entries[key]] == ["7/16"]

    def gain_term_nv():
        hold(user, *[None] * 12)
        user.wire("K", 800)
        user.usb.spot_check("K", 800)
        found = user.records()[-1]["data"]["points"][0]["budget"]["gain"]
        user.power_on()
        return found

    assert gain_term_nv() == pytest.approx(32_340 * (20**2 + 45**2) ** 0.5 / 1732, rel=0.05)
    user.usb.write('SYST:CLOC "2028-01-01T10:00:00"')
    assert gain_term_nv() == pytest.approx(32_340 * 1122 / 1732, rel=0.05)


def test_a_zero_of_many_channels_names_the_one_that_is_wrong(quick_scanner):
    user = quick_scanner
    user.usb.write(CLOCK + ";:CAL:UNL 143")
    hold(user, *[0] * 8, 400, 0, 0, 0)
    assert "channel 9: the correction is implausible" in user.do("CAL:ZERO (@1:12)")[2]
    user.bench.probes[3].open = True
    assert "channel 4: Open" in user.do("CAL:ZERO (@1:8)")[2]


def test_the_keys_zero_the_shorted_channels_and_leave_the_open_ones(switch_on):
    user = switch_on("pico_scanner", "worst", settle_s=4)
    user.usb.write(CLOCK)
    for probe in user.bench.probes:
        probe.held_uv, probe.open = 0, True
    user.open("Zero inputs")
    user.press("ok", "ok")
    user.wait_for("no channel")
    user.bench.probes[2].open = user.bench.probes[10].open = False
    user.press("ok", "ok")
    user.wait_for("2 of 12 zeroed")
    user.choose("Save")
    user.wait_for("Due")
    assert sorted(user.usb.query_json("CAL:DATA?")) == ["11/16", "3/16"]
    assert user.usb.emf_uv(11) == pytest.approx(0, abs=1.2)


def test_the_command_asks_for_one_zero_one_span_and_two_ice_baths(
    quick_scanner, tccheck, monkeypatch, tmp_path
):
    user, asked = quick_scanner, []
    user.bench.furnace.hold(0)

    def prompt(text, default, **_):
        asked.append(text)
        hold(user, *[None if "ice" in text else 50_020 * ("about" in text)] * 12)
        user.sim.run(3)
        return default

    monkeypatch.setattr(typer, "prompt", prompt)
    monkeypatch.setattr(typer, "confirm", lambda *_, **__: True)
    monkeypatch.setattr(calibrate, "Checker", lambda port: nullcontext(user.usb))
    assert tccheck("calibrate", "--unlock", 143)[0] == 0
    channels = [re.search(r"channels? ([\d,]*\d)", text)[1] for text in asked]
    assert channels == ["1,2,3,4,5,6,7,8,9,10,11,12", "1", "1", "1", "12"]
    entries = user.usb.query_json("CAL:DATA?")
    assert (len(entries), entries["1/16"]["gain_ppm"]) == (14, -400)

    (tmp_path / "records.txt").write_bytes(user.stored()["records.txt"])
    status, _, error = tccheck("report", tmp_path / "records.txt", "--out", tmp_path / "r.html")
    assert (status, error) == (0, "")
    assert "TMP117/12" in (tmp_path / "r.html").read_text("utf-8")


def test_the_channels_between_two_junction_steps_get_a_share_of_each(quick_scanner):
    """Channel 12 has had no step, so it stays as its sensor gives it."""
    calibration = quick_scanner.sim.meter.context.calibration
    calibration.replace(1, {"TMP117/3": {"offset_mc": 200}, "TMP117/7": {"offset_mc": -200}})
    offsets_mc = [calibration.junction_offset_mc("TMP117", channel) for channel in range(12)]
    assert offsets_mc == [0, 100, 200, 100, 0, -100, -200, -160, -120, -80, -40, 0]
