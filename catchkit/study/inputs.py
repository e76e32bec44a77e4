"""Every file of a study, read and checked before anything is computed."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError, Problems, suggest
from catchkit.core.progress import announce
from catchkit.runoff import Pond
from catchkit.study import model
from catchkit.study.coefficients import Field, read_factor, read_land, with_fallback
from catchkit.study.gauges import Station, read_stations
from catchkit.study.ground import Ground, read_ground
from catchkit.study.points import Point, read_outlets
from catchkit.study.ponds import read_ponds
from catchkit.study.rain_fields import GaugeNetwork
from catchkit.terrain import Grid

STUDY_BYTES_A_CELL = 140


@dataclass(frozen=True, eq=False)
class Inputs:
    """``fields`` holds those of runoff_coefficient, curve_number, r, k, c and p that are known."""

    ground: Ground
    points: list[Point]
    stations: list[Station]
    gauge_network: GaugeNetwork | None
    cover: Grid | None
    fields: dict[str, Field]
    ponds: dict[str, Pond]

    def gauge_depth_mm(self, duration_h: float, return_period_yr: float) -> float | None:
        """Return the mean of the gauges' own quantiles, if any has that duration."""
        depths = [s.analysis.gauge_depth_mm(duration_h, return_period_yr) for s in self.stations]
        return float(np.mean(known)) if (known := list(filter(None, depths))) else None


def read_inputs(study: model.Study) -> Inputs:
    """Read all that a study names, or raise with every problem found."""
    announce("Reading the inputs")
    problems = Problems()
    ground, dem, network, cover, land = None, None, None, None, None
    stations: list[Station] = []
    with problems.noting():
        bytes_a_cell = STUDY_BYTES_A_CELL + study.terrain.extra_bytes_a_cell
        ground = read_ground(study.terrain, bytes_a_cell=bytes_a_cell)
        dem = ground.dem
        points = read_outlets(study.outlets, dem)
    with problems.noting():
        stations = read_stations(study) if study.rain else []
        if dem and study.rain and study.rain.gauges:
            network = GaugeNetwork.of(stations, dem, study.rain.interpolation)
    with problems.noting():
        cover, land = read_land(study.land, dem) if study.land else (None, {})
    with problems.noting():
        ponds = read_ponds(study.ponds)

    own: dict[str, Field | None] = {
        "runoff_coefficient": study.runoff.coefficient,
        "curve_number": study.runoff.curve_number,
    }
    for name in "rkcp" if study.erosion else "":
        assert study.erosion is not None
        with problems.noting():
            from_gauge = name == "r" and study.erosion.r == "gauge"
            own[name] = (
                _gauge_erosivity(stations, network)
                if from_gauge
                else read_factor(name, study.erosion, dem)
            )
    merged = {name: with_fallback((land or {}).get(name), field) for name, field in own.items()}
    fields = {name: field for name, field in merged.items() if field is not None}
    if problems or ground is None:
        raise InputError(*problems)
    inputs = Inputs(ground, points, stations, network, cover, fields, ponds)
    Problems(_lacking(study, inputs)).raise_any()
    return inputs


def _gauge_erosivity(stations: list[Station], network: GaugeNetwork | None) -> Field | None:
    found = [s.analysis.erosivity.r if s.analysis.erosivity else None for s in stations]
    if None in found:
        raise InputError(
            'erosion.r is "gauge", which takes a series with steps of up to an hour that covers '
            "every month of the year. Give R as a number or a raster."
        )
    return network.spread(np.array(found)) if network else next(iter(found), None)


def _lacking(study: model.Study, inputs: Inputs) -> Iterator[str]:
    """Yield what decides a result and is not supplied."""
    settings = study.runoff
    loss = study.hydrographs and study.hydrographs.loss_among(inputs.fields)
    needs: dict[str, dict[str, object]] = {
        "runoff_coefficient": {
            "[drainage]": study.drainage,
            "[hydrographs]": loss == "coefficient",
            "Detention": settings.outflow_limit_ls_ha,
        },
        "curve_number": {
            "The SCS time": settings.concentration == "scs",
            "The SCS loss": loss == "scs",
        },
    }
    for name, users in needs.items():
        for user in (user for user, used in users.items() if used and name not in inputs.fields):
            key = name.removeprefix("runoff_")
            yield f"{user} needs runoff.{key}, or a {name} column in land.table."
    if settings.tr55 and not (settings.tr55.rain_2yr_24h_mm or inputs.gauge_depth_mm(24, 2)):
        yield "[runoff.tr55] needs rain_2yr_24h_mm, or a gauge file with maxima of 24 h."
    if study.erosion and "c" not in inputs.fields:
        yield "[erosion] needs c, or a usle_c column in land.table."
    names = [point.name for point in inputs.points]
    for name in inputs.ponds if names and not study.terrain.subbasin_area_km2 else ():
        if name not in names:
            yield f"ponds.outlet is '{name}'. {suggest(name, names)}"
