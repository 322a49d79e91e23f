"""`tccheck pull`, `erase` and `plot`: from the board's memory to a picture."""

import io
import shutil
from pathlib import Path

import pytest
from PIL import Image

from tccheck import ports
from tests.helpers.cable import Cable, read_rows
from tests.helpers.micropython import ROOT


@pytest.fixture
def worked(plugged):
    """A spot check, and a two-channel log with an open probe and a power cut in it."""
    plugged.usb.set_clock()
    plugged.usb.spot_check("K", 800)
    plugged.usb.write("LOG:STAR 1,K,S")
    for plugged.probe.open in (False, True, False):
        plugged.sim.run(12)
    plugged.restart()
    plugged.sim.run(12)
    plugged.usb.write("LOG:STOP")
    return plugged


def test_a_pull_is_exact_and_safe_to_repeat(worked, tccheck):
    assert tccheck("pull")[0] == 0
    assert "3 files verified, 0 bytes new" in tccheck("pull")[1]
    stored = worked.stored()
    for name in ("records.txt", "log-0001-001.bin", "log-0001-002.bin"):
        assert Path("pulled/board", name).read_bytes() == stored[name]
    rows = read_rows("pulled/log-0001.csv")
    assert {row["status"] for row in rows} == {"ok", "open", "gap"}
    for row in rows:
        expected = pytest.approx(800, abs=0.02) if row["status"] == "ok" else 0
        assert float(row["temperature_c"] or 0) == expected
    # The clock was lost with the power, so the later rows have no time of day.
    assert (bool(rows[0]["time"]), rows[-1]["time"]) == (True, "")


def test_a_run_taken_as_the_wrong_type_converts_again(plugged, tccheck):
    plugged.wire("N", 800)
    plugged.usb.write("LOG:STAR 1,K")
    plugged.sim.run(10)
    tccheck("pull")
    assert float(read_rows("pulled/log-0001.csv")[0]["temperature_c"]) < 700
    assert tccheck("convert", "pulled/log-0001.csv", "--type", "N", "--out", "n.csv")[0] == 0
    assert "800.00" in Path("n.csv").read_text("utf-8")


def test_a_pull_that_is_cut_off_goes_on_from_there(worked, tccheck, monkeypatch):
    cable = Cable(worked.sim, lambda cable: cable.messages == 6 and cable.unplug(0))
    monkeypatch.setattr(ports, "open_port", cable.open)
    assert tccheck("pull")[0] == 4
    assert tccheck("pull")[0] == 0
    assert Path("pulled/records.txt").read_bytes() == worked.stored()["records.txt"]


def test_only_what_has_an_exact_copy_is_erased_and_only_when_confirmed(
    worked, tccheck, monkeypatch
):
    assert "0 files erased" in tccheck("erase", "--yes")[1]
    tccheck("pull")
    worked.usb.spot_check("K", 800)
    spoilt = Path("pulled/board/log-0001-002.bin")
    spoilt.write_bytes(spoilt.read_bytes()[:-1] + b"?")
    monkeypatch.setattr("sys.stdin", io.StringIO("n\n"))
    assert tccheck("erase")[0] == 2
    assert "1 files erased" in tccheck("erase", "--yes")[1]
    names = worked.stored().keys()
    assert {"records.txt", "log-0001-002.bin"} <= names and "log-0001-001.bin" not in names


def test_records_from_before_an_erase_stay_in_the_folder(worked, tccheck):
    tccheck("pull")
    log = Path("pulled/log-0001.csv").read_bytes()
    assert "3 files erased" in tccheck("erase", "--yes")[1]
    worked.usb.spot_check("K", 800)
    assert worked.outcome()["number"] == 2
    tccheck("pull")
    assert Path("pulled/records.txt").read_bytes().count(b"\n") == 2
    assert Path("pulled/log-0001.csv").read_bytes() == log


def test_an_edited_file_and_another_boards_folder_are_left_alone(worked, tccheck):
    tccheck("pull")
    Path("pulled/log-0001.csv").write_text("my notes")
    assert "left alone" in tccheck("pull")[2]
    assert Path("pulled/log-0001.csv").read_text() == "my notes"
    Path("pulled/board/serial.txt").write_text("E66038B713\n")
    assert tccheck("pull")[0] == 2


def test_a_damaged_row_is_no_temperature_and_spoils_no_other(worked, tccheck):
    data = bytearray(worked.stored()["log-0001-001.bin"])
    data[data.index(b"\n") + 1 + 12 + 2] ^= 0x10
    worked.sim.write_file("data/log-0001-001.bin", bytes(data))
    worked.power_on()
    assert "1 damaged rows" in tccheck("pull")[2]
    rows = read_rows("pulled/log-0001.csv")[:6]
    assert [row["status"] for row in rows] == ["ok"] * 2 + ["damaged"] * 2 + ["ok"] * 2
    assert rows[2]["temperature_c"] == ""


@pytest.mark.parametrize("folder", sorted(ROOT.glob("tests/samples/v*")), ids=lambda p: p.name)
def test_an_earlier_releases_logs_are_read_whole(plugged, tccheck, folder):
    shutil.copytree(folder, "pulled/board")
    status, _, warnings = tccheck("pull")
    assert (status, warnings) == (0, "")
    rows = read_rows("pulled/log-0001.csv")
    stored = sum(len(p.read_bytes().partition(b"\n")[2]) for p in folder.glob("log-0001-*.bin"))
    assert sum(row["channel"] == "2" for row in rows) == stored // 12 > 0


def test_a_plot_shows_faults_and_gaps_and_keeps_a_title_as_text(worked, tccheck):
    tccheck("pull")
    assert tccheck("plot", "pulled/log-0001.csv")[0] == 0
    colours = {colour[:3] for _, colour in Image.open("pulled/log-0001.png").getcolors(1 << 20)}
    assert (224, 224, 224) in colours
    assert any(red > 190 and max(others) < 70 for red, *others in colours)
    assert tccheck("plot", "pulled/log-0001.csv")[0] == 2
    title = "$x^$ <script>"
    assert tccheck("plot", "pulled/log-0001.csv", "--out", "a.svg", "--title", title)[0] == 0
    assert "<script>" not in Path("a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    "text", ["", "a,b\n1,2\n", "{]\n", "status,temperature_c\nok,1\n", "status,elapsed_s\n,1\n"]
)
def test_what_is_no_log_gets_one_line(tccheck, tmp_path, text):
    (tmp_path / "x.csv").write_text(text)
    status, _, error = tccheck("plot", tmp_path / "x.csv")
    assert (status, error.count("\n")) == (2, 1)
