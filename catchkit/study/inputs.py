"""Every file of a study, read and checked before anything is computed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from catchkit.core.errors import InputError, Problems, suggest
from catchkit.core.progress import announce
from catchkit.io.dem import fits_in_memory
from catchkit.io.sources import naming
from catchkit.runoff import Pond
from catchkit.study import model
from catchkit.study.drainage.settings import DrainageInputs, read_drainage
from catchkit.study.factors import FactorReader
from catchkit.study.farm_pond_needs import farm_ponds_lack
from catchkit.study.gauges import Station, read_stations
from catchkit.study.ground import Ground, read_ground
from catchkit.study.points import Point, read_outlets
from catchkit.study.ponds import read_ponds
from catchkit.study.rain_fields import GaugeNetwork
from catchkit.study.surface import Parcels, Surface, read_parcels, read_surface, scenario_study

STUDY_BYTES_A_CELL = 140
_MAP_BYTES_A_CELL = 60  # for erosion, and for each scenario


@dataclass(frozen=True, eq=False)
class Inputs:
    ground: Ground
    points: list[Point]
    stations: list[Station]
    gauge_network: GaugeNetwork | None
    surface: Surface
    scenarios: dict[str, Surface]
    parcels: Parcels | None
    ponds: dict[str, Pond]
    drainage: DrainageInputs = field(default_factory=DrainageInputs)

    def gauge_depth_mm(self, duration_h: float, return_period_yr: float) -> float | None:
        """Return the mean of the gauges' own quantiles, if any has that duration."""
        depths = [s.analysis.gauge_depth_mm(duration_h, return_period_yr) for s in self.stations]
        return float(np.mean(known)) if (known := list(filter(None, depths))) else None


@dataclass(frozen=True, eq=False)
class Prepared:
    """What a regional job has read already, for all its basins."""

    ground: Ground
    stations: list[Station]
    gauge_network: GaugeNetwork | None


def bytes_a_cell(study: model.Study) -> int:
    """Return the memory that a study needs for each cell of its DEM."""
    maps = bool(study.erosion) + len(study.scenarios)
    extra = study.terrain.extra_bytes_a_cell if study.terrain else 0
    return STUDY_BYTES_A_CELL + extra + _MAP_BYTES_A_CELL * maps


def needs_tiles(study: model.Study) -> bool:
    return bool(study.terrain and not fits_in_memory(study.terrain.dem, bytes_a_cell(study)))


def read_inputs(study: model.Study, prepared: Prepared | None = None) -> Inputs:
    """Read all that a study names, or raise with every problem found."""
    announce("Reading the inputs")
    assert study.terrain is not None
    problems = Problems()
    ground, dem, network = None, None, None
    stations: list[Station] = []
    with problems.noting():
        ground = (
            prepared.ground
            if prepared
            else read_ground(study.terrain, bytes_a_cell=bytes_a_cell(study))
        )
        dem = ground.dem
        points = read_outlets(study.outlets, dem, study.language)
    with problems.noting():
        if prepared:
            stations, network = prepared.stations, prepared.gauge_network
        elif study.rain:
            stations = read_stations(study)
            if dem and study.rain.gauges:
                network = GaugeNetwork.of(stations, dem, study.rain.interpolation)
    factors, surface, scenarios = FactorReader(dem, stations, network), None, {}
    with problems.noting():
        surface = read_surface(study, factors, {})
    for scenario in study.scenarios if surface else ():
        with problems.noting(), naming(f"scenario '{scenario.name}'"):
            assert surface is not None
            unchanged = {name: kept for name, kept in surface.fields.items() if name in ("r", "k")}
            changed, c_first = (
                scenario_study(study, scenario),
                scenario.c is not None and not scenario.table,
            )
            scenarios[scenario.name] = read_surface(changed, factors, unchanged, c_first)
            if lost := [
                name for name in surface.fields if name not in scenarios[scenario.name].fields
            ]:
                raise InputError(f"its table gives no {lost[0]}, and the study's does. Add it.")
    with problems.noting():
        wanted = study.erosion and study.erosion.parcels
        parcels = read_parcels(wanted, dem) if wanted and dem else None
    with problems.noting():
        ponds = read_ponds(study.ponds)
    with problems.noting():
        drainage = (
            read_drainage(study.drainage, dem) if study.drainage and dem else DrainageInputs()
        )
    if problems or ground is None or surface is None:
        raise InputError(*problems)
    inputs = Inputs(ground, points, stations, network, surface, scenarios, parcels, ponds, drainage)
    Problems(_lacking(study, inputs)).raise_any()
    return inputs


def check_inputs(study: model.Study) -> None:
    """Raise with every problem in the files that a study names."""
    if study.terrain:
        read_inputs(study)
    elif study.rain and study.drainage and not study.drainage.follows_streams:
        read_network_inputs(study)


def read_network_inputs(study: model.Study) -> tuple[list[Station], DrainageInputs]:
    """Read a study that has a network and no DEM."""
    announce("Reading the inputs")
    assert study.drainage is not None
    problems = Problems()
    with problems.noting():
        stations = read_stations(study)
    with problems.noting():
        drainage = read_drainage(study.drainage, None)
        problems += _lacking_off_the_map(study, drainage)
    problems.raise_any()
    return stations, drainage


def _lacking_off_the_map(study: model.Study, drainage: DrainageInputs) -> Iterator[str]:
    """An area that is given as a number has no place on the cover map."""
    if drainage.needs_coefficient and study.runoff.coefficient is None:
        yield "[drainage] needs runoff.coefficient, or a runoff_coefficient for each area_ha."


def _lacking(study: model.Study, inputs: Inputs) -> Iterator[str]:
    """Yield what decides a result and is not supplied."""
    settings = study.runoff
    loss = study.hydrographs and study.hydrographs.loss_among(inputs.surface.fields)
    needs: dict[str, dict[str, object]] = {
        "runoff_coefficient": {
            "[drainage]": study.drainage and inputs.drainage.needs_coefficient,
            "[hydrographs]": loss == "coefficient",
            "Detention": settings.outflow_limit_ls_ha,
        },
        "curve_number": {
            "The SCS time": settings.concentration == "scs",
            "The SCS loss": loss == "scs",
        },
    }
    for name, users in needs.items():
        for user in (
            user for user, used in users.items() if used and name not in inputs.surface.fields
        ):
            key = name.removeprefix("runoff_")
            yield f"{user} needs runoff.{key}, or a {name} column in land.table."
    if settings.tr55 and not (settings.tr55.rain_2yr_24h_mm or inputs.gauge_depth_mm(24, 2)):
        yield "[runoff.tr55] needs rain_2yr_24h_mm, or a gauge file with maxima of 24 h."
    if study.erosion and "c" not in inputs.surface.fields:
        yield "[erosion] needs c, or a usle_c column in land.table."
    plan = inputs.drainage.plan
    if plan and not plan.drains_dem and "runoff_coefficient" in inputs.surface.fields:
        yield from _lacking_off_the_map(study, inputs.drainage)
    yield from farm_ponds_lack(study, inputs.stations, inputs.surface.fields)
    names = [point.name for point in inputs.points]
    for key, name in (
        study.outlet_references
        if names and not (study.terrain and study.terrain.subbasin_area_km2)
        else ()
    ):
        if name not in names:
            yield f"{key} is '{name}'. {suggest(name, names[:20])}"
