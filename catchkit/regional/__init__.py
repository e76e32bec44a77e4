"""DEMs larger than memory and thousands of basins, on Dask."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from catchkit.regional.cluster import Cluster
from catchkit.regional.terrain_job import write_tiled_terrain

if TYPE_CHECKING:
    from catchkit.regional.study_job import RegionalResult, run_regional

__all__ = ["Cluster", "RegionalResult", "run_regional", "write_tiled_terrain"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that workers on terrain alone need no pandas.
    if name in __all__:
        return getattr(import_module("catchkit.regional.study_job"), name)
    raise AttributeError(f"module 'catchkit.regional' has no attribute {name!r}")
