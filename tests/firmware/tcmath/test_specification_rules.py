"""What docs/specifications.md says is refused, at its edges."""

import pytest

from tcmath import RangeError, emf_nv, specification, specification_rules


def leg(shares, limit_nv=30_000):
    """A leg of type K that gives these shares of the pair's EMF, by temperature in °C."""
    nominal = [
        [t_c * 1000, round(share * emf_nv("K", t_c * 1000))] for t_c, share in shares.items()
    ]
    size = {"diameters_um": [], "points_mc": [400_000], "under_um": 0, "over_um": 0}
    return {
        "name": "Q/1",
        "kind": "KN",
        "nominal": nominal,
        "sizes": [size | {"roundness_um": 0}],
        "grades": [{"name": "A", "emf": [[None, limit_nv, 0, 0]], "ends": []}],
    }


def check_edge(good, bad, words):
    specification_rules.validate(good)
    with pytest.raises(RangeError, match=words):
        specification_rules.validate(bad)


def test_there_are_at_most_24_nominal_values():
    good, bad = (leg(dict.fromkeys(range(50, 50 * count + 1, 50), 0.3)) for count in (24, 25))
    check_edge(good, bad, "at most 24")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("to_c", "most"), [(450, 0.15), (500, 0.2), (600, 0.3)])
def test_a_leg_s_share_changes_by_a_tenth_and_a_tenth_more_in_100_degrees(sign, to_c, most):
    good, bad = (leg({400: 0.5, to_c: 0.5 + sign * (most + more)}) for more in (-0.001, 0.001))
    check_edge(good, bad, "not on one curve")


def test_a_limit_is_at_most_a_quarter_of_the_emf():
    good, bad = (leg({400: 0.02, 500: 0.03}, limit_nv) for limit_nv in (100_000, 100_001))
    good["nominal"][0][1] = bad["nominal"][0][1] = 400_000
    check_edge(good, bad, "another wire would pass")


@pytest.mark.parametrize(
    ("given_c", "cj_c", "is_covered"),
    [
        ((25, 400), 20, True),
        ((25, 400), 25, True),
        ((26, 400), 20, False),
        ((20, 45, 400), 30, True),
        ((20, 46, 400), 30, False),
        ((25, 400), -5, False),
        ((-25, 400), -5, True),
        ((400,), 0, True),
    ],
)
def test_the_junction_is_in_ice_or_between_values_25_degrees_apart(given_c, cj_c, is_covered):
    own = leg(dict.fromkeys(given_c, 0.3))
    assert specification.covers_junction(own, cj_c * 1000) == is_covered


@pytest.mark.parametrize("bad_c", [range(400, 660, 20), range(400, 680, 20), [], [400, 400]])
def test_a_size_has_1_to_12_different_test_points(bad_c):
    good, bad = (leg({}) | {"kind": "K"} for _ in range(2))
    good["sizes"][0]["points_mc"] = [t_c * 1000 for t_c in range(400, 640, 20)]
    bad["sizes"][0]["points_mc"] = [t_c * 1000 for t_c in bad_c]
    check_edge(good, bad, "1 to 12 test points")
