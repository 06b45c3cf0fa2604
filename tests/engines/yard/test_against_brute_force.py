from collections import Counter

import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.rules.least_slack import least_slack
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.engines.yard.sums import integer_program, prices
from railsched_gui.model.work.yard import YardMethod, YardObjective, methods_for
from tests.support.yards import on_duty, optimum, random_yard

SEEDS = range(30)
ALIKE = {"releases": False, "varying": False}


@pytest.mark.parametrize("objective", YardObjective)
def test_auto_always_ends_proven_best(objective):
    for seed in SEEDS:
        yard = random_yard(seed, objective)
        schedule = solve_yard(yard)
        assert schedule.proof.optimal, seed
        assert schedule.value == schedule.bound == optimum(yard), seed


@pytest.mark.parametrize(
    ("method", "objective", "shape"),
    [
        ("least-slack", "lateness", ALIKE),
        ("most-work-left", "makespan", {"varying": False}),
        ("wrap-around", "makespan", ALIKE),
        ("wrap-around", "flow", ALIKE),
        ("drop-longest", "tardy", {**ALIKE, "common_due": True}),
        ("assignment", "total-cost", {"longest": 1}),
        ("assignment", "tardy", {"longest": 1}),
    ],
)
def test_each_method_is_best_within_its_conditions(method, objective, shape):
    for seed in SEEDS:
        yard = random_yard(seed, YardObjective(objective), **shape)
        schedule = solve_yard(yard._replace(method=YardMethod(method), tidy=False))
        assert (schedule.method, schedule.proof.optimal) == (method, True), seed
        assert schedule.value == optimum(yard), seed


def test_outside_their_conditions_the_rules_are_never_wrongly_called_best():
    proven = Counter()
    for objective in YardObjective:
        for seed in range(100, 115):
            yard = random_yard(seed, objective)
            if (best := optimum(yard)) is None:
                continue
            for method in methods_for(objective)[1:3]:
                schedule = solve_yard(yard._replace(method=method))
                assert schedule.bound <= best <= schedule.value
                assert schedule.proof.optimal == (schedule.bound == schedule.value)
                proven[schedule.proof.optimal] += 1
    assert min(proven[True], proven[False]) > 5


def test_the_bound_holds_when_the_program_must_be_cut_down(monkeypatch):
    monkeypatch.setattr(integer_program, "MAX_CELLS", 22)
    gaps = 0
    for seed in range(60):
        yard = random_yard(seed, YardObjective.TOTAL_COST)
        schedule = solve_yard(yard)
        assert schedule.bound <= optimum(yard) <= schedule.value, seed
        gaps += not schedule.proof.optimal
    assert gaps


@pytest.mark.parametrize("cells", [1_000_000, 40])
@pytest.mark.parametrize("objective", [YardObjective.TARDY, YardObjective.TOTAL_COST])
def test_prices_never_overstate_the_bound(objective, cells, monkeypatch):
    monkeypatch.setattr(prices, "_FEWEST_TASKS", 1)
    monkeypatch.setattr(prices, "_FEWEST_STRETCHES", 4)
    monkeypatch.setattr(prices, "_PLACES_BETWEEN_SIFTS", 3)
    monkeypatch.setattr(prices, "_ROUNDS", 30)
    monkeypatch.setattr(prices, "_MOST_CELLS", cells)
    raised = 0
    for seed in SEEDS:
        yard = random_yard(seed, objective)
        problem = YardProblem(yard)
        ends = problem.ends(least_slack(problem, problem.deadlines(0)))
        bound = prices.price_periods(problem, ends, Budget(600)).bound
        assert problem.shown(bound) <= optimum(yard), seed
        raised += bound > problem.floor()
    assert raised


def test_least_slack_by_events_is_the_rule_period_by_period():
    for seed in range(60):
        problem = YardProblem(random_yard(seed, YardObjective.LATENESS, longest=12))
        dues = problem.deadlines(0)
        due, left, runs = problem.for_pieces(dues), list(problem.work), least_slack(problem, dues)
        for now in range(80):
            ready = [p for p, work in enumerate(left) if work and problem.release[p] <= now]
            ready.sort(key=lambda p: (due[p] - left[p], -left[p]))
            working = [p for p, spans in enumerate(runs) if any(a <= now < b for a, b in spans)]
            assert working == sorted(ready[: on_duty(problem.pool, now)]), seed
            for piece in working:
                left[piece] -= 1
