"""The rest of a day as an ordinary scenario, so that every method can plan it.

Trains keep only the legs that have not left. Each group of cars under way becomes a job of its
own, from where it stands. Cars aboard a train start at a made-up station that only their train
leaves, just ahead of the first call where they could be set down: staying on is then no transfer,
and getting off is one. Cars in a limited siding come into it on a made-up train, so that they
take its room as any car between two trains does.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from operator import attrgetter

from railsched_gui.engines.dispatch.core.problem import Terms
from railsched_gui.engines.operations.rest_of_train import Entry, calls_with_room_left, way_in
from railsched_gui.model.explain.grounds import VirtualStation
from railsched_gui.model.operations import Operations, Orders, orders_by_job
from railsched_gui.model.operations.past import Group, next_call, what_happened
from railsched_gui.model.plan import Part, Ride
from railsched_gui.model.scenario import Call, Job, Scenario, Station, Track, Train
from railsched_gui.model.scenario.loads import MEASURES, Limit, car_of
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.scenario.timetable import Timetable, in_departure_order
from railsched_gui.model.settings import Settings

UNDER_WAY, PINNED = 1, 2
"""Priorities, which add up: a pin comes first, and then stranding as few cars as can be."""

_NO_ORDERS = Orders()
_boarding = attrgetter("train", "start", "depart")


Standing = tuple[str, tuple[Ride, ...]]
"""A job, and the rides that have brought some of its cars to a station."""


class Remainder:
    """`scenario`, `settings` and `terms` pose the rest of the day.

    `groups` says whose cars each of its jobs is. `settled` are the cars with nothing left to
    decide: they have arrived or are bound to, or they are held, withdrawn, or at a station where
    they may not change trains. `real_train` names the train that each made-up one stands for.

    For the limited sidings, see `full_sidings`. The `parked` cars have their room kept all day, and
    `set_down` are all that have to get off. By station, `planned_for` are the jobs whose wait the
    planners must find room for, and `unprovided` the cars that nothing keeps room for.
    """

    def __init__(
        self,
        day: Scenario,
        settings: Settings,
        operations: Operations,
        parked: Mapping[Standing, int] | None = None,
    ) -> None:
        self.day, self.transfers = day, settings.transfers
        self.settings = settings._replace(first=None)
        self.now = operations.now or 0
        self.orders = orders_by_job(operations)
        self.timetable = Timetable(day)
        self.groups: dict[str, Group] = {}
        self.terms: dict[str, Terms] = {}
        self.settled: list[Group] = []
        self.parked_at = tuple(sorted({self._last_ride(*each).end for each in parked or ()}))
        self.real_train: dict[str, str] = {}
        self.set_down: set[Standing] = set()
        self.planned_for: dict[str, set[str]] = defaultdict(set)
        self.unprovided: dict[str, Counter[Standing]] = defaultdict(Counter)
        self._kept_room: Counter[str] = Counter()
        self._waiting: dict[str, list[Group]] = defaultdict(list)
        self._arrivals: list[Train] = []
        self._arrival_from: dict[str, Ride] = {}
        self._jobs: list[Job] = []
        self._entries: dict[str, Entry] = {}
        self._station_names = set(day.station_named)
        self._job_names = set(day.job_named)
        self._committed: dict[str, dict[int, Counter[Limit]]] = defaultdict(dict)
        self._running = {t.name: t for t in in_departure_order(day.trains)[: settings.first]}
        moved: Counter[str] = Counter()
        for group in what_happened(day, operations.past, self.now).groups:
            moved[group.job] += group.cars
            self._commit(group)
            cars = (parked or {}).get((group.job, group.rides), 0)
            if cars:
                self._park(group._replace(cars=cars))
            if cars < group.cars:
                self._add_under_way(group._replace(cars=group.cars - cars))
        for job in filter(self.is_in_limited_siding, day.jobs):
            self._add_overnight(
                job, job.cars - moved[job.name], (parked or {}).get((job.name, ()), 0)
            )
        for station, groups in self._waiting.items():
            self._add_waiting(day.station_named[station], groups)
        for job in day.jobs:
            if (unmoved := job.cars - moved[job.name]) and not self.is_in_limited_siding(job):
                self._add(job._replace(cars=unmoved), Group(job.name, unmoved, ()))
        self.scenario = self._posed()

    def orders_for(self, job: str) -> Orders:
        return self.orders.get(job, _NO_ORDERS)

    def is_in_limited_siding(self, job: Job) -> bool:
        """Whether its cars take room at its origin, having been set out there on an earlier day."""
        return job.in_siding and self.day.station_named[job.origin].max_waiting is not None

    def _last_ride(self, name: str, rides: tuple[Ride, ...]) -> Ride:
        """For cars that came on an earlier day, one of no train that has them ready in time."""
        if rides:
            return rides[-1]
        job = self.day.job_named[name]
        station = self.day.station_named[job.origin]
        arrive = job.ready + station.cutoff_min - station.transfer_min
        return Ride("", job.origin, arrive - 1, job.origin, arrive)

    def whole(self, job: str, rides: Iterable[Ride]) -> tuple[Ride, ...]:
        """A whole day's itinerary, from one for a job of the remainder."""
        joined = list(self.groups[job].rides)
        for ride in rides:
            if ride.train in self.real_train:
                continue
            if joined and self._stays_aboard(joined[-1], ride):
                joined[-1] = joined[-1]._replace(end=ride.end, arrive=ride.arrive)
            else:
                joined.append(ride)
        return tuple(joined)

    def rest_of(self, parts: Iterable[Part]) -> list[Part]:
        """The itineraries of a whole day's plan, as far as they are still to be ridden."""
        by_job = defaultdict(list)
        for name, group in self.groups.items():
            by_job[group.job].append(name)
        return [
            part._replace(job=name, rides=rides)
            for part in parts
            if part.delivered
            for name in by_job.get(part.job, ())
            if (rides := self._after(name, part.rides))
        ]

    def _after(self, job: str, rides: tuple[Ride, ...]) -> tuple[Ride, ...]:
        made = self.groups[job].rides
        if not made:
            arrival = self._arrival_from.get(self.scenario.job_named[job].origin)
            return (arrival, *rides) if arrival else rides
        last = len(made) - 1
        if (
            len(rides) <= last
            or rides[:last] != made[:last]
            or _boarding(rides[last]) != _boarding(made[last])
        ):
            return ()
        posed = self.scenario.job_named[job]
        if arrival := self._arrival_from.get(posed.origin):
            return (arrival, *rides[last + 1 :]) if rides[last] == made[last] else ()
        if posed.origin not in self.day.station_named:
            return (
                rides[last]._replace(start=posed.origin, depart=posed.ready),
                *rides[last + 1 :],
            )
        return rides[last + 1 :] if rides[last] == made[last] else ()

    def _stays_aboard(self, made: Ride, ride: Ride) -> bool:
        return made.train == ride.train and (
            ride.start not in self.day.station_named
            or self._legs(made).stop == self._legs(ride).start
        )

    def _legs(self, ride: Ride) -> range:
        return self.timetable.legs_of(ride) or range(0)

    def _commit(self, group: Group) -> None:
        """Cars stay aboard past calls that set none down, whatever becomes of them afterwards."""
        ride = group.rides[-1]
        first, loads = self.timetable.spans[ride.train].start, self._committed[ride.train]
        for leg in self._legs(ride):
            if self.timetable.legs[leg].depart >= self.now:
                car = car_of(self.day.job_named[group.job])
                load = {measure: group.cars * car.takes_up(measure) for measure in MEASURES}
                loads.setdefault(leg - first, Counter()).update(load)

    def _add_under_way(self, group: Group) -> None:
        ride, orders = group.rides[-1], self.orders_for(group.job)
        legs, span = self._legs(ride), self.timetable.spans[ride.train]
        station = self.day.station_named[ride.end]
        can_stay_on = (
            legs.stop in span
            and self.timetable.legs[legs.stop].depart >= self.now
            and ride.train in self._running
            and ride.train not in orders.avoid
        )
        stopped = orders.held or orders.withdrawn
        if ride.end == self.day.job_named[group.job].destination:
            self.settled.append(group)
        elif stopped or not (can_stay_on or self.transfers.allowed_at(station)):
            self.settled.append(group)
            if ride.arrive <= self.now:
                self._kept_room[ride.end] += group.cars
            else:
                self.unprovided[ride.end][group.job, group.rides] += group.cars
        elif can_stay_on:
            if ride.train not in self._entries:
                name = self._new_station(f"aboard {ride.train}")
                self._entries[ride.train] = Entry(name, legs.stop - span.start)
            name = self._add_from(self._entries[ride.train].station, ride.arrive - 1, group)
            self.planned_for[ride.end].add(name)
        elif station.max_waiting is None:
            self._add_standing(group)
        else:
            self._waiting[ride.end].append(group)

    def _add_overnight(self, job: Job, cars: int, parked: int) -> None:
        orders = self.orders_for(job.name)
        free = self.transfers.allowed_at(self.day.station_named[job.origin])
        parked = parked if free and not (orders.held or orders.withdrawn) else cars
        if parked:
            self._park(Group(job.name, parked, ()))
        if cars > parked:
            self._waiting[job.origin].append(Group(job.name, cars - parked, ()))

    def _park(self, group: Group) -> None:
        station = self.day.station_named[self._last_ride(group.job, group.rides).end]
        self._kept_room[station.name] += group.cars
        if self.transfers.allowed_at(station) or not group.rides:
            self._add_standing(group)
        else:
            self.settled.append(group)

    def _add_waiting(self, station: Station, groups: list[Group]) -> None:
        """Cars in a limited siding. That they overfill it must not keep them from leaving."""
        cars = self._kept_room[station.name] + sum(group.cars for group in groups)
        # No train arrives before 00:01, which may be too late for cars that came the day before.
        soonest = 1 + station.transfer_min
        hurried = any(x.start == station.name and x.depart < soonest for x in self.timetable.legs)
        for group in groups:
            self.set_down.add((group.job, group.rides))
            ride = self._last_ride(group.job, group.rides)
            if cars > (station.max_waiting or 0) or (hurried and ride.arrive < 1):
                self.unprovided[station.name][group.job, group.rides] += group.cars
                self._add_standing(group)
                continue
            ride = ride._replace(arrive=max(ride.arrive, 1))
            start = self._new_station(f"to reach {station.name}")
            train = _unused(
                f"{ride.train} into {station.name}", {*self.day.train_named, *self.real_train}
            )
            self.real_train[train] = ride.train
            self._arrival_from[start] = Ride(train, start, ride.arrive - 1, ride.end, ride.arrive)
            calls = Call(start, depart=ride.arrive - 1), Call(ride.end, ride.arrive)
            self._arrivals.append(Train(train, group.cars, calls))
            self.planned_for[station.name].add(self._add_from(start, ride.arrive - 1, group))

    def _add_standing(self, group: Group) -> None:
        """Cars that start again from a station, where no cut-off applies to them."""
        ride = self._last_ride(group.job, group.rides)
        station = self.day.station_named[ride.end]
        self.set_down.add((group.job, group.rides))
        self._add_from(ride.end, ride.arrive + station.transfer_min - station.cutoff_min, group)

    def _add_from(self, origin: str, ready: int, group: Group) -> str:
        name, job = _unused(group.job, self._job_names), self.day.job_named[group.job]
        self._job_names.add(name)
        self._add(job._replace(name=name, origin=origin, ready=ready, cars=group.cars), group)
        return name

    def _new_station(self, name: str) -> str:
        name = _unused(name, self._station_names)
        self._station_names.add(name)
        return name

    def _add(self, posed: Job, group: Group) -> None:
        orders = self.orders_for(group.job)
        if orders.held or orders.withdrawn:
            self.settled.append(group)
            return
        self._jobs.append(posed)
        self.groups[posed.name] = group
        under_way = bool(group.rides or posed.came_from)
        if under_way or orders is not _NO_ORDERS:
            via = None if any(ride.train == orders.via for ride in group.rides) else orders.via
            priority = UNDER_WAY * under_way + PINNED * (via is not None)
            since = self.day.job_named[group.job].ready
            self.terms[posed.name] = Terms(priority, via, orders.avoid, since, under_way)

    def _posed(self) -> Scenario:
        tracks = [Track(x.start, x.end, 1.0, oneway=True) for x in self._arrival_from.values()]
        trains = [self._rest_of_train(train, tracks) for train in self._running.values()]
        made_up = [*(entry.station for entry in self._entries.values()), *self._arrival_from]
        return replace(
            self.day,
            stations=(*map(self._with_room_left, self.day.stations), *map(VirtualStation, made_up)),
            tracks=(*self.day.tracks, *tracks),
            trains=(*(train for train in trains if len(train.calls) > 1), *self._arrivals),
            jobs=tuple(self._jobs),
        )

    def _with_room_left(self, station: Station) -> Station:
        if station.max_waiting is None:
            return station
        return station._replace(
            max_waiting=max(0, station.max_waiting - self._kept_room[station.name])
        )

    def _rest_of_train(self, train: Train, tracks: list[Track]) -> Train:
        reached, span = next_call(train, self.now), self.timetable.spans[train.name]
        calls = list(train.calls)
        if 0 < reached < len(span):
            legs = self.timetable.legs[span.start : span.stop]
            calls = calls_with_room_left(train, legs, self._committed[train.name])
        if entry := self._entries.get(train.name):
            routes = routes_over(self.day.tracks)
            calls[reached : entry.call], laid = way_in(
                entry, calls[reached : entry.call + 1], routes
            )
            tracks += laid
        return train._replace(calls=tuple(calls[reached:]), min_cars=None)


def _unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "’"
    return name
