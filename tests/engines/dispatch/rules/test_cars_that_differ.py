from dataclasses import replace

import pytest

from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.rules.guarantees import GUARANTEES
from railsched_gui.engines.dispatch.rules.mixed_sweep import MixedSweep
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.explain.conditions import Failing
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Settings, Transfers
from tests.engines.dispatch.rules.test_rules import FORWARD, loaded, two_trains
from tests.support.lines import ordered_line
from tests.support.optimising import check_flows
from tests.support.scenarios import (
    LIMITS,
    limited,
    random_network,
    relay_line,
    with_freight,
    with_station,
)

RULES = [*FORWARD, Method.BACKWARD, Method.COLOURING]


def weighed(scenario, tonnes):
    trains = (limited(each, max_weight_t=tonnes) for each in scenario.trains)
    return replace(scenario, trains=tuple(trains))


@pytest.mark.parametrize("limits", [*([limit] for limit in LIMITS[:-1]), LIMITS], ids=str)
def test_every_rule_loads_within_every_limit(limits):
    delivered = 0
    for seed in range(24):
        plain = relay_line(seed, 8) if seed % 2 else random_network(seed, 6, 9, 12)
        settings = Settings(transfers=[Transfers.ANY, *Transfers][seed // 2 % 4])
        problem = build_problem(with_freight(seed, plain, limits), settings)
        for method in RULES:
            flows = Rules(problem).load(method)
            check_flows(problem, flows)
            delivered += len(flows)
    assert delivered > 100


def test_a_lighter_car_takes_the_room_that_a_better_ranked_one_cannot_use():
    jobs = [
        Job(name, "A", end, weight_t=tonnes)
        for name, end, tonnes in (("near", "B", 60.0), ("middle", "C", 60.0), ("far", "D", 40.0))
    ]
    assert loaded(weighed(two_trains(*jobs, capacity=9), 100.0), Method.CLOSEST_FIRST) == [
        ("far", 1, "T1 A-D"),
        ("middle", 1, "T2 A-C"),
        ("near", 1, "T1 A-B"),
    ]


def test_only_as_many_cars_lose_their_place_as_the_siding_holds():
    scenario = two_trains(Job("far", "A", "D", 3), Job("near", "B", "C", 3), capacity=3)
    assert loaded(with_station(scenario, "B", max_waiting=1), Method.CLOSEST_FIRST) == [
        ("far", 1, "T1 A-B", "T2 B-D"),
        ("far", 2, "T1 A-D"),
        ("near", 1, "T1 B-C"),
        ("near", 2, "T2 B-C"),
    ]


@pytest.mark.parametrize("method", FORWARD)
def test_weights_that_stand_for_places_load_as_places_do(method, monkeypatch):
    runs, run = [], MixedSweep.run
    monkeypatch.setattr(MixedSweep, "run", lambda *call: runs.append(1) or run(*call))
    for seed in range(30):
        counted = ordered_line(seed, parallel=False)
        trains = (
            limited(each._replace(capacity=None), max_weight_t=10.0 * each.capacity)
            for each in counted.trains
        )
        jobs = (job._replace(weight_t=10.0) for job in counted.jobs)
        by_weight = replace(counted, trains=tuple(trains), jobs=tuple(jobs))
        arrivals = [
            sorted(
                (job, rides[-1][:2]) for job, cars, *rides in loaded(x, method) for _ in range(cars)
            )
            for x in (counted, by_weight)
        ]
        assert arrivals[0] == arrivals[1]
    assert len(runs) > 20


def test_a_theorem_is_claimed_only_where_nothing_but_the_count_can_bind():
    jobs = Job("a", "A", "D", 2, weight_t=50.0), Job("b", "B", "C", 2, weight_t=20.0)
    plain = two_trains(*jobs, capacity=2)
    choosy = tuple(each._replace(takes=("coal",)) for each in plain.trains)
    cases = {
        weighed(plain, 100.0): None,
        with_station(plain, "B", max_waiting=4): None,
        weighed(plain, 99.99): Failing.WEIGHT,
        with_station(plain, "B", max_waiting=1): Failing.SIDING,
        with_station(plain, "A", cutoff_min=1): Failing.NOT_READY,
        replace(plain, trains=choosy): Failing.CLOSED,
        replace(plain, jobs=(jobs[0]._replace(importance=2), jobs[1])): Failing.IMPORTANCE,
    }
    for scenario, failing in cases.items():
        unmet = GUARANTEES[0].obstacle(Rules(build_problem(scenario, Settings())))
        assert (unmet and unmet.failing) == failing
