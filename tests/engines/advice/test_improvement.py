import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import pytest

from railsched_gui.engines.advice.improvement import improve_timetable, with_only
from railsched_gui.engines.advice.remedies import find_remedies
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.improvement import Allowance
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.advice import amended, improved, remedied
from railsched_gui.model.edits.operations import close_track
from railsched_gui.model.faults import InputError
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Call, Job, Track, Train
from railsched_gui.model.scenario.calls import shifted, times_of
from railsched_gui.model.settings import Settings
from tests.support.advice import freight_request, missed_connection, random_request
from tests.support.conflict_oracle import brute_conflicts, railway, random_railway
from tests.support.oracle import best_score, check_plan
from tests.support.scenarios import line, random_network, train


def remedies(request, job=None):
    return [str(each) for each in find_remedies(request, plan_day(request), job=job).found]


def improving(request, **allowed):
    found = improve_timetable(request, None, Allowance(**allowed))
    return found, improved(Document(request.scenario, operations=request.operations), found)


def test_a_missed_connection_is_mended_by_either_train_or_an_extra():
    assert remedies(Request(missed_connection()))[:3] == [
        "Run feeder earlier by 12 min: 5 more on time",
        "Run an extra like onward from B at 02:12 to C: 5 more on time",
        "Hold onward at B for 12 min: 5 more on time, 1 fewer, 5 more delivered",
    ]


def test_a_fixed_train_is_left_alone_and_a_job_gets_only_what_helps_it():
    scenario = missed_connection()
    feeder, onward = scenario.trains
    fixed = Request(replace(scenario, trains=(feeder._replace(fixed=True), onward)))
    assert not any("Run feeder" in each for each in remedies(fixed))
    assert remedies(fixed, "through") and not remedies(fixed, "tight")


def test_a_call_is_added_where_a_train_passes():
    express = Train("express", 3, (Call("A", None, 0), Call("C", 120)))
    scenario = line("ABC", [express], [Job("J", "A", "B", 2, due=90)])
    assert remedies(Request(scenario)) == [
        "Have express call at B at 01:00 for 5 min: 2 more on time"
    ]


def test_a_train_is_sent_round_a_closed_track():
    scenario = line("ABC", [train("T", 3, "AC", 60)], [Job("J", "A", "C", 2, due=200)])
    scenario = replace(scenario, tracks=(*scenario.tracks, Track("A", "C", 60.0)))
    closed = close_track(Document(scenario), "A – C", 0, 600)
    assert "Send T round the closed track by B: 2 more on time" in remedies(
        Request(scenario, operations=closed.operations)
    )


def test_only_the_run_of_one_day_is_held():
    scenario = missed_connection()
    daily = tuple(each._replace(days="daily") for each in scenario.trains)
    request = Request(replace(scenario, trains=daily, horizon=2))
    best = find_remedies(request, plan_day(request)).found[0]
    document = Document(request.scenario)
    before, after = document.planned, remedied(document, request.scenario, best.measures).planned
    assert [t.name for t in set(after.trains) - set(before.trains)] == ["feeder, Mon"]


@pytest.mark.parametrize("make", [random_request, freight_request])
def test_changes_keep_within_the_allowance_and_the_plan_fits_them(make):
    seen = Counter()
    for seed in range(14):
        request, extras = make(seed), seed % 2
        found, document = improving(request, shift=25, extras=extras)
        objective, transfers, *_ = request.settings
        before = running_scenario(request.scenario, request.operations).train_named
        after = running_scenario(document.scenario, document.operations)
        check_plan(after, transfers, found.plan, stranded_allowed=True)
        gains = found.after.score(objective) > found.before.score(objective)
        assert gains == bool(found.amendments), seed
        assert len(after.trains) - len(before) in range(extras + 1), seed
        now = request.operations.now or 0
        for new in after.trains:
            if (old := before.get(new.name)) is None:
                seen["extra"] += 1
                assert min(times_of(new.calls)) >= now, seed
                continue
            times = list(zip(times_of(old.calls), times_of(new.calls), strict=True))
            moves = [is_now - was for was, is_now in times]
            seen["moved"] += any(moves)
            assert max(map(abs, moves)) <= 25 and all(a <= b for a, b in pairwise(moves)), seed
            assert all(was == is_now for was, is_now in times if min(was, is_now) < now), seed
    assert seen["extra"] and seen["moved"]


def test_small_days_do_as_well_as_every_choice_of_whole_shifts_and_need_each_change():
    gained = 0
    for seed in range(20):
        scenario = random_network(seed, stations=4, trains=3, jobs=4)
        choices = (
            [t._replace(calls=shifted(t.calls, m)) for m in (-20, 0, 20) if t.calls[0].depart >= -m]
            for t in scenario.trains
        )
        best = max(
            best_score(replace(scenario, trains=trains), "on-time", "any")
            for trains in product(*choices)
        )
        found, document = improving(Request(scenario), shift=20)
        reached = best_score(document.scenario, "on-time", "any")
        assert reached >= best and found.after.on_time == reached[0], seed
        for spared in found.amendments:
            gained += 1
            others = [each for each in found.amendments if each is not spared]
            without = amended(Document(scenario), others).scenario
            assert best_score(without, "on-time", "any") < reached, seed
    assert gained > 3


@pytest.mark.parametrize("resolve", [False, True])
def test_no_conflict_is_added_and_resolve_leaves_none(resolve):
    changed = 0
    for seed in range(15):
        rng = random.Random(seed)
        scenario = random_railway(rng, 4)
        jobs = (
            Job(t.name, t.calls[0].station, t.calls[-1].station, 3, rng.randrange(20), 45)
            for t in scenario.trains
        )
        scenario = replace(scenario, jobs=tuple(jobs))
        found, document = improving(Request(scenario), shift=10, extras=1, resolve=resolve)
        changed += bool(found.amendments)
        allowed = [] if resolve else brute_conflicts(scenario)
        assert all(each in allowed for each in brute_conflicts(document.scenario)), seed
    assert changed > 10


def test_changes_that_only_fit_together_cannot_be_accepted_apart():
    meeting = railway("AB", "", "A 0 B 10", "B 10 A 20")
    jobs = Job("East", "A", "B", ready=5), Job("West", "B", "A", ready=15)
    request = Request(replace(meeting, jobs=jobs))
    found, _ = improving(request, shift=30)
    assert found.after.delivered == len(found.amendments) == 2
    with pytest.raises(InputError, match=r"With only these changes, T. and T. meet head-on"):
        with_only(request, plan_day(request), found, [0])


def test_the_best_is_claimed_only_when_every_car_is_on_time():
    found, _ = improving(Request(missed_connection()), shift=12)
    assert (found.optimal, found.verdict) == (True, "Every car is on time.")
    found, _ = improving(Request(missed_connection()), shift=2)
    assert not (found.optimal or found.amendments) and "no proof" in found.verdict


def test_planning_only_the_first_trains_is_refused():
    with pytest.raises(InputError, match="Plan with all the trains"):
        improving(Request(missed_connection(), Settings(first=1)), shift=5)


def test_a_remedy_says_train_once():
    scenario = line("AB", [train("Train 1", 1, "AB")], [Job("J", "A", "B", 2)])
    assert "1 more car on Train 1, A to B: 1 more on time" in remedies(Request(scenario))
