import csv
import json

import openpyxl
import pytest


def test_what_a_marking_asks(tccheck):
    asked = json.loads(tccheck("marking", "NP-I-3.2-GB/T", "17615—1998", "--json")[1])
    points = [
        (p["temperature_c"], p["nominal_uv"], p["limit_uv"], p["on_request"]) for p in asked["emf"]
    ]
    assert points[0] == (400, 8919, 39, False)
    assert points[-1] == (1200, 32144, 223, True)
    assert asked["inhomogeneity"] == {"temperature_c": 1000, "limit_uv": 50}
    assert asked["stability"] == {"temperature_c": 1290, "limit_uv": 340}
    assert (asked["allowance_mm"], asked["least_coil_kg"]) == (0.1, 2)


@pytest.mark.parametrize(
    ("marking", "status", "text"),
    [
        ("ｎｎ－Ⅲ－０．３", 0, "-196 °C: -2360 ± 10 µV, advisory"),
        ("B-standard-0.5-GB/T 2902", 0, "1500 °C: 10099 ± 40 µV"),
        ("BN-II-0.5", 0, "at most 13 µV"),
        ("B-I-0.5", 2, "IEC classes 2 and 3"),
        ("N-III-3.2", 2, "grades I, II"),
        ("N-I-3.3", 2, "as agreed"),
        ("N-I-3.2-GB/T 2902—1998", 2, "made to GB/T 17615"),
        ("wire", 2, "not a marking"),
    ],
)
def test_markings(tccheck, marking, status, text):
    found, out, err = tccheck("marking", marking)
    assert found == status
    assert text in out + err


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(("what", "command"), [("NP-I-1.0", "inspect"), ("JJG143", "verify")])
def test_an_unfilled_template_is_read_and_incomplete(
    tccheck, tmp_path, language, suffix, what, command
):
    path = tmp_path / f"sheet.{suffix}"
    names = ("--name", "007", "--name", "=A1")
    assert (
        tccheck("template", what, *names, "--scope", "type", "--lang", language, "--out", path)[0]
        == 0
    )
    status, out, err = tccheck(command, path, "--json")
    subject = "coil" if command == "inspect" else "couple"
    assert (status, err) == (3, "")
    assert [each[subject] for each in json.loads(out)[subject + "s"]] == ["007", "=A1"]
    if suffix == "xlsx":
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}
    assert tccheck("template", what, "--out", path)[0] == 2


def test_a_filled_template_passes_the_factory_scope(tccheck, tmp_path):
    rows = list(
        csv.DictReader(tccheck("template", "BP-II-0.5", "--scope", "factory")[1].splitlines())
    )
    for row in rows:
        row |= {"surface": "ok", "size_a_mm": "0.495", "size_b_mm": "0.490"}
        row["emf_uv"] = "16080" if row["temperature_c"] else ""
    with (tmp_path / "filled.csv").open("w", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    assert tccheck("inspect", tmp_path / "filled.csv", "--scope", "factory")[0] == 0
