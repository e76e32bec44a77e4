"""The rain step: curves from the gauge file, or as given."""

from catchkit.core.errors import InputError
from catchkit.io.maxima import read_maxima
from catchkit.io.sources import naming
from catchkit.rain import RainAnalysis, RainCurve, analyse_maxima
from catchkit.rain.analysis import warn_of_crossing
from catchkit.rain.curves import USUAL_DURATIONS_H
from catchkit.rain.frequency import MIN_YEARS
from catchkit.study.model import RETURN_PERIODS, Rain, Study


def design_rain(study: Study) -> RainAnalysis:
    """Return a curve for each return period of the study, the drainage's included."""
    rain = study.rain
    assert rain is not None
    for_drainage = [study.drainage.return_period] if study.drainage else []
    if rain.file is None:
        return _given_curves(rain, for_drainage)
    analysis = analyse_gauge(rain, for_drainage)
    if not analysis.curves:
        usable = sum(duration.distribution is not None for duration in analysis.durations)
        if usable == 1:
            remedy = "only one duration. Add the exponent of the curves to [rain], as n = 0.3"
        elif usable:
            remedy = "fewer than two durations within rain.valid_h. Widen that"
        else:
            remedy = f"no duration with {MIN_YEARS} years or more. Use a longer record, or curves"
        raise InputError(f"{rain.file}: it has {remedy}.")
    return analysis


def analyse_gauge(rain: Rain, more_periods: list[float]) -> RainAnalysis:
    assert rain.file is not None
    maxima = read_maxima(rain.file, rain.unit)
    with naming(rain.file):
        return analyse_maxima(
            maxima,
            [*(rain.return_periods or RETURN_PERIODS), *more_periods],
            distribution=rain.distribution,
            n=rain.n,
            valid_h=_valid_h(rain),
        )


def _given_curves(rain: Rain, more_periods: list[float]) -> RainAnalysis:
    wanted = rain.return_periods and rain.return_periods + more_periods
    curves = tuple(
        RainCurve(curve.a_mm, curve.n, curve.return_period_yr, _valid_h(rain) or USUAL_DURATIONS_H)
        for curve in sorted(rain.curves, key=lambda curve: curve.return_period_yr)
        if not wanted or curve.return_period_yr in wanted
    )
    warn_of_crossing(curves)
    return RainAnalysis(curves)


def _valid_h(rain: Rain) -> tuple[float, float] | None:
    return (rain.valid_h[0], rain.valid_h[1]) if rain.valid_h else None
