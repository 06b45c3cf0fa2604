"""Inside its conditions each rule, unaided, equals brute force; outside them it says why not."""

from dataclasses import replace

import pytest

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.rules.feasibility import due_time_overload, ready_time_overload
from railsched_gui.engines.dispatch.rules.guarantees import guarantee_for
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.engines.solve import solve
from railsched_gui.model.scenario import Job, Station, Track
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from tests.support import oracle
from tests.support.lines import ordered_line
from tests.support.scenarios import line, train


def rules_for(scenario, *settings):
    problem = build_problem(scenario, Settings(*settings))
    return problem, Rules(problem)


@pytest.mark.parametrize(
    ("method", "objective", "transfers", "shape"),
    [
        (Method.CLOSEST_FIRST, Objective.DELIVERED, Transfers.ANY, {"parallel": False}),
        (Method.CLOSEST_FIRST, Objective.DELIVERED, Transfers.NONE, {"parallel": False}),
        (Method.CLOSEST_FIRST, Objective.DELIVERED, Transfers.YARDS, {"capacities": [2]}),
        (Method.CLOSEST_FIRST, Objective.TRANSIT, Transfers.ANY, {"capacities": [1, 2]}),
        (Method.LATEST_FIRST, Objective.LATENESS, Transfers.ANY, {"capacities": [1, 0, 2]}),
        (Method.BACKWARD, Objective.ON_TIME, Transfers.ANY, {"capacities": [2, 1]}),
        (Method.COLOURING, Objective.LATENESS, Transfers.NONE, {"capacities": [1, 1]}),
        (
            Method.FARTHEST_FIRST,
            Objective.DELIVERED,
            Transfers.ANY,
            {"through": False, "all_ready": False, "capacities": [1, 2, 1, 2, 2]},
        ),
    ],
)
def test_rule_equals_brute_force(method, objective, transfers, shape):
    guarantee, compared = guarantee_for(method, objective), 0
    for seed in range(60):
        scenario = ordered_line(seed, **shape)
        scenario = replace(scenario, jobs=scenario.jobs[:4])
        problem, rules = rules_for(scenario, objective, transfers, method)
        assert guarantee.obstacle(rules) is None
        best = oracle.best_score(scenario, objective, transfers)
        figures = problem.figures(rules.load(method))
        if not guarantee.needs_all or best[0] == figures.cars:
            assert figures.score(objective) == best, seed
            compared += 1
    assert compared >= 10


@pytest.mark.parametrize(
    ("method", "objective"),
    [(Method.CLOSEST_FIRST, Objective.TRANSIT), (Method.LATEST_FIRST, Objective.LATENESS)],
)
def test_the_way_for_long_lines_scores_as_the_rule_does(method, objective, monkeypatch):
    differently = 0
    for seed in range(60):
        scenario = ordered_line(seed, capacities=[2, 0, 1, 3, 2, 1, 4][seed % 3 :])
        copies = (j._replace(name=f"{j.name}-{n}", cars=n) for j in scenario.jobs for n in (1, 2))
        problem, rules = rules_for(replace(scenario, jobs=tuple(copies)), objective)
        car_by_car = rules.load(method)
        with monkeypatch.context() as patch:
            patch.setattr("railsched_gui.engines.dispatch.rules.rules._LONG_LINE", 0)
            by_arrival = Rules(problem).load(method)
        assert problem.score(by_arrival)[0] == problem.score(car_by_car)[0]
        if problem.score(by_arrival)[0] == sum(lot.cars for lot in problem.lots):
            assert problem.score(by_arrival) == problem.score(car_by_car)
            differently += sorted(by_arrival) != sorted(car_by_car)
        assert not Ledger(problem, by_arrival).overloaded
    assert differently


@pytest.mark.parametrize("seed", range(25))
def test_closest_first_is_best_for_every_k_at_once(seed):
    scenario = ordered_line(seed, parallel=False)
    plan = solve(scenario, Settings(Objective.DELIVERED, method=Method.CLOSEST_FIRST))
    for k in range(1, len(scenario.trains) + 1):
        first = replace(scenario, trains=scenario.trains[:k])
        arrived = [p.cars for p in plan.parts if p.rides and p.rides[-1].train in first.train_named]
        assert (sum(arrived),) == oracle.best_score(first, "delivered", "any")


@pytest.mark.parametrize(
    ("test", "objective", "all_ready"),
    [(ready_time_overload, "delivered", False), (due_time_overload, "on-time", True)],
)
def test_feasibility_tests_decide(test, objective, all_ready):
    outcomes = set()
    for seed in range(50):
        scenario = ordered_line(seed, all_ready=all_ready, capacities=[1, 1])
        _, rules = rules_for(scenario)
        overloads = [test(part, part.lots) for part in rules.split.lines]
        alone = [replace(scenario, jobs=(job._replace(cars=1),)) for job in scenario.jobs]
        able = sum(
            job.cars * oracle.best_score(case, objective, "any")[0]
            for job, case in zip(scenario.jobs, alone, strict=True)
        )
        best = oracle.best_score(scenario, objective, "any")[0]
        assert any(overloads) == (best < able)
        assert best <= able - sum(overload.lost for overload in overloads if overload)
        outcomes.add(any(overloads))
    assert outcomes == {True, False}


TWO_TRAINS = [train("T1", 1, "ABCD"), train("T2", 1, "ABCD", 100)]
PLAIN = line("ABCD", TWO_TRAINS, [Job("j", "A", "D")])


def test_the_overloaded_track_is_named_in_the_proof():
    jobs = [Job("a", "A", "C", ready=50), Job("b", "B", "D", ready=70)]
    plan = solve(line("ABCD", TWO_TRAINS, jobs), Settings(Objective.DELIVERED))
    witness = "From B to C, 2 cars cannot leave before train T2; it and the later trains hold 1."
    assert plan.proof.summary.endswith("room runs out from B to C")
    assert any("Theorem 4.4" in text and witness in text for text in plan.proof.details)


def with_train(other):
    return replace(PLAIN, trains=(TWO_TRAINS[0], other))


def branched(*tracks):
    scenario = with_train(train("T2", 1, "ABE", 100))
    return replace(
        scenario, stations=(*PLAIN.stations, Station("E")), tracks=(*PLAIN.tracks, *tracks)
    )


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (with_train(train("T2", 1, "ACD", 100)), "train T2 does not call between A and C"),
        (with_train(train("T2", 1, "ABC", 100)), "train T2 does not run end to end"),
        (with_train(train("T2", 1, "ABCD", 10, run=20)), "trains T1 and T2 overtake"),
        (with_train(train("T2", 1, "ABCD", 100, run=70)), "T1 and T2 have different running times"),
        (with_train(train("T2", 1, "ABCDC", 100)), "two directions between C and D share a train"),
        (branched(Track("B", "E", 5.0)), "the line branches at B"),
        (branched(Track("B", "E", 5.0), Track("E", "D", 5.0)), "more than one way"),
        (replace(PLAIN, jobs=(Job("j", "A", "D", ready=1),)), "job j is not ready for the first"),
        (replace(PLAIN, jobs=(Job("j", "A", "D", 2, together=True),)), "job j must stay together"),
        (
            replace(PLAIN, tracks=(*PLAIN.tracks[:2], Track("C", "D", 5.0, max_cars=0))),
            "train T1 has less room on part of the line",
        ),
    ],
)
def test_the_failing_condition_is_named(scenario, words):
    guarantee = guarantee_for(Method.CLOSEST_FIRST, Objective.TRANSIT)
    assert words in str(guarantee.obstacle(rules_for(scenario)[1]))


def test_each_direction_is_a_line_of_its_own():
    jobs = [Job("out", "A", "D", 3), Job("back", "D", "B", 3)]
    scenario = line("ABCD", [*TWO_TRAINS, train("Back", 2, "DCBA")], jobs)
    plan = solve(scenario, Settings(Objective.DELIVERED))
    assert plan.figures.delivered == 4
    assert "Theorems 4.1 and 4.3" in plan.proof.details[0]


def test_an_unproven_rule_gives_its_gap_and_the_condition():
    jobs = [Job("far", "A", "C"), Job("near", "A", "B")]
    scenario = line("ABC", [train("T1", 1, "ABC"), train("T2", 1, "AB", 100)], jobs)
    plan = solve(scenario, Settings(Objective.DELIVERED, method=Method.CLOSEST_FIRST))
    assert plan.proof.summary == (
        "At most 1 more car could be delivered; train T2 does not run end to end"
    )
