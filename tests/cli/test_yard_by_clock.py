"""`railsched yard` with clock times, shifts, links and milestones."""

import json

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import load_document


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Gives the value and the rows of the schedule, or the complaints."""
    monkeypatch.chdir(tmp_path)

    def command(table, crews, *words, name="in.csv"):
        (tmp_path / name).write_text(table, "utf-8")
        flags = ["--crews", crews] if crews else []
        status = main(["yard", name, *flags, *words, "--json", "--out", "s.csv"])
        out, command.notes = capsys.readouterr()
        if status:
            return command.notes
        return json.loads(out)["value"], *(tmp_path / "s.csv").read_text("utf-8-sig").split("\n")[
            1:-1
        ]

    return command


@pytest.mark.parametrize(
    "row",
    [
        "90,0800,0900",
        "1:30,08:00,09:00",
        "90 min,800,900",
        "1.5 h,8:00 am,9 am",
        "1 h 30,8.00,9.00",
        "0130,8h00,09:00:00",
    ],
)
def test_clock_times_as_people_type_them(run, row):
    assert run(f"task,duration,release,due\nLoad,{row}\n", "1") == (30, "Load,1,08:00,09:30")


def test_a_header_may_give_the_unit(run):
    table = "Task,Duration (h),Ready at,Due time\nLoad,1.5,1400,1500\n"
    assert run(table, "1") == (30, "Load,1,14:00,15:30")


def test_bare_numbers_stay_periods_and_doubt_is_noted(run):
    assert run("task,duration,release,due\nLoad,90,1400,1500\n", "1") == (-10, "Load,1,1400,1490")
    assert "read as numbers of periods" in run.notes


@pytest.mark.parametrize(
    "crews",
    [
        "three crews 06:00 to 14:00",
        "3 from 0600-1400",
        "06:00=3 14:00=0",
        "2 from 6 am to 2 pm, 1 from 06:00 to 07:00",
        "shifts.csv",
    ],
)
def test_shifts_as_people_give_them(run, tmp_path, crews):
    (tmp_path / "shifts.csv").write_text("Crews;From;To\n3;06:00;14:00\n")
    table = "task,duration\na,60\nb,60\nc,60\n"
    assert run(table, crews, "--objective", "makespan")[0] == 7 * 60
    assert "does not fit the shifts" in run("task,duration\na,8:01\n", crews)


def test_a_night_shift_takes_the_small_hours(run):
    table = "task,duration,release,due\na,1:00,23:30,00:15\nb,1:00,01:00,06:30\n"
    assert run(table, "1 from 22:00 to 06:00") == (15, "a,1,23:30,24:30", "b,1,25:00,26:00")
    assert "after midnight" in run.notes


def test_dates_are_kept(run):
    table = "task,duration,release\na,1:00,2026-03-02 23:30\n"
    assert run(table, "1 from 22:00 to 06:00")[1] == "a,1,2026-03-02 23:30,2026-03-03 00:30"


def test_a_last_shift_and_a_milestone_are_accepted(run):
    assert run("task,duration,due\nLoad,2,4\n", "0=1 8=0") == (-2, "Load,1,0,2")
    assert run("task,duration,due\nLoad,2,4\nSign off,0,4\n", "1") == (-2, "Load,1,0,2")
    assert run("task,duration,due,after\nLoad,2,4,\nSign off,0,1,load\n", "1")[0] == 1


def test_no_interruptions(run):
    table, aim = "task,duration\na,2\nb,2\nc,2\n", ("--objective", "makespan")
    assert (run(table, "2", *aim)[0], run(table, "2", *aim, "--no-interruptions")[0]) == (3, 4)


@pytest.mark.parametrize(
    ("table", "crews", "complaint"),
    [
        (
            "task,duration,after\na,1,c\nb,1,a\nc,1,b\n",
            "1",
            "Task a waits for c, which waits for b, which waits for a: a cycle.",
        ),
        ("task,duration,after\na,1,a\n", "1", "Task a waits for itself"),
        ("task,duration,after\nLoad,1,\nb,1,Laod\n", "1", "not a task. Did you mean Load?"),
        ("task,duration,due\na,45 min,8\n", "1", 'row 2, column due, value "8": A bare number'),
        ("task,duration,due\na,1.5,08:00\n", "1", "Write it as 45 min, 1:30 or 1.5 h."),
        ("task,duration,due\na,45,08:00\n", "0=3 8=1", "8 could be a period"),
        ("task,duration,due\na,3,5\n", "3 from 06:00", "A bare number"),
        ("task,duration,fixed_crew\na,3,5\n", "2", "there is no crew 5"),
        ("task,duration\na,3\n", "3 4", "not shifts"),
    ],
)
def test_what_is_wrong_or_in_doubt_is_named(run, table, crews, complaint):
    assert complaint in run(table, crews)


def test_a_first_release_document_keeps_its_periods_and_gains_times(run, tmp_path):
    yard = {"tasks": [{"name": "a", "duration": 9, "release": 120, "due": 132}], "period_min": 5}
    content = {"format": "railsched", "version": 1, "yard": yard}
    text = json.dumps({**content, "scenario": {"start_date": "2016-04-06"}})
    assert run(text, "", name="old.railsched") == (
        -3,
        "a,1,120,129,2016-04-06 10:00,2016-04-06 10:45",
    )
    assert load_document(tmp_path / "old.railsched").yard.tasks[0][:4] == ("a", 9, 120, 132)
