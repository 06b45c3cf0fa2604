"""Putting cars into the room that a plan leaves, one group at a time."""

from collections.abc import Iterable, Mapping
from math import inf

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.core.ledger import Ledger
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
        self.ledger = Ledger(problem, flows)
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

    def undelivered(self) -> list[int]:
        return [groups.get((), 0) for groups in self.groups]

    def arrival(self, rides: Itinerary) -> float:
        return self.problem.leg_arrive[rides[-1][1]] if rides else inf

    def late_or_undelivered(
        self, among: Iterable[int] | None = None
    ) -> list[tuple[int, Itinerary]]:
        """Those groups, of the lots `among`; of the highest priority first."""
        lots, arrive = self.problem.lots, self.problem.leg_arrive
        found = [
            (number, rides)
            for number in (range(len(lots)) if among is None else among)
            for rides in self.groups[number]
            if not rides or ((due := lots[number].due) is not None and arrive[rides[-1][1]] > due)
        ]
        return sorted(found, key=lambda group: (-lots[group[0]].priority, bool(group[1])))

    def move(self, lot: int, old: Itinerary, new: Itinerary, most: int | None = None) -> int:
        """Move as many of a group's cars as fit, and say how many that was."""
        groups, record = self.groups[lot], self.problem.lots[lot]
        riding = groups.get(old, 0)
        cars = riding and self.ledger.fitting(record, new, min(riding, most or riding), old)
        if not cars:
            return 0
        self.ledger.add(record, old, -cars)
        self.ledger.add(record, new, cars)
        groups[old] -= cars
        groups[new] = groups.get(new, 0) + cars
        if not groups[old]:
            del groups[old]
        return cars

    def deliver(self, lot: int) -> None:
        """Send a lot's undelivered cars by the fastest ways that have room."""
        record = self.problem.lots[lot]
        while () in self.groups[lot] and (
            rides := earliest_journey(self.problem, record, self.ledger)
        ):
            self.move(lot, (), rides)

    def use_spare_room(self, stop: Stop = never) -> None:
        """Deliver more cars, and bring late ones sooner, without touching any other."""
        rounds = 0
        while not stop() and (behind := self.late_or_undelivered()):
            rounds += 1
            if rounds > _ROUNDS and len(behind) * len(self.problem.leg_train) > _EXHAUSTIVE_BELOW:
                return
            deadlines: dict[int, float] = {}
            for lot, rides in behind:
                deadlines[lot] = max(deadlines.get(lot, 0), self.arrival(rides) - 1)
            if not self._take(behind, fastest_journeys(self.problem, deadlines, self.ledger)):
                return

    def _take(self, behind: list[tuple[int, Itinerary]], offers: Mapping[int, Itinerary]) -> int:
        return sum(
            self.move(lot, rides, offers[lot])
            for lot, rides in behind
            if lot in offers and self.arrival(offers[lot]) < self.arrival(rides)
        )


def priorities_loaded(problem: Problem) -> WorkingPlan:
    """Load the lots that have a priority or a pin, on their present itineraries where those fit."""
    plan = WorkingPlan(problem)
    for priority in (*problem.priorities, 0):
        chosen = {
            number
            for number, lot in enumerate(problem.lots)
            if lot.priority == priority and (priority or lot.via is not None)
        }
        for lot, cars, rides in problem.present:
            if lot in chosen:
                plan.move(lot, (), rides, cars)
        left = {lot: inf for lot in sorted(chosen) if () in plan.groups[lot]}
        for lot, rides in sorted(fastest_journeys(problem, left, plan.ledger).items()):
            plan.move(lot, (), rides)
            plan.deliver(lot)
    return plan
