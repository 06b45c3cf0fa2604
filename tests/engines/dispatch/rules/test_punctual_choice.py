from dataclasses import replace
from random import Random

from railsched_gui.engines import solve as front_door
from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.rules import rules
from railsched_gui.engines.dispatch.rules.punctual_choice import choose_punctual
from railsched_gui.model.settings import Settings
from tests.benchmarks.generate import line
from tests.support.optimising import check_flows
from tests.support.oracle import best_score, check_plan


def crowded(seed):
    scenario, rng = line(4, 3, 6, load=1.3, seed=seed), Random(seed)
    jobs = (
        job._replace(cars=rng.randint(1, 2), due=rng.choice([None, job.due - 30, job.due]))
        for job in scenario.jobs
    )
    return replace(scenario, jobs=tuple(j for j in jobs if j.due is None or j.due >= 0))


def test_the_choice_and_its_bound_enclose_the_optimum():
    reached = some_late = 0
    for seed in range(25):
        problem = build_problem(scenario := crowded(seed), Settings())
        choice = choose_punctual(*rules.Rules(problem).split.lines, Budget(60))
        check_flows(problem, choice.flows)
        optimum, figures = best_score(scenario, "on-time", "any")[0], problem.figures(choice.flows)
        assert figures.on_time <= optimum <= choice.most_on_time, seed
        reached += figures.on_time == choice.most_on_time
        some_late += optimum < figures.cars
    assert reached > 20 and some_late > 15


def test_a_long_line_is_planned_by_it_and_counts_importance(monkeypatch):
    monkeypatch.setattr(rules, "_LONG_LINE", 0)
    for seed in range(8):
        scenario = crowded(seed)
        scenario = replace(scenario, jobs=tuple(j._replace(importance=3) for j in scenario.jobs))
        plan = front_door.solve(scenario, Settings())
        check_plan(scenario, "any", plan)
        assert plan.proof.optimal
        assert plan.figures.score(Settings().objective) == best_score(scenario, "on-time", "any")
