import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

SAMPLE = Path(__file__).parents[2] / "examples" / "logger.csv"


@pytest.mark.parametrize(
    ("given", "field", "expected"),
    [
        ("K --mv 20 --cj 25", "temperature_c", 508.35),
        ("k --uv -603 --cj 25", "temperature_c", 10.01),
        ("K --temp 508.349 --cj 25", "emf_uv", 20_000),
        ("NP --temp 1000", "emf_uv", 26_046),
    ],
)
def test_one_value(tccheck, given, field, expected):
    status, out, _ = tccheck("convert", "--json", "--type", *given.split())
    assert status == 0
    assert json.loads(out)[field] == pytest.approx(
        expected, abs=0.5 if field == "emf_uv" else 0.005
    )


@pytest.mark.parametrize(
    "given",
    [
        "K --mv 55",
        "K --mv nan",
        "X --mv 1",
        "NP --uv 100",
        "K",
        "K --mv 1 --temp 5",
        "K --mv 1 --out x",
    ],
)
def test_a_bad_value_gets_one_line(tccheck, given):
    status, out, err = tccheck("convert", "--type", *given.split())
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_one_value_does_not_wait_for_what_it_does_not_use():
    program = (
        "import sys; from tccheck.cli import main;"
        "main('convert --type K --mv 20'.split()); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "tccheck.cli.commands.convert" in loaded
    assert not {"tccheck.sheets", "tccheck.desk", "tccheck.reports", "serial"} & set(loaded)


@pytest.fixture
def convert(tccheck, tmp_path):
    def run(text, options):
        (tmp_path / "in.csv").write_text(text, encoding="utf-8")
        return tccheck("convert", tmp_path / "in.csv", "--type", "K", *options.split())

    return run


def test_the_sample(tccheck):
    _, out, err = tccheck(
        "convert", SAMPLE, "--type", "K", "--emf-column", "ch1", "--cj-column", "Terminals"
    )
    rows = list(csv.reader(out.splitlines()))
    assert [row[:-2] for row in rows] == list(csv.reader(SAMPLE.read_text("utf-8").splitlines()))
    assert [row[-2:] for row in rows[3:5]] == [["508.349", "ok"], ["", "no_reading"]]
    assert err == "5 rows converted, 1 no_reading\n"


def test_a_fault_is_never_a_number(convert):
    _, out, _ = convert("emf_mv,cj_c\n55,0\n-9.9E+37,0\n9.91E+37,0\n1,\n1,9999\n,20\n", "")
    states = ["over_range", "under_range", "over_range", "cj_fault", "cj_fault", "no_reading"]
    assert [row[-2:] for row in csv.reader(out.splitlines()[1:])] == [
        ["", state] for state in states
    ]


def test_the_files_own_style_is_kept(convert):
    text = "Logger 7\nZeit;U;status\n;µV;\n=1+1;20000,0;a\n2;20,000\n"
    assert convert(text, "--emf-column U --cj 25")[1].splitlines() == [
        "Logger 7",
        "Zeit;U;status;temperature_c;tccheck_status",
        ";µV;",
        "'=1+1;20000,0;a;508,349;ok",
        "2;20,000;;25,494;ok",
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("t,v1\n1,2\n", "--cj 0", "name the --emf-column; the likeliest header holds 't', 'v1'"),
        ("t,v1\n1,2\n", "--cj 0 --emf-column v1", "needs --unit"),
        ("t,v1 (V)\n1,2\n", "--cj 0 --emf-column v1 --unit mV", "says V, but --unit"),
        ("t,emf_mv\n1,2\n", "", "give the cold junction"),
        ("cj (mV),emf_mv\n70,2\n", "--cj-column cj", "must give the unit as °C"),
        ("a,a\n1,2\n", "--cj 0 --emf-column a --unit mV", "several columns"),
        ("t;emf_uv\n1;28,455\n", "--cj 0", "row 2, column emf_uv: '28,455' could be"),
        ("emf_uv;cj_c\n412;25,0\n20.644;25,0\n", "", "row 3, column emf_uv: the point in"),
        ("t,emf_mv\n1,2\n2,28,455\n", "--cj 0", "row 3: more cells"),
    ],
)
def test_a_doubt_stops_it_and_leaves_no_file(convert, tmp_path, text, options, message):
    status, _, err = convert(text, f"{options} --out {tmp_path / 'out.csv'}")
    assert status == 2
    assert message in err
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_millivolts_under_a_microvolt_header_are_questioned(convert):
    assert "really in mV" in convert("emf_uv\n20.5\n", "--cj 25")[2]
    assert "really in V" in convert("emf_mv\n0.0205\n", "--cj 25")[2]


def test_csv_is_not_written_under_a_workbooks_name(convert, tmp_path):
    assert convert("emf_mv\n1\n", f"--cj 0 --out {tmp_path / 'out.xlsx'}")[0] == 2


def test_the_input_is_never_the_output(convert, tmp_path):
    assert convert("emf_mv\n1\n", f"--cj 0 --force --out {tmp_path / 'in.csv'}")[0] == 2
    assert (tmp_path / "in.csv").read_text() == "emf_mv\n1\n"


def test_a_workbook(tccheck, tmp_path):
    book = openpyxl.Workbook()
    for row in (["热电动势(V)", "冷端温度"], [0.02, 25]):
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    assert (
        tccheck("convert", tmp_path / "in.xlsx", "--type", "K", "--out", tmp_path / "out.csv")[0]
        == 0
    )
    assert (tmp_path / "out.csv").read_text("utf-8").splitlines() == [
        "\ufeff热电动势(V),冷端温度,temperature_c,status",
        "0.02,25,508.349,ok",
    ]
