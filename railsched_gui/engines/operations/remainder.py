"""The rest of a day as an ordinary scenario, so that every method can plan it.

Trains keep only the legs that have not left. Each group of cars under way becomes a job of its
own, from where it stands. Cars aboard a train start at a made-up station that only their train
leaves, just ahead of the first call where they could be set down: staying on is then no transfer,
and getting off is one.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Terms
from railsched_gui.model.explain.grounds import VirtualStation
from railsched_gui.model.operations import Operations, Orders, orders_by_job
from railsched_gui.model.operations.past import Group, next_call, what_happened
from railsched_gui.model.plan import Part, Ride
from railsched_gui.model.scenario import Call, Job, Scenario, Track, Train
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.scenario.timetable import Timetable, in_departure_order
from railsched_gui.model.settings import Settings

UNDER_WAY, PINNED = 1, 2
"""Priorities, which add up: a pin comes first, and then stranding as few cars as can be."""

_NO_ORDERS = Orders()
_boarding = attrgetter("train", "start", "depart")


class Entry(NamedTuple):
    """The made-up station of one train, and the number of the call that follows it."""

    station: str
    call: int


class Remainder:
    """`scenario`, `settings` and `terms` pose the rest of the day.

    `groups` says whose cars each of its jobs is. `settled` are the cars with nothing left to
    decide: they have arrived or are bound to, or they are held, withdrawn, or at a station where
    they may not change trains.
    """

    def __init__(self, day: Scenario, settings: Settings, operations: Operations) -> None:
        self.day, self.transfers = day, settings.transfers
        self.settings = settings._replace(first=None)
        self.now = operations.now or 0
        self.orders = orders_by_job(operations)
        self.timetable = Timetable(day)
        self.groups: dict[str, Group] = {}
        self.terms: dict[str, Terms] = {}
        self.settled: list[Group] = []
        self._jobs: list[Job] = []
        self._entries: dict[str, Entry] = {}
        self._station_names = set(day.station_named)
        self._job_names = set(day.job_named)
        self._committed: Counter[int] = Counter()
        self._running = {t.name: t for t in in_departure_order(day.trains)[: settings.first]}
        moved: Counter[str] = Counter()
        for group in what_happened(day, operations.past, self.now).groups:
            moved[group.job] += group.cars
            self._add_under_way(day.job_named[group.job], group)
        for job in day.jobs:
            if unmoved := job.cars - moved[job.name]:
                self._add(job._replace(cars=unmoved), Group(job.name, unmoved, ()))
        self.scenario = self._posed()

    def orders_for(self, job: str) -> Orders:
        return self.orders.get(job, _NO_ORDERS)

    def whole(self, job: str, rides: Iterable[Ride]) -> tuple[Ride, ...]:
        """A whole day's itinerary, from one for a job of the remainder."""
        joined = list(self.groups[job].rides)
        for ride in rides:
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
            return rides
        last = len(made) - 1
        if (
            len(rides) <= last
            or rides[:last] != made[:last]
            or _boarding(rides[last]) != _boarding(made[last])
        ):
            return ()
        posed = self.scenario.job_named[job]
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

    def _add_under_way(self, job: Job, group: Group) -> None:
        ride, orders = group.rides[-1], self.orders_for(job.name)
        legs, span = self._legs(ride), self.timetable.spans[ride.train]
        self._committed.update(dict.fromkeys(legs, group.cars))
        station = self.day.station_named[ride.end]
        can_stay_on = (
            legs.stop in span
            and self.timetable.legs[legs.stop].depart >= self.now
            and ride.train in self._running
            and ride.train not in orders.avoid
        )
        if ride.end == job.destination or not (can_stay_on or self.transfers.allowed_at(station)):
            self.settled.append(group)
            return
        origin, ready = ride.end, ride.arrive + station.transfer_min
        if can_stay_on:
            if ride.train not in self._entries:
                name = _unused(f"aboard {ride.train}", self._station_names)
                self._station_names.add(name)
                self._entries[ride.train] = Entry(name, legs.stop - span.start)
            origin, ready = self._entries[ride.train].station, ride.arrive - 1
        name = _unused(job.name, self._job_names)
        self._job_names.add(name)
        self._add(job._replace(name=name, origin=origin, ready=ready, cars=group.cars), group)

    def _add(self, posed: Job, group: Group) -> None:
        orders = self.orders_for(group.job)
        if orders.held or orders.withdrawn:
            self.settled.append(group)
            return
        self._jobs.append(posed)
        self.groups[posed.name] = group
        if group.rides or orders is not _NO_ORDERS:
            via = None if any(ride.train == orders.via for ride in group.rides) else orders.via
            priority = UNDER_WAY * bool(group.rides) + PINNED * (via is not None)
            since = self.day.job_named[group.job].ready
            self.terms[posed.name] = Terms(priority, via, orders.avoid, since)

    def _posed(self) -> Scenario:
        tracks = list(self.day.tracks)
        trains = [self._rest_of_train(train, tracks) for train in self._running.values()]
        return replace(
            self.day,
            stations=(
                *self.day.stations,
                *(VirtualStation(x.station) for x in self._entries.values()),
            ),
            tracks=tuple(tracks),
            trains=tuple(train for train in trains if len(train.calls) > 1),
            jobs=tuple(self._jobs),
        )

    def _rest_of_train(self, train: Train, tracks: list[Track]) -> Train:
        reached, span = next_call(train, self.now), self.timetable.spans[train.name]
        calls = list(train.calls)
        # Cars stay aboard past calls that set none down, whatever becomes of them afterwards.
        for number in range(reached, len(span)):
            if cars := self._committed[span[number]]:
                room = self.timetable.legs[span[number]].capacity - cars
                calls[number] = calls[number]._replace(max_cars=room)
        if entry := self._entries.get(train.name):
            calls[reached : entry.call] = self._way_in(
                entry, calls[reached : entry.call + 1], tracks
            )
        return train._replace(calls=tuple(calls[reached:]), min_cars=None)

    def _way_in(self, entry: Entry, calls: list[Call], tracks: list[Track]) -> list[Call]:
        """The calls that lead to the last of `calls`, with the made-up station among them."""
        *before, joined = calls
        time, km = (joined.arrive or 0) - 1, 1.0
        if before:
            route = routes_over(self.day.tracks).run(before[-1].station, joined.station)
            # Longer in all than the real way, so that no other train is routed over it.
            km = route.km * 0.501 if route else km
            tracks.append(Track(before[-1].station, entry.station, km, oneway=True))
        tracks.append(Track(entry.station, joined.station, km, oneway=True))
        return [*before, Call(entry.station, time, time, set_down=False)]


def _unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "’"
    return name
