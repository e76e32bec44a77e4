"""Real DEMs against the published results of other programs."""

import geopandas as gpd
import numpy as np
import pytest
import rasterio

from catchkit.io import read_dem
from tests.helpers import SHARED, needs_shared, run, write_study

pytestmark = needs_shared
BASINS = SHARED / "basins"


def basin(tmp_path, dem, x, y, **more):
    study = write_study(tmp_path, terrain={"dem": dem, **more}, outlets=[{"x": x, "y": y}])
    return run(study)


def test_eno_agrees_with_taudem(tmp_path):
    result = basin(tmp_path, BASINS / "eno/enogeo.tif", -79.10081682, 36.1897391)
    found = result.basins.iloc[0]
    assert found.area_km2 == pytest.approx(13.198, rel=0.01)
    assert found.longest_flow_path_km == pytest.approx(7.9995, rel=0.03)
    assert found.mean_elevation_m == pytest.approx(205.27, abs=0.1)
    assert not found.truncated
    with rasterio.open(BASINS / "eno/enogeofel.tif") as taudem:
        filled = taudem.read(1, masked=True).filled(np.nan)
    np.testing.assert_array_equal(result.rasters["filled"].values, filled)


def test_gura_agrees_with_invest(tmp_path):
    found = basin(tmp_path, BASINS / "gura/DEM_gura.tif", 277713.16, 9941889.5).basins.iloc[0]
    assert found.area_km2 == pytest.approx(108.10, rel=0.005)
    assert found.mean_elevation_m == pytest.approx(2133.0, abs=1)


@pytest.mark.parametrize(
    ("name", "crs", "tile_km2"),
    [
        ("dem/texas-dem.tif", None, 359 * 367 * 0.0782 * 0.0924),
        ("dem/kentucky-feet.tif", None, 0.5853),
        ("dem/rhine-elevation.tif", None, 196_086),
        ("dem/potholes-lidar-1m.tif", None, 0.16),
        ("dem/tidal-marsh-2m.asc", "local", None),
        ("dem/west-bijou-gully.asc", "local", 1088 * 9e-6),
        ("dem/nocella-sicily-100m.txt", "EPSG:3004", None),
        ("basins/willamette/dem.tif", None, None),
    ],
)
def test_every_dem_gives_a_sound_basin(tmp_path, name, crs, tile_km2):
    settings = {"dem": SHARED / name, "stream_area_ha": 5000 if "rhine" in name else 25}
    result = run(write_study(tmp_path, terrain=settings | ({"crs": crs} if crs else {})))
    dem, found = result.dem, result.basins.iloc[0]
    whole_km2 = (dem.valid * dem.cell_area_m2).sum() / 1e6
    assert whole_km2 == pytest.approx(tile_km2 or whole_km2, rel=0.003)
    assert 0.05 * whole_km2 < found.area_km2 < whole_km2 * 1.000001
    assert found.min_elevation_m < found.mean_elevation_m < found.max_elevation_m
    assert 0.5 < found.longest_flow_path_km / found.area_km2**0.5 < 6
    assert result.units.area_km2.sum() == pytest.approx(found.area_km2)
    assert result.units.is_valid.all()


def test_nocella(tmp_path):
    found = basin(tmp_path, SHARED / "dem/nocella-sicily-100m.txt", 2351217, 4217118, crs=3004)
    assert found.basins.area_km2[0] == pytest.approx(100.2, rel=0.02)


def test_texas_from_its_dem(tmp_path):
    result = basin(tmp_path, SHARED / "dem/texas-dem.tif", -97.29375, 32.73708)
    assert result.basins.area_km2[0] / result.dem.cell_area_m2[101, 0] * 1e6 > 11_300


@pytest.mark.parametrize("suffix", ["sdat", "sgrd"])
def test_sagas_file_with_its_undeclared_voids_equals_the_clean_one(suffix, warned):
    original = read_dem(BASINS / f"langegracht/original/dhmvi_5m.{suffix}")
    clean = read_dem(BASINS / "langegracht/dem.tif")
    np.testing.assert_array_equal(original.values, clean.values)
    assert (original.transform, warned[0].code) == (clean.transform, "nodata-undeclared")


def test_burning_and_breaching_on_a_real_valley_with_roads(tmp_path):
    folder = BASINS / "langegracht"
    mapped = gpd.read_file(folder / "watercourses.geojson").union_all()
    filled, breached, burnt = (
        basin(tmp_path, folder / "dem.tif", 167285, 166962.5, **how)
        for how in ({}, {"conditioning": "breach"}, {"burn": folder / "watercourses.geojson"})
    )
    behind_roads = [290, 270, 570], [490, 756, 1050]
    for result, ponded in ((filled, True), (breached, False)):
        raised = result.rasters["filled"].values > result.dem.values
        assert raised[behind_roads].tolist() == [ponded] * 3
        assert raised[397, 1020]  # a closed hollow, far from lower ground
    rivers = burnt.streams.query("area_km2 > 4").union_all()
    assert rivers.intersection(mapped.buffer(7.5)).length > 0.95 * rivers.length
    for result in (breached, burnt):
        assert result.basins.area_km2[0] == pytest.approx(8.48, rel=0.05)
