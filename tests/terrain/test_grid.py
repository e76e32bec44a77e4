import numpy as np
import pytest
from affine import Affine

from catchkit import InputError, terrain
from catchkit.terrain import Grid
from tests.helpers import codes, grid, north_up

LEVEL = np.zeros((10, 10))


def test_degrees_become_the_published_lengths_of_a_degree():
    dem = Grid.from_array(np.zeros((46, 2)), north_up(1, west=9, north=45.5), "EPSG:4326")
    assert dem.cell_width_m[[0, 45]] == pytest.approx([78_847, 111_320], rel=2e-5)
    assert dem.cell_height_m[[0, 45]] == pytest.approx([111_132, 110_574], rel=2e-5)


def test_the_cells_of_the_globe_add_up_to_its_area():
    dem = Grid.from_array(np.zeros((180, 360)), north_up(1, west=-180, north=90), "EPSG:4326")
    assert dem.cell_area_m2.sum() * 360 / 1e6 == pytest.approx(510_065_622, rel=1e-4)


def test_web_mercator_metres_are_half_as_long_at_60_degrees():
    dem = Grid.from_array(LEVEL, north_up(10, west=1e6, north=8_399_738), "EPSG:3857")
    assert [dem.cell_width_m[0], dem.cell_height_m[0]] == pytest.approx([5, 5], rel=0.003)


def test_survey_feet():
    dem = Grid.from_array(LEVEL, north_up(30, west=5_494_000, north=3_798_000), "EPSG:3089")
    assert dem.cell_width_m[0] == pytest.approx(30 * 1200 / 3937)


def test_a_projection_used_far_from_home_is_flagged(warned):
    dem = Grid.from_array(LEVEL, north_up(10, west=0, north=100), "EPSG:3003")
    assert dem.cell_width_m[0] == 10
    assert codes(warned) == {"projection-distorted"}


@pytest.mark.parametrize(
    ("transform", "crs", "advice"),
    [(north_up() @ Affine.rotation(5), None, "gdalwarp"), (north_up(), "EPSG:4326", "degrees")],
)
def test_what_cannot_be_measured_is_refused(transform, crs, advice):
    with pytest.raises(InputError, match=advice):
        Grid.from_array(LEVEL, transform, crs)


@pytest.mark.parametrize("offset", [0.01, 5, 9.99])
def test_a_point_anywhere_in_a_cell_selects_it(offset):
    assert grid(LEVEL).cell_at(500_030 + offset, 4_999_980 - offset) == 23


def test_voids_in_a_plane_are_restored_and_outer_nodata_stays(warned):
    row, col = np.mgrid[:20, :30]
    plane = 100 + 0.5 * row - 0.2 * col
    holed = plane.copy()
    holed[5:12, 8:20] = holed[0, 0] = holed[1, 1] = np.nan
    dem, voids = terrain.interpolate_voids(grid(holed, dx=10, dy=25))
    plane[0, 0] = plane[1, 1] = np.nan
    np.testing.assert_allclose(dem.values, plane)
    assert voids.size == 84
    assert codes(warned) == {"voids-interpolated"}


@pytest.mark.parametrize("aspect_deg", range(0, 360, 45))
def test_the_gradient_of_a_plane_is_exact_up_to_its_edges(aspect_deg):
    row, col = np.mgrid[:8, :9]
    facing = np.radians(aspect_deg)
    z = 100 - 0.1 * (10 * col * np.sin(facing) - 20 * row * np.cos(facing))
    z[3, 4] = np.nan
    found = terrain.gradient(grid(z, dx=10, dy=20))
    np.testing.assert_allclose(found.slope, np.where(np.isnan(z), np.nan, 0.1), rtol=1e-5)
    assert np.nanmax(abs((found.aspect_deg - aspect_deg + 180) % 360 - 180)) < 1e-3
