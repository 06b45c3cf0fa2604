"""Mending a plan after one train has changed, by moving only the cars that this concerns.

A heuristic: the plan always fits. Each group of cars takes the fastest way that has room, or else
puts off cars that stand in its way, if those lose less by it. A few connection scans per group.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from math import inf

from railsched_gui.engines.advice.timetable.worth import Worth
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.routing.journeys import (
    earliest_journey,
    journey_adding_least_room,
)
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan
from railsched_gui.model.scenario.loads import Limit

_MOST_PUT_OFF = 6
MOST_EXCHANGES = 40


def reloaded(
    problem: Problem, worth: Worth, kept: list[Flow], doubtful: list[Flow], lots: Iterable[int]
) -> list[Flow]:
    """`kept` still fit, `doubtful` may not, and `lots` might now do better."""
    plan = WorkingPlan(problem, kept)
    for lot, cars, rides in doubtful:
        if problem.permits(problem.lots[lot], rides):
            plan.move(lot, (), rides, cars)
    mender = _Mender(plan, worth)
    in_order = sorted(dict.fromkeys(lots), key=lambda lot: -worth.weight[lot])
    for step in (mender.hasten, mender.exchange):
        for lot in in_order:
            for rides in list(plan.groups[lot]):
                step(lot, rides)
    return plan.flows()


class _Mender:
    def __init__(self, plan: WorkingPlan, worth: Worth) -> None:
        self._plan, self._worth, self._problem = plan, worth, plan.problem
        self._exchanges = MOST_EXCHANGES
        self._moves: list[tuple[int, Itinerary, Itinerary, int]] = []

    def hasten(self, lot: int, rides: Itinerary, most: int | None = None) -> None:
        """Move cars of a group to better ways that have room."""
        plan, record = self._plan, self._problem.lots[lot]
        if self._worth.deadline(lot, plan.arrival(rides)) is None:
            return
        while most != 0 and rides in plan.groups[lot]:
            plan.ledger.add(record, rides, -record.least_room)
            latest = self._worth.deadline(lot, plan.arrival(rides)) if rides else inf
            way = earliest_journey(self._problem, record, plan.ledger, None, latest or 0)
            plan.ledger.add(record, rides, record.least_room)
            if not way or not (moved := self._move(lot, rides, way, most)):
                return
            most = most and most - moved

    def exchange(self, lot: int, rides: Itinerary) -> None:
        plan, record = self._plan, self._problem.lots[lot]
        deadline = self._worth.deadline(lot, plan.arrival(rides))
        while deadline is not None and self._exchanges and rides in plan.groups[lot]:
            if not (way := journey_adding_least_room(plan.ledger, record, deadline)):
                return
            self._exchanges -= 1
            self._moves.clear()
            if not (self._force(lot, rides, way) and self._gain() > 0):
                for number, old, new, cars in reversed(self._moves):
                    plan.move(number, new, old, cars)
                return

    def _force(self, lot: int, old: Itinerary, new: Itinerary) -> bool:
        plan, lots = self._plan, self._problem.lots
        least, put_off = lots[lot].least_room, list[int]()
        while short := next(plan.ledger.shortfalls(lots[lot], new, least, old), None):
            aboard = [] if short.limit is Limit.SIDING else self._riders[short.leg]
            others = [(n, rides) for n, rides in aboard if n != lot and rides in plan.groups[n]]
            if not others or len(put_off) == _MOST_PUT_OFF:
                return False
            other, rides = min(others, key=self._cost_of_leaving)
            self._move(other, rides, (), lots[other].least_room)
            put_off.append(other)
        self._move(lot, old, new, least)
        for other in put_off:
            self.hasten(other, (), lots[other].least_room)
        return True

    def _cost_of_leaving(self, group: tuple[int, Itinerary]) -> tuple[float, float]:
        """Of equals, the cars with the most time in hand."""
        lot, arrive = group[0], self._plan.arrival(group[1])
        worth = self._worth.of_car(lot, arrive) * self._problem.lots[lot].least_room
        return worth, arrive - self._worth.due[lot]

    def _move(self, lot: int, old: Itinerary, new: Itinerary, most: int | None) -> int:
        if cars := self._plan.move(lot, old, new, most):
            self._moves.append((lot, old, new, cars))
        return cars

    def _gain(self) -> float:
        worth, arrival = self._worth.of_car, self._plan.arrival
        return sum(
            cars * (worth(lot, arrival(new)) - worth(lot, arrival(old)))
            for lot, old, new, cars in self._moves
        )

    @cached_property
    def _riders(self) -> dict[int, list[tuple[int, Itinerary]]]:
        riders = defaultdict(list)
        for lot, groups in enumerate(self._plan.groups):
            for rides in groups:
                for first, last in rides:
                    for leg in range(first, last + 1):
                        riders[leg].append((lot, rides))
        return riders
