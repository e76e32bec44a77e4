"""Unsteady flow against closed forms, the book's examples and EPA SWMM."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catchkit import InputError, runoff
from catchkit import hydraulics as h
from catchkit.hydraulics import unsteady as u
from catchkit.io.swmm import model_text, run_swmm
from tests.helpers import codes

DITCH, EARTH = h.Trapezoid(5, 1.5), h.Resistance.strickler(35)
PLAIN = h.Compound(8, 1, 1.5, 80, 3)


def triangle(base, peak, rise=12):
    return np.interp(np.arange(3 * rise + 1), [0, rise, 3 * rise], [base, peak, base])


def route(inflow, section=DITCH, law=EARTH, slope=0.001, length_m=3000, **options):
    return u.route_saint_venant(section, law, slope, length_m, inflow, 1 / 12, **options)


def test_uniform_flow_stays_uniform():
    routed = route([8] * 12)
    assert routed.flow_m3s == pytest.approx(8, rel=1e-4)
    assert routed.depth_m == pytest.approx(h.normal_depth(DITCH, EARTH, 0.001, 8), rel=1e-4)


def test_still_water_stays_still_beside_a_dry_bed():
    routed = route([0, 0], downstream_depth_m=1.5)
    assert routed.flow_m3s == pytest.approx(0, abs=1e-5)  # the solver's tolerance
    assert routed.depth_m[-1] == pytest.approx((routed.distance_m / 1000 - 1.5).clip(0), abs=0.02)


@pytest.mark.parametrize(("slope", "outlet", "within"), [(0.001, 3, 0.002), (0, "critical", 0.01)])
def test_steady_flow_has_its_backwater_profile(slope, outlet, within):
    routed = route([8, 8], slope=slope, downstream_depth_m=outlet, cells=100)
    profile = h.water_profile(
        DITCH, EARTH, 8, [0, 3000], [3000 * slope, 0], downstream_depth_m=outlet
    )
    expected = profile.depth_at(routed.distance_m[:70])
    assert routed.depth_m[-1, :70] == pytest.approx(expected, rel=within)


def test_a_jump_stands_where_momentum_puts_it():
    lined, ends = h.Resistance.strickler(50), {"downstream_depth_m": 4}
    routed = route([20, 20], law=lined, slope=0.02, length_m=300, cells=100, **ends)
    (jump,) = h.water_profile(
        DITCH, lined, 20, [0, 300], [6, 0], upstream_depth_m="normal", **ends
    ).jumps
    steepest_m = routed.distance_m[np.diff(routed.depth_m[-1]).argmax()]
    assert steepest_m == pytest.approx(jump.distance_m, abs=6)


def test_a_small_flood_is_hayamis_diffusion_wave():
    river, slope, inflow = h.Rectangle(100), 2e-4, triangle(200, 201, rise=20)
    base = h.rating_curve(river, EARTH, slope, h.normal_depth(river, EARTH, slope, 200))
    spread = runoff.inertial_flood_diffusivity(200, 100, slope, base.froude, base.exponent)
    expected = runoff.route_diffusion(inflow, 0.25, 30_000, base.celerity_ms, spread)
    # Hayami's channel has no end, so ours goes on as far again.
    routed = u.route_saint_venant(river, EARTH, slope, 60_000, inflow, 0.25, cells=100)
    found = routed.flow_m3s[: expected.size, 50]
    assert found.max() - 200 == pytest.approx(expected.max() - 200, rel=0.01)
    assert found == pytest.approx(expected[: found.size], abs=0.02)
    assert expected.max() < 200.8


@pytest.mark.parametrize(
    ("section", "shape", "length_m", "inflow"),
    [
        (DITCH, ["TRAPEZOIDAL", 5, 5, 1.5, 1.5], 10_000, triangle(2, 40)),
        (h.Circle(2), ["CIRCULAR", 2, 0, 0, 0], 4000, triangle(0.1, 1.8, rise=6)),
    ],
)
def test_a_large_flood_agrees_with_swmm(section, shape, length_m, inflow):
    links, lead = range(cells := 50), 96  # SWMM starts dry: eight hours of base flow come first
    series = np.r_[[inflow[0]] * lead, inflow, inflow[0]]
    hours, fall_m = [*np.arange(series.size - 1) / 12, 24], 0.001 * length_m / cells
    options = {
        **{"FLOW_UNITS": "CMS", "FLOW_ROUTING": "DYNWAVE", "INERTIAL_DAMPING": "NONE"},
        **{"ROUTING_STEP": 5, "END_TIME": "14:00", "NORMAL_FLOW_LIMITED": "FROUDE"},
        # Its default tolerance stops short of convergence, and leaves peaks up to 3 % higher.
        **{"HEAD_TOLERANCE": 1e-6, "MAX_TRIALS": 30, "MIN_SURFAREA": 0.01},
    }
    model = {
        "OPTIONS": options.items(),
        "JUNCTIONS": [[f"n{i}", (cells - i) * fall_m, 9] for i in links],
        "OUTFALLS": [[f"n{cells}", 0, "NORMAL"]],
        "CONDUITS": [
            [f"c{i}", f"n{i}", f"n{i + 1}", length_m / cells, 1 / 35, 0, 0] for i in links
        ],
        "XSECTIONS": [[f"c{i}", *shape] for i in links],
        "INFLOWS": [["n0", "FLOW", "flood"]],
        "TIMESERIES": [["flood", *pair] for pair in zip(hours, series, strict=True)],
    }
    swmm = run_swmm(model_text(model))
    routed = route(inflow, section, length_m=length_m, cells=cells)
    for i in (10, 25, 45):
        assert routed.peak_flow_m3s[i : i + 2].mean() == pytest.approx(swmm.flow_m3s[f"c{i}"], 0.01)
        depth_m = swmm.head_m[f"n{i}"] - (cells - i) * fall_m
        assert routed.peak_depth_m[i] == pytest.approx(depth_m, 0.01)
    assert routed.peak_flow_m3s[-1] < 0.8 * inflow.max()


@pytest.mark.parametrize(
    "case",
    [
        {"inflow": triangle(0, 40)},
        {"inflow": triangle(2, 40), "slope": 0.02, "law": h.Resistance.marchi(50)},
        {"inflow": [0] * 37, "lateral_m3s": triangle(0, 20)},
        {"inflow": triangle(5, 40), "lateral_m3s": -2},
        {"inflow": triangle(1, 40), "downstream_depth_m": lambda flow: 1 + (flow / 17) ** (2 / 3)},
        {"inflow": triangle(0, 90), "section": PLAIN, "slope": 0.007, "downstream_depth_m": 0.5},
        {"inflow": [1] * 37, "downstream_depth_m": triangle(2, 4)},
    ],
    ids=["dry", "supercritical", "lateral", "offtake", "weir", "floodplains", "backflow"],
)
def test_the_water_balance_closes(case):
    routed = route(**case, cells=10)
    assert abs(routed.imbalance_m3) < 1e-5 * routed.inflow_m3
    assert np.trapezoid(routed.outflow_m3s, routed.time_h) * 3600 == pytest.approx(
        routed.outflow_m3, abs=0.01 * 3600 * np.abs(routed.outflow_m3s).sum() / 12
    )
    assert abs(routed.stored_m3) < 0.05 * routed.inflow_m3
    assert routed.depth_m.min() >= 0


def test_a_short_flood_is_followed_to_the_end_of_a_long_reach(warned):
    routed = u.route_saint_venant(DITCH, EARTH, 0.001, 40_000, [5, 15, 5], 0.02)
    assert codes(warned) == {"few-cells"}
    assert routed.peak_flow_m3s[-1] - 5 == pytest.approx(0.0818, rel=0.02)  # Hayami's
    assert routed.outflow_m3s[-1] < routed.peak_flow_m3s[-1]


def test_a_berm_without_banks_is_doubted(warned):
    section = h.Surveyed([0, 1, 30, 32, 38, 40, 41], [5, 2, 2, 0, 0, 2, 5])
    route(triangle(1, 60), section, cells=10)
    assert codes(warned) == {"berm-conveyance"}


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"inflow": [1, -1]}, "inflow_m3s is -1"),
        ({"inflow": [0, 0]}, "nothing to route"),
        ({"lateral_m3s": [1, 2]}, "needs one value, or 37"),
        ({"lateral_m3s": -5}, "takes more than"),
        ({"lateral_m3s": triangle(0, -90)}, "empties the channel"),
        ({"slope": 0}, "no normal depth"),
        ({"slope": 0.2}, "use runoff.route_kinematic"),
        ({"downstream_depth_m": "critcal"}, "Did you mean 'critical'"),
        ({"section": h.Circle(3)}, "passes the section's greatest depth"),
        ({"section": h.Rectangle([4, 5])}, "several values"),
        ({"cells": 10**6}, "cells is 1000000"),
    ],
)
def test_what_cannot_be_routed_is_refused(case, message):
    with pytest.raises(InputError, match=message):
        route(**{"inflow": triangle(2, 40), "cells": 10} | case)


def test_a_looped_rating_recovers_the_routed_hydrograph():
    routed = route(triangle(20, 40), length_m=6000)
    depth_m, flow_m3s = routed.depth_m[:, 25], routed.flow_m3s[:, 25]
    looped = u.looped_rating(DITCH, EARTH, 0.001, depth_m, 1 / 12)
    steady = h.uniform_flow(DITCH, EARTH, 0.001, depth_m)
    assert np.abs(looped - flow_m3s).mean() < 0.3 * np.abs(steady - flow_m3s).mean()


def test_doubts_of_loops_and_roll_waves(warned):
    u.looped_rating_flow(368.67, 140, 70, 4.2, 0.0012, 1.625)
    assert u.vedernikov_number([1.5, 3], [5 / 3 - 1e-9, 4 / 3]) == pytest.approx(1)
    assert not warned
    u.looped_rating_flow(368.67, 140, 70, 20, 0.0012, 1.625)
    u.vedernikov_number(1.6, 5 / 3)
    assert codes(warned) == {"wide-loop", "roll-waves"}


def test_the_books_surge_up_a_slope():
    surge = u.closure_surge(0.55, 2.66, 0.0037, 50, step_m=2.5)
    rows = slice(4, None, 4)
    assert surge.distance_m[rows] == pytest.approx([10, 20, 30, 40, 50])
    assert surge.gate_depth_m[rows] == pytest.approx([1.319, 1.344, 1.370, 1.396, 1.421], 0.003)
    assert surge.front_depth_m[rows] == pytest.approx([1.282, 1.270, 1.259, 1.248, 1.236], 0.003)
    assert surge.velocity_ms[rows] == pytest.approx([0.047, 0.085, 0.122, 0.159, 0.196], abs=0.002)
    assert -surge.celerity_ms[rows] == pytest.approx([1.925, 1.890, 1.855, 1.821, 1.787], 0.003)
    assert surge.time_s[rows] == pytest.approx([5.16, 10.42, 15.77, 21.22, 26.78], 0.003)


def test_a_low_surge_is_undular_and_dies_out(warned):
    assert u.closure_surge_depth(2, 1, "smooth") == pytest.approx(2.477, abs=5e-4)
    assert u.closure_surge_depth(2, 1) == pytest.approx(2.475, abs=5e-4)
    assert codes(warned) == {"undular-surge"}
    surge = u.closure_surge(2, 1, 0.001, 10_000)
    assert surge.distance_m[-1] < 10_000
    assert surge.front_depth_m[-1] == pytest.approx(2, abs=0.01)


@given(st.floats(0.1, 5), st.floats(-3, 3), st.floats(1.01, 4), st.booleans())
def test_a_surge_conserves_water_and_momentum(depth_m, velocity_ms, ratio, up):
    front = (depth_m, velocity_ms, ratio * depth_m, "upstream" if up else "downstream")
    celerity_ms = u.surge_celerity(*front)
    depths_m = np.array([depth_m, ratio * depth_m])
    relative_ms = np.array([velocity_ms, u.surge_velocity(*front)]) - celerity_ms
    for conserved in (depths_m * relative_ms, depths_m * relative_ms**2 + 9.81 * depths_m**2 / 2):
        assert conserved[0] == pytest.approx(conserved[1])


def test_a_fall_is_ritters_wave():
    fall = (10, 0, 40 / 9, "upstream")
    assert u.surge_velocity(*fall) == pytest.approx(u.dam_break_velocity(10, 0, 20))
    assert u.surge_celerity(*fall) == pytest.approx(-((9.81 * 10) ** 0.5))


def test_a_short_backwater_on_a_long_reach_is_resolved(warned):
    from scipy.integrate import solve_ivp

    def rise(_, y):
        friction = 10**2 / (40 * 5 * y * (5 * y / (5 + 2 * y)) ** (2 / 3)) ** 2
        return (friction - 0.005) / (1 - 10**2 / (9.81 * 25 * y**3))

    law = h.Resistance.strickler(40)
    flood = route([10, 10], h.Rectangle(5), law, 0.005, 20_000, downstream_depth_m=3)
    exact_m = solve_ivp(rise, (0, 400), [3], rtol=1e-8).y[0, -1]
    assert np.interp(19_600, flood.distance_m, flood.depth_m[0]) == pytest.approx(exact_m, rel=0.03)


def test_ritters_wave_holds_the_water_that_the_dam_let_go():
    assert u.dam_break_depth(10, [-500, 0, 500], 20) == pytest.approx([10, 4.444, 0], abs=1e-3)
    assert u.dam_break_velocity(10, [-500, 0, 500], 20) * 40 / 9 == pytest.approx(
        [0, 29.347, 0], 1e-3
    )
    x = np.linspace(0, 400, 2001)
    assert np.trapezoid(u.dam_break_depth(10, x, 20), x) == pytest.approx(29.347 * 20, 1e-3)
