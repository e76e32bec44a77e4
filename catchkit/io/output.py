"""Writing results so that nothing is lost: not the user's files, not the last good results."""

import json
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from catchkit.core.errors import InputError
from catchkit.core.warnings import warn

MANIFEST = ".catchkit.json"
_STAGING = ".catchkit-partial-"

Checksums = dict[str, list[int]]  # by file name


class OutputFolder:
    """A folder in which a command may replace only what it wrote there itself.

    A manifest in the folder lists those files for each command. One that has been edited since
    is set aside, not replaced.
    """

    def __init__(self, folder: Path, command: str, inputs: Iterable[Path] = ()) -> None:
        self.folder, self.command = folder, command
        self.inputs = {path.resolve() for path in inputs}

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse if writing these files would replace one that is the user's."""
        ours = self._written()
        for name in names:
            target = self.folder / name
            blocking = next(p for p in target.absolute().parents if p.exists())
            if not blocking.is_dir():
                raise InputError(f"{blocking} is a file, not a folder. Choose another --out.")
            if target.resolve() in self.inputs:
                raise InputError(f"{target} is an input of this run. Choose another --out.")
            if (target.exists() or target.is_symlink()) and (name not in ours or target.is_dir()):
                raise InputError(
                    f"{target} exists, and catchkit did not write it. "
                    "Move it away, or choose another --out."
                )

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """Yield an empty folder; once the block has filled it, its files replace the last ones."""
        made = [p for p in (self.folder, *self.folder.parents) if not p.exists()]
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=_STAGING, dir=self.folder) as stage:
                yield Path(stage)
                self._publish(Path(stage))
        except BaseException as error:
            for folder in made:
                if folder.is_dir() and not any(folder.iterdir()):
                    folder.rmdir()
            if isinstance(error, OSError):
                raise InputError(
                    f"{self.folder}: the results cannot be written ({error.strerror or error}). "
                    "Free some space, close the files in other programs, or choose another --out."
                ) from None
            raise

    def _publish(self, stage: Path) -> None:
        files = (path for path in sorted(stage.rglob("*")) if path.is_file())
        names = [path.relative_to(stage).as_posix() for path in files]
        self.require_free(names)
        old = self._written()
        new = {name: [checksum] for name, checksum in _checksums(stage, names).items()}
        present = _checksums(self.folder, [name for name in old if (self.folder / name).is_file()])
        # Claim both versions first, so that a run cut short here can be repeated.
        self._record(stage, {name: old.get(name, []) + new.get(name, []) for name in old | new})
        for name in old | new:
            target = self.folder / name
            if name in present and target.resolve() not in self.inputs:
                if present[name] not in old[name]:
                    _set_aside(target)
                elif name not in new:
                    target.unlink()
            if name in new:
                target.parent.mkdir(exist_ok=True)
                (stage / name).replace(target)
                # Statistics that a GIS cached for the old raster would be shown for the new one.
                target.with_name(target.name + ".aux.xml").unlink(missing_ok=True)
        self._record(stage, new)

    def _written(self) -> Checksums:
        inside = self.folder.resolve()
        listed = _manifest(self.folder).get(self.command, {}).items()
        return {
            name: sums for name, sums in listed if (inside / name).resolve().is_relative_to(inside)
        }

    def _record(self, stage: Path, files: Checksums) -> None:
        (stage / MANIFEST).write_text(json.dumps(_manifest(self.folder) | {self.command: files}))
        (stage / MANIFEST).replace(self.folder / MANIFEST)


def written_files(folder: Path) -> set[str]:
    """Return the files that any command has written in a folder."""
    return {name for names in _manifest(folder).values() for name in names}


def _manifest(folder: Path) -> dict[str, Checksums]:
    try:
        listed = json.loads((folder / MANIFEST).read_bytes()).items()
        return {job: {name: list(sums) for name, sums in files.items()} for job, files in listed}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def _checksums(folder: Path, names: list[str]) -> dict[str, int]:
    with ThreadPoolExecutor() as pool:
        return dict(zip(names, pool.map(_checksum, map(folder.joinpath, names)), strict=True))


def _checksum(path: Path) -> int:
    total = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            total = zlib.crc32(block, total)
    return total


def _set_aside(path: Path) -> None:
    names = (path.with_stem(f"{path.stem}.edited-{number}") for number in count(1))
    kept = next(name for name in names if not name.exists())
    path.rename(kept)
    warn("edited-output-kept", f"{path} was changed after the last run; it is kept as {kept.name}.")


def create_files(files: dict[Path, bytes]) -> None:
    """Write new files. One that is already there must be identical, or none is written."""
    try:
        for path, content in files.items():
            if path.exists() and (path.is_dir() or path.read_bytes() != content):
                raise InputError(f"{path} exists. Move it away, or choose another place.")
        for path, content in files.items():
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                with tempfile.TemporaryDirectory(prefix=_STAGING, dir=path.parent) as stage:
                    (Path(stage) / path.name).write_bytes(content)
                    shutil.move(Path(stage) / path.name, path)
    except OSError as error:
        raise InputError(
            f"{error.filename or next(iter(files))} cannot be written ({error.strerror}). "
            "Choose another place."
        ) from None
