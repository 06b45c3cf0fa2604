import os
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job, Station, Track
from tests.support.scenarios import line, train

STATIONS = "Waldo", "<i>A & B</i>", "Ocala"


@pytest.fixture
def scenario(tmp_path):
    path = tmp_path / "day.railsched"
    made = line(STATIONS, [train("Local 1", 4, STATIONS)], [Job("J1", "Waldo", "Ocala")])
    save_document(Document(made), path)
    return str(path)


def test_everything_is_written_without_a_display(scenario, tmp_path):
    bare = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and "QT_" not in k}
    words = ["papers", scenario, "--out", tmp_path / "out", "--format", "svg", "--paper", "Letter"]
    done = subprocess.run(
        [sys.executable, "-m", "railsched_gui", *words], env=bare, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert b"/MediaBox [0 0 612" in (tmp_path / "out/manifests.pdf").read_bytes()
    assert (tmp_path / "out/switch-lists.pdf").read_bytes().count(b"/MediaBox") == 3
    for name in ("timeline.svg", "map.svg"):
        assert STATIONS[1] in "".join(
            ElementTree.parse(tmp_path / "out" / name).getroot().itertext()
        )


def test_one_stations_list_is_written(qapp, scenario, tmp_path):
    path = tmp_path / "waldo.pdf"
    assert main(["papers", scenario, "--switch-lists", str(path), "--station", "waldo"]) == 0
    assert path.read_bytes().count(b"/MediaBox [0 0 595") == 1


@pytest.mark.parametrize(
    ("words", "why"),
    [
        ([], "Nothing was asked for"),
        (["--manifests", "a.png"], "End the name in .pdf"),
        (["--map", "a.pdf", "--timeline", "a.pdf"], "named twice"),
        (["--map", "missing/a.svg"], "no folder"),
        (["--out", "out", "--train", "Locla 1"], "Did you mean Local 1?"),
        (["--out", "out", "--corridor", "Waldo", "Waldo"], "--corridor"),
    ],
)
def test_bad_requests_write_nothing(scenario, tmp_path, monkeypatch, capsys, words, why):
    monkeypatch.chdir(tmp_path)
    assert main(["papers", scenario, *words]) == 2
    assert why in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["day.railsched"]


def test_the_timeline_shows_the_corridor_with_the_work(qapp, tmp_path):
    made = line("ABCDE", [train("Branch", 1, "CX")], [Job("J", "C", "X")])
    stations, tracks = (*made.stations, Station("X")), (*made.tracks, Track("C", "X", 1))
    save_document(
        Document(replace(made, stations=stations, tracks=tracks)), tmp_path / "d.railsched"
    )
    assert (
        main(["papers", str(tmp_path / "d.railsched"), "--timeline", str(tmp_path / "t.svg")]) == 0
    )
    words = set("".join(ElementTree.parse(tmp_path / "t.svg").getroot().itertext()).split())
    assert {"X", "Branch"} <= words
