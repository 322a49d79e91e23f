"""Steadiness, on signals whose means, slopes and lags are known in closed form."""

import math
import random

import pytest

from tcmath import cycles, steadiness
from tcmath.steadiness import DIFFERENCE, MEAN, SWING, Channel, Demand
from tcmath.trend import COARSE, Trend

NV_PER_C = 40_000
KNOWN = Demand(MEAN, 10, 100, 120, True)
COMPARED = Demand(DIFFERENCE, 30, 200, 120, True)
SURVEYED = Demand(SWING, 10, 100, 120, True)
ROOT_3 = math.sqrt(3)


def trend_of(values, first_index=1):
    trend = Trend()
    trend.close(first_index - 1)
    for index, value in enumerate(values, first_index):
        trend.add(value)
        trend.close(index)
    return trend


def channel(signal_c, seconds, noise_c=0.0, stated_c=None, seed=1):
    """The signal about 800 °C, in bins of 5 s from time 0."""
    chance = random.Random(seed)
    means_c = [
        sum(signal_c(start + 0.25 + half / 2) for half in range(10)) / 10 + chance.gauss(0, noise_c)
        for start in range(0, seconds, 5)
    ]
    trend = trend_of([round((800 + t_c) * NV_PER_C) for t_c in means_c], 4)
    return Channel(trend, NV_PER_C, round((noise_c if stated_c is None else stated_c) * NV_PER_C))


def assess(demand, seconds, *signals_c, fresh_s=None, **options):
    channels = [channel(signal_c, seconds, **options) for signal_c in signals_c]
    found = steadiness.assess(channels, (fresh_s or seconds) // 5, demand)
    if found.is_steady():
        found.means_c = [found.mean(each.trend) / NV_PER_C - 800 for each in channels]
    return found


def level(_):
    return 0


def ramp(c_per_min, from_s=0):
    return lambda s: c_per_min * max(0, s - from_s) / 60


def sine(amplitude_c, period_s, lag_s=0, phase=0.0):
    """As a probe with that lag sees it, once it has settled."""
    turn = 2 * math.pi * lag_s / period_s
    seen_c = amplitude_c / math.hypot(1, turn)
    return lambda s: seen_c * math.sin(2 * math.pi * (s / period_s + phase) - math.atan(turn))


def crest(amplitude_c, at_s):
    return sine(amplitude_c, 900, phase=0.25 - at_s / 900)


def test_a_trend_keeps_8_minutes_finely_and_40_coarsely():
    trend = trend_of(range(0, 6000, 10), 4)
    assert trend.series() == list(range(5990, 5030, -10))
    assert trend.series(COARSE) == list(range(5975, 1175, -40))
    assert trend.series(COARSE, 2) == [5975, 5935]


@pytest.mark.parametrize(
    ("bins", "whole"), [(3, []), (6, []), (7, [45]), (10, [45]), (11, [85, 45])]
)
def test_a_coarse_step_is_four_whole_bins(bins, whole):
    assert trend_of(range(0, 10 * bins, 10)).series(COARSE) == whole


def test_a_bin_is_its_mean_and_a_gap_or_a_fault_ends_the_trend():
    trend = trend_of([7, 7])
    for value in (10, 20, 60):
        trend.add(value)
    trend.close(3)
    assert trend.series() == [30, 7, 7]
    for upset, index in (
        (lambda: trend.add(5), 5),
        (int, 8),
        (lambda: (trend.clear(), trend.add(5)), 11),
    ):
        upset()
        trend.close(index)
        assert trend.series() == []
        for later in (1, 2):
            trend.add(later)
            trend.close(index + later)
        assert trend.series() == [2, 1]


def test_turns_pass_over_small_swings_and_the_ends():
    series = [5, 9, 7, 8, 0, 3, 2, 10, 4, 6]
    assert cycles.turns(series, 3) == [1, 4, 7]
    assert cycles.turns(series, 4) == [4, 7]
    assert cycles.turns([-each for each in series], 3) == [1, 4, 7]
    assert cycles.turns([0, 9] * 9, 3) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(("span", "back"), [(300, 0), (250, 0), (430, 170), (125, 260)])
def test_the_mean_of_a_line_is_its_middle(span, back):
    series = [90_000 - 1000 * index for index in range(8)]
    assert cycles.mean(series, span, back) == pytest.approx(90_500 - 10 * (back + span / 2), abs=1)


@pytest.mark.parametrize(
    ("period", "steps", "seen"), [(12.5, 30, 2200), (12.5, 33, 2800), (20.3, 90, 5600)]
)
def test_the_period_is_found_between_steps(period, steps, seen):
    series = [round(1e5 * math.sin(2 * math.pi * index / period)) for index in range(steps)]
    assert cycles.find(series, 50_000) == pytest.approx((100 * period, seen), abs=12)


@pytest.mark.parametrize(
    ("series", "is_found"),
    [
        ([0, 9, 0, -9, 0, 9, 0, -9, 0], True),
        ([0, 9, 0, -9, 0, 9, 0, -9], False),  # three turns
        ([0, 9, 0, -9, 0, 9, -4.5, -18, 0], True),  # the newer swing is a third smaller
        ([0, 9, 0, -9, 0, 9, 0, -19, 0], False),
        ([0, 0, 0, 9, 0, -9, 0, 9, 0, -9, 0], True),
        ([0, 0, 0, 0, 9, 0, -9, 0, 9, 0, -9, 0], False),  # it stopped a period ago
    ],
)
def test_what_counts_as_a_cycle(series, is_found):
    assert cycles.find(series, 4) == ((400, 700 + 100 * (len(series) - 9)) if is_found else None)


@pytest.mark.parametrize(
    ("demand", "seconds", "fresh_s", "averaged_s"),
    [
        (KNOWN, 35, 35, 0),
        (KNOWN, 40, 40, 40),
        (KNOWN, 400, 5, 0),
        (KNOWN, 400, 10, 10),
        (KNOWN, 400, 400, 40),
        (COMPARED, 400, 25, 0),
        (COMPARED, 30, 30, 30),
    ],
)
def test_history_shortens_the_wait_and_is_not_averaged(demand, seconds, fresh_s, averaged_s):
    found = assess(demand, seconds, level, fresh_s=fresh_s)
    assert (found.state, found.seconds()) == ("level" if averaged_s else "settling", averaged_s)
    assert (found.movement_mc, found.unseen_mc, found.swing_mc, found.cycles) == (0, 0, 0, 0)


@pytest.mark.parametrize(
    ("noise_c", "seconds"),
    [(0.0027, 40), (0.003, 60), (0.0076, 60), (0.008, 80), (0.023, 80), (0.024, 240)],
)
def test_a_noisier_signal_takes_longer_to_rule_out_a_crest(noise_c, seconds):
    """Least squares puts a crest's height within 126, 45 and 21.7 times a bin's noise."""
    states = [assess(KNOWN, s, level, stated_c=noise_c).state for s in (seconds - 5, seconds)]
    assert states == ["settling", "level"]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_ramp_is_named_with_its_rate(sign):
    found = assess(KNOWN, 60, ramp(sign * 0.102))
    assert (found.state, found.rate_mc_per_min) == ("ramping", sign * 102)
    found = assess(KNOWN, 60, ramp(sign * 0.1))
    assert (found.state, found.rate_mc_per_min) == ("level", sign * 100)
    assert (found.movement_mc, found.unseen_mc) == pytest.approx((500 / ROOT_3, 500), abs=2)
    assert found.means_c == [pytest.approx(sign * 0.1 * 40 / 60, abs=0.001)]


def test_a_slower_probe_is_further_behind_a_ramp():
    found = assess(KNOWN._replace(lag_s=600), 60, ramp(0.05))
    assert found.movement_mc == pytest.approx(500 / ROOT_3, abs=2)


@pytest.mark.parametrize(
    ("rates", "apart"), [((0.2, 0.1), 0.2), ((-0.1, -0.15), 0.15), ((0.1, -0.15), 0.25)]
)
def test_a_comparison_is_out_by_the_lag_times_the_rates(rates, apart):
    found = assess(COMPARED, 30, *map(ramp, rates))
    assert found.movement_mc == round(apart * 2000 / ROOT_3)
    assert found.rate_mc_per_min == 1000 * max(rates, key=abs)


def test_a_rate_that_noise_explains_costs_nothing():
    """Over six bins, a slope is known to 2.87 times a bin's noise, a minute."""
    found = assess(COMPARED, 30, ramp(0.1), stated_c=0.02)
    assert found.movement_mc == pytest.approx((100 - 57.4) * 2 / ROOT_3, abs=1)
    assert assess(KNOWN, 20, ramp(0.2), stated_c=0.0095).state == "settling"
    assert assess(KNOWN, 20, ramp(0.2), stated_c=0.009).state == "ramping"


def test_either_channel_holds_a_comparison_back():
    assert assess(COMPARED, 60, level, ramp(0.21)).rate_mc_per_min == 210
    assert not assess(COMPARED, 60, ramp(-0.21), level).is_steady()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("lag_s", "state"), [(120, "settling"), (600, "settling"), (800, "ramping")]
)
def test_a_slope_that_is_dying_away_is_settling(sign, lag_s, state):
    assert assess(KNOWN, 40, lambda s: sign * 20 * math.exp(-s / lag_s)).state == state
    assert assess(KNOWN, 40, lambda s: sign * 20 * math.exp(s / lag_s)).state == "ramping"


@pytest.mark.parametrize("sign", [1, -1])
def test_a_crest_is_not_level_unless_it_is_a_low_one(sign):
    assert assess(KNOWN, 40, crest(sign * 5, 20)).state == "turning"
    assert assess(KNOWN, 35, crest(sign * 5, 17)).state == "settling"
    assert assess(KNOWN, 40, crest(sign * 0.74, 20)).state == "turning"
    found = assess(SURVEYED, 40, crest(sign * 0.66, 20))
    assert found.movement_mc == pytest.approx(660 / ROOT_3, abs=10)
    assert found.unseen_mc == pytest.approx(2 * 660, abs=30)


def test_a_crest_that_noise_could_have_made_is_let_through_in_the_end():
    """After 80 s, noise of 0.02 °C leaves a crest's height in doubt by 0.435 °C."""
    found = assess(KNOWN, 80, crest(1.25, 40), stated_c=0.02)
    assert found.movement_mc == pytest.approx((1250 - 870) / ROOT_3, abs=10)
    assert not assess(KNOWN, 80, crest(1.4, 40), stated_c=0.02).is_steady()


def test_two_probes_may_be_compared_on_a_crest_while_both_are_level():
    """15 s from its crest, a cycle of 900 s falls by 0.044 of its amplitude a minute."""
    assert assess(COMPARED, 30, crest(4.4, 15), crest(4.4, 15)).movement_mc == 0
    assert not assess(COMPARED, 30, crest(4.7, 15), level).is_steady()


@pytest.mark.parametrize(("wander_c", "state"), [(0.25, "level"), (0.33, "noisy")])
def test_a_furnace_that_wanders_is_averaged_for_four_minutes(wander_c, state):
    def wander(s):
        return wander_c * (1, -1, -1, 1)[int(s // 5) % 4]

    demand = KNOWN._replace(takes_cycles=False)
    assert assess(demand, 235, wander).state == "settling"
    assert assess(demand, 300, wander, fresh_s=80).state == "settling"
    found = assess(demand, 260, wander)
    assert found.state == state
    if found.is_steady():
        assert (found.seconds(), found.means_c) == (240, [0])
        assert found.movement_mc == pytest.approx(250 * math.sqrt(48 / 45), abs=2)
        # As if it were what a lag of 120 s leaves of a cycle of 60 s.
        assert found.unseen_mc == pytest.approx(found.movement_mc * 2**0.5 * 12.57, rel=0.04)


def test_a_long_level_spell_does_not_excuse_a_ramp_that_has_just_begun():
    demand = KNOWN._replace(takes_cycles=False)
    assert assess(demand, 300, ramp(0.25, 270), stated_c=0.024).state == "level"
    assert assess(demand, 300, ramp(0.4, 270), stated_c=0.024).state == "ramping"


@pytest.mark.parametrize("period_s", [60, 77, 140, 230, 415, 900])
def test_whole_cycles_give_the_mean_through_any_lag(period_s):
    signals = sine(5, period_s, 90, 0.3), sine(5, period_s, 10, 0.3)
    found = assess(COMPARED, round(2.3 * period_s / 20) * 20, *signals, noise_c=0.002)
    assert (found.state, found.period_s) == ("whole_cycles", pytest.approx(period_s, abs=2))
    assert found.seconds() == pytest.approx(found.cycles * period_s, abs=3)
    assert found.means_c == pytest.approx([0, 0], abs=0.03)
    assert found.swing_mc == pytest.approx(
        5000 / math.hypot(1, 2 * math.pi * 90 / period_s), rel=0.05
    )
    # A fiftieth of the larger swing, and little else.
    assert found.movement_mc == pytest.approx(100 / math.hypot(1, 20 * math.pi / period_s), abs=25)


@pytest.mark.parametrize(("fresh_s", "cycle_count"), [(95, 0), (105, 1), (205, 2), (400, 2)])
def test_only_cycles_since_the_start_are_averaged(fresh_s, cycle_count):
    found = assess(KNOWN, 460, sine(3, 100), fresh_s=fresh_s)
    assert (found.cycles, found.state) == (
        cycle_count,
        "whole_cycles" if cycle_count else "cycling",
    )
    assert len(found.values(channel(level, 460).trend)) == 20 * cycle_count


def test_a_standard_may_forbid_cycles():
    assert not assess(COMPARED._replace(takes_cycles=False), 460, sine(3, 100), level).is_steady()
    assert assess(COMPARED, 460, level, sine(3, 100)).state == "whole_cycles"


@pytest.mark.parametrize("period_s", [100, 400])
@pytest.mark.parametrize(("rate", "state"), [(0.09, "whole_cycles"), (-0.11, "cycling")])
def test_a_cycle_on_a_ramp(period_s, rate, state):
    found = assess(KNOWN, 4 * period_s, lambda s: sine(4, period_s)(s) + rate * s / 60)
    assert (found.state, found.rate_mc_per_min) == (state, pytest.approx(rate * 1000, abs=3))
    if found.is_steady():
        assert found.movement_mc == pytest.approx(math.hypot(450 / ROOT_3, 80), abs=10)


def test_a_cycle_is_found_soon_after_the_probe_went_in():
    found = assess(KNOWN, 220, lambda s: sine(2, 70)(s) - 700 * (s < 40))
    assert (found.state, found.period_s) == ("whole_cycles", pytest.approx(70, abs=3))


@pytest.mark.parametrize(("amplitude_c", "lag_s"), [(4, 120), (1, 30), (0.3, 60)])
def test_a_survey_allows_for_the_swing_that_the_lag_hides(amplitude_c, lag_s):
    found = assess(SURVEYED._replace(lag_s=lag_s), 1500, sine(amplitude_c, 400, lag_s))
    assert found.state == "whole_cycles"
    assert found.swing_mc + found.unseen_mc == pytest.approx(1000 * amplitude_c, rel=0.02)


@pytest.mark.parametrize(("step_c", "state"), [(1.01, "level"), (0.99, "cycling")])
def test_a_probe_moved_from_place_to_place_is_no_cycle(step_c, state):
    """No cycle of over 1 °C could look level for 40 s."""
    found = assess(SURVEYED, 425, lambda s: step_c * (-1) ** (s // 75), fresh_s=45)
    assert found.state == state


def test_the_drift_of_a_cycle_is_taken_only_over_what_was_seen_of_it():
    found = assess(KNOWN, 200, lambda s: sine(2, 80)(s) + 700 * (s < 50))
    assert (found.state, found.rate_mc_per_min) == ("whole_cycles", pytest.approx(0, abs=30))


@pytest.mark.parametrize(
    ("amplitude_c", "stated_c", "state"),
    [
        (0.009, 0, "level"),
        (0.012, 0, "whole_cycles"),
        (0.035, 0.01, "level"),
        (0.045, 0.01, "whole_cycles"),
    ],
)
def test_a_swing_within_the_noise_is_no_cycle(amplitude_c, stated_c, state):
    found = assess(SURVEYED, 1800, sine(amplitude_c, 600), stated_c=stated_c)
    assert found.state == state


@pytest.mark.parametrize(
    ("rate", "seconds", "beyond"),
    [(0.5, 100, 470), (-0.5, 20, -440), (0.03, 40, 0), (9, 5, 0), (0.5, 10, 380)],
)
def test_the_junction_s_rate_is_given_less_one_count(rate, seconds, beyond):
    trend = trend_of([round(25_000 + rate * 1000 * s / 60) for s in range(0, seconds, 5)])
    assert steadiness.junction_rate_mc_per_min(trend) == pytest.approx(beyond, abs=4)


def test_a_bin_out_of_its_order_ends_the_trend():
    trend = trend_of([7, 7])
    trend.add(7)
    trend.close(2)
    assert trend.series() == []


def test_two_glitches_do_not_make_a_cycle_of_a_slow_crest():
    def glitches_c(s):
        return 1.3 * (int(s // 5) in (41, 53, 92))

    found = assess(
        KNOWN, 480, lambda s: sine(4.1, 789, phase=-0.26)(s) + glitches_c(s), stated_c=0.003
    )
    assert not found.is_steady()
    assert cycles.find([0, 0, 9, 0, 0, 4, 9, 4, 0, 9, 0], 4) is None


def test_a_junction_that_stands_still_has_no_rate():
    assert steadiness.junction_rate_mc_per_min(trend_of([25_000] * 9)) == 0


@pytest.mark.parametrize("span", [110, 150, 190])
def test_the_mean_of_a_line_holds_up_to_the_oldest_step(span):
    assert cycles.mean([9000, 8000, 7000], span) == 9500 - 5 * span


def test_a_cycle_may_be_as_short_as_four_bins():
    found = assess(KNOWN, 200, sine(2, 20, phase=0.125))
    assert (found.state, found.period_s) == ("whole_cycles", 20)


def test_the_cycle_is_sought_in_the_probe_that_swings_by_most_degrees():
    """The other gives ten times the EMF for a degree, and has only a blip."""
    swinging = channel(sine(2, 120), 600)._replace(nv_per_c=NV_PER_C // 10)
    blipping = channel(lambda s: 3 * (400 < s < 420), 600)
    for channels in [swinging, blipping], [blipping, swinging]:
        assert steadiness.assess(channels, 120, SURVEYED).period_s == pytest.approx(120, abs=1)


@pytest.mark.parametrize(("fresh_s", "state"), [(75, "settling"), (80, "ramping")])
def test_a_gentle_ramp_in_noise_is_named_after_80_s(fresh_s, state):
    assert assess(KNOWN, 300, ramp(0.2), fresh_s=fresh_s, stated_c=0.05).state == state
