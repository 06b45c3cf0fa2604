"""Problems for the optimiser and for tidying, and checks of their flows by the oracle."""

from dataclasses import replace
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Terms, build_problem
from railsched_gui.engines.dispatch.optimiser.search import optimise
from railsched_gui.model.settings import Settings, Transfers
from tests.support.oracle import check_parts, itineraries
from tests.support.scenarios import random_network, relay_line, with_freight

AMPLE = 120


def best(problem, start=(), report=lambda solution: None):
    return optimise(problem, list(start), Budget(AMPLE), report)


def random_problem(seed, objective, *, with_terms=False, limits=(), **sizes):
    """A problem, and the terms that went into it."""
    scenario, random = random_network(seed, **sizes), Random(seed)
    if limits:
        waits = "siding" in limits and seed % 3
        scenario = with_freight(seed, relay_line(seed) if waits else scenario, limits)
    trains = [train.name for train in scenario.trains]
    terms = {
        job.name: Terms(
            random.choice([0, 0, 1, 2]),
            random.choice([None, None, None, random.choice(trains)]),
            frozenset(random.sample(trains, random.choice([0, 0, 1]))),
            random.choice([None, 0]),
        )
        for job in scenario.jobs
        if with_terms
    }
    transfers = random.choice([Transfers.ANY, *Transfers])
    return build_problem(scenario, Settings(objective, transfers), terms), terms


def every_way(problem, lot):
    """A lot's itineraries as the oracle finds them, in the problem's leg numbers."""
    spans, ways = problem.timetable.spans, []
    job = problem.scenario.job_named[lot.name]
    for _, legs, _ in itineraries(problem.scenario, job, problem.settings.transfers):
        rides = []
        for train, call in legs:
            leg = spans[train][call]
            continued = call and rides and rides[-1][1] == leg - 1
            rides.append((rides.pop()[0] if continued else leg, leg))
        if problem.permits(lot, tuple(rides)):
            ways.append(tuple(rides))
    return ways


def random_flows(problem, seed):
    """A valid plan of aimless itineraries."""
    random, flows = Random(seed), []
    for number, lot in enumerate(problem.lots):
        ways, size = every_way(problem, lot), lot.cars if lot.together else 1
        for _ in range(lot.cars // size if ways else 0):
            flow = Flow(number, size, random.choice(ways))
            if not Ledger(problem, [*flows, flow]).overloaded:
                flows.append(flow)
    return flows


def with_present(problem, flows):
    return replace(problem, present=tuple(flows))


def cars_by_way(flows):
    cars = {}
    for lot, count, rides in flows:
        cars[lot, rides] = cars.get((lot, rides), 0) + count
    return cars


def cars_kept(problem, flows):
    planned = cars_by_way(flows)
    return sum(min(n, planned.get(way, 0)) for way, n in cars_by_way(problem.present).items())


def check_flows(problem, flows):
    parts, left = [], [lot.cars for lot in problem.lots]
    for number, cars, rides in flows:
        lot, ridden = problem.lots[number], {problem.leg_train[first] for first, _ in rides}
        assert lot.via is None or lot.via in ridden
        assert not ridden & lot.avoid
        parts.append((lot.name, cars, [problem.timetable.ride(*ride) for ride in rides]))
        left[number] -= cars
    parts += [(lot.name, cars, []) for lot, cars in zip(problem.lots, left, strict=True) if cars]
    check_parts(problem.scenario, problem.settings.transfers, parts)
