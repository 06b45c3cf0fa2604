import csv
import json
from dataclasses import replace

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job
from tests.support.oracle import check_assignments
from tests.support.scenarios import line, train

FIRST, SECOND = train("T1", 3, "ABCD", 480, dwell=10), train("T2", 3, "ABCD", 720, dwell=10)
JOBS = Job("Coal", "A", "D", 2, due=700), Job("Salt", "A", "B"), Job("Sand", "C", "D", ready=700)
SCENARIO = line("ABCD", [FIRST, SECOND], JOBS)
PLAN = """job,part,cars,train,from,depart,to,arrive,status,reason
Coal,1,2,T1,A,08:00,D,11:20,on time,
Salt,1,1,T1,A,08:00,B,09:00,on time,
Sand,1,1,T2,C,14:20,D,15:20,on time,
"""


@pytest.fixture
def replan(tmp_path, capsys):
    def run(now="09:30", plan=PLAN, **edits):
        scenario, out = replace(SCENARIO, **edits), tmp_path / "new.csv"
        save_document(Document(scenario), tmp_path / "day")
        (tmp_path / "old.csv").write_text(plan, encoding="utf-8")
        arguments = ["--from-plan", str(tmp_path / "old.csv"), "--now", now, "--out", str(out)]
        status = main(["solve", str(tmp_path / "day"), *arguments, "--json"])
        printed = capsys.readouterr()
        if status:
            assert (status, printed.out, out.exists()) == (2, "", False)
            return printed.err.splitlines()
        figures = check_assignments(scenario, "any", out, stranded_allowed=True)
        assert figures.items() <= json.loads(printed.out).items()
        with out.open(encoding="utf-8-sig", newline="") as file:
            return [",".join(row[:9]) for row in csv.reader(file)][1:]

    return run


def test_an_unchanged_day_comes_out_unchanged(replan):
    assert replan() == [row.rstrip(",") for row in PLAN.splitlines()[1:]]


def test_a_ride_follows_its_train_when_the_rest_is_delayed(replan):
    slow = (
        call._replace(arrive=call.arrive + 60, depart=call.depart and call.depart + 60)
        for call in FIRST.calls[2:]
    )
    delayed = FIRST._replace(calls=(*FIRST.calls[:2], *slow))
    assert replan(trains=(delayed, SECOND))[0] == "Coal,1,2,T1,A,08:00,D,12:20,late"


def test_cars_of_a_train_cut_short_go_on_or_are_stranded(replan):
    short = FIRST._replace(calls=FIRST.calls[:3])
    assert replan(trains=(short, SECOND))[:2] == [
        "Coal,1,2,T1,A,08:00,C,10:10,late",
        "Coal,1,2,T2,C,14:20,D,15:20,late",
    ]
    assert replan(trains=(short,))[0] == "Coal,1,2,T1,A,08:00,C,10:10,stranded"


def test_jobs_and_trains_that_had_not_begun_may_be_gone(replan):
    assert len(replan(trains=(FIRST,), jobs=JOBS[:2])) == 2


def test_rows_may_have_been_sorted(replan):
    rows = "Coal,1,2,T2,B,13:10,D,15:20,late,x\nCoal,1,2,T1,A,08:00,B,09:00,late,x\n"
    assert replan("14:00", PLAN.splitlines(keepends=True)[0] + rows)[:2] == [
        "Coal,1,2,T1,A,08:00,B,09:00,late",
        "Coal,1,2,T2,B,13:10,D,15:20,late",
    ]


@pytest.mark.parametrize(
    ("edits", "places"),
    [
        ({"trains": (SECOND,)}, ['row 2, column train, value "T1"', "row 3, column train"]),
        (
            {"trains": (train("T1", 3, "ABCD", 485),)},
            ["row 2, column depart", "row 3, column depart"],
        ),
        (
            {"trains": (train("T1", 3, "ABCD", 480, run=50),)},
            ['row 3, column arrive, value "09:00"'],
        ),
        ({"trains": (train("T1", 3, "ACD", 480),)}, ['row 3, column to, value "B"']),
        ({"trains": (FIRST._replace(capacity=2),)}, ["row 3, column cars"]),
        ({"jobs": JOBS[1:]}, ['row 2, column job, value "Coal"']),
        ({"jobs": (JOBS[0]._replace(origin="B"), JOBS[1])}, ["row 2, column from"]),
    ],
)
def test_a_contradicted_past_is_reported_row_by_row(replan, edits, places):
    faults = replan(**edits)
    for place in places:
        assert any(f"old.csv, {place}" in fault for fault in faults), faults
