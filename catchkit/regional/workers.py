"""Running tasks on Dask, each once: its result is a file, so neither a lost worker nor an
interrupted job loses it.
"""

import logging
import os
import re
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.errors import CatchkitError, InputError
from catchkit.core.extras import require_extra
from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings, warn
from catchkit.io.memory import free_bytes
from catchkit.io.sources import collect_sources, record_source
from catchkit.regional.tiles import whole_file

Arrays = dict[str, NDArray[Any]]
Task = Callable[..., Mapping[str, Any] | None]

_WORKER_BYTES = 1_500_000_000
_CONNECTING_S = 10
_QUIET_S = 2
# Dask's default has glibc hand back each freed array, and fresh pages cost more than the sums.
_WORKER_ENVIRONMENT = {
    "MALLOC_MMAP_THRESHOLD_": 32 << 20,
    "MALLOC_TRIM_THRESHOLD_": 256 << 20,
    "GDAL_NUM_THREADS": 1,
    "OMP_NUM_THREADS": 1,
    "OPENBLAS_NUM_THREADS": 1,
}
_LOCAL_SETTINGS = {
    "distributed.nanny.pre-spawn-environ": _WORKER_ENVIRONMENT,
    # With no dashboard to feed, watching each process a hundred times a second only slows it.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
}
# Ctrl-C reaches every process, and the command stops its workers itself.
_DEAF = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"


class WorkersLostError(CatchkitError):
    """A task ended every worker that tried it."""


@dataclass(frozen=True)
class Cluster:
    """Where a job runs: on a ``scheduler``, or else on local worker processes.

    There is one for each core by default. With 0 the tasks run in this process, without Dask.
    """

    scheduler: str | None = None
    workers: int | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and (self.scheduler or not 0 <= self.workers <= 1024):
            raise InputError(
                f"workers is {self.workers}; it must be from 0 to 1024, and goes with no scheduler."
            )

    @contextmanager
    def connected(self) -> Iterator[Any]:
        """Yield a Dask client, or None for no workers."""
        if self.workers == 0:
            yield None
            return
        distributed = require_extra("cluster", "A job on many tiles or workers")
        import dask

        with ExitStack() as stack:
            if self.scheduler:
                try:
                    client = distributed.Client(self.scheduler, timeout=_CONNECTING_S)
                except (OSError, ValueError) as error:
                    raise InputError(
                        f"no scheduler answers at {self.scheduler} ({error}). Start one with "
                        "'dask scheduler', or leave the address out."
                    ) from None
            else:
                announce("Starting the workers")
                stack.enter_context(dask.config.set(_LOCAL_SETTINGS))
                local = distributed.LocalCluster(
                    n_workers=self.workers or _local_workers(),
                    threads_per_worker=1,
                    host="127.0.0.1",
                    dashboard_address=None,
                    scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
                    memory_limit=0,  # Dask holds no data, so it has none to spill
                    silence_logs=logging.CRITICAL,
                    preload=[_DEAF],
                    env={"NUMBA_NUM_THREADS": "1"},
                )
                client = distributed.Client(stack.enter_context(local))
            yield stack.enter_context(client)


def _local_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(min(cores or 1, free_bytes() // _WORKER_BYTES), 1)


def outcomes(
    client: Any, task: Callable[..., Any], jobs: Sequence[tuple[Any, ...]]
) -> Iterator[tuple[int, Any]]:
    """Yield each job's position and result as it ends; a WorkersLostError is a result too."""
    if client is None:
        yield from enumerate(task(*job) for job in jobs)
        return
    from distributed import CancelledError, KilledWorker, as_completed

    if not client.nthreads():
        announce("Waiting for a worker to join the scheduler")
    # Dask would search a bare tuple's arrays for keys of its own.
    futures = [
        client.submit(
            _Call(task, job), pure=False, key=f"{task.__name__}-{os.urandom(8).hex()}", priority=-at
        )
        for at, job in enumerate(jobs)
    ]
    position = {future.key: at for at, future in enumerate(futures)}
    try:
        for future in as_completed(futures):  # type: ignore[no-untyped-call]
            try:
                result = future.result()
            except KilledWorker:
                result = WorkersLostError(
                    "it ended each worker that tried it; memory may be short."
                )
            except CancelledError:
                raise InputError(
                    "the scheduler is gone. Start it and run again: the job resumes."
                ) from None
            yield position[future.key], result
            future.release()
    finally:
        if client.status == "running":
            client.cancel(futures)


@dataclass(frozen=True, eq=False)
class _Call:
    task: Callable[..., Any]
    arguments: tuple[Any, ...]

    def __call__(self) -> Any:
        return self.task(*self.arguments)


@dataclass(frozen=True)
class Workers:
    """``folder`` keeps the result of each task of each stage."""

    client: Any
    folder: Path

    def run(
        self,
        stage: str,
        title: str,
        task: Task,
        jobs: Mapping[int, tuple[Any, ...]],
        if_lost: Callable[[WorkersLostError], Mapping[str, Any]] | None = None,
    ) -> dict[int, Arrays]:
        """Run the jobs that no earlier run finished, and return the arrays that each gave."""
        paths = {number: self.folder / f"{stage}-{number}.npz" for number in jobs}
        left = [number for number in jobs if not paths[number].exists()]
        calls, said_s = [(paths[n], task, jobs[n]) for n in left], time.monotonic()
        if left:
            announce(f"{title}: {len(jobs) - len(left):,} of {len(jobs):,}")
        for done, (at, lost) in enumerate(outcomes(self.client, _keep, calls), 1):
            if lost and if_lost:
                _keep(calls[at][0], if_lost, (lost,))
            elif lost:
                raise InputError(f"{title}: {lost} Lower --tile-size.")
            if time.monotonic() > said_s + _QUIET_S:
                announce(f"{title}: {len(jobs) - len(left) + done:,} of {len(jobs):,}")
                said_s = time.monotonic()
        results = {number: _load(path) for number, path in paths.items()}
        _pass_on(list(results.values()))
        return results


def _keep(path: Path, task: Task, arguments: tuple[Any, ...]) -> None:
    if not path.parent.is_dir():
        raise InputError(
            f"a worker cannot see {path.parent}. Every worker must reach the inputs and --out "
            "under the same paths."
        )
    with collect_warnings() as warnings, collect_sources() as sources:
        result = task(*arguments) or {}
    notes = {
        "warnings": np.array([warning.args for warning in warnings], dtype=str),
        "sources": np.array([(str(source.path), source.read_as) for source in sources], dtype=str),
    }
    with whole_file(path) as partial, partial.open("wb") as file:
        np.savez(file, **result, **notes)  # type: ignore[arg-type]


def _load(path: Path) -> Arrays:
    with np.load(path) as arrays:
        return dict(arrays)


def _pass_on(results: list[Arrays]) -> None:
    """Give each kind of warning once, and each file's first reading."""
    warn_once((code, text, "") for result in results for code, text in result["warnings"].tolist())
    read_as = dict[str, str]()
    for result in results:
        for path, how in result["sources"].tolist():
            read_as.setdefault(path, how)
    for path, how in read_as.items():
        record_source(Path(path), how)


def warn_once(doubts: Iterable[tuple[str, str, str]]) -> None:
    """Merge the warnings (code, message, subject) that differ only in subject and figures."""
    alike = defaultdict[tuple[str, str], list[str]](list)
    for code, message, subject in doubts:
        alike[code, re.sub(r"[\W\d]", "", message.replace(subject, ""))].append(message)
    for (code, _), found in alike.items():
        same = len(set(found)) == 1
        warn(code, found[0] if same else f"In one of {len(found):,} such cases: {found[0]}")
