"""Coordinate systems as users name them."""

from typing import Any

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError

from catchkit.core.errors import InputError

LOCAL = "local"


def parse_crs(crs: Any) -> CRS | None:
    """Return a CRS, or None for "local": a grid in metres with no place on the globe."""
    if isinstance(crs, str) and crs.strip().lower() == LOCAL:
        return None
    try:
        return CRS.from_user_input(crs)
    except CRSError:
        raise InputError(
            f"crs is '{crs}', which is unknown. Give a code such as EPSG:32632, or '{LOCAL}'."
        ) from None


def crs_name(crs: CRS | None) -> str:
    if crs is None:
        return "a local grid in metres"
    authority = crs.to_authority(min_confidence=90)
    return f"{crs.name} ({':'.join(authority)})" if authority else str(crs.name)


def transformer(source: CRS, target: CRS | None) -> Transformer:
    """Return the conversion of (x, y), which is (longitude, latitude) in degrees."""
    try:
        if target is not None:
            return Transformer.from_crs(source, target, always_xy=True)
    except ProjError:
        pass
    raise InputError(
        f"it is in {crs_name(source)}, which cannot be converted to the DEM's {crs_name(target)}. "
        "Give the DEM its true CRS."
    )
