"""Timing a process, and printing the results as Markdown."""

import os
import subprocess
import tempfile
import time
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    peak_bytes: int
    output: str


def process(command, environment=None):
    """Run a command to its end. Peak memory is as Linux reports it."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors, env=environment)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if child.returncode:
            raise SystemExit(errors.read().decode())
        return Run(seconds, usage.ru_maxrss * 1024, output.read().decode())


def best_of(job, repeats=3, enough_s=9):
    """Return the shortest time of a job and its result; a long job runs once."""
    times = []
    while len(times) < repeats and sum(times) < enough_s:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)
