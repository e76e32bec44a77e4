"""The erosion step: the maps of LS and of soil loss."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catchkit import erosion, terrain
from catchkit.core.method import declaration
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats, Integers, Mask, Values
from catchkit.core.warnings import warn
from catchkit.erosion.soil_loss import K_UNIT, R_UNIT
from catchkit.study import model
from catchkit.study.inputs import Inputs
from catchkit.study.steps.doubts import warn_of_coverage
from catchkit.study.steps.terrain import Landscape
from catchkit.study.surface import Parcels, Surface
from catchkit.terrain.compiled import cell_by_cell, in_bands

LOSS_UNIT = "t/ha/yr"
SEVERITY_UNIT = "class: " + ", ".join(
    f"{n} {name}" for n, name in enumerate(erosion.SOIL_LOSS_CLASSES, 1)
)
_COARSE_CELL_M = 35


@dataclass(frozen=True, eq=False)
class Erosion:
    """The maps cover the basins; with no outlet in the study, the whole DEM. LS and the loss are
    NaN in channels and where a factor is unknown. The last two arrays are by basin.
    """

    tree: terrain.FlowTree  # of all that is mapped
    mapped: Mask
    channel: Mask
    factors: dict[str, Values]
    ls: Floats
    loss: Floats
    soil_loss_t_yr: Floats
    coverage: Floats  # the share of the hillslopes that has every factor

    @cached_property
    def severity(self) -> Integers:
        """The position of each cell's loss in SOIL_LOSS_CLASSES, or -1."""
        return cell_by_cell(erosion.soil_loss_class, self.loss, dtype=np.int8)

    def rasters(self, dem: terrain.Grid) -> dict[str, terrain.Grid]:
        r, k = self.factors["r"], self.factors["k"]
        units = {"r": R_UNIT, "k": K_UNIT, "c": "1", "p": "1"}
        potential = cell_by_cell(lambda r, k, ls: r * k * ls, r, k, self.ls)
        return {
            name: dem.with_values(self._where_mapped(self.factors[name]), unit)
            for name, unit in units.items()
        } | {
            "ls": dem.with_values(self.ls, "1"),
            "potential_loss": dem.with_values(potential, LOSS_UNIT),
            "soil_loss": dem.with_values(self.loss, LOSS_UNIT),
            "severity": dem.with_values(
                (self.severity + 1).view(np.uint8), SEVERITY_UNIT, nodata=0
            ),
        }

    def _where_mapped(self, factor: Values) -> Floats:
        if np.ndim(factor) and self.mapped.all():
            return np.asarray(factor, dtype=np.float32)
        return cell_by_cell(np.where, self.mapped, factor, np.nan)


def map_erosion(
    study: model.Study, inputs: Inputs, landscape: Landscape, known_ls: Floats | None = None
) -> Erosion | None:
    settings, dem = study.erosion, landscape.dem
    if settings is None:
        return None
    assert study.terrain is not None
    announce("Mapping soil loss")
    tree = landscape.tree if study.outlets else landscape.routing.tree
    is_large = landscape.routing.tree.area_m2 >= study.terrain.stream_area_ha * 1e4
    channel = (landscape.streams.is_stream | is_large).reshape(dem.shape)
    mapped = landscape.basin_of.reshape(dem.shape) >= 0 if study.outlets else dem.valid
    hillslope = mapped & ~channel
    ls = _ls(settings, inputs, landscape, channel, hillslope) if known_ls is None else known_ls
    factors = {name: inputs.surface.fields[name] for name in "rkcp"}
    loss = soil_loss(ls, factors)

    hillslope_m2, known_m2 = (
        landscape.basin_total(hillslope),
        landscape.basin_total(~np.isnan(loss)),
    )
    coverage = np.where(hillslope_m2 > 0, known_m2 / np.maximum(hillslope_m2, 1e-9), 0)
    warn_of_coverage(
        landscape.names,
        coverage,
        "Soil loss is known for only part of the hillslopes of {}, and the totals leave out the "
        "rest. A factor is missing there, or every cell is a channel.",
    )
    if not study.outlets:
        warn_of_gaps(
            int(np.count_nonzero(hillslope & np.isnan(loss))), int(np.count_nonzero(hillslope))
        )
    warn_of_coarse_cells(dem)
    total_t_yr = np.where(known_m2 > 0, landscape.basin_total(loss) / 1e4, np.nan)
    return Erosion(tree, mapped, channel, factors, ls, loss, total_t_yr, coverage)


def soil_loss(ls: Floats, factors: dict[str, Values]) -> Floats:
    # The factors were checked as they were read, and NaN must pass through as unknown.
    r, k, c, p = (factors[name] for name in "rkcp")
    return cell_by_cell(declaration(erosion.usle).formula, r, k, ls, c, p)


def warn_of_gaps(unknown: float, hillslope: float) -> None:
    if unknown:
        warn(
            "partial-coverage",
            f"A factor is missing on {unknown / hillslope:.1%} of the DEM's hillslopes, "
            "which the totals leave out.",
        )


def warn_of_coarse_cells(dem: terrain.Grid) -> None:
    if (cell_m := float(np.sqrt(dem.cell_area_m2.mean()))) > _COARSE_CELL_M:
        warn(
            "erosion-coarse-dem",
            f"Cells of about {cell_m:.0f} m are too large to show single slopes: read the erosion "
            "map as a regional picture, not field by field.",
        )


def _ls(
    settings: model.Erosion, inputs: Inputs, landscape: Landscape, channel: Mask, wanted: Mask
) -> Floats:
    ends, zones = slope_breaks(settings, inputs.surface, inputs.parcels, channel)
    area_m2 = landscape.routing.contributing_area(settings.routing, ends, zones).values
    return map_ls(settings, inputs.surface, landscape.dem, landscape.gradient, area_m2, wanted)


def slope_breaks(
    settings: model.Erosion, surface: Surface, parcels: Parcels | None, channel: Mask
) -> tuple[Mask, Integers | None]:
    """Return the cells at which a slope ends, and the zones whose borders end it."""
    ends = channel if surface.slope_ends is None else channel | surface.slope_ends
    zones = (
        parcels.parcel_of if parcels and settings.parcels and settings.parcels.end_slopes else None
    )
    if surface.terrace_spacing_m is not None:  # terraces also keep their water from the slope below
        terraced = ~np.isnan(surface.terrace_spacing_m)
        zones = (2 * zones if zones is not None else np.int32(0)) + terraced.astype(np.int32)
    return ends, zones


def map_ls(
    settings: model.Erosion,
    surface: Surface,
    dem: terrain.Grid,
    gradient: terrain.Gradient,
    area_m2: Floats,
    wanted: Mask,
) -> Floats:
    spacing_m = surface.terrace_spacing_m
    ls = np.full(dem.shape, np.nan, dtype=np.float32)

    def work(top: int, bottom: int) -> None:
        def of(values: Floats) -> Floats:
            return values[top:bottom][wanted[top:bottom]].astype(float, copy=False)

        in_row = np.count_nonzero(wanted[top:bottom], axis=1)
        ground = terrain.Gradient(of(gradient.east), of(gradient.north))
        sizes_m = (m[top:bottom].repeat(in_row) for m in (dem.cell_width_m, dem.cell_height_m))
        found = _cell_ls(settings, of(area_m2), ground, *sizes_m)
        if spacing_m is not None:
            # Where in its interval a cell lies is unknown, so it takes the interval's mean.
            mean = declaration(erosion.mccool_ls).formula(of(spacing_m), ground.slope)
            found = np.fmin(found, mean)
        ls[top:bottom][wanted[top:bottom]] = found

    in_bands(work, dem.shape)
    return ls


def _cell_ls(
    settings: model.Erosion,
    area_m2: Floats,
    ground: terrain.Gradient,
    width_m: Floats,
    height_m: Floats,
) -> Values:
    slope, cell_m2, most_m = ground.slope, width_m * height_m, settings.max_slope_length_m
    inflow_m2 = np.maximum(area_m2 - cell_m2, 0)
    if settings.ls == "invest":
        return erosion.invest_ls(inflow_m2, slope, np.sqrt(cell_m2))
    if settings.ls == "desmet-govers":
        ls = erosion.desmet_govers_ls(
            inflow_m2, slope, ground.aspect_deg, width_m, height_m, most_m
        )
        if settings.steepness == "nearing":
            return ls * erosion.nearing_steepness(slope) / erosion.mccool_steepness(slope)
        return ls
    # The cell's width across the flow, which on square cells is their side whatever the aspect.
    aspect = np.radians(ground.aspect_deg)
    across_m = np.hypot(width_m * np.cos(aspect), height_m * np.sin(aspect))
    formula = (
        erosion.moore_burch_ls if settings.ls == "moore-burch" else erosion.moore_burch_point_ls
    )
    return formula(np.minimum(area_m2 / across_m, most_m), slope)
