import numpy as np
import pytest

from catchkit import InputError, erosion
from tests.helpers import codes

pytestmark = pytest.mark.usefixtures("warned")


def test_table_25_and_wischmeier_and_smith():
    slope, length = np.array([9, 2, 4, 10, 12, 20, 35]) / 100, [22.13, 25, 100, 100, 250, 50, 250]
    assert erosion.foster_meyer_onstad_ls(length, slope) == pytest.approx(
        [1, 0.1896, 0.644, 2.481, 5.168, 5.669, 37.31], 1e-3
    )
    assert erosion.wischmeier_smith_ls(length, slope) == pytest.approx(
        [0.999, 0.1891, 0.643, 2.479, 5.165, 5.223, 29.27], 1e-3
    )


def test_renard_and_freimunds_branches_meet():
    assert erosion.renard_freimund_r([850, 850.001]) == pytest.approx([2514, 2518], abs=1)
    assert [erosion.renard_freimund_monthly_r([f] * 12) for f in (54.999, 55)] == pytest.approx(
        [1212, 1204], abs=1
    )


def test_the_nomograph_on_a_loam_and_on_a_sand(warned):
    assert erosion.nomograph_k(48, 20, 1.2 * 1.724, 2, 3) == pytest.approx(0.03349, rel=0.002)
    assert erosion.nomograph_k(3, 1, 1, 1, 1) == 0
    assert codes(warned) == {"erodibility-negative"}
    with pytest.raises(InputError, match="add up to 1;"):
        erosion.epic_k(0.4, 0.4, 0.2, 1.2)


def test_contouring_by_slope():
    slope = np.array([0.5, 1.5, 5, 10, 15, 20, 30]) / 100
    assert erosion.contour_p(slope).tolist() == [1, 0.6, 0.5, 0.6, 0.8, 0.9, 1]
    assert erosion.contour_p(slope, strips=True).tolist() == [1, 0.3, 0.25, 0.3, 0.4, 0.45, 1]


def test_sedd_on_three_units_in_series():
    travel_m = np.cumsum(np.array([60, 120, 80]) / np.sqrt([0.05, 0.12, 0.2]))
    loss_t_yr = np.array([30, 90, 40])
    assert erosion.sedd_delivery(travel_m, 0.002) @ loss_t_yr == pytest.approx(52.04, abs=0.01)
    assert erosion.calibrate_sedd(travel_m, loss_t_yr, 64) == pytest.approx(0.001612, rel=1e-3)
    with pytest.raises(InputError, match="cannot be met"):
        erosion.calibrate_sedd(travel_m, loss_t_yr, 170)


def test_trap_efficiencies():
    ratio = np.array([0.01, 0.1, 1, 10])
    assert erosion.dendy_trap_efficiency(ratio, 1) == pytest.approx(
        [0.4301, 0.8519, 0.97, 0.9942], abs=1e-4
    )
    assert erosion.gill_trap_efficiency(ratio[:3], 1) == pytest.approx(
        [0.4505, 0.8772, 0.969], abs=1e-4
    )


def test_silting_follows_the_integral_of_browns_curve():
    left_m3 = erosion.silt_reservoir(5e5, 1200, 400, area_km2=10)
    # dC/dt = -D a C / (1 + a C) integrates to (C0 - C) + ln(C0 / C) / a = D t.
    assert 5e5 - left_m3[-1] + np.log(5e5 / left_m3[-1]) / 2.1e-5 == pytest.approx(
        1000 * 400, rel=1e-3
    )
    assert erosion.silt_reservoir(100, 1e6, 3, area_km2=1).tolist() == [100, 0, 0, 0]


def test_rating_curves():
    flows = np.array([5.0, 20, 100])
    assert erosion.fit_sediment_rating(flows, 9.69e-6 * flows**3.056) == pytest.approx(
        (9.69e-6, 3.056)
    )
    assert erosion.suspended_load(100, 9.69e-6, 3.056) == pytest.approx(12.54, rel=1e-3)
    assert erosion.ciccacci_yield([5.99999, 6], 1) == pytest.approx([3217, 2376], rel=1e-3)
