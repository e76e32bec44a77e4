"""The command that analyses a gauge file. Its options are keys of a study's [rain] section."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from catchkit.cli.console import Json, keys_of, print_json, print_table, working
from catchkit.core.errors import InputError
from catchkit.core.formatting import figure, fixed

Text = str | None
Number = float | None

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def rain(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The gauge file, as downloaded.")],
    distribution: Annotated[Text, Option(help="gumbel (the default), gev or lognormal.")] = None,
    fit: Annotated[Text, Option(help="moments (the default) or lmoments.")] = None,
    return_periods: Annotated[Text, Option(metavar="T,T", help="10,50,100 by default.")] = None,
    curve_method: Annotated[Text, Option(help="quantiles, scale-invariant, critical-case.")] = None,
    n: Annotated[Number, Option(help="A fixed exponent for h = a t^n.")] = None,
    n_short: Annotated[Number, Option(help="A fixed exponent below one hour.")] = None,
    valid_h: Annotated[Text, Option(metavar="FROM,TO", help="The durations to fit to.")] = None,
    durations_h: Annotated[Text, Option(metavar="H,H", help="Those of a series' maxima.")] = None,
    climate_factor: Annotated[Number, Option(help="Multiplies the curves.")] = None,
    confidence: Annotated[Number, Option(help="Of the bands; 0.9 by default.")] = None,
    seed: Annotated[int | None, Option(help="Of the bootstrap.")] = None,
    years: Annotated[Text, Option(metavar="FROM,TO", help="The years to use.")] = None,
    min_completeness: Annotated[Number, Option(help="Of a year; 0.9 by default.")] = None,
    max_dry_days: Annotated[Number, Option(help="A longer dry spell is an outage.")] = None,
    energy: Annotated[Text, Option(help="brown-foster, mcgregor or wischmeier.")] = None,
    gap_h: Annotated[Number, Option(help="Between storms; 6 by default.")] = None,
    gap_depth_mm: Annotated[Number, Option(help="Less in that time ends a storm.")] = None,
    min_depth_mm: Annotated[Number, Option(help="Of an erosive storm; 12.7 by default.")] = None,
    step_correction: Annotated[Text, Option(help="For R: none, panagos or yin.")] = None,
    kind: Annotated[Text, Option(help="maxima, continuous, wet-steps, tips or counter.")] = None,
    column: Annotated[Text, Option(help="The rain column, by name or number.")] = None,
    station: Annotated[Text, Option(help="Keep the rows that hold this.")] = None,
    unit: Annotated[Text, Option(help="mm, 0.1mm, cm, in, 0.01in, mm/h or in/h.")] = None,
    tip_mm: Annotated[Number, Option(help="The depth of one tip.")] = None,
    duration_h: Annotated[Number, Option(help="Of maxima whose header names none.")] = None,
    date_order: Annotated[Text, Option(help="dmy, mdy or ymd.")] = None,
    timezone: Annotated[Text, Option(help="Such as Europe/Rome or +01:00.")] = None,
    step_min: Annotated[int | None, Option(help="The logging step.")] = None,
    missing: Annotated[Text, Option(metavar="V,V", help="Values that mean missing.")] = None,
    encoding: Annotated[Text, Option(help="Such as cp1252.")] = None,
    separator: Annotated[Text, Option(help="What separates the columns.")] = None,
    decimal: Annotated[Text, Option(help="The decimal mark.")] = None,
    sheet: Annotated[Text, Option(help="The sheet of a workbook.")] = None,
    header_line: Annotated[int | None, Option(help="The line of the header.")] = None,
    as_json: Json = False,
) -> None:
    """Say how a gauge file was read, and print its design depths, curves and erosivity."""
    options = dict(locals())
    with working() as warnings:
        from catchkit.io.sources import collect_sources
        from catchkit.study.gauges import analyse_rain
        from catchkit.study.load import validate_section
        from catchkit.study.model.rain import Erosivity, Rain

        for name in ("return_periods", "valid_h", "durations_h", "years", "missing"):
            options[name] = options[name] and _numbers(name, options[name])
        options["column"] = (
            int(column) if column and column.isdigit() and len(column) < 3 else column
        )
        options["erosivity"] = keys_of(Erosivity, options)
        with collect_sources() as sources:
            content = analyse_rain(
                validate_section(Rain, "rain", keys_of(Rain, options)), []
            ).to_dict()
    print(f"Read {file}: {sources[0].read_as}", file=sys.stderr if as_json else sys.stdout)
    if as_json:
        print_json(content | {"read_as": sources[0].read_as}, warnings)
        return
    if content["record"]:
        _print_record(content)
    if content["annual_maxima"]:
        _print_maxima(content)
    _print_curves(content["curves"])


def _numbers(name: str, text: str) -> list[float]:
    try:
        return [int(part) if name == "years" else float(part) for part in text.split(",")]
    except ValueError:
        option = name.replace("_", "-")
        raise InputError(f"--{option} is '{text}'. Write numbers with commas between.") from None


def _print_record(content: dict[str, Any]) -> None:
    record, erosivity = content["record"], content["erosivity"]
    print(f"\nRecord: {record['total_mm']:.1f} mm, {record['completeness']:.1%} observed")
    yearly_r = erosivity["yearly_r"] if erosivity else {}
    print_table(
        [["year", "observed", "mm", "R", ""]]
        + [
            [
                str(y["year"]),
                f"{y['completeness']:.1%}",
                f"{y['total_mm']:.1f}",
                fixed(yearly_r.get(str(y["year"])), 0),
                "" if y["used"] else "left out",
            ]
            for y in record["years"]
        ]
    )
    if erosivity:
        print(
            f"\nStorms: {erosivity['storms']}, of which {erosivity['erosive_storms']} erosive. "
            f"R ({erosivity['energy']}): {fixed(content['erosivity_r'], 1)} MJ mm/(ha h yr)"
        )
        if content["erosivity_r"] is not None:
            print_table([["", *_MONTHS], ["R", *(fixed(r, 0) for r in erosivity["monthly_r"])]])


def _print_maxima(content: dict[str, Any]) -> None:
    maxima = content["annual_maxima"]
    periods = list(dict.fromkeys(period for row in maxima for period in row["depth_mm"]))

    def depth(row: dict[str, Any], period: str) -> str:
        if period not in row["depth_mm"]:
            return "-"
        return "{:.1f} ({:.0f}-{:.0f})".format(
            row["depth_mm"][period], *row["depth_band_mm"][period]
        )

    print(
        f"\nAnnual maxima, and {content['distribution']} depths by {content['fit']} with their "
        f"{content['confidence']:.0%} bands, mm"
    )
    print_table(
        [["duration", "years", "mean", "max", *(f"{period} yr" for period in periods), "fit p"]]
        + [
            [
                f"{row['duration_h']:.4g} h",
                str(row["years"]),
                fixed(row["mean_mm"], 1),
                fixed(row["max_mm"], 1),
                *(depth(row, period) for period in periods),
                fixed(row.get("fit_p"), 2),
            ]
            for row in maxima
        ]
    )


def _print_curves(curves: list[dict[str, Any]]) -> None:
    if not curves:
        print("\nNo curves: they take two fitted durations, or one and --n.")
        return
    print("\nCurves h = a t^n, in mm and hours, for {:.3g} to {:g} h".format(*curves[0]["valid_h"]))
    print_table(
        [["return period", "a", "n", "n below 1 h"]]
        + [
            [
                f"{c['return_period_yr']:g} yr" if c["return_period_yr"] else "critical case",
                figure(c["a_mm"], 4),
                figure(c["n"]),
                figure(c["n_short"]),
            ]
            for c in curves
        ]
    )
