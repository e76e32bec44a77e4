import errno
import json
import zlib

import pytest

from catchkit import InputError
from catchkit.io.output import MANIFEST, OutputFolder, create_files


def publish(folder, command="run", inputs=(), **files):
    with OutputFolder(folder, command, inputs).staging() as stage:
        for name, text in files.items():
            (stage / name).write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != MANIFEST}


def test_a_new_run_replaces_the_last_and_nothing_else(tmp_path):
    (tmp_path / "notes").write_text("mine")
    publish(tmp_path, "terrain", filled="t")
    publish(tmp_path, report="old", erosion="old")
    publish(tmp_path, report="new")
    assert contents(tmp_path) == {"notes": "mine", "filled": "t", "report": "new"}


def test_a_users_file_is_never_overwritten(tmp_path):
    (tmp_path / "report").write_text("mine")
    with pytest.raises(InputError, match="did not write it"):
        publish(tmp_path, data="new", report="new")
    assert contents(tmp_path) == {"report": "mine"}


def test_an_output_that_the_user_edited_is_set_aside(tmp_path, warned):
    publish(tmp_path, layers="old")
    (tmp_path / "layers").write_text("old, and my survey")
    publish(tmp_path, layers="new")
    assert contents(tmp_path) == {"layers": "new", "layers.edited-1": "old, and my survey"}
    assert warned[0].code == "edited-output-kept"


def test_an_earlier_output_that_is_now_an_input_is_kept(tmp_path):
    publish(tmp_path, filled="first")
    with pytest.raises(InputError, match="is an input"):
        publish(tmp_path, inputs=[tmp_path / "filled"], filled="second")


def test_a_full_disk_leaves_the_last_results_whole(tmp_path):
    def fail(folder):
        with OutputFolder(folder, "run").staging() as stage:
            (stage / "report").write_text("half")
            raise OSError(errno.ENOSPC, "No space left on device")

    publish(tmp_path, report="old")
    for folder in (tmp_path, tmp_path / "new" / "deeper"):
        with pytest.raises(InputError, match="No space left"):
            fail(folder)
    assert contents(tmp_path) == {"report": "old"}


def test_a_manifest_cannot_reach_outside_its_folder(tmp_path):
    (tmp_path / "precious").write_text("mine")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / MANIFEST).write_text(
        json.dumps({"run": {"../precious": [zlib.crc32(b"mine")]}})
    )
    publish(tmp_path / "out", report="new")
    assert (tmp_path / "precious").exists()


def test_new_files_are_all_or_nothing(tmp_path):
    create_files({tmp_path / "a": b"1"})
    create_files({tmp_path / "a": b"1"})
    with pytest.raises(InputError, match="exists"):
        create_files({tmp_path / "b": b"2", tmp_path / "a": b"2"})
    assert contents(tmp_path) == {"a": "1"}
