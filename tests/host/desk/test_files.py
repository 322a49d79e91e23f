"""Dropped files get the command's verdicts, or its reasons; and the history's pages."""

import io
import re
import shutil

import openpyxl
import pytest

from tccheck.desk import words
from tccheck.inspection.contents import contents_of
from tccheck.sheets.table import Dialect
from tests.helpers.desk import RECORDS, SAMPLES_SERIAL, sample
from tests.helpers.micropython import ROOT
from tests.helpers.survey_logs import log

EXAMPLES = ROOT / "examples"
DESK = ROOT / "host_tools/tccheck/desk"


def drop(clerk, name):
    return clerk.drop(name, (EXAMPLES / name).read_bytes())


@pytest.mark.parametrize(
    ("file", "contents"),
    [
        ("examples/delivery.csv", "coils"),
        ("examples/verification.csv", "couples"),
        ("examples/survey.csv", "temperatures"),
        ("examples/logger.csv", "emf"),
        ("tests/samples/v1/records.txt", "records"),
        ("tests/data/exports/zh-junction-in-title.csv", "coils"),
        ("tests/data/exports/zh-merged-over-two-coils.xlsx", "coils"),
    ],
)
def test_a_file_is_known_by_its_header(file, contents):
    assert contents_of(ROOT / file, Dialect()) == contents


def test_a_delivery(clerk):
    page = drop(clerk, "delivery.csv")
    assert "✕ FAIL PASS 4, FAIL 3, INCOMPLETE 1" in page.text
    assert re.search(r"N-102 ✕ FAIL [^✓]*\+210.0 µV", page.text)
    clerk.send("/set-up/laboratory", "save", name="计量室")
    report = clerk.report(clerk.open(page.link("/report") + "&customer=ACME"))
    assert all(each in report.text for each in ("计量室", "ACME", "N-106"))
    assert "N-101 ? UNDECIDED" in clerk.send(page.path, "choose", rule="GUARDED").text
    assert "not a date" in clerk.open(page.link("/report") + "&issued=x").error


def test_a_blank_sheet_is_one_that_the_desk_reads(clerk):
    form = {"do": "blank", "marking": "K-I-3.2", "scope": "spot", "names": "甲1\r\n甲2"}
    with clerk.request("/files", method="POST", data=form) as answer:
        assert "甲2 … INCOMPLETE" in clerk.drop("a.xlsx", answer.data).text


def test_couples_records_and_emfs(clerk):
    page = drop(clerk, "verification.csv")
    assert "JJG 143" in clerk.report(clerk.open(page.link("/report"))).text
    assert "F-1 ? UNDECIDED PASS withheld" in clerk.drop("r.txt", sample(22)).text
    page = clerk.drop("e.csv", b"time,emf_uv\n1,41276\n2,\n")
    converted = clerk.open(page.path + "/converted?kind=K&cj=0")
    assert re.search(r"1,41276,1000\.01\d*,ok", clerk.open(converted.link("/logs/")).html)


def test_the_cause_of_a_refusal_is_given_in_chinese(clerk):
    clerk.language = "zh-CN,zh"
    sheet = "卷号,分度号,直径(mm),等级,温度(℃),热电动势(μV)\n甲1,N,3.2,I,400,12x74\n"
    page = clerk.drop("来料.csv", sheet.encode("gbk"))
    assert page.error == "无法判定此文件。来料.csv，第 2 行，“热电动势(μV)”列：'12x74' 不是数字"
    assert "data-outcome" not in page.html
    assert "是空的" in clerk.drop("a.csv", b"").error


def test_a_survey_takes_its_channels_soak_and_corrections(clerk, tccheck):
    page = drop(clerk, "survey.csv")
    assert "data-outcome" not in page.html
    names = re.findall(r'name="channel" value="([^"]+)"', page.html)
    chosen = {"set_point": "900", "from": "09:00", "to": "10:00", "channel": ["", *names]}
    flags = "--set-point", 900, "--from", "09:00", "--to", "10:00"
    corrections = EXAMPLES / "corrections.csv"
    for fields, more in (
        ({"class": "2"}, ["--class", 2]),
        ({"class": "1"}, ["--class", 1]),
        ({"limit": "7", "channel": ["", *names[:5]]}, ["--limit", 7, "--channels", "1-5"]),
        ({"file": ("c.csv", corrections.read_bytes())}, ["--corrections", corrections]),
    ):
        judged = clerk.send(page.path, "choose", **chosen | fields)
        heading, *lines = tccheck("survey", EXAMPLES / "survey.csv", *flags, *more)[1].splitlines()
        assert heading.split()[0].strip(":").replace("for", "no verdict") in judged.text
        assert all(" ".join(line.split()) in judged.text for line in lines)
    assert "09:00" in clerk.report(clerk.open(judged.link("/report"))).text
    assert "one channel" in clerk.send(page.path, "choose", **chosen | {"channel": ""}).error


@pytest.mark.parametrize("name", ["Ambient", "CH10"])
def test_a_hot_probe_is_left_out_only_once_that_is_confirmed(clerk, name):
    header, *lines = (EXAMPLES / "survey.csv").read_text("utf-8").splitlines()
    rows = [f"{line},{916 + at % 3 / 10}" for at, line in enumerate(lines)]
    page = clerk.drop("s.csv", "\n".join([f"{header},{name} (°C)", *rows]).encode())
    nine = [f"CH{number}" for number in range(1, 10)]
    chosen = {"set_point": "900", "class": "2", "from": "０９：００", "channel": ["", *nine]}
    chosen["asked_of"] = "s.csv"
    for confirmed in ([], ["Average"]):
        judged = clerk.send(page.path, "choose", **chosen, not_probe=confirmed)
        assert "? UNDECIDED" in judged.text and f"that {name} is not a survey point" in judged.text
    assert "PASS withheld" in clerk.report(clerk.open(judged.link("/report"))).text
    judged = clerk.send(page.path, "choose", **chosen, not_probe=name)
    assert "✓ PASS" in judged.text
    assert f"{name} read beyond the limits" in clerk.report(clerk.open(judged.link("/report"))).text
    # The ticks were made on a worksheet that did not have this column.
    moved = clerk.send(page.path, "choose", **chosen, offered=nine)
    assert ("✕ FAIL" if name == "CH10" else "? UNDECIDED") in moved.text


NINE = {"set_point": "900", "class": "2", "channel": ["", *(f"CH{n}" for n in range(1, 10))]}


def with_tenth(change):
    """A good log, and a tenth column that is made from each row's number and first reading."""
    header, *rows = log()
    tenth = [change(at, round(float(row[1]) + 0.1, 1)) for at, row in enumerate(rows)]
    return [[*header, "CH10"], *([*row, each] for row, each in zip(rows, tenth, strict=True))]


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        pytest.param(lambda at, t_c: t_c - 120, "? UNDECIDED", id="far too cold"),
        pytest.param(lambda at, t_c: t_c + 40, "? UNDECIDED", id="far too hot"),
        pytest.param(lambda at, t_c: 915 if at == 20 else t_c, "? UNDECIDED", id="overshoot"),
        pytest.param(lambda at, t_c: "OPEN" if at > 25 else t_c, "? UNDECIDED", id="broke"),
        pytest.param(lambda at, t_c: t_c, "? UNDECIDED", id="good until it is corrected"),
        pytest.param(lambda at, t_c: "OPEN", "✓ PASS", id="unused and open"),
        pytest.param(lambda at, t_c: 25 + at % 3, "✓ PASS", id="unused and shorted"),
    ],
)
def test_unticking_a_probe_that_was_in_the_furnace_gives_no_pass(clerk, change, verdict):
    text = "".join(",".join(map(str, row)) + "\n" for row in with_tenth(change))
    assert verdict in clerk.send(clerk.drop("s.csv", text.encode()).path, "choose", **NINE).text


def test_a_survey_names_its_worksheet_and_a_confirmation_holds_only_there(clerk):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title in ("一号炉", "二号炉"):
        sheet = book.create_sheet(title)
        for row in with_tenth(lambda at, t_c: t_c - 18):
            sheet.append(row)
    book.save(file)
    path = clerk.drop("s.xlsx", file.getvalue()).path
    chosen = NINE | {"furnace": "二号炉", "not_probe": "CH10", "asked_of": "s.xlsx [一号炉]"}
    first = clerk.send(path, "choose", **chosen)
    assert "✓ PASS" in first.text
    report = clerk.report(clerk.open(first.link("/report"))).text
    assert "Only this one is judged: s.xlsx [一号炉]" in report
    second = clerk.send(path, "choose", **chosen, sheet="二号炉")
    assert "? UNDECIDED" in second.text
    assert "s.xlsx [二号炉]" in clerk.report(clerk.open(second.link("/report"))).text


@pytest.mark.parametrize(
    ("name", "query", "words"),
    [
        ("logger.csv", "/converted?kind=K", "请填写“热电动势列”；表头中有 'Time'"),
        ("logger.csv", "/converted?kind=K&emf_column=2", "“参考端温度列”或“固定参考端温度”（"),
        ("logger.csv", "/converted?kind=K&emf_column=x&cj=0", "没有 'x' 这一列；表头中有"),
        ("legs.csv", "", "'A' 不是有效的等级"),
        ("survey.csv", "?interval=2.5", "不是整数"),
        ("delivery.csv", "?u_uv=0.0004", "会被当作 0"),
    ],
)
def test_a_usual_mistake_is_told_in_the_page_s_own_words(clerk, name, query, words):
    clerk.language = "zh"
    error = clerk.open(drop(clerk, name).path + query).error
    assert words in error and "--" not in error


def test_a_coil_s_plot_and_report_do_not_hide_that_it_failed(clerk):
    (clerk.space.archives / "a").mkdir()
    failed = sample(4, number=7, data={"surface": False}, result={"verdict": "FAIL"})
    (file := clerk.space.archives / "a/records.txt").write_bytes(failed)
    plot = clerk.open("/history/subject?about=coil&name=NP-201")
    assert "mark FAIL" in plot.html and "mark PASS" not in plot.html
    file.write_bytes(sample(4) + failed)
    page = clerk.open(clerk.open("/history?verdict=PASS").link("record="))
    assert "a FAIL under the same name in record 7." in clerk.report(page).text
    (clerk.space.archives / "b").mkdir()
    (clerk.space.archives / "b/records.txt").write_bytes(sample(4, data={"surface": False}))
    assert (
        "different copies"
        in clerk.open(clerk.open("/history").link("record=[^/]*(?:/|%2F)4(?:/|%2F)")).error
    )


@pytest.mark.parametrize(("folder", "name"), [("b", "NP-201"), ("b", "np-201"), ("a", "np-201")])
def test_a_fail_on_any_checker_is_in_the_delivery_and_beside_the_pass(clerk, folder, name):
    changes = {"subject": name, "instrument": {"serial": "B"}, "result": {"verdict": "FAIL"}}
    failed = sample(4, number=3, data={"surface": False, "coil": name}, **changes)
    other = sample(4, number=3, subject="X", data={"coil": "X"}) if folder == "b" else b""
    for archive, content in (("a", other + sample(4)), (folder, failed)):
        (clerk.space.archives / archive).mkdir(exist_ok=True)
        with (clerk.space.archives / archive / "records.txt").open("ab") as file:
            file.write(content)
    keys = re.findall(r'name="record" value="([^"]+)"', clerk.open("/history?text=201").html)
    joint = clerk.report(clerk.send("/history", "report", record=keys)).text
    assert "PASS 1, FAIL 1" in joint and joint.count("End of report") == 1
    assert "of checker B" not in joint
    alone = clerk.report(clerk.open(clerk.open("/history?verdict=PASS&text=201").link("record=")))
    assert "FAIL under the same name in record 3 of checker B" in alone.text


def test_simulated_records_stay_marked_on_the_real_pages(clerk):
    for is_marked in (False, True):
        page = clerk.drop("records.txt", sample(4))
        report = clerk.report(clerk.open(page.link("/report")))
        assert ["SIMULATED" in each.text for each in (page, report)] == [is_marked] * 2
        folder = clerk.space.folder / "simulated/checkers" / SAMPLES_SERIAL
        folder.mkdir(parents=True, exist_ok=True)


def test_the_history_plots_and_reports_a_suppliers_wire(clerk, new_year):
    (clerk.space.archives / "a").mkdir()
    (clerk.space.archives / "a/records.txt").write_bytes(RECORDS)
    shutil.copy(ROOT / "tests/samples/desk-v1/notes.json", clerk.space.folder)
    keys = re.findall(r'name="record" value="([^"]+)"', clerk.open("/history?job=coil").html)
    clerk.send("/history", "deliver", record=keys, new_supplier="示例合金厂")
    spread = clerk.open("/history/subject?about=supplier&name=示例合金厂")
    # Type N's nominal EMF at 400 °C is 12973.7 µV, N-102 gave 13014.4, and grade I allows 59.
    assert "N-I" in spread.text
    assert "400 1 +69 +69 +69 – 0" in spread.text
    report = clerk.report(clerk.send("/history", "report", record=keys)).text
    assert all(each in report for each in ("PASS 1, FAIL 1", "示例合金厂", "L-2612"))
    couple = clerk.open("/history/subject?about=couple&name=TC-1")
    assert "−2.4 / ±3.0 °C · PASS" in couple.text
    clerk.send(
        "/history/subject?about=couple", "interval", job="installed", subject="TC-1", days="4"
    )
    assert "TC-1 Check of an installed couple 2027-01-01" in clerk.open("/history/due").text
    assert "TC-1" not in clerk.send("/history/due", "dismiss", due="installed/TC-1/2027-01-01").text


def test_the_laboratorys_form_names_a_bad_field_and_keeps_the_rest(clerk):
    entry = {"serial": "S-1", "description": "", "certificate": "C-9", "traceable_to": ""}
    entry |= {"calibrated": "2026-01-01", "due": "2025-01-01"}
    page = clerk.send("/set-up/laboratory", "save", **entry)
    assert page.error.startswith("Due (1): it is before")
    assert 'value="C-9"' in page.html
    clerk.send("/set-up/laboratory", "save", **entry | {"due": "2027-01-01"})
    assert "S-1 Certificate 2027-01-01" in clerk.open("/history/due").text


def test_every_phrase_exists_in_both_languages_with_the_same_fields():
    for key, (english, chinese) in words.phrases().items():
        assert {*re.findall(r"{\w+}", english)} == {*re.findall(r"{\w+}", chinese)}, key
    source = "".join(
        path.read_text("utf-8") for path in [*DESK.rglob("*.py"), *DESK.rglob("*.html")]
    )
    used = set(re.findall(r"""\b(?:t|say)\(\s*["'](\w+)["'][,)]""", source))
    assert len(used) > 100
    assert not used - words.phrases().keys()
