"""The folder in which a job keeps its finished tiles, so that it can resume."""

import hashlib
import re
import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from catchkit.core.errors import InputError
from catchkit.core.progress import announce
from catchkit.core.version import __version__
from catchkit.io.geotiff import is_gdal_error
from catchkit.io.locks import is_free, locked
from catchkit.io.mosaic import tiles_in
from catchkit.io.raster import open_raster

WORK = ".catchkit-tiles"
_STUDY_STAGES = ("slopes", "loss", "basin", "write")


@contextmanager
def workspace(
    out: Path, terrain: BaseModel, study: BaseModel | None, tile_size: int
) -> Iterator[Path]:
    """Yield the folder, with what an interrupted run of the same job left in it.

    The routed tiles outlast a change to the rest of the study. The folder is removed when the job
    ends, or when it fails before there is anything to keep.
    """
    root, made = out.absolute() / WORK, [p for p in (out, *out.parents) if not p.exists()]
    folder, is_over = root / _fingerprint(terrain, (tile_size, study is None)), False
    try:
        root.mkdir(parents=True, exist_ok=True)
        if not is_free(root / "lock"):
            raise InputError(f"another job is writing to {out}. Wait, or choose another --out.")
        with locked(root / "lock"):
            for other in [path for path in root.iterdir() if path.is_dir() and path != folder]:
                announce("The inputs have changed, so the job starts again")
                shutil.rmtree(other)
            if folder.exists():
                announce("Resuming from the finished tiles")
            folder.mkdir(exist_ok=True)
            _forget_other_studies(folder, _fingerprint(study, None))
            try:
                yield folder
                is_over = True
            except InputError:
                is_over = not any(folder.glob("pits-*"))
                raise
            finally:
                if is_over:
                    _remove(folder)
    except Exception as error:
        if not (isinstance(error, OSError) or is_gdal_error(error)):
            raise
        raise InputError(
            f"{out}: the tiles cannot be written ({getattr(error, 'strerror', None) or error}). "
            "Free some space and run it again: it resumes."
        ) from None
    finally:
        for empty in (root, *made):
            with suppress(OSError):
                empty.rmdir()


def _remove(folder: Path) -> None:
    """Gigabytes take seconds to free, so threads share them. The rename keeps a job that is cut
    short here from resuming on half of its tiles.
    """
    with suppress(OSError):
        folder = folder.rename(folder.with_name("finished"))
        with ThreadPoolExecutor() as pool:
            list(pool.map(Path.unlink, folder.iterdir()))
    shutil.rmtree(folder, ignore_errors=True)


def files_of(value: Any) -> Iterator[Path]:
    """Yield the paths that settings hold."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from files_of(item)
    elif isinstance(value, BaseModel) or hasattr(value, "__dataclass_fields__"):
        yield from files_of(vars(value))


def _forget_other_studies(folder: Path, fingerprint: str) -> None:
    mark = folder / f"study-{fingerprint}"
    if not mark.exists():
        for stage in ("study", *_STUDY_STAGES):
            for path in list(folder.glob(f"{stage}*-*")):
                path.unlink()
        mark.touch()


def _fingerprint(settings: BaseModel | None, besides: object) -> str:
    """A file counts as changed with its size or its time; so do those that go with it."""
    files = {part for path in files_of(settings) for part in _parts(path) if part.is_file()}
    states = [(str(f), f.stat().st_size, f.stat().st_mtime_ns) for f in sorted(files)]
    described = re.sub(r" at 0x\w+", "", repr((__version__, besides, settings, states)))
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def _parts(path: Path) -> list[Path]:
    if path.is_dir():
        return [part for tile in tiles_in(path) or path.iterdir() for part in _parts(tile)]
    if path.suffix.lower() == ".vrt":
        with suppress(InputError, OSError), open_raster(path) as mosaic:
            return list(map(Path, mosaic.files))
    beside = [path.with_suffix(end) for end in (".prj", ".dbf", ".sdat", ".hdr", ".tfw")]
    return [path, *beside, *(Path(f"{path}{end}") for end in (".aux.xml", ".msk", "-wal"))]
