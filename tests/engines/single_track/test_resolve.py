import random
from dataclasses import replace
from itertools import pairwise, product

import pytest

from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.engines.single_track.paths import PathFinder, delayed
from railsched_gui.engines.single_track.resolve import resolve_conflicts, ways_to_clear
from railsched_gui.model.advice.improvement import holding
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.operations import close_track, delay_train, set_now
from railsched_gui.model.edits.scenario.waits import with_waits
from railsched_gui.model.operations import Operations
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.calls import times_of
from railsched_gui.model.settings import Method, Settings
from railsched_gui.model.single_track.conflicts import find_conflicts
from railsched_gui.model.single_track.wording import resolution_text
from tests.benchmarks.single_track import first_come_first_served
from tests.support.conflict_oracle import brute_conflicts, railway, random_railway

QUICK = Settings(method=Method.CLOSEST_FIRST)
MEETING = railway("AB BC", "", "A 0 B 10 10 C 20", "C 5 B 15 15 A 25")


def resolved(scenario, operations=None):
    request = Request(scenario, QUICK, operations or Operations())
    return resolve_conflicts(request, plan_day(request))


def test_a_path_is_the_earliest_of_all_that_are_clear():
    waited = 0
    for seed in range(50):
        scenario = random_railway(random.Random(seed), 5)
        train, *others = scenario.trains
        delays = PathFinder(scenario, Operations()).earliest(train).delays

        def clear(delays, train=train, others=others, scenario=scenario):
            tried = replace(scenario, trains=(delayed(train, delays), *others))
            return all("T0" not in pair for pair, _ in brute_conflicts(tried))

        assert clear(delays), seed
        waited += bool(delays[-1])
        for sooner in product(*({0, each // 2, max(each - 1, 0), each} for each in delays)):
            assert sooner == delays or list(sooner) != sorted(sooner) or not clear(sooner), seed
    assert waited > 10


def test_random_days_end_without_conflicts_and_with_trains_only_later():
    outcomes = set()
    for seed in range(60):
        rng = random.Random(seed)
        scenario = random_railway(rng, 4)
        ends = [(t.calls[0].station, t.calls[-1].station) for t in scenario.trains]
        jobs = [
            Job(f"J{n}", a, rng.choice(ends)[1], due=rng.randrange(40))
            for n, (a, _) in enumerate(ends)
        ]
        scenario = replace(
            scenario,
            trains=tuple(t._replace(fixed=rng.random() < 0.2) for t in scenario.trains),
            jobs=tuple(job for job in jobs if job.origin != job.destination),
        )
        document, now = Document(scenario, QUICK, plan=plan_day(Request(scenario, QUICK))), 0
        if seed % 2:
            document = close_track(
                set_now(document, now := rng.randrange(5)), scenario.tracks[0].name, 15, 25
            )
        found = resolved(scenario, document.operations)
        before = running_scenario(scenario, document.operations)
        after = running_scenario(found.scenario, found.operations)
        outcomes.add((bool(found.waits), bool(found.left)))
        if found.left:
            assert after == before and (now or any(t.fixed for t in scenario.trains)), seed
            continue
        assert not (find_conflicts(after, now) if now else brute_conflicts(after)), seed
        for old, new in zip(before.trains, after.trains, strict=True):
            times = list(zip(times_of(old.calls), times_of(new.calls), strict=True))
            later = [0, *(is_now - was for was, is_now in times)]
            assert all(a <= b for a, b in pairwise(later)), seed
            assert all(was == is_now for was, is_now in times if was < now or old.fixed), seed
            assert later[-1] == sum(w.minutes for w in found.waits if w.train == old.name), seed
    assert outcomes == {(True, False), (False, True), (False, False)}


def test_the_train_with_time_to_spare_waits_though_it_came_first():
    jobs = Job("Urgent", "A", "C", due=20), Job("Easy", "C", "A", due=60)
    scenario = replace(MEETING, jobs=jobs)
    assert plan_day(Request(first_come_first_served(scenario), QUICK)).figures.on_time == 1
    found = resolved(scenario)
    assert holding(found.waits) == "Hold T2 at C for 15 min, to let T1 by"
    assert found.plan.figures.on_time == 2
    assert holding(resolved(MEETING).waits) == "Hold T1 at B for 5 min, to let T2 by"


def test_each_train_offers_a_way_to_clear_a_conflict():
    (conflict,) = find_conflicts(MEETING)
    ways = ways_to_clear(Request(MEETING), conflict)
    assert [[(w.train, w.minutes) for w in way] for way in ways] == [[("T2", 15)], [("T1", 5)]]
    assert not any(find_conflicts(with_waits(Document(MEETING), way).scenario) for way in ways)


@pytest.mark.parametrize(
    ("fixed", "now", "said"),
    [
        ("T1 T2", None, "Neither can wait: T2 and T1 are fixed. Free a fixed train"),
        ("T1", 6, "T1 is fixed, and T2 has left the last call before it."),
        ("", 11, "T2 and T1 have left the last call before it. Report a delay"),
    ],
)
def test_where_neither_train_can_wait_it_says_why(fixed, now, said):
    trains = tuple(train._replace(fixed=train.name in fixed) for train in MEETING.trains)
    found = resolved(scenario := replace(MEETING, trains=trains), Operations(now))
    assert (found.waits, found.scenario) == ((), scenario)
    assert said in resolution_text(found, found.plan.figures)


def test_a_conflict_that_is_over_is_no_obstacle():
    assert resolved(MEETING, Operations(15)).left == ()


def test_daily_trains_keep_their_days_unless_one_day_differs():
    daily = replace(
        MEETING, trains=tuple(t._replace(days="daily") for t in MEETING.trains), horizon=3
    )
    found = resolved(daily)
    assert len(found.waits) == 3
    assert [(t.days, t.calls[1].depart) for t in found.scenario.trains] == [("daily", 15)] * 2
    once = replace(daily, trains=(daily.trains[0], MEETING.trains[1]))
    assert [t.name for t in resolved(once).scenario.trains] == ["T1", "T1, Mon", "T2"]
    late = delay_train(Document(daily), "T1, Tue", 0, 5)
    found = resolved(daily, late.operations)
    assert found.scenario == daily
    assert [d.subject for d in found.operations.disruptions] == ["T1, Tue", "T1, Mon", "T1, Wed"]
