"""Erosion through a whole study."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from rasterio.features import rasterize

import catchkit
from catchkit import erosion
from tests.helpers import (
    NORTH,
    SHARED,
    UTM,
    WEST,
    centre,
    codes,
    hills,
    needs_shared,
    north_up,
    run,
    write_study,
    write_tif,
)

FACTORS = {"r": 1000, "k": 0.03, "c": 0.2}
PLANE = np.tile(np.arange(120.0, 100, -1)[:, None], 61)  # 200 m long at 10 %


def rows(first, end):
    return shapely.box(WEST, NORTH - 10 * end, WEST + 1000, NORTH - 10 * first)


def save(path, geometries, **columns):
    gpd.GeoDataFrame(columns, geometry=geometries, crs=UTM).to_file(path)


def mapped(folder, z=PLANE, sections=None, transform=None, crs=UTM, **keys):
    write_tif(folder / "dem.tif", z, transform, crs)
    terrain = {"dem": "dem.tif", "stream_area_ha": 1000}
    return run(write_study(folder, terrain=terrain, erosion=FACTORS | keys, **sections or {}))


@pytest.mark.parametrize("routing", ["d8", "mfd", "dinf"])
@pytest.mark.parametrize("facing_deg", range(0, 360, 45))
def test_ls_on_planes_that_face_eight_ways(tmp_path, routing, facing_deg):
    """A cell has the mean LS of its own stretch of the slope that runs down to it."""
    (row, col), facing = np.mgrid[:61, :61], np.radians(facing_deg)
    downhill_m = 10 * (col * np.sin(facing) - row * np.cos(facing))
    z, diagonal = 200 - 0.1 * downhill_m, facing_deg % 90 != 0
    z[downhill_m < downhill_m[30, 30] - (10 * 50**0.5 * 2 if diagonal else 100) - 1] = np.nan
    ls = mapped(tmp_path, z, routing=routing).rasters["ls"].values[30, 30]
    # Across a cell from corner to corner, Desmet and Govers' contour is its diagonal.
    across_m, cells_above = 10 / 2**0.5 if diagonal else 10, 10
    if diagonal and routing == "mfd":  # a third each to the two sides and the corner, for 20 steps
        cells = [0, 1]
        for _ in range(20):
            cells.append(1 + 2 / 3 * cells[-1] + cells[-2] / 3)
        cells_above = cells[-1] - 1
    above_m = cells_above * across_m
    m, steepness = 0.5179, 1.1717
    expected = (
        steepness * ((above_m + across_m) ** (m + 1) - above_m ** (m + 1)) / (across_m * 22.13**m)
    )
    assert ls == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, 3.7821),
        ({"steepness": "nearing"}, 3.7821 * 1.141 / 1.1717),
        ({"ls": "moore-burch"}, 2.095),
        ({"ls": "moore-burch-point"}, 2.933),
        ({"max_slope_length_m": 40}, 2.5673),
    ],
)
def test_ls_variants_at_100_m(tmp_path, keys, expected):
    assert mapped(tmp_path, **keys).rasters["ls"].values[9, 30] == pytest.approx(expected, rel=5e-4)


def test_the_unit_plot(tmp_path):
    plot = np.tile(110 - 0.09 * 2.213 * np.arange(10)[:, None], 31)
    assert mapped(tmp_path, plot, transform=north_up(2.213)).rasters["ls"].values[
        :, 15
    ].mean() == pytest.approx(1, abs=0.01)


def test_a_plane_in_degrees_has_the_ls_of_true_metres(tmp_path):
    z = np.tile(200 - 0.1 * 7.8847 * np.arange(12), (61, 1))  # a ten-thousandth of a degree at 45 N
    result = mapped(tmp_path, z, transform=north_up(1e-4, west=9, north=45.003), crs=4326)
    assert result.rasters["ls"].values[30].mean() == pytest.approx(
        erosion.mccool_ls(12 * 7.8847, 0.1), rel=1e-3
    )


@pytest.mark.parametrize("routing", ["d8", "mfd"])
@pytest.mark.parametrize("how", ["road", "code", "parcels"])
def test_a_slope_starts_anew_below_a_barrier(tmp_path, routing, how):
    save(tmp_path / "roads.gpkg", [shapely.LineString([centre(9, -1), centre(9, 70)])])
    save(tmp_path / "fields.gpkg", [rows(0, 10), rows(10, 20)], owner=["Rossi", "Bianchi"])
    write_tif(tmp_path / "cover.tif", (np.indices(PLANE.shape)[0] == 9).astype("u1"))
    (tmp_path / "classes.csv").write_text("code,usle_c\n0,0.2\n1,0.2\n")
    keys = {
        "road": {"slope_ends": ["roads.gpkg"]},
        "code": {"slope_end_codes": [1]},
        "parcels": {"parcels": {"file": "fields.gpkg", "field": "owner", "end_slopes": True}},
    }[how]
    result = mapped(
        tmp_path,
        sections={"land": {"cover": "cover.tif", "table": "classes.csv"}},
        routing=routing,
        **keys,
    )
    assert result.rasters["ls"].values[10:, 30].mean() == pytest.approx(2.5590, abs=2e-4)
    if how == "parcels":
        assert result.erosion.parcels.set_index("id").soil_loss_t_yr["Bianchi"] == pytest.approx(
            6.1 * 6 * 2.559, rel=0.01
        )


@pytest.mark.parametrize(
    ("name", "given", "upper", "lower"),
    [
        ("k", {"file": "soil.gpkg", "field": "K_SI"}, 0.02, 0.04),
        (
            "k",
            {"method": "texture", "texture": {"file": "soil.gpkg"}},
            0.38 * 0.1317,
            0.22 * 0.1317,
        ),
        (
            "k",
            {
                "method": "epic",
                "sand_pct": "sand.tif",
                "silt_pct": 40,
                "clay_pct": 20,
                "organic_carbon_pct": 1.2,
            },
            0.03696,
            np.nan,
        ),
        ("c", {"method": "ndvi", "ndvi": "soil.gpkg"}, 0.1353, 1),
        ("c", {"method": "crop_stages", "ratios": [0.6, 0.1], "erosivity": [3, 7]}, 0.25, 0.25),
        ("r", {"method": "renard_freimund", "annual_mm": 660}, 1672.7, 1672.7),
        (
            "r",
            {"method": "arnoldus", "monthly_mm": ["sand.tif"] + [40] * 11},
            2.583 * 40**1.5,
            np.nan,
        ),
    ],
)
def test_a_factor_from_polygons_rasters_and_formulas(tmp_path, name, given, upper, lower):
    save(
        tmp_path / "soil.gpkg",
        [rows(0, 10), rows(10, 20)],
        K_SI=[0.02, 0.04],
        texture=["Silt loam", "clay"],
        ndvi=[0.5, 0],
    )
    write_tif(tmp_path / "sand.tif", np.full((5, 40), 40.0), north_up(20))
    found = mapped(tmp_path, **{name: given}).rasters[name].values[[3, 15], 30]
    assert found == pytest.approx([upper, lower], rel=1e-3, nan_ok=True)


def test_r_from_the_gauges_two_year_depth(tmp_path):
    rain = {"curves": [{"return_period_yr": 2, "a_mm": 27.8778, "n": 0.25063}]}
    result = mapped(tmp_path, sections={"rain": rain}, r={"method": "wischmeier"})
    assert result.rasters["r"].values[3, 3] == pytest.approx(1512, rel=1e-3)
    assert "erosivity-estimated" in codes(result.warnings)


@pytest.mark.parametrize("stored", [(221, 311, 112), (15, 23, 2)])
def test_corine_by_code_or_index(tmp_path, stored):
    write_tif(tmp_path / "clc.tif", np.resize(np.array(stored, dtype="f4"), PLANE.shape))
    land = {"land": {"cover": "clc.tif", "table": "corine"}}
    assert mapped(tmp_path, sections=land).rasters["c"].values[0, :3] == pytest.approx(
        [0.3527, 0.00116, 0]
    )
    write_tif(tmp_path / "clc.tif", np.resize(np.array([*stored, 214], dtype="f4"), PLANE.shape))
    assert "214" in catchkit.check(tmp_path / "study.toml")[0]


@pytest.mark.parametrize("delivery", ["vanoni", "maner", "sedd", "connectivity"])
def test_the_balance_closes_at_every_reach_and_in_every_table(tmp_path, delivery):
    write_tif(tmp_path / "dem.tif", hills(4))
    write_tif(tmp_path / "cover.tif", (hills(5) > 300).astype("u1"))
    (tmp_path / "classes.csv").write_text("code,usle_c\n0,0.3\n1,0.01\n")
    sections = {
        "terrain": {"dem": "dem.tif", "stream_area_ha": 0.5, "subbasin_area_km2": 0.02},
        "land": {"cover": "cover.tif", "table": "classes.csv"},
        "units": {"split": ["cover"], "min_area_ha": 0.1},
        "erosion": FACTORS | {"delivery": delivery, "parcels": {"file": "cover.tif"}},
    }
    result = run(write_study(tmp_path, **sections), tmp_path / "out")
    streams, main, soil = result.streams, result.basins.iloc[0], result.erosion
    assert (streams.deposited_t_yr + streams.sediment_load_t_yr).tolist() == pytest.approx(
        streams.soil_loss_t_yr.tolist()
    )
    assert streams.deposited_t_yr.min() >= 0
    assert streams.sediment_load_t_yr.iloc[-1] == pytest.approx(main.sediment_yield_t_yr)
    assert result.units.soil_loss_t_yr.sum() == pytest.approx(
        main.deposited_t_yr + main.sediment_yield_t_yr
    )
    if delivery in ("sedd", "connectivity"):
        assert result.units.delivered_t_yr.sum() == pytest.approx(main.sediment_yield_t_yr)
    whole_t_yr = np.nansum(result.rasters["soil_loss"].values, dtype=float) / 100
    for table in (soil.severity, soil.cover_classes, soil.parcels):
        assert table.soil_loss_t_yr.sum() == pytest.approx(whole_t_yr)
    loss = np.sort(result.rasters["soil_loss"].flat[~np.isnan(result.rasters["soil_loss"].flat)])
    assert soil.totals["hot_spot_loss_share"] == pytest.approx(
        loss[-loss.size // 10 :].sum() / loss.sum(), rel=0.005
    )


def test_sedd_meets_a_known_yield_with_the_closed_form_beta(valley_study):
    loss_t_yr = run(valley_study()).basins.soil_loss_t_yr[0]
    result = run(
        valley_study(
            erosion=FACTORS | {"delivery": "sedd", "sedd": {"yield_t_yr": 0.4 * loss_t_yr}}
        )
    )
    assert result.basins.delivery_ratio[0] == pytest.approx(0.4)
    bank = result.units.set_index("side").loc["left"]
    expected = np.exp(-result.erosion.totals["beta_per_m"] * 200 / bank.mean_slope**0.5)
    assert bank.delivered_t_yr / bank.soil_loss_t_yr == pytest.approx(expected, rel=1e-5)


def test_connectivity_on_the_valleys_side(valley_study):
    ratio = (
        run(valley_study(erosion=FACTORS | {"delivery": "connectivity"}))
        .rasters["delivery_ratio"]
        .values[30, 4]
    )
    slope = np.hypot(0.2, 0.02)
    index = np.log10(0.2 * slope * 500**0.5 / (160 / (0.2 * slope)))
    assert ratio == pytest.approx(0.8 / (1 + np.exp((0.5 - index) / 2)), rel=1e-5)


def test_the_textbooks_units_the_storm_and_the_cross_checks(valley_study):
    gavrilovic = {
        "cover": 0.6,
        "erodibility": 1.1,
        "visible_erosion": 0.4,
        "temperature_c": 13,
        "annual_mm": 800,
    }
    reservoirs = [{"outlet": "Mouth", "capacity_m3": 2e4, "annual_inflow_m3": 2e5, "years": 30}]
    result = run(valley_study(erosion=FACTORS | {"gavrilovic": gavrilovic}, reservoirs=reservoirs))
    basin, bank, soil = (
        result.basins.iloc[0],
        result.units.set_index("side").loc["left"],
        result.erosion,
    )
    assert bank.uniform_soil_loss_t_yr == pytest.approx(
        6 * 11 * erosion.foster_meyer_onstad_ls(200, bank.mean_slope), rel=1e-5
    )
    (storm,) = soil.storms.itertuples()
    assert storm.runoff_m3 == pytest.approx(0.5 * 246 * 45 * basin.concentration_time_h**0.4)
    ls = np.nanmean(result.rasters["ls"].values)
    assert storm.musle_t == pytest.approx(
        erosion.musle(storm.runoff_m3, storm.peak_m3s, 0.03, ls, 0.2, 1), rel=1e-5
    )
    gross_m3 = erosion.gavrilovic_erosion(**gavrilovic, land_slope=basin.mean_slope, area_km2=0.246)
    retention = (2.02 * (basin.mean_elevation_m - 100) / 1000) ** 0.5 / (0.25 * 10.79)
    assert soil.cross_checks.gavrilovic_m3_yr[0] == pytest.approx(gross_m3 * retention)
    left_m3 = soil.reservoirs.capacity_m3[0]
    assert (len(left_m3), 2e4 - left_m3[1]) == pytest.approx(
        (31, basin.sediment_yield_t_yr * 0.8519 / 1.2), rel=1e-3
    )


def test_scenarios_beside_the_baseline(valley_study, tmp_path):
    write_tif(tmp_path / "cover.tif", np.ones((60, 41), dtype="u1"))
    (tmp_path / "woods.csv").write_text("code,usle_c,runoff_coefficient\n1,0.002,0.25\n")
    save(tmp_path / "fields.gpkg", [rows(0, 60), rows(100, 101)], owner=["Rossi", "Bianchi"])
    area = {"area": "fields.gpkg", "field": "owner", "values": ["Rossi"]}
    scenarios = [
        {"name": "Woods", "cover": "cover.tif", "table": "woods.csv"},
        {
            "name": "Strips",
            "practices": [{"practice": "strips", **area, "runoff_coefficient": 0.4}],
        },
        {"name": "Terraces", "practices": [{"practice": "terraces", "spacing_m": 20, **area}]},
    ]
    result = run(valley_study(scenarios=scenarios, hydrographs={}), tmp_path / "out")
    table = pd.DataFrame(result.to_dict()["scenarios"]).set_index("scenario").drop(columns="basin")
    assert table.pop("same_ground").all()
    change = table / table.loc["baseline"]
    assert change.loc["Woods"].tolist() == pytest.approx([0.01, 0.01, 0.5, 0.5], rel=1e-5)
    assert change.loc["Strips"].tolist() == pytest.approx([0.45, 0.45, 0.8, 0.8], rel=0.005)
    terraced = result.rasters["soil_loss_scenario_3"].values[30, 10]
    assert terraced == pytest.approx(6 * 0.9 * erosion.mccool_ls(20, np.hypot(0.2, 0.02)), rel=1e-5)


def test_the_maps_are_cloud_optimised_and_say_their_units(sample, sample_folder):
    for name in ("r", "k", "ls", "c", "p", "potential_loss", "soil_loss", "severity", "delivered"):
        with rasterio.open(sample_folder / f"rasters/{name}.tif") as raster:
            assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
            assert raster.tags()["units"] == sample.rasters[name].unit != ""


@needs_shared
def test_willamette_agrees_with_invest(tmp_path):
    folder = SHARED / "basins/willamette"
    with rasterio.open(folder / "dem.tif") as dem:  # InVEST clips to its polygon before it routes
        inside = rasterize(
            gpd.read_file(folder / "watersheds.shp").geometry, dem.shape, transform=dem.transform
        )
        z = np.where(inside, dem.read(1, masked=True).filled(np.nan), np.nan)
        write_tif(tmp_path / "dem.tif", z, dem.transform, dem.crs)
    settings = {
        "r": folder / "erosivity.tif",
        "k": folder / "erodibility_SI_clip.tif",
        "c": folder / "c.tif",
        "routing": "d8",
        "ls": "invest",
        "delivery": "connectivity",
        "connectivity": {"path_in_cells": True},
    }
    land = {"cover": folder / "landuse_90.tif", "table": folder / "biophysical_table.csv"}
    totals = run(
        write_study(tmp_path, terrain={"dem": "dem.tif"}, land=land, erosion=settings)
    ).erosion.totals
    assert totals["soil_loss_t_yr"] == pytest.approx(2.520746, rel=0.03)
    assert totals["delivered_t_yr"] == pytest.approx(0.187428, rel=0.10)


def test_a_scenarios_c_comes_before_the_table_and_is_summed_over_the_whole_map(tmp_path):
    write_tif(tmp_path / "cover.tif", np.ones(PLANE.shape, dtype="u1"))
    (tmp_path / "classes.csv").write_text("code,usle_c\n1,0.4\n")
    sections = {
        "land": {"cover": "cover.tif", "table": "classes.csv"},
        "scenarios": [{"name": "Mulch", "c": 0.1}],
    }
    result = mapped(tmp_path, sections=sections)
    baseline, mulch = result.scenarios.query("basin == 'Whole map'").soil_loss_t_yr
    assert baseline == pytest.approx(result.erosion.totals["soil_loss_t_yr"], rel=1e-5)
    assert mulch == pytest.approx(baseline / 4, rel=1e-5)


def test_a_scenario_that_fills_a_gap_is_not_compared(valley_study, tmp_path):
    cover = np.ones((60, 41), dtype="u1")
    cover[:30] = 0
    write_tif(tmp_path / "cover.tif", cover, nodata=0)
    (tmp_path / "classes.csv").write_text("code,usle_c\n1,0.4\n")
    study = valley_study(
        land={"cover": "cover.tif", "table": "classes.csv"},
        erosion={"r": 1000, "k": 0.03, "sedd": {"beta_per_m": 0.01}},
        scenarios=[{"name": "Mulch", "c": 0.1}],
        drainage=None,
    )
    result = run(study)
    assert result.scenarios.same_ground.tolist() == [True, False]
    assert {"scenario-other-ground", "delivery-settings-unused"} <= codes(result.warnings)


def test_a_practice_never_raises_p(tmp_path):
    save(tmp_path / "fields.gpkg", [rows(0, 20)])
    result = mapped(tmp_path, p=0.1, practices=[{"practice": "contouring", "area": "fields.gpkg"}])
    assert np.nanmax(result.rasters["p"].values) == pytest.approx(0.1)


def test_the_delivered_map_of_nested_basins_adds_up_to_the_last_outlets_yield(valley_study):
    outlets = [dict(zip("xy", centre(row, 20), strict=True)) for row in (59, 20)]
    result = run(valley_study(outlets=outlets, drainage=None))
    assert result.erosion.totals["delivered_t_yr"] == pytest.approx(
        result.basins.sediment_yield_t_yr[0], rel=1e-4
    )
