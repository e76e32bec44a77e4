"""The sections about floods: runoff, hydrographs, routing and ponds."""

from collections.abc import Container
from typing import Annotated, Self

from pydantic import (
    Field,
    model_validator,
)

from catchkit.rain.storms import SHAPES
from catchkit.runoff.comparison import CONCENTRATION_METHODS
from catchkit.runoff.concentration import COVER_FACTORS, PERMEABILITY_FACTORS
from catchkit.study.model.base import (
    NonNegative,
    Positive,
    Section,
    one_of,
)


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
    concentration: Annotated[str, one_of("auto", *CONCENTRATION_METHODS)] = "auto"
    """The time of concentration to adopt. "auto" is the median of those not out of range."""
    storage_m3_ha: Annotated[float, Field(ge=5, le=1e5)] | None = None
    """Storage for the reservoir method, which is left out without it."""
    alpha: Annotated[float, Field(ge=1, le=2)] = 1.5
    """The reservoir method's rating exponent: 1.5 for open channels, 1 for closed conduits."""
    storage_constant_h: Positive | None = None
    """The linear reservoir's constant. By default 0.7 times the time of concentration."""
    curve_number: Annotated[float, Field(gt=1, le=100)] | None = None
    """For the SCS time of concentration and loss, where [land] gives none."""
    cover: Annotated[str | None, one_of(*COVER_FACTORS)] = None
    """For the Aronica-Paltrinieri time of concentration."""
    permeability: Annotated[str | None, one_of(*PERMEABILITY_FACTORS)] = None
    """For the same. Without it the factor is 1."""
    velocity_ms: Positive = 1.0
    """The speed of water in streams, for the Viparelli time and the travel times."""
    tr55: Tr55 | None = None
    """For the TR-55 time of concentration."""
    outflow_limit_ls_ha: Positive | None = None
    """A discharge limit. Each basin gets the detention volume that keeps to it."""


class Horton(Section):
    """Horton's infiltration, for loss = "horton"."""

    initial_mm_h: NonNegative
    """The capacity of dry ground."""
    final_mm_h: NonNegative
    """That of soaked ground."""
    decay_per_h: Positive
    """How fast it falls."""


class Hydrographs(Section):
    """Design hydrographs of each basin by four methods, side by side."""

    method: Annotated[str, one_of("scs", "nash", "linear_reservoir", "time_area")] = "scs"
    """The one that gives the sub-basins' hydrographs for routing."""
    loss: Annotated[str, one_of("auto", "scs", "coefficient", "horton")] = "auto"
    """By default Horton's if it is given, then the curve number, then the runoff coefficient."""
    moisture: Annotated[str, one_of("dry", "normal", "wet")] = "normal"
    """The soil's condition before the storm, for the curve number."""
    horton: Horton | None = None
    storm: Annotated[str, one_of(*SHAPES)] = "uniform"
    """The shape of the design storm."""
    peak_position: Annotated[float, Field(ge=0, le=1)] = 0.4
    """Where the Chicago storm peaks, as a share of its duration."""
    duration_h: Annotated[float, Field(ge=0.01, le=1000)] | None = None
    """The storm's duration. By default the critical one is searched for."""
    nash_reservoirs: Annotated[float, Field(ge=1, le=50)] = 3.0
    """Their number. Together they delay the flow by 0.6 times the time of concentration."""
    scale_travel_times: bool = True
    """Stretch the DEM's travel times so that the longest is the adopted time of concentration."""

    def loss_among(self, known: Container[str]) -> str:
        """Return the loss that is named, or the best that the known coefficients allow."""
        if self.loss != "auto":
            return self.loss
        return "horton" if self.horton else "scs" if "curve_number" in known else "coefficient"


class Routing(Section):
    """The channels that carry hydrographs from each outlet down to the next."""

    method: Annotated[str, one_of("muskingum-cunge", "diffusion", "kinematic")] = "muskingum-cunge"
    """The flood wave."""
    strickler: Annotated[float, Field(ge=5, le=150)] = 30.0
    """Strickler's coefficient."""
    bottom_width_m: Annotated[float, Field(ge=0.1, le=1e4)] | None = None
    """By default 4.8 times the root of the reference flow (Lacey's regime width)."""
    side_slope: Annotated[float, Field(ge=0, le=100)] = 1.5
    """Horizontal per 1 vertical."""


class Pond(Section):
    """A pond at an outlet. Give its outflow as a table, or as an orifice, a weir or both."""

    outlet: str
    """The outlet's name."""
    stage_m: list[float]
    """Rising water levels. The pond starts at the first and overtops at the last."""
    volume_m3: list[NonNegative]
    """The volume at each."""
    outflow_m3s: list[NonNegative] | None = None
    """The outflow at each."""
    orifice_diameter_m: Positive | None = None
    """A round orifice with its invert at the first stage; its coefficient is 0.61."""
    weir_width_m: Positive | None = None
    """A broad-crested weir; Q = 1.7 b h^1.5."""
    weir_crest_m: float | None = None
    """The stage of its crest. By default the first."""

    @model_validator(mode="after")
    def _has_one_outflow(self) -> Self:
        if (self.outflow_m3s is None) != bool(self.orifice_diameter_m or self.weir_width_m):
            raise ValueError("Give outflow_m3s, or else orifice_diameter_m or weir_width_m.")
        return self
