import numpy as np
import pandas as pd
import pytest

from catchkit import InputError, rain
from tests.helpers import codes, messages

pytestmark = pytest.mark.usefixtures("warned")

STORM = [1, 2.5, 6, 9, 4, 1.5, 0.5, 0.5]


def series(depth_mm, step_min=10, start="2001-01-01"):
    return rain.RainSeries(np.datetime64(start), step_min, np.array(depth_mm, dtype=float))


def showers(years=4, step_min=60, seed=0):
    random, steps = np.random.default_rng(seed), int(years * 365.25) * 1440 // step_min
    return np.repeat(random.random(steps // 6) < 0.05, 6) * random.exponential(2, steps)


def test_sliding_maxima_equal_pandas_rolling_sums():
    depth_mm = showers()
    maxima = rain.Record.of(series(depth_mm, 60)).annual_maxima()
    hourly = pd.Series(depth_mm, pd.date_range("2001", periods=depth_mm.size, freq="h"))
    assert maxima.duration_h.tolist() == [1, 3, 6, 12, 24]
    for column, hours in enumerate([1, 3, 6, 12, 24]):
        expected = hourly.rolling(hours, min_periods=1).sum().groupby(hourly.index.year).max()
        assert maxima.depth_mm[:, column] == pytest.approx(expected.to_numpy())


def test_a_poor_year_is_left_out_and_its_gap_is_not_dry(warned):
    depth_mm = np.ones(1461)
    depth_mm[400:450] = depth_mm[800:820] = np.nan
    record = rain.Record.of(series(depth_mm, 1440))
    assert record.completeness == pytest.approx([1, 315 / 365, 345 / 365, 1])
    assert np.isnan(record.annual_maxima().depth_mm[:, 0]).tolist() == [False, True, False, False]
    assert record.monthly_rain_mm[2] == pytest.approx(31)
    assert "2002 at 86 %" in messages(warned, "rain-years-left-out")


def test_a_duration_finer_than_the_step_is_refused():
    with pytest.raises(InputError, match="30 min cannot be taken from steps of 60"):
        rain.Record.of(series(showers(), 60)).annual_maxima([0.5])
    with pytest.raises(InputError, match="at most an hour"):
        rain.separate_storms(series([0, 20, 0], 1440))


def test_months_of_zeros_are_an_outage_unless_every_year_has_them(warned):
    depth_mm = showers()
    seasonal = depth_mm * (np.arange(depth_mm.size) % 8766 < 5000)
    assert not np.isnan(series(seasonal, 60).without_outages().depth_mm).any()
    depth_mm[10_000:13_000] = 0
    assert np.isnan(series(depth_mm, 60).without_outages().depth_mm[10_000:13_000]).all()
    assert not np.isnan(series(depth_mm, 60).without_outages(200).depth_mm).any()


@pytest.mark.parametrize(
    ("energy", "expected"),
    [
        ("wischmeier", (6.125, 232.7)),
        ("brown-foster", (5.884, 223.6)),
        ("mcgregor", (6.452, 245.2)),
    ],
)
def test_the_check_storm(energy, expected):
    storms = rain.separate_storms(series([0, *STORM, 0]), rain.StormRules(energy))
    assert (storms.energy_mj_ha[0], storms.ei30[0]) == pytest.approx(expected, rel=3e-4)
    assert storms.i30_mm_h.tolist() == [38]


@pytest.mark.parametrize(
    ("depth_mm", "step_min", "i30"),
    [([3, 20, 5], 60, 20), ([6, 9], 20, 24), ([4], 5, 8), ([5, 0, 0, 0, 0, 0, 5], 5, 10)],
)
def test_i30_at_any_step(depth_mm, step_min, i30):
    assert rain.separate_storms(series(depth_mm, step_min)).i30_mm_h == pytest.approx([i30])


def test_storms_part_at_six_hours_and_small_ones_count_only_if_intense():
    depth_mm = np.zeros(300)
    depth_mm[[0, 35, 71, 200]] = 5, 5, 6, 7
    storms = rain.separate_storms(series(depth_mm))
    assert (storms.depth_mm.tolist(), storms.erosive.tolist()) == ([10, 6, 7], [False, False, True])
    drizzle = np.concatenate([STORM, np.tile([0] * 19 + [0.2], 4), STORM])
    assert rain.separate_storms(series(drizzle)).erosive.sum() == 1
    assert (
        rain.separate_storms(series(drizzle), rain.StormRules(gap_depth_mm=1.27)).erosive.sum() == 2
    )
    assert rain.separate_storms(series([0, 0])).depth_mm.size == 0


def test_r_by_month_and_year_and_a_storm_is_not_cut_at_new_year(warned):
    depth_mm = np.zeros(730 * 144)
    depth_mm[365 * 144 - 4 :][:8] = depth_mm[(365 + 190) * 144 :][:8] = STORM
    found = rain.measure_erosivity(rain.Record.of(series(depth_mm)))
    assert found.yearly_r == pytest.approx({2001: 223.6, 2002: 223.6}, rel=3e-4)
    assert found.monthly_r[[6, 11]] == pytest.approx([111.8, 111.8], rel=3e-4)
    assert (found.r, found.storms_a_year) == pytest.approx((223.6, 1), rel=3e-4)
    assert codes(warned) == {"erosivity-short-record"}


def test_the_step_correction_is_off_unless_named(warned):
    record = rain.Record.of(series(showers(), 60))
    plain = rain.measure_erosivity(record).r
    assert "erosivity-coarse-step" in codes(warned)
    for name, factor in (("panagos", 1.5597), ("yin", 1.730)):
        corrected = rain.measure_erosivity(record, rain.StormRules(step_correction=name))
        assert corrected.r == pytest.approx(factor * plain)


def test_half_a_year_gives_no_r():
    assert rain.measure_erosivity(rain.Record.of(series(showers(0.5), 60))).r is None


CURVE = rain.RainCurve(45, 0.4)


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ("chicago", [4.606, 7.546, 28.998, 8.359, 5.521, 4.348]),
        ("alternating", [4.714, 6.737, 28.998, 9.265, 5.488, 4.176]),
        ("uniform", [59.378 / 6] * 6),
    ],
)
def test_design_storms(shape, expected):
    assert rain.design_storm(CURVE.depth_mm, 2, 1 / 3, shape) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("peak", [0, 0.25, 1])
def test_every_window_about_the_chicago_peak_holds_the_curves_depth(peak):
    storm_mm = rain.design_storm(CURVE.depth_mm, 4, 0.05, "chicago", peak)
    for hours in (1, 2, 4):
        first = round(peak * (4 - hours) / 0.05)
        assert storm_mm[first : first + 20 * hours].sum() == pytest.approx(CURVE.depth_mm(hours))


def test_the_denver_storm():
    storm_in = rain.design_storm(
        lambda h: 96.6 * h / ((60 * h) ** 0.97 + 13.9), 2, 1 / 6, "alternating"
    )
    assert np.sort(storm_in)[:-5:-1] == pytest.approx([0.693, 0.308, 0.178, 0.117], abs=1e-3)


@pytest.mark.parametrize("shape", ["chicago", "alternating"])
def test_a_falling_curve_is_reported_and_gives_no_negative_step(shape, warned):
    storm_mm = rain.design_storm(
        lambda h: np.interp(h, [0, 1, 2, 3], [0, 30, 25, 40]), 3, 0.25, shape
    )
    assert storm_mm.min() >= -1e-12
    assert storm_mm.sum() == pytest.approx(40)
    assert codes(warned) == {"rain-depth-falls"}
