"""The erosion job beside InVEST's sediment model: ``python benchmarks/erosion.py DEM PYTHON``.

DEM is the F2 of terrain.py, and PYTHON the interpreter of an environment that has natcap.invest.
Each run is a whole process. InVEST writes no report, so catchkit is timed without and with its own.
The programs take turns five times, and each figure is the median.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from measure import process, table

from catchkit import io

INVEST = "import json, sys; from natcap.invest.sdr import sdr; sdr.execute(json.loads(sys.argv[1]))"
STUDY = """
terrain = {{ dem = "dem.tif", stream_area_ha = 10 }}
land = {{ cover = "cover.tif", table = "classes.csv" }}

[erosion]
r = "r.tif"
k = "k.tif"
ls = "invest"
routing = "{}"
delivery = "connectivity"
connectivity = {{ path_in_cells = true }}
"""


def write_inputs(dem, folder):
    io.write_raster(folder / "dem.tif", dem.with_values(dem.values, "m", nodata=-9999))
    cover = 1 + np.searchsorted(np.percentile(dem.values, [33, 66]), dem.values).astype(np.uint8)
    io.write_raster(folder / "cover.tif", dem.with_values(cover, nodata=0))
    for name, value in (("r", 1500), ("k", 0.03)):
        io.write_raster(
            folder / f"{name}.tif", dem.with_values(np.full_like(dem.values, value), nodata=-1)
        )
    (folder / "classes.csv").write_text("lucode,usle_c,usle_p\n1,0.25,1\n2,0.05,1\n3,0.003,1\n")
    gpd.GeoDataFrame({"ws_id": [1]}, geometry=[shapely.box(*dem.bounds)], crs=dem.crs).to_file(
        folder / "all.shp"
    )


def invest(python, folder, routing):
    files = {"dem": "dem.tif", "erosivity": "r.tif", "erodibility": "k.tif", "lulc": "cover.tif"}
    files |= {"watersheds": "all.shp", "biophysical_table": "classes.csv"}
    arguments = {f"{key}_path": str(folder / name) for key, name in files.items()} | {
        "workspace_dir": str(folder / routing),
        "flow_dir_algorithm": routing.upper(),
        "threshold_flow_accumulation": 1000,
        "k_param": 2,
        "ic_0_param": 0.5,
        "sdr_max": 0.8,
        "l_max": 122,
        "n_workers": -1,
    }
    shutil.rmtree(folder / routing, ignore_errors=True)
    run = process([python, "-c", INVEST, json.dumps(arguments)])
    totals = gpd.read_file(folder / routing / "watershed_results_sdr.shp").iloc[0]
    return run.seconds, totals.usle_tot, totals.sed_export


def catchkit(folder, routing, report):
    (folder / "study.toml").write_text(STUDY.format(routing))
    command = [sys.executable, "-m", "catchkit", "run", folder / "study.toml", report]
    shutil.rmtree(folder / "results", ignore_errors=True)
    seconds = process(command).seconds
    totals = json.loads((folder / "results/results.json").read_text())["erosion"]
    return seconds, totals["soil_loss_t_yr"], totals["delivered_t_yr"]


with tempfile.TemporaryDirectory() as scratch:
    write_inputs(io.read_dem(sys.argv[1]), Path(scratch))
    rows = []
    for routing in ("d8", "mfd"):
        catchkit(Path(scratch), routing, "--report")  # so that nothing is left to compile
        turns = [
            [
                invest(sys.argv[2], Path(scratch), routing),
                *(catchkit(Path(scratch), routing, flag) for flag in ("--no-report", "--report")),
            ]
            for _ in range(5)
        ]
        print(routing, "by turn:", *(f"{turn[0][0] / turn[1][0]:.1f}" for turn in turns))
        theirs, *runs = np.median(turns, axis=0)
        times = (f"{ours[0]:.1f} ({theirs[0] / ours[0]:.1f})" for ours in runs)
        totals = (f"{a:,.0f} / {b:,.0f}" for a, b in zip(runs[0][1:], theirs[1:], strict=True))
        rows.append([routing, f"{theirs[0]:.1f}", *times, *totals])
heads = ["InVEST, s", "catchkit, s (ratio)", "With its report", "Loss, t/yr: ours / theirs"]
table(["Routing", *heads, "Export"], rows)
