import numpy as np
import pytest

import catchkit
from tests.helpers import write_tif

pytestmark = pytest.mark.usefixtures("warned")

MOUTH = {"x": 500_205, "y": 4_999_405}
POND = {"outlet": "Mouth", "stage_m": [0, 2], "volume_m3": [0, 900], "weir_width_m": 1}
CURVE = {"return_period_yr": 50, "a_mm": 45, "n": 0.4}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"terain": {}}, "terain is an unknown key. Did you mean 'terrain'?"),
        ({"runoff": {"coeficient": 0.4}}, "Did you mean 'coefficient'?"),
        ({"runoff": {"stream_area_ha": 4}}, "It belongs under [terrain]."),
        ({"terrain": None}, "terrain is missing"),
        ({"terrain": {"dem": "lost.tif"}}, "lost.tif: there is no such file"),
        ({"terrain": {"dem": "dem.tif", "crs": "EPSG:1"}}, "crs is 'EPSG:1'"),
        ({"format": 2}, "upgrade catchkit"),
        ({"runoff": {"coefficient": 40}}, "coefficient is 40; it must be less than or equal to 1"),
        ({"runoff": {"coefficient": "0,4"}}, "without quotes"),
        ({"runoff": {"coefficient": True}}, "coefficient is true"),
        ({"runoff": {"concentration": "giandoti"}}, "Did you mean 'giandotti'?"),
        ({"runoff": {"coefficient": 0.4, "concentration": "scs"}}, "needs runoff.curve_number"),
        ({"runoff": None}, "[drainage] needs runoff.coefficient"),
        ({"rain": None}, "[drainage] needs design rain"),
        ({"rain": {}}, "Give either file or curves"),
        ({"rain": {"curves": [CURVE | {"n": 1.2}]}}, "rain.curves[1].n is 1.2"),
        ({"rain": {"curves": [CURVE | {"a_mm": 0.045}]}}, "a_mm is 0.045"),
        ({"drainage": {"return_period": 25}}, "no curve for the return period of 25"),
        ({"outlets": {"x": 1, "y": 2}}, "[[outlets]]"),
        ({"outlets": [{"name": "Outlet 2", **MOUTH}, MOUTH]}, "2 outlets are named 'Outlet 2'"),
        ({"runoff": {"storage_m3_ha": 0.02}}, "storage_m3_ha is 0.02"),
        ({"terrain": {"dem": "dem.tif", "sinks": [[1, 2]]}}, "terrain.sinks[1]: the point (1, 2)"),
        ({"terrain": {"dem": "dem.tif", "directions": "d.tif", "cross_check": True}}, "Ready-made"),
        ({"ponds": [POND]}, "Add a [hydrographs] section"),
        ({"hydrographs": {}, "ponds": [POND | {"outlet": "Moth"}]}, "Did you mean"),
        (
            {"hydrographs": {}, "ponds": [POND | {"volume_m3": [5, 1]}]},
            "ponds[1]: stage_m and volume",
        ),
        ({"hydrographs": {"loss": "scs"}}, "The SCS loss needs runoff.curve_number"),
        ({"erosion": {"r": "gauge", "k": 0.03, "c": 0.1}}, "takes a series"),
        ({"units": {"split": ["cover"]}}, "Add a [land] section"),
        ({"outlets": [{"x": 1}]}, "outlets[1]: Give both x and y"),
        ({"outlets": [{"x": 45.15, "y": 9.002, "crs": 4326}]}, "swapped"),
        ({"erosion": {"r": 900, "k": 0.03}}, "[erosion] needs c"),
        ({"erosion": {"r": 900, "k": 0.03, "c": 2}}, "erosion.c: a value is 2"),
        ({"erosion": {"r": 900, "k": 35, "c": 0.1}}, 'k_unit = "kg"'),
    ],
)
def test_a_mistake_is_named_with_its_remedy(valley_study, changes, said):
    study = valley_study(**changes)
    assert said in "\n".join(catchkit.check(study))
    with pytest.raises(catchkit.InputError) as raised:
        catchkit.run(study)
    assert said in str(raised.value)


def test_every_problem_is_listed_at_once(valley_study, tmp_path):
    write_tif(tmp_path / "cover.tif", np.arange(60 * 41, dtype="i2").reshape(60, 41) % 4)
    (tmp_path / "classes.csv").write_text("code,usle_c\n1,0.2\n2,0\n")
    (tmp_path / "rain.csv").write_text("year,24h\n2001,50\n2002,70\n2003,61\n")
    study = valley_study(
        nmae="typo",
        outlets=[{"x": 0, "y": 0}],
        rain={"file": "rain.csv"},
        land={"cover": "cover.tif", "table": "classes.csv"},
        erosion={"r": "r.tif", "k": 0.03},
    )
    expected = ["nmae", "outside the DEM", "only one duration", "codes 0, 3", "r.tif"]
    for said, problem in zip(expected, catchkit.check(study), strict=True):
        assert said in problem


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_by_notepad(valley_study, encoding):
    study = valley_study(name="Località")
    study.write_bytes(study.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert catchkit.run(study).study.name == "Località"


def test_broken_toml_names_the_line(tmp_path):
    (tmp_path / "study.toml").write_text('[terrain]\ndem = "dem.tif"\nstream_area_ha = 2,5')
    assert "line 3" in catchkit.check(tmp_path / "study.toml")[0]
