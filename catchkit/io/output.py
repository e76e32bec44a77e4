"""Writing results so that nothing is lost: not the user's files, not the last good results."""

import json
import os
import secrets
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from catchkit.core.errors import InputError
from catchkit.core.warnings import warn
from catchkit.io.geotiff import is_cut_short, is_gdal_error
from catchkit.io.locks import is_free, locked
from catchkit.io.swap import Swap, duplicate, files_in

MANIFEST = ".catchkit.json"
_STAGING = ".catchkit-partial-"
_LOCK = ".catchkit.lock"  # in an output folder while it changes; in a work folder while it is used

Checksums = dict[str, list[int]]  # by file name


class OutputFolder:
    """A folder in which a command may replace only what it wrote there itself, and all at once.

    A manifest in the folder lists those files for each command. One that has been edited since
    is set aside, not replaced.
    """

    def __init__(self, folder: Path, command: str, inputs: Iterable[Path] = ()) -> None:
        self.folder, self.command, self.inputs = folder, command, list(inputs)
        self._sealed: dict[Path, int] = {}

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse if writing these files would replace one that is the user's."""
        with ExitStack() as stack:
            with suppress(OSError):  # ``staging`` says what is wrong with the folder
                if any(self.folder.glob(_STAGING + "*")):
                    stack.enter_context(self._alone())
            self._require_free(names)

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """Yield an empty folder; once the block has filled it, its files replace the last ones."""
        made = [p for p in (self.folder, *self.folder.parents) if not p.exists()]
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with self._new_swap() as swap:
                yield swap.new
                with self._alone():
                    self._publish(swap)
        except BaseException as error:
            for folder in made:
                with suppress(OSError):
                    folder.rmdir()
            if isinstance(error, OSError) or is_gdal_error(error):
                reason = getattr(error, "strerror", None) or error
                raise InputError(
                    f"{self.folder}: the results cannot be written ({reason}). "
                    "Free some space, close the files in other programs, or choose another --out."
                ) from None
            raise

    def move_in(self, checksums: Mapping[Path, int], stage: Path) -> None:
        """Stage files that were sealed elsewhere."""
        self._sealed |= {path.replace(stage / path.name): crc for path, crc in checksums.items()}

    def seal(self, staged: Path) -> None:
        """Do now, for a file that is finished, what would otherwise delay the end of the run."""
        self._sealed[staged] = seal(staged)

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """Keep other runs from changing the folder, and clear up after those that were killed."""
        with locked(self.folder / _LOCK):
            for work in list(self.folder.glob(_STAGING + "*")):
                if not work.is_symlink():
                    Swap(work).settle()  # a live run has begun its swap only if it has the lock
                    if is_free(work / _LOCK):
                        shutil.rmtree(work, ignore_errors=True)
            yield

    @contextmanager
    def _new_swap(self) -> Iterator[Swap]:
        swap = Swap(self.folder / (_STAGING + secrets.token_hex(4)))
        try:
            with ExitStack() as in_use:
                with self._alone():
                    swap.new.mkdir(parents=True)
                    in_use.enter_context(locked(swap.work / _LOCK))
                yield swap
        finally:
            if not swap.old.exists():  # or else the next run needs it, to settle the swap
                shutil.rmtree(swap.work, ignore_errors=True)

    def _publish(self, swap: Swap) -> None:
        names = files_in(swap.new)
        self._require_free(names)
        for name in names:
            if name.endswith(".tif") and is_cut_short(swap.new / name):
                raise OSError(f"{name} came out incomplete")
        old, inputs = self._written(), self._resolved_inputs()
        present = [name for name in old if (self.folder / name).is_file()]
        present = [name for name in present if (self.folder / name).resolve() not in inputs]
        new = {name: [checksum] for name, checksum in self._checksums(swap.new, names).items()}
        (swap.new / MANIFEST).write_text(json.dumps(_manifest(self.folder) | {self.command: new}))
        edited = {
            self.folder / name: self._set_aside(name, swap.new)
            for name, checksum in self._checksums(self.folder, present).items()
            if checksum not in old[name]
        }
        # Statistics that a GIS cached for the old raster would be shown for the new one.
        cached = [f"{name}.aux.xml" for name in names if (self.folder / f"{name}.aux.xml").exists()]
        try:
            swap.commit(dropped=sorted({*present, *cached} - set(names)))
        finally:
            swap.settle()
        for path, kept in edited.items():
            warn(
                "edited-output-kept",
                f"{path} was changed after the last run; it is kept as {kept.name}.",
            )

    def _checksums(self, folder: Path, names: list[str]) -> dict[str, int]:
        def of(path: Path) -> int:
            return self._sealed[path] if path in self._sealed else _checksum(path)

        with ThreadPoolExecutor() as pool:
            return dict(zip(names, pool.map(of, map(folder.joinpath, names)), strict=True))

    def _require_free(self, names: Iterable[str]) -> None:
        ours, inputs = self._written(), self._resolved_inputs()
        for name in names:
            target = self.folder / name
            blocking = next(p for p in target.absolute().parents if p.exists())
            if not blocking.is_dir():
                raise InputError(f"{blocking} is a file, not a folder. Choose another --out.")
            if target.resolve() in inputs:
                raise InputError(f"{target} is an input of this run. Choose another --out.")
            if os.path.lexists(target) and (name not in ours or target.is_dir()):
                raise InputError(
                    f"{target} exists, and catchkit did not write it. "
                    "Move it away, or choose another --out."
                )

    def _resolved_inputs(self) -> set[Path]:
        """Not resolved once for all: an input may be a link that a killed run left."""
        return {path.resolve() for path in self.inputs}

    def _set_aside(self, name: str, stage: Path) -> Path:
        """Stage a file under a free name, which it takes when the results change."""
        names = (Path(name).with_stem(f"{Path(name).stem}.edited-{n}") for n in count(1))
        kept = next(other for other in names if not os.path.lexists(self.folder / other))
        duplicate(self.folder / name, stage / kept)
        return kept

    def _written(self) -> Checksums:
        inside = self.folder.resolve()
        listed = _manifest(self.folder).get(self.command, {}).items()
        return {
            name: sums
            for name, sums in listed
            if not (Path(name).is_absolute() or ".." in Path(name).parts)
            and (inside / name).resolve().is_relative_to(inside)
        }


def written_files(folder: Path) -> set[str]:
    """Return the files that any command has written in a folder."""
    return {name for names in _manifest(folder).values() for name in names}


def _manifest(folder: Path) -> dict[str, Checksums]:
    try:
        listed = json.loads((folder / MANIFEST).read_bytes()).items()
        return {job: {name: list(sums) for name, sums in files.items()} for job, files in listed}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def seal(path: Path) -> int:
    """Return a finished file's checksum, and start it on its way to the disk: ext4 would
    otherwise do that in the swap, one file after another.
    """
    checksum = _checksum(path)
    if hasattr(os, "posix_fadvise"):
        with suppress(OSError), path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    return checksum


def _checksum(path: Path) -> int:
    total = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            total = zlib.crc32(block, total)
    return total


def create_files(files: dict[Path, bytes]) -> None:
    """Write new files. One that is already there must be identical, or none is written."""
    try:
        for path, content in files.items():
            if path.exists() and (path.is_dir() or path.read_bytes() != content):
                raise InputError(f"{path} exists. Move it away, or choose another place.")
        for path, content in files.items():
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                with tempfile.TemporaryDirectory(prefix=".catchkit-", dir=path.parent) as stage:
                    (Path(stage) / path.name).write_bytes(content)
                    shutil.move(Path(stage) / path.name, path)
    except OSError as error:
        raise InputError(
            f"{error.filename or next(iter(files))} cannot be written ({error.strerror}). "
            "Choose another place."
        ) from None
