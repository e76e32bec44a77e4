import numpy as np
import pytest
import shapely
from affine import Affine
from rasterio.features import rasterize

from catchkit import terrain
from catchkit.terrain.morphometry import AREA_ABOVE, smoothed_perimeter_m, taylor_schwarz_slope
from catchkit.terrain.outlines import label_outlines
from tests.helpers import grid, hills, routed, run, valley, write_study, write_tif


def measured(z, outlets=None, stream_area_ha=2.0):
    dem = grid(z)
    tree = routed(dem)
    outlets = np.array(outlets or [terrain.largest_outlet(tree).cell])
    streams = terrain.trace_streams(tree, outlets, stream_area_ha)
    return terrain.measure_morphometry(dem, terrain.delineate_basins(tree, outlets), streams)


def test_the_open_book_and_a_basin_nested_in_it():
    for basin, rows in zip(measured(valley(), [59 * 41 + 20, 19 * 41 + 20]), (60, 20), strict=True):
        z, area, perimeter = valley()[:rows], rows * 41e-4, 0.02 * (rows + 41)
        length = np.hypot(0.01 * (rows - 1), 0.2)
        assert (basin.perimeter_km, basin.basin_length_km) == pytest.approx((perimeter, length))
        assert basin.gravelius == pytest.approx(0.2821 * perimeter / area**0.5, rel=1e-4)
        assert basin.circularity == pytest.approx(4 * np.pi * area / perimeter**2)
        assert basin.elongation == pytest.approx(1.1284 * area**0.5 / length, rel=1e-4)
        assert basin.relief_ratio == pytest.approx(np.ptp(z) / 1000 / length)
        assert basin.hypsometric_integral == pytest.approx((z.mean() - z.min()) / np.ptp(z))
        assert basin.hypsometric_curve_m == pytest.approx(np.quantile(z, 1 - AREA_ABOVE), abs=0.2)
        assert basin.profile_elevation_m[[0, -1]] == pytest.approx([z.max(), z.min()])
        assert basin.drainage_density_km_km2 == pytest.approx(0.01 * (rows - 4) / area, rel=0.01)


def test_a_large_basins_curve_is_sampled_without_bias():
    z = valley(700, 301)
    (basin,) = measured(z)
    step_m = 0.2  # between the heights of this ground
    assert basin.hypsometric_curve_m == pytest.approx(np.quantile(z, 1 - AREA_ABOVE), abs=step_m)


@pytest.mark.parametrize(
    "shape",
    [shapely.Point(100, 100).buffer(80, 64)]
    + [shapely.affinity.rotate(shapely.box(40, 60, 160, 140), angle) for angle in (0, 10, 27, 45)],
)
def test_the_perimeter_loses_its_staircase(shape):
    cells = rasterize(
        [(shape, 0)], (200, 200), fill=-1, transform=Affine.scale(1.000001), dtype="i4"
    )
    dem = grid(np.zeros((200, 200)))
    found_m = smoothed_perimeter_m(dem, label_outlines(dem, cells, 1)[0])
    assert found_m == pytest.approx(10 * shape.length, rel=0.015)


def test_taylor_schwarz():
    distance_m = np.array([0.0, 500, 2500])
    assert taylor_schwarz_slope(distance_m, 100 - 0.03 * distance_m) == pytest.approx(0.03)
    expected = (2500 / (500 / 0.16**0.5 + 2000 / 0.01**0.5)) ** 2
    assert taylor_schwarz_slope(distance_m, np.array([100.0, 20, 0])) == pytest.approx(expected)
    terraced = np.round(100 - 0.03 * np.arange(0.0, 2500, 10))
    assert taylor_schwarz_slope(np.arange(0.0, 2500, 10), terraced) == pytest.approx(0.03, rel=0.03)


def test_horton_ratios_of_a_fork():
    z = np.full((31, 21), np.nan)
    for step in range(10):
        z[step, step] = z[step, 20 - step] = 100 - step
    z[10:, 10] = 90 - np.arange(21)
    (basin,) = measured(z, stream_area_ha=0.01)
    assert (basin.strahler, basin.stream_counts.tolist()) == (2, [2, 1])
    assert basin.bifurcation_ratio == pytest.approx(2)
    assert basin.length_ratio == pytest.approx(20.5 / (10 * 2**0.5), rel=0.02)
    assert basin.area_ratio == pytest.approx(41 / 10)


def test_units_of_the_open_book(valley_study):
    units = run(valley_study()).units.set_index("side")
    assert units.slope_length_m[["left", "right"]].tolist() == pytest.approx([200, 200])
    tilt = np.degrees(np.arctan(0.1))
    assert units.aspect_deg[["left", "right"]].tolist() == pytest.approx(
        [270 - tilt, 90 + tilt], abs=0.5
    )
    assert set(units.reach_id) == {"1"}


def test_units_split_by_cover_and_the_sliver_goes(valley_study, tmp_path):
    cover = np.ones((60, 41), dtype="u1")
    cover[30:, :10], cover[40, 30] = 2, 2
    write_tif(tmp_path / "cover.tif", cover)
    (tmp_path / "classes.csv").write_text("code,usle_c\n1,0.1\n2,0.2\n")
    land = {"cover": "cover.tif", "table": "classes.csv"}
    units = run(valley_study(land=land, units={"split": ["cover"]})).units
    assert sorted(zip(units.side, units.cover, strict=True)) == [
        ("head", 1),
        ("left", 1),
        ("right", 1),
        ("right", 2),
    ]
    patch = units.query("cover == 2").iloc[0]
    assert (patch.area_km2, patch.slope_length_m) == pytest.approx((0.03, 100))


@pytest.mark.parametrize("seed", range(3))
def test_split_units_tile_the_basin_and_none_is_a_sliver(tmp_path, seed):
    write_tif(tmp_path / "dem.tif", hills(seed))
    settings = {"terrain": {"dem": "dem.tif", "stream_area_ha": 1}}
    whole = run(write_study(tmp_path, **settings)).units
    result = run(write_study(tmp_path, **settings, units={"split": ["slope"], "min_area_ha": 0.2}))
    units = result.units
    parents = units.reach_id + "-" + units.side
    assert units.is_valid.all()
    assert units["id"].is_unique
    assert len(units) > len(whole)
    assert units.union_all().equals(result.basins.geometry[0])
    assert units.area.groupby(parents).sum().to_dict() == dict(
        zip(whole["id"], whole.area, strict=True)
    )
    assert (units.area[parents.duplicated(keep=False)] >= 2000).all()


def test_a_perimeter_does_not_depend_on_where_its_outline_starts():
    dem = grid(hills(1))
    outline = label_outlines(dem, (dem.values > 300).astype(np.int32) - 1, 1)[0]
    corners = shapely.get_coordinates(max(outline.geoms, key=lambda part: part.area).exterior)[:-1]
    found_m = [
        smoothed_perimeter_m(dem, shapely.Polygon(np.roll(corners[::way], start, axis=0)))
        for way in (1, -1)
        for start in range(0, len(corners), 7)
    ]
    assert found_m == pytest.approx([found_m[0]] * len(found_m))
