"""The sections about the land: cover and erosion."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    PlainValidator,
    ValidationInfo,
)

from catchkit.erosion.delivery import DELIVERY_METHODS
from catchkit.erosion.soil_loss import K_TO_SI, R_TO_SI
from catchkit.erosion.topography import MAX_SLOPE_LENGTH_M
from catchkit.runoff.cover import SOIL_GROUPS
from catchkit.study.model.base import (
    Factor,
    File,
    Positive,
    Section,
    beside_study,
    number_or_file,
    one_of,
)


def _group_or_file(value: Any, info: ValidationInfo) -> str | Path:
    return value.lower() if str(value).lower() in SOIL_GROUPS else beside_study(value, info)


def _gauge_or_factor(value: Any, info: ValidationInfo) -> str | float | Path:
    return "gauge" if value == "gauge" else number_or_file(value, info)


class Land(Section):
    """Coefficients by land-cover class. They come before those of [runoff] and [erosion]."""

    cover: File
    """A raster of codes, or a polygon layer."""
    table: File
    """Columns: code, and any of runoff_coefficient, curve_number, cover_type, usle_c, usle_p."""
    field: str = "code"
    """The polygons' field that holds the code."""
    layer: str | None = None
    """The layer, in a file that has several."""
    soil_group: Annotated[str | Path | None, PlainValidator(_group_or_file)] = None
    """For cover_type: "a" to "d", or a raster of 1 to 4."""


class Erosion(Section):
    """The USLE map. Each factor is a number or a raster on any grid."""

    r: Annotated[str | float | Path, PlainValidator(_gauge_or_factor)]
    """Rain erosivity, MJ mm/(ha h yr); or "gauge", to take it from the record under [rain]."""
    k: Factor
    """Soil erodibility, t ha h/(ha MJ mm)."""
    c: Factor | None = None
    """The cover factor where [land] gives none."""
    p: Factor = 1.0
    """The practice factor where [land] gives none."""
    r_unit: Annotated[str, one_of(*R_TO_SI)] = "si"
    """The system that R is given in."""
    k_unit: Annotated[str, one_of(*K_TO_SI)] = "si"
    """The system that K is given in; "kg" is kg h/(MJ mm)."""
    routing: Annotated[str, one_of("mfd", "dinf", "d8")] = "mfd"
    """How the area above a cell is gathered: multiple flow, D-infinity or D8."""
    max_slope_length_m: Positive = MAX_SLOPE_LENGTH_M
    """The cap on slope length."""
    delivery: Annotated[str, one_of(*DELIVERY_METHODS)] = "vanoni"
    """The delivery ratio to adopt for the sediment yield."""
