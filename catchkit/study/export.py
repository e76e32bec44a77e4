"""A result as data files: JSON, GeoPackage and GeoTIFFs."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import geopandas as gpd

from catchkit.io.dxf import write_dxf
from catchkit.io.raster import write_raster
from catchkit.io.vector import write_layers
from catchkit.study.drainage.drawings import draw_network
from catchkit.study.result import Result
from catchkit.study.steps.drainage import is_wanted
from catchkit.terrain import Grid

LAYERS = ("basins", "outlets", "streams", "units", "reaches")
_WRITERS = 2
WORKS = ("nodes", "drops", "culverts", "detention")


def write_data(result: Result, folder: Path) -> None:
    text = json.dumps(result.to_dict(), indent=1, allow_nan=False)
    (folder / "results.json").write_text(text + "\n", encoding="utf-8")

    layers = {name: getattr(result, name) for name in (LAYERS if result.dem else ["reaches"])}
    if result.dem:
        layers["basins"] = basin_table(result)
    if len(result.gauges):
        layers["gauges"] = result.gauges.drop(columns="rain")
    if result.erosion and "geometry" in result.erosion.parcels:
        layers["parcels"] = result.erosion.parcels
    if result.drainage:
        works = {name: getattr(result.drainage, name) for name in WORKS}
        layers |= {name: layer for name, layer in works.items() if len(layer)}
        _write_network(result, folder)
    write_layers(folder / "results.gpkg", layers)


def basin_table(result: Result) -> gpd.GeoDataFrame:
    """Return the basins with a column, for each return period, for each formula's peak, that of
    the study's hydrograph and the detention volume.
    """
    settings, columns = result.study.hydrographs, defaultdict[str, dict[str, float]](dict)
    for peak in result.peak_flows.sort_values(["method", "return_period_yr"]).itertuples():
        columns[f"{peak.method}_{peak.return_period_yr:g}yr_m3s"][peak.basin] = peak.flow_m3s
    for flood in result.hydrographs:
        if settings and flood.method == settings.method:
            columns[f"hydrograph_{flood.return_period_yr:g}yr_m3s"][flood.basin] = flood.peak_m3s
    for row in result.detention.itertuples():
        columns[f"detention_{row.return_period_yr:g}yr_m3"][row.basin] = row.volume_m3
    names = result.basins["name"]
    return result.basins.assign(**{column: names.map(found) for column, found in columns.items()})


def _write_network(result: Result, folder: Path) -> None:
    design, settings = result.drainage, result.study.drainage
    if not (design and settings and design.swmm_model):
        return
    (folder / "network.inp").write_text(design.swmm_model, encoding="utf-8")
    if is_wanted(settings.dxf, "cad", len(result.reaches)):
        for name, drawing in draw_network(result.reaches, design).items():
            write_dxf(folder / f"{name}.dxf", drawing)


@contextmanager
def writing_rasters(
    folder: Path, seal: Callable[[Path], None]
) -> Iterator[Callable[[Mapping[str, Grid]], None]]:
    """Yield a function that has rasters written while the block goes on: GDAL needs no GIL."""
    pool, jobs = ThreadPoolExecutor(_WRITERS), list[Future[None]]()

    def write_one(path: Path, grid: Grid) -> None:
        write_raster(path, grid, cloud_optimised=True)
        seal(path)

    def write(rasters: Mapping[str, Grid]) -> None:
        for name, grid in rasters.items():
            (folder / "rasters").mkdir(exist_ok=True)
            jobs.append(pool.submit(write_one, folder / "rasters" / f"{name}.tif", grid))

    try:
        yield write
        for job in jobs:
            job.result()
    finally:
        pool.shutdown(cancel_futures=True)
