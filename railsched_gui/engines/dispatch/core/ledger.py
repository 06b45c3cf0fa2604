"""Does this fit, and may it ride here? Every planner asks here; only the verifier does not.

Amounts are whole numbers, so a train exactly at its limit fits. Each question takes time in
proportion to the legs that it is about.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import accumulate
from operator import sub
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Lot, Problem


class Limit(StrEnum):
    """What can keep cars off an itinerary."""

    CARS = "cars"


class Shortfall(NamedTuple):
    """On `leg`, the cars need `needed` of what `limit` measures, and only `free` is left."""

    limit: Limit
    leg: int
    needed: int
    free: int


class Ledger:
    """What each leg has left once `flows` are aboard. `places` is that in cars, by leg.

    Where a question has `instead_of`, the cars ride that way now and would give up its room.
    """

    def __init__(self, problem: Problem, flows: Iterable[Flow] = ()) -> None:
        self.problem = problem
        change = [0] * (len(problem.leg_capacity) + 1)
        for flow in flows:
            for first, last in flow.rides:
                change[first] += flow.cars
                change[last + 1] -= flow.cars
        self.places: list[int] = list(map(sub, problem.leg_capacity, accumulate(change)))

    @property
    def overloaded(self) -> bool:
        return min(self.places, default=0) < 0

    def rest(self) -> Problem:
        """The problem with what is left here for its limits."""
        return replace(self.problem, leg_capacity=self.places)

    def after(self, flows: Iterable[Flow]) -> "Ledger":
        """Another ledger, with these flows aboard as well."""
        return Ledger(self.rest(), flows)

    def add(self, lot: Lot, rides: Itinerary, cars: int) -> None:
        """Put cars aboard, whether or not they fit. A negative number takes them off."""
        places = self.places
        for first, last in rides:
            for leg in range(first, last + 1):
                places[leg] -= cars

    def room(self, lot: Lot) -> Sequence[int]:
        """By leg, how many more of the lot's cars it can take. It follows later changes."""
        return self.places

    def fitting(self, lot: Lot, rides: Itinerary, cars: int, instead_of: Itinerary = ()) -> int:
        """How many of `cars` have room all the way: all or none, if they stay together."""
        for first, stop in _beyond(rides, instead_of):
            cars = min(cars, *self.places[first:stop])
        return cars if cars >= lot.least_room else 0

    def shortfalls(
        self, lot: Lot, rides: Itinerary, cars: int, instead_of: Itinerary = ()
    ) -> Iterator[Shortfall]:
        """Everything that keeps so many cars off an itinerary, in travel order."""
        places = self.places
        for first, stop in _beyond(rides, instead_of):
            for leg in range(first, stop):
                if places[leg] < cars:
                    yield Shortfall(Limit.CARS, leg, cars, places[leg])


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
