"""Named points from a layer or a table."""

import math
from pathlib import Path

from catchkit.core.errors import InputError, suggest
from catchkit.io.numbers import NumberStyle
from catchkit.io.sources import naming, reading, record_source
from catchkit.io.table import read_table
from catchkit.io.vector import is_vector, read_layer
from catchkit.terrain import Grid

_AXES = {
    "x": ("x", "easting", "east", "est", "lon", "long", "longitude", "longitudine"),
    "y": ("y", "northing", "north", "nord", "lat", "latitude", "latitudine"),
}
_NAMES = ("name", "nome", "id")

NamedPoint = tuple[str, float, float]


def read_points(path: Path, dem: Grid, field: str | None, layer: str | None) -> list[NamedPoint]:
    """Return a layer's points in the DEM's CRS, or a table's as they are written.

    A point with no name is named by the file and its number.
    """
    with reading(path) as file:
        points = (
            _from_layer(file, dem, field, layer) if is_vector(file) else _from_table(file, field)
        )
        if not points:
            raise InputError("it holds no point. Check that this is the right file.")
    record_source(file, f"{len(points)} points")
    return [(name or f"{file.stem} {i}", x, y) for i, (name, x, y) in enumerate(points, 1)]


def _from_layer(file: Path, dem: Grid, field: str | None, layer: str | None) -> list[NamedPoint]:
    frame = read_layer(file, dem, layer, ("Point",)).explode()
    column = _name_column(list(frame.columns), field)
    names = frame.iloc[:, column] if column is not None else [None] * len(frame)
    return list(zip(map(_text, names), frame.geometry.x, frame.geometry.y, strict=True))


def _text(name: object) -> str:
    if isinstance(name, float):
        return "" if math.isnan(name) else f"{name:.15g}"
    return "" if name is None else str(name).strip()


def _from_table(file: Path, field: str | None) -> list[NamedPoint]:
    table = read_table(file, lambda cells: 2 * (len(_axes(cells)) == 2), "columns named x and y")
    axes, column = _axes(table.header.cells), _name_column(table.header.cells, field)
    rows = [row for row in table.rows if len(list(filter(None, row.cells))) > 1]
    style = NumberStyle.of(row.cells[axis] for row in rows for axis in axes)
    points = []
    for row in rows:
        table.require_complete(row)
        with naming(f"line {row.line}"):
            x, y = (style.parse(row.cells[axis]) for axis in axes)
            if math.isnan(x + y):
                raise InputError("a coordinate is missing. Add it, or remove the row.")
        points.append(("" if column is None else row.cells[column], x, y))
    return points


def _axes(headers: list[str]) -> list[int]:
    words = [header.lower().split(" ")[0] for header in headers]
    found = ([words.index(name) for name in names if name in words] for names in _AXES.values())
    return [columns[0] for columns in found if columns]


def _name_column(headers: list[str], field: str | None) -> int | None:
    lower = [header.lower() for header in headers]
    if field is not None and field.lower() not in lower:
        raise InputError(f"it has no field '{field}'. {suggest(field, headers)}")
    wanted = (field.lower(),) if field else _NAMES
    return next((lower.index(name) for name in wanted if name in lower), None)
