import configparser
import errno
import io
import os
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

from railsched_gui.cli import samples
from railsched_gui.cli.common.streams import prepare_streams
from railsched_gui.cli.main import main
from railsched_gui.files.base.bundled import SAMPLES


def test_every_sample_is_listed(capsys):
    assert main(["samples"]) == 0
    listed = {line.split()[0] for line in capsys.readouterr().out.split("\n\n")[0].splitlines()}
    assert listed == {folder.name for folder in SAMPLES.iterdir() if folder.is_dir()}


def test_samples_are_copied_but_never_over_a_changed_file(tmp_path, capsys):
    target = tmp_path / "my" / "samples"
    assert main(["samples", str(target)]) == main(["samples", str(target)]) == 0
    assert main(["solve", str(target / "lateness-example")]) == 0
    changed, removed = target / "waldo-local" / "jobs.csv", target / "short-line" / "jobs.csv"
    changed.write_text("mine")
    removed.unlink()
    assert main(["samples", str(target)]) == 2
    assert str(changed) in capsys.readouterr().err
    assert (changed.read_text(), removed.exists()) == ("mine", False)


def test_a_copy_that_fails_leaves_nothing_behind(tmp_path, capsys):
    (tmp_path / "waldo-local").write_text("a file")
    assert main(["samples", str(tmp_path)]) == 2
    assert "A file is where a folder should be" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["waldo-local"]


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
def test_the_desktop_entry_starts_this_installation(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(sys, "executable", "/opt/my $5 100%/python")
    assert main(["desktop"]) == 0
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "applications" / "railsched.desktop")
    keys = entry["Desktop Entry"]
    assert keys["Exec"] == r'"/opt/my \\$5 100%%/python" -P -m railsched_gui %f'
    assert keys["MimeType"][:-1] in (tmp_path / "mime" / "packages" / "railsched.xml").read_text()
    assert list(tmp_path.rglob(f"{keys['Icon']}.svg"))
    assert main(["desktop", "--remove"]) == 0
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_redirected_output_holds_any_name(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(kept := io.BytesIO(), "cp1252"))
    prepare_streams()
    print("Łódź", end="", flush=True)
    assert kept.getvalue().decode() == "Łódź"


def test_a_program_without_a_console_runs(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    assert main(["samples"]) == 0
    sys.stdout.close()


def test_a_closed_pipe_ends_a_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "railsched_gui", "samples"]
    ended = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (1, b"")


@pytest.mark.parametrize(("system", "quiet"), [("win32", True), ("linux", False)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(
    system, quiet, monkeypatch, capfd, tmp_path
):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(samples, "run", write)
    monkeypatch.setattr(sys, "platform", system)
    with (tmp_path / "pipe").open("w") as pipe, redirect_stdout(pipe):
        assert main(["samples"]) == 1
    assert (capfd.readouterr().err == "") == quiet
