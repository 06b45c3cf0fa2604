"""Splitting a problem into independent lines, and the conditions that guarantees ask of one.

Each condition returns what is wrong, or None if it holds.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Problem
from railsched_gui.model.explain.conditions import Failing, Unmet
from railsched_gui.model.scenario.routes import Routes

_Step = tuple[int, int]
"""A track, in one direction."""


class Line:
    """Trains and lots that run along one path in one direction, calling at every station."""

    def __init__(
        self, problem: Problem, stations: list[int], trains: list[int], lots: list[int]
    ) -> None:
        self.problem, self.stations, self.lots = problem, stations, lots
        self.trains = [problem.trains[train] for train in trains]
        self.position = {station: place for place, station in enumerate(stations)}

    def name(self, place: int) -> str:
        return self.problem.stations[self.stations[place]]

    @cached_property
    def spans(self) -> dict[int, tuple[int, int]]:
        """The places of each lot's origin and destination."""
        lots, position = self.problem.lots, self.position
        return {n: (position[lots[n].origin], position[lots[n].destination]) for n in self.lots}

    def by_station(self, column: list[int]) -> list[tuple[int, ...]]:
        """Of through trains: a value of each leg, track by track and then train by train."""
        return list(zip(*(column[legs.start : legs.stop] for legs in self.trains), strict=True))

    def train_of(self, leg: int) -> str:
        return self.problem.timetable.legs[leg].train

    @cached_property
    def kept_together(self) -> Unmet | None:
        for lot in map(self.problem.lots.__getitem__, self.lots):
            if lot.together and lot.cars > 1:
                return Unmet(Failing.TOGETHER, job=lot.name)
        return None

    @cached_property
    def not_through(self) -> Unmet | None:
        for legs in self.trains:
            if len(legs) < len(self.stations) - 1:
                return Unmet(Failing.NOT_THROUGH, (self.train_of(legs[0]),))
            if len(set(self.problem.leg_capacity[legs.start : legs.stop])) > 1:
                return Unmet(Failing.UNEVEN_ROOM, (self.train_of(legs[0]),))
        return None

    @cached_property
    def not_parallel(self) -> Unmet | None:
        """Of through trains."""

        def pattern(legs: range) -> list[int]:
            times = self.problem.leg_depart, self.problem.leg_arrive
            start = self.problem.leg_depart[legs.start]
            return [time - start for column in times for time in column[legs.start : legs.stop]]

        first = pattern(self.trains[0])
        for legs in self.trains[1:]:
            if pattern(legs) != first:
                names = self.train_of(self.trains[0][0]), self.train_of(legs[0])
                return Unmet(Failing.NOT_PARALLEL, names)
        return None

    @cached_property
    def not_all_ready(self) -> Unmet | None:
        """Of through trains."""
        first = [min(times) for times in self.by_station(self.problem.leg_depart)]
        for number in self.lots:
            lot = self.problem.lots[number]
            if lot.ready > first[self.position[lot.origin]]:
                return Unmet(Failing.NOT_READY, job=lot.name)
        return None

    @cached_property
    def transfers_limited(self) -> Unmet | None:
        for place in range(1, len(self.stations) - 1):
            if not self.problem.may_transfer[self.stations[place]]:
                return Unmet(Failing.NO_TRANSFER, stations=(self.name(place),))
        return None

    @cached_property
    def transfers_allowed(self) -> Unmet | None:
        for place in range(1, len(self.stations) - 1):
            if self.problem.may_transfer[self.stations[place]]:
                return Unmet(Failing.TRANSFER, stations=(self.name(place),))
        return None

    @cached_property
    def not_two_singles(self) -> Unmet | None:
        """Of through trains."""
        if [self.problem.leg_capacity[legs[0]] for legs in self.trains] != [1, 1]:
            return Unmet(Failing.NOT_TWO_SINGLES)
        return None

    @cached_property
    def not_ordered(self) -> Unmet | None:
        """Trains must arrive, leave and connect in one order everywhere."""
        problem, train_of = self.problem, self.problem.leg_train
        leaving, arriving = defaultdict(list), defaultdict(list)
        for legs in self.trains:
            for leg in legs:
                leaving[problem.leg_start[leg]].append(leg)
                arriving[problem.leg_end[leg]].append(leg)
        # Where each pair of trains is first seen to be in that order.
        before: dict[tuple[int, int], int] = {}
        for place, station in reversed(list(enumerate(self.stations))):
            out = sorted(leaving[station], key=problem.leg_depart.__getitem__)
            into = sorted(arriving[station], key=problem.leg_arrive.__getitem__)
            times, trains = [problem.leg_depart[leg] for leg in out], [train_of[x] for x in out]
            pairs = [*pairwise(trains), *pairwise(train_of[leg] for leg in into)]
            for leg in into:
                caught = bisect_left(times, problem.leg_arrive[leg] + problem.transfer_min[station])
                if caught < len(trains):
                    pairs.append((train_of[leg], trains[caught]))
                if caught:
                    pairs.append((trains[caught - 1], train_of[leg]))
            before.update(dict.fromkeys(pairs, place))
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for earlier, later in before:
            if earlier != later:
                sorter.add(later, earlier)
        try:
            sorter.prepare()
        except CycleError as error:
            pair = max(pairwise(error.args[1]), key=before.__getitem__)
            names = tuple(self.train_of(problem.trains[train][0]) for train in sorted(pair))
            return Unmet(Failing.NOT_ORDERED, names, (self.name(before[pair]),))
        return None


class Split(NamedTuple):
    """The lines that have both trains and cars, or else why the problem is not made of lines."""

    lines: tuple[Line, ...] = ()
    obstacle: Unmet | None = None


class _Sets:
    """Union-find."""

    def __init__(self) -> None:
        self._parent: dict[Hashable, Hashable] = {}

    def find(self, item: Hashable) -> Hashable:
        parent = self._parent
        while (above := parent.setdefault(item, item)) != item:
            parent[item] = parent[above]
            item = above
        return item

    def join(self, one: Hashable, other: Hashable) -> bool:
        """False if they were joined already."""
        one, other = self.find(one), self.find(other)
        self._parent[one] = other
        return one != other


def split_into_lines(problem: Problem, routes: Routes) -> Split:
    """Directions and parts that share no train and no job are separate lines.

    That holds only where the track in use has no loop, for else a car could go round another way.
    """
    if obstacle := _not_all_stations(problem, routes):
        return Split(obstacle=obstacle)
    steps = list(zip(problem.leg_start, problem.leg_end, strict=True))
    links = {link for legs in problem.trains for link in pairwise(steps[legs.start : legs.stop])}
    last_steps = _job_routes(problem, routes, links)
    used = sorted({*steps, *last_steps.values(), *(step for link in links for step in link)})
    parts, joined = _Sets(), _Sets()
    for link in links:
        parts.join(*link)
    for start, end in sorted({(min(step), max(step)) for step in used}):
        if not joined.join(start, end):
            return Split(obstacle=Unmet(Failing.LOOP, stations=(problem.stations[end],)))
    part_of = {step: parts.find(step) for step in used}
    steps_in, trains_in, lots_in = defaultdict(list), defaultdict(list), defaultdict(list)
    for step in used:
        steps_in[part_of[step]].append(step)
    for train, legs in enumerate(problem.trains):
        trains_in[part_of[steps[legs[0]]]].append(train)
    for number, lot in enumerate(problem.lots):
        if last := last_steps.get((lot.origin, lot.destination)):
            lots_in[part_of[last]].append(number)
    lines = []
    for part, own_steps in steps_in.items():
        if trains_in[part] and lots_in[part]:
            if obstacle := _not_a_path(problem, own_steps):
                return Split(obstacle=obstacle)
            lines.append(Line(problem, _path(own_steps), trains_in[part], lots_in[part]))
    return Split(tuple(lines))


def _not_all_stations(problem: Problem, routes: Routes) -> Unmet | None:
    for leg in problem.timetable.legs:
        if leg.end not in routes.leaving(leg.start):
            return Unmet(Failing.NO_CALL, (leg.train,), (leg.start, leg.end))
        if not leg.boards:
            return Unmet(Failing.NO_PICK_UP, (leg.train,), (leg.start,))
        if not leg.alights:
            return Unmet(Failing.NO_SET_DOWN, (leg.train,), (leg.end,))
    return None


def _job_routes(
    problem: Problem, routes: Routes, links: set[tuple[_Step, _Step]]
) -> dict[tuple[int, int], _Step]:
    """The last step from each origin to each destination; adds consecutive steps to `links`."""
    number = {name: station for station, name in enumerate(problem.stations)}
    wanted = defaultdict(set)
    for lot in problem.lots:
        wanted[lot.origin].add(lot.destination)
    last_steps = {}
    for origin, destinations in wanted.items():
        tree = routes.reached_from(problem.stations[origin])
        previous = {number[name]: number[reach.previous] for name, reach in tree.items()}
        walked = set()
        for station in destinations & previous.keys():
            last_steps[origin, station] = previous[station], station
            while (back := previous[station]) != origin and station not in walked:
                walked.add(station)
                links.add(((previous[back], back), (back, station)))
                station = back
    return last_steps


def _not_a_path(problem: Problem, steps: list[_Step]) -> Unmet | None:
    names, present = problem.stations, set(steps)
    for start, end in steps:
        if (end, start) in present:
            return Unmet(Failing.TURNS_BACK, stations=(names[start], names[end]))
    for stations in zip(*steps, strict=True):
        for one, other in pairwise(sorted(stations)):
            if one == other:
                return Unmet(Failing.BRANCH, stations=(names[one],))
    return None


def _path(steps: Iterable[_Step]) -> list[int]:
    following = dict(steps)
    path = list(following.keys() - following.values())
    while path[-1] in following:
        path.append(following[path[-1]])
    return path
