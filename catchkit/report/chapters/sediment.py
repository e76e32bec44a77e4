"""How much of the lost soil reaches each outlet, and what it does to reservoirs."""

import math
from dataclasses import replace
from typing import Any

from catchkit import erosion
from catchkit.core.method import declaration
from catchkit.erosion.soil_loss import K_UNIT
from catchkit.report.canvas import picture
from catchkit.report.chapters.subject import RATIOS, Basin, Subject, remainder
from catchkit.report.charts import silting_chart
from catchkit.report.document import Blocks, Cell, Formula, Heading, Paragraph, Table, prose
from catchkit.report.formulas.working import Term, calculation, worked
from catchkit.report.wording import Words
from catchkit.report.wording.terms import short_title
from catchkit.study.model import Erosion
from catchkit.study.soil_tables import SoilTables


def sediment(subject: Subject, words: Words) -> Blocks:
    settings, soil, listed = subject.study.erosion, subject.result.erosion, subject.listed
    if not (settings and soil):
        return
    index = [declaration(erosion.connectivity_index)] * (settings.delivery == "connectivity")
    subject.cite(words("Sediment yield"), *index, RATIOS[settings.delivery])
    yield Heading(words("Sediment yield"))
    if (rules := _rules(words, settings, soil)).text:
        yield rules
    if len(subject.detailed) < len(subject.result.basins):
        yield Table(
            words("The adopted figures of each basin."),
            {
                words("Basin"): listed["name"],
                words("Soil loss, t/yr"): words.figures(listed.soil_loss_t_yr),
                words("Delivery ratio"): words.figures(listed.delivery_ratio),
                words("Sediment yield, t/yr"): words.figures(listed.sediment_yield_t_yr),
            },
        )
        yield from remainder(words, len(listed), len(subject.result.basins))
    for basin in subject.detailed:
        yield Heading(basin.name, 2)
        yield _ratios(words, basin, settings.delivery)
        yield from _workings(words, basin, settings.delivery)
        yield from _checks(words, basin, soil)
    if len(soil.reservoirs):
        yield from _silting(subject, words, soil)


def _rules(words: Words, settings: Erosion, soil: SoilTables) -> Paragraph:
    sentences, sedd, options = [], settings.sedd, settings.connectivity
    if settings.delivery == "connectivity":
        sentences += [
            words(
                "Each cell delivers by its connectivity, with SDRmax = {most}, IC0 = {ic0} and "
                "k = {k}.",
                most=options.max_ratio,
                ic0=options.ic0,
                k=options.k,
            ),
            words(
                "Its way to the stream is counted in cells."
                if options.path_in_cells
                else "Its way to the stream is counted in metres."
            ),
        ]
    if settings.delivery == "sedd":
        sentences.append(
            words("SEDD's β is {beta} per m.", beta=words.figure(soil.totals["beta_per_m"]))
        )
        if sedd.yield_t_yr:
            outlet = sedd.outlet or words("the largest basin")
            sentences.append(
                words(
                    "It is set to give {load} t/yr at {outlet}.",
                    load=sedd.yield_t_yr,
                    outlet=outlet,
                )
            )
        elif not sedd.beta_per_m:
            sentences.append(words("It is set to meet Vanoni's ratio."))
    if sentences:
        sentences.append(words("A basin's ratio is its cells' yield over their loss."))
    if given := settings.gavrilovic:
        sentences.append(
            words(
                "Gavrilovic's method takes X = {cover}, Y = {erodibility}, φ = {visible_erosion}, "
                "{temperature_c} °C and {annual_mm} mm a year.",
                **given.model_dump(),
            )
        )
    if rating := settings.rating:
        sentences.append(
            words(
                "The rating curve gives t/s as {factor} times the m³/s to the power {exponent}.",
                **rating.model_dump(),
            )
        )
    return prose(*sentences)


def _ratios(words: Words, basin: Basin, adopted: str) -> Table:
    rows, loss_t_yr = basin.rows(basin.result.delivery_ratios), basin.figures.soil_loss_t_yr
    remarks = []
    for row in rows.itertuples():
        doubts = [words("capped at 1")] * (row.ratio == 1)
        doubts += [words("outside its range")] * row.outside_range
        text = ", ".join([words("adopted")] * (row.method == adopted) + doubts)
        remarks.append(Cell(text, flagged=bool(doubts)))
    return Table(
        words(
            "Delivery ratios of {name}, applied to its soil loss of {loss} t/yr.",
            name=basin.name,
            loss=words.figure(loss_t_yr),
        ),
        {
            words("Method"): [short_title(words, RATIOS[name]) for name in rows.method],
            words("Delivery ratio"): words.figures(rows.ratio),
            words("Sediment yield, t/yr"): words.figures(rows.ratio * loss_t_yr),
            "": remarks,
        },
        text=(0, 3),
        adopted=[place for place, name in enumerate(rows.method) if name == adopted],
    )


def _workings(words: Words, basin: Basin, adopted: str) -> Blocks:
    own = basin.figures
    if math.isnan(own.delivery_ratio):
        return
    if adopted not in ("sedd", "connectivity") and own.delivery_ratio < 1 - 1e-6:
        relief_km = (own.divide_elevation_m - own.outlet_elevation_m) / 1000
        streams_km = basin.result.morphometry[basin.name].stream_mean_length_km.sum()
        given = basin.quantities | {
            "relief_ratio": relief_km / own.basin_length_km,
            "relief_length_ratio": relief_km / streams_km if streams_km else math.nan,
        }
        yield worked(words, RATIOS[adopted], given, own.delivery_ratio)
    terms = {
        "SDR": Term(own.delivery_ratio, words("delivery ratio")),
        "E": Term(own.soil_loss_t_yr, words("soil loss of the basin's cells"), "t/yr"),
    }
    delivered = Term(own.sediment_yield_t_yr, "", "t/yr")
    yield calculation(words, words("Sediment yield"), "Y = SDR E", delivered, terms)


def _checks(words: Words, basin: Basin, soil: SoilTables) -> Blocks:
    own, check = basin.figures, basin.rows(soil.cross_checks).iloc[0]
    yield prose(
        words(
            "Of that loss, {deposited} t/yr are deposited and {delivered} delivered.",
            deposited=words.figure(own.deposited_t_yr),
            delivered=words.figure(own.sediment_yield_t_yr),
        ),
        words(
            "With one LS for each unit, the loss would be {loss} t/yr. As a cross-check, "
            "Ciccacci's yield is {ciccacci} t/yr if the streams match a 1:25,000 map.",
            loss=words.figure(own.uniform_soil_loss_t_yr),
            ciccacci=words.figure(check.ciccacci_t_yr),
        ),
        "gavrilovic_m3_yr" in check
        and words("Gavrilovic's is {volume} m³/yr.", volume=words.figure(check.gavrilovic_m3_yr)),
    )
    if len(storms := basin.rows(soil.storms)):
        columns = {
            words("Return period, years"): map(words.short, storms.return_period_yr),
            words("Runoff, m³"): words.figures(storms.runoff_m3),
            words("Peak, m³/s"): words.figures(storms.peak_m3s),
            words("Yield by the MUSLE, t"): words.figures(storms.musle_t),
        }
        if storms.rating_t.notna().any():
            columns[words("By the rating curve, t")] = words.figures(storms.rating_t)
        yield Table(words("The yield of single storms in {name}.", name=basin.name), columns)
        for storm in storms.dropna(subset="musle_t").tail(1).itertuples():
            yield _musle(words, storm)


def _musle(words: Words, storm: Any) -> Formula:
    method = declaration(erosion.musle)
    terms = {
        "V": Term(storm.runoff_m3, words("runoff"), "m3"),
        "qp": Term(storm.peak_m3s, words("peak flow"), "m3/s"),
        "G": Term(storm.mean_klscp, words("mean of K LS C P over the mapped cells"), K_UNIT),
    }
    equation, load = "Y = 11.8 (V qp)^0.56 G / 0.1317", Term(storm.musle_t, "", "t")
    formula = calculation(words, words.title(method), equation, load, terms)
    return replace(
        formula, source=words.source(method), validity=words("No range is stated"), method=method
    )


def _silting(subject: Subject, words: Words, soil: SoilTables) -> Blocks:
    table, basins = soil.reservoirs, subject.result.basins.set_index("name")
    yield Heading(words("Silting of reservoirs"), 2)
    yield picture(silting_chart(table, words), words("The capacity that is left, year by year."))
    yield Table(
        words("The reservoirs."),
        {
            words("Outlet"): table.outlet,
            words("Capacity, m³"): words.rounded((left[0] for left in table.capacity_m3), 0),
            words("Sediment yield, t/yr"): words.figures(table.yield_t_yr),
            words("Trapped at first, %"): words.rounded(100 * table.trap_efficiency, 1),
            words("Half full after, years"): words.rounded(table.half_full_yr, 0),
        },
    )
    for reservoir in subject.study.reservoirs[: subject.study.report.detailed_basins]:
        given = {"capacity_m3": reservoir.capacity_m3}
        if reservoir.annual_inflow_m3:
            method = declaration(erosion.dendy_trap_efficiency)
            given["annual_inflow_m3"] = reservoir.annual_inflow_m3
        else:
            method = declaration(erosion.brown_trap_efficiency)
            given["area_km2"] = basins.area_km2[reservoir.outlet]
        yield Paragraph(words("The share that is trapped at {name}:", name=reservoir.outlet))
        yield worked(words, method, given, float(method(**given)))
