"""A regional study: the terrain and erosion of a whole DEM, and many basins."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
from affine import Affine

from catchkit.core.errors import InputError, Problems
from catchkit.core.progress import announce
from catchkit.core.warnings import CatchkitWarning, collect_warnings, warn
from catchkit.io.output import OutputFolder
from catchkit.io.sources import AnyPath, collect_sources
from catchkit.io.vector import write_layers
from catchkit.regional.basins import run_basins
from catchkit.regional.cluster import Cluster
from catchkit.regional.erosion import Land, map_tiles
from catchkit.regional.layers import check_layers
from catchkit.regional.mosaics import Layer, write_mosaics
from catchkit.regional.routing import route_tiles
from catchkit.regional.source import not_tiled, read_blank, read_tiles
from catchkit.regional.terrain_job import terrain_layers, tiled
from catchkit.regional.workspace import files_of
from catchkit.study import model
from catchkit.study.factors import FactorReader
from catchkit.study.gauges import read_stations
from catchkit.study.load import load_study
from catchkit.study.points import Point, read_outlets
from catchkit.study.rain_fields import GaugeNetwork
from catchkit.study.result import FORMAT
from catchkit.study.steps.erosion import LOSS_UNIT, SEVERITY_UNIT
from catchkit.study.surface import read_surface
from catchkit.terrain import Grid

_NOT_REGIONAL = ("drainage", "ponds", "reservoirs", "farm_ponds", "scenarios")
_EROSION_LAYERS = [
    Layer("soil_loss", LOSS_UNIT, overviews=True),
    Layer("ls", "1", overviews=True),
    Layer("severity", SEVERITY_UNIT, 0, overviews=True),
]


@dataclass(frozen=True, eq=False, repr=False)
class RegionalResult:
    """``basins`` has a row for each outlet, and an ``error`` for those that failed."""

    basins: gpd.GeoDataFrame
    outlets: gpd.GeoDataFrame
    severity: pd.DataFrame
    rasters: dict[str, Path]
    warnings: tuple[CatchkitWarning, ...]


def run_regional(
    study: AnyPath, out: AnyPath, *, tile_size: int | None = None, cluster: Cluster | None = None
) -> RegionalResult:
    """Run a study tile by tile: the terrain and erosion of the whole DEM, then each basin."""
    loaded, problems = load_study(Path(study).absolute())
    if problems or loaded is None:
        raise InputError(*problems)
    out, folder = Path(out), OutputFolder(Path(out), "run", files_of(loaded))
    folder.require_free(("results.json", "results.gpkg", "tables.xlsx", "rasters/filled.tif"))
    with collect_warnings() as warnings, collect_sources() as sources:
        blank, unit, land, points = read_region(loaded)
        assert loaded.terrain is not None
        with tiled(out, loaded.terrain, loaded, blank, tile_size, cluster) as (workers, tiles):
            read_tiles(workers, tiles, loaded.terrain, blank, unit, in_metres=True)
            layers = terrain_layers("m", route_tiles(workers, tiles, for_study=True))
            severity = map_tiles(workers, tiles, land) if loaded.erosion else pd.DataFrame()
            layers += _EROSION_LAYERS if loaded.erosion else []
            basins = run_basins(workers, tiles, land, points) if points else None
            mosaics = write_mosaics(workers, tiles, layers)
            content = {
                "format": FORMAT,
                "name": loaded.name,
                "notes": loaded.notes,
                "basins": basins.records if basins else [],
                "rain": _rain(land),
                "erosion": _erosion(severity) if loaded.erosion else None,
                "inputs": [{"file": s.path.name, "read_as": s.read_as} for s in sources],
                "warnings": [warning.to_dict() for warning in warnings],
            }
            announce("Writing the tables")
            with folder.staging() as stage:
                text = json.dumps(content, indent=1, allow_nan=False)
                (stage / "results.json").write_text(text + "\n", encoding="utf-8")
                if basins:
                    write_layers(
                        stage / "results.gpkg", {"basins": basins.table, "outlets": basins.outlets}
                    )
                    _write_table(stage / "tables.xlsx", basins.table, loaded.language)
                (stage / "rasters").mkdir()
                folder.move_in(mosaics, stage / "rasters")
                if loaded.erosion:
                    _write_styles(stage / "rasters", loaded.language)
    for warning in warnings:
        warn(warning.code, warning.message)
    nothing = gpd.GeoDataFrame({"name": [], "error": []}, geometry=[])
    return RegionalResult(
        basins.table if basins else nothing,
        basins.outlets if basins else nothing,
        severity,
        {path.stem: out / "rasters" / path.name for path in mosaics},
        tuple(warnings),
    )


def read_region(study: model.Study) -> tuple[Grid, str, Land, list[Point]]:
    """Read and check all that can be without the DEM's heights."""
    if study.terrain is None:
        raise InputError("a study with no [terrain] has no tiles. Run it without --tile-size.")
    sedd = study.erosion and (study.erosion.sedd.yield_t_yr or study.erosion.sedd.outlet)
    asked = [key for key in _NOT_REGIONAL if getattr(study, key)]
    asked += ["terrain.subbasin_area_km2"] * bool(study.terrain.subbasin_area_km2)
    asked += ["a measured yield in erosion.sedd"] * bool(sedd)
    asked += [f"erosion.{k}" for k in ("gavrilovic", "rating") if getattr(study.erosion, k, None)]
    problems = Problems(map(not_tiled, asked))
    if study.erosion and study.erosion.delivery == "sedd" and not study.erosion.sedd.beta_per_m:
        problems.append("each basin would fit a beta of its own. Give erosion.sedd.beta_per_m.")
    if study.erosion and study.erosion.c is None and not study.land:
        problems.append("[erosion] needs c, or a usle_c column in land.table.")
    blank, points, stations, network = None, [], [], None
    with problems.noting():
        blank, unit = read_blank(study.terrain)
        points = read_outlets(study.outlets, blank, study.language, anywhere=True)
        if all(blank.cell_at(point.x, point.y) is None for point in points):
            read_outlets(study.outlets, blank, study.language)  # which says what is wrong with them
    with problems.noting():
        stations = read_stations(study) if study.rain else []
        if blank and study.rain and study.rain.gauges:
            network = GaugeNetwork.of(stations, blank, study.rain.interpolation)
    with problems.noting():
        read_surface(study, FactorReader(None, stations, None), {})
    if problems or blank is None:
        raise InputError(*problems)
    land = Land(study, stations, (network.x, network.y) if network else None)
    check_layers(land, blank)
    return blank, unit, land, points


def _rain(land: Land) -> dict[str, Any] | None:
    """Several gauges have no curve in common: each basin weighs them for itself."""
    if not land.gauges_xy:
        return land.stations[0].analysis.to_dict() | {"gauges": []} if land.stations else None
    gauges = [
        {"name": station.place and station.place.name, "x": x, "y": y, **station.analysis.to_dict()}
        for station, x, y in zip(land.stations, *land.gauges_xy, strict=True)
    ]
    return {"gauges": gauges}


def _erosion(severity: pd.DataFrame) -> dict[str, Any]:
    totals = {name: float(severity[name].sum()) for name in ("area_ha", "soil_loss_t_yr")}
    return totals | {"severity": severity.to_dict("records")}


def _write_table(path: Path, basins: gpd.GeoDataFrame, language: str) -> None:
    # The workers import this package too, and need none of the report.
    from catchkit.report.render.xlsx import write_xlsx
    from catchkit.report.wording import Words
    from catchkit.report.workbook import table_sheet

    write_xlsx(path, [table_sheet(Words(language), "basins", basins, {})])


def _write_styles(folder: Path, language: str) -> None:
    """Style the maps whose classes are fixed, which need none of their values."""
    from catchkit.report.qgis import raster_style
    from catchkit.report.wording import Words

    cell = Grid.from_array([[0.0]], Affine.scale(1, -1), unit=LOSS_UNIT)
    for name, grid in {"soil_loss": cell, "severity": replace(cell, unit=SEVERITY_UNIT)}.items():
        (folder / f"{name}.qml").write_text(raster_style(name, grid, Words(language)), "utf-8")
