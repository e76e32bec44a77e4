"""The commands that work on a study file."""

import json
from pathlib import Path
from typing import Annotated

import typer

import catchkit
from catchkit.cli.batch import is_regional, run_many, run_tiled
from catchkit.cli.console import Crs, Scheduler, TileSize, WorkerCount, working
from catchkit.cli.summary import print_basin
from catchkit.cli.tuning import load_numba, reuse_freed_memory
from catchkit.core.progress import announce

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="The study's .toml file.")]

_BASINS_SHOWN = 10


def demo(
    folder: Annotated[Path, typer.Argument(metavar="DIR")] = Path("catchkit-demo"),
) -> None:
    """Write the sample study to DIR and run it."""
    from catchkit.study.templates import write_sample

    with working():
        study = write_sample(folder)
    run([study])


def init(
    dem: Annotated[Path, typer.Option(help="The elevation model.")],
    rain: Annotated[Path | None, typer.Option(help="The gauge file.")] = None,
    crs: Crs = None,
    out: Annotated[Path, typer.Option(help="The file to write.")] = Path("study.toml"),
) -> None:
    """Write a commented study.toml for your own files."""
    from catchkit.study.templates import write_new_study

    with working():
        write_new_study(out, dem, rain, crs)
    print(f"Wrote {out}. Add your outlets and coefficients, then: catchkit run {out}")


def check(study: StudyFile) -> None:
    """List every problem in a study's inputs, without running it."""
    from catchkit.io.sources import collect_sources

    with working(), collect_sources() as sources:
        if problems := catchkit.check(study):
            raise catchkit.InputError(*problems)
    for source in sources:
        print(f"{source.path}: {source.read_as}")
    print(f"{study} is ready to run.")


def run(
    studies: Annotated[list[Path], typer.Argument(metavar="STUDY...", help="The .toml files.")],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="By default, results beside the study. Several studies each get a folder in it.",
        ),
    ] = None,
    report: Annotated[bool, typer.Option(help="Without the report a run is quicker.")] = True,
    tile_size: TileSize = None,
    scheduler: Scheduler = None,
    workers: WorkerCount = None,
) -> None:
    """Run studies and write their reports, layers and rasters."""
    reuse_freed_memory()
    load_numba()
    if len(studies) > 1:
        run_many(studies, out, report, tile_size, scheduler, workers)
        return
    study, out = studies[0], out or studies[0].parent / "results"
    with working():
        if tile_size is not None or is_regional(study):
            print(run_tiled(study, out, tile_size, scheduler, workers))
            return
        if scheduler or workers:
            announce("The study fits in memory, so it needs no workers")
        catchkit.run(study, out, report=report)
        results = json.loads((out / "results.json").read_bytes())
    for basin in results["basins"][:_BASINS_SHOWN]:
        print_basin(basin)
    if more := results["basins"][_BASINS_SHOWN:]:
        print(f"and {len(more)} more basins")
    if reaches := results["reaches"]:
        sound = sum(reach["status"] == "ok" for reach in reaches)
        print(f"Reaches: {len(reaches)}, of which {sound} meet every rule")
    print(f"Report: {out / 'report.html'}" if report else f"Results: {out}")
