"""The desk with a checker: copying, erasing, the forms and the live readings."""

import datetime
import importlib
import shutil
from urllib.parse import quote

import pytest

from tccheck import lists, ports
from tccheck.client import specifications
from tccheck.desk import Desk
from tccheck.desk.pages import set_up
from tccheck.desk.specification_form import SIZE_FIELDS, fields_of, file_lines
from tccheck.inspection.specification_file import read, template
from tests.helpers.cable import read_rows
from tests.helpers.desk import RECORDS, Clerk, sample, wait_until
from tests.helpers.micropython import ROOT

CERTIFICATE = {"serial": "S-1", "u": "０．６", "due": "2020-01-01", "slot": "1"}
FIXED = {"form": "FIXED", "Zn": "3.444", "Al": "5.857", "Cu": "10.570"}


def test_a_checker_is_copied_and_only_what_is_copied_is_erased(connect):
    log = (ROOT / "tests/samples/v1/log-0001-001.bin").read_bytes()
    clerk, _ = connect({"records.txt": RECORDS, "log-0001-001.bin": log})
    checker = clerk.space.connection.checker
    assert checker.status()["time"].startswith(str(datetime.date.today())[:7])
    (folder,) = clerk.space.archives.iterdir()
    assert (folder / "records.txt").read_bytes() == RECORDS
    assert "All are copied" in clerk.open("/").text

    (folder / "board/records.txt").write_bytes(RECORDS[:-9])
    assert "Not all are copied" in clerk.open("/").text
    assert "records.txt is kept: copy it first" in clerk.open("/erase").text
    ticked = {"erase records.txt": "on", "erase log-0001-001.bin": "on"}
    assert "another checker" in clerk.send("/erase", "erase", checker="OTHER", **ticked).error
    assert "erased from the checker: 1." in clerk.send("/erase", "erase", **ticked).text
    assert "records.txt" in checker.query("MEM:CAT?")

    clerk.send("/", "copy")
    clerk.wait_for_copy()
    assert "erased from the checker: 1." in clerk.send("/erase", "erase", **ticked).text
    assert "records.txt" not in checker.query("MEM:CAT?")
    assert "Records: 24" in clerk.open("/history").text
    assert (
        "The whole log"
        in clerk.send("/live", "open_log", log=f"checkers/{folder.name}/log-0001.csv").text
    )


def test_changed_records_are_told_of_on_every_page_and_can_be_restored(connect):
    clerk, _ = connect({"records.txt": RECORDS})
    (file,) = clerk.space.archives.glob("*/records.txt")
    pages = "/", "/erase", "/history/due", "/history/subject?about=furnace&name=F-1"
    cut = b"".join(RECORDS.splitlines(keepends=True)[:5])
    changes = RECORDS.replace(b"F-1", b"F-9"), sample(5) + sample(3), cut, None
    for count, changed in enumerate(changes, 1):
        file.write_bytes(changed) if changed else file.unlink()
        assert all("may be missing" in clerk.open(each).text for each in pages)
        assert "not what the checker gave" in clerk.open("/history").text
        assert "Records: 24" in clerk.send("/history", "restore").text
        assert not changed or file.with_name(f"records-changed-{count}.txt").read_bytes() == changed
        clerk.wait_for_copy()
        assert not any("may be missing" in clerk.open(each).text for each in pages)


def test_it_finds_each_checker_that_is_plugged_in(serve, tmp_path, monkeypatch):
    servers = [
        serve({"records.txt": line}, seed=n) for n, line in enumerate(RECORDS.split(b"\n")[2:4])
    ]
    plugged = []
    monkeypatch.setattr(
        ports, "find_boards", lambda: [ports.BoardPort(each, "") for each in plugged]
    )
    with Desk(tmp_path) as desk:
        clerk = Clerk(desk)
        assert "Plug in the checker" in clerk.open("/").text
        plugged += [server.url for server in servers]
        clerk.wait_for_copy()
        assert servers[1].url in clerk.open("/").text
        clerk.send("/", "choose", device=servers[1].url)
        wait_until(lambda: "Records: 2" in clerk.open("/history").text)
        assert len(list(clerk.space.archives.iterdir())) == 2
        plugged.clear()
        wait_until(lambda: "Not connected" in clerk.open("/presence").text)


def test_certificates(connect):
    clerk, _ = connect({"records.txt": sample(5)})
    checker, path = clerk.space.connection.checker, "/set-up/certificates"
    roll = CERTIFICATE | {"form": "ROLL", "serial": "N-102"}
    assert "only a coil that passed" in clerk.send(path, "load", **roll).error
    refused = clerk.send(path, "load", **CERTIFICATE | FIXED | {"Zn": "3444"})
    assert "is not that of type S" in refused.error
    assert 'value="3444"' in refused.html
    clerk.send(path, "load", **CERTIFICATE, **FIXED)
    points = [[419_527, 3_444_000], [660_323, 5_857_000], [1_084_620, 10_570_000]]
    assert (checker.certificate(1)["u_mc"], checker.certificate(1)["points"]) == (600, points)
    assert "S-1 Certificate 2020-01-01" in clerk.open("/").text

    table = CERTIFICATE | {"form": "TABLE", "kind": "N", "points": "800\t28.455\n\n400，12.974"}
    assert "Slot 1 holds S-1" in clerk.send(path, "load", **table).error
    clerk.send(path, "load", **table, replace="on")
    sheet = "t.csv", "温度(℃),热电动势(mV)\n400,12.974\n800,28.455\n".encode("gbk")
    clerk.send(path, "load", **table | {"form": "SHEET", "slot": "2", "file": sheet})
    for slot in (1, 2):
        assert checker.certificate(slot)["points"] == [[400_000, 12_974_000], [800_000, 28_455_000]]
    clerk.send(path, "delete", slot="2")
    assert checker.certificate(2) is None


def test_a_roll_s_certificate_waits_for_the_newest_record(connect):
    clerk, _ = connect({"records.txt": sample(5)})
    path = "/set-up/certificates"
    clerk.send(path, "load", **CERTIFICATE | FIXED | {"serial": "N-102"})
    shutil.rmtree(next(clerk.space.archives.iterdir()))  # as if it had been saved after the copy
    assert "is not a PASS" not in clerk.open(path).text
    refused = clerk.send(path, "load", **CERTIFICATE | {"form": "ROLL", "serial": "N-102"})
    assert "only a coil that passed" in refused.error
    assert "the coil N-102 is not a PASS" in clerk.open(path).text


def test_lists_and_settings(connect):
    clerk, _ = connect()
    checker, path = clerk.space.connection.checker, "/set-up/lists"
    sheet = "卷.csv", "卷号,分度号,直径(mm),等级\n镍铬-甲01,N,3.2,I\nB,N,1.6,II\n".encode("gbk")
    assert "镍铬-甲01" in clerk.send(path, "load", list="coils", file=sheet).text
    clerk.send(path + "?row=B", "remove", list="coils")
    assert [row["name"] for row in lists.on_board(checker, "coils")] == ["镍铬-甲01"]
    row = {"furnaces name": "炉1", "furnaces set_point_mc": "900", "furnaces furnace_class": "7"}
    assert "Class, 1 to 6" in clerk.send(path, "add", list="furnaces", **row).error
    clerk.send(path, "add", list="furnaces", **row | {"furnaces furnace_class": "2"})
    again = clerk.send(path, "add", list="furnaces", **row | {"furnaces furnace_class": "3"})
    assert "in the list already" in again.error
    assert [*lists.on_board(checker, "furnaces")[0].values()] == ["炉1", 900_000, 2]

    before, changes = checker.settings(), {"language": "ZH", "zone_mc": "0.25"}
    assert "from 1 to 999" in clerk.send("/set-up/settings", "save", **changes, lag_s="0").error
    assert checker.settings() == before
    assert 'value="0.25"' in clerk.send("/set-up/settings", "save", **changes).html
    assert checker.settings() == before | {"language": "ZH", "zone_mc": 250}


def test_a_specification_goes_from_the_form_to_the_checker_and_judges_a_sheet(connect):
    clerk, _ = connect()
    checker, path = clerk.space.connection.checker, "/set-up/specifications"
    form = dict.fromkeys(SIZE_FIELDS, "") | {"name": '甲/"方"', "wire": "k", "grade": "A"}
    form |= {"test_points_c": "400，８００", "limit": "400：60 µV；0.4 %", "head_to_tail": ""}
    refused = clerk.send(path, "save", **form | {"limit": "0.06 µV"})
    assert refused.error.startswith("Limit of the EMF: a limit is at least")
    for size in ("3,2", "3，2", "１，２５"):
        assert "not a number" in clerk.send(path, "save", **form | {"diameter_mm": size}).error
    form["diameter_mm"] = "0.5，1，3.2"
    # Type K gives 16397 and 33275 µV there, and 41.0 µV/°C at 800 °C.
    assert "400 16397.1 ±60.0 800 33275.4 ±131.2" in clerk.send(path, "save", **form).text
    assert "Ø 0.5 / 1 / 3.2 mm · 400 / 800 °C" in clerk.open(path).text
    assert "already" in clerk.send(path, "save", **form).error
    (file,) = clerk.space.specification_files()
    clerk.send(path, "load", specification=file.name)
    assert specifications.in_slot(checker, 1)["name"] == '甲/"方"'
    edited = clerk.send(f"{path}?edit={quote(file.name)}", "save", **form | {"limit": "50 µV"})
    assert "differs from this computer's" in edited.text

    sheet = (
        "coil,type,diameter_mm,grade,temperature_c,emf_uv\n1,K,1,A,400,16400\n1,K,1,A,800,33330\n"
    )
    page = clerk.drop("k.csv", sheet.encode())
    assert "1 ✕ FAIL" in clerk.send(page.path, "choose", specification=file.name).text


@pytest.mark.parametrize(
    "text",
    [template(), (ROOT / "examples/specification.toml").read_text("utf-8")],
    ids=["template", "example"],
)
def test_editing_a_specification_changes_nothing_by_itself(text, tmp_path):
    (path := tmp_path / "a.toml").write_text(text, "utf-8")
    own = read(path)
    path.write_text("\n".join(line for _, line in file_lines(fields_of(own))), "utf-8")
    assert read(path) == own


def test_the_form_offers_what_the_firmware_takes():
    table = importlib.import_module("tcmeter.core.settings").TABLE
    for name, (_, *allowed) in table.items():
        expected = range(allowed[0], allowed[1] + 1) if allowed[1:] else allowed[0]
        assert set(set_up.SETTINGS[name]) == set(expected), name


def test_any_channels_are_shown_and_a_fault_or_an_old_reading_is_never_a_number(connect):
    clerk, server = connect(board="pico_scanner", speed=2)
    with server.paused() as simulator:
        simulator.bench.probes[6].kind, simulator.bench.probes[11].open = "N", True
        simulator.run(2)  # so that no reading from before the change is still on its way
    fields = {"channel7": "on", "kind7": "N", "channel12": "on", "kind12": "K"}
    assert "at least one channel" in clerk.send("/live", "start", interval="0").error
    clerk.send("/live", "start", interval="0", logging="on", **fields)
    clerk.send("/live", "view", high="790")

    def chart():
        return clerk.open("/live/chart").text

    wait_until(lambda: "Above the limit" in chart() and "12 · K ✕ Open probe" in chart())
    clerk.send("/", "copy")  # the port is shared with the log
    clerk.wait_for_copy()
    assert not clerk.space.connection.copy_error
    with server.paused() as simulator:
        simulator.power_off()
    wait_until(lambda: "unplugged" in chart())
    assert all(words in chart() for words in ("Channel 7 · N –", "No readings"))
    assert "Stopped." in clerk.send("/live", "stop").text
    last = {row["channel"]: row for row in read_rows(clerk.space.watch.path)}
    assert (last["12"]["status"], last["12"]["temperature_c"]) == ("open", "")
    assert abs(float(last["7"]["temperature_c"]) - 800) < 1


def test_the_simulated_checker_is_marked_and_kept_apart(clerk, monkeypatch):
    monkeypatch.setattr("tccheck.desk.practice._COILS", {"N-102": -0.6})
    monkeypatch.setattr("tccheck.desk.practice._CONTROLLER_C", [901])
    assert "SIMULATED" in clerk.send("/", "simulate").text
    clerk.space = clerk.desk.office.practice.workspace
    clerk.wait_for_copy()
    clerk.send("/simulated/", "examples")
    clerk.wait_for_copy()
    listed = clerk.open("/simulated/history")
    assert all(words in listed.text for words in ("N-102 ✕ FAIL", "F-1 ✓ PASS"))
    assert "SIMULATED: this report" in clerk.report(clerk.open(listed.link("record="))).text
    assert "Records: 0" in clerk.open("/history").text
    assert "not connected" in clerk.send("/", "clock").error
    clerk.send("/simulated/", "stop_simulating")
    assert "SIMULATED" not in clerk.open("/simulated/history").text
    real = clerk.desk.office.real
    assert not [*real.archives.iterdir(), *real.reports.iterdir()]
