import csv
import json
from dataclasses import replace
from datetime import date

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import load_sound, save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job
from tests.support.oracle import check_assignments
from tests.support.scenarios import line, train

# At midnight: Sand has arrived, Coal is aboard, Lime is in B's siding and Salt has not left.
SCENARIO = replace(
    line(
        "ABCD",
        [
            train("Day", 3, "AB", 600),
            train("Night", 2, "ABCD", 1350),
            train("Morning", 3, "BCD", 1800),
            train("Back", 1, "DA", 1900),
        ],
        [
            Job("Sand", "A", "B", due=600, marks=("S 1",), customer="=Quarry"),
            Job("Coal", "A", "D", 2, 1300, 1530, marks=("C 1", "C 2")),
            Job("Lime", "A", "D", 2, due=1920),
            Job("Salt", "D", "A", due=1400),
        ],
    ),
    start_date=date(2026, 3, 2),
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_document(Document(SCENARIO), tmp_path / "day.railsched")
    save_document(Document(SCENARIO), tmp_path / "day")

    def command(*words):
        status, printed = main([*words, "--json"]), capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return command


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [",".join(row) for row in csv.reader(file)][1:]


@pytest.mark.parametrize("target", ["next", "next.railsched", "next.xlsx"])
def test_the_next_day_starts_where_this_one_ended(run, tmp_path, target):
    closed = run("roll", "day", target)
    assert [closed[key] for key in ("delivered", "on_time", "carried_over")] == [1, 0, 5]
    assert [closed[key] for key in ("at_origin", "in_sidings", "aboard")] == [1, 2, 2]
    figures = run("solve", target, "--out", "plan.csv")
    assert (figures["cars"], figures["on_time"], figures["late_min"]) == (5, 4, 560)
    assert [row.split(",")[:8] for row in rows(tmp_path / "plan.csv")] == [
        ["Coal", "1", "2", "Night", "B", "00:00", "D", "01:30"],
        ["Lime", "1", "2", "Morning", "B", "06:00", "D", "08:00"],
        ["Salt", "1", "1", "Back", "D", "07:40", "A", "08:40"],
    ]
    tomorrow = load_sound(tmp_path / target).scenario
    assert check_assignments(tomorrow, "any", tmp_path / "plan.csv")["on_time"] == 4
    assert run("roll", target, "third", "--record", "record.csv")["carried_over"] == 0
    assert rows(tmp_path / "record.csv") == [
        "2026-03-02,Sand,'=Quarry,S 1,1,A,B,Day,2026-03-02 10:00,2026-03-02 11:00,60,late",
        "2026-03-03,Coal,,C 1,1,A,D,Night,2026-03-03 01:30,2026-03-03 01:30,0,on time",
        "2026-03-03,Coal,,C 2,1,A,D,Night,2026-03-03 01:30,2026-03-03 01:30,0,on time",
        "2026-03-03,Lime,,,2,A,D,Day; Morning,2026-03-03 08:00,2026-03-03 08:00,0,on time",
        "2026-03-03,Salt,,,1,D,A,Back,2026-03-02 23:20,2026-03-03 08:40,560,late",
    ]


def test_jobs_typed_into_the_next_days_tables_cannot_board_a_train_that_has_left(run, tmp_path):
    run("roll", "day", "next")
    with (tmp_path / "next/jobs.csv").open("a", encoding="utf-8") as file:
        file.write("Late,B,C,1\n")
    run("solve", "next", "--out", "plan.csv")
    assert rows(tmp_path / "plan.csv")[1].startswith("Late,1,1,Morning,B,06:00")
    assert len(load_sound(tmp_path / "next").record) == 1


def test_the_input_is_replaced_only_if_it_is_a_document_and_that_is_asked(run, tmp_path):
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    assert "add --in-place" in run("roll", "day.railsched", "./day.railsched")
    assert "replace the input" in run("roll", "day", "day", "--in-place")
    assert "replace the input" in run("roll", "day", "next", "--record", "day/jobs.csv")
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before
    assert run("roll", "day.railsched", "day.railsched", "--in-place")["delivered"] == 1
    assert load_sound(tmp_path / "day.railsched").scenario.start_date == date(2026, 3, 3)
