"""Settings of the whole process, which a command may make and a library must not."""

import ctypes
import os
import platform
import sys
from contextlib import suppress
from importlib import import_module

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_BLAS = "scipy.linalg.cython_blas"


def reuse_freed_memory() -> None:
    """Have glibc keep freed arrays of up to 32 MiB: fresh pages cost more than the sums on them."""
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 256 << 20)


def load_numba() -> None:
    """Spare the fifth of a second in which numba loads scipy's BLAS, which no kernel here uses."""
    if "numpy" not in sys.modules:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        sys.modules[_BLAS] = None  # type: ignore[assignment]
        with suppress(ImportError):
            import_module("numba.np.arraymath")
        del sys.modules[_BLAS]
