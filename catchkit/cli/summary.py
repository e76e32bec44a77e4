"""A basin's entry of ``results.json``, for reading in a terminal."""

from typing import Any

from catchkit.cli.console import print_table
from catchkit.core.formatting import figure

_SHAPE = {
    "path_slope": ("its mean slope", "m/m"),
    "taylor_schwarz_slope": ("its Taylor-Schwarz slope", "m/m"),
    "mean_slope": ("mean slope of the ground", "m/m"),
    "perimeter_km": ("perimeter", "km"),
    "gravelius": ("Gravelius index", ""),
    "hypsometric_integral": ("hypsometric integral", ""),
    "drainage_density_km_km2": ("drainage density", "1/km"),
    "fill_max_depth_m": ("deepest fill", "m"),
}


def print_basin(basin: dict[str, Any], *, in_full: bool = False) -> None:
    outlet, times = basin["outlet"], basin["concentration_time_h"]
    print(
        f"{basin['name']}: {figure(basin['area_km2'], 4)} km2 at ({outlet['x']:.10g}, "
        f"{outlet['y']:.10g}), moved {outlet['moved_m']:.0f} m"
        + (", possibly cut by the DEM's edge" if basin["truncated"] else "")
    )
    rows = [
        ("mean elevation", figure(basin["mean_elevation_m"], 4), "m"),
        ("outlet elevation", figure(basin["outlet_elevation_m"], 4), "m"),
        ("longest flow path", figure(basin["longest_flow_path_km"]), "km"),
        (f"time of concentration ({basin['concentration_method']})", figure(times["adopted"]), "h"),
    ]
    if "cross_check_overlap" in basin:
        rows.insert(
            0, ("overlap with the other engine", figure(100 * basin["cross_check_overlap"]), "%")
        )
    if in_full:
        rows[-1:-1] = [(label, figure(basin[key]), unit) for key, (label, unit) in _SHAPE.items()]
    flagged = basin["outside_range"].get("concentration_time_h", ())
    for name, hours in times.items() if in_full else ():
        if name != "adopted":
            rows.append(
                (f"  {name}{' (outside its range)' * (name in flagged)}", figure(hours), "h")
            )
    for name, by_period in basin["peak_flow_m3s"].items():
        period, flow_m3s = list(by_period.items())[-1]
        rows.append((f"{period}-year peak, {name}", figure(flow_m3s), "m3/s"))
    for name, by_period in basin["hydrographs"].items():
        period, flood = list(by_period.items())[-1]
        rows.append((f"{period}-year hydrograph, {name}", figure(flood["peak_m3s"]), "m3/s"))
    for label in ("soil loss", "sediment yield"):
        if (tonnes := basin[f"{label.replace(' ', '_')}_t_yr"]) is not None:
            rows.append((label, figure(tonnes), "t/yr"))
    print_table([(label, value, unit.ljust(4)) for label, value, unit in rows])
