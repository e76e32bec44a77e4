"""Maps of the basins, the rain, the soil loss and the drainage network."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from catchkit.erosion import SOIL_LOSS_CLASSES
from catchkit.report.canvas import CLASS_COLOURS, ENGLISH
from catchkit.report.map_sheet import (
    blank_sheet,
    colour_bar,
    diagram_sheet,
    draw_lines,
    legend,
    name_point,
    relief_sheet,
)
from catchkit.report.wording import Words
from catchkit.report.wording.terms import severity_classes
from catchkit.study.result import Result

_WATER, _DIVIDE, _OUTLET = "#0b5cad", "#1a1a1a", "#d55e00"
_MOST_LABELS = 40
_MOST_UNITS = 2000  # more would be a grey wash


def basin_map(result: Result, words: Words = ENGLISH) -> Figure:
    assert result.dem is not None
    figure, axes, view = relief_sheet(result.dem, result.basins.total_bounds, words)
    heights = view.show(axes, view.of(result.dem), cmap="YlGn_r", alpha=0.45)
    colour_bar(axes, heights, words("Elevation, m"), words)
    with_units = len(result.units) <= _MOST_UNITS
    if with_units:
        draw_lines(axes, result.units.boundary, color="#555555", linewidth=0.25, alpha=0.7)
    _network(axes, result)
    unit = Line2D([], [], color="#555555", linewidth=0.5, label=words("Hillslope unit"))
    legend(figure, _network_entries(words) + [unit] * with_units)
    return figure


def erosion_map(result: Result, words: Words = ENGLISH) -> Figure:
    assert result.dem is not None
    bounds = result.basins.total_bounds if result.study.outlets else result.dem.bounds
    figure, axes, view = relief_sheet(result.dem, bounds, words)
    limits = [-1, *list(SOIL_LOSS_CLASSES.values())[:-1], 1e30]
    view.show(
        axes,
        view.of(result.rasters["soil_loss"]),
        cmap=ListedColormap(CLASS_COLOURS),
        norm=BoundaryNorm(limits, len(CLASS_COLOURS)),
        alpha=0.85,
        interpolation="nearest",
    )
    _network(axes, result, bare=len(result.outlets) > _MOST_LABELS)
    classes = zip(CLASS_COLOURS, severity_classes(words).items(), strict=True)
    entries = [
        Patch(facecolor=colour, edgecolor="grey", label=f"{name}, {span}")
        for colour, (name, span) in classes
    ]
    legend(figure, [*entries, *_network_entries(words)], words("Soil loss, t/(ha yr)"))
    return figure


def isohyet_map(result: Result, words: Words = ENGLISH) -> Figure:
    """Draw the last of the rain rasters, which is that of the longest return period."""
    assert result.dem is not None
    name = [name for name in result.rasters if name.startswith("rain_")][-1]
    figure, axes, view = relief_sheet(result.dem, result.dem.bounds, words)
    depth_mm = view.of(result.rasters[name])
    shading = view.show(axes, depth_mm, cmap="Blues", alpha=0.6)
    _, hours, period = name.split("_")
    title = words("Depth of {t} h for {T} years, mm", t=float(hours[:-1]), T=float(period[:-2]))
    colour_bar(axes, shading, title, words)
    smooth = result.study.rain and result.study.rain.interpolation == "isohyets"
    if smooth and min(depth_mm.shape) > 1 and np.nanmax(depth_mm) > np.nanmin(depth_mm) + 0.01:
        lines = axes.contour(
            depth_mm, extent=view.extent, origin="upper", colors="#08306b", linewidths=0.6
        )
        axes.clabel(lines, fontsize=7, fmt=words.short)
    draw_lines(axes, result.basins.boundary, color=_DIVIDE, linewidth=1.0)
    for gauge in result.gauges.itertuples():
        axes.plot(gauge.geometry.x, gauge.geometry.y, "^", color=_OUTLET, mec="white", ms=8)
        name_point(axes, gauge.name, gauge.geometry.x, gauge.geometry.y)
    gauge = Line2D([], [], color=_OUTLET, marker="^", linestyle="", label=words("Rain gauge"))
    legend(figure, [_network_entries(words)[0], gauge])
    return figure


def network_map(result: Result, words: Words = ENGLISH) -> Figure:
    assert result.drainage is not None
    reaches, design = result.reaches, result.drainage
    if design.is_diagram:
        figure, axes = diagram_sheet(reaches)
    elif result.dem is not None:
        figure, axes, _ = relief_sheet(result.dem, reaches.total_bounds, words, darkest=-1.5)
    else:
        figure, axes = blank_sheet(reaches, words)
    scale = 1 / (1 + len(reaches) / 1000)
    sound, entries = reaches.status == "ok", list[Line2D]()
    share = (reaches.design_flow_m3s / reaches.design_flow_m3s.max()).fillna(0)
    widths = np.where(sound, 0.2 + 0.6 * scale, 1) + 2 * np.sqrt(share)
    for name, which, colour, dash in (
        (words("Channel"), sound & (reaches.kind == "channel"), _WATER, "-"),
        (words("Pipe"), sound & (reaches.kind == "pipe"), _DIVIDE, "-"),
        (words("Breaks a rule"), ~sound, _OUTLET, "--"),
    ):
        if which.any():
            thick = widths[which].to_numpy()
            draw_lines(axes, reaches.geometry[which], color=colour, linewidth=thick, linestyle=dash)
            entries += axes.plot([], [], dash, color=colour, label=name)
    for name, points, marker, colour in (
        (words("Detention basin"), design.detention, "s", "#56b4e9"),
        (words("Culvert"), design.culverts, "v", "#f0e442"),
        (words("Outfall"), design.nodes[design.nodes.kind == "outfall"], "o", "white"),
    ):
        if len(points):
            look: dict[str, Any] = {"mfc": colour, "mec": "black", "mew": 0.6, "label": name}
            look["clip_on"] = False
            size = (9 if marker == "s" else 5) / (1 + len(points) / 100) + 0.5
            entries += axes.plot(points.geometry.x, points.geometry.y, marker, ms=size, **look)
    for reach in reaches.nlargest(_MOST_LABELS, "design_flow_m3s").itertuples():
        middle = reach.geometry.interpolate(0.5, normalized=True)
        name_point(axes, reach.id, middle.x, middle.y, most=12, size=7)
    legend(figure, entries)
    return figure


def _network(axes: Axes, result: Result, *, bare: bool = False) -> None:
    """A ``bare`` network has only the outer basins and the larger streams, to hide less."""
    outlets, basins, streams = result.outlets, result.basins, result.streams
    if bare:
        outlets, basins = (table[basins.nested_in.isna()] for table in (outlets, basins))
        streams = streams.nlargest(_MOST_UNITS, "area_km2")
    few = len(outlets) <= _MOST_LABELS
    widths = (0.3 + 0.4 * streams.strahler.to_numpy()) / (1 + len(result.streams) / 2000)
    draw_lines(axes, streams.geometry, color=_WATER, linewidth=widths.clip(0.2))
    draw_lines(axes, basins.boundary, color=_DIVIDE, linewidth=1.0 if few else 0.25)
    marks: dict[str, Any] = {"mec": "white", "ms": 6} if few else {"mew": 0, "ms": 1.5}
    axes.plot(outlets["x"], outlets["y"], "o", color=_OUTLET, clip_on=False, zorder=8, **marks)
    for outlet in outlets.itertuples() if few else ():
        name_point(axes, outlet.name, outlet.x, outlet.y)


def _network_entries(words: Words) -> list[Line2D]:
    return [
        Line2D([], [], color=_DIVIDE, label=words("Divide")),
        Line2D([], [], color=_WATER, label=words("Stream")),
        Line2D([], [], color=_OUTLET, marker="o", linestyle="", label=words("Outlet")),
    ]
