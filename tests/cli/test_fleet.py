import json
from dataclasses import replace

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import load_sound, save_document
from railsched_gui.model.document import Document
from tests.support.advice import crowded_line


@pytest.fixture
def folder(tmp_path):
    save_document(Document(crowded_line()), tmp_path / "day")
    return str(tmp_path / "day")


def test_the_trains_written_deliver_every_car(folder, tmp_path, capsys):
    out = tmp_path / "new"
    assert main(["fleet", folder, "--capacity", "3", "--out", str(out), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    counts = "trains", "optimal", "bound", "single_train_capacity", "locomotives"
    assert [answer[key] for key in counts] == [2, True, 2, 4, 2]
    written = load_sound(out).scenario
    assert [train.name for train in written.trains] == [r["train"] for r in answer["routes"]]
    assert main(["solve", str(out), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["delivered"] == 6


def test_the_text_gives_each_answer_and_its_assumption(folder, capsys):
    assert main(["fleet", folder, "--capacity", "3", "--speed", "300"]) == 0
    said = capsys.readouterr().out
    assert "Trains on demand: 2. Proven fewest" in said
    assert "Through trains: 2 from A to E; in the timetable the first 2 have the room." in said
    assert "Locomotives: 1 for the timetable's 2 trains" in said
    assert "never turns back" in said


def test_every_bad_argument_is_named_and_the_scenario_is_not_overwritten(folder, capsys):
    assert main(["fleet", folder, "--capacity", "0", "--speed", "0", "--out", folder]) == 2
    said = capsys.readouterr()
    assert [line.split(",")[0] for line in said.err.splitlines()] == [
        "--capacity",
        "--speed",
        "--out",
    ]
    assert not said.out


def test_a_new_train_may_be_sized_by_weight_alone(tmp_path, capsys):
    scenario = crowded_line()
    jobs = tuple(job._replace(weight_t=45.359237) for job in scenario.jobs)
    save_document(Document(replace(scenario, jobs=jobs)), day := tmp_path / "day")
    out = tmp_path / "new"
    assert main(["fleet", str(day), "--max-weight-tons", "100", "--out", str(out), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["trains"] == 2
    assert main(["solve", str(out), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["delivered"] == 6


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "A new train has no size."),
        (["--max-length-m", "-5"], "out of range"),
        (["--max-weight-t", "5", "--max-weight-tons", "5"], "Give one of the two."),
    ],
)
def test_a_size_that_is_missing_or_in_doubt_is_refused(folder, capsys, flags, words):
    assert main(["fleet", folder, *flags]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(("trains", "on_time", "optimal"), [(1, 4, False), (3, 6, True)])
def test_a_given_number_of_trains(folder, tmp_path, capsys, trains, on_time, optimal):
    flags = "--capacity", "2", "--trains", str(trains), "--out", str(tmp_path / "new"), "--json"
    assert main(["fleet", folder, *flags]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert [answer[key] for key in ("trains", "on_time", "optimal")] == [trains, on_time, optimal]
    assert main(["solve", str(tmp_path / "new"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["on_time"] == on_time
