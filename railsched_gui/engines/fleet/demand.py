"""Each job's route, and the cars that every track must carry in each direction."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from railsched_gui.model.fleet.records import Exclusion, LeftOut, Size, TrackLoad
from railsched_gui.model.scenario import Job, Scenario, Track
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.timetable import Leg, Timetable

Arc = tuple[str, str]
"""A track in one direction."""


class Shipment(NamedTuple):
    """Jobs between two stations with like cars that may part, or one job that stays together."""

    jobs: tuple[Job, ...]
    cars: int
    together: bool
    arcs: tuple[Arc, ...]
    car: Size

    @property
    def size(self) -> Size:
        return self.car.times(self.cars)

    @property
    def piece(self) -> Size:
        """The least of it that can go on a train."""
        return self.size if self.together else self.car

    def fitting(self, room: Size, cars: int) -> int:
        """How many of `cars` there is room for."""
        if not room.holds(self.piece):
            return 0
        return min(cars, *(free // each for free, each in zip(room, self.car, strict=True) if each))


@dataclass(frozen=True)
class Demand:
    """`train` is the size of a new train."""

    scenario: Scenario
    train: Size
    shipments: list[Shipment]
    left_out: tuple[LeftOut, ...]

    @cached_property
    def tracks(self) -> dict[Arc, Track]:
        return directed(self.scenario.tracks)

    @cached_property
    def sized(self) -> bool:
        """Whether length or weight could limit a new train anywhere."""
        total = Size.of_all(shipment.size for shipment in self.shipments)._replace(cars=0)
        return not all(self.room(arc).holds(total) for arc in self.tracks)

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

    def room(self, arc: Arc) -> Size:
        """What one train takes over a track."""
        return self.train.within(_track_size(self.tracks[arc]))

    def ready(self, job: Job) -> int:
        """The first minute at which a train may leave with the job's cars."""
        return job.ready + self.scenario.station_named[job.origin].cutoff_min

    def within_a_train(self) -> "Demand":
        """Without the jobs of which no train could take even the least."""
        fitting, left_out = [], list(self.left_out)
        for shipment in self.shipments:
            if self.train.holds(shipment.piece):
                fitting.append(shipment)
            else:
                left_out += [LeftOut(job, Exclusion.TOO_LARGE) for job in shipment.jobs]
        return replace(self, shipments=fitting, left_out=_by_name(left_out))


def _track_size(track: Track) -> Size:
    return Size.limit(track.max_cars, track.max_length_m, track.max_weight_t)


def leg_size(leg: Leg) -> Size:
    return Size(leg.capacity, leg.max_length, leg.max_weight)


def _by_name(left_out: Iterable[LeftOut]) -> tuple[LeftOut, ...]:
    return tuple(sorted(left_out, key=lambda left: left.job.name))


def directed(tracks: Iterable[Track]) -> dict[Arc, Track]:
    arcs = {}
    for track in tracks:
        arcs[track.start, track.end] = track
        if not track.oneway:
            arcs[track.end, track.start] = track
    return dict(sorted(arcs.items()))


def demand_of(scenario: Scenario, train: Size) -> Demand:
    """Every job takes the shortest route whose tracks let its cars pass."""
    groups: dict[tuple[str, str, str, Size], list[Job]] = defaultdict(list)
    for job in sorted(scenario.jobs, key=lambda job: job.name):
        alone = job.name if job.together and job.cars > 1 else ""
        groups[job.origin, job.destination, alone, Size.of_car(job)].append(job)
    limits = [
        (track, _track_size(track), Size.limit(None, None, track.max_car_weight_t))
        for track in scenario.tracks
    ]
    routes_on = cache(Routes)

    @cache
    def routes_for(piece: Size, car: Size) -> Routes:
        return routes_on(
            tuple(x for x, room, bears in limits if room.holds(piece) and bears.holds(car))
        )

    shipments, left_out = [], []
    for (origin, destination, alone, car), jobs in sorted(groups.items()):
        shipment = Shipment(tuple(jobs), sum(job.cars for job in jobs), bool(alone), (), car)
        if route := routes_for(shipment.piece, car).shortest(origin, destination):
            shipments.append(shipment._replace(arcs=tuple(pairwise(route.stations))))
        else:
            linked = routes_over(scenario.tracks).shortest(origin, destination)
            why = Exclusion.NO_ROUTE if linked else Exclusion.NO_TRACK
            left_out += [LeftOut(job, why) for job in jobs]
    return Demand(scenario, train, shipments, _by_name(left_out))


def track_loads(demand: Demand) -> tuple[TrackLoad, ...]:
    """Demand against the timetable's room, in the order of the scenario's tracks."""
    routes = routes_over(demand.scenario.tracks)
    between: dict[Arc, list[Size]] = defaultdict(list)
    for leg in Timetable(demand.scenario).legs:
        between[leg.start, leg.end].append(leg_size(leg))
    offered: dict[Arc, list[Size]] = defaultdict(list)
    for calls, sizes in between.items():
        route, room = routes.run(*calls), Size.of_all(sizes)
        for arc in pairwise(route.stations if route else ()):
            offered[arc].append(room)
    wanted: dict[Arc, list[Size]] = defaultdict(list)
    for shipment in demand.shipments:
        for arc in shipment.arcs:
            wanted[arc].append(shipment.size)
    return tuple(
        TrackLoad(
            track.name,
            *arc,
            Size.of_all(wanted[arc]),
            Size.of_all(offered[arc]),
            _track_size(track),
        )
        for track in demand.scenario.tracks
        for arc in [(track.start, track.end), (track.end, track.start)][: 1 if track.oneway else 2]
    )
