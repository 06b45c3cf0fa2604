import random
from dataclasses import replace
from itertools import product

import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.fleet.exact_packing import pack_exactly
from railsched_gui.engines.fleet.punctual.timetable import punctual_trains
from railsched_gui.engines.fleet.sizing import other_numbers, size_fleet, timed_for_punctuality
from railsched_gui.engines.solve import solve
from railsched_gui.model.document import Document
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.fleet.records import FleetQuestion, Size
from railsched_gui.model.fleet.wording import answers
from railsched_gui.model.operations import Disruption, DisruptionKind, Operations
from railsched_gui.model.scenario import Job
from tests.benchmarks.fleet import evenly_spaced, made_up_line
from tests.support.advice import crowded_line
from tests.support.conflict_oracle import brute_conflicts, random_railway
from tests.support.oracle import check_plan
from tests.support.scenarios import line, random_network, with_freight


def created(scenario, made, replacing=True):
    document = with_new_trains(Document(scenario), made, replacing)
    plan = solve(document.scenario, document.settings)
    check_plan(document.scenario, document.settings.transfers, plan)
    return document.scenario, plan.figures


def test_the_fewest_are_timed_for_their_cars():
    jobs = [Job(f"J{n}", "A", "C", 2, 300 * n, 300 * n + 110) for n in range(3)]
    scenario = line("ABC", [], jobs, yards="AC")
    fleet = size_fleet(FleetQuestion(scenario, 2))
    made = timed_for_punctuality(fleet, Budget(10)).on_demand
    assert (len(made.trains), made.optimal, made.on_time) == (3, True, 6)
    assert created(scenario, made)[1].on_time == 6
    assert [(len(x.trains), x.on_time) for x in other_numbers(fleet, 10)][:2] == [(1, 2), (2, 4)]


@pytest.mark.parametrize("more", [-1, 0, 2])
def test_any_number_of_trains_keeps_its_promise_under_every_limit(more):
    for seed in range(10):
        scenario = with_freight(seed, random_network(seed, stations=6, jobs=8))
        fleet = size_fleet(FleetQuestion(scenario, 3, length_m=70.0, weight_t=260.0))
        if (trains := len(fleet.on_demand.trains) + more) < 1 or not fleet.on_demand.trains:
            continue
        made = punctual_trains(fleet, trains, Budget(10))
        figures = created(scenario, made)[1]
        assert len(made.trains) == trains, seed
        assert more < 0 or made.cars == figures.delivered == fleet.on_demand.cars, seed
        if made.plan:
            assert figures.score(made.aim) >= made.plan.figures.score(made.aim), seed


def test_timed_trains_beat_as_many_evenly_spaced():
    scenario = made_up_line(1, stations=6, jobs=25)
    fleet = size_fleet(FleetQuestion(scenario, 4))
    trains = len(fleet.on_demand.trains)
    even = solve(evenly_spaced(scenario, trains, 4), Document().settings)
    assert punctual_trains(fleet, trains, Budget(30)).on_time > even.figures.on_time


@pytest.mark.parametrize("replacing", [True, False])
def test_new_trains_add_no_conflict(replacing):
    for seed in range(15):
        rng = random.Random(seed)
        scenario = random_railway(rng, 3)
        names = [station.name for station in scenario.stations]
        jobs = (Job(f"J{n}", *rng.sample(names, 2), 2, rng.randrange(9), 30) for n in range(5))
        scenario = replace(scenario, jobs=tuple(jobs))
        fleet = size_fleet(FleetQuestion(scenario, 2, replacing=replacing))
        before = [] if replacing else brute_conflicts(scenario)
        for made in (fleet.on_demand, punctual_trains(fleet, 4, Budget(10))):
            document = with_new_trains(Document(scenario), made, replacing)
            assert brute_conflicts(document.scenario) == before, seed


def test_blocks_that_longest_first_packs_badly_need_no_extra_train():
    jobs = [Job(f"J{n}", "A", "B", c, together=True) for n, c in enumerate((3, 3, 2, 2, 2, 2))]
    made = size_fleet(FleetQuestion(line("AB", [], jobs, yards="AB"), 7)).on_demand
    assert (len(made.trains), made.optimal) == (2, True)


def test_exact_packing_agrees_with_brute_force():
    answers_seen, room = set(), Size(9, 20, 1)
    for seed in range(150):
        rng = random.Random(seed)
        blocks = [Size(rng.randint(2, 6), rng.randint(3, 12)) for _ in range(rng.randint(3, 6))]
        sizes, trains = tuple(sorted(set(blocks), reverse=True)), rng.randint(2, 3)
        fits = any(
            all(
                room.holds(Size.of_all(b for b, on in zip(blocks, way, strict=True) if on == n))
                for n in range(trains)
            )
            for way in product(range(trains), repeat=len(blocks))
        )
        packed = pack_exactly(room, sizes, tuple(map(blocks.count, sizes)), trains)
        assert packed.finished and (packed.loads is not None) == fits, seed
        answers_seen.add(fits)
    assert answers_seen == {True, False}


def test_a_cancelled_train_is_not_counted():
    cancelled = Operations(disruptions=(Disruption(DisruptionKind.CANCEL, "early"),))
    fleet = size_fleet(FleetQuestion(crowded_line(), 3, operations=cancelled))
    assert fleet.loads[0].capacity == 2
    assert "1 for the timetable's 1 train not cancelled" in dict(answers(fleet))["Locomotives"]
