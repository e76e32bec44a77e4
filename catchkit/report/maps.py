"""Maps on hillshade, with a scale bar and a north arrow."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, LightSource, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from catchkit.core.quantities import Floats
from catchkit.erosion import SOIL_LOSS_CLASSES
from catchkit.study.result import Result
from catchkit.terrain import Grid

CLASS_COLOURS = ("#ffffcc", "#fecc5c", "#f0703c", "#99000d")
_WATER, _DIVIDE, _OUTLET = "#0b5cad", "#1a1a1a", "#d55e00"
_MOST_PIXELS = 1100
_MOST_LABELS = 40
_HALO = [withStroke(linewidth=2.5, foreground="white")]


@dataclass(frozen=True)
class _View:
    """The part of the DEM that a map shows, thinned to what a page can hold."""

    rows: slice
    cols: slice
    extent: tuple[float, float, float, float]
    cell_m: tuple[float, float]

    @classmethod
    def around(cls, dem: Grid, bounds: Any) -> "_View":
        west, south, east, north = bounds
        (top, left), (bottom, right) = dem.position(west, north), dem.position(east, south)
        size = max(bottom - top, right - left)
        margin, step = 0.07 * size + 2, int(size // _MOST_PIXELS) + 1
        rows, cols = (
            slice(int(max(low - margin, 0)), int(min(high + margin, limit)), step)
            for low, high, limit in ((top, bottom, dem.shape[0]), (left, right, dem.shape[1]))
        )
        (x0, y1), (x1, y0) = (
            dem.transform @ (cols.start, rows.start),
            dem.transform @ (cols.stop, rows.stop),
        )
        middle = (rows.start + rows.stop) // 2
        cell_m = float(dem.cell_width_m[middle]), float(dem.cell_height_m[middle])
        return cls(rows, cols, (x0, x1, y0, y1), cell_m)

    def of(self, grid: Grid) -> Floats:
        return grid.values[self.rows, self.cols]

    def show(self, axes: Axes, values: Any, **style: Any) -> Any:
        place: dict[str, Any] = {"extent": self.extent, "aspect": axes.get_aspect()}
        return axes.imshow(values, interpolation_stage="data", **place, **style)


def basin_map(result: Result) -> Figure:
    figure, axes, view = _base(result.dem, result.basins.total_bounds)
    heights = view.show(axes, view.of(result.dem), cmap="YlGn_r", alpha=0.45)
    bar = figure.colorbar(heights, cax=axes.inset_axes((1.02, 0.15, 0.025, 0.7)))
    bar.set_label("Elevation, m")
    _lines(axes, result.units.boundary, color="#555555", linewidth=0.25, alpha=0.7)
    _network(axes, result)
    if len(result.reaches) <= _MOST_LABELS:
        for reach_id, line in zip(result.reaches["id"], result.reaches.geometry, strict=True):
            at = line.interpolate(0.5, normalized=True)
            axes.text(at.x, at.y, reach_id, color=_WATER, size=7, path_effects=_HALO, clip_on=True)
    entries = [
        Line2D([], [], color=_DIVIDE, label="Divide"),
        Line2D([], [], color=_WATER, label="Stream"),
        Line2D([], [], color="#555555", linewidth=0.5, label="Hillslope unit"),
        Line2D([], [], color=_OUTLET, marker="o", linestyle="", label="Outlet"),
    ]
    figure.legend(handles=entries, loc="outside lower center", ncols=4, frameon=False)
    return figure


def erosion_map(result: Result) -> Figure:
    bounds = result.basins.total_bounds if result.study.outlets else result.dem.bounds
    figure, axes, view = _base(result.dem, bounds)
    limits = [-1, *list(SOIL_LOSS_CLASSES.values())[:-1], 1e30]
    view.show(
        axes,
        view.of(result.rasters["soil_loss"]),
        cmap=ListedColormap(CLASS_COLOURS),
        norm=BoundaryNorm(limits, len(CLASS_COLOURS)),
        alpha=0.85,
        interpolation="nearest",
    )
    _network(axes, result)
    entries = [
        Patch(facecolor=colour, edgecolor="grey", label=f"{name}, {span}")
        for colour, (name, span) in zip(CLASS_COLOURS, class_spans().items(), strict=True)
    ]
    figure.legend(
        handles=entries,
        title="Soil loss, t/(ha yr)",
        loc="outside lower center",
        ncols=4,
        frameon=False,
    )
    return figure


def isohyet_map(result: Result) -> Figure:
    """Draw the last of the rain rasters, which is that of the longest return period."""
    name = [name for name in result.rasters if name.startswith("rain_")][-1]
    figure, axes, view = _base(result.dem, result.dem.bounds)
    depth_mm = view.of(result.rasters[name])
    shading = view.show(axes, depth_mm, cmap="Blues", alpha=0.6)
    _, hours, period = name.split("_")
    bar = figure.colorbar(shading, cax=axes.inset_axes((1.02, 0.15, 0.025, 0.7)))
    bar.set_label(f"Depth of {hours[:-1]} h for {period[:-2]} years, mm")
    smooth = result.study.rain and result.study.rain.interpolation == "isohyets"
    if smooth and min(depth_mm.shape) > 1 and np.nanmax(depth_mm) > np.nanmin(depth_mm) + 0.01:
        lines = axes.contour(
            depth_mm, extent=view.extent, origin="upper", colors="#08306b", linewidths=0.6
        )
        axes.clabel(lines, fontsize=7)
    _lines(axes, result.basins.boundary, color=_DIVIDE, linewidth=1.0)
    for gauge in result.gauges.itertuples():
        place = gauge.geometry.x, gauge.geometry.y
        axes.plot(*place, "^", color=_OUTLET, mec="white", markersize=8)
        axes.annotate(
            gauge.name[:40],
            place,
            (6, 4),
            textcoords="offset points",
            path_effects=_HALO,
            parse_math=False,
        )
    return figure


def class_spans() -> dict[str, str]:
    """Return each class of soil loss with its limits in words."""
    spans, low = {}, 0.0
    for name, high in SOIL_LOSS_CLASSES.items():
        spans[name] = f"over {low:g}" if np.isinf(high) else f"{low:g} to {high:g}"
        low = high
    return spans


def _base(dem: Grid, bounds: Any) -> tuple[Figure, Axes, _View]:
    view = _View.around(dem, bounds)
    west, east, south, north = view.extent
    x_unit_m, y_unit_m = view.cell_m[0] / dem.transform.a, view.cell_m[1] / -dem.transform.e
    shape = (north - south) * y_unit_m / ((east - west) * x_unit_m)
    figure = Figure(figsize=(7.2, float(np.clip(5.6 * shape + 1.1, 3, 7.6))), layout="compressed")
    axes = figure.add_subplot(aspect=y_unit_m / x_unit_m)
    view.show(axes, _hillshade(view.of(dem), view), cmap="gray", vmin=-0.35, vmax=1)
    axes.set(xlim=(west, east), ylim=(south, north), autoscale_on=False)
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=4)
    axes.tick_params(labelsize=8)
    if dem.crs and dem.crs.is_geographic:
        axes.set(xlabel="Longitude, degrees", ylabel="Latitude, degrees")
    else:
        unit = dem.crs.axis_info[0].unit_name if dem.crs else "metre"
        axes.set(xlabel=f"Easting, {unit}", ylabel=f"Northing, {unit}")
    _scale_bar(axes, (east - west) * x_unit_m)
    axes.annotate(
        "N",
        (1, 1),
        (0, -34),
        xycoords=lambda _: axes.bbox.padded(-figure.dpi * 0.2),
        textcoords="offset points",
        ha="center",
        weight="bold",
        arrowprops={"arrowstyle": "-|>", "color": "black", "path_effects": _HALO},
        path_effects=_HALO,
        zorder=9,
    )
    return figure, axes, view


def _hillshade(heights: Floats, view: _View) -> Floats:
    if min(heights.shape) < 2:
        return np.where(np.isnan(heights), np.nan, 0.7)
    dx, dy = (size * view.rows.step for size in view.cell_m)
    down, east = np.gradient(heights.astype(np.float32), dy, dx)
    # Gentle ground is exaggerated until it shows as much as hills do.
    steepness = np.sqrt(down**2 + east**2)
    typical = np.nanmean(steepness) if np.isfinite(steepness).any() else 0
    boost = float(np.clip(0.3 / max(typical, 1e-9), 1, 10))
    x, y, z = LightSource(315, 45).direction.tolist()
    return np.asarray((boost * (y * down - x * east) + z) / np.sqrt(1 + (boost * steepness) ** 2))


def _scale_bar(axes: Axes, width_m: float) -> None:
    power = 10 ** np.floor(np.log10(width_m / 4))
    length_m = max(step * power for step in (1, 2, 5) if step * power <= width_m / 4)
    end = 0.05 + length_m / width_m
    style: dict[str, Any] = {"transform": axes.transAxes, "zorder": 9}
    outline = [withStroke(linewidth=5, foreground="white")]
    axes.plot(
        [0.05, end], [0.04] * 2, "k", lw=3, solid_capstyle="butt", path_effects=outline, **style
    )
    label = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{length_m:g} m"
    axes.text(end + 0.015, 0.04, label, va="center", path_effects=_HALO, **style)


def _network(axes: Axes, result: Result) -> None:
    widths = 0.3 + 0.4 * result.streams.strahler.to_numpy()
    _lines(axes, result.streams.geometry, color=_WATER, linewidth=widths)
    _lines(axes, result.basins.boundary, color=_DIVIDE, linewidth=1.0)
    outlets = result.outlets
    axes.plot(outlets["x"], outlets["y"], "o", color=_OUTLET, mec="white", clip_on=False, zorder=8)
    middle = sum(axes.get_xlim()) / 2
    for outlet in outlets.itertuples() if len(outlets) <= _MOST_LABELS else ():
        side = 1 if outlet.x < middle else -1
        axes.annotate(
            " ".join(outlet.name.split())[:40],
            (outlet.x, outlet.y),
            (6 * side, 5),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            weight="bold",
            path_effects=_HALO,
            parse_math=False,
            zorder=9,
        )


def _lines(axes: Axes, geometries: Any, **style: Any) -> None:
    parts = shapely.get_parts(np.asarray(geometries))
    axes.add_collection(LineCollection([shapely.get_coordinates(p) for p in parts], **style))
