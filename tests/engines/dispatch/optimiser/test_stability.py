from itertools import combinations_with_replacement, product
from math import prod

import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, build_problem
from railsched_gui.engines.dispatch.optimiser import stage
from railsched_gui.engines.dispatch.polish.tidy import tidy
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Objective, Settings
from tests.benchmarks.generate import network
from tests.support.optimising import (
    AMPLE,
    best,
    cars_by_way,
    cars_kept,
    check_flows,
    every_way,
    random_flows,
    random_problem,
    with_present,
)
from tests.support.scenarios import LIMITS, line, train


def choices(problem, number):
    lot = problem.lots[number]
    size = lot.cars if lot.together else 1
    groups = combinations_with_replacement([None, *every_way(problem, lot)], lot.cars // size)
    return [[Flow(number, size, way) for way in group if way] for group in groups]


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("exact_only", [False, True])
def test_keeps_as_many_cars_as_any_best_plan_does(objective, exact_only, monkeypatch):
    for step in ("_round", "_combine") if exact_only else ():
        monkeypatch.setattr(stage.Stage, step, lambda *_: None)
    contested = 0
    for seed in range(55):
        limits = LIMITS if seed >= 45 else ()
        problem, _ = random_problem(seed, objective, with_terms=seed % 3 == 0, limits=limits)
        by_lot = [choices(problem, number) for number in range(len(problem.lots))]
        if prod(map(len, by_lot)) > 600:
            continue
        # Two plans spliced, so that the present may overload a leg.
        present = [f for half in (0, 1) for f in random_flows(problem, half) if f.lot % 2 == half]
        problem = with_present(problem, present)
        plans = ([flow for flows in chosen for flow in flows] for chosen in product(*by_lot))
        wanted = max(
            (problem.score(plan), cars_kept(problem, plan))
            for plan in plans
            if not Ledger(problem, plan).overloaded
        )
        flows = tidy(problem, best(problem).flows, Budget(AMPLE))
        check_flows(problem, flows)
        assert (problem.score(flows), cars_kept(problem, flows)) == wanted
        contested += 0 < wanted[1] < sum(flow.cars for flow in present)
    assert contested


@pytest.mark.parametrize("objective", Objective)
def test_a_present_plan_that_is_best_comes_back_as_it_is(objective):
    problem = build_problem(network(12, 30, 60, load=0.7), Settings(objective))
    present = best(problem).flows
    start = tidy(problem, present, Budget(AMPLE))
    solution = best(with_present(problem, present), start)
    assert solution.optimal
    assert cars_by_way(solution.flows) == cars_by_way(present)


def test_a_new_job_moves_only_the_car_in_its_way():
    trains = [train(name, 2, "AB", 60 * hour) for hour, name in enumerate("123")]
    jobs = [Job("new", "A", "B", due=60), Job("old", "A", "B", 4)]
    present = [Flow(1, 2, ((0, 0),)), Flow(1, 2, ((2, 2),))]
    problem = with_present(build_problem(line("AB", trains, jobs), Settings()), present)
    assert best(problem).flows == [
        Flow(0, 1, ((0, 0),)),
        Flow(1, 1, ((0, 0),)),
        Flow(1, 1, ((1, 1),)),
        Flow(1, 2, ((2, 2),)),
    ]
