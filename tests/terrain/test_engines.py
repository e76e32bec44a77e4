"""Directions that other programs made."""

import numpy as np
import pytest
import rasterio

from catchkit import InputError, terrain
from catchkit.io import read_dem, read_directions
from catchkit.terrain.pysheds_engine import route_with_pysheds
from tests.helpers import (
    ROOT,
    SHARED,
    codes,
    grid,
    hills,
    needs_shared,
    routed,
    run,
    write_study,
    write_tif,
)

# Each program's own documentation draws its codes around a cell.
DRAWN = {
    "esri": [[32, 64, 128], [16, 0, 1], [8, 4, 2]],
    "whitebox": [[64, 128, 1], [32, 0, 2], [16, 8, 4]],
    "taudem": [[4, 3, 2], [5, np.nan, 1], [6, 7, 8]],
    "grass": [[3, 2, 1], [4, 0, 8], [5, 6, 7]],
    "pcraster": [[7, 8, 9], [4, 5, 6], [1, 2, 3]],
}


@pytest.mark.parametrize("program", DRAWN)
def test_codes(program):
    found = terrain.tree_from_directions(grid(DRAWN[program]), program).direction.values
    found[1, 1] = 0
    assert found.tolist() == DRAWN["esri"]


def test_wrong_directions_are_refused(tmp_path):
    with pytest.raises(InputError, match="flow in circles"):
        terrain.tree_from_directions(grid([[1, 16]]))
    with pytest.raises(InputError, match="3, 5, 6, 7, which are not esri codes"):
        terrain.tree_from_directions(grid(DRAWN["taudem"]))
    path = write_tif(tmp_path / "d8.tif", routed(grid(hills(1))).direction.values)
    with pytest.raises(InputError, match="uphill"):
        read_directions(path, dem=grid(hills(2)))
    with pytest.raises(InputError, match="does not lie on the DEM's cells"):
        read_directions(path, dem=grid(hills(1), dx=11))


def test_a_study_on_ready_made_directions_equals_one_on_the_dem(tmp_path):
    write_tif(tmp_path / "dem.tif", hills(1))
    write_tif(tmp_path / "d8.tif", routed(grid(hills(1))).direction.values)
    own, given = (
        run(write_study(tmp_path, terrain=settings, erosion={"r": 900, "k": 0.03, "c": 0.1}))
        for settings in ({"dem": "dem.tif"}, {"dem": "dem.tif", "directions": "d8.tif"})
    )
    assert own.to_dict()["basins"] == given.to_dict()["basins"]


@needs_shared
def test_texas_directions_give_the_published_basin():
    tree = read_directions(SHARED / "dem/texas-flowdir.asc", crs="EPSG:4326")
    assert tree.accumulation.values[101, 229] == 11_422
    assert tree.accumulation.values.max() == 77_260  # as pyflwdir has it; pysheds adds one


@needs_shared
def test_the_rhine(tmp_path):
    files = {"dem": SHARED / "dem/rhine-elevation.tif", "directions": SHARED / "dem/rhine-d8.tif"}
    outlets = [{"x": 4.04583, "y": 51.82917}]
    result = run(write_study(tmp_path, terrain=files | {"stream_area_ha": 50_000}, outlets=outlets))
    assert result.rasters["accumulation"].values.max() == 349_847
    # The reference is on a sphere, which at this latitude is a third of a percent smaller.
    latitude = np.radians(result.dem.centres(np.flatnonzero(result.dem.valid))[1])
    sphere_km2 = ((6371 * np.radians(1 / 120)) ** 2 * np.cos(latitude)).sum()
    assert sphere_km2 == pytest.approx(195_451, rel=1e-4)
    assert result.basins.area_km2[0] == pytest.approx(195_451, rel=0.004)
    assert "nodata-undeclared" in codes(result.warnings)


@needs_shared
def test_taudems_directions_and_dinf_area():
    folder = SHARED / "basins/eno"
    dem = read_dem(folder / "enogeo.tif")
    theirs = read_directions(folder / "enogeop.tif", "taudem", dem=dem)
    assert theirs.accumulation.values[533, 597] == 154_269
    assert theirs.longest_paths[0][533 * 715 + 597] == pytest.approx(7999.5, rel=1e-4)

    filled = terrain.fill_depressions(dem)
    ours_m = (
        terrain.dinf_area(filled, terrain.route_flow(filled)).values / dem.cell_height_m[:, None]
    )
    with rasterio.open(folder / "enogeosca.tif") as taudem:
        ratio = (ours_m / taudem.read(1, masked=True)).compressed()
    assert np.mean(abs(ratio - 1) < 0.01) > 0.85


def lake_beside_a_bank():
    """A long lake whose bank is a tenth of a millimetre higher."""
    z = np.full((7, 300), 20.0)
    z[1:4, 1:-1], z[4, 1:-1], z[2, 0] = 10, 10.0001, 9
    return z


def test_pysheds_default_flat_step_is_caught_and_ours_drains_the_lake():
    dem = grid(lake_beside_a_bank())
    with pytest.raises(InputError, match="undrained"):
        route_with_pysheds(dem, increments=(1e-5,))
    _, tree = route_with_pysheds(dem)
    assert tree.accumulation.values[2, 0] == 6 * 300  # the last row is level, and drains out


@needs_shared
def test_a_study_by_pysheds_respects_nodata_and_agrees_with_ours(tmp_path):
    settings = {
        "dem": SHARED / "basins/gura/DEM_gura.tif",
        "engine": "pysheds",
        "cross_check": True,
    }
    result = run(write_study(tmp_path, terrain=settings))
    assert result.basins.area_km2[0] == pytest.approx(108.10, rel=0.005)
    assert result.basins.cross_check_overlap[0] > 0.99
    ours = terrain.fill_depressions(result.dem)
    np.testing.assert_array_equal(result.rasters["filled"].values, ours.values)


def test_the_cross_check_reaches_the_report_on_a_dem_in_degrees(tmp_path):
    settings = {"dem": ROOT / "data/jacksboro-dem.tif", "cross_check": True}
    study = write_study(tmp_path, terrain=settings, outlets=[{"x": -84.18, "y": 36.6567}])
    assert run(study, tmp_path / "out").to_dict()["basins"][0]["cross_check_overlap"] > 0.97
    assert "Overlap over union" in (tmp_path / "out/report.html").read_text("utf-8")
