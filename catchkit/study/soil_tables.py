"""The erosion of a study as tables for decisions."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from catchkit import erosion
from catchkit.core.estimates import estimate
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.study import model
from catchkit.study.coefficients import distinct
from catchkit.study.inputs import Inputs
from catchkit.study.steps.erosion import Erosion, soil_loss
from catchkit.study.steps.scenarios import Response
from catchkit.study.steps.terrain import Landscape
from catchkit.terrain import Grid
from catchkit.terrain.compiled import cell_by_cell

HOT_SHARE = 0.1
_SAMPLE = 250_000


@dataclass(frozen=True, eq=False)
class SoilTables:
    """``totals`` are of the whole map. ``hot_spots`` ranks its land from the worst down, and gives
    the share of the loss and of the delivered sediment that each share of it makes.
    """

    totals: dict[str, Any]
    severity: pd.DataFrame
    cover_classes: pd.DataFrame
    parcels: pd.DataFrame
    hot_spots: pd.DataFrame
    cross_checks: pd.DataFrame
    storms: pd.DataFrame
    reservoirs: pd.DataFrame


def tabulate_soil(
    study: model.Study, inputs: Inputs, landscape: Landscape, response: Response
) -> SoilTables:
    soil, sediment, dem = response.soil, response.sediment, landscape.dem
    assert soil is not None
    assert sediment is not None
    delivered = sediment.delivered

    def by(labels: Integers, names: Any, column: str) -> pd.DataFrame:
        zones = cell_by_cell(np.where, soil.mapped, labels.reshape(dem.shape), -1, dtype=np.int32)
        return zone_table(dem, zones, len(names), soil.loss, delivered).assign(**{column: names})

    severity = by(soil.severity, list(erosion.SOIL_LOSS_CLASSES), "severity")
    cover_classes, parcels = pd.DataFrame(), pd.DataFrame()
    if inputs.surface.cover:
        codes, position = distinct(inputs.surface.cover.values)
        cover_classes = by(position, codes, "code").query("area_ha > 0").dropna(subset="code")
        cover_classes = cover_classes.astype({"code": int})
    if inputs.parcels:
        own = inputs.parcels.table
        parcels = own.join(by(inputs.parcels.parcel_of, own["id"], "id").drop(columns="id")).query(
            "area_ha > 0"
        )
    hot_spots = _hot_spots(dem, {"loss": soil.loss, "delivered": delivered})
    hottest = hot_spots.loc[np.isclose(hot_spots.land_share, HOT_SHARE)].iloc[0]
    totals = {
        "area_ha": severity.area_ha.sum(),
        "soil_loss_t_yr": severity.soil_loss_t_yr.sum(),
        "delivered_t_yr": severity.delivered_t_yr.sum(),
        "hot_spot_loss_share": hottest.loss_share,
        "hot_spot_delivered_share": hottest.delivered_share,
        "hot_spot_delivered_t_ha_yr": hottest.delivered_t_ha_yr,
        "beta_per_m": np.nan if sediment.beta_per_m is None else sediment.beta_per_m,
    }
    return SoilTables(
        totals={name: float(value) for name, value in totals.items()},
        severity=severity,
        cover_classes=cover_classes,
        parcels=parcels,
        hot_spots=hot_spots,
        cross_checks=_cross_checks(study, landscape, response),
        storms=_storms(study, landscape, response, soil),
        reservoirs=_reservoirs(study, landscape, sediment.delivered_t_yr[landscape.outlet_links]),
    )


def zone_table(
    dem: Grid, labels: Integers, count: int, loss: Floats, delivered: Floats
) -> pd.DataFrame:
    """A zone's mean is over the part whose loss is known; with none, its figures are unknown."""
    labels = labels.astype(np.int32, copy=False)
    area_ha, known_ha, loss_t, delivered_t = (
        dem.area_m2_by(labels, count, weights) / 1e4
        for weights in (None, ~np.isnan(loss), loss, delivered)
    )
    unknown = np.where((known_ha > 0) | (area_ha == 0), 0, np.nan)
    if (undelivered := (delivered_t == 0) & (loss_t > 0)).any():
        undelivered &= dem.area_m2_by(labels, count, ~np.isnan(delivered)) == 0
    return pd.DataFrame(
        {
            "area_ha": area_ha,
            "soil_loss_t_ha_yr": loss_t / np.where(known_ha > 0, known_ha, np.nan),
            "soil_loss_t_yr": loss_t + unknown,
            "delivered_t_yr": np.where(undelivered, np.nan, delivered_t + unknown),
        }
    )


def _hot_spots(dem: Grid, maps: dict[str, Floats]) -> pd.DataFrame:
    columns = {"land_share": np.linspace(0, 1, 101)}
    for name, t_ha_yr in maps.items():
        cells = _sample(~np.isnan(t_ha_yr).reshape(-1))
        values = t_ha_yr.reshape(-1)[cells]
        worst = np.argsort(-values)
        values, area_m2 = values[worst], dem.cell_area_m2[cells[worst] // dem.shape[1], 0]
        land, tonnes = np.append(0, np.cumsum(area_m2)), np.append(0, np.cumsum(area_m2 * values))
        wanted = columns["land_share"] * land[-1]
        columns[f"{name}_share"] = np.interp(wanted, land, tonnes / (tonnes[-1] or np.nan))
        rates = np.interp(wanted, land[1:], values) if cells.size else wanted * np.nan
        # A sample misses the extremes.
        rates[[0, -1]] = [extreme.reduce(t_ha_yr, axis=None) for extreme in (np.fmax, np.fmin)]
        columns[f"{name}_t_ha_yr"] = rates
    return pd.DataFrame(columns)


def _sample(known: Mask) -> Integers:
    """Return the known cells or, of very many, those among one drawn from each equal stretch."""
    stride = np.count_nonzero(known) // _SAMPLE + 1
    if stride == 1:
        return np.flatnonzero(known)
    starts = np.arange(0, known.size - stride + 1, stride)
    cells = starts + np.random.default_rng(0).integers(stride, size=starts.size)
    return np.asarray(cells[known[cells]])


def _cross_checks(study: model.Study, landscape: Landscape, response: Response) -> pd.DataFrame:
    assert study.erosion is not None
    figures = ("perimeter_km", "drainage_density_km_km2", "anomaly_index")
    known = response.floods.quantities | {name: landscape.figure(name) for name in figures}
    columns = {
        "basin": landscape.names,
        "ciccacci_t_yr": estimate(erosion.ciccacci_yield, known).values * known["area_km2"],
    }
    if study.erosion.gavrilovic:
        gross_m3 = estimate(
            erosion.gavrilovic_erosion, known | study.erosion.gavrilovic.model_dump()
        ).values
        columns["gavrilovic_m3_yr"] = (
            gross_m3 * estimate(erosion.gavrilovic_retention, known).values
        )
    return pd.DataFrame(columns)


def _storms(
    study: model.Study, landscape: Landscape, response: Response, soil: Erosion
) -> pd.DataFrame:
    """The design flood is the study's hydrograph, or else the rational formula's storm."""
    assert study.erosion is not None
    floods, rating, rows = response.floods, study.erosion.rating, []
    for flood in response.hydrographs:
        if study.hydrographs and flood.method == study.hydrographs.method:
            load_t = (
                np.sum(erosion.suspended_load(flood.flow_m3s, **rating.model_dump()))
                * 3600
                * flood.step_h
                if rating
                else np.nan
            )
            rows.append(
                (flood.basin, flood.return_period_yr, flood.volume_m3, flood.peak_m3s, load_t)
            )
    for period, peaks in floods.peaks.items() if not study.hydrographs else ():
        peak = peaks["rational"]
        rows += [
            (name, period, 3600 * q * h, q, np.nan)
            for name, q, h in zip(landscape.names, peak.flow_m3s, peak.duration_h, strict=True)
        ]
    table = pd.DataFrame(
        rows, columns=["basin", "return_period_yr", "runoff_m3", "peak_m3s", "rating_t"]
    )
    known = {
        "runoff_m3": table.runoff_m3.to_numpy(float),
        "peak_m3s": table.peak_m3s.to_numpy(float),
        "k": table.basin.map(_mean_klscp(landscape, soil) if rows else {}).to_numpy(float),
    }
    return table.assign(
        mean_klscp=known["k"],
        musle_t=estimate(erosion.musle, known | dict.fromkeys(("ls", "c", "p"), 1)).values,
    )


def _mean_klscp(landscape: Landscape, soil: Erosion) -> dict[str, float]:
    ground = soil_loss(soil.ls, soil.factors | {"r": 1})
    known_m2 = landscape.basin_total(~np.isnan(ground))
    mean = landscape.basin_total(ground) / np.where(known_m2 > 0, known_m2, np.nan)
    return dict(zip(landscape.names, mean, strict=True))


def _reservoirs(study: model.Study, landscape: Landscape, yield_t_yr: Floats) -> pd.DataFrame:
    rows = []
    for reservoir in study.reservoirs:
        basin = landscape.names.tolist().index(reservoir.outlet)
        if np.isfinite(yield_t_yr[basin]):
            given = reservoir.model_dump(exclude={"outlet"})
            left_m3 = erosion.silt_reservoir(
                yield_t_yr=yield_t_yr[basin], area_km2=landscape.area_km2[basin], **given
            )
            half_full = np.flatnonzero(left_m3 <= left_m3[0] / 2)
            trapped_t = (left_m3[0] - left_m3[1]) * reservoir.bulk_density_t_m3
            rows.append(
                {
                    "outlet": reservoir.outlet,
                    "yield_t_yr": yield_t_yr[basin],
                    "trap_efficiency": trapped_t / (yield_t_yr[basin] or np.nan),
                    "half_full_yr": float(half_full[0]) if half_full.size else np.nan,
                    "capacity_m3": left_m3.round(1).tolist(),
                }
            )
    return pd.DataFrame(rows)
