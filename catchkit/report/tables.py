"""Every table of a result, flat and in full, for the workbook and the notebook."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from catchkit.rain import RainAnalysis
from catchkit.study.result import Result
from catchkit.study.steps.hydrographs import Hydrograph
from catchkit.terrain.morphometry import AREA_ABOVE, Morphometry

Tables = dict[str, pd.DataFrame]

_FIRST = ["severity", "code"]  # the columns that name a row, where they come last


def result_tables(result: Result) -> Tables:
    """Return the tables that have rows, in the order of a study's steps."""
    tables = {
        "warnings": pd.DataFrame([warning.to_dict() for warning in result.warnings]),
        "inputs": pd.DataFrame(
            [{"file": source.path.name, "read_as": source.read_as} for source in result.sources]
        ),
        **_of(result, "basins", "outlets"),
        **relief_tables(result.morphometry),
        **_of(result, "streams", "units"),
        **_gauges(result),
        **_of(result, "land_cover", "concentration_times", "peak_flows", "envelopes", "detention"),
        **hydrograph_tables(result.hydrographs),
        **_of(result, "ponds"),
        **_erosion(result),
        **_of(result, "delivery_ratios", "scenarios"),
        **farm_pond_tables(result.farm_ponds),
        **_of(result, "reaches"),
        **_parts(result.drainage, "drainage"),
    }
    return {name: table for name, table in tables.items() if len(table)}


def relief_tables(basins: Mapping[str, Morphometry]) -> Tables:
    def stacked(**columns: str) -> pd.DataFrame:
        return _stack(
            {"basin": name, **{column: getattr(basin, part) for column, part in columns.items()}}
            for name, basin in basins.items()
        )

    if not basins:
        return {}
    hypsometry = stacked(elevation_m="hypsometric_curve_m")
    hypsometry.insert(1, "area_above", np.tile(AREA_ABOVE, len(basins)))
    orders = stacked(
        count="stream_counts",
        mean_length_km="stream_mean_length_km",
        mean_area_km2="stream_mean_area_km2",
    )
    orders.insert(1, "strahler", orders.groupby("basin").cumcount() + 1)
    profiles = stacked(distance_km="profile_distance_km", elevation_m="profile_elevation_m")
    return {"hypsometry": hypsometry, "main_channels": profiles, "stream_orders": orders}


def hydrograph_tables(floods: Sequence[Hydrograph]) -> Tables:
    def case(flood: Hydrograph) -> dict[str, Any]:
        return {name: getattr(flood, name) for name in ("basin", "method", "return_period_yr")}

    def padded(steps: Any, count: int) -> Any:
        return np.full(count, np.nan) if steps is None else np.pad(steps, (0, count - steps.size))

    figures = "peak_time_h", "duration_h", "excess_mm", "volume_m3", "step_h"
    summary = pd.DataFrame(
        case(flood)
        | {"peak_m3s": flood.peak_m3s}
        | dict(zip(("low_m3s", "high_m3s"), flood.band_m3s or (np.nan, np.nan), strict=True))
        | {"rain_mm": flood.rain_mm.sum()}
        | {name: getattr(flood, name) for name in figures}
        for flood in floods
    )
    steps = _stack(
        case(flood)
        | {
            "time_h": flood.step_h * np.arange(count),
            "rain_mm": padded(flood.rain_mm, count),
            "excess_mm": padded(flood.excess_steps_mm, count),
            "unit_response": padded(flood.unit_response, count),
            "flow_m3s": padded(flood.flow_m3s, count),
        }
        for flood in floods
        for count in [max(flood.flow_m3s.size, flood.rain_mm.size)]
    )
    return {"hydrographs": summary, "hydrograph_steps": steps}


def rain_tables(rain: RainAnalysis) -> Tables:
    curves = pd.DataFrame(
        {name: value for name, value in curve.to_dict().items() if name != "valid_h"}
        | dict(zip(("valid_from_h", "valid_to_h"), curve.valid_h, strict=True))
        | {"climate_factor": rain.climate_factor}
        for curve in rain.curves
    )
    fits, depths = [], []
    for duration in rain.durations:
        found = duration.to_dict(rain.return_periods, rain.confidence)
        row = {name: value for name, value in found.items() if not isinstance(value, dict)}
        if duration.distribution:
            of_logs = "log_" if rain.distribution == "lognormal" else ""
            row |= {
                "outlier_years": ", ".join(map(str, found["outlier_years"])),
                "distribution": rain.distribution,
                "fit": rain.fit,
                f"{of_logs}location": found["parameters"]["location"],
                f"{of_logs}scale": found["parameters"]["scale"],
                "shape": found["parameters"]["shape"],
            }
            bands = found["depth_band_mm"].values()
            cases = zip(rain.return_periods, found["depth_mm"].values(), bands, strict=True)
            depths += [
                (duration.duration_h, period, depth_mm, *limits_mm, rain.confidence)
                for period, depth_mm, limits_mm in cases
            ]
        fits.append(row)
    heads = ["duration_h", "return_period_yr", "depth_mm", "low_mm", "high_mm", "confidence"]
    return {
        "rain_curves": curves,
        "rain_depths": pd.DataFrame(depths, columns=heads),
        "rain_fits": pd.DataFrame(fits),
        "annual_maxima": _stack(
            {
                "duration_h": duration.duration_h,
                "year": duration.years,
                "depth_mm": duration.sample_mm,
            }
            for duration in rain.durations
        ),
        **_record(rain),
    }


def farm_pond_tables(ponds: pd.DataFrame) -> Tables:
    """The lists in a pond's row become tables of their own. A site with no dam has none."""
    if not len(ponds):
        return {}

    def having(column: str) -> list[Any]:
        return list(ponds[ponds[column].notna()].itertuples())

    stages = ["stage_level_m", "stage_area_m2", "stage_volume_m3"]
    ends = ((pond.outlet, *end) for pond in having("dam_ends") for end in pond.dam_ends)
    return {
        "farm_ponds": ponds.drop(columns=[*stages, "dam_ends", "capacity_m3"]),
        "farm_pond_dams": pd.DataFrame(ends, columns=["outlet", "x", "y"]),
        "farm_pond_stages": _stack(
            {name: getattr(pond, name) for name in ("outlet", *stages)}
            for pond in having(stages[0])
        ),
        "farm_pond_silting": _silting(having("capacity_m3")),
    }


def _silting(basins: Iterable[Any]) -> pd.DataFrame:
    return _stack(
        {"outlet": row.outlet, "age_yr": np.arange(len(left_m3)), "capacity_m3": left_m3}
        for row in basins
        for left_m3 in [row.capacity_m3]
    )


def _record(rain: RainAnalysis) -> Tables:
    record, erosivity = rain.record, rain.erosivity
    if record is None:
        return {}
    found = record.to_dict()
    years = pd.DataFrame(found.pop("years"))
    months = pd.DataFrame({"month": range(1, 13), "rain_mm": found.pop("monthly_mm")})
    tables = {"rain_record": pd.DataFrame([found]), "rain_years": years, "rain_months": months}
    if erosivity:
        tables["rain_record"]["erosivity_r"] = erosivity.r
        tables["rain_record"]["correction"] = erosivity.correction
        years["erosivity"] = years.year.map(erosivity.yearly_r)
        months["erosivity"] = erosivity.monthly_r
        storms, time_of = erosivity.storms, record.series.time_of
        figures = "depth_mm", "i30_mm_h", "energy_mj_ha", "ei30"
        tables["rain_storms"] = pd.DataFrame(
            {
                "start": [str(time_of(step)) for step in storms.first[storms.erosive]],
                "end": [str(time_of(step)) for step in storms.last[storms.erosive]],
                **{name: getattr(storms, name)[storms.erosive] for name in figures},
            }
        )
    return tables


def _gauges(result: Result) -> Tables:
    gauges = result.gauges
    if not len(gauges):
        return rain_tables(result.rain) if result.rain else {}
    parts: dict[str, list[pd.DataFrame]] = {}
    for gauge, rain in zip(gauges["name"], gauges.rain, strict=True):
        for name, table in rain_tables(rain).items():
            if len(table):
                table.insert(0, "gauge", gauge)
                parts.setdefault(name, []).append(table)
    places = {"gauge": gauges["name"], "x": gauges.geometry.x, "y": gauges.geometry.y}
    joined = {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}
    return {"gauges": pd.DataFrame(places), "gauge_weights": result.gauge_weights, **joined}


def _erosion(result: Result) -> Tables:
    tables = _parts(result.erosion, "erosion")
    if result.erosion and len(reservoirs := result.erosion.reservoirs):
        tables["erosion_reservoirs"] = reservoirs.drop(columns="capacity_m3")
        tables["silting"] = _silting(reservoirs.itertuples())
    return tables


def _of(result: Result, *names: str) -> Tables:
    return {name: getattr(result, name) for name in names}


def _parts(group: Any, prefix: str) -> Tables:
    """Return the totals and the tables of a group such as ``Result.erosion``."""
    if group is None:
        return {}
    tables = {f"{prefix}_totals": pd.DataFrame([group.totals])}
    for name, part in vars(group).items():
        if isinstance(part, pd.DataFrame):
            tables[f"{prefix}_{name}"] = part[sorted(part.columns, key=lambda c: c not in _FIRST)]
    return tables


def _stack(blocks: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """Put blocks of arrays one under another. A single value is repeated down its block."""
    listed = list(blocks)
    sizes = [len(next(reversed(list(block.values())))) for block in listed]
    columns = {}
    for name, first in listed[0].items() if listed else ():
        parts = [block[name] for block in listed]
        if np.ndim(first):
            columns[name] = np.concatenate(parts)
        else:
            columns[name] = pd.Series(parts).repeat(sizes).to_numpy()
    return pd.DataFrame(columns)
