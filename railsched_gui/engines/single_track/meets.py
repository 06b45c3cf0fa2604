"""A timetable whose trains can be made to wait for one another, and changed back.

First come, first served takes the conflicts in order of time. It can go round in circles where
trains call at few stations, and can drive a train into one that cannot wait. Then the trains are
given their paths one after another, which always succeeds for those that have not set out.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from heapq import heappop, heappush

from railsched_gui.engines.single_track.paths import (
    Path,
    PathFinder,
    delayed,
    unhindered,
    wait_needed,
)
from railsched_gui.model.operations import Operations
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.single_track.conflicts import Conflict
from railsched_gui.model.single_track.records import Wait

_MOST_WAITS_PER_TRAIN = 200
_MOST_ORDERS = 50


class Meets:
    """`paths` has every train that uses single track. `changed` has them as they were last kept."""

    def __init__(self, running: Scenario, operations: Operations) -> None:
        self.finder = PathFinder(running, operations)
        self.occupancy = self.finder.occupancy
        passages = self.occupancy.sections.passages
        self.trains = {train.name: train for train in running.trains if passages(train.calls)}
        self.paths = {name: unhindered(train) for name, train in self.trains.items()}
        self.changed: dict[str, Path] = {}

    def keep(self) -> None:
        self.changed = {}

    def undo(self) -> None:
        self.adopt(self.changed)

    def adopt(self, paths: Mapping[str, Path]) -> None:
        for name, path in list(paths.items()):
            self.set(name, path)
        self.keep()

    def set(self, name: str, path: Path) -> None:
        self.changed.setdefault(name, self.paths[name])
        self.paths[name] = path
        self.occupancy.put(delayed(self.trains[name], path.delays))

    def reset(self, names: Iterable[str]) -> None:
        for name in names:
            self.set(name, unhindered(self.trains[name]))

    def first_come_first_served(self, names: Collection[str], favoured: str = "") -> bool:
        """Clear the conflicts of these trains, and all that follow. False if that fails.

        The train that comes second waits, unless it is `favoured` or has had its way before.
        """
        queue: list[tuple[int, str]] = [(0, name) for name in sorted(names)]
        ahead: set[tuple[str, ...]] = set()
        waits = Counter[str]()
        while queue:
            minute, name = heappop(queue)
            conflict = self.occupancy.first_conflict_of(name)
            if conflict is None:
                continue
            if conflict.second.minute > minute:
                heappush(queue, (conflict.second.minute, name))
                continue
            turned = conflict.second.train == favoured or conflict.trains[::-1] in ahead
            pair = self._give_way(conflict, turned)
            if pair is None or (waited := waits[pair[1]]) >= _MOST_WAITS_PER_TRAIN:
                return False
            waits[pair[1]] = waited + 1
            ahead.discard(pair[::-1])
            ahead.add(pair)
            for each in {name, pair[1]}:
                heappush(queue, (minute, each))
        return True

    def lift(self, names: Iterable[str]) -> None:
        """Take trains off the track until they are set again."""
        for name in names:
            self.changed.setdefault(name, self.paths[name])
            self.occupancy.remove(name)

    def one_after_another(self, names: list[str]) -> str | None:
        """Give each its earliest path, in this order. Returns the first that has none."""
        self.lift(names)
        for name in names:
            if (path := self.finder.earliest(self.trains[name])) is None:
                return name
            self.set(name, path)
        return None

    def in_order_of_departure(self) -> bool:
        """Trains that cannot wait go first, and one that finds no path is moved up."""
        trains = sorted(
            self.trains.values(), key=lambda x: (not x.fixed, x.calls[0].depart, x.name)
        )
        order = [train.name for train in trains]
        fixed = sum(train.fixed for train in trains)
        for _ in range(_MOST_ORDERS):
            if (stuck := self.one_after_another(order)) is None:
                return True
            if order.index(stuck) <= fixed:
                break
            order.remove(stuck)
            order.insert(fixed, stuck)
        return False

    def shorten_waits(self) -> None:
        """In a timetable without conflicts, drop what waiting the changes have made needless."""
        moved = set(self.changed)
        while moved:
            behind = [n for n, x in self.paths.items() if not moved.isdisjoint(x.waits_for)]
            moved = set()
            for name in behind:
                path = self.finder.earliest(self.trains[name])
                if path and path != self.paths[name]:
                    if path.delays != self.paths[name].delays:
                        moved.add(name)
                    self.set(name, path)

    def waits(self) -> tuple[Wait, ...]:
        found = [wait for name in self.paths for wait in self._waits_of(name)]
        return tuple(sorted(found, key=lambda wait: (wait.depart - wait.minutes, wait.train)))

    def _waits_of(self, name: str) -> Iterable[Wait]:
        train, delays = self.trains[name], self.paths[name].delays
        for call, (before, after) in enumerate(zip((0, *delays), delays, strict=False)):
            if after > before:
                sooner = (*delays[:call], *[after - 1] * (len(delays) - call))
                others = {
                    other.train
                    for stay in self.occupancy.stays(delayed(train, sooner))
                    if call in (stay.passage.enters.call, stay.passage.leaves.call)
                    for other in self.occupancy.in_the_way(stay)
                }
                here = train.calls[call]
                depart = (here.depart or 0) + after
                yield Wait(name, call, here.station, after - before, depart, tuple(sorted(others)))

    def _give_way(self, conflict: Conflict, turned: bool) -> tuple[str, str] | None:
        """The train that goes ahead and the one that now waits for it."""
        orders = (conflict.first, conflict.second), (conflict.second, conflict.first)
        for other, stay in orders[::-1] if turned else orders:
            path = self.paths[stay.train]
            train = self.trains[stay.train]
            if delays := self.finder.waiting(train, path.delays, *wait_needed(stay, other)):
                self.set(stay.train, Path(delays, path.waits_for | {other.train}))
                return other.train, stay.train
        return None
