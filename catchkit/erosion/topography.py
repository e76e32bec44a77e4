"""The slope length and steepness factor, LS."""

import numpy as np

from catchkit.core.method import method
from catchkit.core.quantities import NonNegative, Positive, Real, Values

UNIT_PLOT_M = 22.13
MAX_SLOPE_LENGTH_M = 305.0

_MCCOOL = "McCool et al., as in the RUSLE (Agriculture Handbook 703)"


@method(
    "McCool steepness factor",
    "S = 10.8 sin(atan(s)) + 0.03 below 9 %, else 16.8 sin(atan(s)) - 0.50",
    symbols="s",
    unit="-",
    source=_MCCOOL,
    example=((0.10,), 1.1717),
)
def mccool_steepness(slope: NonNegative) -> Values:
    """The S of the USLE."""
    return _steepness(slope)


@method(
    "Nearing steepness factor",
    "S = -1.5 + 17 / (1 + exp(2.3 - 6.1 sin(atan(s))))",
    symbols="s",
    unit="-",
    source="Nearing (1997)",
    example=((0.10,), 1.141),
)
def nearing_steepness(slope: NonNegative) -> Values:
    """The S of the USLE as one smooth curve."""
    return np.asarray(-1.5 + 17 / (1 + np.exp(2.3 - 6.1 * _sine(slope))))


@method(
    "McCool slope length exponent",
    "m = b / (1 + b), b = (sin(atan(s)) / 0.0896) / (3 sin(atan(s))^0.8 + 0.56)",
    symbols="s",
    unit="-",
    source=_MCCOOL,
    example=((0.10,), 0.5179),
)
def mccool_exponent(slope: NonNegative) -> Values:
    """The m of the USLE, for a moderate ratio of rill to interrill erosion."""
    return _exponent(slope)


@method(
    "LS of a uniform slope",
    "LS = (lambda / 22.13)^m S(s)",
    symbols="lambda s",
    unit="-",
    source=_MCCOOL,
    example=((100, 0.10), 2.5590),
)
def mccool_ls(length_m: Positive, slope: NonNegative) -> Values:
    """The length is horizontal; m and S are McCool's."""
    return np.asarray((length_m / UNIT_PLOT_M) ** _exponent(slope) * _steepness(slope))


@method(
    "Desmet-Govers LS",
    "LS = S(s) ((l + d)^(m + 1) - l^(m + 1)) / (d 22.13^m), where"
    " w = dx |cos(aspect)| + dy |sin(aspect)|, l = min(Ain / w, lmax), d = dx dy / w",
    symbols="Ain s aspect dx dy lmax",
    unit="-",
    source="Desmet and Govers (1996)",
    example=((900, 0.10, 180, 10, 10), 3.7821),
)
def desmet_govers_ls(
    inflow_area_m2: NonNegative,
    slope: NonNegative,
    aspect_deg: Real,
    cell_width_m: Positive,
    cell_height_m: Positive,
    max_slope_length_m: Positive = MAX_SLOPE_LENGTH_M,
) -> Values:
    """LS of one cell. Ain drains into it, the cell itself left out; m and S are McCool's. With
    square cells this is the published form. The cap limits the slope length above the cell,
    never LS itself.
    """
    aspect = np.radians(aspect_deg)
    contour_m = cell_width_m * np.abs(np.cos(aspect)) + cell_height_m * np.abs(np.sin(aspect))
    above_m = np.minimum(inflow_area_m2 / contour_m, max_slope_length_m)
    across_m = cell_width_m * cell_height_m / contour_m
    m = _exponent(slope)
    length = ((above_m + across_m) ** (m + 1) - above_m ** (m + 1)) / (across_m * UNIT_PLOT_M**m)
    return np.asarray(length * _steepness(slope))


@method(
    "Moore-Burch LS",
    "LS = (As / 22.13)^0.4 (sin(atan(s)) / 0.0896)^1.3",
    symbols="As s",
    unit="-",
    source="Moore and Burch (1986)",
    example=((100, 0.10), 2.095),
)
def moore_burch_ls(specific_area_m: NonNegative, slope: NonNegative) -> Values:
    """The mean LS of a slope; As is the contributing area per metre of contour."""
    return np.asarray((specific_area_m / UNIT_PLOT_M) ** 0.4 * (_sine(slope) / 0.0896) ** 1.3)


@method(
    "Moore-Burch LS at a point",
    "LS = 1.4 (As / 22.13)^0.4 (sin(atan(s)) / 0.0896)^1.3",
    symbols="As s",
    unit="-",
    source="Moore and Burch (1986)",
    example=((100, 0.10), 2.933),
)
def moore_burch_point_ls(specific_area_m: NonNegative, slope: NonNegative) -> Values:
    """LS at the foot of a slope instead of its mean."""
    return 1.4 * moore_burch_ls(specific_area_m, slope)


def _sine(slope: Values) -> Values:
    return np.asarray(slope / np.sqrt(1 + slope * slope))


def _steepness(slope: Values) -> Values:
    sine = _sine(slope)
    return np.where(slope < 0.09, 10.8 * sine + 0.03, 16.8 * sine - 0.50)


def _exponent(slope: Values) -> Values:
    sine = _sine(slope)
    rill_ratio = sine / 0.0896 / (3 * sine**0.8 + 0.56)
    return np.asarray(rill_ratio / (1 + rill_ratio))
