"""The USLE's factors over the DEM, from numbers, maps, formulas or the gauge."""

from itertools import product
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import FRACTION, NON_NEGATIVE, Floats, Values
from catchkit.core.warnings import warn
from catchkit.erosion import K_TO_SI, R_TO_SI
from catchkit.erosion.soil_loss import K_UNIT, R_UNIT
from catchkit.io.alignment import read_aligned
from catchkit.io.sources import naming, reading
from catchkit.io.vector import is_vector, read_polygon_numbers, read_polygons
from catchkit.rain import RainAnalysis
from catchkit.study import model
from catchkit.study.gauges import Station
from catchkit.study.model.factors import LISTS, Formula, Map
from catchkit.study.rain_fields import GaugeNetwork
from catchkit.terrain import Grid


class FactorReader:
    """Reads factors onto a DEM. Without one, it only checks what it can."""

    def __init__(
        self, dem: Grid | None, stations: list[Station], network: GaugeNetwork | None
    ) -> None:
        self.dem, self.stations, self.network = dem, stations, network

    def read(self, name: str, erosion: model.Erosion) -> Values | None:
        """Return one of r, k, c and p in SI: a number, or a map with NaN where it is unknown."""
        given = getattr(erosion, name)
        with naming(f"erosion.{name}"):
            if isinstance(given, Formula):
                values = self._evaluate(given)
            else:
                values = self._from_rain("erosivity_r") if given == "gauge" else self._source(given)
            if values is None:
                return None
            low, high = (f.reduce(values, axis=None) for f in (np.fmin, np.fmax))
            if np.isnan(low) and np.ndim(values):  # a window that the map does not reach
                return np.asarray(values, dtype=np.float32)
            (FRACTION if name in "cp" else NON_NEGATIVE).require("a value", [low, high])
            to_si = {"r": R_TO_SI[erosion.r_unit], "k": K_TO_SI[erosion.k_unit]}.get(name, 1.0)
            if name == "r" and isinstance(given, Formula):
                warn(
                    "erosivity-estimated",
                    f"R is an estimate {given}, a regional regression that may be far off here.",
                )
            elif isinstance(given, float | Map):
                _check_units(name, float(high) * to_si)
        return (
            np.asarray(values * to_si, dtype=np.float32)
            if np.ndim(values)
            else float(values * to_si)
        )

    def _source(self, given: float | Map | None) -> Any:
        if not isinstance(given, Map):
            return given
        if self.dem is None:
            with reading(given.file):
                return None
        if is_vector(given.file):
            return read_polygon_numbers(given.file, self.dem, given.field, given.layer).values
        return read_aligned(given.file, self.dem, classes=given.field == "code").values

    def _evaluate(self, formula: Formula) -> Any:
        method, dem = formula.method, self.dem
        numbers = {key: self._from_rain(key) for key in formula.lacking}
        if dem is None or any(value is None for value in numbers.values()):
            return None
        words = {}  # each as its distinct values, and every cell's position among them
        for key, given in formula.arguments.items():
            if key in LISTS:
                numbers[key] = [self._source(item) for item in given]
            elif key in method.domains:
                numbers[key] = self._source(given)
            else:
                words[key] = _words(given, dem)

        maps = [
            m for v in numbers.values() for m in (v if isinstance(v, list) else [v]) if np.ndim(m)
        ]
        varies = bool(maps) or any(np.ndim(position) for _, position in words.values())
        known = dem.valid if varies else np.ones(1, dtype=bool)
        for values in maps:
            known &= ~np.isnan(values)
        result = np.full(known.shape, np.nan)
        for choice in product(*(enumerate(distinct) for distinct, _ in words.values())):
            cells = known.copy()
            for (index, _), (_, position) in zip(choice, words.values(), strict=True):
                cells &= position == index
            if cells.any():
                chosen = {key: word for key, (_, word) in zip(words, choice, strict=True)}
                result[cells] = method(
                    **chosen, **{key: _at(v, cells) for key, v in numbers.items()}
                )
        if np.isnan(result).all() and not dem.is_window:
            raise InputError("its maps have no cell in common. Check their extents.")
        return result if varies else float(result[0])

    def _from_rain(self, key: str) -> Any:
        """Return what the gauges say of a quantity: a number or a map, or a list of twelve."""
        found = [_of_gauge(station.analysis, key) for station in self.stations]
        if not found:  # [rain] has a problem of its own
            return None
        if any(value is None or np.isnan(value).any() for value in found):
            step = " with steps of up to an hour" if key.startswith("erosivity") else ""
            raise InputError(
                f"taking {key} from [rain] takes a series{step} that covers every month of the "
                "year. Give it in the study instead."
            )
        by_gauge = np.array(found, dtype=float).T
        spread = self.network.spread if self.network else lambda values: float(values[0])
        return list(map(spread, by_gauge)) if key in LISTS else spread(by_gauge)


def _of_gauge(analysis: RainAnalysis, key: str) -> Any:
    if key.startswith("depth_"):
        return analysis.curve(2).depth_mm(int(key.split("_")[1][:-1])) / analysis.climate_factor
    if key.startswith("erosivity"):
        return analysis.erosivity and (
            analysis.erosivity.monthly_r if key in LISTS else analysis.erosivity.r
        )
    return analysis.record and (
        analysis.record.monthly_rain_mm if key in LISTS else analysis.record.monthly_rain_mm.sum()
    )


def _words(given: Any, dem: Grid) -> tuple[list[Any], Any]:
    if not isinstance(given, Map):
        return [given], 0
    polygons, polygon_of = read_polygons(given.file, dem, given.field, given.layer)
    position, distinct = polygons["value"].factorize()
    return list(distinct), np.append(position, -1)[polygon_of]


def _at(values: Any, cells: Any) -> Floats:
    if isinstance(values, list):
        return np.array([_at(item, cells) for item in values])
    return np.asarray(np.broadcast_to(values, cells.shape)[cells])


def _check_units(name: str, largest: float) -> None:
    if name == "k" and largest > 1:
        raise InputError(
            f"K reaches {largest:g} {K_UNIT}, and soils stay near or below 0.1. "
            'If it is in kg h/(MJ mm), add k_unit = "kg".'
        )
    if name == "k" and largest > 0.1:
        warn(
            "erosion-units",
            f"K reaches {largest:.3g} {K_UNIT}, and soils stay below 0.1. If it is in US units "
            'the soil loss is 7.6 times too high: add k_unit = "us".',
        )
    elif name == "k" and largest < 0.001:
        warn("erosion-units", f"K is at most {largest:.3g} {K_UNIT}, which is very low for a soil.")
    elif name == "r" and not 340 <= largest <= 30_000:
        warn(
            "erosion-units",
            f"R is at most {largest:.4g} {R_UNIT}, which is unusually "
            f"{'low' if largest < 340 else 'high'}. Check its unit, and r_unit.",
        )
