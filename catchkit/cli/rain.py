"""The command that analyses a gauge file."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from catchkit.cli.console import Json, print_json, print_table, working
from catchkit.core.errors import InputError
from catchkit.core.formatting import figure


def rain(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of annual maxima.")],
    distribution: Annotated[str, typer.Option(help="gumbel or lognormal.")] = "gumbel",
    fit: Annotated[str, typer.Option(help="moments.")] = "moments",
    return_periods: Annotated[str, typer.Option(metavar="T,T", help="In years.")] = "10,50,100",
    n: Annotated[float | None, typer.Option(help="A fixed exponent for h = a t^n.")] = None,
    valid_h: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="FROM TO", help="The durations that the curves are fitted to."),
    ] = None,
    unit: Annotated[str | None, typer.Option(help="mm, 0.1mm, cm, in, mm/h or in/h.")] = None,
    as_json: Json = False,
) -> None:
    """Fit a gauge's annual maxima, and print design depths and curves."""
    with working() as warnings:
        from catchkit.io.sources import collect_sources
        from catchkit.study.load import validate_section
        from catchkit.study.model import Rain
        from catchkit.study.steps.rain import analyse_gauge

        options = {
            "file": file,
            "distribution": distribution,
            "fit": fit,
            "return_periods": _numbers(return_periods),
            "n": n,
            "valid_h": valid_h and list(valid_h),
            "unit": unit,
        }
        with collect_sources() as sources:
            content = analyse_gauge(validate_section(Rain, "rain", options), []).to_dict()
    print(f"Read {file}: {sources[0].read_as}", file=sys.stderr if as_json else sys.stdout)
    if as_json:
        print_json(content | {"read_as": sources[0].read_as}, warnings)
    else:
        _print_rain(content)


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"--return-periods is '{text}'. Write it as 10,50,100.") from None


def _print_rain(content: dict[str, Any]) -> None:
    maxima, curves = content["annual_maxima"], content["curves"]
    periods = list(dict.fromkeys(period for row in maxima for period in row["depth_mm"]))
    print(f"\nAnnual maxima and {content['distribution']} depths, mm")
    print_table(
        [["duration", "years", "mean", "max", *(f"{period} yr" for period in periods)]]
        + [
            [f"{row['duration_h']:.4g} h", str(row["years"])]
            + [
                "-" if depth is None else f"{depth:.1f}"
                for depth in (row["mean_mm"], row["max_mm"], *map(row["depth_mm"].get, periods))
            ]
            for row in maxima
        ]
    )
    if not curves:
        print("\nNo curves: they take two fitted durations, or one and --n.")
        return
    print("\nCurves h = a t^n, in mm and hours, for {:g} to {:g} h".format(*curves[0]["valid_h"]))
    print_table(
        [["return period", "a", "n"]]
        + [[f"{c['return_period_yr']:g} yr", figure(c["a_mm"], 4), figure(c["n"])] for c in curves]
    )
