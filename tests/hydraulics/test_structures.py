"""Weirs, gates and structures: the books' examples, and the balances that they come from."""

import fluids
import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import fsolve

from catchkit import InputError
from catchkit import hydraulics as h
from catchkit.hydraulics import structures as s
from tests.helpers import codes

G = 9.81


def test_rehbock_agrees_with_fluids():
    rehbock_m3s = fluids.Q_weir_rectangular_full_Rehbock(0.3, 0.5, 2)
    assert h.rehbock_weir_flow(0.3, 2, 0.5) == pytest.approx(rehbock_m3s, rel=0.015)


def test_perkins_table():
    assert h.perkins_notch_flow([20, 21, 70]) == pytest.approx([25.04, 26.75, 564.08], rel=0.002)
    assert h.perkins_notch_flow(70.001) == pytest.approx(549, rel=0.002)


def test_a_coefficient_of_the_other_convention_is_doubted(warned):
    h.broad_weir_flow(0.3, 1, 0.62)
    assert codes(warned) == {"outside-range"}


def test_a_partly_drowned_orifice_joins_the_free_and_the_drowned_one():
    ends = h.large_orifice_flow(0.5, 1, 2, 0.6), h.drowned_orifice_flow(0.5, 1, 0.6)
    assert h.partly_drowned_orifice_flow(0.5, [1, 0.5], 1, 2) == pytest.approx(ends)


def test_a_drowned_gate_balances_energy_and_momentum():
    def balances(unknown):
        q, y = unknown
        energy = 3 + q**2 / (2 * G * 9) - y - q**2 / (2 * G * 0.31**2)
        return energy, y**2 / 2 + q**2 / (G * 0.31) - 2.5**2 / 2 - q**2 / (G * 2.5)

    free, low, drowned, level = h.sluice_gate_flow(3, 0.5, 1, [0, 1.6, 2.5, 3])
    assert drowned == pytest.approx(fsolve(balances, [1, 2.3])[0])
    assert (low, level) == (free, pytest.approx(0, abs=1e-6))


def test_example_18_7_stilling_basin():
    basin = s.stilling_basin(1.2, 2.7, 0.5)
    found = basin.unit_flow_m2s, basin.jump.froude, basin.jump.downstream_depth_m
    assert found == pytest.approx((2.9113, 4.185, 1.9951), rel=5e-4)
    assert 5.3 < basin.jump.length_m / 1.9951 < 6


def test_example_18_9_piers(warned):
    ratios = [0.3, 0.5, 0.7, 0.9]
    assert s.choking_froude(ratios) == pytest.approx([0.1667, 0.2894, 0.4368, 0.6565], abs=1e-4)
    assert s.choking_froude(ratios, True) == pytest.approx([3.771, 2.682, 2.020, 1.470], abs=1e-3)
    found = s.pier_afflux(65, [2.1, 1.45], 13, 11.2, "triangular")
    assert found == pytest.approx([0.1595, 1.992 * 1.085 / 1.04 - 1.45], rel=0.002)
    assert codes(warned) == {"piers-choke"}


def test_flume_coefficients():
    found = s.flume_coefficient([0, 0.2, 0.4, 0.8, 0.9, 1])
    assert found == pytest.approx([0.3849, 0.3884, 0.3998, 0.4690, 0.5158, 0.7071], abs=1e-4)


def test_example_18_10_side_weir():
    weir = s.side_weir(25, 8, 5, 1.3, downstream_depth_m=2.1, coefficient=0.4)
    found = weir.spill_m3s, weir.energy_m, weir.upstream_depth_m
    assert found == pytest.approx((8.175, 2.2309, 1.8642), rel=1e-4)
    assert s.side_weir(25, 8, 5, 2.2, downstream_depth_m=2.1).spill_m3s == 0


@pytest.mark.parametrize(
    ("crest_m", "depth"),
    [(0.5, {"upstream_depth_m": 0.9}), (2.0, {"downstream_depth_m": 2.4})],
)
def test_side_weirs_agree_with_an_ode_solver(crest_m, depth):
    weir = s.side_weir(25, 8, 5, crest_m, **depth)
    energy_m = weir.energy_m

    def gradient(_, y):
        return 2 * 0.39 / 5 * np.sqrt((energy_m - y) * (y - crest_m) ** 3) / (3 * y - 2 * energy_m)

    end_m = solve_ivp(gradient, (0, 8), [weir.upstream_depth_m], rtol=1e-9, atol=1e-9).y[0, -1]
    assert weir.downstream_depth_m == pytest.approx(end_m)
    assert weir.outflow_m3s == pytest.approx(5 * end_m * np.sqrt(2 * G * (energy_m - end_m)))


def test_an_oblique_jump_keeps_its_flow():
    jump = s.oblique_jump(3, 10)
    front = np.radians(jump.front_angle_deg)
    after = jump.downstream_froude * jump.depth_ratio**1.5 * np.sin(front - np.radians(10))
    assert after == pytest.approx(3 * np.sin(front))
    # A slight turn is a small wave, whichever way it is worked out.
    slight = s.oblique_jump_ratio(3, 0.1), s.oblique_jump_ratio(3, 0.1, undular=True)
    assert slight == pytest.approx([s.wall_turn_depth(1, 3, 0.1)] * 2, abs=2e-5)


def test_the_velocity_profile_averages_to_the_mean():
    mean_ms = quad(s.velocity_at_height, 1e-4, 1, args=(1, 2, 0.0005))[0]
    assert mean_ms == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize(
    ("shape", "width"),
    [
        ("rectangle", lambda x: 1),
        ("triangle-base-up", lambda x: 1 - x),
        ("triangle-base-down", lambda x: x),
        ("ellipse", lambda x: 2 * np.sqrt(x * (1 - x))),
    ],
)
def test_thrusts_are_integrals_of_the_pressure(shape, width):
    force, moment = (quad(lambda x, n=n: 6 * width(x) * (1 + x) ** n, 0, 1)[0] for n in (1, 2))
    assert s.plane_thrust(2, 3, 1, 30, shape) == pytest.approx(9810 * force)
    assert s.pressure_centre_depth(2, 1, 30, shape) == pytest.approx(moment / force)


def test_matarreses_wall():
    wall = s.check_tank_wall(2, 2.2, 0.2, 1.29, 2400, 0.52)
    assert (wall.weight_newton_m / G, wall.status) == (pytest.approx(3934, abs=1), "ok")
    assert s.check_tank_wall(2, 2.2, 0.2, 1.29, 2400, 0.50).status == "sliding"
    assert s.check_tank_wall(2, 2.2, 0.88, 0.88, 2400, 0.7).status == "tension"
    base_m = s.tank_wall_base(2, 2.2, 0.4, 2400)
    assert s.tank_wall_resultant(2, 2.2, 0.4, base_m, 2400) == pytest.approx(2 / 3 * base_m)


@pytest.mark.parametrize(
    ("formula", "arguments", "message"),
    [
        (h.sluice_gate_flow, (1, 1.2, 1), "less than upstream_depth_m"),
        (h.large_orifice_flow, (1, 0.5, 1), "top_head_m is more"),
        (h.orifice_diameter, (5, 0.1), "above the water"),
        (s.oblique_jump_ratio, (3, 33), "beyond 32.6"),
        (s.wall_turn_depth, (0.85, 2.147, 23), "turn critical"),
        (s.bend_crest_depth, (1, 0.8, 4, 20), "must be supercritical"),
        (s.yarnell_afflux, (1.45, 0.91, 0.86, 1.05), "choke"),
        (s.pier_afflux, (65, 0.5, 13, 11.2, "round"), "stay supercritical"),
        (s.flume_flow, (0.25, 0.1, 0.3, 0, 1, 0.24), "drowned"),
        (s.side_weir_spill, (25, 80, 2.1, 5, 1.0), "cannot stay subcritical"),
        (s.side_weir_length, (25, 20, 2.1, 5, 2.0), "No side weir"),
        (s.collector_depth, (3, 0.5, 1.5, 0), "below the critical depth"),
        (s.step_jump_least_depth, (6, 3, 3.5), "falls freely"),
        (s.water_density, (80,), "from 0 to 55"),
    ],
)
def test_cases_that_a_formula_does_not_cover(formula, arguments, message):
    with pytest.raises(InputError, match=message):
        formula(*arguments)


@pytest.mark.parametrize("shape", ["round", "triangular", "square"])
def test_more_flow_never_gives_less_afflux(shape, warned):
    afflux_m = s.pier_afflux(np.linspace(20, 110, 300), 2.1, 13, 11.2, shape)
    assert (np.diff(afflux_m) >= 0).all()
