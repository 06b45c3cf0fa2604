import csv

import pytest
from openpyxl import load_workbook

from railsched_gui.engines.solve import solve
from railsched_gui.files.assignments import (
    ASSIGNMENTS,
    assignment_rows,
    read_assignments,
    write_assignments,
)
from railsched_gui.files.exports.decision_log import DECISIONS, log_entries, write_decision_log
from railsched_gui.files.tables.reader import read_table
from railsched_gui.files.tables.writer import write_table
from railsched_gui.model.faults import InputError
from railsched_gui.model.plan import Part, Reason, ReasonKind, Ride, Status
from railsched_gui.model.plan.decisions import Action
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.plan.steps import Steps
from railsched_gui.model.scenario import Job, Station
from railsched_gui.model.scenario.schema import STATIONS
from railsched_gui.model.settings import Method, Settings
from tests.support.scenarios import line, train

NAMES = ["=1+1", "+A", "-B", "@C", "'=D", "'s-Hertogenbosch", "007", 'É; "x", y', "1e5", "a\nb"]
FORMS = [("t.csv", ","), ("t.csv", ";"), ("t.csv", "\t"), ("t.xlsx", None)]
RIDES = Ride("T1", "A", 0, "B", 60), Ride("T2", "B", 70, "C", 1815)
PARTS = (
    Part("J", 2, RIDES, Status.ON_TIME),
    Part("J", 1, (), Status.UNDELIVERED, Reason(ReasonKind.TRAIN_FULL, "T1 is full, A to B.")),
    Part("K", 1, RIDES[:1], Status.STRANDED, Reason(ReasonKind.NO_TRAIN, "No train goes on.")),
)


def test_assignments_have_the_agreed_form(tmp_path):
    write_assignments(PARTS, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes().decode().split("\r\n") == [
        "\ufeffjob,part,cars,train,from,depart,to,arrive,status,reason",
        "J,1,2,T1,A,00:00,B,01:00,on time,",
        "J,1,2,T2,B,01:10,C,30:15,on time,",
        'J,2,1,,,,,,undelivered,"T1 is full, A to B."',
        "K,1,1,T1,A,00:00,B,01:00,stranded,Stranded at B. No train goes on.",
        "",
    ]
    parts, rows, _ = read_assignments(tmp_path / "a.csv")
    assert [part[:4] for part in parts] == [part[:4] for part in PARTS]
    assert rows == ((2, 3), (4,), (5,))


def test_bad_assignments_list_each_cell(tmp_path):
    header = ",".join(column.name for column in ASSIGNMENTS.columns)
    rows = ["J,1,2,T,A,0:00,B,1:00,late", "J,1,3,T,B,soon,C,,late", "K,1,1,,,,,,on time"]
    (tmp_path / "a.csv").write_text("\n".join([header, *rows]))
    with pytest.raises(InputError) as raised:
        read_assignments(tmp_path / "a.csv")
    places = {(fault.row, fault.column) for fault in raised.value.faults}
    assert places == {(3, "depart"), (3, "cars"), (3, "arrive"), (4, "status")}


@pytest.mark.parametrize(("name", "separator"), FORMS)
def test_every_table_imports_again_field_for_field(tmp_path, name, separator):
    path = tmp_path / name
    stations = [Station(text, x=1.234, y=-n / 8) for n, text in enumerate(NAMES)]
    write_table(path, STATIONS, stations, separator)
    assert read_table(path, STATIONS).records == stations

    ends = NAMES[:3]
    jobs = [Job(text, ends[n % 2], ends[2], due=1500) for n, text in enumerate(NAMES)]
    scenario = line(ends, [train("-T", 3, ends), train("=U", 3, ends, 1400)], jobs)
    settings = Settings(method=Method.CLOSEST_FIRST)
    plan = solve(scenario, settings)
    write_assignments(plan.parts, path := tmp_path / f"plan-{name}", separator)
    assert read_table(path, ASSIGNMENTS).records == list(assignment_rows(plan.parts))

    steps = Steps(Replay(scenario, plan), settings.transfers)
    write_decision_log(steps, path := tmp_path / f"log-{name}", separator)
    log = read_table(path, DECISIONS).records
    assert log == sorted(log_entries(steps), key=lambda entry: ends.index(entry.station))
    assert {entry.action for entry in log} >= {Action.PICK_UP, Action.SET_OUT, Action.LEAVE}
    for entry in log:
        same_call = [other for other in log if other[:4] == entry[:4]]
        aboard = (other for other in same_call if other.action in (Action.PICK_UP, Action.STAY_ON))
        assert sum(other.cars for other in aboard) == entry.load


def test_no_name_becomes_a_formula(tmp_path):
    for name in ("s.csv", "s.xlsx"):
        write_table(tmp_path / name, STATIONS, [Station(text, x=-1) for text in NAMES])
    with (tmp_path / "s.csv").open(newline="", encoding="utf-8-sig") as file:
        assert not [row for row in csv.reader(file) if row[0][0] in "=+-@"]
    rows = list(load_workbook(tmp_path / "s.xlsx").active.iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type, row[2].value) for row in rows] == [
        (text, "s", -1) for text in NAMES
    ]
