"""Each job's route, and the cars that every track must carry in each direction."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from railsched_gui.model.fleet.records import Exclusion, LeftOut, TrackLoad
from railsched_gui.model.scenario import Job, Scenario, Track
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.timetable import Timetable

Arc = tuple[str, str]
"""A track in one direction."""


class Shipment(NamedTuple):
    """Jobs between two stations whose cars may travel apart, or one job that stays together."""

    jobs: tuple[Job, ...]
    cars: int
    together: bool
    arcs: tuple[Arc, ...]


@dataclass(frozen=True)
class Demand:
    scenario: Scenario
    shipments: list[Shipment]
    left_out: tuple[LeftOut, ...]

    @cached_property
    def tracks(self) -> dict[Arc, Track]:
        return directed(self.scenario.tracks)

    @cached_property
    def cars(self) -> Counter[Arc]:
        cars: Counter[Arc] = Counter()
        for shipment in self.shipments:
            for arc in shipment.arcs:
                cars[arc] += shipment.cars
        return cars

    @cached_property
    def routes_are_forced(self) -> bool:
        """Whether no car could avoid any track of its route."""
        dominators: dict[str, dict[object, object]] = {}
        # With a node in the middle of each track, a track that cannot be avoided is a dominator.
        halved: nx.DiGraph[object] = nx.DiGraph()
        for arc in self.tracks:
            nx.add_path(halved, [arc[0], arc, arc[1]])
        for shipment in self.shipments:
            origin = shipment.arcs[0][0]
            if origin not in dominators:
                dominators[origin] = nx.immediate_dominators(halved, origin)
            if any(dominators[origin][arc[1]] != arc for arc in shipment.arcs):
                return False
        return True

    def room(self, arc: Arc, capacity: int) -> int:
        """The cars one train takes over a track."""
        limit = self.tracks[arc].max_cars
        return capacity if limit is None else min(capacity, limit)

    def within(self, capacity: int) -> "Demand":
        """Without the jobs that stay together and are longer than a train."""
        fitting, left_out = [], list(self.left_out)
        for shipment in self.shipments:
            if shipment.together and shipment.cars > capacity:
                left_out.append(LeftOut(shipment.jobs[0], Exclusion.TOO_LONG))
            else:
                fitting.append(shipment)
        return Demand(self.scenario, fitting, tuple(sorted(left_out)))


def directed(tracks: Iterable[Track]) -> dict[Arc, Track]:
    arcs = {}
    for track in tracks:
        arcs[track.start, track.end] = track
        if not track.oneway:
            arcs[track.end, track.start] = track
    return dict(sorted(arcs.items()))


def demand_of(scenario: Scenario) -> Demand:
    """Every job takes the shortest route whose tracks let its cars pass."""
    groups: dict[tuple[str, str, str], list[Job]] = defaultdict(list)
    for job in sorted(scenario.jobs):
        alone = job.name if job.together and job.cars > 1 else ""
        groups[job.origin, job.destination, alone].append(job)
    wide_enough: dict[int, Routes] = {}
    shipments, left_out = [], []
    for (origin, destination, alone), jobs in sorted(groups.items()):
        cars = sum(job.cars for job in jobs)
        length = cars if alone else 1
        if length not in wide_enough:
            wide_enough[length] = Routes(
                t for t in scenario.tracks if t.max_cars is None or t.max_cars >= length
            )
        if route := wide_enough[length].shortest(origin, destination):
            arcs = tuple(pairwise(route.stations))
            shipments.append(Shipment(tuple(jobs), cars, bool(alone), arcs))
            continue
        linked = routes_over(scenario.tracks).shortest(origin, destination)
        why = Exclusion.NO_ROUTE if linked else Exclusion.NO_TRACK
        left_out += [LeftOut(job, why) for job in jobs]
    return Demand(scenario, shipments, tuple(sorted(left_out)))


def track_loads(demand: Demand) -> tuple[TrackLoad, ...]:
    """Demand against the timetable's capacity, in the order of the scenario's tracks."""
    routes = routes_over(demand.scenario.tracks)
    offered: Counter[Arc] = Counter()
    for leg in Timetable(demand.scenario).legs:
        offered[leg.start, leg.end] += leg.capacity
    capacity: Counter[Arc] = Counter()
    for calls, cars in offered.items():
        route = routes.run(*calls)
        for arc in pairwise(route.stations if route else ()):
            capacity[arc] += cars
    return tuple(
        TrackLoad(track.name, *arc, demand.cars[arc], capacity[arc], track.max_cars)
        for track in demand.scenario.tracks
        for arc in [(track.start, track.end), (track.end, track.start)][: 1 if track.oneway else 2]
    )
