import pytest
import thermocouple_its90 as its90

from tcmath import RangeError, certificate, emf_nv, uncertainty
from tests.helpers import functions

FIXED = {
    "serial": "S-1",
    "kind": "S",
    "form": "FIXED",
    "u_mc": 600,
    "due": "2027-06-30",
    "points": [[419_527, 3_444_000], [660_323, 5_857_000], [1_084_620, 10_570_000]],
}
TABLE = {**FIXED, "form": "TABLE", "points": [[400_000, 3_256_000], [800_000, 7_351_000]]}


def exact_nv(t_c):
    return its90.TypeS.emf(t_c) * 1e6


@pytest.mark.parametrize("t_c", [300, 419.527, 800, 1000, 1300])
def test_fixed_points_follow_the_weights_of_jjg_75(t_c):
    weights = [
        (4.47201, -0.0108956, 6.24408e-6),
        (-4.45367, 0.0147221, -9.78770e-6),
        (0.981667, -0.00382658, 3.54362e-6),
    ]
    expected_nv = exact_nv(t_c) + sum(
        (nv - exact_nv(t_mc / 1000)) * (a + b * t_c + c * t_c**2)
        for (t_mc, nv), (a, b, c) in zip(FIXED["points"], weights, strict=True)
    )
    assert certificate.emf_nv(FIXED, round(t_c * 1000)) == pytest.approx(expected_nv, abs=15)


def test_a_table_interpolates_the_deviation_not_the_emf():
    middle_nv = (3_256_000 - exact_nv(400) + 7_351_000 - exact_nv(800)) / 2
    assert certificate.emf_nv(TABLE, 600_000) == pytest.approx(exact_nv(600) + middle_nv, abs=5)
    assert [certificate.emf_nv(TABLE, t_mc) for t_mc in (400_000, 800_000)] == [
        3_256_000,
        7_351_000,
    ]


def test_a_couple_that_reads_high_gets_a_negative_correction():
    assert certificate.correction_mc(TABLE, 800_000) == pytest.approx(
        -(7351 - 7344.98) / 10.87 * 1000, abs=2
    )


@pytest.mark.parametrize(
    ("paper", "t_mc"), [(TABLE, 399_999), (TABLE, 800_001), (FIXED, 1_300_001)]
)
def test_no_extrapolation(paper, t_mc):
    with pytest.raises(RangeError, match="covers"):
        certificate.emf_nv(paper, t_mc)


@pytest.mark.parametrize(
    "change",
    [
        {"points": [[400_000, 3_256]]},
        {"points": TABLE["points"][::-1]},
        {"points": []},
        {"form": "FIXED"},
        {"kind": "NP"},
        {"due": "soon"},
        {"u_mc": 0},
        {"serial": ""},
    ],
)
def test_a_bad_certificate_is_refused(change):
    certificate.validate(TABLE)
    with pytest.raises(RangeError):
        certificate.validate({**TABLE, **change})


def test_ea_4_02_example_s5():
    """Type N against type R at 1000.5 °C, by the inputs that the example publishes."""
    rectangular, combined = uncertainty.rectangular, uncertainty.combined
    voltmeter_nv = [1000, rectangular(500), rectangular(2000)]
    furnace_mc = combined(
        [100, 150, rectangular(100 * 77 // 189), rectangular(300), rectangular(1000)]
        + [nv * 77 // 1000 for nv in voltmeter_nv]
    )
    terms_nv = [
        1600,
        *voltmeter_nv,
        rectangular(5000),
        rectangular(100_000 // 39),
        furnace_mc * 1000 // 26,
    ]
    at_the_point_nv = 36_248_000 - (emf_nv("N", 1_000_500) - emf_nv("N", 1_000_000))
    assert furnace_mc == pytest.approx(641, abs=1)
    assert round(at_the_point_nv, -3) == 36_229_000
    assert round(uncertainty.expanded_nv(dict(enumerate(terms_nv))), -3) == 50_000


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("kind", "u_mc", "most_c"), [("S", 300, 2), ("S", 600, 2.4), ("K", 900, 6)]
)
def test_a_point_that_is_off_its_neighbours_line_is_a_typing_error(kind, u_mc, most_c, sign):
    def paper(kink_c):
        """Its other points read too high by 5 µV for each 100 °C."""
        points = [
            [
                t_c * 1000,
                round(1000 * functions.emf_uv(kind, t_c + kink_c * (t_c == 800))) + t_c * 50,
            ]
            for t_c in (400, 600, 800, 900, 1100)
        ]
        known = {"serial": "A", "form": "TABLE", "due": "2030-01-01"}
        return known | {"kind": kind, "u_mc": u_mc, "points": points}

    certificate.validate(paper(sign * (most_c - 0.01)))
    with pytest.raises(RangeError, match="800 °C does not fit its neighbours"):
        certificate.validate(paper(sign * (most_c + 0.01)))
