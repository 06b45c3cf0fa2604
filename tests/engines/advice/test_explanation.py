from collections import Counter
from dataclasses import replace

from railsched_gui.engines.advice.explanation import explain
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.findings import Block, Diagnosis
from railsched_gui.model.document import Request
from railsched_gui.model.operations import Operations, Override, OverrideKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Ride
from railsched_gui.model.scenario import Job
from tests.support.advice import crowded_line, random_request
from tests.support.oracle import itineraries, leg_capacities
from tests.support.scenarios import line, train


def case_of(request, job):
    (case,) = explain(request, plan_day(request), job).cases
    return case


def legs_of(scenario, rides):
    return {
        (ride.train, number)
        for ride in rides
        for number, call in enumerate(scenario.train_named[ride.train].calls[:-1])
        if ride.depart <= call.depart < ride.arrive
    }


def test_a_late_job_shows_its_way_and_who_blocks_it():
    case = case_of(Request(crowded_line()), "long")
    assert (case.verdict, case.best) == (Diagnosis.BLOCKED, (Ride("early", "A", 0, "E", 240),))
    assert case.blocks == (
        Block(Ride("early", "B", 60, "C", 120), 2, (("first", 2),), 2),
        Block(Ride("early", "C", 120, "D", 180), 2, (("second", 2),), 2),
    )


def test_a_way_that_has_passed_is_shown_in_hindsight():
    past = plan_day(Request(crowded_line())).parts
    case = case_of(Request(crowded_line(), operations=Operations(200, past)), "long")
    assert (case.hindsight, case.best[0].train, len(case.blocks)) == (True, "early", 2)


def test_a_way_that_the_dispatcher_closed_is_not_offered():
    operations = Operations(overrides=(Override(OverrideKind.KEEP_OFF, "long", "early"),))
    case = case_of(Request(crowded_line(), operations=operations), "long")
    assert (case.verdict, case.best[0].train) == (Diagnosis.NO_SOONER, "late")


def test_a_block_is_kept_off_a_leg_that_is_not_quite_full():
    jobs = [Job("block", "A", "C", 2, together=True), Job("1", "A", "B", 2), Job("2", "B", "C", 2)]
    scenario = line("ABC", [train("T", 3, "ABC")], jobs)
    assert [(b.load, b.capacity) for b in case_of(Request(scenario), "block").blocks] == [
        (2, 3)
    ] * 2
    assert case_of(Request(replace(scenario, trains=())), "block").verdict is Diagnosis.NO_WAY


def test_ways_and_blocks_agree_with_brute_force():
    verdicts = Counter()
    for seed in range(90):
        request = random_request(seed)
        day, plan = running_scenario(request.scenario, request.operations), plan_day(request)
        room = leg_capacities(day)
        aboard = {leg: Counter() for leg in room}
        for part in plan.parts:
            for leg in legs_of(day, part.rides):
                aboard[leg][part.job] += part.cars
        for job in day.jobs:
            length = job.cars if job.together else 1
            for case in explain(request, plan, job.name).cases:
                verdicts[case.verdict] += 1
                ways = itineraries(day, job, request.settings.transfers)
                ways = {(at, frozenset(legs)) for at, legs, _ in ways}
                ways = {way for way in ways if all(room[leg] >= length for leg in way[1])}
                arrival, legs = case.best and case.best[-1].arrive, legs_of(day, case.best)
                assert not case.best or (arrival, frozenset(legs)) in ways, seed
                if request.operations.now is None and job.name != "J0":
                    assert arrival == min(ways, default=[()])[0], seed
                wanted = legs - legs_of(day, case.part.rides)
                full = {leg for leg in wanted if room[leg] - aboard[leg].total() < length}
                shown = {leg: dict(b.aboard) for b in case.blocks for leg in legs_of(day, [b.ride])}
                assert shown == {leg: aboard[leg] for leg in full}, seed
    assert min(verdicts[v] for v in (Diagnosis.BLOCKED, Diagnosis.NO_WAY, Diagnosis.NO_SOONER)) > 5
