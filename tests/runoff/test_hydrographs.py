import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from catchkit import runoff
from catchkit.runoff.hydrographs import volume_m3

CHICAGO = np.array([4.606, 7.546, 28.998, 8.359, 5.521, 4.348])
EXCESS = runoff.scs_excess(CHICAGO, 80)


def test_curve_number_losses():
    assert EXCESS.tolist() == pytest.approx([0, 0, 8.803, 4.705, 3.424, 2.845], abs=1e-3)
    assert runoff.scs_runoff([152.4, 0, 30], [75, 100, 100]) == pytest.approx(
        [83.36, 0, 30], abs=0.01
    )


def test_horton_under_ponding_and_under_light_rain():
    assert 1000 - runoff.horton_excess(np.full(10, 100), 0.05, 80, 10, 2).sum() == pytest.approx(
        27.12, abs=0.01
    )
    # Rain of 30 mm/h ponds when the capacity falls to it, and then follows the shifted curve.
    ponds_h = np.log(70 / 20) / 2
    began_h = runoff.horton_depth(80, 10, 2, ponds_h) / 30
    soaked_mm = runoff.horton_depth(80, 10, 2, ponds_h + 3 - began_h)
    assert runoff.horton_excess(np.full(300, 0.3), 0.01, 80, 10, 2).sum() == pytest.approx(
        90 - soaked_mm, rel=1e-3
    )


@pytest.mark.parametrize(
    ("response", "peak_m3s", "hours"),
    [
        (runoff.scs_response(2.5, 1 / 3), 26.93, 2.667),
        (runoff.nash_response(3, 0.5, 1 / 3), 30.68, 2.333),
    ],
)
def test_the_chain_from_storm_to_peak(response, peak_m3s, hours):
    flow = runoff.hydrograph(EXCESS, response, 12, 1 / 3)
    assert (flow.max(), flow.argmax() / 3) == pytest.approx((peak_m3s, hours), rel=0.005)


def test_steady_rain_gives_the_rational_and_the_linear_reservoir_peaks():
    even = runoff.time_area_response(np.array([0, 2.0]), 0.1)
    assert runoff.hydrograph(np.full(20, 1.5), even, 7.2, 0.1).max() == pytest.approx(
        15 * 7.2 / 3.6
    )
    stored = runoff.hydrograph(np.full(20, 1.5), runoff.nash_response(1, 3, 0.1), 7.2, 0.1)
    assert stored.max() == pytest.approx(30 * (1 - np.exp(-2 / 3)))


TRIANGLE = np.interp(np.arange(0, 14.01, 0.25), [0, 5, 10], [0, 1000, 0])


def test_muskingum_cunge_by_the_book_and_refined():
    expected = [
        0,
        18.18,
        201.65,
        400.15,
        600.01,
        800,
        963.63,
        796.69,
        599.7,
        399.97,
        200,
        18.18,
        1.65,
        0.15,
    ]
    coarse = runoff.route_muskingum_cunge(TRIANGLE[::4], 1, 14_400, 4, 5760.4, sub_reaches=1)
    assert coarse[:14] == pytest.approx(expected, abs=0.011)
    assert runoff.route_muskingum_cunge(
        TRIANGLE, 0.25, 14_400, 4, 5760.4, 4
    ).max() == pytest.approx(932.0, abs=0.1)
    assert runoff.route_muskingum_cunge(TRIANGLE, 0.25, 14_400, 4, 5760.4).max() == pytest.approx(
        933.3, rel=0.005
    )


def test_hayami():
    expected = [34.1, 202.5, 400.2, 600, 800, 931.8, 795, 599.7, 400, 200, 34.1, 2.5]
    assert runoff.route_diffusion(TRIANGLE[::4], 1, 14_400, 4, 5760.4)[1:13] == pytest.approx(
        expected, abs=0.1
    )


def test_the_kinematic_wave_carries_each_flow_at_its_own_speed():
    step_h = 0.02
    hours = np.arange(0, 30, step_h)
    routed = runoff.route_kinematic(
        np.interp(hours, [0, 8, 20], [20, 100, 20]), step_h, 10_000, 0.20232, 5 / 3
    )
    assert (routed.max(), routed.argmax() * step_h) == pytest.approx(
        (100, 8 + 2480.4 / 3600), rel=0.004
    )
    assert np.interp(
        4 + runoff.kinematic_travel_time(60, 1e4, 0.20232, 5 / 3), hours, routed[: hours.size]
    ) == pytest.approx(60, rel=0.003)


def test_a_sudden_rise_travels_as_a_shock():
    routed = runoff.route_kinematic(np.array([20.0] + [100] * 400), 0.01, 10_000, 0.20232, 5 / 3)
    speed_ms = (100 - 20) / (41.341 - 15.740)
    assert np.argmax(routed > 60) * 36 == pytest.approx(10_000 / speed_ms, abs=60)


STAGE = np.linspace(0, 2, 2001)
WEIR = runoff.Pond(STAGE, 20_000 * STAGE, 5.1 * STAGE**1.5)
FLOOD = np.interp(np.arange(0, 181, 10), [0, 60, 180], [0, 10, 0])


def test_level_pool():
    expected = [0.020, 0.154, 0.499, 1.116, 2.029, 3.227, 4.426, 5.303, 5.856, 6.121, 6.149, 5.990]
    routed = runoff.route_pond(FLOOD, 1 / 6, WEIR)
    assert routed.outflow_m3s[1:13] == pytest.approx(expected, abs=0.001)
    assert (routed.max_stage_m, routed.overtopped) == (pytest.approx(1.1328, abs=1e-4), False)


def test_a_linear_pond_empties_exponentially():
    pond = runoff.Pond(*np.outer([1, 36_000, 1], np.linspace(0, 2, 7)))  # holds ten hours' outflow
    flow_m3s = runoff.route_pond(np.array([0, 900.0, 0]), 0.01, pond).outflow_m3s[2:-1]
    assert flow_m3s == pytest.approx(flow_m3s[0] * np.exp(-np.arange(flow_m3s.size) / 1000), 1e-5)
    assert flow_m3s.size == pytest.approx(-1000 * np.log(2e-4), abs=3)


def test_a_small_pond_overtops_and_loses_no_water():
    routed = runoff.route_pond(FLOOD, 1 / 6, runoff.Pond([0, 1], [0, 5000], [0, 0.5]))
    assert (routed.overtopped, routed.max_stage_m) == (True, 1)
    assert routed.outflow_m3s.max() <= 10
    assert volume_m3(routed.outflow_m3s, 1 / 6) == pytest.approx(54_000, rel=0.001)


@given(st.integers(0, 10_000), st.floats(0.01, 1), st.floats(-1, 1.5))
def test_water_is_conserved_and_no_flow_is_negative_or_grows(seed, step_h, log_km):
    random, length_m = np.random.default_rng(seed), 1000 * 10**log_km
    excess_mm, tc_h = random.exponential(3, 12), random.uniform(0.1, 5)
    for response in (
        runoff.scs_response(tc_h, step_h),
        runoff.scs_response(tc_h, step_h, triangular=True),
        runoff.nash_response(2.5, tc_h / 4, step_h),
        runoff.time_area_response(random.uniform(0, tc_h, 9), step_h),
    ):
        inflow = runoff.hydrograph(excess_mm, response, 4, step_h)
        assert volume_m3(inflow, step_h) == pytest.approx(4000 * excess_mm.sum())
    wave = length_m, random.uniform(0.3, 4), 10 ** random.uniform(0, 3.5)
    size_m3 = 10 ** random.uniform(1, 5)
    pond = runoff.route_pond(inflow, step_h, runoff.Pond(STAGE, size_m3 * STAGE, 3 * STAGE**0.5))
    for outflow in (
        runoff.route_muskingum_cunge(inflow, step_h, *wave),
        runoff.route_diffusion(inflow, step_h, *wave),
        runoff.route_kinematic(inflow, step_h, length_m, 0.4, 1.5),
        pond.outflow_m3s,
    ):
        assert volume_m3(outflow, step_h) == pytest.approx(4000 * excess_mm.sum(), rel=0.001)
        assert -1e-9 <= outflow.min() <= outflow.max() <= 1.001 * inflow.max()


def test_detention_is_the_largest_gap_between_inflow_and_outflow():
    hours = brentq(lambda t: 10 * 2 * 0.7 * 45 * 0.4 * t**-0.6 - 144, 0.1, 50)
    assert runoff.detention_volume(45, 0.4, 0.7, 2, 0.04) == pytest.approx(
        630 * hours**0.4 - 144 * hours
    )
