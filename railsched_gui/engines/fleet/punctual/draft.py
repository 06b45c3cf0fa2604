"""A draft timetable with its cars aboard, which can be changed and changed back.

A car's journey is found in rounds, one for each ride, as in RAPTOR (Delling, Pajor and Werneck),
but along the one route of its job. That takes time in the departures over that route between its
ready and due times.
"""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from railsched_gui.engines.fleet.paths import working_name
from railsched_gui.engines.fleet.punctual.railway import ALL_FIT, NEVER, NumberedRailway, Route
from railsched_gui.engines.single_track.paths import PathFinder
from railsched_gui.model.scenario import Train

Journey = tuple[tuple[int, int, int], ...]
"""Each ride's train, and its first and last leg."""


class NewRun(NamedTuple):
    route: Route
    departs: Sequence[int]


class Riders(NamedTuple):
    """The pieces of an order that share a journey are counted under this."""

    order: int
    journey: Journey


class LoadedTimetable:
    """`on_time` and `carried` count cars by their importance; `late_min` is their lateness.

    `behind` are the orders of which some cars are late or `waiting` at their origin.
    """

    def __init__(self, railway: NumberedRailway, finder: PathFinder | None) -> None:
        self.railway, self._finder = railway, finder
        self.runs: dict[int, NewRun] = {}
        self.leaving: list[list[tuple[int, int, int]]] = [[] for _ in railway.arcs]
        """By track direction: each departure's time, train and leg, in order."""
        self.aboard: dict[int, dict[Riders, None]] = {}
        self.groups: list[dict[Riders, int]] = [{} for _ in railway.orders]
        self.waiting = [order.pieces for order in railway.orders]
        self.behind = dict(enumerate(self.waiting))
        self.on_time = self.carried = self.late_min = 0
        self._free: dict[int, list[int]] = {}
        self._done: list[tuple[Riders, int] | tuple[int, NewRun]] = []

    def keep(self) -> None:
        self._done = []

    def undo(self) -> None:
        for step in self._done[::-1]:
            if isinstance(step[0], Riders):
                self.load(step[0], -step[1])
            else:
                self.set_run(*step)
        self.keep()

    def set_run(self, train: int, run: NewRun) -> None:
        """The train must be empty, and the run clear of the others."""
        if old := self.runs.get(train):
            self._done.append((train, old))
            for leg, (arc, depart) in enumerate(zip(*old, strict=True)):
                del self.leaving[arc][bisect_left(self.leaving[arc], (depart, train, leg))]
        self.runs[train], self.aboard[train] = run, {}
        self._free[train] = [self.railway.room[arc] for arc in run.route]
        for leg, (arc, depart) in enumerate(zip(*run, strict=True)):
            insort(self.leaving[arc], (depart, train, leg))
        if self._finder:
            self._finder.occupancy.put(self._as_train(train, run))

    def cleared(self, train: int, run: NewRun) -> NewRun | None:
        """The run with the least waits that keep it clear of the other trains, if there is time."""
        if self._finder is None:
            return run if run.departs[-1] < self.railway.end else None
        path = self._finder.earliest(self._as_train(train, run))
        return path and NewRun(
            run.route, list(map(sum, zip(run.departs, path.delays, strict=True)))
        )

    def _as_train(self, train: int, run: NewRun) -> Train:
        return Train(working_name(train), calls=self.railway.calls(*run))

    def arrival(self, train: int, leg: int) -> int:
        route, departs = self.runs[train]
        return departs[leg] + self.railway.minutes[route[leg]]

    def is_late(self, group: Riders) -> bool:
        train, _, last = group.journey[-1]
        return self.arrival(train, last) > self.railway.orders[group.order].due

    def load(self, group: Riders, pieces: int) -> None:
        """A negative number takes them off."""
        number, journey = group
        order, groups = self.railway.orders[number], self.groups[number]
        self._done.append((group, pieces))
        riding, size = groups.get(group, 0) + pieces, pieces * order.size
        for train, first, last in journey:
            free = self._free[train]
            free[first : last + 1] = [room - size for room in free[first : last + 1]]
            if riding:
                self.aboard[train][group] = None
            else:
                self.aboard[train].pop(group, None)
        groups[group] = riding
        if not riding:
            del groups[group]
        self.waiting[number] -= pieces
        worth = pieces * order.cars * order.job.importance
        self.carried += worth
        if (late := self.arrival(train, last) - order.due) > 0:
            self.late_min += late * worth
        else:
            self.on_time += worth
            if behind := self.behind.pop(number, 0) - pieces:
                self.behind[number] = behind

    def unload(self, groups: Iterable[Riders]) -> list[int]:
        """Returns their orders."""
        gone = list(groups)
        for group in gone:
            self.load(group, -self.groups[group.order][group])
        return [group.order for group in gone]

    def send(self, number: int, on_time: bool) -> None:
        """Put an order's waiting cars on trains, as far as there is room."""
        size = self.railway.orders[number].size
        while self.waiting[number] and (journey := self.search(number, on_time)[0]):
            rooms = [room for n, first, last in journey for room in self._free[n][first : last + 1]]
            pieces = 1 + bisect_left(
                range(2, self.waiting[number] + 1),
                True,
                key=lambda n: any((room - n * size) & ALL_FIT != ALL_FIT for room in rooms),
            )
            self.load(Riders(number, journey), pieces)

    def search(self, number: int, on_time: bool) -> tuple[Journey, list[int]]:
        """A journey with room and few rides, if any; and when each station was reached."""
        railway = self.railway
        order, minutes, shunting = railway.orders[number], railway.minutes, railway.shunting
        way, size, end = order.route, order.size, len(order.route)
        latest = order.latest if on_time else (NEVER - 1,) * end
        reached, scanned = [order.ready] + [NEVER] * (end - 1), [NEVER] * end
        fresh: dict[int, tuple[int, Journey]] = {0: (order.ready, ())}
        while fresh:
            starts, fresh = fresh, {}
            for start, (time, before) in starts.items():
                leaving, until = self.leaving[way[start]], min(latest[start], scanned[start] - 1)
                scanned[start] = time
                for place in range(bisect_left(leaving, (time,)), len(leaving)):
                    depart, train, first = leaving[place]
                    if depart > until:
                        break
                    free, leg, step = self._free[train], first, start
                    if (free[leg] - size) & ALL_FIT != ALL_FIT:
                        continue
                    route, departs = self.runs[train]
                    while True:
                        step += 1
                        if step == end:
                            return (*before, (train, first, leg)), reached
                        arc = way[step]
                        ready = departs[leg] + minutes[route[leg]] + shunting[arc]
                        if ready < reached[step] and ready <= latest[step]:
                            reached[step] = ready
                            fresh[step] = ready, (*before, (train, first, leg))
                        leg += 1
                        if (
                            leg == len(route)
                            or route[leg] != arc
                            or departs[leg] > latest[step]
                            or (free[leg] - size) & ALL_FIT != ALL_FIT
                        ):
                            break
        return (), reached

    def loads(self) -> Counter[Riders]:
        return Counter({group: n for groups in self.groups for group, n in groups.items()})

    def become(self, runs: dict[int, NewRun], loads: Counter[Riders]) -> None:
        self.unload(self.loads())
        for train, run in runs.items():
            self.set_run(train, run)
        for group, pieces in loads.items():
            self.load(group, pieces)
        self.keep()
