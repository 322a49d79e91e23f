"""What the scanner's survey notes between its rounds, and what that makes of U."""

from math import sqrt
from types import SimpleNamespace

import pytest

from tcmeter.core.reading import Reading
from tcmeter.jobs.uniformity.watch import Watch
from tests.helpers.functions import slope_uv_per_c
from tests.helpers.surveying import CLOCK, run, set_up, skip, until

SLOPE_NV_PER_C = slope_uv_per_c("K", 900) * 1000
NOISE_NV = 100


@pytest.fixture
def user(quick_scanner):
    quick_scanner.usb.write(CLOCK)
    return quick_scanner


def watch_of(series_nv=()):
    trend = SimpleNamespace(series=lambda most: list(series_nv))
    front_end = SimpleNamespace(ranges={16: SimpleNamespace(noise_nv=NOISE_NV)})
    sampler = SimpleNamespace(trends=[trend], board_trend=trend, front_end=front_end)
    return Watch(sampler, {"kind": "K", "setup": {"lag_s": 50}, "probes": [{}]})


def reading(**fields):
    made = Reading(0, "ok", 0, 16, 0, 0)
    vars(made).update({"sensor_mc": 25_000, "loop_ohm": 10} | fields)
    return made


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("step_nv", "swing_nv"), [(100, 0), (200, 900), (1000, 8500)])
def test_the_furnace_is_ahead_by_the_lag_times_the_rate(sign, step_nv, swing_nv):
    """A step of 5 s, less its noise, times a lag of 50 s; from the middle of that step."""
    watch = watch_of([7000 + sign * step_nv, 7000, 7000])
    watch.feed(reading())
    watch.follow_soak(False)
    assert watch.swings_nv() == [swing_nv]


def test_u_is_that_of_the_weakest_reading():
    stronger_first = [
        reading(),
        reading(sensor_mc=35_000),
        reading(sensor_mc=10_000),
        reading(loop_ohm=50),
        reading(loop_ohm=50, sensor_mc=26_000),
        reading(loop_ohm=2000, sensor_mc=60_000),
        reading(cj_fallback=True),
    ]
    watch = watch_of()
    for count, weakest in enumerate(stronger_first, 1):
        for each in stronger_first[:count][::-1]:
            watch.feed(each)
        assert watch.weakest == [weakest]


def finished(user):
    user.usb.write("UNIF:FIN")
    return user.records()[-1]["data"]


def test_a_change_has_the_u_of_two_readings(user):
    set_up(user)
    run(user)
    until(user, "SOAKING")
    skip(user, 2)
    data = finished(user)
    one_c = data["points"][0]["u_change_nv"] / SLOPE_NV_PER_C
    assert data["u_change_mc"] / 1000 == pytest.approx(sqrt(2) * one_c, abs=0.002)
    assert max(data["u_mc"]) == pytest.approx(
        1000 * data["points"][0]["u_nv"] / SLOPE_NV_PER_C, abs=1
    )


def test_the_swing_is_recorded_in_degrees(user):
    set_up(user)
    run(user)
    until(user, "SOAKING")
    user.sim.meter.context.job.watch.swings_nv = lambda: [round(4 * SLOPE_NV_PER_C)] * 9
    assert finished(user)["swings_mc"] == pytest.approx([4000] * 9, abs=1)


def test_sensors_that_disagree_add_their_difference_to_u(user):
    set_up(user)
    run(user)
    sampler = user.sim.meter.sampler
    report = sampler.report
    sampler.report = lambda *given: report(*given[:4], given[4] - 3000, given[5])
    until(user, "SOAKING")
    skip(user, 2)
    term_nv = finished(user)["points"][0]["budget"]["junction_movement"]
    assert term_nv == pytest.approx(3000 * slope_uv_per_c("K", 25) / sqrt(3), rel=0.01)


def test_the_time_with_the_power_off_counts_if_the_clock_shows_it(user):
    set_up(user)
    user.sim.run(4)
    user.usb.write("UNIF:RUN")
    user.sim.run(40)
    user.sim.power_off()
    user.sim.power_on()
    user.usb.write('SYST:CLOC "2026-12-20T12:00:04"')
    user.sim.run(8)
    assert user.sim.meter.context.job.survey._last_s == pytest.approx(7200 + 5, abs=2)


def test_a_furnace_that_never_heats_is_given_up_after_48_hours(user):
    set_up(user)
    user.sim.run(4)
    user.usb.write("UNIF:RUN")
    user.sim.jump(48 * 3600 - 20)
    user.sim.run(4)
    assert user.usb.job_state()[1] == "MEASURING"
    user.sim.run(32)
    assert user.outcome()["result"]["verdict"] == "INCOMPLETE"
