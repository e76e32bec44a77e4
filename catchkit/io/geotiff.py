"""Whether a GeoTIFF reached the disk: when the disk fills as GDAL closes it, nothing is raised."""

import warnings
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any


def is_cut_short(path: Path) -> bool:
    """Tell from its index alone whether a TIFF lacks a block."""
    import rasterio

    index_of = partial(rasterio.open, path, GEOREF_SOURCES="NONE")  # the CRS is slow to read
    try:
        with warnings.catch_warnings(action="ignore"), index_of() as dataset:
            blocks = _blocks(dataset)
            for level in range(len(dataset.overviews(1))):
                with index_of(overview_level=level) as overview:
                    blocks += _blocks(overview)
    except OSError:
        return True
    # What follows a failed write lands on the place of the blocks that were lost.
    in_order = pairwise([*sorted(blocks), (path.stat().st_size, 0)])
    return not all(0 < size <= following - start for (start, size), (following, _) in in_order)


def is_gdal_error(error: BaseException) -> bool:
    """rasterio lets some of GDAL's errors through in classes that are private, and no OSError."""
    unknown = isinstance(error, SystemError) and "GDAL" in str(error)
    return unknown or type(error).__module__ == "rasterio._err"


def _blocks(dataset: Any) -> list[tuple[int, int]]:
    def number(name: str, row: int, col: int) -> int:
        return int(dataset.get_tag_item(f"BLOCK_{name}_{col}_{row}", "TIFF", bidx=1) or 0)

    return [(number("OFFSET", *at), number("SIZE", *at)) for at, _ in dataset.block_windows(1)]
