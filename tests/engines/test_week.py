"""A week with running days is planned as that week typed out, and one run can differ."""

import random
from dataclasses import replace
from datetime import date

import pytest

from railsched_gui.engines.dispatch.verifier import verify
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document, Issued, Request
from railsched_gui.model.edits import operations, week
from railsched_gui.model.edits.merging import with_start_date
from railsched_gui.model.edits.past_guard import rewritten_past
from railsched_gui.model.edits.records import delete, rename
from railsched_gui.model.edits.scenario.trains import shift_train
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.calls import shifted
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.scenario.week import Run, horizon_of, written_out
from railsched_gui.model.settings import Objective, Settings
from tests.support.scenarios import line, random_network, train

DAY = 1440
LOCAL, COAL = Ref(Kind.TRAIN, "Local"), Ref(Kind.JOB, "Coal")
WEEK = line(
    "ABC",
    [train("Local", 2, "ABC", 480)._replace(days="daily")],
    [Job("Coal", "A", "C", 2, 400, 700, repeats="Mon-Wed")],
)


def planned(document):
    plan = plan_day(Request(document.scenario, document.settings, document.operations))
    return replace(document, plan=plan)


def rides(document):
    return {part.job: [ride.train for ride in part.rides] for part in planned(document).plan.parts}


@pytest.mark.parametrize("seed", range(15))
def test_the_proven_optimum_is_that_of_the_week_typed_out(seed):
    rng, day = random.Random(seed), random_network(seed)
    start = date(2026, 3, rng.randint(1, 7))
    trains, jobs, typed_trains, typed_jobs = [], [], [], []

    def some_days():
        digits = "".join(sorted(rng.sample("1234567", rng.randint(0, 5))))
        days = [n for n in range(7) if str((start.weekday() + n) % 7 + 1) in digits]
        return digits, [n * DAY for n in days or [0]]

    for each in day.trains:
        text, moves = some_days()
        trains.append(each._replace(days=text))
        typed_trains += (
            each._replace(name=f"{each.name}+{m}", calls=shifted(each.calls, m)) for m in moves
        )
    for job in day.jobs:
        text, moves = some_days()
        jobs.append(job._replace(repeats=text))
        typed_jobs += (
            job._replace(
                name=f"{job.name}+{m}",
                ready=job.ready + m,
                due=None if job.due is None else job.due + m,
            )
            for m in moves
        )
    entered = replace(day, trains=tuple(trains), jobs=tuple(jobs), start_date=start, horizon=7)
    typed = replace(day, trains=tuple(typed_trains), jobs=tuple(typed_jobs))
    settings = Settings(list(Objective)[seed % len(Objective)])
    one, other = (plan_day(Request(scenario, settings)) for scenario in (entered, typed))
    assert (one.proof.optimal, other.proof.optimal) == (True, True)
    assert one.figures.cars == other.figures.cars
    assert one.figures.score(settings.objective) == other.figures.score(settings.objective)
    verify(written_out(entered), settings.transfers, one.parts)


def test_a_scenario_without_days_is_planned_as_it_is():
    scenario = random_network(1)
    assert written_out(scenario) is scenario


def test_trains_run_two_days_past_the_last_ready_or_due_time():
    assert horizon_of(WEEK) == (5, 7)
    assert horizon_of(replace(WEEK, jobs=(Job("J", "A", "C", due=3 * DAY + 5),))).trains == 6


def test_a_cancellation_a_delay_and_a_pin_each_touch_one_run():
    document = operations.cancel_train(Document(WEEK), "Local, Tue")
    document = operations.delay_train(document, "Local, Mon", 0, 30)
    document = operations.add_override(document, Override(OverrideKind.PIN, "Coal/2", "Local, Fri"))
    parts = planned(document).plan.parts
    assert [(p.job, *p.rides[0][:3:2]) for p in parts] == [
        ("Coal/1", "Local, Mon", 510),
        ("Coal/2", "Local, Fri", 4 * DAY + 480),
        ("Coal/3", "Local, Wed", 2 * DAY + 480),
    ]


def test_one_run_is_changed_alone_and_restored():
    apart = week.alone(Document(WEEK), [Ref(Kind.TRAIN, "Local, Tue"), Ref(Kind.JOB, "Coal/3")])
    assert set(apart.planned.trains + apart.planned.jobs) == set(
        written_out(WEEK).trains + written_out(WEEK).jobs
    )
    moved = shift_train(shift_train(apart, "Local, Tue", 15), "Local", 60)
    assert sorted(t.calls[0].depart % DAY for t in moved.planned.trains) == [495, *[540] * 4]
    assert not validate(moved.scenario).flaws
    restored = week.restore(apart, Kind.TRAIN, Run("Local", 2))
    assert week.restore(restored, Kind.JOB, Run("Coal", 3)) == Document(WEEK)


def test_changes_to_the_week_written_out_are_carried_back():
    first, _, *rest = written_out(WEEK).trains
    trains = first._replace(capacity=9), *rest, train("Extra", 1, "AB")
    back = week.carried_back(WEEK, replace(written_out(WEEK), trains=trains))
    assert set(written_out(back).trains) == set(trains)
    assert (back.trains[0].days, back.jobs) == ("daily except day 1 to 2", WEEK.jobs)


def test_deleting_an_occurrence_skips_it():
    document = delete(Document(WEEK), [Ref(Kind.JOB, "Coal/2")])
    assert list(rides(document)) == ["Coal/1", "Coal/3"]
    assert [job.repeats for job in document.scenario.jobs] == ["Mon-Wed except day 2"]


def day_in_progress():
    document = planned(week.alone(Document(WEEK), [Ref(Kind.TRAIN, "Local, Thu")]))
    document = operations.set_now(document, DAY)
    document = replace(document, issued=Issued(document.planned, document.plan))
    document = operations.cancel_train(document, "Local, Tue")
    return operations.add_override(document, Override(OverrideKind.PIN, "Coal/2", "Local, Thu"))


def test_runs_follow_a_rename_and_a_new_start_date():
    before = day_in_progress()
    renamed = rename(rename(before, LOCAL, "Pickup"), COAL, "Ore")
    assert rewritten_past(before, rename(before, LOCAL, "Pickup")) is None
    assert "Local" not in repr(replace(renamed, plan=None))
    assert rides(with_start_date(renamed, date(2026, 3, 2)))["Ore/2"] == ["Pickup, Thu"]
    on_tuesday = with_start_date(before, date(2026, 3, 3))
    assert rides(on_tuesday) == {
        "Coal/1": ["Local, Tue"],
        "Coal/2": ["Local, Fri"],
        "Coal/7": ["Local, Mon"],
    }
    assert on_tuesday.operations.disruptions[0].subject == "Local, Wed"


def test_deleting_a_train_takes_its_runs_disruptions_but_not_a_run_that_stands_alone():
    document = delete(day_in_progress(), [LOCAL])
    assert document.operations.disruptions == ()
    assert rides(document)["Coal/2"] == ["Local, Thu"]


def test_the_past_is_guarded_against_an_edit_to_all_runs_but_not_to_a_later_one():
    before = day_in_progress()
    assert "Local, Mon" in rewritten_past(before, shift_train(before, "Local", 5))
    later = shift_train(week.alone(before, [Ref(Kind.TRAIN, "Local, Wed")]), "Local, Wed", 5)
    assert rewritten_past(before, later) is None


def test_trains_made_daily_keep_the_past():
    day = line("AB", [train("Local", 2, "AB", 480)], [Job("Coal", "A", "B", 4)])
    before = operations.set_now(planned(Document(day)), 500)
    after = week.run_every_day(before)
    assert rewritten_past(before, after) is None
    assert [p.rides[0].train for p in planned(after).plan.parts] == ["Local, Mon", "Local, Tue"]


def test_a_horizon_past_the_limits_is_refused():
    many = replace(WEEK, trains=tuple(WEEK.trains[0]._replace(name=f"T{n}") for n in range(400)))
    with pytest.raises(EditRefused, match="1,000,000 calls"):
        week.with_horizon(Document(many), 900)
    sound, flaws = validate(replace(many, horizon=900))
    assert (len(flaws), len(sound.trains)) == (1, 370)
