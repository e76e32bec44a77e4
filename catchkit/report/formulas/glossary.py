"""What the formulas' arguments mean, and the equations that need another form to be worked."""

import re

from catchkit.core.method import Method
from catchkit.core.quantities import unit_of
from catchkit.erosion.soil_loss import K_UNIT, R_UNIT
from catchkit.report.wording import Words

# The same equations in full, where the declaration leaves a part to words or rounds a constant.
IN_FULL = {
    "gumbel_depth": "h = mean - sqrt(6) sd / pi (0.577216 + ln(ln(T / (T - 1))))",
    "lognormal_depth": "h = 10^(mean + z sd)",
    "giandotti_peak": "Q = lambda h A sqrt(Hm) / (1000 (4 sqrt(A) + 1.5 L)), "
    "lambda = 166 if A <= 500, lambda = 133 if 500 < A <= 1000, lambda = 100 if A > 1000",
    "linear_reservoir_peak": "Q = phi a t^(n - 1) (1 - exp(-t / k)) A / 3.6",
    "dry_curve_number": "CNi = 4.2 CN / (10 - 0.058 CN)",
    "wet_curve_number": "CNiii = 23 CN / (10 + 0.13 CN)",
    "scs_runoff": "Q = max(P - 0.2 S, 0)^2 / (P + 0.8 S), S = 25400 / CN - 254",
    "connectivity_index": "IC = log(C S sqrt(A) / D)",
    "notch_depth": "h = (Q / (0.385 L sqrt(2 g)))^(2/3)",
    "sedd_delivery": "SDR = exp(-beta t), t = sum(l / sqrt(s))",
    "nomograph_k": "K = 0.1317 (Kt + 3.25 (s - 2) + 2.5 (p - 3)) / 100, "
    "Kt = 0.00021 (si (100 - cl))^1.14 (12 - min(OM, 4))",
    "epic_k": "K = 0.1317 f1 f2 f3 f4, f1 = 0.2 + 0.3 exp(-0.0256 sa (1 - si / 100)), "
    "f2 = (si / (cl + si))^0.3, f3 = 1 - 0.25 OC / (OC + exp(3.72 - 2.95 OC)), "
    "f4 = 1 - 0.7 n / (n + exp(22.9 n - 5.51)), n = 1 - sa / 100",
    "renard_freimund_r": "R = 0.0483 P^1.61 if P <= 850, "
    "R = 587.8 - 1.219 P + 0.004105 P^2 if P > 850",
    "renard_freimund_monthly_r": "R = 0.7397 F^1.847 if F < 55, "
    "R = 95.77 - 6.081 F + 0.477 F^2 if F >= 55, F = sum(p^2) / sum(p)",
    "mccool_steepness": "S = 10.8 sin(atan(s)) + 0.03 if s < 0.09, "
    "S = 16.8 sin(atan(s)) - 0.5 if s >= 0.09",
    "foster_meyer_onstad_ls": "LS = (0.43 + 30 x + 430 x^2) / 6.574 (L / 22.13)^m, "
    "x = sin(atan(s))",
    "freeboard": "f = 0.08 lined if Q <= 0.1, f = 0.15 lined if 0.1 < Q <= 1, "
    "f = 0.3 lined if Q > 1",
}

# By argument, or by "method.argument". Any other is its own name without the unit.
_MEANINGS = {
    "a_mm": "rain depth of one hour",
    "n": "exponent of the rain curve",
    "alpha": "exponent of the rating curve",
    "depth_mm": "rain depth",
    "depth_m": "water depth",
    "length_km": "longest flow path",
    "drop_m": "fall of the longest flow path",
    "mean_height_m": "mean height above the outlet",
    "concentration_time_h": "time of concentration",
    "mean_mm": "mean of the annual maxima",
    "sd_mm": "their standard deviation",
    "log_mean": "mean of their logarithms",
    "log_sd": "standard deviation of their logarithms",
    "rain_2yr_24h_mm": "2-year rain of 24 hours",
    "channel_manning_n": "Manning's n of the channel",
    "channel_radius_m": "hydraulic radius",
    "paved": "velocity at a slope of 1",
    "notch_depth.width_m": "width of the notch",
    "drop_apron_length.width_m": "width of the notch",
    "basin_yield.rain_mm": "mean annual rain",
    "basin_yield.coefficient": "annual runoff coefficient",
    "spillway_width.coefficient": "discharge coefficient",
    "head_m": "head over the sill",
    "temperature_c": "mean annual temperature",
    "storage_m3": "volume of the full pond",
    "wet_inflow_m3": "inflow of the wet season",
    "dry_inflow_m3": "inflow of the dry season",
    "surface_m2": "surface of the water",
    "height_m": "height of the drop",
    "strickler": "Strickler's coefficient",
    "lined": "1 if lined, 2 in earth",
    "r": "rain erosivity",
    "k": "soil erodibility",
    "ls": "length and steepness factor",
    "c": "cover factor",
    "p": "practice factor",
    "connectivity_delivery.k": "calibration parameter",
    "ic0": "index at half the greatest ratio",
    "index": "connectivity index",
    "max_ratio": "greatest ratio",
    "max_l": "greatest length factor",
    "beta_per_m": "routing coefficient",
    "travel_m": "travel to the channel",
    "depth_1h_mm": "2-year rain of 1 hour",
    "depth_6h_mm": "2-year rain of 6 hours",
    "depth_24h_mm": "2-year rain of 24 hours",
    "annual_mm": "mean annual rain",
    "monthly_mm": "mean monthly rain",
    "ratios": "soil-loss ratio of each stage",
    "rock_pct": "rock fragments",
    "peak_m3s": "peak flow",
    "a1_mm": "mean maximum of one hour",
    "scale_invariant_depth.epsilon": "location",
    "scale_invariant_depth.alpha": "scale",
    "scale_invariant_depth.k": "shape",
    "initial_mm_h": "capacity of dry ground",
    "final_mm_h": "capacity of soaked ground",
    "decay_per_h": "rate of its decay",
    "horton_depth.time_h": "duration",
    "mean_c": "mean cover factor above the cell",
    "connectivity_index.mean_slope": "mean slope above the cell",
    "impedance_m": "sum of d / (C S) over the steps d down to a stream",
    "kinematic_travel_time.length_m": "length of the reach",
    "rating_factor": "factor of the rating curve",
    "rating_exponent": "exponent of the rating curve",
}
_UNITS = {"usle.r": R_UNIT, "usle.k": K_UNIT, "musle.k": K_UNIT, "tr55.paved": "m/s"}
_RAISED = str.maketrans("234", "²³⁴")


def meaning(method: Method, argument: str) -> str:
    """Return an argument's meaning, in English."""
    plain = re.sub(r"_(c?m|mm|km|[km]*[23]s?|ha|h|min|yr|ms|pct|deg|mm_h|m3_ha)$", "", argument)
    return _MEANINGS.get(f"{method.name}.{argument}") or _MEANINGS.get(
        argument, plain.replace("_", " ")
    )


def argument_unit(method: Method, argument: str) -> str:
    return _UNITS.get(f"{method.name}.{argument}", unit_of(argument))


def unit_text(words: Words, unit: str) -> str:
    """Write a unit for print; a ratio has none."""
    if unit == "-":
        return ""
    unit = re.sub(r"(?<=[ms])[234]", lambda power: power[0].translate(_RAISED), unit)
    spelt = {
        "horizontal per 1 vertical": words("horizontal per 1 vertical"),
        "degrees C": "°C",
        "degrees": words("degrees"),
        "years": words("years"),
        "days": words("days"),
        "yr": words("yr"),
        "^(1/3)": "¹\N{FRACTION SLASH}³",
    }
    return re.sub("|".join(map(re.escape, spelt)), lambda word: spelt[word[0]], unit)
