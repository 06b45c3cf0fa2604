from dataclasses import replace
from datetime import date

import pytest

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits import operations as edits
from railsched_gui.model.edits.next_day import next_day
from railsched_gui.model.edits.week import singled_out
from railsched_gui.model.faults import EditRefused, InputError
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.service_record import by_customer, deliveries_of
from railsched_gui.model.plan import Status
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Settings, Transfers
from tests.support.rolling import planned, rolled
from tests.support.scenarios import line, train, with_station


def daily(*words, days="daily", **times):
    return train(*words, **times)._replace(days=days)


def ways(document):
    return {
        part.job: [(ride.train, ride.start, ride.depart) for ride in part.rides]
        for part in document.plan.parts
    }


def test_the_weekday_advances_without_a_start_date():
    scenario = line("AB", [daily("T", 1, "AB", 600, days="We")], [Job("J", "A", "B", due=4000)])
    tuesday = rolled(planned(Document(scenario)))
    assert ways(tuesday) == {"J": [("T, Wed", "A", 1440 + 600)]}
    assert ways(rolled(tuesday)) == {"J": [("T, Wed", "A", 600)]}
    assert tuesday.scenario.trains == scenario.trains


def test_changed_and_skipped_occurrences_and_dates_stay_on_their_days():
    jobs = [
        Job("Coal", "A", "B", repeats="daily except day 2"),
        Job("Once", "A", "B", repeats="2026-03-02"),
        Job("Twice", "A", "B", repeats="2026-03-02, 2026-03-04"),
    ]
    scenario = replace(line("AB", [], jobs), start_date=date(2026, 3, 2), horizon=3)
    scenario = singled_out(scenario, [Ref(Kind.JOB, "Coal/3")])
    changed = (job._replace(cars=9) if job.name == "Coal/3" else job for job in scenario.jobs)
    tomorrow = rolled(planned(Document(replace(scenario, jobs=tuple(changed)))))
    assert {job.name: (job.cars, job.ready) for job in tomorrow.planned.jobs} == {
        "Coal of 2 Mar": (1, 0),
        "Coal/2": (9, 1440),
        "Coal/3": (1, 2880),
        "Once of 2 Mar": (1, 0),
        "Twice of 2 Mar": (1, 0),
        "Twice/2": (1, 1440),
    }


def test_only_what_reaches_into_tomorrow_goes_on():
    trains = [daily("T", 1, "AB", 600), daily("U", 1, "AB", 1400)]
    jobs = [Job("Pinned", "A", "B"), Job("Gone", "A", "B"), Job("Rode", "A", "B")]
    today = Document(line("AB", trains, jobs))
    today = edits.cancel_train(edits.cancel_train(today, "T, Mon"), "T, Wed")
    today = edits.close_track(edits.withdraw_job(today, "Gone"), "A – B", 100, 200)
    today = edits.close_track(today, "A – B", 1430, 1500)
    for job, name in (("Pinned", "U, Tue"), ("Rode", "U, Mon")):
        today = edits.add_override(today, Override(OverrideKind.PIN, job, name))
    tomorrow = rolled(planned(today))
    assert [(d.subject, d.start, d.end) for d in tomorrow.operations.disruptions] == [
        ("T, Wed", 0, 0),
        ("Gone", 0, 0),
        ("", 0, 60),
    ]
    assert ways(tomorrow) == {
        "Gone": [],
        "Pinned": [("U, Tue", "A", 1400)],
        "Rode": [("U of Mon", "A", 60)],
    }


def test_work_done_with_now_set_is_kept_and_cars_aboard_stay_aboard():
    trains = [train("Night", 1, "ABC", 1400), train("Dawn", 1, "AC", 1500)]
    jobs = [Job("First", "A", "C"), Job("Second", "A", "C", ready=1450)]
    tomorrow = rolled(edits.set_now(planned(Document(line("ABC", trains, jobs))), 1510))
    assert tomorrow.operations.now == 70
    rush = Job("Rush", "A", "C", importance=9)
    pushed = planned(edits.add_rush_job(tomorrow, rush))
    assert ways(pushed) == {"First": [("Night", "A", 0)], "Rush": [], "Second": [("Dawn", "A", 60)]}
    cleared = planned(edits.set_now(pushed, None))
    assert ways(cleared) == {
        "First": [("Night", "A", 0)],
        "Rush": [("Dawn", "A", 60)],
        "Second": [],
    }


def test_cars_in_a_siding_still_take_its_room_and_meet_no_cut_off():
    trains = [train("In", 1, "AB", 600), train("In 2", 1, "AB", 1500), train("Out", 2, "BC", 1700)]
    scenario = line("ABC", trains, [Job("Old", "A", "C", due=1760)])
    today = planned(Document(with_station(scenario, "B", max_waiting=1, cutoff_min=600)))
    tomorrow = rolled(today, [Job("New", "A", "C")])
    assert ways(tomorrow) == {"New": [], "Old": [("Out", "B", 260)]}


def test_cars_on_a_standing_train_change_only_where_that_is_allowed():
    trains = [train("Slow", 1, "ABC", 1300, dwell=300), train("Fast", 1, "BC", 1450)]
    scenario = line("ABC", trains, [Job("J", "A", "C", due=1600)])
    tomorrow = rolled(planned(Document(scenario, Settings(transfers=Transfers.NONE))))
    assert ways(tomorrow) == {"J": [("Slow", "B", 220)]}


@pytest.mark.parametrize("dwell", [0, 100])
def test_cars_may_be_passing_their_destination_at_midnight(dwell):
    turn = train("Turn", 1, "ABCB", 1350, dwell=dwell)
    calls = turn.calls[0], turn.calls[1]._replace(set_down=False), *turn.calls[2:]
    today = planned(Document(line("ABC", [turn._replace(calls=calls)], [Job("J", "A", "B")])))
    (part,) = rolled(today).plan.parts
    assert (part.status, part.rides[-1].arrive) == (Status.ON_TIME, 90 + 2 * dwell)


def test_a_job_whose_cars_are_in_two_places_goes_on_as_two_with_their_marks():
    job = Job("J", "A", "B", 3, marks=("X 1", "X 2", "X 3"))
    tomorrow = rolled(planned(Document(line("AB", [daily("T", 2, "AB", 1400)], [job]))))
    assert [(j.name, j.marks, j.came_from) for j in tomorrow.scenario.jobs] == [
        ("J", ("X 3",), ""),
        ("J (2)", ("X 1", "X 2"), "A"),
    ]


def test_a_train_that_cars_wait_for_outlasts_the_job_that_set_the_horizon():
    trains = [train("Now", 1, "AB", 60), daily("Sat", 1, "BA", 60, days="Sa")]
    jobs = [Job("Patient", "A", "B", due=9000), Job("Waits", "B", "A")]
    assert rolled(planned(Document(line("AB", trains, jobs)))).plan.figures.delivered == 1


def test_a_plan_that_leaves_something_out_is_not_closed():
    with pytest.raises(EditRefused, match="1 problem"):
        next_day(Request(line("AB", [], [Job("J", "A", "Nowhere")])), ())


@pytest.mark.parametrize("packed", ["", "not base 64", "eJyLNowFAAHUAOo="])
def test_a_damaged_record_is_named(packed):
    (day,) = rolled(planned(Document(line("AB")))).record
    assert deliveries_of(day) == by_customer([day]) == []
    with pytest.raises(InputError, match="record of Day 1 is damaged"):
        deliveries_of(day._replace(deliveries=packed))
