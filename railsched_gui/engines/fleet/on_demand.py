"""The fewest trains sent on demand: their routes, times and cars, and how far that is proven.

Guarantee: the trains carry every car that has a route, as the verifier confirms. They are the
fewest if they meet the bound. Complexity: a few minimum flows. Source: Martin-Vega 1975, 4.7.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count as counting

import networkx as nx

from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.verifier import verify
from railsched_gui.engines.fleet.demand import Arc, Demand
from railsched_gui.engines.fleet.loading import load_runs
from railsched_gui.engines.fleet.packing import Traffic
from railsched_gui.engines.fleet.runs import Runs, Termini, fewest_runs
from railsched_gui.engines.fleet.timing import Timed, calls_of, time_runs
from railsched_gui.model.base import limits
from railsched_gui.model.explain.causes import Cause, Why
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.fleet.records import Block, FleetGrounds, FleetQuestion, NewTrain, OnDemand
from railsched_gui.model.plan import Part, Ride, Status, figures_of
from railsched_gui.model.scenario import Train
from railsched_gui.model.settings import Transfers

MOST_CROSSINGS = 200_000
"""The most legs that the new trains may need between them."""


def on_demand(
    question: FleetQuestion, demand: Demand, traffic: Mapping[Arc, Traffic], stop: Stop
) -> OnDemand:
    if not traffic:
        return OnDemand((), FleetGrounds(), 0, 0, 0, demand.left_out)
    needs = {arc: load.enough() for arc, load in traffic.items()}
    if sum(needs.values()) > MOST_CROSSINGS:
        text = f"The jobs would need trains with more than {MOST_CROSSINGS:,} calls in all."
        raise InputError([Fault(text, "Use longer trains.", value=str(question.capacity))])
    termini = Termini(demand)
    runs = fewest_runs(demand, termini, needs, question.capacity)
    times = time_runs(question, demand, runs)
    if max(arrive for timed in times for _, arrive in timed.values()) > limits.MAX_MINUTES:
        text = f"The trains would still be running after {limits.MAX_DAYS:,} days."
        raise InputError([Fault(text, "Use a higher speed.", value=f"{question.speed:g}")])
    trains = _named_trains(runs, times, question)
    parts = _parts(demand, runs, times, trains, question.capacity)
    carried = tuple(job for shipment in demand.shipments for job in shipment.jobs)
    scenario = replace(demand.scenario, trains=tuple(trains.values()), jobs=carried)
    verify(scenario, Transfers.ANY, parts)
    consists: dict[str, dict[tuple[str, str, str], int]] = {t.name: {} for t in trains.values()}
    for part in parts:
        for ride in part.rides:
            aboard, key = consists[ride.train], (part.job, ride.start, ride.end)
            aboard[key] = aboard.get(key, 0) + part.cars
    made = tuple(
        NewTrain(
            train,
            sum(termini.km[arc] for _, arc in runs.trains[number]),
            tuple(Block(j, n, a, b) for (j, a, b), n in sorted(consists[train.name].items())),
        )
        for number, train in trains.items()
    )
    grounds = _grounds(question, demand, traffic, termini, runs, stop)
    figures = figures_of(scenario, parts)
    ends = {train.calls[end].station for train in trains.values() for end in (0, -1)}
    totals = figures.delivered, figures.on_time, figures.car_transfers
    return OnDemand(made, grounds, *totals, demand.left_out, tuple(sorted(ends - termini.yards)))


def _named_trains(runs: Runs, times: list[Timed], question: FleetQuestion) -> dict[int, Train]:
    """The trains by the number of their run, named in order of departure."""
    order = sorted(range(len(times)), key=lambda n: (times[n][runs.trains[n][0]], runs.trains[n]))
    names = (f"Freight {place:0{len(str(len(order)))}}" for place in counting(1))
    unused = (name for name in names if name not in question.scenario.train_named)
    return {
        number: Train(name, question.capacity, calls_of(runs.trains[number], times[number]))
        for number, name in zip(order, unused, strict=False)
    }


def _parts(
    demand: Demand, runs: Runs, times: list[Timed], trains: Mapping[int, Train], capacity: int
) -> list[Part]:
    parts = []
    for job, cars, trips in load_runs(demand, runs, capacity):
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
    question: FleetQuestion,
    demand: Demand,
    traffic: Mapping[Arc, Traffic],
    termini: Termini,
    runs: Runs,
    stop: Stop,
) -> FleetGrounds:
    once = all(len({arc for _, arc in run}) == len(run) for run in runs.trains)
    needed = {arc: load.needed() for arc, load in traffic.items()}
    on_these_routes = max(termini.least_flow(needed)[0], *(needed.values() if once else [1]))
    bound = on_these_routes
    if not demand.routes_are_forced:
        from railsched_gui.engines.fleet.any_route import bound_on_any_route

        bound = bound_on_any_route(demand, termini, question.capacity, once, stop)
    blocks = any(load.blocks for load in traffic.values())
    loops = not nx.is_directed_acyclic_graph(termini.graph)
    return FleetGrounds(bound, on_these_routes, once, blocks, loops)
