"""What a run returns, and its form as ``results.json``."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import pandas as pd

from catchkit.core.display import Shown
from catchkit.core.warnings import CatchkitWarning
from catchkit.io.sources import Source
from catchkit.rain import RainAnalysis
from catchkit.study.drainage.tables import DrainageDesign
from catchkit.study.model import Study
from catchkit.study.soil_tables import SoilTables
from catchkit.study.steps.hydrographs import Hydrograph
from catchkit.terrain import Grid, Morphometry
from catchkit.terrain.morphometry import AREA_ABOVE

FORMAT = 1

_GROUPS = (
    "peak_flow_m3s",
    "peak_flow_band_m3s",
    "envelope_m3s",
    "detention_m3",
    "hydrographs",
    "gauge_weights",
    "delivery_ratios",
    "outside_range",
)
_COMPARISON = ("basin", "method", "outside_range")


def _no_rows(*columns: str) -> Callable[[], pd.DataFrame]:
    return lambda: pd.DataFrame(columns=list(columns))


def _no_features(key: str) -> Callable[[], gpd.GeoDataFrame]:
    return lambda: gpd.GeoDataFrame({key: []}, geometry=[])


@dataclass(frozen=True, eq=False, repr=False)
class Result(Shown):
    """The results of a study. A table that the study did not ask for has no rows.

    The comparisons have a row for each basin and method. ``rasters`` are by file name, without
    ".tif". With several ``gauges``, each has its own analysis in the column "rain", and ``rain``
    holds the weighted curves of the first basin. A network that brings its own levels has no
    ``dem``, and nothing that comes from one.
    """

    study: Study
    dem: Grid | None
    basins: gpd.GeoDataFrame = field(default_factory=_no_features("name"))
    morphometry: dict[str, Morphometry] = field(default_factory=dict)
    outlets: gpd.GeoDataFrame = field(default_factory=_no_features("name"))
    streams: gpd.GeoDataFrame = field(default_factory=_no_features("id"))
    units: gpd.GeoDataFrame = field(default_factory=_no_features("id"))
    reaches: gpd.GeoDataFrame = field(default_factory=_no_features("id"))
    drainage: DrainageDesign | None = None
    land_cover: pd.DataFrame = field(default_factory=_no_rows("basin", "code", "area_km2"))
    concentration_times: pd.DataFrame = field(default_factory=_no_rows(*_COMPARISON, "time_h"))
    peak_flows: pd.DataFrame = field(
        default_factory=_no_rows(*_COMPARISON, "return_period_yr", "flow_m3s")
    )
    envelopes: pd.DataFrame = field(default_factory=_no_rows(*_COMPARISON, "flow_m3s"))
    detention: pd.DataFrame = field(default_factory=_no_rows("basin"))
    hydrographs: tuple[Hydrograph, ...] = ()
    ponds: pd.DataFrame = field(default_factory=_no_rows())
    farm_ponds: pd.DataFrame = field(default_factory=_no_rows())
    delivery_ratios: pd.DataFrame = field(default_factory=_no_rows(*_COMPARISON, "ratio"))
    erosion: SoilTables | None = None
    scenarios: pd.DataFrame = field(default_factory=_no_rows())
    rain: RainAnalysis | None = None
    gauges: gpd.GeoDataFrame = field(default_factory=_no_features("name"))
    gauge_weights: pd.DataFrame = field(default_factory=_no_rows("basin"))
    rasters: dict[str, Grid] = field(default_factory=dict)
    sources: tuple[Source, ...] = ()
    warnings: tuple[CatchkitWarning, ...] = ()

    def __repr__(self) -> str:
        counts = (
            f"{name}={len(getattr(self, name))}" for name in ("basins", "reaches", "warnings")
        )
        return f"<Result {self.study.name!r}: {', '.join(counts)}>"

    def to_dict(self) -> dict[str, Any]:
        """Return the content of ``results.json``, with None for what is unknown."""
        return {
            "format": FORMAT,
            "name": self.study.name,
            "notes": self.study.notes,
            "basins": self._basins(),
            "rain": self.rain and self.rain.to_dict() | {"gauges": self._gauges()},
            "ponds": _records(self.ponds),
            "farm_ponds": _records(self.farm_ponds),
            "erosion": self.erosion and _erosion(self.erosion),
            "scenarios": _records(self.scenarios),
            "reaches": _records(self.reaches),
            "drainage": self.drainage and _drainage(self.drainage),
            "inputs": [{"file": s.path.name, "read_as": s.read_as} for s in self.sources],
            "warnings": [warning.to_dict() for warning in self.warnings],
        }

    def _gauges(self) -> list[dict[str, Any]]:
        return [
            {
                "name": gauge.name,
                "x": gauge.geometry.x,
                "y": gauge.geometry.y,
                **gauge.rain.to_dict(),
            }
            for gauge in self.gauges.itertuples()
        ]

    def _basins(self) -> list[dict[str, Any]]:
        basins = {basin["name"]: basin for basin in _records(self.basins)}
        for outlet in _records(self.outlets):
            basin = basins[outlet["name"]]
            basin["outlet"] = {key: outlet[key] for key in ("x", "y", "moved_m", "reach_id")}
            basin["concentration_method"] = basin["concentration_method"] or None
            basin["concentration_time_h"] = {"adopted": basin["concentration_time_h"]}
            basin |= {key: {} for key in _GROUPS}
            basin |= _curves(self.morphometry[outlet["name"]])
            basin["land_cover"] = []
        for part in _records(self.land_cover):
            basins[part.pop("basin")]["land_cover"].append(part)
        for row in self.concentration_times.itertuples():
            basins[row.basin]["concentration_time_h"][row.method] = row.time_h
        for row in self.peak_flows.itertuples():
            by_period = basins[row.basin]["peak_flow_m3s"].setdefault(row.method, {})
            by_period[f"{row.return_period_yr:g}"] = row.flow_m3s
            if not math.isnan(row.low_m3s + row.high_m3s):
                bands = basins[row.basin]["peak_flow_band_m3s"].setdefault(row.method, {})
                bands[f"{row.return_period_yr:g}"] = [row.low_m3s, row.high_m3s]
        for row in self.envelopes.itertuples():
            basins[row.basin]["envelope_m3s"][row.method] = row.flow_m3s
        for row in self.detention.itertuples():
            basins[row.basin]["detention_m3"][f"{row.return_period_yr:g}"] = row.volume_m3
        for row in self.gauge_weights.itertuples():
            basins[row.basin]["gauge_weights"][row.gauge] = row.weight
        for flood in self.hydrographs:
            by_period = basins[flood.basin]["hydrographs"].setdefault(flood.method, {})
            by_period[f"{flood.return_period_yr:g}"] = flood.to_dict()
        for row in self.delivery_ratios.itertuples():
            basins[row.basin]["delivery_ratios"][row.method] = row.ratio
        for key, table in (
            ("concentration_time_h", self.concentration_times),
            ("peak_flow_m3s", self.peak_flows),
            ("envelope_m3s", self.envelopes),
            ("delivery_ratios", self.delivery_ratios),
        ):
            flagged = table[table.outside_range.astype(bool)].drop_duplicates(["basin", "method"])
            for row in flagged.itertuples():
                basins[row.basin]["outside_range"].setdefault(key, []).append(row.method)
        return list(basins.values())


def _erosion(soil: SoilTables) -> dict[str, Any]:
    tables = {name: _records(table) for name, table in vars(soil).items() if name != "totals"}
    return _records(pd.DataFrame([soil.totals]))[0] | tables


def _drainage(design: DrainageDesign) -> dict[str, Any]:
    tables = ("nodes", "drops", "culverts", "detention", "quantities", "storm")
    return design.totals | {name: _records(getattr(design, name)) for name in tables}


def _curves(basin: Morphometry) -> dict[str, Any]:
    return {
        "hypsometric_curve": {
            "area_above": AREA_ABOVE.round(2).tolist(),
            "elevation_m": basin.hypsometric_curve_m.round(2).tolist(),
        },
        "stream_orders": {
            "count": basin.stream_counts.astype(int).tolist(),
            "mean_length_km": basin.stream_mean_length_km.tolist(),
            "mean_area_km2": basin.stream_mean_area_km2.tolist(),
        },
        "profile": {
            "distance_km": basin.profile_distance_km.round(4).tolist(),
            "elevation_m": basin.profile_elevation_m.round(2).tolist(),
        },
    }


def _records(layer: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {key: None if isinstance(v, float) and math.isnan(v) else v for key, v in row.items()}
        for row in layer.drop(columns="geometry", errors="ignore").to_dict("records")
    ]
