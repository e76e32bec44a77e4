"""Writing results so that nothing is lost: not the user's files, not the last good results."""

import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from catchkit.core.errors import InputError

MANIFEST = ".catchkit.json"
_STAGING = ".catchkit-partial-"


class OutputFolder:
    """A folder in which a command may replace only what it wrote there itself.

    A manifest in the folder lists those files for each command.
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
        names = sorted(p.relative_to(stage).as_posix() for p in stage.rglob("*") if p.is_file())
        self.require_free(names)
        outdated = self._written() - set(names)
        # Claim the names first, so that a run cut short here can be repeated.
        self._record(stage, [*names, *outdated])
        for name in names:
            target = self.folder / name
            target.parent.mkdir(exist_ok=True)
            (stage / name).replace(target)
            # Statistics that a GIS cached for the old raster would be shown for the new one.
            target.with_name(target.name + ".aux.xml").unlink(missing_ok=True)
        for name in outdated:
            if (self.folder / name).resolve() not in self.inputs:
                (self.folder / name).unlink(missing_ok=True)
        self._record(stage, names)

    def _manifest(self) -> dict[str, list[str]]:
        try:
            return dict(json.loads((self.folder / MANIFEST).read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def _written(self) -> set[str]:
        inside = self.folder.resolve()
        names = map(str, self._manifest().get(self.command, ()))
        return {name for name in names if (inside / name).resolve().is_relative_to(inside)}

    def _record(self, stage: Path, names: list[str]) -> None:
        (stage / MANIFEST).write_text(json.dumps(self._manifest() | {self.command: names}))
        (stage / MANIFEST).replace(self.folder / MANIFEST)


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
