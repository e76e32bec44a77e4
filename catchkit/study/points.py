"""The outlets of a study as points on the DEM."""

from collections import Counter
from dataclasses import dataclass

from pyproj import Transformer

from catchkit.core.errors import InputError, Problems
from catchkit.io.crs import crs_name, parse_crs, transformer
from catchkit.io.points import read_points
from catchkit.io.sources import naming
from catchkit.io.vector import is_vector
from catchkit.study import model
from catchkit.terrain import Grid
from catchkit.terrain.outlets import locate


@dataclass(frozen=True)
class Point:
    """An outlet as the user gave it, in the DEM's CRS."""

    name: str
    x: float
    y: float
    snap_m: float = 0.0
    area_km2: float | None = None


def outlet_name(number: int, language: str) -> str:
    """Return the name of an outlet that the study does not name."""
    return f"{'Sezione' if language == 'it' else 'Outlet'} {number}"


def read_outlets(
    outlets: list[model.Outlet], dem: Grid, language: str, *, anywhere: bool = False
) -> list[Point]:
    """Return every point that the study gives or names a file of, or raise with all problems.

    With ``anywhere``, a point may be off the DEM.
    """
    points, problems = [], Problems()
    for number, outlet in enumerate(outlets, 1):
        with problems.noting():
            if outlet.file:
                given = read_points(outlet.file, dem, outlet.name_field, outlet.layer)
            else:
                assert outlet.x is not None
                assert outlet.y is not None
                given = [(outlet.name or outlet_name(number, language), outlet.x, outlet.y)]
            in_place = outlet.file and is_vector(outlet.file)
            with naming(f"outlets[{number}]"):
                crs = None if outlet.crs is None or in_place else parse_crs(outlet.crs)
                convert = transformer(crs, dem.crs) if crs else None
            for name, x, y in given:
                with problems.noting(), naming(f"outlet '{name}'"):
                    if convert:
                        x, y = (
                            convert.transform(x, y) if anywhere else _converted(x, y, convert, dem)
                        )
                    if not anywhere:
                        locate(dem, x, y, outlet.snap_m)
                    points.append(Point(name, x, y, outlet.snap_m, outlet.area_km2))
    for name, count in Counter(point.name for point in points).items():
        if count > 1:
            problems.append(f"{count} outlets are named '{name}'. Give each its own name.")
    problems.raise_any()
    return points


def _converted(x: float, y: float, convert: Transformer, dem: Grid) -> tuple[float, float]:
    east, north = convert.transform(x, y)
    if dem.cell_at(east, north) is None:
        swapped = dem.cell_at(*convert.transform(y, x)) is not None
        raise InputError(
            f"the point ({x:.10g}, {y:.10g}) in {crs_name(convert.source_crs)} is outside the DEM, "
            f"which spans {dem.extent_text}. "
            + ("x and y seem to be swapped." if swapped else "Check the point and its CRS.")
        )
    return east, north
