"""The wording of each reason. Their truth is part of the contract in `test_solve`."""

from dataclasses import replace
from math import inf

import pytest

from railsched_gui.engines.dispatch.core.problem import Terms, build_problem
from railsched_gui.engines.dispatch.explain.assembly import Assembler
from railsched_gui.engines.dispatch.routing.arrival_table import shared_journeys
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.engines.solve import solve
from railsched_gui.model.plan import Status
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Settings, Transfers
from tests.support.scenarios import line, random_network, train

RELAY = line("ABCD", [train("T1", 2, "AB", 1400), train("T2", 2, "BC", 1470)])
SLOW_YARD = replace(RELAY, stations=tuple(s._replace(transfer_min=30) for s in RELAY.stations))
CROSSED = line("ABC", [train("T1", 2, "AB", 100), train("T2", 2, "BC")])


@pytest.mark.parametrize(
    ("scenario", "job", "kind", "text"),
    [
        (
            replace(RELAY, tracks=RELAY.tracks[:2]),
            Job("j", "A", "D"),
            "no track",
            "No track leads from A to D.",
        ),
        (RELAY, Job("j", "A", "D"), "no train there", "No train sets down at D."),
        (RELAY, Job("j", "C", "B"), "no train there", "No train picks up at C."),
        (
            RELAY,
            Job("j", "A", "B", ready=1401),
            "ready after the last train",
            "Ready at 23:21, after the last train from A that can get it to B. "
            "Only a later train is lacking.",
        ),
        (
            RELAY,
            Job("j", "A", "B", due=600),
            "due too early",
            "Due at 10:00, but no train can bring it before Day 2 00:20.",
        ),
        (
            CROSSED,
            Job("j", "A", "C"),
            "connection missed",
            "Every train from A misses the last connection for C. Only a later train is lacking.",
        ),
        (
            SLOW_YARD,
            Job("j", "A", "C"),
            "connection missed",
            "Train T1 reaches B at Day 2 00:20 and train T2 leaves at Day 2 00:30, "
            "but a transfer there takes 30 min.",
        ),
        (RELAY, Job("j", "A", "B", 3), "train full", "Train T1 is full from A to B."),
        (
            RELAY,
            Job("j", "A", "B", 3, together=True),
            "train full",
            "Train T1 takes only 2 cars from A to B, and these 3 stay together.",
        ),
    ],
)
def test_reason(scenario, job, kind, text):
    plan = solve(replace(scenario, jobs=(job,)), Settings(method=Method.CLOSEST_FIRST))
    assert plan.parts[-1].reason[:2] == (kind, text)


@pytest.mark.parametrize(
    ("transfers", "terms", "text"),
    [
        (Transfers.YARDS, Terms(), "Needs a change of train at B, which is not a yard."),
        (Transfers.NONE, Terms(), "Needs a change of train at B, and transfers are not allowed."),
        (Transfers.ANY, Terms(avoid=frozenset({"T2"})), "Kept off train T2."),
        (Transfers.ANY, Terms(via="Gone"), "Pinned to a train that does not run."),
    ],
)
def test_reason_in_the_settings(transfers, terms, text):
    scenario = replace(RELAY, jobs=(Job("j", "A", "C"),))
    plan = solve(scenario, Settings(transfers=transfers), terms={"j": terms})
    assert plan.parts[0].reason.text == text


def test_cars_are_seated_rather_than_given_a_false_reason():
    problem = build_problem(replace(RELAY, jobs=(Job("j", "A", "C", 3),)), Settings())
    parts, figures = Assembler(problem).assemble([])
    assert [(p.cars, p.status) for p in parts] == [(2, Status.ON_TIME), (1, Status.UNDELIVERED)]
    assert figures.delivered == 2


@pytest.mark.parametrize("seed", range(30))
def test_the_shared_scan_agrees_with_one_scan_for_each_lot(seed):
    settings = Settings(transfers=list(Transfers)[seed % 3])
    problem = build_problem(random_network(seed, 7, 25, 25), settings)
    usable = [capacity >= 2 for capacity in problem.leg_capacity]
    shared = dict(shared_journeys(problem, dict.fromkeys(range(len(problem.lots)), inf), usable))

    def merit(rides):
        return rides and (problem.leg_arrive[rides[-1][1]], len(rides))

    for number, lot in enumerate(problem.lots):
        assert merit(shared.get(number)) == merit(earliest_journey(problem, lot, cars=2))
        assert number not in shared or problem.permits(lot, shared[number])
