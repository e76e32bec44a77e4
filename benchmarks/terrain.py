"""Terrain speed and memory beside four peers: ``python benchmarks/terrain.py MAKE_DEM FOLDER``.

MAKE_DEM is the script that writes the test DEMs, which are kept in FOLDER. The peers come with the
``bench`` extra. Every measurement is a new process, and they run one at a time.
"""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from measure import process, table

JOBS = Path(__file__).with_name("terrain_jobs.py")
PEERS = ("whitebox", "topotoolbox", "pyflwdir", "pysheds")
DEMS = {"F2": ["2000"], "I2": ["2000", "--integer"], "F4": ["4000"]}
SIZES = (3000, 10_000)


def dem(name, *arguments):
    path = FOLDER / f"{name}.tif"
    if not path.exists():
        process([sys.executable, MAKE_DEM, arguments[0], path, *arguments[1:]])
    return path


def in_memory(program, path):
    return json.loads(process([sys.executable, JOBS, program, path, dem("warm", "200")]).output)


def file_to_file(program, path, repeats=3, **environment):
    with tempfile.TemporaryDirectory(dir=FOLDER) as scratch:
        runs = []
        for _ in range(repeats):
            out = Path(scratch, "out")
            out.mkdir()
            ours = [sys.executable, "-m", "catchkit", "terrain", path, "--out", out]
            theirs = [sys.executable, JOBS, "whitebox-files", path, out]
            runs.append(
                process(ours if program == "catchkit" else theirs, os.environ | environment)
            )
            shutil.rmtree(out)
    return min(runs, key=lambda run: run.seconds)


def main():
    paths = {name: dem(name, *arguments) for name, arguments in DEMS.items()}
    found = {
        p: {name: in_memory(p, path) for name, path in paths.items()} for p in ("catchkit", *PEERS)
    }
    seconds = {
        program: [run["seconds"] for run in runs.values()] for program, runs in found.items()
    }
    fastest = [min(seconds[peer][i] for peer in PEERS) for i in range(len(paths))]
    ratios = [f"{peer / ours:.1f}" for peer, ours in zip(fastest, seconds["catchkit"], strict=True)]
    rows = [[program, *(f"{s:.2f}" for s in times)] for program, times in seconds.items()]
    table(["In memory, s", *paths], [*rows, ["Fastest peer over catchkit", *ratios]])
    cells = [[p, *(f"{run['largest']:,}" for run in runs.values())] for p, runs in found.items()]
    table(["Largest basin, cells", *paths], cells)

    paths |= {f"F{size // 1000}": dem(f"F{size // 1000}", str(size)) for size in SIZES}
    ours, theirs = (
        {name: file_to_file(program, path) for name, path in paths.items()}
        for program in ("catchkit", "whitebox")
    )
    table(
        ["File to file", *paths],
        [
            ["catchkit, s", *(f"{run.seconds:.2f}" for run in ours.values())],
            ["whitebox, s", *(f"{run.seconds:.2f}" for run in theirs.values())],
            [
                "whitebox over catchkit",
                *(f"{theirs[n].seconds / ours[n].seconds:.1f}" for n in paths),
            ],
            ["catchkit, peak MiB", *(f"{run.peak_bytes >> 20}" for run in ours.values())],
            ["whitebox, peak MiB", *(f"{run.peak_bytes >> 20}" for run in theirs.values())],
        ],
    )

    per_cell = [in_memory("catchkit", paths[f"F{n // 1000}"])["seconds"] / n**2 for n in SIZES]
    with tempfile.TemporaryDirectory() as cache:
        first = file_to_file("catchkit", dem("warm", "200"), 1, NUMBA_CACHE_DIR=cache)

    def added(small, large, cells):
        return f"{(ours[large].peak_bytes - ours[small].peak_bytes) / cells:.1f}"

    table(
        ["catchkit", ""],
        [
            ["Bytes of peak memory for each added cell, F2 to F4", added("F2", "F4", 12e6)],
            ["The same, F3 to F10", added("F3", "F10", 91e6)],
            ["Time per cell in memory, F10 over F3", f"{per_cell[1] / per_cell[0]:.2f}"],
            ["First run, with compilation, s", f"{first.seconds:.1f}"],
        ],
    )


if __name__ == "__main__":
    MAKE_DEM, FOLDER = map(Path, sys.argv[1:])
    FOLDER.mkdir(parents=True, exist_ok=True)
    main()
