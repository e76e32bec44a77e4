"""The sections about the ground: terrain, outlets and units."""

from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    Field,
    model_validator,
)

from catchkit.study.model.base import File, NonNegative, Positive, Section, Sinks, one_of

SNAP_M = 100.0
STREAM_AREA_HA = 25.0


class Terrain(Section):
    """The DEM. Every study has this section, but for a network that brings its own levels."""

    dem: File
    """Any raster of one band that GDAL reads, or a folder of its tiles."""
    crs: str | int | None = None
    """For a DEM that has none: a code such as "EPSG:3003", or "local" for plain metres."""
    z_unit: Annotated[str | None, one_of("m", "ft", "us-ft")] = None
    """The unit of the heights. By default the file's, or else that of its coordinates."""
    nodata: float | None = None
    """The value that marks a missing cell, where the file's tag is absent or wrong."""
    stream_area_ha: Positive = STREAM_AREA_HA
    """The area at which a channel starts."""
    subbasin_area_km2: Positive | None = None
    """Also close a sub-basin on each branch wherever two that drain this much meet."""
    conditioning: Annotated[str, one_of("fill", "breach")] = "fill"
    """Fill every depression, or first cut through what dams it."""
    max_breach_length_m: Positive = 500.0
    """The longest cut, from the bottom of the depression."""
    max_breach_depth_m: Positive = 10.0
    """The deepest cut."""
    burn: File | None = None
    """A layer of mapped streams that the flow must follow."""
    burn_depth_m: Annotated[float, Field(ge=0, le=1000)] = 2.0
    """How far they are lowered, for routing only."""
    culverts: File | None = None
    """A layer of lines, each from one toe of an embankment to the other."""
    sinks: Sinks = []
    """Real sinks, such as dolines: [[x, y], ...], or a layer of points or polygons. One that lies
    in a void makes the whole void a sink."""
    directions: File | None = None
    """A ready-made D8 grid on the DEM's cells, used instead of routing."""
    direction_codes: Annotated[str, one_of("esri", "whitebox", "taudem", "grass", "pcraster")] = (
        "esri"
    )
    """The program whose codes it uses."""
    accumulations: list[Annotated[str, one_of("mfd", "dinf")]] = []
    """Also write the contributing area by multiple flow ("mfd") or D-infinity ("dinf")."""
    engine: Annotated[str, one_of("catchkit", "pysheds")] = "catchkit"
    """What fills the DEM and finds the directions."""
    cross_check: bool = False
    """Delineate with the other engine too, and report how far the basins overlap."""

    @model_validator(mode="after")
    def _agrees(self) -> Self:
        uses_pysheds = self.engine == "pysheds" or self.cross_check
        reshaped = self.burn or self.culverts or self.sinks or self.conditioning == "breach"
        if self.directions and (reshaped or uses_pysheds):
            raise ValueError(
                "Ready-made directions go with no burning, breaching, sinks or pysheds."
            )
        if self.sinks and uses_pysheds:
            raise ValueError("pysheds knows no sinks. Remove them, or engine and cross_check.")
        return self

    @property
    def extra_bytes_a_cell(self) -> int:
        """The memory that these settings need beyond plain routing."""
        uses_pysheds = self.engine == "pysheds" or self.cross_check
        reshaped = bool(self.burn or self.culverts or self.sinks or self.conditioning == "breach")
        return 100 * uses_pysheds + 16 * (
            reshaped + len(self.accumulations) + bool(self.directions)
        )


class Outlet(Section):
    """A point that closes a basin, or a file of them. With none, the study takes the largest
    basin of the DEM."""

    name: Annotated[str, Field(min_length=1)] | None = None
    """By default "Outlet", or in Italian "Sezione", and its number."""
    x: float | None = None
    """Easting, or longitude."""
    y: float | None = None
    """Northing, or latitude."""
    file: File | None = None
    """Instead of x and y: a point layer, or a table with the columns x and y."""
    name_field: str | None = None
    """The file's field that names the points. By default name, nome or id."""
    layer: str | None = None
    """The layer, in a file that has several."""
    crs: str | int | None = None
    """The CRS of x and y or of the table, if it is not the DEM's."""
    snap_m: NonNegative = SNAP_M
    """How far a point may move to reach a stream."""
    area_km2: Positive | None = None
    """The area that the basin is known to have. It picks the stream among several."""

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if [self.x, self.y].count(None) != (2 if self.file else 0):
            raise ValueError("Give both x and y, or else a file.")
        return self


class Units(Section):
    """How the hillslope units are divided further."""

    split: list[Annotated[str, one_of("slope", "cover")]] = []
    """Split each unit by class of "slope", of "cover" (from [land]), or both."""
    slope_limits: Annotated[list[Positive], Field(min_length=1), AfterValidator(sorted)] = [
        0.05,
        0.15,
        0.3,
    ]
    """The limits between slope classes, m/m."""
    min_area_ha: NonNegative = 1.0
    """A smaller patch joins a neighbour in the same unit."""
