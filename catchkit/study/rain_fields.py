"""Several gauges spread over the DEM."""

from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.io.crs import parse_crs, transformer
from catchkit.io.sources import naming
from catchkit.rain import gauge_weights
from catchkit.study.gauges import Station
from catchkit.terrain import Grid

_FARTHEST_M = 300e3
_BLOCK_ROWS = 64


@dataclass(frozen=True, eq=False)
class GaugeNetwork:
    """The gauges' places in the DEM's CRS, inside the DEM or not."""

    dem: Grid
    x: Floats
    y: Floats
    interpolation: str

    @classmethod
    def of(cls, stations: list[Station], dem: Grid, interpolation: str) -> "GaugeNetwork":
        places = []
        for gauge in filter(None, (station.place for station in stations)):
            with naming(f"gauge '{gauge.name}'"):
                crs = None if gauge.crs is None else parse_crs(gauge.crs)
                x, y = (
                    transformer(crs, dem.crs).transform(gauge.x, gauge.y)
                    if crs
                    else (gauge.x, gauge.y)
                )
                alone = cls(dem, np.array([x]), np.array([y]), interpolation)
                rows = np.linspace(0, dem.shape[0] - 1, 9).astype(int)
                if not alone._distance_m(rows).min() < _FARTHEST_M:
                    raise InputError(
                        f"({gauge.x:.10g}, {gauge.y:.10g}) is over {_FARTHEST_M / 1e3:g} km from "
                        f"the DEM, which spans {dem.extent_text}. Check the point and its CRS."
                    )
            places.append((x, y))
        x, y = np.array(places, dtype=float).T
        return cls(dem, x, y, interpolation)

    def spread(self, values: Floats) -> Floats:
        """Return a map of a value that is known at each gauge."""
        field = np.empty(self.dem.shape, dtype=np.float32)
        for top in range(0, len(field), _BLOCK_ROWS):
            rows = np.arange(top, min(top + _BLOCK_ROWS, len(field)))
            weights = gauge_weights(self._distance_m(rows), self.interpolation)
            field[rows] = np.tensordot(values, weights, 1)
        return np.where(self.dem.valid, field, np.nan)

    def _distance_m(self, rows: np.ndarray) -> Floats:
        t, dem = self.dem.transform, self.dem
        east = (np.arange(dem.shape[1]) + 0.5 - (self.x[:, None] - t.c) / t.a)[:, None, :]
        south = (rows + 0.5 - (self.y[:, None] - t.f) / t.e)[:, :, None]
        return np.asarray(
            np.hypot(east * dem.cell_width_m[rows, None], south * dem.cell_height_m[rows, None])
        )
