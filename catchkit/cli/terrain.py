"""The commands that need only a DEM."""

from pathlib import Path
from typing import Annotated, Any

import typer

from catchkit.cli.console import Crs, Json, print_json, working
from catchkit.cli.summary import print_basin
from catchkit.core.errors import InputError

Dem = Annotated[Path, typer.Argument(metavar="DEM", help="The elevation model.")]
Nodata = Annotated[float | None, typer.Option(help="Overrides the file's nodata value.")]
ZUnit = Annotated[str | None, typer.Option(help="The unit of heights: m, ft or us-ft.")]


def terrain(
    dem: Dem,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the rasters.")],
    crs: Crs = None,
    nodata: Nodata = None,
    z_unit: ZUnit = None,
) -> None:
    """Write filled.tif, direction.tif (ESRI codes) and accumulation.tif (cells)."""
    with working():
        from catchkit.study.terrain_rasters import write_terrain_rasters

        written = write_terrain_rasters(dem, out, crs=crs, nodata=nodata, z_unit=z_unit)
    print("Wrote " + ", ".join(map(str, written)))


def basin(
    dem: Dem,
    outlet: Annotated[tuple[float, float], typer.Option(metavar="X Y", help="The outlet.")],
    crs: Crs = None,
    outlet_crs: Annotated[str | None, typer.Option(help="If X Y are not in the DEM's.")] = None,
    snap_m: Annotated[
        float | None, typer.Option(help="How far the outlet may move to a stream; 100 by default.")
    ] = None,
    stream_area_ha: Annotated[
        float | None, typer.Option(help="The area at which a stream starts; 25 by default.")
    ] = None,
    nodata: Nodata = None,
    z_unit: ZUnit = None,
    as_json: Json = False,
) -> None:
    """Print one basin's area, heights, longest path and times of concentration."""
    with working() as warnings:
        from catchkit.study.load import validate_study
        from catchkit.study.run import run_study

        content = {
            "terrain": _given(
                dem=dem, crs=crs, nodata=nodata, z_unit=z_unit, stream_area_ha=stream_area_ha
            ),
            "outlets": [_given(x=outlet[0], y=outlet[1], crs=outlet_crs, snap_m=snap_m)],
        }
        study, problems = validate_study(content, Path())
        if problems or study is None:
            raise InputError(*problems)
        result = run_study(study)
        warnings.extend(result.warnings)
    figures = result.to_dict()["basins"][0]
    if as_json:
        print_json(figures, warnings)
    else:
        print_basin(figures, all_times=True)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
