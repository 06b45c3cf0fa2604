import os
import subprocess
import sys

import pytest

from railsched_gui import __version__
from railsched_gui.cli.main import COMMANDS, main
from railsched_gui.cli.window import missing_library


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("given", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_there_is_a_sentence_and_no_abort(given):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    command = [sys.executable, "-m", "railsched_gui"]
    result = subprocess.run(command, env=environment | given, capture_output=True, text=True)
    assert result.returncode == 1
    (sentence,) = result.stderr.splitlines()
    assert sentence.startswith("Railsched cannot open its window")


def test_a_missing_library_is_named():
    error = ImportError("libEGL.so.1: cannot open shared object file: No such file or directory")
    assert "library libEGL.so.1 is missing" in missing_library(error)


def test_a_mistyped_command_is_bad_input(capsys):
    assert main(["slove"]) == 2
    assert "slove: There is no such file, folder or command." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["--version"], __version__),
        (["--help"], "allocate"),
        *(([name, "--help"], f"railsched {name}") for name in COMMANDS),
    ],
)
def test_version_and_help(capsys, words, expected):
    with pytest.raises(SystemExit) as exit_:
        main(words)
    assert exit_.value.code == 0
    assert expected in capsys.readouterr().out
