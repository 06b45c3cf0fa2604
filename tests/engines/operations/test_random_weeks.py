"""Random weeks, closed day by day."""

import contextlib
import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from railsched_gui.engines.dispatch.verifier import verify
from railsched_gui.files.documents.document_format import decode, encode
from railsched_gui.model.document import Document
from railsched_gui.model.edits import operations as edits
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.disruptions import lapsed, running_scenario
from railsched_gui.model.operations.past import what_happened
from railsched_gui.model.operations.service_record import deliveries_of
from railsched_gui.model.plan import Part, Reason, ReasonKind, Ride, Status
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.scenario.week import written_out
from railsched_gui.model.settings import Settings, Transfers
from tests.support.rolling import DAY, cars_accounted_for, planned, random_week, rolled

SEEDS = range(int(os.environ.get("RAILSCHED_WEEKS", "24")))


def week(seed, repeating):
    transfers = [Transfers.ANY, Transfers.ANY, Transfers.YARDS, Transfers.NONE][seed // 2 % 4]
    return planned(Document(random_week(seed, repeating), Settings(transfers=transfers)))


def disrupted(rng, document):
    trains, jobs = document.planned.trains, document.planned.jobs
    if not (trains and jobs):
        return document
    train, job = rng.choice(trains[:8]).name, rng.choice(jobs).name
    track, call = rng.choice(document.scenario.tracks).name, rng.randrange(3)
    edit = rng.choice(
        [
            lambda d: edits.set_now(d, max(d.operations.now or 0, rng.choice([1300, 1440, 1500]))),
            lambda d: edits.delay_train(d, train, call, rng.choice([15, 200, 1500])),
            lambda d: edits.cancel_train(d, train, call),
            lambda d: edits.cut_capacity(d, train, call, 1),
            lambda d: edits.close_track(d, track, 1350, rng.choice([1420, 1600, 3000])),
            lambda d: edits.withdraw_job(d, job),
            lambda d: edits.add_override(d, Override(rng.choice(list(OverrideKind)), job, train)),
        ]
    )
    with contextlib.suppress(EditRefused):
        return planned(edit(document))
    return document


def times_after(document, midnight):
    """Every arrival after a midnight, counted from it."""
    trains = running_scenario(document.scenario, document.operations).trains
    calls = (call for train in trains for call in train.calls[1:] if call.arrive > midnight)
    return Counter((call.station, call.arrive - midnight) for call in calls)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_car_is_lost_or_doubled_whatever_goes_wrong(seed):
    rng, today = random.Random(seed), week(seed, True)
    entered = today.scenario
    for closed in range(1, 4):
        for _ in range(rng.randrange(3)):
            today = disrupted(rng, today)
        tomorrow = rolled(today)
        scenario, operations = tomorrow.scenario, tomorrow.operations
        longer = Document(replace(entered, horizon=entered.horizon + closed))
        assert cars_accounted_for(tomorrow) == cars_accounted_for(longer)
        assert not times_after(today, DAY) - times_after(tomorrow, 0)
        assert not validate(scenario).flaws and not lapsed(scenario, operations.disruptions)
        running = running_scenario(scenario, operations)
        assert not what_happened(running, operations.past, operations.now or 0).contradictions
        today = tomorrow
    assert decode(encode(today), "") == today


@pytest.mark.parametrize("seed", SEEDS)
def test_closing_an_unchanged_day_costs_no_punctuality(seed):
    today = week(seed, False)
    promised = today.plan.figures.by_importance.on_time
    importance = {job.name: job.importance for job in today.scenario.jobs}
    for _ in range(3):
        today = rolled(today)
        done = (each for day in today.record for each in deliveries_of(day) if not each.late_min)
        kept = sum(each.cars * importance[each.customer] for each in done)
        assert kept + today.plan.figures.by_importance.on_time >= promised
        promised = kept + today.plan.figures.by_importance.on_time


def marked(job):
    return job._replace(marks=tuple(f"{job.name} {n}" for n in range(job.cars)))


def run_of(whole, ride, midnight):
    """The ride as one of the first day's written-out trains makes it."""
    arrival = ride.end, ride.arrive + midnight
    (name,) = {
        train.name
        for train in whole.trains
        if train.name[:2] == ride.train[:2] and arrival in (call[:2] for call in train.calls[1:])
    }
    return Ride(name, ride.start, ride.depart + midnight, *arrival)


def ridden_on(whole, before, rides, midnight):
    """A car's rides up to a midnight, joined to those after it."""
    before = [ride for ride in before if ride.depart < midnight]
    if before and before[-1].arrive > midnight:
        aboard = before.pop()
        if rides and rides[0].train == aboard.train:
            return [*before, aboard._replace(end=rides[0].end, arrive=rides[0].arrive), *rides[1:]]
        *_, call = (c for c in whole.train_named[aboard.train].calls[1:] if c.arrive <= midnight)
        before.append(aboard._replace(end=call.station, arrive=call.arrive))
    return [*before, *rides]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_days_joined_up_are_one_valid_plan_though_new_jobs_push_in(seed):
    today, rides = week(seed, False), {}
    jobs = tuple(map(marked, today.scenario.jobs))
    today = planned(replace(today, scenario=replace(today.scenario, jobs=jobs)))
    whole = written_out(replace(today.scenario, horizon=12))
    for midnight in (0, DAY, 2 * DAY):
        if midnight:
            new = [
                marked(job._replace(name=f"{job.name}+{midnight}", ready=0, importance=50))
                for job in jobs
            ]
            today = rolled(today, new)
            later = (
                job._replace(ready=midnight, due=job.due and job.due + midnight) for job in new
            )
            whole = replace(whole, jobs=(*whole.jobs, *later))
        parts = today.plan.parts
        for part, marks in zip(parts, marks_of(today.planned, parts), strict=True):
            made = [run_of(whole, ride, midnight) for ride in part.rides]
            rides |= {mark: ridden_on(whole, rides.get(mark, ()), made, midnight) for mark in marks}

    def part(job, way, cars):
        in_time = way and (job.due is None or way[-1].arrive <= job.due)
        status = Status.ON_TIME if in_time else Status.LATE if way else Status.UNDELIVERED
        return Part(
            job.name, cars, way, status, None if in_time else Reason(ReasonKind.OVERRIDE, "")
        )

    ways = Counter((job, tuple(rides[mark])) for job in whole.jobs for mark in job.marks)
    verify(whole, today.settings.transfers, [part(*way, cars) for way, cars in ways.items()])
