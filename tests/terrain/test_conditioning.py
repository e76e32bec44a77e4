"""Roads, mapped streams and real sinks."""

import geopandas as gpd
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from catchkit import terrain
from tests.helpers import UTM, centre, codes, grid, hills, run, valley, write_tif


def dammed():
    """The valley with a level road across it, 4 m high at the stream and 20 m wide."""
    z = valley()
    z[30:32] = np.maximum(z[30:32], z[30, 20] + 4)
    return z


def line(*cells):
    return shapely.LineString([centre(*cell) for cell in cells])


def save(path, *geometries):
    gpd.GeoDataFrame(geometry=list(geometries), crs=UTM).to_crs(4326).to_file(path)


def test_a_road_is_filled_behind_and_reported(valley_study, tmp_path):
    study = valley_study()
    write_tif(tmp_path / "dem.tif", dammed())
    result = run(study)
    pond_m = np.maximum(dammed()[30, 20] - valley()[:30], 0)
    assert result.basins.fill_max_depth_m[0] == pytest.approx(3.8)
    assert result.basins.fill_volume_m3[0] == pytest.approx(100 * pond_m.sum())
    assert "deep-fill" in codes(result.warnings)
    assert result.rasters["slope"].values[20, 18] == pytest.approx(np.hypot(0.2, 0.02))


@pytest.mark.parametrize("how", [{"conditioning": "breach"}, {"culverts": "pipes.gpkg"}])
def test_a_road_is_cut_through_and_nothing_else_changes(valley_study, tmp_path, how):
    study = valley_study(terrain={"dem": "dem.tif", "stream_area_ha": 2, **how})
    write_tif(tmp_path / "dem.tif", dammed())
    save(tmp_path / "pipes.gpkg", line((32, 20), (29, 20)))
    result = run(study)
    changed = np.argwhere(result.rasters["filled"].values != dammed())
    assert changed.tolist() == [[30, 20], [31, 20]]
    assert result.basins.cut_volume_m3[0] == pytest.approx(2 * 100 * 3.8)
    assert result.basins.mean_elevation_m[0] == pytest.approx(dammed().mean())


@pytest.mark.parametrize(("length_m", "depth_m"), [(25, 10), (100, 3)])
def test_a_breach_keeps_its_limits(length_m, depth_m):
    breached = terrain.breach_depressions(
        grid(dammed()), max_length_m=length_m, max_depth_m=depth_m
    )
    np.testing.assert_array_equal(breached.values, dammed())


def test_a_breach_takes_the_least_earth_not_the_shortest_way():
    z = np.full((5, 9), 20.0)
    z[2] = 0, 12, 5, 6, 6, 6, 6, 4, 3
    breached = terrain.breach_depressions(grid(z), max_length_m=100, max_depth_m=10)
    assert breached.values[2].tolist() == [0, 12, 5, 5, 5, 5, 5, 4, 3]


@given(st.integers(0, 1000), st.booleans())
def test_with_no_limits_breaching_only_lowers_and_leaves_nothing_to_fill(seed, terraced):
    z = hills(seed, (25, 30))
    dem = grid(np.round(z) if terraced else z)
    breached = terrain.breach_depressions(dem, max_length_m=1e4, max_depth_m=1e4)
    assert (breached.values <= dem.values).all()
    np.testing.assert_array_equal(terrain.fill_depressions(breached).values, breached.values)


@pytest.mark.parametrize("backwards", [False, True])
def test_the_flow_follows_a_mapped_stream_through_a_ridge(valley_study, tmp_path, backwards):
    z = np.tile(np.linspace(110, 104, 60)[:, None], 41)
    z[40] += 5
    cells = [(-5, 5), (10, 5), (45, 35), (70, 35)]
    save(tmp_path / "rivers.geojson", line(*cells[:: -1 if backwards else 1]))
    settings = {"dem": "dem.tif", "stream_area_ha": 2, "burn": "rivers.geojson"}
    study = valley_study(terrain=settings, outlets=None)
    write_tif(tmp_path / "dem.tif", z)
    result = run(study)
    assert (result.outlets.x[0], result.outlets.y[0]) == centre(59, 35)
    assert shapely.distance(result.streams.geometry.iloc[-1].centroid, line(*cells)) < 60
    assert result.basins.outlet_elevation_m[0] == 104


@pytest.mark.parametrize("marked", ["no", "point", "layer"])
def test_a_void_is_an_outlet_only_if_it_is_marked(valley_study, tmp_path, marked):
    z = valley()
    z[28:30, 19:22] = np.nan
    save(tmp_path / "sinks.gpkg", shapely.Point(centre(28, 19)))
    sinks = {"no": [], "point": [list(centre(28, 19))], "layer": "sinks.gpkg"}[marked]
    study = valley_study(terrain={"dem": "dem.tif", "stream_area_ha": 2, "sinks": sinks})
    write_tif(tmp_path / "dem.tif", z)
    result = run(study)
    rows = result.basins.area_km2[0] / 41e-4
    assert rows == (pytest.approx(60) if marked == "no" else pytest.approx(30, abs=1))
    assert ("voids-in-basin" in codes(result.warnings)) == (marked == "no")


def test_a_marked_doline_keeps_its_water_and_is_not_filled():
    dem, sink = grid(dammed()), np.array([29 * 41 + 20])
    filled = terrain.fill_depressions(dem, sink)
    tree = terrain.route_flow(filled, sink)
    np.testing.assert_array_equal(filled.values, dammed())
    assert tree.direction.flat[sink] == 0
    assert tree.accumulation.flat[sink] >= 30 * 41


def test_tributaries_that_meet_an_unsplit_trunk_are_each_cut_downhill():
    dem = grid(np.tile(np.linspace(200, 100, 60)[:, None], 41))
    arms = [line((2, 5), (30, 20)), line((30, 20), (5, 35)), line((0, 20), (30, 20), (59, 20))]
    cut = dem.values - terrain.burn_lines(dem, np.array(arms)).values
    assert cut.max() == pytest.approx(100 / 59)  # a line starts level with its lowest neighbour


def test_a_deep_cut_is_pointed_out(valley_study, tmp_path):
    z = valley()
    z[40] += 30
    save(tmp_path / "rivers.geojson", line((10, 20), (55, 20)))
    study = valley_study(terrain={"dem": "dem.tif", "stream_area_ha": 2, "burn": "rivers.geojson"})
    write_tif(tmp_path / "dem.tif", z)
    assert "deep-cut" in {warning.code for warning in run(study).warnings}
