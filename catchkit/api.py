"""Checking, running and saving a study."""

from pathlib import Path

from catchkit.core.errors import InputError
from catchkit.core.progress import announce
from catchkit.core.warnings import warn
from catchkit.io.output import OutputFolder
from catchkit.io.sources import AnyPath, collect_sources, record_source
from catchkit.study.export import write_data, writing_rasters
from catchkit.study.inputs import check_inputs, needs_tiles
from catchkit.study.load import load_study
from catchkit.study.model import Study
from catchkit.study.result import Result
from catchkit.study.run import run_study

__all__ = ["Result", "check", "run", "save"]

_ALWAYS_WRITTEN = ("results.json", "results.gpkg", "rasters/filled.tif")


def run(study: AnyPath, out: AnyPath | None = None, *, report: bool = True) -> Result:
    """Run a study file. With ``out``, also write the report and the data files to that folder.

    Bad input raises InputError. Each doubt is a CatchkitWarning and stays in the result.
    """
    with collect_sources() as own:
        record_source(Path(study), "the study's settings")
    loaded, problems = load_study(study)
    if problems or loaded is None:
        raise InputError(*problems, *_input_problems(loaded))
    if out is None:
        result = run_study(loaded, read_from=own)
    else:
        folder = OutputFolder(Path(out), "run")
        folder.require_free([*_ALWAYS_WRITTEN, *["report.html"] * report])  # before the long part
        with folder.staging() as stage, writing_rasters(stage, folder.seal) as write:
            result = run_study(loaded, on_rasters=write, read_from=own)
            folder.inputs += [source.path for source in result.sources]
            _write(result, stage, report)
    for warning in result.warnings:
        warn(warning.code, warning.message)
    return result


def check(study: AnyPath) -> list[str]:
    """Return every problem in a study file and the files that it names, without running it."""
    try:
        loaded, problems = load_study(study)
    except InputError as error:
        return list(error.problems)
    return problems + _input_problems(loaded)


def save(result: Result, out: AnyPath, *, report: bool = True) -> None:
    """Write the report and the data files, replacing only those of an earlier run."""
    folder = OutputFolder(Path(out), "run", [source.path for source in result.sources])
    with folder.staging() as stage, writing_rasters(stage, folder.seal) as write:
        write(result.rasters)
        _write(result, stage, report)


def _write(result: Result, folder: Path, report: bool) -> None:
    announce("Writing the data files" + " and the report" * report)
    write_data(result, folder)
    if report:
        from catchkit.report import write_report  # matplotlib is slow to load

        write_report(result, folder)


def _input_problems(study: Study | None) -> list[str]:
    try:
        if study is not None and needs_tiles(study):
            from catchkit.regional.study_job import read_region

            read_region(study)
        elif study is not None:
            check_inputs(study)
    except InputError as error:
        return list(error.problems)
    return []
