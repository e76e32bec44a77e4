"""Tile by tile gives what memory gives. The tasks run in this process."""

import json
from unittest.mock import Mock

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from affine import Affine
from hypothesis import given, settings
from hypothesis import strategies as st
from rasterio.warp import transform_bounds
from typer.testing import CliRunner

import catchkit
from catchkit import InputError
from catchkit.cli import app
from catchkit.core.warnings import collect_warnings
from catchkit.io import read_aligned
from catchkit.regional import Cluster, routing, run_regional, write_tiled_terrain
from catchkit.regional.tiles import Tiles, Window
from catchkit.regional.workers import warn_once
from catchkit.regional.workspace import WORK
from catchkit.study.model import Terrain
from catchkit.study.terrain_rasters import write_terrain_rasters
from tests.helpers import (
    NORTH,
    SHARED,
    UTM,
    WEST,
    centre,
    codes,
    grid,
    hills,
    needs_shared,
    north_up,
    write_study,
    write_tif,
)

HERE = Cluster(workers=0)
RAIN = {"curves": [{"return_period_yr": 50, "a_mm": 45, "n": 0.4}]}
GRIDS = [
    (north_up(), UTM),
    (north_up(10, 17), UTM),
    (Affine(0.01, 0, 10, 0, -0.4, 80), "EPSG:4326"),
    (Affine(10, 0, WEST, 0, 10, NORTH), UTM),
]


def read(path):
    with rasterio.open(path) as raster:
        return raster.read(1), (raster.transform, raster.crs, raster.units, str(raster.nodata))


def assert_same_terrain(dem, folder, size, **keys):
    terrain = Terrain(dem=dem, **keys)
    with collect_warnings() as in_memory:
        paths = write_terrain_rasters(terrain, folder / "memory")
    with collect_warnings() as in_tiles:
        write_tiled_terrain(terrain, folder / "tiles", size, HERE)
    for path in paths:
        (values, header), (tiled, tiled_header) = read(path), read(folder / "tiles" / path.name)
        np.testing.assert_array_equal(tiled, values, err_msg=path.name, strict=True)
        assert tiled_header == header
    assert codes(in_tiles) == codes(in_memory)
    assert not (folder / "tiles" / WORK).exists()


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from(GRIDS))
def test_random_dems_and_tile_sizes(tmp_path_factory, seed, grid):
    random, folder = np.random.default_rng(seed), tmp_path_factory.mktemp("dem")
    shape = tuple(random.integers(1, 50, 2))
    z = hills(seed, shape) if seed % 2 else random.uniform(0, 9, shape)
    z = np.round(z / (step := random.choice([1e-3, 1, 4, 30]))) * step
    z = np.maximum(z, np.quantile(z, random.choice([0, 0.3, 0.8])))  # a lake over many tiles
    for row, col, rows, cols in random.integers(0, [*shape, 9, 30], (random.integers(4), 4)):
        z[row : row + rows, col : col + cols] = np.nan
    z[random.random(shape) < random.choice([0, 0.02])] = np.nan
    z[0, 0] = 5
    size = random.integers(max(max(shape) // 6, 1), max(shape) + 2)
    assert_same_terrain(write_tif(folder / "dem.tif", z, *grid), folder, int(size))


@pytest.mark.parametrize("size", [1, 2])
def test_the_smallest_tiles(tmp_path, size):
    z = np.random.default_rng(size).integers(0, 3, (7, 8)).astype(np.int16)
    assert_same_terrain(write_tif(tmp_path / "dem.tif", z), tmp_path, size)


def test_a_flat_that_winds_through_every_tile(tmp_path):
    z = np.zeros((31, 30), dtype=np.float32)
    z[::6], z[:, [0, -1]] = 9, 9
    z[6:-1:12, 1:4], z[12:-1:12, -4:-1], z[1, 0] = 0, 0, -1
    assert_same_terrain(write_tif(tmp_path / "dem.tif", z), tmp_path, 8)


@needs_shared
@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("dem/texas-dem.tif", 100),
        ("dem/kentucky-feet.tif", 150),
        ("basins/langegracht/dem.tif", 300),
    ],
)
def test_real_dems(tmp_path, name, size):
    assert_same_terrain(SHARED / name, tmp_path, size)


def test_counts_past_32_bits(tmp_path, monkeypatch):
    terrain, own = Terrain(dem=write_tif(tmp_path / "dem.tif", hills(1))), routing._own
    write_terrain_rasters(terrain, tmp_path / "memory")
    weight = 2**24 + 1  # as if each cell were so many
    monkeypatch.setattr(routing, "_own", lambda *arguments: own(*arguments) * np.uint64(weight))
    write_tiled_terrain(terrain, tmp_path / "tiles", 32, HERE)
    counts = read(tmp_path / "tiles/accumulation.tif")[0]
    assert counts.max() > 2**32
    np.testing.assert_array_equal(
        counts, read(tmp_path / "memory/accumulation.tif")[0] * np.uint64(weight)
    )


def test_a_job_resumes_unless_its_dem_has_changed(tmp_path, monkeypatch):
    dem, fill, filled = write_tif(tmp_path / "dem.tif", hills(1)), routing._fill, []

    def fill_until(count):
        def counted(tiles, tile, level):
            if len(filled) == count:
                raise KeyboardInterrupt
            filled.append(tile)
            fill(tiles, tile, level)

        filled.clear()
        monkeypatch.setattr(routing, "_fill", counted)

    def interrupt():
        fill_until(4)
        with pytest.raises(KeyboardInterrupt):
            write_tiled_terrain(Terrain(dem=dem), tmp_path / "tiles", 32, HERE)
        fill_until(None)

    interrupt()
    assert_same_terrain(dem, tmp_path, 32)
    assert filled == [4, 5, 6, 7, 8]
    interrupt()
    write_tif(dem, hills(2))
    assert_same_terrain(dem, tmp_path, 32)
    assert filled == list(range(9))


def test_a_job_resumes_after_its_rasters_were_moved_on(tmp_path, monkeypatch):
    dem = write_tif(tmp_path / "dem.tif", hills(1))
    with monkeypatch.context() as patched:
        patched.setattr("catchkit.io.swap.Swap.commit", Mock(side_effect=KeyboardInterrupt))
        with pytest.raises(KeyboardInterrupt):
            write_tiled_terrain(Terrain(dem=dem), tmp_path / "tiles", 32, HERE)
    monkeypatch.setattr(routing, "_gather", None)
    assert_same_terrain(dem, tmp_path, 32)


@pytest.fixture
def region(tmp_path):
    """Hills with a cover map, a K map that misses a corner, a road, terraces and parcels."""
    z = hills(3, (150, 170)) + 0.3 * np.arange(150)[:, None]
    z[60:64, 70:90] = np.nan
    write_tif(tmp_path / "dem.tif", z)
    cover = (1 + (hills(4, (250, 280)) > 300)).astype(np.uint8)
    write_tif(tmp_path / "cover.tif", cover, north_up(6.3))
    write_tif(tmp_path / "k.tif", hills(5, (230, 400)) / 1e4, north_up(4.3))
    write_tif(
        tmp_path / "parcels.tif",
        np.add.outer(np.arange(150) // 45, 9 * (np.arange(170) // 55)).astype(np.int16),
    )
    (tmp_path / "classes.csv").write_text("code,usle_c,runoff_coefficient\n1,0.3,0.5\n2,0.01,0.2\n")
    for name, shape in {
        "road": shapely.LineString([centre(5, 5), centre(30.13, 160)]),
        "terraces": shapely.box(*centre(90, 30), *centre(40, 70)),
    }.items():
        gpd.GeoSeries([shape], crs=UTM).to_file(tmp_path / f"{name}.gpkg")

    def write(erosion=None, **sections):
        return write_study(
            tmp_path,
            terrain={"dem": "dem.tif", "stream_area_ha": 8},
            land={"cover": "cover.tif", "table": "classes.csv"},
            erosion={"r": 1000, "k": "k.tif", **(erosion or {})},
            **sections,
        )

    return write


@pytest.mark.parametrize(
    ("size", "erosion"),
    [
        (40, {"max_slope_length_m": 1e5}),
        (90, {"routing": "d8", "ls": "invest",
              "parcels": {"file": "parcels.tif", "end_slopes": True}}),
        (64, {"routing": "dinf", "slope_ends": ["road.gpkg"],
              "practices": [{"practice": "terraces", "area": "terraces.gpkg", "spacing_m": 30}]}),
    ],
)  # fmt: skip
def test_the_erosion_map_is_the_one_made_in_memory(region, tmp_path, warned, size, erosion):
    study = region(erosion)
    whole, tiled = (
        catchkit.run(study),
        run_regional(study, tmp_path / "out", tile_size=size, cluster=HERE),
    )
    for name in ("ls", "soil_loss"):
        np.testing.assert_allclose(
            read(tiled.rasters[name])[0], whole.rasters[name].values, rtol=1e-5
        )
    np.testing.assert_array_equal(
        read(tiled.rasters["severity"])[0], whole.rasters["severity"].values
    )
    columns = ["area_ha", "soil_loss_t_yr"]
    np.testing.assert_allclose(tiled.severity[columns], whole.erosion.severity[columns], rtol=1e-6)
    assert "partial-coverage" in codes(tiled.warnings)


@pytest.mark.parametrize(("crs", "cell"), [(4326, 4e-5), (3035, 10), (3035, 70), (UTM, 20)])
def test_a_window_reads_a_map_in_any_crs_as_the_whole_dem_does(tmp_path, crs, cell):
    """A map of noise shows the least shift. That in the DEM's CRS has its edges on cell centres."""
    dem, random = grid(np.zeros((600, 560))), np.random.default_rng(0)
    west, south, east, north = transform_bounds(
        UTM, crs, WEST + 305, NORTH - 5e3, WEST + 6e3, NORTH - 5
    )
    noise = random.integers(1, 4, (int((north - south) / cell), int((east - west) / cell)), "u1")
    path = write_tif(tmp_path / "c.tif", noise, north_up(cell, west=west, north=north), crs, 3)
    tiles = Tiles.create(tmp_path, 100, dem)
    for classes in (False, True):
        whole = read_aligned(path, dem, classes=classes).values
        assert 0.3 < np.isfinite(whole).mean() < 0.9
        for window in (
            Window(-9, -9, 140, 90),
            Window(200, 130, 533, 301),
            Window(480, 500, 640, 600),
        ):
            part = read_aligned(path, tiles.placed(np.zeros(window.shape), window), classes=classes)
            inside = window.within(tiles.whole)
            np.testing.assert_array_equal(
                part.values[inside.cells_in(window)], whole[inside.cells_in(tiles.whole)]
            )


@pytest.mark.parametrize("name", ["soil.gpkg", "soil.shp", "soil.geojson"])
def test_factors_in_other_systems_give_the_map_made_in_memory(region, tmp_path, warned, name):
    random = np.random.default_rng(1)
    west, _, _, north = transform_bounds(UTM, 4326, WEST - 50, NORTH - 2e3, WEST + 2e3, NORTH + 50)
    cover = random.integers(1, 3, (400, 500), "u1")
    write_tif(tmp_path / "cover.tif", cover, north_up(5e-5, west=west, north=north), 4326)
    # They overlap, so their order counts, and most lie far from any one tile.
    discs = shapely.buffer(
        shapely.points(np.add(random.uniform(-9e3, 9e3, (900, 2)), (WEST, NORTH))), 700
    )
    soil = gpd.GeoDataFrame({"k": random.uniform(0.01, 0.06, 900)}, geometry=discs, crs=UTM)
    soil.assign(n=range(900)).to_crs(4326).to_file(tmp_path / name)
    strips = {"practice": "strips", "area": name, "field": "n", "values": list(range(0, 900, 3))}
    study = region({"k": {"file": name, "field": "k"}, "practices": [strips]})
    tiled = run_regional(study, tmp_path / "out", tile_size=90, cluster=HERE)
    whole = catchkit.run(study).rasters["soil_loss"].values
    assert np.isfinite(whole).mean() > 0.8
    np.testing.assert_allclose(read(tiled.rasters["soil_loss"])[0], whole, rtol=1e-5)


def test_a_basins_row_has_its_hydrograph_and_detention(region, tmp_path, warned):
    outlets = [dict(zip(("name", "x", "y"), ("a", *centre(20, 30)), strict=True))]
    study = region(outlets=outlets, rain=RAIN, hydrographs={}, runoff={"outflow_limit_ls_ha": 9})
    whole = catchkit.run(study)
    row = run_regional(study, tmp_path / "out", tile_size=90, cluster=HERE).basins.iloc[0]
    assert row.hydrograph_50yr_m3s == pytest.approx(whole.hydrographs[0].peak_m3s, rel=1e-4)
    assert row.detention_50yr_m3 == pytest.approx(whole.detention.volume_m3[0], rel=1e-4)


def test_each_basin_weighs_several_gauges_as_in_memory(region, tmp_path, warned):
    random, gauges = np.random.default_rng(2), []
    for name, cell, scale in (("west", (70, 0), 1), ("east", (70, 169), 1.6)):
        depths = scale * np.outer(random.gumbel(30, 8, 25), [1, 1.4, 1.8, 2.2, 2.7])
        table = pd.DataFrame(depths.round(1), range(1990, 2015), ["1h", "3h", "6h", "12h", "24h"])
        table.to_csv(tmp_path / f"{name}.csv", index_label="year")
        gauges.append(dict(zip("xy", centre(*cell), strict=True), name=name, file=f"{name}.csv"))
    outlets = [dict(zip("xy", centre(*cell), strict=True)) for cell in ((20, 30), (95, 150))]
    study = region(outlets=outlets, rain={"gauges": gauges, "return_periods": [50]})
    whole = catchkit.run(study)
    tiled = run_regional(study, tmp_path / "out", tile_size=90, cluster=HERE)
    assert tiled.basins["rational_50yr_m3s"].tolist() == pytest.approx(
        whole.peak_flows.query("method == 'rational'").flow_m3s.tolist()
    )
    written = json.loads((tmp_path / "out/results.json").read_text())
    assert written["rain"] == {"gauges": whole.to_dict()["rain"]["gauges"]}


def test_each_basin_has_the_figures_of_the_whole_study_and_a_failure_stops_no_other(
    region, tmp_path, warned
):
    cells = {"a": (20, 30), "=1+1": (75, 80), "c": (3, 100), "d": (95, 150)}
    outlets = [
        dict(zip(("name", "x", "y"), (name, *centre(*cell)), strict=True))
        for name, cell in cells.items()
    ]
    study = region(outlets=outlets, rain=RAIN)
    with rasterio.open(tmp_path / "dem.tif", "r+") as dem:
        z = dem.read(1)
        z[140:, :25] = np.nan
        dem.write(z, 1)
    whole = catchkit.run(study)
    study = region(
        outlets=[
            *outlets,
            {"name": "dry", "x": centre(149, 0)[0], "y": centre(149, 0)[1], "snap_m": 20},
        ],
        rain=RAIN,
    )
    tiled = run_regional(study, tmp_path / "out", tile_size=64, cluster=HERE)

    numbers = whole.basins.select_dtypes("number").columns.drop("local_area_km2")
    pd.testing.assert_frame_equal(
        tiled.basins[numbers][:4], whole.basins[numbers], check_dtype=False, rtol=1e-4
    )
    assert tiled.basins.geometry[:4].geom_equals(whole.basins.geometry).all()
    assert tiled.outlets.moved_m[:4].tolist() == pytest.approx(whole.outlets.moved_m.tolist())
    assert tiled.basins["rational_50yr_m3s"][:4].tolist() == pytest.approx(
        whole.peak_flows.query("method == 'rational'").flow_m3s.tolist()
    )
    assert "is on nodata" in tiled.basins["error"][4]
    assert "basin-failed" in codes(tiled.warnings)
    written = json.loads((tmp_path / "out/results.json").read_text())
    assert [basin["error"] is None for basin in written["basins"]] == [True] * 4 + [False]
    assert len(gpd.read_file(tmp_path / "out/results.gpkg", layer="basins")) == 5
    assert pd.read_excel(tmp_path / "out/tables.xlsx").iloc[:, 0].tolist() == [*cells, "dry"]


def test_a_dem_too_large_for_memory_is_tiled_unasked(region, tmp_path, monkeypatch):
    monkeypatch.setattr("catchkit.io.dem.free_bytes", lambda: 1000)
    monkeypatch.setattr(Cluster, "connected", lambda _, in_place=Cluster.connected: in_place(HERE))
    study = region()
    for command in (
        ["init", "--dem", "dem.tif", "--out", "new.toml"],
        ["terrain", "dem.tif", "--out", "t"],
        ["check", study.name],
        ["run", study.name],
    ):
        monkeypatch.chdir(tmp_path)
        assert CliRunner().invoke(app, command).exit_code == 0
    assert (tmp_path / "t/accumulation.tif").exists()
    assert (tmp_path / "results/rasters/soil_loss.tif").exists()


@pytest.mark.parametrize(
    ("keys", "size", "message"),
    [
        ({"conditioning": "breach"}, 32, "terrain.conditioning cannot be used tile by tile"),
        ({}, 0, "the tile size is 0"),
        ({"z_unit": "m", "nodata": 7.0}, 32, "every cell is nodata"),
    ],
)
def test_what_cannot_be_tiled_is_refused_and_leaves_nothing(tmp_path, keys, size, message):
    terrain = Terrain(dem=write_tif(tmp_path / "dem.tif", np.full((40, 40), 7.0)), **keys)
    with pytest.raises(InputError, match=message):
        write_tiled_terrain(terrain, tmp_path / "out", size, HERE)
    assert not (tmp_path / "out").exists()


def test_many_studies_and_one_that_fails(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_tif("dem.tif", hills(1))
    for name, dem in {"a": "dem.tif", "b": "lost.tif", "c": "dem.tif"}.items():
        write_study(tmp_path, terrain={"dem": dem}).rename(f"{name}.toml")
    ran = CliRunner().invoke(app, ["run", "a.toml", "b.toml", "c.toml", "--no-report"])
    assert ran.exit_code == 2
    assert "b.toml was not run" in ran.stderr
    assert sorted(path.parent.name for path in tmp_path.glob("*/results.json")) == [
        "results-a",
        "results-c",
    ]
    ran = CliRunner().invoke(app, ["run", "a.toml", "c.toml", "--tile-size", "0"])
    assert (ran.exit_code, ran.stderr.count("the tile size is 0")) == (2, 2)


def test_a_second_job_takes_the_first_ones_rasters_for_unedited(tmp_path, warned):
    terrain = Terrain(dem=write_tif(tmp_path / "dem.tif", hills(1)))
    for _ in range(2):
        paths = write_tiled_terrain(terrain, tmp_path / "out", 50, HERE)
    assert sorted((tmp_path / "out").glob("*.tif")) == sorted(paths)
    with paths[0].open("ab") as edited:
        edited.write(b"mine")
    write_tiled_terrain(terrain, tmp_path / "out", 50, HERE)
    assert (tmp_path / "out/filled.edited-1.tif").read_bytes().endswith(b"mine")


def test_a_mended_study_keeps_the_routed_tiles(region, tmp_path, monkeypatch, warned):
    study = region({"k": {"method": "texture", "texture": "loam", "organic_matter": "high"}})
    table = (tmp_path / "classes.csv").read_text()
    (tmp_path / "classes.csv").write_text(table.replace("\n1,", "\n3,"))
    with pytest.raises(InputError, match="no row for the codes 1"):
        run_regional(study, tmp_path / "out", tile_size=100, cluster=HERE)
    (tmp_path / "classes.csv").write_text(table)
    monkeypatch.setattr(routing, "_fill", None)
    assert (
        run_regional(study, tmp_path / "out", tile_size=100, cluster=HERE).severity.area_ha.sum()
        > 0
    )
    assert (tmp_path / "out/rasters/soil_loss.qml").exists()


def test_an_outlet_off_the_dem_fails_alone(region, tmp_path, warned):
    inside, outside = (dict(zip("xy", centre(row, 30), strict=True)) for row in (20, -9))
    found = run_regional(
        region(outlets=[inside, outside]), tmp_path / "out", tile_size=200, cluster=HERE
    )
    assert found.basins.area_km2[0] > 0
    assert "outside the DEM" in found.basins["error"][1]
    with pytest.raises(InputError, match="beta_per_m"):
        run_regional(region({"delivery": "sedd"}), tmp_path / "out", tile_size=200, cluster=HERE)


@pytest.mark.parametrize("name", ["far.tif", "far.gpkg"])
def test_a_map_that_misses_the_dem_is_refused_before_any_tile(region, tmp_path, name):
    write_tif(tmp_path / "far.tif", np.full((9, 9), 0.2), Affine(10, 0, WEST - 9e3, 0, -10, NORTH))
    far = shapely.box(WEST - 9e3, NORTH - 90, WEST - 8e3, NORTH)
    gpd.GeoDataFrame({"c": [0.2]}, geometry=[far], crs=UTM).to_file(tmp_path / "far.gpkg")
    study = region({"p": {"file": name, "field": "c"} if name == "far.gpkg" else name})
    with pytest.raises(InputError, match=f"{name}: it lies off the DEM"):
        run_regional(study, tmp_path / "out", tile_size=64, cluster=HERE)
    assert not (tmp_path / "out" / WORK).exists()


def test_warnings_of_one_code_merge_only_if_they_say_the_same(warned):
    said = [("units", "R is 9.", ""), ("units", "R is 12.5.", ""), ("units", "K is 1.", "")]
    with collect_warnings() as warnings:
        warn_once(said)
    assert [w.message for w in warnings] == ["In one of 2 such cases: R is 9.", "K is 1."]
