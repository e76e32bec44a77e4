"""Every file of a study, read and checked before anything is computed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from catchkit.core.errors import InputError
from catchkit.core.progress import announce
from catchkit.core.quantities import Integers
from catchkit.io.crs import parse_crs, transformer
from catchkit.io.dem import read_dem
from catchkit.io.sources import naming
from catchkit.rain import RainAnalysis
from catchkit.study import model
from catchkit.study.coefficients import Field, read_factor, read_land, with_fallback
from catchkit.study.steps.rain import design_rain
from catchkit.terrain import Grid, interpolate_voids
from catchkit.terrain.outlets import locate

STUDY_BYTES_A_CELL = 140


@dataclass(frozen=True)
class Point:
    """An outlet as the user gave it, in the DEM's CRS."""

    name: str
    x: float
    y: float
    snap_m: float


@dataclass(frozen=True, eq=False)
class Inputs:
    """``fields`` holds those of runoff_coefficient, curve_number, r, k, c and p that are known."""

    dem: Grid
    voids: Integers
    points: list[Point]
    rain: RainAnalysis | None
    fields: dict[str, Field]


class _Problems(list[str]):
    @contextmanager
    def noting(self) -> Iterator[None]:
        """Keep the problems of a block and go on."""
        try:
            yield
        except InputError as error:
            self.extend(error.problems)


def read_inputs(study: model.Study) -> Inputs:
    """Read all that a study names, or raise with every problem found."""
    announce("Reading the inputs")
    problems = _Problems()
    dem, rain, land = None, None, None
    with problems.noting():
        terrain = study.terrain
        dem, voids = interpolate_voids(
            read_dem(
                terrain.dem,
                crs=terrain.crs,
                z_unit=terrain.z_unit,
                nodata=terrain.nodata,
                bytes_a_cell=STUDY_BYTES_A_CELL,
            )
        )
    points = []
    for number, outlet in enumerate(study.outlets if dem else (), 1):
        with problems.noting():
            assert dem is not None
            points.append(_point(outlet, outlet.name or f"Outlet {number}", dem))
    with problems.noting():
        rain = design_rain(study) if study.rain else None
    with problems.noting():
        land = read_land(study.land, dem) if study.land else {}

    own: dict[str, Field | None] = {
        "runoff_coefficient": study.runoff.coefficient,
        "curve_number": study.runoff.curve_number,
    }
    for name in "rkcp":
        with problems.noting():
            own[name] = read_factor(name, study.erosion, dem) if study.erosion else None
    merged = {name: with_fallback((land or {}).get(name), field) for name, field in own.items()}
    fields = {name: field for name, field in merged.items() if field is not None}
    if land is not None and dem is not None and not problems:
        problems.extend(_lacking(study, fields, rain))
    if problems or dem is None:
        raise InputError(*problems)
    return Inputs(dem, voids, points, rain, fields)


def _point(outlet: model.Outlet, name: str, dem: Grid) -> Point:
    x, y = outlet.x, outlet.y
    with naming(f"outlet '{name}'"):
        if outlet.crs is not None and (crs := parse_crs(outlet.crs)) is not None:
            convert = transformer(crs, dem.crs).transform
            x, y = convert(outlet.x, outlet.y)
            if dem.cell_at(x, y) is None and dem.cell_at(*convert(outlet.y, outlet.x)) is not None:
                raise InputError(
                    f"({outlet.x:.10g}, {outlet.y:.10g}) is outside the DEM, and x and y seem to "
                    "be swapped: x is the easting or longitude."
                )
        locate(dem, x, y, outlet.snap_m)
    return Point(name, x, y, outlet.snap_m)


def _lacking(
    study: model.Study, fields: dict[str, Field], rain: RainAnalysis | None
) -> Iterator[str]:
    """Yield the coefficients that decide a result and that nothing supplies."""
    if study.drainage and "runoff_coefficient" not in fields:
        yield "[drainage] needs runoff.coefficient, or a runoff_coefficient column in land.table."
    if study.runoff.concentration == "scs" and "curve_number" not in fields:
        yield "The SCS time needs runoff.curve_number, or a curve_number column in land.table."
    tr55 = study.runoff.tr55
    if tr55 and not (tr55.rain_2yr_24h_mm or (rain and rain.gauge_depth_mm(24, 2))):
        yield "[runoff.tr55] needs rain_2yr_24h_mm, or a gauge file with maxima of 24 h."
    if study.erosion and "c" not in fields:
        yield "[erosion] needs c, or a usle_c column in land.table."
