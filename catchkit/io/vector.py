"""Vector layers."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely
from numpy.typing import NDArray
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import CRS
from rasterio.features import rasterize

from catchkit.core.errors import InputError, suggest
from catchkit.core.quantities import Integers
from catchkit.core.warnings import warn
from catchkit.io.crs import transformer
from catchkit.io.sources import AnyPath, reading, record_source
from catchkit.terrain import Grid

VECTOR_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".fgb", ".kml", ".gml", ".zip")
_BOWING_M = 5000  # how far an edge of hundreds of km may stray from itself in another CRS


def read_layer(
    file: Path, dem: Grid, layer: str | None, kinds: tuple[str, ...]
) -> gpd.GeoDataFrame:
    """Read the features that have a geometry, in the DEM's CRS. All must be of the given kinds."""
    return to_crs_of(read_features(file, layer, kinds, dem if dem.whole else None), file, dem)


def read_features(
    file: Path, layer: str | None, kinds: tuple[str, ...], near: Grid | None = None
) -> gpd.GeoDataFrame:
    try:
        layers = [name for name, kind in pyogrio.list_layers(file) if kind]
        if not layers:
            raise InputError("it holds no geometry. Check that this is the right file.")
        if layer is None and len(layers) > 1:
            raise InputError(
                f"it has the layers {', '.join(layers)}. Save one on its own, or name it "
                "with the key 'layer', where its section has one."
            )
        if layer is not None and layer not in layers:
            raise InputError(f"it has no layer '{layer}'. {suggest(layer, layers)}")
        layer = layer or layers[0]
        frame = _read_near(file, layer, near) if near else gpd.read_file(file, layer=layer)
    except (DataSourceError, DataLayerError) as error:
        raise InputError(f"it cannot be read as a vector layer ({error}).") from None
    frame = frame[~(frame.geometry.is_empty | frame.geometry.isna())]
    if (odd := frame.geom_type[~frame.geom_type.str.endswith(kinds)]).size:
        raise InputError(f"it holds a {odd.iloc[0]}; it must hold only {' or '.join(kinds)}s.")
    return frame


def _read_near(file: Path, layer: str, dem: Grid) -> gpd.GeoDataFrame:
    """Read the features about a window, in the file's order and not in that of its index."""
    crs = pyogrio.read_info(file, layer=layer)["crs"]
    box = shapely.box(*dem.bounds).buffer(dem.transform.a)
    if crs and (system := CRS.from_user_input(crs)) != dem.crs:
        box = box.buffer(_BOWING_M / dem.cell_height_m[0] * -dem.transform.e)
        west, south, east, north = box.bounds
        to_dem = transformer(system, dem.crs)
        bounds = to_dem.transform_bounds(west, south, east, north, direction="INVERSE")
        if not (np.isfinite(bounds).all() and bounds[0] < bounds[2]):
            return gpd.read_file(file, layer=layer)
        box = shapely.box(*bounds)
    return gpd.read_file(file, layer=layer, bbox=box.bounds, fid_as_index=True).sort_index()


def to_crs_of(frame: gpd.GeoDataFrame, file: Path, dem: Grid) -> gpd.GeoDataFrame:
    if frame.crs is None:
        if dem.crs is not None:
            warn("crs-assumed", f"{file.name} has no CRS; it is taken to be in the DEM's.")
        return frame
    transformer(frame.crs, dem.crs)
    frame = frame.to_crs(dem.crs)
    if len(frame) and not np.isfinite(frame.total_bounds).all():
        raise InputError("its coordinates do not fit the CRS that it declares. Set the right one.")
    return frame


def is_vector(path: Path) -> bool:
    return path.suffix.lower() in VECTOR_SUFFIXES


def read_polygons(
    path: AnyPath, dem: Grid, field: str | None = None, layer: str | None = None
) -> tuple[gpd.GeoDataFrame, Integers]:
    """Return the polygons, with the field as their column "value", and the one at each cell's
    centre or -1. Where they overlap, the last wins.
    """
    with reading(path) as file:
        frame = read_layer(file, dem, layer, ("Polygon",)).reset_index(drop=True)
        fields = {name.lower(): name for name in frame.columns if name != frame.geometry.name}
        if field is not None and field.lower() not in fields:
            raise InputError(f"it has no field '{field}'; set 'field'. {suggest(field, fields)}")
        polygon_of = np.full(dem.shape, -1, dtype=np.int32)
        if len(frame):
            rasterize(
                zip(frame.geometry, frame.index, strict=True),
                out=polygon_of,
                transform=dem.transform,
            )
        polygon_of[~dem.valid] = -1
        if polygon_of.max() < 0 and not dem.is_window:
            raise InputError("no polygon lies on the DEM. Check its CRS and its extent.")
    how = f"{len(frame)} polygons{f', field {field}' if field else ''}, by the centre of each cell"
    record_source(file, "window by window" if dem.is_window else how)
    values = frame.index + 1 if field is None else frame[fields[field.lower()]]
    return gpd.GeoDataFrame({"value": values}, geometry=frame.geometry), polygon_of


def read_polygon_numbers(path: AnyPath, dem: Grid, field: str, layer: str | None = None) -> Grid:
    """Give each cell the number in the field of its polygon."""
    polygons, polygon_of = read_polygons(path, dem, field, layer)
    written = polygons["value"]
    numbers = pd.to_numeric(written, errors="coerce")
    if (wrong := written[numbers.isna() & written.notna()]).size:
        raise InputError(f"{path}: field {field} holds '{wrong.iloc[0]}'; it must hold numbers.")
    values = np.append(numbers.to_numpy(float, na_value=np.nan), np.nan)[polygon_of]
    if np.isnan(values).all() and not dem.is_window:
        raise InputError(f"{path}: field {field} has no value on the DEM. Choose another.")
    return dem.with_values(values)


def read_lines(path: AnyPath, dem: Grid) -> NDArray[Any]:
    """Return the lines of a layer that cross the DEM."""
    with reading(path) as file:
        lines = np.asarray(read_layer(file, dem, None, ("LineString",)).geometry.force_2d())
        crossing = lines[shapely.intersects(lines, shapely.box(*dem.bounds))]
        if not crossing.size:
            raise InputError("no line lies on the DEM. Check its CRS and its extent.")
    record_source(file, f"{len(lines)} lines, of which {len(crossing)} lie on the DEM")
    return np.asarray(crossing)


def read_covered_cells(path: AnyPath, dem: Grid, kinds: tuple[str, ...]) -> Integers:
    """Return the valid cells that a layer's features touch."""
    with reading(path) as file:
        shapes = read_layer(file, dem, None, kinds).geometry
        covered = np.zeros(dem.shape, dtype=np.uint8)
        if len(shapes):
            rasterize(shapes, out=covered, transform=dem.transform, all_touched=True)
        cells = np.flatnonzero(covered & dem.valid)
        if not (cells.size or dem.is_window):
            raise InputError("nothing in it lies on the DEM. Check its CRS and its extent.")
    how = f"{len(shapes)} features on {cells.size:,} cells"
    record_source(file, "window by window" if dem.is_window else how)
    return cells


def write_layers(path: Path, layers: Mapping[str, gpd.GeoDataFrame]) -> None:
    """Write a GeoPackage in the version that older QGIS releases open without complaint."""
    with warnings.catch_warnings(), _without_syncing():
        warnings.filterwarnings("ignore", "'crs' was not provided")  # a local grid has none
        for name, frame in layers.items():
            try:
                frame.to_file(path, layer=name, driver="GPKG", dataset_options={"VERSION": "1.2"})
            except (DataSourceError, DataLayerError) as error:
                raise OSError(str(error)) from error


@contextmanager
def _without_syncing() -> Iterator[None]:
    """SQLite would wait for the disk after every table, which takes half of the time."""
    option = "OGR_SQLITE_SYNCHRONOUS"
    before = pyogrio.get_gdal_config_option(option)
    pyogrio.set_gdal_config_options({option: False})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options({option: before})
