"""Does this fit, and may it ride here? Every planner asks here; only the verifier does not.

Amounts are whole numbers, so a train exactly at its limit fits. Each question takes time in
proportion to the legs and siding rows that it is about.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, repeat
from operator import sub
from typing import NamedTuple, Protocol

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Lot, Problem
from railsched_gui.model.scenario.loads import Limit as Limit
from railsched_gui.model.scenario.loads import car_of


class Shortfall(NamedTuple):
    """On `leg`, the cars need `needed` of what `limit` measures, and only `free` is left.

    For CAR_WEIGHT those are the weight of one car and the most that the track bears. For SIDING,
    `leg` is the arrival at which the siding is too full.
    """

    limit: Limit
    leg: int
    needed: int
    free: int


class Room(Protocol):
    """By leg, how many more cars of one lot it can take."""

    def __getitem__(self, leg: int, /) -> int: ...


class Ledger:
    """What is left once `flows` are aboard.

    `left` has that by leg, for the cars and for each other measure that the problem limits;
    `places` is its list for cars. `siding_left` goes by the rows of `problem.sidings`.
    Where a question has `instead_of`, the cars ride that way now and would give up its room.
    """

    def __init__(self, problem: Problem, flows: Iterable[Flow] = ()) -> None:
        self.problem, flows = problem, list(flows)
        self.places = _less(problem.leg_capacity, flows, repeat(1))
        self._measured = [
            (measure, _less(limits, flows, (problem.lots[x.lot].takes_up(measure) for x in flows)))
            for measure, limits in problem.leg_limits.items()
        ]
        self.left = {Limit.CARS: self.places, **dict(self._measured)}
        self.siding_left = list(problem.sidings.room)
        for flow in flows if self.siding_left else ():
            for rows in problem.sidings.waits(flow.rides):
                self.stand(rows, flow.cars)

    @property
    def overloaded(self) -> bool:
        return any(min(left, default=0) < 0 for left in (*self.left.values(), self.siding_left))

    def rest(self) -> Problem:
        """The problem with what is left here for its limits."""
        return replace(
            self.problem,
            leg_capacity=self.places,
            leg_limits=dict(self._measured),
            sidings=self.problem.sidings._replace(room=self.siding_left),
        )

    def after(self, flows: Sequence[Flow] = ()) -> "Ledger":
        """Another ledger, with these flows aboard as well."""
        return Ledger(self.rest(), flows)

    def add(self, lot: Lot, rides: Itinerary, cars: int) -> None:
        """Put cars aboard, whether or not they fit. A negative number takes them off."""
        for measure, left in self.left.items():
            amount = cars * lot.takes_up(measure)
            for first, last in rides:
                for leg in range(first, last + 1):
                    left[leg] -= amount
        for rows in self.problem.sidings.waits(rides) if self.siding_left else ():
            self.stand(rows, cars)

    def stand(self, rows: range, cars: int) -> None:
        """Put cars in a siding, or take them out."""
        for row in rows:
            self.siding_left[row] -= cars

    def room(self, lot: Lot) -> Room:
        """It follows later changes to the ledger."""
        if not self._measured and not lot.closed:
            return self.places
        return _LotRoom(self.places, self._sizes(lot), lot.closed)

    def open_to_any(self, lots: Sequence[Lot]) -> list[bool]:
        """By leg, False where the least of none of the lots fits. They share their closed legs."""
        usable = [True] * len(self.places)
        for measure, left in self.left.items():
            least = min(lot.least_room * lot.takes_up(measure) for lot in lots)
            usable = [fits and free >= least for fits, free in zip(usable, left, strict=True)]
        for leg in lots[0].closed:
            usable[leg] = False
        return usable

    def first_full_row(self, rows: range, cars: int) -> int:
        """The first of some siding rows with no room for the cars, or else `rows.stop`."""
        left = self.siding_left
        return next((row for row in rows if left[row] < cars), rows.stop)

    def fitting(self, lot: Lot, rides: Itinerary, cars: int, instead_of: Itinerary = ()) -> int:
        """How many of `cars` have room all the way: all or none, if they stay together."""
        sizes = self._sizes(lot) if self._measured else ()
        for first, stop in _beyond(rides, instead_of):
            if lot.closed and not lot.closed.isdisjoint(range(first, stop)):
                return 0
            cars = min(cars, *self.places[first:stop])
            for _, left, size in sizes:
                cars = min(cars, min(left[first:stop]) // size)
        for row in self._rows_beyond(rides, instead_of) if self.siding_left else ():
            cars = min(cars, self.siding_left[row])
        return cars if cars >= lot.least_room else 0

    def shortfalls(
        self, lot: Lot, rides: Itinerary, cars: int, instead_of: Itinerary = ()
    ) -> Iterator[Shortfall]:
        """All that keeps so many cars off an itinerary: its legs in order, then its waits."""
        places, sizes = self.places, self._sizes(lot) if self._measured else ()
        for first, stop in _beyond(rides, instead_of):
            for leg in range(first, stop):
                if leg in lot.closed:
                    yield self._closure(lot, leg)
                if places[leg] < cars:
                    yield Shortfall(Limit.CARS, leg, cars, places[leg])
                for measure, left, size in sizes:
                    if left[leg] < cars * size:
                        yield Shortfall(measure, leg, cars * size, left[leg])
        for row in self._rows_beyond(rides, instead_of) if self.siding_left else ():
            if (free := self.siding_left[row]) < cars:
                yield Shortfall(Limit.SIDING, self.problem.sidings.arrival[row], cars, free)

    def _sizes(self, lot: Lot) -> list[tuple[Limit, list[int], int]]:
        """The measures that a car of the lot takes up, with what is left and how much it takes."""
        return [(m, left, size) for m, left in self._measured if (size := lot.takes_up(m))]

    def _closure(self, lot: Lot, leg: int) -> Shortfall:
        record = self.problem.timetable.legs[leg]
        if record.bars(car_of(self.problem.scenario.job_named[lot.name])) is Limit.CAR_WEIGHT:
            return Shortfall(Limit.CAR_WEIGHT, leg, lot.weight, record.max_car_weight)
        return Shortfall(Limit.REFUSED, leg, 1, 0)

    def _rows_beyond(self, rides: Itinerary, held: Itinerary) -> list[int]:
        waits = self.problem.sidings.waits
        given_up = {row for rows in waits(held) for row in rows}
        return [row for rows in waits(rides) for row in rows if row not in given_up]


class _LotRoom:
    def __init__(
        self, places: list[int], sizes: list[tuple[Limit, list[int], int]], closed: frozenset[int]
    ) -> None:
        self._places, self._sizes, self._closed = places, sizes, closed

    def __getitem__(self, leg: int) -> int:
        cars = 0 if leg in self._closed else self._places[leg]
        for _, left, size in self._sizes:
            if left[leg] < cars * size:
                cars = left[leg] // size
        return cars


def _less(limits: list[int], flows: Sequence[Flow], sizes: Iterable[int]) -> list[int]:
    """Each leg's limit less its load, where a car of each flow has that size."""
    if not flows:
        return limits.copy()
    change = [0] * (len(limits) + 1)
    for flow, size in zip(flows, sizes, strict=False):
        amount = flow.cars * size
        for first, last in flow.rides:
            change[first] += amount
            change[last + 1] -= amount
    return list(map(sub, limits, accumulate(change)))


def _beyond(rides: Itinerary, held: Itinerary) -> list[tuple[int, int]]:
    """The stretches of `rides` that are not in `held`, each as its start and stop."""
    stretches = [(first, last + 1) for first, last in rides]
    for first, last in held:
        stretches = [
            (start, stop)
            for begin, end in stretches
            for start, stop in ((begin, min(end, first)), (max(begin, last + 1), end))
            if start < stop
        ]
    return stretches
