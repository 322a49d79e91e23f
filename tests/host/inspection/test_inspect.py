import json
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parents[3] / "examples" / "delivery.csv"
HEADER = "coil,type,diameter_mm,ordered_grade,end,temperature_c,emf_uv"
# GB/T 17615, tables 5 to 7.
NOMINAL = {
    "N": {400: 12974, 600: 20613, 800: 28455},
    "NP": {400: 8919, 600: 14370, 800: 20094},
    "NN": {400: 4055, 600: 6243, 800: 8360},
}


@pytest.fixture
def inspect(tccheck, tmp_path):
    def run(more_columns, rows, *options):
        path = tmp_path / "sheet.csv"
        path.write_text("\n".join([HEADER + more_columns, *rows]), encoding="utf-8")
        status, out, err = tccheck("inspect", path, "--json", *options)
        assert out, err
        return status, json.loads(out)

    return run


def rows_of(name, kind="N", off=0, more="", ends=("head",)):
    return [
        f"{name},{kind},1.0,I,{end},{t},{uv + off}{more}"
        for end in ends
        for t, uv in NOMINAL[kind].items()
    ]


def test_the_sample_delivery(tccheck):
    status, out, _ = tccheck("inspect", SAMPLE, "--json")
    coils = {coil["coil"]: coil for coil in json.loads(out)["coils"]}
    assert status == 1
    assert [(name, coil["emf_grade"], coil["verdict"]) for name, coil in coils.items()] == [
        ("N-101", "I", "PASS"),
        ("N-102", "II", "FAIL"),
        ("N-103", "OUT", "FAIL"),
        ("N-104", "I", "INCOMPLETE"),
        ("N-105", "III", "PASS"),
        ("NP-201", "I", "FAIL"),
        ("B-301", "II", "PASS"),
        ("N-106", "I", "PASS"),
    ]
    assert [round(item["value"]) for item in coils["N-106"]["items"]] == [7, 24, 37]
    assert coils["NP-201"]["reasons"] == [
        "Inhomogeneity between head and tail at 800 °C: 48.0 µV; required ≤ 40 µV."
    ]
    assert all(bool(coil["reasons"]) == (coil["verdict"] != "PASS") for coil in coils.values())


@pytest.mark.parametrize("scope", ["factory", "type"])
def test_emf_alone_passes_no_wider_scope(tccheck, scope):
    coils = json.loads(tccheck("inspect", SAMPLE, "--json", "--scope", scope)[1])["coils"]
    assert {coil["verdict"] for coil in coils} == {"FAIL", "INCOMPLETE"}


def test_exit_statuses_and_rules(inspect):
    near = rows_of("1", off=50)  # the limit at 400 °C is 59
    assert inspect("", near)[0] == 0
    assert inspect("", near[:2])[0] == 3
    status, result = inspect("", near, "--u-uv", "15")
    assert (status, result["coils"][0]["close"]) == (0, True)
    assert inspect("", near, "--u-uv", "15", "--rule", "jjf1094")[0] == 0
    status, result = inspect(",u_uv", rows_of("1", off=50, more=",15"), "--rule", "guarded")
    assert (status, result["verdict"]) == (3, "UNDECIDED")
    assert (
        "without an uncertainty"
        in inspect("", near, "--rule", "guarded")[1]["coils"][0]["reasons"][0]
    )


def test_a_warm_junction_is_added_to_both_couples(inspect):
    # NIST at 25 °C: type N 659 µV, type S 143 µV.
    columns = ",cj_c,ref_type,ref_emf_uv,ref_cert_uv"
    _, result = inspect(columns, [f"1,N,1.0,I,head,800,{28647 - 659},25,S,{7385 - 143},7342"])
    assert result["coils"][0]["items"][0]["value"] == pytest.approx(37, abs=2)


def test_a_furnace_far_off_the_point_gives_no_reading(inspect):
    rows = [*rows_of("1")[:2], "1,N,1.0,I,head,800,28926,S,7476,7345"]  # both at 812 °C
    status, result = inspect(",ref_type,ref_emf_uv,ref_cert_uv", rows)
    assert status == 3
    assert "set aside" in result["coils"][0]["notes"][0]


def test_a_mean_that_hides_a_failing_reading_is_pointed_out(inspect):
    status, result = inspect("", rows_of("1", off=60) + rows_of("1", off=-40))
    assert status == 0
    assert result["coils"][0]["notes"] == [
        "At 400 °C the mean passes, but one of its readings is beyond the limit."
    ]


def test_reversed_leads_fail_with_a_hint(inspect):
    status, result = inspect("", ["1,N,1.0,I,head,800,-28455"])
    assert status == 1
    assert "polarity" in result["coils"][0]["notes"][0]


def test_like_leg_readings_do_not_follow_the_furnace(inspect):
    status, result = inspect("", ["1,BP,0.5,II,head,1195,3", "1,BP,0.5,II,tail,1204,-6"])
    assert (status, result["coils"][0]["items"][0]["value"]) == (0, 9)


def test_names_that_differ_by_case_are_pointed_out(inspect):
    _, result = inspect("", rows_of("np-1", "NP") + rows_of("NP-1", "NP", ends=["tail"]))
    assert "There is also np-1" in result["coils"][1]["notes"][0]


@pytest.mark.parametrize(
    ("hours", "last_uv", "verdict"),
    [(201, 292, "PASS"), (201, 293, "FAIL"), (197, 0, "INCOMPLETE")],
)
def test_a_stability_test_from_its_readings(inspect, hours, last_uv, verdict):
    # NIST, type N: 35 869 µV at 990 °C.
    series = [f"1,N,1.0,I,,990,35869,{hour}" for hour in (0, *range(1, hours, 4))]
    series.append(f"1,N,1.0,I,,990,{35869 + last_uv},{hours}")
    _, result = inspect(",stability_hour", series, "--scope", "type")
    assert result["coils"][0]["items"][-1]["verdict"] == verdict


def sample(counts, which="first", faulty=()):
    """Fully tested coils: so many of NP and of NN."""
    rows = []
    for kind, count in zip(("NP", "NN"), counts, strict=True):
        for name in (f"{kind}-{which}-{index}" for index in range(count)):
            more = f",{'bad' if name in faulty else 'ok'},0.98,0.99,100,{which}"
            rows += rows_of(name, kind, more=more, ends=("head", "tail"))
    return rows


FAILED = sample((3, 3), faulty=["NN-first-0"])


@pytest.mark.parametrize(
    ("rows", "status", "reason"),
    [
        (sample((3, 3)), 0, ""),
        (sample((3, 2)), 3, "NN: 2 of the 3 coils"),
        (FAILED, 3, "NN-first-0 failed, which calls for a full retest"),
        (FAILED + sample((5, 6), "retest"), 3, "NP: 5 of the 6 retest coils"),
        (FAILED + sample((6, 6), "retest"), 0, "calls for a full retest"),
        (sample((4, 3), faulty=["NP-first-0"]) + sample((6, 6), "retest"), 3, "6 of the 8"),
        (FAILED + sample((1, 0), "retest", ["NP-retest-0"]), 1, "The retest failed: NP-retest-0"),
    ],
)
def test_type_inspection(inspect, rows, status, reason):
    found, result = inspect(
        ",surface,size_a_mm,size_b_mm,stability_uv,sample", rows, "--scope", "type"
    )
    assert found == status
    assert reason in " ".join(result["type_inspection"][0]["reasons"])


def test_outputs_destroy_nothing(tccheck, tmp_path):
    sheet, report = tmp_path / "sheet.csv", tmp_path / "report.html"
    sheet.write_bytes(SAMPLE.read_bytes())
    report.write_text("mine")
    assert tccheck("inspect", sheet, "--csv", tmp_path / "." / "sheet.csv", "--force")[0] == 2
    assert tccheck("inspect", sheet, "--report", report)[0] == 2
    assert (sheet.read_bytes(), report.read_text()) == (SAMPLE.read_bytes(), "mine")
    assert tccheck("inspect", sheet, "--report", report, "--force")[0] == 1
    assert "N-101" in report.read_text("utf-8")
    assert sorted(tmp_path.iterdir()) == [report, sheet]


def test_a_long_delivery_gives_the_same_json(inspect):
    many = inspect("", [row for name in range(201) for row in rows_of(name)])[1]["coils"]
    assert (len(many), many[:1]) == (201, inspect("", rows_of(0))[1]["coils"])
