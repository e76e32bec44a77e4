"""Soil loss: its factors, its map, and where it is worst."""

from typing import Any

import numpy as np
import pandas as pd

from catchkit import erosion as formulas
from catchkit.core.method import Method, declaration
from catchkit.erosion.soil_loss import K_UNIT, R_UNIT
from catchkit.report.canvas import picture
from catchkit.report.chapters.land import factor_text, practice_text, table_name
from catchkit.report.chapters.subject import Subject, remainder
from catchkit.report.charts import severity_chart
from catchkit.report.document import Blocks, Heading, Paragraph, Table, prose
from catchkit.report.formulas.glossary import unit_text
from catchkit.report.formulas.working import Term, calculation, worked
from catchkit.report.maps import erosion_map
from catchkit.report.wording import Words
from catchkit.report.wording.names import unit_name
from catchkit.report.wording.terms import severity_classes
from catchkit.study.model import Erosion
from catchkit.study.model.factors import Formula

_WORST = 10
_COVER_CLASSES = 50
_SAMPLED_CELLS = 200_000
_LS: dict[str, Any] = {
    "desmet-govers": formulas.desmet_govers_ls,
    "moore-burch": formulas.moore_burch_ls,
    "moore-burch-point": formulas.moore_burch_point_ls,
    "invest": formulas.invest_ls,
}


def erosion(subject: Subject, words: Words) -> Blocks:
    result, settings, soil = subject.result, subject.study.erosion, subject.result.erosion
    if not (settings and soil):
        return
    subject.cite(words("Erosion"), *_methods(settings))
    yield Heading(words("Erosion"))
    yield prose(*_factors(subject, words, settings), *_slopes(words, settings))
    caption = words(
        "Mean yearly sheet and rill loss by the USLE. Channels, and ground that lacks a factor, "
        "are left blank."
    )
    yield picture(erosion_map(result, words), caption)
    yield from _workings(subject, words, settings)
    totals = soil.totals
    yield Paragraph(
        words(
            "The {area} ha of mapped hillslope lose {loss} t a year. The worst tenth of that land "
            "makes {share} % of the loss. The tenth that delivers most, over {rate} t/(ha yr), "
            "sends {sent} % of the sediment.",
            area=words.figure(totals["area_ha"]),
            loss=words.figure(totals["soil_loss_t_yr"]),
            share=words.fixed(100 * totals["hot_spot_loss_share"], 0),
            rate=words.figure(totals["hot_spot_delivered_t_ha_yr"], 2),
            sent=words.fixed(100 * totals["hot_spot_delivered_share"], 0),
        )
    )
    yield picture(severity_chart(soil, words), words("How the soil loss is spread over the land."))

    def zones(caption: str, head: str, names: Any, table: pd.DataFrame) -> Table:
        shares = 100 * table.soil_loss_t_yr / (totals["soil_loss_t_yr"] or 1)
        columns = {
            head: names,
            words("Area, ha"): words.figures(table.area_ha),
            words("Mean loss, t/(ha yr)"): words.figures(table.soil_loss_t_ha_yr),
            words("Soil loss, t/yr"): words.figures(table.soil_loss_t_yr),
            words("Share of loss, %"): words.rounded(shares, 1),
            words("Delivered, t/yr"): words.figures(table.delivered_t_yr),
        }
        return Table(caption, columns)

    yield zones(words("Loss by class."), words("Severity"), severity_classes(words), soil.severity)
    if len(soil.cover_classes):
        worst = soil.cover_classes.nlargest(_COVER_CLASSES, "soil_loss_t_yr")
        yield zones(words("Loss by land cover."), words("Cover code"), worst["code"], worst)
        yield from remainder(words, len(worst), len(soil.cover_classes))
    if len(soil.parcels):
        worst = soil.parcels.nlargest(_WORST, "soil_loss_t_yr")
        yield zones(words("The parcels that lose most."), words("Parcel"), worst["id"], worst)
        yield from remainder(words, len(worst), len(soil.parcels))
    note = words(
        "A mean is over the cells whose loss is mapped. The area also holds channels and ground "
        "that lacks a factor, so the two multiplied can exceed the loss."
    )
    yield Paragraph(note, "note")
    yield from _units(subject, words)


def _methods(settings: Erosion) -> list[Method]:
    nearing = settings.steepness == "nearing"
    steepness = formulas.nearing_steepness if nearing else formulas.mccool_steepness
    used = formulas.usle, _LS[settings.ls], steepness, formulas.mccool_exponent
    given = [f.method for f in (settings.r, settings.k, settings.c) if isinstance(f, Formula)]
    return [*map(declaration, (*used, formulas.foster_meyer_onstad_ls)), *given]


def _factors(subject: Subject, words: Words, settings: Erosion) -> list[str]:
    def said(name: str, system: str = "si") -> str:
        return factor_text(words, name, getattr(settings, name.lower()), system)

    sentences = [said("R", settings.r_unit), said("K", settings.k_unit)]
    if land := subject.study.land:
        table = table_name(words, land.table)
        sentences.append(words("C and P are those of {table}. Where it has none:", table=table))
    sentences += [said("C") if settings.c is not None else "", said("P")]
    return sentences + [practice_text(words, practice) for practice in settings.practices]


def _slopes(words: Words, settings: Erosion) -> list[object]:
    routings = {
        "mfd": words("multiple flow directions"),
        "dinf": words("D-infinity flow"),
        "d8": words("D8 flow"),
    }
    return [
        words(
            "The slope factor is {method}, with {routing}.",
            method=words.title(declaration(_LS[settings.ls])),
            routing=routings[settings.routing],
        ),
        settings.ls != "invest"
        and words("Slopes are at most {length} m long.", length=settings.max_slope_length_m),
        (settings.slope_ends or settings.slope_end_codes)
        and words("Slopes end at the roads or other barriers given."),
        settings.parcels and settings.parcels.end_slopes and words("Slopes end at parcel borders."),
        words("Gullies, landslides and channel erosion are not included."),
    ]


def _workings(subject: Subject, words: Words, settings: Erosion) -> Blocks:
    """The map is a sum over cells, so one typical cell is worked."""
    result = subject.result
    loss, soil = result.rasters["soil_loss"], result.erosion
    known = np.flatnonzero(~np.isnan(loss.flat))
    if not (known.size and soil):
        return
    maps = {name: result.rasters[name].flat for name in ("r", "k", "ls", "c", "p")}
    ranges = [(v.min(), v.mean(dtype=float), v.max()) for v in (m[known] for m in maps.values())]
    least, mean, most = zip(*ranges, strict=True)
    yield Table(
        words("The factors over the mapped cells."),
        {
            words("Factor"): [name.upper() for name in maps],
            words("Unit"): [unit_text(words, unit) for unit in (R_UNIT, K_UNIT, "-", "-", "-")],
            words("Least"): words.figures(least),
            words("Mean"): words.figures(mean),
            words("Largest"): words.figures(most),
        },
        text=(0, 1),
    )
    some = known[:: known.size // _SAMPLED_CELLS + 1]
    cell = some[np.abs(loss.flat[some] - loss.flat[some].mean()).argmin()]
    factors = {name: float(values[cell]) for name, values in maps.items()}
    x, y = (words.short(float(axis[0]), 9) for axis in loss.centres(np.array([cell])))
    yield Paragraph(
        words("The cell at x = {x}, y = {y} loses about as much as the mean:", x=x, y=y)
    )
    for name in "rkc":
        factor = getattr(settings, name)
        if isinstance(factor, Formula) and (name != "c" or not subject.study.land):
            yield worked(words, factor.method, factor.arguments, factors[name])
    yield worked(words, formulas.usle, factors, float(loss.flat[cell]))
    area_ha, loss_t_yr = soil.totals["area_ha"], soil.totals["soil_loss_t_yr"]
    terms = {
        "Am": Term(loss_t_yr / area_ha, words("mean loss of the cells"), "t/(ha yr)"),
        "S": Term(area_ha, words("their area"), "ha"),
    }
    total = Term(loss_t_yr, "", "t/yr")
    yield calculation(words, words("Soil loss of the whole map"), "E = Am S", total, terms)


def _units(subject: Subject, words: Words) -> Blocks:
    units = subject.result.units
    worst = units.nlargest(_WORST, "soil_loss_t_yr")
    yield Table(
        words("The hillslope units that lose most."),
        {
            words("Unit (reach and side)"): [unit_name(words, name) for name in worst["id"]],
            words("Area, ha"): words.figures(100 * worst.area_km2),
            words("Slope"): words.figures(worst.mean_slope),
            words("Length, m"): words.rounded(worst.slope_length_m, 0),
            words("Mean LS"): words.figures(worst.ls),
            words("Soil loss, t/yr"): words.figures(worst.soil_loss_t_yr),
            words("LS as one slope"): words.figures(worst.uniform_ls),
            words("Its loss, t/yr"): words.figures(worst.uniform_soil_loss_t_yr),
        },
    )
    note = words(
        "The last two columns are the textbook's method, which takes each unit as one uniform "
        "slope. All {count} units are in results.gpkg.",
        count=len(units),
    )
    yield Paragraph(note, "note")
