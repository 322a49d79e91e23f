"""Every class of every standard, at both ends of its range and just beyond them."""

import pytest

import tcmath
from tcmath import furnace
from tests.firmware.tcmath.test_grading import PRINTED
from tests.helpers import functions

# Types, grade, from and to °C, and the limit: the larger of so many °C and a share of abs(t).
IEC = [
    ("KN", "I", -40, 1000, 1.5, 0.004),
    ("KN", "II", -40, 1200, 2.5, 0.0075),
    ("KNE", "III", -200, 40, 2.5, 0.015),
    ("E", "I", -40, 800, 1.5, 0.004),
    ("E", "II", -40, 900, 2.5, 0.0075),
    ("J", "I", -40, 750, 1.5, 0.004),
    ("J", "II", -40, 750, 2.5, 0.0075),
    ("T", "I", -40, 350, 0.5, 0.004),
    ("T", "II", -40, 350, 1.0, 0.0075),
    ("T", "III", -200, 40, 1.0, 0.015),
    ("RS", "I", 0, 1600, 1.0, None),
    ("RS", "II", 0, 1600, 1.5, 0.0025),
    ("B", "II", 600, 1700, 1.5, 0.0025),
    ("B", "III", 600, 1700, 4.0, 0.005),
    ("C", "II", 426, 2315, 0, 0.01),
]
GB = [(kinds.replace("N", ""), *rest) for kinds, *rest in IEC] + [
    ("N", "I", -40, 1100, 1.5, 0.004),
    ("N", "II", -40, 1300, 2.5, 0.0075),
    ("N", "III", -200, 40, 2.5, 0.015),
    ("D", "STANDARD", 0, 2315, 4.0, 0.01),
]
ASTM = [
    ("KN", "SPECIAL", 0, 1260, 1.1, 0.004),
    ("KN", "STANDARD", 0, 1260, 2.2, 0.0075),
    ("J", "SPECIAL", 0, 760, 1.1, 0.004),
    ("J", "STANDARD", 0, 760, 2.2, 0.0075),
    ("E", "SPECIAL", 0, 870, 1.0, 0.004),
    ("E", "STANDARD", 0, 870, 1.7, 0.005),
    ("T", "SPECIAL", 0, 370, 0.5, 0.004),
    ("T", "STANDARD", 0, 370, 1.0, 0.0075),
    ("RS", "SPECIAL", 0, 1480, 0.6, 0.001),
    ("RS", "STANDARD", 0, 1480, 1.5, 0.0025),
    ("B", "SPECIAL", 870, 1700, 0, 0.0025),
    ("B", "STANDARD", 870, 1700, 0, 0.005),
    ("C", "STANDARD", 0, 2315, 4.4, 0.01),
    ("K", "STANDARD", -200, 0, 2.2, 0.02),
    ("E", "STANDARD", -200, 0, 1.7, 0.01),
    ("T", "STANDARD", -200, 0, 1.0, 0.015),
]


def limits_c(standard, kind, t_c):
    try:
        _, limits = tcmath.tolerance(kind, round(t_c * 1000), standard)
    except tcmath.RangeError:
        return {}
    return {grade: nv / functions.slope_uv_per_c(kind, t_c) / 1000 for grade, nv in limits}


@pytest.mark.parametrize("kind", tcmath.PAIRS)
@pytest.mark.parametrize(("standard", "table"), [("IEC", IEC), ("GB", GB), ("ASTM", ASTM)])
def test_each_class_over_its_range(standard, table, kind):
    rows = [row[1:] for row in table if kind in row[0]]
    ends_c = {end_c for row in rows for end_c in row[1:3]}
    for t_c in [end_c + side for end_c in ends_c | {-20, 20, 650} for side in (-0.75, 0.75)]:
        expected = {
            grade: max(least_c, 1 + 0.003 * (t_c - 1100) if share is None else share * abs(t_c))
            for grade, from_c, to_c, least_c, share in rows
            if from_c <= t_c <= to_c
        }
        assert limits_c(standard, kind, t_c) == pytest.approx(expected, abs=7e-4, rel=1e-4), t_c


def test_a_printed_temperature_has_the_printed_grades_and_no_others():
    for kind, t_mc in {row[:2] for row in PRINTED}:
        printed = tuple((row[3], row[4] * 1000) for row in PRINTED if row[:2] == (kind, t_mc))
        assert tcmath.tolerance(kind, t_mc)[1] == printed


def test_the_furnace_classes():
    presets = [
        (least / 1000, ppm / 10_000, survey / 1000) for least, ppm, survey in furnace.CLASSES
    ]
    assert presets == [
        (1.1, 0.2, 3),
        (1.7, 0.3, 6),
        (2.2, 0.4, 8),
        (2.2, 0.4, 10),
        (2.8, 0.5, 14),
        (5.6, 1, 28),
    ]
    assert furnace.system_accuracy(1_000_000, 1_001_500, -600, 1700, 3000) == (
        1_000_900,
        -900,
        3000,
    )
    assert furnace.system_accuracy(-700_000, -701_000, 0, 1700, 3000).limit_mc == 2100
    assert furnace.system_accuracy(900_000, 900_000, 0, 10).limit_mc == 10
    worst_mc = [
        furnace.worst_offset_mc(1000, *pair)
        for pair in ((994, 1005), (995, 1005), (1002, 1003), (990, 993))
    ]
    assert worst_mc == [-6, 5, 3, -10]


@pytest.mark.parametrize(
    ("difference_mc", "limit_mc", "verdict"),
    [(0, 3000, "PASS"), (-3000, 3000, "PASS"), (3001, 3000, "FAIL"), (2000, 0, "FAIL")],
)
def test_a_furnace_check_gives_its_figures_in_degrees(difference_mc, limit_mc, verdict):
    u_nv = round(1000 * functions.slope_uv_per_c("K", 800))
    data = {"kind": "K", "points": [{"t_mc": 800_000, "u_nv": u_nv}]}
    result = furnace.assess_sat(data, difference_mc, limit_mc, "SIMPLE", None)
    found = [result[name] for name in ("verdict", "difference_mc", "limit_mc", "u_mc")]
    assert found == [verdict, difference_mc, limit_mc, 1000]
