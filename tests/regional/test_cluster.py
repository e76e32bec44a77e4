"""Jobs on a real Dask scheduler and workers, all on loopback."""

import json
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest
from distributed import Client

from catchkit import InputError
from catchkit.regional import Cluster, cluster, write_tiled_terrain
from catchkit.regional.workspace import WORK
from catchkit.study.model import Terrain
from catchkit.study.terrain_rasters import write_terrain_rasters
from tests.helpers import ROOT, hills, write_tif
from tests.regional.test_tiles import read

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


@pytest.fixture
def terrain(tmp_path):
    terrain = Terrain(dem=write_tif(tmp_path / "dem.tif", hills(1, (240, 240)).round()))
    write_terrain_rasters(terrain, tmp_path / "memory")
    return terrain


def assert_same_rasters(folder):
    for name in ("filled.tif", "direction.tif", "accumulation.tif"):
        np.testing.assert_array_equal(
            read(folder / "tiles" / name)[0], read(folder / "memory" / name)[0]
        )


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


def dask(stack, *arguments):
    command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    process = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL))
    stack.callback(process.kill)
    return process


def start_scheduler(stack, card):
    process = dask(stack, "scheduler", "--port", "0", "--scheduler-file", str(card))
    return process, json.loads(wait_for(lambda: card.exists() and card.read_text()))["address"]


def test_a_worker_that_is_lost_in_mid_job_costs_no_result(terrain, tmp_path, stack):
    _, address = start_scheduler(stack, tmp_path / "scheduler.json")
    doomed, _ = (dask(stack, "worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2))
    client = stack.enter_context(Client(address, set_as_default=False))
    client.wait_for_workers(2, timeout=90)

    out = tmp_path / "tiles"
    job = stack.enter_context(ThreadPoolExecutor(1)).submit(
        write_tiled_terrain, terrain, out, 40, Cluster(address)
    )
    wait_for(lambda: job.done() or len(list(out.glob(f"{WORK}/*/fill-*.npz"))) > 3)
    assert not job.done()
    doomed.kill()
    job.result(timeout=120)
    assert len(client.nthreads()) == 1
    assert_same_rasters(tmp_path)


def test_a_scheduler_that_is_lost_is_named_without_a_traceback(terrain, tmp_path, stack):
    scheduler, address = start_scheduler(stack, tmp_path / "scheduler.json")
    options = ["--out", tmp_path / "tiles", "--scheduler", address]
    command = [sys.executable, "-m", "catchkit", "terrain", terrain.dem, *options]
    job = stack.enter_context(
        subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True)
    )
    stack.callback(job.kill)
    assert any("Waiting for a worker" in line for line in job.stderr)
    scheduler.kill()
    assert job.wait(60) == 2
    assert job.stderr.read().splitlines() == [
        "error: the scheduler is gone. Start it and run again: the job resumes."
    ]


def test_the_last_job_does_not_wait_behind_a_long_one(tmp_path):
    def job(is_long, is_last):
        if is_last:
            (tmp_path / "last").touch()
        return is_long and wait_for((tmp_path / "last").exists, seconds=20)

    with Cluster(workers=2).connected() as client:
        for jobs in ([(1, 0), (0, 0), (0, 1)], [(0, 0), (1, 0), (0, 1)]):
            found = dict(cluster.outcomes(client, job, jobs))
            assert found == {at: is_long for at, (is_long, _) in enumerate(jobs)}
            (tmp_path / "last").unlink()


def test_the_command_starts_its_own_workers_and_shows_progress(terrain, tmp_path):
    options = ["--out", tmp_path / "tiles", "--tile-size", "100", "--workers", "1"]
    ran = subprocess.run(
        [sys.executable, "-m", "catchkit", "terrain", terrain.dem, *options],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert (ran.returncode, "Traceback" in ran.stderr) == (0, False)
    assert "Filling depressions: 0 of 9" in ran.stderr
    assert_same_rasters(tmp_path)


def test_a_scheduler_that_does_not_answer_is_named(terrain, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECTING_S", 0.2)
    with socket.socket() as ours:  # bound, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match=f"no scheduler answers at {address}"):
            write_tiled_terrain(terrain, tmp_path / "tiles", 40, Cluster(address))


def test_a_small_study_never_loads_dask(valley_study):
    script = (
        "import sys; from catchkit.cli import app;"
        "app(['run', sys.argv[1], '--no-report'], standalone_mode=False);"
        "sys.exit(bool({'dask', 'distributed'} & set(sys.modules)))"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", script, valley_study(drainage=None)],
            cwd=ROOT,
            capture_output=True,
        ).returncode
        == 0
    )
