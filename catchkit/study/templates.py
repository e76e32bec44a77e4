"""Studies to start from: the sample, and a commented file for the user's own data."""

import json
import os
from pathlib import Path

from catchkit.core.errors import InputError
from catchkit.core.warnings import warn
from catchkit.io.output import create_files
from catchkit.rain import AnnualMaxima

_PACKAGE = Path(__file__).parent.parent

_NEW_STUDY = """\
# Paths are relative to this file. Only [terrain] is required; remove the # to use a line.
# `catchkit check` lists what is wrong or missing, and `catchkit run` runs the study.
format = 1
name = {name}

[terrain]
dem = {dem}
{crs}
# z_unit = "m"                # or "ft", "us-ft"
stream_area_ha = 25           # the area at which a channel starts

# One block for each outlet. With none, the study takes the largest basin of the DEM,
# which spans x {west:.10g} to {east:.10g} and y {south:.10g} to {north:.10g}.
# [[outlets]]
# name = "Bridge"
# x = {x:.10g}
# y = {y:.10g}
# snap_m = 100                # add crs = "EPSG:4326" for longitude and latitude

{rain}[rain]
{rain}file = {gauge}
{n}
{rain}distribution = "gumbel"       # or "gev", "lognormal"
{rain}return_periods = [10, 50, 100]
# curves = [{{ return_period_yr = 100, a_mm = 63.5, n = 0.267 }}]   # instead of a file

# The values below are examples. They decide the results: put in those of your site.

# [land]
# cover = "landcover.tif"     # a raster of codes, or polygons with a field named code
# table = "classes.csv"       # code, runoff_coefficient, curve_number, usle_c, usle_p

[runoff]
# coefficient = 0.4           # needed for peak flows, where [land] gives none
# storage_m3_ha = 200         # needed for the reservoir method
concentration = "auto"        # or a formula's name, such as "giandotti"

# [hydrographs]               # by SCS, Nash, linear reservoir and time-area
# storm = "uniform"           # or "chicago", "alternating"

# [erosion]                   # each factor is a number in SI units, or a raster
# r = 880                     # MJ mm/(ha h yr)
# k = 0.035                   # t ha h/(ha MJ mm)
# c = 0.2
# p = 1

# [drainage]
# return_period = 50
# method = "rational"         # or "reservoir"
# network = "streams"         # or your own lines or table, such as "drains.gpkg"
# kind = "channel"            # or "pipe"
# lining = "auto"             # or "earth", "stone", "concrete"
"""


def write_sample(folder: Path) -> Path:
    """Copy the sample study and its data into a folder, and return the study file."""
    # A wheel carries the sample inside the package; a checkout has it beside the package.
    root = _PACKAGE / "_sample" if (_PACKAGE / "_sample").is_dir() else _PACKAGE.parent
    study = (root / "workflows" / "sample.toml").read_bytes().replace(b'"../data/', b'"data/')
    data = (path for path in (root / "data").iterdir() if path.suffix in (".tif", ".csv", ".md"))
    files = {folder / "data" / path.name: path.read_bytes() for path in data}
    create_files({folder / "study.toml": study, **files})
    return folder / "study.toml"


def write_new_study(study: Path, dem: Path, gauge: Path | None, crs: str | None) -> None:
    """Write a commented study for a DEM and a gauge file, once they have been looked at."""
    from catchkit.io.gauge import read_gauge

    west, south, east, north = _bounds(dem, crs)
    needs_n = False
    try:
        maxima = gauge and read_gauge(gauge)
        needs_n = isinstance(maxima, AnnualMaxima) and maxima.duration_h.size == 1
    except InputError as error:
        if not (gauge and gauge.is_file()):
            raise
        warn("rain-needs-keys", f"Answer this under [rain] before the study is run: {error}")
    text = _NEW_STUDY.format(
        name=_quoted(dem.stem),
        dem=_quoted(_relative(dem, study)),
        crs=f"crs = {_quoted(crs)}" if crs else '# crs = "EPSG:3003"           # if it has none',
        rain="" if gauge else "# ",
        gauge=_quoted(_relative(gauge, study) if gauge else "maxima.csv"),
        n="# n = 0.3                     # the exponent of h = a t^n: "
        + ("REQUIRED, as the file has one duration" if needs_n else "for a file of one duration"),
        west=west,
        south=south,
        east=east,
        north=north,
        x=(west + east) / 2,
        y=(south + north) / 2,
    )
    create_files({study: text.encode()})


def _bounds(dem: Path, crs: str | None) -> tuple[float, float, float, float]:
    from catchkit.io.dem import ROUTING_BYTES_A_CELL, fits_in_memory, read_blank_dem, read_dem

    if fits_in_memory(dem, ROUTING_BYTES_A_CELL):
        return read_dem(dem, crs=crs).bounds  # which checks the heights too
    return read_blank_dem(dem, crs)[0].bounds


def _relative(path: Path, study: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), study.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
