"""The loop that every ranking rule shares: go through the departures and load the best cars.

Cars wait and ride in heaps, so the work is O(log n) for each loading event plus a little for
each departure. A job's cars stay one entry until a full train parts them.
"""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush, heapreplace
from typing import Any, NamedTuple

from railsched_gui.engines.line.service import Matrix, members, served_alike, served_by_leg
from railsched_gui.engines.problem import Flow, Itinerary, Problem


class Order(NamedTuple):
    """A lot at a station ranks by `own[lot] + to_go[station][destination]`, smallest first.

    `to_go` adds up along a shortest route, so the cars aboard a train never change places.
    """

    own: Sequence[int]
    to_go: Matrix


_Waiting = tuple[int, int, Itinerary, int]
"""Rank, lot, rides so far, cars."""

_Seat = list[Any]
"""Negated rank and lot, rides so far, the leg boarded at, and the cars, which change in place."""
_CARS = 4


class _Queue(NamedTuple):
    """Cars at one station that the same departures can take. `least` is the room they need."""

    heap: list[_Waiting]
    destinations: int
    least: int
    avoid: frozenset[int]


class _Train:
    """`run` is the `to_go` covered so far; added to a rank, it makes one that holds all the way."""

    __slots__ = ("bound_for", "destinations", "load", "run", "seats")

    def __init__(self) -> None:
        self.seats: list[_Seat] = []
        self.bound_for: dict[int, list[_Seat]] = defaultdict(list)
        self.destinations = self.load = self.run = 0


def sweep(
    problem: Problem,
    metres: Matrix,
    order: Order,
    cars: Sequence[int],
    room: Sequence[int],
    expiry: Sequence[int] | None = None,
) -> list[Flow]:
    """Load `cars` of each lot into the `room` on each leg; return those that arrive.

    Cars that would arrive after their lot's `expiry` are given up.
    """
    return _Sweep(problem, metres, order, room, expiry).run(cars)


class _Sweep:
    def __init__(
        self,
        problem: Problem,
        metres: Matrix,
        order: Order,
        room: Sequence[int],
        expiry: Sequence[int] | None,
    ) -> None:
        self._problem, self._room, self._expiry = problem, room, expiry
        self._own, self._to_go = order
        self._served = served_by_leg(problem, metres, room)
        self._alike = served_alike(problem, self._served)
        self._destination = [lot.destination for lot in problem.lots]
        self._needs = [(lot.cars if lot.together else 1, lot.avoid) for lot in problem.lots]
        self._queues: list[dict[object, _Queue]] = [{} for _ in problem.stations]
        self._expected: list[list[tuple[int, int, Itinerary, int]]] = [[] for _ in problem.stations]
        self._arrived: list[Flow] = []

    def run(self, cars: Sequence[int]) -> list[Flow]:
        problem, served = self._problem, self._served
        for number, lot in enumerate(problem.lots):
            if cars[number]:
                heappush(self._expected[lot.origin], (lot.ready, number, (), cars[number]))
        trains = [_Train() for _ in problem.trains]
        for leg in problem.departures:
            if not served[leg]:
                continue
            number, station = problem.leg_train[leg], problem.leg_start[leg]
            train, expected = trains[number], self._expected[station]
            while expected and expected[0][0] <= problem.leg_depart[leg]:
                _, lot_number, rides, waiting = heappop(expected)
                self._enqueue(station, lot_number, rides, waiting)
            self._load(train, leg)
            train.run += self._to_go[station][problem.leg_end[leg]]
            onward = served[leg + 1] if leg + 1 in problem.trains[number] else 0
            if leaving := train.destinations & ~onward:
                self._unload(train, leg, leaving)
        if expiry := self._expiry:
            arrive = problem.leg_arrive
            return [flow for flow in self._arrived if arrive[flow.rides[-1][1]] <= expiry[flow.lot]]
        return self._arrived

    def _enqueue(self, station: int, lot: int, rides: Itinerary, cars: int) -> None:
        destination = self._destination[lot]
        if group := self._alike[station].get(destination):
            queues, kind = self._queues[station], (group, self._needs[lot])
            queue = queues.get(kind)
            if queue is None:
                queue = queues[kind] = _Queue([], group, *self._needs[lot])
            rank = self._own[lot] + self._to_go[station][destination]
            heappush(queue.heap, (rank, lot, rides, cars))

    def _load(self, train: _Train, leg: int) -> None:
        problem, served = self._problem, self._served[leg]
        station, number = problem.leg_start[leg], problem.leg_train[leg]
        may_set_out = problem.may_transfer[station] and problem.leg_alights[leg - 1]
        room, displaced = self._room[leg] - train.load, []
        if room < 0:
            room += self._displace(train, -room, None, displaced)
        queues = [
            queue
            for queue in self._queues[station].values()
            if queue.heap and queue.destinations & served and number not in queue.avoid
        ]
        while queues and problem.leg_boards[leg]:
            queue = queues[0] if len(queues) == 1 else min(queues, key=lambda q: q.heap[0])
            heap = queue.heap
            rank, lot, rides, cars = heap[0]
            if self._expiry and problem.leg_arrive[leg] > self._expiry[lot]:
                heappop(heap)
            else:
                if room < cars and may_set_out:
                    before = len(displaced)
                    room += self._displace(train, cars - room, rank + train.run, displaced)
                    if room < queue.least and len(displaced) > before:
                        room = self._readmit(train, room, displaced, before)
                if room < queue.least:
                    queues.remove(queue)
                    continue
                if room < cars:
                    heapreplace(heap, (rank, lot, rides, cars - room))
                    cars = room
                else:
                    heappop(heap)
                room -= cars
                seat = [-rank - train.run, -lot, rides, leg, cars]
                heappush(train.seats, seat)
                train.bound_for[self._destination[lot]].append(seat)
                train.destinations |= 1 << self._destination[lot]
            if not heap:
                queues.remove(queue)
        if displaced:
            if room:
                room = self._readmit(train, room, displaced, 0)
            self._set_out(displaced, leg, may_set_out)
        train.load = self._room[leg] - room

    def _displace(
        self, train: _Train, wanted: int, rank: int | None, displaced: list[tuple[_Seat, int]]
    ) -> int:
        """Free up to `wanted` places from the worst cars that rank behind `rank`."""
        seats, freed = train.seats, 0
        while freed < wanted and seats and (rank is None or -seats[0][0] > rank):
            seat = seats[0]
            if cars := seat[_CARS]:
                if cars > wanted - freed and self._needs[-seat[1]][0] == 1:
                    cars = wanted - freed
                seat[_CARS] -= cars
                freed += cars
                displaced.append((seat, cars))
            if not seat[_CARS]:
                heappop(seats)
        return freed

    def _readmit(
        self, train: _Train, room: int, displaced: list[tuple[_Seat, int]], since: int
    ) -> int:
        """Give back places that a job which stays together freed or could not use."""
        still_out = []
        for seat, cars in reversed(displaced[since:]):
            back = min(cars, room) if room >= self._needs[-seat[1]][0] else 0
            if back and not seat[_CARS]:
                heappush(train.seats, seat)
            seat[_CARS] += back
            room -= back
            if back < cars:
                still_out.append((seat, cars - back))
        displaced[since:] = reversed(still_out)
        return room

    def _set_out(self, displaced: list[tuple[_Seat, int]], leg: int, allowed: bool) -> None:
        """Where that is not allowed, the cars are taken never to have boarded this train."""
        problem = self._problem
        station = problem.leg_start[leg]
        free_at = problem.leg_arrive[leg - 1] + problem.transfer_min[station]
        for (_, lot, rides, first, _), cars in displaced:
            if not allowed:
                self._enqueue(problem.leg_start[first], -lot, rides, cars)
            elif free_at <= problem.leg_depart[leg]:
                self._enqueue(station, -lot, (*rides, (first, leg - 1)), cars)
            else:
                heappush(self._expected[station], (free_at, -lot, (*rides, (first, leg - 1)), cars))

    def _unload(self, train: _Train, leg: int, leaving: int) -> None:
        station = self._problem.leg_end[leg]
        free_at = self._problem.leg_arrive[leg] + self._problem.transfer_min[station]
        train.destinations ^= leaving
        for destination in members(leaving):
            for seat in train.bound_for.pop(destination):
                _, lot, rides, first, cars = seat
                if not cars:
                    continue
                seat[_CARS] = 0
                train.load -= cars
                rides = (*rides, (first, leg))
                if destination == station:
                    self._arrived.append(Flow(-lot, cars, rides))
                else:
                    heappush(self._expected[station], (free_at, -lot, rides, cars))
        if not train.destinations:
            train.seats.clear()
