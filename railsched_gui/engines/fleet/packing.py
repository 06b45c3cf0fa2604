"""Trains needed over one track: bin packing in cars, length and weight.

First fit decreasing (Johnson 1973) gives trains enough, in O(shipments * trains); where length or
weight can bind, an even spread over fewer trains is tried too. Then an exact search takes trains
away while that is quick. Totals, and the number of cars or blocks of each size or more, give a
number that is needed. For loose cars that are only counted the two agree.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush

from railsched_gui.engines.fleet.demand import Arc, Demand, Shipment
from railsched_gui.engines.fleet.exact_packing import MOST_SIZES, pack_exactly
from railsched_gui.model.fleet.records import Size

Packing = list[Counter[int]]
"""For each shipment, its cars by train."""

_MOST_SPREAD = 3000
"""Cars past which they are not dealt out one by one."""


class Traffic:
    """The cars that cross one track in one direction, on trains that each have `room`."""

    def __init__(self, room: Size, shipments: Sequence[Shipment]) -> None:
        self.room, self.shipments = room, shipments
        self.total = Size.of_all(shipment.size for shipment in shipments)
        self.sized = self.total.length > room.length or self.total.weight > room.weight
        self.blocks = any(shipment.together for shipment in shipments)

    def enough(self) -> int:
        """Trains that certainly carry it all."""
        if not (self.sized or self.blocks):
            return -(-self.total.cars // self.room.cars)
        return 1 + max(map(max, self.packing))

    def needed(self) -> int:
        """Trains that no packing can do without."""
        return self._best[1] if self.sized or self.blocks else self._by_counting()

    def _by_counting(self) -> int:
        least = 1
        for measure, room in enumerate(self.room):
            pieces: Counter[int] = Counter()
            for shipment in self.shipments:
                pieces[shipment.piece[measure]] += shipment.cars // shipment.piece.cars
            larger = 0
            for size in sorted(filter(None, pieces), reverse=True):
                larger += pieces[size]
                least = max(least, -(-larger // (room // size)), -(-self.total[measure] // room))
        return least

    @property
    def packing(self) -> Packing:
        """On the trains numbered from 0 that are `enough`."""
        return self._best[0]

    @cached_property
    def _best(self) -> tuple[Packing, int]:
        """A packing, and the trains that are proven to be needed."""
        packing, least = self._by_rule(), self._by_counting()
        pieces: Counter[Size] = Counter()
        for _, shipment in self._largest_first:
            pieces[self._what_counts(shipment)] += shipment.cars // shipment.piece.cars
        while least <= (fewer := max(map(max, packing))) and len(pieces) <= MOST_SIZES:
            loads, finished = pack_exactly(self.room, tuple(pieces), tuple(pieces.values()), fewer)
            if loads is None:
                return packing, fewer + 1 if finished else least
            packing = self._dealt([Counter(dict(zip(pieces, x, strict=True))) for x in loads])
        return packing, least

    def _what_counts(self, shipment: Shipment) -> Size:
        return shipment.piece if self.sized else Size(shipment.piece.cars)

    def _dealt(self, places: list[Counter[Size]]) -> Packing:
        packing: Packing = [Counter() for _ in self.shipments]
        for number, shipment in enumerate(self.shipments):
            size, left = self._what_counts(shipment), shipment.cars // shipment.piece.cars
            for train, free in enumerate(places):
                if taken := min(left, free[size]):
                    packing[number][train] = taken * size.cars
                    free[size] -= taken
                    left -= taken
        return packing

    def _by_rule(self) -> Packing:
        fitted = self._first_fit()
        if not self.sized or self.total.cars > _MOST_SPREAD:
            return fitted
        fewer = range(self._by_counting(), 1 + max(map(max, fitted)))
        place = bisect_left(fewer, True, key=lambda trains: self._spread(trains) is not None)
        return (place < len(fewer) and self._spread(fewer[place])) or fitted

    @cached_property
    def _largest_first(self) -> list[tuple[int, Shipment]]:
        return sorted(enumerate(self.shipments), key=lambda x: -x[1].piece.share_of(self.room))

    def _first_fit(self) -> Packing:
        packing: Packing = [Counter() for _ in self.shipments]
        free: list[Size] = []
        train, previous = 0, None
        for number, shipment in self._largest_first:
            if shipment.piece != previous:
                train, previous = 0, shipment.piece
            left = shipment.cars
            while left:
                if train == len(free):
                    free.append(self.room)
                if cars := shipment.fitting(free[train], left):
                    free[train] = free[train].less(shipment.car, cars)
                    packing[number][train] = cars
                    left -= cars
                else:
                    train += 1
        return packing

    def _spread(self, trains: int) -> Packing | None:
        """Each car or block on the emptiest train that has room for it."""
        packing: Packing = [Counter() for _ in self.shipments]
        emptiest = [(0.0, train, self.room) for train in range(trains)]
        for number, shipment in self._largest_first:
            piece, too_full = shipment.piece, []
            for _ in range(shipment.cars // piece.cars):
                while emptiest and not emptiest[0][-1].holds(piece):
                    too_full.append(heappop(emptiest))
                if not emptiest:
                    return None
                _, train, free = heappop(emptiest)
                free = free.less(piece)
                heappush(emptiest, (self.room.less(free).share_of(self.room), train, free))
                packing[number][train] += piece.cars
            for entry in too_full:
                heappush(emptiest, entry)
        return packing


def traffic_by_track(demand: Demand) -> dict[Arc, Traffic]:
    crossing: dict[Arc, list[Shipment]] = defaultdict(list)
    for shipment in demand.shipments:
        for arc in shipment.arcs:
            crossing[arc].append(shipment)
    return {arc: Traffic(demand.room(arc), found) for arc, found in crossing.items()}
