"""Forgiving readers and atomic writers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from catchkit.io.alignment import read_aligned
    from catchkit.io.dem import read_dem
    from catchkit.io.directions import read_directions
    from catchkit.io.epanet import EpanetModel, NetworkState
    from catchkit.io.gauge import read_gauge
    from catchkit.io.raster import write_raster

__all__ = [
    "EpanetModel",
    "NetworkState",
    "read_aligned",
    "read_dem",
    "read_directions",
    "read_gauge",
    "write_raster",
]

_MODULES = {
    "EpanetModel": "epanet",
    "NetworkState": "epanet",
    "read_aligned": "alignment",
    "read_dem": "dem",
    "read_directions": "directions",
    "read_gauge": "gauge",
    "write_raster": "raster",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that reading a table needs no GDAL or numba.
    if name in _MODULES:
        return getattr(import_module(f"catchkit.io.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'catchkit.io' has no attribute {name!r}")
