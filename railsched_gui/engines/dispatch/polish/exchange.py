"""Among plans that are equal by the aim, prefer cars with a due time, and then fewer transfers.

An ejection chain (Glover, 1996): a car takes a better itinerary, and those in its way are lifted
and placed elsewhere in turn. A chain is kept only if the plan gains by it. This is a local search
and proves nothing. It ends after a fixed number of steps, so the clock never decides the plan.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan

_MOST_FLOWS = 5_000
_STEPS = 12_000
_LEGS_PER_STEP = 10
_LONGEST_CHAIN = 4
_WAYS_TRIED = 8

_Flows = tuple[Flow, ...]
"""Here a flow with no rides is cars that stay at their origin."""


def break_ties(problem: Problem, flows: list[Flow]) -> list[Flow] | None:
    """A better plan, or None if none was found. Cars on their present itinerary stay on it."""
    if len(flows) > _MOST_FLOWS:
        return None
    search = _Exchanges(problem, flows)
    return search.plan.flows() if search.run() else None


class _Exchanges:
    def __init__(self, problem: Problem, flows: list[Flow]) -> None:
        self._problem, self.plan = problem, WorkingPlan(problem, flows)
        self._present = {(flow.lot, flow.rides) for flow in problem.present}
        self._riders: dict[int, dict[tuple[int, Itinerary], None]] = defaultdict(dict)
        self._known_ways: dict[int, list[Itinerary]] = {}
        self._steps = _STEPS
        self._undated = any(problem.lots[flow.lot].due is None for flow in flows)

    def run(self) -> bool:
        """Short chains are tried for all cars before longer ones for any."""
        if not any(self._targets()):
            return False
        flows = self.plan.flows()
        self._note(flows)
        # Weighed with every chain, so that the worst lateness is that of the whole plan.
        self._latest = sorted(flows, key=self._lateness)[-1:]
        gained, length = False, 0
        while length <= _LONGEST_CHAIN and self._steps > 0:
            found = [self._improve(target, length) for target in list(self._targets())]
            gained |= any(found)
            length += not any(found)
        return gained

    def _targets(self) -> Iterator[Flow]:
        for number, groups in enumerate(self.plan.groups):
            lot = self._problem.lots[number]
            for rides in groups:
                passed_over = not rides and lot.due is not None and self._undated
                if (passed_over or len(rides) > 1) and (number, rides) not in self._present:
                    yield Flow(number, lot.least_room, rides)

    def _note(self, flows: list[Flow] | _Flows) -> None:
        for flow in flows:
            if (flow.lot, flow.rides) not in self._present:
                for first, last in flow.rides:
                    for leg in range(first, last + 1):
                        self._riders[leg][flow.lot, flow.rides] = None

    def _improve(self, target: Flow, length: int) -> bool:
        if self._steps <= 0 or not self.plan.move(target.lot, target.rides, (), target.cars):
            return False
        if self._place((target,), (), length):
            return True
        self.plan.move(target.lot, (), target.rides, target.cars)
        return False

    def _place(self, lifted: _Flows, placed: _Flows, length: int) -> bool:
        """Find ways for the lifted cars that are not yet placed, lifting up to `length` more."""
        if len(placed) == len(lifted):
            gains = self._merit(placed) > self._merit(lifted)
            self._note(placed if gains else ())
            return gains
        old = lifted[len(placed)]
        lot = self._problem.lots[old.lot]
        for_due_time = not lifted[0].rides
        spare = inf if for_due_time else _transfers(lifted) - _transfers(placed)
        stays_on_time = self._lateness(old) <= 0
        for way in self._ways(old.lot):
            new = old._replace(rides=way)
            if _transfers((new,)) >= spare or (stays_on_time and self._lateness(new) > 0):
                continue
            if way != old.rides and self._make_room(new, lifted, placed, length):
                return True
        left_behind = (*placed, old._replace(rides=()))
        return for_due_time and lot.due is None and self._place(lifted, left_behind, length)

    def _make_room(self, new: Flow, lifted: _Flows, placed: _Flows, length: int) -> bool:
        plan, lots = self.plan, self._problem.lots
        self._steps -= 1
        short = next(plan.ledger.shortfalls(lots[new.lot], new.rides, new.cars), None)
        if short is None:
            plan.move(new.lot, (), new.rides, new.cars)
            if self._place(lifted, (*placed, new), length):
                return True
            plan.move(new.lot, new.rides, (), new.cars)
            return False
        for number, rides in list(self._riders[short.leg]) if length else ():
            other = Flow(number, lots[number].least_room, rides)
            if self._steps <= 0:
                break
            if other not in placed and plan.move(number, rides, (), other.cars):
                if self._make_room(new, (*lifted, other), placed, length - 1):
                    return True
                plan.move(number, (), rides, other.cars)
        return False

    def _ways(self, number: int) -> list[Itinerary]:
        """The first trains that take a lot all the way, and its fastest way on an empty railway."""
        if number not in self._known_ways:
            problem, lot = self._problem, self._problem.lots[number]
            self._steps -= len(problem.leg_train) // _LEGS_PER_STEP
            direct: Iterator[Itinerary] = (
                ((first, last),)
                for first in problem.departures
                if problem.leg_start[first] == lot.origin
                for last in range(first, problem.trains[problem.leg_train[first]].stop)
                if problem.leg_end[last] == lot.destination
            )
            ways = [x for x in direct if problem.permits(lot, x)][:_WAYS_TRIED]
            if (fastest := earliest_journey(problem, lot)) and fastest not in ways:
                ways.append(fastest)
            self._known_ways[number] = ways
        return self._known_ways[number]

    def _lateness(self, flow: Flow) -> float:
        due = self._problem.lots[flow.lot].due
        return -inf if due is None else self.plan.arrival(flow.rides) - due

    def _merit(self, flows: _Flows) -> tuple[float, ...]:
        problem, delivered = self._problem, [flow for flow in flows if flow.rides]
        dated = sum(flow.cars for flow in delivered if problem.lots[flow.lot].due is not None)
        return *problem.score(delivered + self._latest), dated, -_transfers(flows)


def _transfers(flows: _Flows) -> int:
    return sum(flow.cars * (len(flow.rides) - 1) for flow in flows if flow.rides)
