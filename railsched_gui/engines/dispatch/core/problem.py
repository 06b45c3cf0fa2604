"""A sound scenario in the numbered form that the rules and the optimiser work on.

Stations and jobs are numbered in order of name, so the order of the input rows never matters.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.sidings import NO_SIDINGS, Sidings, sidings_of
from railsched_gui.model.base.limits import MAX_TOTAL_CARS
from railsched_gui.model.plan import Figures, Part, tally
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.loads import NO_LIMIT, Car, Limit, car_of
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.timetable import Leg, Timetable, in_departure_order
from railsched_gui.model.settings import Settings

Itinerary = tuple[tuple[int, int], ...]
"""The first and last leg of each ride, in travel order."""


class Terms(NamedTuple):
    """What a day in progress adds to a job.

    Delivering cars of a higher `priority` comes before any lower one and before the objective.
    The cars must ride train `via` for at least a leg, and no train in `avoid`. Their transit
    time counts from `since`, where that is not the ready time. Cars that are `under_way` meet no
    cut-off, so their job's ready time has the station's taken off beforehand.
    """

    priority: int = 0
    via: str | None = None
    avoid: frozenset[str] = frozenset()
    since: int | None = None
    under_way: bool = False


class Lot(NamedTuple):
    """A job with its terms. `via` and `avoid` hold train numbers.

    `ready` is the first minute at which its cars may leave, which includes `cutoff` minutes.
    `length` and `weight` are those of one car. `closed` holds the legs that refuse the cars or do
    not bear them; lots with the same legs share one set.
    """

    name: str
    origin: int
    destination: int
    cars: int
    ready: int
    due: int | None
    together: bool
    since: int
    priority: int = 0
    via: int | None = None
    avoid: frozenset[int] = frozenset()
    cutoff: int = 0
    importance: int = 1
    length: int = 0
    weight: int = 0
    closed: frozenset[int] = frozenset()

    def takes_up(self, measure: Limit) -> int:
        """How much of it one car does."""
        if measure is Limit.CARS:
            return 1
        return self.length if measure is Limit.LENGTH else self.weight

    @property
    def least_room(self) -> int:
        """The places a leg must have free to be of any use."""
        return self.cars if self.together else 1


class Flow(NamedTuple):
    """Delivered cars of one lot. Cars that are in no flow stay at their origin."""

    lot: int
    cars: int
    rides: Itinerary


@dataclass(frozen=True, eq=False)
class Problem:
    """The `leg_` lists run parallel to `timetable.legs`; `trains` holds each train's legs.

    `leg_limits` has a list for length and for weight, where some leg limits it and some car has
    one. `present` lists the itineraries of an earlier plan that can still be ridden, each on
    its own: together they may overload a leg.
    """

    scenario: Scenario
    settings: Settings
    timetable: Timetable
    stations: list[str]
    transfer_min: list[int]
    may_transfer: list[bool]
    trains: list[range]
    leg_train: list[int]
    leg_start: list[int]
    leg_end: list[int]
    leg_depart: list[int]
    leg_arrive: list[int]
    leg_capacity: list[int]
    leg_boards: list[bool]
    leg_alights: list[bool]
    lots: list[Lot]
    present: tuple[Flow, ...] = ()
    leg_limits: Mapping[Limit, list[int]] = field(default_factory=dict)
    sidings: Sidings = NO_SIDINGS

    @property
    def routes(self) -> Routes:
        return routes_over(self.scenario.tracks)

    @cached_property
    def departures(self) -> list[int]:
        """All legs in order of departure."""
        return sorted(range(len(self.leg_depart)), key=self.leg_depart.__getitem__)

    @cached_property
    def other_limit(self) -> Limit | None:
        """A limit that can bind before the trains' places do. If None, counting cars is enough."""
        for measure, limits in self.leg_limits.items():
            sizes = [lot.takes_up(measure) for lot in self.lots]
            total = sum(size * lot.cars for size, lot in zip(sizes, self.lots, strict=True))
            largest, legs = max(sizes, default=0), zip(limits, self.leg_capacity, strict=True)
            if any(limit < min(total, places * largest) for limit, places in legs):
                return measure
        if any(lot.closed for lot in self.lots):
            return Limit.REFUSED
        for station, rows in self.sidings.of.items():
            room = min(self.sidings.room[rows.start : rows.stop])
            if self.may_transfer[station] and room < self.cars:
                return Limit.SIDING
        return None

    @cached_property
    def cars(self) -> int:
        return sum(lot.cars for lot in self.lots)

    def with_any_transfer(self) -> "Problem":
        return replace(self, may_transfer=[True] * len(self.stations))

    def with_sidings(self, max_waiting: Mapping[int, int]) -> "Problem":
        departures = list(zip(self.leg_start, self.leg_depart, strict=True))
        arrivals = list(zip(self.leg_end, self.leg_arrive, strict=True))
        return replace(self, sidings=sidings_of(max_waiting, departures, arrivals))

    def figures(self, flows: Iterable[Flow]) -> Figures:
        lots, arrive = self.lots, self.leg_arrive
        return tally(
            ((lot, lot.cars) for lot in lots),
            (
                (lots[n], cars, lots[n].since, arrive[way[-1][1]], len(way))
                for n, cars, way in flows
            ),
        )

    @cached_property
    def priorities(self) -> list[int]:
        """The priorities above 0 that lots have, highest first."""
        return sorted({lot.priority for lot in self.lots} - {0}, reverse=True)

    def score(self, flows: list[Flow], figures: Figures | None = None) -> tuple[float, ...]:
        """Cars delivered at each priority, then the objective; larger is better."""
        delivered: Counter[int] = Counter()
        if self.priorities:
            for flow in flows:
                delivered[self.lots[flow.lot].priority] += flow.cars
        urgent = (delivered[priority] for priority in self.priorities)
        return (*urgent, *(figures or self.figures(flows)).score(self.settings.objective))

    def permits(self, lot: Lot, rides: Itinerary) -> bool:
        """Whether a lot may travel this way, capacity aside."""
        station, free_at = lot.origin, lot.ready
        for number, (first, last) in enumerate(rides):
            if (
                self.leg_start[first] != station
                or self.leg_depart[first] < free_at
                or not (self.leg_boards[first] and self.leg_alights[last])
                or (number and not self.may_transfer[station])
                or (lot.closed and not lot.closed.isdisjoint(range(first, last + 1)))
            ):
                return False
            station = self.leg_end[last]
            free_at = self.leg_arrive[last] + self.transfer_min[station]
        ridden = {self.leg_train[first] for first, _ in rides}
        pinned = lot.via is None or lot.via in ridden
        return station == lot.destination and pinned and ridden.isdisjoint(lot.avoid)


def build_problem(
    scenario: Scenario,
    settings: Settings,
    terms: Mapping[str, Terms] | None = None,
    present: Iterable[Part] = (),
) -> Problem:
    if settings.first is not None:
        first_trains = in_departure_order(scenario.trains)[: settings.first]
        scenario = replace(scenario, trains=tuple(first_trains))
    timetable = Timetable(scenario)
    stations = sorted(scenario.stations, key=lambda station: station.name)
    station_number = {station.name: number for number, station in enumerate(stations)}
    train_number = {name: number for number, name in enumerate(timetable.spans)}
    legs = timetable.legs
    lots = _lots(scenario, terms or {}, station_number, train_number, legs)
    problem = Problem(
        scenario,
        settings,
        timetable,
        stations=list(station_number),
        transfer_min=[station.transfer_min for station in stations],
        may_transfer=[settings.transfers.allowed_at(station) for station in stations],
        trains=list(timetable.spans.values()),
        leg_train=[train_number[leg.train] for leg in legs],
        leg_start=[station_number[leg.start] for leg in legs],
        leg_end=[station_number[leg.end] for leg in legs],
        leg_depart=[leg.depart for leg in legs],
        leg_arrive=[leg.arrive for leg in legs],
        leg_capacity=[MAX_TOTAL_CARS if leg.capacity == NO_LIMIT else leg.capacity for leg in legs],
        leg_boards=[leg.boards for leg in legs],
        leg_alights=[leg.alights for leg in legs],
        lots=lots,
        leg_limits=_leg_limits(legs, lots),
    )
    if room := {n: s.max_waiting for n, s in enumerate(stations) if s.max_waiting is not None}:
        problem = problem.with_sidings(room)
    return replace(problem, present=_still_rideable(problem, present))


_NO_SUCH_TRAIN = -1


def _lots(
    scenario: Scenario,
    terms: Mapping[str, Terms],
    stations: Mapping[str, int],
    trains: Mapping[str, int],
    legs: list[Leg],
) -> list[Lot]:
    lots, closed = [], _ClosedLegs(legs)
    cutoffs = {s.name: s.cutoff_min for s in scenario.stations if s.cutoff_min}
    for job in sorted(scenario.jobs, key=attrgetter("name")):
        ends = stations[job.origin], stations[job.destination]
        lot = Lot(job.name, *ends, job.cars, job.ready, job.due, job.together, job.ready)
        if cutoff := cutoffs.get(job.origin):
            lot = lot._replace(ready=job.ready + cutoff, cutoff=cutoff)
        if job.length_m or job.weight_t or job.importance != 1 or closed.any:
            car = car_of(job)
            lot = lot._replace(
                importance=job.importance,
                length=car.length,
                weight=car.weight,
                closed=closed.to(car),
            )
        if added := terms.get(job.name):
            lot = lot._replace(
                since=job.ready if added.since is None else added.since,
                priority=added.priority,
                cutoff=0 if added.under_way else lot.cutoff,
                via=None if added.via is None else trains.get(added.via, _NO_SUCH_TRAIN),
                avoid=frozenset(trains[train] for train in added.avoid if train in trains),
            )
        lots.append(lot)
    return lots


class _ClosedLegs:
    """Legs with the same restrictions are judged once for each kind of car."""

    def __init__(self, legs: list[Leg]) -> None:
        alike: dict[object, list[int]] = {}
        for number, leg in enumerate(legs):
            if leg.takes or leg.refuses or leg.max_car_weight < NO_LIMIT:
                alike.setdefault((leg.takes, leg.refuses, leg.max_car_weight), []).append(number)
        self.any = bool(alike)
        self._groups = [(legs[numbers[0]], numbers) for numbers in alike.values()]
        self._sets: dict[tuple[bool, ...], frozenset[int]] = {}

    def to(self, car: Car) -> frozenset[int]:
        barred = tuple(leg.bars(car) is not None for leg, _ in self._groups)
        if barred not in self._sets:
            groups = compress(self._groups, barred)
            self._sets[barred] = frozenset(leg for _, numbers in groups for leg in numbers)
        return self._sets[barred]


def _leg_limits(legs: list[Leg], lots: list[Lot]) -> dict[Limit, list[int]]:
    limits = {}
    if any(lot.length for lot in lots):
        limits[Limit.LENGTH] = [leg.max_length for leg in legs]
    if any(lot.weight for lot in lots):
        limits[Limit.WEIGHT] = [leg.max_weight for leg in legs]
    return {m: each for m, each in limits.items() if min(each, default=NO_LIMIT) < NO_LIMIT}


def _still_rideable(problem: Problem, parts: Iterable[Part]) -> tuple[Flow, ...]:
    delivered = sorted((part.job, part.cars, part.rides) for part in parts if part.delivered)
    if not delivered:
        return ()
    lot_number = {lot.name: number for number, lot in enumerate(problem.lots)}
    unplaced = [lot.cars for lot in problem.lots]
    flows, legs_of = [], cache(problem.timetable.legs_of)
    for job, cars, rides in delivered:
        number, spans = lot_number.get(job), list(map(legs_of, rides))
        if number is None or not all(spans):
            continue
        lot = problem.lots[number]
        itinerary = tuple((span[0], span[-1]) for span in spans if span)
        cars = unplaced[number] if lot.together else min(cars, unplaced[number])
        if cars and problem.permits(lot, itinerary):
            unplaced[number] -= cars
            flows.append(Flow(number, cars, itinerary))
    return tuple(flows)


def with_trains(problem: Problem, trains: tuple[Train, ...], cars: Sequence[Car]) -> Problem:
    """The same lots on other trains, much sooner than building them anew. `cars` go by lot."""
    scenario = replace(problem.scenario, trains=trains)
    bare = build_problem(replace(scenario, jobs=()), problem.settings)
    legs, lots = bare.timetable.legs, list(problem.lots)
    number = {name: place for place, name in enumerate(bare.timetable.spans)}
    now = {
        was: number.get(name, _NO_SUCH_TRAIN) for was, name in enumerate(problem.timetable.spans)
    }
    closed_to = cache(_ClosedLegs(legs).to)
    for place, (lot, car) in enumerate(zip(lots, cars, strict=True)):
        if (closed := closed_to(car)) or lot.closed or lot.avoid or lot.via is not None:
            lots[place] = lot._replace(
                closed=closed,
                via=None if lot.via is None else now.get(lot.via, _NO_SUCH_TRAIN),
                avoid=frozenset(now[train] for train in lot.avoid) - {_NO_SUCH_TRAIN},
            )
    return replace(bare, scenario=scenario, lots=lots, leg_limits=_leg_limits(legs, lots))
