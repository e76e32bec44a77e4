import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catchkit import InputError
from catchkit.land import groundwater as gw
from tests.helpers import codes

# Matarrese's Table 26, for r = 0.03 m: a row for each depth. 2.38 replaces the misprint 2.30.
SPACINGS_M = (5, 7.5, 10, 15, 20, 25, 30, 35, 40, 45, 50)
EQUIVALENT_DEPTHS = """\
 0.75  0.44  0.52  0.56  0.62  0.65  0.66  0.68  0.69  0.69  0.70  0.70
 1.00  0.48  0.58  0.66  0.75  0.80  0.83  0.86  0.87  0.89  0.90  0.91
 1.25  0.50  0.63  0.72  0.85  0.92  0.98  1.01  1.04  1.06  1.08  1.10
 1.50  0.51  0.66  0.77  0.93  1.03  1.10  1.15  1.19  1.22  1.25  1.27
 1.75     -  0.68  0.80  0.99  1.11  1.20  1.27  1.32  1.36  1.40  1.43
 2.00     -  0.69  0.82  1.04  1.18  1.29  1.37  1.44  1.49  1.54  1.57
 2.25     -     -  0.83  1.08  1.24  1.37  1.47  1.55  1.61  1.66  1.71
 2.50     -     -  0.84  1.10  1.29  1.43  1.54  1.63  1.71  1.77  1.83
 2.75     -     -  0.85  1.12  1.33  1.49  1.61  1.72  1.80  1.87  1.94
 3.00     -     -     -  1.15  1.37  1.54  1.68  1.79  1.89  1.97  2.04
 3.25     -     -     -  1.16  1.39  1.58  1.73  1.85  1.96  2.05  2.13
 3.50     -     -     -  1.17  1.41  1.61  1.78  1.92  2.03  2.13  2.22
 3.75     -     -     -  1.17  1.43  1.64  1.81  1.96  2.09  2.20  2.29
 4.00     -     -     -  1.18  1.45  1.67  1.86  2.02  2.14  2.26  2.37
 4.50     -     -     -  1.19  1.47  1.71  1.91  2.09  2.24  2.38  2.50
 5.00     -     -     -     -  1.48  1.74  1.96  2.16  2.32  2.48  2.61
 5.50     -     -     -     -  1.49  1.75  1.99  2.19  2.38  2.54  2.69
 6.00     -     -     -     -     -  1.78  2.02  2.24  2.44  2.62  2.78
 7.00     -     -     -     -     -  1.79  2.06  2.30  2.52  2.72  2.90
 8.00     -     -     -     -     -  1.80  2.08  2.34  2.57  2.79  2.99
 9.00     -     -     -     -     -     -  2.08  2.35  2.60  2.84  3.05
10.00     -     -     -     -     -     -     -  2.37  2.63  2.87  3.10
  1e3     -     -     -     -     -     -     -     -  2.64  2.92  3.19"""
FALL = (0.8, 0.4, 1, 3.71, 0.178)


@pytest.mark.parametrize(("smooth", "tolerance"), [(False, 0.033), (True, 0.06)])
def test_the_table_of_equivalent_depths(smooth, tolerance):
    table = np.genfromtxt(EQUIVALENT_DEPTHS.splitlines())
    found, printed = gw.equivalent_depth(SPACINGS_M, table[:, :1], 0.03, smooth), table[:, 1:]
    assert np.isfinite(printed).sum() == 183
    assert np.nanmax(abs(found / printed - 1)) < tolerance


def test_hooghoudts_example():
    assert gw.equivalent_depth(48.31, 3, 0.1) == pytest.approx(2.281, rel=1e-3)
    assert gw.hooghoudt_spacing(5, 0.5, 1, 0.6, 3, 0.1, True) == pytest.approx(47.51, rel=1e-3)
    assert gw.hooghoudt_spacing(5, 0.5, 1, 0.6, 3, 0.03) == pytest.approx(44.8, rel=2e-3)


@pytest.mark.parametrize("smooth", [False, True])
def test_drains_on_the_base_are_ditches(smooth):
    ellipse_m = 2 * 0.5 * (1 / 0.004) ** 0.5
    assert gw.ditch_spacing(4, 1, 0.5, 0) == pytest.approx(ellipse_m)
    found_m = gw.hooghoudt_spacing(4, 1, 1, 0.5, [0, 1e-4], 0.05, smooth)
    assert found_m == pytest.approx(ellipse_m, rel=1e-3)


@given(st.floats(1, 30), st.floats(0.1, 10), st.floats(0.3, 1.5), st.floats(0, 40))
def test_hooghoudts_spacing_holds_the_water_table(recharge, k, head_m, base_m):
    spacing_m = gw.hooghoudt_spacing(recharge, k, k, head_m, base_m, 0.05, smooth=True)
    depth_m = gw.equivalent_depth(spacing_m, base_m, 0.05, smooth=True)
    assert gw.water_table_height(recharge, k, spacing_m, depth_m) == pytest.approx(head_m, rel=1e-4)
    assert spacing_m <= gw.ditch_spacing(recharge, k, head_m, base_m) * (1 + 1e-9)


def test_ernsts_factor():
    table = [
        [2.00, 3.00, 5.00, 9.00, 17.0, 33.0],
        [2.52, 3.45, 4.76, 6.60, 9.23, 12.96],
        [2.83, 3.63, 4.58, 5.74, 7.20, 9.05],
        [3.17, 3.78, 4.38, 5.04, 5.79, 6.64],
        [3.53, 3.89, 4.21, 4.52, 4.85, 5.19],
        [3.74, 3.95, 4.11, 4.26, 4.41, 4.57],
        [3.89, 3.98, 4.04, 4.10, 4.16, 4.22],
    ]
    found = gw.ernst_geometry_factor(np.c_[[1, 2, 3, 5, 10, 20, 50]], 2 ** np.arange(6))
    assert found == pytest.approx(np.array(table), abs=0.006)
    assert gw.ernst_geometry_factor([1e6, 1e-9], 3) == pytest.approx([4, 1], rel=1e-4)


def test_ernst_in_one_soil_under_a_low_head_is_hooghoudt():
    ernst_m = gw.ernst_spacing(0.1, 1, 1, 0.02, 1, 2, 0.1, both_layers=True)
    assert ernst_m == pytest.approx(gw.hooghoudt_spacing(0.1, 1, 1, 0.02, 3, 0.1, True), rel=0.005)


def test_the_falling_table():
    heads_m = gw.falling_head(1, [0, 0.1, 0.38, 0.85, 2], 1)
    assert heads_m == pytest.approx([1, 0.9803, 0.7954, 0.5013, 0.1587], abs=1e-4)
    assert gw.guyon_spacing(*FALL, 1e-5, 0.03) == pytest.approx(gw.guyon_base_spacing(*FALL), 0.005)
    no_trench_m = 28.258 - 3.3 * np.log(3.3 / 0.12)
    assert gw.glover_dumm_spacing(*FALL, 3, 0.03) == pytest.approx(no_trench_m, rel=1e-4)


def test_guyon_on_the_base_knows_only_the_upper_soil():
    layered_m = gw.guyon_spacing(0.8, 0.4, 1, 1, 0.178, 1e-5, 0.03, upper_conductivity_ratio=3.71)
    assert layered_m == pytest.approx(gw.guyon_base_spacing(*FALL), rel=0.005)


def test_the_books_discharges():
    assert gw.drain_discharge([0.5, 0.25], 3.71, 3.53, 30) == pytest.approx([48.95, 23.67], 1e-3)
    assert gw.drain_flow(36.13, 30, 155) == pytest.approx(1.945, rel=1e-3)


def test_drain_pipes(warned):
    assert gw.plastic_drain_diameter(3.336, 0.002, 0.41, True) == pytest.approx(0.0868, rel=1e-3)
    assert gw.strickler_drain_diameter(3.336, 0.002, 71, True) == pytest.approx(0.0963, rel=1e-3)
    assert not warned
    gw.plastic_drain_diameter(0.02, 0.001)
    assert codes(warned) == {"drain-velocity", "outside-range"}


def test_auger_holes():
    assert gw.ernst_auger_conductivity(6, 30, 24.5, 20.5, 50) == pytest.approx(34.13 * 0.08, 1e-3)
    on_base = 3600 * 16 / (120 * 1.625 * 30) * 0.04
    assert gw.ernst_auger_conductivity(4, 80, 32, 28, 100, True) == pytest.approx(on_base)
    corners = gw.boast_kirkham_factor([1, 1, 4], [1, 100, 80], [1, 50, 60], [0, 10, 16])
    assert corners == pytest.approx([447, 0.46, 5.50])
    logarithmic = gw.boast_kirkham_conductivity(6, 30, 30, 15, 100, logarithmic=True)
    assert logarithmic == pytest.approx(40 * 22.5 * np.log(2) / 100, rel=1e-4)


@given(st.floats(15, 50), st.floats(0.5, 1))
def test_ernst_is_near_boast_and_kirkham_in_slender_holes(slenderness, emptiness):
    depth_cm = 4 * slenderness
    drawdown_cm = depth_cm * min(emptiness + 0.001, 0.99)
    hole = 4, depth_cm, drawdown_cm + 0.1, drawdown_cm - 0.1, 10
    assert gw.ernst_auger_conductivity(*hole) == pytest.approx(
        gw.boast_kirkham_conductivity(*hole), rel=0.2
    )


def test_darcys_law_holds_round_a_well():
    near_m, far_m = gw.head_around_well([9.99, 10.01], 20, 15, 0.15, 200)
    ring_m2 = 2 * np.pi * 10 * (near_m + far_m) / 2
    flow_m3s = gw.darcy_flow(8.64, far_m - near_m, 0.02, ring_m2) / 86400
    assert flow_m3s == pytest.approx(gw.unconfined_well_flow(8.64, 20, 15, 0.15, 200), rel=1e-5)
    assert gw.head_around_well([5, 900], 20, 15, 0.125, 200, True) == pytest.approx([17.5, 20])


@pytest.mark.parametrize(
    "call",
    [
        lambda: gw.ernst_auger_conductivity(4, 80, 32, 10, 100),
        lambda: gw.ernst_spacing(5, 2, 1, 0.5, 1, 2, 0.1),
        lambda: gw.ernst_spacing(10, 0.2, 2, 0.5, 3.5, 1.5, 0.05),
        lambda: gw.schilfgaarde_corrected_spacing(1, 0.2, 3, 1, 0.05, 0, 0.03, 0.3),
        lambda: gw.glover_dumm_spacing(0.8, 0.7, 1, 3.71, 0.178, 3, 0.03),
    ],
)
def test_doubts(call, warned):
    call()
    assert codes(warned) == {"outside-range"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gw.ernst_auger_conductivity(4, 80, 28, 32, 100), "last_drawdown_cm is 32"),
        (lambda: gw.hooghoudt_auger_conductivity(4, 30, 32, 28, 100), "depth_cm, which is 30"),
        (lambda: gw.boast_kirkham_factor(4, 80, 30), "Use ernst_auger"),
        (lambda: gw.unconfined_well_flow(1, 15, 20, 0.1, 100), "well_head_m is 20"),
        (lambda: gw.ernst_spacing(20, 0.02, 5, 0.25, 0.5, 2, 0.1), "no spacing"),
        (lambda: gw.guyon_spacing(0.4, 0.8, 1, 1, 0.1, 3, 0.05), "last_head_m is 0.8"),
        (lambda: gw.schilfgaarde_corrected_spacing(*FALL, 50, 0.03), "too deep"),
        (lambda: gw.drainable_porosity(80, 10, 1.4), "share of the volume"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
