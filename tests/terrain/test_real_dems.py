"""Real DEMs against the published results of other programs."""

import numpy as np
import pytest
import rasterio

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
