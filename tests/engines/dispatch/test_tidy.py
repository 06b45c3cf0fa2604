from itertools import count

import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, build_problem
from railsched_gui.engines.dispatch.polish.tidy import tidy
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Objective, Settings
from tests.support.optimising import (
    AMPLE,
    cars_kept,
    check_flows,
    every_way,
    random_flows,
    random_problem,
    with_present,
)
from tests.support.scenarios import LIMITS, line, train


def tidied(problem, flows):
    return tidy(problem, flows, Budget(AMPLE))


def untidiness(problem, rides):
    legs = sum(last - first + 1 for first, last in rides)
    return len(rides), problem.leg_arrive[rides[-1][1]], legs


@pytest.mark.parametrize("objective", Objective)
def test_no_car_is_left_with_a_way_that_is_neater_in_every_respect(objective):
    moved = 0
    for seed in range(80):
        limits = LIMITS if seed >= 60 else ()
        problem, _ = random_problem(seed, objective, with_terms=seed % 2, limits=limits, trains=8)
        before = random_flows(problem, seed)
        after = tidied(problem, before)
        check_flows(problem, after)
        assert problem.score(after) >= problem.score(before)
        assert problem.figures(after).on_time >= problem.figures(before).on_time
        moved += {flow.rides for flow in after} != {flow.rides for flow in before}
        for flow in after:
            lot, own = problem.lots[flow.lot], untidiness(problem, flow.rides)
            others = [other for other in after if other is not flow]
            for way in every_way(problem, lot):
                rival = untidiness(problem, way)
                if rival != own and all(a <= b for a, b in zip(rival, own, strict=True)):
                    trial = Flow(flow.lot, lot.least_room, way)
                    assert Ledger(problem, [*others, trial]).overloaded
    assert moved > 10


def test_cars_on_their_present_itineraries_stay_there():
    for seed in range(30):
        problem, _ = random_problem(seed, Objective.ON_TIME, trains=8)
        flows = random_flows(problem, seed)
        problem = with_present(problem, flows[::2])
        assert cars_kept(problem, tidied(problem, flows)) == sum(f.cars for f in flows[::2])


def test_a_plan_is_valid_whenever_tidying_stops():
    for seed in range(10):
        problem, _ = random_problem(seed, Objective.TRANSIT, trains=8)
        before = random_flows(problem, seed)
        for looks in range(5):
            asked = count(-looks)
            after = tidy(problem, before, Budget(AMPLE, lambda asked=asked: next(asked) >= 0))
            check_flows(problem, after)
            assert problem.score(after) >= problem.score(before)


@pytest.mark.parametrize(
    ("objective", "due", "rides"),
    [
        (Objective.ON_TIME, 400, 1),
        (Objective.ON_TIME, 200, 2),
        (Objective.TRANSIT, 400, 2),
        (Objective.LATENESS, 400, 2),
    ],
)
def test_time_in_hand_saves_a_transfer_unless_the_objective_counts_it(objective, due, rides):
    trains = [train("1", 1, "AB"), train("2", 1, "BC", 60), train("3", 1, "ABC", 200)]
    problem = build_problem(line("ABC", trains, [Job("X", "A", "C", due=due)]), Settings(objective))
    (flow,) = tidied(problem, [Flow(0, 1, ((0, 0), (1, 1)))])
    assert len(flow.rides) == rides


def test_as_many_cars_as_fit_take_the_earlier_train():
    trains = [train("1", 2, "AB"), train("2", 3, "AB", 60)]
    problem = build_problem(line("AB", trains, [Job("X", "A", "B", 3)]), Settings())
    assert tidied(problem, [Flow(0, 3, ((1, 1),))]) == [
        Flow(0, 2, ((0, 0),)),
        Flow(0, 1, ((1, 1),)),
    ]
