import csv
from decimal import Decimal

import pytest
import thermocouple_its90 as its90

import tcmath
from tests.helpers.micropython import ROOT

with (ROOT / "tests/data/printed-limits.csv").open() as file:
    PRINTED = [
        (kind, int(Decimal(t_c) * 1000), int(nominal_uv), grade, int(limit_uv))
        for kind, t_c, nominal_uv, grade, limit_uv in list(csv.reader(file))[1:]
    ]


@pytest.mark.parametrize("sign", [1, -1])
def test_every_printed_limit_at_its_edge_and_one_microvolt_outside(sign):
    assert len(PRINTED) == 108
    for kind, t_mc, nominal_uv, grade, limit_uv in PRINTED:
        edge = tcmath.judge(kind, t_mc, (nominal_uv + sign * limit_uv) * 1000)
        assert (edge.grade, edge.deviation_nv, edge.limit_nv) == (
            grade,
            sign * limit_uv * 1000,
            limit_uv * 1000,
        )
        looser = [row[3] for row in PRINTED if row[:2] == (kind, t_mc) and row[4] > limit_uv]
        outside = tcmath.judge(kind, t_mc, (nominal_uv + sign * (limit_uv + 1)) * 1000)
        assert outside.grade == [*looser, "OUT"][0], (kind, t_mc, grade)


@pytest.mark.parametrize(
    ("standard", "kind", "t_c", "limits_c"),
    [
        ("IEC", "K", 100, {"I": 1.5, "II": 2.5}),
        ("IEC", "K", 1000, {"I": 4.0, "II": 7.5}),
        ("IEC", "K", -190, {"III": 2.85}),
        ("IEC", "N", 400, {"I": 1.6, "II": 3.0}),
        ("IEC", "N", 1050, {"II": 7.875}),
        ("GB", "N", 1050, {"I": 4.2, "II": 7.875}),
        ("GB", "N", 1250, {"II": 9.375}),
        ("GB", "E", 850, {"II": 6.375}),
        ("GB", "J", 750, {"I": 3.0, "II": 5.625}),
        ("GB", "T", -40, {"I": 0.5, "II": 1.0, "III": 1.0}),
        ("GB", "T", 300, {"I": 1.2, "II": 2.25}),
        ("GB", "S", 1000, {"I": 1.0, "II": 2.5}),
        ("GB", "R", 1500, {"I": 2.2, "II": 3.75}),
        ("GB", "B", 650, {"II": 1.625, "III": 4.0}),
        ("IEC", "B", 1500, {"II": 3.75, "III": 7.5}),
        ("ASTM", "K", 0, {"SPECIAL": 1.1, "STANDARD": 2.2}),
        ("ASTM", "K", -150, {"STANDARD": 3.0}),
        ("ASTM", "N", 1260, {"SPECIAL": 5.04, "STANDARD": 9.45}),
        ("ASTM", "J", 200, {"SPECIAL": 1.1, "STANDARD": 2.2}),
        ("ASTM", "E", 800, {"SPECIAL": 3.2, "STANDARD": 4.0}),
        ("ASTM", "E", -200, {"STANDARD": 2.0}),
        ("ASTM", "T", 370, {"SPECIAL": 1.48, "STANDARD": 2.775}),
        ("ASTM", "T", -100, {"STANDARD": 1.5}),
        ("ASTM", "S", 400, {"SPECIAL": 0.6, "STANDARD": 1.5}),
        ("ASTM", "R", 1400, {"SPECIAL": 1.4, "STANDARD": 3.5}),
        ("ASTM", "B", 1000, {"SPECIAL": 2.5, "STANDARD": 5.0}),
    ],
)
def test_class_formulas(standard, kind, t_c, limits_c):
    slope = its90.get(kind).seebeck(t_c) * 1e6
    _, limits = tcmath.tolerance(kind, t_c * 1000, standard)
    assert {grade: nv / slope for grade, nv in limits} == pytest.approx(limits_c, abs=0.002)


def test_legs_share_the_pairs_limit_between_printed_points():
    pair_nv = 0.004 * 850 * its90.TypeN.seebeck(850) * 1e6
    for leg, share in (("NP", 2 / 3), ("NN", 1 / 3)):
        result = tcmath.judge(leg, 850_000, tcmath.emf_nv(leg, 850_000))
        assert result.limit_nv == pytest.approx(pair_nv * share, abs=10)
        assert result.limit_mc == pytest.approx(3400 * share, abs=2)


def test_a_fraction_of_a_microvolt_beyond_the_limit_misses_the_grade():
    assert tcmath.judge("N", 800_000, 28_581_001).grade == "II"


def test_cold_leg_limits_are_advisory():
    assert tcmath.judge("NP", -196_000, -1_590_000).advisory
    assert not tcmath.judge("N", -196_000, -3_950_000).advisory
    assert not tcmath.judge("NP", 800_000, 20_094_000).advisory


@pytest.mark.parametrize(
    "case",
    [
        ("B", 599_999, "GB"),
        ("K", 1_200_001, "IEC"),
        ("N", -79_000, "ASTM"),
        ("J", -41_000, "GB"),
        ("BP", 1_100_000, "GB"),
        ("NP", 800_000, "IEC"),
        ("K", 500_000, "DIN"),
    ],
)
def test_no_grade_applies(case):
    with pytest.raises(tcmath.RangeError):
        tcmath.judge(case[0], case[1], 0, case[2])
