"""How kernels are compiled, and how they share a grid between threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import DTypeLike, NDArray

from catchkit.core.progress import announce

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")
U = TypeVar("U")

# Strips are cut by size, never by the number of threads, so results do not depend on it.
STRIP_CELLS = 1 << 20
_BAND_CELLS = 1 << 17


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and keep the machine code for later runs."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the install folder nor the user's cache is writable
        return cast(F, numba.njit(**options)(function))


def strips(shape: tuple[int, ...], cells: int | None = None) -> list[tuple[int, int]]:
    """Cut a grid into bands of whole rows, as (first row, row past the last)."""
    rows, cols = shape
    height = -(-rows // -(-rows * cols // min(cells or STRIP_CELLS, STRIP_CELLS)))
    return [(top, min(top + height, rows)) for top in range(0, rows, height)]


def on_all_cores(work: Callable[..., T], jobs: Sequence[tuple[Any, ...]]) -> list[T]:
    """Call ``work`` with each job's arguments, and return the results in order."""
    threads = min(len(jobs), numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    if threads < 2:
        return [work(*job) for job in jobs]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(lambda job: work(*job), jobs))


def side_by_side(first: Callable[[], T], second: Callable[[], U]) -> tuple[T, U]:
    """Run two jobs at once. Only the first may warn, or the order of warnings would vary."""
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(copy_context().run, second)
        return first(), other.result()


def in_strips(work: Callable[[int, int], T], shape: tuple[int, ...]) -> list[T]:
    """Run ``work(top, bottom)`` on every strip."""
    return on_all_cores(work, strips(shape))


def in_bands(work: Callable[[int, int], object], shape: tuple[int, ...]) -> None:
    """Run ``work(top, bottom)`` on bands so small that numpy's temporaries stay in the cache."""
    on_all_cores(work, strips(shape, _BAND_CELLS))


def cell_by_cell(
    formula: Callable[..., Any], *maps: Any, dtype: DTypeLike = np.float32
) -> NDArray[Any]:
    """Return ``formula(*maps)``, worked in bands. A map may be one number."""
    found = np.empty(np.broadcast_shapes(*map(np.shape, maps)), dtype)

    def work(top: int, bottom: int) -> None:
        found[top:bottom] = formula(*(each[top:bottom] if np.ndim(each) else each for each in maps))

    in_bands(work, found.shape)
    return found


def in_parts(work: Callable[[slice], object], count: int) -> None:
    """Run ``work`` on the parts of a list of cells, each of which costs as much as a row of 16."""
    in_strips(lambda start, end: work(slice(start, end)), (max(count, 1), 16))


class _FirstCompilation(event.Listener):
    """Explains the wait. A kernel that is found in the cache raises no event."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("catchkit"):
            self.said = True
            announce("Compiling the terrain kernels; only the first run waits for this")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _FirstCompilation())  # type: ignore[no-untyped-call]
