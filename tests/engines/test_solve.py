"""The contract that every method keeps, and what Auto adds to it."""

import random
from dataclasses import replace

import pytest

from railsched_gui.engines.dispatch.core.problem import Terms
from railsched_gui.engines.dispatch.routing import fastest
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.engines.solve import solve
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.plan.gap import Evidence
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from tests.benchmarks.generate import network
from tests.support import oracle
from tests.support.contract import check_claims, check_reasons
from tests.support.lines import unruly_line
from tests.support.oracle import check_plan
from tests.support.scenarios import LIMITS, line, random_network, relay_line, train, with_freight

RULES = [method for method in Method if method not in (Method.AUTO, Method.OPTIMISER)]


def small_case(seed):
    scenario = random_network(seed, 5, 4, 4) if seed % 2 else unruly_line(seed)
    return scenario, list(Transfers)[seed % 3], list(Objective)[seed // 2 % len(Objective)]


@pytest.mark.parametrize("seed", range(96))
def test_every_method_is_valid_and_honest(seed, monkeypatch):
    if seed % 5 == 0:
        monkeypatch.setattr(fastest, "_WORTH_A_TABLE", 0)
    scenario, transfers, objective = small_case(seed)
    best = oracle.best_score(scenario, objective, transfers)
    for method in Method:
        plan = solve(scenario, Settings(objective, transfers, method, time_limit=600))
        oracle.check_plan(scenario, transfers, plan)
        check_claims(objective, plan, best)
        check_reasons(scenario, transfers, plan)
        assert plan.proof.optimal or method in RULES
        assert plan.method is method or method is Method.AUTO is not plan.method


@pytest.mark.parametrize("limits", [*([limit] for limit in LIMITS), LIMITS], ids=str)
def test_every_method_is_valid_and_honest_with_cars_that_differ(limits):
    for seed in range(10):
        plain, transfers, _ = small_case(seed)
        if seed % 3 == 0:
            plain = relay_line(seed, 3)
        scenario, objective = with_freight(seed, plain, limits), list(Objective)[seed % 5]
        best = oracle.best_score(scenario, objective, transfers)
        for method in Method:
            plan = solve(scenario, Settings(objective, transfers, method, time_limit=600))
            oracle.check_plan(scenario, transfers, plan)
            check_claims(objective, plan, best)
            assert plan.proof.optimal or method in RULES


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("seed", range(3))
def test_row_order_never_matters(method, seed):
    scenario = random_network(seed, 7, 9, 14)
    rng = random.Random(seed)
    tables = scenario.stations, scenario.tracks, scenario.trains, scenario.jobs
    shuffled = Scenario(*(tuple(rng.sample(rows, len(rows))) for rows in tables))
    settings = Settings(method=method, time_limit=600)
    assert solve(shuffled, settings) == solve(scenario, settings)


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("objective", Objective)
def test_nothing_to_plan(method, objective):
    for scenario in (
        Scenario(),
        line("AB", [train("T", 1, "AB")]),
        line("AB", jobs=[Job("j", "A", "B")]),
    ):
        plan = solve(scenario, Settings(objective, method=method))
        assert (plan.figures.delivered, plan.proof.optimal) == (0, True)


@pytest.mark.parametrize("seed", range(40))
def test_rules_respect_terms(seed):
    scenario, transfers, objective = small_case(seed)
    rng, trains = random.Random(seed), [train.name for train in scenario.trains]
    choices = [Terms(), Terms(1), Terms(2, rng.choice(trains)), Terms(avoid=frozenset(trains[:1]))]
    terms = {job.name: rng.choice(choices) for job in scenario.jobs}
    best = oracle.best_score(scenario, objective, transfers, terms)
    levels = sorted({added.priority for added in terms.values()} - {0}, reverse=True)
    for method in RULES:
        plan = solve(scenario, Settings(objective, transfers, method), terms=terms)
        oracle.check_plan(scenario, transfers, plan)
        delivered = [part for part in plan.parts if part.delivered]
        for part in delivered:
            ridden = {ride.train for ride in part.rides}
            assert terms[part.job].via in {None, *ridden}
            assert not ridden & terms[part.job].avoid
        urgent = [sum(p.cars for p in delivered if terms[p.job].priority == x) for x in levels]
        assert (*urgent, *plan.figures.score(objective)) == best or not plan.proof.optimal


@pytest.mark.parametrize("method", RULES)
def test_a_car_under_way_comes_first(method):
    scenario = line("ABC", [train("T", 1, "ABC")], [Job("a", "A", "B"), Job("b", "A", "C")])
    for urgent in "ab":
        plan = solve(scenario, Settings(method=method), terms={urgent: Terms(priority=1)})
        assert [part.job for part in plan.parts if part.delivered] == [urgent]


@pytest.mark.parametrize("method", Method)
def test_an_equally_good_present_plan_is_kept(method):
    scenario = line("AB", [train("T1", 1, "AB"), train("T2", 1, "AB", 90)], [Job("j", "A", "B")])
    present = (Part("j", 1, (Ride("T2", "A", 90, "B", 150),), Status.ON_TIME),)
    assert solve(scenario, Settings(method=method), present=present).parts == present
    faster = solve(scenario, Settings(Objective.TRANSIT, method=method), present=present)
    assert faster.parts[0].rides[0].train == "T1"


def test_first_plans_with_the_first_trains_to_depart():
    trains = [train("A late", 5, "AB", 90), train("Z early", 2, "AB")]
    plan = solve(line("AB", trains, [Job("j", "A", "B", 4)]), Settings(first=1))
    assert (plan.figures.delivered, plan.parts[0].rides[0].train) == (2, "Z early")


def test_auto_runs_only_the_proven_rule(monkeypatch):
    loaded, load = [], Rules.load
    monkeypatch.setattr(Rules, "load", lambda *call: loaded.append(call[1]) or load(*call))
    jobs = [Job("j", "A", "C", 2, due=100)]
    scenario = line("ABC", [train("T1", 1, "ABC"), train("T2", 1, "ABC", 90)], jobs)
    plan = solve(scenario, Settings(Objective.LATENESS))
    assert (loaded, plan.method) == ([Method.LATEST_FIRST], Method.LATEST_FIRST)


def knapsack():
    """No rule sees that the two pairs are worth more than the three."""
    jobs = [
        Job(name, "A", "B", cars, together=True)
        for name, cars in zip("abc", (3, 2, 2), strict=True)
    ]
    return line("AB", [train("T", 4, "AB")], jobs)


def test_auto_shows_the_best_rule_and_then_improves_on_it():
    news = []
    plan = solve(knapsack(), Settings(time_limit=600), on_progress=news.append)
    shown = [progress.plan for progress in news if progress.plan]
    assert (shown[0].method, shown[0].figures.on_time) == (Method.CLOSEST_FIRST, 3)
    assert shown[0].proof.summary.startswith("At most 1 more car could be on time")
    assert (plan.method, plan.figures.on_time, plan.proof.optimal) == (Method.OPTIMISER, 4, True)
    for interim in shown:
        oracle.check_plan(knapsack(), "any", interim)


def test_a_better_present_plan_is_never_given_up():
    best = solve(knapsack(), Settings(time_limit=600))
    assert solve(knapsack(), Settings(), lambda: True, present=best.parts).parts == best.parts
    rule = solve(knapsack(), Settings(method=Method.CLOSEST_FIRST), present=best.parts)
    assert rule.figures.on_time == 3


def test_stopping_keeps_the_rules_plan_and_claims_nothing():
    plan = solve(knapsack(), Settings(), stop=lambda: True)
    assert (plan.figures.on_time, plan.proof.optimal, plan.bounds.on_time) == (3, False, 4)


@pytest.mark.parametrize("method", Method)
def test_no_car_changes_trains_for_nothing(method):
    trains = [train("Short", 5, "AB"), train("Long", 5, "ABC", 100)]
    plan = solve(line("ABC", trains, [Job("j", "A", "C")]), Settings(method=method))
    assert [ride.train for ride in plan.parts[0].rides] == ["Long"]


@pytest.mark.parametrize("method", RULES)
def test_a_million_cars_are_not_taken_one_by_one(method):
    trains = [train(f"T{n}", 400_000, "ABC", 100 * n) for n in range(2)]
    scenario = replace(line("ABC", trains), jobs=(Job("j", "A", "C", 1_000_000),))
    plan = solve(scenario, Settings(method=method))
    assert [part.cars for part in plan.parts] == [400_000, 400_000, 200_000]


def test_a_large_day_first_shows_the_present_plan_mended(monkeypatch):
    scenario = network(30, 60, 200)
    before = solve(scenario, Settings())
    monkeypatch.setattr("railsched_gui.engines.solve._LARGE", 0)
    job = scenario.jobs[0]
    edited = replace(scenario, jobs=(job._replace(cars=job.cars + 1), *scenario.jobs[1:]))
    news = []
    after = solve(edited, Settings(), on_progress=news.append, present=before.parts)
    check_plan(edited, "any", first := news[0].plan)
    assert first.method is Method.OPTIMISER
    assert first.figures.on_time >= before.figures.on_time - job.cars
    assert after.proof.optimal
    assert after.figures[:3] == solve(edited, Settings()).figures[:3]


def test_a_large_days_first_plan_does_not_say_that_time_ran_out(monkeypatch):
    monkeypatch.setattr("railsched_gui.engines.solve._LARGE", 0)
    news = []
    solve(network(30, 60, 200), Settings(), lambda: bool(news), news.append)
    assert news[0].plan.method is Method.OPTIMISER
    proof = news[0].plan.proof
    assert not proof.optimal and Evidence.NOT_STARTED not in " ".join(proof.details)
