import json
from dataclasses import replace

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import load_sound, save_document
from railsched_gui.model.document import Document
from tests.support.advice import missed_connection
from tests.support.conflict_oracle import brute_conflicts, railway

MEETING = railway("AB BC", "", "A 0 B 10 10 C 20", "C 5 B 15 15 A 25")


def improve(tmp_path, scenario, *flags):
    save_document(Document(scenario), tmp_path / "day")
    return main(["improve", str(tmp_path / "day"), *map(str, flags)])


@pytest.mark.parametrize("target", ["better", "better.railsched", "better.xlsx"])
def test_the_written_scenario_plans_as_promised(tmp_path, capsys, target):
    flags = "--shift", 15, "--out", tmp_path / target, "--json"
    assert improve(tmp_path, missed_connection(), *flags) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["before"]["on_time"], result["after"]["on_time"]) == (1, 6)
    assert [each["kind"] for each in result["changes"]] == ["retime"]
    assert main(["solve", str(tmp_path / target), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["on_time"] == 6


def test_resolve_writes_a_timetable_without_conflicts(tmp_path, capsys):
    assert improve(tmp_path, MEETING, "--resolve", "--out", tmp_path / "clear") == 0
    said = capsys.readouterr().out
    assert "Hold T1 at B for 5 min, to let T2 by" in said and "0 conflicts (1 before)" in said
    assert not brute_conflicts(load_sound(tmp_path / "clear").scenario)


def test_impossible_requests_write_nothing(tmp_path, capsys):
    fixed = replace(MEETING, trains=tuple(t._replace(fixed=True) for t in MEETING.trains))
    assert improve(tmp_path, fixed, "--resolve", "--out", tmp_path / "clear") == 2
    assert "are fixed" in capsys.readouterr().err and not (tmp_path / "clear").exists()
    assert improve(tmp_path, MEETING, "--resolve", "--out", tmp_path / "day") == 2
    assert load_sound(tmp_path / "day").scenario.trains == MEETING.trains
