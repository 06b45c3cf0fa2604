"""Among equal plans: cars with a due time, then fewer transfers."""

import pytest

from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.polish.exchange import break_ties
from railsched_gui.engines.solve import solve
from railsched_gui.files.documents import load_document
from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Objective, Settings
from tests.support.optimising import cars_kept, check_flows, random_flows, with_present
from tests.support.scenarios import line, random_network, train, with_freight


def one_place(**anytime):
    jobs = [Job("Anytime", "A", "B", **anytime), Job("Urgent", "A", "B", ready=360, due=570)]
    return line("AB", [train("T", 1, "AB", 480)], jobs)


def delivered(plan):
    return [part.job for part in plan.parts if part.delivered]


@pytest.mark.parametrize("method", [Method.AUTO, Method.OPTIMISER])
@pytest.mark.parametrize("objective", [Objective.ON_TIME, Objective.DELIVERED])
def test_a_car_with_a_due_time_rides_before_one_without(objective, method):
    plan = solve(one_place(), Settings(objective, method=method))
    assert (delivered(plan), plan.proof.optimal) == (["Urgent"], True)


def test_a_due_time_breaks_ties_only():
    assert delivered(solve(one_place(ready=400), Settings(Objective.TRANSIT))) == ["Anytime"]


def test_a_rule_chosen_by_name_keeps_its_own_ranking():
    plan = solve(one_place(), Settings(method=Method.CLOSEST_FIRST))
    assert (delivered(plan), plan.method) == (["Anytime"], Method.CLOSEST_FIRST)


@pytest.mark.parametrize("objective", Objective)
def test_two_cars_change_places_to_spare_a_transfer(objective):
    trains = [train("T1", 1, "ABC", 480, 15, 5), train("T2", 1, "ABC", 540, 15, 5)]
    jobs = [
        Job("J1", "B", "C", due=540),
        Job("J2", "A", "B", due=720),
        Job("J3", "A", "C", due=660),
    ]
    plan = solve(line("ABC", trains, jobs), Settings(objective))
    assert (plan.figures.car_transfers, plan.figures.on_time, plan.proof.optimal) == (0, 3, True)


@pytest.mark.parametrize("objective", Objective)
def test_the_waldo_sample_needs_no_transfer(objective):
    plan = solve(load_document(SAMPLE_LIST[0].folder).scenario, Settings(objective))
    assert (plan.figures.car_transfers, plan.proof.optimal) == (0, True)


@pytest.mark.parametrize("objective", Objective)
def test_exchanges_keep_a_plan_valid_and_only_improve_it(objective):
    def merit(problem, flows):
        dated = sum(flow.cars for flow in flows if problem.lots[flow.lot].due is not None)
        return problem.score(flows), dated, -problem.figures(flows).car_transfers

    improved = 0
    for seed in range(40):
        scenario = random_network(seed, 4, 7, 9)
        scenario = with_freight(seed, scenario) if seed % 2 else scenario
        problem = build_problem(scenario, Settings(objective))
        flows = random_flows(problem, seed)
        problem = with_present(problem, flows[:1])
        if (better := break_ties(problem, flows)) is not None:
            check_flows(problem, better)
            assert merit(problem, better) > merit(problem, flows)
            assert cars_kept(problem, better) == cars_kept(problem, flows)
            improved += 1
    assert improved >= 5
