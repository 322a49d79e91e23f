import pytest

from tcmath import RangeError, wire

# GB/T 17615 tables 2, 3, 9, 4, 8 and 10, a diameter a row.
TYPE_N = [
    (300, (700, 800), 40, (400, 600, 700), (700, 35, 70), (790, 246), 500),
    (500, (800, 900), 40, (400, 600, 800), (800, 40, 80), (890, 270), 500),
    (800, (900, 1000), 50, (400, 600, 800), (800, 40, 80), (990, 292), 500),
    (1000, (900, 1000), 50, (400, 600, 800), (800, 40, 80), (990, 292), 1000),
    (1200, (1000, 1100), 60, (400, 600, 800, 1000), (1000, 50, 100), (1090, 312), 1000),
    (1600, (1000, 1100), 60, (400, 600, 800, 1000), (1000, 50, 100), (1090, 312), 1000),
    (2000, (1100, 1200), 80, (400, 600, 800, 1000), (1000, 50, 100), (1190, 329), 1000),
    (2500, (1100, 1200), 80, (400, 600, 800, 1000), (1000, 50, 100), (1190, 329), 2000),
    (3200, (1200, 1300), 100, (400, 600, 800, 1000), (1000, 50, 100), (1290, 340), 2000),
]


def thousands(values):
    return tuple(1000 * value for value in values)


@pytest.mark.parametrize("row", TYPE_N)
def test_type_n_as_printed(row):
    diameter, service, allowance, points, (at, first, second), stability, mass = row
    assert wire.service_limits_mc("N", diameter) == thousands(service)
    assert wire.allowance_um("NP", diameter) == allowance
    assert wire.test_points_mc("NN", diameter, "II") == thousands(points)
    assert wire.inhomogeneity_test("NP", "I", thousands(points)) == thousands((at, first))
    assert wire.inhomogeneity_test("NN", "II", thousands(points)) == thousands((at, second))
    assert wire.stability_test("N", diameter) == thousands(stability)
    assert wire.least_mass_g("N", diameter) == mass
    assert ("III" in wire.grades("N", diameter)) == (diameter <= 500)


def test_only_the_printed_diameters_are_tabulated():
    assert wire.diameters_um("NP") == tuple(row[0] for row in TYPE_N)
    assert wire.diameters_um("B") == (500,)
    assert wire.test_points_mc("N", 1500, "I") == ()
    assert wire.service_limits_mc("N", 1500) is wire.service_limits_mc("K", 3200) is None


def test_the_cold_grade():
    points = wire.test_points_mc("NP", 300, "III")
    assert points == (-79_000, -196_000)
    assert wire.inhomogeneity_test("NP", "III", points) == (-196_000, 20_000)
    with pytest.raises(RangeError, match="grades I, II, not 'III'"):
        wire.test_points_mc("N", 800, "III")


def test_type_b_as_printed():
    assert wire.test_points_mc("B", 500, "STANDARD") == thousands((1100, 1500))
    assert wire.test_points_mc("B", 500, "III") == thousands((1100, 1300, 1500))
    assert wire.service_limits_mc("B", 500) == thousands((1600, 1700))
    assert wire.allowance_um("BP", 500) == 15
    for leg, limits in {"BP": (10, 10, 20), "BN": (12, 13, 25)}.items():
        found = [wire.inhomogeneity_test(leg, grade, ()) for grade in wire.grades(leg, 500)]
        assert found == [thousands((1200, limit)) for limit in limits]
    assert wire.stability_test("B", 500) == thousands((1500, 46))
    assert [wire.stability_test("B", 500, "STANDARD", rank)[1] for rank in (1, 2)] == [6000, 8000]


def test_type_b_grade_one_is_explained():
    with pytest.raises(RangeError, match="IEC classes 2 and 3"):
        wire.test_points_mc("B", 500, "I")
