"""The [rain] section."""

from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    Field,
    model_validator,
)

from catchkit.io.gauge.headers import RAIN_UNITS
from catchkit.io.gauge.hints import DATE_ORDERS, KINDS
from catchkit.rain.analysis import CURVE_METHODS
from catchkit.rain.areal import AREAL_REDUCTIONS
from catchkit.rain.distributions import DISTRIBUTIONS, FITS
from catchkit.rain.energy import ENERGIES
from catchkit.rain.erosivity import STEP_CORRECTIONS, USUAL_RULES
from catchkit.rain.series import MIN_COMPLETENESS
from catchkit.study.model.base import (
    Exponent,
    File,
    NonNegative,
    Positive,
    ReturnPeriod,
    Section,
    one_of,
    rising,
)

RETURN_PERIODS = (10.0, 50.0, 100.0)


class Curve(Section):
    """h = a t^n, with h in mm and t in hours."""

    return_period_yr: ReturnPeriod
    """Its return period."""
    a_mm: Annotated[float, Field(ge=1, le=1000)]
    """The depth of one hour."""
    n: Exponent
    """The exponent."""
    n_short: Exponent | None = None
    """The exponent below one hour, if it differs."""


class Parameters(Section):
    """A published scale-invariant curve, h = a1 w(T) t^n, where w is a GEV quantile of mean 1."""

    a1_mm: Annotated[float, Field(ge=1, le=1000)]
    """The mean maximum of one hour."""
    n: Exponent
    """The exponent."""
    epsilon: Positive
    """The location of w."""
    alpha: Positive
    """Its scale."""
    k: Annotated[float, Field(gt=-1, lt=1)] = 0.0
    """Its shape. Below 0 is the heavy tail, and 0 is Gumbel's distribution."""


class Erosivity(Section):
    """How storms and their EI30 are taken from a record with steps of up to an hour."""

    energy: Annotated[str, one_of(*ENERGIES)] = USUAL_RULES.energy
    """The formula for the energy of rain."""
    gap_h: Annotated[float, Field(ge=0.5, le=240)] = USUAL_RULES.gap_h
    """Wet steps this far apart belong to different storms."""
    gap_depth_mm: NonNegative = USUAL_RULES.gap_depth_mm
    """A storm also ends when less than this falls in gap_h. Handbook 703 has 1.27."""
    min_depth_mm: NonNegative = USUAL_RULES.min_depth_mm
    """A storm of this depth is erosive."""
    min_15min_mm: NonNegative = USUAL_RULES.min_15min_mm
    """So is one with this depth in 15 minutes."""
    step_correction: Annotated[str, one_of("none", *STEP_CORRECTIONS)] = "none"
    """Scale R to 30-minute data (panagos) or to breakpoint data (yin)."""


class Reading(Section):
    """The keys that override how a gauge file is read."""

    kind: Annotated[str | None, one_of(*KINDS)] = None
    """What the file holds."""
    column: str | int | None = None
    """The rain column, by name or number. In a wide table, a word that its headers share."""
    station: str | None = None
    """Keep only the rows that hold this, in a file of several stations."""
    unit: Annotated[str | None, one_of(*RAIN_UNITS)] = None
    """The unit of the values."""
    tip_mm: Positive | None = None
    """The depth of one tip, where the values count tips."""
    duration_h: Positive | None = None
    """The duration of annual maxima whose header names none."""
    date_order: Annotated[str | None, one_of(*DATE_ORDERS)] = None
    """The order of day, month and year."""
    timezone: str | None = None
    """The logger's clock: a zone such as "Europe/Rome", or a fixed offset such as "+01:00"."""
    step_min: Annotated[int, Field(ge=1, le=1440)] | None = None
    """The logging step."""
    missing: list[float] = []
    """Further values that mean missing."""
    encoding: str | None = None
    """Such as "cp1252"."""
    separator: Annotated[str | None, one_of(",", ";", "\t", "|", " ")] = None
    """What separates the columns."""
    decimal: Annotated[str | None, one_of(".", ",")] = None
    """The decimal mark."""
    sheet: str | None = None
    """The sheet of a workbook."""
    header_line: Annotated[int, Field(ge=1)] | None = None
    """The line of the header."""


class GaugeFile(Reading):
    file: File | None = None
    """Annual maxima, a time series, a table of design depths, or a table of a and n."""
    years: Annotated[list[int], AfterValidator(rising)] | None = None
    """The first and the last year to use."""
    min_completeness: Annotated[float, Field(gt=0, le=1)] = MIN_COMPLETENESS
    """A year of a series with less than this share observed is left out."""
    max_dry_days: Positive | None = None
    """A longer dry spell is taken as an outage. By default three times the usual longest."""
    durations_h: Annotated[list[Positive], Field(min_length=1)] | None = None
    """The durations of a series' maxima. By default 5 min to 24 h, or 1 to 5 days if daily."""


class Gauge(GaugeFile):
    """One of several gauges. It takes the file and reading keys that it lacks from [rain]."""

    name: Annotated[str, Field(min_length=1)]
    """Its name."""
    x: float
    """Easting, or longitude."""
    y: float
    """Northing, or latitude."""
    crs: str | int | None = None
    """The CRS of x and y, if it is not the DEM's."""


class Rain(GaugeFile):
    """Design rain from one of: a file, several gauges, curves, or published parameters."""

    curves: list[Curve] = []
    parameters: Parameters | None = None
    gauges: list[Gauge] = []
    interpolation: Annotated[str, one_of("thiessen", "isohyets")] = "thiessen"
    """How several gauges are weighted: the nearest, or by the inverse square of the distance."""
    distribution: Annotated[str, one_of(*DISTRIBUTIONS)] = "gumbel"
    """The distribution of the annual maxima."""
    fit: Annotated[str, one_of(*FITS)] = "moments"
    """How it is fitted."""
    curve_method: Annotated[str, one_of(*CURVE_METHODS)] = "quantiles"
    """What the curves go through."""
    n: Exponent | None = None
    """A fixed exponent for the curves. A file with one duration needs it."""
    n_short: Exponent | None = None
    """A fixed exponent below one hour. By default fitted, if the gauge has such durations."""
    valid_h: Annotated[list[Positive], AfterValidator(rising)] | None = None
    """Fit one power law to these durations only, or say which ones given curves hold for."""
    return_periods: Annotated[list[ReturnPeriod], Field(min_length=1)] | None = None
    """In years. By default [10, 50, 100], or those of the given curves or depths."""
    climate_factor: Annotated[float, Field(ge=0.5, le=3)] = 1.0
    """Multiplies every design depth."""
    areal_reduction: Annotated[str, one_of("none", *AREAL_REDUCTIONS)] = "none"
    """How the depth at a point is reduced for the area of a catchment."""
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9
    """The level of the bootstrap bands."""
    seed: Annotated[int, Field(ge=0)] = 0
    """The seed of the bootstrap."""
    erosivity: Erosivity = Erosivity()

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if sum(map(bool, (self.file or self.gauges, self.curves, self.parameters))) != 1:
            raise ValueError("Give either file or curves or parameters or gauges.")
        if not self.file and not all(gauge.file for gauge in self.gauges):
            raise ValueError("Give each gauge a file, or give one under [rain] for all.")
        if len({gauge.name for gauge in self.gauges}) < len(self.gauges):
            raise ValueError("Give each gauge its own name.")
        if len({curve.return_period_yr for curve in self.curves}) < len(self.curves):
            raise ValueError("There are two curves for one return period. Keep one.")
        if self.n is not None and (self.curves or self.parameters):
            raise ValueError("n has no effect on given curves. Remove it.")
        return self
