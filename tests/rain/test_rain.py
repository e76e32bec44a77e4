import re

import numpy as np
import pytest
from scipy import stats

from catchkit import InputError, rain
from catchkit.io import read_gauge
from tests.helpers import ROOT, SHARED, codes, needs_shared

TARA = read_gauge(ROOT / "data/matarrese-tara.csv")


def maxima(duration_h, *columns):
    depth_mm = np.array(columns, dtype=float).T
    return rain.AnnualMaxima(2000 + np.arange(len(depth_mm)), np.array(duration_h), depth_mm)


@pytest.mark.parametrize(
    ("distribution", "periods", "expected_mm"),
    [
        ("gumbel", [2, 10, 50, 100], [44.36, 77.44, 106.43, 118.69]),
        ("lognormal", [2, 6.303, 50, 100], [43.49, 68.85, 111.73, 126.64]),
    ],
)
def test_tara_quantiles(distribution, periods, expected_mm):
    fitted = rain.fit_distribution(TARA.sample(0), distribution)
    assert fitted.depth_mm(periods) == pytest.approx(expected_mm, rel=0.002)


def test_gumbel_has_the_moments_that_it_was_given():
    scale = 20 * np.sqrt(6) / np.pi
    reference = stats.gumbel_r(50 - np.euler_gamma * scale, scale)
    assert (reference.mean(), reference.std()) == pytest.approx((50, 20))
    assert rain.gumbel_depth(50, 20, 200) == pytest.approx(reference.isf(1 / 200))


def test_hazen_positions_of_table_15():
    assert 100 * rain.hazen_exceedance([1, 2, 28], 28) == pytest.approx(
        [1.79, 5.36, 98.21], abs=0.005
    )


def test_the_curve_through_taras_first_critical_case():
    hours, first, _ = np.loadtxt(
        ROOT / "data/matarrese-tara-critical-cases.csv", delimiter=",", skiprows=1
    ).T
    curve = rain.fit_curve(hours, first)
    assert (curve.a_mm, curve.n, curve.r_squared) == pytest.approx((56.660, 0.22346, 0.9197), 1e-4)
    assert curve.depth_mm(24) == pytest.approx(115.26, abs=0.01)
    assert curve.extrapolates(np.array([2.9, 3, 36, 37])).tolist() == [True, False, False, True]


def test_critical_cases_skip_missing_years():
    table = maxima([1, 3], [10, np.nan, 30, 20], [15, 50, 40, np.nan])
    assert table.critical_case(2).tolist() == [20, 40]


def test_one_duration_makes_curves_only_with_an_exponent():
    assert rain.analyse_maxima(TARA, [50]).curves == ()
    curve = rain.analyse_maxima(TARA, [50], n=0.223).curve(50)
    assert curve.depth_mm(24) == pytest.approx(106.43, rel=0.002)


def test_maxima_that_scale_give_back_both_their_exponents(warned):
    hourly = np.array([20.0, 25, 22, 31, 40, 18])
    table = maxima([0.25, 1, 6, 24], hourly * 0.3, hourly, hourly * 6**0.3, hourly * 24**0.3)
    curve = rain.analyse_maxima(table, [100]).curve(100)
    assert (curve.n, curve.n_short) == pytest.approx((0.3, np.log(0.3) / np.log(0.25)))
    assert (curve.valid_h, curve.depth_mm(0.25) / curve.depth_mm(1)) == (
        (0.25, 24),
        pytest.approx(0.3),
    )
    assert codes(warned) == {"rain-short-record", "rain-beyond-record"}


def test_doubtful_records_are_reported(warned):
    table = maxima([1, 3, 6], [20, 25, 30], [30, 24, 45], [50, np.nan, np.nan])
    analysis = rain.analyse_maxima(table, [2])
    assert analysis.durations[2].distribution is None
    assert {"rain-depth-falls", "rain-not-fitted"} <= codes(warned)


def test_intensities_taken_for_depths_are_refused(warned):
    with pytest.raises(InputError, match="may be intensities"):
        rain.analyse_maxima(maxima([1, 24], [20, 25, 30], [2, 3, 4]))


@needs_shared
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cles-annual-maxima.txt", [(21.06, 0.447), (29.44, 0.443)]),
        ("firenzuola-annual-maxima.csv", [(43.23, 0.380), (64.01, 0.382)]),
    ],
)
def test_real_gauges(name, expected, warned):
    curves = rain.analyse_maxima(read_gauge(SHARED / "rain" / name), [10, 100]).curves
    assert np.array([(c.a_mm, c.n) for c in curves]) == pytest.approx(np.array(expected), rel=0.002)


@needs_shared
def test_charlottetowns_official_table_to_its_printed_digit(warned):
    path, periods = SHARED / "rain/eccc-charlottetown-idf.txt", [2, 5, 10, 25, 50, 100]
    analysis = rain.analyse_maxima(read_gauge(path), periods, valid_h=(0.05, 24), confidence=0.95)
    table = path.read_text("latin-1").split("Table 2a")[1].split("Table 2b")[0]
    printed = [
        line.split()[2:8] for line in table.splitlines() if re.match(r" +\d+ (min|h) ", line)
    ]
    found = [[f"{d.distribution.depth_mm(t):.1f}" for t in periods] for d in analysis.durations]
    assert found == printed
    assert [round(curve.a_mm, 1) for curve in analysis.curves] == [
        17.4,
        23.5,
        27.5,
        32.6,
        36.4,
        40.1,
    ]
    assert round(analysis.curves[-1].n - 1, 3) == -0.578
    low, high = analysis.durations[4].band_mm(np.array([100]), 0.95)
    assert (high - low) / 2 == pytest.approx(9.1, rel=0.1)  # theirs is analytic, ours resampled
