"""The large forms of ``catchkit run``: a region tile by tile, and many studies at once."""

from collections import Counter
from pathlib import Path

import catchkit
from catchkit.cli.console import working
from catchkit.core.errors import InputError, Problems
from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings


def is_regional(study: Path) -> bool:
    from catchkit.study.inputs import needs_tiles
    from catchkit.study.load import load_study

    try:
        with collect_warnings():
            loaded, problems = load_study(study)
    except InputError:
        return False
    return bool(loaded and not problems and needs_tiles(loaded))


def run_tiled(
    study: Path, out: Path, tile_size: int | None, scheduler: str | None, workers: int | None
) -> str:
    """Run a regional study, and return a line that sums it up."""
    from catchkit.regional import Cluster, run_regional

    result = run_regional(study, out, tile_size=tile_size, cluster=Cluster(scheduler, workers))
    failed = int(result.basins["error"].notna().sum())
    basins = f"{len(result.basins) - failed:,} basins, {failed:,} failed"
    return f"{study}: {basins if len(result.basins) else 'no outlets'}; results in {out}"


def run_many(
    studies: list[Path],
    out: Path | None,
    report: bool,
    tile_size: int | None,
    scheduler: str | None,
    workers: int | None,
) -> None:
    """Run them one after another, or side by side on workers. One that fails stops no other."""
    with working():
        from catchkit.io.sources import naming
        from catchkit.regional.cluster import Cluster, outcomes

        folders, problems = _folders(studies, out), Problems()
        tiled = [study for study in studies if tile_size is not None or is_regional(study)]
        jobs = [(s.absolute(), folders[s].absolute(), report) for s in studies if s not in tiled]
        cluster = Cluster(scheduler, 0 if workers is None and not scheduler else workers)
        with (cluster if jobs else Cluster(workers=0)).connected() as client:
            for done, (at, outcome) in enumerate(outcomes(client, _run_one, jobs), 1):
                announce(f"Running the studies: {done:,} of {len(jobs):,}")
                if isinstance(outcome, Exception):
                    problems.append(f"{jobs[at][0]} was not run: {outcome}")
                else:
                    print(outcome)
        for study in tiled:
            with problems.noting(), naming(study):
                print(run_tiled(study, folders[study], tile_size, scheduler, workers))
        problems.raise_any()


def _folders(studies: list[Path], out: Path | None) -> dict[Path, Path]:
    """A folder is named after its study's file and, if that is not enough, the file's folder."""
    if len({study.resolve() for study in studies}) < len(studies):
        raise InputError("a study is named twice. Name each once.")
    if out is None:
        company = Counter(study.resolve().parent for study in studies)
        return {
            s: s.parent / ("results" if company[s.resolve().parent] == 1 else f"results-{s.stem}")
            for s in studies
        }
    names = [study.stem for study in studies]
    if len(set(names)) < len(names):
        names = [f"{study.resolve().parent.name}-{study.stem}" for study in studies]
    if len(set(names)) < len(names):
        raise InputError(
            "two studies would share a folder in --out. Rename one, or leave --out out."
        )
    return {study: out / name for study, name in zip(studies, names, strict=True)}


def _run_one(study: Path, out: Path, report: bool) -> str | Exception:
    try:
        with collect_warnings() as warnings:
            catchkit.run(study, out, report=report)
    except (InputError, MemoryError) as error:
        return error
    return f"{study}: {len(warnings)} warnings; results in {out}"
