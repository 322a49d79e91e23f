"""What a sheet holds outside the known columns must not be lost on the way to a PASS.

Type K gives 16397 µV at 400 °C, 24905 at 600 °C and 41276 at 1000 °C.
"""

import json

import pytest

HEADER = "coil,type,diameter_mm,ordered_grade,temperature_c,emf_uv"
IN_MV = HEADER.replace("emf_uv", "emf_mv")
GOOD = "A,K,3.2,I,400,16400"


@pytest.fixture
def judge(tccheck, tmp_path):
    """Gives each coil's verdict, or the refusal."""

    def run(*lines, options=()):
        path = tmp_path / "sheet.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        status, out, err = tccheck("inspect", path, "--json", *options)
        return err if status == 2 else [coil["verdict"] for coil in json.loads(out)["coils"]]

    return run


@pytest.mark.parametrize(
    ("names", "cells", "cause"),
    [
        ("EMF tail (uV)", "16800", "more readings"),
        ("尾端热电动势(mV)", "16.800", "more readings"),
        ("Reading 2", "16800", "more readings"),
        ("Head,Tail", "16200,16600", "more readings"),
        ("Actual temperature", "394", "the true temperature"),
        ("实际温度", "394.5", "the true temperature"),
        ("Max head-tail (C)", "1.1", "name it head_to_tail_c"),
        ("Visual", "bad", "name it surface"),
        ("surfce", "不合格", "name it surface"),
        ("Reference reading (uV)", "3200", "a comparison needs"),
    ],
)
def test_an_unknown_column_that_could_fail_the_coil(judge, names, cells, cause):
    assert cause in judge(f"{HEADER},{names}", f"{GOOD},{cells}")


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("Nominal EMF (uV)", "16397"),
        ("分度表热电动势", "16397"),
        ("Reading 1,Reading 2", "16398,16403"),
        ("Test no.", "7"),
        ("Actual temperature", "400.0"),
        ("Head-tail difference", "4"),
        ("Visual", "ok"),
        ("Result", "fail"),
        ("remark", '"two\nlines, 3 of 4"'),
    ],
)
def test_a_column_that_could_not(judge, names, cells):
    assert judge(f"{HEADER},{names}", f"{GOOD},{cells}") == ["PASS"]


@pytest.mark.parametrize(
    ("name", "text", "is_repeated"),
    [
        ("Result", "fail", True),
        ("结论", "不合格", True),
        ("remark", "表面有裂纹，不合格", True),
        ("Result", "pass", False),
        ("remark", "long coil", False),
    ],
)
def test_the_inspectors_own_rejection_stands_beside_the_verdict(
    tccheck, tmp_path, name, text, is_repeated
):
    (tmp_path / "sheet.csv").write_text(f"{HEADER},{name}\n{GOOD},{text}\n", encoding="utf-8")
    assert (
        f"The sheet says “{text}”" in tccheck("inspect", tmp_path / "sheet.csv")[1]
    ) == is_repeated


@pytest.mark.parametrize(("second_uv", "is_noted"), [(24905, True), (24906, False)])
def test_a_reference_that_may_have_been_copied(tccheck, tmp_path, second_uv, is_noted):
    (tmp_path / "sheet.csv").write_text(
        f"{HEADER},ref_type,ref_emf_uv,ref_cert_uv\n{GOOD},K,16400,16397\n"
        f"A,K,3.2,I,600,24905,K,{second_uv},24905\n"
    )
    assert ("not copied" in tccheck("inspect", tmp_path / "sheet.csv")[1]) == is_noted


def test_a_reference_gives_the_true_temperature_itself(judge):
    names = "ref_type,ref_emf_uv,ref_cert_uv,Furnace temp"
    assert judge(f"{HEADER},{names}", f"{GOOD},S,3259,3259,401") == ["PASS"]


def test_rj_is_the_cold_junction(judge):
    assert judge(f"{HEADER},RJ", "A,K,3.2,I,400,15400,25") == ["PASS"]
    assert judge(f"{HEADER},RJ", f"{GOOD},25") == ["FAIL"]


@pytest.mark.parametrize(("size_mm", "verdict"), [("3.18", "PASS"), ("2.9", "FAIL")])
def test_one_measured_diameter(judge, size_mm, verdict):
    points = (400, 12974), (600, 20613), (800, 28455), (1000, 36256)
    rows = [f"A,N,3.2,I,{t},{uv},{size_mm}" for t, uv in points]
    assert judge(f"{HEADER},Measured diameter", *rows) == [verdict]


@pytest.mark.parametrize(
    "lines", [("Inspection to ASTM E230", HEADER, GOOD), (f"{HEADER},执行标准", f"{GOOD},ASTM")]
)
def test_the_default_does_not_overrule_a_standard_that_is_mentioned(judge, lines):
    assert "mentions ASTM" in judge(*lines)
    assert judge(*lines, options=("--standard", "GB")) == ["PASS"]


def test_other_documents_may_be_mentioned(judge):
    assert judge("Accredited to ISO/IEC 17025", HEADER, GOOD) == ["PASS"]


@pytest.mark.parametrize("gap", ["\t", " "])
def test_a_row_pasted_into_one_cell(judge, gap):
    pasted = "A,K,3.2,I,1000,41700".replace(",", gap)
    assert "row 3: a reading inside one cell" in judge(HEADER, GOOD, pasted)


def test_ditto_marks_that_enclose_a_row(judge):
    rows = f"{GOOD},new", 'A,K,3.2,I,600,24910,"', 'A,K,3.2,I,1000,41700,"'
    assert "row 3: a reading inside one cell" in judge(f"{HEADER},remark", *rows)


def test_a_decimal_comma_that_spills_into_the_remark(judge):
    assert "a comma in the number" in judge(f"{IN_MV},remark", "A,K,3.2,II,1000,41,700")
    assert judge(f"{IN_MV},remark", "A,K,3.2,II,1000,41.276,700") == ["PASS"]


@pytest.mark.parametrize(("name", "slip"), [("K-1", "k-1"), ("K-1", "K1"), ("007", "7")])
def test_a_slip_in_a_name_takes_away_the_point_that_fails(judge, name, slip):
    rows = f"{name},K,3.2,I,400,16400", f"{slip},K,3.2,I,1000,41700"
    assert judge(HEADER, *rows) == ["UNDECIDED", "FAIL"]


def test_a_dash_between_figures_tells_coils_apart(judge):
    rows = "1-11,K,3.2,I,400,16400", "11-1,K,3.2,I,1000,41280"
    assert judge(HEADER, *rows) == ["PASS", "PASS"]
