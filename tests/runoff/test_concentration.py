import numpy as np
import pytest

from catchkit import InputError, runoff

pytestmark = pytest.mark.usefixtures("warned")

BASIN = {
    "area_km2": 12,
    "length_km": 6.5,
    "slope": 0.04,
    "land_slope": 0.18,
    "mean_height_m": 210,
    "drop_m": 420,
    "curve_number": 75,
    "cover_factor": 0.2,
}
HOURS = {
    "giandotti": 2.036,
    "aronica_paltrinieri": 2.335,
    "kirpich": 0.966,
    "pezzoli": 1.788,
    "ventura": 2.203,
    "pasini": 2.307,
    "puglisi": 2.790,
    "viparelli": 1.806,
    "tournon": 3.026,
    "scs": 1.676,
    "temez": 2.294,
    "bransby_williams": 2.341,
}


def test_every_formula_on_one_basin():
    times = runoff.compare_concentration_times(BASIN)
    assert {name: times.estimates[name].values[0] for name in HOURS} == pytest.approx(HOURS, 0.002)
    assert np.isnan(times.estimates["ayres"].values[0])
    assert "sheet_roughness" in times.estimates["tr55"].lacking


def test_auto_is_the_lower_median_of_those_in_range():
    # In range: Pezzoli, Viparelli, Ventura, Temez, Pasini, Bransby-Williams.
    times = runoff.compare_concentration_times(BASIN)
    assert (times.adopted_method[0], times.adopted_h[0]) == ("ventura", pytest.approx(2.203, 1e-3))


def test_a_named_formula_is_never_replaced_silently():
    times = runoff.compare_concentration_times(BASIN | {"mean_height_m": [210, -1]}, "giandotti")
    assert times.adopted_method.tolist() == ["giandotti", ""]
    assert np.isnan(times.adopted_h[1])


def test_matarreses_example():
    found = runoff.ventura(2, 0.02), runoff.pasini(2, 1.4, 0.02), runoff.giandotti(2, 1.4, 18)
    assert found == pytest.approx((1.272, 1.076, 2.285), rel=0.002)


def test_the_four_covers_of_aronica_and_paltrinieri():
    found = runoff.aronica_paltrinieri(12, 6.5, 210, np.array([20, 7.5, 6, 5]) / 30)
    assert found == pytest.approx([1.289, 2.036, 2.335, 2.634], rel=0.002)


def test_table_21_sicily_in_minutes():
    area, length = np.array([0.21, 0.85, 1.95, 3.5]), np.array([1.01, 1.68, 2.3, 2.37])
    slope = np.array([0.0028, 0.0892, 0.04, 0.0985])
    assert 60 * runoff.ventura(area, slope) == pytest.approx([66.1, 23.6, 53.3, 45.5], 0.005)
    assert 60 * runoff.pasini(area, length, slope) == pytest.approx([73, 24.4, 53.4, 41.8], 0.005)
    assert 60 * runoff.kirpich(area, length, slope) == pytest.approx([38.5, 15, 26, 18.8], 0.005)


def test_table_22_daunia():
    area, length = np.array([59.8, 52.3, 43.1, 85.8]), np.array([18, 15, 17, 25])
    slope = np.array([0.0373, 0.0477, 0.0497, 0.0385])
    assert runoff.ventura(area, slope) == pytest.approx([5.093, 4.212, 3.746, 6.005], 0.002)
    assert runoff.pezzoli(length, slope) == pytest.approx([5.126, 3.777, 4.194, 7.008], 0.002)
    puglisi = runoff.puglisi(area, length, 1000 * length * slope)
    assert puglisi == pytest.approx([4.706, 4.080, 4.196, 5.196], 0.002)


def test_tr55_example_3_1_by_segment():
    def hours(shallow_m, channel_m, paved=False):
        sheet = 30.48, 0.24, 0.01, 91.44
        return runoff.tr55(*sheet, shallow_m, 0.01, channel_m, 0.05, 0.2918, 0.005, paved)

    sheet_h = hours(0, 0)
    found = sheet_h, hours(426.72, 0) - sheet_h, hours(0, 2225.04) - sheet_h
    assert found == pytest.approx((0.296, 0.241, 0.993), rel=0.002)
    assert hours(426.72, 0, paved=True) - sheet_h == pytest.approx(426.72 / 0.6196 / 3600)


def test_level_ground_is_refused():
    with pytest.raises(InputError, match="slope is 0; it must be greater than 0"):
        runoff.kirpich(1, 1, 0)
