"""Every file of a study, read and checked before anything is computed."""

from collections.abc import Iterator
from dataclasses import dataclass

from catchkit.core.errors import InputError, Problems
from catchkit.core.progress import announce
from catchkit.rain import RainAnalysis
from catchkit.study import model
from catchkit.study.coefficients import Field, read_factor, read_land, with_fallback
from catchkit.study.ground import Ground, read_ground
from catchkit.study.points import Point, read_outlets
from catchkit.study.steps.rain import design_rain
from catchkit.terrain import Grid

STUDY_BYTES_A_CELL = 140


@dataclass(frozen=True, eq=False)
class Inputs:
    """``fields`` holds those of runoff_coefficient, curve_number, r, k, c and p that are known."""

    ground: Ground
    points: list[Point]
    rain: RainAnalysis | None
    cover: Grid | None
    fields: dict[str, Field]


def read_inputs(study: model.Study) -> Inputs:
    """Read all that a study names, or raise with every problem found."""
    announce("Reading the inputs")
    problems = Problems()
    ground, dem, rain, cover, land = None, None, None, None, None
    with problems.noting():
        bytes_a_cell = STUDY_BYTES_A_CELL + study.terrain.extra_bytes_a_cell
        ground = read_ground(study.terrain, bytes_a_cell=bytes_a_cell)
        dem = ground.dem
        points = read_outlets(study.outlets, dem)
    with problems.noting():
        rain = design_rain(study) if study.rain else None
    with problems.noting():
        cover, land = read_land(study.land, dem) if study.land else (None, {})

    own: dict[str, Field | None] = {
        "runoff_coefficient": study.runoff.coefficient,
        "curve_number": study.runoff.curve_number,
    }
    for name in "rkcp":
        with problems.noting():
            own[name] = read_factor(name, study.erosion, dem) if study.erosion else None
    merged = {name: with_fallback((land or {}).get(name), field) for name, field in own.items()}
    fields = {name: field for name, field in merged.items() if field is not None}
    if land is not None and dem is not None and not problems:
        problems.extend(_lacking(study, fields, rain))
    if problems or ground is None:
        raise InputError(*problems)
    return Inputs(ground, points, rain, cover, fields)


def _lacking(
    study: model.Study, fields: dict[str, Field], rain: RainAnalysis | None
) -> Iterator[str]:
    """Yield the coefficients that decide a result and that nothing supplies."""
    if study.drainage and "runoff_coefficient" not in fields:
        yield "[drainage] needs runoff.coefficient, or a runoff_coefficient column in land.table."
    if study.runoff.concentration == "scs" and "curve_number" not in fields:
        yield "The SCS time needs runoff.curve_number, or a curve_number column in land.table."
    tr55 = study.runoff.tr55
    if tr55 and not (tr55.rain_2yr_24h_mm or (rain and rain.gauge_depth_mm(24, 2))):
        yield "[runoff.tr55] needs rain_2yr_24h_mm, or a gauge file with maxima of 24 h."
    if study.erosion and "c" not in fields:
        yield "[erosion] needs c, or a usle_c column in land.table."
