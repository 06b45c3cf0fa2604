import csv
from dataclasses import replace
from datetime import date

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.assignments import read_assignments, write_assignments
from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.scenario import Job
from tests.support.scenarios import line, train

HEADER = "job,part,cars,train,from,depart,to,arrive,status,reason"
SUNDAY, MONDAY = date(2026, 3, 1), date(2026, 3, 2)


def monday(start, first=480, jobs=("J1",)):
    """Two trains on 2 March, in a scenario that starts then or before."""
    midnight = (MONDAY - start).days * 1440 if start else 0
    trains = [train(n, 4, "AB", midnight + at, 30) for n, at in (("T1", first), ("T2", 660))]
    return replace(line("AB", trains, [Job(name, "A", "B") for name in jobs]), start_date=start)


@pytest.fixture
def replan(tmp_path, capsys):
    def run(scenario, plan, now):
        out, old = tmp_path / "new.csv", tmp_path / "old.csv"
        save_document(Document(scenario), tmp_path / "day")
        old.write_text(plan, encoding="utf-8")
        flags = ["--from-plan", str(old), "--now", now, "--out", str(out)]
        if main(["solve", str(tmp_path / "day"), *flags]):
            return None, capsys.readouterr().err
        with out.open(encoding="utf-8-sig") as file:
            rides = {row["job"]: (row["train"], row["depart"]) for row in csv.DictReader(file)}
        return rides, capsys.readouterr().err

    return run


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_an_export_is_read_on_its_own_dates_whatever_the_scenario_starts_on(tmp_path, name):
    part = Part("J1", 1, (Ride("T1", "A", 1920, "B", 1950),), Status.ON_TIME)
    write_assignments([part], tmp_path / name, scenario=monday(SUNDAY))
    for start, depart in ((SUNDAY, 1920), (MONDAY, 480), (date(2026, 2, 28), 3360)):
        read = read_assignments(tmp_path / name, scenario=monday(start))
        assert read.parts[0].rides[0].depart == depart


@pytest.mark.parametrize("written", ["2026-03-01", "1 Mar 2026", "46082", "2026-03-01 00:00:00"])
def test_a_delivered_car_is_not_sent_again_when_the_start_date_moves(replan, written):
    plan = f"{HEADER},start_date\nJ1,1,1,T1,A,32:00,B,32:30,on time,,{written}\n"
    assert replan(monday(MONDAY), plan, "2026-03-02 09:00") == ({"J1": ("T1", "08:00")}, "")


def test_a_start_date_that_could_be_two_is_the_scenarios_or_is_asked_about(replan):
    plan = f"{HEADER},start_date\nJ1,1,1,T1,A,32:00,B,32:30,on time,,01/03/2026\n"
    assert replan(monday(SUNDAY), plan, "2 Mar 09:00")[0] == {"J1": ("T1", "32:00")}
    rides, said = replan(monday(MONDAY), plan, "2 Mar 09:00")
    assert rides is None and "row 2, column start_date" in said


def test_an_older_export_that_fits_another_day_is_moved_with_a_note(replan):
    rides, said = replan(monday(MONDAY), f"{HEADER}\nJ1,1,1,T1,A,32:00,B,32:30,,\n", "2 Mar 09:00")
    assert rides == {"J1": ("T1", "08:00")}
    assert "counted from 1 Mar 2026, not from 2 Mar" in said


def test_rides_before_the_first_day_are_passed_over_only_if_their_jobs_are_gone(replan):
    plan = f"{HEADER},start_date\nJ0,1,1,T0,A,08:00,B,08:30,on time,,2026-03-01\n"
    rides, said = replan(monday(MONDAY), plan, "07:00")
    assert rides == {"J1": ("T1", "08:00")} and "passed over" in said
    rides, said = replan(monday(MONDAY, jobs=["J0"]), plan, "07:00")
    assert rides is None and "Job J0 left 1 Mar 2026 08:00, before the first day" in said


def test_a_bare_time_is_on_the_day_that_the_trains_run(replan):
    plan = f"{HEADER}\nJ1,1,1,T1,A,32:00,B,32:30,on time,\n"
    rides, said = replan(monday(SUNDAY, jobs=["J1", "J2"]), plan, "09:00")
    assert rides == {"J1": ("T1", "32:00"), "J2": ("T2", "35:00")}
    assert "Taken as 2 Mar 09:00" in said


def test_a_train_retimed_to_after_now_has_not_left(replan):
    rides, said = replan(monday(None, 540), f"{HEADER}\nJ1,1,1,T1,A,08:00,B,08:30,,\n", "08:10")
    assert rides == {"J1": ("T1", "09:00")}
    assert "now leaves A at 09:00, not at 08:00, so it has not left yet" in said


def test_a_train_retimed_to_before_now_was_missed(replan):
    rides, said = replan(monday(None, 420), f"{HEADER}\nJ1,1,1,T1,A,08:00,B,08:30,,\n", "07:30")
    assert rides == {"J1": ("T2", "11:00")} and "taken to have missed it" in said
