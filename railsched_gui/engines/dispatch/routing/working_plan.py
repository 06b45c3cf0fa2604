"""Putting cars into the room that a plan leaves, one group at a time."""

from collections.abc import Iterable, Mapping
from math import inf

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.routing.fastest import fastest_journeys
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey

_ROUNDS = 2
_EXHAUSTIVE_BELOW = 1_000_000
"""Lots times legs under which the search for spare room goes on until none is left."""


class WorkingPlan:
    """A plan that can be changed. Cars left at their origin are a group with no rides."""

    def __init__(self, problem: Problem, flows: Iterable[Flow] = ()) -> None:
        flows = list(flows)
        self.problem = problem
        self.free = problem.free_capacity(flows)
        self.groups: list[dict[Itinerary, int]] = [{} for _ in problem.lots]
        left = [lot.cars for lot in problem.lots]
        for lot, cars, rides in flows:
            groups = self.groups[lot]
            groups[rides] = groups.get(rides, 0) + cars
            left[lot] -= cars
        for groups, cars in zip(self.groups, left, strict=True):
            if cars:
                groups[()] = cars

    def flows(self) -> list[Flow]:
        return [
            Flow(lot, cars, rides)
            for lot, groups in enumerate(self.groups)
            for rides, cars in groups.items()
            if rides
        ]

    def unseated(self) -> list[int]:
        return [groups.get((), 0) for groups in self.groups]

    def arrival(self, rides: Itinerary) -> float:
        return self.problem.leg_arrive[rides[-1][1]] if rides else inf

    def wanting(self, among: Iterable[int] | None = None) -> list[tuple[int, Itinerary]]:
        """The groups that are undelivered or late; of the highest priority first."""
        lots, arrive = self.problem.lots, self.problem.leg_arrive
        found = [
            (number, rides)
            for number in (range(len(lots)) if among is None else among)
            for rides in self.groups[number]
            if not rides or ((due := lots[number].due) is not None and arrive[rides[-1][1]] > due)
        ]
        return sorted(found, key=lambda group: (-lots[group[0]].priority, bool(group[1])))

    def blocking_leg(self, lot: int, old: Itinerary, new: Itinerary) -> int | None:
        """The first leg of `new` with no room for the group that now rides `old`."""
        least, free = self.problem.lots[lot].least_room, self.free
        for first, last in new:
            for leg in range(first, last + 1):
                if free[leg] < least and not _covers(old, leg):
                    return leg
        return None

    def move(self, lot: int, old: Itinerary, new: Itinerary, most: int | None = None) -> int:
        """Move as many of a group's cars as fit, and say how many that was."""
        groups, free = self.groups[lot], self.free
        if old not in groups:
            return 0
        before, after = _legs(old), _legs(new)
        taken = after - before
        cars = min(groups[old], most or groups[old], *(free[leg] for leg in taken))
        if cars < self.problem.lots[lot].least_room:
            return 0
        for leg in taken:
            free[leg] -= cars
        for leg in before - after:
            free[leg] += cars
        groups[old] -= cars
        groups[new] = groups.get(new, 0) + cars
        if not groups[old]:
            del groups[old]
        return cars

    def seat(self, lot: int) -> None:
        """Send a lot's unseated cars by the fastest ways that have room."""
        record = self.problem.lots[lot]
        while () in self.groups[lot]:
            rides = earliest_journey(self.problem, record, self.free, record.least_room)
            if rides is None:
                return
            self.move(lot, (), rides)

    def use_spare_room(self, stop: Stop = never) -> None:
        """Deliver more cars, and bring late ones sooner, without touching any other."""
        rounds = 0
        while not stop() and (wanting := self.wanting()):
            rounds += 1
            if rounds > _ROUNDS and len(wanting) * len(self.free) > _EXHAUSTIVE_BELOW:
                return
            deadlines: dict[int, float] = {}
            for lot, rides in wanting:
                deadlines[lot] = max(deadlines.get(lot, 0), self.arrival(rides) - 1)
            if not self._take(wanting, fastest_journeys(self.problem, deadlines, self.free)):
                return

    def _take(self, wanting: list[tuple[int, Itinerary]], offers: Mapping[int, Itinerary]) -> int:
        return sum(
            self.move(lot, rides, offers[lot])
            for lot, rides in wanting
            if lot in offers and self.arrival(offers[lot]) < self.arrival(rides)
        )


def _legs(rides: Itinerary) -> set[int]:
    return {leg for first, last in rides for leg in range(first, last + 1)}


def _covers(rides: Itinerary, leg: int) -> bool:
    return any(first <= leg <= last for first, last in rides)


def seat_first(problem: Problem) -> WorkingPlan:
    """Seat the lots that have a priority or a pin, on their present itineraries where those fit."""
    seating = WorkingPlan(problem)
    for priority in (*problem.priorities, 0):
        chosen = {
            number
            for number, lot in enumerate(problem.lots)
            if lot.priority == priority and (priority or lot.via is not None)
        }
        for lot, cars, rides in problem.present:
            if lot in chosen:
                seating.move(lot, (), rides, cars)
        left = {lot: inf for lot in sorted(chosen) if () in seating.groups[lot]}
        for lot, rides in sorted(fastest_journeys(problem, left, seating.free).items()):
            seating.move(lot, (), rides)
            seating.seat(lot)
    return seating
