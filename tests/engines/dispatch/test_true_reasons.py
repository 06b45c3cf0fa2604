"""Reasons name what really binds, and every fact in them is true of the plan."""

from collections import Counter
from dataclasses import replace

import pytest

from railsched_gui.engines.dispatch.explain import bottlenecks
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.engines.solve import solve
from railsched_gui.model.base.units import AMERICAN, Unit
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Settings
from tests.support.advice import branch_line, freight_request
from tests.support.scenarios import limited, line, random_network, train, with_station
from tests.support.sentences import CHECKS, Reader, legs_of


def reason_of(scenario, job="j"):
    plan = solve(scenario, Settings())
    return [part.reason.text for part in plan.parts if part.job == job and part.reason][-1]


def day(*jobs, trains=None):
    return line("ABC", trains or [train("T", 9, "ABC")], jobs)


def with_track(scenario, number, **limits):
    tracks = list(scenario.tracks)
    tracks[number] = tracks[number]._replace(**limits)
    return replace(scenario, tracks=tuple(tracks))


HEAVY = Job("j", "A", "C", 2, weight_t=56.0, length_m=20.0)
RELAY = [train("T1", 9, "AB"), train("T2", 9, "BC", 130)]
TANK = Job("j", "A", "C", car_type="tank", commodity="fuel", hazardous="UN 1202")


@pytest.mark.parametrize(
    ("scenario", "text"),
    [
        (
            day(HEAVY, trains=[limited(train("T", 9, "ABC"), max_weight_t=100.0)]),
            "Train T would be 12 t too heavy from A to B with one more car.",
        ),
        (
            with_track(day(HEAVY), 1, max_length_m=32.5),
            "Train T would be 7.5 m too long from B to C with one more car. "
            "The limit is that of track B – C.",
        ),
        (
            day(HEAVY, trains=[limited(train("T", 9, "ABC"), max_weight_t=50.0)]),
            "No train takes more than 50 t, and one car weighs 56 t.",
        ),
        (
            with_track(day(HEAVY), 1, max_car_weight_t=50.0),
            "A car of 56 t is too heavy for track B – C, which bears 50 t.",
        ),
        (
            day(TANK, trains=[RELAY[0], RELAY[1]._replace(refuses=("Hazardous",))]),
            "Train T2 takes no hazardous cars.",
        ),
        (
            day(TANK, trains=[each._replace(takes=("box",)) for each in RELAY]),
            "No train takes hazardous tank cars of fuel.",
        ),
        (
            with_station(day(HEAVY, trains=RELAY), "B", max_waiting=1),
            "No room in B's siding from 01:00 until 02:10.",
        ),
        (
            with_station(day(HEAVY._replace(together=True), trains=RELAY), "B", max_waiting=1),
            "B's siding holds only 1 car, and these 2 stay together.",
        ),
        (
            with_station(day(Job("j", "B", "C", ready=40)), "B", cutoff_min=30),
            "Missed the cut-off for train T at B by 10 min.",
        ),
    ],
)
def test_the_limit_that_binds_is_named(scenario, text):
    assert reason_of(scenario) == text


def test_amounts_are_in_the_documents_units():
    car, most = (Unit.TON.convert(tons, Unit.TONNE) for tons in (100.5, 200))
    trains = [limited(train("T", 9, "ABC"), max_weight_t=most)]
    scenario = replace(day(HEAVY._replace(weight_t=car), trains=trains), units=AMERICAN)
    assert "would be 1 ton too heavy" in reason_of(scenario)


def test_a_restriction_that_another_train_gets_round_is_not_blamed():
    trains = [train("fast", 9, "AB"), train("slow", 9, "AB", 30), train("branch", 9, "BC", 130)]
    picky = [each if each.name == "slow" else each._replace(refuses=("tank",)) for each in trains]
    assert reason_of(day(TANK, trains=picky)) == "Train branch takes no tank cars."


def test_a_train_that_picks_up_but_never_sets_down_is_described_truly():
    first, second = RELAY
    first = first._replace(calls=(first.calls[0], first.calls[1]._replace(set_down=False)))
    text = reason_of(day(TANK, trains=[first, second]))
    assert text == "No train that picks up at A sets down afterwards."


def test_the_bottleneck_is_named_and_not_a_full_leg_that_a_later_train_gets_round():
    assert reason_of(branch_line(), "far") == (
        "Train through2 is full from C to D. No later train that could serve has room there."
    )


def test_past_the_work_allowed_the_first_full_leg_is_named(monkeypatch):
    monkeypatch.setattr(bottlenecks, "_MOST_LEGS_SCANNED", 1)
    assert reason_of(branch_line(), "far") == "Train through1 is full from A to B."


def test_bottlenecks_agree_with_brute_force(monkeypatch):
    monkeypatch.setattr(bottlenecks, "_AT_ONCE", 3)
    seen = Counter()
    for seed in range(120):
        scenario = random_network(seed, stations=4, trains=7, jobs=12)
        plan = solve(scenario, Settings(method=Method.CLOSEST_FIRST))
        reader = Reader(scenario, "any", plan)

        def call(leg, offset=0, scenario=scenario):
            return scenario.train_named[leg[0]].calls[leg[1] + offset]

        def pair(leg):
            return call(leg).station, call(leg, 1).station

        for part in plan.parts:
            job = scenario.job_named[part.job]
            least = job.cars if job.together else 1
            ways = [w for w in reader.ways(part) if all(reader.railway.room[x] >= least for x in w)]
            if not (part.reason and ways):
                continue
            (named,) = legs_of(scenario, [part.reason.leg])
            stops = {next((x for x in way if reader.is_full(part, x)), None) for way in ways}
            last = max(call(leg).depart for leg in stops if leg)
            assert named in stops, seed
            assert pair(named) in [pair(x) for x in stops if x and call(x).depart == last], seed
            later = {x for way in ways for x in way if call(x).depart > call(named).depart}
            if "No later train" in part.reason.text:
                seen["lasting"] += 1
                assert all(reader.is_full(part, x) for x in later if pair(x) == pair(named)), seed
            seen["several"] += len({pair(leg) for leg in stops if leg}) > 1
    assert min(seen["lasting"], seen["several"]) > 10


def test_every_fact_in_a_reason_is_true_of_the_plan():
    seen = Counter()
    for seed in range(240):
        request = freight_request(seed, Method.CLOSEST_FIRST if seed % 8 else Method.AUTO)
        plan, running = plan_day(request), running_scenario(request.scenario, request.operations)
        reader = Reader(running, "any", plan)
        for part in plan.parts:
            if part.reason:
                seen[reader.check(part, part.reason)] += 1
                if request.operations.now is None and not part.reason.leg:
                    assert not [way for way in reader.ways(part) if not reader.short(part, way)]
    assert seen.keys() >= CHECKS
