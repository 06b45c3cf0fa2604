"""Remedies and explanations where length, weight, sidings and cut-offs bind."""

from collections import Counter
from dataclasses import replace

import pytest

from railsched_gui.engines.advice.comparison import compare_methods
from railsched_gui.engines.advice.explanation import explain
from railsched_gui.engines.advice.remedies import find_remedies
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.findings import Widening
from railsched_gui.model.base.units import AMERICAN, exact_weight
from railsched_gui.model.document import Request
from railsched_gui.model.edits.advice import widened
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Job, Track
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.model.settings import Method, Objective, Settings
from tests.support.advice import (
    after_remedy,
    branch_line,
    crowded_line,
    freight_request,
    room_remedies,
)
from tests.support.oracle import Railway, check_parts
from tests.support.scenarios import limited, line, train, with_station
from tests.support.sentences import Reader, legs_of

CARS = Job("j", "A", "C", 5, length_m=13.3, weight_t=60.0)
SHORT = line("ABC", [limited(train("T", None, "ABC"), max_length_m=27.0)], [CARS])
RELAY = line("ABC", [train("T1", 9, "AB"), train("T2", 9, "BC", 130)], [CARS])


def case_of(scenario, job):
    return explain(Request(scenario), plan_day(Request(scenario)), job).cases[-1]


@pytest.mark.parametrize(
    ("scenario", "text"),
    [
        (SHORT, "40 m more on train T, A to C: 3 more on time"),
        (replace(SHORT, units=AMERICAN), "130 ft more on train T, A to C: 3 more on time"),
        (
            replace(RELAY, tracks=(RELAY.tracks[0], Track("B", "C", 50, max_weight_t=200.0))),
            "100 t more on train T2, B to C; track B – C strengthened to take 300 t: "
            "2 more on time",
        ),
        (with_station(RELAY, "B", max_waiting=3), "2 more cars in B's siding: 2 more on time"),
        (with_station(RELAY, "A", cutoff_min=10), "10 min less cut-off at A: 5 more on time"),
        (
            replace(SHORT, jobs=(CARS._replace(importance=4),)),
            "40 m more on train T, A to C: 3 more on time (12 by importance)",
        ),
    ],
)
def test_a_remedy_eases_the_limit_that_binds(scenario, text):
    (remedy,) = room_remedies(find_remedies(Request(scenario), plan_day(Request(scenario))))
    assert str(remedy) == text
    edited = widened(scenario, scenario, remedy.measures.widenings, remedy.measures.easings)
    assert plan_day(Request(edited)).figures.on_time == 5


def test_a_remedy_is_worded_for_total_lateness():
    request = Request(crowded_line(), Settings(Objective.TARDINESS))
    best = find_remedies(request, plan_day(request)).found[0]
    assert str(best) == "2 more cars on train early, B to D: 10 h less late in all"


def test_only_the_stretch_named_gains_tonnage():
    scenario = line("ABCDE", [limited(train("T", 9, "ABCDE"), max_weight_t=100.0)])
    edited = widened(scenario, scenario, [Widening("T", 1, 3, 0, weight=exact_weight(12.5))])
    room = Railway(edited).room
    assert [room["weight_t", ("T", leg)] for leg in range(4)] == [100, 112.5, 112.5, 100]
    assert [room["T", leg] for leg in range(4)] == [9] * 4


def test_every_remedy_keeps_its_promise_under_every_limit():
    seen = Counter()
    for seed in range(60):
        request = freight_request(seed)
        before, objective = plan_day(request), request.settings.objective
        for remedy in find_remedies(request, before).found:
            seen.update(measure for more in remedy.measures.widenings for measure in more.amounts)
            seen.update("cut-off" if each.minutes else "siding" for each in remedy.measures.easings)
            seen["begun"] += request.operations.now is not None
            seen.update(change.kind.value for change in remedy.measures.changes)
            edited = after_remedy(request, remedy)
            running = running_scenario(edited.scenario, edited.operations)
            check_parts(running, "any", remedy.plan.parts, request.operations.now is not None)
            again = plan_day(edited).figures.score(objective)
            assert again >= remedy.gain.promised.score(objective) > before.figures.score(objective)
            assert str(remedy)
    assert set(+seen) >= {
        Limit.CARS,
        Limit.LENGTH,
        Limit.WEIGHT,
        "siding",
        "cut-off",
        "begun",
        "retime",
        "extra",
    }


def test_each_train_that_could_have_served_is_listed_with_its_own_reason():
    scenario = branch_line()
    picky = train("picky", 9, "ABCD", 400)._replace(takes=("box",))
    trains = *scenario.trains, picky, train("wrong way", 9, "DCBA")
    chances = case_of(replace(scenario, trains=trains), "far").chances
    assert [(chance.rides[-1].train, chance.reason.text) for chance in chances] == [
        ("through1", "Train through1 is full from A to B."),
        ("through2", "Train through2 is full from C to D."),
        ("through3", "Train through3 is full from C to D."),
        ("picky", "Train picky takes only box."),
    ]


def test_a_full_siding_shows_who_stands_in_it():
    (block,) = case_of(with_station(RELAY, "B", max_waiting=3), "j").blocks
    assert (block.limit, block.ride.end, block.load, block.aboard) == (
        Limit.SIDING,
        "B",
        3,
        (("j", 3),),
    )


def test_what_is_said_of_each_train_is_true():
    seen = Counter()
    for seed in range(60):
        request = freight_request(seed, Method.CLOSEST_FIRST)
        plan, running = plan_day(request), running_scenario(request.scenario, request.operations)
        reader = Reader(running, "any", plan)
        for job in {part.job for part in plan.parts if part.reason}:
            for case in explain(request, plan, job).cases:
                for chance in case.chances:
                    seen[check := reader.check(case.part, chance.reason)] += 1
                    if check is None and case.part.status != "stranded":
                        legs = tuple(legs_of(running, chance.rides))
                        assert legs in reader.ways(case.part), seed
                        assert not reader.short(case.part, legs), seed
                direct = [way for way in reader.ways(case.part) if len({x for x, _ in way}) == 1]
                if seed % 2 and case.part.status != "stranded":
                    listed = {ride.train for chance in case.chances for ride in chance.rides}
                    assert {way[0][0] for way in direct} <= listed, seed
    assert {"full", "over_limit", "refused", "siding_full", "cut_off"} <= seen.keys()


def test_every_method_compared_obeys_the_limits():
    request = freight_request(4)._replace(settings=Settings(Objective.TARDINESS))
    trials = list(compare_methods(request))
    for trial in trials:
        check_parts(request.scenario, "any", trial.plan.parts)
    scores = [trial.plan.figures.score(Objective.TARDINESS) for trial in trials]
    assert scores[-1] == max(scores)
