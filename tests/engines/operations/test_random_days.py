import random
from dataclasses import replace

import pytest

from railsched_gui.engines.operations.override_check import check_override
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.operations import add_override, set_now
from railsched_gui.model.edits.past_guard import rewritten_past
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Status
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from tests.support.day_oracle import awkward, disrupt, history, legs_ridden, scores
from tests.support.disruption_oracle import as_it_runs
from tests.support.oracle import check_plan
from tests.support.scenarios import random_network


def running(document):
    return as_it_runs(document.scenario, document.operations)


def planned(document, present=()):
    request = Request(document.scenario, document.settings, document.operations, present)
    interim = []
    plan = plan_day(request, on_progress=lambda progress: interim.append(progress.plan))
    for each in filter(None, [*interim, plan]):
        check_plan(running(document), document.settings.transfers, each, stranded_allowed=True)
    return replace(document, plan=plan)


def random_day(seed, method=Method.AUTO, **size):
    rng = random.Random(seed)
    scenario = random_network(seed, **size)
    transfers = rng.choice([Transfers.ANY, *Transfers])
    settings = Settings(rng.choice(list(Objective)), transfers, method)
    return rng, planned(Document(awkward(seed, scenario) if seed % 2 else scenario, settings))


def advanced(rng, document):
    """Now moves on, most often into the middle of a ride."""
    now = document.operations.now or 0
    rides = [ride for part in document.plan.parts for ride in part.rides if ride.arrive > now]
    ride = rng.choice(rides) if rides else None
    later = rng.randint(ride.depart, ride.arrive + 5) if ride else now + rng.randrange(90)
    return set_now(document, max(now + 1, later))


def broken_day(rng, document):
    """The day after some gestures, replanned, and what had happened before them."""
    before = advanced(rng, document)
    after = before
    for _ in range(rng.randint(1, 4)):
        after = disrupt(rng, after)
    assert rewritten_past(before, after) is None
    assert not validate(running(after)).flaws
    happened = history(running(document), document.plan.parts, before.operations.now)
    return planned(after, document.plan.parts), happened


def assert_overrides_hold(document):
    scenario, now = running(document), document.operations.now
    for kind, job, train in document.operations.overrides:
        for part in document.plan.parts:
            legs = legs_ridden(scenario, part.rides) if part.job == job else ()
            chosen = [
                leg
                for before, leg in zip((None, *legs), legs, strict=False)
                if leg[2] >= now and not bound_to_stay(scenario, before, leg)
            ]
            first_choice = legs.index(chosen[0]) if chosen else len(legs)
            if kind is OverrideKind.HOLD:
                assert not chosen
            elif kind is OverrideKind.KEEP_OFF:
                assert train not in {leg[0] for leg in legs[first_choice:]}
            elif chosen:
                assert train in {leg[0] for leg in legs}


def bound_to_stay(scenario, before, leg):
    aboard = before is not None and before[:2] == (leg[0], leg[1] - 1)
    return aboard and not scenario.train_named[leg[0]].calls[leg[1]].set_down


def test_disruptions_change_the_timetable_as_waiting_minute_by_minute_does():
    changed = 0
    for seed in range(300):
        rng = random.Random(seed)
        document = Document(random_network(seed, stations=5, trains=6, jobs=2))
        for now in sorted(rng.sample(range(400), 6)):
            document = replace(document, operations=document.operations._replace(now=now))
            document = disrupt(rng, document, overrides=False)
        assert running_scenario(document.scenario, document.operations) == running(document)
        changed += running(document).trains != document.scenario.trains
    assert changed > 200


@pytest.mark.parametrize("seed", range(56))
def test_the_past_stands_no_car_is_lost_and_overrides_hold(seed):
    method = list(Method)[seed % len(Method)]
    rng, document = random_day(seed, method, stations=6, trains=9, jobs=10)
    for _ in range(3):
        document, happened = broken_day(rng, document)
        assert history(running(document), document.plan.parts, document.operations.now) == happened
        assert_overrides_hold(document)
        proof = document.plan.proof
        assert "aboard T" not in " ".join((proof.summary, *proof.details))
        for part in document.plan.parts:
            assert part.reason is None or "aboard" not in part.reason.text
            if part.status is Status.STRANDED:
                assert part.reason.text.startswith(f"Stranded at {part.rides[-1].end}.")


@pytest.mark.parametrize("seed", range(80))
def test_small_days_match_brute_force(seed):
    rng, document = random_day(seed, stations=4, trains=5, jobs=4)
    for _ in range(2):
        document, happened = broken_day(rng, document)
        achieved, best = scores(document, happened, document.plan)
        assert achieved == best
        assert document.plan.proof.optimal


@pytest.mark.parametrize("seed", range(25))
def test_a_rule_claims_no_more_than_brute_force_finds(seed):
    rng, document = random_day(seed, list(Method)[1 + seed % 5], stations=4, trains=5, jobs=4)
    document, happened = broken_day(rng, document)
    achieved, best = scores(document, happened, document.plan)
    assert achieved == best or not document.plan.proof.optimal
    bounds = document.plan.bounds
    first = bounds.on_time if document.settings.objective is Objective.ON_TIME else bounds.delivered
    assert first is None or first >= best[3]


@pytest.mark.parametrize("seed", range(30))
def test_replanning_an_unchanged_optimal_plan_changes_nothing(seed):
    rng, document = random_day(seed, stations=6, trains=9, jobs=10)
    itineraries = [part[:4] for part in document.plan.parts]
    assert document.plan.proof.optimal
    for _ in range(3):
        document = planned(advanced(rng, document), document.plan.parts)
        assert [part[:4] for part in document.plan.parts] == itineraries
    document = planned(set_now(document, None), document.plan.parts)
    assert [part[:4] for part in document.plan.parts] == itineraries


def carelessly_edited(rng, scenario):
    trains, jobs = list(scenario.trains), list(scenario.jobs)
    t, j = rng.randrange(len(trains)), rng.randrange(len(jobs))
    calls = list(trains[t].calls)
    call = rng.randrange(len(calls))
    edit = rng.randrange(6)
    if edit == 0:
        del calls[call]
    elif edit == 1:
        calls[call] = calls[call]._replace(max_cars=rng.randrange(2), set_down=rng.random() < 0.5)
    elif edit == 2:
        calls[call:] = [
            each._replace(arrive=(each.arrive or 0) + 7, depart=(each.depart or 0) + 7)
            for each in calls[call:]
        ]
    elif edit == 3:
        jobs[j] = jobs[j]._replace(cars=rng.randint(1, 4), together=rng.random() < 0.5)
    elif edit == 4:
        origin, destination = rng.sample(sorted(scenario.station_named), 2)
        jobs[j] = jobs[j]._replace(origin=origin, destination=destination)
    else:
        jobs[j] = jobs[j]._replace(ready=jobs[j].ready + 60)
    trains[t] = trains[t]._replace(calls=tuple(calls))
    return replace(scenario, trains=tuple(trains), jobs=tuple(jobs))


@pytest.mark.parametrize("seed", range(60))
def test_any_edit_can_be_planned_and_one_the_guard_passes_keeps_the_past(seed):
    rng, document = random_day(seed, stations=5, trains=4, jobs=6)
    before = advanced(rng, advanced(rng, document))
    now = before.operations.now
    after = replace(before, scenario=carelessly_edited(rng, before.scenario))
    objection = rewritten_past(before, after)
    after = planned(replace(after, scenario=validate(after.scenario).sound))
    happened = history(before.scenario, document.plan.parts, now)
    assert objection or history(after.scenario, after.plan.parts, now) == happened


@pytest.mark.parametrize("seed", range(12))
def test_a_pin_is_refused_exactly_when_its_cars_cannot_all_be_delivered(seed):
    rng, document = random_day(seed, stations=4, trains=5, jobs=4)
    document = advanced(rng, document)
    waiting = {job.name for job in document.scenario.jobs} - {
        job for job, _ in history(document.scenario, document.plan.parts, document.operations.now)
    }
    for job in sorted(waiting)[:2]:
        for train in document.scenario.train_named:
            pin = Override(OverrideKind.PIN, job, train)
            pinned = planned(add_override(document, pin))
            request = Request(pinned.scenario, pinned.settings, pinned.operations)
            if all(part.delivered for part in pinned.plan.parts if part.job == job):
                check_override(request, pin)
            else:
                with pytest.raises(EditRefused, match=f"{job} cannot be pinned to train {train}: "):
                    check_override(request, pin)
