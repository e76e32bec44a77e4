"""The whole chain on real basins. The gauge of Cles is in another valley than either."""

import numpy as np
import pytest
import rasterio
from rasterio.features import rasterize

from catchkit.erosion import mccool_exponent, mccool_ls
from tests.helpers import SHARED, codes, needs_shared, run, write_study

pytestmark = needs_shared
CLES = {"file": SHARED / "rain/cles-annual-maxima.txt", "return_periods": [10, 100]}


def assert_channels_carry_their_flows(reaches):
    b, y, z = reaches.bottom_width_m, reaches.water_depth_m, reaches.side_slope
    area = (b + z * y) * y
    radius = area / (b + 2 * y * np.hypot(1, z))
    carried = reaches.strickler * area * radius ** (2 / 3) * reaches.slope**0.5
    assert carried.tolist() == pytest.approx(reaches.design_flow_m3s.tolist())
    assert (reaches.status == "ok").mean() > 0.7


def test_posina_with_the_cles_maxima(tmp_path):
    study = write_study(
        tmp_path,
        terrain={"dem": SHARED / "basins/posina/dem.tif"},
        outlets=[{"name": "Stancari", "x": 1681510, "y": 5075210}],
        rain=CLES,
        runoff={"coefficient": 0.4, "concentration": "giandotti", "storage_m3_ha": 200},
        erosion={"r": 880, "k": 0.035, "c": 0.01},
        drainage={"return_period": 50},
    )
    result = run(study, tmp_path / "results")
    basin = result.to_dict()["basins"][0]
    assert basin["area_km2"] == pytest.approx(114.04, rel=0.001)
    assert basin["mean_elevation_m"] == pytest.approx(1102.1, abs=0.5)

    length_km, height_m = basin["longest_flow_path_km"], 1102.1 - basin["outlet_elevation_m"]
    hours = (4 * 114.04**0.5 + 1.5 * length_km) / (0.8 * height_m**0.5)
    rational = 0.4 * 29.44 * hours ** (0.443 - 1) * 114.04 / 3.6
    reservoir = 2520 * 0.443 * (0.4 * 0.02944) ** (1 / 0.443) / 0.02 ** (1 / 0.443 - 1) * 11.404
    assert basin["peak_flow_m3s"]["rational"]["100"] == pytest.approx(rational, rel=0.003)
    assert basin["peak_flow_m3s"]["reservoir"]["100"] == pytest.approx(reservoir, rel=0.003)
    assert result.units.soil_loss_t_yr.sum() == pytest.approx(basin["soil_loss_t_yr"])
    assert "basin-truncated" in codes(result.warnings)
    assert_channels_carry_their_flows(result.reaches)


def test_langegracht_with_its_k_and_land_cover(tmp_path):
    folder = SHARED / "basins/langegracht"
    (tmp_path / "classes.csv").write_text(
        "code,runoff_coefficient,usle_c\n10,0.5,0.37\n-2,0.8,0\n-3,0.3,0.001\n-4,0.3,0.01\n-5,1,0\n"
    )
    study = write_study(
        tmp_path,
        terrain={"dem": folder / "dem.tif"},
        outlets=[{"x": 167285, "y": 166962.5}],
        rain=CLES,
        land={"cover": folder / "landcover.tif", "table": "classes.csv"},
        erosion={"r": 880, "k": folder / "k_factor.tif", "k_unit": "kg"},
        drainage={"return_period": 10, "lining": "earth"},
    )
    result = run(study, tmp_path / "results")
    basin = result.basins.iloc[0]
    with rasterio.open(folder / "k_factor.tif") as k, rasterio.open(folder / "landcover.tif") as c:
        k, cover = k.read(1, masked=True), c.read(1)
    inside = rasterize([basin.geometry], k.shape, transform=result.dem.transform) > 0
    assert 8.2 < basin.area_km2 < 8.5  # pysheds has 8.26, pyflwdir 8.39, the publisher 8.48
    assert (inside & ~k.mask).sum() / (inside | ~k.mask).sum() > 0.95

    # The publisher's counts of cells by class.
    published = np.average([0.5, 0.3, 0.3, 0.8, 1], weights=[189575, 89248, 35573, 24797, 135])
    assert basin.runoff_coefficient == pytest.approx(published, rel=0.01)
    c = np.select([cover == 10, cover == -3, cover == -4], [0.37, 0.001, 0.01], 0)
    loss = 880 * k / 1000 * result.rasters["ls"].values * c
    assert basin.soil_loss_t_yr == pytest.approx(np.nansum(loss.filled(0)) * 25 / 1e4, rel=1e-5)
    assert {"voids-in-basin", "partial-coverage"} <= codes(result.warnings)
    assert_channels_carry_their_flows(result.reaches)


def test_langegracht_by_parcel_has_no_spikes_in_its_valleys(tmp_path):
    folder = SHARED / "basins/langegracht"
    (tmp_path / "classes.csv").write_text("code,usle_c\n10,0.37\n-2,0\n-3,0.001\n-4,0.01\n-5,0\n")
    erosion = {"r": 880, "k": folder / "k_factor.tif", "k_unit": "kg", "slope_end_codes": [-2]}
    study = write_study(
        tmp_path,
        terrain={"dem": folder / "dem.tif"},
        outlets=[{"x": 167285, "y": 166962.5}],
        land={"cover": folder / "landcover.tif", "table": "classes.csv"},
        erosion=erosion | {"parcels": {"file": folder / "parcels.tif", "end_slopes": True}},
    )
    result = run(study)
    loss, cells = (result.rasters[name].values for name in ("soil_loss", "accumulation"))
    with rasterio.open(folder / "parcels.tif") as parcels:
        own = parcels.read(1) == 1309
    found = result.erosion.parcels.set_index("id").soil_loss_t_yr
    assert found["1309"] == pytest.approx(np.nansum(loss[own]) * 25 / 1e4, rel=1e-5)
    assert found.sum() == pytest.approx(result.basins.soil_loss_t_yr[0], rel=1e-3)
    valleys, slopes = cells > 400, cells < 40
    # Longer slopes lose somewhat more; a spike would lose many times more.
    assert np.nanpercentile(loss[valleys], 99) < 1.5 * np.nanpercentile(loss[slopes], 99)
    ls, slope = (result.rasters[name].values[loss > 0] for name in ("ls", "slope"))
    assert (ls < (1 + mccool_exponent(slope)) * mccool_ls(305 + 5, slope)).all()  # the cap's foot
