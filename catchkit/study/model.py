"""The study file. Each description here is also the key's entry in the reference."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationInfo,
    model_validator,
)

from catchkit.core.errors import suggest
from catchkit.erosion.delivery import DELIVERY_METHODS
from catchkit.erosion.soil_loss import K_TO_SI, R_TO_SI
from catchkit.erosion.topography import MAX_SLOPE_LENGTH_M
from catchkit.hydraulics import LININGS
from catchkit.io.rain_headers import RAIN_UNITS
from catchkit.rain.frequency import DISTRIBUTIONS
from catchkit.runoff.comparison import CONCENTRATION_METHODS
from catchkit.runoff.concentration import COVER_FACTORS, PERMEABILITY_FACTORS

FORMAT = 1
RETURN_PERIODS = (10.0, 50.0, 100.0)
SNAP_M = 100.0
STREAM_AREA_HA = 25.0


def _beside_study(value: Any, info: ValidationInfo) -> Path:
    if not isinstance(value, str | Path) or not str(value).strip():
        raise ValueError("It must be a file's name, in quotes.")
    if any(character < " " for character in str(value)):
        raise ValueError("Write a path with forward slashes, or in 'single quotes'.")
    folder = Path((info.context or {}).get("folder", ""))
    path = folder / Path(value).expanduser()
    return path if path.exists() else folder / Path(str(value).replace("\\", "/")).expanduser()


def _number_or_file(value: Any, info: ValidationInfo) -> float | Path:
    if isinstance(value, bool) or not isinstance(value, int | float | str | Path):
        raise ValueError("It must be a number, or a raster's name in quotes.")
    return float(value) if isinstance(value, int | float) else _beside_study(value, info)


def _points_or_file(value: Any, info: ValidationInfo) -> list[tuple[float, float]] | Path:
    if not isinstance(value, list):
        return _beside_study(value, info)
    try:
        return [(float(x), float(y)) for x, y in value]
    except (TypeError, ValueError):
        raise ValueError("Write the points as [[x, y], [x, y]].") from None


def _rising(durations: list[float]) -> list[float]:
    if len(durations) != 2 or durations[0] > durations[1]:
        raise ValueError("Give the shortest and the longest duration, such as [1, 24].")
    return durations


def _one_of(*choices: str) -> BeforeValidator:
    def check(value: Any) -> Any:
        value = value.lower() if isinstance(value, str) else value
        if value is not None and value not in choices:
            raise ValueError(suggest(str(value), choices))
        return value

    return BeforeValidator(check, json_schema_input_type=Literal[choices])


File = Annotated[Path, PlainValidator(_beside_study, json_schema_input_type=str)]
Factor = Annotated[
    float | Path, PlainValidator(_number_or_file, json_schema_input_type=float | str)
]
Sinks = Annotated[list[tuple[float, float]] | Path, PlainValidator(_points_or_file)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Exponent = Annotated[float, Field(gt=0, lt=1)]
ReturnPeriod = Annotated[float, Field(gt=1, le=1e5)]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        strict=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )


class Terrain(Section):
    """The DEM. This is the only section that a study must have."""

    dem: File
    """Any raster of one band that GDAL reads, or a folder of its tiles."""
    crs: str | int | None = None
    """For a DEM that has none: a code such as "EPSG:3003", or "local" for plain metres."""
    z_unit: Annotated[str | None, _one_of("m", "ft", "us-ft")] = None
    """The unit of the heights. By default the file's, or else that of its coordinates."""
    nodata: float | None = None
    """The value that marks a missing cell, where the file's tag is absent or wrong."""
    stream_area_ha: Positive = STREAM_AREA_HA
    """The area at which a channel starts."""
    subbasin_area_km2: Positive | None = None
    """Also close a sub-basin on each branch wherever two that drain this much meet."""
    conditioning: Annotated[str, _one_of("fill", "breach")] = "fill"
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
    direction_codes: Annotated[str, _one_of("esri", "whitebox", "taudem", "grass", "pcraster")] = (
        "esri"
    )
    """The program whose codes it uses."""
    accumulations: list[Annotated[str, _one_of("mfd", "dinf")]] = []
    """Also write the contributing area by multiple flow ("mfd") or D-infinity ("dinf")."""
    engine: Annotated[str, _one_of("catchkit", "pysheds")] = "catchkit"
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
    """By default "Outlet" and its number."""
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

    split: list[Annotated[str, _one_of("slope", "cover")]] = []
    """Split each unit by class of "slope", of "cover" (from [land]), or both."""
    slope_limits: Annotated[list[Positive], Field(min_length=1), AfterValidator(sorted)] = [
        0.05,
        0.15,
        0.3,
    ]
    """The limits between slope classes, m/m."""
    min_area_ha: NonNegative = 1.0
    """A smaller patch joins a neighbour in the same unit."""


class Curve(Section):
    """h = a t^n, with h in mm and t in hours."""

    return_period_yr: ReturnPeriod
    """Its return period."""
    a_mm: Annotated[float, Field(ge=1, le=1000)]
    """The depth of one hour."""
    n: Exponent
    """The exponent."""


class Rain(Section):
    """Design rain, from a gauge file or from curves."""

    file: File | None = None
    """A table of annual maxima."""
    unit: Annotated[str | None, _one_of(*RAIN_UNITS)] = None
    """The unit of the file's values. By default what its headers say, or else mm."""
    curves: list[Curve] = []
    """Curves instead of a file."""
    n: Exponent | None = None
    """A fixed exponent for the curves. A file with one duration needs it."""
    valid_h: Annotated[list[Positive], AfterValidator(_rising)] | None = None
    """The shortest and longest duration that the curves are fitted to, or hold for. By default
    the file's durations from 1 h up; [1, 24] for given curves or a single duration."""
    distribution: Annotated[str, _one_of(*DISTRIBUTIONS)] = "gumbel"
    """The distribution of the annual maxima."""
    fit: Annotated[str, _one_of("moments")] = "moments"
    """How it is fitted."""
    return_periods: Annotated[list[ReturnPeriod], Field(min_length=1)] | None = None
    """In years. By default [10, 50, 100], or those of the given curves."""
    areal_reduction: Annotated[str, _one_of("none")] = "none"
    """The gauge's depth is taken to fall on the whole basin."""


class Land(Section):
    """Coefficients by land-cover class. They come before those of [runoff] and [erosion]."""

    cover: File
    """A raster of codes, or a polygon layer."""
    table: File
    """Columns: code, and any of runoff_coefficient, curve_number, usle_c, usle_p."""
    field: str = "code"
    """The polygons' field that holds the code."""
    layer: str | None = None
    """The layer, in a file that has several."""


class Tr55(Section):
    """What the TR-55 time of concentration needs besides the longest flow path."""

    sheet_roughness: Positive
    """Manning's n for sheet flow; `catchkit calc tr55` lists values."""
    channel_manning_n: Positive
    """Manning's n of the streams."""
    channel_radius_m: Positive
    """Their hydraulic radius when bankfull."""
    sheet_length_m: Positive = 30.0
    """The length of sheet flow at the top of the path."""
    paved: bool = False
    """Whether the shallow flow between the sheet and the stream is on paving."""
    rain_2yr_24h_mm: Positive | None = None
    """The 2-year depth of 24 hours. By default from the gauge file's 24 h maxima."""


class Runoff(Section):
    """Times of concentration and peak flows."""

    coefficient: Annotated[float, Field(gt=0, le=1)] | None = None
    """The runoff coefficient where [land] gives none. Peak flows need one or the other."""
    concentration: Annotated[str, _one_of("auto", *CONCENTRATION_METHODS)] = "auto"
    """The time of concentration to adopt. "auto" is the median of those not out of range."""
    storage_m3_ha: Annotated[float, Field(ge=5, le=1e5)] | None = None
    """Storage for the reservoir method, which is left out without it."""
    alpha: Annotated[float, Field(ge=1, le=2)] = 1.5
    """The reservoir method's rating exponent: 1.5 for open channels, 1 for closed conduits."""
    storage_constant_h: Positive | None = None
    """The linear reservoir's constant. By default 0.7 times the time of concentration."""
    curve_number: Annotated[float, Field(gt=1, le=100)] | None = None
    """For the SCS time of concentration, where [land] gives none."""
    cover: Annotated[str | None, _one_of(*COVER_FACTORS)] = None
    """For the Aronica-Paltrinieri time of concentration."""
    permeability: Annotated[str | None, _one_of(*PERMEABILITY_FACTORS)] = None
    """For the same. Without it the factor is 1."""
    velocity_ms: Positive = 1.0
    """For the Viparelli time of concentration."""
    tr55: Tr55 | None = None
    """For the TR-55 time of concentration."""


class Erosion(Section):
    """The USLE map. Each factor is a number or a raster on any grid."""

    r: Factor
    """Rain erosivity, MJ mm/(ha h yr)."""
    k: Factor
    """Soil erodibility, t ha h/(ha MJ mm)."""
    c: Factor | None = None
    """The cover factor where [land] gives none."""
    p: Factor = 1.0
    """The practice factor where [land] gives none."""
    r_unit: Annotated[str, _one_of(*R_TO_SI)] = "si"
    """The system that R is given in."""
    k_unit: Annotated[str, _one_of(*K_TO_SI)] = "si"
    """The system that K is given in; "kg" is kg h/(MJ mm)."""
    routing: Annotated[str, _one_of("mfd", "dinf", "d8")] = "mfd"
    """How the area above a cell is gathered: multiple flow, D-infinity or D8."""
    max_slope_length_m: Positive = MAX_SLOPE_LENGTH_M
    """The cap on slope length."""
    delivery: Annotated[str, _one_of(*DELIVERY_METHODS)] = "vanoni"
    """The delivery ratio to adopt for the sediment yield."""


class Drainage(Section):
    """A channel for each reach. The lining sets whatever of the rest is left out."""

    return_period: ReturnPeriod
    """In years."""
    method: Annotated[str, _one_of("rational", "reservoir")] = "rational"
    """The method for the design flows."""
    network: Annotated[str, _one_of("streams")] = "streams"
    """The reaches are the links of the DEM's streams."""
    lining: Annotated[str, _one_of(*LININGS)] = "earth"
    """The kind of channel."""
    strickler: Annotated[float, Field(ge=5, le=150)] | None = None
    """Strickler's coefficient, which is 1 over Manning's n."""
    side_slope: Annotated[float, Field(ge=0, le=10)] | None = None
    """Horizontal per 1 vertical."""
    max_velocity_ms: Annotated[float, Field(ge=0.1, le=20)] | None = None
    """The greatest velocity that the lining bears."""
    min_velocity_ms: NonNegative | None = None
    """The velocity below which a reach is flagged for silting."""
    min_slope: Annotated[float, Field(ge=1e-5, le=0.1)] | None = None
    """The bed slope on flatter ground, m/m."""
    min_bottom_width_m: Annotated[float, Field(ge=0, le=1000)] | None = None
    """The narrowest bed."""
    max_depth_m: Annotated[float, Field(ge=0.1, le=50)] | None = None
    """The greatest depth of water; a larger flow widens the channel."""


class Study(Section):
    """Paths are relative to the study file."""

    format: Literal[1] = 1
    """The version of this format."""
    name: str = "Study"
    """The title of the report."""
    notes: str = ""
    """Text for the top of the report."""
    language: Annotated[str, _one_of("en")] = "en"
    """The language of the report."""
    terrain: Terrain
    outlets: list[Outlet] = []
    units: Units = Units()
    rain: Rain | None = None
    land: Land | None = None
    runoff: Runoff = Runoff()
    erosion: Erosion | None = None
    drainage: Drainage | None = None
