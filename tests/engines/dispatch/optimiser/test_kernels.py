"""Each kernel agrees with its slower form, and negotiation with the oracle."""

import os
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.optimiser import search
from railsched_gui.engines.dispatch.optimiser.formulation.columns import NO_COLUMNS, NOTHING
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.integer.rounding import rounded
from railsched_gui.engines.dispatch.optimiser.kernels import compiler
from railsched_gui.engines.dispatch.optimiser.kernels.compiler import COMPILER
from railsched_gui.engines.dispatch.optimiser.kernels.negotiation import negotiate
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Relaxation
from railsched_gui.engines.dispatch.optimiser.negotiation import run
from railsched_gui.engines.dispatch.optimiser.negotiation.crossover import best_of_both
from railsched_gui.engines.dispatch.optimiser.negotiation.negotiator import Negotiator
from railsched_gui.model.plan.criteria import criteria_of
from railsched_gui.model.settings import Objective, Settings
from tests.benchmarks.generate import network
from tests.support.optimising import (
    AMPLE,
    best,
    check_flows,
    random_flows,
    random_problem,
    with_present,
)
from tests.support.scenarios import LIMITS


@pytest.fixture(autouse=True)
def kernels():
    COMPILER.start()
    while not COMPILER.done:
        time.sleep(0.01)
    assert len(COMPILER.compiled) == 4


def goal_of(problem):
    pricer = Pricer(freight := Freight(problem), Budget(AMPLE))
    sums = tuple(each for each in criteria_of(problem.settings.objective) if not each.worst)
    return Goal(freight, pricer.earliest_arrivals(), sums, ()), pricer


def problems(objective, seeds=12):
    for seed in range(seeds):
        limits = LIMITS if seed % 2 else ()
        yield random_problem(seed, objective, with_terms=seed % 3 == 0, limits=limits)[0]


@pytest.mark.parametrize("objective", Objective)
def test_the_kernels_give_the_same_prices_and_plans_as_numpy(objective, monkeypatch):
    def rough(problem):
        goal, pricer = goal_of(problem)
        goal = Goal(goal.freight, goal.earliest, goal.criteria, (6,) * (len(goal.criteria) - 1))
        start = goal.freight.loading(random_flows(problem, 0))
        relaxation = Relaxation(goal, pricer, NO_COLUMNS, rough=start)
        bounds = [bound.value for _, bound in zip(range(6), relaxation.rounds(), strict=False)]
        return bounds, goal.freight.flows(rounded(relaxation))

    compiled = list(map(rough, problems(objective)))
    monkeypatch.setattr(COMPILER, "compiled", {})
    assert list(map(rough, problems(objective))) == compiled
    assert any(flows for _, flows in compiled)


@pytest.mark.parametrize("objective", Objective)
def test_a_search_that_negotiates_proves_the_same_optimum(objective, monkeypatch):
    every = list(problems(objective))
    every += [with_present(x, random_flows(x, seed)) for seed, x in enumerate(every[:6])]
    optima = [problem.score(best(problem).flows) for problem in every]
    monkeypatch.setattr(search, "_LONG", 0)
    for problem, optimum in zip(every, optima, strict=True):
        solution = best(problem)
        check_flows(problem, solution.flows)
        assert solution.optimal and problem.score(solution.flows) == optimum


@pytest.mark.parametrize("shared_from", [0, 10**9])
def test_negotiation_alone_comes_close_and_repeats_itself(shared_from, monkeypatch):
    monkeypatch.setattr(run, "_SHARED_FROM", shared_from)
    problem = build_problem(network(15, 30, 150, load=0.8), Settings())
    plans = []
    for _ in range(2):
        goal, pricer = goal_of(problem)
        with closing(Negotiator(goal, pricer, COMPILER.compiled[negotiate], NOTHING)) as runs:
            plans.append(goal.freight.flows([runs.next_batch() for _ in range(2)][1].loading))
    check_flows(problem, plans[0])
    assert plans[0] == plans[1]
    assert problem.score(plans[0])[0] >= 0.98 * problem.score(best(problem).flows)[0]


def test_crossing_two_plans_gives_one_that_fits_and_is_no_worse():
    beats_both = 0
    for seed, problem in enumerate(problems(Objective.TRANSIT, 60)):
        goal, _ = goal_of(problem)
        parents = [goal.freight.loading(random_flows(problem, seed + n)) for n in (0, 100)]
        child = best_of_both(goal.freight, goal.criteria, *parents)
        check_flows(problem, goal.freight.flows(child))
        assert goal.scores(child) >= max(map(goal.scores, parents)), seed
        beats_both += goal.scores(child) > max(map(goal.scores, parents))
    assert beats_both


def test_a_halted_run_still_fits():
    goal, pricer = goal_of(problem := build_problem(network(15, 30, 150, load=2), Settings()))
    halt = np.zeros(1, bool)

    def halting(*arguments):
        COMPILER.compiled[negotiate](*arguments)
        halt[0] |= arguments[8] > 1

    outcome = run.Negotiation(goal, pricer, halting, 0.1, NOTHING, None, halt).run(6, 0)
    assert len(outcome.loading.cars)
    check_flows(problem, goal.freight.flows(outcome.loading))


def test_without_numba_the_search_still_proves_its_plan(monkeypatch):
    monkeypatch.setattr(COMPILER, "compiled", {})
    monkeypatch.setattr(search, "_LONG", 0)
    assert all(best(problem).optimal for problem in problems(Objective.ON_TIME))


def test_a_damaged_cache_is_made_again(tmp_path):
    build = f"from {compiler.__name__} import _build; _build('loading', cached_only=False)"
    command, cached = [sys.executable, "-c", build], os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run(command, env=cached, check=True)
    (index,) = tmp_path.rglob("*.nbi")
    whole = index.read_bytes()
    index.write_bytes(whole[:40])
    subprocess.run(command, env=cached, check=True)
    assert len(index.read_bytes()) == len(whole)
