"""New trains with their names and their cars, as an answer."""

from collections import Counter
from collections.abc import Sequence
from itertools import count, pairwise

from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.model.fleet.records import Block, FleetGrounds, FleetQuestion, NewTrain, OnDemand
from railsched_gui.model.plan import Part, figures_of
from railsched_gui.model.scenario import Call, StationKind, Train

MOST_CROSSINGS = 200_000
"""The most legs that the new trains may need between them."""


def named_trains(question: FleetQuestion, runs: Sequence[tuple[Call, ...]]) -> dict[int, Train]:
    """By their places in `runs`; named, and listed, in order of departure."""
    order = sorted(range(len(runs)), key=lambda n: (runs[n][0].depart, runs[n][1].arrive, n))
    names = (f"Freight {place:0{len(str(len(order)))}}" for place in count(1))
    unused = (name for name in names if name not in question.scenario.train_named)
    trains = {}
    for number, name in zip(order, unused, strict=False):
        first, *calls = runs[number]
        first = first._replace(max_length_m=question.length_m, max_weight_t=question.weight_t)
        trains[number] = Train(name, question.capacity, (first, *calls))
    return trains


def described(
    demand: Demand, trains: Sequence[Train], parts: Sequence[Part], grounds: FleetGrounds
) -> OnDemand:
    parts = [part for part in parts if part.delivered]
    consists = {train.name: Counter[tuple[str, str, str]]() for train in trains}
    for part in parts:
        for ride in part.rides:
            consists[ride.train][part.job, ride.start, ride.end] += part.cars
    made = tuple(
        NewTrain(
            train,
            sum(demand.tracks[a.station, b.station].km for a, b in pairwise(train.calls)),
            tuple(Block(j, n, a, b) for (j, a, b), n in sorted(consists[train.name].items())),
        )
        for train in trains
    )
    figures, stations = figures_of(demand.scenario, parts), demand.scenario.station_named
    ends = {train.calls[end].station for train in trains for end in (0, -1)}
    away = tuple(sorted(name for name in ends if stations[name].kind is not StationKind.YARD))
    totals = tuple(parts), figures.on_time, figures.car_transfers
    return OnDemand(made, grounds, *totals, demand.left_out, away)
