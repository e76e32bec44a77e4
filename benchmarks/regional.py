"""Tiled terrain, file to file: ``python benchmarks/regional.py MAKE_DEM FOLDER``.

The DEMs are those of terrain.py, and a fourth of 20,000 cells a side; the run needs 15 GB of disk.
Each time is one new process, with the start of its cluster. Memory is as Linux reports it.
On the largest DEM one and two workers take five turns, and the median run is shown.
"""

import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL

import psutil
from measure import process, table

JOBS = Path(__file__).with_name("terrain_jobs.py")


def dem(size):
    path = FOLDER / f"F{size // 1000}.tif"
    if not path.exists():
        process([sys.executable, MAKE_DEM, str(size), path])
    return path


def tiled(path, workers):
    """Return the seconds, the peak MiB of the largest worker and of the command itself, and the
    seconds for which a virtual machine's host withheld a core.
    """
    out, peaks, start, before = FOLDER / "tiled", {}, time.perf_counter(), psutil.cpu_times().steal
    command = [sys.executable, "-m", "catchkit", "terrain", path, "--out", out]
    with subprocess.Popen(
        [*command, "--workers", str(workers)], stdout=DEVNULL, stderr=DEVNULL
    ) as job:
        while job.poll() is None:
            with suppress(psutil.Error, OSError, TypeError):  # a process has just ended
                for pid in (job.pid, *(child.pid for child in psutil.Process(job.pid).children())):
                    status = Path(f"/proc/{pid}/status").read_text()
                    peaks[pid] = int(re.search(r"VmHWM:\s*(\d+)", status)[1]) >> 10
            time.sleep(0.2)
    seconds, stolen_s = time.perf_counter() - start, psutil.cpu_times().steal - before
    if job.returncode:
        raise SystemExit(f"catchkit failed on {path}")
    shutil.rmtree(out)
    own = peaks.pop(job.pid)
    return seconds, max(peaks.values()), own, stolen_s


def main():
    paths = {size: dem(size) for size in (4000, 10_000, 20_000)}
    tiled(paths[4000], 2)  # so that nothing is left to compile
    runs = {(size, 2): tiled(paths[size], 2) for size in (4000, 10_000)}
    turns = [{workers: tiled(paths[20_000], workers) for workers in (2, 1)} for _ in range(5)]
    runs |= {(20_000, workers): sorted(turn[workers] for turn in turns)[2] for workers in (2, 1)}
    table(
        ["One worker, s (withheld)", "Two", "Ratio"],
        [
            [*(f"{t[w][0]:.1f} ({t[w][3]:.1f})" for w in (1, 2)), f"{t[1][0] / t[2][0]:.2f}"]
            for t in turns
        ],
    )
    table(
        ["Cells a side", "Workers", "Time, s", "Largest worker, MiB", "The command, MiB"],
        [
            [f"{n:,}", str(w), f"{s:.1f}", str(most), str(own)]
            for (n, w), (s, most, own, _) in runs.items()
        ],
    )
    (out := FOLDER / "whitebox").mkdir()
    whitebox = process([sys.executable, JOBS, "whitebox-files", paths[10_000], out])
    shutil.rmtree(out)
    ratios = {
        "One worker over two, at 20,000": runs[20_000, 1][0] / runs[20_000, 2][0],
        f"whitebox ({whitebox.seconds:.1f} s) over two workers, at 10,000": whitebox.seconds
        / runs[10_000, 2][0],
    }
    table(["Time", "Ratio"], [[name, f"{ratio:.2f}"] for name, ratio in ratios.items()])


if __name__ == "__main__":
    MAKE_DEM, FOLDER = map(Path, sys.argv[1:])
    FOLDER.mkdir(parents=True, exist_ok=True)
    main()
