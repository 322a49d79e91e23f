"""From a driver's report to a reading: units, the loop, glitches and the channels in use."""

from types import SimpleNamespace

import pytest

from tccheck import CommandError
from tcmeter.core.calibration import Calibration
from tcmeter.core.reading import Reading, Screening, in_unit
from tcmeter.drivers.ads1220_limits import Ads1220Limits


def reading(raw_nv=0, **fields):
    made = Reading(0, "ok", raw_nv, 16, 0, 0)
    vars(made).update(fields)
    return made


@pytest.mark.parametrize(
    ("t_c", "t_f", "t_k"), [(-40, -40, 233.15), (0, 32, 273.15), (1000, 1832, 1273.15)]
)
def test_the_units(t_c, t_f, t_k):
    assert [in_unit(t_c * 1000, unit) / 1000 for unit in "CFK"] == [t_c, t_f, t_k]


@pytest.mark.parametrize(
    ("inputs_nv", "passed_nv"),
    [
        ([0, 0, 0, 900, 0, 0, 0], [0, 0, 0, 0]),
        ([0, 0, 0, 500, 900, 900, 900], [0, 0, 900, 900]),
        ([0, 0, 500, 1000, 1500, 2000], [0, 1000, 1500]),
        ([0, 0, 10, 900, 910, 0], [0, 10, 900, 910]),
        ([0, 0, 11, 900, 911, 0], [0, 900]),
    ],
    ids=["a spike", "the middle of a step", "a ramp", "within the noise", "beyond it"],
)
def test_a_reading_far_from_both_neighbours_is_dropped(inputs_nv, passed_nv):
    screening = Screening()
    passed = [screening.admit(reading(each, noise_band_nv=10)) for each in inputs_nv]
    assert [each.raw_nv for each in passed if each] == passed_nv


@pytest.mark.parametrize(
    ("backup_mc", "sensor", "gap_mc"),
    [
        *((25_000 + sign * 2000, "TMP117", 0) for sign in (1, -1)),
        *((25_000 + sign * 2001, "TMP117", 2001) for sign in (1, -1)),
        (124_999, "TMP117", 99_999),
        (125_000, "TMP117", 0),
        (30_000, "FIXED", 0),
    ],
)
def test_the_junction_sensors_may_be_2_degrees_apart(backup_mc, sensor, gap_mc):
    made = reading(sensor_mc=25_000, die_mc=backup_mc, cj_sensor=sensor)
    assert made.junction_gap_mc() == gap_mc


@pytest.mark.parametrize(
    ("loop_mohm", "loop_ohm", "state"),
    [
        (0, 0, "ok"),
        (4499, 4, "ok"),
        (4500, 5, "ok"),
        (2_100_000, 2210, "ok"),
        (2_200_000, 2321, "open"),
    ],
)
def test_a_zeroed_channel_measures_its_loop(loop_mohm, loop_ohm, state):
    """The filter reads 5 % low at 2 kΩ, in proportion to the resistance."""
    entries = {"1/16": {"zero_nv": 0, "gain_ppm": 0, "short_mohm": 3_000_000}}
    storage = SimpleNamespace(load=lambda name: {"number": 1, "entries": entries})
    made = reading(path_mohm=3_000_000 + loop_mohm)
    Calibration(storage, None, Ads1220Limits()).correct(made)
    assert (made.loop_ohm, made.status) == (loop_ohm, state)


def test_an_idle_channel_is_not_published_until_it_is_asked_for(quick):
    meter = quick.sim.meter
    quick.sim.run(12)
    assert meter.sampler.trends[1].bins and meter.sampler.latest(1).status == "not_ready"
    assert meter.sampler.channels == 1
    meter.ask_for(1)
    assert meter.sampler.channels == meter.sampler.published_channels == 2


def test_every_part_that_measures_gets_its_turn(quick):
    meter = quick.sim.meter
    meter.board.front_end.tasks = lambda sampler: ["converter"]
    meter.board.junction_sensor.run = lambda: "sensor"
    tasks = meter.with_own_tasks(["usb", "display"], int)
    names = [getattr(task, "__name__", task) for task in tasks]
    assert names == ["converter", "keep_house", "usb", "display", "sensor", "run"]


@pytest.mark.parametrize(
    ("name", "lowest", "highest"),
    [
        ("junction_mc", -40_000, 125_000),
        ("known_u_mc", 0, 9990),
        ("zone_mc", 0, 9990),
        ("lag_s", 1, 999),
        ("probe_ohm", 0, 999),
        ("dim_s", 5, 999),
    ],
)
def test_the_range_of_a_setting(quick, name, lowest, highest):
    for good, bad in (lowest, lowest - 1), (highest, highest + 1):
        quick.usb.save_setting(name, good)
        with pytest.raises(CommandError, match=name):
            quick.usb.save_setting(name, bad)


def test_each_of_twelve_channels_has_a_type(quick_scanner):
    quick_scanner.usb.save_setting("kind12", "N")
    with pytest.raises(CommandError):
        quick_scanner.usb.save_setting("kind13", "N")
