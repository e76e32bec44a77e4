"""Running tasks on Dask, each once: its result is a file, so neither a lost worker nor an
interrupted job loses it.
"""

import re
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from catchkit.core.errors import InputError
from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings, warn
from catchkit.io.sources import collect_sources, record_source
from catchkit.regional.cluster import WorkersLostError, outcomes, thread_count
from catchkit.regional.tiles import whole_file

K = TypeVar("K")
Arrays = dict[str, NDArray[Any]]
Task = Callable[..., Mapping[str, Any] | None]

_QUIET_S = 2
_LARGEST_BATCH = 10


class Job(NamedTuple):
    """``path`` keeps the result."""

    path: Path
    task: Task
    arguments: tuple[Any, ...]


@dataclass(frozen=True)
class Workers:
    """``folder`` keeps the result of each task of each stage."""

    client: Any
    folder: Path

    @property
    def threads(self) -> int:
        return thread_count(self.client)

    def result_path(self, stage: str, key: object) -> Path:
        return self.folder / f"{stage}-{key}.npz"

    def run(
        self,
        stage: str,
        title: str,
        task: Task,
        jobs: Mapping[K, tuple[Any, ...]],
        if_lost: Callable[[WorkersLostError], Mapping[str, Any]] | None = None,
        ahead: Sequence[Job] = (),
    ) -> dict[K, Arrays]:
        """Run the jobs that no earlier run finished, and return the arrays that each gave.

        With ``if_lost``, a job that ends its workers has that result, and harms no other job.
        ``ahead`` are long jobs of a later stage, which are begun first.
        """
        own = {key: Job(self.result_path(stage, key), task, given) for key, given in jobs.items()}
        left = [job for job in own.values() if not job.path.exists()]
        batches = [*([job] for job in ahead), *_batches(left, 0 if if_lost else self.threads)]
        done, said_s = len(jobs) - len(left), time.monotonic()
        if left:
            announce(f"{title}: {done:,} of {len(jobs):,}")
        for at, lost in outcomes(self.client, _keep_each, [(batch,) for batch in batches]):
            if lost and if_lost:
                _keep(batches[at][0].path, if_lost, (lost,))
            elif lost:
                raise InputError(f"{title}: {lost} Lower --tile-size.")
            done += len(batches[at]) * (at >= len(ahead))
            if time.monotonic() > said_s + _QUIET_S:
                announce(f"{title}: {done:,} of {len(jobs):,}")
                said_s = time.monotonic()
        results = {key: _load(job.path) for key, job in own.items()}
        _pass_on(list(results.values()))
        return results


def _batches(jobs: list[Job], threads: int) -> Iterator[list[Job]]:
    """A task costs Dask a tenth of a tile's work, so tiles go together; fewer towards the end, so
    that the workers finish at once. With no threads to share them, they go one by one.
    """
    start = 0
    while start < len(jobs):
        share = (len(jobs) - start) // (3 * threads) if threads else 1
        size = min(max(share, 1), _LARGEST_BATCH)
        yield jobs[start : start + size]
        start += size


def _keep_each(batch: list[Job]) -> None:
    for job in batch:
        if not job.path.exists():  # a lost worker may have done part of the batch
            _keep(*job)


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
