import json
from dataclasses import replace

from railsched_gui.cli.main import main
from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.edits.operations import close_track, delay_train
from railsched_gui.model.scenario import Job
from tests.support.conflict_oracle import railway

CLEAR = railway("AB BC", "", "A 0 B 10 10 C 20", "C 0 B 10 10 A 20")


def checked(document, tmp_path, capsys, *flags):
    save_document(document, tmp_path / "day")
    assert main(["check", str(tmp_path / "day"), *flags]) == 0
    return capsys.readouterr().out


def test_conflicts_count_delays_closures_and_running_days(tmp_path, capsys):
    def found(document):
        result = json.loads(checked(document, tmp_path, capsys, "--json"))
        return [(each["trains"], each["from"], each["to"]) for each in result["conflicts"]]

    assert found(Document(CLEAR)) == []
    assert found(delay_train(Document(CLEAR), "T1", 0, 3)) == [(["T1", "T2"], "A", "B")]
    assert found(close_track(Document(CLEAR), "B – C", 0, 4)) == [(["T2", "T1"], "C", "B")]
    one, other = railway("AB BC", "B", "A 0 C 20", "C 5 A 25").trains
    trains = one._replace(days="Mon-Wed"), other._replace(days="Wed-Fri")
    week = replace(railway("AB BC", "B"), trains=trains)
    assert found(Document(week)) == [(["T1, Wed", "T2, Wed"], "A", "C")]


def test_warnings_and_conflicts_are_listed_with_a_caution(tmp_path, capsys):
    tracks = tuple(track._replace(max_weight_t=900.0) for track in CLEAR.tracks)
    scenario = replace(CLEAR, tracks=tracks, jobs=(Job("Coal", "A", "C"),))
    said = checked(delay_train(Document(scenario), "T1", 0, 3), tmp_path, capsys)
    assert "Warning: No weight is given for 1 job: Coal." in said
    assert "T1 and T2 meet head-on on the single track between A and B, 00:10 to 00:13." in said
    assert "1 warning, 1 conflict." in said and "no substitute for signalling" in said


def test_a_flaw_is_bad_input(tmp_path, capsys):
    save_document(Document(replace(CLEAR, jobs=(Job("Coal", "A", "Z"),))), tmp_path / "day")
    assert main(["check", str(tmp_path / "day"), "--json"]) == 2
    said = capsys.readouterr()
    assert not said.out and 'row 2, column destination, value "Z"' in said.err
