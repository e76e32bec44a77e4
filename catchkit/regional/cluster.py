"""Where tasks run: on local worker processes, on a Dask scheduler, or in this process."""

import logging
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from catchkit.core.errors import CatchkitError, InputError
from catchkit.core.extras import require_extra
from catchkit.core.progress import announce
from catchkit.io.memory import core_count, free_bytes

_WORKER_BYTES = 1_500_000_000
_CONNECTING_S = 10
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
# A last search for garbage would keep the command waiting for each worker's end.
_QUICK_EXIT = "import atexit, gc\natexit.register(gc.freeze)\n"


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
                stack.enter_context(distributed.utils.silence_logging_cmgr(logging.CRITICAL))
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
                    preload=[_DEAF, _QUICK_EXIT],
                    env={"NUMBA_NUM_THREADS": "1"},
                )
                client = distributed.Client(stack.enter_context(local))
            try:
                yield stack.enter_context(client)
            except (Exception, distributed.CancelledError) as error:
                lost = (distributed.CancelledError, distributed.comm.CommClosedError)
                if isinstance(error, lost) or client.status != "running":
                    raise InputError(
                        "the scheduler is gone. Start it and run again: the job resumes."
                    ) from None
                raise


def _local_workers() -> int:
    return max(min(core_count(), free_bytes() // _WORKER_BYTES), 1)


def outcomes(
    client: Any, task: Callable[..., Any], jobs: Sequence[tuple[Any, ...]]
) -> Iterator[tuple[int, Any]]:
    """Yield each job's position and result as it ends; a WorkersLostError is a result too."""
    if client is None:
        yield from enumerate(task(*job) for job in jobs)
        return
    from distributed import KilledWorker, as_completed

    if not (threads := thread_count(client)):
        announce("Waiting for a worker to join the scheduler")
    position: dict[Any, int] = {}
    ending: Any = as_completed()  # type: ignore[no-untyped-call]

    def submit(at: int) -> None:
        key = f"{task.__name__}-{os.urandom(8).hex()}"
        # Dask would search a bare tuple's arrays for keys of its own.
        future = client.submit(_Call(task, jobs[at]), pure=False, key=key, priority=-at)
        position[future] = at
        ending.add(future)

    # Dask deals jobs out ahead of time, so the last could wait behind a long one while a worker
    # stands idle. They are held until one is free.
    sent = min(max(threads, len(jobs) - threads), len(jobs))
    try:
        for at in range(sent):
            submit(at)
        for future in ending:
            try:
                result = future.result()
            except KilledWorker:
                result = WorkersLostError(
                    "it ended each worker that tried it; memory may be short."
                )
            if sent < len(jobs) and len(position) <= threads:
                submit(sent)
                sent += 1
            yield position.pop(future), result
    finally:
        if position and client.status == "running":
            client.cancel(list(position))


def thread_count(client: Any) -> int:
    return sum(client.nthreads().values()) if client else 0


@dataclass(frozen=True, eq=False)
class _Call:
    task: Callable[..., Any]
    arguments: tuple[Any, ...]

    def __call__(self) -> Any:
        return self.task(*self.arguments)
