import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

from catchkit import runoff

pytestmark = pytest.mark.usefixtures("warned")


def test_matarreses_basin_at_its_critical_duration():
    peaks = runoff.compare_peaks(
        {
            "runoff_coefficient": 0.7,
            "area_km2": 2,
            "length_km": 1.4,
            "mean_height_m": 18,
            "concentration_time_h": 2.29,
        },
        lambda hours: 56.66 * hours**0.223,
    )
    found = [peaks[name].flow_m3s[0] for name in ("rational", "turazza", "giandotti")]
    assert found == pytest.approx([11.57, 11.57, 12.37], rel=0.002)
    assert "reservoir" not in peaks


def test_turazzas_peak_is_highest_when_the_rain_lasts_tc():
    hours = np.array([0.5, 2.29, 24])
    found = runoff.turazza_udometric(0.7, 56.66 * hours**0.223, hours, 2.29)
    assert found.max() == found[1] == pytest.approx(57.87, rel=0.002)


@pytest.mark.parametrize(("area_km2", "factor"), [(2, 166), (700, 133), (3000, 100)])
def test_giandottis_peak_is_a_rational_one(area_km2, factor):
    hours = runoff.giandotti(area_km2, 30, 400)
    rational = runoff.rational_peak(factor / 222.2, 80 / hours, area_km2)
    assert runoff.giandotti_peak(80, area_km2, 30, 400) == pytest.approx(rational, rel=0.001)


def test_the_reservoir_example_is_24_times_the_books():
    udometric = runoff.reservoir_udometric(56.66, 0.223, 0.56, 300)
    assert udometric == pytest.approx(21.68, rel=0.002)
    assert udometric / 0.90 == pytest.approx(24, rel=0.01)
    hours = runoff.reservoir_critical_duration(0.223, 300, udometric)
    assert 56.66 * hours**0.223 == pytest.approx(66.7, rel=0.002)


@pytest.mark.parametrize("alpha", [1, 1.5, 2])
@pytest.mark.parametrize("n", [0.3, 0.4])
def test_the_worst_rain_just_fills_a_simulated_network(alpha, n):
    """Integrate dv/dt = p - u (v / V)^alpha for the worst duration: the storage ends full."""
    storage_mm = 20
    outflow_mm_h = 0.36 * runoff.reservoir_udometric(45, n, 0.6, 10 * storage_mm, alpha)

    def stored(log_hours):
        hours = np.exp(log_hours)
        inflow = 0.6 * 45 * hours ** (n - 1)
        filling = solve_ivp(
            lambda _, v: inflow - outflow_mm_h * (abs(v) / storage_mm) ** alpha,
            (0, hours),
            [0],
            rtol=1e-8,
        )
        return filling.y[0, -1]

    fullest_mm = -minimize_scalar(lambda t: -stored(t), bounds=(-3, 4)).fun
    assert fullest_mm == pytest.approx(storage_mm, rel=0.02)


def test_the_linear_reservoirs_table():
    n = np.array([0.2, 0.3, 0.4, 0.5, 0.6, 0.7])
    ratio = [0.4308, 0.6755, 0.9474, 1.2564, 1.6188, 2.0646]
    damping = [0.6865, 0.6463, 0.6324, 0.6382, 0.6613, 0.7025]
    assert runoff.linear_reservoir_critical_duration(n, 1) == pytest.approx(ratio, abs=1e-4)
    assert runoff.linear_reservoir_peak(1, n, 1, 1, 3.6) == pytest.approx(damping, abs=1e-4)


def test_the_2168_formula_beside_the_exact_linear_reservoir():
    assert 10 * runoff.linear_reservoir_peak(45, 0.4, 0.6, 0.0732, 1) == pytest.approx(227.7, 0.002)
    assert runoff.reservoir_udometric(45, 0.4, 0.6, 60) == pytest.approx(259.8, rel=0.002)


@pytest.mark.parametrize("constant_h", [0.2, 0.9, 1.5, 2.5, 8])
@pytest.mark.parametrize("n_short", [0.15, 0.55])
def test_the_closed_forms_find_the_peak_of_a_curve_that_bends(constant_h, n_short):
    def depth_mm(hours):
        return 45 * hours ** np.where(hours < 1, n_short, 0.3) * (1 - 0.1 * hours**-0.2)

    basin = {"runoff_coefficient": 0.6, "area_km2": 2, "concentration_time_h": 1}
    peak = runoff.compare_peaks(basin | {"storage_constant_h": constant_h}, depth_mm)[
        "linear_reservoir"
    ]
    hours = np.geomspace(0.005, 50, 20_000)
    by_trial = 0.6 * depth_mm(hours) / hours * -np.expm1(-hours / constant_h) * 2 / 3.6
    assert peak.flow_m3s[0] == pytest.approx(by_trial.max(), rel=0.003)
