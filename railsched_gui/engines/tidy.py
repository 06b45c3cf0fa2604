"""Rid a plan of needless transfers, waits and detours, at no cost to its score.

One flow at a time is lifted off the trains and put back on the neatest itinerary that has room.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from railsched_gui.engines.budget import Budget
from railsched_gui.engines.problem import Flow, Itinerary, Lot, Problem
from railsched_gui.model.settings import Objective

_PASSES = 4
_WIDE_SEARCH_LEGS = 1_500_000
"""Flows times legs up to which the whole timetable is searched, and not only a flow's own route."""
_SCAN_ALLOWANCE = 12_000_000
"""Legs scanned after which tidying ends, whatever the clock says."""


class _Way(NamedTuple):
    """Part of an itinerary. The fields are in order of importance."""

    ride_count: int
    leg_count: int
    rides: Itinerary


def tidy(problem: Problem, flows: list[Flow], budget: Budget) -> list[Flow]:
    """Cars that are on their itinerary in `problem.present` are left there."""
    present = _counted(problem.present)
    plan = _counted(flows)
    router = _Router(problem, flows)
    for _ in range(_PASSES):
        moved = False
        for lot, rides in sorted(plan, key=lambda key: (-len(key[1]), key)):
            if budget.spent() or router.scanned > _SCAN_ALLOWANCE:
                break
            while (movable := plan[lot, rides] - present[lot, rides]) > 0:
                neater = router.move(Flow(lot, movable, rides))
                if neater is None:
                    break
                plan[lot, rides] -= neater.cars
                plan[lot, neater.rides] += neater.cars
                moved = True
        plan = +plan
        if not moved:
            break
    return [Flow(lot, cars, rides) for (lot, rides), cars in sorted(plan.items())]


def _counted(flows: Iterable[Flow]) -> Counter[tuple[int, Itinerary]]:
    counted: Counter[tuple[int, Itinerary]] = Counter()
    for lot, cars, rides in flows:
        counted[lot, rides] += cars
    return counted


def _legs(rides: Itinerary) -> list[int]:
    return [leg for first, last in rides for leg in range(first, last + 1)]


class _Router:
    def __init__(self, problem: Problem, flows: list[Flow]) -> None:
        self._problem = problem
        self._free = problem.free_capacity(flows)
        self._objective = problem.settings.objective
        self._worst = problem.figures(flows).max_lateness_min or 0
        self._wide = len(flows) * len(self._free) <= _WIDE_SEARCH_LEGS
        self._leaving: dict[int, list[int]] = defaultdict(list)
        for leg in problem.departures:
            self._leaving[problem.leg_start[leg]].append(leg)
        self.scanned = 0

    def move(self, flow: Flow) -> Flow | None:
        """Move as many of the cars as fit to the neatest itinerary, if that is another."""
        lot, old = self._problem.lots[flow.lot], _legs(flow.rides)
        free = self._free
        for leg in old:
            free[leg] += flow.cars
        now = _Way(len(flow.rides), len(old), flow.rides)
        ways = self._ways(lot, self._candidates(lot, old), flow.cars if lot.together else 1)
        deadline = self._deadline(lot, old)
        timely = (way for way in ways if self._problem.leg_arrive[way.rides[-1][1]] <= deadline)
        best = min((now, *timely), key=lambda way: self._untidiness(lot, way))
        new = _legs(best.rides)
        cars = 0 if best is now else min(flow.cars, *(free[leg] for leg in new))
        for leg in old:
            free[leg] -= flow.cars - cars
        for leg in new:
            free[leg] -= cars
        return Flow(flow.lot, cars, best.rides) if cars else None

    def _deadline(self, lot: Lot, legs: list[int]) -> int:
        """To save a transfer, a car may use the time it has in hand."""
        arrive = self._problem.leg_arrive[legs[-1]]
        if lot.due is None or self._objective is Objective.TRANSIT:
            return arrive
        margin = min(0, self._worst) if self._objective is Objective.LATENESS else 0
        return max(arrive, lot.due + margin)

    def _untidiness(self, lot: Lot, way: _Way) -> tuple[int, ...]:
        arrive = self._problem.leg_arrive[way.rides[-1][1]]
        if self._objective is Objective.TRANSIT:
            return arrive, way.ride_count, way.leg_count
        late = 0 if lot.due is None else max(0, arrive - lot.due)
        return late, way.ride_count, arrive, way.leg_count

    def _candidates(self, lot: Lot, legs: list[int]) -> list[int]:
        """The legs worth trying, in order of departure."""
        problem, depart = self._problem, self._problem.leg_depart.__getitem__
        until = self._deadline(lot, legs)

        def in_time(legs: list[int]) -> list[int]:
            return legs[
                bisect_left(legs, lot.ready, key=depart) : bisect_left(legs, until, key=depart)
            ]

        if self._wide:
            candidates = in_time(problem.departures)
        else:
            stations = sorted({problem.leg_start[leg] for leg in legs})
            candidates = [leg for at in stations for leg in in_time(self._leaving[at])]
            candidates.sort(key=depart)
        self.scanned += len(candidates)
        return candidates

    def _ways(self, lot: Lot, candidates: list[int], cars: int) -> list[_Way]:
        """For each arrival, the way with the fewest rides and then legs."""
        problem, free = self._problem, self._free
        # Cars that have yet to ride the train they are pinned to wait and ride under ~number.
        pending = lot.via is not None
        waiting = {~lot.origin if pending else lot.origin: [(lot.ready, _Way(0, 0, ()))]}
        aboard: dict[int, tuple[int, int, Itinerary, int]] = {}
        arrived = []
        for leg in candidates:
            if free[leg] < cars:
                continue
            for here, slot in (
                ((~problem.leg_start[leg], ~leg), (problem.leg_start[leg], leg))
                if pending
                else ((problem.leg_start[leg], leg),)
            ):
                if here not in waiting and slot not in aboard:
                    continue
                riding, train = aboard.pop(slot, None), problem.leg_train[leg]
                if problem.leg_boards[leg] and train not in lot.avoid:
                    for free_at, way in waiting.get(here, ()):
                        if free_at <= problem.leg_depart[leg]:
                            boarding = way.ride_count + 1, way.leg_count, way.rides, leg
                            if riding is None or boarding[:2] < riding[:2]:
                                riding = boarding
                if riding is None:
                    continue
                met = slot >= 0 or train == lot.via
                ride_count, leg_count, rides, first = riding
                if leg + 1 in problem.trains[train]:
                    onward, key = (ride_count, leg_count + 1, rides, first), leg + 1
                    key = key if met else ~key
                    aboard[key] = min(onward, aboard.get(key, onward))
                if problem.leg_alights[leg]:
                    way = _Way(ride_count, leg_count + 1, (*rides, (first, leg)))
                    if problem.leg_end[leg] != lot.destination:
                        self._set_down(way, met, waiting)
                    elif met:
                        arrived.append(way)
        return arrived

    def _set_down(self, way: _Way, met: bool, waiting: dict[int, list[tuple[int, _Way]]]) -> None:
        problem, leg = self._problem, way.rides[-1][1]
        station = problem.leg_end[leg]
        if problem.may_transfer[station]:
            free_at = problem.leg_arrive[leg] + problem.transfer_min[station]
            labels = waiting.setdefault(station if met else ~station, [])
            for time, other in labels:
                if time <= free_at and other[:2] <= way[:2]:
                    return
            labels.append((free_at, way))
