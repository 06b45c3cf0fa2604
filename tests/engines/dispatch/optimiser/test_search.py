from dataclasses import replace
from itertools import count
from math import inf

import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.problem import Flow, Terms, build_problem
from railsched_gui.engines.dispatch.optimiser import stage
from railsched_gui.engines.dispatch.optimiser.formulation import pricing
from railsched_gui.engines.dispatch.optimiser.search import optimise
from railsched_gui.model.plan import Bounds
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Objective, Settings
from tests.benchmarks.generate import network
from tests.support.optimising import AMPLE, best, check_flows, random_flows, random_problem
from tests.support.oracle import best_score
from tests.support.scenarios import LIMITS, line, train

every_objective = pytest.mark.parametrize("objective", Objective)


def oracle_score(problem, terms):
    return best_score(problem.scenario, *problem.settings[:2], terms)


def limits(problem, bounds):
    """The bounds in the form of the objective's score; infinite where there is none."""
    on_time, delivered = (inf if n is None else n for n in (bounds.on_time, bounds.delivered))
    minutes = bounds.transit_min, bounds.late_min, bounds.max_lateness_min
    transit, tardiness, lateness = (inf if n is None else -n for n in minutes)
    return {
        Objective.ON_TIME: (on_time, delivered),
        Objective.DELIVERED: (delivered,),
        Objective.TRANSIT: (delivered, transit),
        Objective.TARDINESS: (delivered, tardiness),
        Objective.LATENESS: (delivered, lateness),
    }[problem.settings.objective]


def assert_honest(problem, solution, optimum):
    check_flows(problem, solution.flows)
    aims = optimum[len(problem.priorities) :]
    assert all(a >= b for a, b in zip(limits(problem, solution.bounds), aims, strict=True))
    assert not solution.optimal or problem.score(solution.flows) == optimum


def assert_proves_the_optimum(problem, terms):
    heard, optimum = [], oracle_score(problem, terms)
    solution = best(problem, report=heard.append)
    assert solution.optimal
    assert limits(problem, solution.bounds) == optimum[len(problem.priorities) :]
    for each in (*heard, solution):
        assert_honest(problem, each, optimum)
    scores = [problem.score(each.flows) for each in heard]
    assert scores == sorted(scores)
    assert scores[-1] == optimum
    return solution


def stopping_after(looks):
    asked = count()
    return Budget(AMPLE, lambda: next(asked) >= looks)


@every_objective
@pytest.mark.parametrize("with_terms", [False, True])
def test_proves_the_optimum_that_brute_force_finds(objective, with_terms):
    for seed in range(50):
        assert_proves_the_optimum(*random_problem(seed, objective, with_terms=with_terms))


@pytest.mark.parametrize("kinds", [*((limit,) for limit in LIMITS), LIMITS], ids="+".join)
def test_proves_the_optimum_for_cars_that_differ(kinds):
    for seed in range(60 if kinds == LIMITS else 20):
        objective = list(Objective)[seed % len(Objective)]
        assert_proves_the_optimum(
            *random_problem(seed, objective, with_terms=seed % 2, limits=kinds)
        )


def some_problem(seed, objective):
    return random_problem(
        seed, objective, with_terms=seed % 2, limits=LIMITS if seed % 4 > 1 else ()
    )


@every_objective
def test_the_exact_search_alone_finds_and_proves_the_optimum(objective, monkeypatch):
    for step in ("_round", "_replan_parts", "_combine"):
        monkeypatch.setattr(stage.Stage, step, lambda *_: None)
    monkeypatch.setattr("railsched_gui.engines.dispatch.optimiser.integer.rounding._FILL_ROUNDS", 0)
    solutions = [
        assert_proves_the_optimum(*some_problem(seed, objective)) for seed in range(50, 85)
    ]
    assert any("finished search" in solution.evidence for solution in solutions)


@every_objective
def test_the_methods_for_large_inputs_agree_on_small_ones(objective, monkeypatch):
    monkeypatch.setattr(stage, "_ROUGH_ABOVE", 0)
    monkeypatch.setattr(stage, "_EXACT_UP_TO", 1)
    monkeypatch.setattr(stage, "_ROUGH_ROUNDS", 2)
    monkeypatch.setattr(stage, "_PART_SIZE", 0)
    monkeypatch.setattr(pricing, "_MOST_TARGETS", 2)
    for seed in range(75, 90):
        assert_proves_the_optimum(*some_problem(seed, objective))


@every_objective
def test_bounds_and_plans_are_valid_whenever_it_stops(objective):
    unfinished = 0
    for seed in range(90, 102):
        problem, terms = some_problem(seed, objective)
        start, optimum = random_flows(problem, seed), oracle_score(problem, terms)
        for looks in (0, 1, 2, 3, 5, 8, 13, 21):
            solution = optimise(problem, start, stopping_after(looks), lambda _: None)
            assert_honest(problem, solution, optimum)
            assert problem.score(solution.flows) >= problem.score(start)
            unfinished += not solution.optimal and solution.bounds != Bounds()
    assert unfinished


def test_jobs_that_stay_together_need_more_than_prices():
    jobs = [Job(name, "A", "B", 2, together=True) for name in "XYZ"]
    scenario = line("AB", [train("1", 3, "AB"), train("2", 3, "AB", 60)], jobs)
    solution = best(build_problem(scenario, Settings(Objective.DELIVERED)))
    assert solution.optimal
    assert solution.bounds.delivered == 4
    assert "finished search" in solution.evidence


def test_a_priority_comes_before_any_number_of_other_cars():
    jobs = [Job("long", "A", "D"), *(Job(a + b, a, b) for a, b in ("AB", "BC", "CD"))]
    scenario = line("ABCD", [train("1", 1, "ABCD")], [*jobs, Job("hopeless", "D", "A")])
    terms = {"long": Terms(priority=1), "hopeless": Terms(priority=2)}
    problem = build_problem(scenario, Settings(), terms)
    solution = best(problem)
    assert [problem.lots[flow.lot].name for flow in solution.flows] == ["long"]
    assert solution.optimal
    assert solution.bounds == Bounds(on_time=1, delivered=1)


def test_prices_name_the_leg_that_holds_cars_back():
    jobs = [Job("X", "A", "C", 2), Job("Y", "B", "C", 2)]
    solution = best(build_problem(line("ABC", [train("1", 3, "ABC")], jobs), Settings()))
    assert solution.leg_prices == (0, 1)


@every_objective
@pytest.mark.parametrize("missing", ["trains", "jobs"])
def test_nothing_to_plan_is_proven(objective, missing):
    scenario = line("AB", [train("1", 1, "AB")], [Job("X", "A", "B", due=90)])
    solution = best(build_problem(replace(scenario, **{missing: ()}), Settings(objective)))
    assert (solution.flows, solution.optimal, solution.bounds.delivered) == ([], True, 0)


@every_objective
def test_a_million_cars_on_the_last_day_are_counted_exactly(objective):
    late = 1_400_000
    trains = [train("1", 700_001, "ABC", late), train("2", 600_000, "ABC", late + 7)]
    jobs = [Job("X", "A", "C", 1_000_000, due=late + 120), Job("Y", "B", "C", 999_999, due=0)]
    problem = build_problem(line("ABC", trains, jobs), Settings(objective))
    solution = best(problem)
    assert solution.optimal
    assert (
        problem.score(solution.flows)
        == {
            Objective.ON_TIME: (700_001, 1_300_001),
            Objective.DELIVERED: (1_300_001,),
            Objective.TRANSIT: (1_300_001, -1_300_001 * (late + 120) - 600_000 * 7),
            Objective.TARDINESS: (1_300_001, -600_000 * 7 - 300_001 * (late + 120)),
            Objective.LATENESS: (1_300_001, -late - 120),
        }[objective]
    )


@every_objective
def test_a_finished_search_gives_one_plan_whatever_the_order_of_the_rows(objective):
    scenario = network(12, 30, 100, load=0.7)
    backwards = replace(scenario, jobs=scenario.jobs[::-1], trains=scenario.trains[::-1])
    problem = build_problem(scenario, Settings(objective))
    solution = best(problem)
    check_flows(problem, solution.flows)
    assert solution.optimal
    assert solution == best(build_problem(backwards, Settings(objective)))


def test_replanning_parts_improves_a_plan_that_was_never_rounded(monkeypatch):
    problem = build_problem(network(12, 30, 120, load=0.9), Settings())
    optimum = problem.score(best(problem).flows)
    monkeypatch.setattr(stage.Stage, "_round", lambda *_: None)
    monkeypatch.setattr(stage.Stage, "close_gap", lambda *_: None)
    heard = []

    def improved():
        return len({problem.score(solution.flows)[0] for solution in heard if solution.flows}) > 1

    solution = optimise(problem, [], Budget(AMPLE, improved), heard.append)
    assert improved()
    assert_honest(problem, solution, optimum)


def test_two_cars_do_not_swap_full_trains_for_nothing():
    scenario = line(
        "ABC",
        [train("1", 1, "ABC", dwell=30), train("2", 1, "ABC", 10, dwell=30)],
        [Job("X", "A", "C"), Job("Y", "A", "C")],
    )
    problem = build_problem(scenario, Settings())
    swapped = [Flow(0, 1, ((0, 0), (3, 3))), Flow(1, 1, ((2, 2), (1, 1)))]
    check_flows(problem, swapped)
    assert problem.figures(best(problem, swapped).flows)[1:3] == (2, 2)
    assert problem.figures(best(problem, swapped).flows).car_transfers == 0
