import numpy as np
import pytest
from scipy import stats

from catchkit import InputError, rain
from catchkit.io import read_gauge
from tests.helpers import ROOT, codes

pytestmark = pytest.mark.usefixtures("warned")

TARA = read_gauge(ROOT / "data/matarrese-tara.csv")
HOSKING = np.array([2.0, 3.0, 4.0, 2.4, 5.5, 1.2, 5.4, 2.2, 7.1, 1.3, 1.5])


def daily(sample):
    return rain.AnnualMaxima(
        1950 + np.arange(len(sample)), np.array([24.0]), np.array(sample)[:, None]
    )


def test_l_moments_and_their_fits():
    assert np.ravel(rain.l_moments(HOSKING)) == pytest.approx(
        [3.236364, 1.141818, 0.273885], abs=1e-6
    )
    gumbel, gev = (rain.fit_distribution(HOSKING, name, "lmoments") for name in ("gumbel", "gev"))
    assert (gumbel.location, gumbel.scale) == pytest.approx((2.285519, 1.647295), abs=1e-6)
    assert (gev.location, gev.scale, gev.shape) == pytest.approx(
        (2.179288, 1.395640, -0.155561), abs=1e-6
    )


@pytest.mark.parametrize(
    ("name", "expected"), [("gumbel", [77.56, 106.67, 118.98]), ("gev", [77.53, 108.84, 122.62])]
)
def test_tara_by_l_moments(name, expected):
    fitted = rain.fit_distribution(TARA.sample(0), name, "lmoments")
    assert fitted.depth_mm([10, 50, 100]) == pytest.approx(expected, abs=0.01)


def test_gev_by_moments_has_the_samples_moments():
    sample = TARA.sample(0)
    fitted = rain.fit_distribution(sample, "gev", "moments")
    found = stats.genextreme(fitted.shape, fitted.location, fitted.scale).stats("mvs")
    assert found == pytest.approx(
        (sample.mean(), sample.var(ddof=1), stats.skew(sample, bias=False))
    )


def test_lognormal_by_l_moments_recovers_its_parent():
    sample = 10 ** stats.norm(1.6, 0.2).ppf((np.arange(5000) + 0.5) / 5000)
    fitted = rain.fit_distribution(sample, "lognormal", "lmoments")
    assert (fitted.location, fitted.scale) == pytest.approx((1.6, 0.2), rel=1e-3)


def test_goodness_of_fit_agrees_with_scipy():
    (duration,) = rain.analyse_maxima(TARA, [10]).durations
    fitted, sample = duration.distribution, TARA.sample(0)
    known = {"loc": fitted.location, "scale": fitted.scale}
    reference = stats.goodness_of_fit(
        stats.gumbel_r, sample, known_params=known, n_mc_samples=9, rng=0
    )
    assert duration.screening.anderson_darling == pytest.approx(reference.statistic)
    assert duration.screening.kolmogorov_smirnov == pytest.approx(
        stats.kstest(sample, stats.gumbel_r(**known).cdf).statistic
    )
    assert duration.screening.fit_p > 0.2


@pytest.mark.parametrize(
    ("code", "change"),
    [
        ("rain-trend", lambda x: x + 2 * np.arange(28)),
        ("rain-outlier", lambda x: np.where(np.arange(28) == 3, 794, x)),
        ("rain-poor-fit", lambda x: np.where(np.arange(28) % 2, 30, 90) + x / 50),
    ],
)
def test_screening(code, change, warned):
    rain.analyse_maxima(TARA, [10])
    assert not warned
    rain.analyse_maxima(daily(change(TARA.sample(0))), [10])
    assert code in codes(warned)


def test_the_band_is_seeded_and_about_as_wide_as_theory_says():
    sample = stats.gumbel_r(40, 15).ppf((np.arange(200) + 0.5) / 200)
    first, again, other = (
        rain.analyse_maxima(daily(sample), [100], seed=seed)
        .durations[0]
        .band_mm(np.array([100]), 0.9)
        for seed in (0, 0, 1)
    )
    assert first.tolist() == again.tolist() != other.tolist()
    factor = 3.137  # Gumbel's frequency factor at 100 years
    error_mm = sample.std() * np.sqrt((1 + 1.1396 * factor + 1.1 * factor**2) / 200)
    assert np.ptp(first) == pytest.approx(2 * 1.645 * error_mm, rel=0.15)


def table(seed=0, years=30):
    random, hours = np.random.default_rng(seed), np.array([1.0, 3, 6, 12, 24])
    depth_mm = np.sort(random.gumbel(20, 6, (years, 5)) * hours**0.35, axis=1)
    return rain.AnnualMaxima(1990 + np.arange(years), hours, depth_mm)


def test_scale_invariant_curves_share_one_exponent():
    maxima = table()
    curves = rain.analyse_maxima(
        maxima, [10, 100], curve_method="scale-invariant", fit="lmoments"
    ).curves
    means = maxima.depth_mm.mean(axis=0)
    n, log_a1 = np.polyfit(np.log(maxima.duration_h), np.log(means), 1)
    growth = rain.fit_distribution((maxima.depth_mm / means).ravel(), "gumbel", "lmoments")
    assert [curve.n for curve in curves] == pytest.approx([n, n])
    assert curves[1].a_mm == pytest.approx(np.exp(log_a1) * growth.depth_mm(100))


def test_a_critical_case_serves_the_periods_up_to_its_own():
    maxima = table()  # by Hazen, the first two cases of 30 years recur every 60 and 20 years
    curves = rain.analyse_maxima(maxima, [20, 21], curve_method="critical-case").curves
    expected = [
        rain.fit_curve(maxima.duration_h, maxima.critical_case(rank)).a_mm for rank in (2, 1)
    ]
    assert [curve.a_mm for curve in curves] == pytest.approx(expected)
    with pytest.raises(InputError, match="return period of 60"):
        rain.analyse_maxima(maxima, [100], curve_method="critical-case")


def test_the_bands_hold_the_truth_about_as_often_as_they_claim():
    random, truth_mm, held = np.random.default_rng(0), stats.gumbel_r(40, 15).isf(1 / 50), 0
    for _ in range(100):
        (duration,) = rain.analyse_maxima(daily(random.gumbel(40, 15, 30)), [50]).durations
        low, high = duration.band_mm(np.array([50]), 0.9)
        held += low[0] <= truth_mm <= high[0]
    assert 82 <= held <= 96
