"""Charts of the rain and of the rival methods."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullFormatter

from catchkit.core.formatting import figure as number
from catchkit.rain import RainAnalysis, hazen_exceedance
from catchkit.rain.bootstrap import band
from catchkit.study.steps.hydrographs import Hydrograph
from catchkit.terrain.morphometry import AREA_ABOVE, Morphometry

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000")
_ADOPTED, _OTHER, _OUTSIDE = "#d55e00", "#0072b2", "#c4ccd4"


def rain_chart(rain: RainAnalysis) -> Figure:
    figure = Figure(figsize=(7.2, 3.6), layout="constrained")
    fitted = any(duration.distribution for duration in rain.durations)
    panels = figure.subplots(1, 2 if fitted else 1, squeeze=False)[0]
    _curves(panels[-1], rain)
    if fitted:
        _frequencies(panels[0], rain)
    for axes in panels:
        axes.set(ylabel="Depth, mm", ylim=(0, None))
        axes.grid(alpha=0.3)
        axes.legend(fontsize=7, ncols=2 if len(axes.get_legend_handles_labels()[0]) > 5 else 1)
    return figure


def _curves(axes: Axes, rain: RainAnalysis) -> None:
    low, high = rain.curves[0].valid_h
    hours = np.geomspace(min(low or 1, 0.25), max(high, 24), 200)
    for i, curve in enumerate(rain.curves):
        colour, depth_mm = _COLOURS[i % len(_COLOURS)], np.asarray(curve.depth_mm(hours))
        held = ~curve.extrapolates(hours)
        axes.plot(hours, depth_mm, ":", color=colour)
        if curve.resamples is not None:
            limits_mm = band(curve.resampled_depth_mm(hours[:, None]), rain.confidence)
            axes.fill_between(hours, *limits_mm, color=colour, alpha=0.12, linewidth=0)
        axes.plot(hours[held], depth_mm[held], color=colour, label=f"{curve.return_period_yr:g} yr")
        for duration in rain.durations:
            if quantile := rain.gauge_depth_mm(duration.duration_h, curve.return_period_yr or 2):
                axes.plot(
                    duration.duration_h,
                    rain.climate_factor * quantile,
                    "o",
                    color=colour,
                    markersize=3.5,
                )
    axes.set(xscale="log", xlabel="Duration, h", title="Depth-duration curves")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())


def _frequencies(axes: Axes, rain: RainAnalysis) -> None:
    def reduced(period: np.ndarray) -> np.ndarray:
        return np.asarray(-np.log(-np.log1p(-1 / period)))

    longest = max(curve.return_period_yr or 2 for curve in rain.curves)
    periods = np.geomspace(1.02, max(2 * longest, 100), 200)
    for i, duration in enumerate(d for d in rain.durations if d.distribution):
        assert duration.distribution is not None
        colour, years = _COLOURS[i % len(_COLOURS)], duration.sample_mm.size
        observed = 1 / np.asarray(hazen_exceedance(np.arange(years, 0.0, -1), years))
        marker = "os"[i // len(_COLOURS) % 2]
        label = f"{duration.duration_h:.3g} h"
        axes.plot(
            reduced(observed), np.sort(duration.sample_mm), marker, c=colour, ms=2.5, label=label
        )
        axes.plot(reduced(periods), duration.distribution.depth_mm(periods), c=colour, lw=1)
        limits_mm = duration.band_mm(periods, rain.confidence)
        axes.fill_between(reduced(periods), *limits_mm, color=colour, alpha=0.12, linewidth=0)
    ticks = np.array([t for t in (1.1, 2, 5, 10, 25, 100, 500, 5000) if t <= periods[-1]])
    axes.set_xticks(reduced(ticks), [f"{tick:g}" for tick in ticks])
    axes.set(xlabel="Return period, years", title="Annual maxima and their fits")


def record_chart(rain: RainAnalysis) -> Figure:
    assert rain.record is not None
    record, erosivity = rain.record, rain.erosivity
    figure = Figure(figsize=(7.2, 2.7), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.bar(record.years, record.total_by_year_mm, color=np.where(record.used, _OTHER, _OUTSIDE))
    left.set(ylabel="Rain, mm", title="Each year (grey: left out)")
    left.locator_params(axis="x", integer=True, nbins=5, min_n_ticks=1)
    right.bar(
        np.arange(12), erosivity.monthly_r if erosivity else record.monthly_rain_mm, color=_OTHER
    )
    right.set_xticks(np.arange(12), list("JFMAMJJASOND"))
    right.set(ylabel="R, MJ mm/(ha h)" if erosivity else "Rain, mm", title="The mean of each month")
    return figure


def hydrograph_chart(floods: list[Hydrograph], labels: dict[str, str]) -> Figure:
    """Draw one basin's hydrographs of the longest return period, each under its own storm."""
    period = max(flood.return_period_yr for flood in floods)
    figure = Figure(figsize=(7.2, 3.6), layout="constrained")
    above, below = figure.subplots(2, 1, sharex=True, height_ratios=[1, 3])
    end_h = 0.0
    for flood, colour in zip(
        (f for f in floods if f.return_period_yr == period), _COLOURS, strict=False
    ):
        hours = np.arange(flood.flow_m3s.size) * flood.step_h
        above.stairs(flood.rain_mm / flood.step_h, hours[: flood.rain_mm.size + 1], color=colour)
        below.plot(hours, flood.flow_m3s, color=colour, label=labels[flood.method])
        end_h = max(end_h, hours[flood.flow_m3s >= 0.05 * flood.peak_m3s][-1])
    above.set(ylabel="Rain, mm/h")
    above.invert_yaxis()
    below.set(
        xlabel="Hours from the start of the storm",
        ylabel=f"{period:g}-year flow, m³/s",
        xlim=(0, 1.1 * end_h),
        ylim=(0, None),
    )
    below.grid(alpha=0.3)
    below.legend(fontsize=8)
    return figure


def silting_chart(reservoirs: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(7.2, 2.6), layout="constrained")
    axes = figure.add_subplot(xlabel="Years", ylabel="Capacity left, %", ylim=(0, 102))
    lines = [
        axes.plot(100 * np.array(left_m3) / left_m3[0])[0] for left_m3 in reservoirs.capacity_m3
    ]
    for text in axes.legend(lines, reservoirs.outlet.tolist(), fontsize=8).get_texts():
        text.set_parse_math(False)
    axes.grid(alpha=0.3)
    axes.margins(x=0)
    return figure


def relief_chart(basin: Morphometry) -> Figure:
    figure = Figure(figsize=(7.2, 2.6), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    left.plot(100 * AREA_ABOVE, basin.hypsometric_curve_m, color=_OTHER)
    left.set(xlabel="Area above, %", ylabel="Elevation, m", title="Hypsometric curve")
    right.plot(basin.profile_distance_km, basin.profile_elevation_m, color=_OTHER)
    right.set(xlabel="Distance from the top, km", title="Main channel")
    for axes in (left, right):
        axes.grid(alpha=0.3)
        axes.margins(x=0)
    return figure


def comparison_chart(times: pd.DataFrame, adopted: str, peaks: pd.DataFrame) -> Figure:
    """Draw one basin's rows of the two tables, which need a column of labels."""
    figure = Figure(figsize=(7.2, 0.22 * max(len(times), 6) + 1.2), layout="constrained")
    panels = figure.subplots(1, 2 if len(peaks) else 1, squeeze=False)[0]
    _bars(panels[0], times, "time_h", adopted)
    panels[0].set(xlabel="Time of concentration, h")
    if len(peaks):
        period = peaks.return_period_yr.max()
        _bars(panels[1], peaks[peaks.return_period_yr == period], "flow_m3s", "")
        panels[1].set(xlabel=f"{period:g}-year peak flow, m³/s")
    kinds = {"Adopted": _ADOPTED, "In range, or none stated": _OTHER, "Outside its range": _OUTSIDE}
    entries = [Patch(color=colour, label=label) for label, colour in kinds.items()]
    figure.legend(handles=entries, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _bars(axes: Axes, rows: pd.DataFrame, column: str, adopted: str) -> None:
    rows = rows.sort_values(column, ascending=False)
    colours = np.select([rows.method == adopted, rows.outside_range], [_ADOPTED, _OUTSIDE], _OTHER)
    axes.barh(rows.label, rows[column], color=colours, height=0.65)
    ends = rows[column]
    if "high_m3s" in rows:
        axes.hlines(rows.label, rows.low_m3s, rows.high_m3s, color="black", linewidth=1)
        ends = np.fmax(ends, rows.high_m3s)
    for place, (value, end) in enumerate(zip(rows[column], ends, strict=True)):
        axes.annotate(
            number(value), (end, place), (2, 0), textcoords="offset points", va="center", size=8
        )
    axes.margins(x=0.18)
    axes.spines[["top", "right"]].set_visible(False)
