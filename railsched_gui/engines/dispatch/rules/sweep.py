"""The loop that every ranking rule shares: go through the departures and load the best cars.

It is the common frame of chapter 4 of Martin-Vega (1975), and guarantees only a valid plan.
Cars wait and ride in heaps, so the work is O(log n) for each loading event plus a little for
each departure. A job's cars stay one entry until a full train parts them.

All cars are numbered, lot by lot, and a batch of them goes by the number of its first. A heap
entry is one integer, the rank times the count of all cars plus that number, which breaks ties by
name and compares several times faster than a tuple.
"""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush, heapreplace
from itertools import accumulate

from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.rules.mixed_sweep import MixedSweep
from railsched_gui.engines.dispatch.rules.service import (
    Matrix,
    Order,
    members,
    served_alike,
    served_by_leg,
)

_LEGS_BETWEEN_CHECKS = 256


class _CarGroup:
    """Cars of one lot that have come the same way; `boarded` is where the present ride began."""

    __slots__ = ("boarded", "cars", "destination", "kind", "least", "lot", "rides")

    def __init__(self, lot: int, destination: int, least: int, kind: int, cars: int) -> None:
        self.lot, self.destination, self.least, self.kind = lot, destination, least, kind
        self.cars, self.boarded = cars, 0
        self.rides: list[tuple[int, int]] = []


class _Queue:
    """Cars at one station that the same departures can take. `least` is the room they need."""

    __slots__ = ("avoid", "destinations", "heap", "least")

    def __init__(self, destinations: int, least: int, avoid: frozenset[int]) -> None:
        self.destinations, self.least, self.avoid = destinations, least, avoid
        self.heap: list[int] = []


class _Consist:
    """`run` is the `to_go` covered so far; added to an entry, it makes one that holds all the way.

    A place is that sum negated, so the worst is on top of the heap. Places that have been given up
    stay in `places` and `bound_for`; only those in `aboard` count.
    """

    __slots__ = ("aboard", "bound_for", "destinations", "load", "places", "run")

    def __init__(self) -> None:
        self.places: list[int] = []
        self.aboard: dict[int, _CarGroup] = {}
        self.bound_for: dict[int, list[int]] = defaultdict(list)
        self.destinations = self.load = self.run = 0

    def add(self, place: int, batch: _CarGroup) -> None:
        heappush(self.places, place)
        self.aboard[place] = batch
        if batch.destination not in self.bound_for:
            self.destinations |= 1 << batch.destination
        self.bound_for[batch.destination].append(place)


def sweep(
    problem: Problem,
    metres: Matrix,
    order: Order,
    cars: Sequence[int],
    ledger: Ledger,
    stop: Stop,
    expiry: Sequence[int] | None = None,
) -> list[Flow]:
    """Load `cars` of each lot into what `ledger` has left; return those that arrive.

    Cars that would arrive after their lot's `expiry` are given up, as are all still on their way
    when `stop` turns true.
    """
    if ledger.problem.other_limit:
        flows = MixedSweep(problem, metres, order, cars, ledger, expiry).run(stop)
    else:
        flows = _RuleRun(problem, metres, order, cars, ledger.places, expiry).run(stop)
    if expiry is None:
        return flows
    return [flow for flow in flows if problem.leg_arrive[flow.rides[-1][1]] <= expiry[flow.lot]]


class _RuleRun:
    def __init__(
        self,
        problem: Problem,
        metres: Matrix,
        order: Order,
        cars: Sequence[int],
        room: Sequence[int],
        expiry: Sequence[int] | None,
    ) -> None:
        self._problem, self._room, self._expiry = problem, room, expiry
        self._own, self._to_go = order
        self._served = served_by_leg(problem, metres, room, {x.destination for x in problem.lots})
        self._alike = served_alike(problem, self._served)
        self._all_cars = sum(cars)
        self._queues: list[dict[object, _Queue]] = [{} for _ in problem.stations]
        self._heap_for_kind: list[dict[int, list[int]]] = [{} for _ in problem.stations]
        self._expected: list[list[tuple[int, int]]] = [[] for _ in problem.stations]
        self._batches: dict[int, _CarGroup] = {}
        self._arrived: list[Flow] = []
        kinds: dict[object, int] = {}
        for index, (lot, number) in enumerate(zip(problem.lots, accumulate(cars), strict=True)):
            if cars[index]:
                number -= cars[index]
                least = lot.least_room
                kind = kinds.setdefault((lot.destination, least, lot.avoid), len(kinds))
                self._batches[number] = _CarGroup(index, lot.destination, least, kind, cars[index])
                heappush(self._expected[lot.origin], (lot.ready, number))

    def run(self, stop: Stop) -> list[Flow]:
        problem, served = self._problem, self._served
        trains = [_Consist() for _ in problem.trains]
        for count, leg in enumerate(problem.departures, 1):
            if not count % _LEGS_BETWEEN_CHECKS and stop():
                break
            if not served[leg]:
                continue
            number, station = problem.leg_train[leg], problem.leg_start[leg]
            train, expected = trains[number], self._expected[station]
            while expected and expected[0][0] <= problem.leg_depart[leg]:
                self._enqueue(station, heappop(expected)[1])
            self._load(train, leg)
            train.run += self._to_go[station][problem.leg_end[leg]] * self._all_cars
            onward = served[leg + 1] if leg + 1 in problem.trains[number] else 0
            if leaving := train.destinations & ~onward:
                self._unload(train, leg, leaving)
        return self._arrived

    def _enqueue(self, station: int, number: int) -> None:
        batch = self._batches[number]
        rank = self._own[batch.lot] + self._to_go[station][batch.destination]
        heappush(self._heap(station, batch), rank * self._all_cars + number)

    def _heap(self, station: int, batch: _CarGroup) -> list[int]:
        heap = self._heap_for_kind[station].get(batch.kind)
        if heap is None:
            served = self._alike[station].get(batch.destination, 0)
            needs = served, batch.least, self._problem.lots[batch.lot].avoid
            queue = self._queues[station].setdefault(needs, _Queue(*needs))
            heap = self._heap_for_kind[station][batch.kind] = queue.heap
        return heap

    def _load(self, train: _Consist, leg: int) -> None:
        problem, served = self._problem, self._served[leg]
        station, number = problem.leg_start[leg], problem.leg_train[leg]
        may_set_out = problem.may_transfer[station] and problem.leg_alights[leg - 1]
        room, displaced = self._room[leg] - train.load, list[int]()
        if room < 0:
            room += self._displace(train, -room, None, displaced)
        queues = [
            queue
            for queue in self._queues[station].values()
            if queue.heap and queue.destinations & served and number not in queue.avoid
        ]
        while queues and problem.leg_boards[leg]:
            queue = queues[0] if len(queues) == 1 else min(queues, key=lambda q: q.heap[0])
            if may_set_out and not room and len(queues) == 1:
                self._swap_like_for_like(train, queue.heap, leg, displaced)
            left = self._board(train, queue, leg, room, displaced if may_set_out else None)
            if left is None or not queue.heap:
                queues.remove(queue)
            room = room if left is None else left
        if displaced:
            room = self._readmit(train, room, displaced, 0)
            self._set_out(train, displaced, leg, may_set_out)
        train.load = self._room[leg] - room

    def _swap_like_for_like(
        self, train: _Consist, heap: list[int], leg: int, displaced: list[int]
    ) -> None:
        """What `_board` does on a full train when both batches are the same size, only faster."""
        places, aboard, bound_for, run = train.places, train.aboard, train.bound_for, train.run
        batches, all_cars = self._batches, self._all_cars
        while heap and places and self._expiry is None:
            entry, worst = heap[0], places[0]
            number, place = entry % all_cars, -entry - run
            batch, other = batches[number], aboard.get(worst)
            if worst > place + number - all_cars or other is None or other.cars != batch.cars:
                return
            heappop(heap)
            heapreplace(places, place)
            del aboard[worst]
            displaced.append(worst)
            aboard[place], batch.boarded = batch, leg
            if batch.destination not in bound_for:
                train.destinations |= 1 << batch.destination
            bound_for[batch.destination].append(place)

    def _board(
        self, train: _Consist, queue: _Queue, leg: int, room: int, displaced: list[int] | None
    ) -> int | None:
        """Board the head of a queue and return the room left, or None if it gets no place."""
        heap = queue.heap
        if not heap:
            return None
        number, place = heap[0] % self._all_cars, -heap[0] - train.run
        batch = self._batches[number]
        if self._expiry and self._problem.leg_arrive[leg] > self._expiry[batch.lot]:
            heappop(heap)
            return room
        if room < batch.cars and displaced is not None:
            since, ranks_behind = len(displaced), place + number - self._all_cars
            room += self._displace(train, batch.cars - room, ranks_behind, displaced)
            if room < queue.least and len(displaced) > since:
                self._readmit(train, room, displaced, since)
        if room < queue.least:
            return None
        if room < batch.cars:
            self._split(number, room)
            heapreplace(heap, heap[0] + room)
        else:
            heappop(heap)
        batch.boarded = leg
        train.add(place, batch)
        return room - batch.cars

    def _split(self, number: int, keep: int) -> None:
        batch = self._batches[number]
        rest = _CarGroup(batch.lot, batch.destination, batch.least, batch.kind, batch.cars - keep)
        rest.rides, rest.boarded = batch.rides.copy(), batch.boarded
        self._batches[number + keep], batch.cars = rest, keep

    def _displace(
        self, train: _Consist, wanted: int, up_to: int | None, displaced: list[int]
    ) -> int:
        """Make room for `wanted` cars, from places that are no better than `up_to`."""
        places, freed = train.places, 0
        while freed < wanted and places and (up_to is None or places[0] <= up_to):
            place = places[0]
            batch = train.aboard.get(place)
            if batch and batch.least == 1 and (keep := batch.cars - wanted + freed) > 0:
                self._split(-place % self._all_cars, keep)
                displaced.append(place - keep)
                return wanted
            heappop(places)
            if batch:
                del train.aboard[place]
                displaced.append(place)
                freed += batch.cars
        return freed

    def _readmit(self, train: _Consist, room: int, displaced: list[int], since: int) -> int:
        """Give back places that a job which stays together freed or could not use."""
        for index in reversed(range(since, len(displaced)) if room else ()):
            place = displaced[index]
            batch = self._batches[-place % self._all_cars]
            if room < batch.least:
                continue
            if room < batch.cars:
                self._split(-place % self._all_cars, room)
                displaced[index] -= room
            else:
                del displaced[index]
            train.add(place, batch)
            room -= batch.cars
        return room

    def _set_out(self, train: _Consist, displaced: list[int], leg: int, allowed: bool) -> None:
        """Where that is not allowed, the cars are taken never to have boarded this train."""
        problem, batches, all_cars = self._problem, self._batches, self._all_cars
        station, last, run = problem.leg_start[leg], leg - 1, train.run
        free_at = problem.leg_arrive[last] + problem.transfer_min[station]
        at_once, heaps = free_at <= problem.leg_depart[leg], self._heap_for_kind[station]
        for place in displaced:
            batch = batches[-place % all_cars]
            if not allowed:
                self._enqueue(problem.leg_start[batch.boarded], -place % all_cars)
                continue
            batch.rides.append((batch.boarded, last))
            if at_once:
                heappush(heaps.get(batch.kind) or self._heap(station, batch), -place - run)
            else:
                heappush(self._expected[station], (free_at, -place % all_cars))

    def _unload(self, train: _Consist, leg: int, leaving: int) -> None:
        station = self._problem.leg_end[leg]
        free_at = self._problem.leg_arrive[leg] + self._problem.transfer_min[station]
        train.destinations ^= leaving
        for destination in members(leaving):
            for place in train.bound_for.pop(destination):
                if batch := train.aboard.pop(place, None):
                    train.load -= batch.cars
                    batch.rides.append((batch.boarded, leg))
                    if destination == station:
                        self._arrived.append(Flow(batch.lot, batch.cars, tuple(batch.rides)))
                        del self._batches[-place % self._all_cars]
                    else:
                        heappush(self._expected[station], (free_at, -place % self._all_cars))
        if not train.destinations:
            train.places.clear()
