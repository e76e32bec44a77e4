"""The slope length and steepness factor, LS."""

import numpy as np

from catchkit.core.method import MATARRESE, method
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
    italian="Fattore di pendenza di McCool",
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
    italian="Fattore di pendenza di Nearing",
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
    italian="Esponente della lunghezza della pendice di McCool",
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
    italian="Fattore topografico LS di una pendice uniforme",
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
    italian="Fattore topografico LS di Desmet-Govers",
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
    italian="Fattore topografico LS di Moore-Burch",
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
    italian="Fattore topografico LS puntuale di Moore-Burch",
)
def moore_burch_point_ls(specific_area_m: NonNegative, slope: NonNegative) -> Values:
    """LS at the foot of a slope instead of its mean."""
    return 1.4 * moore_burch_ls(specific_area_m, slope)


@method(
    "InVEST's LS",
    "LS = S(s) min(Lmax, ((a + D^2)^(m + 1) - a^(m + 1)) / (D^(m + 2) (x 22.13)^m)),"
    " a = sqrt(Ain), x = sin(atan(s)) + cos(atan(s))",
    symbols="Ain s D Lmax",
    unit="-",
    source="The sediment delivery model of InVEST 3.14 and later",
    example=((99 * 900, 0.10, 30), 1.776729),
    italian="Fattore topografico LS di InVEST",
)
def invest_ls(
    inflow_area_m2: NonNegative, slope: NonNegative, cell_size_m: Positive, max_l: Positive = 122.0
) -> Values:
    """For comparing with InVEST only. It puts a length where Desmet and Govers have an area, so it
    does not give the uniform slope's LS on a plane, and is several times lower. m steps from 0.2
    to 0.5 up to 9 %, and is McCool's above.
    """
    steps = [slope <= limit for limit in (0.01, 0.035, 0.05, 0.09)]
    m, root = np.select(steps, [0.2, 0.3, 0.4, 0.5], _exponent(slope)), np.sqrt(inflow_area_m2)
    x = (1 + slope) / np.sqrt(1 + slope * slope)
    length = ((root + cell_size_m**2) ** (m + 1) - root ** (m + 1)) / (
        cell_size_m**2 * (cell_size_m * x * UNIT_PLOT_M) ** m
    )
    return np.asarray(np.minimum(length, max_l) * _steepness(slope))


@method(
    "Foster-Meyer-Onstad LS of a uniform slope",
    "LS = (0.43 + 30 sin + 430 sin^2) / 6.574 (L / 22.13)^m, sin = sin(atan(s))",
    symbols="L s",
    unit="-",
    source=f"Foster, Meyer and Onstad, in {MATARRESE}",
    example=((100, 0.10), 2.481),
    italian="Fattore topografico LS di Foster-Meyer-Onstad",
)
def foster_meyer_onstad_ls(length_m: Positive, slope: NonNegative) -> Values:
    """m is 0.3 up to 3 %, 0.4 below 5 %, 0.5 up to 12 % and 0.6 above; its steps make LS jump."""
    m, sine = (
        np.select([slope <= 0.03, slope < 0.05, slope <= 0.12], [0.3, 0.4, 0.5], 0.6),
        _sine(slope),
    )
    return np.asarray((0.43 + 30 * sine + 430 * sine**2) / 6.574 * (length_m / UNIT_PLOT_M) ** m)


@method(
    "Wischmeier-Smith LS of a uniform slope",
    "LS = (65.41 sin^2 + 4.56 sin + 0.065) (L / 22.13)^m, sin = sin(atan(s))",
    symbols="L s",
    unit="-",
    source=f"Wischmeier and Smith (1978), in {MATARRESE}",
    valid={"slope": (0.02, 0.18)},
    example=((100, 0.10), 2.479),
    italian="Fattore topografico LS di Wischmeier-Smith",
)
def wischmeier_smith_ls(length_m: Positive, slope: NonNegative) -> Values:
    """m is 0.2 below 1 %, 0.3 up to 3 %, 0.4 below 5 % and 0.5 from there."""
    m, sine = (
        np.select([slope < 0.01, slope <= 0.03, slope < 0.05], [0.2, 0.3, 0.4], 0.5),
        _sine(slope),
    )
    return np.asarray((65.41 * sine**2 + 4.56 * sine + 0.065) * (length_m / UNIT_PLOT_M) ** m)


@method(
    "LS of a uniform slope, by its proneness to rills",
    "LS = (lambda / 22.13)^m S(s), m = k b / (1 + k b); S = 3 sin(atan(s))^0.8 + 0.56 below 4.6 m",
    symbols="lambda s k",
    unit="-",
    source=_MCCOOL,
    valid={"rill_factor": (0.5, 2)},
    example=((100, 0.10, 1), 2.5590),
    italian="Fattore topografico LS di una pendice secondo la tendenza ai rigagnoli",
)
def mccool_rill_ls(length_m: Positive, slope: NonNegative, rill_factor: Positive) -> Values:
    """k is 0.5 on rangeland, 1 on cropland and 2 on freshly disturbed soil; b and S are McCool's.
    The values of k and the S of short slopes are unconfirmed.
    """
    steepness = np.where(length_m < 4.6, 3 * _sine(slope) ** 0.8 + 0.56, _steepness(slope))
    return np.asarray((length_m / UNIT_PLOT_M) ** _exponent(slope, rill_factor) * steepness)


def _sine(slope: Values) -> Values:
    return np.asarray(slope / np.sqrt(1 + slope * slope))


def _steepness(slope: Values) -> Values:
    sine = _sine(slope)
    return np.where(slope < 0.09, 10.8 * sine + 0.03, 16.8 * sine - 0.50)


def _exponent(slope: Values, rill_factor: Values = 1) -> Values:
    sine = _sine(slope)
    rill_ratio = rill_factor * sine / 0.0896 / (3 * sine**0.8 + 0.56)
    return np.asarray(rill_ratio / (1 + rill_ratio))
