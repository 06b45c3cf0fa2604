"""For cars that could do better, the itinerary that needs the least room to be added."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from railsched_gui.engines.advice.outlook import Outlook
from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.settings import Objective

_MOST_PARTS = 400
_PER_TRAIN = 20
"""Lengthening one more train counts as much as this many legs."""


class Wish(NamedTuple):
    """The plan's part with this number would gain by these rides; the `full` legs prevent it."""

    part: int
    rides: tuple[Ride, ...]
    legs: list[int]
    full: list[int]


class _SearchLabel(NamedTuple):
    cost: int
    rides: Itinerary
    lengthened: bool = False


def wishes_of(outlook: Outlook, stop: Stop) -> Iterator[Wish]:
    """Cars that could do better with no room added have no wish: that is no remedy's doing."""
    finder = _Finder(outlook)
    for number, lot, deadlines in _wanting(outlook):
        if stop():
            return
        part = outlook.plan.parts[number]
        for deadline in deadlines:
            if found := finder.cheapest(part, lot, deadline):
                rides = outlook.whole(lot, found)
                if full := outlook.short_of_room(part, rides):
                    yield Wish(number, rides, outlook.legs_of(rides), full)
                break


def _wanting(outlook: Outlook) -> list[tuple[int, Lot, list[float]]]:
    """Parts with the arrival times that would be a gain, those that matter most first."""
    objective, worst = outlook.request.settings.objective, outlook.plan.figures.max_lateness_min
    wanting = []
    for number, part in enumerate(outlook.plan.parts):
        job = outlook.day.job_named[part.job]
        deadlines: list[float] = []
        if (
            objective is Objective.ON_TIME
            and part.status is not Status.ON_TIME
            and job.due is not None
        ):
            deadlines.append(job.due)
        waited = math.inf
        if not part.delivered:
            deadlines.append(math.inf)
        else:
            arrive = part.rides[-1].arrive
            waited = arrive - job.ready
            is_worst = job.due is not None and arrive - job.due == worst
            if objective is Objective.TRANSIT or (objective is Objective.LATENESS and is_worst):
                deadlines.append(arrive - 1)
        if deadlines and (lot := outlook.lot_of(part)):
            urgency = waited if objective is not Objective.ON_TIME else 0
            wanting.append(((-urgency, -part.cars, number), lot, deadlines))
    return [(key[-1], lot, deadlines) for key, lot, deadlines in sorted(wanting)[:_MOST_PARTS]]


class _Finder:
    def __init__(self, outlook: Outlook) -> None:
        self._outlook, self._problem = outlook, outlook.problem
        day, planned = outlook.timetable, outlook.request.scenario.train_named
        # The rest of the day may split a leg in two; both halves lie within the day's leg.
        arrives = [leg.arrive for leg in day.legs]
        self._day_leg = [
            bisect_left(arrives, leg.arrive, day.spans[leg.train].start, day.spans[leg.train].stop)
            for leg in self._problem.timetable.legs
        ]
        self._cut = {
            leg
            for train in outlook.day.trains
            for leg, call, was in zip(
                day.spans[train.name], train.calls, planned[train.name].calls, strict=False
            )
            if call.max_cars != was.max_cars and call.max_cars == day.legs[leg].capacity
        }
        """Legs whose capacity a disruption has cut, which no edit of the train would restore."""

    def cheapest(self, part: Part, lot: Lot, deadline: float) -> Itinerary | None:
        """One scan of the departures, keeping the cheapest way to be aboard or waiting."""
        problem, free = self._problem, self._outlook.free
        own, length = set(self._outlook.legs_of(part.rides)), self._outlook.length_of(part)
        departs, order = problem.leg_depart, problem.departures
        # The flag in both keys says whether the train that the lot is pinned to has been ridden.
        waiting: dict[tuple[int, bool], list[tuple[int, _SearchLabel]]] = defaultdict(list)
        waiting[lot.origin, lot.via is None].append((lot.ready, _SearchLabel(0, ())))
        aboard: dict[tuple[int, bool], _SearchLabel] = {}
        phases = (True,) if lot.via is None else (False, True)
        arrivals = []
        for leg in order[bisect_left(order, lot.ready, key=departs.__getitem__) :]:
            if departs[leg] >= deadline:
                break
            train, day_leg = problem.leg_train[leg], self._day_leg[leg]
            full = free[day_leg] < length and day_leg not in own
            if train in lot.avoid or (full and day_leg in self._cut):
                continue
            for phase in phases:
                for pin_met, label in self._ways_onto(leg, phase, lot, waiting, aboard):
                    cost = label.cost + full * (1 + _PER_TRAIN * (not label.lengthened))
                    rides = (*label.rides[:-1], (label.rides[-1][0], leg))
                    rode = _SearchLabel(cost, rides, label.lengthened or full)
                    if leg + 1 in problem.trains[train]:
                        aboard[leg + 1, pin_met] = min(rode, aboard.get((leg + 1, pin_met), rode))
                    if self._sets_down(leg, pin_met, lot, rode, waiting):
                        arrivals.append((cost, problem.leg_arrive[leg], len(rides), rides))
        in_time = [arrival for arrival in arrivals if arrival[1] <= deadline]
        return min(in_time)[-1] if in_time else None

    def _ways_onto(
        self,
        leg: int,
        phase: bool,
        lot: Lot,
        waiting: dict[tuple[int, bool], list[tuple[int, _SearchLabel]]],
        aboard: dict[tuple[int, bool], _SearchLabel],
    ) -> Iterator[tuple[bool, _SearchLabel]]:
        problem = self._problem
        if staying := aboard.pop((leg, phase), None):
            yield phase, staying
        labels = waiting.get((problem.leg_start[leg], phase))
        if labels and problem.leg_boards[leg]:
            there = [label for free_at, label in labels if free_at <= problem.leg_depart[leg]]
            if there and not (staying and staying.cost <= min(there).cost):
                cost, rides, _ = min(there)
                yield (
                    phase or problem.leg_train[leg] == lot.via,
                    _SearchLabel(cost, (*rides, (leg, leg))),
                )

    def _sets_down(
        self,
        leg: int,
        pin_met: bool,
        lot: Lot,
        label: _SearchLabel,
        waiting: dict[tuple[int, bool], list[tuple[int, _SearchLabel]]],
    ) -> bool:
        """Let the cars wait at the end of a leg, or say that they have arrived."""
        problem, station = self._problem, self._problem.leg_end[leg]
        if not problem.leg_alights[leg]:
            return False
        if station == lot.destination:
            return pin_met
        if problem.may_transfer[station]:
            free_at = problem.leg_arrive[leg] + problem.transfer_min[station]
            labels = waiting[station, pin_met]
            if not any(time <= free_at and other.cost <= label.cost for time, other in labels):
                labels.append((free_at, label))
        return False
