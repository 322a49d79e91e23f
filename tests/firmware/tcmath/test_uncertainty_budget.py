"""The budget against the same sums in floating point, from the table in docs/accuracy.md."""

import itertools
from math import hypot, sqrt
from types import SimpleNamespace

import pytest
import thermocouple_its90 as its90

from tcmath import uncertainty
from tcmeter.drivers.ads1220_limits import Ads1220Limits
from tcmeter.drivers.max31856_limits import Max31856Limits
from tcmeter.drivers.tmp117 import Tmp117

ROOT_3 = sqrt(3)
# Gain as a share; its drift a °C; offset µV, as bought and zeroed; its drift; noise; full scale.
CHIPS = {
    ("ADS1220", 16): (hypot(0.001, 0.0015), 34e-6, hypot(20, 2.2), 2, 0.08, 0.35, None),
    ("MAX31856", 8): (0.0005, 22e-6, 7.81, 2, 0.065, 1.3, 78_125),
    ("MAX31856", 32): (0.0005, 22e-6, 2.04, 1, 0.015, 0.4, 19_531.25),
}
# °C: from 0 to 50 °C, beyond, calibrated, and from the terminals.
SENSORS = {
    "TMP117": (0.1, 0.2, 0.1, 0.1),
    "ADS1220": (0.5, 1, 0.25, 0.5),
    "MAX31856": (0.7, 1, 0.25, 0.3),
    "FIXED": (0.1, 0.1, 0.1, 0),
}
BOARDS = {
    limits.name: SimpleNamespace(front_end=limits(), junction_sensor=Tmp117)
    for limits in (Ads1220Limits, Max31856Limits)
}
STATES = [
    {},
    {"source_ppm": 50, "zero_away_mc": 30_000, "cj_calibrated": True},
    {"zero_away_mc": 4000, "loop_ohm": 300, "spread_nv": 9000, "count": 9},
    {"cj_mc": 50_000, "least_ohm": 25},
    {"cj_mc": 70_000, "cj_calibrated": True, "least_ohm": 800},
    {"cj_mc": 0},
    {"cj_mc": -1},
]
CASES = [
    (chip, gain, sensor, state)
    for (chip, gain), state in itertools.product(CHIPS, STATES)
    for sensor in (chip, "TMP117", "FIXED")
]


def slope_uv(kind, t_c):
    return its90.get(kind).seebeck(t_c + 1e-6) * 1000


def channel(kind, gain, sensor, state):
    mean = {"kind": kind, "emf_nv": 41_000_000 if kind == "K" else 9_500_000, "gain": gain}
    mean |= {"cj_mc": 20_000, "cj_sensor": sensor, "cj_calibrated": False, "away_mc": 12_000}
    return mean | {"count": 1, "spread_nv": 0, "source_ppm": None} | state


def terms_uv(chip, mean):
    gain, drift, offset, zeroed, offset_drift, noise, scale = CHIPS[chip, mean["gain"]]
    away_c, cj_c = mean["away_mc"] / 1000, mean["cj_mc"] / 1000
    zero_away_c = mean.get("zero_away_mc", mean["away_mc"]) / 1000
    if mean["source_ppm"]:
        gain, scale = mean["source_ppm"] / 1e6, None
    usual, wide, calibrated, gradient = SENSORS[mean["cj_sensor"]]
    sensor = wide if not 0 <= cj_c <= 50 else calibrated if mean["cj_calibrated"] else usual
    if chip == "MAX31856":
        warmer_c = away_c if mean["cj_sensor"] == "FIXED" else max(0, cj_c - 25)
        bias = int(10 + 55 * warmer_c / 60) * 25 / 1000
    elif "loop_ohm" in mean:
        bias = 0.165 * -(-hypot(mean["loop_ohm"] / 10 + 20, 3 * zero_away_c) // 1)
    else:
        bias = 0.165 * (mean["least_ohm"] * 1.25 + 1400 if mean.get("least_ohm", 0) > 25 else 25)
    half_widths = {
        "gain": (scale or mean["emf_nv"] / 1000) * hypot(gain, drift * away_c, 110e-6),
        "offset": hypot(zeroed if "zero_away_mc" in mean else offset, offset_drift * zero_away_c),
        "probe_resistance": bias,
        "cold_junction": slope_uv(mean["kind"], cj_c) * hypot(sensor, gradient),
    }
    terms = {name: uv / ROOT_3 for name, uv in half_widths.items()}
    return terms | {"noise": max(noise, mean["spread_nv"] / 1000) / sqrt(mean["count"])}


def drift_terms_uv(chip, mean, warmed_c):
    usual, _, _, gradient = SENSORS[mean["cj_sensor"]]
    away_c = abs(warmed_c) + 1
    half_widths = {
        "gain": mean["emf_nv"] / 1000 * CHIPS[chip, mean["gain"]][1] * away_c,
        "offset": hypot(0.1, 0.495 * ("loop_ohm" in mean and chip == "ADS1220")) * away_c,
        "cold_junction": slope_uv(mean["kind"], mean["cj_mc"] / 1000)
        * hypot(usual * min(1, away_c / 25), (gradient or usual) / 3),
    }
    terms = {name: uv / ROOT_3 for name, uv in half_widths.items()}
    return terms | {"noise": terms_uv(chip, mean)["noise"]}


def compared(own, others, shared):
    ratio = slope_uv("K", 1000) / slope_uv("S", 1000)
    return {
        name: abs(uv - others[name] * ratio) if name in shared else hypot(uv, others[name] * ratio)
        for name, uv in own.items()
    }


def assert_alike(budget_nv, expected_uv):
    assert budget_nv.keys() == expected_uv.keys()
    for name, uv in expected_uv.items():
        # Half-widths are rounded to 1 ppm and to 0.001 °C.
        within_uv = {
            "gain": 0.15,
            "cold_junction": 0.05,
            "noise": 0.0009 if uv == 0.35 else 0.006,
        }.get(name, 0.006)
        assert budget_nv[name] / 1000 == pytest.approx(uv, abs=within_uv, rel=3e-4), name


def test_a_known_point():
    slope = slope_uv("K", 1000)
    for chip, *set_up in CASES:
        sample = channel("K", *set_up)
        expected = terms_uv(chip, sample) | {
            "known_point": slope * 0.25,
            "furnace": slope * 0.3 / ROOT_3,
        }
        assert_alike(
            uncertainty.budget(BOARDS[chip], 1_000_000, sample, None, 500, 300, 25), expected
        )


@pytest.mark.parametrize("other", [{}, {"source_ppm": 70}, {"cj_sensor": "FIXED"}])
def test_a_comparison_subtracts_what_the_channels_share(other):
    for chip, *set_up in CASES:
        sample, reference = channel("K", *set_up), channel("S", *set_up) | other
        shared = ["gain"] * (
            chip == "ADS1220" and bool(sample["source_ppm"]) == bool(reference["source_ppm"])
        )
        shared += ["cold_junction"] * (sample["cj_sensor"] == reference["cj_sensor"] != "MAX31856")
        expected = compared(terms_uv(chip, sample), terms_uv(chip, reference), shared)
        expected |= {"reference": slope_uv("K", 1000) * 0.3, "furnace": 0}
        assert_alike(
            uncertainty.budget(BOARDS[chip], 1_000_000, sample, reference, 600, 0, 25), expected
        )
        expected = compared(
            drift_terms_uv(chip, sample, 3), drift_terms_uv(chip, reference, 3), shared
        )
        assert_alike(
            uncertainty.drift_budget(BOARDS[chip], 1_000_000, sample, reference, 3000), expected
        )


@pytest.mark.parametrize("warmed_c", [0, -9, 40])
def test_a_change_counts_drift_alone(warmed_c):
    for chip, *set_up in CASES:
        sample = channel("K", *set_up)
        found = uncertainty.drift_budget(BOARDS[chip], 1_000_000, sample, None, warmed_c * 1000)
        assert_alike(found, drift_terms_uv(chip, sample, warmed_c))


def test_terms_add_in_squares_and_are_doubled():
    budget = {"offset": 200, "noise": 300, "cold_junction": 600, "gain": 2400}
    assert (uncertainty.change_nv(budget), uncertainty.expanded_nv(budget)) == (1400, 5000)
    assert uncertainty.rectangular(-17_320) == 10_000


@pytest.mark.parametrize("cj_mc", [-10_000, 0, 60_000])
@pytest.mark.parametrize("is_calibrated", [False, True])
def test_a_fixed_junction_is_good_to_a_tenth_of_a_degree_anywhere(cj_mc, is_calibrated):
    sample = channel("K", 16, "FIXED", {"cj_mc": cj_mc, "cj_calibrated": is_calibrated})
    found = uncertainty.budget(BOARDS["ADS1220"], 1_000_000, sample, None, 500, 300, 25)
    expected_nv = 100 * slope_uv("K", cj_mc / 1000) / ROOT_3
    assert found["cold_junction"] == pytest.approx(expected_nv, rel=0.005)
