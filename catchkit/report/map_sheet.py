"""The sheet that a map is drawn on: hillshade, coordinates, scale bar, north arrow and legend."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from catchkit.core.quantities import Floats
from catchkit.report.canvas import WIDTH_IN, label, number_ticks, place
from catchkit.report.wording import Words
from catchkit.terrain import Grid

HALO = [withStroke(linewidth=2.5, foreground="white")]

_LEGEND_IN = 0.65
_MOST_PIXELS = 1100
_LEAST_SHAPE = 0.7  # the shorter side over the longer, where the DEM allows


@dataclass(frozen=True)
class View:
    """The part of the DEM that a map shows, thinned to what a page can hold."""

    rows: slice
    cols: slice
    extent: tuple[float, float, float, float]
    cell_m: tuple[float, float]

    @classmethod
    def around(cls, dem: Grid, bounds: Any) -> "View":
        west, south, east, north = bounds
        (top, left), (bottom, right) = dem.position(west, north), dem.position(east, south)
        size = max(bottom - top, right - left)
        margin, step = 0.07 * size + 2, int(size // _MOST_PIXELS) + 1
        rows, cols = (
            slice(int(max(low - room, 0)), int(min(high + room, limit)), step)
            for low, high, limit in ((top, bottom, dem.shape[0]), (left, right, dem.shape[1]))
            for room in [max(margin, (_LEAST_SHAPE * size - high + low) / 2)]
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
        style |= {"extent": self.extent, "aspect": "auto"}  # the frame has the ground's shape
        return axes.imshow(values, interpolation_stage="data", **style)


def legend(figure: Figure, entries: list[Any], title: str | None = None) -> None:
    top = _LEGEND_IN / figure.get_figheight()
    spot: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, top), "frameon": False}
    figure.legend(handles=entries, title=title, ncols=4, **spot)


def relief_sheet(
    dem: Grid, bounds: Any, words: Words, darkest: float = -0.35
) -> tuple[Figure, Axes, View]:
    view = View.around(dem, bounds)
    unit_m = view.cell_m[0] / dem.transform.a, view.cell_m[1] / -dem.transform.e
    figure, axes = _frame(view.extent, unit_m, dem.crs, words)
    view.show(axes, hillshade(view.of(dem), view), cmap="gray", vmin=darkest, vmax=1)
    return figure, axes, view


def blank_sheet(layer: Any, words: Words) -> tuple[Figure, Axes]:
    """Return a map around a layer, for a study with no DEM."""
    west, south, east, north = layer.total_bounds
    crs = layer.crs
    unit_m = (crs.axis_info[0].unit_conversion_factor,) * 2 if crs else (1.0, 1.0)
    if crs and crs.is_geographic:
        x, y, step = (west + east) / 2, (south + north) / 2, 1e-3
        ends = (x + step, y), (x, y + step)
        unit_m = tuple(crs.get_geod().inv(x, y, *end)[2] / step for end in ends)
    margin = 0.15 * max(east - west, north - south)
    extent = west - margin, east + margin, south - margin, north + margin
    return _frame(extent, unit_m, crs, words)


def diagram_sheet(layer: Any) -> tuple[Figure, Axes]:
    """Return a sheet with no scale, which a layer is stretched to fill."""
    west, south, east, north = layer.total_bounds
    across, up = 0.08 * (east - west) or 1, 0.15 * (north - south) or 1
    figure = Figure(figsize=(WIDTH_IN, _LEGEND_IN + min(0.8 + len(layer) / 10, 4.5)))
    axes = place(figure, 0.2, _LEGEND_IN, WIDTH_IN - 0.4, figure.get_figheight())
    axes.set(xlim=(west - across, east + across), ylim=(south - up, north + up), autoscale_on=False)
    axes.set_axis_off()
    return figure, axes


def _frame(extent: Any, unit_m: tuple[float, float], crs: Any, words: Words) -> tuple[Figure, Axes]:
    """Return an empty map. ``unit_m`` is the length of one unit of x and of y."""
    west, east, south, north = extent
    across_m, up_m = (east - west) * unit_m[0], (north - south) * unit_m[1]
    inches_a_metre = min(5.2 / across_m, 4.5 / up_m)
    width_in, bottom_in = across_m * inches_a_metre, _LEGEND_IN + 0.45
    top_in = bottom_in + up_m * inches_a_metre
    figure = Figure(figsize=(WIDTH_IN, top_in + 0.3))
    axes = place(figure, (WIDTH_IN - width_in) / 2, bottom_in, width_in, top_in)
    axes.set(xlim=(west, east), ylim=(south, north), autoscale_on=False)
    axes.locator_params(axis="x", nbins=max(int(width_in / 0.8), 1), min_n_ticks=1)
    axes.locator_params(axis="y", nbins=4)
    number_ticks(words, axes.xaxis, axes.yaxis)
    axes.tick_params(labelsize=7.5)
    if crs and crs.is_geographic:
        axes.set(xlabel=words("Longitude, degrees"), ylabel=words("Latitude, degrees"))
    else:
        unit = "ft" if crs and "foot" in crs.axis_info[0].unit_name else "m"
        axes.set(xlabel=words("Easting, {unit}", unit=unit))
        axes.set(ylabel=words("Northing, {unit}", unit=unit))
    _scale_bar(axes, across_m, words)
    axes.annotate(
        "N",
        (1, 1),
        (0, -34),
        xycoords=lambda _: axes.bbox.padded(-figure.dpi * 0.2),
        textcoords="offset points",
        ha="center",
        weight="bold",
        arrowprops={"arrowstyle": "-|>", "color": "black", "path_effects": HALO},
        path_effects=HALO,
        zorder=9,
    )
    return figure, axes


def colour_bar(axes: Axes, shading: Any, title: str, words: Words) -> None:
    figure, box = axes.figure, axes.get_position()
    room = figure.add_axes((box.x1 + 0.015, box.y0 + 0.1 * box.height, 0.017, 0.8 * box.height))
    figure.colorbar(shading, cax=room, label=title)
    number_ticks(words, room.yaxis)


def hillshade(heights: Floats, view: View) -> Floats:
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


def _scale_bar(axes: Axes, width_m: float, words: Words) -> None:
    power = 10 ** np.floor(np.log10(width_m / 4))
    length_m = max(step * power for step in (1, 2, 5) if step * power <= width_m / 4)
    end = 0.05 + length_m / width_m
    style: dict[str, Any] = {"transform": axes.transAxes, "zorder": 9}
    outline = [withStroke(linewidth=5, foreground="white")]
    axes.plot(
        [0.05, end], [0.04] * 2, "k", lw=3, solid_capstyle="butt", path_effects=outline, **style
    )
    text = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{words.short(length_m)} m"
    axes.text(end + 0.015, 0.04, text, va="center", path_effects=HALO, **style)


def name_point(axes: Axes, name: str, x: float, y: float, most: int = 40, **look: Any) -> None:
    """Put the name where it covers no earlier one, or else leave it out.

    One that has to stand off is joined to its point by a line.
    """
    axes.apply_aspect()
    taken = [text.get_window_extent().padded(1) for text in axes.texts if text.get_text()]
    look = look or {"weight": "bold"}
    style: dict[str, Any] = {"textcoords": "offset points", "path_effects": HALO, "zorder": 9}
    text = axes.annotate(label(name, most), (x, y), (0, 0), va="center", **style, **look)
    size = float(text.get_fontsize())
    toward_middle = 1 if x < sum(axes.get_xlim()) / 2 else -1
    scale_bar = axes.transAxes.transform_bbox(Bbox.from_extents(0, 0, 0.32, 0.06))
    for lines, side, up in product((0.8, 2.2, 3.6), (toward_middle, -toward_middle), (1, -1)):
        offset = (0.5 * size * side * min(lines, 2), size * lines * up)
        text.set(position=offset, ha="left" if side > 0 else "right")
        box = text.get_window_extent()
        if all(axes.bbox.contains(*at) for at in box.corners()) and not box.count_overlaps(
            [*taken, scale_bar]
        ):
            if lines > 1:
                line = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 1}
                axes.annotate("", (x, y), offset, arrowprops=line, **style)
            return
    text.remove()


def draw_lines(axes: Axes, geometries: Any, **style: Any) -> None:
    parts = shapely.get_parts(np.asarray(geometries))
    axes.add_collection(LineCollection([shapely.get_coordinates(p) for p in parts], **style))
