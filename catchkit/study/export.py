"""A result as data files: JSON, GeoPackage and GeoTIFFs."""

import json
from functools import partial
from pathlib import Path

from catchkit.io.raster import write_raster
from catchkit.io.vector import write_layers
from catchkit.study.result import Result
from catchkit.terrain.compiled import on_all_cores

LAYERS = ("basins", "outlets", "streams", "units", "reaches")


def write_data(result: Result, folder: Path) -> None:
    text = json.dumps(result.to_dict(), indent=1, allow_nan=False)
    (folder / "results.json").write_text(text + "\n", encoding="utf-8")

    layers = {name: getattr(result, name) for name in LAYERS}
    for (method, period), rows in result.peak_flows.groupby(["method", "return_period_yr"]):
        flow_m3s = result.basins["name"].map(rows.set_index("basin").flow_m3s)
        layers["basins"] = layers["basins"].assign(**{f"{method}_{period:g}yr_m3s": flow_m3s})
    if len(result.gauges):
        layers["gauges"] = result.gauges.drop(columns="rain")
    if result.erosion and "geometry" in result.erosion.parcels:
        layers["parcels"] = result.erosion.parcels
    write_layers(folder / "results.gpkg", layers)


def write_rasters(result: Result, folder: Path) -> None:
    (folder / "rasters").mkdir()
    jobs = [(folder / "rasters" / f"{name}.tif", grid) for name, grid in result.rasters.items()]
    on_all_cores(partial(write_raster, cloud_optimised=True), jobs)
