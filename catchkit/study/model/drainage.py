"""The [drainage] section."""

from typing import Annotated

from pydantic import (
    Field,
)

from catchkit.hydraulics import LININGS
from catchkit.study.model.base import NonNegative, ReturnPeriod, Section, one_of


class Drainage(Section):
    """A channel for each reach. The lining sets whatever of the rest is left out."""

    return_period: ReturnPeriod
    """In years."""
    method: Annotated[str, one_of("rational", "reservoir")] = "rational"
    """The method for the design flows."""
    network: Annotated[str, one_of("streams")] = "streams"
    """The reaches are the links of the DEM's streams."""
    lining: Annotated[str, one_of(*LININGS)] = "earth"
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
