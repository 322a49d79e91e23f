"""Coils by the tolerance classes, cable, and rolls. Expected values come from outside `tcmath`."""

import json
import math
from itertools import product

import pytest

import tcmath
from tcmath import RangeError, cable, coil, coil_order, comparison, leg_curve, roll
from tests.firmware.tcmath.test_tables_of_limits import ASTM, GB, IEC
from tests.helpers.functions import emf_uv, slope_uv_per_c
from tests.helpers.micropython import run_micropython
from tools import make_cable_table

CLASSES = [
    (standard, kind, *row)
    for standard, table in (("IEC", IEC), ("ASTM", ASTM), ("GB", GB))
    for kinds, *row in table
    for kind in kinds
    if (standard, kind) not in (("GB", "N"), ("GB", "B"))  # these have wire standards
]
EXTENSION = ("JX", "EX", "KX", "NX")
# Cable, grade, and the limit in µV at each temperature.
IEC_CABLES = [
    *[
        (kind, "I", {100: uv, 200: uv})
        for kind, uv in zip(EXTENSION, (85, 120, 60, 60), strict=True)
    ],
    *[(kind, "II", {200: uv}) for kind, uv in zip(EXTENSION, (140, 200, 100, 100), strict=True)],
    ("TX", "I", {100: 30}),
    ("TX", "II", {-25: 60, 100: 60}),
    *[(kind, "II", {150: 100}) for kind in ("KCA", "NC")],
    ("KCB", "II", {100: 100}),
    *[(kind, "II", {100: 30}) for kind in ("RCA", "SCA")],
    *[(kind, "II", {100: 60, 200: 60}) for kind in ("RCB", "SCB")],
]
GB_UV = dict.fromkeys(("KX", "NX", "KCA", "KCB"), (60, 100)) | {"EX": (120, 200), "JX": (85, 140)}
GB_CABLES = [
    *[(kind, "GS", {100: uv[0]}) for kind, uv in GB_UV.items()],
    *[(kind, "G", {100: uv[1]}) for kind, uv in GB_UV.items()],
    *[(kind, "HS", {100: uv[0], 200: uv[0]}) for kind, uv in GB_UV.items()],
    *[(kind, "H", {100: uv[1], 200: uv[1]}) for kind, uv in GB_UV.items()],
    ("TX", "GS", {100: 30}),
    ("TX", "G", {100: 60}),
    ("TX", "HS", {100: 30, 200: 48}),
    ("TX", "H", {100: 60, 200: 90}),
    ("NC", "G", {100: 100}),
    ("NC", "H", {100: 100, 200: 100}),
    *[(kind, "GS", {100: 30}) for kind in ("SCA", "SCB", "RCA", "RCB")],
    *[(kind, "G", {100: 60}) for kind in ("SCA", "SCB", "RCA", "RCB")],
    *[(kind, "H", {100: 60, 200: 60}) for kind in ("SCA", "SCB", "RCA", "RCB")],
]


def made(kind, grade, standard, head_uv, tail_uv=(), cj_c=None, **facts):
    """A coil whose EMFs, by temperature, are those given. They are also its test points."""
    points = [
        {"end": end, "t_mc": round(t_c * 1000), "emf_nv": round(uv * 1000), "u_nv": 2000}
        | ({} if cj_c is None else {"channels": [{"cj_mc": cj_c * 1000}]})
        for end, emfs_uv in (("head", head_uv), ("tail", dict(tail_uv)))
        for t_c, uv in emfs_uv.items()
    ]
    named = {"test_points_mc": [round(t_c * 1000) for t_c in head_uv], "points": points}
    ordered = {"kind": kind, "diameter_um": 1000, "ordered_grade": grade, "standard": standard}
    return ordered | named | facts


def off(kind, offsets_uv):
    return {t_c: emf_uv(kind[0], t_c) + uv for t_c, uv in offsets_uv.items()}


def check_on_and_beyond(kind, grade, standard, limits_uv):
    """Just inside the limit as worked out here, exactly on it, and 1 µV beyond."""
    for (t_c, limit_uv), side in product(limits_uv.items(), (-1, 1)):
        for beyond_uv, verdict in ((-0.05, "PASS"), (1, "FAIL")):
            offsets_uv = dict.fromkeys(limits_uv, 0) | {t_c: side * (limit_uv + beyond_uv)}
            result = coil.inspect(made(kind, grade, standard, off(kind, offsets_uv)))
            assert (result["verdict"], result["doubts"]) == (verdict, []), (t_c, side)
        (item,) = (each for each in result["items"] if each["t_mc"] == t_c * 1000)
        exactly_nv = item["emf_nv"] - item["value"] + side * item["limit"]
        readings = off(kind, offsets_uv) | {t_c: exactly_nv / 1000}
        assert coil.inspect(made(kind, grade, standard, readings))["verdict"] == "PASS"


@pytest.mark.parametrize("row", CLASSES, ids=lambda row: "-".join(map(str, row[:4])))
def test_a_class_passes_on_its_limit_and_fails_a_microvolt_beyond(row):
    standard, kind, grade, from_c, to_c, least_c, share = row
    limits_uv = {
        t_c: slope_uv_per_c(kind, t_c)
        * max(least_c, 1 + 0.003 * (t_c - 1100) if share is None else share * abs(t_c))
        for t_c in (from_c + 2, (from_c + to_c) // 2, to_c - 2)
    }
    check_on_and_beyond(kind, grade, standard, limits_uv)


@pytest.mark.parametrize(
    ("standard", "kind", "grade", "limits_uv"),
    [(name, *row) for name in ("IEC", "GB") for row in IEC_CABLES]
    + [("GB", *row) for row in GB_CABLES],
)
def test_a_cable_passes_on_its_limit_and_fails_a_microvolt_beyond(standard, kind, grade, limits_uv):
    check_on_and_beyond(kind, grade, standard, limits_uv)


def test_the_lists_above_have_every_grade_of_every_cable():
    for standard, rows in (("IEC", IEC_CABLES), ("GB", IEC_CABLES + GB_CABLES)):
        offered = {
            (kind, grade)
            for kind in cable.KINDS
            for grade in cable.grades({"kind": kind, "standard": standard})
        }
        assert offered == {row[:2] for row in rows}


def read_as(kind, true_kind, t_c, cj_c):
    """What a wire of `true_kind` gives if it is compensated as `kind`. "-" reverses it."""
    own_uv = 0
    if true_kind != "copper":
        own_uv = emf_uv(true_kind[-1], t_c) - emf_uv(true_kind[-1], cj_c)
    return (-own_uv if true_kind[0] == "-" else own_uv) + emf_uv(kind[0], cj_c)


LOOSEST = [(kind, "II", "IEC") for kind in "BEJKNRSTC"] + [(kind, "III", "IEC") for kind in "EKT"]
LOOSEST += [(kind, "STANDARD", "ASTM") for kind in "KC"] + [("D", "STANDARD", "GB")]
LOOSEST += [(kind, "II", "IEC") for kind in cable.KINDS]


@pytest.mark.parametrize(("kind", "grade", "standard"), LOOSEST)
def test_at_no_single_point_does_another_wire_pass(kind, grade, standard):
    same = "RS" if kind in cable.KINDS and kind[0] in "RS" else kind[0]
    others = [each for each in "BEJKNRSTCD" if each not in same] + ["copper", "-" + kind[0]]
    judged = 0
    for t_c in [*range(-195, 220, 5), *range(220, 2300, 40)]:
        wire = made(kind, grade, standard, {t_c: 0})
        try:
            nominal_nv, limits = coil.tolerance(wire, t_c * 1000)
            coil.required_points(wire, "spot")  # it refuses a point just beyond the class's end
        except RangeError:
            continue
        for other, cj_c in product(others, (0, 25, 45)):
            low_mc, high_mc = tcmath.range_mc(other[-1] if other != "copper" else kind[0])
            if low_mc <= t_c * 1000 <= high_mc:
                judged += 1
                uv = read_as(kind, other, t_c, cj_c)
                if abs(uv * 1000 - nominal_nv) <= 2 * limits[-1][1]:  # any other plainly fails
                    wire = made(kind, grade, standard, {t_c: uv}, cj_c=cj_c)
                    assert coil.inspect(wire)["verdict"] != "PASS", (other, t_c, cj_c)
    assert judged > 500


@pytest.mark.parametrize("kind", cable.KINDS)
@pytest.mark.parametrize(("t_c", "cj_c"), [(25, None), (23, 0), (25, 25), (40, 20), (100, 70)])
def test_perfect_cable_near_the_room_or_its_junction_is_no_pass(kind, t_c, cj_c):
    result = coil.inspect(made(kind, "II", "IEC", off(kind, {t_c: 0}), cj_c=cj_c))
    assert (result["verdict"], result["withheld"]) == ("UNDECIDED", True)
    assert "weak_test_points" in result["doubts"]


@pytest.mark.parametrize(
    ("grade", "standard", "t_c"),
    [("I", "IEC", 1100), ("III", "IEC", 800), ("SPECIAL", "ASTM", -150)],
)
def test_a_grade_is_not_passed_on_another_grades_limits_alone(grade, standard, t_c):
    result = coil.inspect(made("K", grade, standard, off("K", {t_c: 0})))
    assert (result["verdict"], result["doubts"]) == ("UNDECIDED", ["weak_test_points"])


def test_a_telling_reading_at_one_end_does_not_excuse_weak_test_points():
    wire = made("K", "I", "IEC", off("K", {30: 0, 800: 0}), off("K", {30: 0}))
    assert coil.inspect(wire | {"test_points_mc": [30_000]}, "factory")["verdict"] == "UNDECIDED"


def test_a_reading_just_beyond_its_class_keeps_that_class():
    wire = made("K", "I", "IEC", off("K", {400: 0, 1004: 200}), test_points_mc=[400_000])
    assert coil.inspect(wire)["verdict"] == "FAIL"  # class 2 would allow 293 µV


@pytest.mark.parametrize(("beyond_uv", "verdict"), [(-0.05, "PASS"), (1, "FAIL")])
@pytest.mark.parametrize(("kind", "standard"), [("K", "IEC"), ("N", "IEC"), ("N", "GB")])
def test_the_limit_from_head_to_tail(kind, standard, beyond_uv, verdict):
    head = dict.fromkeys((400, 600, 800), -20)
    tail = head | {600: -20 + 1.1 * slope_uv_per_c(kind, 600) + beyond_uv}
    wire = made(kind, "II", standard, off(kind, head), off(kind, tail))
    assert coil.inspect(wire)["verdict"] == "PASS"
    assert coil.inspect(wire | {"ends_limit_mc": 1100})["verdict"] == verdict
    heads = made(kind, "II", standard, off(kind, head), ends_limit_mc=1100)
    assert coil.inspect(heads)["verdict"] == "INCOMPLETE"


def test_the_classes_ask_for_both_ends_and_nothing_else():
    emfs = off("J", {200: 0, 400: 0})
    assert coil.inspect(made("J", "I", "IEC", emfs), "factory")["verdict"] == "INCOMPLETE"
    wire = made("J", "I", "IEC", emfs, emfs)
    assert coil.inspect(wire, "factory")["verdict"] == "PASS"
    assert coil.inspect(wire | {"surface": False})["verdict"] == "FAIL"
    assert coil.inspect(wire | {"allowance_um": 50}, "factory")["verdict"] == "INCOMPLETE"
    assert coil.inspect(wire | {"allowance_um": 50, "size_um": [[949, 990]]})["verdict"] == "FAIL"
    with pytest.raises(RangeError, match="type inspection"):
        coil.inspect(wire, "type")


def test_every_wire_that_can_be_ordered_is_offered_points_that_can_pass():
    count = 0
    for kind, standard, diameter_um in product(coil_order.KINDS, tcmath.STANDARDS, (300, 3200)):
        for grade in ("I", "II", "III", "SPECIAL", "STANDARD", "GS", "G", "HS", "H"):
            wire = {"kind": kind, "diameter_um": diameter_um, "ordered_grade": grade}
            wire["standard"] = standard
            try:
                wire["test_points_mc"] = coil_order.offered_points_mc(wire)
            except RangeError:
                continue
            if (kind[0], standard) != ("B", "GB"):  # it has one diameter
                coil_order.check_points(wire)
                count += 1
    assert count > 250
    thin, thick = ({"kind": "K", "ordered_grade": "I", "diameter_um": um} for um in (300, 3200))
    assert coil_order.offered_points_mc(thin)[-1] < coil_order.offered_points_mc(thick)[-1]
    assert coil_order.standards_for("K", 1000, "SPECIAL") == ["ASTM"]
    assert coil_order.standards_for("KX", 0, "I") == ["GB", "IEC"]


@pytest.mark.parametrize("leg", tcmath.LEGS)
def test_a_curve_from_nominal_values_follows_the_legs_whose_functions_are_known(leg):
    temperatures_mc = [t_c * 1000 for t_c in (25, 50, 200, 400, 600, 800, 1000, 1200)]
    nominal = [[t_mc, tcmath.emf_nv(leg, t_mc)] for t_mc in temperatures_mc]
    name = leg_curve.define(leg, nominal)
    assert [[t_mc, tcmath.emf_nv(name, t_mc)] for t_mc in temperatures_mc] == nominal
    for cj_mc in range(0, 50_001, 1000):
        assert abs(tcmath.junction_nv(name, cj_mc) - tcmath.junction_nv(leg, cj_mc)) < 1000
    for t_mc in temperatures_mc[2:]:
        slopes = [tcmath.seebeck_nv_per_c(each, t_mc) for each in (name, leg)]
        assert abs(slopes[0] - slopes[1]) < 400  # 4 µV, if the furnace is a full 10 °C off
    assert leg_curve.define(leg, nominal[:-1]) != name


def test_jjf_1176s_worked_examples():
    # It prints its table and its slopes rounded, so the last figure may differ.
    assert [round(tcmath.emf_nv("D", t_mc), -3) for t_mc in (200_000, 800_000)] == [2602e3, 14171e3]
    bath = {"end": "head", "t_mc": 200_150, "emf_nv": 2_610_000 + 11_000}
    (at_200,) = comparison.means("D", [bath], "end", (200_000,), 10_000).values()
    assert round(at_200[0] - 2_602_000, -3) == 17_000
    corrected_nv = comparison.corrected_nv("D", 800_000, 14_107_000, "S", 7_308_000, 7_340_000)
    assert corrected_nv == pytest.approx(14_167_000, abs=1000)
    assert [round(tcmath.emf_nv("C", t_mc), -3) for t_mc in (10**6, 2_315_000)] == [
        18260e3,
        37070e3,
    ]


def test_c_and_d_are_within_a_hundredth_of_a_degree_and_allocate_nothing(tmp_path):
    cases = [
        (kind, t_c * 1000, round((emf_uv(kind, t_c) - emf_uv(kind, 23)) * 1000))
        for kind in "CD"
        for t_c in range(1, 2315, 2)
    ]
    (tmp_path / "cases.json").write_text(json.dumps(cases))
    script = f"""
import json, micropython, tcmath
cases = json.load(open({str(tmp_path / "cases.json")!r}))
worst = index = 0
micropython.heap_lock()
while index < len(cases):
    case = cases[index]
    worst = max(worst, abs(tcmath.temperature_mc(case[0], case[2], 23000) - case[1]))
    index += 1
micropython.heap_unlock()
print(worst)
"""
    assert int(run_micropython(script)[0]) <= 10


def test_the_manuals_table_of_cable_is_that_of_the_code():
    page = make_cable_table.WIRE_PAGE.read_text("utf-8")
    assert make_cable_table.table() in page, "run `make docs`"


def test_a_rolls_certificate_is_the_mean_of_its_ends_with_its_u():
    wire = made("K", "I", "IEC", off("K", {400: 10, 800: 30}), off("K", {400: 14, 800: 90}))
    for point in wire["points"]:
        point["u_nv"] = 25_000
    paper = roll.certify(wire, "PASS", "K-1", "2027-06-30")
    expected = [[t_c * 1000, uv * 1000] for t_c, uv in off("K", {400: 12, 800: 60}).items()]
    assert paper["points"] == [pytest.approx(each, abs=2) for each in expected]
    u_c = math.hypot(25, 2 * 30 / math.sqrt(3)) / slope_uv_per_c("K", 800)
    assert u_c <= paper["u_mc"] / 1000 <= u_c + 0.01
    fixed_at_18_c = {"channels": [{"cj_sensor": "FIXED", "cj_mc": 18_000}]}
    for change, verdict, cause in (
        ({}, "UNDECIDED", "passed"),
        ({"points": wire["points"][:-1]}, "PASS", "head and tail at 800"),
        ({"points": [each | {"u_nv": None} for each in wire["points"]]}, "PASS", "uncertainty"),
        ({"kind": "KX"}, "PASS", "not a leg or a cable"),
        ({"points": [each | fixed_at_18_c for each in wire["points"]]}, "PASS", "cold junction"),
    ):
        with pytest.raises(RangeError, match=cause):
            roll.certify(wire | change, verdict, "K-1", "2027-06-30")


@pytest.mark.parametrize(
    ("kinds", "rows"),
    [
        ("KN", [(1, 400, 600, 700), (500, 400, 600, 800), (1200, 400, 600, 800, 1000)]),
        ("E", [(1, 100, 200, 350), (800, 200, 300, 450), (1600, 300, 450, 600)]),
        ("J", [(1, 100, 200, 300), (800, 200, 300, 400), (2000, 300, 400, 600)]),
        ("T", [(1, 100, 150), (500, 100, 200), (1600, 100, 200, 300)]),
        ("RS", [(1, 400, 700, 1000)]),
        ("B", [(1, 1100, 1300, 1500)]),
        ("C", [(1, 600, 900, 1200)]),
    ],
)
def test_the_offered_points_are_those_of_the_manual(kinds, rows):
    ends_um = [row[0] - 1 for row in rows[1:]] + [9999]
    for kind, ((from_um, *points_c), to_um) in product(kinds, zip(rows, ends_um, strict=True)):
        for diameter_um in from_um, to_um:
            wire = {"kind": kind, "diameter_um": diameter_um, "ordered_grade": "II"}
            offered_mc = coil_order.offered_points_mc(wire | {"standard": "IEC"})
            assert offered_mc == [t_c * 1000 for t_c in points_c]


@pytest.mark.parametrize(("good_mc", "bad_mc"), [(100, 99), (10_000, 10_001)])
def test_a_limit_from_head_to_tail_is_a_tenth_of_a_degree_to_ten(good_mc, bad_mc):
    wire = {"kind": "K", "diameter_um": 1000, "ordered_grade": "I", "standard": "IEC"}
    coil_order.check(wire | {"ends_limit_mc": good_mc})
    with pytest.raises(RangeError, match="head to tail"):
        coil_order.check(wire | {"ends_limit_mc": bad_mc})


def test_a_curve_goes_through_a_nominal_value_of_zero():
    nominal = [[0, 0], [100_000, -50_000], [200_000, 0], [400_000, 900_000]]
    name = leg_curve.define("KN", nominal)
    assert [[t_mc, tcmath.emf_nv(name, t_mc)] for t_mc, _ in nominal] == nominal


@pytest.mark.parametrize(
    ("sensor", "cj_mc"), [("FIXED", 0), ("ADS1220", 25_000), ("TMP117", 25_000)]
)
def test_a_roll_may_be_measured_in_ice_or_with_any_sensor(sensor, cj_mc):
    wire = made("K", "I", "IEC", off("K", {400: 0}), off("K", {400: 0}))
    for point in wire["points"]:
        point["u_nv"], point["channels"] = 25_000, [{"cj_sensor": sensor, "cj_mc": cj_mc}]
    assert roll.certify(wire, "PASS", "K-1", "2027-06-30")["points"][0][0] == 400_000


def test_an_unknown_standard_is_told_the_known_ones():
    with pytest.raises(RangeError, match="use GB, IEC or ASTM"):
        tcmath.tolerance("K", 400_000, "JIS")
