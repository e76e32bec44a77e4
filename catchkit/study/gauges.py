"""The [rain] section, read and analysed: a gauge at a time, or curves as given."""

from dataclasses import dataclass, replace

import numpy as np

from catchkit import rain
from catchkit.core.errors import InputError, Problems
from catchkit.core.warnings import collect_warnings, warn, warn_about
from catchkit.io.gauge import read_gauge
from catchkit.io.sources import naming
from catchkit.rain.curves import USUAL_DURATIONS_H
from catchkit.rain.distributions import MIN_YEARS
from catchkit.rain.doubts import MISFIT, warn_of_crossing
from catchkit.rain.erosivity import MAX_STEP_MIN
from catchkit.rain.series import DAY_MIN
from catchkit.study import model
from catchkit.study.model.rain import RETURN_PERIODS


@dataclass(frozen=True, eq=False)
class Station:
    """A gauge with its analysis. A study's only source of rain has no ``place``."""

    analysis: rain.RainAnalysis
    place: model.Gauge | None = None


def read_stations(study: model.Study) -> list[Station]:
    """Return the stations, each with a curve for every return period that the study needs."""
    settings = study.rain
    assert settings is not None
    also = [study.drainage.return_period] if study.drainage else []
    also += [2.0] * any(key.startswith("depth_") for key in study.needs_of_rain)
    needs_curves = bool(
        also or study.hydrographs or settings.gauges or "runoff" in study.model_fields_set
    )
    if not settings.gauges:
        analysis = analyse_rain(settings, also)
        with naming(settings.file or "[rain]"):
            _require_curves(analysis, needs_curves)
        return [Station(analysis)]
    stations, problems = [], Problems()
    for gauge in settings.gauges:
        own = gauge.model_fields_set & set(model.GaugeFile.model_fields)
        merged = settings.model_copy(
            update={"return_periods": settings.return_periods or RETURN_PERIODS}
            | {key: getattr(gauge, key) for key in own}
        )
        with collect_warnings() as doubts, problems.noting(), naming(f"gauge '{gauge.name}'"):
            stations.append(Station(analyse_rain(merged, also), gauge))
            _require_curves(stations[-1].analysis, needs_curves)
        for doubt in doubts:
            warn(doubt.code, f"{gauge.name}: {doubt.message}")
    problems.raise_any()
    return stations


def analyse_rain(settings: model.Rain, more_periods: list[float]) -> rain.RainAnalysis:
    """Analyse the section's one source of rain, and apply the climate factor."""
    if settings.file is None:
        with naming("[rain]"):
            analysis = _from_curves(_given_curves(settings, more_periods), settings, more_periods)
    else:
        gauge = read_gauge(
            settings.file, **settings.model_dump(include=set(model.Reading.model_fields))
        )
        with naming(settings.file):
            if isinstance(gauge, rain.RainSeries):
                analysis = _from_series(gauge, settings, more_periods)
            elif isinstance(gauge, rain.AnnualMaxima):
                analysis = _from_maxima(gauge, settings, more_periods)
            elif isinstance(gauge, rain.DepthTable):
                analysis = _from_curves(_fitted_curves(gauge, settings), settings, more_periods)
            else:
                analysis = _from_curves(
                    [_as_stated(c, settings) for c in gauge], settings, more_periods
                )
    factor = settings.climate_factor
    curves = tuple(curve.scaled(factor) for curve in analysis.curves)
    return replace(analysis, curves=curves, climate_factor=factor)


def _from_series(
    series: rain.RainSeries, settings: model.Rain, more_periods: list[float]
) -> rain.RainAnalysis:
    series = series.without_outages(settings.max_dry_days)
    record = rain.Record.of(
        series.within(*settings.years) if settings.years else series, settings.min_completeness
    )
    # With a fixed exponent, the day alone says most about shorter storms.
    usual = [24.0] if settings.n and series.step_min == DAY_MIN else None
    analysis = _from_maxima(
        record.annual_maxima(settings.durations_h or usual), settings, more_periods
    )
    if record.used.sum() < MIN_YEARS:
        warn(
            "rain-not-fitted",
            f"The record has {record.used.sum()} complete years, and a fit takes {MIN_YEARS}: "
            "there is a summary, but no design rain.",
        )
    erosivity = None
    if series.resolution_min <= MAX_STEP_MIN:
        erosivity = rain.measure_erosivity(
            record, rain.StormRules(**settings.erosivity.model_dump())
        )
    return replace(analysis, record=record, erosivity=erosivity)


def _from_maxima(
    maxima: rain.AnnualMaxima, settings: model.Rain, more_periods: list[float]
) -> rain.RainAnalysis:
    first, last = settings.years or (0, np.inf)
    kept = (maxima.years >= first) & (maxima.years <= last)
    if not kept.any():
        raise InputError(
            f"years is {settings.years}, and it runs from {maxima.years[0]} to {maxima.years[-1]}."
        )
    keys = {"distribution", "fit", "curve_method", "n", "n_short", "confidence", "seed"}
    return rain.analyse_maxima(
        rain.AnnualMaxima(maxima.years[kept], maxima.duration_h, maxima.depth_mm[kept]),
        [*(settings.return_periods or RETURN_PERIODS), *more_periods],
        valid_h=_valid_h(settings),
        **settings.model_dump(include=keys),
    )


def _given_curves(settings: model.Rain, more_periods: list[float]) -> list[rain.RainCurve]:
    curves = [rain.RainCurve(**curve.model_dump()) for curve in settings.curves]
    if law := settings.parameters:
        for period in {*(settings.return_periods or RETURN_PERIODS), *more_periods}:
            a_mm = rain.scale_invariant_depth(
                **law.model_dump(), return_period_yr=period, duration_h=1
            )
            curves.append(rain.RainCurve(float(a_mm), law.n, period))
    return [_as_stated(curve, settings) for curve in curves]


def _as_stated(curve: rain.RainCurve, settings: model.Rain) -> rain.RainCurve:
    n_short = curve.n_short or settings.n_short
    usual = (0.0 if n_short else USUAL_DURATIONS_H[0]), USUAL_DURATIONS_H[1]
    return replace(curve, n_short=n_short, valid_h=_valid_h(settings) or usual)


def _fitted_curves(table: rain.DepthTable, settings: model.Rain) -> list[rain.RainCurve]:
    laws = {"n": settings.n, "n_short": settings.n_short, "valid_h": _valid_h(settings)}
    hours = table.duration_h
    rows = zip(table.depth_mm, table.return_period_yr, strict=True)
    curves = [rain.fit_curve(hours, depth_mm, period, **laws) for depth_mm, period in rows]  # type: ignore[arg-type]
    errors = np.array([curve.depth_mm(hours) for curve in curves]) / table.depth_mm - 1
    worst = errors[np.abs(errors).argmax(axis=0), np.arange(hours.size)]
    warn_about(
        "rain-curve-misfit",
        "duration",
        [f"{h:.3g} h by {e:+.0%}" for h, e in zip(hours, worst, strict=True) if abs(e) > MISFIT],
        "A curve misses the table's own depth for {}. Fit it to a narrower span with valid_h.",
    )
    return curves


def _from_curves(
    curves: list[rain.RainCurve], settings: model.Rain, more_periods: list[float]
) -> rain.RainAnalysis:
    given = sorted(curve.return_period_yr for curve in curves if curve.return_period_yr)
    if missing := sorted({*(settings.return_periods or ()), *more_periods} - set(given)):
        raise InputError(
            f"it has no curve for the return period of {missing[0]:g} years, only for "
            f"{', '.join(f'{period:g}' for period in given) or 'critical cases'}. Pick one."
        )
    wanted = [*settings.return_periods, *more_periods] if settings.return_periods else given
    curves = sorted(
        (c for c in curves if not given or c.return_period_yr in wanted),
        key=lambda c: c.return_period_yr or 0,
    )
    if given:
        warn_of_crossing(curves)
    return rain.RainAnalysis(tuple(curves), return_periods=tuple(sorted(set(wanted))))


def _require_curves(analysis: rain.RainAnalysis, needed: bool) -> None:
    """A short series may serve a study for its R alone."""
    usable = sum(duration.distribution is not None for duration in analysis.durations)
    if analysis.curves and not analysis.return_periods:
        raise InputError("its critical cases have no return periods. Give them as rain.curves.")
    if analysis.curves or (analysis.record and not needed):
        return
    if usable:
        raise InputError("it has only one duration. Add the exponent of the curves, as n = 0.3.")
    raise InputError(
        f"it has no duration with {MIN_YEARS} complete years. Use a longer record, or curves."
    )


def _valid_h(settings: model.Rain) -> tuple[float, float] | None:
    return (settings.valid_h[0], settings.valid_h[1]) if settings.valid_h else None
