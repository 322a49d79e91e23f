import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tcmath import RangeError, coil

# Nominal µV, from the standards' tables.
NOMINAL = {
    "N": {-196: -3950, -79: -1950, 400: 12974, 600: 20613, 800: 28455, 1000: 36256, 1200: 43846},
    "NP": {-196: -1590, -79: -1025, 400: 8919, 600: 14370, 800: 20094},
    "B": {1100: 5780, 1300: 7848, 1500: 10099},
    "BP": {1200: 16080},
}
HOT = {400: 0, 600: 0, 800: 0}
SOUND = {"surface": True, "size_um": [[990, 980], [1000, 950], [975, 975]]}


def made(kind, diameter_um, grade, head, tail=None, u_nv=None, **more):
    """A coil from each end's deviations: {°C: µV}."""
    points = [
        {"end": end, "t_mc": t * 1000, "emf_nv": (NOMINAL[kind][t] + off) * 1000, "u_nv": u_nv}
        for end, deviations in (("head", head), ("tail", tail or {}))
        for t, off in deviations.items()
    ]
    return dict(kind=kind, diameter_um=diameter_um, ordered_grade=grade, points=points, **more)


def outcome(wire, scope="spot", rule="SIMPLE"):
    result = coil.inspect(wire, scope, rule)
    return result["emf_grade"], result["verdict"]


def deciding(wire, scope="spot"):
    result = coil.inspect(wire, scope)
    return result["verdict"], result["deciding"]["item"]


@pytest.mark.parametrize(
    ("off", "expected"),
    [(126, ("I", "PASS")), (127, ("II", "FAIL")), (-236, ("II", "FAIL")), (-237, ("OUT", "FAIL"))],
)
def test_the_worst_point_sets_the_grade(off, expected):
    wire = made("N", 1000, "I", HOT | {800: off})
    assert outcome(wire) == expected
    assert coil.inspect(wire)["deciding"]["t_mc"] == 800_000


def test_grade_one_at_1200_must_meet_grade_two():
    readings = HOT | {1000: 0}
    passed = coil.inspect(made("N", 3200, "I", readings | {1200: 334}))
    assert (passed["emf_grade"], passed["verdict"]) == ("I", "PASS")
    assert passed["deciding"]["limit_grade"] == "II"
    assert outcome(made("N", 3200, "I", readings | {1200: 335})) == ("OUT", "FAIL")
    assert outcome(made("N", 3200, "I", readings, test_points_mc=[1_200_000]))[1] == "INCOMPLETE"


def test_naming_points_cannot_excuse_the_standards_own():
    assert outcome(made("N", 1000, "I", {400: 0}, test_points_mc=[400_000]))[1] == "INCOMPLETE"


def test_an_agreed_diameter_needs_its_points_and_its_allowance():
    with pytest.raises(RangeError, match="name the test points"):
        coil.inspect(made("N", 1001, "I", HOT))
    wire = made("NP", 1001, "I", HOT, HOT, test_points_mc=[400_000, 800_000], **SOUND)
    assert deciding(wire, "factory") == ("INCOMPLETE", "size")
    assert outcome(wire | {"allowance_um": 60}, "factory") == ("I", "PASS")


def test_the_cold_grade_is_no_fallback_and_no_excuse():
    cold = {-79: 56, -196: -31}
    assert outcome(made("N", 300, "III", cold)) == ("III", "PASS")
    assert outcome(made("N", 300, "III", cold | {400: 0})) == ("III", "PASS")
    assert outcome(made("N", 300, "III", cold | {400: 111})) == ("OUT", "FAIL")
    assert outcome(made("N", 300, "III", HOT)) == ("I", "INCOMPLETE")


def test_a_cold_leg_beyond_its_advisory_limit_waits_for_the_pair():
    assert outcome(made("NP", 300, "III", {-79: 38, -196: 0})) == ("OUT", "UNDECIDED")


@pytest.mark.parametrize(("t_mc", "verdict"), [(810_000, "PASS"), (810_001, "INCOMPLETE")])
def test_a_reading_within_ten_degrees_counts_for_the_point(t_mc, verdict):
    wire = made("N", 1000, "I", {400: 0, 600: 0})
    wire["points"].append({"end": "head", "t_mc": t_mc, "emf_nv": 28_847_000})  # NIST, 810 °C
    assert outcome(wire) == ("I", verdict)


def test_repeats_are_averaged():
    wire = made("N", 1000, "I", HOT | {800: 130})
    wire["points"] += made("N", 1000, "I", {800: 120})["points"]
    assert coil.inspect(wire)["deciding"]["value"] == 125_000


def test_inhomogeneity_fails_a_leg_and_only_informs_about_a_pair():
    ends = HOT | {800: 21}, HOT | {800: -20}
    assert deciding(made("NP", 1000, "I", *ends)) == ("FAIL", "inhomogeneity")
    assert outcome(made("NP", 1000, "II", *ends)) == ("I", "PASS")
    pair = coil.inspect(made("N", 1000, "I", *ends))
    assert pair["verdict"] == "PASS"
    assert (pair["items"][-1]["verdict"], pair["items"][-1]["value"]) == ("INFO", 41_000)


def test_type_b():
    best = {1100: 25, 1500: 40}
    assert outcome(made("B", 500, "II", best | {1300: 0})) == ("II", "PASS")
    assert outcome(made("B", 500, "II", best | {1300: 36})) == ("III", "FAIL")
    assert outcome(made("B", 500, "STANDARD", best)) == ("STANDARD", "PASS")
    assert outcome(made("B", 500, "STANDARD", best | {1100: 26})) == ("II", "FAIL")


def test_standard_grade_needs_stability_at_the_factory():
    ends = {1100: 0, 1500: 0}
    wire = made("B", 500, "STANDARD", ends, ends, surface=True, size_um=[[490, 495]] * 3)
    assert deciding(wire, "factory") == ("INCOMPLETE", "stability")
    assert deciding(wire | {"stability_nv": 7000}, "factory")[0] == "PASS"
    assert deciding(wire | {"stability_nv": 7000, "couple_class": 1}, "factory")[0] == "FAIL"


def test_a_type_b_leg_is_judged_end_against_end():
    wire = made("BP", 500, "II", {1200: 300})
    assert coil.required_points(wire) == [("head", 1_200_000), ("tail", 1_200_000)]
    assert outcome(wire) == (None, "INCOMPLETE")
    assert outcome(made("BP", 500, "II", {1200: 300}, {1200: 310})) == (None, "PASS")
    assert outcome(made("BP", 500, "II", {1200: 300}, {1200: 311})) == (None, "FAIL")


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"surface": False}, ("FAIL", "surface")),
        ({"size_um": [[1001, 990]]}, ("FAIL", "size")),
        ({"size_um": [[949, 990]] * 3}, ("FAIL", "size")),
        ({"stability_nv": -293_000}, ("FAIL", "stability")),
        ({"size_um": [[990, 990]]}, ("PASS", "emf")),
    ],
)
def test_a_spot_check_fails_on_whatever_was_measured(more, expected):
    assert deciding(made("N", 1000, "I", HOT, **more)) == expected


def test_size_needs_two_readings_at_three_places():
    wire = made("NP", 1000, "I", HOT, HOT, surface=True, size_um=[[990, 990], [990, 990], [990]])
    assert deciding(wire, "factory") == ("INCOMPLETE", "size")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.sets(st.sampled_from([*range(6), "surface", "size_um", "stability_nv"])))
def test_a_missing_point_or_item_is_never_a_pass(left_out):
    wire = made("NP", 1000, "I", HOT, HOT, stability_nv=0, **SOUND)
    wire["points"] = [point for index, point in enumerate(wire["points"]) if index not in left_out]
    wire = {key: value for key, value in wire.items() if key not in left_out}
    assert outcome(wire, "type")[1] == ("INCOMPLETE" if left_out else "PASS")


def test_close_to_the_limit():
    wire = made("N", 1000, "I", HOT | {800: 100}, u_nv=30_000)
    assert coil.inspect(wire)["close"]
    verdicts = [outcome(wire, rule=rule)[1] for rule in ("SIMPLE", "GUARDED", "JJF1094")]
    assert verdicts == ["PASS", "UNDECIDED", "PASS"]


def test_a_point_asked_for_besides_does_not_move_the_inhomogeneity_test():
    wire = made("NP", 1000, "I", HOT | {800: 24}, HOT | {800: -24}, test_points_mc=[1_000_000])
    wire["points"] += [{"end": end, "t_mc": 1_000_000, "emf_nv": 26_046_000} for end in coil.ENDS]
    assert deciding(wire) == ("FAIL", "inhomogeneity")
