"""Charts of the relief, the rain, the floods and the soil."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

from catchkit.rain import RainAnalysis, hazen_exceedance
from catchkit.rain.bootstrap import band
from catchkit.report.canvas import (
    ADOPTED,
    CLASS_COLOURS,
    COLOURS,
    ENGLISH,
    OTHER,
    OUTSIDE,
    WIDTH_IN,
    bars,
    label,
    number_ticks,
    panels,
    place,
)
from catchkit.report.wording import Words
from catchkit.report.wording.terms import duration, severity_classes
from catchkit.study.soil_tables import SoilTables
from catchkit.study.steps.hydrographs import Hydrograph
from catchkit.terrain.morphometry import AREA_ABOVE, Morphometry

_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))  # for a page printed in grey


def relief_chart(basin: Morphometry, words: Words = ENGLISH) -> Figure:
    figure, (left, right) = panels(words, 2.3, 2)
    left.plot(100 * AREA_ABOVE, basin.hypsometric_curve_m, color=OTHER)
    left.set_title(words("Hypsometric curve"), y=1)
    left.set_xlabel(words("Area above, %"))
    right.plot(basin.profile_distance_km, basin.profile_elevation_m, color=OTHER)
    right.set_title(words("Main channel"), y=1)
    right.set_xlabel(words("Distance from the top, km"))
    for axes in (left, right):
        axes.set(ylabel=words("Elevation, m"), ylim=left.get_ylim(), xmargin=0)
    return figure


def rain_chart(rain: RainAnalysis, words: Words = ENGLISH) -> Figure:
    fitted = any(summary.distribution for summary in rain.durations)
    figure, made = panels(words, 3.5 if fitted else 3, 2 if fitted else 1)
    _curves(made[-1], rain, words)
    if fitted:
        _frequencies(made[0], rain, words)
    for axes in made:
        axes.set(ylabel=words("Rain depth, mm"), ylim=(0, None))
        many = len(axes.get_legend_handles_labels()[0]) > 5
        axes.legend(loc="upper left", fontsize=7, ncols=1 + many, columnspacing=0.8)
    return figure


def _curves(axes: Axes, rain: RainAnalysis, words: Words) -> None:
    low, high = rain.curves[0].valid_h
    hours = np.geomspace(min(low or 1, 0.25), max(high, 24), 200)
    for i, curve in enumerate(rain.curves):
        colour, depth_mm = COLOURS[i % len(COLOURS)], np.asarray(curve.depth_mm(hours))
        held, period = ~curve.extrapolates(hours), curve.return_period_yr or 2
        axes.plot(hours, depth_mm, ":", color=colour)
        if curve.resamples is not None:
            limits_mm = band(curve.resampled_depth_mm(hours[:, None]), rain.confidence)
            axes.fill_between(hours, *limits_mm, color=colour, alpha=0.12, linewidth=0)
        axes.plot(hours[held], depth_mm[held], c=colour, label=words("{T} years", T=period))
        fitted = [summary.duration_h for summary in rain.durations if summary.distribution]
        quantiles = [rain.climate_factor * (rain.gauge_depth_mm(h, period) or 0) for h in fitted]
        axes.plot(fitted, quantiles, "o", color=colour, markersize=3.5)
    axes.set(xscale="log", xlabel=words("Duration, h"))
    axes.set_title(words("Depth-duration curves"), y=1)
    axes.set_xticks(
        [h for h in (0.1, 0.25, 1, 3, 6, 12, 24, 72, 240) if hours[0] <= h <= hours[-1]]
    )
    axes.xaxis.set_minor_locator(NullLocator())
    number_ticks(words, axes.xaxis)


def _frequencies(axes: Axes, rain: RainAnalysis, words: Words) -> None:
    def reduced(period: np.ndarray) -> np.ndarray:
        return np.asarray(-np.log(-np.log1p(-1 / period)))

    longest = max(curve.return_period_yr or 2 for curve in rain.curves)
    periods = np.geomspace(1.02, max(2 * longest, 100), 200)
    for i, summary in enumerate(d for d in rain.durations if d.distribution):
        assert summary.distribution is not None
        colour, years = COLOURS[i % len(COLOURS)], summary.sample_mm.size
        observed = reduced(1 / np.asarray(hazen_exceedance(np.arange(years, 0.0, -1), years)))
        marker, name = "os^"[i % 3], duration(words, summary.duration_h)
        axes.plot(observed, np.sort(summary.sample_mm), marker, c=colour, ms=2.5, label=name)
        axes.plot(reduced(periods), summary.distribution.depth_mm(periods), c=colour, lw=1)
        limits_mm = summary.band_mm(periods, rain.confidence)
        axes.fill_between(reduced(periods), *limits_mm, color=colour, alpha=0.12, linewidth=0)
    ticks = np.array([t for t in (1.1, 2, 5, 10, 25, 100, 500, 5000) if t <= periods[-1]])
    axes.set_xticks(reduced(ticks), [words.short(tick) for tick in ticks])
    axes.set_xlabel(words("Return period, years"))
    axes.set_title(words("Annual maxima on Gumbel paper"), y=1)


def record_chart(rain: RainAnalysis, words: Words = ENGLISH) -> Figure:
    assert rain.record is not None
    record, erosivity = rain.record, rain.erosivity
    figure, (left, right) = panels(words, 2.4, 2)
    left.bar(record.years, record.total_by_year_mm, color=np.where(record.used, OTHER, OUTSIDE))
    left.set(xlabel=words("Year"), ylabel=words("Rain, mm"))
    left.set_title(words("Each year (grey: left out)"), y=1)
    left.locator_params(axis="x", integer=True, nbins=5, min_n_ticks=1)
    right.bar(range(12), erosivity.monthly_r if erosivity else record.monthly_rain_mm, color=OTHER)
    right.set_xticks(range(12), words("J F M A M J J A S O N D").split())
    right.set(xlabel=words("Month"), ylabel="R, MJ mm/(ha h)" if erosivity else words("Rain, mm"))
    right.set_title(words("The mean of each month"), y=1)
    return figure


def comparison_chart(
    times: pd.DataFrame, adopted: str, peaks: pd.DataFrame, words: Words = ENGLISH
) -> Figure:
    """Draw one basin's rows of the two tables, which need a column of labels."""
    height_in, count = 0.17 * max(len(times), 9) + 1.1, 2 if len(peaks) else 1
    figure, made = panels(words, height_in, count, left_in=1.45, gap_in=1.5, below_in=0.75)
    _methods(made[0], times, "time_h", adopted, words)
    made[0].set_xlabel(words("Time of concentration, h"))
    if len(peaks):
        period = float(peaks.return_period_yr.max())
        _methods(made[1], peaks[peaks.return_period_yr == period], "flow_m3s", "", words)
        made[1].set_xlabel(words("{T}-year peak flow, m³/s", T=period))
    entries: list[Patch | Line2D] = [
        Patch(color=ADOPTED, label=words("Adopted")),
        Patch(color=OTHER, label=words("In range, or none stated")),
        Patch(color=OUTSIDE, label=words("Outside its range")),
    ]
    if len(peaks) and peaks.high_m3s.notna().any():
        entries.append(Line2D([], [], color="black", lw=1, label=words("Confidence band")))
    figure.legend(handles=entries, loc="lower center", ncols=4, frameon=False, columnspacing=1.2)
    return figure


def _methods(axes: Axes, rows: pd.DataFrame, column: str, adopted: str, words: Words) -> None:
    rows = rows.sort_values(column)
    colours = np.select([rows.method == adopted, rows.outside_range], [ADOPTED, OUTSIDE], OTHER)
    ends = rows[column]
    if "high_m3s" in rows:
        axes.hlines(range(len(rows)), rows.low_m3s, rows.high_m3s, color="black", linewidth=1)
        ends = np.fmax(ends, rows.high_m3s)
    bars(axes, list(rows.label), rows[column], words.figures(rows[column]), ends, color=colours)


def hydrograph_chart(
    floods: list[Hydrograph], labels: Mapping[str, str], words: Words = ENGLISH
) -> Figure:
    """Draw one basin's hydrographs of the longest return period, each under its own storm."""
    period = float(max(flood.return_period_yr for flood in floods))
    figure, (below,) = panels(words, 3.1)
    below.set_position((0.7 / WIDTH_IN, 0.5 / 3.1, 1 - 0.9 / WIDTH_IN, 1.8 / 3.1))
    above = place(figure, 0.7, 2.4, WIDTH_IN - 0.9, 3.05)
    end_h = 0.0
    rarest = (flood for flood in floods if flood.return_period_yr == period)
    for flood, colour, dash in zip(rarest, COLOURS, _DASHES, strict=False):
        hours = np.arange(flood.flow_m3s.size) * flood.step_h
        edges_h = hours[: flood.rain_mm.size + 1]
        above.stairs(flood.rain_mm / flood.step_h, edges_h, color=colour, linestyle=dash)
        below.plot(hours, flood.flow_m3s, color=colour, linestyle=dash, label=labels[flood.method])
        end_h = max(end_h, hours[flood.flow_m3s >= 0.05 * flood.peak_m3s][-1])
    above.set(ylabel=words("Rain,\nmm/h"), xticks=[], xlim=(0, 1.1 * end_h))
    above.invert_yaxis()
    number_ticks(words, above.yaxis)
    below.set(xlim=(0, 1.1 * end_h), ylim=(0, None), ylabel=words("Flow, m³/s"))
    below.set_xlabel(words("Hours from the start of the storm"))
    below.legend(loc="best", title=words("{T} years", T=period))
    return figure


def severity_chart(soil: SoilTables, words: Words = ENGLISH) -> Figure:
    figure, (left, right) = panels(words, 2.5, 2)
    table = soil.severity
    for shift, column, hatch in ((-0.2, "area_ha", ""), (0.2, "soil_loss_t_yr", "////")):
        shares = 100 * table[column].fillna(0) / (table[column].sum() or 1)
        places = np.arange(len(table)) + shift
        left.bar(places, shares, 0.38, color=CLASS_COLOURS, edgecolor="#444", lw=0.5, hatch=hatch)
    left.set_xticks(range(len(table)), list(severity_classes(words)), size=7.5)
    left.set(ylabel=words("Share, %"), ymargin=0.3)
    left.set_title(words("Classes of soil loss"), y=1)
    kinds = {words("of the area"): "", words("of the loss"): "////"}
    entries = [Patch(fc="white", ec="#444", hatch=hatch, label=k) for k, hatch in kinds.items()]
    left.legend(handles=entries, loc="upper center", ncols=2)
    shares = 100 * soil.hot_spots
    right.plot(shares.land_share, shares.loss_share, color=OTHER, label=words("Soil loss"))
    right.plot(shares.land_share, shares.delivered_share, "--", c=ADOPTED, label=words("Delivered"))
    right.set(xlabel=words("Land, the worst first, %"), ylabel=words("Share, %"))
    right.set(xlim=(0, 100), ylim=(0, 102))
    right.set_title(words("Where it comes from"), y=1)
    right.legend(loc="lower right")
    return figure


def silting_chart(reservoirs: pd.DataFrame, words: Words = ENGLISH) -> Figure:
    figure, (axes,) = panels(words, 2.2)
    lines = [
        axes.plot(100 * np.array(left_m3) / left_m3[0], color=colour, linestyle=_DASHES[i % 5])[0]
        for i, (left_m3, colour) in enumerate(zip(reservoirs.capacity_m3, COLOURS, strict=False))
    ]
    axes.legend(lines, list(map(label, reservoirs.outlet[: len(lines)])), loc="best")
    axes.set(xlabel=words("Years"), ylabel=words("Capacity left, %"), ylim=(0, 102), xmargin=0)
    return figure


def scenario_chart(rows: pd.DataFrame, titles: Mapping[str, str], words: Words = ENGLISH) -> Figure:
    """Draw one basin's scenarios, the baseline first, in a panel for each titled column."""
    height_in = 0.3 * len(rows) + 0.95
    figure, made = panels(words, height_in, len(titles), left_in=1.5, gap_in=0.2, below_in=0.6)
    names, colours = list(map(label, rows.scenario)), [OUTSIDE] + [OTHER] * (len(rows) - 1)
    for axes, (column, title) in zip(made, titles.items(), strict=True):
        bars(axes, names, rows[column], words.figures(rows[column]), color=colours)
        axes.set(xlim=(0, 1.2 * axes.get_xlim()[1]))
        axes.set_xlabel(",\n".join(title.rsplit(", ", 1)), size=7.5)
        axes.locator_params(axis="x", nbins=2)
        axes.tick_params(labelleft=axes is made[0], labelsize=7.5)
    return figure
