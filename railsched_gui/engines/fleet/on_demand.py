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
from railsched_gui.engines.fleet.direct import DirectTrains
from railsched_gui.engines.fleet.loading import Carried, load_runs
from railsched_gui.engines.fleet.packing import Traffic, traffic_by_track
from railsched_gui.engines.fleet.runs import Termini, fewest_runs
from railsched_gui.engines.fleet.timing import Timed, calls_of, time_runs
from railsched_gui.model.base import limits
from railsched_gui.model.explain.causes import Cause
from railsched_gui.model.explain.why import Why
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.fleet.records import Block, FleetGrounds, FleetQuestion, NewTrain, OnDemand
from railsched_gui.model.fleet.wording import size_text
from railsched_gui.model.plan import Part, Ride, Status, figures_of
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.settings import Settings, Transfers

MOST_CROSSINGS = 200_000
"""The most legs that the new trains may need between them."""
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
        text = f"The jobs would need trains with more than {MOST_CROSSINGS:,} calls in all."
        raise InputError([Fault(text, "Use longer trains.", value=size_text(question))])
    termini = Termini(demand)
    service = _within_sidings(question, demand, termini)
    if max(arrive for timed in service.times for _, arrive in timed.values()) > limits.MAX_MINUTES:
        text = f"The trains would still be running after {limits.MAX_DAYS:,} days."
        raise InputError([Fault(text, "Use a higher speed.", value=f"{question.speed:g}")])
    trains, scenario, parts = _planned(question, demand, service)
    verify(scenario, Transfers.ANY, parts)
    consists: dict[str, dict[tuple[str, str, str], int]] = {t.name: {} for t in trains.values()}
    for part in parts:
        for ride in part.rides:
            aboard, key = consists[ride.train], (part.job, ride.start, ride.end)
            aboard[key] = aboard.get(key, 0) + part.cars
    made = tuple(
        NewTrain(
            train,
            sum(termini.km[arc] for _, arc in service.times[number]),
            tuple(Block(j, n, a, b) for (j, a, b), n in sorted(consists[train.name].items())),
        )
        for number, train in trains.items()
    )
    grounds = _grounds(demand, traffic, termini, service, stop)
    figures = figures_of(scenario, parts)
    ends = {train.calls[end].station for train in trains.values() for end in (0, -1)}
    away = tuple(sorted(ends - termini.yards))
    totals = tuple(parts), figures.on_time, figures.car_transfers
    return OnDemand(made, grounds, *totals, demand.left_out, away)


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
    return _Service(times, carried, len(own.routes))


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
    trains = _named_trains(service.times, question)
    carried = tuple(job for shipment in demand.shipments for job in shipment.jobs)
    scenario = replace(demand.scenario, trains=tuple(trains.values()), jobs=carried)
    return trains, scenario, _parts(demand, service, trains)


def _named_trains(times: list[Timed], question: FleetQuestion) -> dict[int, Train]:
    """Named in order of departure."""
    order = sorted(range(len(times)), key=lambda n: (min(times[n].values()), list(times[n])))
    names = (f"Freight {place:0{len(str(len(order)))}}" for place in counting(1))
    unused = (name for name in names if name not in question.scenario.train_named)
    trains = {}
    for number, name in zip(order, unused, strict=False):
        first, *calls = calls_of(list(times[number]), times[number])
        first = first._replace(max_length_m=question.length_m, max_weight_t=question.weight_t)
        trains[number] = Train(name, question.capacity, (first, *calls))
    return trains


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
        from railsched_gui.engines.fleet.any_route import bound_on_any_route

        bound = bound_on_any_route(demand, termini, once, stop)
    blocks = any(load.blocks for load in traffic.values())
    loops = not nx.is_directed_acyclic_graph(termini.graph)
    return FleetGrounds(bound, on_these_routes, once, blocks, loops, demand.sized, service.direct)
