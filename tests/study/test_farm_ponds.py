"""Farm ponds in a V-shaped valley, where every figure has a closed form."""

import json

import numpy as np
import pytest
from affine import Affine

from catchkit import InputError
from catchkit.report.wording.messages import read
from catchkit.study.dam_site import find_axis, find_pool
from catchkit.terrain import Grid
from tests.helpers import (
    centre,
    codes,
    grid,
    messages,
    routed,
    run,
    valley,
    write_study,
    write_tif,
)

ALONG, ACROSS = 0.02, 0.2
SITE = dict(zip("xy", centre(50, 20), strict=True), name="Site", snap_m=0)
POND = {"outlet": "Site", "height_m": 7.5}


def pyramid_m3(depth_m):
    return np.asarray(depth_m) ** 3 / (3 * ALONG * ACROSS)


@pytest.fixture
def design(tmp_path):
    def design(ground=None, pond=(), out=None, **sections):
        write_tif(tmp_path / "dem.tif", valley() if ground is None else ground)
        sections = {
            "terrain": {"dem": "dem.tif", "stream_area_ha": 2},
            "outlets": [SITE],
            "farm_ponds": [POND | dict(pond)],
        } | sections
        result = run(write_study(tmp_path, **sections), out)
        assert [w.message for w in result.warnings if read(w.message, "it").unknown] == []
        (row,) = json.loads(json.dumps(result.to_dict(), allow_nan=False))["farm_ponds"]
        return row, result

    return design


RAIN = {
    "rain": {
        "curves": [{"return_period_yr": t, "a_mm": a, "n": 0.4} for t, a in [(9, 30), (50, 45)]]
    },
    "runoff": {"coefficient": 0.5, "concentration": "giandotti"},
}


def test_a_v_shaped_valley(design):
    water = {"annual_rain_mm": 800, "annual_runoff_coefficient": 0.4, "temperature_c": 15}
    pond, result = design(
        pond=water | {"dry_season_share": 0.1}, erosion={"r": 1000, "k": 0.03, "c": 0.2}, **RAIN
    )
    assert (pond["status"], pond["azimuth_deg"], pond["escape_level_m"]) == ("ok", 90, None)
    assert pond["dam_length_m"] == pytest.approx(75)
    x, y = centre(50, 20)
    assert np.ravel(pond["dam_ends"]) == pytest.approx([x - 37.5, y, x + 37.5, y], abs=1e-3)
    assert pond["fill_m3"] == pytest.approx(75 * (3 * 7.5 / 2 + 4.5 * 7.5**2 / 6), rel=1e-4)
    assert pond["submerged_fill_m3"] == pytest.approx(60 * (5.25 * 3 + 2.5 * 6), rel=1e-4)
    assert pond["storage_m3"] == pytest.approx(18_000, rel=0.005)
    assert pond["surface_m2"] == pytest.approx(9000, rel=0.01)
    depth_m = np.array(pond["stage_level_m"]) - pond["bed_level_m"]
    assert depth_m[[0, -1]] == pytest.approx([0, 7.5], abs=1e-5)
    assert pond["stage_volume_m3"] == pytest.approx(pyramid_m3(depth_m), rel=0.005, abs=50)

    inflow_m3 = 0.4 * 0.8 * 51 * 41 * 100
    assert pond["annual_inflow_m3"] == pytest.approx(inflow_m3, rel=0.002)
    assert pond["annual_spill_m3"] == pytest.approx(0.9 * inflow_m3 - 18_000, rel=0.005)
    assert pond["usable_m3"] == pytest.approx(18_000 + 0.1 * inflow_m3 - 1.35 * 9000, rel=0.01)

    basin = result.to_dict()["basins"][0]
    assert pond["flood_m3s"] == basin["peak_flow_m3s"]["rational"]["50"]
    spilt_m3s = 0.385 * pond["spillway_width_m"] * 0.6 * (2 * 9.81 * 0.6) ** 0.5
    assert spilt_m3s == pytest.approx(pond["flood_m3s"])
    assert pond["sediment_yield_t_yr"] == pytest.approx(basin["sediment_yield_t_yr"])
    assert pond["trap_efficiency"] == pytest.approx(0.925, abs=0.002)  # Dendy at C / I = 0.27
    unhindered_yr = 9000 * 1.2 / pond["sediment_yield_t_yr"]
    assert unhindered_yr / 0.925 <= pond["useful_life_yr"] <= unhindered_yr / 0.87 + 1
    assert not {code for code in codes(result.warnings) if code.startswith(("pond-", "dam-"))}


@pytest.mark.parametrize("heading_deg", [0, 30, 135, 250])
def test_any_heading_on_oblong_cells(heading_deg):
    row, col = np.mgrid[-150:151, -200:201]
    sin, cos = np.sin(np.radians(heading_deg)), np.cos(np.radians(heading_deg))
    east, north = 2.0 * col, -3.0 * row
    ground = 100 + ALONG * (east * sin + north * cos) + ACROSS * abs(east * cos - north * sin)
    dem = Grid.from_array(ground, Affine.scale(2, -3))
    tree = routed(dem)
    axis = find_axis(dem, tree, 150 * 401 + 200, 105)
    assert axis.azimuth_deg == (heading_deg + 90) % 180
    assert axis.length_m == pytest.approx(50, rel=1e-3)
    # Interpolation rounds off a valley floor that runs between the cells' centres.
    rounded_m2 = ACROSS * ((2 * cos) ** 2 + (3 * sin) ** 2) / 6 if heading_deg else 0
    expected_m3 = pyramid_m3(4) - rounded_m2 * 4 / ALONG
    assert find_pool(axis, tree, 105).water(104)[1] == pytest.approx(expected_m3, rel=0.005)


def test_a_long_narrow_pool_keeps_its_volume():
    dem = grid(valley(2700, 21, along=0.001, across=0.7, cell=2), dx=2)
    cell, tree = 2690 * 21 + 10, routed(dem)
    bed_m = float(dem.flat[cell])
    pool = find_pool(find_axis(dem, tree, cell, bed_m + 5), tree, bed_m + 5)
    assert pool.limit is None
    assert pool.water(bed_m + 3.5)[1] == pytest.approx(3.5**3 / (3 * 0.001 * 0.7), rel=0.02)


def test_a_hollow_beside_the_pool_is_no_part_of_it():
    ground = valley()
    ground[40:45, 30:35] = 90
    dem = grid(ground)
    tree, crest_m = routed(dem), ground[50, 20] + 7.5
    pool = find_pool(find_axis(dem, tree, 50 * 41 + 20, crest_m), tree, crest_m)
    assert pool.water(crest_m - 1.5)[1] == pytest.approx(18_000, rel=0.005)


def test_a_saddle_ends_the_curve(design):
    ground = valley()
    bed_m = ground[50, 20]
    ground[43:46, 22:] = np.minimum(ground[43:46, 22:], bed_m + 4 - 0.1 * np.arange(19))
    pond, result = design(ground)
    assert (pond["status"], pond["storage_m3"]) == ("saddle", None)
    assert pond["escape_level_m"] - bed_m == pytest.approx(4, abs=0.1)
    assert pond["stage_level_m"][-1] == pytest.approx(pond["escape_level_m"])
    assert "over a saddle" in messages(result.warnings, "pond-escapes")


@pytest.mark.parametrize("void", [False, True])
def test_the_edge_of_the_data_ends_the_curve(design, void):
    ground = valley(along=0.03 if void else 0.013)
    if void:
        ground[:28] = np.nan
    pond, result = design(ground)
    assert pond["status"] == "edge"
    assert pond["escape_level_m"] - pond["bed_level_m"] == pytest.approx(6.6, abs=0.4)
    assert pond["storage_m3"] > 0
    assert "edge of the DEM" in messages(result.warnings, "pond-escapes")


def test_a_dam_that_also_closes_a_side_valley(design):
    row, col = np.mgrid[:60, :41]
    twin = 100 + 10 * (ALONG * (59 - row) + ACROSS * np.minimum(abs(col - 20), abs(col - 17)))
    pond, result = design(twin)
    assert pond["area_km2"] == pytest.approx(51 * 22e-4, rel=0.01)
    assert pond["dammed_area_km2"] == pytest.approx(51 * 41e-4, rel=0.03)
    assert "pond-wider-basin" in codes(result.warnings)


def test_a_dam_higher_than_the_valley_has_only_a_spillway(design):
    pond, result = design(pond={"height_m": 48, "flood_m3s": 6, "region": "puglia"})
    assert (pond["status"], pond["fill_m3"], pond["stage_level_m"]) == ("open-valley", None, None)
    assert pond["spillway_width_m"] == pytest.approx(7.570, rel=1e-3)
    assert pond["annual_inflow_m3"] == pytest.approx(0.23 * 0.66 * 209_100, rel=0.002)
    assert {"dam-open", "dam-beyond-rules"} <= codes(result.warnings)


def test_a_dam_on_the_last_row(design):
    pond, _ = design(outlets=[SITE | {"y": centre(59, 20)[1]}])
    assert (pond["status"], pond["storage_m3"]) == ("ok", pytest.approx(18_000, rel=0.005))


def test_doubts_of_a_small_steep_pond(design):
    given = {"height_m": 2.5, "upstream_side_slope": 1.5, "flood_m3s": 40, "azimuth_deg": 280}
    pond, result = design(pond=given)
    assert pond["azimuth_deg"] == 100
    assert {"pond-coarse-dem", "pond-poor-site", "pond-incomplete"} <= codes(result.warnings)
    assert "steeper" in messages(result.warnings, "dam-beyond-rules")
    assert "wider than the dam" in messages(result.warnings, "dam-beyond-rules")


def test_the_flood_of_a_hydrograph_and_a_dry_basin(design):
    given = {"flood_method": "hydrograph", "return_period": 9, "region": "puglia"}
    pond, result = design(
        pond=given | {"annual_rain_mm": 190}, hydrographs={"duration_h": 1}, **RAIN
    )
    floods = result.to_dict()["basins"][0]["hydrographs"][result.study.hydrographs.method]
    assert pond["flood_m3s"] == floods["9"]["peak_m3s"]
    assert "only 51%" in messages(result.warnings, "pond-underfilled")


@pytest.mark.parametrize(
    ("pond", "sections", "message"),
    [
        ({"freeboard_m": 8}, {}, "holds no water"),
        ({"spillway_head_m": 2}, {}, "overtops"),
        ({"annual_rain_mm": 700}, {}, "annual_runoff_coefficient"),
        ({"flood_m3s": 2, "return_period": 50}, {}, "not both"),
        ({"region": "pulia"}, {}, "puglia"),
        ({"outlet": "Sight"}, {}, "farm_ponds.outlet"),
        ({"return_period": 50}, {}, r"farm_ponds\[1\] needs design rain"),
        ({"return_period": 200}, RAIN, "Add it to rain.return_periods"),
        ({"flood_method": "hydrograph"}, RAIN, r"Add a \[hydrographs\]"),
        ({"flood_method": "reservoir"}, RAIN, "storage_m3_ha"),
    ],
)
def test_refusals(design, pond, sections, message):
    with pytest.raises(InputError, match=message):
        design(pond=pond, **sections)
