import errno
import os
import sys
from pathlib import Path

import pytest

from railsched_gui.files.base.atomic import write_file, write_folder
from railsched_gui.model.faults import InputError

OLD = {"a.csv": b"old", "b.csv": b"old", "notes.txt": b"mine"}


@pytest.fixture
def folder(tmp_path):
    write_folder(tmp_path, OLD)
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def fail_at(monkeypatch, owner, name, call, code):
    real, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == call:
            raise OSError(code, os.strerror(code))
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_a_full_disk_leaves_the_old_file_whole(folder, monkeypatch):
    fail_at(monkeypatch, os, "fsync", 1, errno.ENOSPC)
    with pytest.raises(InputError, match="disk is full"):
        write_file(folder / "a.csv", b"new")
    assert contents(folder) == OLD


def test_a_read_only_file_is_not_replaced(folder):
    (folder / "a.csv").chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_file(folder / "a.csv", b"new")
    assert contents(folder) == OLD


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links and modes")
def test_links_and_permissions_are_kept(folder):
    (folder / "a.csv").chmod(0o640)
    (folder / "link").symlink_to("a.csv")
    write_file(folder / "link", b"new")
    assert (folder / "link").is_symlink()
    assert (folder / "a.csv").read_bytes() == b"new"
    assert (folder / "a.csv").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("owner", "name", "call"), [(os, "fsync", 2), *((Path, "replace", n) for n in range(1, 5))]
)
def test_a_folder_is_written_whole_or_not_at_all(folder, monkeypatch, owner, name, call):
    fail_at(monkeypatch, owner, name, call, errno.EACCES)
    with pytest.raises(InputError, match="nothing was changed"):
        write_folder(folder, {"c.csv": b"new", "a.csv": b"new", "b.csv": None})
    assert contents(folder) == OLD


def test_a_folder_keeps_unrelated_files_and_a_failed_new_one_is_removed(folder, monkeypatch):
    write_folder(folder, {"a.csv": b"new", "b.csv": None})
    fail_at(monkeypatch, os, "fsync", 1, errno.ENOSPC)
    with pytest.raises(InputError):
        write_folder(folder / "deep" / "er", {"a.csv": b"new"})
    assert contents(folder) == {"a.csv": b"new", "notes.txt": b"mine"}
