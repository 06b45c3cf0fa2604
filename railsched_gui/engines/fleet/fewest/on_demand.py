"""The fewest trains sent on demand: their routes, times and cars, and how far that is proven.

Guarantee: the trains carry every car that has a route, as the verifier confirms. They are the
fewest if they meet the bound. Complexity: a few minimum flows. Source: Martin-Vega 1975, 4.7.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count as counting
from typing import NamedTuple

import networkx as nx

from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.explain.loads import Loads
from railsched_gui.engines.dispatch.verifier import verify
from railsched_gui.engines.fleet.demand import Arc, Demand, Shipment
from railsched_gui.engines.fleet.fewest.clearing import cleared
from railsched_gui.engines.fleet.fewest.direct import DirectTrains
from railsched_gui.engines.fleet.fewest.loading import Carried, load_runs
from railsched_gui.engines.fleet.fewest.runs import Termini, fewest_runs
from railsched_gui.engines.fleet.fewest.timing import Timed, calls_of, time_runs
from railsched_gui.engines.fleet.new_trains import MOST_CROSSINGS, described, named_trains
from railsched_gui.engines.fleet.packing import Traffic, traffic_by_track
from railsched_gui.engines.fleet.paths import path_finder
from railsched_gui.model.base import limits
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.explain.why import Why
from railsched_gui.model.fleet.records import FleetGrounds, FleetQuestion, OnDemand
from railsched_gui.model.fleet.refusals import too_many_calls, too_slow
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.settings import Settings, Transfers

_ATTEMPTS = 4
"""After these, all cars that pass a siding with a limit get direct trains."""


class _Service(NamedTuple):
    """Each train's stages, in running order, with their times. The first trains are `direct`."""

    times: list[Timed]
    carried: list[Carried]
    direct: int


def on_demand(
    question: FleetQuestion, demand: Demand, traffic: Mapping[Arc, Traffic], stop: Stop
) -> OnDemand:
    if not traffic:
        return OnDemand((), FleetGrounds(), (), 0, 0, demand.left_out)
    if sum(load.enough() for load in traffic.values()) > MOST_CROSSINGS:
        raise too_many_calls(question, MOST_CROSSINGS)
    termini = Termini(demand)
    service = _within_sidings(question, demand, termini)
    if max(arrive for timed in service.times for _, arrive in timed.values()) > limits.MAX_MINUTES:
        raise too_slow(question)
    trains, scenario, parts = _planned(question, demand, service)
    verify(scenario, Transfers.ANY, parts)
    grounds = _grounds(demand, traffic, termini, service, stop)
    return described(demand, list(trains.values()), parts, grounds)


def _within_sidings(question: FleetQuestion, demand: Demand, termini: Termini) -> _Service:
    """Cars that would overfill a siding are given trains that take them all the way."""
    service = _service(question, demand, termini, set())
    small = {x.name for x in demand.scenario.stations if x.max_waiting is not None}
    at_risk = {x for x in demand.shipments if any(start in small for start, _ in x.arcs[1:])}
    direct: set[Shipment] = set()
    for attempt in counting(1):
        jobs = at_risk and _overfilling(*_planned(question, demand, service)[1:])
        if not jobs:
            break
        direct |= {x for x in at_risk if attempt >= _ATTEMPTS or not jobs.isdisjoint(x.jobs)}
        service = _service(question, demand, termini, direct)
    if not direct:
        return service
    only_direct = _service(question, demand, termini, set(demand.shipments))
    return min(service, only_direct, key=lambda each: len(each.times))


def _service(
    question: FleetQuestion, demand: Demand, termini: Termini, direct: set[Shipment]
) -> _Service:
    own = DirectTrains(demand, termini, (x for x in demand.shipments if x in direct))
    times, carried = list(own.times(question)), own.carried
    rest = replace(demand, shipments=[x for x in demand.shipments if x not in direct])
    if rest.shipments:
        needs = {arc: load.enough() for arc, load in traffic_by_track(rest).items()}
        runs = fewest_runs(rest, termini, needs)
        carried += [
            (job, cars, [(len(times) + train, on, off) for train, on, off in trips])
            for job, cars, trips in load_runs(rest, runs)
        ]
        times += time_runs(question, rest, runs)
    finder = path_finder(question)
    if (clear := cleared(finder, demand, times, carried) if finder else times) is not None:
        return _Service(clear, carried, len(own.routes))
    if not rest.shipments:
        raise too_slow(question)
    return _service(question, demand, termini, set(demand.shipments))


def _overfilling(scenario: Scenario, parts: list[Part]) -> set[Job]:
    """Jobs without which every siding has room; the largest parts go first."""
    loads, jobs = Loads(build_problem(scenario, Settings()), parts), set()
    for part in sorted(parts, key=lambda part: -part.cars):
        lot, rides = loads.lots[part.job], loads.itinerary(part.rides)
        loads.ledger.add(lot, rides, -part.cars)
        if loads.ledger.fitting(lot, rides, part.cars) == part.cars:
            loads.ledger.add(lot, rides, part.cars)
        else:
            jobs.add(scenario.job_named[part.job])
    return jobs


def _planned(
    question: FleetQuestion, demand: Demand, service: _Service
) -> tuple[dict[int, Train], Scenario, list[Part]]:
    """The trains by their numbers, a scenario of them and the jobs they carry, and its plan."""
    trains = named_trains(question, [calls_of(list(timed), timed) for timed in service.times])
    carried = tuple(job for shipment in demand.shipments for job in shipment.jobs)
    scenario = replace(demand.scenario, trains=tuple(trains.values()), jobs=carried)
    return trains, scenario, _parts(demand, service, trains)


def _parts(demand: Demand, service: _Service, trains: Mapping[int, Train]) -> list[Part]:
    parts, times = [], service.times
    for job, cars, trips in service.carried:
        rides = tuple(
            Ride(trains[n].name, on[1][0], times[n][on][0], off[1][1], times[n][off][1])
            for n, on, off in trips
        )
        if job.due is None or rides[-1].arrive <= job.due:
            parts.append(Part(job.name, cars, rides, Status.ON_TIME))
        else:
            parts.append(
                Part(
                    job.name,
                    cars,
                    rides,
                    Status.LATE,
                    Cause(Why.TRAINS_WAIT).reason(demand.scenario, job),
                )
            )
    return parts


def _grounds(
    demand: Demand,
    traffic: Mapping[Arc, Traffic],
    termini: Termini,
    service: _Service,
    stop: Stop,
) -> FleetGrounds:
    once = all(len({arc for _, arc in run}) == len(run) for run in service.times)
    needed = {arc: load.needed() for arc, load in traffic.items()}
    on_these_routes = max(termini.least_flow(needed)[0], *(needed.values() if once else [1]))
    bound = on_these_routes
    if not demand.routes_are_forced:
        from railsched_gui.engines.fleet.fewest.any_route import bound_on_any_route

        bound = bound_on_any_route(demand, termini, once, stop)
    blocks = any(load.blocks for load in traffic.values())
    loops = not nx.is_directed_acyclic_graph(termini.graph)
    return FleetGrounds(bound, on_these_routes, once, blocks, loops, demand.sized, service.direct)
