"""Design hydrographs, and the ponds that they pass through."""

from catchkit.report.canvas import picture
from catchkit.report.chapters import hydrograph_workings, routing_workings
from catchkit.report.chapters.subject import Subject
from catchkit.report.charts import hydrograph_chart
from catchkit.report.document import Blocks, Cell, Heading, Paragraph, Table, prose
from catchkit.report.wording import Words
from catchkit.report.wording.terms import hydrograph_names
from catchkit.study.model import Hydrographs


def hydrographs(subject: Subject, words: Words) -> Blocks:
    result, settings = subject.result, subject.study.hydrographs
    if not (result.hydrographs and settings):
        return
    loss = settings.loss_among(["curve_number"] if result.basins.curve_number.notna().any() else [])
    names = hydrograph_names(words)
    yield Heading(words("Hydrographs"))
    yield prose(*_storm(words, settings), _loss(words, settings, loss), *_transfer(words, settings))
    flooded = [basin for basin in subject.detailed if basin.hydrographs]
    for basin in flooded:
        floods = sorted(basin.hydrographs, key=lambda flood: flood.return_period_yr)
        yield Heading(basin.name, 2)
        caption = words("Storms and hydrographs of {name}.", name=basin.name)
        yield picture(hydrograph_chart(basin.hydrographs, names, words), caption)
        number = words.fixed(basin.figures.curve_number, 1)
        yield Table(
            prose(
                words("Critical floods of {name}.", name=basin.name),
                loss == "scs" and words("Its curve number is {number}.", number=number),
            ).text,
            {
                words("Method"): [names[flood.method] for flood in floods],
                words("Years"): [words.short(flood.return_period_yr) for flood in floods],
                words("Storm, h"): words.figures(flood.duration_h for flood in floods),
                words("Rain, mm"): words.rounded((flood.rain_mm.sum() for flood in floods), 1),
                words("Excess, mm"): words.rounded((flood.excess_mm for flood in floods), 1),
                words("Peak, m³/s"): words.figures(flood.peak_m3s for flood in floods),
                words("Its band"): [words.span(*f.band_m3s) if f.band_m3s else "-" for f in floods],
                words("Time to peak, h"): words.figures(flood.peak_time_h for flood in floods),
                words("Volume, m³"): words.rounded((flood.volume_m3 for flood in floods), 0),
            },
        )
        yield from hydrograph_workings.peaks(
            words, basin, settings, loss, rivals=basin is flooded[0]
        )
    if any(flood.method == "routed" for flood in result.hydrographs) and (
        result.basins.nested_in.notna().any()
    ):
        yield Heading(words("Routing"), 2)
        yield _channels(subject, words)
        yield routing_workings.wave(words, subject.study.routing)
    if len(result.ponds):
        yield from _ponds(subject, words)


def _storm(words: Words, settings: Hydrographs) -> list[str]:
    shapes = {
        "uniform": words("The storm is of uniform intensity."),
        "chicago": words(
            "The storm is a Chicago storm that peaks at {share} of its length.",
            share=settings.peak_position,
        ),
        "alternating": words("The storm is an alternating-block storm."),
    }
    if settings.duration_h:
        return [shapes[settings.storm], words("It lasts {t} h.", t=settings.duration_h)]
    return [
        shapes[settings.storm],
        words("It lasts as long as gives each method its highest peak."),
    ]


def _loss(words: Words, settings: Hydrographs, loss: str) -> str:
    if loss == "scs":
        soils = {"dry": words("dry"), "normal": words("normal"), "wet": words("wet")}
        return words(
            "Losses are by the curve number, for {moisture} soil.",
            moisture=soils[settings.moisture],
        )
    if loss == "horton" and (horton := settings.horton):
        return words(
            "Losses are Horton's, from {initial} to {final} mm/h at {decay} an hour.",
            initial=horton.initial_mm_h,
            final=horton.final_mm_h,
            decay=horton.decay_per_h,
        )
    return words("Losses are by the runoff coefficient.")


def _transfer(words: Words, settings: Hydrographs) -> list[str]:
    return [
        words(
            "Nash's cascade has {count} reservoirs and a lag of 0.6 tc.",
            count=settings.nash_reservoirs,
        ),
        words(
            "The time-area curve is that of the DEM's travel times, stretched to tc."
            if settings.scale_travel_times
            else "The time-area curve is that of the DEM's travel times."
        ),
        words("The ordinates of every storm and hydrograph are in tables.xlsx and results.json."),
    ]


def _channels(subject: Subject, words: Words) -> Paragraph:
    settings, routing = subject.study.hydrographs, subject.study.routing
    assert settings is not None
    waves = {"diffusion": words("diffusion"), "kinematic": words("kinematic")}
    width = routing.bottom_width_m
    text = words(
        "Sub-basins are routed from their {method} hydrographs by the {wave} wave, in "
        "trapezoids with a Strickler coefficient of {strickler}, sides of {sides} to 1 and a "
        "bed of {bed}.",
        method=hydrograph_names(words)[settings.method],
        wave=waves.get(routing.method, routing.method.title()),
        strickler=routing.strickler,
        sides=routing.side_slope,
        bed=f"{words.short(width)} m" if width else words("Lacey's regime width"),
    )
    return Paragraph(text)


def _ponds(subject: Subject, words: Words) -> Blocks:
    ponds = subject.result.ponds
    yield Heading(words("Ponds"), 2)
    yield Table(
        words("Floods through the ponds. Each figure is the worst over all the durations tried."),
        {
            words("Outlet"): ponds.outlet,
            words("Years"): map(words.short, ponds.return_period_yr),
            words("Inflow, m³/s"): words.figures(ponds.peak_inflow_m3s),
            words("Outflow, m³/s"): words.figures(ponds.peak_outflow_m3s),
            words("Stage, m"): words.rounded(ponds.max_stage_m, 2),
            words("Storage, m³"): words.rounded(ponds.max_storage_m3, 0),
            words("Fullest after a storm of, h"): words.figures(ponds.duration_h),
            "": [Cell(words("overtops") * over, flagged=True) for over in ponds.overtopped],
        },
    )
    yield routing_workings.level_pool(words)
    rarest = {row.outlet: row for row in ponds.itertuples()}
    for pond in subject.study.ponds[: subject.study.report.detailed_basins]:
        if pond.outlet in rarest:
            yield from routing_workings.outflow(words, pond, rarest[pond.outlet])
